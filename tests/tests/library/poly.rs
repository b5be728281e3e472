use alg::poly::dense::{Composer, PolyModulus};
use alg::poly::{MAX_DEGREE, ProductMethod, bounds, cyclotomic, division_algorithm};
use alg::prelude::*;
use alg::rings::Limit;
use alg::rings::slices::convolution::schoolbook;
use alg_tests::*;
use proptest::prelude::*;

use crate::free;

fn dense_arithmetic<R: Ring>(mut dice: Dice<R>, n: usize, m: usize) {
    let [f, g, r] = [n, m, m - 1].map(|len| dice.dense(len));
    assert_eq!((&f * &g).coefficients(), schoolbook(f.base(), f.coefficients(), g.coefficients()));
    assert_eq!((&f * &f).coefficients(), schoolbook(f.base(), f.coefficients(), f.coefficients()));
    assert_eq!((&f * &g + &r).div_rem(&g), Ok((f.clone(), r)));
    assert_eq!(f.ring().divide(&(&f * &g), &g), Some(f));
}

fn modular_arithmetic<K: Field>(mut dice: Dice<K>, n: usize) {
    let f = dice.dense(n + 1).monic().unwrap();
    let [a, b, long] = [n, n.div_ceil(2), 5 * n].map(|len| dice.dense(len));
    let modulus = PolyModulus::new(f.base(), f.coefficients());
    let remainder = |g: &UniPoly<K>| g.div_rem(&f).unwrap().1.into_coefficients();
    assert_eq!(modulus.reduce(long.coefficients().to_vec()), remainder(&long));
    assert_eq!(modulus.mul(a.coefficients(), b.coefficients()), remainder(&(&a * &b)));
    assert_eq!(
        modulus.mul_by(b.coefficients(), &modulus.multiplier(a.coefficients())),
        remainder(&(&a * &b))
    );
    let outer = dice.dense(n.min(30));
    assert_eq!(
        Composer::new(&modulus, a.coefficients(), 1, &free()).unwrap().apply(outer.coefficients()),
        remainder(&outer.compose(&a).unwrap())
    );
}

fn sparse_arithmetic<R: Domain>(mut dice: Dice<R>, variables: usize, terms: usize, degree: u64) {
    let ring = dice.polynomials(variables);
    let f = dice.sparse(&ring, terms, degree);
    let g = dice.sparse(&ring, terms / 2 + 1, degree);
    let pairs = f.terms().flat_map(|(a, c)| {
        g.terms().map(move |(b, d)| (Vec::from_iter(a.iter().zip(b).map(|(a, b)| a + b)), (c, d)))
    });
    let product = ring
        .from_terms(pairs.map(|(exponents, (c, d))| (exponents, ring.base().mul(c, d))))
        .unwrap();
    assert!(product.terms().is_sorted_by(|a, b| ring.compare(&a.0, &b.0).is_gt()));
    let is_small = (2.0 * degree as f64 + 1.0).powi(variables as i32) < 5000.0;
    let inexact = &product + dice.sparse(&ring, 1, degree);
    let mut methods = vec![ProductMethod::Auto, ProductMethod::Heap];
    if is_small || (variables < 9 && degree < 50) {
        methods.push(ProductMethod::Array);
    }
    if is_small {
        methods.push(ProductMethod::Dense);
    }
    for method in methods {
        assert_eq!(f.mul_with(&g, method, &free()).as_ref(), Ok(&product), "{method:?}");
        assert_eq!(
            product.exact_quotient_with(&f, method, &free()),
            Ok(Some(g.clone())),
            "{method:?}"
        );
        assert!(
            f.term_count() == 1
                || degree > 50
                || inexact.exact_quotient_with(&f, method, &free()) == Ok(None),
            "{method:?}"
        );
    }
    assert_eq!(&(&product + &f) - &f, product);
    assert_eq!(ring.parse(&f.to_string()), Ok(f));
}

