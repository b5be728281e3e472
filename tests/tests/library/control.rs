use std::sync::{Arc, Mutex};
use std::time::Duration;

use alg::gcd::gcd_small_primes;
use alg::prelude::*;
use alg::rings::steps::Step;
use alg::rings::{Limit, Progress};
use alg_tests::Dice;

type Work<'a> = &'a dyn Fn(&Control) -> alg::Result<()>;

/// Each of these would take from seconds to years.
#[test]
fn a_deadline_stops_every_algorithm() {
    let (mut z, mut p) =
        (Dice::new(ZZ, 400, 1), Dice::new(PrimeField::new(1_073_741_827).unwrap(), 40, 1));
    let (f, g, long, a) = (z.dense(3000), z.dense(3000), p.dense(40_000), z.matrix(150, 150));
    let (ring, modular) = (
        PolyRing::new(ZZ, ["x", "y", "z", "u"]).unwrap(),
        PolyRing::new(p.ring, (0..14).map(|i| format!("x{i}"))).unwrap(),
    );
    let (wide, q) = (z.sparse(&ring, 3000, 40), f.map(&QQ, |c| c.into()));
    let generators: Vec<_> = (0..14).map(|_| p.sparse(&modular, 30, 1)).collect();
    let ideal = |control: &Control| {
        Ideal::new(&modular, generators.clone()).map(|ideal| ideal.with_control(control))
    };
    let works: [Work; 14] = [
        &|control| wide.checked_mul(&wide, control).map(drop),
        &|control| f.gcd_with(&g, GcdMethod::Euclid, control).map(drop),
        &|control| f.gcd_with(&g, GcdMethod::Subresultant, control).map(drop),
        &|control| f.resultant_with(&g, ResultantMethod::Auto, control).map(drop),
        &|control| wide.gcd_with(&wide.derivative(0), GcdMethod::Subresultant, control).map(drop),
        &|control| a.determinant_with(MatrixMethod::Bareiss, control).map(drop),
        &|control| a.map(&QQ, |c| c.into()).inverse(control).map(drop),
        &|control| a.hermite_form(control).map(drop),
        &|control| long.factor_with(FactorMethod::Auto, control).map(drop),
        &|control| f.factor_with(FactorMethod::Zassenhaus, control).map(drop),
        &|control| complex_roots(&q, 1000, control).map(drop),
        &|control| galois_group(&q, control).map(drop),
        &|control| ideal(control)?.into_basis().map(drop),
        &|control| ideal(control)?.with_method(GroebnerMethod::Buchberger).into_basis().map(drop),
    ];
    for (k, work) in works.iter().enumerate() {
        assert_eq!(
            work(&Control::default().with_timeout(Duration::from_millis(30))),
            Err(Limit::Timeout.into()),
            "work {k}"
        );
    }
}

#[test]
fn progress_is_reported_and_a_listener_can_cancel() {
    let (mut dice, control) =
        (Dice::new(PrimeField::new(65_521).unwrap(), 20, 1), Control::cancellable());
    let (ring, handle) = (PolyRing::new(dice.ring, ["x", "y", "z"]).unwrap(), control.clone());
    let control = control.with_progress(move |progress| {
        matches!(progress, Progress::Matrix { degree: 8.., .. })
            .then(|| handle.cancel())
            .unwrap_or_default()
    });
    let ideal = Ideal::new(&ring, (0..3).map(|_| dice.sparse(&ring, 9, 3))).unwrap();
    assert_eq!(ideal.with_control(&control).into_basis(), Err(Limit::Cancelled.into()));
}

/// Example 5.3.14 of the textbook.
#[test]
fn steps_carry_typed_values() {
    let (ring, candidates) = (UniPolyRing::new(ZZ, "x").unwrap(), Arc::new(Mutex::new(Vec::new())));
    let seen = candidates.clone();
    let control =
        Control::default().with_primes(&[7, 3, 5, 11]).unwrap().with_observer(move |step| {
            if let Step::Candidate { candidate, .. } = step {
                seen.lock().unwrap().extend(candidate.downcast::<UniPoly<Integers>>().cloned());
            }
        });
    gcd_small_primes(
        &ring.parse("28x^3+216x^2-193x-51").unwrap(),
        &ring.parse("8x^3+78x^2+33x-442").unwrap(),
        &control,
    )
    .unwrap();
    assert_eq!(
        *candidates.lock().unwrap(),
        ["3x + 1", "x - 2", "2x + 17"].map(|text| ring.parse(text).unwrap())
    );
}
