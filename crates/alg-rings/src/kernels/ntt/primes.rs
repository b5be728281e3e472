//! The primes of the transform, their tables of roots, and the constants that combine them.

use std::cell::RefCell;
use std::sync::{Arc, LazyLock, OnceLock, PoisonError, RwLock};

use crate::kernels::memory;
use crate::kernels::modulus::Modulus;
use crate::kernels::simd::{FLOAT_MODULUS_BITS, Simd, centered};
use crate::{Integer, primes, vectorize};

/// The most primes that one product uses; wider coefficients are cut up instead.
const MAX_PRIMES: usize = 32;
/// The standard primes allow transforms of this binary length, more than memory does.
const TWO_ADICITY: u32 = 33;

/// A prime with its roots of unity: `roots[2j]^2 = roots[j] = -roots[2j + 1]^2`.
#[derive(Clone)]
pub(super) struct RootTable {
    pub(super) modulus: Modulus,
    pub(super) roots: Arc<Vec<f64>>,
}

impl RootTable {
    /// The table for transforms of up to `size` points, which must divide p - 1.
    fn new(modulus: Modulus, size: usize) -> Self {
        let p = modulus.get();
        let non_square = (2..p).find(|&a| modulus.pow(a, p / 2) != 1).expect("p is an odd prime");
        let root = |order: usize| modulus.pow(non_square, (p - 1) / order as u64);
        let mut roots = memory::defaults(size / 2);
        let (fourth, eighth) = (root(4), root(8));
        let first = [1, fourth, eighth, modulus.mul(fourth, eighth)];
        roots[..4].copy_from_slice(&first.map(|w| centered(w, p)));
        for done in (2..size.ilog2() - 1).map(|level| 1 << level) {
            let step = centered(root(4 * done), p);
            let (old, new) = roots.split_at_mut(done);
            vectorize!(|s| {
                let p = s.modulus(p);
                for (new, old) in new.as_chunks_mut().0.iter_mut().zip(old.as_chunks().0) {
                    *new = s.float_lanes(s.reduce(s.mul_mod(s.floats(*old), s.splat(step), p), p));
                }
            });
        }
        RootTable { modulus, roots: Arc::new(roots) }
    }

    fn serves(&self, size: usize) -> bool {
        2 * self.roots.len() >= size
    }

    /// The table of a standard prime. It is shared by all threads and only grows.
    pub(super) fn standard(index: usize, size: usize) -> Self {
        static TABLES: [RwLock<Option<RootTable>>; MAX_PRIMES] =
            [const { RwLock::new(None) }; MAX_PRIMES];
        let slot = &TABLES[index];
        let cached = slot.read().unwrap_or_else(PoisonError::into_inner).clone();
        cached.filter(|table| table.serves(size)).unwrap_or_else(|| {
            let table = RootTable::new(STANDARD[index], size);
            *slot.write().unwrap_or_else(PoisonError::into_inner) = Some(table.clone());
            table
        })
    }

    /// The table of a field's own prime. Each thread remembers the last one.
    pub(super) fn own(modulus: Modulus, size: usize) -> Self {
        thread_local!(static LAST: RefCell<Option<RootTable>> = const { RefCell::new(None) });
        LAST.with_borrow_mut(|last| {
            last.take_if(|table| table.modulus != modulus || !table.serves(size));
            last.get_or_insert_with(|| RootTable::new(modulus, size)).clone()
        })
    }
}

static STANDARD: LazyLock<Vec<Modulus>> = LazyLock::new(|| {
    primes::descending(FLOAT_MODULUS_BITS, TWO_ADICITY).take(MAX_PRIMES).map(Modulus::new).collect()
});

/// The number of standard primes that recover signed values below 2^bits in size, if there are
/// so many.
pub fn primes_for(bits: u64) -> Option<usize> {
    // The primes lie within 2% of 2^49, so that all of them together fall short by under one bit.
    let count = (bits + 2).div_ceil(FLOAT_MODULUS_BITS.into()) as usize;
    (count <= MAX_PRIMES).then_some(count)
}

/// The explicit remainder theorem for the first primes, whose product is M: if y_i is a value
/// divided by M/p_i modulo p_i, the value is the sum of y_i M/p_i, less round(sum of y_i/p_i) M.
pub(super) struct Basis {
    /// The inverse of M/p_i modulo p_i.
    pub(super) inverses: Vec<u64>,
    /// Each M/p_i, and then -M.
    pub(super) weights: Vec<Integer>,
}

impl Basis {
    pub(super) fn of(count: usize) -> &'static Basis {
        static BASES: [OnceLock<Basis>; MAX_PRIMES] = [const { OnceLock::new() }; MAX_PRIMES];
        BASES[count - 1].get_or_init(|| {
            let moduli = &STANDARD[..count];
            let product: Integer = moduli.iter().map(|m| Integer::from(m.get())).product();
            let mut weights: Vec<_> =
                moduli.iter().map(|m| product.div_exact(&m.get().into())).collect();
            let inverses =
                moduli.iter().zip(&weights).map(|(m, weight)| m.inverse(weight.residue(*m)));
            let inverses = inverses.collect::<Option<_>>().expect("the primes are distinct");
            weights.push(-product);
            Basis { inverses, weights }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_primes_cover_the_bits_asked_for() {
        for bits in 1..=1566 {
            let count = primes_for(bits).unwrap();
            assert!(Basis::of(count).weights[count].log2() > bits as f64 + 1.01, "{bits} bits");
        }
        assert_eq!(primes_for(1567), None);
    }
}
