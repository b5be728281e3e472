//! Whether a system has a real solution, however many complex ones it has.
//!
//! The point of a real variety that is nearest to a given centre is singular, or critical for the
//! distance. On an irreducible variety, and for most centres, such points make up a variety of a
//! lower dimension, so a recursion ends in finitely many (Aubry, Rouillier and Safey El Din 2002).
//! Cheaper looks come first, and give simpler points.

use alg_groebner::Ideal;
use alg_linalg::Matrix;
use alg_poly::Poly;
use alg_rings::seed::Seed;
use alg_rings::{Limit, QQ, Random, Rationals, Result, Ring, explain};
use itertools::Itertools;

use crate::decomposition::{extended, graded, minimal_primes};
use crate::number::Number;
use crate::refinement::check_digits;
use crate::systems::{SolutionSet, solve_real};

/// The values that all free variables are given in turn.
const SLICES: [i64; 3] = [0, 1, -1];
/// Centres that are tried, with ever larger coordinates.
const CENTRES: u64 = 32;

type Point = Vec<Number>;

/// How far the search for a real point goes. Each stage includes the earlier ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum RealSearch {
    /// The origin, and equations whose terms have one sign. It takes linear time.
    Glance,
    /// A few systems in which the free variables have values.
    Slices,
    /// Critical points, which always decide.
    CriticalPoints,
}

/// What a search has shown.
#[derive(Clone, Debug, PartialEq)]
pub enum Reality {
    /// This is a real solution.
    Point(Vec<Number>),
    /// There is none.
    Empty,
    /// The search stopped short.
    Undecided,
}

/// One real solution, to so many significant digits, if there is any. [`Ideal::is_proven`] then
/// tells whether the answer is proved.
///
/// ```
/// use alg_groebner::Ideal;
/// use alg_poly::{Parse, PolyRing};
/// use alg_rings::QQ;
///
/// let ring = PolyRing::new(QQ, ["x", "y"])?;
/// let ideal = Ideal::new(&ring, [ring.parse("(x - 2)^2 + (y - 3)^2")?])?;
/// let point = alg_solve::real_point(&ideal, 5)?.expect("two complex lines meet");
/// assert_eq!(format!("{} {}", point[0], point[1]), "2 3");
/// # Ok::<(), alg_rings::Error>(())
/// ```
pub fn real_point(ideal: &Ideal<Rationals>, digits: usize) -> Result<Option<Vec<Number>>> {
    match search_real_point(ideal, digits, RealSearch::CriticalPoints)? {
        Reality::Point(point) => Ok(Some(point)),
        Reality::Empty | Reality::Undecided => Ok(None),
    }
}

/// [`real_point`], up to a stage.
pub fn search_real_point(
    ideal: &Ideal<Rationals>,
    digits: usize,
    stage: RealSearch,
) -> Result<Reality> {
    let control = ideal.control();
    check_digits(digits, control)?;
    if ideal.generators().iter().all(|f| constant_term(f).is_none()) {
        explain!(
            control,
            "origin",
            "no equation has a constant term, so the origin is a real solution"
        );
        return Ok(Reality::Point(vec![
            Number::rational(QQ.zero(), digits);
            ideal.ring().variable_count()
        ]));
    }
    if let Some(f) = ideal.generators().iter().find(|f| is_definite(f)) {
        explain!(
            control,
            "definite",
            "all terms of ${f}$ have one sign, so it has no real zero",
            f
        );
        return Ok(Reality::Empty);
    }
    if stage == RealSearch::Glance {
        return Ok(Reality::Undecided);
    }
    control.run(|| {
        let ideal = graded(ideal)?;
        if let Some(point) = on_slices(&ideal, digits)? {
            explain!(control, "slice", "small values of the free variables give a real solution");
            return Ok(Reality::Point(point));
        }
        if stage == RealSearch::Slices {
            return Ok(Reality::Undecided);
        }
        let template = "the real solution nearest to a given point is singular, or critical for the distance; look among those";
        explain!(control, "critical_points", template);
        Ok(by_critical_points(&ideal, digits)?.map_or(Reality::Empty, Reality::Point))
    })
}

