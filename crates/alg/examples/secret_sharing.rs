//! Shamir's scheme: any three of five shares give the secret back. A real use would draw the
//! coefficients from a secure source.

use alg::prelude::*;

fn main() -> alg::Result<()> {
    let field = PrimeField::new((1 << 61) - 1)?;
    let ring = UniPolyRing::new(field, "x")?;
    let secret = 20_261_220;
    let shares = ring
        .from_coefficients(vec![secret, 888_777_666_555_444, 123_456_789_987_654_321])?
        .evaluate_many(&[1, 2, 3, 4, 5]);
    let recovered =
        ring.interpolate(&[1, 3, 5], &[shares[0], shares[2], shares[4]])?.coefficient(0);
    println!("shares {shares:?}\nrecovered {recovered}");
    assert_eq!(recovered, secret);
    Ok(())
}
