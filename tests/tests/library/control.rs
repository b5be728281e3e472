use std::sync::{Arc, Mutex};
use std::time::Duration;

use alg::gcd::gcd_small_primes;
use alg::prelude::*;
use alg::rings::steps::Step;
use alg::rings::{Limit, Limits, Progress};
use alg_tests::{Dice, on_threads};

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

/// Each of these is one operation on coefficients, or takes no control at all.
#[test]
fn a_deadline_stops_arithmetic() {
    let field = rational_functions(PolyRing::new(ZZ, ["s", "t", "u"]).unwrap());
    let a = field.parse("(s^9999 - 1)*(t^9999 - 1)*(u^9999 - 1)").unwrap();
    let b = field.parse("1/((s - 1)*(t - 1)*(u - 1))").unwrap();
    let matrix =
        Matrix::from_rows(field.clone(), vec![vec![field.inverse(&b).unwrap(), a.clone()]])
            .unwrap();
    let line = UniPolyRing::new(QQ, "x").unwrap();
    let (f, g) = (line.parse("x^3000 + 2").unwrap(), line.parse("x^2000 + 3*x + 1").unwrap());
    let works: [Work; 5] = [
        &|control| field.checked_mul(&a, &b, control).map(drop),
        &|control| matrix.rref(control).map(drop),
        &|control| control.run(|| Ok(field.mul(&a, &b))).map(drop),
        &|control| line.checked_gcd(&f, &g, control).map(drop),
        &|control| control.run(|| Ok(((Integer::ONE << 86_243) - 1).is_prime())).map(drop),
    ];
    for (k, work) in works.iter().enumerate() {
        let control = Control::default().with_timeout(Duration::from_millis(30));
        assert_eq!(work(&control), Err(Limit::Timeout.into()), "work {k}");
    }
}

fn limited(integer_bits: u64, terms: u64) -> Control {
    let mut limits = Limits::default();
    limits.integer_bits = integer_bits;
    limits.terms = terms;
    Control::default().with_limits(limits)
}

#[test]
fn a_limit_is_an_error_and_never_a_wrong_answer() {
    let ring = PolyRing::new(ZZ, ["x"]).unwrap();
    let (f, g) = (ring.parse("x^1000 - 1").unwrap(), ring.parse("x - 1").unwrap());
    assert_eq!(ring.checked_divide(&f, &g, &limited(99, 999)), Err(Limit::Terms(999).into()));
    assert_eq!(ring.checked_divide(&f, &g, &limited(99, 1000)).unwrap().unwrap() * &g, f);
    assert_eq!(ring.checked_divide(&f, &(&g - 1), &limited(1000, 1000)), Ok(None));
    let line = UniPolyRing::new(ZZ, "x").unwrap();
    let (f, g) = (line.parse("x^3000 - 2^3000").unwrap(), line.parse("x - 2").unwrap());
    assert_eq!(line.checked_divide(&f, &g, &limited(99, 9999)), Err(Limit::IntegerBits(99).into()));
    assert!(line.divide(&f, &g).is_some());
}

#[test]
fn functions_with_no_control_use_the_current_one() {
    let ring = UniPolyRing::new(ZZ, "x").unwrap();
    let f = ring.parse("x^50 + 3").unwrap();
    let works: [&dyn Fn() -> alg::Result<()>; 4] = [
        &|| alg::gcd::sylvester_matrix(&f, &f).map(drop),
        &|| alg::poly::bounds::resultant(&f, &f).map(drop),
        &|| f.pow(40).map(drop),
        &|| ring.parse("2^200").map(drop),
    ];
    for (k, work) in works.into_iter().enumerate() {
        assert!(matches!(limited(99, 999).run(work), Err(alg::Error::Limit(_))), "work {k}");
        assert_eq!(work(), Ok(()), "work {k}");
    }
}

/// A thread that waits for its own tasks takes up those of others.
#[test]
fn a_control_reaches_its_own_tasks_and_no_others() {
    use alg::rings::parallel;
    use rayon::prelude::*;

    let long = || (Integer::ONE << 5000).bits();
    let task = |i: usize| match i % 2 {
        0 => assert_eq!(long(), 5001),
        _ => {
            let each = |k: usize| if k == 63 { long() } else { 0 };
            let outcome = limited(99, 99).run(|| Ok(parallel::map(true, 0..64, each)));
            assert_eq!(outcome, Err(Limit::IntegerBits(99).into()));
        }
    };
    on_threads(4, || (0..2000).into_par_iter().with_max_len(1).for_each(task));
}

#[test]
#[should_panic = "not ours"]
fn a_panic_passes_through_a_control() {
    drop(Control::default().run::<()>(|| panic!("not ours")));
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
