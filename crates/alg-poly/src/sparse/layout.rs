//! Packed monomials (Bachmann and Schönemann 1998).
//!
//! The fields of the order lie side by side in words, the deciding one first, and those where
//! the smaller value wins are complemented. Monomials then compare as arrays of words, and
//! multiply by addition. A spare top bit in each field reveals overflow and non-divisibility.

use alg_rings::{Limit, Result};
use smallvec::SmallVec;

use super::monomial::{Monomial, Wide};
use crate::{OrderField, Weight};

/// The largest exponent, and the largest degree that a graded or weighted order compares.
pub const MAX_DEGREE: u64 = 1 << 48;
/// What a field can hold. Only the checked operations stop earlier, at [`MAX_DEGREE`].
pub(super) const WIDEST_FIELD: u64 = u64::MAX >> 1;
/// The most fields in a word.
pub(super) const MOST_PER_WORD: usize = 16;

/// An error if a field is beyond [`MAX_DEGREE`].
#[inline]
pub(super) fn check_degree(largest: u64) -> Result<()> {
    if largest > MAX_DEGREE {
        return Err(Limit::Degree(MAX_DEGREE).into());
    }
    Ok(())
}

/// The fields to a word, if `count` fields of values up to `largest` are spread over few words.
pub fn fields_per_word(count: usize, largest: u64) -> usize {
    let count = count.max(1);
    let bits_with_spare = u64::BITS - largest.leading_zeros() + 1;
    let fitting = ((u64::BITS / bits_with_spare) as usize).clamp(1, MOST_PER_WORD);
    let words = count.div_ceil(fitting);
    count.div_ceil(words)
}

/// Where a field lies.
#[derive(Clone, Copy, Debug, Default)]
struct Place {
    word: usize,
    shift: u32,
    /// All bits of the field if it is complemented, and else none.
    complement: u64,
}

/// The places of the fields, for one width of field.
#[derive(Debug)]
pub struct Layout {
    /// The words of one monomial.
    pub words: usize,
    /// The bits of one field.
    mask: u64,
    /// The spare bits of a word.
    pub guard: u64,
    /// The monomial 1, which is also the mask of the complemented fields.
    pub one: Vec<u64>,
    /// The place of each field.
    places: Vec<Place>,
    /// The place of each variable's own field.
    variables: Vec<Place>,
}

impl Layout {
    pub fn new(fields: &[OrderField], variable_count: usize, per_word: usize) -> Self {
        let bits = u64::BITS / per_word as u32;
        let mask = u64::MAX >> (u64::BITS - bits);
        let guard = (1..=per_word as u32).fold(0, |guard, i| guard | 1 << (i * bits - 1));
        let words = fields.len().div_ceil(per_word).max(1);
        let mut one = vec![0; words];
        let mut places = Vec::with_capacity(fields.len());
        let mut variables = vec![Place::default(); variable_count];
        for (i, field) in fields.iter().enumerate() {
            let place = Place {
                word: i / per_word,
                shift: (per_word - 1 - i % per_word) as u32 * bits,
                complement: if field.descending { mask } else { 0 },
            };
            one[place.word] |= place.complement << place.shift;
            places.push(place);
            if let Weight::Exponent(variable) = field.weight {
                variables[variable] = place;
            }
        }
        Layout { words, mask, guard, one, places, variables }
    }

    /// The largest value of a field.
    pub fn capacity(&self) -> u64 {
        self.mask >> 1
    }

    #[inline(always)]
    fn read(&self, monomial: &[u64], place: &Place) -> u64 {
        (monomial[place.word] >> place.shift & self.mask) ^ place.complement
    }

    #[inline]
    pub fn exponent(&self, monomial: &[u64], variable: usize) -> u64 {
        self.read(monomial, &self.variables[variable])
    }

    /// Writes the exponent of each variable.
    #[inline]
    pub fn unpack(&self, monomial: &[u64], exponents: &mut [u64]) {
        for (exponent, place) in exponents.iter_mut().zip(&self.variables) {
            *exponent = self.read(monomial, place);
        }
    }

    /// The value of each field, the deciding one first.
    #[inline]
    pub fn fields<'a>(&'a self, monomial: &'a [u64]) -> impl Iterator<Item = u64> + 'a {
        self.places.iter().map(|place| self.read(monomial, place))
    }

    /// Appends the monomial with these fields, which fit.
    #[inline]
    pub fn pack(&self, fields: impl Iterator<Item = u64>, out: &mut Vec<u64>) {
        let start = out.len();
        out.extend(self.one.iter().copied());
        for (value, place) in fields.zip(&self.places) {
            out[start + place.word] ^= value << place.shift;
        }
    }

    /// The monomials of another layout, which fit.
    pub fn repack(&self, old: &Layout, monomials: &[u64]) -> Vec<u64> {
        let mut repacked = Vec::with_capacity(monomials.len() / old.words * self.words);
        for monomial in monomials.chunks_exact(old.words) {
            self.pack(old.fields(monomial), &mut repacked);
        }
        repacked
    }

    /// The nth powers, which fit, of the monomials of another layout.
    pub(super) fn powers(&self, old: &Layout, monomials: &[u64], n: u64) -> Vec<u64> {
        let mut powers = Vec::new();
        for monomial in monomials.chunks_exact(old.words) {
            self.pack(old.fields(monomial).map(|value| value * n), &mut powers);
        }
        powers
    }

