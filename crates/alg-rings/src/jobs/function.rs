//! What a job computes.

use crate::seed::Seed;
use crate::wire::{self, Wire};
use crate::{Control, Result};

/// What the results of a function are for, which settles how they are treated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The bulk of the work. They are kept, and a few from workers are repeated here.
    Image,
    /// A test of the answer. They are kept, and their user repeats one that objects.
    Check,
    /// A step from images to the answer, which is tested later. They are not kept.
    Step,
    /// Each poses jobs of its own, and so is computed here.
    Whole,
}

/// A pure function, which any process can apply once it has the [problem](Self::problem).
pub trait Function: Sync {
    /// Such as a prime.
    type Input: Wire + Sync;
    /// Such as an image.
    type Output: Wire + Send;

    /// That of the [`Kind`](super::Kind) that reads the problem. It is part of the format of
    /// checkpoints.
    fn name(&self) -> String;
    /// All that a worker needs, or `None` if that cannot travel.
    fn problem(&self) -> Result<Option<Vec<u8>>>;
    /// About how many word operations an output takes.
    fn cost(&self) -> usize;
    /// The output.
    fn apply(&self, input: &Self::Input, control: &Control) -> Result<Self::Output>;

    /// See [`Role`].
    fn role(&self) -> Role {
        Role::Image
    }

    /// A hash that settles all outputs. A checkpoint takes that of the problem, unless this is
    /// given: a problem that holds a method too, such as a trace, changes with the version.
    fn identity(&self) -> Result<Option<Seed>> {
        Ok(None)
    }
}

/// A function from bytes to bytes, so that queues are compiled once.
pub(super) trait OnBytes: Sync {
    fn output(&self, input: &[u8], control: &Control) -> Result<Vec<u8>>;
}

pub(super) struct Encoded<'a, F: ?Sized>(pub(super) &'a F);

impl<F: Function + ?Sized> OnBytes for Encoded<'_, F> {
    fn output(&self, input: &[u8], control: &Control) -> Result<Vec<u8>> {
        wire::encode(&self.0.apply(&wire::decode(input)?, control)?)
    }
}
