//! Galois groups over Q and over finite fields.
//!
//! The degrees of the factors modulo a prime are the cycles of a member of the group (Dedekind),
//! and a few such members prove it symmetric or alternating in any degree. Any other group is
//! built as a list of permutations, which succeeds while it is small.

mod factors;
mod jordan;
mod names;
mod permutations;
mod resolvent;
mod splitting;

use alg_factor::FactorRing;
use alg_gcd::{Resultant, ResultantMethod};
use alg_poly::UniPoly;
use alg_rings::steps::{Step, Value};
use alg_rings::{
    Control, Error, FiniteField, GcdDomain, Integer, Integers, QQ, Rationals, Result, ZZ,
};

use self::factors::irreducible_factors;

/// From this degree on, the alternating group is simple.
const LEAST_SIMPLE_DEGREE: usize = 5;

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
    let mut order = Integer::ONE;
    for factor in &factors {
        order = ZZ.lcm(&order, &factor.degree().unwrap_or(1).into());
    }
    Ok(GaloisGroup::new(format!("C{order}"), vec![order, Integer::ONE], control))
}

/// The group over Q, always proved. It is found for every irreducible polynomial of degree up to
/// 7, for symmetric and alternating groups, and where the splitting field has a degree of a few
/// hundred at most. Otherwise it is undecided, an [`Error::Unsupported`].
pub fn galois_group(f: &UniPoly<Rationals>, control: &Control) -> Result<GaloisGroup> {
    control.run(|| {
        let (numerators, _) = QQ.clear_denominators(f.coefficients());
        let mut factors = irreducible_factors(&f.ring().over(ZZ).wrap(numerators), control)?;
        factors.retain(|factor| factor.degree() > Some(1));
        if let [factor] = &factors[..]
            && let Some(group) = symmetric_or_alternating(factor, control)?
        {
            return Ok(group);
        }
        let Some(group) = splitting::group(&factors, control)? else {
            return Err(Error::unsupported(
                "the Galois group is undecided: it was not shown to be symmetric or alternating, \
             and the splitting field is too large to build",
            ));
        };
        let orders = group.derived_series().into_iter().map(Integer::from).collect();
        Ok(GaloisGroup::new(names::name(&group), orders, control))
    })
}

/// The group of an irreducible polynomial, if it can be shown to contain a simple alternating
/// group. It is no larger than that exactly if the discriminant is a square.
fn symmetric_or_alternating(
    f: &UniPoly<Integers>,
    control: &Control,
) -> Result<Option<GaloisGroup>> {
    let n = f.coefficients().len() - 1;
    let discriminant = f.discriminant_with(ResultantMethod::Auto, &control.quiet())?;
    let square = discriminant.exact_root(2).is_some();
    control.step(|| Step::Discriminant { value: Value::new(&ZZ, &discriminant), square });
    if n < LEAST_SIMPLE_DEGREE || !jordan::contains_alternating(f, control)? {
        return Ok(None);
    }
    let factorial: Integer = (1..=n).map(Integer::from).product();
    let half = &factorial / 2;
    let group = if square {
        GaloisGroup::new(format!("A{n}"), vec![half], control)
    } else {
        GaloisGroup::new(format!("S{n}"), vec![factorial, half], control)
    };
    Ok(Some(group))
}