fn lengths() -> impl Strategy<Value = usize> {
    prop_oneof![1..16usize, 10..100usize, 60..300usize, 220..230usize]
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn dense_products_and_quotients(word in word_field(), big in big_field(), galois in galois_field(), n in lengths(), m in lengths(), seed: u64) {
        dense_arithmetic(Dice::new(word, 70, seed), if seed.is_multiple_of(4) { 50 * n } else { n }, m);
        dense_arithmetic(Dice::new(big, 600, seed), n, m);
        dense_arithmetic(Dice::new(galois, 40, seed), n / 2 + 1, m / 2 + 1);
        dense_arithmetic(Dice::new(ZZ, [3, 63, 64, 700, 900][seed as usize % 5], seed), n, m);
        dense_arithmetic(Dice::new(QQ, 5, seed), n / 2 + 1, m / 2 + 1);
    }

    #[test]
    fn arithmetic_modulo_a_polynomial(word in word_field(), big in big_field(), n in prop_oneof![lengths(), 127..130usize], seed: u64) {
        modular_arithmetic(Dice::new(word, 70, seed), n);
        modular_arithmetic(Dice::new(big, 600, seed), n / 3 + 1);
    }

    #[test]
    fn sparse_products_and_quotients(
        field in word_field(),
        variables in prop_oneof![1..5usize, 5..40usize],
        terms in prop_oneof![1..6usize, 30..130usize],
        degree in prop::sample::select(vec![1, 3, 7, 8, 40, 1 << 31, 1 << 40]),
        seed: u64,
    ) {
        sparse_arithmetic(Dice::new(field, 70, seed), variables, terms, degree);
        sparse_arithmetic(Dice::new(ZZ, [3, 40, 63, 70][seed as usize % 4], seed), variables, terms, degree);
        sparse_arithmetic(Dice::new(QQ, 3, seed), variables, terms / 3 + 1, degree);
    }

    #[test]
    fn division_by_a_list_is_the_textbook_one(variables in 1..5usize, count in 1..4usize, seed: u64) {
        let mut dice = Dice::new(ZZ, 2, seed);
        let ring = dice.polynomials(variables);
        let (f, divisors) = (dice.sparse(&ring, 8, 5), Vec::from_iter((0..count).map(|_| dice.sparse(&ring, 3, 2))));
        let division = f.divide(&divisors)?;
        prop_assert_eq!(&division, &division_algorithm(&f, &divisors, &free())?);
        prop_assert_eq!(ring.dot(&division.quotients, &divisors) + division.remainder, f);
    }

    #[test]
    fn powers_substitution_and_values_agree(field in word_field(), n in 0..9u64, seed: u64) {
        let mut dice = Dice::new(field, 70, seed);
        let (ring, point) = (dice.polynomials(3), [(); 3].map(|()| dice.element()));
        let (f, g) = (dice.sparse(&ring, 4, 3), dice.sparse(&ring, 3, 2));
        prop_assert_eq!(f.pow(n)?, ring.product(vec![f.clone(); n as usize]));
        let moved = [point[0], g.evaluate(&point)?, point[2]];
        prop_assert_eq!(f.substitute(&[(1, g.clone())], &free())?.evaluate(&point)?, f.evaluate(&moved)?);
        prop_assert_eq!((&f * &g).derivative(1), f.derivative(1) * &g + &f * g.derivative(1));
        prop_assert_eq!(f.convert(&PolyRing::new(field, ["x3", "y", "x1", "x2"])?)?.convert(&ring)?, f.clone());
        prop_assert_eq!(f.as_univariate(2, &free())?.evaluate(&ring.variable(2)), f);
    }

    #[test]
    fn shifts_values_and_interpolation(n in lengths(), seed: u64) {
        let mut dice = Dice::new(PrimeField::new(u64::MAX - 58)?, 70, seed);
        let (f, a, points) = (dice.dense(n), dice.element(), Vec::from_iter(0..n as u64));
        let values = f.evaluate_many(&points);
        prop_assert_eq!(&values, &points.iter().map(|point| f.evaluate(point)).collect::<Vec<_>>());
        prop_assert_eq!(&f.ring().interpolate(&points, &values)?, &f);
        prop_assert_eq!(f.taylor_shift(&a).into_coefficients(), f.horner(&a, &free())?.taylor);
        prop_assert_eq!(f.taylor_shift(&a), f.compose(&(f.ring().variable() + f.ring().constant(a)))?);
    }

    #[test]
    fn pseudo_division_and_the_bounds_hold(n in 1..12usize, m in 1..8usize, seed: u64) {
        let mut dice = Dice::new(ZZ, 9, seed);
        let (f, g) = (dice.dense(n), dice.dense(m));
        let division = f.pseudo_divide(&g, &free())?;
        prop_assert_eq!(f.scale(&division.multiplier), division.quotient * &g + &division.remainder);
        prop_assert!(division.remainder.degree() < g.degree());
        prop_assert_eq!(division.multiplier, g.coefficient(m - 1).pow((n + 1).saturating_sub(m) as u64));
        prop_assert!(f.ring().height(&g) <= bounds::landau_mignotte(&(&f * &g))?.min(bounds::common_divisor(&(&f * &g), &g)?));
        prop_assert!(f.resultant(&g)?.abs() <= bounds::resultant(&f, &g)?);
    }
}

