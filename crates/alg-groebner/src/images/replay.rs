//! The replay of a trace of F4 at other primes. It runs eight primes at once, one in each lane,
//! which share all work on indices.

use std::mem;

use alg_rings::crt::Reducer;
use alg_rings::kernels::simd::Simd;
use alg_rings::{Control, PrimeField, Result, Ring, vectorize};
use borsh::{BorshDeserialize, BorshSerialize};

use super::rerun::monic_on;
use crate::cleared::Cleared;
use crate::f4::{Elimination, LanePrimes, Sums, Trace};

/// Primes in a replay.
pub(super) const LANES: usize = 8;

/// About so many rows meet each entry of a trace (an estimate).
pub(super) const USES_OF_AN_ENTRY: usize = 8;

/// The prime of each lane. It is below 2^31.
pub(super) type Fields = [PrimeField; LANES];

/// A coefficient modulo each prime, as two vectors.
pub(super) type Lanes = [[u32; 4]; 2];

const ONE: Lanes = [[1; 4]; 2];

const NO_PIVOT: u32 = u32::MAX;

/// Some lists of coefficients modulo each prime.
#[derive(BorshSerialize, BorshDeserialize)]
pub(super) struct Batch {
    pub(super) lists: Vec<Vec<Lanes>>,
    /// For each prime, whether nothing vanished at it that should not have.
    pub(super) is_sound: [bool; LANES],
}

/// Other lists from those modulo one prime, which it can ask for by number.
type Derivation<'a> =
    &'a dyn Fn(&PrimeField, &dyn Fn(usize) -> Vec<u64>) -> Result<Option<Vec<Vec<u64>>>>;

impl Batch {
    /// From the lists of each lane, where it has any. All have the same lengths.
    fn of_lanes(mut lists_of: impl FnMut(usize) -> Result<Option<Vec<Vec<u64>>>>) -> Result<Self> {
        let mut batch = Batch { lists: Vec::new(), is_sound: [false; LANES] };
        for lane in 0..LANES {
            let Some(lists) = lists_of(lane)? else { continue };
            batch.is_sound[lane] = true;
            batch.lists.resize(lists.len(), Vec::new());
            for (shared, own) in batch.lists.iter_mut().zip(lists) {
                shared.resize(own.len(), Lanes::default());
                for (c, residue) in shared.iter_mut().zip(own) {
                    c.as_flattened_mut()[lane] = residue as u32;
                }
            }
        }
        Ok(batch)
    }

    /// What each sound prime gives by itself.
    pub(super) fn derive(&self, fields: &Fields, derivation: Derivation) -> Result<Self> {
        Self::of_lanes(|lane| {
            let residue = |c: &Lanes| u64::from(c.as_flattened()[lane]);
            let list = |number: usize| self.lists[number].iter().map(residue).collect();
            if self.is_sound[lane] { derivation(&fields[lane], &list) } else { Ok(None) }
        })
    }
}

/// Polynomials over Q, prepared for many batches.
#[derive(BorshSerialize, BorshDeserialize)]
pub(super) struct Inputs<'a>(Vec<Reducer<'a>>);

impl<'a> Inputs<'a> {
    pub(super) fn new(cleared: &'a Cleared) -> Self {
        Inputs(cleared.polynomials().iter().map(|f| Reducer::new(f.coefficients())).collect())
    }

    /// The coefficients of their monic images.
    pub(super) fn at(&self, fields: &Fields) -> Batch {
        let monic = |field: &PrimeField, reducer: &Reducer| {
            let mut coefficients = reducer.residues(field);
            let inverse = field.inverse(&coefficients[0]).ok()?;
            field.scale(&mut coefficients, &inverse);
            Some(coefficients)
        };
        let images = |lane: usize| Ok(self.0.iter().map(|f| monic(&fields[lane], f)).collect());
        Batch::of_lanes(images).expect("no reduction fails")
    }
}

/// The outputs of a trace. `None` if the run departs from it at all primes, or finds terms that it
/// lacks.
pub(super) fn replay(
    trace: &Trace,
    fields: &Fields,
    inputs: Batch,
    control: &Control,
) -> Result<Option<Batch>> {
    let Batch { lists, mut is_sound } = inputs;
    if !is_sound.contains(&true) {
        return Ok(None);
    }
    let outputs = trace.replay(lists, &mut |matrix, sources| {
        Run::new(fields, matrix, sources, &mut is_sound).results(control)
    })?;
    Ok(outputs.map(|lists| Batch { lists, is_sound }))
}

