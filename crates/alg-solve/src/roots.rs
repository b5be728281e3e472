//! The real and complex roots of a polynomial over Q: as numbers, as intervals, and as a count.

use alg_poly::UniPoly;
use alg_rings::{Control, Rational, Rationals, Result};

use crate::number::Number;
use crate::refinement::{MultipleRoot, map_each, separated, separated_to_digits, to_number};
use crate::root::{Domain, Root};

/// A closed interval. It is a single point exactly if it isolates a rational root.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Interval {
    /// The lower end.
    pub low: Rational,
    /// The upper end.
    pub high: Rational,
}

impl Interval {
    /// The interval of a real root.
    fn around(root: &Root) -> Self {
        let [low, high] = match root {
            Root::Rational { value, .. } => [value.clone(), value.clone()],
            Root::Real(root) => root.ends(),
            Root::Upper(_) | Root::Lower(_) => unreachable!("only real roots were asked for"),
        };
        Interval { low, high }
    }

    fn has_inside(&self, point: &Rational) -> bool {
        self.low < *point && *point < self.high
    }
}

fn numbers(
    f: &UniPoly<Rationals>,
    domain: Domain,
    digits: usize,
    control: &Control,
) -> Result<Vec<(Number, u64)>> {
    control.run(|| {
        let mut roots = separated_to_digits(f, domain, digits, control)?;
        let mut numbers = map_each(&mut roots, control, |MultipleRoot { root, multiplicity }| {
            Ok((to_number(root, 1, digits, control)?, *multiplicity))
        })?;
        numbers.sort_by_cached_key(|(number, _)| number.sort_key());
        Ok(numbers)
    })
}

/// The real roots, ascending, to so many significant digits and with their multiplicities.
///
/// ```
/// use alg_poly::{Parse, UniPolyRing};
/// use alg_rings::{Control, QQ};
///
/// let f = UniPolyRing::new(QQ, "x")?.parse("x^3 - 2")?;
/// assert_eq!(alg_solve::real_roots(&f, 10, &Control::default())?[0].0.to_string(), "1.25992105");
/// # Ok::<(), alg_rings::Error>(())
/// ```
pub fn real_roots(
    f: &UniPoly<Rationals>,
    digits: usize,
    control: &Control,
) -> Result<Vec<(Number, u64)>> {
    numbers(f, Domain::Real, digits, control)
}

/// All roots in disjoint discs, by real and then imaginary part, with their multiplicities.
pub fn complex_roots(
    f: &UniPoly<Rationals>,
    digits: usize,
    control: &Control,
) -> Result<Vec<(Number, u64)>> {
    numbers(f, Domain::Complex, digits, control)
}

/// Disjoint intervals around the real roots, ascending, with their multiplicities.
pub fn isolate_real_roots(
    f: &UniPoly<Rationals>,
    control: &Control,
) -> Result<Vec<(Interval, u64)>> {
    control.run(|| {
        let mut intervals = Vec::new();
        for MultipleRoot { root, multiplicity } in separated(f, Domain::Real, 0, control)? {
            intervals.push((Interval::around(&root), multiplicity));
        }
        Ok(intervals)
    })
}

/// The number of distinct real roots from `low` to `high`, both included.
pub fn count_real_roots(
    f: &UniPoly<Rationals>,
    low: &Rational,
    high: &Rational,
    control: &Control,
) -> Result<usize> {
    control.run(|| {
        let mut count = 0;
        for MultipleRoot { mut root, .. } in separated(f, Domain::Real, 0, control)? {
            let mut interval = Interval::around(&root);
            // An irrational root parts from the ends in time.
            while interval.has_inside(low) || interval.has_inside(high) {
                root.improve(control)?;
                interval = Interval::around(&root);
            }
            if *low <= interval.low && interval.high <= *high {
                count += 1;
            }
        }
        Ok(count)
    })
}
