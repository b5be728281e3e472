//! The problems of this crate that workers can serve.

use alg_rings::jobs::Kind;

/// All of them.
pub fn kinds() -> Vec<Kind<'static>> {
    let lists = [
        crate::modular::kinds(),
        crate::over_number_field::kinds(),
        crate::regular::kinds(),
        crate::sparse::kinds(),
        crate::symbolic::kinds(),
    ];
    lists.into_iter().flatten().collect()
}
