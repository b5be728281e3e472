//! The truncated transform modulo one prime, in n/2 log n butterflies.
//!
//! Node j of the transform's tree splits x^2m - w[j]^2 into x^m - w[j] and x^m + w[j], the nodes
//! 2j and 2j + 1, so that a whole block shares one root and nothing is reordered. Two levels are
//! done at a time, depth first. Truncation (van der Hoeven 2004) visits only the first leaves.
//!
//! With p < 2^49 and roots of size at most p/2, a product of a value of size kp has size at most
//! (1/2 + 3k/32) p, for any k < 8. Forward passes therefore keep values below 2p, and inverse
//! passes below 1.7p, with one extra reduction for every four values.

use crate::kernels::simd::{FloatModulus, Quad, Simd};
use crate::parallel;

/// Quads in the smallest block, and the step in which transforms are truncated.
pub(super) const LEAF: usize = 4;
/// Blocks of up to this many quads fit the first cache, and are done level by level.
const CACHED_BLOCK: usize = 256;
/// From this many quads, which exceed the second cache, threads share an inverse transform.
pub(super) const PARALLEL_BLOCK: usize = 1 << 17;

/// The arithmetic of one prime, and its roots in bit-reversed order.
#[derive(Clone, Copy)]
pub(super) struct Butterflies<'a, S> {
    pub(super) simd: S,
    pub(super) prime: u64,
    pub(super) roots: &'a [f64],
}

/// The quads at the same place in each quarter of a block.
#[inline(always)]
fn quarters(data: &mut [Quad]) -> impl Iterator<Item = [&mut Quad; 4]> {
    let (left, right) = data.split_at_mut(data.len() / 2);
    let (a, b) = left.split_at_mut(left.len() / 2);
    let (c, d) = right.split_at_mut(right.len() / 2);
    a.iter_mut().zip(b).zip(c.iter_mut().zip(d)).map(|((a, b), (c, d))| [a, b, c, d])
}

/// The smallest block that holds so many quads.
pub(super) fn padded_len(filled: usize) -> usize {
    filled.next_power_of_two().max(LEAF)
}

/// The node whose root is minus the inverse of the root of `node`, which is not 0.
#[inline(always)]
fn mirror(node: usize) -> usize {
    node ^ ((1 << node.ilog2()) - 1)
}

