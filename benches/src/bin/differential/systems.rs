//! Random systems for msolve: dense quadrics, or a few terms of higher degree.

use alg::prelude::*;
use alg::rings::Random;
use alg_benches::generate::Source;
use alg_benches::systems::{Question, System};
use alg_benches::task::Table;
use itertools::Itertools;

use crate::tasks::pick;

/// Has PARI print 1 if the points are distinct and each equation cancels at them to 30 digits.
pub fn substitution_script(system: &System, points: &[Vec<Rational>]) -> String {
    let (variables, equations) = (system.variables.join(", "), system.equations.join(", "));
    let points = points.iter().map(|point| format!("[{}]", point.iter().join(", "))).join(", ");
    let sizes = equations.replace('-', "+");
    format!(
        "X = [{variables}]; P = [{points}]; \
         holds(p) = normlp(substvec([{equations}], X, p)) * 10^30 <= normlp(substvec([{sizes}], X, abs(p)));\n\
         print(#Set(P) == #P && #select(holds, P) == #P)\n"
    )
}

#[derive(Clone)]
pub struct Problem {
    characteristic: Integer,
    pub question: Question,
    /// As many equations as variables.
    pub tables: Vec<Table>,
}

impl Problem {
    pub fn draw(seed: u64) -> Self {
        let mut random = Random::new(seed);
        let p = pick(&mut random, &[0u64, 0, 251, 65_521, 1_073_741_827, (1 << 31) - 1]);
        let count = 2 + random.below(if p == 0 { 3 } else { 6 }) as usize;
        let question =
            if p == 0 && random.below(2) == 0 { Question::RealSolutions } else { Question::Basis };
        let (degree, bits) =
            (if count <= 4 { 2 + random.below(2) } else { 2 }, 3 + random.below(6));
        let (is_dense, source) =
            (random.below(2) == 0, &mut Source { random, modulus: p.into(), bits });
        let equation = |_| {
            // The number `count` stands for the factor 1.
            let mut monomials =
                (0..=count).combinations_with_replacement(degree as usize).collect_vec();
            while !is_dense && monomials.len() > count + 1 {
                monomials.remove(source.random.below(monomials.len() as u64) as usize);
            }
            let term = |factors: Vec<usize>| {
                let exponents =
                    (0..count).map(|i| factors.iter().filter(|&&k| k == i).count().into());
                [source.non_zero()].into_iter().chain(exponents).collect_vec()
            };
            Table { columns: count + 1, entries: monomials.into_iter().flat_map(term).collect() }
        };
        Problem { characteristic: p.into(), question, tables: (0..count).map(equation).collect() }
    }

    pub fn system(&self) -> System {
        let term = |row: &[Integer]| {
            format!(
                "({}){}",
                row[0],
                row[1..].iter().enumerate().map(|(i, e)| format!("*x{i}^{e}")).join("")
            )
        };
        let equations = self.tables.iter().map(|table| table.rows().map(term).join("+"));
        System::new(self.tables.len(), &self.characteristic, equations)
    }
}
