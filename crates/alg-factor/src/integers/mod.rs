//! Factoring in one variable over Z: factor modulo a small prime, lift, and find which of the
//! local factors belong together.

mod hensel;
mod linear;
mod recombine;
mod textbook;

use alg_poly::{UniPoly, bounds, cyclotomic};
use alg_rings::kernels::parallel;
use alg_rings::steps::{Dropped, Step};
use alg_rings::{
    Control, Error, Integer, Integers, PrimeField, Residues, Result, ZZ, budget, primes,
};

use self::hensel::HenselTree;
pub use self::hensel::hensel_lift;
pub use self::linear::split_linear;
pub use self::textbook::{eisenstein, factor_by_search, rational_roots, zassenhaus};
use crate::dispatch::unsupported;
use crate::{FactorMethod, finite};

/// Primes whose factorisations are compared (a third slows `factor-z-random`).
const PRIMES_COMPARED: usize = 2;
/// Below this degree, one prime is used (an estimate: timings at degrees 10 to 60 were mixed).
const COMPARED_DEGREE: usize = 24;
/// With up to this many local factors and this degree, subsets beat the lattice.
const SUBSET_FACTORS: usize = 8;
const SUBSET_DEGREE: usize = 64;

type ZPoly = UniPoly<Integers>;

/// The irreducible factors of a primitive square-free polynomial.
pub(crate) fn factor(f: &ZPoly, method: FactorMethod, control: &Control) -> Result<Vec<ZPoly>> {
    match method {
        FactorMethod::Auto if control.is_observed() => zassenhaus(f, control),
        FactorMethod::Auto => by_deflation(f, control),
        FactorMethod::Zassenhaus => zassenhaus(f, control),
        FactorMethod::VanHoeij => van_hoeij(f, control),
        FactorMethod::Search => factor_by_search(f, control),
        _ => Err(unsupported(&ZZ)),
    }
}

/// The factor x if f has it, and the rest of the primitive part. An error unless f is square-free.
fn checked(f: &ZPoly, control: &Control) -> Result<(Vec<ZPoly>, ZPoly)> {
    if f.is_zero()
        || !alg_gcd::gcd_small_primes(f, &f.derivative(), &control.quiet())?.is_constant()
    {
        return Err(Error::invalid("the polynomial must be square-free"));
    }
    let f = f.primitive_part();
    Ok(match f.coefficients() {
        [constant, rest @ ..] if constant.is_zero() => {
            (vec![f.ring().variable()], f.ring().wrap(rest.to_vec()))
        }
        _ => (Vec::new(), f),
    })
}

/// The primitive irreducible factors of a square-free polynomial, by Hensel lifting and a
/// knapsack lattice (van Hoeij 2002), in polynomial time.
pub fn van_hoeij(f: &ZPoly, control: &Control) -> Result<Vec<ZPoly>> {
    control.run(|| {
        let (mut factors, f) = checked(f, control)?;
        if !f.is_constant() {
            factors.extend(by_lifting(&f, 0, control)?);
        }
        Ok(factors)
    })
}

/// For f = g(x^d), factors g and then restores one prime of d at a time, so that most splits are
/// found at low degree.
fn by_deflation(f: &ZPoly, control: &Control) -> Result<Vec<ZPoly>> {
    let (c, ring, n) = (f.coefficients(), f.ring(), f.coefficients().len() - 1);
    let stride =
        (1..=n).filter(|&i| !c[i].is_zero()).fold(Integer::ZERO, |stride, i| stride.gcd(&i.into()));
    if n == 1 {
        return Ok(vec![f.clone()]);
    } else if stride == n as i64 && c[0].bits() == 1 && c[n].is_one() {
        // The roots of x^n + 1 have the orders that divide 2n and not n.
        let orders = (1..=2 * n).filter(|d| 2 * n % d == 0 && (n % d == 0) != c[0].is_one());
        return orders.map(|d| cyclotomic(ring, d as u64, control)).collect();
    }
    let step = stride.to_u64().unwrap_or(1) as usize;
    let mut factors =
        by_lifting(&ring.wrap(c.iter().step_by(step).cloned().collect()), SUBSET_FACTORS, control)?;
    for (prime, count) in primes::factor_integer(&stride, control)? {
        let gap = prime.to_u64().unwrap_or(1) as usize - 1;
        let inflate = |g: &ZPoly| {
            ring.wrap(
                g.coefficients()
                    .iter()
                    .flat_map(|c| std::iter::once(c.clone()).chain(vec![Integer::ZERO; gap]))
                    .collect(),
            )
        };
        for _ in 0..count {
            factors = factors
                .iter()
                .map(|g| by_lifting(&inflate(g), SUBSET_FACTORS, control))
                .collect::<Result<Vec<_>>>()?
                .concat();
        }
    }
    Ok(factors)
}

