use alg::prelude::*;
use alg::solve::*;
use alg_tests::*;
use proptest::prelude::*;

use crate::free;

fn poly(text: &str) -> UniPoly<Rationals> {
    UniPolyRing::new(QQ, "x").unwrap().parse(text).unwrap()
}

fn ideal<K: SolveField>(field: K, variables: &[&str], generators: &str) -> Ideal<K> {
    let ring = PolyRing::new(field, variables).unwrap();
    Ideal::new(&ring, generators.split(',').map(|text| ring.parse(text).unwrap())).unwrap()
}

/// The number of distinct real roots, by Sturm's theorem.
fn sturm(f: &UniPoly<Rationals>) -> usize {
    let chain = std::iter::successors(Some((f.clone(), f.derivative())), |(a, b)| {
        Some((b.clone(), -a.div_rem(b).ok()?.1))
    });
    let ends: Vec<_> = chain
        .map(|(a, _)| {
            (
                a.leading_coefficient().unwrap().numerator().is_negative(),
                a.degree().unwrap() % 2 == 1,
            )
        })
        .collect();
    let changes = |sign: fn(&(bool, bool)) -> bool| {
        ends.windows(2).filter(|pair| sign(&pair[0]) != sign(&pair[1])).count()
    };
    changes(|end| end.0 != end.1) - changes(|end| end.0)
}

fn texts(set: alg::Result<SolutionSet<Number>>) -> Vec<String> {
    let Ok(SolutionSet::Finite(points)) = set else { panic!("{set:?}") };
    points
        .iter()
        .map(|point| point.iter().map(Number::to_string).collect::<Vec<_>>().join(" "))
        .collect()
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn real_roots_are_those_that_sturm_counts(lengths in [1..14usize, 1..4], bits in prop::sample::select(vec![2, 10, 100]), seed: u64) {
        let mut dice = Dice::new(QQ, bits, seed);
        let f = dice.dense(lengths[0]) * dice.dense(lengths[1]).pow(2)?;
        let intervals = isolate_real_roots(&f, &free())?;
        let simple = f.div_rem(&f.gcd(&f.derivative())?)?.0;
        prop_assert_eq!(intervals.len(), sturm(&f));
        prop_assert!(intervals.windows(2).all(|pair| pair[0].0.high < pair[1].0.low));
        let roots = real_roots(&f, 25, &free())?;
        prop_assert_eq!(roots.len(), intervals.len());
        for ((root, multiplicity), (interval, same)) in roots.into_iter().zip(intervals) {
            prop_assert_eq!(multiplicity, same);
            prop_assert!(QQ.mul(&simple.evaluate(&interval.low), &simple.evaluate(&interval.high)) <= QQ.zero());
            let [low, high] = [QQ.sub(&root.center()[0], &root.radius()), QQ.add(&root.center()[0], &root.radius())];
            prop_assert!(QQ.mul(&simple.evaluate(&low), &simple.evaluate(&high)) <= QQ.zero());
            prop_assert_eq!(count_real_roots(&f, &low, &high, &free())?, 1);
        }
    }

    #[test]
    fn planted_complex_roots_lie_in_their_discs(count in 1..9usize, bits in prop::sample::select(vec![2, 30, 200]), seed: u64) {
        let mut dice = Dice::new(QQ, bits, seed);
        let x = poly("x");
        let planted: Vec<_> = (0..count).map(|_| [dice.element(), dice.non_zero()]).collect();
        let pair = |[re, im]: &[Rational; 2]| (&x - x.ring().constant(re.clone())).pow(2).unwrap() + x.ring().constant(QQ.mul(im, im));
        let roots = complex_roots(&x.ring().product(planted.iter().map(pair).collect()), 30, &free())?;
        prop_assert_eq!(roots.iter().map(|root| root.1).sum::<u64>(), 2 * count as u64);
        for point in &planted {
            let holds = |root: &Number| {
                let gap = [0, 1].map(|i| QQ.sub(&root.center()[i], &point[i]));
                QQ.dot(&gap, &gap) <= QQ.pow(&root.radius(), 2)
            };
            prop_assert_eq!(roots.iter().filter(|(root, _)| holds(root)).count(), 1);
        }
    }

    #[test]
    fn solutions_over_a_small_field_are_those_of_a_search(p in prop::sample::select(vec![2, 3, 5]), count in 1..5usize, seed: u64) {
        let mut dice = Dice::new(PrimeField::new(p)?, 9, seed);
        let ring = dice.polynomials(3);
        let ideal = Ideal::new(&ring, (0..count).map(|_| dice.sparse(&ring, 4, 1)))?;
        let all = (0..p * p * p).map(|k| vec![k / p / p, k / p % p, k % p]);
        let expected: Vec<_> = all.filter(|point| ideal.generators().iter().all(|f| f.evaluate(point) == Ok(0))).collect();
        let found = match solve(&ideal)? {
            SolutionSet::Finite(points) | SolutionSet::Infinite { points: Some(points), .. } => points,
            SolutionSet::Empty => Vec::new(),
            unlisted => panic!("{unlisted:?}"),
        };
        prop_assert_eq!(found, expected);
    }

    #[test]
    fn planted_rational_points_come_back(count in 1..5usize, seed: u64) {
        let mut dice = Dice::new(QQ, 1, seed);
        let ring = PolyRing::new(QQ, ["x", "y"])?;
        let mut points: Vec<_> = (0..count).map(|_| vec![dice.element(), dice.element()]).collect();
        let at = |point: &Vec<Rational>| Ideal::new(&ring, [0, 1].map(|i| ring.variable(i) - ring.constant(point[i].clone()))).unwrap();
        let ideal = points.iter().try_fold(at(&points[0]), |product, point| product.product(&at(point)))?;
        points.sort();
        points.dedup();
        prop_assert_eq!(texts(solve_complex(&ideal, 5)).len(), points.len());
        prop_assert_eq!(solve(&ideal)?, SolutionSet::Finite(points));
    }
}

