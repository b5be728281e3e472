//! The table of operations, and values on their way from call to call.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use alg::prelude::*;
use alg_dynamic::{Answer, ErrorKind, Format, Kind, Operation, Result, Setting, Settings, Value};

fn settings(given: &[(Setting, &str)]) -> Settings {
    let mut settings = Settings::default();
    for (setting, text) in given {
        settings.set(*setting, text).unwrap();
    }
    settings
}

fn call(name: &str, operands: &[Value], given: &[(Setting, &str)]) -> Result<Answer> {
    Operation::named(name)?.call(operands, &settings(given), &Control::default())
}

fn value(name: &str, operands: &[Value], given: &[(Setting, &str)]) -> Value {
    call(name, operands, given).unwrap().value()
}

fn over(ring: &str, text: &str) -> Value {
    value("expand", &[text.into()], &[(Setting::Ring, ring)])
}

fn example(operation: &Operation) -> (Vec<Value>, Settings) {
    let mut operands = Vec::new();
    let mut settings = Settings::default();
    let mut words = shlex::Shlex::new(operation.example());
    while let Some(word) = words.next() {
        match Setting::ALL.iter().find(|setting| word == format!("--{}", setting.name())) {
            Some(&setting) => {
                let text = setting.placeholder().and_then(|_| words.next()).unwrap_or_default();
                settings.set(setting, &text).unwrap();
            }
            None if word == "--steps" => settings.show_working(100),
            None => operands.push(word.into()),
        }
    }
    (operands, settings)
}

#[test]
fn each_example_gives_an_answer_with_the_keys_of_its_row() {
    for operation in Operation::all() {
        let (operands, settings) = example(operation);
        let answer = operation.call(&operands, &settings, &Control::default());
        let answer = answer.unwrap_or_else(|error| panic!("{}: {error}", operation.name()));
        assert!(answer.fields().count() > 0 && answer.is_proven(), "{}", operation.name());
        assert!(answer.fields().all(|(key, _)| operation.keys().contains(&key)));
        assert_eq!(!answer.steps().is_empty(), operation.example().contains("--steps"));
        assert!(std::ptr::eq(Operation::named(operation.name()).unwrap(), operation));
    }
}

#[test]
fn a_value_crosses_threads_with_its_ring() {
    let f = over("GF(4)", "x^2 + x + 1");
    let roots = std::thread::spawn(move || value("roots", &[f], &[])).join().unwrap();
    assert_eq!(roots.to_string(), "[[a, 1], [a + 1, 1]]");
    let root = roots.members().next().unwrap().members().next().unwrap();
    assert_eq!(root.kind(), Kind::Element);
    assert_eq!(value("minpoly", &[root], &[]).to_string(), "x^2 + x + 1");
}

#[test]
fn operands_of_other_rings_are_converted_or_refused() {
    let operands = [over("GF(5)", "x - 1"), over("GF(7)", "x + 4")];
    let error = call("gcd", &operands, &[]).err().unwrap();
    assert!(error.to_string().contains("different rings, GF(5) and GF(7)"), "{error}");
    assert_eq!(value("gcd", &operands, &[(Setting::Ring, "Z")]).to_string(), "x + 4");

    let mixed = call("gcd", &[over("Q", "x/2 + 2"), operands[0].clone()], &[]).unwrap();
    assert_eq!(format!("{} over {}", mixed.value(), mixed.ring()), "x + 4 over GF(5)");
    let error = call("expand", &[over("Q", "x/5")], &[(Setting::Ring, "GF(5)")]).err().unwrap();
    assert_eq!(error.kind(), ErrorKind::Input);

    let lifted = call("expand", &[over("GF(4)", "a*x")], &[(Setting::Ring, "Z")]).unwrap();
    assert_eq!(lifted.variables(), ["a", "x"]);
}

