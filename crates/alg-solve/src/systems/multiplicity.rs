//! How many times a solution counts: the dimension of the local ring there.
//!
//! At a point of the field that is the degree of the ideal with high enough powers of the x - a.
//! Over Q it is also the power of a factor of the eliminant in the characteristic polynomial of its
//! form, which a prime shows.

use alg_factor::Factor;
use alg_groebner::modular::{Known, ModularQuotient, Multiplication, Run};
use alg_groebner::{GroebnerField, Ideal};
use alg_linalg::{Matrix, MatrixMethod};
use alg_poly::{Poly, UniPoly, dense};
use alg_rings::seed::Seed;
use alg_rings::{Control, Error, Integer, Integers, Limit, Rationals, Residues, Result, Ring};

use super::representation::RationalUnivariate;
use super::search::with_form;

/// Primes that are tried for two in a row that agree.
const PRIMES: u64 = 16;

/// An error if there are infinitely many solutions.
pub(super) fn require_finitely_many<K: GroebnerField>(ideal: &Ideal<K>) -> Result<()> {
    if ideal.dimension()? > Some(0) {
        return Err(Error::invalid("only finitely many solutions have multiplicities"));
    }
    Ok(())
}

/// The multiplicity of a point among the finitely many solutions of an ideal; 0 if it is none.
///
/// ```
/// use alg_groebner::Ideal;
/// use alg_poly::{Parse, PolyRing};
/// use alg_rings::PrimeField;
///
/// let ring = PolyRing::new(PrimeField::new(7)?, ["x", "y"])?;
/// let ideal = Ideal::new(&ring, [ring.parse("y - x^3")?, ring.parse("y*(x - 1)")?])?;
/// assert_eq!(alg_solve::multiplicity(&ideal, &[0, 0])?, 3);
/// assert_eq!(alg_solve::multiplicity(&ideal, &[1, 1])?, 1);
/// # Ok::<(), alg_rings::Error>(())
/// ```
pub fn multiplicity<K: GroebnerField>(ideal: &Ideal<K>, point: &[K::Element]) -> Result<u64> {
    let control = &ideal.control().quiet();
    control.run(|| {
        let ring = ideal.ring();
        ring.zero().evaluate(point)?;
        require_finitely_many(&ideal.clone().with_control(control))?;
        let mut gradients = Vec::new();
        for f in ideal.generators() {
            if !ring.base().is_zero(&f.evaluate(point)?) {
                return Ok(0);
            }
            for variable in 0..point.len() {
                gradients.push(f.derivative(variable).evaluate(point)?);
            }
        }
        let jacobian =
            Matrix::new(ring.base().clone(), ideal.generators().len(), point.len(), gradients)?;
        if jacobian.rank_with(MatrixMethod::Auto, control)? == point.len() {
            return Ok(1);
        }
        local_dimension(ideal, point, control)
    })
}

/// The powers double until the degree stays, which by Nakayama's lemma it then does for ever.
fn local_dimension<K: GroebnerField>(
    ideal: &Ideal<K>,
    point: &[K::Element],
    control: &Control,
) -> Result<u64> {
    let ring = ideal.ring();
    let vanishing = |(i, a): (usize, &K::Element)| ring.variable(i) - ring.constant(a.clone());
    let mut powers = Vec::from_iter(point.iter().enumerate().map(vanishing));
    let mut last = Integer::ONE;
    loop {
        powers = powers.iter().map(|f| f.checked_mul(f, control)).collect::<Result<_>>()?;
        let local = ideal.auxiliary(ring, [ideal.generators(), &powers].concat());
        let degree = local.with_control(control).degree()?;
        if degree == last {
            return Ok(degree.to_f64() as u64);
        }
        last = degree;
    }
}

/// Factors of an eliminant, each with the multiplicity of the solutions at its roots.
pub(super) type Factors = Vec<(UniPoly<Integers>, u64)>;

/// Those of the representation of an ideal.
pub(super) fn factors(
    ideal: &Ideal<Rationals>,
    representation: &RationalUnivariate,
) -> Result<Factors> {
    let control = &ideal.control().quiet();
    let ideal = ideal.clone().with_control(control);
    let eliminant = &representation.eliminant;
    let size = ideal.degree()?.to_f64() as usize;
    if eliminant.degree() == Some(size) {
        return Ok(vec![(eliminant.clone(), 1)]);
    }
    let irreducible = Vec::from_iter(
        eliminant.factor_with(Default::default(), control)?.factors.into_iter().map(|(f, _)| f),
    );
    // The image of a basis is a basis, which makes the answer a proof.
    let polynomials: &[Poly<Rationals>] =
        if ideal.is_proven() { ideal.graded_basis()? } else { ideal.generators() };
    let system = with_form(polynomials, &representation.form)?;
    let seed = Seed::of(system[0].ring(), &system);
    let mut last = None;
    for label in 0..PRIMES {
        let quotient = ModularQuotient::new(
            &system,
            Known::Generators,
            Run::Once,
            seed.derived(label),
            control,
        )?;
        let Some(quotient) = quotient.filter(|quotient| quotient.multiplication.size == size)
        else {
            continue;
        };
        let Some(powers) = powers_in(&quotient.multiplication, &irreducible, control)? else {
            continue;
        };
        if last.as_ref() == Some(&powers) {
            return Ok(irreducible.into_iter().zip(powers).collect());
        }
        last = Some(powers);
    }
    Err(Limit::Attempts(PRIMES).into())
}

/// The power of each factor in the characteristic polynomial, unless they meet at this prime.
fn powers_in(
    matrix: &Multiplication,
    factors: &[UniPoly<Integers>],
    control: &Control,
) -> Result<Option<Vec<u64>>> {
    let Multiplication { field, size, ends, .. } = matrix;
    field.check_room((size * size) as f64, control)?;
    let entry = |i: usize, j: usize| match ends.binary_search_by_key(&i, |(end, _)| *end) {
        Ok(number) => ends[number].1[j].into(),
        Err(_) => u64::from(j == i + 1),
    };
    let dense_matrix = Matrix::from_fn(*field, *size, *size, entry);
    let characteristic =
        alg_linalg::over_field::charpoly(&dense_matrix, MatrixMethod::Auto, control)?;

    let mut powers = Vec::new();
    let mut total_degree = 0;
    for factor in factors {
        let image = field.reduce_all(factor.coefficients());
        if image.last() == Some(&0) {
            return Ok(None);
        }
        let mut rest = characteristic.clone();
        let mut power = 0;
        while let (quotient, remainder) = dense::div_rem(field, rest, &image)?
            && remainder.is_empty()
        {
            control.check()?;
            rest = quotient;
            power += 1;
            total_degree += image.len() - 1;
        }
        powers.push(power);
    }
    Ok((total_degree == *size).then_some(powers))
}
