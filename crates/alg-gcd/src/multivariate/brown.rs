//! Brown's dense gcd over a field (1971): set the last variable to one point after another, find
//! the gcds recursively, and interpolate. With degree d in n variables it costs O(d^(n+1)).
//!
//! Polynomials are the arrays of [`Boxes`]. A result may be wrong with a small probability; the
//! callers prove it.

use alg_poly::dense::{self, Dense};
use alg_rings::{Control, Field, Random, Result, parallel};

use super::boxes::Boxes;
use crate::half_gcd;

/// After so many bad points in a row, the fault is taken to lie with an outer point.
const PATIENCE: usize = 12;
/// Cells from which the images of the outermost variable go to separate threads.
const PARALLEL_CELLS: usize = 1 << 12;

/// The gcd as an array of the given lengths, with 1 in its last cell that is not zero.
pub(super) fn gcd<K: Field>(
    field: &K,
    boxes: &Boxes,
    [a, b]: &[Dense<K>; 2],
    lengths: &[usize],
    seed: u64,
    control: &Control,
) -> Result<Option<Dense<K>>> {
    Brown { field, boxes, lengths, control }.gcd(lengths.len() - 1, [a, b], seed)
}

/// The last variable, of this length, set to a point.
fn evaluate<K: Field>(field: &K, array: &[K::Element], len: usize, point: &K::Element) -> Dense<K> {
    let size = array.len() / len;
    let powers = dense::powers(field, point, len);
    let mut value = array[..size].to_vec();
    for (slices, powers) in array[size..].chunks(2 * size).zip(powers[1..].chunks(2)) {
        match powers {
            [a, b] => field.add_two_scaled(&mut value, [slices, &slices[size..]], [a, b]),
            _ => field.add_scaled(&mut value, slices, &powers[0]),
        }
    }
    value
}

/// The last cell of an image that is not zero. An unlucky image has a later one than the others.
fn leading_cell<K: Field>(field: &K, image: &[K::Element]) -> usize {
    image.iter().rposition(|c| !field.is_zero(c)).expect("no image is zero")
}

/// The recursion. At a `level`, the variables up to that one are left, and it is the last.
struct Brown<'a, K: Field> {
    field: &'a K,
    boxes: &'a Boxes,
    /// Those of the gcd.
    lengths: &'a [usize],
    control: &'a Control,
}

impl<K: Field> Brown<'_, K> {
    /// The gcd in the variables up to `level`, or `None` if an outer point seems unlucky.
    fn gcd(&self, level: usize, arrays: [&[K::Element]; 2], seed: u64) -> Result<Option<Dense<K>>> {
        if level == 0 {
            return self.univariate_gcd(arrays);
        }
        let wanted = self.lengths[level];
        let lens = [0, 1].map(|which| self.boxes.lengths[which][level]);
        let columns = |which: usize| self.columns(arrays[which], arrays[which].len() / lens[which]);
        // The leading coefficient of the gcd divides this, which therefore scales the images.
        let scale = self.content(columns(0).take(1).chain(columns(1).take(1)))?;
        let content = if scale.len() == 1 {
            scale.clone()
        } else {
            // Columns of the two in turn are the likeliest to end the search early.
            let in_turn = columns(0).zip(columns(1)).flat_map(|(a, b)| [a, b]);
            self.content(in_turn.chain(columns(0)).chain(columns(1)))?
        };
        if scale.is_empty() || content.len() > wanted {
            return Ok(None);
        }
        let points = (scale.len() + wanted - content.len()).min(lens[0]).min(lens[1]);
        let Some(multiple) = self.interpolate(level, arrays, &scale, points, seed)? else {
            return Ok(None);
        };
        let size: usize = self.lengths[..level].iter().product();
        let excess =
            if scale.len() == 1 { scale } else { self.content(self.columns(&multiple, size))? };
        let Some(mut gcd) = self.replace_content(level, &multiple, &excess, &content)? else {
            return Ok(None);
        };
        let inverse = self.field.inverse(&gcd[leading_cell(self.field, &gcd)])?;
        self.field.scale(&mut gcd, &inverse);
        Ok(Some(gcd))
    }

    fn univariate_gcd(&self, arrays: [&[K::Element]; 2]) -> Result<Option<Dense<K>>> {
        let [a, b] = arrays.map(|array| dense::trimmed(self.field, array.to_vec()));
        let mut gcd = half_gcd::gcd(self.field, &a, &b, self.control)?;
        if gcd.is_empty() || gcd.len() > self.lengths[0] {
            return Ok(None);
        }
        gcd.resize(self.lengths[0], self.field.zero());
        Ok(Some(gcd))
    }

    /// The polynomial in the last variable at one of the `size` cells of the others.
    fn column(&self, array: &[K::Element], size: usize, cell: usize) -> Dense<K> {
        dense::trimmed(self.field, array[cell..].iter().step_by(size).cloned().collect())
    }

    /// The columns that are not zero, the leading one first.
    fn columns<'a>(
        &'a self,
        array: &'a [K::Element],
        size: usize,
    ) -> impl Iterator<Item = Dense<K>> + 'a {
        let columns = (0..size).rev().map(move |cell| self.column(array, size, cell));
        columns.filter(|column| !column.is_empty())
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

    /// An array times `new` / `old`, in the box of the gcd; `None` if it does not fit.
    fn replace_content(
        &self,
        level: usize,
        array: &[K::Element],
        old: &[K::Element],
        new: &[K::Element],
    ) -> Result<Option<Dense<K>>> {
        let field = self.field;
        let size: usize = self.lengths[..level].iter().product();
        let mut result = vec![field.zero(); size * self.lengths[level]];
        for cell in 0..size {
            let mut column = self.column(array, size, cell);
            if old != new {
                column = dense::product(field, &dense::quotient(field, &column, old)?, new);
            }
            if column.len() > self.lengths[level] {
                return Ok(None);
            }
            for (entry, c) in result[cell..].iter_mut().step_by(size).zip(column) {
                *entry = c;
            }
        }
        Ok(Some(result))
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
        let field = self.field;
        let is_outermost = level + 1 == self.lengths.len();
        let batch_size =
            if is_outermost && arrays[0].len() >= PARALLEL_CELLS { parallel::threads() } else { 1 };
        let image = |(point, seed): &(K::Element, u64)| {
            let a = evaluate(field, arrays[0], self.boxes.lengths[0][level], point);
            let b = evaluate(field, arrays[1], self.boxes.lengths[1][level], point);
            self.gcd(level - 1, [&a, &b], *seed)
        };
        let mut random = Random::new(seed);
        let mut known = Interpolant::new(field, usize::MAX);
        let mut failures = 0;
        while failures <= PATIENCE + known.points() {
            self.control.check()?;
            let batch: Vec<_> =
                (0..batch_size).map(|_| (field.sample(&mut random), random.word())).collect();
            let images = parallel::map(batch_size > 1, &batch, image);
            for ((point, _), image) in batch.iter().zip(images) {
                let factor = dense::evaluate(field, scale, point);
                let effect = match image? {
                    Some(mut image) if !field.is_zero(&factor) => {
                        field.scale(&mut image, &factor);
                        known.add(field, point, image)?
                    }
                    _ => Effect::Useless,
                };
                if effect == Effect::Useless {
                    failures += 1;
                    continue;
                }
                failures = 0;
                // The last variable of the gcd has about its bound, unless the scale is too large.
                let has_settled =
                    effect == Effect::Predicted && known.points() >= self.lengths[level];
                if has_settled || known.points() >= points {
                    return Ok(Some(known.array));
                }
            }
        }
        Ok(None)
    }
}