#[test]
fn every_printed_digit_is_right() {
    let printed = |f, digits| {
        Vec::from_iter(
            complex_roots(&poly(f), digits, &free())
                .unwrap()
                .iter()
                .map(|(root, _)| root.to_string()),
        )
    };
    assert_eq!(printed("x^2 - 2", 50)[1], "1.4142135623730950488016887242096980785696718753769");
    assert_eq!(printed("(3x - 1)(x^2 + 1)x", 5), ["-1*I", "0", "1*I", "0.33333"]);
    assert_eq!(printed("x^2 - 3x + 37/16", 20), ["1.5-0.25*I", "1.5+0.25*I"]);
    assert_eq!(printed("(10^40x^2 - 2)(x - 10^30)", 3), ["-1.41e-20", "1.41e-20", "1.0e30"]);
    assert_eq!(printed("(x - 1)^2 + 1/10^80", 3), ["1-1.0e-40*I", "1+1.0e-40*I"]);
    assert_eq!(
        real_factors(&poly("x^3 + x"), 5, &free())
            .unwrap()
            .iter()
            .map(|factor| factor.to_string())
            .collect::<Vec<_>>(),
        ["x", "x^2 + 1"]
    );
}

#[test]
fn factors_have_the_right_signs_and_multiplicities() {
    let f = poly("(x^2 - 2)(2x + 1)^3(x^2 + 3x + 5)^2");
    let printed = |factors: alg::Result<Vec<NumericFactor>>| -> Vec<String> {
        let power = |factor: &NumericFactor| format!("({factor})^{}", factor.multiplicity);
        factors.unwrap().iter().map(power).collect()
    };
    assert_eq!(
        printed(real_factors(&f, 4, &free())),
        ["(x + 1.414)^1", "(x + 0.5)^3", "(x - 1.414)^1", "(x^2 + 3*x + 5)^2"]
    );
    let over_c = complex_factors(&f, 4, &free()).unwrap();
    let mut constants: Vec<_> =
        over_c.iter().map(|factor| factor.coefficients[0].to_string()).collect();
    constants.sort();
    assert_eq!(constants, ["-1.414", "0.5", "1.414", "1.5+1.658*I", "1.5-1.658*I"]);
}

#[test]
fn a_count_includes_both_ends_and_nothing_beyond() {
    let f = poly("(x^2 - 2)(x - 1)^2(x + 3)");
    let count = |low, high| {
        count_real_roots(&f, &QQ.parse(low).unwrap(), &QQ.parse(high).unwrap(), &free()).unwrap()
    };
    assert_eq!(count("-3", "1"), 3);
    assert_eq!(count("1", "1"), 1);
    assert_eq!(count("1.001", "1.41421356237"), 0);
    assert_eq!(count("1.001", "1.41421356238"), 1);
    assert_eq!(count("2", "-2"), 0);
}

