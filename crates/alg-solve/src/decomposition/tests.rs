use alg_gcd::rational_functions;
use alg_poly::{MonomialOrder, Parse, Poly, PolyRing};
use alg_rings::{Error, PrimeField, QQ, Random, Ring};
use itertools::Itertools;

use super::*;

fn ideal<K: SolveField>(field: K, text: &str) -> Ideal<K> {
    let ring = PolyRing::with_order(field, ["x", "y", "z", "u"], MonomialOrder::GrevLex).unwrap();
    Ideal::new(&ring, text.split(',').map(|f| ring.parse(f).unwrap())).unwrap()
}

fn same<K: SolveField>(first: &Ideal<K>, second: &Ideal<K>) -> bool {
    first.equals(second).unwrap()
}

fn common<K: SolveField>(like: &Ideal<K>, ideals: impl Iterator<Item = Ideal<K>>) -> Ideal<K> {
    let whole = Ideal::new(like.ring(), [like.ring().one()]).unwrap();
    ideals.fold(whole, |common, ideal| common.intersection(&ideal).unwrap())
}

/// `primes` are the associated ones, of which so many come first as are minimal.
fn check<K: SolveField>(given: &Ideal<K>, primes: &[Ideal<K>], minimal: usize) {
    let are = |found: &[Ideal<K>], expected: &[Ideal<K>]| {
        found.len() == expected.len() && expected.iter().all(|p| found.iter().any(|q| same(p, q)))
    };
    let found = minimal_primes(given).unwrap();
    assert!(are(&found, &primes[..minimal]), "{given}: {found:?}");
    assert!(same(&radical(given).unwrap(), &common(given, found.into_iter())), "{given}");

    let components = primary_decomposition(given).unwrap();
    assert!(
        are(&components.iter().map(|c| c.prime.clone()).collect_vec(), primes),
        "{given}: {components:?}"
    );
    assert!(same(&common(given, components.iter().map(|c| c.primary.clone())), given), "{given}");
    for PrimaryComponent { primary, prime } in &components {
        assert!(primary.is_subideal_of(prime).unwrap());
        assert!(prime.generators().iter().all(|f| primary.radical_contains(f).unwrap()));
        // No other prime is associated to it.
        for other in primes.iter().filter(|other| !other.is_subideal_of(prime).unwrap()) {
            assert!(same(&primary.quotient(other).unwrap(), primary), "{given}: {primary}");
        }
    }
}

fn check_texts<K: SolveField>(field: K, given: &str, minimal: &str, embedded: &str) {
    let list = |text: &str| {
        text.split_terminator(';').map(|part| ideal(field.clone(), part)).collect_vec()
    };
    let minimal = list(minimal);
    check(&ideal(field.clone(), given), &[minimal.clone(), list(embedded)].concat(), minimal.len());
}

#[test]
fn known_decompositions_over_q() {
    for (given, minimal, embedded) in [
        ("0", "0", ""),
        ("3", "", ""),
        ("x^2*(y^2 + 1)^3", "x; y^2 + 1", ""),
        ("x^2, x*y", "x", "x, y"),
        ("x^3, x^2*y, x*y*z^2", "x", "x, y; x, z"),
        ("x^40, x^39*y", "x", "x, y"),
        // No member factors, and no variable is primitive.
        ("x^2 - u, y^2 - u", "x - y, y^2 - u; x + y, y^2 - u", ""),
        ("x^2 - u, y^2 - z", "x^2 - u, y^2 - z", ""),
        ("x*z - y^2, y*u - z^2", "y, z; x*z - y^2, y*u - z^2, x*u - y*z", ""),
        (
            "x^2 - 2, y^2 - 2, z^2 - 3, u",
            "x - y, y^2 - 2, z^2 - 3, u; x + y, y^2 - 2, z^2 - 3, u",
            "",
        ),
        (
            "x^2 + y^2 - 1, y - x^2 + 1, z^9, u",
            "x, y + 1, z, u; x - 1, y, z, u; x + 1, y, z, u",
            "",
        ),
        // Complete intersections with a free variable in a leading monomial.
        ("x*y - z*u - 1, x*z - y - u^2", "x*y - z*u - 1, x*z - y - u^2", ""),
        ("x^2*z^2 - u, y^2*z^2 - u", "z, u; x - y, y^2*z^2 - u; x + y, y^2*z^2 - u", ""),
        ("x^2 + y^2 + z^2 - 1, x^2 + y^2 - 1", "z, x^2 + y^2 - 1", ""),
        ("x^2 - u, (y - x)^2 + z, z^2", "x - y, y^2 - u, z", ""),
        // So many points go through a rational univariate representation.
        (
            "x^5 - 2, y^5 - 2, z - x - y, u",
            "x - y, y^5 - 2, z - 2y, u; x^4 + x^3*y + x^2*y^2 + x*y^3 + y^4, y^5 - 2, z - x - y, u",
            "",
        ),
        ("x^5 - 2, (y - x)^2 + z, z^3, u", "x - y, y^5 - 2, z, u", ""),
        ("x^5 - y - 1, y^5 - x - 3, z, u", "x^5 - y - 1, y^5 - x - 3, z, u", ""),
    ] {
        check_texts(QQ, given, minimal, embedded);
    }
}

