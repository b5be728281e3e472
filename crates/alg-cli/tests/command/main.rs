//! The command as people use it: their files, their mistakes, and the limits.

mod checkpoint;
mod components;
mod course;
mod doubt;
mod fractions;
mod jobs;
mod limits;
mod output;
mod pages;
mod prompt;
mod reading;
#[cfg(unix)]
mod terminal;

use std::io::Write;
use std::process::{Command, Stdio};

struct Ran {
    status: i32,
    out: String,
    err: String,
}

fn alg_with(input: &[u8], arguments: &[&str]) -> Ran {
    let mut command = Command::new(env!("CARGO_BIN_EXE_alg"));
    let mut child = command
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // A refusal may come before the input is read.
    drop(child.stdin.take().unwrap().write_all(input));
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr]
        .map(|bytes| String::from_utf8(bytes).unwrap().trim_end().to_owned());
    Ran { status: output.status.code().unwrap(), out, err }
}

fn alg(arguments: &[&str]) -> Ran {
    alg_with(b"", arguments)
}

fn command_names() -> Vec<String> {
    let help = alg(&["--help"]).out;
    let listing = help.lines().take_while(|line| *line != "Other commands:");
    let names = listing.filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    names.map(str::to_owned).collect()
}

/// The arguments of the example in a command's help.
fn example(name: &str) -> Vec<String> {
    shlex::split(alg(&[name, "--help"]).out.split("Example:\n  alg ").nth(1).unwrap()).unwrap()
}

#[track_caller]
fn prints(ran: Ran, expected: &str) {
    assert_eq!((ran.status, ran.out.as_str()), (0, expected), "{}", ran.err);
}

#[track_caller]
fn refuses(ran: Ran, status: i32, cause: &str) {
    assert!(
        ran.status == status && ran.err.contains(cause) && ran.out.is_empty(),
        "{} {} {}",
        ran.status,
        ran.out,
        ran.err
    );
}

#[test]
fn lists_from_files_and_other_systems_are_read() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let texts = [
        "x^2 - y\nx*y - 1\n",
        "\u{feff}# a comment, with a comma\r\n\r\nx² − y;  # another\r\nx·y = 1;\r\n",
        "x^2 -\n y\nx*y\n   - 1",
        "x^2 + x^2 - x^2\n  - y,\nx*y - 1,\n",
        "x, y\n0\nx^2-y,\nx*y-1",
        "[x**2 - y, x*y - 1]",
        "GroebnerBasis([x**2 - y, x*y - 1], x, y, domain='ZZ', order='lex')",
        "[Poly(x**2 - y, x, y, domain='ZZ'), Poly(x*y - 1, x, y, domain='ZZ')]",
        "Ideal (x^2 - y, x*y - 1) of Multivariate Polynomial Ring in x, y over Rational Field",
        "ideal i = x^2-y, x*y-1;",
        "_[1]=x^2-y\n_[2]=x*y-1",
        "F := <x^2 - y, x*y - 1>:",
        "{x^2 == y, -1 + x y}",
    ];
    let encoded = [
        utf16("\u{feff}x² - y\nx*y - 1", u16::to_le_bytes),
        utf16("\u{feff}x² - y\nx*y - 1", u16::to_be_bytes),
        utf16("x^2 - y, x*y - 1", u16::to_le_bytes),
    ];
    for file in texts.map(|text| text.as_bytes().to_vec()).into_iter().chain(encoded) {
        prints(alg_with(&file, &["groebner", "--order", "LEX", "--file", "-"]), "y^3 - 1\nx - y^2");
    }
}

#[test]
fn matrices_are_read_in_every_form() {
    for file in [
        "[[1, 2],\n [3, 4.5]]",
        "{{1, 2}, {3, 9/2}}",
        "Matrix([[1, 2], [3, 4.5]])",
        "[1 2; 3 4.5]",
        "[  1   2]\n[  3 9/2]",
        "1 2\n\n3 4.5\n",
        "1\t2\n3\t4.5",
        "My matrix;\r\nfirst;second\r\n1;2\r\n;\r\n3;\"4.5\"\r\n",
        "a,b,\n1,2,\n3,4.5,\n",
        "%%MatrixMarket matrix array real general\n% by columns\n2 2\n1\n3\n2\n45e-1",
        "%%MatrixMarket matrix coordinate real general\n2 2 4\n2 2 4.5\n1 1 1\n1 2 2\n2 1 3",
    ] {
        prints(
            alg_with(file.as_bytes(), &["inverse", "--file", "-"]),
            "[[-3,  4/3],\n [ 2, -2/3]]",
        );
    }
    prints(
        alg_with(
            b"%%MatrixMarket matrix coordinate integer skew-symmetric\n2 2 1\n2 1 3",
            &["det", "--file", "-"],
        ),
        "9",
    );
    prints(alg_with(b"1 1 3\n1 -1 1", &["linsolve", "--file", "-"]), "result: [2, 1]\nkernel: []");
}

