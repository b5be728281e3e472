//! Exact division in Z\[x\]. A long quotient is rebuilt from its images, which need only the top
//! coefficients and only as many primes as the quotient itself. One product proves it.

use alg_poly::{UniPoly, dense};
use alg_rings::jobs::Kind;
use alg_rings::multimodular::{self, Family, Image, Images, Problem};
use alg_rings::seed::Seed;
use alg_rings::wire::Lent;
use alg_rings::{Control, Integer, Integers, PrimeField, Residues, Result, ZZ};
use borsh::{BorshDeserialize, BorshSerialize};

/// A shorter quotient or divisor is divided over Z (an estimate: the two tie at length 40).
const MODULAR_LENGTH: usize = 32;
/// One prime in so many looks at the remainder too.
const REMAINDER_PERIOD: u64 = 16;
/// Bits beyond the bound on a divisor, within which its coefficients are sure to have settled.
const SPARE_BITS: u64 = 128;

/// Whether a/b is best found from its images.
pub(crate) fn is_modular(a: &[Integer], b: &[Integer]) -> bool {
    let quotient_len = (a.len() + 1).saturating_sub(b.len());
    quotient_len.min(b.len()) >= MODULAR_LENGTH
}

/// f/g, if g divides f.
pub(crate) fn exact_quotient(
    f: &UniPoly<Integers>,
    g: &UniPoly<Integers>,
    control: &Control,
) -> Result<Option<UniPoly<Integers>>> {
    let a = f.coefficients();
    let b = g.coefficients();
    let quotient = if is_modular(a, b) {
        multimodular::solve(&Quotient { a: a.into(), b: b.into() }, control)?
    } else {
        dense::exact_quotient(&ZZ, a, b, control)?
    };
    Ok(quotient.map(|quotient| f.ring().wrap(quotient)))
}

/// The problem of a/b.
#[derive(BorshSerialize, BorshDeserialize)]
struct Quotient<'a> {
    a: Lent<'a, [Integer]>,
    b: Lent<'a, [Integer]>,
}

impl Quotient<'_> {
    /// The first prime does, and a few others. The lowest bits of these primes are all alike.
    fn checks_remainder(&self, prime: u64) -> bool {
        prime == self.family().primes(0, 1)[0] || (prime >> 22).is_multiple_of(REMAINDER_PERIOD)
    }
}

impl Problem for Quotient<'_> {
    const NAME: &'static str = "quotient";
    /// Whether the division may be exact.
    type Shape = bool;
    type Answer = Option<Vec<Integer>>;

    fn family(&self) -> Family {
        Family::Fourier
    }

    fn cost(&self) -> usize {
        64 * self.a.len()
    }

    fn seed(&self) -> Seed {
        Seed::of(&ZZ, self.a.iter().chain(&*self.b)).derived(self.a.len() as u64)
    }

    fn image(&self, field: &PrimeField, control: &Control) -> Result<Option<Image<bool>>> {
        let checks_remainder = self.checks_remainder(field.prime());
        let len = self.a.len() + 1 - self.b.len();
        // So many low coefficients of each do not affect the quotient.
        let a_unread = if checks_remainder { 0 } else { self.b.len() - 1 };
        let b_unread = if checks_remainder { 0 } else { self.b.len().saturating_sub(len) };
        let b = field.reduce_all(&self.b[b_unread..]);
        if b.last() == Some(&0) {
            return Ok(None);
        }
        control.check()?;
        let a = [vec![0; a_unread - b_unread], field.reduce_all(&self.a[a_unread..])].concat();
        let (mut residues, remainder) = if checks_remainder {
            dense::div_rem(field, dense::trimmed(field, a), &b)?
        } else {
            (dense::quotient(field, &a, &b)?, Vec::new())
        };
        residues.resize(len, 0);
        Ok(Some(Image { shape: remainder.is_empty(), residues }))
    }

    fn conclude(&self, images: &Images<bool>, control: &Control) -> Result<Option<Self::Answer>> {
        let may_be_exact = images.shape;
        if !may_be_exact {
            return Ok(Some(None));
        }
        control.limits().check_bytes(images.width() as f64 * images.modulus().log2() / 8.0)?;
        if let Some(quotient) = images.settled_integers()
            && dense::product(&ZZ, &quotient, &self.b) == *self.a
        {
            return Ok(Some(Some(quotient)));
        }
        // No divisor has longer coefficients (Landau and Mignotte).
        let most_bits = Integer::max_bits(&self.a) + self.a.len() as u64 + SPARE_BITS;
        let is_hopeless = images.modulus().bits() > most_bits;
        Ok(is_hopeless.then_some(None))
    }
}

/// Its problems, for workers.
pub(crate) fn kinds() -> Vec<Kind<'static>> {
    vec![multimodular::kind::<Quotient>()]
}

#[cfg(test)]
mod tests {
    use alg_poly::UniPolyRing;
    use alg_rings::Random;

    use super::*;
    use crate::testing::free;

    #[test]
    fn only_exact_divisions_succeed_on_both_sides_of_the_threshold() {
        let ring = UniPolyRing::new(ZZ, "x").unwrap();
        let mut random = Random::new(1);
        for lengths in [[MODULAR_LENGTH - 1, 40], [MODULAR_LENGTH; 2], [33, 90], [90, 33]] {
            let [quotient, g] = lengths
                .map(|len| ring.wrap((0..len).map(|_| random.integer(200) * 2 + 1).collect()));
            let f = &quotient * &g;
            assert_eq!(exact_quotient(&f, &g, &free()), Ok(Some(quotient)));
            // The first prime sees neither this remainder nor this denominator.
            let hidden = ring.from_integers(Family::Fourier.primes(0, 1));
            assert_eq!(exact_quotient(&(&f + hidden), &g, &free()), Ok(None));
            assert_eq!(exact_quotient(&f, &(g * 2), &free()), Ok(None));
        }
    }
}