fn constant_term(f: &Poly<Rationals>) -> Option<&alg_rings::Rational> {
    let last = f.coefficients().last()?;
    f.exponents(f.term_count() - 1).iter().all(|&exponent| exponent == 0).then_some(last)
}

/// Whether f is a constant, plus squares of monomials with coefficients of its sign.
fn is_definite(f: &Poly<Rationals>) -> bool {
    let Some(constant) = constant_term(f) else { return false };
    f.terms().all(|(monomial, c)| {
        c.numerator().sign() == constant.numerator().sign() && monomial.iter().all(|e| e % 2 == 0)
    })
}

fn on_slices(ideal: &Ideal<Rationals>, digits: usize) -> Result<Option<Point>> {
    let ring = ideal.ring();
    let free = ideal.independent_variables()?.unwrap_or_default();
    if free.is_empty() {
        return Ok(None);
    }
    for value in SLICES {
        let planes = free.iter().map(|&i| ring.variable(i) - ring.from_integer(&value.into()));
        let slice =
            ideal.auxiliary(ring, planes.chain(ideal.generators().iter().cloned()).collect());
        if let SolutionSet::Finite(mut points) = solve_real(&slice, digits)?
            && let Some(point) = points.pop()
        {
            return Ok(Some(point));
        }
    }
    Ok(None)
}

fn by_critical_points(ideal: &Ideal<Rationals>, digits: usize) -> Result<Option<Point>> {
    match solve_real(ideal, digits)? {
        SolutionSet::Empty => Ok(None),
        SolutionSet::Finite(mut points) => Ok(points.pop()),
        SolutionSet::Infinite { .. } => {
            for prime in minimal_primes(ideal)? {
                if let Some(point) = by_critical_points(&critical_locus(prime)?, digits)? {
                    return Ok(Some(point));
                }
            }
            Ok(None)
        }
    }
}

/// An ideal of a lower dimension, or of none, that has a real zero just if a prime has.
fn critical_locus(prime: Ideal<Rationals>) -> Result<Ideal<Rationals>> {
    let ring = prime.ring();
    let Some(dimension @ 1..) = prime.dimension()? else { return Ok(prime) };
    let gradients = independent_gradients(&prime, ring.variable_count() - dimension)?;
    let mut random = Seed::of(ring, prime.basis()?).random();
    for attempt in 0..CENTRES {
        let rows = [&gradients[..], &[radius_vector(&prime, attempt, &mut random)]].concat();
        let mut minors = Vec::new();
        for columns in (0..ring.variable_count()).combinations(rows.len()) {
            minors.push(minor(&prime, &rows, &columns)?);
            prime.control().limits().check_search(minors.len() as f64)?;
        }
        minors.retain(|minor| !minor.is_zero());
        if !minors.is_empty() {
            return extended(&prime, &minors);
        }
    }
    Err(Limit::Attempts(CENTRES).into())
}

type Row = Vec<Poly<Rationals>>;

/// From a centre to the general point. The first centre is the origin.
fn radius_vector(prime: &Ideal<Rationals>, attempt: u64, random: &mut Random) -> Row {
    let ring = prime.ring();
    let coordinate = |i| ring.variable(i) - ring.from_integer(&random.integer(attempt));
    (0..ring.variable_count()).map(coordinate).collect()
}

/// The gradients of as many members as the codimension, which are independent at most zeros. Near
/// such a zero those members define the variety.
fn independent_gradients(prime: &Ideal<Rationals>, codimension: usize) -> Result<Vec<Row>> {
    let count = prime.ring().variable_count();
    let mut rows: Vec<Row> = Vec::new();
    let mut columns = Vec::new();
    for f in prime.basis()? {
        if rows.len() == codimension {
            break;
        }
        rows.push((0..count).map(|i| f.derivative(i)).collect());
        for column in 0..count {
            let bordered = [&columns[..], &[column]].concat();
            if !columns.contains(&column) && !minor(prime, &rows, &bordered)?.is_zero() {
                columns = bordered;
                break;
            }
        }
        rows.truncate(columns.len());
    }
    // Only an unproven prime can have too few.
    if rows.len() == codimension { Ok(rows) } else { Err(Limit::Attempts(1).into()) }
}

