//! Packed monomials (Bachmann and Schönemann 1998).
//!
//! The fields of the order lie side by side in words, the deciding one first, and those where
//! the smaller value wins are complemented. Monomials then compare as arrays of words, and
//! multiply by addition. A spare top bit in each field reveals overflow and non-divisibility.

use smallvec::SmallVec;

use crate::{OrderField, Weight};

/// The most fields in a word.
pub(crate) const MOST_PER_WORD: usize = 16;

/// The places of the fields, for one width of field.
#[derive(Debug)]
pub struct Layout {
    pub words: usize,
    /// The bits of one field.
    mask: u64,
    /// The spare bits of a word.
    pub guard: u64,
    /// The monomial 1, which is also the mask of the complemented fields.
    pub one: Vec<u64>,
    /// The word and the shift of each field.
    places: Vec<(usize, u32)>,
    /// The word, the shift and the complement of each variable's own field.
    variables: Vec<(usize, u32, u64)>,
}

/// The fields to a word, if `count` fields of values up to `largest` are spread over few words.
pub fn fields_per_word(count: usize, largest: u64) -> usize {
    let fitting = (64 / (65 - largest.leading_zeros() as usize)).clamp(1, MOST_PER_WORD);
    count.max(1).div_ceil(count.max(1).div_ceil(fitting))
}

impl Layout {
    pub fn new(fields: &[OrderField], variable_count: usize, per_word: usize) -> Self {
        let bits = 64 / per_word as u32;
        let (mask, words) = (u64::MAX >> (64 - bits), fields.len().div_ceil(per_word).max(1));
        let places: Vec<_> = (0..fields.len())
            .map(|i| (i / per_word, (per_word - 1 - i % per_word) as u32 * bits))
            .collect();
        let (mut one, mut variables) = (vec![0; words], vec![(0, 0, 0); variable_count]);
        for (field, &(word, shift)) in fields.iter().zip(&places) {
            let complement = if field.descending { mask } else { 0 };
            one[word] |= complement << shift;
            if let Weight::Exponent(variable) = field.weight {
                variables[variable] = (word, shift, complement);
            }
        }
        let guard = (1..=per_word as u32).fold(0, |guard, i| guard | 1 << (i * bits - 1));
        Layout { words, mask, guard, one, places, variables }
    }

    /// The largest value of a field.
    pub fn capacity(&self) -> u64 {
        self.mask >> 1
    }

    #[inline]
    pub fn exponent(&self, monomial: &[u64], variable: usize) -> u64 {
        let (word, shift, complement) = self.variables[variable];
        (monomial[word] >> shift & self.mask) ^ complement
    }

    #[inline]
    pub fn unpack(&self, monomial: &[u64], exponents: &mut [u64]) {
        for (exponent, &(word, shift, complement)) in exponents.iter_mut().zip(&self.variables) {
            *exponent = (monomial[word] >> shift & self.mask) ^ complement;
        }
    }

    #[inline]
    pub fn fields<'a>(&'a self, monomial: &'a [u64]) -> impl Iterator<Item = u64> + 'a {
        self.places
            .iter()
            .map(|&(word, shift)| (monomial[word] ^ self.one[word]) >> shift & self.mask)
    }

    /// Appends the monomial with these fields, which fit.
    #[inline]
    pub fn pack(&self, fields: impl Iterator<Item = u64>, out: &mut Vec<u64>) {
        let start = out.len();
        out.extend(self.one.iter().copied());
        fields
            .zip(&self.places)
            .for_each(|(value, &(word, shift))| out[start + word] ^= value << shift);
    }

    /// The monomials of another layout, which fit.
    pub fn repack(&self, old: &Layout, monomials: &[u64]) -> Vec<u64> {
        let mut repacked = Vec::with_capacity(monomials.len() / old.words * self.words);
        monomials
            .chunks_exact(old.words)
            .for_each(|monomial| self.pack(old.fields(monomial), &mut repacked));
        repacked
    }