#[test]
fn threads_do_not_change_a_product() {
    let mut dice = Dice::new(ZZ, 50, 1);
    for (variables, degree, method) in
        [(4, 7, ProductMethod::Array), (4, 7, ProductMethod::Heap), (12, 900, ProductMethod::Heap)]
    {
        let ring = dice.polynomials(variables);
        let [f, g] =
            [(); 2].map(|()| dice.sparse(&ring, if variables == 4 { 1000 } else { 300 }, degree));
        let [one, three] =
            [1, 3].map(|threads| on_threads(threads, || f.mul_with(&g, method, &free()).unwrap()));
        assert_eq!(one, three);
        let point: Vec<Integer> = (0..variables).map(|i| [1, -1][i % 2].into()).collect();
        let [at_f, at_g, at_product] = [&f, &g, &one].map(|h| h.evaluate(&point).unwrap());
        assert_eq!(at_f * at_g, at_product);
        assert_eq!(one.exact_quotient(&f, &free()), Ok(Some(g)));
    }
}

#[test]
fn exponents_widen_and_never_wrap() {
    let ring = PolyRing::new(ZZ, (0..300).map(|i| format!("x{i}"))).unwrap();
    let f = ring.parse("x0^4294967296*x299 + x150^127").unwrap();
    assert_eq!(
        (&f * &f).to_string(),
        "x0^8589934592*x299^2 + 2*x0^4294967296*x150^127*x299 + x150^254"
    );
    assert_eq!(f.pow(1 << 17), Err(Limit::Degree(MAX_DEGREE).into()));
    let remainder = |text: &str| {
        ring.parse("x0^3")
            .unwrap()
            .divide(&[ring.parse(text).unwrap()])
            .map(|division| division.remainder.to_string())
    };
    assert_eq!(remainder("x0 - x1^1000").as_deref(), Ok("x1^3000"));
    assert_eq!(remainder("x0 - x1^(2^47)"), Err(Limit::Degree(MAX_DEGREE).into()));
}

#[test]
fn the_books_check_values_come_out() {
    let ring = UniPolyRing::new(ZZ, "x").unwrap();
    let [f, g] = ["x^8+x^6-3x^4-3x^3+8x^2+2x-5", "3x^6+5x^4-4x^2-9x+21"]
        .map(|text| ring.parse(text).unwrap());
    assert_eq!(bounds::landau_mignotte(&ring.parse("x^4 + x^3 + x + 1").unwrap()), Ok(16.into()));
    assert_eq!(bounds::primorial(&bounds::cofactor_resultant(&f, &g).unwrap()), 30);
    assert_eq!([1, 2, 5, 6, 209, 210].map(|n| bounds::primorial(&n.into())), [0, 1, 1, 2, 3, 4]);
    let divisors =
        (1..=105).filter(|d| 105 % d == 0).map(|d| cyclotomic(&ring, d, &free()).unwrap());
    assert_eq!(Ok(ring.product(divisors.collect())), ring.parse("x^105 - 1"));
    assert_eq!(cyclotomic(&ring, 105, &free()).unwrap().coefficient(7), -2);
}

#[test]
fn horner_and_vieta_give_the_known_values() {
    let ring = UniPolyRing::new(ZZ, "x").unwrap();
    let f = ring.parse("2(x - 1)(x - 2)(x + 5)").unwrap();
    assert_eq!(f.vieta().unwrap(), [-2, -13, -10]);
    let scheme = f.horner(&3.into(), &free()).unwrap();
    assert_eq!(scheme.value, 32);
    assert_eq!(Ok(scheme.quotient), ring.parse("2x^2 + 10x + 4"));
    assert_eq!(scheme.taylor, [32, 52, 22, 2]);
}