#[test]
fn typed_operands_give_what_their_text_gives() {
    let rings: [&[(Setting, &str)]; 8] = [
        &[(Setting::Ring, "Z")],
        &[(Setting::Ring, "GF(7)")],
        &[(Setting::Ring, "GF(2^127 - 1)")],
        &[(Setting::Ring, "GF(9)")],
        &[(Setting::Ring, "GF((2^89 - 1)^2)")],
        &[(Setting::Extend, "a^2 - 2")],
        &[(Setting::Params, "a")],
        &[(Setting::Ring, "GF(3)"), (Setting::Params, "a")],
    ];
    for ring in rings {
        let texts: [Value; 2] = ["(y + a)*(z - 2)".into(), "(y + a)*(x + a*y)".into()];
        let typed = texts.clone().map(|text| value("expand", &[text], ring));
        for name in ["gcd", "lcm", "resultant", "divide"] {
            let expected = value(name, &texts, ring).to_string();
            assert_eq!(value(name, &typed, &[]).to_string(), expected, "{name} {ring:?}");
        }
        let y = [(Setting::Var, "y")];
        let determinant = value("det", &[value("sylvester", &typed, &y)], &[]);
        assert_eq!(determinant.to_string(), "0", "{ring:?}");
    }
}

#[test]
fn a_polynomial_of_the_library_is_an_operand() {
    let f =
        PolyRing::new(PrimeField::new(2).unwrap(), ["t", "u"]).unwrap().parse("u^2 + 1").unwrap();
    let answer = call("factor", &[f.into()], &[]).unwrap();
    assert_eq!(answer.render(Format::Text).unwrap(), "(u + 1)^2\n");
    assert_eq!(answer.variables(), ["u"]);
}

#[test]
fn doubt_passes_through_every_operation() {
    let basis = value("groebner", &["x + 1, x^300 - y".into()], &[]);
    assert!(!basis.is_proven() && basis.members().all(|member| !member.is_proven()));
    for operation in Operation::all() {
        let (mut operands, mut settings) = example(operation);
        operands[0] = operands[0].clone().derived_from([&basis]);
        settings.set(Setting::Certify, "").unwrap();
        let answer = operation.call(&operands, &settings, &Control::default()).unwrap();
        assert!(!answer.value().is_proven() && answer.doubt().is_some(), "{}", operation.name());
    }
}

#[test]
fn a_basis_is_not_computed_again() {
    let system = "x^2 + y*z - 1, y^2 + x*z - 2, z^2 + x*y - 3".into();
    let basis = value("groebner", &[system], &[(Setting::Ring, "GF(101)")]);
    let matrices = |generators: Value| {
        let count = Arc::new(AtomicUsize::new(0));
        let counter = count.clone();
        let control = Control::default().with_progress(move |_| {
            counter.fetch_add(1, Ordering::Relaxed);
        });
        let operands = ["x^2 + y*z - 1".into(), generators];
        let member = Operation::named("member").unwrap();
        let answer = member.call(&operands, &settings(&[(Setting::Ring, "GF(101)")]), &control);
        assert_eq!(answer.unwrap().value().as_truth(), Some(true));
        count.load(Ordering::Relaxed)
    };
    assert!(matrices(basis.to_string().into()) > 0);
    assert_eq!(matrices(basis.clone()), 0);

    // A part of the basis is another ideal.
    let last = basis.members().last().unwrap();
    assert_eq!(value("member", &["x^2 + y*z - 1".into(), last], &[]).as_truth(), Some(false));
}

#[test]
fn settings_are_checked() {
    let kind =
        |name, given: &[(Setting, &str)]| call(name, &["x".into()], given).err().unwrap().kind();
    assert_eq!(kind("expand", &[(Setting::Digits, "3")]), ErrorKind::Usage);
    assert_eq!(kind("eval", &[]), ErrorKind::Usage);
    assert_eq!(kind("gcd", &[(Setting::Method, "F4")]), ErrorKind::Usage);
    assert_eq!(kind("expand", &[(Setting::Ring, "GF(6)")]), ErrorKind::Input);
    assert!(Settings::default().set(Setting::Certify, "no").is_err());
    assert!(Settings::default().set(Setting::Primes, "7,x").is_err());
}
