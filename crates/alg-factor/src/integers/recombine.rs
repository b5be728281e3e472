//! Finding which local factors multiply to a factor over Z.
//!
//! Subsets take time exponential in their number. The lattice does not: f g'/g is a sum over the
//! local factors of g, and for a true factor its coefficients are small. Each coefficient thus
//! gives a knapsack condition (van Hoeij 2002; Hart, van Hoeij and Novocin 2011).

use alg_gcd::GcdRing;
use alg_linalg::knapsack::Knapsack;
use alg_poly::{bounds, dense};
use alg_rings::steps::{Step, Value};
use alg_rings::{
    Control, Integer, Integers, IntegersMod, Residue, Residues, Result, Ring, ZZ, budget,
};
use itertools::Itertools;

use super::ZPoly;
use super::hensel::HenselTree;

/// A coefficient that tells fewer bits than this is passed over.
const USEFUL_BITS: f64 = 8.0;

/// Monic factors modulo a number.
struct Local {
    ring: IntegersMod,
    factors: Vec<Vec<Residue>>,
}

impl Local {
    fn new(
        f: &ZPoly,
        factors: Vec<Vec<Integer>>,
        modulus: &Integer,
        control: &Control,
    ) -> Result<Self> {
        control.step(|| Step::LocalFactors {
            modulus: modulus.clone(),
            factors: factors
                .iter()
                .map(|g| Value::new(f.ring(), &f.ring().wrap(g.clone())))
                .collect(),
        });
        let ring = IntegersMod::new(modulus)?;
        Ok(Local { factors: factors.iter().map(|factor| ring.reduce_all(factor)).collect(), ring })
    }

    /// The factor of f that a subset gives, and the quotient, if it gives one.
    fn trial(&self, f: &ZPoly, subset: &[usize], control: &Control) -> Result<Option<[ZPoly; 2]>> {
        let (ring, c) = (&self.ring, f.coefficients());
        let leading = ring.from_integer(&c[c.len() - 1]);
        let constant = ring.symmetric_lift(
            &subset
                .iter()
                .fold(leading.clone(), |product, &i| ring.mul(&product, &self.factors[i][0])),
        );
        if !control.is_observed() && ZZ.divide(&(&c[0] * &c[c.len() - 1]), &constant).is_none() {
            return Ok(None);
        }
        let product = dense::scaled(
            ring,
            dense::product_all(ring, &subset.iter().map(|&i| &self.factors[i]).collect::<Vec<_>>()),
            &leading,
        );
        let candidate = f
            .ring()
            .wrap(product.iter().map(|c| ring.symmetric_lift(c)).collect())
            .primitive_part();
        let quotient = Integers::univariate_quotient(f, &candidate, &control.quiet())?;
        control
            .step(|| Step::Candidate { candidate: candidate.shown(), divides: quotient.is_some() });
        Ok(quotient.map(|quotient| [candidate, quotient]))
    }

    /// The factors of f, if each class gives one.
    fn split(
        &self,
        f: &ZPoly,
        mut classes: Vec<Vec<usize>>,
        control: &Control,
    ) -> Result<Option<Vec<ZPoly>>> {
        classes
            .sort_by_key(|class| class.iter().map(|&i| self.factors[i].len() - 1).sum::<usize>());
        let (mut rest, mut factors) = (f.clone(), Vec::new());
        for class in &classes[..classes.len() - 1] {
            let Some([factor, quotient]) = self.trial(&rest, class, control)? else {
                return Ok(None);
            };
            factors.push(factor);
            rest = quotient;
        }
        factors.push(rest);
        Ok(Some(factors))
    }

    /// For each factor g, the first coefficients of f g'/g, or of the same for the reversals.
    fn logarithmic_derivatives(
        &self,
        f: &[Integer],
        reversed: bool,
        count: usize,
    ) -> Result<Vec<Vec<Residue>>> {
        let (ring, f) = (&self.ring, self.ring.reduce_all(&f[..count.min(f.len())]));
        let derivative = |g: &Vec<Residue>| {
            let g: Vec<_> = if reversed { g.iter().rev().cloned().collect() } else { g.clone() };
            let inverse = dense::inverse_series(ring, &g, &ring.inverse(&g[0])?, count);
            Ok(dense::product_low(
                ring,
                &f,
                &dense::product_low(
                    ring,
                    &dense::derivative(ring, &g[..g.len().min(count + 1)]),
                    &inverse,
                    count,
                ),
                count,
            ))
        };
        self.factors.iter().map(derivative).collect()
    }
}

