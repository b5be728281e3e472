//! Dense Hensel lifting in two variables, z and y, over a field.
//!
//! Monic factors in z are lifted as power series in y - a along a tree, with the products formed
//! block by block as their terms become known (van der Hoeven 2002), in O(M(nd) log d log r).
//! Factors that do not come out as polynomials are merged by linear algebra on their logarithmic
//! derivatives (Lecerf 2006), so no subsets are searched.

use alg_gcd::half_gcd::extended_gcd;
use alg_linalg::{Matrix, gauss_jordan};
use alg_poly::dense::{self, Dense, PolyModulus};
use alg_rings::{Control, Field, Result};

use super::series::{self, Series};

/// A polynomial whose leading coefficient in z is a term in y, moved so that y = a becomes y = 0.
pub(super) struct Bivariate<'a, K: Field> {
    field: &'a K,
    f: Series<K>,
    /// The leading coefficient, a polynomial in y.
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
        series::shift(field, &mut f, point);
        let degree = series::width(&f).saturating_sub(1);
        let leading = (0..f.len()).map(|i| series::coefficient(field, &f, i, degree)).collect();
        Bivariate { field, f, leading: dense::trimmed(field, leading), point, control }
    }

    /// Lifts the monic factors of the image. A lift is taken for a polynomial if `margin`
    /// coefficients beyond the degree of f are zero; that is not proved here.
    pub(super) fn lift(&self, factors: &[Dense<K>], margin: usize) -> Result<Lifts<K>> {
        let field = self.field;
        let image = &self.f[0];
        let inverse = field.inverse(&self.leading[0])?;
        if dense::product_all(field, factors) != dense::scaled(field, image.clone(), &inverse) {
            return Ok(Lifts::Unfit);
        }
        let mut precision = self.f.len() + margin;
        // The square of the total degree is enough in every characteristic.
        let enough = 2 * (precision + image.len()).pow(2);
        while precision <= enough {
            self.control
                .limits()
                .check_bytes((precision * dense::footprint(field, image)) as f64)?;
            let reciprocal = dense::inverse_series(field, &self.leading, &inverse, precision);
            let monic = series::scaled(field, &self.f, &reciprocal, precision);
            let Some(lifts) = self.lift_tree(monic, factors)? else { return Ok(Lifts::Unfit) };
            if let Some(factors) = self.as_polynomials(&lifts, precision) {
                return Ok(Lifts::Factors(factors));
            }
            let classes = self.classes(&lifts, precision)?;
            if classes.len() < factors.len() {
                return Ok(Lifts::Classes(classes));
            }
            precision += precision / 2;
        }
        Ok(Lifts::Unfit)
    }

    /// The lifts with the leading coefficient of f and in the original y, if they all end in time.
    fn as_polynomials(&self, lifts: &[Series<K>], precision: usize) -> Option<Vec<Series<K>>> {
        let mut factors = Vec::with_capacity(lifts.len());
        for lift in lifts {
            let factor = series::scaled(self.field, lift, &self.leading, precision);
            if !factor[self.f.len()..].iter().all(Vec::is_empty) {
                return None;
            }
            factors.push(factor);
        }
        let back = self.field.neg(self.point);
        for factor in &mut factors {
            series::shift(self.field, factor, &back);
        }
        Some(factors)
    }

    /// The lifts of the factors of a monic series; `None` if two share a root.
    fn lift_tree(&self, f: Series<K>, factors: &[Dense<K>]) -> Result<Option<Vec<Series<K>>>> {
        if factors.len() == 1 {
            return Ok(Some(vec![f]));
        }
        let (left, right) = factors.split_at(factors.len() / 2);
        let g = dense::product_all(self.field, left);
        let h = dense::product_all(self.field, right);
        let Some([g, h]) = self.lift_pair(&f, g, h)? else { return Ok(None) };
        let Some(mut lifts) = self.lift_tree(g, left)? else { return Ok(None) };
        let Some(others) = self.lift_tree(h, right)? else { return Ok(None) };
        lifts.extend(others);
        Ok(Some(lifts))
    }

    /// The series with gh = f that start with two given rows; `None` if those share a root.
    fn lift_pair(
        &self,
        f: &[Dense<K>],
        g: Dense<K>,
        h: Dense<K>,
    ) -> Result<Option<[Series<K>; 2]>> {
        let field = self.field;
        let [gcd, s, t] = extended_gcd(field, &g, &h, self.control)?;
        if gcd.len() != 1 {
            return Ok(None);
        }
        let moduli = [PolyModulus::new(field, &g), PolyModulus::new(field, &h)];
        let cofactors = [moduli[0].multiplier(&t), moduli[1].multiplier(&s)];
        let next_row = |which: usize, error: &Dense<K>| {
            if error.is_empty() {
                return Vec::new();
            }
            moduli[which].mul_by(&moduli[which].reduce(error.clone()), &cofactors[which])
        };
        let mut g = vec![g];
        let mut h = vec![h];
        // The sums of the products g_i h_j with i, j > 0, by i + j.
        let mut known = vec![Vec::new(); f.len()];
        for k in 1..f.len() {
            self.control.check()?;
            let error = dense::difference(field, &f[k], &known[k]);
            g.push(next_row(0, &error));
            h.push(next_row(1, &error));
            add_completed_blocks(field, &mut known[k + 1..], &g, &h);
        }
        Ok(Some([g, h]))
    }

    /// For a true factor g, f g'/g has no higher degree in y than f. That is a linear condition
    /// on which lifts g contains, and lifts that agree in all its solutions belong together.
    fn classes(&self, lifts: &[Series<K>], precision: usize) -> Result<Vec<Vec<usize>>> {
        let field = self.field;
        let tails = self.logarithmic_tails(lifts, precision)?;
        let width = self.f[0].len();
        let entry =
            |i: usize, j: usize| series::coefficient(field, &tails[j], i / width, i % width);
        let row_count = (precision - self.f.len()) * width;
        let conditions = Matrix::from_fn(field.clone(), row_count, lifts.len(), entry);
        let echelon = gauss_jordan(&conditions, self.control)?;

        // A basis of the solutions has one vector for each free column.
        let free: Vec<_> = (0..lifts.len()).filter(|j| !echelon.pivots.contains(j)).collect();
        let coordinate = |j: usize, free: usize| match echelon.pivots.binary_search(&j) {
            Ok(row) => field.neg(&echelon.matrix[(row, free)]),
            Err(_) if j == free => field.one(),
            Err(_) => field.zero(),
        };
        let agree = |i: usize, j: usize| free.iter().all(|&k| coordinate(i, k) == coordinate(j, k));
        Ok(partition(lifts.len(), &agree))
    }

    /// For each lift g, the rows of f g'/g beyond the degree of f. f/g is the product of the lifts
    /// before g and of those after it, which carry the leading coefficient.
    fn logarithmic_tails(&self, lifts: &[Series<K>], precision: usize) -> Result<Vec<Series<K>>> {
        let field = self.field;
        let times = |a: &Series<K>, b: &Series<K>| series::product(field, a, b, precision);
        let one = vec![vec![field.one()]];
        let mut suffixes = vec![series::scaled(field, &one, &self.leading, precision)];
        for lift in lifts[1..].iter().rev() {
            suffixes.push(times(&suffixes[suffixes.len() - 1], lift));
        }
        let mut prefix = one;
        let mut tails = Vec::with_capacity(lifts.len());
        for (lift, suffix) in lifts.iter().zip(suffixes.iter().rev()) {
            self.control.check()?;
            let derivative = lift.iter().map(|row| dense::derivative(field, row)).collect();
            tails.push(times(&times(&prefix, &derivative), suffix).split_off(self.f.len()));
            prefix = times(&prefix, lift);
        }
        Ok(tails)
    }
}

