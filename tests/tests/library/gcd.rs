use std::sync::{Arc, Mutex};

use alg::gcd::*;
use alg::prelude::*;
use alg::rings::steps::Step;
use alg_tests::*;
use proptest::prelude::*;

use crate::free;

fn over_field<K: Field + GcdRing>(mut dice: Dice<K>, lengths: [usize; 3]) {
    let [a, b, common] = lengths.map(|len| dice.dense(len));
    let (f, g) = (a * &common, b * common);
    let bezout = extended_euclid(f.ring(), &f, &g, &free()).unwrap();
    assert_eq!(
        (f.gcd(&g).unwrap(), f.xgcd(&g, &free()).unwrap()),
        (bezout.gcd.clone(), bezout.clone())
    );
    assert_eq!(bezout.u * &f + bezout.v * &g, bezout.gcd);
    let [a, b] = [lengths[0], lengths[1]].map(|len| dice.dense(len));
    assert_eq!(a.resultant(&b), resultant_subresultant(&a, &b, &free()));
}

/// gcd(ac, bc) = gcd(a, b) c, and for small inputs the remainder sequences agree.
fn in_several<R: GcdRing>(mut dice: Dice<R>, variables: usize, terms: [usize; 3], degree: u64) {
    let ring = dice.polynomials(variables);
    let [a, b, common] = terms.map(|terms| dice.sparse(&ring, terms, degree));
    // A leading coefficient that is shared but is not the gcd's.
    let lead = dice.sparse(&ring, 2, 1) * ring.variable(0).pow(degree + 1).unwrap();
    let (a, b) = if dice.below(3) == 0 { (a + &lead, b + lead) } else { (a, b) };
    let (f, g) = (&a * &common, &b * &common);
    let split = f.gcd_cofactors(&g, &free()).unwrap();
    assert_eq!(
        split.cofactors.each_ref().map(|cofactor| cofactor * &split.gcd),
        [f.clone(), g.clone()]
    );
    assert_eq!(split.gcd, (a.gcd(&b).unwrap() * &common).normalize());
    // a and ab + 1 are coprime, so this answer is known without any other gcd.
    assert_eq!(f.gcd(&(&f * &b + &common)), Ok(common.normalize()));
    if variables * degree as usize <= 4 && terms.iter().sum::<usize>() < 12 {
        for method in [GcdMethod::Euclid, GcdMethod::Primitive, GcdMethod::Subresultant] {
            assert_eq!(a.gcd_with(&b, method, &free()), a.gcd(&b), "{method:?}");
        }
        assert_eq!(f.gcd_with(&g, GcdMethod::Subresultant, &free()), Ok(split.gcd));
    }
}

/// The associate with a positive leading coefficient.
fn positive(f: UniPoly<Integers>) -> UniPoly<Integers> {
    if f.leading_coefficient().is_some_and(|c| *c < 0) { -f } else { f }
}

fn shape() -> impl Strategy<Value = (usize, [usize; 3], u64)> {
    let terms = |most: usize| [1..most, 1..most, 1..most];
    prop_oneof![
        (2..5usize, terms(4), 1..3u64),
        (2..4usize, terms(60), 2..7u64),
        (3..10usize, terms(14), 1..9u64)
    ]
}

