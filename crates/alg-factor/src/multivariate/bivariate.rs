//! Dense Hensel lifting in two variables, z and y, over a field.
//!
//! Monic factors in z are lifted as power series in y - a along a tree, with the products formed
//! block by block as their terms become known (van der Hoeven 2002), in O(M(nd) log d log r).
//! Factors that do not come out as polynomials are merged by linear algebra on their logarithmic
//! derivatives (Lecerf 2006), so no subsets are searched.

use alg_gcd::half_gcd::extended_gcd;
use alg_linalg::{Matrix, gauss_jordan};
use alg_poly::dense::{self, Dense, PolyModulus};
use alg_rings::{Control, Field, Result, budget};

/// The coefficients of the powers of y, each a polynomial in z.
pub(super) type Series<K> = Vec<Dense<K>>;

/// Adds ab to `sum`, as far as that reaches.
fn add_product<K: Field>(field: &K, sum: &mut [Dense<K>], a: &[Dense<K>], b: &[Dense<K>]) {
    /// Up to this many products of rows, packing them into one does not pay.
    const SEPARATE: usize = 16;
    let used = |f: &[Dense<K>]| {
        f.iter().take(sum.len()).rposition(|row| !row.is_empty()).map_or(0, |last| last + 1)
    };
    let (a, b) = (&a[..used(a)], &b[..used(b)]);
    let add = |sum: &mut Dense<K>, row: &[K::Element]| {
        sum.resize(sum.len().max(row.len()), field.zero());
        dense::add(field, sum, row);
        dense::trim(field, sum);
    };
    if a.len() * b.len() <= SEPARATE {
        for (i, a) in a.iter().enumerate() {
            sum[i..].iter_mut().zip(b).for_each(|(sum, b)| add(sum, &dense::product(field, a, b)));
        }
        return;
    }
    let longest = |f: &[Dense<K>]| f.iter().map(Vec::len).max().unwrap_or(0);
    let width = longest(a) + longest(b) - 1;
    let pack = |f: &[Dense<K>]| {
        let mut packed = vec![field.zero(); f.len() * width];
        packed
            .chunks_mut(width)
            .zip(f)
            .for_each(|(slot, row)| slot[..row.len()].clone_from_slice(row));
        dense::trimmed(field, packed)
    };
    sum.iter_mut()
        .zip(dense::product(field, &pack(a), &pack(b)).chunks(width))
        .for_each(|(sum, row)| add(sum, row));
}

fn product<K: Field>(field: &K, a: &[Dense<K>], b: &[Dense<K>], len: usize) -> Series<K> {
    let mut product = vec![Vec::new(); len];
    add_product(field, &mut product, a, b);
    product
}

/// Replaces y by y + a.
fn shift<K: Field>(field: &K, f: &mut Series<K>, a: &K::Element) {
    while f.pop_if(|row| row.is_empty()).is_some() {}
    for start in 0..f.len() {
        budget::spend(f.len() - start);
        for i in (start + 1..f.len()).rev() {
            let (low, high) = f.split_at_mut(i);
            let len = low[i - 1].len().max(high[0].len());
            low[i - 1].resize(len, field.zero());
            field.add_scaled(&mut low[i - 1], &high[0], a);
        }
    }
    f.iter_mut().for_each(|row| dense::trim(field, row));
}

/// A polynomial whose leading coefficient in z is a term in y, moved so that y = a becomes y = 0.
pub(super) struct Bivariate<'a, K: Field> {
    field: &'a K,
    f: Series<K>,
    /// The leading coefficient.
    leading: Dense<K>,
    point: &'a K::Element,
    control: &'a Control,
}

/// What lifting the factors of an image came to.
pub(super) enum Lifts<K: Field> {
    /// Each is that of a factor, given here in the original y, with the leading coefficient of f.
    Factors(Vec<Series<K>>),
    /// Every true factor is a union of these classes, which are fewer than the factors.
    Classes(Vec<Vec<usize>>),
    /// The factors are not those of the image, or not coprime.
    Unfit,
}

impl<'a, K: Field> Bivariate<'a, K> {
    pub(super) fn new(
        field: &'a K,
        mut f: Series<K>,
        point: &'a K::Element,
        control: &'a Control,
    ) -> Self {
        shift(field, &mut f, point);
        let degree = f.iter().map(Vec::len).max().unwrap_or(1) - 1;
        let leading = dense::trimmed(
            field,
            f.iter().map(|row| row.get(degree).cloned().unwrap_or_else(|| field.zero())).collect(),
        );
        Bivariate { field, f, leading, point, control }
    }

    fn times(&self, scalars: &[K::Element], f: &[Dense<K>], len: usize) -> Series<K> {
        let mut product = vec![Vec::new(); len];
        for (i, c) in scalars.iter().enumerate().take(len).filter(|(_, c)| !self.field.is_zero(c)) {
            budget::spend(f.len());
            for (sum, row) in product[i..].iter_mut().zip(f) {
                sum.resize(sum.len().max(row.len()), self.field.zero());
                self.field.add_scaled(sum, row, c);
            }
        }
        product.into_iter().map(|row| dense::trimmed(self.field, row)).collect()
    }

