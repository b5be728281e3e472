//! The problems of this crate that workers can serve.

use alg_rings::jobs::Kind;

/// All of them.
pub fn kinds() -> Vec<Kind<'static>> {
    let lists = [crate::decomposition::kinds(), crate::systems::kinds()];
    lists.into_iter().flatten().collect()
}
