//! Random problems, from command lines with holes.

use std::fmt;

use alg::rings::Random;
use alg_dynamic::{Operation, Setting, Settings, Value};
use itertools::Itertools;

/// A hole is `#` for a small number, `<x3>` for a polynomial of that degree in x, `<xy2>` for a
/// sparse one in those variables, `<M23>` for a matrix of that shape, `<Q33>` for one of fractions,
/// or `{a|b}` for a choice. `<=>` is the same as the hole before it.
pub(crate) const PATTERNS: &[&str] = &[
    "expand <xy2>^2*<x1>-#*<y1>^3 --ring {Z|GF(3)|Z/6}",
    "expand <x1>*<x2>/2+<xa1>^2 --extend a^2-2",
    "derivative <xy3> --var {x|y} --ring {Z|GF(3)}",
    "lead <xyz3> --order {lex|grlex|grevlex}",
    "eval <xy3> --at x=#,y={1/3|x+1|-2}",
    "horner <x4> # --ring {Z|GF(7)|Z/12}",
    "horner <x2>*<xy1> y+# --var x",
    "vieta <x4> --ring {Q|GF(11)}",
    "cyclotomic {1|7|12|30|105} --ring {Z|GF(2)|Z/4}",
    "interpolate -1 # 0 # 2 # 1/2 # --ring {Q|GF(11)}",
    "divide <xy4> <xy2> <xy1> --order {lex|grlex|grevlex} --ring {Q|Z|GF(5)}",
    "divide <fg3> <fg2> <fg1>",
    "pseudo-divide <x4> <x2>",
    "pseudo-divide <xy3> <xy2> --var x",
    "bounds {<x4>|#} <x3>",
    "bounds <M33>",
    "content #*<x3> --ring {Z|Q|GF(7)}",
    "content <y1>*<xy2> --var x",
    "gcd 12*# 18*#+6 #",
    "gcd #*<x2>*<x1> <=>*6*<x2> --method {auto|euclid|primitive|subresultant} --ring {Z|Q}",
    "gcd #*<x2>*<x1> <=>*6*<x2> --method {big-prime|small-primes}",
    "gcd <x1>*<x1> <=>*<x1> --method {least-degree|known-degree}",
    "gcd <x2>/2*<x1> <=>*<x2>/3 --method {big-prime|small-primes}",
    "gcd <f2>*<f1> <=>*<f2> --method small-primes --primes 7,2,5",
    "gcd <x2>*<x1> <=>*<x2> --ring {GF(7)|GF(9)|Z/35}",
    "gcd <xy1>*<xy1> <=>*<xy1> --ring {Z|Q|GF(5)} --method {auto|primitive|subresultant}",
    "gcd <xt1>*<xt1> <=>*<x1> --params t",
    "lcm #*<x2>*<x1> <=>*<x1> --ring {Z|Q|GF(5)|Z/35}",
    "xgcd 25*#+1 7*#",
    "xgcd <x2>*<x1> <=>*<x2> --ring {Q|GF(7)|Z/77}",
    "coprime <x2>*<x1> {<=>|2}*<x1> --method {auto|modular}",
    "resultant <x3> <x2> --method {auto|sylvester|subresultant|small-primes} --ring {Z|Q}",
    "resultant <x3>/2 <x2>/3 --method {auto|sylvester|subresultant|small-primes}",
    "resultant <x3> <x2> --ring {GF(7)|Z/12}",
    "resultant <xy2> <xy2> --var x --method {auto|sylvester}",
    "discriminant <x3> --ring {Z|GF(3)|Z/12}",
    "discriminant x^3+<y1>*x+y --var x",
    "sylvester <x3> <x2>",
    "cancel <x2>*<x1> <=>*<x1> --ring {Z|Q|GF(5)}",
    "cancel <x2>/<x1>+1/<x1>",
    "cancel <x2>/<x1> <=>/<x2>",
    "apart <x4>/(<x1>^2*<x2>*x) --ring {Q|GF(7)}",
    "expand <x2>/<x1>^2+<y1>",
    "derivative <xy2>/<x2> --var x",
    "eval <xy2>/(x^2+1) --at x=#",
    "factor <x2>*<x1>/(<x1>*<x1>)",
    "inverse [[<x1>,#],[#,<y1>]]",
    "crt # 5 # 7 # 9",
    "crt 2*# 4 2*# 6 # 5",
    "crt <x1> x^2+1 # x-1 # 2*x+1 --ring {Q|GF(7)}",
    "det <M33> --method {auto|gauss|bareiss|big-prime|small-primes}",
    "det <Q33> --method {auto|bareiss|big-prime|small-primes}",
    "det <M44> --ring {GF(3)|Z/12}",
    "det [[<x1>,#],[<y1>,<x1>]]",
    "rank <M34> --method {auto|bareiss|big-prime|small-primes}",
    "rank <Q33> --method {auto|bareiss|big-prime}",
    "charpoly <M33> --method {auto|gauss|big-prime|small-primes}",
    "charpoly <Q33> --method {auto|gauss|small-primes}",
    "charpoly <M33> --ring {GF(5)|Z/12}",
    "charpoly [[<x1>,#],[#,<x1>]]",
    "rref <M34> --ring {Q|GF(2)|Z|Z/12}",
    "inverse <M33> --ring {Q|GF(7)|Z|Z/12}",
    "kernel <M24> --ring {Q|GF(3)|Z|Z/12}",
    "eigenvalues [[#,#],[0,#]] --ring {Z|Q|GF(5)|R|Z/6}",
    "eigenvalues <M33> --radicals",
    "eigenvectors [[2,#],[0,#]] --value 2",
    "linsolve {<M33>|<M32>|<M34>} [#,#,#] --ring {Q|GF(2)|Z|Z/12}",
    "smith {<M23>|<M33>} {--certificate|--certify}",
    "smith [[<x1>*x,<x1>],[<=>,<x2>]] --ring {Q|GF(3)}",
    "squarefree #*<x1>^3*<x2>*<x1>^2 --ring {Z|Q|GF(2)|GF(3)|GF(4)}",
    "squarefree <xy1>^2*<xy2>/2",
    "factor #*x*<x1>^2*<x2>*<x2> --method {auto|zassenhaus|van-hoeij}",
    "factor <x2>*<x1>/6",
    "factor <f1>*<f2> --method {search|zassenhaus}",
    "factor <x3>*<x3> --ring {GF(2)|GF(7)|GF(101)|GF(9)} --method {berlekamp|cantor-zassenhaus}",
    "factor <y1>*<xy2>*<xy2> --ring {Z|GF(5)}",
    "factor <xa1>*(x^2-2)*<x1> --extend a^2-2",
    "factor <xt1>*<xt2> --params t",
    "factor <x3>*<x1>^2 --ring {R|C} --digits 5",
    "berlekamp <x4> --ring {GF(3)|GF(4)|GF(7)}",
    "hensel 3*(x-1)*(x-2)*(x^2+2)+5*<x3> x-1 x-2 x^2+2 --ring {Z/5|Z/25|Z/625}",
    "irreducible {x^4+2*<x3>|#*<x2>|<x3>|#} --ring {Z|Q|GF(7)}",
    "roots #*{x|1|x^2}*<x1>^2*<x1>*<x2> --ring {Z|Q}",
    "roots <x1>^2*<x2> --method search --ring {Z|Q|GF(7)|GF(4)}",
    "roots <x1>/3*(x-2^40)*<x2>",
    "roots <x4> --ring {GF(5)|GF(8)|Z/12}",
    "roots <x1>*<x4> --ring {R|C} --digits 6",
    "roots <x2>*<x3> --radicals",
    "roots <x4> --radicals",
    "roots x^4-9*x^2+<x1> --radicals",
    "roots {3|1}*x^{5|6|7|8|12}+{#|1|-1|64} --radicals",
    "roots (x+#)^{4|6}+# --radicals",
    "roots x^6+#*x^3+# --radicals",
    "minpoly <a2> --extend a^3-2",
    "minpoly <a2> --ring GF(8)",
    "galois {<x3>|<x4>|<x5>|<x2>*<x2>*<x1>}",
    "galois <x5> --ring GF(7)",
    "groebner <xy2> <xy2> --order {lex|grevlex} --ring {Q|GF(7)} --basis {raw|minimal|reduced}",
    "groebner <gS2> <gS2> --method {buchberger|f4}",
    "is-groebner <xy2> <xy1> <y1>",
    "s-polynomial <xy3> <xy2> --order {lex|grlex}",
    "reduce <xy3> <xy2> <xy1> --method {auto|f4}",
    "member <xy1>*<xy1> <=> <xy2> {--certificate|--certify}",
    "member <xy2> <x1> <y1>",
    "radical-member <xy1> <=>^2 <y2>",
    "ideal-equal <xy1>,<xy2> {<=>|x},<xy1>",
    "subideal x*<xy1>,<xy2> <=>,{x|y}",
    "eliminate x-<t2> y-<t1> --drop t",
    "intersect <xy1>,<y1> <xy1>",
    "quotient x*<xy1>,x*y {x|x,y|0}",
    "saturate x^2*<xy1>,x*y x",
    "groebner <xy2> <xy1> --ring {Z|Z/12}",
    "member <xy2> <xy1> <y1> --ring {Z|Z/12}",
    "radical <xy1>^2*<xy1> {0|<xy2>} --ring {Q|GF(2)}",
    "decompose <xy1>*<xyz1> x*<xy1> {--primary|--certify} --ring {Q|GF(3)}",
    "dimension <xyz2> <xyz1> {0|<xyz1>}",
    "hilbert <xy2> <xy2>",
    "solve <x1>*<xy1> <y1>*<y1> --ring {Q|GF(7)}",
    "solve <xy1> {x*y-1|0} --ring {Q|GF(3)|Z/6}",
    "solve x^2+<y1> {<xy1>|y^2-2} --ring {R|C} --digits 5",
    "solve x^2+<y1> {<xy1>|y^2-2} --radicals",
    "solve <xy2> --ring R",
    "solve <xy1>/x <xy1>",
    "solve y^5-2 x-y^2-<y1> --radicals",
];