/// The factors of f, whose constant term is not zero. Up to `subsets` local factors are combined
/// without a lattice.
fn by_lifting(f: &ZPoly, subsets: usize, control: &Control) -> Result<Vec<ZPoly>> {
    let Some((field, local)) = local_factors(f, control)? else { return Ok(vec![f.clone()]) };
    if subsets > 0
        && 2 * local.iter().filter(|factor| factor.len() == 2).count()
            > local.len().max(4 * subsets)
    {
        let (linear, rest) = split_linear(f, control)?;
        if !linear.is_empty() {
            return Ok([
                linear,
                if rest.is_constant() { Vec::new() } else { by_lifting(&rest, subsets, control)? },
            ]
            .concat());
        }
    }
    let mut tree = HenselTree::new(f, field, &local, control)?;
    if local.len() > subsets || f.coefficients().len() > SUBSET_DEGREE {
        return recombine::by_lattice(f, &mut tree, control);
    }
    tree.lift_to_bits(
        (bounds::landau_mignotte(f)? * &f.coefficients()[f.coefficients().len() - 1]).bits() + 1,
        control,
    )?;
    recombine::by_subsets(f, tree.factors(), &tree.modulus(), control)
}

/// The factors modulo the best of a few primes, or `None` if their degrees show that f is
/// irreducible (Musser 1978).
fn local_factors(f: &ZPoly, control: &Control) -> Result<Option<(PrimeField, Vec<Vec<u64>>)>> {
    /// From this degree the primes go to separate threads.
    const PARALLEL_DEGREE: usize = 64;
    let (c, n, quiet) = (f.coefficients(), f.coefficients().len() - 1, control.quiet());
    if n == 1 {
        return Ok(None);
    }
    let mut images = Vec::new();
    for field in primes::ascending(3).map(PrimeField::of_prime) {
        control.check()?;
        let image = f.ring().over(field).wrap(field.reduce_all(c));
        let drop =
            |reason| control.step(|| Step::PrimeDropped { prime: field.prime().into(), reason });
        if image.degree() != Some(n) {
            drop(Dropped::DividesLeading);
        } else if !finite::is_square_free(&field, image.coefficients(), &quiet)? {
            drop(Dropped::NotSquareFree);
        } else if image.coefficients()[0] != 0 {
            // The lattice divides by the constant terms.
            images.push(image);
        }
        if images.len() == if n < COMPARED_DEGREE { 1 } else { PRIMES_COMPARED } {
            break;
        }
    }
    let parts = |image: &UniPoly<PrimeField>| {
        Ok((image.ring().clone(), finite::local_parts(image, &quiet)?.expect("it is square-free")))
    };
    let all = parallel::try_map(n >= PARALLEL_DEGREE, &images, parts)?;
    let subset_sums = |degrees: Vec<usize>| {
        let mut sums: Vec<bool> = (0..=n).map(|sum| sum == 0).collect();
        degrees.into_iter().for_each(|degree| {
            budget::spend(n);
            (degree..=n).rev().for_each(|sum| sums[sum] |= sums[sum - degree])
        });
        sums
    };
    let sums: Vec<_> = all.iter().map(|(_, parts)| subset_sums(parts.degrees())).collect();
    all.iter().for_each(|(ring, parts)| {
        control.step(|| Step::CycleType { prime: ring.base().prime(), cycles: parts.degrees() })
    });
    if !(1..n).any(|degree| sums.iter().all(|sums| sums[degree])) {
        return Ok(None);
    }
    let (ring, best) =
        all.into_iter().min_by_key(|(_, parts)| parts.degrees().len()).expect("there is a prime");
    Ok(Some((*ring.base(), best.split(&ring, &quiet)?)))
}
