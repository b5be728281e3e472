//! Bases over fields whose elements swell, from images in prime fields: over Q, number fields and
//! rational functions. A whole route is recorded once and replayed, and only what is wanted of its
//! end is lifted.

mod attempts;
mod lift;
mod multiplication;
pub(crate) mod numbers;
pub(crate) mod parameters;
mod program;
pub(crate) mod rationals;
mod recorder;
mod replay;
mod rerun;
mod table;

pub use self::lift::CommonFractions;
pub use self::multiplication::{Class, ModularQuotient, Multiplication};
pub use self::recorder::Run;
pub(crate) use self::table::meets_criterion;
