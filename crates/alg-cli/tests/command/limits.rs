//! No input passes a limit. The commands run with no `--timeout`, which would hide an overrun.

use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use rayon::prelude::*;

use crate::{Ran, alg_with, command_names, prints, refuses};

/// Far more than any of these needs, even unoptimised on a busy machine.
const PATIENCE: Duration = Duration::from_secs(60);
const MEMORY_KIB: u64 = 2 << 20;

/// Runs in a bounded address space. A command that hangs or dies of a signal gets the status -1.
fn confined(kibibytes: u64, arguments: &[&str]) -> Ran {
    let files = [(); 2].map(|()| tempfile::NamedTempFile::new().unwrap());
    let mut child = Command::new("sh")
        .args(["-c", &format!("ulimit -v {kibibytes}; exec \"$0\" --threads=2 \"$@\"")])
        .arg(env!("CARGO_BIN_EXE_alg"))
        .args(arguments)
        .stdin(Stdio::null())
        .stdout(files[0].reopen().unwrap())
        .stderr(files[1].reopen().unwrap())
        .spawn()
        .unwrap();
    let start = Instant::now();
    while child.try_wait().unwrap().is_none() && start.elapsed() < PATIENCE {
        std::thread::sleep(Duration::from_millis(2));
    }
    drop(child.kill());
    let status = child.wait().unwrap().code().unwrap_or(-1);
    let [out, err] = files.map(|file| std::fs::read_to_string(file).unwrap().trim_end().to_owned());
    Ran { status, out, err }
}

fn run(line: &str) -> Ran {
    confined(MEMORY_KIB, &Vec::from_iter(line.split(' ')))
}

#[test]
fn each_limit_holds_where_it_was_once_passed() {
    for (line, cause) in [
        ("expand (x^(2^40)-1)/(x-1) --max-terms 100", "100 terms"),
        ("expand (x^1000-1)/(x-1) --max-terms 100", "100 terms"),
        ("gcd (x^(2^33)*y+x+y)*z+x^(2^33)+y+1 z+x --method subresultant", "a degree"),
        ("groebner x^(2^33)*y x^(2^17)-y^(2^17) --order matrix(1,0;0,2147483648)", "a degree"),
        ("resultant x^4000+y x^4000+x+2 --method sylvester --max-terms 100000", "100000 terms"),
        ("sylvester x^4000+y x^4000+x+2 --max-terms 100000", "100000 terms"),
        ("bounds x^3000+3 x^3000+x+2 --max-bits 10000", "10000 bits"),
        ("cyclotomic 30000001 --params t", "terms"),
        ("resultant x^1000000+3 x^999999+5*x+7 --max-bits 1000", "1000 bits"),
        ("reduce x^(2^40) x^2-x-1 --steps --max-terms 1000", "1000 terms"),
        ("reduce x^(2^40) x^2-x-1 --max-bits 1000", "1000 bits"),
        ("crt 1 x^30000+2 2 x^20000+3*x+1 --max-bits 1000", "1000 bits"),
        ("expand x --ring GF(3^100000000) --max-bits 1000", "1000 bits"),
        ("expand x --ring GF(3^100000000)", "terms"),
        ("expand x --ring Z/7^100000000 --max-bits 1000", "1000 bits"),
        ("expand x --extend a^(2^40)+1", "terms"),
        (
            "expand (s^99999-1)*(t^99999-1)/((s-1)*(t-1)) --params s,t --max-terms 200000",
            "200000 terms",
        ),
        ("expand (2^9999999*x+1)*(y^9999-1)/(y-1) --max-terms 99999", "99999 terms"),
    ] {
        refuses(run(line), 3, cause);
    }
}

#[test]
fn any_prime_may_be_named() {
    let solutions = "x = -2, y = -1\nx = -1, y = -2\nx = 1, y = 2\nx = 2, y = 1";
    for primes in ["4294967311", "2,3,5", "2147483659,2147483647", "18446744073709551557"] {
        prints(run(&format!("solve x^2+y^2=5 x*y=2 --primes {primes}")), solutions);
        prints(run(&format!("groebner x+1 x^300-y --primes {primes}")), "y - 1\nx + 1");
    }
}

#[test]
fn spare_names_do_not_run_out() {
    prints(run("cyclotomic 3 --params x,y,z,x_"), "x__^2 + x__ + 1");
    prints(run("charpoly [[2]] --params x,t,z,lambda,lambda_"), "x_ - 2");
}

#[test]
fn running_out_of_memory_is_a_refusal() {
    let in_rust = ["cyclotomic", "1000000007", "--ring=GF(7)", "--max-terms=9999999999"];
    let in_gmp = ["expand", "1.0e9*2^(2^33)", "--max-bits=99999999999"];
    for arguments in [&in_rust[..], &in_gmp] {
        refuses(confined(400 << 10, arguments), 3, "the memory limit of the system");
    }
}

