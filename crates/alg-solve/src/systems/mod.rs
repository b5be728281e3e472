//! The solutions of a system of polynomial equations, given as an ideal.

mod numeric;
mod radical;
mod rur;
mod triangular;

use alg_factor::{FactorRing, NumberField, Roots};
use alg_gcd::RationalFunctions;
use alg_groebner::{GroebnerField, Ideal};
use alg_rings::kernels::parallel;
use alg_rings::{
    BigPrimeField, Field, FiniteField, GaloisField, PrimeField, QQ, Rational, Rationals, Result,
};

pub use self::rur::{RationalUnivariate, rational_univariate};
use self::rur::{representation, with_proof_on_failure};
use crate::Number;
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

/// A field in which systems can be solved. It is not meant to be implemented elsewhere.
pub trait SolveField: GroebnerField + FactorRing {
    /// The points of an ideal of dimension zero.
    #[doc(hidden)]
    fn isolated_points(ideal: &Ideal<Self>) -> Result<Vec<Vec<Self::Element>>> {
        triangular::points(ideal)
    }

    /// The points of an ideal of this positive dimension, if they are few.
    #[doc(hidden)]
    fn all_points(
        _ideal: &Ideal<Self>,
        _dimension: usize,
    ) -> Result<Option<Vec<Vec<Self::Element>>>> {
        Ok(None)
    }
}

macro_rules! finite_field_methods {
    () => {
        fn all_points(
            ideal: &Ideal<Self>,
            dimension: usize,
        ) -> Result<Option<Vec<Vec<Self::Element>>>> {
            triangular::enumerate(ideal, dimension)
        }
    };
}

impl SolveField for PrimeField {
    finite_field_methods!();
}

impl SolveField for BigPrimeField {
    finite_field_methods!();
}

impl<K: FiniteField> SolveField for GaloisField<K> {
    finite_field_methods!();
}

impl<K: Field + FactorRing> SolveField for NumberField<K> {}

impl<R: FactorRing> SolveField for RationalFunctions<R> {}

impl SolveField for Rationals {
    fn isolated_points(ideal: &Ideal<Self>) -> Result<Vec<Vec<Rational>>> {
        let rur = representation(ideal)?;
        let roots = rur.eliminant.map(&QQ, |c| c.into()).roots_with(&ideal.control().quiet())?;
        roots.iter().map(|(root, _)| rur.point_at(root)).collect()
    }
}

/// The set, with its points if there are finitely many.
fn classify<K: GroebnerField, E>(
    ideal: &Ideal<K>,
    points: impl Fn(&Ideal<K>) -> Result<Vec<Vec<E>>>,
) -> Result<SolutionSet<E>> {
    with_proof_on_failure(ideal, |ideal| {
        Ok(match ideal.independent_variables()? {
            None => SolutionSet::Empty,
            Some(_) if ideal.ring().variable_count() == 0 => SolutionSet::Finite(vec![Vec::new()]),
            Some(free) if free.is_empty() => SolutionSet::Finite(points(ideal)?),
            Some(free) => SolutionSet::Infinite { free, points: None },
        })
    })
}

/// The solutions with coordinates in the ideal's own field. [`Ideal::is_proven`] then tells
/// whether they are proved to be all.
pub fn solve<K: SolveField>(ideal: &Ideal<K>) -> Result<SolutionSet<K::Element>> {
    let field = ideal.ring().base();
    let sorted = |mut points: Vec<Vec<K::Element>>| {
        parallel::sort_by(&mut points, |a, b| {
            a.iter()
                .zip(b)
                .map(|(a, b)| field.compare(a, b))
                .fold(std::cmp::Ordering::Equal, std::cmp::Ordering::then)
        });
        points
    };
    Ok(match classify(ideal, |ideal| K::isolated_points(ideal).map(sorted))? {
        SolutionSet::Infinite { free, .. } => {
            let points = ideal.control().run(|| K::all_points(ideal, free.len()))?;
            SolutionSet::Infinite { points: points.map(sorted), free }
        }
        other => other,
    })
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
    classify(ideal, |ideal| {
        numeric::points(&representation(ideal)?, Domain::Real, digits, ideal.control())
    })
}

/// The complex solutions, each coordinate to so many significant digits.
pub fn solve_complex(ideal: &Ideal<Rationals>, digits: usize) -> Result<SolutionSet<Number>> {
    classify(ideal, |ideal| {
        numeric::points(&representation(ideal)?, Domain::Complex, digits, ideal.control())
    })
}
