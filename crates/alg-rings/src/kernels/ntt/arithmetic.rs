//! The arithmetic of a butterfly modulo one prime: four residues at a time in doubles, or one at a
//! time in integers where the processor cannot fuse a product with a sum.

use bytemuck::Pod;

use crate::kernels::simd::{FloatModulus, Quad, Simd, nearest};

/// Modulo a prime below this, every product that a transform takes is exact in a double.
pub(super) const NARROW_LIMIT: u64 = 3 << 23;

/// Residues that are only partly reduced. Each implementation says why they stay in range.
pub(super) trait Arithmetic: Copy + Sync {
    /// Residues in memory. All bits are zero for zeros.
    type Cell: Pod;
    /// The same in registers.
    type Value: Copy;
    /// A factor that is ready for products.
    type Root: Copy;

    fn load(self, cell: &Self::Cell) -> Self::Value;
    fn store(self, value: Self::Value) -> Self::Cell;
    /// Needs a size of about p/2 at most.
    fn root(self, w: f64) -> Self::Root;
    fn add(self, a: Self::Value, b: Self::Value) -> Self::Value;
    fn sub(self, a: Self::Value, b: Self::Value) -> Self::Value;
    fn mul(self, a: Self::Value, w: Self::Root) -> Self::Value;
    fn reduce(self, a: Self::Value) -> Self::Value;
    /// Reduces a value that forward levels only add products to, unless there is room for them.
    fn contain(self, a: Self::Value) -> Self::Value;
}

/// What a whole transform needs besides: a way in and out, and other factors in each lane.
pub(super) trait Lanes: Arithmetic {
    /// Whether the registers have room for [`Pairs`], and a cell alone leaves gaps.
    const PAIRS_PAY: bool;

    /// Calls `kernel` with the instruction set enabled.
    fn run(self, kernel: impl FnOnce());
    /// Turns doubles of size below 1.1p into cells.
    fn enter(self, data: &mut [Quad]);
    /// Turns cells into doubles of size below 1.7p.
    fn leave(self, data: &mut [Quad]);
    /// Any value as a factor.
    fn factor(self, a: Self::Value) -> Self::Root;
    /// Exchanges the cells with their lanes, so that each lane holds a block of four residues.
    fn transpose(self, cells: [Self::Value; 4]) -> [Self::Value; 4];
    /// The roots of the nodes from `first` on, one to a lane, and those of their children.
    fn lane_roots(self, roots: &[f64], first: usize) -> [Self::Root; 3];
    /// The same lanes in the opposite order.
    fn reverse(self, w: Self::Root) -> Self::Root;
    /// The first roots, one to a lane.
    fn gather(self, w: [f64; 4]) -> Self::Root;
}

/// With p < 2^49 and roots of size at most p/2, a product of a value of size kp has size at most
/// (1/2 + 3k/32) p, for any k < 8. Forward passes therefore keep values below 2p, and inverse
/// passes below 1.7p, with one extra reduction for every four values.
///
/// A `NARROW` prime is below [`NARROW_LIMIT`], so it has at most 24 levels. Each adds p/2 to the
/// size, and 14p times p/2 is below 2^52.
#[derive(Clone, Copy)]
pub(super) struct Doubles<S: Simd, const NARROW: bool> {
    simd: S,
    p: FloatModulus<S>,
}

impl<S: Simd, const NARROW: bool> Doubles<S, NARROW> {
    #[inline(always)]
    pub(super) fn new(simd: S, prime: u64) -> Self {
        Doubles { simd, p: simd.modulus(prime) }
    }
}

impl<S: Simd, const NARROW: bool> Arithmetic for Doubles<S, NARROW> {
    type Cell = Quad;
    type Value = S::Floats;
    type Root = S::Floats;

    #[inline(always)]
    fn load(self, cell: &Quad) -> S::Floats {
        self.simd.floats(cell.0)
    }

    #[inline(always)]
    fn store(self, value: S::Floats) -> Quad {
        Quad(self.simd.float_lanes(value))
    }