proptest! {
    #![proptest_config(config(50))]

    #[test]
    fn half_gcd_is_euclid(word in word_field(), big in big_field(), lengths in prop_oneof![[0..9usize, 0..9, 0..9], [5..140usize, 5..140, 1..40], [100..900usize, 100..900, 1..500]], seed: u64) {
        over_field(Dice::new(word, 70, seed), lengths);
        over_field(Dice::new(big, 300, seed), lengths.map(|len| len.min(9 + len / 12)));
        over_field(Dice::new(QQ, 4, seed), lengths.map(|len| len % 7));
        over_field(Dice::new(cubic_field(), 2, seed), lengths.map(|len| len % 4));
    }

    #[test]
    fn all_methods_agree_over_z(lengths in [0..7usize, 0..7, 0..6], bits in prop::sample::select(vec![2, 8, 70]), seed: u64) {
        let mut dice = Dice::new(ZZ, bits, seed);
        let [a, b, common] = lengths.map(|len| dice.dense(len));
        let (f, g) = (&a * &common, &b * common);
        let gcd = f.gcd(&g)?;
        let methods = [gcd_through_fractions, gcd_primitive, gcd_subresultant, gcd_big_prime, gcd_small_primes, gcd_big_prime_known_degree, gcd_big_primes_least_degree];
        for method in &methods[..if bits < 9 { 7 } else { 6 }] {
            prop_assert_eq!(&method(&f, &g, &free())?, &gcd);
        }
        prop_assert_eq!(coprime_modular(&f, &g, &free())?, f.ring().is_one(&gcd));
        prop_assert_eq!(f.lcm(&g)? * gcd, positive(&f * &g));
        for method in [ResultantMethod::Sylvester, ResultantMethod::Subresultant, ResultantMethod::SmallPrimes] {
            prop_assert_eq!(f.resultant_with(&b, method, &free())?, f.resultant(&b)?);
        }
    }

    #[test]
    fn long_gcds_over_z_have_their_cofactors(lengths in [30..90usize, 30..90, 30..90], bits in prop::sample::select(vec![10, 1000]), seed: u64) {
        let mut dice = Dice::new(ZZ, bits, seed);
        let [a, b, common] = lengths.map(|len| dice.dense(len));
        let split = (&a * &common).gcd_cofactors(&(&b * &common), &free())?;
        prop_assert_eq!(&split.gcd, &positive(a.gcd(&b)? * &common));
        prop_assert_eq!(&split.cofactors[0] * &split.gcd, a * &common);
        prop_assert_eq!(&split.cofactors[1] * &split.gcd, b * common);
        let [a, b] = [lengths[0], lengths[1]].map(|len| Dice::new(ZZ, 20, seed ^ len as u64).dense(25 + len / 8));
        prop_assert_eq!(a.resultant(&b), resultant_subresultant(&a, &b, &free()));
    }

    #[test]
    fn gcds_in_several_variables(word in word_field(), galois in galois_field(), big in big_field(), (variables, terms, degree) in shape(), seed: u64) {
        in_several(Dice::new(word, 70, seed), variables, terms, degree);
        in_several(Dice::new(ZZ, [2, 30, 120][seed as usize % 3], seed), variables, terms, degree);
        let few = terms.map(|terms| terms % 5 + 1);
        in_several(Dice::new(QQ, 5, seed), variables, few, degree);
        in_several(Dice::new(galois, 40, seed), variables, few, degree);
        in_several(Dice::new(big, 300, seed), variables, few, degree);
        in_several(Dice::new(cubic_field(), 2, seed), variables, few, degree.min(3));
    }

    #[test]
    fn resultants_commute_with_values(seed: u64) {
        let mut dice = Dice::new(ZZ, 5, seed);
        let ring = dice.polynomials(3);
        let [f, g] = [3, 4].map(|power| dice.sparse(&ring, 4, 2) + ring.variable(1).pow(power).unwrap());
        let (point, method) = ([(0, dice.element()), (2, dice.element())], ResultantMethod::Auto);
        let [a, b] = [&f, &g].map(|f| f.specialize(&point, &free()).unwrap().to_univariate(1, &free()).unwrap());
        prop_assert_eq!(f.resultant_in(&g, 1, method, &free())?.specialize(&point, &free())?, ring.constant(a.resultant(&b)?));
        prop_assert_eq!(g.discriminant_in(1, method, &free())?.specialize(&point, &free())?, ring.constant(b.discriminant()?));
        let content = ring.parse("-2*x1*x3 + 4")?;
        prop_assert_eq!((&f * &content).split_content_in(1, &free())?, (content, f));
    }

    #[test]
    fn congruences_are_merged(x in -500..500i64, moduli in prop::collection::vec(1..40i64, 0..5)) {
        let congruences: Vec<_> = moduli.iter().map(|&m| Congruence { residue: Integer::from(x + 3 * m), modulus: Integer::from(m) }).collect();
        let lcm = moduli.iter().fold(Integer::ONE, |lcm, &m| ZZ.lcm(&lcm, &m.into()));
        prop_assert_eq!(chinese_remainder(&ZZ, &congruences, &free())?, Congruence { residue: Integer::from(x).rem_euclid(&lcm), modulus: lcm });
    }
}

