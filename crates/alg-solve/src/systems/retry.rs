//! The way out when a basis that rests on chance is wrong: the attempts that build on it are
//! bounded, so they fail, and the question is asked once more.

use alg_groebner::{GroebnerField, Ideal};
use alg_rings::{Error, Limit, Result};

/// Answers a question, and if its attempts fail on an unproven basis, again on a proven one.
pub(super) fn with_proof_on_failure<K: GroebnerField, T>(
    ideal: &Ideal<K>,
    answer: impl Fn(&Ideal<K>) -> Result<T>,
) -> Result<T> {
    ideal.control().run(|| match answer(ideal) {
        Err(Error::Limit(Limit::Attempts(_))) if !ideal.is_certified() => {
            answer(&ideal.clone().certified())
        }
        outcome => outcome,
    })
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;

    use super::*;
    use crate::testing::ideal;

    #[test]
    fn only_failed_attempts_on_an_uncertified_ideal_are_repeated_and_only_once() {
        let certified_at_each_try = |ideal, limit: Limit| {
            let tries = RefCell::new(Vec::new());
            let outcome: Result<()> = with_proof_on_failure(&ideal, |ideal| {
                tries.borrow_mut().push(ideal.is_certified());
                Err(limit.clone().into())
            });
            assert_eq!(outcome, Err(limit.into()));
            tries.into_inner()
        };
        assert_eq!(certified_at_each_try(ideal("x"), Limit::Attempts(1)), [false, true]);
        assert_eq!(certified_at_each_try(ideal("x").certified(), Limit::Attempts(1)), [true]);
        assert_eq!(certified_at_each_try(ideal("x"), Limit::Cancelled), [false]);
    }
}
