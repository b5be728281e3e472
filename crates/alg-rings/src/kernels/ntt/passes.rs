//! The loops of the transform, each one pass over a block, written once for every [`Arithmetic`].
//!
//! Node j of the transform's tree splits x^2m - w_j^2 into x^m - w_j and x^m + w_j, the nodes
//! 2j and 2j + 1, so that a whole block shares one root and nothing is reordered.

use bytemuck::{cast_slice, cast_slice_mut};

use super::arithmetic::{Arithmetic, Lanes, Pairs};
use crate::kernels::simd::Quad;

/// The smallest block that has a pair of quads in each quarter.
const PAIRED_BLOCK: usize = 8;

/// The passes modulo one prime. Between `enter` and `leave`, the quads hold residues in a form that
/// only they read.
pub(super) trait Passes: Sync {
    fn enter(&self, data: &mut [Quad]);
    fn leave(&self, data: &mut [Quad]);
    /// y = a y + b x.
    fn combine(&self, y: &mut [Quad], a: f64, x: &[Quad], b: f64);
    /// For a block u + x^m v, from u + wv and 2v, finds 2u and u - wv.
    fn complete(&self, left: &mut [Quad], right: &mut [Quad], node: usize);
    /// y = xy, or y^2, point by point.
    fn multiply(&self, y: &mut [Quad], x: Option<&[Quad]>);
    /// y += ab, point by point.
    fn add_product(&self, y: &mut [Quad], a: &[Quad], b: &[Quad]);
    fn forward_radix_2(&self, left: &mut [Quad], right: &mut [Quad], node: usize);
    fn inverse_radix_2(&self, left: &mut [Quad], right: &mut [Quad], node: usize);
    /// Two levels of each block of `size` quads. The first block is the node `first`.
    fn forward_radix_4(&self, data: &mut [Quad], size: usize, first: usize);
    fn inverse_radix_4(&self, data: &mut [Quad], size: usize, first: usize);
    /// The two levels within each quad. The first quad is the node `first`.
    fn forward_leaves(&self, data: &mut [Quad], first: usize);
    fn inverse_leaves(&self, data: &mut [Quad], first: usize);
}

/// An arithmetic, and its prime's roots in bit-reversed order.
#[derive(Clone, Copy)]
pub(super) struct Loops<'a, A> {
    pub(super) arithmetic: A,
    pub(super) roots: &'a [f64],
}

/// The cells at the same place in each quarter of a block.
#[inline(always)]
fn quarters<T>(block: &mut [T]) -> impl Iterator<Item = [&mut T; 4]> {
    let len = block.len() / 4;
    let (a, rest) = block.split_at_mut(len);
    let (b, rest) = rest.split_at_mut(len);
    let (c, d) = rest.split_at_mut(len);
    a.iter_mut().zip(b).zip(c.iter_mut().zip(&mut d[..len])).map(|((a, b), (c, d))| [a, b, c, d])
}

/// The node whose root is minus the inverse of the root of `node`, which is not 0.
#[inline(always)]
fn mirror(node: usize) -> usize {
    node ^ ((1 << node.ilog2()) - 1)
}

/// Runs a loop with the instruction set enabled, on copies that can stay in registers.
macro_rules! pass {
    ($loops:ident, |$this:ident, $arithmetic:ident| $body:expr) => {
        $loops.arithmetic.run(
            #[inline(always)]
            move || {
                let $this = *$loops;
                let $arithmetic = $this.arithmetic;
                $body
            },
        )
    };
}

