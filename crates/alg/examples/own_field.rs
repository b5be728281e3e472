//! A field of one's own: the bytes of AES, GF(2)[a] modulo a^8 + a^4 + a^3 + a + 1. Its arithmetic
//! and one macro give it factoring and solving.

use std::fmt;

use alg::prelude::*;
use alg::rings::Random;

#[derive(Clone, Debug, PartialEq)]
struct Bytes;

impl fmt::Display for Bytes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the bytes")
    }
}

impl Ring for Bytes {
    type Element = u8;

    fn from_integer(&self, n: &Integer) -> u8 {
        u8::from(n.abs().bit(0))
    }

    fn characteristic(&self) -> Integer {
        2.into()
    }

    fn contains(&self, _: &u8) -> bool {
        true
    }

    fn add(&self, a: &u8, b: &u8) -> u8 {
        a ^ b
    }

    fn sub(&self, a: &u8, b: &u8) -> u8 {
        a ^ b
    }

    fn mul(&self, a: &u8, b: &u8) -> u8 {
        let mut product = 0u8;
        for bit in (0..8).rev() {
            product = (product << 1) ^ ((product >> 7) * 0x1b) ^ ((b >> bit & 1) * a);
        }
        product
    }

    fn inverse(&self, a: &u8) -> alg::Result<u8> {
        if *a == 0 { Err(alg::Error::DivisionByZero) } else { Ok(self.pow(a, 254)) }
    }

    /// The byte 0x53 is written `b53`.
    fn write(&self, a: &u8, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if *a < 2 { write!(f, "{a}") } else { write!(f, "b{a:02x}") }
    }

    fn generator(&self, name: &str) -> Option<u8> {
        u8::from_str_radix(name.strip_prefix('b')?, 16).ok()
    }
}

impl Domain for Bytes {}

impl Field for Bytes {
    fn sample(&self, random: &mut Random) -> u8 {
        random.below(256) as u8
    }
}

impl FiniteField for Bytes {
    fn absolute_degree(&self) -> usize {
        8
    }

    fn element(&self, index: &Integer) -> u8 {
        (0..8).map(|i| u8::from(index.bit(i)) << i).sum()
    }

    fn index(&self, a: &u8) -> Integer {
        u64::from(*a).into()
    }
}

alg::impl_finite_field!(Bytes);

fn main() -> alg::Result<()> {
    let ring = PolyRing::new(Bytes, ["x", "y"])?;

    let factors = ring.parse("x^2 + x*y + y^2")?.factor()?;
    println!("{factors}");
    assert_eq!(factors.to_string(), "(x + bbc*y)*(x + bbd*y)");

    // The standard's own example: the inverse of 0x53 is 0xca.
    let ideal = Ideal::new(&ring, [ring.parse("x*y - 1")?, ring.parse("x - b53")?])?;
    let solutions = solve(&ideal)?;
    println!("{solutions:x?}");
    assert_eq!(solutions, SolutionSet::Finite(vec![vec![0x53, 0xca]]));
    Ok(())
}

#[test]
fn it_runs() -> alg::Result<()> {
    main()
}
