//! Galois groups over Q and over finite fields.
//!
//! The degrees of the factors modulo a prime are the cycles of a member of the group (Dedekind),
//! and a few such members prove it symmetric or alternating in any degree. Any other group is
//! built as a list of permutations, which succeeds while it is small.

mod permutations;
mod splitting;

use alg_factor::{Factor, FactorMethod, FactorRing, factor_degrees};
use alg_gcd::{Resultant, ResultantMethod};
use alg_poly::UniPoly;
use alg_rings::steps::{Step, Value};
use alg_rings::{
    Control, Error, FiniteField, GcdDomain, Integer, Integers, PrimeField, QQ, Rationals, Residues,
    Result, ZZ, primes,
};

use self::permutations::Group;

/// Primes whose cycle types are looked at. A symmetric or alternating group almost surely shows.
const SAMPLED_PRIMES: usize = 600;

/// The group of a splitting field, up to isomorphism.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct GaloisGroup {
    /// The number of its members, which is the degree of the field.
    pub order: Integer,
    /// Such as `S5`, `D4` (of order 8), `F20` or `C2 x C2`; failing that, `group of order N`.
    pub name: String,
    /// Whether it is solvable; over Q, whether radicals express the roots.
    pub solvable: bool,
    /// The orders of G, G', G'' and so on, until they stop falling.
    pub derived_series: Vec<Integer>,
}

impl GaloisGroup {
    fn new(name: String, mut derived_series: Vec<Integer>, control: &Control) -> Self {
        derived_series.dedup();
        control.step(|| Step::Group { name: name.clone() });
        control.step(|| Step::DerivedSeries { orders: derived_series.clone() });
        GaloisGroup {
            order: derived_series[0].clone(),
            name,
            solvable: derived_series.last().is_some_and(Integer::is_one),
            derived_series,
        }
    }
}

fn irreducible_factors<R: FactorRing>(
    f: &UniPoly<R>,
    control: &Control,
) -> Result<Vec<UniPoly<R>>> {
    Ok(f.factor_with(FactorMethod::Auto, &control.quiet())?
        .factors
        .into_iter()
        .map(|(factor, _)| factor)
        .collect())
}

/// Over a finite field the group is cyclic, and its order is the lcm of the degrees of the factors.
pub fn galois_group_finite<K: FiniteField + FactorRing>(
    f: &UniPoly<K>,
    control: &Control,
) -> Result<GaloisGroup> {
    let factors = irreducible_factors(f, control)?;
    control.step(|| Step::LocalFactors {
        modulus: f.base().characteristic(),
        factors: factors.iter().map(UniPoly::shown).collect(),
    });
    let order = factors
        .iter()
        .fold(Integer::ONE, |order, factor| ZZ.lcm(&order, &factor.degree().unwrap_or(1).into()));
    Ok(GaloisGroup::new(format!("C{order}"), vec![order, Integer::ONE], control))
}

/// The group over Q, always proved. It is found for every irreducible polynomial of degree up to
/// 7, for symmetric and alternating groups, and where the splitting field has a degree of a few
/// hundred at most. Otherwise it is undecided, an [`Error::Unsupported`].
pub fn galois_group(f: &UniPoly<Rationals>, control: &Control) -> Result<GaloisGroup> {
    control.run(|| {
    let mut factors = irreducible_factors(
        &f.ring().over(ZZ).wrap(QQ.clear_denominators(f.coefficients()).0),
        control,
    )?;
    factors.retain(|factor| factor.degree() > Some(1));
    if let [factor] = &factors[..] {
        let (n, discriminant) = (
            factor.coefficients().len() - 1,
            factor.discriminant_with(ResultantMethod::Auto, &control.quiet())?,
        );
        let square = discriminant.exact_root(2).is_some();
        control.step(|| Step::Discriminant { value: Value::new(&ZZ, &discriminant), square });
        if n >= 5 && contains_alternating(factor, control)? {
            let symmetric: Integer = (1..=n).map(Integer::from).product();
            let orders =
                if square { vec![symmetric / 2] } else { vec![symmetric.clone(), symmetric / 2] };
            return Ok(GaloisGroup::new(
                format!("{}{n}", if square { 'A' } else { 'S' }),
                orders,
                control,
            ));
        }
    }
    let group: Option<Group> = splitting::group(&factors, control)?;
    let group = group.ok_or_else(|| Error::unsupported("the Galois group is undecided: it was not shown to be symmetric or alternating, and the splitting field is too large to build"))?;
    Ok(GaloisGroup::new(
        group.name(),
        group.derived_series().into_iter().map(Integer::from).collect(),
        control,
    ))
})
}

/// A transitive group is primitive if its degree is a prime or it has a cycle of prime length
/// above n/2. If it also has one of prime length up to 3 or n - 3, it contains A_n (Jordan).
fn contains_alternating(f: &UniPoly<Integers>, control: &Control) -> Result<bool> {
    let n = f.coefficients().len() - 1;
    let (mut primitive, mut short) = (primes::is_prime(n as u64), false);
    for field in primes::ascending(2).take(SAMPLED_PRIMES).map(PrimeField::of_prime) {
        let image = f.ring().over(field).wrap(field.reduce_all(f.coefficients()));
        let Some(cycles) = (image.degree() == Some(n))
            .then(|| factor_degrees(&image, &control.quiet()))
            .transpose()?
            .flatten()
        else {
            continue;
        };
        let before = (primitive, short);
        // A power of the permutation is one such cycle alone.
        for &p in cycles.iter().filter(|&&p| {
            primes::is_prime(p as u64)
                && cycles.iter().filter(|&&other| other % p == 0).count() == 1
        }) {
            (primitive, short) = (primitive || 2 * p > n, short || p <= 3.max(n - 3));
        }
        if (primitive, short) != before {
            control.step(|| Step::CycleType { prime: field.prime(), cycles });
        }
        if primitive && short {
            return Ok(true);
        }
    }
    Ok(false)
}
