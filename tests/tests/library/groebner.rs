use std::sync::{Arc, Mutex};

use alg::groebner::*;
use alg::prelude::*;
use alg::rings::steps::Step;
use alg_tests::*;
use proptest::prelude::*;

use crate::free;

fn ideal<K: GroebnerField>(ring: &PolyRing<K>, generators: &str) -> Ideal<K> {
    Ideal::new(ring, generators.split(',').map(|text| ring.parse(text).unwrap())).unwrap()
}

fn katsura<K: GroebnerField>(field: K, n: i32, order: MonomialOrder) -> Ideal<K> {
    let ring = PolyRing::with_order(field, (0..=n).map(|i| format!("x{i}")), order).unwrap();
    let mut equations = Vec::new();
    for m in 0..n {
        let products: String =
            (m - n..=n).map(|i| format!("+x{}*x{}", i.abs(), (m - i).abs())).collect();
        equations.push(format!("{products}-x{m}"));
    }
    let sum: String = (-n..=n).map(|i| format!("+x{}", i.abs())).collect();
    equations.push(format!("{sum}-1"));
    ideal(&ring, &equations.join(","))
}

/// A system of low total degree, whose basis is small in every order.
fn system<K: GroebnerField>(
    dice: &mut Dice<K>,
    variables: usize,
    count: usize,
    terms: usize,
) -> Ideal<K> {
    let ring = dice.polynomials(variables);
    let term = |dice: &mut Dice<K>| {
        ring.product((0..dice.below(3)).map(|_| ring.variable(dice.below(variables))).collect())
            .scale(&dice.element())
    };
    Ideal::new(&ring, (0..count).map(|_| ring.sum((0..terms).map(|_| term(dice)).collect())))
        .unwrap()
}

fn methods_agree<K: GroebnerField>(
    mut dice: Dice<K>,
    variables: usize,
    count: usize,
    terms: usize,
) {
    let ideal = system(&mut dice, variables, count, terms);
    let plain = ideal.clone().with_method(GroebnerMethod::Buchberger);
    let certified = ideal.clone().certified();
    let expected = plain.basis().unwrap();
    assert_eq!(ideal.basis().unwrap(), expected);
    assert_eq!(certified.basis().unwrap(), expected);
    assert!(certified.is_proven());
    assert!(is_groebner(expected, &free()).unwrap());
    assert!(ideal.generators().iter().all(|f| ideal.normal_form(f).unwrap().is_zero()));
    if variables + count <= 4 {
        assert_eq!(
            reduced_basis(&buchberger(ideal.generators(), &free()).unwrap(), &free()).as_deref(),
            ideal.basis().as_deref()
        );
        let combinations = ideal
            .change_matrix()
            .unwrap()
            .iter()
            .map(|row| ideal.ring().dot(row, ideal.generators()))
            .collect::<Vec<_>>();
        assert_eq!(combinations, ideal.basis().unwrap());
    }
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn f4_is_buchberger_in_every_field_and_order(word in word_field(), big in big_field(), galois in galois_field(), variables in 1..6usize, count in 0..6usize, terms in 1..7usize, seed: u64) {
        methods_agree(Dice::new(word, 70, seed), variables, count, terms);
        methods_agree(Dice::new(big, 300, seed), variables.min(4), count, terms);
        methods_agree(Dice::new(galois, 40, seed), variables.min(3), count, terms);
        methods_agree(Dice::new(QQ, 4, seed), variables.min(4), count, terms);
        methods_agree(Dice::new(cubic_field(), 2, seed), variables.min(2), count, terms.min(3));
        methods_agree(Dice::new(rational_functions(PolyRing::new(ZZ, ["t"])?), 2, seed), variables.min(2), count, terms.min(3));
    }

    #[test]
    fn operations_on_ideals_satisfy_their_identities(field in word_field(), seed: u64) {
        let mut dice = Dice::new(field, 70, seed);
        let i = system(&mut dice, 3, 2, 3);
        let j = Ideal::new(i.ring(), system(&mut dice, 3, 2, 2).generators().iter().map(|f| f.convert(i.ring()).unwrap()))?;
        let both = i.intersection(&j)?;
        let quotient = i.product(&j)?.quotient(&j)?;
        let saturation = i.saturation(&j)?;
        prop_assert!(i.product(&j)?.is_subideal_of(&both)? && both.is_subideal_of(&i)? && both.is_subideal_of(&j)?);
        prop_assert!(i.is_subideal_of(&quotient)? && quotient.product(&j)?.equals(&i.product(&j)?)?);
        prop_assert!(i.quotient(&j)?.is_subideal_of(&saturation)? && saturation.quotient(&j)?.equals(&saturation)?);
        prop_assert!(both.generators().iter().all(|f| i.product(&j).unwrap().radical_contains(f).unwrap()));
        prop_assert_eq!(both.dimension()?, i.dimension()?.max(j.dimension()?));
        let member = &i.generators()[0] * dice.sparse(i.ring(), 2, 1) + &i.generators()[1];
        prop_assert_eq!(i.ring().dot(&i.cofactors(&member)?.unwrap(), i.generators()), member);
    }
}

