//! The problems of this crate that workers can serve.

use alg_rings::jobs::Kind;

/// All of them.
pub fn kinds() -> Vec<Kind<'static>> {
    let lists = [crate::algebraic::kinds(), crate::multivariate::kinds()];
    lists.into_iter().flatten().collect()
}