#[test]
fn known_decompositions_in_small_characteristic() {
    for (p, given, minimal) in [
        (2, "x^2 - u, y^2 - u", "x - y, y^2 - u"),
        (2, "x^4 - u, y^2 - u*z^2", "x^4 - u, y - x^2*z"),
        // The field of its zeros has no primitive element over that of z and u.
        (2, "x^2 - u, y^2 - z", "x^2 - u, y^2 - z"),
        (3, "x^3 - u, y^6 - u^2", "x - y, x^3 - u; x + y, x^3 - u"),
        (
            2,
            "x^2 + x + 1, y^2 + y + 1, z^3 + z + 1, u",
            "x + y, y^2 + y + 1, z^3 + z + 1, u; x + y + 1, y^2 + y + 1, z^3 + z + 1, u",
        ),
        (2, "x^2 + x + u, y^2 + y + z", "x^2 + x + u, y^2 + y + z"),
        (5, "x^5 - 2, y^2 - x^2, z, u^5", "x - 2, y - 2, z, u; x - 2, y + 2, z, u"),
    ] {
        check_texts(PrimeField::of_prime(p), given, minimal, "");
    }
}

/// Each prime is a graph over the last two variables.
#[test]
fn planted_primes_are_found_again() {
    let mut random = Random::new(5);
    for round in 0..24 {
        let field = PrimeField::of_prime([2, 3, 32003, u64::MAX - 58][round % 4]);
        let ring = ideal(field, "0").ring().clone();
        let mut graph = |variable: usize| -> Poly<PrimeField> {
            let mut factor = || {
                ring.variable(2 + random.below(2) as usize) + ring.from_integer(&random.integer(2))
            };
            ring.variable(variable) - factor() * factor()
        };
        let surfaces = [(); 2].map(|()| Ideal::new(&ring, [graph(0), graph(1)]).unwrap());
        if same(&surfaces[0], &surfaces[1]) {
            continue;
        }
        let curve = surfaces[0].sum(&ideal(field, "z - u^2")).unwrap();
        let square = |ideal: &Ideal<_>| ideal.product(ideal).unwrap();
        let second = if round % 3 == 0 { square(&surfaces[1]) } else { surfaces[1].clone() };
        let given = surfaces[0].intersection(&second).unwrap();
        let cube = square(&curve).product(&curve).unwrap();
        check(&given, &surfaces, 2);
        if round < 4 {
            let [first, second] = surfaces;
            check(&given.intersection(&cube).unwrap(), &[first, second, curve], 2);
        }
    }
}

#[test]
fn sections_tell_whether_a_complete_intersection_is_prime() {
    let shown = |text, degree| {
        let sections = special::Sections { ideal: &ideal(QQ, text), free: &[2, 3], degree };
        [
            special::is_plainly_reduced(&sections).unwrap(),
            special::is_plainly_prime(&sections).unwrap(),
        ]
    };
    assert_eq!(shown("x*y - z*u - 1, x*z - y - u^2", 4), [true, true]);
    assert_eq!(shown("x*z - y^2, y*u - z^2", 4), [true, false]);
    assert_eq!(shown("x*z - y^2, (y - u)^2", 4), [false, false]);
}

#[test]
fn dense_components_are_found_again() {
    let field = PrimeField::of_prime(32003);
    let surface = "(x + 2y + 3z + 5u + 7)^3 - x^3 - y, (x - y + z - 4u + 2)^3 - x^3 + z*u";
    let primes = [ideal(field, surface), ideal(field, "x, (y + z + u + 1)^3 - y^3 - z")];
    check(&primes[0], &primes[..1], 1);
    check(&primes[0].intersection(&primes[1]).unwrap(), &primes, 2);
}

#[test]
fn answers_come_in_the_ideals_own_order() {
    let ring = PolyRing::new(QQ, ["x", "y"]).unwrap();
    let given = Ideal::new(&ring, [ring.parse("(x - y^2)^2").unwrap()]).unwrap();
    assert_eq!(radical(&given).unwrap().basis().unwrap(), [ring.parse("x - y^2").unwrap()]);
}

#[test]
fn inseparable_zeros_over_parameters_are_found_or_refused() {
    let field = rational_functions(PolyRing::new(PrimeField::of_prime(2), ["s", "t"]).unwrap());
    let found = minimal_primes(&ideal(field.clone(), "x^2 - s, y^2 - s, z, u")).unwrap();
    assert!(
        matches!(&found[..], [prime] if same(prime, &ideal(field.clone(), "x - y, y^2 - s, z, u")))
    );
    let refused = minimal_primes(&ideal(field, "x^2 - s, y^2 - t, z, u"));
    assert!(matches!(refused, Err(Error::Unsupported(_))));
}