#[test]
fn what_is_ambiguous_is_refused_with_its_place() {
    for (file, command, cause) in [
        (&b"x + y\nx - y, x"[..], "gcd", "line 2, column 1"),
        (b"x + y\n- 3\nx", "gcd", "continue the last"),
        (b"0,5*x; y", "gcd", "decimal"),
        (b"x,,y", "gcd", "between the separators"),
        (b"x + y\nx\xb2", "gcd", "UTF-8"),
        (b"x,y\n91\nx+y", "groebner", "91 is not a prime"),
        (b"# nothing", "groebner", "no polynomial"),
        (b"1.5;2,5\n3;4", "det", "point"),
        (b"1,,2\n3,4,5\n6,7,8", "det", "line 1, column 3"),
        (b"1 2\n3", "det", "row 2 has 1"),
        (
            b"%%MatrixMarket matrix coordinate integer general\n2 2 2\n1 1 1",
            "det",
            "does not match",
        ),
    ] {
        refuses(alg_with(file, &[command, "--file", "-"]), 1, cause);
    }
    refuses(alg(&["gcd", "x", "x^2 + * 1"]), 1, "operand 2, column 7");
}

#[test]
fn a_row_within_the_margin_is_no_panic() {
    let ran = alg_with(b",\n,\xaf\x031E3E1,2\n,+\xfe,\n,\n,$", &["rank", "--file", "-"]);
    refuses(ran, 1, "line");
    prints(alg_with(b",1,2\n,,\n,3,4\n", &["det", "--file", "-"]), "-2");
}

#[test]
fn a_cell_with_no_value_is_refused() {
    for (text, cause) in [
        ("#N/A,2\n3,4\n5,6", "line 1"),
        ("1, #REF!\n3,4\n", "line 1"),
        ("NaN,2\n3,4", "is no number"),
        ("n/a,2\n3,4", "is no number"),
    ] {
        refuses(alg_with(text.as_bytes(), &["rank", "--file", "-"]), 1, cause);
    }
}

#[test]
fn a_name_is_never_taken_for_a_product_in_silence() {
    prints(alg(&["expand", "xy^2", "--vars", "x,y"]), "x*y^2");
    refuses(alg(&["expand", "xy^2 + x + y"]), 1, "one variable or a product");
    let ran = alg(&["expand", "xy^2 + x10 + x2"]);
    assert!(ran.err.contains("read as one variable each: `xy`"));
    prints(ran, "x2 + x10 + xy^2");
}

#[test]
fn names_of_rings_and_methods_have_aliases() {
    for ring in ["GF(7)", "gf7", "F7", "F_7", "ZZ/7", "Z/7Z", "Zmod(7)"] {
        prints(alg(&["--ring", ring, "gcd", "-x^2 + 1", "--method", "EUCLID", "x + 8"]), "x + 1");
    }
    prints(
        alg(&["factor", "x^2 + x + 1", "--ring", "GF(4)"]),
        "with a a root of a^2 + a + 1\n(x + a)*(x + a + 1)",
    );
    prints(
        alg(&["lead", "x*z^2 + y^3", "--order", "DegRevLex", "--ring", "QQ"]),
        "coefficient: 1\nmonomial: y^3\nmultidegree: [0, 3, 0]\ntotal degree: 3",
    );
    refuses(alg(&["expand", "x", "--ring", "GF(91)"]), 1, "91 is not a prime");
    refuses(alg(&["expand", "1/14", "--ring", "Z/91"]), 1, "factor 7");
    refuses(alg(&["factor", "x^2 - 1", "--ring", "Z/8"]), 1, "unique factorisation");
    refuses(alg(&["divide", "x", "0"]), 1, "division by zero");
}

#[test]
fn wrong_usage_has_status_2() {
    for arguments in [
        &["frobnicate"][..],
        &["xgcd", "x"],
        &["gcd", "x", "--method", "f4"],
        &["expand", "x", "--digits", "3"],
        &["eval", "x"],
        &["crt", "1", "2", "3"],
    ] {
        refuses(alg(arguments), 2, "error: ");
    }
}

