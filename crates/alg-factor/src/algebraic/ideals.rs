//! Prime ideals of degree 1: a prime p with a root of the minimal polynomial modulo p.
//!
//! At least one prime in n has one, in any field of degree n (Chebotarev). The search is cheap
//! beside the lattice, and a higher residue degree would only split a polynomial into more local
//! factors, over a slower field.

use alg_gcd::is_square_free;
use alg_poly::{UniPoly, UniPolyRing, dense};
use alg_rings::multimodular::Family;
use alg_rings::seed::Seed;
use alg_rings::{
    AbsoluteField, Algebraic, Control, PrimeField, Residues, Result, Ring, ZZ, primes,
};
use borsh::{BorshDeserialize, BorshSerialize};

use super::integral::{KPoly, is_rational};
use crate::finite;

/// The primes for lifting start above this, and above the square of half the degree, so that many
/// keep the roots apart.
const LEAST_PRIME: u64 = 1 << 9;
/// More ideals above one prime than this tell less than new primes do (an estimate).
const IDEALS_PER_PRIME: usize = 4;

/// The kernel of the map that takes t to `root`.
#[derive(Clone, Copy, BorshSerialize, BorshDeserialize)]
pub(super) struct PrimeIdeal {
    pub(super) residues: PrimeField,
    pub(super) root: u64,
    /// Whether an earlier ideal lies above the same prime.
    pub(super) is_repeat: bool,
    /// The primes with no ideal of degree 1 that were passed over just before it.
    passed_over: usize,
}

impl PrimeIdeal {
    /// The residues of algebraic integers. Their denominators divide the discriminant, and so are
    /// units.
    pub(super) fn reduce(&self, elements: &[Algebraic]) -> Result<Vec<u64>> {
        let field = &self.residues;
        let len = elements.iter().map(|c| c.numerator().len()).max().unwrap_or(0);
        let powers = dense::powers(field, &self.root, len);
        let mut residues = Vec::with_capacity(elements.len());
        for c in elements {
            let mut residue = field.dot(&field.reduce_all(c.numerator()), &powers);
            if !c.denominator().is_one() {
                residue =
                    field.mul(&residue, &field.inverse(&field.from_integer(c.denominator()))?);
            }
            residues.push(residue);
        }
        Ok(residues)
    }

    /// The monic image of an integral polynomial, if it is square-free and keeps both ends.
    pub(super) fn image(
        &self,
        f: &KPoly,
        control: &Control,
    ) -> Result<Option<UniPoly<PrimeField>>> {
        let image = self.reduce(f.coefficients())?;
        if image[0] == 0
            || image[image.len() - 1] == 0
            || !is_square_free(&self.residues, &image, control)?
        {
            return Ok(None);
        }
        f.ring().over(self.residues).wrap(image).monic().map(Some)
    }
}

/// The ideals above a sequence of primes that do not divide the discriminant, found as needed.
pub(super) struct PrimeIdeals {
    field: AbsoluteField,
    primes: Box<dyn Iterator<Item = u64>>,
    per_prime: usize,
    found: Vec<PrimeIdeal>,
}

impl PrimeIdeals {
    /// Above small primes, at which f is quickly factored.
    pub(super) fn for_lifting(f: &KPoly) -> Self {
        let field = f.base();
        let least = (f.coefficients().len() as u64)
            .div_ceil(2)
            .saturating_pow(2)
            .clamp(LEAST_PRIME, 1 << 32);
        let seed = Seed::of(&ZZ, field.integral_modulus()).derived(least);
        let primes = Box::new(primes::ascending(least + seed.random().below(least)));
        PrimeIdeals { field: field.clone(), primes, per_prime: IDEALS_PER_PRIME, found: Vec::new() }
    }

    /// Above distinct large primes, whose residues are combined.
    pub(super) fn for_combining(field: &AbsoluteField) -> Self {
        let primes = Box::new((0..).flat_map(|i| Family::Fourier.primes(i, 1)));
        PrimeIdeals { field: field.clone(), primes, per_prime: 1, found: Vec::new() }
    }

    pub(super) fn get(&mut self, index: usize, control: &Control) -> Result<PrimeIdeal> {
        let mut passed_over = 0;
        while self.found.len() <= index {
            control.check()?;
            let residues = PrimeField::of_prime(self.primes.next().expect("primes do not end"));
            let modulus = residues.reduce_all(self.field.integral_modulus());
            let modulus = UniPolyRing::new(residues, "t")?.wrap(modulus);
            let roots = finite::roots(&modulus, control)?;
            if !roots.is_empty() && is_square_free(&residues, modulus.coefficients(), control)? {
                for (i, &root) in roots.iter().take(self.per_prime).enumerate() {
                    let passed_over = std::mem::take(&mut passed_over);
                    self.found.push(PrimeIdeal { residues, root, is_repeat: i > 0, passed_over });
                }
            } else {
                passed_over += 1;
            }
        }
        Ok(self.found[index])
    }
}

/// A walk along the ideals, which looks at the images of one polynomial for as long as that pays.
#[derive(Default)]
pub(super) struct Survey {
    next: usize,
}

/// What an image has shown.
pub(super) enum Finding {
    Nothing,
    Something,
    Everything,
}

impl Survey {
    /// Looks at one image at least. The larger the field is beside the degree of f, the more the
    /// lattice costs beside an image, and the more are tried.
    pub(super) fn resume(
        &mut self,
        f: &KPoly,
        ideals: &mut PrimeIdeals,
        look: &mut dyn FnMut(PrimeIdeal, UniPoly<PrimeField>) -> Result<Finding>,
        control: &Control,
    ) -> Result<()> {
        /// The images for a polynomial whose degree is that of the field, and the most for any.
        const IMAGES: usize = 24;
        /// The search for further ideals ends after so many barren primes (an estimate).
        const BARREN_PRIMES: usize = 64;
        let most = (2 + IMAGES * f.base().degree() / f.coefficients().len()).min(IMAGES);
        let patience = 1 + most / 6;
        let is_rational = is_rational(f.coefficients());
        let mut seen = 0;
        let mut idle = 0;
        let mut barren = 0;
        while seen == 0 || (seen < most && idle < patience && barren < BARREN_PRIMES) {
            control.check()?;
            let ideal = ideals.get(self.next, control)?;
            self.next += 1;
            barren += ideal.passed_over;
            if is_rational && ideal.is_repeat {
                continue;
            }
            let Some(image) = ideal.image(f, control)? else { continue };
            seen += 1;
            match look(ideal, image)? {
                Finding::Nothing => idle += 1,
                Finding::Something => idle = 0,
                Finding::Everything => break,
            }
        }
        Ok(())
    }
}
