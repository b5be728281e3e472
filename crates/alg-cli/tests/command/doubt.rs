//! Whatever rests on an unproven answer says so, in every format.

use crate::{alg, alg_with};

const SYSTEM: [&str; 2] = ["x+1", "x^300-y"];

#[test]
fn every_format_tells() {
    for format in ["text", "latex", "msolve", "json"] {
        let tells = |extra: &[&str]| {
            let ran = alg(&[&["groebner", "--format", format], &SYSTEM[..], extra].concat());
            assert_eq!(ran.status, 0);
            ran.err.contains("is not proved") || ran.out.contains(r#""proven": false"#)
        };
        assert!(tells(&[]) && !tells(&["--certify"]), "{format}");
    }
}

#[test]
fn a_picture_tells() {
    let picture = |extra: &[&str]| alg(&[&["solve", "--plot=-"], &SYSTEM[..], extra].concat()).out;
    assert!(picture(&[]).contains("Real solutions: 1 (not proved)"));
    assert!(picture(&["--certify"]).contains("Real solutions: 1\n"));
}

#[test]
fn the_prompt_passes_doubt_on() {
    let lines = [
        ("g = groebner(x+1, x^300-y)", false),
        ("groebner(g)", false),
        ("member(1, g, certify)", false),
        ("f = reduce(y, x+1, x^300-y)", false),
        ("f + 1", false),
        ("factor(_ * x)", false),
        ("gcd(x, reduce(y, x+1, x^300-y))", false),
        ("f = x", true),
        ("factor(f)", true),
        ("g = groebner(x+1, x^300-y, certify)", true),
        ("groebner(g)", true),
    ];
    let ran = alg_with(lines.map(|(line, _)| line).join("\n").as_bytes(), &["--json"]);
    let proven = |line| serde_json::from_str::<serde_json::Value>(line).unwrap()["proven"] == true;
    assert_eq!(Vec::from_iter(ran.out.lines().map(proven)), lines.map(|(_, proven)| proven));

    let ran = alg_with(b"g = groebner(x+1, x^300-y)\nh = [g]\nvalues", &[]);
    assert!(ran.err.contains("rests on a value that is not proved"));
    assert!(ran.out.ends_with("h = [[y - 1, x + 1]]  # not proved"), "{}", ran.out);
}