/// Newton's interpolation of the last variable, slice by slice.
struct Interpolant<K: Field> {
    array: Dense<K>,
    /// The product of x - point over the points so far.
    vanishing: Dense<K>,
    /// The leading cell of the images so far.
    leading: usize,
}

/// What an image does to an interpolant.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Effect {
    /// It is unlucky, or its point is not new.
    Useless,
    Predicted,
    Changed,
}

impl<K: Field> Interpolant<K> {
    fn new(field: &K, leading: usize) -> Self {
        Interpolant { array: Vec::new(), vanishing: vec![field.one()], leading }
    }

    fn points(&self) -> usize {
        self.vanishing.len() - 1
    }

    /// Takes in an image. One that shows the others to be unlucky replaces them.
    fn add(&mut self, field: &K, point: &K::Element, image: Dense<K>) -> Result<Effect> {
        let leading = leading_cell(field, &image);
        if leading < self.leading {
            *self = Interpolant::new(field, leading);
        }
        let weight = dense::evaluate(field, &self.vanishing, point);
        if leading > self.leading || field.is_zero(&weight) {
            return Ok(Effect::Useless);
        }
        let size = image.len();
        let mut error = image;
        if self.points() > 0 {
            dense::sub(field, &mut error, &evaluate(field, &self.array, self.points(), point));
        }
        self.array.resize((self.points() + 1) * size, field.zero());
        let inverse = field.inverse(&weight)?;
        for (slice, c) in self.array.chunks_mut(size).zip(&self.vanishing) {
            field.add_scaled(slice, &error, &field.mul(c, &inverse));
        }
        self.vanishing = dense::product(field, &self.vanishing, &[field.neg(point), field.one()]);
        Ok(if error.iter().all(|c| field.is_zero(c)) { Effect::Predicted } else { Effect::Changed })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::gf;

    #[test]
    fn evaluation_takes_odd_and_even_lengths() {
        let array = [1, 2, 3, 4, 5, 6];
        assert_eq!(evaluate(&gf(1009), &array, 3, &10), [531, 642]);
        assert_eq!(evaluate(&gf(1009), &array, 2, &10), [41, 52, 63]);
        assert_eq!(evaluate(&gf(1009), &array, 1, &10), array);
    }

    #[test]
    fn an_interpolant_keeps_only_the_luckiest_images() {
        let field = gf(101);
        let mut known = Interpolant::new(&field, usize::MAX);
        // The images of x + 2y + 3, among unlucky ones of degree 2 and a repeated point.
        for (point, image, effect) in [
            (9, [7, 7, 1], Effect::Changed),
            (1, [5, 1, 0], Effect::Changed),
            (8, [7, 7, 1], Effect::Useless),
            (1, [5, 1, 0], Effect::Useless),
            (2, [7, 1, 0], Effect::Changed),
            (3, [9, 1, 0], Effect::Predicted),
        ] {
            assert_eq!(known.add(&field, &point, image.to_vec()), Ok(effect));
        }
        assert_eq!(known.array, [3, 1, 0, 2, 0, 0, 0, 0, 0]);
    }
}
