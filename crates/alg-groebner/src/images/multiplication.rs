//! The matrix of the last variable on the quotient by an ideal over Q, modulo any prime, with no
//! basis over Q. Most of its rows are shifts; the others are the outputs of a trace.

use alg_poly::Poly;
use alg_rings::jobs::Kind;
use alg_rings::seed::Seed;
use alg_rings::wire::{self, Lent, Wire};
use alg_rings::{Control, PrimeField, Rationals, Result, Ring};
use borsh::{BorshDeserialize, BorshSerialize};

use super::attempts::{Lifting, faithful_images};
use super::batches::{self, Batches, CommonFractions, Rounds, Source};
use super::lift::lift;
use super::rationals::Primes;
use super::recorder::{Recorder, Run};
use super::replay::{Batch, Fields, Inputs, USES_OF_AN_ENTRY, replay};
use crate::cleared::Cleared;
use crate::f4::{Job, Trace};
use crate::monomial_ideal::{MonomialIdeal, leading_ideal};
use crate::quotient::{border_along, tail_places};
use crate::request::Known;
use crate::routes::Bench;

/// So many products of residues of these primes fit a word that dot products run at full speed.
const PRIMES: Primes = Primes { bits: 30 };

/// An element of the quotient.
pub enum Class {
    /// The standard monomial of this number.
    Standard(usize),
    /// The coefficient of each standard monomial.
    Dense(Vec<u32>),
}

/// The last variable x modulo a prime. The first standard monomial is 1, and x takes each to the
/// next, unless it is an end.
pub struct Multiplication {
    /// The field.
    pub field: PrimeField,
    /// The number of standard monomials.
    pub size: usize,
    /// The number of each end, and the coefficients of x times it.
    pub ends: Vec<(usize, Vec<u32>)>,
    /// The class of each variable.
    pub variables: Vec<Class>,
}

/// Where the class of a monomial is found.
#[derive(Clone, Copy, BorshSerialize, BorshDeserialize)]
enum Origin {
    Standard(usize),
    /// It leads the output of this number.
    Output(usize),
}

/// How the outputs of the trace fill the matrix.
#[derive(BorshSerialize, BorshDeserialize)]
struct Layout {
    size: usize,
    /// For each output, the standard monomials of its tail.
    tails: Vec<Vec<usize>>,
    /// Each end, and the output that x times it leads.
    ends: Vec<(usize, usize)>,
    variables: Vec<Origin>,
}

fn variable(number: usize, count: usize) -> Vec<u64> {
    (0..count).map(|i| u64::from(i == number)).collect()
}

impl Layout {
    fn new(outputs: &[Poly<PrimeField>], leads: &MonomialIdeal, control: &Control) -> Result<Self> {
        let ring = outputs[0].ring();
        let count = ring.variable_count();
        let standard = leads.standard_monomials(control)?;
        let origin = |monomial: &Vec<u64>| match standard.binary_search(monomial) {
            Ok(number) => Origin::Standard(number),
            Err(_) => {
                let search = outputs.binary_search_by(|f| ring.compare(&f.exponents(0), monomial));
                Origin::Output(search.expect("its form was asked for"))
            }
        };
        let mut ends = Vec::new();
        for (number, monomial) in standard.iter().enumerate() {
            let mut product = monomial.clone();
            product[count - 1] += 1;
            if let Origin::Output(output) = origin(&product) {
                ends.push((number, output));
            }
        }
        Ok(Layout {
            size: standard.len(),
            tails: outputs.iter().map(|f| tail_places(f, &standard)).collect(),
            ends,
            variables: (0..count).map(|i| origin(&variable(i, count))).collect(),
        })
    }

    fn fill(&self, field: PrimeField, output: &dyn Fn(usize) -> Vec<u64>) -> Multiplication {
        let form = |number: usize| {
            let mut class = vec![0; self.size];
            for (&standard, c) in self.tails[number].iter().zip(&output(number)[1..]) {
                class[standard] = field.neg(c) as u32;
            }
            class
        };
        let class = |origin: &Origin| match *origin {
            Origin::Standard(number) => Class::Standard(number),
            Origin::Output(number) => Class::Dense(form(number)),
        };
        Multiplication {
            field,
            size: self.size,
            ends: self.ends.iter().map(|&(end, number)| (end, form(number))).collect(),
            variables: self.variables.iter().map(class).collect(),
        }
    }
}

/// The way from the matrix modulo a prime to some lists of residues. Its crate lists its
/// [`derivation_kind`].
pub trait Derivation: Sync + Wire {
    /// The name of its problem.
    const NAME: &'static str;