pub(crate) struct Problem {
    line: String,
    pub(crate) operation: &'static Operation,
    pub(crate) operands: Vec<String>,
    pub(crate) settings: Settings,
}

impl Problem {
    pub(crate) fn draw(pattern: &str, random: &mut Random) -> Self {
        let line = filled(&chosen(pattern, random), random);
        let mut words = line.split(' ');
        let operation = Operation::named(words.next().unwrap()).unwrap();
        let mut operands = Vec::new();
        let mut settings = Settings::default();
        while let Some(word) = words.next() {
            match Setting::ALL.iter().find(|own| word.strip_prefix("--") == Some(own.name())) {
                Some(&setting) => {
                    let text = setting.placeholder().and_then(|_| words.next()).unwrap_or_default();
                    settings.set(setting, text).unwrap();
                }
                None => operands.push(word.to_owned()),
            }
        }
        Problem { line, operation, operands, settings }
    }

    pub(crate) fn values(&self) -> Vec<Value> {
        self.operands.iter().map(|operand| operand.as_str().into()).collect()
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "alg {}", self.line)
    }
}

fn chosen(pattern: &str, random: &mut Random) -> String {
    let mut choose = |(i, part): (usize, &str)| {
        let choices = if i % 2 == 1 { part.split('|').collect() } else { vec![part] };
        choices[random.below(choices.len() as u64) as usize].to_owned()
    };
    pattern.split(['{', '}']).enumerate().map(&mut choose).collect()
}

