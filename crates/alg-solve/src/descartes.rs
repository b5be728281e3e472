//! Isolating real roots by bisection and Descartes' rule of signs (Collins and Akritas 1976).
//!
//! The polynomial of an interval is kept rounded, with a bound on the sum of its errors that
//! bisection does not increase. Deep in the tree most coefficients then round to zero, so a close
//! cluster costs little. When the errors hide a sign, the interval is recomputed with twice the
//! bits. Each interval takes two Taylor shifts.

use alg_poly::dense;
use alg_rings::shift::shift_by_one;
use alg_rings::steps::{Step, Value};
use alg_rings::{Control, Integer, QQ, Result, ZZ};

use crate::ball::{dyadic, shifted};

/// A cell is first computed with so many bits, and two more for each degree.
const BASE_PRECISION: u64 = 64;
/// A sign is certain if the coefficient exceeds its error by so many bits.
const SIGN_MARGIN: f64 = 0.1;
/// The values at the ends of a cell must exceed the error of the slope by so many bits.
const END_MARGIN: f64 = 4.0;

/// A half of the real line.
#[derive(Clone, Copy)]
pub(crate) enum Side {
    Negative,
    Positive,
}

impl Side {
    fn sign(self) -> i64 {
        match self {
            Side::Negative => -1,
            Side::Positive => 1,
        }
    }

    /// The polynomial whose positive roots are the absolute values of those of f on this side.
    pub(crate) fn as_positive(self, f: &[Integer]) -> Vec<Integer> {
        let signs = [1, self.sign()].into_iter().cycle();
        f.iter().zip(signs).map(|(c, sign)| c * sign).collect()
    }
}

/// The interval from `index` 2^exponent to (`index` + 1) 2^exponent.
#[derive(Clone, Debug)]
pub(crate) struct Cell {
    pub(crate) index: Integer,
    pub(crate) exponent: i64,
}

#[derive(Clone, Copy)]
enum Half {
    Lower = 0,
    Upper = 1,
}

impl Cell {
    fn at_zero(exponent: i64) -> Cell {
        Cell { index: Integer::ZERO, exponent }
    }

    fn half(&self, half: Half) -> Cell {
        Cell { index: &self.index * 2 + half as i64, exponent: self.exponent - 1 }
    }

    /// Its mirror image in 0.
    pub(crate) fn negated(&self) -> Cell {
        Cell { index: -&self.index - 1, exponent: self.exponent }
    }

    /// The step that reports the sign changes in the cell, as it lies on a side.
    fn step(&self, side: Side, count: usize) -> Step {
        let Cell { index, exponent } = match side {
            Side::Negative => self.negated(),
            Side::Positive => self.clone(),
        };
        let end = |n: Integer| Value::new(&QQ, &dyadic(&n, exponent));
        Step::SignChanges { high: end(&index + 1), low: end(index), count }
    }
}

/// A cell's polynomial, with the cell moved to (0, 1), times some positive number.
struct Node {
    cell: Cell,
    coefficients: Vec<Integer>,
    /// A bound on the sum of the errors of the coefficients.
    error: u64,
    /// The bits that the largest coefficient had when it was last computed afresh.
    precision: u64,
}

/// What the signs tell.
enum Verdict {
    /// There are so many roots: none or one.
    Roots(usize),
    /// There are so many sign changes, and perhaps more.
    Bisect(usize),
    Imprecise,
}

/// The signs of some Bernstein coefficients.
struct Signs {
    /// The changes among those that are certain.
    changes: usize,
    all_certain: bool,
}

