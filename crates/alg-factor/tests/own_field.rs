//! Finite fields from another crate get all algorithms from the two macros.

use std::fmt;

use alg_factor::{Factor, FactorMethod, FactorRing, Roots};
use alg_gcd::{Gcd, GcdRing, Resultant};
use alg_linalg::MatrixRing;
use alg_poly::{Parse, Poly, PolyRing, UniPolyRing};
use alg_rings::{
    Control, Domain, Error, Field, FiniteField, Integer, PrimeField, Random, Result, Ring,
};

/// A small prime field with only the required methods. The elements after 0 and 1 descend.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Small(u32);

impl fmt::Display for Small {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "F{}", self.0)
    }
}

impl Ring for Small {
    type Element = u32;

    fn from_integer(&self, n: &Integer) -> u32 {
        n.rem_euclid(&self.0.into()).to_u64().unwrap() as u32
    }

    fn characteristic(&self) -> Integer {
        self.0.into()
    }

    fn contains(&self, a: &u32) -> bool {
        *a < self.0
    }

    fn add(&self, a: &u32, b: &u32) -> u32 {
        (a + b) % self.0
    }

    fn sub(&self, a: &u32, b: &u32) -> u32 {
        (a + self.0 - b) % self.0
    }

    fn mul(&self, a: &u32, b: &u32) -> u32 {
        a * b % self.0
    }

    fn inverse(&self, a: &u32) -> Result<u32> {
        (1..self.0).find(|b| self.mul(a, b) == 1).ok_or(Error::DivisionByZero)
    }

    fn write(&self, a: &u32, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{a}")
    }
}

impl Domain for Small {}

impl Field for Small {}

impl FiniteField for Small {
    fn absolute_degree(&self) -> usize {
        1
    }

    fn element(&self, index: &Integer) -> u32 {
        // The order is its own inverse.
        self.from_integer(&self.index(&self.from_integer(index)))
    }

    fn index(&self, &a: &u32) -> Integer {
        Integer::from(if a < 2 { a } else { self.0 + 1 - a })
    }
}

impl MatrixRing for Small {}
alg_gcd::finite_gcd_ring!([] Small);
alg_factor::finite_factor_ring!([] Small);

/// GF(4) in two bits, the higher for a root w of w^2 + w + 1.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Four {
    /// Otherwise it draws only integers, as the provided `sample` does.
    samples_all: bool,
}

impl fmt::Display for Four {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "F4")
    }
}

impl Ring for Four {
    type Element = u8;

    fn from_integer(&self, n: &Integer) -> u8 {
        n.rem_euclid(&2.into()).is_one().into()
    }

    fn characteristic(&self) -> Integer {
        2.into()
    }

    fn contains(&self, a: &u8) -> bool {
        *a < 4
    }

    fn add(&self, a: &u8, b: &u8) -> u8 {
        a ^ b
    }

    fn sub(&self, a: &u8, b: &u8) -> u8 {
        a ^ b
    }

    /// The unit n is w^(n-1).
    fn mul(&self, &a: &u8, &b: &u8) -> u8 {
        if a == 0 || b == 0 { 0 } else { 1 + (a + b - 2) % 3 }
    }

    fn inverse(&self, a: &u8) -> Result<u8> {
        if *a == 0 { Err(Error::DivisionByZero) } else { Ok(self.mul(a, a)) }
    }

    fn write(&self, a: &u8, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["0", "1", "w", "w^2"][usize::from(*a)])
    }

    fn generator(&self, name: &str) -> Option<u8> {
        (name == "w").then_some(2)
    }
}

impl Domain for Four {}

impl Field for Four {
    fn sample(&self, random: &mut Random) -> u8 {
        random.below(if self.samples_all { 4 } else { 2 }) as u8
    }
}

impl FiniteField for Four {
    fn absolute_degree(&self) -> usize {
        2
    }

    fn element(&self, index: &Integer) -> u8 {
        index.rem_euclid(&4.into()).to_u64().unwrap() as u8
    }

    fn index(&self, a: &u8) -> Integer {
        u32::from(*a).into()
    }
}

impl MatrixRing for Four {}
alg_gcd::finite_gcd_ring!([] Four);
alg_factor::finite_factor_ring!([] Four);

fn in_xyz<R: Ring>(base: R, text: &str) -> Poly<R> {
    PolyRing::new(base, ["x", "y", "z"]).unwrap().parse(text).unwrap()
}

/// The factors of f are these, in any order.
fn has_factors<R: FactorRing>(f: &Poly<R>, expected: &[(Poly<R>, u64)]) {
    let found = f.factor().unwrap().factors;
    assert_eq!(found.len(), expected.len(), "{f}");
    assert!(expected.iter().all(|factor| found.contains(factor)), "{f}");
}