/// The same for the results of one matrix.
pub(super) fn eliminate(
    matrix: &Elimination,
    fields: &Fields,
    inputs: Batch,
    control: &Control,
) -> Result<Option<Batch>> {
    let Batch { lists, mut is_sound } = inputs;
    if !is_sound.contains(&true) {
        return Ok(None);
    }
    let results = Run::new(fields, matrix, &lists, &mut is_sound).results(control)?;
    Ok(results.map(|lists| Batch { lists, is_sound }))
}

/// A row that a reduction has left.
#[derive(Default)]
struct NewRow {
    columns: Vec<u32>,
    coefficients: Vec<Lanes>,
}

/// The replay of one matrix.
struct Run<'a> {
    fields: &'a Fields,
    stage: &'a Elimination,
    sources: &'a [Vec<Lanes>],
    is_sound: &'a mut [bool; LANES],
    /// For each column, its reducer; the new rows are numbered after the others.
    pivots: Vec<u32>,
    found: Vec<NewRow>,
}

impl<'a> Run<'a> {
    fn new(
        fields: &'a Fields,
        stage: &'a Elimination,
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
        let Elimination { shape, results, vanishing } = self.stage;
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
            positions.push(position);
            let row = &self.found[position];
            if row.columns == *columns {
                continue;
            }
            let tail = self.reduce(&mut buffer, &row.columns[1..], &row.coefficients[1..]);
            let zero = Lanes::default();
            let Some(coefficients) = monic_on(columns, &tail.columns, tail.coefficients, zero, ONE)
            else {
                return Ok(None);
            };
            self.found[position] = NewRow { columns: columns.clone(), coefficients };
        }

        for row in vanishing {
            control.check()?;
            if !self.reduce(&mut buffer, &row.columns, &self.sources[row.source]).columns.is_empty()
            {
                return Ok(None);
            }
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
        if coefficients[0] == ONE {
            return;
        }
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
    use crate::f4::{self, Chance, Job};
    use crate::images::rerun::rerun;
    use crate::testing::{free, modulo, over_q};

    const PRIMES: [u64; LANES] = [11, 13, 17, 19, 23, 29, 65_521, (1 << 31) - 1];

    /// Learns at one prime and replays at the others, side by side and one at a time.
    fn replay_from(prime: u64, text: &str) -> Option<Batch> {
        let generators = modulo(prime, GrevLex, text);
        let mut trace = Trace::new(generators.len());
        let chance = &mut Chance::none();
        f4::modulo_word(&generators, Job::Basis, chance, Some(&mut trace), &free()).unwrap();
        trace.prune();

        let fields = PRIMES.map(PrimeField::of_prime);
        let cleared = Cleared::new(&over_q(GrevLex, text));
        let batch = replay(&trace, &fields, Inputs::new(&cleared).at(&fields), &free()).unwrap();
        for (lane, field) in fields.iter().enumerate() {
            let residues = |f: &alg_poly::Poly<_>| {
                f.coefficients().iter().map(|c| field.from_integer(c)).collect()
            };
            let alone =
                rerun(&trace, field, cleared.polynomials().iter().map(residues).collect(), &free());
            let own =
                |list: &Vec<Lanes>| list.iter().map(|c| c.as_flattened()[lane].into()).collect();
            let together = batch.as_ref().filter(|batch| batch.is_sound[lane]);
            if let Some(batch) = together {
                assert_eq!(alone, Ok(Some(batch.lists.iter().map(own).collect())));
            }
        }
        batch
    }

    #[test]
    fn each_sound_lane_has_the_basis_at_its_prime() {
        // Modulo 13 a pivot vanishes, and modulo 11 a later term does.
        let text = "x + y + z + 1, x + 14*y + 12*z + 2";
        let replay = replay_from(101, text).unwrap();
        assert_eq!(replay.is_sound, PRIMES.map(|prime| prime != 13));
        for (lane, prime) in PRIMES.into_iter().enumerate().filter(|&(_, prime)| prime != 13) {
            let expected = f4::exact(&modulo(prime, GrevLex, text), Job::Basis, &free()).unwrap();
            assert_eq!(replay.lists.len(), expected.len());
            for (found, f) in replay.lists.iter().zip(expected) {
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