impl Signs {
    /// For the Bernstein coefficients of degree `degree`, with errors of this sum.
    fn new(coefficients: &[Integer], degree: usize, error: u64) -> Signs {
        let mut reversed = coefficients.to_vec();
        reversed.resize(degree + 1, Integer::ZERO);
        reversed.reverse();
        // Each is a Bernstein coefficient times a binomial coefficient.
        let scaled = shift_by_one(&dense::trimmed(&ZZ, reversed));

        let log_error = (error as f64).log2();
        let mut log_binomial = 0.0;
        let mut is_negative = Vec::new();
        for (k, c) in scaled.iter().enumerate() {
            if c.log2() > log_binomial + log_error + SIGN_MARGIN {
                is_negative.push(c.is_negative());
            }
            log_binomial += ((degree - k) as f64 / (k + 1) as f64).log2();
        }
        Signs {
            changes: is_negative.windows(2).filter(|pair| pair[0] != pair[1]).count(),
            all_certain: is_negative.len() == degree + 1,
        }
    }

    fn surely_change(&self, times: usize) -> bool {
        self.all_certain && self.changes == times
    }
}

impl Node {
    /// By bisecting from the least cell at 0 that holds this one.
    fn new(f: &[Integer], cell: &Cell, precision: u64) -> Node {
        let depth = cell.index.bits();
        let mut node = Node::at_zero(f, cell.exponent + depth as i64, precision);
        for bit in (0..depth).rev() {
            node = node.half(if cell.index.bit(bit) { Half::Upper } else { Half::Lower });
        }
        node
    }

    /// f(2^exponent x), rounded to so many bits.
    fn at_zero(f: &[Integer], exponent: i64, precision: u64) -> Node {
        let terms = || f.iter().zip(0..);
        let sizes = terms().filter(|(c, _)| !c.is_zero());
        let largest = sizes.map(|(c, k)| c.bits() as i64 + k * exponent).max().unwrap_or(0);
        let shift = precision as i64 - largest;
        let coefficients = terms().map(|(c, k)| scaled(c, k * exponent + shift)).collect();
        Node {
            cell: Cell::at_zero(exponent),
            coefficients: dense::trimmed(&ZZ, coefficients),
            error: f.len() as u64,
            precision,
        }
    }

    /// g(x / 2) or g((x + 1) / 2), where g is this node's polynomial.
    fn half(&self, half: Half) -> Node {
        let degree = self.coefficients.len().saturating_sub(1) as u64;
        let coefficients = match half {
            Half::Lower => self.coefficients.iter().zip(0..).map(|(c, k)| scaled(c, -k)).collect(),
            Half::Upper => {
                // The shift comes before the rounding, whose error it would magnify.
                let widened: Vec<_> =
                    self.coefficients.iter().zip(0..).map(|(c, k)| c << (degree - k)).collect();
                shift_by_one(&widened).iter().map(|c| scaled(c, -(degree as i64))).collect()
            }
        };
        Node {
            cell: self.cell.half(half),
            coefficients: dense::trimmed(&ZZ, coefficients),
            error: self.error + degree + 1,
            precision: self.precision,
        }
    }

    /// `degree` is that of the exact polynomial.
    fn verdict(&self, degree: usize) -> Verdict {
        let at_zero = self.coefficients.first().cloned().unwrap_or_default();
        let at_one: Integer = self.coefficients.iter().cloned().sum();
        let noise = (self.error as f64 * degree as f64).log2() + END_MARGIN;
        if at_zero.log2() <= noise || at_one.log2() <= noise {
            return Verdict::Imprecise;
        }

        let rounded_degree = self.coefficients.len() - 1;
        let signs = Signs::new(&self.coefficients, rounded_degree, self.error);
        if signs.surely_change(0) {
            return Verdict::Roots(0);
        }
        // The rule needs the true degree; without it, a slope of one sign shows a single root.
        if signs.surely_change(1) && rounded_degree == degree {
            return Verdict::Roots(1);
        }
        if signs.changes <= 1 && self.is_monotonic(degree) {
            return Verdict::Roots(usize::from(at_zero.sign() != at_one.sign()));
        }
        Verdict::Bisect(signs.changes)
    }

    /// Whether the slope surely has one sign on the cell.
    fn is_monotonic(&self, degree: usize) -> bool {
        let Some(slope_degree) = self.coefficients.len().checked_sub(2) else { return false };
        let slope = dense::derivative(&ZZ, &self.coefficients);
        Signs::new(&slope, slope_degree, self.error * degree as u64).surely_change(0)
    }
}

