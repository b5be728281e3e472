use std::sync::{Arc, Mutex};

use alg::factor::*;
use alg::poly::cyclotomic;
use alg::prelude::*;
use alg::rings::steps::Step;
use alg_tests::*;
use proptest::prelude::*;

use crate::free;

fn product<R: Ring>(found: &Factorization<Poly<R>>) -> Poly<R> {
    found.factors.iter().fold(found.unit.clone(), |product, (factor, multiplicity)| {
        product * factor.pow(*multiplicity).unwrap()
    })
}

/// The factors of a product of irreducible polynomials are those.
fn planted<R: FactorRing>(factors: &[(Poly<R>, u64)]) {
    let ring = factors[0].0.ring();
    let f = ring.product(
        factors.iter().map(|(factor, multiplicity)| factor.pow(*multiplicity).unwrap()).collect(),
    );
    let (found, layers) = (f.factor().unwrap(), f.square_free().unwrap());
    assert_eq!((product(&found), product(&layers)), (f.clone(), f.clone()));
    assert_eq!(
        found.factors.iter().map(|factor| factor.1).sum::<u64>(),
        factors.iter().map(|factor| factor.1).sum::<u64>(),
        "{found}"
    );
    for (factor, _) in factors {
        let associates = |g: &Poly<R>| g.primitive_part() == factor.primitive_part();
        let planted: u64 = factors.iter().filter(|(g, _)| associates(g)).map(|(_, m)| m).sum();
        let matching = found.factors.iter().filter(|(g, _)| associates(g));
        assert_eq!(Vec::from_iter(matching.map(|(_, m)| *m)), [planted], "{factor} in {found}");
    }
    assert!(layers.factors.iter().all(|(layer, multiplicity)| {
        layer
            .factor()
            .unwrap()
            .factors
            .iter()
            .all(|own| found.factors.contains(&(own.0.clone(), *multiplicity)))
    }));
    assert_eq!(square_free_by_layers(&f, &free()), Ok(layers));
}

/// ax + b with coprime a and b that are free of the variable x is irreducible. A power of x hides
/// that, and keeps it so if b is a variable times something free of it (Eisenstein).
fn irreducible<R: FactorRing>(
    dice: &mut Dice<R>,
    ring: &PolyRing<R>,
    terms: usize,
    degree: u64,
) -> Poly<R> {
    let count = ring.variable_count();
    let (x, step) = (dice.below(count), 1 + dice.below(count - 1));
    let y = (x + step) % count;
    let free_of = |f: Poly<R>, variables: &[usize]| {
        Some(
            f.specialize(
                &Vec::from_iter(variables.iter().map(|&i| (i, ring.base().one()))),
                &free(),
            )
            .unwrap(),
        )
        .filter(|f| !f.is_zero())
        .unwrap_or(ring.one())
    };
    let [a, b] = [(); 2].map(|()| free_of(dice.sparse(ring, 2, degree), &[x, y]));
    let power = ring.variable(x).pow(1 + dice.random.below(degree + 1)).unwrap();
    let middle =
        dice.sparse(ring, terms, degree).divide(std::slice::from_ref(&power)).unwrap().remainder
            * ring.variable(y);
    (a * power + ring.variable(y) * (b + middle)).split_content_in(x, &free()).unwrap().1
}

fn in_several<R: FactorRing>(
    mut dice: Dice<R>,
    variables: usize,
    count: usize,
    terms: usize,
    degree: u64,
) {
    let ring = dice.polynomials(variables);
    planted(
        &(0..count)
            .map(|_| (irreducible(&mut dice, &ring, terms, degree), 1 + dice.random.below(5) / 4))
            .collect::<Vec<_>>(),
    );
}

fn over_finite_field<K: FiniteField + FactorRing>(mut dice: Dice<K>, len: usize) {
    let f = dice.dense(len) * dice.dense(3).pow(dice.random.below(7)).unwrap();
    let found = f.factor().unwrap();
    for method in [FactorMethod::Berlekamp, FactorMethod::CantorZassenhaus] {
        assert_eq!(f.factor_with(method, &free()).as_ref(), Ok(&found), "{method:?}");
    }
    assert_eq!(
        found.factors.iter().fold(found.unit.clone(), |product, (g, multiplicity)| product
            * g.pow(*multiplicity).unwrap()),
        f
    );
    assert_eq!(f.is_irreducible(), Ok(matches!(found.factors[..], [(_, 1)])));
    let roots = f.roots().unwrap();
    let x = f.ring().variable();
    assert_eq!(roots.len(), found.factors.iter().filter(|(g, _)| g.degree() == Some(1)).count());
    for (root, multiplicity) in roots {
        assert!(found.factors.contains(&(&x - f.ring().constant(root), multiplicity)));
    }
    // Shifts of one irreducible polynomial have equal degrees.
    let g = irreducible_polynomial(f.ring(), 1 + len / 6, &free()).unwrap();
    let shifts: Vec<_> = (0..4).map(|_| g.taylor_shift(&dice.element())).collect();
    let factors = f.ring().product(shifts.clone()).factor().unwrap().factors;
    assert_eq!(factors.iter().map(|(_, multiplicity)| multiplicity).sum::<u64>(), 4);
    for (factor, multiplicity) in factors {
        assert_eq!(shifts.iter().filter(|&shift| *shift == factor).count() as u64, multiplicity);
    }
}

