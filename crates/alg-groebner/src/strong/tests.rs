use alg_poly::{MonomialOrder, Parse, Poly, PolyRing};
use alg_rings::{Control, Integers, PrimeField, QQ, Random, Result, Ring, ZZ};

use super::*;
use crate::Ideal;

fn ideal(text: &str) -> IntegerIdeal {
    let ring = PolyRing::with_order(ZZ, ["x", "y"], MonomialOrder::GrevLex).unwrap();
    IntegerIdeal::new(&ring, text.split(',').map(|f| ring.parse(f).unwrap())).unwrap()
}

fn random_polynomial(ring: &PolyRing<Integers>, random: &mut Random) -> Poly<Integers> {
    let term = |_| ([random.below(3), random.below(3)], random.integer(4));
    ring.from_terms(Vec::from_iter((0..3).map(term))).unwrap()
}

#[test]
fn known_bases_come_out() {
    for (generators, modulus, basis) in [
        ("3x^2 + x, x^3, 5x*y + 7x + 18, y^2 + x*y + 36", 0, "18, x, y^2"),
        ("4x + 1, 6", 0, "3, x + 1"),
        ("-2x + 1", 0, "2x - 1"),
        ("2x + 1", 4, "1"),
        ("2x^2 + y", 4, "2y, y^2, 2x^2 + y"),
        ("5x + 1", 12, "x + 5"),
    ] {
        let given = ideal(generators);
        let given = if modulus == 0 { given } else { given.modulo(modulus.into()).unwrap() };
        assert_eq!(given.basis().unwrap(), ideal(basis).generators(), "{generators}");
    }
}

#[test]
fn random_bases_are_strong_unique_and_made_of_the_generators() {
    let mut random = Random::new(1);
    for round in 0..120 {
        let order = [MonomialOrder::GrevLex, MonomialOrder::Lex][round % 2].clone();
        let ring = PolyRing::with_order(ZZ, ["x", "y"], order).unwrap();
        let modulus = [0, 0, 8, 36, 1u64 << 63][round % 5];
        let of = |generators: Vec<_>| IntegerIdeal {
            modulus: modulus.into(),
            ..IntegerIdeal::new(&ring, generators).unwrap()
        };
        let generators =
            Vec::from_iter((0..2 + round % 3 / 2).map(|_| random_polynomial(&ring, &mut random)));
        let given = of(generators.clone());
        let basis = given.basis().unwrap();

        let multipliers =
            Vec::from_iter(generators.iter().map(|_| random_polynomial(&ring, &mut random)));
        let member = ring.dot(&multipliers, &generators);
        let f = random_polynomial(&ring, &mut random);
        assert_eq!(given.normal_form(&(&f + &member)), given.normal_form(&f), "{given}");
        assert_eq!(of([&[member][..], &basis].concat()).basis().unwrap(), basis, "{given}");
        assert!(of(basis.clone()).has_strong_generators().unwrap());
        for g in basis.iter().take(2) {
            let excess = ring.dot(&given.cofactors(g).unwrap().unwrap(), &generators) - g;
            assert!(of(Vec::new()).contains(&excess).unwrap(), "{given}");
        }
    }
}

/// The members whose leading coefficients are not zero in a field give a basis there.
#[test]
fn a_strong_basis_leads_as_those_over_the_fields_do() {
    fn check<K: crate::GroebnerField>(given: &IntegerIdeal, field: K) {
        let image = |f: &Poly<Integers>| f.map(&field, |c| field.from_integer(c));
        let over_field =
            Ideal::new(&given.ring.over(field.clone()), given.generators.iter().map(image));
        let mut basis = given.basis().unwrap();
        basis.retain(|f| image(f).multidegree() == f.multidegree());
        let images = Vec::from_iter(basis.iter().map(image));
        assert_eq!(
            crate::reduced_basis(&images, &Control::default()).unwrap(),
            over_field.unwrap().basis().unwrap()
        );
    }
    let mut random = Random::new(2);
    for _ in 0..40 {
        let ring = ideal("0").ring;
        let given =
            IntegerIdeal::new(&ring, [(); 2].map(|()| random_polynomial(&ring, &mut random)))
                .unwrap();
        check(&given, QQ);
        check(&given.modulo(3.into()).unwrap(), PrimeField::of_prime(3));
    }
}

#[test]
fn operations_heed_the_coefficients() {
    let same = |found: Result<IntegerIdeal>, text| {
        assert_eq!(found.unwrap().basis().unwrap(), ideal(text).generators())
    };
    let modulo_12 = |text| ideal(text).modulo(12.into()).unwrap();
    same(ideal("4, x").intersection(&ideal("6")), "12, 6x");
    same(ideal("12x, y").quotient(&ideal("2")), "y, 6x");
    same(ideal("12x, y").saturation(&ideal("2")), "y, 3x");
    same(modulo_12("0").quotient(&modulo_12("8x")), "3");
    same(modulo_12("0").saturation(&modulo_12("6")), "1");
    assert_eq!(ideal("2x - 1, 3x - y").eliminate(&[0]).unwrap().to_string(), "(2*y - 3)");
    assert_eq!(ideal("2x - 1, 3x - 5").eliminate(&[0, 1]).unwrap().to_string(), "(7)");
    let six_x = &ideal("6x").generators[0];
    assert!(
        ideal("12x^2").radical_contains(six_x).unwrap()
            && !ideal("5x").radical_contains(six_x).unwrap()
    );
    assert!(!ideal("2x, 3y").has_strong_generators().unwrap());
    assert!(ideal("x").equals(&modulo_12("x")).is_err());
}
