//! Factoring over an algebraic extension K(a) of characteristic 0 (Trager 1976).
//!
//! After a shift x -> x + sa, the norm of f, the product of its conjugates, is square-free. Each
//! of its factors over K then shares exactly one irreducible factor with f. The cost is that of
//! factoring a polynomial of k times the degree over K.

use alg_gcd::{Gcd, MainVariable, ResultantMethod};
use alg_poly::{Poly, PolyRing, UniPoly, UniPolyRing};
use alg_rings::kernels::parallel;
use alg_rings::{
    Control, Error, Extension, Field, IrreducibilityTest, Rationals, Result, Ring, Tested,
};

use crate::dispatch::{Goal, Powers, Splitter};
use crate::{Factor, FactorMethod, FactorRing};

/// Checks the modulus of a [`NumberField`] by factoring it.
#[derive(Debug)]
pub enum ByFactoring {}

impl<K: Field + FactorRing> IrreducibilityTest<K> for ByFactoring {
    fn is_irreducible(base: &K, modulus: &[K::Element], control: &Control) -> Result<bool> {
        let name = PolyRing::new(base.clone(), [""; 0])?.fresh_name("x");
        UniPolyRing::new(base.clone(), &name)?
            .wrap(modulus.to_vec())
            .is_irreducible_with(FactorMethod::Auto, control)
    }
}

/// A simple algebraic extension of Q, or of another infinite field such as a `NumberField`.
pub type NumberField<K = Rationals> = Extension<K, Tested<ByFactoring>>;

/// Adjoins a root of an irreducible polynomial, named after its variable.
///
/// ```
/// use alg_factor::{Factor, number_field};
/// use alg_poly::{Parse, UniPolyRing};
/// use alg_rings::QQ;
///
/// let field = number_field(&UniPolyRing::new(QQ, "i")?.parse("i^2 + 1")?)?;
/// let f = UniPolyRing::new(field, "x")?.parse("x^2 + 1")?;
/// assert_eq!(f.factor()?.to_string(), "(x + i)*(x - i)");
/// # Ok::<(), alg_rings::Error>(())
/// ```
pub fn number_field<K: Field + FactorRing>(modulus: &UniPoly<K>) -> Result<NumberField<K>> {
    Extension::new(
        modulus.base().clone(),
        modulus.ring().name(),
        modulus.coefficients(),
        &Control::current(),
    )
}

impl<K: Field + FactorRing> FactorRing for NumberField<K> {
    fn decompose(f: &Poly<Self>, goal: Goal, control: &Control) -> Result<Powers<Self>> {
        if !f.base().characteristic().is_zero() {
            return Err(Error::unsupported(format!(
                "factoring over {} is not supported",
                f.base()
            )));
        }
        let univariate = |f: &UniPoly<Self>, method, control: &Control| {
            let factors = trager(
                &PolyRing::new(f.base().clone(), [f.ring().name()])?.from_univariate(f)?,
                method,
                control,
            )?;
            factors.iter().map(|factor| factor.to_univariate(0, control)).collect()
        };
        Splitter { pth_root: &Vec::clone, univariate, multivariate: trager }
            .decompose(f, goal, control)
    }
}

/// The resultant of the modulus and f, as polynomials in the root.
fn norm<K: Field + FactorRing>(f: &Poly<NumberField<K>>, control: &Control) -> Result<Poly<K>> {
    let (field, names) = (f.base(), f.ring().names());
    let ring = PolyRing::new(
        field.base().clone(),
        names.iter().map(String::as_str).chain([field.name()]),
    )?;
    let terms = f.terms().flat_map(|(exponents, c)| {
        c.iter().zip(0..).map(move |(c, power)| ([&exponents[..], &[power]].concat(), c.clone()))
    });
    let modulus = ring.from_dense(names.len(), field.modulus());
    let norm = modulus.resultant_in(
        &ring.from_terms(terms)?,
        names.len(),
        ResultantMethod::Auto,
        control,
    )?;
    norm.convert(&f.ring().over(field.base().clone()))
}

fn trager<K: Field + FactorRing>(
    f: &Poly<NumberField<K>>,
    method: FactorMethod,
    control: &Control,
) -> Result<Vec<Poly<NumberField<K>>>> {
    let (ring, field, x, control) = (f.ring(), f.base(), f.variables_used()[0], &control.quiet());
    if f.degrees()[x] == 1 {
        return Ok(vec![f.clone()]);
    }
    let shift = |f: &Poly<_>, s: i64| {
        f.substitute(&[(x, ring.variable(x) + s * ring.constant(field.root()))], control)
    };
    for s in (0..).flat_map(|s| [-s, s + 1]) {
        let mut rest = shift(f, s)?;
        let norm = norm(&rest, control)?;
        if !norm.gcd_cofactors(&norm.derivative(x), control)?.gcd.is_constant() {
            continue;
        }
        let (mut parts, mut factors) =
            (K::decompose(&norm, Goal::Irreducible(method), control)?, Vec::new());
        parallel::sort_by_key(&mut parts, |(part, _)| part.total_degree());
        for (part, _) in &parts[..parts.len() - 1] {
            let split =
                rest.gcd_cofactors(&part.map(field, |c| field.embed(c.clone())), control)?;
            factors.push(split.gcd);
            [rest, _] = split.cofactors;
        }
        return factors.iter().chain([&rest]).map(|factor| shift(factor, -s)).collect();
    }
    unreachable!("only finitely many shifts fail")
}
