//! The solutions of a system of polynomial equations, given as an ideal.

mod dispatch;
mod forms;
mod in_radicals;
mod multiplicity;
mod numeric;
mod panels;
mod radical;
mod representation;
mod retry;
mod rur;
mod search;
mod sequences;
mod triangular;

use std::cmp::Ordering;

use alg_groebner::{GroebnerField, Ideal};
use alg_poly::{MonomialOrder, Poly};
use alg_rings::{Rationals, Result, explain, parallel};

pub use self::dispatch::SolveField;
pub use self::multiplicity::multiplicity;
pub use self::representation::RationalUnivariate;
use self::retry::with_proof_on_failure;
pub use self::rur::rational_univariate;
pub(crate) use self::search::kinds;
pub use self::triangular::{Points, enumerate};
use crate::number::Number;
use crate::radicals::Radical;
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

/// For an observer, who follows the elimination in lex: that basis, and the same ideal with no
/// further working.
fn eliminated<K: GroebnerField>(ideal: &Ideal<K>) -> Result<(Vec<Poly<K>>, Ideal<K>)> {
    let control = ideal.control();
    let ring = ideal.ring().reordered(MonomialOrder::Lex)?;
    let generators = ideal.generators().iter().map(|f| f.convert(&ring)).collect::<Result<_>>()?;
    let template = "a Groebner basis in lex eliminates the variables one by one";
    explain!(control, "elimination_order", template);
    let basis = ideal.auxiliary(&ring, generators).into_basis()?;
    let silent = ideal.auxiliary(ideal.ring(), ideal.generators().to_vec());
    Ok((basis, silent.with_control(&control.unobserved())))
}

/// The set, with its points if there are finitely many. `isolated_points` also gets the lex basis,
/// if the working has shown that.
fn classify<K: GroebnerField, E>(
    ideal: &Ideal<K>,
    isolated_points: impl Fn(&Ideal<K>, Option<&[Poly<K>]>) -> Result<Vec<Vec<E>>>,
) -> Result<SolutionSet<E>> {
    let control = ideal.control();
    let shown = control.prefers_textbook().then(|| eliminated(ideal)).transpose()?;
    let lex_basis = shown.as_ref().map(|(basis, _)| &basis[..]);
    with_proof_on_failure(shown.as_ref().map_or(ideal, |(_, silent)| silent), |ideal| {
        let Some(free) = ideal.independent_variables()? else {
            explain!(control, "whole_ring", "1 lies in the ideal, so it has no zero");
            return Ok(SolutionSet::Empty);
        };
        if !free.is_empty() {
            explain!(
                control,
                "free_variables",
                "the ideal has no member in ${free}$ alone but 0, so these are free",
                free = Vec::from_iter(free.iter().map(|&i| ideal.ring().variable(i))),
            );
            Ok(SolutionSet::Infinite { free, points: None })
        } else if ideal.ring().variable_count() == 0 {
            Ok(SolutionSet::Finite(vec![Vec::new()]))
        } else {
            Ok(SolutionSet::Finite(isolated_points(ideal, lex_basis)?))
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
    let control = ideal.control();
    let mut set = classify(ideal, |ideal, lex_basis| {
        let mut points = match lex_basis {
            Some(basis) => triangular::back_substitute(basis[0].ring(), basis, control)?,
            None => K::isolated_points(ideal)?,
        };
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
    let control = ideal.control();
    classify(ideal, |ideal, _| {
        let representation = rur::represent(ideal)?;
        let shown = representation.explained(ideal.ring(), control)?;
        numeric::points(shown.as_ref().unwrap_or(&representation), domain, digits, control)
    })
}

/// The points of [`solve_real`], each with its multiplicity. There must be finitely many.
///
/// ```
/// use alg_groebner::Ideal;
/// use alg_poly::{Parse, PolyRing};
/// use alg_rings::QQ;
///
/// let ring = PolyRing::new(QQ, ["x", "y"])?;
/// let ideal = Ideal::new(&ring, [ring.parse("x^2 + y^2 - 1")?, ring.parse("y - x^2 + 1")?])?;
/// let zeros = alg_solve::real_zeros(&ideal, 3)?;
/// assert_eq!(Vec::from_iter(zeros.iter().map(|(_, multiplicity)| *multiplicity)), [1, 2, 1]);
/// # Ok::<(), alg_rings::Error>(())
/// ```
pub fn real_zeros(ideal: &Ideal<Rationals>, digits: usize) -> Result<Vec<(Vec<Number>, u64)>> {
    zeros(ideal, Domain::Real, digits)
}

/// The points of [`solve_complex`], each with its multiplicity. There must be finitely many.
pub fn complex_zeros(ideal: &Ideal<Rationals>, digits: usize) -> Result<Vec<(Vec<Number>, u64)>> {
    zeros(ideal, Domain::Complex, digits)
}

fn zeros(ideal: &Ideal<Rationals>, domain: Domain, digits: usize) -> Result<numeric::Zeros> {
    let control = &ideal.control().unobserved();
    with_proof_on_failure(&ideal.clone().with_control(control), |ideal| {
        multiplicity::require_finitely_many(ideal)?;
        if ideal.dimension()?.is_none() {
            return Ok(Vec::new());
        }
        if ideal.ring().variable_count() == 0 {
            return Ok(vec![(Vec::new(), 1)]);
        }
        let representation = rur::represent(ideal)?;
        let factors = multiplicity::factors(ideal, &representation)?;
        numeric::zeros(&representation, factors, domain, digits, control)
    })
}

/// The complex solutions in radicals, or an [`Error::Unsupported`](alg_rings::Error::Unsupported)
/// where [`radical_roots`](crate::radical_roots) does not reach them.
pub fn solve_radicals(ideal: &Ideal<Rationals>) -> Result<SolutionSet<Radical>> {
    let control = ideal.control();
    classify(ideal, |ideal, _| in_radicals::points(ideal, control))
}