/// Each input looks different modulo the first primes that are tried.
#[test]
fn unlucky_primes_change_no_gcd() {
    let (ring, n) = (PolyRing::new(ZZ, ["x", "y", "z", "u", "v"]).unwrap(), unlucky_number(3));
    for (y, z) in [("1", "x^5"), ("y", "x*y^2"), ("y^7*u", "z^9*v^8 + u^5")] {
        for [a, b, common] in [
            ["x + Y", "x + Y + N", "x*Y + Z + 3"],
            ["x + 1", "x + Y", "N*x^9*Y + Z + 1"],
            ["N*x + 1", "N*x + Y + 2", "x^7 + (N + 1)*Z + N*x + 1"],
        ] {
            let [a, b, common] = [a, b, common].map(|text| {
                ring.parse(
                    &text
                        .replace('Y', y)
                        .replace('Z', &format!("({z})"))
                        .replace('N', &n.to_string()),
                )
                .unwrap()
            });
            assert_eq!(
                (&a * &common).gcd(&(&b * &common)),
                Ok((a.gcd_with(&b, GcdMethod::Subresultant, &free()).unwrap() * common)
                    .normalize())
            );
        }
    }
}

/// Over a tiny field, these leading coefficients and differences vanish at every point.
#[test]
fn tiny_fields_run_out_of_points() {
    for p in [2, 3] {
        let ring = PolyRing::new(PrimeField::new(p).unwrap(), ["x", "y", "z"]).unwrap();
        let [a, b, common] =
            ["x + y^P - y", "x + z^P - z", "(y^P - y)*(z^P - z)*x^2 + x + y*z + 1"]
                .map(|text| ring.parse(&text.replace('P', &p.to_string())).unwrap());
        assert_eq!((a * &common).gcd(&(b * &common)), Ok(common));
    }
}

#[test]
fn parameters_are_a_field_like_any_other() {
    let ring =
        PolyRing::new(rational_functions(PolyRing::new(ZZ, ["s", "t"]).unwrap()), ["x", "y"])
            .unwrap();
    let [f, g, gcd] = ["(s*x + y/t)*(x - s)", "(s*t*x + y)*(x + y)/(s + 1)", "x + y/(s*t)"]
        .map(|text| ring.parse(text).unwrap());
    assert_eq!(f.gcd(&g), Ok(gcd));
    assert_eq!(
        cancel(&f, &g, &free()),
        Ok((ring.parse("(x - s)*(s + 1)/t").unwrap(), ring.parse("x + y").unwrap()))
    );
}

#[test]
fn a_listener_hears_the_fast_method() {
    let ring = UniPolyRing::new(ZZ, "x").unwrap();
    let [f, g, gcd] = ["(x^3 + 2)*(x^2 + 5)", "(x^3 + 2)*(x^2 - x)", "x^3 + 2"]
        .map(|text| ring.parse(text).unwrap());
    let steps = Arc::new(Mutex::new(Vec::new()));
    let heard = Arc::clone(&steps);
    let control = free().with_listener(move |step| heard.lock().unwrap().push(step));
    assert_eq!(f.gcd_with(&g, GcdMethod::Auto, &control), Ok(gcd));
    let steps = steps.lock().unwrap();
    assert!(steps.iter().any(|step| matches!(step, Step::Candidate { divides: true, .. })));
    assert!(!steps.iter().any(|step| matches!(step, Step::Division { .. })));
}
