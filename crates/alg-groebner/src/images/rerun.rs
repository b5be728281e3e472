//! The replay of a trace in any field, one image at a time.

use std::mem;

use alg_poly::dense::Dense;
use alg_rings::{Control, Field, Result};

use crate::f4::{Elimination, Trace};

/// The coefficients of the outputs, from those of any multiples of the inputs. `None` if a pivot
/// vanishes, or the run departs from the trace.
pub(super) fn rerun<K: Field>(
    trace: &Trace,
    field: &K,
    mut inputs: Vec<Dense<K>>,
    control: &Control,
) -> Result<Option<Vec<Dense<K>>>> {
    for input in &mut inputs {
        if !make_monic(field, input) {
            return Ok(None);
        }
    }
    trace.replay(inputs, &mut |matrix, sources| results(field, matrix, sources, control))
}

fn make_monic<K: Field>(field: &K, coefficients: &mut [K::Element]) -> bool {
    if field.is_one(&coefficients[0]) {
        return true;
    }
    let Ok(inverse) = field.inverse(&coefficients[0]) else { return false };
    field.scale(coefficients, &inverse);
    true
}

/// The row that clears a column.
enum Pivot<'a, K: Field> {
    None,
    Reducer(&'a [u32], &'a [K::Element]),
    New(Vec<u32>, Dense<K>),
}

/// Clears the buffer from a column on, and gives the columns and entries that no pivot clears.
fn sweep<K: Field>(
    field: &K,
    buffer: &mut [K::Element],
    first: usize,
    pivots: &[Pivot<K>],
) -> (Vec<u32>, Dense<K>) {
    let mut columns_left = Vec::new();
    let mut entries_left = Vec::new();
    for column in first..buffer.len() {
        if field.is_zero(&buffer[column]) {
            continue;
        }
        let entry = mem::replace(&mut buffer[column], field.zero());
        let (columns, coefficients) = match &pivots[column] {
            Pivot::Reducer(columns, coefficients) => (*columns, *coefficients),
            Pivot::New(columns, coefficients) => (&columns[..], &coefficients[..]),
            Pivot::None => {
                columns_left.push(column as u32);
                entries_left.push(entry);
                continue;
            }
        };
        let factor = field.neg(&entry);
        for (&column, c) in columns[1..].iter().zip(&coefficients[1..]) {
            field.add_product(&mut buffer[column as usize], &factor, c);
        }
    }
    (columns_left, entries_left)
}

fn load<E: Clone>(buffer: &mut [E], columns: &[u32], coefficients: &[E]) {
    for (&column, c) in columns.iter().zip(coefficients) {
        buffer[column as usize] = c.clone();
    }
}

fn results<K: Field>(
    field: &K,
    Elimination { shape, results, .. }: &Elimination,
    sources: &[Dense<K>],
    control: &Control,
) -> Result<Option<Vec<Dense<K>>>> {
    let mut buffer = vec![field.zero(); shape.width];
    let mut pivots = Vec::from_iter((0..shape.width).map(|_| Pivot::None));
    for reducer in &shape.reducers {
        pivots[reducer.first_column()] = Pivot::Reducer(&reducer.columns, &sources[reducer.source]);
    }

    // Forward elimination: every row must give a pivot.
    for row in &shape.rows {
        control.check()?;
        load(&mut buffer, &row.columns, &sources[row.source]);
        let (columns, mut entries) = sweep(field, &mut buffer, row.first_column(), &pivots);
        if columns.is_empty() || !make_monic(field, &mut entries) {
            return Ok(None);
        }
        let first = columns[0] as usize;
        pivots[first] = Pivot::New(columns, entries);
    }

    // Back substitution: the pivots and the other columns must be those of the trace.
    let mut reduced = Vec::with_capacity(results.len());
    for expected in results.iter().rev() {
        control.check()?;
        let first = expected[0] as usize;
        let Pivot::New(columns, entries) = &pivots[first] else { return Ok(None) };
        load(&mut buffer, &columns[1..], &entries[1..]);
        let (columns, entries) = sweep(field, &mut buffer, first + 1, &pivots);
        let Some(row) = monic_on(expected, &columns, entries, field.zero(), field.one()) else {
            return Ok(None);
        };
        reduced.push(row.clone());
        pivots[first] = Pivot::New(expected.clone(), row);
    }
    reduced.reverse();
    Ok(Some(reduced))
}

/// The coefficients on the `expected` columns of the monic row with a tail on some `columns`; `None`
/// if these are not among them.
pub(super) fn monic_on<E: Clone>(
    expected: &[u32],
    columns: &[u32],
    tail: Vec<E>,
    zero: E,
    one: E,
) -> Option<Vec<E>> {
    let mut coefficients = vec![zero; expected.len()];
    coefficients[0] = one;
    let mut places = expected.iter().zip(&mut coefficients).skip(1);
    for (column, c) in columns.iter().zip(tail) {
        let (_, place) = places.find(|(expected, _)| *expected == column)?;
        *place = c;
    }
    Some(coefficients)
}
