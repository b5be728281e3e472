//! Composition and the Taylor shift, by halves: f(g) = low(g) + g^k high(g), in O(M(n) log n).

use alg_rings::Ring;
use alg_rings::slices::{product, sum, trimmed};

use super::Dense;

/// Up to this length, repeating Horner's scheme is faster (`kernels` benchmark, `shift`).
const HORNER_LENGTH: usize = 128;

/// f(g).
pub fn compose<R: Ring>(ring: &R, f: &[R::Element], g: &[R::Element]) -> Dense<R> {
    let constants = f.iter().map(|c| trimmed(ring, vec![c.clone()])).collect();
    join(ring, constants, g.to_vec())
}

/// The sum of pieces\[i\] g^i.
fn join<R: Ring>(ring: &R, mut pieces: Vec<Dense<R>>, mut g: Dense<R>) -> Dense<R> {
    while pieces.len() > 1 {
        let join_pair = |pair: &[Dense<R>]| match pair {
            [low, high] => sum(ring, low, &product(ring, high, &g)),
            _ => pair[0].clone(),
        };
        pieces = pieces.chunks(2).map(join_pair).collect();
        if pieces.len() > 1 {
            g = product(ring, &g, &g);
        }
    }
    pieces.pop().unwrap_or_default()
}

/// f(x + a).
pub fn taylor_shift<R: Ring>(ring: &R, f: &[R::Element], a: &R::Element) -> Dense<R> {
    if ring.is_zero(a) {
        return f.to_vec();
    }
    if f.len() <= HORNER_LENGTH {
        return horner_shift(ring, f.to_vec(), a);
    }
    let piece_count = f.len().div_ceil(HORNER_LENGTH).next_power_of_two();
    let piece_len = f.len().div_ceil(piece_count);
    let pieces = f.chunks(piece_len).map(|piece| horner_shift(ring, piece.to_vec(), a)).collect();
    let mut power = vec![ring.zero(); piece_len];
    power.push(ring.one());
    join(ring, pieces, horner_shift(ring, power, a))
}

/// f(x + a) in O(n^2), and by additions alone if a is 1.
fn horner_shift<R: Ring>(ring: &R, mut f: Dense<R>, a: &R::Element) -> Dense<R> {
    let by_one = ring.is_one(a);
    for start in 0..f.len() {
        for i in (start + 1..f.len()).rev() {
            let (low, high) = f.split_at_mut(i);
            if by_one {
                ring.add_assign(&mut low[i - 1], &high[0]);
            } else {
                ring.add_product(&mut low[i - 1], &high[0], a);
            }
        }
    }
    trimmed(ring, f)
}

#[cfg(test)]
mod tests {
    use alg_rings::Random;

    use super::*;
    use crate::testing::{edge_fields, random_dense};

    #[test]
    fn a_shift_is_a_composition() {
        let mut random = Random::new(13);
        for field in edge_fields() {
            for len in [0, 1, HORNER_LENGTH, HORNER_LENGTH + 1, 2 * HORNER_LENGTH + 1] {
                let f = random_dense(&field, len, &mut random);
                for a in [0, 1, field.neg(&1)] {
                    assert_eq!(taylor_shift(&field, &f, &a), compose(&field, &f, &[a, 1]));
                }
            }
        }
    }
}