/// Irreducible by Eisenstein's criterion at 3.
fn eisenstein_polynomial(dice: &mut Dice<Integers>, degree: usize) -> UniPoly<Integers> {
    let ring = UniPolyRing::new(ZZ, "x").unwrap();
    let ends = ring.variable().pow(degree as u64).unwrap().scale(&(dice.element() * 3 + 1)) + 3;
    (dice.dense(degree) * 9 + ends)
        .primitive_part()
        .taylor_shift(&(dice.below(3) as i64 - 1).into())
}

fn swinnerton_dyer(primes: &[i64]) -> UniPoly<Integers> {
    let ring = PolyRing::new(ZZ, ["x", "y"]).unwrap();
    let adjoin = |f: Poly<Integers>, p: &i64| {
        let shifted = f.substitute(&[(0, ring.parse("x + y").unwrap())], &free()).unwrap();
        shifted
            .resultant_in(
                &(ring.variable(1).pow(2).unwrap() - *p),
                1,
                ResultantMethod::Auto,
                &free(),
            )
            .unwrap()
    };
    primes.iter().fold(ring.variable(0), adjoin).to_univariate(0, &free()).unwrap()
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn the_methods_agree_over_finite_fields(word in word_field(), big in big_field(), galois in galois_field(), len in prop_oneof![1..12usize, 30..150usize], seed: u64) {
        over_finite_field(Dice::new(word, 70, seed), len);
        over_finite_field(Dice::new(big, 300, seed), len % 13 + 1);
        over_finite_field(Dice::new(galois, 40, seed), len % 20 + 1);
    }

    #[test]
    fn planted_factors_come_back_over_z(degrees in prop::collection::vec(prop_oneof![1..4usize, 1..30usize], 1..7), bits in prop::sample::select(vec![1, 20, 150]), seed: u64) {
        let (mut dice, ring) = (Dice::new(ZZ, bits, seed), PolyRing::new(ZZ, ["x"])?);
        let factors: Vec<_> = degrees.iter().map(|&degree| (ring.from_univariate(&eisenstein_polynomial(&mut dice, degree)).unwrap(), 1 + dice.random.below(3) / 2)).collect();
        planted(&factors);
        let f = ring.product(factors.into_iter().map(|(factor, _)| factor).collect());
        prop_assert_eq!(f.factor_with(FactorMethod::VanHoeij, &free())?, f.factor()?);
    }

    #[test]
    fn the_textbook_methods_agree_over_z(lengths in [1..4usize, 1..3], seed: u64) {
        let mut dice = Dice::new(ZZ, 2, seed);
        let f = dice.dense(lengths[0]) * dice.dense(lengths[1]);
        prop_assert_eq!(f.factor_with(FactorMethod::Search, &free())?, f.factor()?);
        let f = f * dice.dense(5) * dice.dense(2);
        prop_assert_eq!(f.factor_with(FactorMethod::Zassenhaus, &free())?, f.factor()?);
        let mut roots = rational_roots(&f, &free())?;
        roots.sort();
        prop_assert_eq!(roots, f.map(&QQ, |c| c.into()).roots()?);
    }

    #[test]
    fn planted_factors_come_back_in_several_variables(word in word_field(), galois in galois_field(), variables in 2..6usize, count in 1..4usize, terms in 1..7usize, degree in 1..4u64, seed: u64) {
        in_several(Dice::new(ZZ, [2, 70][seed as usize % 2], seed), variables, count, terms, degree);
        in_several(Dice::new(word, 70, seed), variables.min(4), count, terms, degree.min(2));
        in_several(Dice::new(galois, 40, seed), variables.min(3), 2, terms.min(2), 1);
    }

    #[test]
    fn planted_factors_come_back_over_a_number_field(seed: u64) {
        let mut dice = Dice::new(cubic_field(), 2, seed);
        let ring = PolyRing::new(cubic_field(), ["x"])?;
        planted(&[(ring.parse("x^2 - a")?, 1), (ring.parse("x^2 + 1")?, 1), (ring.variable(0) + ring.constant(dice.element()), 2)]);
        if seed.is_multiple_of(4) {
            in_several(dice, 2, 2, 1, 1);
        }
    }
}