#[test]
fn random_combinations_miss_nothing_in_any_field() {
    for p in [2, 3, 65_521, (1 << 31) - 1, u64::MAX - 58] {
        let system = || katsura(PrimeField::new(p).unwrap(), 7, MonomialOrder::GrevLex);
        let exact = system().certified().into_basis().unwrap();
        for threads in [1, 3] {
            let ideal = system();
            assert_eq!(on_threads(threads, || ideal.basis().unwrap()), exact);
            if p > 3 {
                assert!(!ideal.is_proven(), "no rows were combined modulo {p}");
            }
        }
    }
}

#[test]
fn a_modular_basis_over_q_is_the_exact_one_and_says_that_it_is_unproved() {
    for order in [MonomialOrder::GrevLex, MonomialOrder::Lex] {
        let modular = katsura(QQ, 4, order.clone());
        let certified = katsura(QQ, 4, order).certified();
        assert_eq!(modular.basis().unwrap(), certified.basis().unwrap());
        assert!(!modular.is_proven() && certified.is_proven());
        assert_eq!(
            (modular.degree(), modular.standard_monomials().unwrap().len()),
            (Ok(16.into()), 16)
        );
    }
    assert_eq!(
        katsura(QQ, 5, MonomialOrder::GrevLex).basis(),
        katsura(QQ, 5, MonomialOrder::GrevLex).with_method(GroebnerMethod::Buchberger).basis()
    );
}

/// Modulo the first primes, a row vanishes, a leading term goes, or a later term does.
#[test]
fn unlucky_first_primes_are_survived() {
    let primes = [2_147_483_647, 2_147_483_629, 2_147_483_587];
    let control = free().with_primes(&primes).unwrap();
    let base = katsura(QQ, 4, MonomialOrder::GrevLex);
    let n = primes.map(Integer::from).into_iter().product::<Integer>() * unlucky_number(2);
    let ring =
        PolyRing::with_order(QQ, ["u", "v", "x0", "x1", "x2", "x3", "x4"], MonomialOrder::GrevLex)
            .unwrap();
    for extra in [
        "u + v + x1, u + (N + 1)*v + x1",
        "u + v + x1, u + (N + 1)*v + x2",
        "u + v + x1, u + 2*v + (N + 1)*x1",
    ] {
        let all = ideal(
            &ring,
            &format!(
                "{}, {}",
                base.to_string().trim_matches(['(', ')']),
                extra.replace('N', &n.to_string())
            ),
        );
        let exact = all.clone().with_method(GroebnerMethod::Buchberger).into_basis().unwrap();
        assert_eq!(all.with_control(&control).into_basis().unwrap(), exact, "{extra}");
    }
}

