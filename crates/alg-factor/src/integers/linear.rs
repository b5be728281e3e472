//! Linear factors over Z without factoring the rest (Loos 1983): lift each root modulo a prime by
//! Newton's iteration, as far as the bound on the roots requires.

use alg_gcd::GcdRing;
use alg_poly::{bounds, dense};
use alg_rings::{
    Control, Integer, Integers, IntegersMod, PrimeField, Residues, Result, Ring, ZZ, primes,
};

use super::ZPoly;
use crate::finite;

/// The linear factors of a primitive square-free polynomial, and what is left of it.
pub fn split_linear(f: &ZPoly, control: &Control) -> Result<(Vec<ZPoly>, ZPoly)> {
    /// Primes from here up rarely make two roots meet.
    const FIRST_PRIME: u64 = 1 << 28;
    let (control, Some(degree @ 1..)) = (&control.quiet(), f.degree()) else {
        return Ok((Vec::new(), f.clone()));
    };
    // The leading coefficient times a rational root is an integer of fewer bits than this.
    let (leading, derivative) = (f.coefficient(degree), f.derivative());
    let bits = leading.bits() + bounds::root_exponent(f).max(0) as u64 + 1;
    for field in primes::ascending(FIRST_PRIME).map(PrimeField::of_prime) {
        control.check()?;
        let image = f.ring().over(field).wrap(field.reduce_all(f.coefficients()));
        if image.degree() != Some(degree)
            || !finite::is_square_free(&field, image.coefficients(), control)?
        {
            continue;
        }
        let mut roots: Vec<Integer> =
            finite::roots(&image, control)?.into_iter().map(|(root, _)| root.into()).collect();
        // The extra bits make the lift of any other root stand out by its size.
        let wanted = (bits + 32) / 28 + 1;
        for exponent in (0..wanted.next_power_of_two().ilog2())
            .rev()
            .map(|halvings| wanted.div_ceil(1 << halvings))
        {
            control.check()?;
            if roots.is_empty() {
                break;
            }
            let ring = IntegersMod::new(field.characteristic().pow(exponent))?;
            let points = ring.reduce_all(&roots);
            let [values, slopes] = [f, &derivative].map(|f| {
                f.ring()
                    .over(ring.clone())
                    .wrap(ring.reduce_all(f.coefficients()))
                    .evaluate_many(&points)
            });
            let steps = values
                .iter()
                .zip(dense::inverse_all(&ring, &slopes)?)
                .map(|(value, inverse)| ring.mul(value, &inverse));
            roots = points
                .iter()
                .zip(steps)
                .map(|(point, step)| ring.lift(&ring.sub(point, &step)))
                .collect();
        }
        let modulus = field.characteristic().pow(wanted);
        let scaled = roots
            .iter()
            .map(|root| (root * &leading).symmetric_rem(&modulus))
            .filter(|scaled| scaled.bits() <= bits);
        let mut factors: Vec<_> = scaled
            .map(|scaled| f.ring().wrap(vec![-scaled, leading.clone()]).primitive_part())
            .collect();
        let quotient = |factors: &[ZPoly]| {
            let product = dense::product_all(
                &ZZ,
                &factors.iter().map(ZPoly::coefficients).collect::<Vec<_>>(),
            );
            Integers::univariate_quotient(f, &f.ring().wrap(product), control)
        };
        if let Some(rest) = quotient(&factors)? {
            return Ok((factors, rest));
        }
        factors.retain(|factor| f.ring().divide(f, factor).is_some());
        return Ok((
            factors.clone(),
            quotient(&factors)?.expect("coprime factors divide together"),
        ));
    }
    unreachable!("only finitely many primes divide the discriminant")
}