#[test]
fn no_input_needs_a_search_of_subsets() {
    let (ring, degrees) = (UniPolyRing::new(ZZ, "x").unwrap(), |f: UniPoly<Integers>| {
        Vec::from_iter(f.factor().unwrap().factors.iter().filter_map(|(g, _)| g.degree()))
    });
    assert_eq!(
        degrees(
            swinnerton_dyer(&[2, 3, 5, 7, 11, 13]).taylor_shift(&1.into())
                * swinnerton_dyer(&[2, 3, 5, 7, 17])
        ),
        [32, 64]
    );
    assert_eq!(degrees(ring.parse("x^5040 - 1").unwrap()).len(), 60);
    assert_eq!(degrees(ring.parse("(x^240 - 1)/(x - 1)").unwrap()).len(), 19);
    assert_eq!(
        degrees(
            cyclotomic(&ring, 15, &free()).unwrap().compose(&ring.parse("x^12").unwrap()).unwrap()
        ),
        [24, 24, 48]
    );
    assert_eq!(degrees(ring.parse("x^60 + 64").unwrap()), [10, 10, 20, 20]);
    assert_eq!(
        degrees(ring.from_roots(&(1..=150).map(Integer::from).collect::<Vec<_>>())),
        [1; 150]
    );
}

/// A lattice of dimension 256, whose Gram-Schmidt lengths lie too far apart for a Gram matrix.
#[test]
fn hundreds_of_local_factors_are_recombined() {
    let f = swinnerton_dyer(&[2, 3, 5, 7, 11, 13, 17, 19, 23]);
    assert!(f.factor().unwrap().factors == [(f, 1)]);
}

/// The first splits in every plane modulo every prime; the others split only over an extension.
#[test]
fn false_factors_of_the_images_are_merged() {
    let sums = "((x + y)^2 + z - u)^2 - 4*(x + y)^2*z";
    for p in [3, 10_007, (1 << 61) - 1] {
        let ring = PolyRing::new(PrimeField::new(p).unwrap(), ["x", "y", "z", "u"]).unwrap();
        planted(&[sums, "x^2 + y^2", "x*y + z^3 + 1"].map(|text| (ring.parse(text).unwrap(), 1)));
    }
    let ring = PolyRing::new(PrimeField::new(2).unwrap(), ["x", "y"]).unwrap();
    planted(
        &[("x^2 + y", 2), ("y^2 + x", 3), ("x^2 + x*y + y^2", 4), ("x*y + 1", 1)]
            .map(|(text, power)| (ring.parse(text).unwrap(), power)),
    );
    let (ring, n) = (PolyRing::new(ZZ, ["x", "y", "z"]).unwrap(), unlucky_number(2));
    planted(
        &[
            format!("x^2 - y^2 + {n}*z^2"),
            format!("{n}*x^2*y + z^2 + 1"),
            format!("x^2 + ({n} + 1)*y^2*z^2 + z"),
        ]
        .map(|text| (ring.parse(&text).unwrap(), 1)),
    );
}

#[test]
fn lifting_witnesses_and_refusals() {
    let (ring, field) = (UniPolyRing::new(ZZ, "x").unwrap(), PrimeField::new(7).unwrap());
    let f = ring.parse("x^2 - 2").unwrap();
    let local = ["x - 3", "x + 3"].map(|text| ring.over(field).parse(text).unwrap());
    assert_eq!(hensel_lift(&f, &local, 3, &free()).unwrap()[0].to_string(), "x + 235");
    assert_eq!(
        [&f, &ring.parse("x^2 + 4").unwrap()].map(|f| eisenstein(f, &free())),
        [Some(2.into()), None]
    );
    assert!(ring.zero().factor().is_err() && zassenhaus(&f.pow(2).unwrap(), &free()).is_err());
    assert_eq!(
        ["7", "6", "1", "2*x", "x"].map(|text| ring.parse(text).unwrap().is_irreducible().unwrap()),
        [true, false, false, false, true]
    );
}

#[test]
fn a_listener_hears_the_fast_method_unless_it_names_another() {
    let f = PolyRing::new(PrimeField::new(7).unwrap(), ["x"])
        .unwrap()
        .parse("(x^2 + 1)^2*(x + 1)")
        .unwrap();
    let steps = Arc::new(Mutex::new(Vec::new()));
    let heard = Arc::clone(&steps);
    let control = free().with_listener(move |step| heard.lock().unwrap().push(step));

    assert_eq!(f.factor_with(FactorMethod::Auto, &control), f.factor());
    let fast = std::mem::take(&mut *steps.lock().unwrap());
    assert!(matches!(fast[..], [Step::DistinctDegree { .. }, Step::DistinctDegree { .. }]));

    assert_eq!(square_free_by_layers(&f, &control), f.square_free());
    let layers = steps.lock().unwrap();
    assert!(matches!(layers[..], [Step::SquareFreeLayer { .. }, Step::SquareFreeLayer { .. }]));
}
