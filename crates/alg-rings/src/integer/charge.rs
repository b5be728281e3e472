//! What an operation on two integers costs the budget.

use crate::{Integer, budget};

/// Charges an operation whose result is as long as both operands together.
#[inline]
pub(super) fn charge_both(a: &Integer, b: &Integer) {
    budget::spend_limbs(a.limb_count() + b.limb_count());
}

/// Charges an operation whose result is about as long as the longer operand, at most.
#[inline]
pub(super) fn charge_longer(a: &Integer, b: &Integer) {
    budget::spend_limbs(a.limb_count().max(b.limb_count()));
}