fn filled(pattern: &str, random: &mut Random) -> String {
    let mut line = String::new();
    let mut last = String::new();
    for (i, part) in pattern.split(['<', '>']).enumerate() {
        if i % 2 == 0 {
            line.extend(part.chars().map(|c| if c == '#' { number(random) } else { c.into() }));
            continue;
        }
        if part != "=" {
            last = hole(part, random);
        }
        line += &last;
    }
    line
}

/// Not zero.
fn number(random: &mut Random) -> String {
    let size = 1 + random.below(6);
    if random.below(3) == 0 { format!("(-{size})") } else { size.to_string() }
}

/// Often zero.
fn entry(random: &mut Random) -> String {
    (random.below(7) as i64 - 2).to_string()
}

fn hole(kind: &str, random: &mut Random) -> String {
    let (names, digits) = kind.split_at(kind.find(|c: char| c.is_ascii_digit()).unwrap());
    let sizes = Vec::from_iter(digits.bytes().map(|digit| u64::from(digit - b'0')));
    if let [rows, columns] = sizes[..] {
        let most_below = if names == "Q" { 3 } else { 1 };
        let mut cell = |_| format!("{}/{}", entry(random), 1 + random.below(most_below));
        let mut row = |_| format!("[{}]", (0..columns).map(&mut cell).join(","));
        return format!("[{}]", (0..rows).map(&mut row).join(","));
    }
    let names = Vec::from_iter(names.chars());
    let mut terms = Vec::new();
    for degree in (0..=sizes[0]).rev().chain((names.len() > 1).then_some(sizes[0])) {
        let coefficient =
            if terms.is_empty() { number(random) } else { format!("({})", entry(random)) };
        let variables = (0..degree).map(|_| names[random.below(names.len() as u64) as usize]);
        terms.push([coefficient].into_iter().chain(variables.map(String::from)).join("*"));
    }
    format!("({})", terms.join("+"))
}