    #[inline(always)]
    fn root(self, w: f64) -> S::Floats {
        self.simd.splat(w)
    }

    #[inline(always)]
    fn add(self, a: S::Floats, b: S::Floats) -> S::Floats {
        self.simd.add(a, b)
    }

    #[inline(always)]
    fn sub(self, a: S::Floats, b: S::Floats) -> S::Floats {
        self.simd.sub(a, b)
    }

    #[inline(always)]
    fn mul(self, a: S::Floats, w: S::Floats) -> S::Floats {
        if NARROW { self.reduce(self.simd.mul(a, w)) } else { self.simd.mul_mod(a, w, self.p) }
    }

    #[inline(always)]
    fn reduce(self, a: S::Floats) -> S::Floats {
        self.simd.reduce(a, self.p)
    }

    #[inline(always)]
    fn contain(self, a: S::Floats) -> S::Floats {
        if NARROW { a } else { self.reduce(a) }
    }
}

impl<S: Simd, const NARROW: bool> Lanes for Doubles<S, NARROW> {
    const PAIRS_PAY: bool = S::IS_ONE_REGISTER;

    #[inline(always)]
    fn run(self, kernel: impl FnOnce()) {
        self.simd.run(kernel);
    }

    fn enter(self, _: &mut [Quad]) {}

    fn leave(self, _: &mut [Quad]) {}

    #[inline(always)]
    fn factor(self, a: S::Floats) -> S::Floats {
        self.reduce(a)
    }

    #[inline(always)]
    fn transpose(self, cells: [S::Floats; 4]) -> [S::Floats; 4] {
        self.simd.transpose(cells)
    }

    #[inline(always)]
    fn lane_roots(self, roots: &[f64], first: usize) -> [S::Floats; 3] {
        let s = self.simd;
        let quads = roots.as_chunks::<4>().0;
        let [left, right] = s.unzip(s.floats(quads[first / 2]), s.floats(quads[first / 2 + 1]));
        [s.floats(quads[first / 4]), left, right]
    }

    #[inline(always)]
    fn reverse(self, w: S::Floats) -> S::Floats {
        self.simd.reverse(w)
    }

    #[inline(always)]
    fn gather(self, w: [f64; 4]) -> S::Floats {
        self.simd.floats(w)
    }
}

/// Signed words, with Shoup's product (Harvey 2014). A root's quotient comes from its double, and
/// has only 51 bits, so the product of a value of size kp has size at most (2 + 0.21k) p. Forward
/// levels then need no reduction: 33 of them keep values below 2^61.5. Inverse passes, with one
/// reduction for every four values, shrink whatever is above 25p.
#[derive(Clone, Copy)]
pub(super) struct Integers {
    prime: i64,
    /// 2^64/p.
    reciprocal: i64,
    /// 2^51/p.
    scale: f64,
}

/// A factor w, and about 2^63 w/p.
#[derive(Clone, Copy)]
pub(super) struct ShoupRoot {
    value: i64,
    quotient: i64,
}

#[inline(always)]
fn high_product(a: i64, b: i64) -> i64 {
    ((i128::from(a) * i128::from(b)) >> 64) as i64
}

impl Integers {
    pub(super) fn new(prime: u64) -> Self {
        let scale = (1u64 << 51) as f64 / prime as f64;
        Integers { prime: prime as i64, reciprocal: (u64::MAX / prime) as i64, scale }
    }
}

impl Arithmetic for Integers {
    type Cell = i64;
    type Value = i64;
    type Root = ShoupRoot;

    #[inline(always)]
    fn load(self, cell: &i64) -> i64 {
        *cell
    }

    #[inline(always)]
    fn store(self, value: i64) -> i64 {
        value
    }

    #[inline(always)]
    fn root(self, w: f64) -> ShoupRoot {
        ShoupRoot { value: nearest(w), quotient: nearest(w * self.scale) << 12 }
    }

