//! The field against the plain extension of Q.

use super::splitting::{Sieve, roots};
use super::{AbsoluteField, Algebraic, Circle, in_algebra};
use crate::kernels::matrix::Block;
use crate::multimodular::Family;
use crate::testing::plain_product;
use crate::{Extension, Integer, PrimeField, QQ, Random, Rational, Rationals, Residues, Ring};

type Plain = Extension<Rationals, ()>;

/// Irreducible moduli: linear, not monic, sparse, and on both sides of the modular inverse.
fn fields() -> impl Iterator<Item = (AbsoluteField, Plain)> {
    let moduli: [&[i64]; 6] = [
        &[3, 2],
        &[1, 0, 1],
        &[-2, 0, 0, 27],
        &[1, 0, -10, 0, 1],
        &[1, 0, 0, 0, 0, 0, 0, 0, 1],
        &[2, 4, 0, -6, 0, 0, 2, 0, 0, 8, 15],
    ];
    moduli.into_iter().map(|modulus| {
        let modulus = Vec::from_iter(modulus.iter().map(|&c| Rational::from(c)));
        let field = AbsoluteField::unchecked("a", &modulus);
        let plain = Plain::unchecked(QQ, "a", field.modulus().to_vec());
        (field, plain)
    })
}

fn draw(field: &AbsoluteField, random: &mut Random) -> Algebraic {
    let bits = [1, 4, 63, 70][random.below(4) as usize];
    let len = [field.degree(), random.below(field.degree() as u64 + 1) as usize];
    let numerator = (0..len[random.below(2) as usize]).map(|_| random.integer(bits)).collect();
    let denominators = [Integer::ONE, Integer::ONE, (-6).into(), Integer::from(6).pow(30)];
    field.fraction(numerator, denominators[random.below(4) as usize].clone())
}

#[test]
fn arithmetic_and_text_are_those_of_the_extension() {
    let mut random = Random::new(1);
    for (field, plain) in fields() {
        assert_eq!(field.to_string(), plain.to_string());
        assert_eq!(AbsoluteField::of(&plain).as_ref(), Some(&field));
        assert_eq!(field.import(&plain.root()), field.root());
        for _ in 0..30 {
            let [a, b] = [(); 2].map(|()| draw(&field, &mut random));
            let [x, y] = [&a, &b].map(|a| field.export(a));
            assert_eq!(field.display(&a).to_string(), plain.display(&x).to_string());
            assert_eq!(field.height(&a), plain.height(&x));
            assert_eq!(field.add(&a, &b), field.import(&plain.add(&x, &y)));
            assert_eq!(field.sub(&field.add(&a, &b), &b), a);
            assert_eq!(field.mul(&a, &b), field.import(&plain.mul(&x, &y)));
            let quotient = field.divide(&field.mul(&a, &b), &b);
            assert_eq!(quotient, (!y.is_empty()).then_some(a));
        }
    }
}

/// Moduli whose terms all push one way, with the largest words and just beyond.
#[test]
fn reductions_of_the_largest_numbers_do_not_overflow() {
    for c in [1, -1, -3, i128::from(u64::MAX), -i128::from(u64::MAX), -1 << 64] {
        let modulus = [vec![Rational::from(c); 6], vec![QQ.one()]].concat();
        let field = AbsoluteField::unchecked("a", &modulus);
        let plain = Plain::unchecked(QQ, "a", modulus);
        for bits in (50..70).chain([700, 1000, 1030]) {
            for len in [9, 10, 12] {
                let f = vec![Rational::from((Integer::ONE << bits) - 1); len];
                assert_eq!(field.coefficients(&field.reduce(&f)), plain.reduce(f));
            }
        }
    }
}

#[test]
fn minimal_polynomials_are_the_first_dependence() {
    let mut random = Random::new(2);
    for (field, plain) in fields() {
        let square = field.pow(&field.root(), 2);
        let shifted = field.add(&square, &field.embed(Rational::new(1, 3).unwrap()));
        let fourth = field.pow(&square, 2);
        for a in [field.zero(), field.root(), shifted, fourth, draw(&field, &mut random)] {
            assert_eq!(field.minimal_polynomial(&a), plain.minimal_polynomial(&field.export(&a)));
        }
    }
}

#[test]
fn operations_on_slices_are_those_on_elements() {
    let mut random = Random::new(3);
    for (field, _) in fields() {
        for len in [1, 7, 8, 12] {
            let a = Vec::from_iter((0..len).map(|_| draw(&field, &mut random)));
            let b = Vec::from_iter((0..12).map(|_| draw(&field, &mut random)));
            assert_eq!(field.convolve(&a, &b), plain_product(&field, &a, &b));
            assert_eq!(field.convolve(&a, &a), plain_product(&field, &a, &a));

            let (mut scaled, common) = field.clear_denominators(&a);
            field.scale(&mut scaled, &field.inverse(&field.from_integer(&common)).unwrap());
            assert_eq!(scaled, a);

            let mut c = [field.one()];
            field.add_matrix_product(&mut c, 1, Block::new(&a, 1, len), Block::new(&b, len, 1));
            let products = a.iter().zip(&b).map(|(a, b)| field.mul(a, b));
            assert_eq!(c[0], field.add(&field.one(), &field.sum(products.collect())));
        }
    }
}