impl<A: Lanes> Passes for Loops<'_, A> {
    fn enter(&self, data: &mut [Quad]) {
        self.arithmetic.enter(data);
    }

    fn leave(&self, data: &mut [Quad]) {
        self.arithmetic.leave(data);
    }

    fn combine(&self, y: &mut [Quad], a: f64, x: &[Quad], b: f64) {
        pass!(self, |_this, s| {
            let a = s.root(a);
            let b = s.root(b);
            for (y, x) in cast_slice_mut(y).iter_mut().zip(cast_slice(x)) {
                *y = s.store(s.add(s.mul(s.load(y), a), s.mul(s.load(x), b)));
            }
        });
    }

    fn complete(&self, left: &mut [Quad], right: &mut [Quad], node: usize) {
        pass!(self, |this, s| {
            let root = s.root(this.roots[node]);
            for (a, b) in cast_slice_mut(left).iter_mut().zip(cast_slice_mut(right)) {
                let sum = s.reduce(s.load(a));
                let difference = s.sub(sum, s.mul(s.load(b), root));
                *a = s.store(s.add(sum, difference));
                *b = s.store(difference);
            }
        });
    }

    fn multiply(&self, y: &mut [Quad], x: Option<&[Quad]>) {
        pass!(self, |_this, s| {
            let y = cast_slice_mut(y);
            if let Some(x) = x {
                for (y, x) in y.iter_mut().zip(cast_slice(x)) {
                    *y = s.store(s.mul(s.load(y), s.factor(s.load(x))));
                }
            } else {
                for y in y {
                    *y = s.store(s.mul(s.load(y), s.factor(s.load(y))));
                }
            }
        });
    }

    fn add_product(&self, y: &mut [Quad], a: &[Quad], b: &[Quad]) {
        pass!(self, |_this, s| {
            for ((y, a), b) in cast_slice_mut(y).iter_mut().zip(cast_slice(a)).zip(cast_slice(b)) {
                *y = s.store(s.add(s.load(y), s.mul(s.load(a), s.factor(s.load(b)))));
            }
        });
    }

    fn forward_radix_2(&self, left: &mut [Quad], right: &mut [Quad], node: usize) {
        pass!(self, |this, s| {
            let root = s.root(this.roots[node]);
            for (a, b) in cast_slice_mut(left).iter_mut().zip(cast_slice_mut(right)) {
                let x = s.contain(s.load(a));
                let y = s.mul(s.load(b), root);
                *a = s.store(s.add(x, y));
                *b = s.store(s.sub(x, y));
            }
        });
    }

    fn inverse_radix_2(&self, left: &mut [Quad], right: &mut [Quad], node: usize) {
        pass!(self, |this, s| {
            let root = s.root(if node == 0 { -1.0 } else { this.roots[mirror(node)] });
            for (a, b) in cast_slice_mut(left).iter_mut().zip(cast_slice_mut(right)) {
                let x = s.load(a);
                let y = s.load(b);
                *a = s.store(s.reduce(s.add(x, y)));
                *b = s.store(s.mul(s.sub(y, x), root));
            }
        });
    }

    fn forward_radix_4(&self, data: &mut [Quad], size: usize, first: usize) {
        if A::PAIRS_PAY && size >= PAIRED_BLOCK {
            pass!(self, |this, _s| this.in_pairs().forward_blocks(data, size, first));
        } else {
            pass!(self, |this, _s| this.forward_blocks(data, size, first));
        }
    }

    fn inverse_radix_4(&self, data: &mut [Quad], size: usize, first: usize) {
        if A::PAIRS_PAY && size >= PAIRED_BLOCK {
            pass!(self, |this, _s| this.in_pairs().inverse_blocks(data, size, first));
        } else {
            pass!(self, |this, _s| this.inverse_blocks(data, size, first));
        }
    }

    fn forward_leaves(&self, data: &mut [Quad], first: usize) {
        pass!(self, |this, s| {
            let leaves = cast_slice_mut(data).as_chunks_mut::<4>().0;
            for (i, leaf) in leaves.iter_mut().enumerate() {
                let roots = s.lane_roots(this.roots, first + i * Self::LANES);
                let values = s.transpose(this.load(&leaf.each_mut()));
                this.store(leaf.each_mut(), this.forward_butterflies(values, roots));
            }
        });
    }

    fn inverse_leaves(&self, data: &mut [Quad], first: usize) {
        pass!(self, |this, s| {
            let leaves = cast_slice_mut(data).as_chunks_mut::<4>().0;
            for (i, leaf) in leaves.iter_mut().enumerate() {
                let roots = this.mirrored_lane_roots(first + i * Self::LANES);
                let values = this.inverse_butterflies(this.load(&leaf.each_mut()), roots);
                this.store(leaf.each_mut(), s.transpose(values));
            }
        });
    }
}

