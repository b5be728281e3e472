//! The solutions of a system of polynomial equations, given as an ideal.

mod algebra;
mod dispatch;
mod numeric;
mod radical;
mod representation;
mod retry;
mod rur;
mod sequences;
mod triangular;

use std::cmp::Ordering;

use alg_groebner::{GroebnerField, Ideal};
use alg_rings::{Rationals, Result, parallel};

pub use self::dispatch::SolveField;
pub use self::representation::RationalUnivariate;
use self::retry::with_proof_on_failure;
pub use self::rur::rational_univariate;
pub use self::triangular::{Points, enumerate};
use crate::number::Number;
use crate::root::Domain;

/// The common zeros of an ideal. A point has one coordinate for each variable.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum SolutionSet<E> {
    /// There is none, not even over the algebraic closure.
    Empty,
    /// There are finitely many. These are the distinct ones in the field, in a fixed order.
    Finite(Vec<Vec<E>>),
    /// There are infinitely many over the algebraic closure.
    Infinite {
        /// A largest set of independent variables, by number; there are as many as the dimension.
        free: Vec<usize>,
        /// Over a finite field, the points in it, if the free variables have at most 4096 values.
        points: Option<Vec<Vec<E>>>,
    },
}

/// The set, with its points if there are finitely many.
fn classify<K: GroebnerField, E>(
    ideal: &Ideal<K>,
    isolated_points: impl Fn(&Ideal<K>) -> Result<Vec<Vec<E>>>,
) -> Result<SolutionSet<E>> {
    with_proof_on_failure(ideal, |ideal| {
        let Some(free) = ideal.independent_variables()? else { return Ok(SolutionSet::Empty) };
        if !free.is_empty() {
            Ok(SolutionSet::Infinite { free, points: None })
        } else if ideal.ring().variable_count() == 0 {
            Ok(SolutionSet::Finite(vec![Vec::new()]))
        } else {
            Ok(SolutionSet::Finite(isolated_points(ideal)?))
        }
    })
}

/// Sorts points by their first coordinate, then by their second, and so on.
fn sort_points<K: SolveField>(field: &K, points: &mut [Vec<K::Element>]) {
    parallel::sort_by(points, |p, q| {
        let mut orderings = p.iter().zip(q).map(|(a, b)| field.compare(a, b));
        orderings.find(|ordering| ordering.is_ne()).unwrap_or(Ordering::Equal)
    });
}

/// The solutions with coordinates in the ideal's own field. [`Ideal::is_proven`] then tells
/// whether they are proved to be all.
pub fn solve<K: SolveField>(ideal: &Ideal<K>) -> Result<SolutionSet<K::Element>> {
    let field = ideal.ring().base();
    let mut set = classify(ideal, |ideal| {
        let mut points = K::isolated_points(ideal)?;
        sort_points(field, &mut points);
        Ok(points)
    })?;
    if let SolutionSet::Infinite { free, points } = &mut set {
        *points = ideal.control().run(|| K::all_points(ideal, free.len()))?;
        if let Some(points) = points {
            sort_points(field, points);
        }
    }
    Ok(set)
}

/// The real solutions, each coordinate to so many significant digits.
///
/// ```
/// use alg_groebner::Ideal;
/// use alg_poly::{Parse, PolyRing};
/// use alg_rings::QQ;
/// use alg_solve::{SolutionSet, solve_real};
///
/// let ring = PolyRing::new(QQ, ["x", "y"])?;
/// let ideal = Ideal::new(&ring, [ring.parse("x^2 + y^2 - 1")?, ring.parse("y - x^2")?])?;
/// let SolutionSet::Finite(points) = solve_real(&ideal, 6)? else { panic!("two curves meet") };
/// assert_eq!(format!("{} {}", points[1][0], points[1][1]), "0.786151 0.618034");
/// # Ok::<(), alg_rings::Error>(())
/// ```
pub fn solve_real(ideal: &Ideal<Rationals>, digits: usize) -> Result<SolutionSet<Number>> {
    solve_numerically(ideal, Domain::Real, digits)
}

/// The complex solutions, each coordinate to so many significant digits.
pub fn solve_complex(ideal: &Ideal<Rationals>, digits: usize) -> Result<SolutionSet<Number>> {
    solve_numerically(ideal, Domain::Complex, digits)
}

fn solve_numerically(
    ideal: &Ideal<Rationals>,
    domain: Domain,
    digits: usize,
) -> Result<SolutionSet<Number>> {
    classify(ideal, |ideal| {
        let representation = rur::represent(ideal)?;
        numeric::points(&representation, domain, digits, ideal.control())
    })
}
