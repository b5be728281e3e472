//! The truncated transform modulo one prime, in n/2 log n butterflies.
//!
//! Two levels are done at a time, depth first. Truncation (van der Hoeven 2004) visits only the
//! first leaves.

use super::arithmetic::{Doubles, Integers, NARROW_LIMIT};
use super::passes::{Loops, Passes};
use super::primes::RootTable;
use crate::kernels::simd::{Kernels, Quad};
use crate::parallel;

/// Quads in the smallest block, and the step in which transforms are truncated.
pub(super) const LEAF: usize = 4;
/// Blocks of up to this many quads fit the first cache, and are done level by level.
const CACHED_BLOCK: usize = 256;
/// From this many quads, which exceed the second cache, threads share an inverse transform.
const PARALLEL_BLOCK: usize = 1 << 17;

/// The walk through the tree of one prime.
#[derive(Clone, Copy)]
pub(super) struct Butterflies<'a> {
    pub(super) passes: &'a dyn Passes,
    prime: u64,
    roots: &'a [f64],
    /// Blocks of this many quads are not split. A single quad is, down to its points.
    floor: usize,
}

impl Butterflies<'_> {
    /// Lends the whole transform, in the arithmetic that suits the prime and the processor.
    pub(super) fn lend(kernels: Kernels, table: &RootTable, work: &mut dyn FnMut(Butterflies)) {
        let prime = table.modulus.get();
        let roots = &table.roots[..];
        let mut lend = |passes: &dyn Passes| work(Butterflies { passes, prime, roots, floor: 1 });
        match kernels {
            _ if prime < NARROW_LIMIT => vectorize!(kernels, |s| {
                lend(&Loops { arithmetic: Doubles::<_, true>::new(s, prime), roots });
            }),
            #[cfg(target_arch = "x86_64")]
            Kernels::Avx2(s) => {
                lend(&Loops { arithmetic: Doubles::<_, false>::new(s, prime), roots });
            }
            #[cfg(target_arch = "aarch64")]
            Kernels::Neon(s) => {
                lend(&Loops { arithmetic: Doubles::<_, false>::new(s, prime), roots });
            }
            Kernels::Portable => lend(&Loops { arithmetic: Integers::new(prime), roots }),
        }
    }

    /// Only the levels above the blocks of `floor` quads, which are then its leaves.
    pub(super) fn above(self, floor: usize) -> Self {
        Butterflies { floor, ..self }
    }

    /// The smallest block that holds so many quads.
    fn padded_len(self, filled: usize) -> usize {
        filled.next_power_of_two().max(LEAF).max(self.floor)
    }

    /// Evaluates the first `filled` quads, which are doubles, at the first `wanted` quads of leaves.
    pub(super) fn evaluate(self, data: &mut [Quad], filled: usize, wanted: usize) {
        self.passes.enter(&mut data[..filled]);
        data[filled..self.padded_len(filled)].fill(Quad::default());
        self.forward(data, 0, filled, wanted);
    }

    /// Undoes [`Self::evaluate`] but for a factor of the length, if all coefficients lie within the
    /// first `known` quads.
    pub(super) fn interpolate(self, data: &mut [Quad], known: usize) {
        data[known..].fill(Quad::default());
        self.inverse(data, 0, known);
        self.passes.leave(&mut data[..known]);
    }

    /// Zeros must follow the first `filled` quads up to [`Self::padded_len`].
    fn forward(self, data: &mut [Quad], node: usize, filled: usize, wanted: usize) {
        let half = data.len() / 2;
        if data.len() == self.padded_len(1) || (wanted == data.len() && filled > half) {
            return self.forward_full(data, node);
        }
        let (left, right) = data.split_at_mut(half);
        if filled > half {
            let rest = filled - half;
            if wanted > half {
                right[rest..].copy_from_slice(&left[rest..]);
            }
            self.passes.forward_radix_2(&mut left[..rest], &mut right[..rest], node);
        } else if wanted > half {
            let padded = self.padded_len(filled);
            right[..padded].copy_from_slice(&left[..padded]);
        }
        self.forward(left, 2 * node, filled.min(half), wanted.min(half));
        if wanted > half {
            self.forward(right, 2 * node + 1, filled.min(half), wanted - half);
        }
    }

    /// The first `known` quads are values at leaves, and the others are coefficients, already times
    /// the length.
    fn inverse(self, data: &mut [Quad], node: usize, known: usize) {
        let passes = self.passes;
        let half = data.len() / 2;
        if known == 0 {
            return;
        }
        if known == data.len() {
            return self.inverse_full(data, node);
        }
        let (left, right) = data.split_at_mut(half);
        if known >= half {
            let rest = known - half;
            self.inverse_full(left, 2 * node);
            // The recursion overwrites the right half, so the left one is finished first.
            passes.complete(&mut left[rest..], &mut right[rest..], node);
            self.inverse(right, 2 * node + 1, rest);
            passes.inverse_radix_2(&mut left[..rest], &mut right[..rest], node);
        } else {
            let root = self.roots[node];
            passes.combine(&mut left[known..], self.halve(1.0), &right[known..], self.halve(root));
            self.inverse(left, 2 * node, known);
            passes.combine(&mut left[..known], 2.0, &right[..known], -root);
        }
    }

    /// a/2 modulo p, of size at most p/2.
    fn halve(self, a: f64) -> f64 {
        let even = if a as i64 % 2 == 0 { a } else { a - (self.prime as f64).copysign(a) };
        even / 2.0
    }

    /// The transform of a whole block. One that is not cached takes two levels, and recurses.
    pub(super) fn forward_full(self, data: &mut [Quad], node: usize) {
        let len = data.len();
        let levels = len.ilog2() - self.floor.ilog2();
        if levels % 2 == 1 {
            let (left, right) = data.split_at_mut(len / 2);
            self.passes.forward_radix_2(left, right, node);
            self.forward_full(left, 2 * node);
            self.forward_full(right, 2 * node + 1);
        } else if levels > 0 && len > CACHED_BLOCK {
            self.passes.forward_radix_4(data, len, node);
            for (block, child) in data.chunks_exact_mut(len / 4).zip(4 * node..) {
                self.forward_full(block, child);
            }
        } else {
            for level in (0..levels).step_by(2) {
                self.passes.forward_radix_4(data, len >> level, node << level);
            }
            if self.floor == 1 {
                self.passes.forward_leaves(data, node * len);
            }
        }
    }

    /// Undoes [`Self::forward_full`] but for a factor of the length.
    pub(super) fn inverse_full(self, data: &mut [Quad], node: usize) {
        let len = data.len();
        let levels = len.ilog2() - self.floor.ilog2();
        if levels % 2 == 1 {
            self.inverse_children(data, node, 2);
            let (left, right) = data.split_at_mut(len / 2);
            self.passes.inverse_radix_2(left, right, node);
        } else if levels > 0 && len > CACHED_BLOCK {
            self.inverse_children(data, node, 4);
            self.passes.inverse_radix_4(data, len, node);
        } else {
            if self.floor == 1 {
                self.passes.inverse_leaves(data, node * len);
            }
            for level in (0..levels).step_by(2).rev() {
                self.passes.inverse_radix_4(data, len >> level, node << level);
            }
        }
    }

    /// Inverts the `count` blocks that a node splits into.
    #[inline]
    fn inverse_children(self, data: &mut [Quad], node: usize, count: usize) {
        let len = data.len();
        let children = data.chunks_exact_mut(len / count).zip(count * node..);
        if len >= PARALLEL_BLOCK {
            parallel::map(true, children, |(block, node)| self.inverse_full(block, node));
        } else {
            for (block, node) in children {
                self.inverse_full(block, node);
            }
        }
    }
}
