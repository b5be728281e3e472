//! Brown's dense gcd over a field (1971): set the last variable to one point after another, find
//! the gcds recursively, and interpolate. With degree d in n variables it costs O(d^(n+1)).
//!
//! A polynomial is an array whose first variable runs fastest, so that evaluating and
//! interpolating the last one adds multiples of long slices. A result may be wrong with a small
//! probability; the callers prove it.

use alg_poly::dense::{self, Dense};
use alg_poly::{Poly, PolyRing};
use alg_rings::kernels::parallel;
use alg_rings::{Control, Field, Random, Result, Ring};

use super::interpolation::sample_unit;
use crate::half_gcd;

/// After so many bad points in a row, the fault is taken to lie with an outer point.
const PATIENCE: usize = 12;
/// Cells from which the images of the outermost variable go to separate threads.
const PARALLEL_CELLS: usize = 1 << 12;

/// The variables, and the lengths in each of them of the two operands.
pub(super) struct Boxes {
    variables: Vec<usize>,
    lengths: [Vec<usize>; 2],
}

impl Boxes {
    pub(super) fn new<R: Ring>(f: &Poly<R>, g: &Poly<R>) -> Self {
        let (degrees, mut variables) = ([f.degrees(), g.degrees()], super::variables_of(f, g));
        parallel::sort_by_key(&mut variables, |&i| {
            std::cmp::Reverse(degrees[0][i].min(degrees[1][i]))
        });
        Boxes {
            lengths: degrees
                .map(|degrees| variables.iter().map(|&i| degrees[i] as usize + 1).collect()),
            variables,
        }
    }

    pub(super) fn cells(&self) -> f64 {
        self.lengths
            .iter()
            .map(|lengths| lengths.iter().map(|&len| len as f64).product::<f64>())
            .sum()
    }

    pub(super) fn longest(&self) -> usize {
        self.lengths.iter().flatten().copied().max().unwrap_or(1)
    }

    /// The cycles that one image takes, roughly, if the gcd has half the degrees.
    pub(super) fn cost(&self) -> f64 {
        let least: Vec<f64> =
            self.lengths[0].iter().zip(&self.lengths[1]).map(|(a, b)| *a.min(b) as f64).collect();
        let gcds: f64 = least[1..].iter().map(|len| len / 2.0 + 0.5).product();
        self.cells() * (12.0 + least[least.len() - 1])
            + gcds * (1500.0 + least[0] * (400.0 + least[0]))
    }

    /// The cell of each term of operand `which`.
    pub(super) fn cells_of<R: Ring>(&self, which: usize, f: &Poly<R>) -> Vec<usize> {
        let mut cells = Vec::with_capacity(f.term_count());
        let digits = self.variables.iter().zip(&self.lengths[which]).rev();
        f.for_each_term(|exponents, _| {
            cells.push(digits.clone().fold(0, |cell, (&i, len)| cell * len + exponents[i] as usize))
        });
        cells
    }

    pub(super) fn array<K: Field>(
        &self,
        which: usize,
        field: &K,
        cells: &[usize],
        coefficients: Dense<K>,
    ) -> Dense<K> {
        let mut array = vec![field.zero(); self.lengths[which].iter().product()];
        cells.iter().zip(coefficients).for_each(|(&cell, c)| array[cell] = c);
        array
    }

    /// The polynomial of an array of these lengths, if it attains all of them.
    pub(super) fn polynomial<R: Ring>(
        &self,
        ring: &PolyRing<R>,
        lengths: &[usize],
        array: Dense<R>,
    ) -> Option<Poly<R>> {
        let (mut exponents, mut coefficients) = (Vec::new(), Vec::new());
        for (mut cell, c) in array.into_iter().enumerate().filter(|(_, c)| !ring.base().is_zero(c))
        {
            let start = exponents.len();
            exponents.resize(start + ring.variable_count(), 0);
            for (&i, len) in self.variables.iter().zip(lengths) {
                (exponents[start + i], cell) = ((cell % len) as u64, cell / len);
            }
            coefficients.push(c);
        }
        let f = ring.assemble(&exponents, coefficients);
        let degrees = f.degrees();
        (!f.is_zero()
            && self.variables.iter().zip(lengths).all(|(&i, &len)| degrees[i] as usize + 1 == len))
        .then_some(f)
    }