/// The largest entries of either sign, at lengths that just fill a slot, and random ones.
#[test]
fn packed_matrix_products_are_dot_products() {
    let mut random = Random::new(6);
    for (field, _) in fields() {
        for (bits, sign) in (92..96).chain([63, 64]).flat_map(|bits| [-1, 0, 1].map(|s| (bits, s)))
        {
            let mut coefficient = |sign: i64| match sign {
                0 => random.integer(bits),
                _ => ((Integer::ONE << bits) - 1) * sign,
            };
            let mut entry = |sign| {
                field.fraction((0..field.degree()).map(|_| coefficient(sign)).collect(), 7.into())
            };
            let a = [sign, sign, sign, 0].map(&mut entry);
            let b = [sign.abs(); 2].map(&mut entry);
            let mut c = [field.zero(), field.zero()];
            field.add_matrix_product(&mut c, 1, Block::new(&a, 2, 2), Block::new(&b, 2, 1));
            assert_eq!(c, [field.dot(&a[..2], &b), field.dot(&a[2..], &b)]);
        }
    }
}

#[test]
fn the_residue_algebra_is_an_image_of_the_order() {
    let mut random = Random::new(4);
    for (field, _) in fields() {
        for (p, len) in [(2, 7), ((1 << 30) - 35, 5), ((1 << 30) - 35, 24), (u64::MAX - 58, 12)] {
            let residues = PrimeField::new(p).unwrap();
            let [a, b] = [(); 2].map(|()| {
                let elements = Vec::from_iter((0..len).map(|_| draw(&field, &mut random)));
                field.clear_denominators(&elements).0
            });
            let image = |elements: &[Algebraic]| in_algebra(&field, &residues, elements).1;
            let (algebra, x) = in_algebra(&field, &residues, &a);
            let y = image(&b);
            assert_eq!(algebra.convolve(&x, &y), image(&field.convolve(&a, &b)));
            assert_eq!([algebra.dot(&x, &y)][..], image(&[field.dot(&a, &b)]));
            for (c, z) in a.iter().zip(&x) {
                let [mut exact, mut scaled] = [a.clone(), b.clone()];
                field.add_scaled(&mut exact, &b, c);
                field.scale(&mut scaled, c);
                let [mut sum, mut multiple] = [x.clone(), y.clone()];
                algebra.add_scaled(&mut sum, &y, z);
                algebra.scale(&mut multiple, z);
                assert_eq!([sum, multiple], [image(&exact), image(&scaled)]);
                assert!(
                    algebra.inverse(z).ok().is_none_or(|w| algebra.is_one(&algebra.mul(z, &w)))
                );
            }
        }
    }
}

#[test]
fn the_sieve_takes_splitting_primes_only_while_they_pay() {
    let take = |modulus: [i64; 6], cost| {
        let modulus = modulus.map(Integer::from);
        let mut sieve = Sieve::new(Family::Matrix, 5, cost);
        let primes = [sieve.take(&modulus, 2), sieve.take(&modulus, 3)].concat();
        assert!(primes.len() == 5 && primes.is_sorted_by(|a, b| a > b));
        let split = primes
            .into_iter()
            .filter(|&p| sieve.verdict(p) == Some(true))
            .map(PrimeField::of_prime);
        Vec::from_iter(split.map(|field| roots(&field, field.reduce_all(&modulus), 5).len()))
    };
    let cyclic = [1, 3, -3, -4, 1, 1];
    assert_eq!(take(cyclic, 1 << 22), [5; 5]);
    assert_eq!(take(cyclic, 1 << 10), [0; 0]);
    assert!(take([-1, -1, 0, 0, 0, 1], 1 << 19).len() < 5);
}

#[test]
fn the_circle_bounds_the_coefficients_of_powers() {
    let mut random = Random::new(5);
    for (field, _) in fields() {
        let circle = Circle::around(&field);
        let (elements, _) = field.clear_denominators(&[field.root(), draw(&field, &mut random)]);
        for (a, n) in elements.iter().flat_map(|a| [(a, 1), (a, 200)]) {
            let modulus = circle.modulus_for(n as f64 * circle.length(std::slice::from_ref(a)));
            assert!(field.height(&field.pow(a, n)) * 2 < modulus);
        }
    }
}
