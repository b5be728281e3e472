//! Isolating real roots by bisection and Descartes' rule of signs (Collins and Akritas 1976).
//!
//! The polynomial of an interval is kept rounded, with a bound on the sum of its errors that
//! bisection does not increase. Deep in the tree most coefficients then round to zero, so a close
//! cluster costs little. When the errors hide a sign, the interval is recomputed with twice the
//! bits. Each interval takes two Taylor shifts.

use alg_poly::dense;
use alg_rings::kernels::shift::shift_by_one;
use alg_rings::steps::{Step, Value};
use alg_rings::{Control, Integer, QQ, Result, ZZ};

use crate::ball::{dyadic, shifted};

/// The interval from `index` 2^exponent to (`index` + 1) 2^exponent.
#[derive(Clone, Debug)]
pub(crate) struct Cell {
    pub(crate) index: Integer,
    pub(crate) exponent: i64,
}

/// A cell's polynomial, with the cell moved to (0, 1), times some positive number.
struct Node {
    cell: Cell,
    coefficients: Vec<Integer>,
    error: u64,
    /// The bits that the largest coefficient had when it was last computed afresh.
    precision: u64,
}

/// What the signs tell.
#[derive(PartialEq)]
enum Verdict {
    Roots(usize),
    Bisect(usize),
    Imprecise,
}

/// The sign changes among the Bernstein coefficients of degree `degree`, and whether errors of
/// this sum leave them all certain.
fn sign_changes(coefficients: &[Integer], degree: usize, error: u64) -> (usize, bool) {
    let mut reversed = coefficients.to_vec();
    reversed.resize(degree + 1, Integer::ZERO);
    reversed.reverse();
    let scaled = shift_by_one(&dense::trimmed(&ZZ, reversed));
    let (mut log_binomial, mut signs) = (0.0, Vec::new());
    for (k, c) in scaled.iter().enumerate() {
        signs.extend(
            (c.log2() > log_binomial + (error as f64).log2() + 0.1).then(|| c.is_negative()),
        );
        log_binomial += ((degree - k) as f64 / (k + 1) as f64).log2();
    }
    (signs.windows(2).filter(|pair| pair[0] != pair[1]).count(), signs.len() == degree + 1)
}

impl Node {
    /// The cell at 0 straight from f, and others by bisecting from there.
    fn new(f: &[Integer], cell: &Cell, precision: u64) -> Node {
        let (depth, exponent) = (cell.index.bits(), cell.exponent + cell.index.bits() as i64);
        let top = f
            .iter()
            .zip(0..)
            .filter(|(c, _)| !c.is_zero())
            .map(|(c, k)| c.bits() as i64 + k * exponent)
            .max()
            .unwrap_or(0);
        let coefficients = f
            .iter()
            .zip(0..)
            .map(|(c, k)| scaled(c, k * exponent + precision as i64 - top))
            .collect();
        let start = Node {
            cell: Cell { index: Integer::ZERO, exponent },
            coefficients: dense::trimmed(&ZZ, coefficients),
            error: f.len() as u64,
            precision,
        };
        (0..depth).rev().fold(start, |node, bit| node.half(cell.index.bit(bit)))
    }

    fn half(&self, upper: bool) -> Node {
        // The shift comes before the rounding, whose error it would magnify.
        let degree = self.coefficients.len().saturating_sub(1) as u64;
        let coefficients = if upper {
            let widened: Vec<_> =
                self.coefficients.iter().zip(0..).map(|(c, k)| c << (degree - k)).collect();
            shift_by_one(&widened).iter().map(|c| scaled(c, -(degree as i64))).collect()
        } else {
            self.coefficients.iter().zip(0..).map(|(c, k)| scaled(c, -k)).collect()
        };
        let cell = Cell {
            index: &self.cell.index * 2 + i64::from(upper),
            exponent: self.cell.exponent - 1,
        };
        Node {
            cell,
            coefficients: dense::trimmed(&ZZ, coefficients),
            error: self.error + degree + 1,
            precision: self.precision,
        }
    }

    /// `degree` is that of the exact polynomial.
    fn verdict(&self, degree: usize) -> Verdict {
        let (c, noise) = (&self.coefficients, (self.error as f64 * degree as f64).log2() + 4.0);
        let ends = [c.first().cloned().unwrap_or_default(), c.iter().cloned().sum()];
        if ends.iter().any(|end| end.log2() <= noise) {
            return Verdict::Imprecise;
        }
        match sign_changes(c, c.len() - 1, self.error) {
            (0, true) => Verdict::Roots(0),
            (1, true) if c.len() > degree => Verdict::Roots(1),
            // The rule needs the true degree; without it, a slope of one sign shows a single root.
            (0 | 1, _)
                if c.len() > 1
                    && sign_changes(
                        &dense::derivative(&ZZ, c),
                        c.len() - 2,
                        self.error * degree as u64,
                    ) == (0, true) =>
            {
                Verdict::Roots(usize::from(ends[0].sign() != ends[1].sign()))
            }
            (changes, _) => Verdict::Bisect(changes),
        }
    }
}

/// n 2^shift, rounded towards zero.
fn scaled(n: &Integer, shift: i64) -> Integer {
    if shift < 0 && n.is_negative() { -shifted(&-n, shift) } else { shifted(n, shift) }
}

/// Cells that each hold one of the roots in (0, 2^bound), ascending. f must have no repeated and
/// no rational root. `sign` only tells the working whether f has been mirrored.
pub(crate) fn isolate(
    f: &[Integer],
    bound: i64,
    sign: i64,
    control: &Control,
) -> Result<Vec<Cell>> {
    let (degree, mut cells) = (f.len() - 1, Vec::new());
    let first = 2 * degree as u64 + 64;
    let fresh = |cell: &Cell, precision: u64| {
        control
            .limits()
            .check_terms(precision as f64 * degree as f64 / 64.0)
            .map(|()| Node::new(f, cell, precision))
    };
    let mut pending = vec![fresh(&Cell { index: Integer::ZERO, exponent: bound }, first)?];
    while let Some(node) = pending.pop() {
        control.check()?;
        let verdict = node.verdict(degree);
        if let Verdict::Roots(count) | Verdict::Bisect(count) = verdict {
            control.step(|| {
                let mut ends = [0, 1]
                    .map(|end| dyadic(&((&node.cell.index + end) * sign), node.cell.exponent));
                ends.sort();
                Step::SignChanges {
                    low: Value::new(&QQ, &ends[0]),
                    high: Value::new(&QQ, &ends[1]),
                    count,
                }
            });
        }
        match verdict {
            Verdict::Imprecise => pending.push(fresh(&node.cell, 2 * node.precision)?),
            Verdict::Roots(count) => cells.extend((count == 1).then_some(node.cell)),
            Verdict::Bisect(_) if node.cell.index.is_zero() => {
                // A smaller cell has a smaller range of values, and so needs fewer bits.
                let lower = Cell { index: Integer::ZERO, exponent: node.cell.exponent - 1 };
                pending.extend([node.half(true), fresh(&lower, first)?]);
            }
            Verdict::Bisect(_) => pending.extend([node.half(true), node.half(false)]),
        }
    }
    Ok(cells)
}
