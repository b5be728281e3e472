//! F4 learnt at one prime and replayed at others (Traverso 1988).
//!
//! The trace keeps the rows that gave something new and the reducers that they reach, so a replay
//! has no pairs, no monomials and no reductions to zero. It runs eight primes at once, one in each
//! lane, which share all work on indices.

use alg_rings::kernels::simd::Simd;
use alg_rings::{Control, PrimeField, Result, vectorize};

use crate::f4::kernel::{LanePrimes, Sums};
use crate::f4::{Row, Shape};

/// Primes in a replay.
pub(super) const LANES: usize = 8;

/// A coefficient modulo each prime.
pub(super) type Lanes = [[u32; 4]; 2];

const NO_PIVOT: u32 = u32::MAX;

/// One matrix, cut down to what is needed.
struct Stage {
    shape: Shape,
    /// The columns of each new polynomial.
    results: Vec<Vec<u32>>,
}

/// The matrices of one run.
#[derive(Default)]
pub(super) struct Trace {
    stages: Vec<Stage>,
}

/// The outcome of a replay.
pub(super) struct Replay {
    /// The coefficients of the reduced basis, by ascending leading monomial.
    pub(super) basis: Vec<Vec<Lanes>>,
    /// The primes at which no pivot vanished.
    pub(super) sound: [bool; LANES],
}

impl Trace {
    pub(super) fn record(&mut self, shape: Shape, useful: &[usize], mut results: Vec<Vec<u32>>) {
        let Shape { width, mut reducers, rows } = shape;
        let mut rows: Vec<_> = useful.iter().map(|&i| rows[i].clone()).collect();
        let mut reached = vec![false; width];
        let reach = |reached: &mut [bool], row: &Row| {
            row.columns.iter().for_each(|&column| reached[column as usize] = true)
        };
        rows.iter().for_each(|row| reach(&mut reached, row));
        reducers.sort_by_key(|row| row.columns[0]);
        reducers.retain(|row| {
            reached[row.columns[0] as usize].then(|| reach(&mut reached, row)).is_some()
        });
        let ranks: Vec<u32> = reached
            .iter()
            .scan(0, |count, &reached| Some(std::mem::replace(count, *count + u32::from(reached))))
            .collect();
        let all =
            reducers.iter_mut().chain(&mut rows).map(|row| &mut row.columns).chain(&mut results);
        all.flatten().for_each(|column| *column = ranks[*column as usize]);
        self.stages.push(Stage {
            shape: Shape {
                width: reached.iter().filter(|&&reached| reached).count(),
                reducers,
                rows,
            },
            results,
        });
    }

    /// The entries of all matrices.
    pub(super) fn size(&self) -> usize {
        self.stages
            .iter()
            .flat_map(|stage| stage.shape.reducers.iter().chain(&stage.shape.rows))
            .map(|row| row.columns.len())
            .sum()
    }

    /// `None` if the run departs from the trace at all primes, or finds terms that it lacks.
    pub(super) fn replay(
        &self,
        fields: &[PrimeField; LANES],
        mut sources: Vec<Vec<Lanes>>,
        control: &Control,
    ) -> Result<Option<Replay>> {
        let mut last_use =
            vec![
                0;
                sources.len() + self.stages.iter().map(|stage| stage.results.len()).sum::<usize>()
            ];
        for (k, Stage { shape, .. }) in self.stages.iter().enumerate() {
            shape.reducers.iter().chain(&shape.rows).for_each(|row| last_use[row.source] = k);
        }
        let (mut sound, mut basis) = ([true; LANES], Vec::new());
        for (k, stage) in self.stages.iter().enumerate() {
            sources.append(&mut basis);
            let mut run = Run {
                fields,
                stage,
                sources: &sources,
                sound: &mut sound,
                pivots: vec![NO_PIVOT; stage.shape.width],
                found: Vec::new(),
            };
            let Some(results) = run.results(control)? else { return Ok(None) };
            basis = results;
            sources
                .iter_mut()
                .zip(&last_use)
                .filter(|(_, last)| **last <= k)
                .for_each(|(source, _)| *source = Vec::new());
        }
        basis.reverse();
        Ok(Some(Replay { basis, sound }))
    }
}

/// The replay of one matrix.
struct Run<'a> {
    fields: &'a [PrimeField; LANES],
    stage: &'a Stage,
    sources: &'a [Vec<Lanes>],
    sound: &'a mut [bool; LANES],
    /// For each column, its reducer; the new rows are numbered after the others.
    pivots: Vec<u32>,
    found: Vec<(Vec<u32>, Vec<Lanes>)>,
}