/// Its normal form.
fn minor(prime: &Ideal<Rationals>, rows: &[Row], columns: &[usize]) -> Result<Poly<Rationals>> {
    let entries = rows.iter().map(|row| columns.iter().map(|&j| row[j].clone()).collect());
    prime.normal_form(&Matrix::from_rows(prime.ring().clone(), entries.collect())?.determinant()?)
}

#[cfg(test)]
mod tests {
    use alg_poly::{Parse, PolyRing};

    use super::*;

    fn in_space(text: &str) -> Ideal<Rationals> {
        let ring = PolyRing::new(QQ, ["x", "y", "z"]).unwrap();
        Ideal::new(&ring, text.split(',').map(|f| ring.parse(f).unwrap())).unwrap()
    }

    fn value(f: &Poly<Rationals>, point: &[Number]) -> f64 {
        let term = |(monomial, c): (Vec<u64>, &alg_rings::Rational)| {
            let powers = monomial.iter().zip(point).map(|(&e, x)| x.to_f64()[0].powi(e as i32));
            powers.product::<f64>() * c.numerator().to_f64() / c.denominator().to_f64()
        };
        f.terms().map(term).sum()
    }

    #[test]
    fn a_point_is_found_just_if_there_is_one() {
        for (system, is_real) in [
            ("(x - 5)^2 + (y - 7)^2 + (z - 9)^2 - 1", true),
            ("(x - 5)^2 + (y - 7)^2 + (z - 9)^2", true),
            ("(x - 5)^2 + (y - 7)^2 + (z - 9)^2 + 1/1000", false),
            ("((x - 5)^2 + (y - 7)^2 - 1)^2", true),
            // Only a curve of singular points is real.
            ("((x - 5)^2 + (y - 7)^2 - 2)^2 + (z - x)^2", true),
            ("((x - 5)^2 + (y - 7)^2 + 2)^2 + (z - x)^2", false),
            // It comes as near to 0 as one likes.
            ("(x*y - 1)^2 + x^2", false),
            ("x^2 + y^2 + z^2 - 2, x + y + z - 3", false),
            ("x^2 + y^2 + z^2 - 3, x + y + z - 3", true),
            ("x^2 + y^2 + z^2 - 1/4, x + y + z - 3/4", true),
            // The only real point is a component of its own.
            ("(x^2 + x + 1)(x - 3), (x^2 + x + 1)(y - 4), (x^2 + x + 1)(z^2 - 5)", true),
            ("x - 1, x - 2", false),
            ("x - 1, y - 2, z^3 - 3", true),
            ("x^2 + y^4 + 3", false),
            ("x*y - z", true),
        ] {
            let ideal = in_space(system);
            let point = real_point(&ideal, 16).unwrap();
            assert_eq!(point.is_some(), is_real, "{system}");
            if let Some(point) = point {
                assert!(
                    ideal.generators().iter().all(|f| value(f, &point).abs() < 1e-8),
                    "{system}"
                );
            }
        }
    }

    #[test]
    fn an_earlier_stage_leaves_the_question_open() {
        use RealSearch::*;
        let is_open = |system, stage| {
            search_real_point(&in_space(system), 5, stage) == Ok(Reality::Undecided)
        };
        assert!(!is_open("x*y - z", Glance));
        assert!(is_open("x*y - 1", Glance) && !is_open("x*y - 1", Slices));
        assert!(
            is_open("x^2 + (y - 7)^2 - 1", Slices)
                && !is_open("x^2 + (y - 7)^2 - 1", CriticalPoints)
        );
    }
}