    #[inline(always)]
    fn add(self, a: i64, b: i64) -> i64 {
        a + b
    }

    #[inline(always)]
    fn sub(self, a: i64, b: i64) -> i64 {
        a - b
    }

    #[inline(always)]
    fn mul(self, a: i64, w: ShoupRoot) -> i64 {
        let multiple = high_product(a, w.quotient).wrapping_mul(2 * self.prime);
        a.wrapping_mul(w.value).wrapping_sub(multiple)
    }

    /// The size is at most p/2 + p |a|/2^64.
    #[inline(always)]
    fn reduce(self, a: i64) -> i64 {
        a - high_product(a + (self.prime >> 1), self.reciprocal) * self.prime
    }

    #[inline(always)]
    fn contain(self, a: i64) -> i64 {
        a
    }
}

impl Lanes for Integers {
    const PAIRS_PAY: bool = false;

    #[inline(always)]
    fn run(self, kernel: impl FnOnce()) {
        kernel();
    }

    fn enter(self, data: &mut [Quad]) {
        for cell in bytemuck::cast_slice_mut::<_, i64>(data) {
            *cell = nearest(bytemuck::cast(*cell));
        }
    }

    fn leave(self, data: &mut [Quad]) {
        for cell in bytemuck::cast_slice_mut::<_, i64>(data) {
            *cell = bytemuck::cast(self.reduce(*cell) as f64);
        }
    }

    #[inline(always)]
    fn factor(self, a: i64) -> ShoupRoot {
        let value = self.reduce(a);
        ShoupRoot { value, quotient: nearest(value as f64 * self.scale) << 12 }
    }

    #[inline(always)]
    fn transpose(self, cells: [i64; 4]) -> [i64; 4] {
        cells
    }

    #[inline(always)]
    fn lane_roots(self, roots: &[f64], first: usize) -> [ShoupRoot; 3] {
        let [left, right] = roots.as_chunks().0[first];
        [self.root(roots[first]), self.root(left), self.root(right)]
    }

    #[inline(always)]
    fn reverse(self, w: ShoupRoot) -> ShoupRoot {
        w
    }

    #[inline(always)]
    fn gather(self, w: [f64; 4]) -> ShoupRoot {
        self.root(w[0])
    }
}

/// Two cells side by side. The steps of one product wait for each other, and a second product fills
/// the gaps.
#[derive(Clone, Copy)]
pub(super) struct Pairs<A>(pub(super) A);

impl<A: Arithmetic> Arithmetic for Pairs<A> {
    type Cell = [A::Cell; 2];
    type Value = [A::Value; 2];
    type Root = A::Root;

    #[inline(always)]
    fn load(self, [a, b]: &Self::Cell) -> Self::Value {
        [self.0.load(a), self.0.load(b)]
    }

    #[inline(always)]
    fn store(self, [a, b]: Self::Value) -> Self::Cell {
        [self.0.store(a), self.0.store(b)]
    }

    #[inline(always)]
    fn root(self, w: f64) -> A::Root {
        self.0.root(w)
    }

    #[inline(always)]
    fn add(self, a: Self::Value, b: Self::Value) -> Self::Value {
        [self.0.add(a[0], b[0]), self.0.add(a[1], b[1])]
    }

    #[inline(always)]
    fn sub(self, a: Self::Value, b: Self::Value) -> Self::Value {
        [self.0.sub(a[0], b[0]), self.0.sub(a[1], b[1])]
    }

    #[inline(always)]
    fn mul(self, [a, b]: Self::Value, w: A::Root) -> Self::Value {
        [self.0.mul(a, w), self.0.mul(b, w)]
    }

    #[inline(always)]
    fn reduce(self, [a, b]: Self::Value) -> Self::Value {
        [self.0.reduce(a), self.0.reduce(b)]
    }

    #[inline(always)]
    fn contain(self, [a, b]: Self::Value) -> Self::Value {
        [self.0.contain(a), self.0.contain(b)]
    }
}