/// Adds the products of the square blocks of rows that the last rows of g and h complete, each a
/// power of two in size. `sum` starts at the next row.
fn add_completed_blocks<K: Field>(field: &K, sum: &mut [Dense<K>], g: &[Dense<K>], h: &[Dense<K>]) {
    let len = g.len();
    let mut size = 1;
    while len.is_multiple_of(size) && 2 * size <= len {
        series::add_product(field, sum, &g[size..2 * size], &h[len - size..]);
        // A block on the diagonal is its own mirror image.
        if 2 * size < len {
            series::add_product(field, sum, &h[size..2 * size], &g[len - size..]);
        }
        size *= 2;
    }
}

/// The classes of the numbers below `count` under an equivalence.
fn partition(count: usize, agree: &dyn Fn(usize, usize) -> bool) -> Vec<Vec<usize>> {
    let mut classes: Vec<Vec<usize>> = Vec::new();
    for j in 0..count {
        match classes.iter_mut().find(|class| agree(class[0], j)) {
            Some(class) => class.push(j),
            None => classes.push(vec![j]),
        }
    }
    classes
}

#[cfg(test)]
mod tests {
    use alg_rings::{PrimeField, Random};

    use super::*;
    use crate::testing::{free, gf};

    fn lifts(f: Series<PrimeField>, point: u64, factors: &[Vec<u64>]) -> Lifts<PrimeField> {
        Bivariate::new(&gf(101), f, &point, &free()).lift(factors, 2).unwrap()
    }

    #[test]
    fn long_factors_are_lifted_block_by_block() {
        let field = gf(101);
        let random = &mut Random::new(1);
        let factors = [1, 2, 3].map(|constant| {
            let mut factor = vec![vec![constant, 1]];
            factor.extend((0..13).map(|_| vec![field.sample(random).max(1)]));
            factor
        });
        let f = factors.iter().fold(vec![vec![1]], |f, g| series::product(&field, &f, g, 40));
        let images = factors.each_ref().map(|factor| factor[0].clone());
        assert!(matches!(lifts(f, 0, &images), Lifts::Factors(found) if found == factors));
    }

    #[test]
    fn false_factors_are_merged_and_wrong_ones_refused() {
        // (z^2 - y)(z + y) is (z - 2)(z + 4)(z + 2) at y = 4, and has a double root at y = 1.
        let f = vec![vec![0, 0, 0, 1], vec![0, 100, 1], vec![100]];
        let merged = lifts(f.clone(), 4, &[vec![99, 1], vec![4, 1], vec![2, 1]]);
        assert!(matches!(merged, Lifts::Classes(classes) if classes == [vec![0, 2], vec![1]]));
        assert!(matches!(
            lifts(f.clone(), 4, &[vec![99, 1], vec![4, 1], vec![3, 1]]),
            Lifts::Unfit
        ));
        assert!(matches!(lifts(f, 1, &[vec![100, 1], vec![1, 1], vec![1, 1]]), Lifts::Unfit));
    }
}