#[test]
fn a_prime_field_of_ones_own_agrees_with_the_built_in_one() {
    for p in [2, 5, 7, 67, 1031] {
        let built_in = PrimeField::new(p.into()).unwrap();
        let own = |f: &Poly<PrimeField>| f.map(&Small(p), |&c| c as u32);
        for text in [
            "3*(x^24 - 1)*(x + 1)^5",
            "(x*y + z + 1)^2*(x^2*z + y^3 + 1)*(x + y*z^2)",
            "(x + y^5)*(x + y)*(x + y^7)*(x^4 + 2*y^4 + x*y)*(x^3 - y^2 + 3*x)",
        ] {
            let f = in_xyz(built_in, text);
            let g =
                &f * in_xyz(built_in, "x + y + 1") + f.derivative(0) * in_xyz(built_in, "x + y*z");
            assert_eq!(own(&f).gcd(&own(&g)), Ok(own(&f.gcd(&g).unwrap())));
            assert_eq!(own(&f).is_irreducible(), Ok(false));
            let factors = f.factor().unwrap().factors;
            has_factors(&own(&f), &Vec::from_iter(factors.iter().map(|(g, m)| (own(g), *m))));
        }
        let sparse = in_xyz(Small(p), "x^90*y^71 + y^80*z^7 + z^99*x + 1");
        let [f, g] = ["x + y*z", "x*y + z + 1"].map(|text| in_xyz(Small(p), text) * &sparse);
        assert_eq!(f.gcd(&g), Ok(sparse));
    }
}

#[test]
fn one_variable_has_resultants_roots_and_all_methods() {
    let ring = UniPolyRing::new(Small(7), "x").unwrap();
    let f = ring.parse("(x - 2)^2*(x - 3)*(x - 1)^7*(x^2 + 1)").unwrap();
    assert_eq!(f.roots(), Ok(vec![(1, 7), (3, 1), (2, 2)]));
    assert_eq!(f.resultant(&ring.variable()), Ok(f.evaluate(&0)));
    assert_eq!(f.square_free().unwrap().factors.len(), 3);
    assert_eq!(f.factor_with(FactorMethod::Berlekamp, &Control::default()), f.factor());
    assert_eq!(ring.parse("x^2 + 1").unwrap().is_irreducible(), Ok(true));
}

#[test]
fn a_field_that_is_not_prime_works_if_it_can_be_sampled() {
    let field = Four { samples_all: true };
    let factors = ["x + w*y", "x + w^2*y", "y^4 + x", "x + y", "x*y*z + w*z^2 + 1"]
        .map(|text| (in_xyz(field, text), 1));
    has_factors(&in_xyz(field, "(x^3 + y^3)*(y^4 + x)*(x*y*z + w*z^2 + 1)"), &factors);
    let roots = UniPolyRing::new(field, "x").unwrap().parse("x^4 + x").unwrap().roots();
    assert_eq!(roots, Ok(vec![(0, 1), (1, 1), (2, 1), (3, 1)]));
}

#[test]
fn a_field_that_draws_only_integers_is_told_so() {
    let field = Four { samples_all: false };
    let error = Error::invalid("`Field::sample` must draw from the whole of F4");
    assert_eq!(in_xyz(field, "x^2 + x + 1").factor(), Err(error.clone()));
    let [f, g] = ["(x + y^4)*(x + y + w)", "(x + y^4)*(x*y + 1)"].map(|text| in_xyz(field, text));
    assert_eq!(f.gcd(&g), Err(error));
}

/// A field that has chosen no algorithms.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Bare;

impl fmt::Display for Bare {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "F2")
    }
}

impl Ring for Bare {
    type Element = bool;

    fn from_integer(&self, n: &Integer) -> bool {
        n.rem_euclid(&2.into()).is_one()
    }

    fn characteristic(&self) -> Integer {
        2.into()
    }

    fn contains(&self, _: &bool) -> bool {
        true
    }

    fn add(&self, a: &bool, b: &bool) -> bool {
        a ^ b
    }

    fn sub(&self, a: &bool, b: &bool) -> bool {
        a ^ b
    }

    fn mul(&self, a: &bool, b: &bool) -> bool {
        a & b
    }

    fn inverse(&self, a: &bool) -> Result<bool> {
        a.then_some(true).ok_or(Error::DivisionByZero)
    }

    fn write(&self, a: &bool, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", u8::from(*a))
    }
}

impl Domain for Bare {}
impl Field for Bare {}
impl MatrixRing for Bare {}
impl GcdRing for Bare {}
impl FactorRing for Bare {}

#[test]
fn an_empty_impl_refuses_to_factor() {
    let f = UniPolyRing::new(Bare, "x").unwrap().variable();
    let error = Error::unsupported("factoring over F2 is not supported");
    assert_eq!(f.factor(), Err(error.clone()));
    assert_eq!(f.roots(), Err(error));
}
