//! The commands that are special over Q, R and C.

use alg::prelude::*;
use alg::solve::{Number, complex_factors, real_factors};

use super::{domain, field, ideals};
use crate::answer::{Answer, Item, Layout};
use crate::catalog::Command;
use crate::failure::{Failure, Outcome};
use crate::plot;
use crate::ring_name::RingName;
use crate::session::Session;

const DEFAULT_DIGITS: usize = 20;
/// More than a picture shows.
const PLOTTED_DIGITS: usize = 8;

pub(super) fn rational(s: &Session) -> Outcome<Answer> {
    match s.command {
        Command::Galois => {
            Ok(field::group_answer(galois_group(&s.univariate(&QQ)?[0], &s.control)?))
        }
        _ => plot(s).and_then(|()| field::run(s, &QQ)),
    }
}

/// The exact values beside the decimals, where there are any.
fn exact(number: &Number) -> Item {
    number.exact().cloned().map_or(Item::Nothing, Item::math)
}

/// Over R or C.
pub(super) fn run(s: &Session) -> Outcome<Answer> {
    let (is_real, digits, control) =
        (s.ring == RingName::Reals, s.options.digits.unwrap_or(DEFAULT_DIGITS), &s.control);
    plot(s)?;
    match s.command {
        Command::Roots => {
            let roots = (if is_real { real_roots } else { complex_roots })(
                &s.univariate(&QQ)?[0],
                digits,
                control,
            )?;
            let exact = Item::List(roots.iter().map(|(root, _)| exact(root)).collect());
            Ok(Answer::new([
                (
                    "roots",
                    Item::multiset(
                        roots
                            .into_iter()
                            .map(|(root, multiplicity)| (Item::math(root), multiplicity)),
                    ),
                ),
                ("exact", exact),
            ])
            .laid_out(Layout::Roots))
        }
        Command::Factor => {
            let f = s.univariate(&QQ)?.remove(0);
            let unit =
                f.leading_coefficient().ok_or_else(|| Failure::input("0 has no factorisation"))?;
            let factors =
                (if is_real { real_factors } else { complex_factors })(&f, digits, control)?;
            Ok(domain::product_answer(
                Item::math(unit.clone()),
                factors.into_iter().map(|factor| (Item::math(factor.clone()), factor.multiplicity)),
            ))
        }
        Command::Solve => {
            let ideal = ideals::ideal_of(s, &s.polynomial_ring(&QQ)?, s.polynomials(&QQ)?)?;
            let set = (if is_real { solve_real } else { solve_complex })(&ideal, digits)?;
            Ok(Answer { proven: ideal.is_proven(), ..ideals::solution_answer(s, set, Item::math) })
        }
        _ => Err(Failure::input(format!(
            "only roots, factor and solve work over R and C; for `{}` try Q",
            s.command.entry().name
        ))),
    }
}

/// Draws the picture of `--plot`, if one is asked for.
pub(super) fn plot(s: &Session) -> Outcome<()> {
    if s.options.plot.is_none() {
        return Ok(());
    }
    let control = &s.control.quiet();
    let picture = if s.command == Command::Roots {
        let f = s.univariate(&QQ)?.remove(0);
        let doubt = if s.operands_proven { "" } else { " (not proved)" };
        plot::roots(
            &format!("The roots{doubt} of {f}"),
            &complex_roots(&f, PLOTTED_DIGITS, control)?
                .iter()
                .map(|(root, _)| root.to_f64())
                .collect::<Vec<_>>(),
        )
    } else if let [x, y] = &s.variables[..] {
        let curves = s.polynomials(&QQ)?;
        let ideal = ideals::ideal_of(s, curves[0].ring(), curves.clone())?.with_control(control);
        let points = match solve_real(&ideal, PLOTTED_DIGITS)? {
            SolutionSet::Finite(points) => {
                points.iter().map(|point| [point[0].to_f64()[0], point[1].to_f64()[0]]).collect()
            }
            _ => Vec::new(),
        };
        let doubt = if ideal.is_proven() && s.operands_proven { "" } else { " (not proved)" };
        plot::curves(&format!("Real solutions: {}{doubt}", points.len()), [x, y], &curves, &points)
    } else {
        return Err(Failure::input(
            "--plot draws plane curves, so `solve` needs exactly two variables",
        ));
    };
    let picture = picture?;
    s.picture.get_or_init(|| picture);
    Ok(())
}