/// The second line is one gcd in GMP, which nothing can interrupt.
#[test]
fn each_line_of_the_prompt_has_a_deadline() {
    let lines = "irreducible(2^86243-1)\ngcd(3^(2^24)+1, 5^(2^24)+2)\nring Z/(2^86243-1)\nx + x";
    let ran = alg_with(lines.as_bytes(), &["--timeout=1", "--threads=1"]);
    assert_eq!(ran.err.matches("the time limit was reached").count(), 3, "{}", ran.err);
    assert_eq!(ran.out, "2*x");
}

const RINGS: [&str; 14] = [
    "--ring Z",
    "--ring Q",
    "--ring R",
    "--ring C",
    "--ring Z/12",
    "--ring GF(2)",
    "--ring GF(2^61-1)",
    "--ring GF(2^89-1)",
    "--ring GF(3^2)",
    "--ring GF(2^89-1) --extend a^2+1",
    "--extend a^2-2",
    "--params a",
    "--params a,x_,y_,z --ring GF(5)",
    "--ring Q --order weighted(1,2147483648) --vars x,y",
];

/// Two polynomials, with `N` for the exponent and `A` for an element of the ring.
const PAIRS: [[&str; 2]; 4] = [
    ["x^N+3*x+A", "x^2-x-1"],
    ["x^N*y+y^N+A*x+1", "x*y^2+x^N-2"],
    ["(x^N-1)/(x-1)", "(x+A+y)^N"],
    ["(A^N-1)*x^2+x/A+1", "(A-1)*x^2+A^N"],
];

/// Beyond the limit on terms, beyond 32 bits, and at the largest degree.
const EXPONENTS: [&str; 3] = ["1000", "(2^33)", "(2^48)"];

/// The operands of a command, with `F` and `G` for the polynomials.
fn operands(command: &str) -> &'static str {
    match command {
        "expand" | "derivative" | "lead" | "vieta" | "content" | "discriminant" | "berlekamp"
        | "squarefree" | "factor" | "irreducible" | "roots" | "galois" => "F",
        "eval" => "F --at x=G",
        "apart" => "(G)/(F)",
        "horner" => "F A",
        "cyclotomic" => "N+1",
        "interpolate" => "A^N 1 0 A 1 A^N",
        "minpoly" => "(A+1)^N",
        "crt" => "1 F x G",
        "det" | "rank" | "charpoly" | "rref" | "inverse" | "kernel" | "eigenvalues" | "smith" => {
            "[[F,G],[A^N,F]]"
        }
        "eigenvectors" => "[[A^N,1],[1,A]] --value A",
        "linsolve" => "[[A^N,1],[1,A]] [1,A]",
        "eliminate" => "F G --drop x",
        "decompose" => "F G --primary",
        "member" => "x^N F G --certificate",
        _ => "F G",
    }
}

/// Each ring meets each pair, and each exponent with some pair. `ALG_TEST_FACTOR` takes all triples.
fn lines_for(command: &str) -> Vec<String> {
    let takes_all = std::env::var_os("ALG_TEST_FACTOR").is_some();
    let mut lines = Vec::new();
    for (r, ring) in RINGS.iter().enumerate() {
        let element = if ring.contains(" a") || ring.contains("3^2") { "a" } else { "5" };
        for (p, [f, g]) in PAIRS.iter().enumerate() {
            for (e, exponent) in EXPONENTS.iter().enumerate() {
                if !takes_all && (r + p + command.len()) % EXPONENTS.len() != e {
                    continue;
                }
                let operands = operands(command).replace('F', f).replace('G', g);
                let operands = operands.replace('N', exponent).replace('A', element);
                let steps = if (r + p + e) % 2 == 0 { " --steps" } else { "" };
                lines.push(format!("{command} {operands} {ring}{steps}"));
            }
        }
    }
    lines.sort();
    lines.dedup();
    lines
}

#[test]
fn every_command_over_every_ring_keeps_tiny_limits() {
    let lines: Vec<_> = command_names().iter().flat_map(|name| lines_for(name)).collect();
    let limited =
        |line: &String| run(&format!("{line} --max-terms 60 --max-bits 200 --max-search 99"));
    let runs: Vec<_> = lines.par_iter().map(limited).collect();
    let is_sound = |ran: &Ran| match ran.status {
        0 => true,
        1 | 3 => ran.err.starts_with("error: ") && !ran.err.contains("memory"),
        _ => false,
    };
    let faults = lines.iter().zip(&runs).filter(|(_, ran)| !is_sound(ran));
    let faults: Vec<_> =
        faults.map(|(line, ran)| format!("{line}: {} {:.200}", ran.status, ran.err)).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    // Most lines must get as far as the mathematics.
    let count = |status| runs.iter().filter(|ran| ran.status == status).count();
    assert!(count(0) > runs.len() / 10 && count(3) > runs.len() / 3, "{} {}", count(0), count(3));
}
