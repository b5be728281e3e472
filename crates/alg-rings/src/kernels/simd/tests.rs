//! Each operation of each instruction set against plain arithmetic.

use std::array::from_fn;

use proptest::prelude::*;

use super::{FLOAT_MODULUS_BITS, Kernels, Simd};
use crate::testing::{config, edge_word, word_prime};
use crate::vectorize;

fn quad() -> impl Strategy<Value = [u64; 4]> {
    prop::array::uniform4(edge_word())
}

#[inline(always)]
fn check_words<S: Simd>(s: S, a: [u64; 4], b: [u64; 4]) {
    let x = s.words(a);
    let y = s.words(b);
    let agrees = |own: S::Words, plain: &dyn Fn(u64, u64) -> u64| {
        assert_eq!(s.word_lanes(own), from_fn(|i| plain(a[i], b[i])));
    };
    let low = |a: u64| u64::from(a as u32);
    agrees(s.add_words(x, y), &u64::wrapping_add);
    agrees(s.sub_words(x, y), &u64::wrapping_sub);
    agrees(s.low(x), &|a, _| low(a));
    agrees(s.high(x), &|a, _| a >> 32);
    agrees(s.raise(x), &|a, _| a << 32);
    agrees(s.widen(a.map(|a| a as u32)), &|a, _| low(a));
    agrees(s.mul_low(x, y), &|a, b| low(a) * low(b));
    agrees(s.mul_low(x, s.splat_low(b[0] as u32)), &|a, _| low(a) * low(b[0]));
    agrees(s.mul_low_signed(x, y), &|a, b| (i64::from(a as i32) * i64::from(b as i32)) as u64);
    agrees(s.sub_high_if_fits(x, s.raise(y)), &|a, b| a.checked_sub(b << 32).unwrap_or(a));
    let zipped = s.zip_words([x, y]).map(|half| s.word_lanes(half));
    assert_eq!(zipped, [[a[0], b[0], a[1], b[1]], [a[2], b[2], a[3], b[3]]]);

    let short = a.map(|a| a >> 12);
    assert_eq!(s.float_lanes(s.to_floats(s.words(short))), short.map(|a| a as f64));
    assert_eq!(s.word_lanes(s.to_words(s.floats(short.map(|a| a as f64)))), short);
}

#[inline(always)]
fn check_floats<S: Simd>(s: S, rows: [[f64; 4]; 4]) {
    let [a, b, ..] = rows;
    let x = s.floats(a);
    let y = s.floats(b);
    let agrees = |own: S::Floats, plain: &dyn Fn(f64, f64) -> f64| {
        assert_eq!(s.float_lanes(own), from_fn(|i| plain(a[i], b[i])));
    };
    agrees(s.add(x, y), &|a, b| a + b);
    agrees(s.sub(x, y), &|a, b| a - b);
    agrees(s.mul(x, y), &|a, b| a * b);
    agrees(s.round(x), &|a, _| a.round_ties_even());
    agrees(s.add_if_negative(x, y), &|a, b| if a < 0.0 { a + b } else { a });
    assert_eq!(s.float_lanes(s.reverse(x)), from_fn(|i| a[3 - i]));
    let unzipped = s.unzip(x, y).map(|half| s.float_lanes(half));
    assert_eq!(unzipped, [[a[0], a[2], b[0], b[2]], [a[1], a[3], b[1], b[3]]]);
    let columns = s.transpose(rows.map(|row| s.floats(row))).map(|row| s.float_lanes(row));
    assert_eq!(columns, from_fn(|j| rows.map(|row| row[j])));
}

/// Takes operands up to the limits that the methods state.
#[inline(always)]
fn check_residues<S: Simd>(s: S, prime: u64, words: [u64; 4], others: [u64; 4]) {
    let p = s.modulus(prime);
    let wide = i128::from(prime);
    let is_congruent = |own: S::Floats, exact: [i128; 4], slack: &dyn Fn(f64) -> f64| {
        for (own, exact) in s.float_lanes(own).into_iter().zip(exact) {
            assert_eq!((own as i128 - exact) % wide, 0, "{exact} mod {prime}");
            assert!(own.abs() <= prime as f64 / 2.0 + slack(exact.abs() as f64));
        }
    };
    let floats = |a: [i128; 4]| s.floats(a.map(|a| a as f64));
    let a = words.map(|word| i128::from(word as i64 >> 12) * 2 + 1 - i128::from(word & 1));
    let a = a.map(|a| a % (wide << 50));
    let b = others.map(|word| i128::from(word % prime) - wide / 2);
    let last_place = 2f64.powi(-52);
    is_congruent(s.reduce(floats(a), p), a, &|size| size * last_place);
    assert_eq!(s.word_lanes(s.canonical(floats(a), p)), a.map(|a| a.rem_euclid(wide) as u64));
    let products = from_fn(|i| a[i] * b[i]);
    is_congruent(s.mul_mod(floats(a), floats(b), p), products, &|size| 1.5 * size * last_place);
    if prime >> 13 > 0 {
        is_congruent(s.reduce_words(s.words(words), p), words.map(i128::from), &|_| 2f64.powi(33));
    }
}

proptest! {
    #![proptest_config(config(2000))]

    #[test]
    fn words_agree_with_scalars(a in quad(), b in quad()) {
        for kernels in [Kernels::detect(), Kernels::Portable] {
            vectorize!(kernels, |s| check_words(s, a, b));
        }
    }

    #[test]
    fn floats_agree_with_scalars(rows in prop::array::uniform4(quad())) {
        let rows = rows.map(|row| row.map(|word| f64::from(word as i32) / 4.0));
        for kernels in [Kernels::detect(), Kernels::Portable] {
            vectorize!(kernels, |s| check_floats(s, rows));
        }
    }

    #[test]
    fn residues_agree_with_division(
        p in word_prime().prop_filter("it fits a double", |p| p >> FLOAT_MODULUS_BITS == 0),
        a in quad(),
        b in quad(),
    ) {
        for kernels in [Kernels::detect(), Kernels::Portable] {
            vectorize!(kernels, |s| check_residues(s, p, a, b));
        }
    }
}

#[test]
#[cfg(target_arch = "aarch64")]
fn arm_takes_neon_unless_told_otherwise() {
    let expected = std::env::var("ALG_KERNELS").ok().filter(|name| name == "portable");
    assert_eq!(Kernels::detect().name(), expected.as_deref().unwrap_or("neon"));
}