    /// Lifts the monic factors of the image. A lift is taken for a polynomial if `margin`
    /// coefficients beyond the degree of f are zero; that is not proved here.
    pub(super) fn lift(&self, factors: &[Dense<K>], margin: usize) -> Result<Lifts<K>> {
        let (field, degree) = (self.field, self.f.len() - 1);
        let inverse = field.inverse(&self.leading[0])?;
        if dense::product_all(field, factors) != dense::scaled(field, self.f[0].clone(), &inverse) {
            return Ok(Lifts::Unfit);
        }
        let mut len = degree + 1 + margin;
        // The square of the total degree is enough in every characteristic.
        let enough = 2 * (len + self.f[0].len()).pow(2);
        while len <= enough {
            self.control
                .limits()
                .check_bytes((len * dense::footprint(field, &self.f[0])) as f64)?;
            let monic = self.times(
                &dense::inverse_series(field, &self.leading, &inverse, len),
                &self.f,
                len,
            );
            let mut lifts = Vec::new();
            if !self.lift_tree(monic, factors, &mut lifts)? {
                return Ok(Lifts::Unfit);
            }
            let mut scaled: Vec<_> =
                lifts.iter().map(|lift| self.times(&self.leading, lift, len)).collect();
            if scaled.iter().all(|factor| factor[degree + 1..].iter().all(Vec::is_empty)) {
                scaled.iter_mut().for_each(|factor| shift(field, factor, &field.neg(self.point)));
                return Ok(Lifts::Factors(scaled));
            }
            let classes = self.classes(&lifts, len)?;
            if classes.len() < factors.len() {
                return Ok(Lifts::Classes(classes));
            }
            len += len / 2;
        }
        Ok(Lifts::Unfit)
    }

    /// Appends the lifts of the factors of a monic series; `false` if two share a root.
    fn lift_tree(
        &self,
        f: Series<K>,
        factors: &[Dense<K>],
        lifts: &mut Vec<Series<K>>,
    ) -> Result<bool> {
        if factors.len() == 1 {
            lifts.push(f);
            return Ok(true);
        }
        let (field, (left, right)) = (self.field, factors.split_at(factors.len() / 2));
        let (mut g, mut h) =
            (vec![dense::product_all(field, left)], vec![dense::product_all(field, right)]);
        let [gcd, s, t] = extended_gcd(field, &g[0], &h[0], self.control)?;
        if gcd.len() != 1 {
            return Ok(false);
        }
        let moduli = [PolyModulus::new(field, &g[0]), PolyModulus::new(field, &h[0])];
        let cofactors = [moduli[0].multiplier(&t), moduli[1].multiplier(&s)];
        // The products g_i h_j with i, j > 0, by their degree.
        let mut known = vec![Vec::new(); f.len()];
        for k in 1..f.len() {
            self.control.check()?;
            let error = dense::difference(field, &f[k], &known[k]);
            for (i, factor) in [&mut g, &mut h].into_iter().enumerate() {
                factor.push(if error.is_empty() {
                    Vec::new()
                } else {
                    moduli[i].mul_by(&moduli[i].reduce(error.clone()), &cofactors[i])
                });
            }
            for size in (0..=(k + 1).trailing_zeros())
                .map(|level| 1 << level)
                .filter(|size| 2 * size <= k + 1)
            {
                add_product(field, &mut known[k + 1..], &g[size..2 * size], &h[k + 1 - size..]);
                if 2 * size < k + 1 {
                    add_product(field, &mut known[k + 1..], &h[size..2 * size], &g[k + 1 - size..]);
                }
            }
        }
        Ok(self.lift_tree(g, left, lifts)? && self.lift_tree(h, right, lifts)?)
    }

    /// For a true factor g, f g'/g has no higher degree in y than f. That is a linear condition
    /// on which lifts g contains, and lifts that agree in all its solutions belong together.
    fn classes(&self, lifts: &[Series<K>], len: usize) -> Result<Vec<Vec<usize>>> {
        let (field, count) = (self.field, lifts.len());
        let mut after = vec![self.times(&self.leading, &[vec![field.one()]], len)];
        lifts[1..]
            .iter()
            .rev()
            .for_each(|lift| after.push(product(field, &after[after.len() - 1], lift, len)));
        let (mut before, mut columns) = (vec![vec![field.one()]], Vec::new());
        for (lift, after) in lifts.iter().zip(after.iter().rev()) {
            self.control.check()?;
            let derivative: Series<K> =
                lift.iter().map(|row| dense::derivative(field, row)).collect();
            columns.push(
                product(field, &product(field, &before, &derivative, len), after, len)
                    .split_off(self.f.len()),
            );
            before = product(field, &before, lift, len);
        }
        let width = self.f[0].len();
        let entry = |i: usize, j: usize| {
            columns[j][i / width].get(i % width).cloned().unwrap_or_else(|| field.zero())
        };
        let echelon = gauss_jordan(
            &Matrix::from_fn(field.clone(), (len - self.f.len()) * width, count, entry),
            self.control,
        )?;
        let free: Vec<_> = (0..count).filter(|j| !echelon.pivots.contains(j)).collect();
        let coordinate = |j: usize, free: usize| match echelon.pivots.binary_search(&j) {
            Ok(row) => field.neg(&echelon.matrix[(row, free)]),
            Err(_) => {
                if j == free {
                    field.one()
                } else {
                    field.zero()
                }
            }
        };
        let mut classes: Vec<Vec<usize>> = Vec::new();
        for j in 0..count {
            match classes.iter_mut().find(|class| {
                free.iter().all(|&free| coordinate(class[0], free) == coordinate(j, free))
            }) {
                Some(class) => class.push(j),
                None => classes.push(vec![j]),
            }
        }
        Ok(classes)
    }
}
