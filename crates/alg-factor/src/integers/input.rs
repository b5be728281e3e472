//! The polynomials that the methods over Z take.

use alg_gcd::gcd_small_primes;
use alg_poly::UniPoly;
use alg_rings::{Control, Error, Integer, Integers, Result};

pub(super) type ZPoly = UniPoly<Integers>;

/// The leading coefficient of a polynomial that is not zero.
pub(super) fn leading(f: &ZPoly) -> &Integer {
    f.leading_coefficient().expect("f is not zero")
}

/// The factor x if f has it, and the rest of the primitive part. An error unless f is square-free.
pub(super) fn checked(f: &ZPoly, control: &Control) -> Result<(Vec<ZPoly>, ZPoly)> {
    if f.is_zero() || !gcd_small_primes(f, &f.derivative(), &control.quiet())?.is_constant() {
        return Err(Error::invalid("the polynomial must be square-free"));
    }
    let f = f.primitive_part();
    if let [constant, rest @ ..] = f.coefficients()
        && constant.is_zero()
    {
        return Ok((vec![f.ring().variable()], f.ring().wrap(rest.to_vec())));
    }
    Ok((Vec::new(), f))
}
