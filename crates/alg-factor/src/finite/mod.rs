//! Factoring in one variable over a finite field.

mod berlekamp;
mod binary;
mod distinct;
mod equal;

use alg_gcd::half_gcd::gcd;
use alg_gcd::roots::split_roots;
use alg_poly::dense::{self, Dense, PolyModulus};
use alg_poly::{UniPoly, UniPolyRing};
use alg_rings::seed::Seed;
use alg_rings::steps::Step;
use alg_rings::{Control, Error, FiniteField, Limit, Random, Result};

pub use self::berlekamp::berlekamp;
use self::distinct::DistinctDegree;
use crate::dispatch::unsupported;
use crate::{Factor, FactorMethod, FactorRing};

/// The monic associate of a polynomial that must be square-free and not constant.
fn checked<K: FiniteField>(f: &UniPoly<K>, control: &Control) -> Result<UniPoly<K>> {
    match !f.is_constant() && is_square_free(f.base(), f.coefficients(), control)? {
        true => f.monic(),
        false => Err(Error::invalid("the polynomial must be square-free and not constant")),
    }
}

pub(crate) fn is_square_free<K: FiniteField>(
    field: &K,
    f: &[K::Element],
    control: &Control,
) -> Result<bool> {
    Ok(gcd(field, f, &dense::derivative(field, f), control)?.len() == 1)
}

/// The irreducible factors of a monic square-free polynomial.
pub(crate) fn factor<K: FiniteField>(
    f: &UniPoly<K>,
    method: FactorMethod,
    control: &Control,
) -> Result<Vec<UniPoly<K>>> {
    match method {
        FactorMethod::Berlekamp => berlekamp(f, control),
        FactorMethod::Auto if control.is_observed() => berlekamp(f, control),
        FactorMethod::Auto if f.base().size() == 2 => binary::factor(f, control),
        FactorMethod::Auto | FactorMethod::CantorZassenhaus => split(f, control),
        _ => Err(unsupported(f.base())),
    }
}

fn split<K: FiniteField>(f: &UniPoly<K>, control: &Control) -> Result<Vec<UniPoly<K>>> {
    let parts = DistinctDegree::new(f.base(), f.coefficients(), distinct::Extent::All, control)?;
    parts.products.iter().for_each(|(degree, product)| {
        control.step(|| Step::DistinctDegree {
            degree: *degree,
            product: f.ring().wrap(product.clone()).shown(),
        })
    });
    Ok(parts.split(f.ring(), control)?.into_iter().map(|factor| f.ring().wrap(factor)).collect())
}

/// The monic irreducible factors of a square-free polynomial: first by degree, and then those of
/// one degree by random gcds.
pub fn cantor_zassenhaus<K: FiniteField>(
    f: &UniPoly<K>,
    control: &Control,
) -> Result<Vec<UniPoly<K>>> {
    control.run(|| split(&checked(f, control)?, control))
}

/// For each degree that occurs, the product of the monic irreducible factors of that degree, of a
/// square-free polynomial.
pub fn distinct_degree<K: FiniteField>(
    f: &UniPoly<K>,
    control: &Control,
) -> Result<Vec<(usize, UniPoly<K>)>> {
    control.run(|| {
        let parts = DistinctDegree::new(
            f.base(),
            checked(f, control)?.coefficients(),
            distinct::Extent::All,
            control,
        )?;
        Ok(parts
            .products
            .into_iter()
            .map(|(degree, product)| (degree, f.ring().wrap(product)))
            .collect())
    })
}

/// The monic irreducible factors of a square-free polynomial, which must all have this degree.
pub fn equal_degree<K: FiniteField>(
    f: &UniPoly<K>,
    degree: usize,
    control: &Control,
) -> Result<Vec<UniPoly<K>>> {
    control.run(|| {
        let parts = DistinctDegree::new(
            f.base(),
            checked(f, control)?.coefficients(),
            distinct::Extent::All,
            control,
        )?;
        if !matches!(parts.products[..], [(found, _)] if found == degree) {
            return Err(Error::invalid(format!(
                "not all irreducible factors have degree {degree}"
            )));
        }
        Ok(parts
            .split(f.ring(), control)?
            .into_iter()
            .map(|factor| f.ring().wrap(factor))
            .collect())
    })
}

