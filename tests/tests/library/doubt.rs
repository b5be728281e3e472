//! Random choices follow the whole input, and doubt is inherited.

use alg::prelude::*;
use alg::rings::seed::Seed;

fn ideal(order: &str, generators: &str) -> Ideal<Rationals> {
    let ring = PolyRing::with_order(QQ, ["t", "x", "y"], order.parse().unwrap()).unwrap();
    Ideal::new(&ring, generators.split(',').map(|text| ring.parse(text).unwrap())).unwrap()
}

/// What the places of an ideal's basis are drawn from.
fn seed_of(ideal: &Ideal<Rationals>) -> Seed {
    Seed::of(ideal.ring(), ideal.generators()).joined(Seed::of(ideal.ring(), []))
}

/// Its trace is long enough to be replayed modulo primes.
fn modular() -> Ideal<Rationals> {
    ideal("grevlex", "x + 1, x^300 - y, t - x")
}

#[test]
fn the_seed_depends_on_every_exponent_and_on_the_order() {
    let seed = |order, generators| seed_of(&ideal(order, generators));
    let seeds = [
        seed("grevlex", "x^9 + x^2 + 1, y"),
        seed("grevlex", "x^9 + x^3 + 1, y"),
        seed("grevlex", "x^9 + x^2 + 2, y"),
        seed("grevlex", "x^9 + x^2, y + 1"),
        seed("grevlex", "y, x^9 + x^2 + 1"),
        seed("grlex", "x^9 + x^2 + 1, y"),
    ];
    assert!((0..seeds.len()).all(|i| !seeds[..i].contains(&seeds[i])));
    // The same polynomial, in fields that were once wider.
    assert_eq!(seed("grevlex", "x^9 + x^2 + 1 + y^99999999 - y^99999999, y"), seeds[0]);
}

/// At x = -1 the last generator is the product of the primes that the input before it would draw.
#[test]
fn an_input_built_from_its_own_primes_draws_others() {
    let mut primes: Vec<u64> = vec![2];
    for _ in 0..6 {
        let product: Integer = primes.iter().map(|&p| Integer::from(p)).product();
        let built = ideal("grevlex", &format!("x + 1, x^300 - y, x^2 - 1 + {product}"));
        let drawn = |purpose| seed_of(&built).derived(0).derived(purpose).primes(31).take(10);
        primes = (0..4).flat_map(drawn).collect();
        assert_eq!(built.basis().unwrap(), [built.ring().one()]);
    }
}

/// The named prime makes the last generator vanish, so the first trace is wrong.
#[test]
fn a_failed_check_starts_again() {
    let control = Control::default().with_primes(&[1_073_741_827]).unwrap();
    let built = || ideal("grevlex", "x + 1, x^300 - y, x^2 + 1073741826").with_control(&control);
    for ideal in [built(), built().certified()] {
        assert_eq!(ideal.basis().unwrap(), [ideal.ring().one()]);
        assert_eq!(solve(&ideal), Ok(SolutionSet::Empty));
    }
}

#[test]
fn no_later_proof_mends_unproven_generators() {
    type Operation = fn(&Ideal<Rationals>, &Ideal<Rationals>) -> alg::Result<Ideal<Rationals>>;
    let operations: [Operation; 4] =
        [|i, _| i.eliminate(&[0]), Ideal::intersection, Ideal::quotient, Ideal::saturation];
    let other = || ideal("grevlex", "y - 2");
    for (k, operation) in operations.into_iter().enumerate() {
        let derived = operation(&modular(), &other()).unwrap().certified();
        derived.basis().unwrap();
        assert!(!derived.is_proven(), "{k}");
        let proven = operation(&modular().certified(), &other()).unwrap();
        assert!(proven.is_proven() && proven.certified().is_proven(), "{k}");
    }
}

#[test]
fn doubt_passes_through_every_operand() {
    let doubtful = || ideal("grevlex", "x").with_unproven_generators();
    let sure = || ideal("grevlex", "y").certified();
    for operation in
        [Ideal::sum, Ideal::product, Ideal::intersection, Ideal::quotient, Ideal::saturation]
    {
        assert!(!operation(&sure(), &doubtful()).unwrap().certified().is_proven());
        assert!(!operation(&doubtful(), &sure()).unwrap().certified().is_proven());
        assert!(operation(&sure(), &sure()).unwrap().is_proven());
    }
    for question in [Ideal::equals, Ideal::is_subideal_of] {
        let asked = sure();
        question(&asked, &doubtful()).unwrap();
        assert!(!asked.is_proven());
    }
}

#[test]
fn doubt_about_a_basis_is_mended() {
    let ideal = modular();
    let basis = ideal.basis().unwrap().to_vec();
    assert!(!ideal.is_proven());
    let sum = ideal.sum(&modular()).unwrap().certified();
    assert_eq!(sum.basis().unwrap(), basis);
    assert!(sum.is_proven());
}
