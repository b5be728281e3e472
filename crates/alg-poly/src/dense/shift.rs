//! Composition and the Taylor shift, by halves: f(g) = low(g) + g^k high(g), in O(M(n) log n).

use alg_rings::Ring;

use super::{Dense, product, sum, trimmed};

/// Up to this length, repeating Horner's scheme is faster (`kernels` benchmark, `shift`).
const HORNER_LENGTH: usize = 128;

/// f(g).
pub fn compose<R: Ring>(ring: &R, f: &[R::Element], g: &[R::Element]) -> Dense<R> {
    join(ring, f.iter().map(|c| trimmed(ring, vec![c.clone()])).collect(), g.to_vec())
}

/// The sum of pieces[i] g^i.
fn join<R: Ring>(ring: &R, mut pieces: Vec<Dense<R>>, mut g: Dense<R>) -> Dense<R> {
    while pieces.len() > 1 {
        let pair = |pair: &[Dense<R>]| {
            sum(ring, &pair[0], &pair.get(1).map_or(Vec::new(), |high| product(ring, high, &g)))
        };
        pieces = pieces.chunks(2).map(pair).collect();
        if pieces.len() > 1 {
            g = product(ring, &g, &g);
        }
    }
    pieces.pop().unwrap_or_default()
}

/// f(x + a).
pub fn taylor_shift<R: Ring>(ring: &R, f: &[R::Element], a: &R::Element) -> Dense<R> {
    let by_one = ring.is_one(a);
    let horner = |mut f: Dense<R>| {
        for start in 0..f.len() {
            for i in (start + 1..f.len()).rev() {
                let (low, high) = f.split_at_mut(i);
                if by_one {
                    ring.add_assign(&mut low[i - 1], &high[0])
                } else {
                    ring.add_product(&mut low[i - 1], &high[0], a)
                }
            }
        }
        trimmed(ring, f)
    };
    if f.len() <= HORNER_LENGTH || ring.is_zero(a) {
        return if ring.is_zero(a) { f.to_vec() } else { horner(f.to_vec()) };
    }
    let piece = f.len().div_ceil(f.len().div_ceil(HORNER_LENGTH).next_power_of_two());
    let mut power = vec![ring.zero(); piece];
    power.push(ring.one());
    join(ring, f.chunks(piece).map(|piece| horner(piece.to_vec())).collect(), horner(power))
}
