//! A matrix modulo a prime below 2^30, laid out for many products with vectors. Sixteen rows lie
//! side by side in a panel, which leaves out the columns where all of them are zero.

use alg_rings::kernels::simd::Simd;
use alg_rings::{PrimeField, vectorize};

/// The rows of a panel, in two vectors of half words.
const HEIGHT: usize = 16;
/// A folded sum is below 2^62 + 2^32, which leaves room for so many products of 60 bits.
const RUN: usize = 11;

struct Panel {
    /// The numbers of its rows.
    rows: Vec<usize>,
    columns: Vec<u32>,
    /// For each of these, the entries of the rows, two to a word.
    entries: Vec<[[u64; 4]; 2]>,
}

pub(super) struct Panels {
    field: PrimeField,
    panels: Vec<Panel>,
}

impl Panels {
    pub(super) fn new(field: PrimeField, rows: &[&[u32]]) -> Self {
        assert!(field.prime() < 1 << 30, "the sums have no room for a larger prime");
        // Rows of one degree have equally many entries, in the same columns.
        let mut numbers = Vec::from_iter(0..rows.len());
        numbers.sort_by_cached_key(|&i| rows[i].iter().filter(|&&c| c != 0).count());
        let panel = |numbers| Panel::new(rows, numbers);
        // The panel that is not full gets the shortest rows.
        Panels { field, panels: numbers.rchunks(HEIGHT).map(panel).collect() }
    }

    /// Writes the product of each row with a vector.
    pub(super) fn multiply(&self, vector: &[u32], products: &mut [u32]) {
        let modulus = self.field.modulus();
        let radix = modulus.reduce(1 << 32);
        vectorize!(|s| {
            for panel in &self.panels {
                let sums = panel.sums(s, vector, radix);
                for (k, &row) in panel.rows.iter().enumerate() {
                    products[row] = modulus.reduce(sums[k / 8][k % 2][k % 8 / 2]) as u32;
                }
            }
        });
    }
}

impl Panel {
    fn new(matrix: &[&[u32]], numbers: &[usize]) -> Self {
        let mut packed = vec![[[0; 4]; 2]; matrix[0].len()];
        for (k, &row) in numbers.iter().enumerate() {
            for (words, &c) in packed.iter_mut().zip(matrix[row]) {
                words.as_flattened_mut()[k / 2] |= u64::from(c) << (32 * (k % 2));
            }
        }
        let (columns, entries) =
            (0..).zip(packed).filter(|(_, words)| *words != [[0; 4]; 2]).unzip();
        Panel { rows: numbers.to_vec(), columns, entries }
    }

    /// For each half, the sums of its even and of its odd rows. `radix` is the residue of 2^32.
    #[inline(always)]
    fn sums<S: Simd>(&self, s: S, vector: &[u32], radix: u64) -> [[[u64; 4]; 2]; 2] {
        let radix = s.words([radix; 4]);
        let mut sums = [[s.words([0; 4]); 2]; 2];
        for (columns, entries) in self.columns.chunks(RUN).zip(self.entries.chunks(RUN)) {
            for (&column, entries) in columns.iter().zip(entries) {
                let factor = s.splat_low(vector[column as usize]);
                for ([even, odd], &half) in sums.iter_mut().zip(entries) {
                    let half = s.words(half);
                    *even = s.add_words(*even, s.mul_low(half, factor));
                    *odd = s.add_words(*odd, s.mul_low(s.high(half), factor));
                }
            }
            for sum in sums.as_flattened_mut() {
                *sum = s.add_words(s.low(*sum), s.mul_low(s.high(*sum), radix));
            }
        }
        let [[a, b], [c, d]] = sums;
        [[s.word_lanes(a), s.word_lanes(b)], [s.word_lanes(c), s.word_lanes(d)]]
    }
}

#[cfg(test)]
mod tests {
    use alg_rings::{Random, Ring};

    use super::*;

    #[test]
    fn products_are_dot_products_even_of_the_largest_residues() {
        let mut random = Random::new(3);
        for prime in [2, 858_993_503, 1_073_741_789] {
            let field = PrimeField::new(prime).unwrap();
            for (height, width) in [(1, 1), (16, RUN), (17, RUN + 1), (40, 300)] {
                let mut entry = |i: usize| [prime - 1, 0, random.below(prime)][i % 3];
                let rows = Vec::from_iter(
                    (0..=height).map(|i| Vec::from_iter((0..width).map(|j| entry(i * (j + 1))))),
                );
                let narrow = Vec::from_iter(
                    rows.iter().map(|row| Vec::from_iter(row.iter().map(|&c| c as u32))),
                );
                let panels =
                    Panels::new(field, &Vec::from_iter(narrow[1..].iter().map(Vec::as_slice)));
                let mut products = vec![0; height];
                panels.multiply(&narrow[0], &mut products);
                for (row, product) in rows[1..].iter().zip(products) {
                    assert_eq!(u64::from(product), field.dot(row, &rows[0]));
                }
            }
        }
    }
}