/// n 2^shift, rounded towards zero.
fn scaled(n: &Integer, shift: i64) -> Integer {
    if shift < 0 && n.is_negative() { -shifted(&-n, shift) } else { shifted(n, shift) }
}

/// Cells that each hold the absolute value of one root on a side, ascending. f must have no
/// repeated and no rational root, and all must be less than 2^bound in size.
pub(crate) fn isolate(
    f: &[Integer],
    bound: i64,
    side: Side,
    control: &Control,
) -> Result<Vec<Cell>> {
    let f = side.as_positive(f);
    let degree = f.len() - 1;
    let first_precision = 2 * degree as u64 + BASE_PRECISION;
    let afresh = |cell: &Cell, precision: u64| -> Result<Node> {
        let words = precision as f64 * degree as f64 / 64.0;
        control.limits().check_terms(words)?;
        Ok(Node::new(&f, cell, precision))
    };

    let mut cells = Vec::new();
    let mut pending = vec![afresh(&Cell::at_zero(bound), first_precision)?];
    while let Some(node) = pending.pop() {
        control.check()?;
        match node.verdict(degree) {
            Verdict::Imprecise => pending.push(afresh(&node.cell, 2 * node.precision)?),
            Verdict::Roots(count) => {
                control.step(|| node.cell.step(side, count));
                if count == 1 {
                    cells.push(node.cell);
                }
            }
            Verdict::Bisect(changes) => {
                control.step(|| node.cell.step(side, changes));
                pending.push(node.half(Half::Upper));
                if node.cell.index.is_zero() {
                    // A smaller cell has a smaller range of values, and so needs fewer bits.
                    pending.push(afresh(&node.cell.half(Half::Lower), first_precision)?);
                } else {
                    pending.push(node.half(Half::Lower));
                }
            }
        }
    }
    Ok(cells)
}

#[cfg(test)]
mod tests {
    use alg_poly::bounds;
    use alg_rings::Rational;

    use super::*;
    use crate::testing::{free, poly};

    #[test]
    fn each_root_gets_a_cell_on_which_the_sign_changes() {
        for (text, negative, positive) in [
            ("x^2 + 1", 0, 0),
            ("x^3 - 2", 0, 1),
            ("(x^2 - 2)(x^2 - 3)(x^3 + 5)", 3, 2),
            ("(10^60x^2 - 2)(x^2 - 2*10^60)", 2, 2),
            // Two roots agree to about 200 bits; in the other, they are not real.
            ("x^60 - 2(101x - 1)^2", 1, 3),
            ("x^60 + 2(101x - 1)^2", 0, 0),
        ] {
            let f = poly(text);
            let rational = f.map(&QQ, |c| Rational::from(c));
            for (side, count) in [(Side::Negative, negative), (Side::Positive, positive)] {
                let cells = isolate(f.coefficients(), bounds::root_exponent(&f), side, &free());
                let cells = cells.unwrap();
                assert_eq!(cells.len(), count, "{text}");

                let end = |cell: &Cell, k: i64, sign: i64| {
                    dyadic(&((&cell.index + k) * sign), cell.exponent)
                };
                assert!(cells.windows(2).all(|pair| end(&pair[0], 1, 1) <= end(&pair[1], 0, 1)));
                for cell in &cells {
                    let value = |k| rational.evaluate(&end(cell, k, side.sign()));
                    assert_ne!(value(0).numerator().sign(), value(1).numerator().sign(), "{text}");
                }
            }
        }
    }

    #[test]
    fn an_error_hides_a_small_coefficient() {
        // The Bernstein coefficients are 1000, -10 and 1000.
        let f = [1000, -2020, 2020].map(Integer::from);
        assert!(Signs::new(&f, 2, 9).surely_change(2));
        assert!(!Signs::new(&f, 2, 10).all_certain);
    }
}
