//! From images at batches of primes to lists of fractions. Each list is reconstructed, and its
//! images freed, as soon as the primes suffice.

use alg_rings::crt::CrtTree;
use alg_rings::{Control, Integer, Result, parallel};

use super::batches::{CommonFractions, Images, Rounds};
use super::recovery::{self, Lifted, VALUES_PER_WITNESS};

/// All lists of a source, or `None` if it is unlucky.
pub(super) fn lift<T: Lifted>(mut rounds: Rounds, control: &Control) -> Result<Option<Vec<T>>> {
    let mut lifted = Vec::new();
    // Lists come in runs that share most of their denominator.
    let mut guess = Integer::ONE;
    while let Some(tree) = rounds.grow()? {
        let images = &rounds.images;
        let count = images.lengths.len();
        // Short lists would be mostly witnesses.
        let are_long = images.lengths.iter().sum::<usize>() >= count * VALUES_PER_WITNESS / 4;
        if rounds.is_remote() && are_long {
            recovery::recover(images, tree, &mut lifted, &mut guess, control)?;
        } else {
            recover_here(images, &tree, &mut lifted, &mut guess, control)?;
        }
        if lifted.len() == count {
            return Ok(Some(lifted));
        }
        rounds.images.forget_first(lifted.len());
    }
    Ok(None)
}

/// Extends `lifted` by the lists for which the primes suffice, each on one thread.
fn recover_here<T: Lifted>(
    images: &Images,
    tree: &CrtTree,
    lifted: &mut Vec<T>,
    guess: &mut Integer,
    control: &Control,
) -> Result<()> {
    let count = images.lengths.len();
    // The first is tried alone, since it often needs more primes.
    let mut tried = 1;
    while lifted.len() < count {
        control.check()?;
        let lists = lifted.len()..count.min(lifted.len() + tried);
        let end = lists.end;
        let attempt = |list: usize| {
            let residue = |prime, value| images.residue(list, prime, value).into();
            let fractions =
                CommonFractions::recover(tree, images.lengths[list], residue, guess)?.reduced();
            Some((fractions.denominator.clone(), T::of(fractions)))
        };
        for (denominator, list) in parallel::map(true, lists, attempt).into_iter().map_while(|x| x)
        {
            *guess = denominator;
            lifted.push(list);
        }
        if lifted.len() < end {
            break;
        }
        tried = 2 * parallel::threads() - 1;
    }
    Ok(())
}
