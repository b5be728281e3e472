//! Whole runs at fresh places, against which an answer is checked. As jobs, they run beside the
//! images.

use alg_poly::Poly;
use alg_rings::jobs::{Function, Kind, Role};
use alg_rings::seed::Seed;
use alg_rings::{Control, PrimeField, Result, wire};
use borsh::{BorshDeserialize, BorshSerialize};

use super::program;
use crate::request::Request;

const NAME: &str = "basis-check";
/// A run costs about so many replays (an estimate).
const REPLAYS: usize = 8;

#[derive(BorshSerialize, BorshDeserialize)]
pub(super) struct WholeRuns {
    pub(super) requests: Vec<(Request<'static, PrimeField>, Seed)>,
    #[borsh(skip)]
    pub(super) replay_cost: usize,
}

impl Function for WholeRuns {
    /// The number of a request.
    type Input = usize;
    type Output = Vec<Poly<PrimeField>>;

    fn name(&self) -> String {
        NAME.to_owned()
    }

    fn problem(&self) -> Result<Option<Vec<u8>>> {
        wire::encode(self).map(Some)
    }

    fn cost(&self) -> usize {
        self.replay_cost.saturating_mul(REPLAYS)
    }

    fn role(&self) -> Role {
        Role::Check
    }

    fn apply(&self, &number: &usize, control: &Control) -> Result<Self::Output> {
        let (request, seed) = &self.requests[number];
        program::answer(request.clone(), *seed, control)
    }
}

/// What a worker needs to serve them.
pub(super) fn kind() -> Kind<'static> {
    Kind::of::<WholeRuns>(NAME)
}