impl Run<'_> {
    fn results(&mut self, control: &Control) -> Result<Option<Vec<Vec<Lanes>>>> {
        let Stage { shape, results } = self.stage;
        let mut buffer = vec![Sums::ZERO; shape.width];
        shape
            .reducers
            .iter()
            .zip(0..)
            .for_each(|(row, i)| self.pivots[row.columns[0] as usize] = i);
        for row in &shape.rows {
            control.check()?;
            let (columns, mut coefficients) =
                self.reduce(&mut buffer, &row.columns, &self.sources[row.source]);
            let Some(&first) = columns.first() else { return Ok(None) };
            self.make_monic(&mut coefficients);
            self.pivots[first as usize] = (shape.reducers.len() + self.found.len()) as u32;
            self.found.push((columns, coefficients));
        }
        for expected in results.iter().rev() {
            control.check()?;
            let Some(own) = self.new_row(expected[0]) else { return Ok(None) };
            let (columns, tail) =
                self.reduce(&mut buffer, &self.found[own].0[1..], &self.found[own].1[1..]);
            let mut coefficients = vec![Lanes::default(); expected.len()];
            let mut places = coefficients.iter_mut().zip(expected).peekable();
            *places.next().expect("a row has a pivot").0 = [[1; 4]; 2];
            for (column, c) in columns.iter().zip(tail) {
                while places.next_if(|place| place.1 < column).is_some() {}
                let Some((place, _)) = places.next_if(|place| place.1 == column) else {
                    return Ok(None);
                };
                *place = c;
            }
            self.found[own] = (expected.clone(), coefficients);
        }
        let owners: Vec<_> =
            results.iter().filter_map(|expected| self.new_row(expected[0])).collect();
        Ok(Some(owners.into_iter().map(|own| std::mem::take(&mut self.found[own].1)).collect()))
    }

    fn new_row(&self, column: u32) -> Option<usize> {
        (self.pivots[column as usize] as usize)
            .checked_sub(self.stage.shape.reducers.len())
            .filter(|&own| own < self.found.len())
    }

    /// A prime at which the leading coefficient vanishes is dropped.
    fn make_monic(&mut self, coefficients: &mut [Lanes]) {
        let mut inverses = [[0; 4]; 2];
        for (lane, inverse) in inverses.as_flattened_mut().iter_mut().enumerate() {
            *inverse = self.fields[lane]
                .modulus()
                .inverse(coefficients[0].as_flattened()[lane].into())
                .unwrap_or(0);
            self.sound[lane] &= *inverse != 0;
        }
        vectorize!(|s| {
            let primes = self.primes(s);
            for c in coefficients {
                for half in 0..2 {
                    let [value, _] = primes[half]
                        .reduce(s.word_lanes(s.mul_low(s.widen(c[half]), s.words(inverses[half]))));
                    c[half] = narrow(s.word_lanes(value));
                }
            }
        });
    }

    #[inline(always)]
    fn primes<S: Simd>(&self, simd: S) -> [LanePrimes<S>; 2] {
        let half = |start: usize| [0, 1, 2, 3].map(|lane| self.fields[start + lane].prime());
        [LanePrimes::new(simd, half(0)), LanePrimes::new(simd, half(4))]
    }

    /// What is left of a row at the primes that are still sound.
    fn reduce(
        &self,
        buffer: &mut [Sums<2>],
        columns: &[u32],
        coefficients: &[Lanes],
    ) -> (Vec<u32>, Vec<Lanes>) {
        let (reducers, mut rest) = (&self.stage.shape.reducers, (Vec::new(), Vec::new()));
        let mask = self.sound.map(|sound| if sound { u64::MAX } else { 0 });
        vectorize!(|s| {
            let primes = self.primes(s);
            for (&column, c) in columns.iter().zip(coefficients) {
                buffer[column as usize] =
                    Sums([s.word_lanes(s.widen(c[0])), s.word_lanes(s.widen(c[1]))]);
            }
            for column in
                columns.first().map_or(buffer.len(), |&first| first as usize)..buffer.len()
            {
                if buffer[column].is_zero() {
                    continue;
                }
                let Sums(sums) = std::mem::replace(&mut buffer[column], Sums::ZERO);
                let ([low, minus_low], [high, minus_high]) =
                    (primes[0].reduce(sums[0]), primes[1].reduce(sums[1]));
                let entries = [s.word_lanes(low), s.word_lanes(high)];
                let (columns, coefficients) = match self.pivots[column] as usize {
                    _ if entries
                        .as_flattened()
                        .iter()
                        .zip(&mask)
                        .fold(0, |all, (entry, mask)| all | entry & mask)
                        == 0 =>
                    {
                        continue;
                    }
                    i if i < reducers.len() => {
                        (&reducers[i].columns, &self.sources[reducers[i].source])
                    }
                    i if i - reducers.len() < self.found.len() => {
                        (&self.found[i - reducers.len()].0, &self.found[i - reducers.len()].1)
                    }
                    _ => {
                        rest.0.push(column as u32);
                        rest.1.push([narrow(entries[0]), narrow(entries[1])]);
                        continue;
                    }
                };
                for (&column, c) in columns[1..].iter().zip(&coefficients[1..]) {
                    let Sums([low, high]) = &mut buffer[column as usize];
                    primes[0].add_product(low, minus_low, s.widen(c[0]));
                    primes[1].add_product(high, minus_high, s.widen(c[1]));
                }
            }
        });
        rest
    }
}

#[inline(always)]
fn narrow(lanes: [u64; 4]) -> [u32; 4] {
    [lanes[0] as u32, lanes[1] as u32, lanes[2] as u32, lanes[3] as u32]
}
