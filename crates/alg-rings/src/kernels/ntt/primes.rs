//! The primes of the transform, their tables of roots, and the constants that combine them.

use std::cell::RefCell;
use std::sync::{Arc, LazyLock, OnceLock, PoisonError, RwLock};

use crate::kernels::limbs::Limbs;
use crate::kernels::modulus::Modulus;
use crate::kernels::simd::{FLOAT_MODULUS_BITS, Simd, centered};
use crate::kernels::{limbs, memory, primality};

/// The most primes that one product uses; wider coefficients are cut up instead.
const MAX_PRIMES: usize = 32;
/// The standard primes allow transforms of this binary length, more than memory does.
const TWO_ADICITY: u32 = 33;
/// Tiny coefficients take this prime, whose products are exact in a double.
const NARROW_PRIME: u64 = 11 * NARROW_POINTS as u64 + 1;
/// The longest transform modulo the narrow prime.
pub(super) const NARROW_POINTS: usize = 1 << 21;
/// The narrow prime recovers signed values below 2^bits in size for so many bits.
pub(super) const NARROW_BITS: u64 = 23;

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
        let fourth = root(4);
        let eighth = root(8);
        let first = [1, fourth, eighth, modulus.mul(fourth, eighth)];
        roots[..4].copy_from_slice(&first.map(|w| centered(w, p)));
        // Each level is all before it, times a root of twice the order.
        for level in 2..size.ilog2() - 1 {
            let done = 1 << level;
            let step = centered(root(4 * done), p);
            let (old, new) = roots.split_at_mut(done);
            vectorize!(|s| {
                let p = s.modulus(p);
                for (new, old) in new.as_chunks_mut().0.iter_mut().zip(old.as_chunks().0) {
                    let product = s.mul_mod(s.floats(*old), s.splat(step), p);
                    *new = s.float_lanes(s.reduce(product, p));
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
        RootTable::shared(&TABLES[index], || STANDARD[index], size)
    }

    /// The table of the narrow prime, likewise.
    pub(super) fn narrow(size: usize) -> Self {
        static TABLE: RwLock<Option<RootTable>> = RwLock::new(None);
        RootTable::shared(&TABLE, || Modulus::new(NARROW_PRIME), size)
    }

    fn shared(slot: &RwLock<Option<Self>>, prime: impl Fn() -> Modulus, size: usize) -> Self {
        let cached = slot.read().unwrap_or_else(PoisonError::into_inner).clone();
        if let Some(table) = cached
            && table.serves(size)
        {
            return table;
        }
        let table = RootTable::new(prime(), size);
        *slot.write().unwrap_or_else(PoisonError::into_inner) = Some(table.clone());
        table
    }

    /// The table of a field's own prime. Each thread remembers the last one.
    pub(super) fn own(modulus: Modulus, size: usize) -> Self {
        thread_local!(static LAST: RefCell<Option<RootTable>> = const { RefCell::new(None) });
        LAST.with_borrow_mut(|last| {
            if last.as_ref().is_some_and(|table| table.modulus != modulus || !table.serves(size)) {
                *last = None;
            }
            last.get_or_insert_with(|| RootTable::new(modulus, size)).clone()
        })
    }
}

static STANDARD: LazyLock<Vec<Modulus>> = LazyLock::new(|| {
    primality::descending(FLOAT_MODULUS_BITS, TWO_ADICITY)
        .take(MAX_PRIMES)
        .map(Modulus::new)
        .collect()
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
pub(crate) struct Basis {
    /// The inverse of M/p_i modulo p_i.
    pub(super) inverses: Vec<u64>,
    /// The limbs of each M/p_i.
    cofactors: Vec<Vec<u64>>,
    /// The limbs of M.
    product: Vec<u64>,
}

impl Basis {
    pub(super) fn of(count: usize) -> &'static Basis {
        static BASES: [OnceLock<Basis>; MAX_PRIMES] = [const { OnceLock::new() }; MAX_PRIMES];
        BASES[count - 1].get_or_init(|| Basis::new(&STANDARD[..count]))
    }

    fn new(moduli: &[Modulus]) -> Basis {
        let product = limbs::product_of_words(moduli.iter().map(|m| m.get()));
        let mut inverses = Vec::new();
        let mut cofactors = Vec::new();
        for m in moduli {
            let mut cofactor = vec![0; product.len()];
            limbs::div_word(&mut cofactor, &product, m.get());
            let residue = limbs::rem_word(&cofactor, m.get());
            inverses.push(m.inverse(residue).expect("the primes are distinct"));
            cofactors.push(limbs::trimmed(&cofactor).to_vec());
        }
        Basis { inverses, cofactors, product }
    }

    /// Each M/p_i, and then -M.
    pub(crate) fn weights(&self) -> impl Iterator<Item = Limbs<'_>> {
        let cofactors = self.cofactors.iter().map(|size| Limbs::Slice { negative: false, size });
        cofactors.chain([Limbs::Slice { negative: true, size: &self.product }])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Integer;

    #[test]
    fn the_primes_cover_the_bits_asked_for() {
        for bits in 1..=1566 {
            let basis = Basis::of(primes_for(bits).unwrap());
            let product = Integer::from_limbs(false, &basis.product);
            assert!(product.log2() > bits as f64 + 1.01, "{bits} bits");
        }
        assert_eq!(primes_for(1567), None);
    }

    #[test]
    fn each_weight_sees_only_its_own_prime() {
        for count in [1, 2, 5, MAX_PRIMES] {
            let basis = Basis::of(count);
            assert_eq!(basis.weights().count(), count + 1);
            for (i, &m) in STANDARD[..count].iter().enumerate() {
                for (j, weight) in basis.weights().enumerate() {
                    assert_eq!(m.mul(basis.inverses[i], weight.residue(m)), u64::from(i == j));
                }
            }
        }
    }

    #[test]
    fn a_root_is_the_square_of_its_children_up_to_sign() {
        let table = RootTable::standard(0, 256);
        let m = table.modulus;
        let root = |node: usize| m.reduce_signed(table.roots[node] as i64);
        for j in 0..64 {
            assert_eq!(m.pow(root(2 * j), 2), root(j));
            assert_eq!(m.pow(root(2 * j + 1), 2), m.neg(root(j)));
        }
    }
}
