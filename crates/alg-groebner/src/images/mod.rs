//! Bases over fields whose elements swell, from images in prime fields: over Q, number fields and
//! rational functions. A whole route is recorded once and replayed, and only what is wanted of its
//! end is lifted.

mod attempts;
mod batches;
mod checks;
mod lift;
mod multiplication;
pub(crate) mod numbers;
pub(crate) mod parameters;
mod program;
pub(crate) mod rationals;
mod recorder;
mod recovery;
mod replay;
mod rerun;
mod table;

use alg_rings::absolute;
use alg_rings::jobs::Kind;

pub use self::batches::CommonFractions;
pub use self::multiplication::{
    Class, Derivation, ModularQuotient, Multiplication, derivation_kind,
};
pub use self::recorder::Run;
pub(crate) use self::table::meets_criterion;

/// All problems that workers can serve.
pub fn kinds() -> Vec<Kind<'static>> {
    vec![
        checks::kind(),
        batches::kind::<rationals::Tails>(),
        batches::kind::<table::Table>(),
        recovery::kind::<CommonFractions>(),
        recovery::kind::<recovery::LowestTerms>(),
        absolute::kind::<numbers::Tails>(),
        alg_linalg::portable_kind::<parameters::Tails>(),
    ]
}
