//! Matrix products modulo a word, in mnk multiplications with reductions delayed.
//!
//! The factors are packed into strips of half words, and a tile of the result stays in vector
//! registers for a whole run of signed products. Wider residues are cut into such pieces. Bands
//! of rows go to separate threads.

mod bands;
mod block;
mod half_words;
mod tile;
mod words;

pub use self::bands::for_each_band;
pub use self::block::Block;
use self::tile::DEPTH;
use super::modulus::Modulus;
use super::simd::Kernels;

/// Columns of the right factor that are packed together, which bounds the memory.
const PANEL: usize = 1024;

/// c += ab, where the rows of c are `stride` apart.
pub fn add_product(m: Modulus, c: &mut [u64], stride: usize, a: Block<u64>, b: Block<u64>) {
    add_product_on(Kernels::detect(), m, c, stride, a, b);
}

fn add_product_on(
    kernels: Kernels,
    m: Modulus,
    c: &mut [u64],
    stride: usize,
    a: Block<u64>,
    b: Block<u64>,
) {
    if a.rows * a.columns * b.columns == 0 {
        return;
    }
    let add_tiled = if m.bits() <= 32 {
        half_words::add_product
    } else if words::tiles_pay(kernels, a, b) {
        words::add_by_pieces
    } else {
        return words::add_untiled(m, c, stride, a, b);
    };
    for first in (0..b.columns).step_by(PANEL) {
        let width = PANEL.min(b.columns - first);
        for start in (0..a.columns).step_by(DEPTH) {
            let depth = DEPTH.min(a.columns - start);
            let left = a.part(0, start, a.rows, depth);
            let right = b.part(start, first, depth, width);
            add_tiled(kernels, m, &mut c[first..], stride, left, right);
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{config, plain_dot, residues, word_prime};

    proptest! {
        #![proptest_config(config(300))]

        #[test]
        fn both_kernels_agree_with_the_definition(
            p in word_prime(),
            rows in prop_oneof![0..10usize, 45..70usize],
            depth in prop_oneof![0..40usize, 250..300usize],
            columns in prop_oneof![20 => 1..20usize, 20 => 60..70usize, 1 => 1020..1040usize],
            largest: bool,
            seed: u64,
        ) {
            let m = Modulus::new(p);
            let draw = |len, seed| {
                if largest { vec![p / 2 + seed % 2; len] } else { residues(p, len, seed) }
            };
            let a = draw(rows * depth, seed);
            let b = draw(depth * columns, seed >> 1);
            let a = Block::new(&a, rows, depth);
            let b = Block::new(&b, depth, columns);
            let start = residues(p, rows * (columns + 1), !seed);
            let mut expected = start.clone();
            for j in 0..columns {
                let column: Vec<_> = (0..depth).map(|k| b.row(k)[j]).collect();
                for i in 0..rows {
                    let entry = &mut expected[i * (columns + 1) + j];
                    *entry = m.add(*entry, plain_dot(m, a.row(i), &column));
                }
            }
            for kernels in [Kernels::detect(), Kernels::Portable] {
                let mut c = start.clone();
                add_product_on(kernels, m, &mut c, columns + 1, a, b);
                prop_assert_eq!(&c, &expected);
            }
        }
    }
}
