//! The replay of a trace of F4 at other primes. It runs eight primes at once, one in each lane,
//! which share all work on indices.

use std::mem;

use alg_rings::kernels::simd::Simd;
use alg_rings::{Control, PrimeField, Result, vectorize};

use crate::f4::{LanePrimes, Stage, Sums, Trace};

/// Primes in a replay.
pub(super) const LANES: usize = 8;

/// A coefficient modulo each prime, as two vectors.
pub(super) type Lanes = [[u32; 4]; 2];

const ONE: Lanes = [[1; 4]; 2];

const NO_PIVOT: u32 = u32::MAX;

/// The outcome of a replay.
pub(super) struct Replay {
    /// The coefficients of the reduced basis, by ascending leading monomial.
    pub(super) basis: Vec<Vec<Lanes>>,
    /// For each prime, whether no pivot vanished at it.
    pub(super) is_sound: [bool; LANES],
}

/// Replays a trace on the coefficients of the monic generators. `None` if the run departs from the
/// trace at all primes, or finds terms that it lacks.
pub(super) fn replay(
    trace: &Trace,
    fields: &[PrimeField; LANES],
    generators: Vec<Vec<Lanes>>,
    control: &Control,
) -> Result<Option<Replay>> {
    let last_uses = trace.last_uses(generators.len());
    let mut sources = generators;
    let mut newest = Vec::new();
    let mut is_sound = [true; LANES];
    for (number, stage) in trace.stages.iter().enumerate() {
        sources.append(&mut newest);
        let run = Run::new(fields, stage, &sources, &mut is_sound);
        let Some(results) = run.results(control)? else { return Ok(None) };
        newest = results;
        for (source, &last_use) in sources.iter_mut().zip(&last_uses) {
            if last_use <= number {
                *source = Vec::new();
            }
        }
    }
    newest.reverse();
    Ok(Some(Replay { basis: newest, is_sound }))
}

/// A row that a reduction has left.
#[derive(Default)]
struct NewRow {
    columns: Vec<u32>,
    coefficients: Vec<Lanes>,
}

/// The replay of one matrix.
struct Run<'a> {
    fields: &'a [PrimeField; LANES],
    stage: &'a Stage,
    sources: &'a [Vec<Lanes>],
    is_sound: &'a mut [bool; LANES],
    /// For each column, its reducer; the new rows are numbered after the others.
    pivots: Vec<u32>,
    found: Vec<NewRow>,
}

impl<'a> Run<'a> {
    fn new(
        fields: &'a [PrimeField; LANES],
        stage: &'a Stage,
        sources: &'a [Vec<Lanes>],
        is_sound: &'a mut [bool; LANES],
    ) -> Self {
        let mut pivots = vec![NO_PIVOT; stage.shape.width];
        for (reducer, i) in stage.shape.reducers.iter().zip(0..) {
            pivots[reducer.first_column()] = i;
        }
        Run { fields, stage, sources, is_sound, pivots, found: Vec::new() }
    }

    /// The coefficients of the stage's results, unless the run departs from the trace.
    fn results(mut self, control: &Control) -> Result<Option<Vec<Vec<Lanes>>>> {
        let Stage { shape, results } = self.stage;
        let mut buffer = vec![Sums::ZERO; shape.width];

        // Forward elimination: every row must give a pivot.
        for row in &shape.rows {
            control.check()?;
            let mut new = self.reduce(&mut buffer, &row.columns, &self.sources[row.source]);
            let Some(&first) = new.columns.first() else { return Ok(None) };
            self.make_monic(&mut new.coefficients);
            self.pivots[first as usize] = (shape.reducers.len() + self.found.len()) as u32;
            self.found.push(new);
        }

        // Back substitution: the pivots and the other columns must be those of the trace.
        let mut positions = Vec::with_capacity(results.len());
        for columns in results.iter().rev() {
            control.check()?;
            let Some(position) = self.new_row_at(columns[0]) else { return Ok(None) };
            let row = &self.found[position];
            let tail = self.reduce(&mut buffer, &row.columns[1..], &row.coefficients[1..]);
            let Some(coefficients) = monic_on(columns, tail) else { return Ok(None) };
            self.found[position] = NewRow { columns: columns.clone(), coefficients };
            positions.push(position);
        }

        let take = |&position: &usize| mem::take(&mut self.found[position].coefficients);
        Ok(Some(positions.iter().rev().map(take).collect()))
    }

    /// The position of the new row that starts at a column.
    fn new_row_at(&self, column: u32) -> Option<usize> {
        let pivot = self.pivots[column as usize] as usize;
        let position = pivot.checked_sub(self.stage.shape.reducers.len())?;
        (position < self.found.len()).then_some(position)
    }

    /// The columns and coefficients of the row that clears a column.
    #[inline(always)]
    fn pivot(&self, column: usize) -> Option<(&[u32], &[Lanes])> {
        let reducers = &self.stage.shape.reducers;
        let pivot = self.pivots[column] as usize;
        if let Some(reducer) = reducers.get(pivot) {
            return Some((&reducer.columns, &self.sources[reducer.source]));
        }
        let row = self.found.get(pivot - reducers.len())?;
        Some((&row.columns, &row.coefficients))
    }

