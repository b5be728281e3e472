//! What pictures of roots and of plane curves show.

use alg::prelude::*;
use alg::solve::Number;

use super::equations::System;
use crate::call::Call;
use crate::error::{Error, Result};
use crate::found::Figure;

/// More than a picture shows.
const DIGITS: usize = 8;

pub(super) fn roots(call: &Call) -> Result<Figure> {
    let f = call.univariate(&QQ)?;
    let roots = complex_roots(&f, DIGITS, &call.control.quiet())?;
    let roots = roots.iter().map(|(root, _)| root.to_f64()).collect();
    Ok(Figure::Roots { polynomial: f.to_string(), roots })
}

pub(super) fn curves(call: &Call) -> Result<Figure> {
    if call.variables.len() != 2 {
        return Err(Error::input(
            "--plot draws plane curves, so `solve` needs exactly two variables",
        ));
    }
    let System { numerators, ideal, .. } = System::read(call, &QQ)?;
    let ideal = ideal.with_control(&call.control.quiet());
    let place = |point: &Vec<Number>| [0, 1].map(|axis| point[axis].to_f64()[0]);
    let points = match solve_real(&ideal, DIGITS)? {
        SolutionSet::Finite(points) => Some(points.iter().map(place).collect()),
        SolutionSet::Empty => Some(Vec::new()),
        _ => None,
    };
    let curves = numerators.iter().map(|f| [f.clone(), square_free_part(f)]).collect();
    Ok(Figure::Curves { curves, points, proven: ideal.is_proven() })
}

/// A curve is traced by changes of sign, which a repeated factor would hide.
fn square_free_part(f: &Poly<Rationals>) -> Poly<Rationals> {
    match f.square_free() {
        Ok(parts) => f.ring().product(parts.factors.into_iter().map(|(part, _)| part).collect()),
        Err(_) => f.clone(),
    }
}
