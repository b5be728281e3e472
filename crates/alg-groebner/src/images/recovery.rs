//! Remaindering and reconstruction as jobs, which would else keep many workers waiting.
//!
//! A few witnesses of a list, taken here, show whether the primes suffice and give nearly its whole
//! denominator. With that, its pieces are independent.

use std::marker::PhantomData;

use alg_rings::crt::CrtTree;
use alg_rings::jobs::{Function, Jobs, Kind, Role};
use alg_rings::wire::{self, Wire};
use alg_rings::{Control, GcdDomain, Integer, QQ, Rational, Result, ZZ, wire_form};
use borsh::{BorshDeserialize, BorshSerialize};

use super::batches::{CommonFractions, Images};

/// One value in so many is a witness, at first.
pub(super) const VALUES_PER_WITNESS: usize = 64;
/// Then a list has at least so many. Its denominator often grows along it, and what it gains from
/// one witness to the next needs further primes.
const CLOSE_WITNESSES: usize = 32;
/// A piece has about so many residues, which take some ten milliseconds.
const PIECE_RESIDUES: usize = 1 << 17;
/// The pieces that are held at once, for each worker and at least.
const WAVE: [usize; 2] = [8, 64];
/// The word operations for a residue (an estimate).
const RESIDUE_COST: usize = 256;

/// A list of fractions in the form in which it is wanted.
pub(super) trait Lifted: Wire + Send + Sync {
    /// See [`Function::name`].
    const NAME: &'static str;

    fn of(fractions: CommonFractions) -> Self;
    /// One list from its pieces, whose denominators need not be the least.
    fn join(pieces: Vec<Self>) -> Self;
}

impl Lifted for CommonFractions {
    const NAME: &'static str = "common-fractions";

    fn of(fractions: CommonFractions) -> Self {
        fractions
    }

    fn join(pieces: Vec<Self>) -> Self {
        let denominator =
            pieces.iter().fold(Integer::ONE, |common, piece| ZZ.lcm(&common, &piece.denominator));
        let mut numerators = Vec::new();
        for piece in pieces {
            let factor = denominator.div_exact(&piece.denominator);
            numerators.extend(piece.numerators.into_iter().map(|n| n * &factor));
        }
        CommonFractions { numerators, denominator }.reduced()
    }
}

/// Each fraction in lowest terms.
#[derive(BorshSerialize, BorshDeserialize)]
pub(super) struct LowestTerms(pub(super) Vec<Rational>);

impl Lifted for LowestTerms {
    const NAME: &'static str = "fractions";

    fn of(CommonFractions { numerators, denominator }: CommonFractions) -> Self {
        LowestTerms(QQ.over(numerators, &denominator))
    }

    fn join(pieces: Vec<Self>) -> Self {
        LowestTerms(pieces.into_iter().flat_map(|piece| piece.0).collect())
    }
}

/// Some neighbouring values of a list.
#[derive(BorshSerialize, BorshDeserialize)]
struct Piece {
    guess: Integer,
    /// Prime after prime.
    residues: Vec<u32>,
}

/// The function from pieces to fractions.
struct Recovery<T> {
    primes: Vec<u64>,
    tree: CrtTree,
    lifted: PhantomData<T>,
}

wire_form!(
    [T] Recovery<T>,
    |recovery| &recovery.primes,
    |primes: Vec<u64>| Ok(Recovery { tree: CrtTree::new(&primes)?, primes, lifted: PhantomData }),
);

impl<T: Lifted> Function for Recovery<T> {
    type Input = Piece;
    type Output = Option<T>;

    fn name(&self) -> String {
        T::NAME.to_owned()
    }

    fn problem(&self) -> Result<Option<Vec<u8>>> {
        wire::encode(self).map(Some)
    }

    fn cost(&self) -> usize {
        PIECE_RESIDUES * RESIDUE_COST
    }

    fn role(&self) -> Role {
        Role::Step
    }

    fn apply(&self, Piece { guess, residues }: &Piece, _: &Control) -> Result<Option<T>> {
        let count = residues.len() / self.primes.len();
        let residue = |prime: usize, value: usize| residues[prime * count + value].into();
        Ok(CommonFractions::recover(&self.tree, count, residue, guess).map(T::of))
    }
}

/// What a worker needs to recover lists in some form.
pub(super) fn kind<T: Lifted + 'static>() -> Kind<'static> {
    Kind::of::<Recovery<T>>(T::NAME)
}

/// The least denominator of the witnesses of a list, if the primes suffice for them.
fn denominator(images: &Images, list: usize, tree: &CrtTree, guess: &Integer) -> Option<Integer> {
    let len = images.lengths[list];
    let with_stride = |stride: usize| {
        let count = len.div_ceil(stride);
        // The last value is one.
        let position = |witness: usize| len - 1 - (count - 1 - witness) * stride;
        let residue = |prime, witness| images.residue(list, prime, position(witness)).into();
        CommonFractions::recover(tree, count, residue, guess)
    };
    let close = (len / CLOSE_WITNESSES).max(1);
    let mut witnesses = with_stride(VALUES_PER_WITNESS);
    if witnesses.is_none() && close < VALUES_PER_WITNESS {
        witnesses = with_stride(close);
    }
    Some(witnesses?.reduced().denominator)
}

fn pieces(images: &Images, list: usize, guess: &Integer) -> Vec<Piece> {
    let len = images.lengths[list];
    let piece_len = PIECE_RESIDUES.div_ceil(images.primes.len());
    let piece = |first: usize| {
        let mut residues = Vec::new();
        for prime in 0..images.primes.len() {
            residues.extend(
                (first..len.min(first + piece_len)).map(|i| images.residue(list, prime, i)),
            );
        }
        Piece { guess: guess.clone(), residues }
    };
    (0..len).step_by(piece_len).map(piece).collect()
}

/// Extends `lifted` by the lists for which the primes suffice.
pub(super) fn recover<T: Lifted>(
    images: &Images,
    tree: CrtTree,
    lifted: &mut Vec<T>,
    guess: &mut Integer,
    control: &Control,
) -> Result<()> {
    let recovery = Recovery { primes: images.primes.clone(), tree, lifted: PhantomData::<T> };
    let mut jobs = None;
    let wave_size = WAVE[1].max(WAVE[0].saturating_mul(control.workers().unwrap_or(0)));
    loop {
        let mut wave = Vec::new();
        let mut piece_counts = Vec::new();
        for list in lifted.len()..images.lengths.len() {
            control.check()?;
            let Some(denominator) = denominator(images, list, &recovery.tree, guess) else { break };
            *guess = denominator;
            let pieces = pieces(images, list, guess);
            piece_counts.push(pieces.len());
            wave.extend(pieces);
            if wave.len() >= wave_size {
                break;
            }
        }
        if piece_counts.is_empty() {
            return Ok(());
        }
        let jobs = jobs.get_or_insert_with(|| Jobs::new(&recovery, control));
        let mut results = jobs.map(&wave)?.into_iter().map(|done| done.output);
        for count in piece_counts {
            let Some(pieces) = results.by_ref().take(count).collect() else { return Ok(()) };
            lifted.push(T::join(pieces));
        }
        if wave.len() < wave_size {
            return Ok(());
        }
    }
}
