//! The truncated transform modulo one prime, in n/2 log n butterflies.
//!
//! Node j of the transform's tree splits x^2m - w[j]^2 into x^m - w[j] and x^m + w[j], the nodes
//! 2j and 2j + 1, so that a whole block shares one root and nothing is reordered. Two levels are
//! done at a time, depth first. Truncation (van der Hoeven 2004) visits only the first leaves.
//!
//! With p < 2^49 and roots of size at most p/2, a product of a value of size kp has size at most
//! (1/2 + 3k/32) p, for any k < 8. Forward passes therefore keep values below 2p, and inverse
//! passes below 1.7p, with one extra reduction for every four values.

use crate::kernels::parallel;
use crate::kernels::simd::{FloatModulus, Quad, Simd};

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

#[inline(always)]
fn quarters(data: &mut [Quad]) -> impl Iterator<Item = [&mut Quad; 4]> {
    let (left, right) = data.split_at_mut(data.len() / 2);
    let ((a, b), (c, d)) = (left.split_at_mut(left.len() / 2), right.split_at_mut(right.len() / 2));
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
        } else if known == data.len() {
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
        (if a as i64 % 2 == 0 { a } else { a - (self.prime as f64).copysign(a) }) / 2.0
    }

    /// y = a y + b x.
    fn combine(self, y: &mut [Quad], a: f64, x: &[Quad], b: f64) {
        let s = self.simd;
        s.run(
            #[inline(always)]
            || {
                let (p, a, b) = (s.modulus(self.prime), s.splat(a), s.splat(b));
                for (y, x) in y.iter_mut().zip(x) {
                    let (ay, bx) = (s.mul_mod(s.floats(y.0), a, p), s.mul_mod(s.floats(x.0), b, p));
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
                let (p, root) = (s.modulus(self.prime), s.splat(self.roots[node]));
                for (a, b) in left.iter_mut().zip(right) {
                    let (x, y) = (s.reduce(s.floats(a.0), p), s.mul_mod(s.floats(b.0), root, p));
                    (a.0, b.0) = (s.float_lanes(s.add(x, y)), s.float_lanes(s.sub(x, y)));
                }
            },
        );
    }

    fn inverse_radix_2(self, left: &mut [Quad], right: &mut [Quad], node: usize) {
        let s = self.simd;
        s.run(
            #[inline(always)]
            || {
                let (p, root) = (s.modulus(self.prime), s.splat(self.mirrored_root(node)));
                for (a, b) in left.iter_mut().zip(right) {
                    let (x, y) = (s.floats(a.0), s.floats(b.0));
                    a.0 = s.float_lanes(s.reduce(s.add(x, y), p));
                    b.0 = s.float_lanes(s.mul_mod(s.sub(y, x), root, p));
                }
            },
        );
    }

    fn forward_full(self, data: &mut [Quad], node: usize) {
        let (s, len) = (self.simd, data.len());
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
                    for (block, node) in data.chunks_exact_mut(size).zip(node * (len / size)..) {
                        let roots = self.broadcast([
                            self.roots[node],
                            self.roots[2 * node],
                            self.roots[2 * node + 1],
                        ]);
                        for quads in quarters(block) {
                            let values = self.forward_radix_4(self.load(&quads), roots, p);
                            self.store(quads, values);
                        }
                    }
                    size /= 4;
                }
                if len <= CACHED_BLOCK {
                    for (leaf, first) in
                        data.as_chunks_mut::<LEAF>().0.iter_mut().zip((node * len..).step_by(LEAF))
                    {
                        let values = s.transpose(self.load(&leaf.each_mut()));
                        self.store(
                            leaf.each_mut(),
                            self.forward_radix_4(values, self.leaf_roots(first), p),
                        );
                    }
                }
            },
        );
        if len > CACHED_BLOCK {
            for (block, child) in data.chunks_exact_mut(len / 4).zip(4 * node..) {
                self.forward_full(block, child);
            }
        }
    }

    /// The children of a block of `len` quads, each with its node.
    #[inline]
    fn inverse_all<'b>(self, children: impl Iterator<Item = (&'b mut [Quad], usize)>, len: usize) {
        let work = |(block, node)| self.inverse_full(block, node);
        if len < PARALLEL_BLOCK {
            return children.for_each(work);
        }
        parallel::map(true, children, work);
    }

    fn inverse_full(self, data: &mut [Quad], node: usize) {
        let (s, len) = (self.simd, data.len());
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
                    for (leaf, first) in
                        data.as_chunks_mut::<LEAF>().0.iter_mut().zip((node * len..).step_by(LEAF))
                    {
                        let roots = self.mirrored_leaf_roots(first);
                        let values = self.inverse_radix_4(self.load(&leaf.each_mut()), roots, p);
                        self.store(leaf.each_mut(), s.transpose(values));
                    }
                }
                let mut size = if len > CACHED_BLOCK { len } else { LEAF };
                while size <= len {
                    for (block, node) in data.chunks_exact_mut(size).zip(node * (len / size)..) {
                        let roots = self.broadcast(self.mirrored_roots(node));
                        for quads in quarters(block) {
                            let values = self.inverse_radix_4(self.load(&quads), roots, p);
                            self.store(quads, values);
                        }
                    }
                    size *= 4;
                }
            },
        );
    }

    #[inline(always)]
    fn forward_radix_4(
        self,
        [a, b, c, d]: [S::Floats; 4],
        [root, left, right]: [S::Floats; 3],
        p: FloatModulus<S>,
    ) -> [S::Floats; 4] {
        let s = self.simd;
        let (a, c, d) = (s.reduce(a, p), s.mul_mod(c, root, p), s.mul_mod(d, root, p));
        let (a, c) = (s.add(a, c), s.sub(a, c));
        let (b, d) = (s.mul_mod(s.add(b, d), left, p), s.mul_mod(s.sub(b, d), right, p));
        [s.add(a, b), s.sub(a, b), s.add(c, d), s.sub(c, d)]
    }

    #[inline(always)]
    fn inverse_radix_4(
        self,
        [a, b, c, d]: [S::Floats; 4],
        [root, left, right]: [S::Floats; 3],
        p: FloatModulus<S>,
    ) -> [S::Floats; 4] {
        let s = self.simd;
        let (a, b) = (s.add(a, b), s.mul_mod(s.sub(b, a), left, p));
        let (c, d) = (s.add(c, d), s.mul_mod(s.sub(d, c), right, p));
        let (c_out, d_out) = (s.mul_mod(s.sub(c, a), root, p), s.mul_mod(s.sub(d, b), root, p));
        [s.reduce(s.add(a, c), p), s.add(b, d), c_out, d_out]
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
        let (s, quads) = (self.simd, self.roots.as_chunks::<4>().0);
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
        (a.0, b.0) = (s.float_lanes(values[0]), s.float_lanes(values[1]));
        (c.0, d.0) = (s.float_lanes(values[2]), s.float_lanes(values[3]));
    }
}