    /// A prime at which the leading coefficient vanishes is dropped.
    fn make_monic(&mut self, coefficients: &mut [Lanes]) {
        let mut inverses = [[0; 4]; 2];
        for (lane, inverse) in inverses.as_flattened_mut().iter_mut().enumerate() {
            let leading = coefficients[0].as_flattened()[lane];
            *inverse = self.fields[lane].modulus().inverse(leading.into()).unwrap_or(0);
            self.is_sound[lane] &= *inverse != 0;
        }
        vectorize!(|s| {
            let primes = self.primes(s);
            for c in coefficients {
                for half in 0..2 {
                    let product = s.mul_low(s.widen(c[half]), s.words(inverses[half]));
                    let [value, _] = primes[half].reduce(s.word_lanes(product));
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
    fn reduce(&self, buffer: &mut [Sums<2>], columns: &[u32], coefficients: &[Lanes]) -> NewRow {
        let mut rest = NewRow::default();
        let mask = self.is_sound.map(|is_sound| if is_sound { u64::MAX } else { 0 });
        let first_column = columns.first().map_or(buffer.len(), |&first| first as usize);
        vectorize!(|s| {
            let [low_primes, high_primes] = self.primes(s);
            for (&column, c) in columns.iter().zip(coefficients) {
                buffer[column as usize] =
                    Sums([s.word_lanes(s.widen(c[0])), s.word_lanes(s.widen(c[1]))]);
            }
            for column in first_column..buffer.len() {
                if buffer[column].is_zero() {
                    continue;
                }
                let Sums(sums) = mem::replace(&mut buffer[column], Sums::ZERO);
                let [low, minus_low] = low_primes.reduce(sums[0]);
                let [high, minus_high] = high_primes.reduce(sums[1]);
                let entries = [s.word_lanes(low), s.word_lanes(high)];
                if is_zero_under(&mask, &entries) {
                    continue;
                }
                let Some((columns, coefficients)) = self.pivot(column) else {
                    rest.columns.push(column as u32);
                    rest.coefficients.push([narrow(entries[0]), narrow(entries[1])]);
                    continue;
                };
                for (&column, c) in columns[1..].iter().zip(&coefficients[1..]) {
                    let Sums([low, high]) = &mut buffer[column as usize];
                    low_primes.add_product(low, minus_low, s.widen(c[0]));
                    high_primes.add_product(high, minus_high, s.widen(c[1]));
                }
            }
        });
        rest
    }
}

/// The coefficients on `columns` of the monic row with this tail; `None` if it has other columns.
fn monic_on(columns: &[u32], tail: NewRow) -> Option<Vec<Lanes>> {
    let mut coefficients = vec![Lanes::default(); columns.len()];
    coefficients[0] = ONE;
    let mut places = columns.iter().zip(&mut coefficients).skip(1);
    for (column, c) in tail.columns.iter().zip(tail.coefficients) {
        let (_, place) = places.find(|(expected, _)| *expected == column)?;
        *place = c;
    }
    Some(coefficients)
}

#[inline(always)]
fn is_zero_under(mask: &[u64; LANES], entries: &[[u64; 4]; 2]) -> bool {
    entries.as_flattened().iter().zip(mask).fold(0, |all, (entry, mask)| all | (entry & mask)) == 0
}

#[inline(always)]
fn narrow(lanes: [u64; 4]) -> [u32; 4] {
    [lanes[0] as u32, lanes[1] as u32, lanes[2] as u32, lanes[3] as u32]
}

#[cfg(test)]
mod tests {
    use alg_poly::MonomialOrder::GrevLex;

    use super::*;
    use crate::f4::{self, Chance, HalfWord};
    use crate::testing::{free, modulo};

    const PRIMES: [u64; LANES] = [11, 13, 17, 19, 23, 29, 65_521, (1 << 31) - 1];

    /// Learns at one prime and replays at the others. The generators must be monic.
    fn replay_from(prime: u64, text: &str) -> Option<Replay> {
        let generators = modulo(prime, GrevLex, text);
        let kernel = HalfWord(*generators[0].base());
        let mut trace = Trace::default();
        f4::basis(&kernel, &generators, &mut Chance::none(), Some(&mut trace), &free()).unwrap();

        let mut sources: Vec<_> = generators.iter().map(|f| vec![ONE; f.term_count()]).collect();
        for (lane, prime) in PRIMES.into_iter().enumerate() {
            for (source, f) in sources.iter_mut().zip(modulo(prime, GrevLex, text)) {
                for (c, &residue) in source.iter_mut().zip(f.coefficients()) {
                    c.as_flattened_mut()[lane] = residue as u32;
                }
            }
        }
        replay(&trace, &PRIMES.map(PrimeField::of_prime), sources, &free()).unwrap()
    }

    #[test]
    fn each_sound_lane_has_the_basis_at_its_prime() {
        // Modulo 13 a pivot vanishes, and modulo 11 a later term does.
        let text = "x + y + z + 1, x + 14*y + 12*z + 2";
        let replay = replay_from(101, text).unwrap();
        assert_eq!(replay.is_sound, PRIMES.map(|prime| prime != 13));
        for (lane, prime) in PRIMES.into_iter().enumerate().filter(|&(_, prime)| prime != 13) {
            let expected = f4::exact_basis(&modulo(prime, GrevLex, text), &free()).unwrap();
            assert_eq!(replay.basis.len(), expected.len());
            for (found, f) in replay.basis.iter().zip(expected) {
                let residues = found.iter().map(|c| u64::from(c.as_flattened()[lane]));
                assert_eq!(Vec::from_iter(residues.filter(|&c| c != 0)), f.coefficients());
            }
        }
    }

    #[test]
    fn a_trace_that_lacks_a_pivot_or_a_term_is_refused() {
        assert!(replay_from(101, "x + y + z + 1, x + 102*y + 2*z + 2").is_none());
        assert!(replay_from(101, "x + y + z + 1, x + 2*y + 102*z + 2").is_none());
    }
}
