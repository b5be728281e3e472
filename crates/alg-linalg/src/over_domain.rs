//! The choice of algorithm over a domain of which nothing more is known: no fractions arise.

use alg_rings::{Control, Domain, Result};

use crate::bareiss::{charpoly_bareiss, det_bareiss, rank_bareiss};
use crate::method::unsupported;
use crate::{Matrix, MatrixMethod, charpoly_berkowitz};

pub(crate) fn determinant<R: Domain>(
    a: &Matrix<R>,
    method: MatrixMethod,
    control: &Control,
) -> Result<R::Element> {
    match method {
        MatrixMethod::Auto | MatrixMethod::Bareiss => det_bareiss(a, control),
        _ => Err(unsupported(a.ring())),
    }
}

pub(crate) fn rank<R: Domain>(
    a: &Matrix<R>,
    method: MatrixMethod,
    control: &Control,
) -> Result<usize> {
    match method {
        MatrixMethod::Auto | MatrixMethod::Bareiss => rank_bareiss(a, control),
        _ => Err(unsupported(a.ring())),
    }
}

pub(crate) fn charpoly<R: Domain>(
    a: &Matrix<R>,
    method: MatrixMethod,
    control: &Control,
) -> Result<Vec<R::Element>> {
    match method {
        MatrixMethod::Auto => charpoly_berkowitz(a, control),
        MatrixMethod::Bareiss => charpoly_bareiss(a, control),
        _ => Err(unsupported(a.ring())),
    }
}
