//! What a student meets: the help, the hints beside an answer, lifts and radicals.

use super::{alg, prints, refuses};

#[test]
fn a_help_shows_only_what_the_command_takes() {
    let options = ["--drop", "--plot", "--var ", "--method", "--primes", "--radicals", "--steps"];
    for (name, expected) in [
        ("discriminant", "--var  --method --primes --steps"),
        ("eliminate", "--drop --method --steps"),
        ("roots", "--plot --method --radicals --steps"),
    ] {
        let help = alg(&[name, "--help"]).out;
        let shown = Vec::from_iter(options.into_iter().filter(|option| help.contains(option)));
        assert_eq!(shown.join(" "), expected);
        assert_eq!(alg(&["help", name]).out, help);
    }
    refuses(alg(&["discriminant", "x^2", "--drop", "x"]), 2, "does not take --drop");
    assert!(alg(&["help"]).out.contains("Matrices:\n  det "));
    refuses(alg(&["facter", "x"]), 2, "'factor'");
}

#[test]
fn an_empty_answer_says_what_would_widen_it() {
    for (line, answer, note) in [
        ("roots 2x-1", "no roots in Z", "--ring Q adds 1/2"),
        ("roots 2x^2-x", "0", "--ring Q adds 1/2"),
        ("roots x^2-2", "no roots in Z", "--radicals"),
        ("roots x^2+1 --ring R", "no roots in R", "--ring C"),
        ("roots x^2+1 --ring GF(3)", "no roots in GF(3)", "--extend"),
        ("eigenvalues [[0,1],[-1,0]]", "no roots in Z", "--ring C"),
        ("factor x^2-2", "x^2 - 2", "--ring R"),
        ("solve x^2=2 y=x", "no solutions in Q", "--ring R"),
    ] {
        let ran = alg(&Vec::from_iter(line.split(' ')));
        assert!(ran.err.contains(note), "{line}: {}", ran.err);
        prints(ran, answer);
    }
    for line in ["roots 3", "roots x^2-1", "factor x^3-x^2+x-1", "solve x=1 x=2"] {
        assert_eq!(alg(&Vec::from_iter(line.split(' '))).err, "");
    }
}

#[test]
fn an_infinite_set_is_described() {
    prints(alg(&["solve", "x + y = 1"]), "dimension: 1\nfree: [y]\nx = -y + 1");
    assert!(
        alg(&["solve", "x^2 + y^2 = -1", "--ring", "R"]).out.starts_with("dimension: 1 (over C)")
    );
    assert!(alg(&["solve", "x^9 + y^9 = 1"]).err.contains("groebner --order lex --vars x,y"));
    let picture = alg(&["solve", "x^2 + y^2 = 1", "--ring", "R", "--plot", "-"]).out;
    assert!(
        picture.contains("Infinitely many solutions over C") && !picture.contains("Real solutions")
    );
}

#[test]
fn lifts_need_a_prime_power_and_a_true_factorisation() {
    let hensel = |operands: &[&str], ring| alg(&[&["hensel", "--ring", ring], operands].concat());
    let operands = ["x^2 + 1", "x - 2", "x + 2"];
    prints(hensel(&operands, "Z/125"), "lifts: [x + 68, x + 57]");
    prints(hensel(&operands, "Z/5"), "lifts: [x + 3, x + 2]");
    for ring in ["Z", "Z/10", "GF(25)"] {
        refuses(hensel(&operands, ring), 1, "a power of a prime");
    }
    refuses(hensel(&operands, "Z/49"), 1, "must multiply to");
    refuses(hensel(&["x^2 + 3", "x", "x"], "Z/9"), 1, "coprime");
    refuses(hensel(&["3x^2 + x", "x"], "Z/9"), 1, "3 divides the leading coefficient");

    let operands = ["x^2 - x + 2^89 - 1", "x", "x - 1"];
    let ring = "Z/(2^89 - 1)^2";
    let lifts =
        hensel(&operands, ring).out.replace("lifts: [", "(").replace(", ", ")*(").replace(']', ")");
    prints(alg(&["expand", &format!("{lifts} - ({})", operands[0]), "--ring", ring]), "0");
}

#[test]
fn radicals_are_given_on_request() {
    prints(alg(&["roots", "x^3 - 2x^2 - 4x + 8", "--radicals"]), "2  (multiplicity 2)\n-2");
    prints(
        alg(&["eigenvalues", "[[1, 1], [1, 0]]", "--radicals"]),
        "1/2 + 1/2*sqrt(5)\n1/2 - 1/2*sqrt(5)",
    );
    prints(alg(&["roots", "x^5 + 32/3", "--radicals", "--ring", "R"]), "-(32/3)^(1/5)");
    prints(
        alg(&["solve", "x^4 = 2", "y = x", "--radicals", "--ring", "R"]),
        "x = -2^(1/4), y = -2^(1/4)\nx = 2^(1/4), y = 2^(1/4)",
    );
    let eight = alg(&["solve", "x^2 = 2", "y^2 = 3", "z^2 = 5", "--radicals"]).out;
    assert_eq!(eight.lines().nth(7), Some("x = sqrt(2), y = sqrt(3), z = sqrt(5)"));
    refuses(alg(&["roots", "x^5 - x - 1", "--radicals"]), 1, "degree is above 4");
    refuses(alg(&["roots", "x^2 + 1", "--radicals", "--ring", "GF(3)"]), 1, "for --radicals");
}
