//! The steps of a route modulo a prime, with or without a record of them.

use std::mem;

use alg_poly::Poly;
use alg_rings::seed::Seed;
use alg_rings::{Control, PrimeField, Result};

use crate::f4::{self, Chance, Job, Trace};
use crate::routes::{self, Bench, Relabel};

/// What a run modulo a prime is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Run {
    /// Its own result, so it may combine rows at random.
    Once,
    /// Replays at other primes.
    Recorded,
}

pub(super) struct Recorder<'a> {
    pub(super) polynomials: Vec<Poly<PrimeField>>,
    pub(super) trace: Option<Trace>,
    /// The runs of F4 that have selected pairs.
    pub(super) completions: usize,
    chance: Chance,
    control: &'a Control,
}

impl<'a> Recorder<'a> {
    pub(super) fn new(
        polynomials: Vec<Poly<PrimeField>>,
        run: Run,
        seed: Seed,
        control: &'a Control,
    ) -> Self {
        let (trace, chance) = match run {
            Run::Once => (None, Chance::new(polynomials[0].base(), seed)),
            Run::Recorded => (Some(Trace::new(polynomials.len())), Chance::none()),
        };
        Recorder { polynomials, trace, completions: 0, chance, control }
    }
}

impl Bench<PrimeField> for Recorder<'_> {
    fn polynomials(&self) -> &[Poly<PrimeField>] {
        &self.polynomials
    }

    fn run(&mut self, job: Job) -> Result<()> {
        let Recorder { polynomials, trace, chance, control, .. } = self;
        *polynomials = f4::modulo_word(polynomials, job, chance, trace.as_mut(), control)?;
        self.completions += usize::from(!matches!(job, Job::Forms(_)));
        Ok(())
    }

    fn keep(&mut self, kept: &[usize]) {
        self.polynomials = routes::select(mem::take(&mut self.polynomials), kept);
        if let Some(trace) = &mut self.trace {
            trace.keep(kept.iter().copied());
        }
    }

    fn relabel(&mut self, relabel: Relabel<PrimeField>) -> Result<()> {
        for (i, f) in self.polynomials.iter_mut().enumerate() {
            // With its number in place of each coefficient, a term shows where it has come from.
            let numbers = (1..=f.term_count() as u64).collect();
            if let Some(trace) = &mut self.trace {
                let moved = relabel(&f.with_coefficients(f.ring(), numbers))?;
                trace.permute(i, moved.coefficients().iter().map(|&n| n as usize - 1).collect());
            }
            *f = relabel(f)?;
        }
        Ok(())
    }
}