#[test]
fn invariants_of_known_varieties() {
    let ring = PolyRing::new(QQ, ["x", "y", "z", "w"]).unwrap();
    let cubic = ideal(&ring, "x*z - y^2, y*w - z^2, x*w - y*z");
    assert_eq!((cubic.dimension(), cubic.degree()), (Ok(Some(2)), Ok(3.into())));
    assert_eq!(cubic.hilbert_series().unwrap().numerator.to_string(), "2*t^3 - 3*t^2 + 1");
    assert_eq!(cubic.eliminate(&[1]).unwrap().to_string(), "(x*w^2 - z^3)");
    assert_eq!(
        [ideal(&ring, "x, x - 1").dimension(), ideal(&ring, "0").dimension()],
        [Ok(None), Ok(Some(4))]
    );
    assert_eq!(ideal(&ring, "x^4000000000 - y, y^3, z, w").degree(), Ok(12_000_000_000u64.into()));
    assert_eq!(
        MonomialIdeal::new(2, vec![vec![2, 1], vec![1, 0], vec![0, 3]]).unwrap().generators(),
        [[0, 3], [1, 0]]
    );
    let equations = linear_system(
        &ring,
        &Matrix::from_integers(QQ, [[1, 1, 0, 0], [1, 2, 1, 0]]).unwrap(),
        &[1.into(), 3.into()],
    )
    .unwrap();
    assert_eq!(
        Ideal::new(&ring, equations).unwrap().basis(),
        Ok(ideal(&ring, "y + z - 2, x - z + 1").generators())
    );
}

/// The identities above also hold for some wrong answers, such as a product for an intersection.
#[test]
fn operations_on_known_ideals() {
    let ring = PolyRing::new(QQ, ["x", "y", "z"]).unwrap();
    let of = |generators: &str| ideal(&ring, generators);
    let basis = |ideal: alg::Result<Ideal<Rationals>>| ideal.unwrap().into_basis().unwrap();
    let expect = |found, generators: &str| assert_eq!(basis(found), basis(Ok(of(generators))));

    // A plane with an embedded line.
    let plane = of("(x - 1)^2, (x - 1)*(y + z)^3");
    expect(of("x - 1").intersection(&of("(x - 1)^2, (y + z)^3")), "(x - 1)^2, (x - 1)*(y + z)^3");
    expect(plane.quotient(&of("y + z")), "(x - 1)^2, (x - 1)*(y + z)^2");
    expect(plane.quotient(&of("x - 1, 0, (y + z)^2")), "(x - 1)^2, (x - 1)*(y + z)");
    expect(plane.quotient(&of("0")), "1");
    expect(plane.saturation(&of("y + z")), "x - 1");
    expect(plane.saturation(&of("x - 1, z")), "(x - 1)^2, (x - 1)*(y + z)^3");

    let f = |text| ring.parse(text).unwrap();
    assert_eq!(plane.radical_contains(&f("x - 1")), Ok(true));
    assert_eq!(plane.radical_contains(&f("y + z")), Ok(false));
    assert_eq!(plane.contains(&f("x - 1")), Ok(false));
    assert_eq!(plane.cofactors(&f("x - 1")), Ok(None));
    assert_eq!(of("x - 1").is_subideal_of(&plane), Ok(false));
    assert_eq!(of("x - 1").equals(&plane), Ok(false));
}

#[test]
fn a_listener_leaves_the_fast_methods_and_hears_them_in_order() {
    let heard = Arc::new(Mutex::new(Vec::new()));
    let listener = || {
        let heard = heard.clone();
        move |step| {
            if let Step::SPolynomial { pair, .. } = step {
                heard.lock().unwrap().push(pair);
            }
        }
    };
    let pairs = || std::mem::take(&mut *heard.lock().unwrap());
    let listening = free().with_listener(listener());

    let modular = katsura(QQ, 4, MonomialOrder::GrevLex).with_control(&listening);
    let basis = modular.basis().unwrap();
    assert!(!modular.is_proven());
    assert_eq!(pairs(), []);

    assert_eq!(is_groebner(basis, &free().with_observer(listener())), Ok(true));
    let all = pairs();
    assert_eq!(all.len(), basis.len() * (basis.len() - 1) / 2);
    let [one, three] = [1, 3].map(|threads| {
        assert_eq!(on_threads(threads, || is_groebner(basis, &listening)), Ok(true));
        pairs()
    });
    assert!((1..all.len()).contains(&one.len()));
    assert_eq!(one, three);
}