/// The degrees of the irreducible factors, ascending; `None` if a factor is repeated.
pub fn factor_degrees<K: FiniteField>(
    f: &UniPoly<K>,
    control: &Control,
) -> Result<Option<Vec<usize>>> {
    Ok(local_parts(f, control)?.map(|parts| parts.degrees()))
}

/// The factors by degree; `None` if one is repeated.
pub(crate) fn local_parts<K: FiniteField>(
    f: &UniPoly<K>,
    control: &Control,
) -> Result<Option<DistinctDegree<K>>> {
    let square_free = is_square_free(f.base(), f.coefficients(), control)?;
    square_free
        .then(|| {
            DistinctDegree::new(f.base(), f.monic()?.coefficients(), distinct::Extent::All, control)
        })
        .transpose()
}

/// Whether a polynomial that is not constant is irreducible. The search ends at the first factor.
pub(crate) fn is_irreducible<K: FiniteField>(f: &UniPoly<K>, control: &Control) -> Result<bool> {
    let f = f.monic()?;
    if !is_square_free(f.base(), f.coefficients(), control)? {
        return Ok(false);
    } else if f.base().size() == 2 {
        return binary::is_irreducible(&f, control);
    }
    let parts = DistinctDegree::new(f.base(), f.coefficients(), distinct::Extent::First, control)?;
    Ok(Some(parts.products[0].0) == f.degree())
}

/// A monic irreducible polynomial of a positive degree, the first of a seeded random sequence.
pub fn irreducible_polynomial<K: FiniteField>(
    ring: &UniPolyRing<K>,
    degree: usize,
    control: &Control,
) -> Result<UniPoly<K>> {
    /// Most candidates have a factor of at most this degree, which is cheap to find.
    const SIEVED_DEGREE: usize = 8;
    control.run(|| {
        if degree == 0 {
            return Err(Error::invalid("a constant is not irreducible"));
        }
        let field = ring.base();
        field.check_room(degree as f64, control)?;
        // Callers rely on getting the same polynomial, so this seed must stay.
        let mut random = Random::new(0);
        // At least one candidate in twice the degree is irreducible.
        let attempts = 256 * degree as u64;
        'candidates: for _ in 0..attempts {
            control.check()?;
            let f: Dense<K> =
                (0..degree).map(|_| field.sample(&mut random)).chain([field.one()]).collect();
            let modulus = PolyModulus::new(field, &f);
            let mut power = modulus.variable();
            for _ in 0..SIEVED_DEGREE.min(degree / 2) {
                power = modulus.pow(&power, &field.size(), control)?;
                if gcd(field, &f, &dense::difference(field, &power, &modulus.variable()), control)?
                    .len()
                    > 1
                {
                    continue 'candidates;
                }
            }
            let f = ring.wrap(f);
            if is_irreducible(&f, control)? {
                return Ok(f);
            }
        }
        Err(Limit::Attempts(attempts).into())
    })
}

/// The roots of f are those of gcd(f, x^q - x), so no other factor has to be found.
pub(crate) fn roots<K: FiniteField + FactorRing>(
    f: &UniPoly<K>,
    control: &Control,
) -> Result<Vec<(K::Element, u64)>> {
    let (field, mut roots) = (f.base(), Vec::new());
    for (part, multiplicity) in f.square_free_with(control)?.factors {
        let modulus = PolyModulus::new(field, part.coefficients());
        let fixed = dense::difference(
            field,
            &modulus.pow(&modulus.variable(), &field.size(), control)?,
            &modulus.variable(),
        );
        let linear = gcd(field, part.coefficients(), &fixed, control)?;
        roots.extend(
            split_roots(field, &linear, &mut Seed::of(field, &linear).random(), control)?
                .into_iter()
                .flatten()
                .map(|root| (root, multiplicity)),
        );
    }
    Ok(roots)
}