#[test]
fn the_hard_families_are_no_obstacle() {
    let x = poly("x");
    let chebyshev =
        (0..150).fold((poly("1"), x.clone()), |(old, new), _| (new.clone(), &x * new * 2 - old)).0;
    let wilkinson = x.ring().from_roots(&(1..=60).map(Rational::from).collect::<Vec<_>>());
    for (f, real) in [
        (chebyshev, 150),
        (poly("x^150 - 2(101x - 1)^2"), 4),
        (poly("x^40 + 2(101x - 1)^2"), 0),
        (wilkinson + 1, 60),
    ] {
        let roots = real_roots(&f, 20, &free()).unwrap();
        assert_eq!(roots.len(), real);
        for (root, _) in roots {
            let [center, _] = root.center();
            let low = f.evaluate(&QQ.sub(&center, &root.radius()));
            let high = f.evaluate(&QQ.add(&center, &root.radius()));
            assert_ne!(low.numerator().sign(), high.numerator().sign());
        }
        assert_eq!(Some(complex_roots(&f, 20, &free()).unwrap().len()), f.degree());
    }
}

#[test]
fn systems_over_r_and_c() {
    let circles = ideal(QQ, &["x", "y"], "(x^2 + y^2 - 1)^2, x^2*y^2, y^3 - y^2*x");
    assert_eq!(texts(solve_real(&circles, 5)), ["-1 0", "1 0"]);
    let mixed = ideal(QQ, &["x", "y", "z"], "x^2 - 2, y^2 + 1, z*(z - x)");
    assert_eq!(texts(solve_real(&mixed, 3)), [""; 0]);
    assert_eq!(
        texts(solve_complex(&mixed, 3))[..3],
        ["-1.41 -1*I -1.41", "-1.41 -1*I 0", "-1.41 1*I -1.41"]
    );
    assert!(mixed.is_proven());
    assert_eq!(
        solve(&ideal(QQ, &["x", "y"], "x*y - 1")),
        Ok(SolutionSet::Infinite { free: vec![1], points: None })
    );
    assert_eq!(solve(&ideal(QQ, &["x"], "x, x + 1")), Ok(SolutionSet::Empty));
}

/// msolve 0.10.1 leaves out the first of these. Singular counts three.
#[test]
fn a_real_solution_beside_a_multiple_one_is_kept() {
    let system = "67*x*z^2 + 116*y + 55*z, 5*x^2*y + 99*x^2 + 79*x*z, 18*y^3 + 113*z^2";
    assert_eq!(
        texts(solve_real(&ideal(QQ, &["x", "y", "z"], system), 4)),
        ["0 -27.93 58.9", "0 0 0", "1.778 -2.839 -1.909"]
    );
}

/// With more than 32 solutions, the radical is found modulo primes unless a proof is asked for.
#[test]
fn many_multiple_solutions_are_listed_once() {
    let system = "(x^3 - 2*x + y)^2*(x - y - 1), (y^3 - 3*y + 1)^2*(y - 5)";
    let radical = ideal(QQ, &["x", "y"], &system.replace(")^2", ")"));
    let plain = ideal(QQ, &["x", "y"], system);
    let proved = ideal(QQ, &["x", "y"], system).certified();
    let expected = texts(solve_complex(&radical, 8));
    assert_eq!((expected.len(), plain.degree()), (16, Ok(49.into())));
    assert_eq!((&texts(solve_complex(&plain, 8)), plain.is_proven()), (&expected, false));
    assert_eq!((&texts(solve_complex(&proved, 8)), proved.is_proven()), (&expected, true));
}

/// One polynomial for each transitive group of degree up to 7. PARI's `polgalois` gave the orders.
#[test]
fn galois_groups_of_low_degree() {
    for line in include_str!("../../fixtures/galois.txt").lines() {
        let [f, order, name] = line.split(';').collect::<Vec<_>>()[..] else { panic!("{line}") };
        let group = galois_group(&poly(f), &free()).unwrap();
        assert_eq!((group.order.to_string().as_str(), group.name.as_str()), (order, name), "{f}");
        assert_eq!(
            group.solvable,
            !["A5", "S5", "A6", "S6", "PSL(3,2)", "A7", "S7"].contains(&name)
        );
    }
}

#[test]
fn galois_groups_of_products_and_of_high_degree() {
    let name = |f| galois_group(&poly(f), &free()).map(|group| group.name);
    for (f, expected) in [
        ("(x^2 - 2)(x^2 - 3)(x^2 - 6)", "C2 x C2"),
        ("(x^3 - 2)(x^2 + 3)", "S3"),
        ("(x^4 - 2)(x^3 - 3x + 1)^2", "C3 x D4"),
        ("x^30 - x - 1", "S30"),
        ("x^8 + 1", "C2 x C4"),
        ("7", "C1"),
    ] {
        assert_eq!(name(f).as_deref(), Ok(expected), "{f}");
    }
    assert!(matches!(name("x^30 - x^2 - 1"), Err(alg::Error::Unsupported(_))));
    assert_eq!(galois_group(&poly("x^4 - x - 1"), &free()).unwrap().derived_series, [24, 12, 4, 1]);
    let f =
        UniPolyRing::new(PrimeField::new(2).unwrap(), "x").unwrap().parse("x^5 + x^4 + 1").unwrap();
    assert_eq!(galois_group_finite(&f, &free()).unwrap().name, "C6");
}

