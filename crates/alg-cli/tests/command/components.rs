//! Components, infinitely many solutions, poles, and ideals over Z.

use crate::{Ran, alg, prints, refuses};

fn run(line: &str) -> Ran {
    alg(&Vec::from_iter(line.split(' ')))
}

#[track_caller]
fn has(line: &str, part: &str) {
    let json = run(&format!("{line} --json")).out;
    assert!(json.contains(part), "{json}");
}

#[test]
fn ideals_decompose_over_every_kind_of_field() {
    prints(run("decompose x^2-2 y^2-2 --extend a^2+1"), "[x + y, y^2 - 2]\n[x - y, y^2 - 2]");
    prints(run("decompose x^2-t y^2-t --params t"), "[x + y, y^2 - t]\n[x - y, y^2 - t]");
    prints(
        run("radical x^2-a*z y^2-z --ring GF(4)"),
        "with a a root of a^2 + a + 1\nx + (a + 1)*y\ny^2 + z",
    );
    prints(
        run("radical (x-y^2)^2 --order lex --ring GF(2^89-1)"),
        "x + 618970019642690137449562110*y^2",
    );
    prints(run("decompose 0 --vars x"), "[0]");
    has("decompose x x-1 --primary", r#""components": [], "primes": []"#);
    refuses(run("decompose x^2-s y^2-t --params s,t --ring GF(2)"), 1, "inseparable");
    refuses(run("radical x --ring Z"), 1, "needs a field");
}

#[test]
fn a_large_system_gets_its_dimension_and_the_rest_on_request() {
    has("solve x^8*y-x*y^2 y^16-y*x^2", r#""dimension": 1, "free": ["x"], "ring""#);
    has("solve x^8*y-x*y^2 y^16-y*x^2", "--complete finds them");
    has("solve x^8*y-x*y^2 y^16-y*x^2 --complete", r#""components": [["y"], "#);
    has("solve x^8*y-x*y^2 y^16-y*x^2 --ring R", r#""real": true, "point": ["0", "0"]"#);
    has("solve (x-5)^8+(y-5)^2+z^2+1 --ring R", r#""real": null"#);
    has("solve (x-5)^8+(y-5)^2+z^2+1 --ring R --complete", r#""real": false"#);
}

#[test]
fn a_pole_is_no_solution() {
    prints(run("solve (x^2-1)/(x-1)=2"), "no solution");
    prints(run("solve 1/(1/x)=x^2"), "x = 1");
    prints(run("solve x^-2=4 --ring C --digits 3"), "x = -0.5\nx = 0.5");
    prints(run("solve y/x=x --ring GF(3)"), "dimension: 1\nfree: [y]\nx = 1, y = 1\nx = 2, y = 1");
    has("solve (x^2+y^2)/x --ring R", r#""real": false"#);
    has("solve (x^2+y^2)/(x-1) --ring R", r#""real": true, "point": ["0", "0"]"#);
    refuses(run("solve 1/(x-x)"), 1, "division by zero");
}

#[test]
fn coefficients_count_where_the_ring_is_named() {
    prints(run("member x 2*x"), "true");
    prints(run("member x 2*x --ring Z"), "false");
    prints(run("member x 2*x --ring Z/9 --certificate"), "result: true\ncofactors: [5]");
    prints(run("reduce 7*x+9 2*x 4 --ring Z"), "x + 1");
    prints(run("quotient 0 8*x --ring Z/12"), "3");
    prints(run("is-groebner 2*x 3*y --ring Z"), "false");
    refuses(run("groebner 2*x --ring Z --method f4"), 1, "a field for F4");
}