    /// The maximum of each field of two words, neither of them complemented.
    #[inline(always)]
    pub fn max(&self, a: u64, b: u64) -> u64 {
        let keeps = ((a | self.guard) - b) & self.guard;
        let keep = keeps - (keeps >> self.mask.ilog2());
        a & keep | b & !keep
    }

    /// The packed maximum of each field over some monomials.
    pub(crate) fn maxima(&self, monomials: &[u64]) -> SmallVec<[u64; 4]> {
        let word = |(i, &one): (usize, &u64)| {
            let column = monomials.iter().skip(i).step_by(self.words).map(|word| word ^ one);
            one ^ column.fold(0, |best, word| self.max(best, word))
        };
        self.one.iter().enumerate().map(word).collect()
    }

    #[inline(always)]
    pub(crate) fn product<M: Monomial>(&self, a: &[u64], b: &[u64]) -> M {
        M::build(self.words, |i| a[i].wrapping_add(b[i]).wrapping_sub(self.one[i]))
    }

    /// a/b, if b divides a.
    #[inline(always)]
    pub(crate) fn quotient<M: Monomial>(&self, a: &[u64], b: &[u64]) -> Option<M> {
        let fits = |((a, b), one): ((&u64, &u64), &u64)| {
            (((a ^ one) | self.guard) - (b ^ one)) & self.guard == self.guard
        };
        let divides = a.iter().zip(b).zip(&self.one).all(fits);
        divides.then(|| M::build(self.words, |i| a[i].wrapping_sub(b[i]).wrapping_add(self.one[i])))
    }

    /// Whether a product has outgrown a field.
    #[inline(always)]
    pub(crate) fn overflows(&self, monomial: &[u64]) -> bool {
        monomial.iter().zip(&self.one).any(|(word, one)| (word ^ one) & self.guard != 0)
    }
}

/// A packed monomial held by value. One and two words get loops of their own.
pub(crate) trait Monomial: Clone + Ord + Send + Sync {
    fn build(words: usize, word: impl Fn(usize) -> u64) -> Self;
    fn with_words<T>(&self, read: impl FnOnce(&[u64]) -> T) -> T;

    #[inline(always)]
    fn load(words: &[u64]) -> Self {
        Self::build(words.len(), |i| words[i])
    }

    #[inline(always)]
    fn store(&self, out: &mut Vec<u64>) {
        self.with_words(|words| out.extend_from_slice(words));
    }
}

impl Monomial for u64 {
    #[inline(always)]
    fn build(_: usize, word: impl Fn(usize) -> u64) -> Self {
        word(0)
    }

    #[inline(always)]
    fn with_words<T>(&self, read: impl FnOnce(&[u64]) -> T) -> T {
        read(&[*self])
    }
}

impl Monomial for u128 {
    #[inline(always)]
    fn build(_: usize, word: impl Fn(usize) -> u64) -> Self {
        u128::from(word(0)) << 64 | u128::from(word(1))
    }

    #[inline(always)]
    fn with_words<T>(&self, read: impl FnOnce(&[u64]) -> T) -> T {
        read(&[(self >> 64) as u64, *self as u64])
    }
}

/// A monomial of any number of words.
pub(crate) type Wide = SmallVec<[u64; 6]>;

impl Monomial for Wide {
    #[inline]
    fn build(words: usize, word: impl Fn(usize) -> u64) -> Self {
        (0..words).map(word).collect()
    }

    #[inline]
    fn with_words<T>(&self, read: impl FnOnce(&[u64]) -> T) -> T {
        read(self)
    }
}

/// Calls a function with its first type parameter set to the [`Monomial`] of so many words.
macro_rules! with_monomial {
    ($words:expr, $function:ident($($argument:expr),*)) => {
        match $words {
            1 => $function::<u64, _>($($argument),*),
            2 => $function::<u128, _>($($argument),*),
            _ => $function::<$crate::sparse::layout::Wide, _>($($argument),*),
        }
    };
}

pub(crate) use with_monomial;