/// A system with a planted point, whose generators have coprime leading monomials under weights.
fn solved_under_weights<K: SolveField>(mut dice: Dice<K>, field: K) {
    let order = MonomialOrder::Weighted(vec![1, 9, 3]);
    let ring = PolyRing::with_order(field.clone(), ["x", "y", "z"], order).unwrap();
    let point = [(); 3].map(|_| dice.element()).to_vec();
    let mut generators = Vec::new();
    for text in ["z^3 - x^8 - x*z", "y^2 - z^2*x^9 - y*x^4 - x", "x^23 + y*z^2*x^7 + z*x^3 + y"] {
        let f = ring.parse(text).unwrap();
        generators.push(&f - ring.constant(f.evaluate(&point).unwrap()));
    }
    let ideal = Ideal::new(&ring, generators.clone()).unwrap();
    assert_eq!(ideal.degree(), Ok(138.into()));
    let Ok(SolutionSet::Finite(points)) = solve(&ideal) else { panic!("there are 138") };
    assert!(points.contains(&point));
    assert!(
        points.iter().all(|p| generators.iter().all(|f| field.is_zero(&f.evaluate(p).unwrap())))
    );

    let plain = ring.reordered(MonomialOrder::GrevLex).unwrap();
    let in_grevlex = Ideal::new(&plain, generators.iter().map(|f| f.convert(&plain).unwrap()));
    assert_eq!(solve(&in_grevlex.unwrap()), Ok(SolutionSet::Finite(points)));
}

proptest! {
    #![proptest_config(config(6))]

    #[test]
    fn a_basis_under_weights_is_solved_in_every_finite_field(word in word_field(), big in big_field(), galois in galois_field(), seed: u64) {
        solved_under_weights(Dice::new(word, 70, seed), word);
        solved_under_weights(Dice::new(big.clone(), 300, seed), big);
        solved_under_weights(Dice::new(galois.clone(), 40, seed), galois);
    }
}

proptest! {
    #![proptest_config(config(20))]

    /// A grid of points, with a multiplicity for each value of a coordinate, in skew coordinates.
    #[test]
    fn multiplicities_are_those_that_were_planted(first in prop::collection::vec(1..4u64, 1..4), second in prop::collection::vec(1..4u64, 1..4), skew in -2..3i64) {
        let product = |form: &str, powers: &[u64]| {
            Vec::from_iter(powers.iter().enumerate().map(|(k, e)| format!("({form} - {k})^{e}"))).join("*")
        };
        let generators = format!("{}*((x + ({skew})*y)^2 + 1), {}", product(&format!("x + ({skew})*y"), &first), product("y", &second));
        let ideal = ideal(QQ, &["x", "y"], &generators);
        let SolutionSet::Finite(points) = solve(&ideal)? else { panic!("a grid is finite") };
        let real = real_zeros(&ideal, 5)?;
        prop_assert_eq!((points.len(), real.len()), (first.len() * second.len(), points.len()));
        for (point, (_, counted)) in points.iter().zip(&real) {
            let [x, y] = [0, 1].map(|i| point[i].numerator().to_i64().unwrap());
            let planted = first[(x + skew * y) as usize] * second[y as usize];
            prop_assert_eq!((multiplicity(&ideal, point)?, *counted), (planted, planted));
        }
        let total: u64 = complex_zeros(&ideal, 5)?.iter().map(|(_, multiplicity)| multiplicity).sum();
        prop_assert_eq!(ideal.degree()?, Integer::from(total));
    }
}

#[test]
fn only_isolated_solutions_have_multiplicities() {
    let [zero, one] = [QQ.zero(), QQ.one()];
    let cusp = ideal(QQ, &["x", "y"], "y^2 - x^3, x*y");
    assert_eq!(multiplicity(&cusp, &[zero.clone(), zero.clone()]), Ok(5));
    assert_eq!(multiplicity(&cusp, &[one.clone(), one]), Ok(0));
    assert!(multiplicity(&cusp, std::slice::from_ref(&zero)).is_err());
    let curve = ideal(QQ, &["x", "y"], "y^2 - x^3");
    assert!(multiplicity(&curve, &[zero.clone(), zero]).is_err() && real_zeros(&curve, 5).is_err());
    assert_eq!(real_zeros(&ideal(QQ, &["x"], "x, x - 1"), 5), Ok(Vec::new()));
}