    /// The maximum of each field of two words, neither of them complemented.
    #[inline(always)]
    pub fn max(&self, a: u64, b: u64) -> u64 {
        // A spare bit survives the subtraction where a >= b, and is then spread over its field.
        let survivors = ((a | self.guard) - b) & self.guard;
        let from_a = survivors - (survivors >> self.mask.ilog2());
        a & from_a | b & !from_a
    }

    /// The packed maximum of each field over some monomials.
    pub(super) fn maxima(&self, monomials: &[u64]) -> SmallVec<[u64; 4]> {
        let maximum = |(i, &one): (usize, &u64)| {
            let column = monomials.iter().skip(i).step_by(self.words);
            one ^ column.fold(0, |best, word| self.max(best, word ^ one))
        };
        self.one.iter().enumerate().map(maximum).collect()
    }

    /// The largest value of any field of some monomials.
    pub(super) fn largest_field(&self, monomials: &[u64]) -> u64 {
        self.fields(&self.maxima(monomials)).max().unwrap_or(0)
    }

    /// The largest value of any field in a product of one of a, and one of b in another layout.
    pub(super) fn largest_product_field(&self, a: &[u64], other: &Layout, b: &[u64]) -> u64 {
        let a_maxima = self.maxima(a);
        let b_maxima = other.maxima(b);
        self.fields(&a_maxima).zip(other.fields(&b_maxima)).map(|(a, b)| a + b).max().unwrap_or(0)
    }

    #[inline(always)]
    pub(super) fn product<M: Monomial>(&self, a: &[u64], b: &[u64]) -> M {
        M::build(self.words, |i| a[i].wrapping_add(b[i]).wrapping_sub(self.one[i]))
    }

    /// Appends the product ab.
    #[inline(always)]
    pub(super) fn push_product(&self, a: &[u64], b: &[u64], out: &mut Vec<u64>) {
        let words = a.iter().zip(b).zip(&self.one);
        out.extend(words.map(|((a, b), one)| a.wrapping_add(*b).wrapping_sub(*one)));
    }

    /// Multiplies each of the monomials by a factor.
    pub(super) fn multiply_all(&self, monomials: &mut [u64], factor: &[u64]) {
        for monomial in monomials.chunks_exact_mut(self.words) {
            let product: Wide = self.product(monomial, factor);
            monomial.copy_from_slice(&product);
        }
    }

    /// a/b, if b divides a.
    #[inline(always)]
    pub(super) fn quotient<M: Monomial>(&self, a: &[u64], b: &[u64]) -> Option<M> {
        let borrows_nothing = |((a, b), one): ((&u64, &u64), &u64)| {
            (((a ^ one) | self.guard) - (b ^ one)) & self.guard == self.guard
        };
        if !a.iter().zip(b).zip(&self.one).all(borrows_nothing) {
            return None;
        }
        Some(M::build(self.words, |i| a[i].wrapping_sub(b[i]).wrapping_add(self.one[i])))
    }

    /// Whether a product has outgrown a field.
    #[inline(always)]
    pub(super) fn overflows(&self, monomial: &[u64]) -> bool {
        monomial.iter().zip(&self.one).any(|(word, one)| (word ^ one) & self.guard != 0)
    }
}

#[cfg(test)]
mod tests {
    use alg_rings::Random;

    use super::*;
    use crate::MonomialOrder;

    #[test]
    fn fields_widen_exactly_when_they_must() {
        assert_eq!([7, 8, 127, 128].map(|largest| fields_per_word(16, largest)), [16, 8, 8, 6]);
        assert_eq!([(1 << 31) - 1, 1 << 31].map(|largest| fields_per_word(2, largest)), [2, 1]);
        assert_eq!(fields_per_word(0, 0), 1);
    }

    #[test]
    fn packed_arithmetic_is_that_of_each_field() {
        let mut random = Random::new(4);
        let fields = MonomialOrder::GrevLex.fields(0, 4).unwrap();
        for per_word in 1..=MOST_PER_WORD {
            let layout = Layout::new(&fields, 4, per_word);
            let top = layout.capacity();
            let pack = |values: [u64; 5]| {
                let mut monomial = Vec::new();
                layout.pack(values.into_iter(), &mut monomial);
                monomial
            };
            let edges = [0, 0, 1, top / 2, top / 2 + 1, top];
            for _ in 0..200 {
                let a = [(); 5].map(|()| edges[random.below(6) as usize]);
                let b = [(); 5].map(|()| edges[random.below(6) as usize]);
                let each = |op: fn(u64, u64) -> u64| std::array::from_fn(|i| op(a[i], b[i]));
                assert!(layout.fields(&pack(a)).eq(a));
                assert_eq!(layout.maxima(&[pack(a), pack(b)].concat())[..], pack(each(u64::max)));

                let sums = each(|a, b| a + b);
                let product: Wide = layout.product(&pack(a), &pack(b));
                assert_eq!(product[..], pack(sums));
                assert_eq!(layout.overflows(&product), sums.iter().any(|&sum| sum > top));

                let quotient: Option<Wide> = layout.quotient(&pack(a), &pack(b));
                let divides = each(u64::max) == a;
                let expected = divides.then(|| pack(each(|a, b| a - b)));
                assert_eq!(quotient.map(Wide::into_vec), expected);
            }
        }
    }
}
