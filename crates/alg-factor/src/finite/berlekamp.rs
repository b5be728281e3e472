//! Berlekamp's algorithm (1967), in O(n^3) field operations.
//!
//! The v with v^q = v modulo f are those that are constant modulo each irreducible factor. They
//! form a space with one dimension for each factor, the kernel of Q - E, and gcd(f, v - s)
//! collects the factors at which v is s.

use alg_gcd::half_gcd::gcd;
use alg_gcd::roots::{SPLITTING_ATTEMPTS, halving};
use alg_linalg::{Matrix, berlekamp_matrix, gauss_jordan};
use alg_poly::UniPoly;
use alg_poly::dense::PolyModulus;
use alg_rings::seed::Seed;
use alg_rings::steps::Step;
use alg_rings::{Control, FiniteField, Limit, Result, Ring};

/// In a larger field, random members of the kernel are quicker than trying every s.
const TRIED_ELEMENTS: u64 = 64;

/// The monic irreducible factors of a square-free polynomial.
pub fn berlekamp<K: FiniteField>(f: &UniPoly<K>, control: &Control) -> Result<Vec<UniPoly<K>>> {
    control.run(|| {
        let (f, ring, field) = (super::checked(f, control)?, f.ring(), f.base());
        let matrix = berlekamp_matrix(&f, control)?;
        let kernel = fixed_polynomials(&f, &matrix, control)?;
        control.step(|| Step::Berlekamp {
            matrix: matrix.shown(),
            kernel: kernel.iter().map(UniPoly::shown).collect(),
        });
        let mut factors = vec![f.clone()];
        if let Some(size) = field.size().to_u64().filter(|&size| size <= TRIED_ELEMENTS) {
            for (v, s) in kernel[1..].iter().flat_map(|v| (0..size).map(move |s| (v, s))) {
                if factors.len() < kernel.len() {
                    refine(&mut factors, &(v - ring.constant(field.element(&s.into()))), control)?;
                }
            }
        }
        let modulus = PolyModulus::new(field, f.coefficients());
        let mut random = Seed::of(ring, [&f]).random();
        for _ in 0..SPLITTING_ATTEMPTS {
            if factors.len() == kernel.len() {
                return Ok(factors);
            }
            let v = ring.sum(kernel.iter().map(|v| v.scale(&field.sample(&mut random))).collect());
            refine(
                &mut factors,
                &ring.wrap(halving(&modulus, v.coefficients(), control)?),
                control,
            )?;
        }
        Err(Limit::Attempts(SPLITTING_ATTEMPTS).into())
    })
}

/// A basis of the v with v(Q - E) = 0, one for each free column; the first is 1.
fn fixed_polynomials<K: FiniteField>(
    f: &UniPoly<K>,
    matrix: &Matrix<K>,
    control: &Control,
) -> Result<Vec<UniPoly<K>>> {
    let (field, n) = (f.base(), matrix.row_count());
    let echelon = gauss_jordan(
        &(matrix - &Matrix::identity(field.clone(), n)).transpose(),
        &control.quiet(),
    )?;
    let solution = |free: usize| {
        let mut v = vec![field.zero(); n];
        v[free] = field.one();
        echelon
            .pivots
            .iter()
            .zip(echelon.matrix.rows())
            .for_each(|(&pivot, row)| v[pivot] = field.neg(&row[free]));
        f.ring().wrap(v)
    };
    Ok((0..n).filter(|column| !echelon.pivots.contains(column)).map(solution).collect())
}

/// Splits each factor by its gcd with `by`.
fn refine<K: FiniteField>(
    factors: &mut Vec<UniPoly<K>>,
    by: &UniPoly<K>,
    control: &Control,
) -> Result<()> {
    for i in 0..factors.len() {
        control.check()?;
        let factor =
            by.ring().wrap(gcd(by.base(), factors[i].coefficients(), by.coefficients(), control)?);
        if !factor.is_constant() && factor != factors[i] {
            control.step(|| Step::Split {
                polynomial: factors[i].shown(),
                by: by.shown(),
                factor: factor.shown(),
            });
            factors[i] = factors[i].div_rem(&factor)?.0;
            factors.push(factor);
        }
    }
    Ok(())
}