#[test]
fn huge_requests_are_refused_at_once() {
    for arguments in [
        &["expand", "(x+y+z)^1000000000"][..],
        &["expand", "9^9^9^9"],
        &["gcd", "x^4000000000 - 1", "x^3 - 2"],
        &["expand", "x^(2^50)"],
        &["expand", "x + y", "--max-variables=1"],
        &["expand", "(x+1)^9", "--max-terms=5"],
    ] {
        refuses(alg(arguments), 3, "limit");
    }
    refuses(alg_with("(".repeat(100_000).as_bytes(), &["expand", "--file", "-"]), 1, "expected");
    prints(alg(&["gcd", "x^4000000000 - 1", "x^3000000000 - 1"]), "x^1000000000 - 1");
    refuses(
        alg(&["factor", "x^30011 + x + 1", "--ring", "GF(2^61-1)", "--timeout", "0.1"]),
        3,
        "time limit",
    );
    refuses(
        alg(&["expand", "(1+x+y+z+t+u)^60", "--max-terms=9999999999", "--max-memory", "40M"]),
        3,
        "memory limit",
    );
}

#[test]
fn a_long_polynomial_is_read_and_printed() {
    let text = (2..50_000).rev().map(|k| format!("{k}*x^{k}*y")).collect::<Vec<_>>().join(" + ");
    prints(alg_with(text.as_bytes(), &["expand", "--file", "-"]), &text);
}

#[test]
fn latex_escapes_names_and_reads_back() {
    let ran = alg(&["expand", "--vars", "a_b,x_1,α", "a_b^10/2 - x₁*α", "--format", "latex"]);
    assert_eq!(ran.out, r"$\frac{1}{2} \mathit{a\_b}^{10} - x_{1} \alpha $");
    prints(alg(&["expand", "--vars", "a_b,x_1,α", &ran.out]), "1/2*a_b^10 - x_1*α");
    assert!(
        alg(&["xgcd", "4", "6", "--steps", "--format", "latex"])
            .out
            .starts_with(r"\begin{tabular}{r|r|r|r}")
    );
}

#[test]
fn long_working_is_cut_with_a_notice() {
    assert!(
        alg(&["gcd", "6765", "4181", "--steps", "--max-steps", "3"])
            .out
            .contains("(15 more steps are left out")
    );
    let answer: serde_json::Value =
        serde_json::from_str(&alg(&["gcd", "x^2 - 1", "x - 1", "--steps", "--json"]).out).unwrap();
    assert_eq!(
        (&answer["steps"][0]["kind"], &answer["steps"][0]["quotient"]),
        (&"division".into(), &"x + 1".into())
    );
}

#[test]
fn every_command_has_an_example_that_works() {
    let names = command_names();
    for name in &names {
        let ran = alg(&Vec::from_iter(example(name).iter().map(String::as_str)));
        assert!(
            ran.status == 0 && !ran.out.is_empty() && ran.err.is_empty(),
            "{name}: {}",
            ran.err
        );
    }
    assert!(names.len() > 40 && alg(&["completions", "bash"]).out.contains("pseudo-divide"));
}

#[test]
fn pictures_are_written() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("picture.svg").display().to_string();
    for (arguments, dots) in
        [(&["roots", "x^5 - 2"][..], 5), (&["solve", "x^2 + y^2 = 1", "y = x^2"], 2)]
    {
        assert_eq!(alg(&[arguments, &["--ring", "R", "--plot", &path]].concat()).status, 0);
        assert_eq!(std::fs::read_to_string(&path).unwrap().matches("<circle").count(), dots);
    }
}

#[test]
fn the_prompt_keeps_values_and_a_ring() {
    let script = "f = x^4 - 1\nfactor(gcd(f, x^6 - 1) * 2)\nring GF(2)\nfactor(f)\nI = [x^2, y]\nis_groebner(I)\nf\n_ + x\nring\nroots(x^2 - 2, ring=R, digits=3)\n";
    let ran = alg_with(script.as_bytes(), &[]);
    assert_eq!(
        ran.out,
        "x^4 - 1\n2*(x - 1)*(x + 1)\n(x + 1)^4\n[x^2, y]\ntrue\nx^4 + 1\nx^4 + x + 1\n-1.41\n1.41",
        "{}",
        ran.err
    );
    refuses(alg_with(b"gcd(x, )^\n", &[]), 1, "lines that failed: 1");
}