impl<'a, A: Lanes> Loops<'a, A> {
    #[inline(always)]
    fn in_pairs(self) -> Loops<'a, Pairs<A>> {
        Loops { arithmetic: Pairs(self.arithmetic), roots: self.roots }
    }

    /// [`Self::mirrored_roots`] of the nodes from `first` on, one to a lane.
    #[inline(always)]
    fn mirrored_lane_roots(self, first: usize) -> [A::Root; 3] {
        let s = self.arithmetic;
        if first == 0 {
            let w = &self.roots[..8];
            return [
                s.gather([-1.0, w[1], w[3], w[2]]),
                s.gather([-1.0, w[3], w[7], w[5]]),
                s.gather([w[1], w[2], w[6], w[4]]),
            ];
        }
        let [root, right, left] = s.lane_roots(self.roots, mirror(first + Self::LANES - 1));
        [s.reverse(root), s.reverse(left), s.reverse(right)]
    }
}

impl<A: Arithmetic> Loops<'_, A> {
    /// The residues in a cell.
    const LANES: usize = size_of::<A::Cell>() / size_of::<f64>();

    #[inline(always)]
    fn forward_blocks(self, data: &mut [Quad], size: usize, first: usize) {
        let blocks = cast_slice_mut(data).chunks_exact_mut(size * 4 / Self::LANES);
        for (block, node) in blocks.zip(first..) {
            let [left, right] = self.roots.as_chunks().0[node];
            let roots = self.prepare([self.roots[node], left, right]);
            for cells in quarters(block) {
                let values = self.forward_butterflies(self.load(&cells), roots);
                self.store(cells, values);
            }
        }
    }

    #[inline(always)]
    fn inverse_blocks(self, data: &mut [Quad], size: usize, first: usize) {
        let blocks = cast_slice_mut(data).chunks_exact_mut(size * 4 / Self::LANES);
        for (block, node) in blocks.zip(first..) {
            let roots = self.prepare(self.mirrored_roots(node));
            for cells in quarters(block) {
                let values = self.inverse_butterflies(self.load(&cells), roots);
                self.store(cells, values);
            }
        }
    }

    #[inline(always)]
    fn forward_butterflies(
        self,
        [a, b, c, d]: [A::Value; 4],
        [root, left, right]: [A::Root; 3],
    ) -> [A::Value; 4] {
        let s = self.arithmetic;
        let d = s.mul(d, root);
        let c = s.mul(c, root);
        let a = s.contain(a);
        let left_high = s.mul(s.add(b, d), left);
        let right_high = s.mul(s.sub(b, d), right);
        let left_low = s.add(a, c);
        let right_low = s.sub(a, c);
        [
            s.add(left_low, left_high),
            s.sub(left_low, left_high),
            s.add(right_low, right_high),
            s.sub(right_low, right_high),
        ]
    }

    #[inline(always)]
    fn inverse_butterflies(
        self,
        [a, b, c, d]: [A::Value; 4],
        [root, left, right]: [A::Root; 3],
    ) -> [A::Value; 4] {
        let s = self.arithmetic;
        let left_low = s.add(a, b);
        let left_high = s.mul(s.sub(b, a), left);
        let right_low = s.add(c, d);
        let right_high = s.mul(s.sub(d, c), right);
        let third = s.mul(s.sub(right_low, left_low), root);
        let fourth = s.mul(s.sub(right_high, left_high), root);
        [s.reduce(s.add(left_low, right_low)), s.add(left_high, right_high), third, fourth]
    }

    /// Minus the inverses of the roots of a node and its two children.
    #[inline(always)]
    fn mirrored_roots(self, node: usize) -> [f64; 3] {
        if node == 0 {
            return [-1.0, -1.0, self.roots[1]];
        }
        let node = mirror(node);
        let [right, left] = self.roots.as_chunks().0[node];
        [self.roots[node], left, right]
    }

    #[inline(always)]
    fn prepare(self, [a, b, c]: [f64; 3]) -> [A::Root; 3] {
        [self.arithmetic.root(a), self.arithmetic.root(b), self.arithmetic.root(c)]
    }

    #[inline(always)]
    fn load(self, [a, b, c, d]: &[&mut A::Cell; 4]) -> [A::Value; 4] {
        let s = self.arithmetic;
        [s.load(a), s.load(b), s.load(c), s.load(d)]
    }

    #[inline(always)]
    fn store(self, [a, b, c, d]: [&mut A::Cell; 4], values: [A::Value; 4]) {
        let s = self.arithmetic;
        *a = s.store(values[0]);
        *b = s.store(values[1]);
        *c = s.store(values[2]);
        *d = s.store(values[3]);
    }
}