/// The factors of f from subsets of growing size. The modulus must exceed twice the leading
/// coefficient times the bound on divisors.
pub(super) fn by_subsets(
    f: &ZPoly,
    factors: Vec<Vec<Integer>>,
    modulus: &Integer,
    control: &Control,
) -> Result<Vec<ZPoly>> {
    let (local, mut rest, mut found) =
        (Local::new(f, factors, modulus, control)?, f.clone(), Vec::new());
    let (mut unused, mut size, mut tried): (Vec<_>, _, _) =
        ((0..local.factors.len()).collect(), 1, 0.0);
    'sizes: while 2 * size <= unused.len() {
        for subset in unused.clone().into_iter().combinations(size) {
            tried += 1.0;
            control.check()?;
            control.limits().check_search(tried)?;
            if let Some([factor, quotient]) = local.trial(&rest, &subset, control)? {
                unused.retain(|i| !subset.contains(i));
                found.push(factor);
                rest = quotient;
                continue 'sizes;
            }
        }
        size += 1;
    }
    found.push(rest);
    Ok(found)
}

/// The binary logarithm of a bound on coefficient j of f g'/g, for any divisor g.
///
/// That is a sum, over roots a, of coefficient j of f/(x - a). This equals the sum of f_i
/// a^(i-j-1) over i > j, and minus that over i <= j. One grows with |a| and the other falls, so
/// at any radius the larger of them bounds all roots.
fn coefficient_bound(sizes: &[f64], j: usize) -> f64 {
    let reach = sizes.iter().fold(1.0, |most: f64, size| most.max(*size)) + 2.0;
    let (mut low, mut high, mut best) = (-reach, reach, f64::INFINITY);
    while high - low > 0.5 / sizes.len() as f64 {
        budget::spend(sizes.len());
        let radius = low.midpoint(high);
        let largest = |range: std::ops::Range<usize>| {
            range.map(|i| sizes[i] + (i as f64 - j as f64 - 1.0) * radius).fold(f64::MIN, f64::max)
        };
        let (falling, growing) = (largest(0..j + 1), largest(j + 1..sizes.len()));
        best = best.min(falling.max(growing));
        if falling > growing { low = radius } else { high = radius }
    }
    best + 2.0 * (sizes.len() as f64).log2() + 0.1
}

/// The factors of f, lifting as far as the lattice needs.
pub(super) fn by_lattice(
    f: &ZPoly,
    tree: &mut HenselTree,
    control: &Control,
) -> Result<Vec<ZPoly>> {
    let (n, count) = (f.coefficients().len() - 1, tree.factors().len());
    let ends: [Vec<Integer>; 2] =
        [f.coefficients().to_vec(), f.coefficients().iter().rev().cloned().collect()];
    let sizes = ends.each_ref().map(|f| f.iter().map(Integer::log2).collect::<Vec<_>>());
    let cheapest = coefficient_bound(&sizes[0], 0).min(coefficient_bound(&sizes[1], 0));
    // Enough for the lattice, and for factors whose coefficients are like their share of f's.
    let likely = sizes[1][0] + Integer::max_bits(&ends[0]) as f64 / 3.0;
    let mut bits = (cheapest + 2.5 * count as f64 + 20.0).max(likely + 20.0) as u64;
    let (mut lattice, sure) =
        (Knapsack::new(count), (bounds::landau_mignotte(f)? * &ends[1][0]).bits() + 1);
    for round in 0.. {
        tree.lift_to_bits(bits, control)?;
        let (modulus, mut answer) = (tree.modulus(), None);
        let local = Local::new(f, tree.factors(), &modulus, control)?;
        let mut finished = |lattice: &Knapsack| {
            answer = lattice
                .partition()
                .map_or(Ok(None), |classes| local.split(f, classes, &control.quiet()))?;
            Ok(answer.is_some())
        };
        let (mut columns, mut idle, mut done) = ([Vec::new(), Vec::new()], 0, finished(&lattice)?);
        for (j, end) in (0..n.div_ceil(2)).cartesian_product([1, 0]) {
            // A partition that further coefficients leave alone may only lack precision.
            if done || idle > 4 << round.min(16) && bits < sure {
                break;
            }
            let known = (modulus.log2() - coefficient_bound(&sizes[end], j))
                .min(((3 * count + 32) << round.min(16)) as f64);
            let before = lattice.dimension();
            if known >= USEFUL_BITS {
                if columns[end].first().is_none_or(|first: &Vec<Residue>| first.len() <= j) {
                    columns[end] =
                        local.logarithmic_derivatives(&ends[end], end == 1, 4 * j + 4)?;
                }
                let values: Vec<_> =
                    columns[end].iter().map(|series| local.ring.lift(&series[j])).collect();
                done =
                    lattice.constrain(&values, &modulus, known as u64, &mut finished, control)?;
            }
            idle = if lattice.dimension() == before
                && (known < USEFUL_BITS || before < count && lattice.partition().is_some())
            {
                idle + 1
            } else {
                0
            };
        }
        if let Some(factors) = answer {
            return Ok(factors);
        }
        bits *= 2;
    }
    unreachable!("enough precision always suffices")
}