/// The basis by images, which must not have been found in the field itself, is Buchberger's.
fn images_agree<K: GroebnerField>(field: K, order: &str, generators: &str) {
    let ring = PolyRing::with_order(field, ["x", "y", "z"], order.parse().unwrap()).unwrap();
    let lifted = ideal(&ring, generators);
    let exact = ideal(&ring, generators).certified();
    assert_eq!(lifted.basis().unwrap(), exact.basis().unwrap(), "{generators}");
    assert!(!lifted.is_proven() && exact.is_proven(), "{generators}");
    assert_eq!(ideal(&ring, generators).degree(), exact.degree());
}

#[test]
fn bases_over_number_fields_and_with_parameters_come_from_images() {
    let dense = |c: &str| {
        format!("(x + {c}*y + z + 1)^3 + x^2, (2*x - y + z - {c})^3 + y^2, (x - 3*z + 1)^2 + {c}*y")
    };
    let name = cubic_field().name().to_owned();
    images_agree(cubic_field(), "grevlex", &dense(&name));
    images_agree(
        cubic_field(),
        "lex",
        &format!("x - y^5 - {name}*z^3, y^3 - z^2 - 1, z^5 - {name}*y"),
    );

    let swelling = "x^2 + (s + t + 1)^5*y - z, (s - t)^4*y^2 - x*y + t, x*z - s";
    let over_z = || rational_functions(PolyRing::new(ZZ, ["s", "t"]).unwrap());
    images_agree(over_z(), "grevlex", swelling);
    images_agree(over_z(), "lex", "x^2 + (s + t + 1)^8*y - z, x*y - (s - 2*t + 3)^7");
    for prime in [(1 << 31) - 1, u64::MAX - 58] {
        let parameters = PolyRing::new(PrimeField::new(prime).unwrap(), ["s", "t"]).unwrap();
        images_agree(rational_functions(parameters), "grevlex", swelling);
    }
}

#[test]
fn a_short_basis_with_parameters_is_proved() {
    let ring = PolyRing::new(rational_functions(PolyRing::new(ZZ, ["t"]).unwrap()), ["x", "y"]);
    let ring = ring.unwrap();
    let circle = ideal(&ring, "x^2 + y^2 - 1, y - t*x");
    assert_eq!(circle.basis().unwrap(), ideal(&ring, "y^2 - t^2/(t^2 + 1), x - y/t").generators());
    assert!(circle.is_proven());
}

#[test]
fn a_curve_is_implicitised_by_every_route() {
    let ring = PolyRing::with_order(QQ, ["t", "x", "y"], MonomialOrder::GrevLex).unwrap();
    // By a resultant; traced twice, so that the resultant is a square; and with a spare equation.
    let proper = "x - t^7 - 3*t^2, y - t^5 + t";
    let double = "x - t^14 - 3*t^4, y - t^10 + t^2";
    let spare = "x - t^7 - 3*t^2, y - t^5 + t, x + y - t^7 - t^5 - 3*t^2 + t";
    let [first, rest @ ..] =
        [proper, double, spare].map(|text| ideal(&ring, text).eliminate(&[0]).unwrap());
    assert!(first.is_proven());
    assert_eq!(first.generators()[0].degrees(), [5, 7]);
    assert!(rest.iter().all(|other| other.generators() == first.generators()));
}

#[test]
fn a_dimension_is_read_off_a_basis_in_the_order_at_hand() {
    // In grevlex, the degrees on the way to a basis would reach millions.
    let generators = "x^2 - y^1001 - z, y^3 - z^2001 - 1, z^5 - 2";
    for order in ["lex", "grevlex", "weighted(10000000,1000,1)"] {
        let ring = PolyRing::with_order(QQ, ["x", "y", "z"], order.parse().unwrap()).unwrap();
        let ideal = ideal(&ring, generators);
        assert_eq!((ideal.dimension(), ideal.degree()), (Ok(Some(0)), Ok(30.into())));
        assert!(ideal.is_proven());
    }
}