    /// The lists, or `None` if the prime is unlucky.
    fn lists(&self, matrix: &Multiplication, control: &Control) -> Result<Option<Vec<Vec<u64>>>>;
}

/// What a worker needs to serve a derivation.
pub fn derivation_kind<D: Derivation + Send + 'static>() -> Kind<'static> {
    batches::kind::<Derived<'static, D>>()
}

/// The lists of a derivation, from the outputs of a trace.
#[derive(BorshSerialize, BorshDeserialize)]
struct Derived<'a, D> {
    trace: Lent<'a, Trace>,
    layout: Lent<'a, Layout>,
    inputs: Inputs<'a>,
    derivation: D,
    /// That of the quotient.
    seed: Seed,
}

impl<D: Derivation> Source for Derived<'_, D> {
    const NAME: &'static str = D::NAME;

    fn cost(&self) -> usize {
        let Layout { size, ends, .. } = &*self.layout;
        let powers = size.saturating_mul(size * ends.len());
        self.trace.entry_count().saturating_mul(USES_OF_AN_ENTRY).saturating_add(powers)
    }

    fn batch(&self, fields: &Fields, control: &Control) -> Result<Option<Batch>> {
        let Some(forms) = replay(&self.trace, fields, self.inputs.at(fields), control)? else {
            return Ok(None);
        };
        let lists = |field: &PrimeField, output: &dyn Fn(usize) -> Vec<u64>| {
            self.derivation.lists(&self.layout.fill(*field, output), control)
        };
        forms.derive(fields, &lists).map(Some)
    }

    fn identity(&self) -> Result<Option<Seed>> {
        Ok(Some(Seed::of_bytes(&wire::encode(&(&self.inputs, &self.derivation, self.seed))?)))
    }
}

/// The quotient by an ideal of dimension zero, modulo a random prime.
pub struct ModularQuotient<'a> {
    polynomials: &'a [Poly<Rationals>],
    layout: Layout,
    trace: Option<Trace>,
    seed: Seed,
    /// The matrix at that prime.
    pub multiplication: Multiplication,
}

impl<'a> ModularQuotient<'a> {
    /// `None` unless there are solutions at the prime, and finitely many.
    pub fn new(
        polynomials: &'a [Poly<Rationals>],
        known: Known,
        run: Run,
        seed: Seed,
        control: &Control,
    ) -> Result<Option<Self>> {
        let (place, images) = faithful_images(&PRIMES, PRIMES.places(seed), polynomials)?;
        let ring = images[0].ring().clone();
        let mut bench = Recorder::new(images, run, seed, control);
        if known == Known::Generators {
            bench.run(Job::Basis)?;
        }
        let leads = leading_ideal(&ring, bench.polynomials())?;
        if bench.polynomials()[0].is_constant() || !leads.has_finite_complement() {
            return Ok(None);
        }

        let count = ring.variable_count();
        let mut monomials = border_along(count - 1, &leads, control)?;
        monomials.extend((0..count).map(|i| variable(i, count)).filter(|x| leads.contains(x)));
        monomials.sort();
        monomials.dedup();
        bench.run(Job::Forms(&monomials))?;

        let Recorder { polynomials: outputs, mut trace, .. } = bench;
        trace.iter_mut().for_each(Trace::prune);
        let layout = Layout::new(&outputs, &leads, control)?;
        place.field.check_room((layout.size * outputs.len() / 4) as f64, control)?;
        let multiplication = layout.fill(place.field, &|i| outputs[i].coefficients().to_vec());
        Ok(Some(ModularQuotient { polynomials, layout, trace, seed, multiplication }))
    }

    /// Some lists over Q, from their images at other primes; `None` if the first was unlucky.
    ///
    /// # Panics
    /// If the run was not recorded.
    pub fn lift(
        &self,
        derivation: impl Derivation,
        control: &Control,
    ) -> Result<Option<Vec<CommonFractions>>> {
        let cleared = Cleared::new(self.polynomials);
        let source = Batches(Derived {
            trace: self.trace.as_ref().expect("the run was recorded").into(),
            layout: (&self.layout).into(),
            inputs: Inputs::new(&cleared),
            derivation,
            seed: self.seed,
        });
        let first = self.multiplication.field.prime();
        let primes = self.seed.derived(first).primes(PRIMES.bits).filter(move |&p| p != first);
        lift(Rounds::new(&source, primes, control), control)
    }
}
