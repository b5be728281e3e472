//! A problem, and its images as jobs.

use borsh::BorshSerialize;

use super::family::Family;
use super::images::{Image, Images};
use crate::jobs::{Function, Kind, Role};
use crate::seed::Seed;
use crate::steps::Value;
use crate::wire::{self, BorshDeserialize, Lent, Wire};
use crate::{Control, Integer, PrimeField, Result};

/// A problem whose answer is rebuilt from its images modulo primes. Its form has all that
/// [`Self::image`] needs, and its crate lists its [`kind`].
pub trait Problem: Sync + BorshSerialize {
    /// See [`Function::name`].
    const NAME: &'static str;
    /// See [`Image::shape`].
    type Shape: Ord + Wire + Send + Sync;
    /// The answer.
    type Answer;

    /// The primes to use.
    fn family(&self) -> Family;
    /// About how many word operations an image takes.
    fn cost(&self) -> usize;
    /// The hash of everything that the images depend on.
    fn seed(&self) -> Seed;
    /// The image, or `None` if the problem does not reduce modulo this prime.
    fn image(&self, field: &PrimeField, control: &Control) -> Result<Option<Image<Self::Shape>>>;
    /// The answer, if these images give it.
    fn conclude(
        &self,
        images: &Images<Self::Shape>,
        control: &Control,
    ) -> Result<Option<Self::Answer>>;

    /// The bits of the largest prime that [`Self::image`] takes; at least those of the family.
    fn prime_bits(&self) -> u32 {
        u64::BITS
    }

    /// So many of the problem's own primes, after `start` others. Calls go on where the last ended.
    fn primes(&self, start: usize, count: usize) -> Vec<u64> {
        self.family().primes(start, count)
    }

    /// What the product of the primes must exceed, where that is known.
    fn bound(&self) -> Option<Integer> {
        None
    }

    /// See [`Function::name`].
    fn name(&self) -> String {
        Self::NAME.to_owned()
    }

    /// See [`Function::role`].
    fn role(&self) -> Role {
        Role::Image
    }

    /// See [`Function::identity`].
    fn identity(&self) -> Result<Option<Seed>> {
        Ok(None)
    }

    /// An image or a combination, for the working.
    fn show(&self, _values: Vec<Integer>) -> Option<Value> {
        None
    }

    /// Says how the image at a prime came about, for the working.
    fn explain(&self, _field: &PrimeField, _residues: &[u64], _control: &Control) {}
}

/// The function from primes to the images of a problem.
#[derive(BorshDeserialize)]
pub struct Imaging<'a, P>(#[borsh(bound(deserialize = "P: BorshDeserialize"))] pub Lent<'a, P>);

impl<P: Problem> Function for Imaging<'_, P> {
    type Input = u64;
    type Output = Option<Image<P::Shape>>;

    fn name(&self) -> String {
        self.0.name()
    }

    fn problem(&self) -> Result<Option<Vec<u8>>> {
        wire::encode(&self.0).map(Some)
    }

    fn cost(&self) -> usize {
        self.0.cost()
    }

    fn apply(&self, &prime: &u64, control: &Control) -> Result<Self::Output> {
        self.0.image(&PrimeField::of_prime(prime), control)
    }

    fn role(&self) -> Role {
        self.0.role()
    }

    fn identity(&self) -> Result<Option<Seed>> {
        self.0.identity()
    }
}

/// What a worker needs to serve a problem.
pub fn kind<P: Problem + BorshDeserialize + Send + 'static>() -> Kind<'static> {
    Kind::of::<Imaging<'static, P>>(P::NAME)
}