    /// For each variable x, an operand at the point with that coordinate times x.
    fn lines<R: Ring, K: Field>(
        &self,
        which: usize,
        field: &K,
        (f, coefficients): (&Poly<R>, &[K::Element]),
        point: &[K::Element],
    ) -> Vec<Dense<K>> {
        let (mut terms, axes) =
            (coefficients.to_vec(), self.variables.iter().zip(&self.lengths[which]));
        for ((&i, &len), coordinate) in axes.clone().zip(point) {
            let powers = dense::powers(field, coordinate, len);
            for (term, exponent) in terms.iter_mut().zip(f.exponents_of(i)) {
                *term = field.mul(term, &powers[exponent as usize]);
            }
        }
        let line = |(&i, &len): (&usize, &usize)| {
            let mut line = vec![field.zero(); len];
            for (term, exponent) in terms.iter().zip(f.exponents_of(i)) {
                field.add_assign(&mut line[exponent as usize], term);
            }
            dense::trimmed(field, line)
        };
        axes.map(line).collect()
    }

    /// Proved bounds on the lengths of the gcd, from one image in each variable that keeps the
    /// degree of an operand. `None` if the point was bad.
    pub(super) fn gcd_lengths<R: Ring, K: Field>(
        &self,
        field: &K,
        operands: [(&Poly<R>, &[K::Element]); 2],
        random: &mut Random,
        control: &Control,
    ) -> Result<Option<Vec<usize>>> {
        let point: Vec<_> = self.variables.iter().map(|_| sample_unit(field, random)).collect();
        let [a, b] = [0, 1].map(|which| self.lines(which, field, operands[which], &point));
        let bound = |(k, (a, b)): (usize, (Dense<K>, Dense<K>))| {
            let kept = a.len() == self.lengths[0][k] || b.len() == self.lengths[1][k];
            kept.then(|| half_gcd::gcd(field, &a, &b, control).map(|gcd| gcd.len())).transpose()
        };
        a.into_iter()
            .zip(b)
            .enumerate()
            .map(bound)
            .collect::<Result<Vec<_>>>()
            .map(|bounds| bounds.into_iter().collect())
    }

    /// The gcd as an array of the given lengths, with 1 in its last cell that is not zero.
    pub(super) fn gcd<K: Field>(
        &self,
        field: &K,
        arrays: &[Dense<K>; 2],
        lengths: &[usize],
        seed: u64,
        control: &Control,
    ) -> Result<Option<Dense<K>>> {
        Brown { field, boxes: self, lengths, control }.gcd(
            lengths.len() - 1,
            [&arrays[0], &arrays[1]],
            seed,
        )
    }
}

/// The last variable, of this length, set to a point.
fn evaluate<K: Field>(field: &K, array: &[K::Element], len: usize, point: &K::Element) -> Dense<K> {
    let (size, powers) = (array.len() / len, dense::powers(field, point, len));
    let mut value = array[..size].to_vec();
    for (slices, powers) in array[size..].chunks(2 * size).zip(powers[1..].chunks(2)) {
        match powers {
            [a, b] => field.add_two_scaled(&mut value, [slices, &slices[size..]], [a, b]),
            _ => field.add_scaled(&mut value, slices, &powers[0]),
        }
    }
    value
}

struct Brown<'a, K: Field> {
    field: &'a K,
    boxes: &'a Boxes,
    lengths: &'a [usize],
    control: &'a Control,
}

/// Newton's form of the interpolant so far, slice by slice.
struct Interpolant<K: Field> {
    array: Dense<K>,
    /// The product of x - point over the points so far.
    vanishing: Dense<K>,
    leading: usize,
}