impl<S: Simd> Butterflies<'_, S> {
    /// Evaluates the first `filled` quads at the first `wanted` quads of leaves. Zeros must follow
    /// them up to [`padded_len`].
    pub(super) fn forward(self, data: &mut [Quad], node: usize, filled: usize, wanted: usize) {
        let half = data.len() / 2;
        if data.len() == LEAF || (wanted == data.len() && filled > half) {
            return self.forward_full(data, node);
        }
        let (left, right) = data.split_at_mut(half);
        if filled > half {
            let rest = filled - half;
            if wanted > half {
                right[rest..].copy_from_slice(&left[rest..]);
            }
            self.forward_radix_2(&mut left[..rest], &mut right[..rest], node);
        } else if wanted > half {
            right[..padded_len(filled)].copy_from_slice(&left[..padded_len(filled)]);
        }
        self.forward(left, 2 * node, filled.min(half), wanted.min(half));
        if wanted > half {
            self.forward(right, 2 * node + 1, filled.min(half), wanted - half);
        }
    }

    /// Undoes [`Self::forward`] but for a factor of the length. The first `known` quads are values
    /// at leaves, and the others are coefficients, already times that factor.
    pub(super) fn inverse(self, data: &mut [Quad], node: usize, known: usize) {
        let half = data.len() / 2;
        if known == 0 {
            return;
        }
        if known == data.len() {
            return self.inverse_full(data, node);
        }
        let (left, right) = data.split_at_mut(half);
        let root = self.roots[node];
        if known >= half {
            let rest = known - half;
            self.inverse_full(left, 2 * node);
            self.combine(&mut right[rest..], -root, &left[rest..], 1.0);
            // The recursion overwrites the right half, so these are finished first.
            self.combine(&mut left[rest..], 1.0, &right[rest..], 1.0);
            self.inverse(right, 2 * node + 1, rest);
            self.inverse_radix_2(&mut left[..rest], &mut right[..rest], node);
        } else {
            self.combine(&mut left[known..], self.halve(1.0), &right[known..], self.halve(root));
            self.inverse(left, 2 * node, known);
            self.combine(&mut left[..known], 2.0, &right[..known], -root);
        }
    }

    /// a/2 modulo p, of size at most p/2.
    fn halve(self, a: f64) -> f64 {
        let even = if a as i64 % 2 == 0 { a } else { a - (self.prime as f64).copysign(a) };
        even / 2.0
    }

    /// y = a y + b x.
    fn combine(self, y: &mut [Quad], a: f64, x: &[Quad], b: f64) {
        let s = self.simd;
        s.run(
            #[inline(always)]
            || {
                let p = s.modulus(self.prime);
                let a = s.splat(a);
                let b = s.splat(b);
                for (y, x) in y.iter_mut().zip(x) {
                    let ay = s.mul_mod(s.floats(y.0), a, p);
                    let bx = s.mul_mod(s.floats(x.0), b, p);
                    y.0 = s.float_lanes(s.add(ay, bx));
                }
            },
        );
    }

    fn forward_radix_2(self, left: &mut [Quad], right: &mut [Quad], node: usize) {
        let s = self.simd;
        s.run(
            #[inline(always)]
            || {
                let p = s.modulus(self.prime);
                let root = s.splat(self.roots[node]);
                for (a, b) in left.iter_mut().zip(right) {
                    let x = s.reduce(s.floats(a.0), p);
                    let y = s.mul_mod(s.floats(b.0), root, p);
                    a.0 = s.float_lanes(s.add(x, y));
                    b.0 = s.float_lanes(s.sub(x, y));
                }
            },
        );
    }

    fn inverse_radix_2(self, left: &mut [Quad], right: &mut [Quad], node: usize) {
        let s = self.simd;
        s.run(
            #[inline(always)]
            || {
                let p = s.modulus(self.prime);
                let root = s.splat(self.mirrored_root(node));
                for (a, b) in left.iter_mut().zip(right) {
                    let x = s.floats(a.0);
                    let y = s.floats(b.0);
                    a.0 = s.float_lanes(s.reduce(s.add(x, y), p));
                    b.0 = s.float_lanes(s.mul_mod(s.sub(y, x), root, p));
                }
            },
        );
    }

    /// The transform of a whole block. One that is not cached takes two levels, and recurses.
    fn forward_full(self, data: &mut [Quad], node: usize) {
        let s = self.simd;
        let len = data.len();
        if len.ilog2() % 2 == 1 {
            let (left, right) = data.split_at_mut(len / 2);
            self.forward_radix_2(left, right, node);
            self.forward_full(left, 2 * node);
            return self.forward_full(right, 2 * node + 1);
        }
        s.run(
            #[inline(always)]
            || {
                let p = s.modulus(self.prime);
                let last = if len > CACHED_BLOCK { len } else { LEAF };
                let mut size = len;
                while size >= last {
                    self.forward_pass(data, size, node * (len / size), p);
                    size /= 4;
                }
                if len <= CACHED_BLOCK {
                    self.forward_leaves(data, node * len, p);
                }
            },
        );
        if len > CACHED_BLOCK {
            for (block, child) in data.chunks_exact_mut(len / 4).zip(4 * node..) {
                self.forward_full(block, child);
            }
        }
    }

    /// Two levels of each block of `size` quads. The first block is the node `first`.
    #[inline(always)]
    fn forward_pass(self, data: &mut [Quad], size: usize, first: usize, p: FloatModulus<S>) {
        for (block, node) in data.chunks_exact_mut(size).zip(first..) {
            let roots = [self.roots[node], self.roots[2 * node], self.roots[2 * node + 1]];
            let roots = self.broadcast(roots);
            for quads in quarters(block) {
                let values = self.forward_radix_4(self.load(&quads), roots, p);
                self.store(quads, values);
            }
        }
    }

    /// The two levels within each quad, with a quad to a lane. The first quad is the node `first`.
    #[inline(always)]
    fn forward_leaves(self, data: &mut [Quad], first: usize, p: FloatModulus<S>) {
        let leaves = data.as_chunks_mut::<LEAF>().0;
        for (leaf, node) in leaves.iter_mut().zip((first..).step_by(LEAF)) {
            let values = self.simd.transpose(self.load(&leaf.each_mut()));
            self.store(leaf.each_mut(), self.forward_radix_4(values, self.leaf_roots(node), p));
        }
    }

    /// Inverts the children of a block of `len` quads, each with its node.
    #[inline]
    fn inverse_all<'b>(self, children: impl Iterator<Item = (&'b mut [Quad], usize)>, len: usize) {
        if len >= PARALLEL_BLOCK {
            parallel::map(true, children, |(block, node)| self.inverse_full(block, node));
        } else {
            for (block, node) in children {
                self.inverse_full(block, node);
            }
        }
    }

    /// Undoes [`Self::forward_full`] but for a factor of the length.
    fn inverse_full(self, data: &mut [Quad], node: usize) {
        let s = self.simd;
        let len = data.len();
        if len.ilog2() % 2 == 1 {
            let (left, right) = data.split_at_mut(len / 2);
            self.inverse_all([&mut *left, &mut *right].into_iter().zip(2 * node..), len);
            return self.inverse_radix_2(left, right, node);
        }
        if len > CACHED_BLOCK {
            self.inverse_all(data.chunks_exact_mut(len / 4).zip(4 * node..), len);
        }
        s.run(
            #[inline(always)]
            || {
                let p = s.modulus(self.prime);
                if len <= CACHED_BLOCK {
                    self.inverse_leaves(data, node * len, p);
                }
                let mut size = if len > CACHED_BLOCK { len } else { LEAF };
                while size <= len {
                    self.inverse_pass(data, size, node * (len / size), p);
                    size *= 4;
                }
            },
        );
    }

    #[inline(always)]
    fn inverse_pass(self, data: &mut [Quad], size: usize, first: usize, p: FloatModulus<S>) {
        for (block, node) in data.chunks_exact_mut(size).zip(first..) {
            let roots = self.broadcast(self.mirrored_roots(node));
            for quads in quarters(block) {
                let values = self.inverse_radix_4(self.load(&quads), roots, p);
                self.store(quads, values);
            }
        }
    }

    #[inline(always)]
    fn inverse_leaves(self, data: &mut [Quad], first: usize, p: FloatModulus<S>) {
        let leaves = data.as_chunks_mut::<LEAF>().0;
        for (leaf, node) in leaves.iter_mut().zip((first..).step_by(LEAF)) {
            let roots = self.mirrored_leaf_roots(node);
            let values = self.inverse_radix_4(self.load(&leaf.each_mut()), roots, p);
            self.store(leaf.each_mut(), self.simd.transpose(values));
        }
    }

    #[inline(always)]
    fn forward_radix_4(
        self,
        [a, b, c, d]: [S::Floats; 4],
        [root, left, right]: [S::Floats; 3],
        p: FloatModulus<S>,
    ) -> [S::Floats; 4] {
        let s = self.simd;
        let a = s.reduce(a, p);
        let c = s.mul_mod(c, root, p);
        let d = s.mul_mod(d, root, p);
        let left_low = s.add(a, c);
        let right_low = s.sub(a, c);
        let left_high = s.mul_mod(s.add(b, d), left, p);
        let right_high = s.mul_mod(s.sub(b, d), right, p);
        [
            s.add(left_low, left_high),
            s.sub(left_low, left_high),
            s.add(right_low, right_high),
            s.sub(right_low, right_high),
        ]
    }

    #[inline(always)]
    fn inverse_radix_4(
        self,
        [a, b, c, d]: [S::Floats; 4],
        [root, left, right]: [S::Floats; 3],
        p: FloatModulus<S>,
    ) -> [S::Floats; 4] {
        let s = self.simd;
        let left_low = s.add(a, b);
        let left_high = s.mul_mod(s.sub(b, a), left, p);
        let right_low = s.add(c, d);
        let right_high = s.mul_mod(s.sub(d, c), right, p);
        let third = s.mul_mod(s.sub(right_low, left_low), root, p);
        let fourth = s.mul_mod(s.sub(right_high, left_high), root, p);
        [s.reduce(s.add(left_low, right_low), p), s.add(left_high, right_high), third, fourth]
    }

    /// Minus the inverse of the root of a node.
    #[inline(always)]
    fn mirrored_root(self, node: usize) -> f64 {
        if node == 0 { -1.0 } else { self.roots[mirror(node)] }
    }

    /// [`Self::mirrored_root`] of a node and its two children.
    #[inline(always)]
    fn mirrored_roots(self, node: usize) -> [f64; 3] {
        if node == 0 {
            return [-1.0, -1.0, self.roots[1]];
        }
        let node = mirror(node);
        [self.roots[node], self.roots[2 * node + 1], self.roots[2 * node]]
    }

    /// The roots of four consecutive nodes, one to a lane, and those of their children.
    #[inline(always)]
    fn leaf_roots(self, first: usize) -> [S::Floats; 3] {
        let s = self.simd;
        let quads = self.roots.as_chunks::<4>().0;
        let [left, right] = s.unzip(s.floats(quads[first / 2]), s.floats(quads[first / 2 + 1]));
        [s.floats(quads[first / 4]), left, right]
    }

    #[inline(always)]
    fn mirrored_leaf_roots(self, first: usize) -> [S::Floats; 3] {
        let s = self.simd;
        if first == 0 {
            let w = &self.roots[..8];
            return [
                s.floats([-1.0, w[1], w[3], w[2]]),
                s.floats([-1.0, w[3], w[7], w[5]]),
                s.floats([w[1], w[2], w[6], w[4]]),
            ];
        }
        let [root, right, left] = self.leaf_roots(mirror(first + 3));
        [s.reverse(root), s.reverse(left), s.reverse(right)]
    }

    #[inline(always)]
    fn broadcast(self, [a, b, c]: [f64; 3]) -> [S::Floats; 3] {
        [self.simd.splat(a), self.simd.splat(b), self.simd.splat(c)]
    }

    #[inline(always)]
    fn load(self, [a, b, c, d]: &[&mut Quad; 4]) -> [S::Floats; 4] {
        let s = self.simd;
        [s.floats(a.0), s.floats(b.0), s.floats(c.0), s.floats(d.0)]
    }

    #[inline(always)]
    fn store(self, [a, b, c, d]: [&mut Quad; 4], values: [S::Floats; 4]) {
        let s = self.simd;
        a.0 = s.float_lanes(values[0]);
        b.0 = s.float_lanes(values[1]);
        c.0 = s.float_lanes(values[2]);
        d.0 = s.float_lanes(values[3]);
    }
}
