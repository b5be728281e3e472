//! Threads and sorting behind plain function pointers. Generic code calls these for every ring,
//! and would otherwise have rayon's and the sort's machinery compiled anew each time.

use std::cmp::Ordering;
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use crate::Result;
use crate::budget::{self, Loan};

/// Word operations from which work is spread over threads.
pub const PARALLEL_WORK: usize = 1 << 15;

/// The number of threads at hand.
pub fn threads() -> usize {
    rayon::current_num_threads()
}

/// Each task runs on the budget of the caller.
#[inline(never)]
fn for_each(count: usize, work: &(dyn Fn(usize) + Sync)) {
    let shared = budget::current();
    let task = |i| {
        let _loan = Loan::new(shared.clone());
        work(i);
    };
    budget::set_aside(|| (0..count).into_par_iter().with_max_len(1).for_each(task));
}

/// Where a task finds its item and leaves its result.
struct Slot<I, T> {
    item: Option<I>,
    result: Option<T>,
}

/// The results of `work` on each item, in order. It uses threads if that `pays`.
pub fn map<I: Send, T: Send>(
    pays: bool,
    items: impl IntoIterator<Item = I>,
    work: impl Fn(I) -> T + Sync,
) -> Vec<T> {
    let mut items = items.into_iter();
    map_behind_pointers(pays, &mut || items.next(), &work)
}

/// Compiled once for all callers with these two types.
#[inline(never)]
fn map_behind_pointers<I: Send, T: Send>(
    pays: bool,
    next: &mut dyn FnMut() -> Option<I>,
    work: &(dyn Fn(I) -> T + Sync),
) -> Vec<T> {
    let is_shared = pays && threads() > 1;
    let mut results = Vec::new();
    let mut slots = Vec::new();
    while let Some(item) = next() {
        if is_shared {
            slots.push(Mutex::new(Slot { item: Some(item), result: None }));
        } else {
            results.push(work(item));
        }
    }
    let fill = |i: usize| {
        let mut slot = slots[i].lock().unwrap_or_else(PoisonError::into_inner);
        slot.result = slot.item.take().map(work);
    };
    match slots.len() {
        0 => return results,
        1 => fill(0),
        count => for_each(count, &fill),
    }
    for slot in slots {
        let slot = slot.into_inner().unwrap_or_else(PoisonError::into_inner);
        results.push(slot.result.expect("every slot was filled"));
    }
    results
}

/// [`map`] for work that can fail. After a failure, no more work is begun.
pub fn try_map<I: Send, T: Send>(
    pays: bool,
    items: impl IntoIterator<Item = I>,
    work: impl Fn(I) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    let mut items = items.into_iter();
    try_map_behind_pointers(pays, &mut || items.next(), &work)
}

#[inline(never)]
fn try_map_behind_pointers<I: Send, T: Send>(
    pays: bool,
    next: &mut dyn FnMut() -> Option<I>,
    work: &(dyn Fn(I) -> Result<T> + Sync),
) -> Result<Vec<T>> {
    let failure = Mutex::new(None);
    let failure_so_far = || failure.lock().unwrap_or_else(PoisonError::into_inner);
    let attempt = |item| {
        if failure_so_far().is_some() {
            return None;
        }
        match work(item) {
            Ok(result) => Some(result),
            Err(error) => {
                *failure_so_far() = Some(error);
                None
            }
        }
    };
    let attempts = map_behind_pointers(pays, next, &attempt);
    if let Some(error) = failure_so_far().take() {
        return Err(error);
    }
    let mut results = Vec::with_capacity(attempts.len());
    for attempt in attempts {
        results.push(attempt.expect("nothing failed"));
    }
    Ok(results)
}

/// The results of `work` on the numbers below `count`, which threads take `chunk` at a time.
pub fn map_range<T: Send>(count: usize, chunk: usize, work: impl Fn(usize) -> T + Sync) -> Vec<T> {
    if count < 2 * chunk || threads() == 1 {
        return (0..count).map(work).collect();
    }
    let chunks = map(true, (0..count).step_by(chunk), |start| {
        Vec::from_iter((start..count.min(start + chunk)).map(&work))
    });
    chunks.into_iter().flatten().collect()
}

#[inline(never)]
fn sorted_positions(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut positions: Vec<_> = (0..count).collect();
    positions.sort_by(|&i, &j| compare(i, j));
    positions
}

/// A stable sort, for where sorting is not the bottleneck.
pub fn sort_by<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    let mut sources = sorted_positions(items.len(), &|i, j| compare(&items[i], &items[j]));
    // Each cycle of the permutation is followed once, and left as fixed points.
    for start in 0..items.len() {
        let mut place = start;
        while sources[place] != start {
            let source = std::mem::replace(&mut sources[place], place);
            items.swap(place, source);
            place = source;
        }
        sources[place] = place;
    }
}

/// [`sort_by`] on a key.
pub fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    sort_by(items, |a, b| key(a).cmp(&key(b)));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Control, Error, Integer, Limit, Limits};

    #[test]
    fn results_keep_their_order() {
        for count in [0, 1, 2, 100] {
            let squares: Vec<usize> = (0..count).map(|i| i * i).collect();
            assert_eq!(map(false, 0..count, |i| i * i), squares);
            assert_eq!(map(true, 0..count, |i| i * i), squares);
            assert_eq!(try_map(true, 0..count, |i| Ok(i * i)).as_ref(), Ok(&squares));
            assert_eq!(map_range(count, 7, |i| i * i), squares);
        }
    }

    #[test]
    fn a_failure_ends_the_work() {
        let work = |i| if i == 3 { Err(Error::Singular) } else { Ok(i) };
        assert_eq!(try_map(true, 0..9, work), Err(Error::Singular));
        let begun = Mutex::new(Vec::new());
        let recorded = |i| {
            begun.lock().unwrap().push(i);
            work(i)
        };
        assert_eq!(try_map(false, 0..9, recorded), Err(Error::Singular));
        assert_eq!(*begun.lock().unwrap(), [0, 1, 2, 3]);
    }

    #[test]
    fn tasks_draw_on_the_budget_of_their_caller() {
        let control = Control::default().with_limits(Limits { integer_bits: 999, ..Limits::NONE });
        let powers = control.run(|| Ok(map(true, [1, 2, 1 << 20], |bits| Integer::ONE << bits)));
        assert_eq!(powers, Err(Limit::IntegerBits(999).into()));
    }

    #[test]
    fn sorting_is_stable() {
        let mut items: Vec<_> = (0..200).map(|i| (i * 37 % 11, i)).collect();
        let mut expected = items.clone();
        expected.sort();
        sort_by_key(&mut items, |item| item.0);
        assert_eq!(items, expected);
    }
}