impl<K: Field> Brown<'_, K> {
    /// The polynomials in the last variable that are the coefficients of the others, last first.
    fn columns<'a>(
        &'a self,
        array: &'a [K::Element],
        size: usize,
    ) -> impl Iterator<Item = Dense<K>> + 'a {
        let column = move |cell| {
            dense::trimmed(self.field, array[cell..].iter().step_by(size).cloned().collect())
        };
        (0..size).rev().map(column).filter(|column| !column.is_empty())
    }

    fn content(&self, columns: impl Iterator<Item = Dense<K>>) -> Result<Dense<K>> {
        let mut content = Vec::new();
        for column in columns {
            content = half_gcd::gcd(self.field, &content, &column, self.control)?;
            if content.len() == 1 {
                break;
            }
        }
        Ok(content)
    }

    /// The gcd in the variables up to `level`, or `None` if an outer point seems unlucky.
    fn gcd(&self, level: usize, arrays: [&[K::Element]; 2], seed: u64) -> Result<Option<Dense<K>>> {
        let (field, wanted) = (self.field, self.lengths[level]);
        if level == 0 {
            let [a, b] = arrays.map(|array| dense::trimmed(field, array.to_vec()));
            let mut gcd = half_gcd::gcd(field, &a, &b, self.control)?;
            let fits = (1..=wanted).contains(&gcd.len());
            gcd.resize(wanted, field.zero());
            return Ok(fits.then_some(gcd));
        }
        let lens = [0, 1].map(|which| self.boxes.lengths[which][level]);
        let columns = |which: usize| self.columns(arrays[which], arrays[which].len() / lens[which]);
        // The leading coefficient of the gcd divides this, which therefore scales the images.
        let scale = self.content(columns(0).take(1).chain(columns(1).take(1)))?;
        let content = if scale.len() == 1 {
            scale.clone()
        } else {
            self.content(
                columns(0)
                    .zip(columns(1))
                    .flat_map(|(a, b)| [a, b])
                    .chain(columns(0))
                    .chain(columns(1)),
            )?
        };
        if scale.is_empty() || content.len() > wanted {
            return Ok(None);
        }
        let points = (scale.len() + wanted - content.len()).min(lens[0]).min(lens[1]);
        let Some(array) = self.interpolate(level, arrays, &scale, points, seed)? else {
            return Ok(None);
        };
        let size: usize = self.lengths[..level].iter().product();
        let excess =
            if scale.len() == 1 { scale } else { self.content(self.columns(&array, size))? };
        let mut gcd = vec![field.zero(); size * wanted];
        for cell in 0..size {
            let mut column =
                dense::trimmed(field, array[cell..].iter().step_by(size).cloned().collect());
            if excess != content {
                column =
                    dense::product(field, &dense::quotient(field, &column, &excess)?, &content);
            }
            if column.len() > wanted {
                return Ok(None);
            }
            gcd[cell..].iter_mut().step_by(size).zip(column).for_each(|(out, c)| *out = c);
        }
        let leading = gcd.iter().rfind(|c| !field.is_zero(c)).expect("no image is zero");
        let inverse = field.inverse(leading)?;
        field.scale(&mut gcd, &inverse);
        Ok(Some(gcd))
    }

    /// The gcd's multiple with leading coefficient `scale`, from at most so many points.
    fn interpolate(
        &self,
        level: usize,
        arrays: [&[K::Element]; 2],
        scale: &[K::Element],
        points: usize,
        seed: u64,
    ) -> Result<Option<Dense<K>>> {
        let (field, mut random, mut failures) = (self.field, Random::new(seed), 0);
        let pays = level + 1 == self.lengths.len() && arrays[0].len() >= PARALLEL_CELLS;
        let image = |(point, seed): &(K::Element, u64)| {
            let [a, b] = [0, 1].map(|which| {
                evaluate(field, arrays[which], self.boxes.lengths[which][level], point)
            });
            self.gcd(level - 1, [&a, &b], *seed)
        };
        let mut known = Interpolant::<K> {
            array: Vec::new(),
            vanishing: vec![field.one()],
            leading: usize::MAX,
        };
        while failures < PATIENCE + known.vanishing.len() {
            self.control.check()?;
            let count = if pays { parallel::threads() } else { 1 };
            let batch: Vec<_> =
                (0..count).map(|_| (field.sample(&mut random), random.word())).collect();
            let images = parallel::map(count > 1, &batch, image);
            for ((point, _), image) in batch.iter().zip(images) {
                let factor = dense::evaluate(field, scale, point);
                failures += 1;
                let Some(mut image) = image?.filter(|_| !field.is_zero(&factor)) else { continue };
                field.scale(&mut image, &factor);
                let Some(changed) = known.add(field, point, image)? else { continue };
                failures = 0;
                // The last variable of the gcd has about its bound, unless the scale is too large.
                if known.vanishing.len() > points
                    || !changed && known.vanishing.len() > self.lengths[level]
                {
                    return Ok(Some(known.array));
                }
            }
        }
        Ok(None)
    }
}

impl<K: Field> Interpolant<K> {
    /// Takes in an image, and tells whether that changed anything. `None` if it is of no use.
    fn add(&mut self, field: &K, point: &K::Element, mut image: Dense<K>) -> Result<Option<bool>> {
        let leading = image.iter().rposition(|c| !field.is_zero(c)).expect("no image is zero");
        if leading < self.leading {
            *self = Interpolant { array: Vec::new(), vanishing: vec![field.one()], leading };
        }
        let (size, count, weight) =
            (image.len(), self.vanishing.len() - 1, dense::evaluate(field, &self.vanishing, point));
        if leading > self.leading || field.is_zero(&weight) {
            return Ok(None);
        } else if count > 0 {
            dense::sub(field, &mut image, &evaluate(field, &self.array, count, point));
        }
        self.array.resize((count + 1) * size, field.zero());
        let inverse = field.inverse(&weight)?;
        for (slice, c) in self.array.chunks_mut(size).zip(&self.vanishing) {
            field.add_scaled(slice, &image, &field.mul(c, &inverse));
        }
        self.vanishing = dense::product(field, &self.vanishing, &[field.neg(point), field.one()]);
        Ok(Some(image.iter().any(|c| !field.is_zero(c))))
    }
}
