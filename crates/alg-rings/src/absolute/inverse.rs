//! Inverses in Z\[t\] up to an integer: the cofactor u in ua + vM = r.
//!
//! The subresultant sequence takes O(k^2) products of numbers of up to k times the length of a.
//! The images modulo primes take O(k^2) word operations for each word of that length.

use std::sync::Mutex;

use super::element::{Algebraic, multiply};
use crate::multimodular::{self, Family, Image, Images, Problem};
use crate::seed::Seed;
use crate::wire::{BorshDeserialize, BorshSerialize, Lent};
use crate::{Control, Error, Integer, PrimeField, Residues, Result, Ring, ZZ, slices};

/// Longer elements are inverted modulo primes (an estimate).
const SUBRESULTANT_LENGTH: usize = 8;

/// The element that was inverted last, and its inverse. Algorithms that were written for any domain
/// divide by one leading coefficient or pivot again and again.
#[derive(Default)]
pub(super) struct LastInverse(Mutex<Option<[Algebraic; 2]>>);

impl LastInverse {
    /// The inverse of `a`, from here or else from `invert`. No thread waits for another.
    pub(super) fn of(
        &self,
        a: &Algebraic,
        invert: impl FnOnce() -> Result<Algebraic>,
    ) -> Result<Algebraic> {
        if let Ok(Some([last, inverse])) = self.0.try_lock().as_deref()
            && last == a
        {
            return Ok(inverse.clone());
        }
        let inverse = invert()?;
        if let Ok(mut last) = self.0.try_lock() {
            *last = Some([a.clone(), inverse.clone()]);
        }
        Ok(inverse)
    }
}

/// remainder = cofactor a, modulo M.
struct Row<E> {
    remainder: Vec<E>,
    cofactor: Vec<E>,
}

/// u and r, for an `a` that is not zero.
pub(super) fn scaled_inverse(
    a: &[Integer],
    modulus: &[Integer],
) -> Result<(Vec<Integer>, Integer)> {
    if a.len() <= SUBRESULTANT_LENGTH {
        return by_subresultants(a, modulus);
    }
    multimodular::solve(&Adjugate { a: a.into(), modulus: modulus.into() }, &Control::current())
}

fn by_subresultants(a: &[Integer], modulus: &[Integer]) -> Result<(Vec<Integer>, Integer)> {
    let mut previous = Row { remainder: modulus.to_vec(), cofactor: Vec::new() };
    let mut current = Row { remainder: a.to_vec(), cofactor: vec![Integer::ONE] };
    let mut g = Integer::ONE;
    let mut h = Integer::ONE;
    while let [_, .., leading] = &current.remainder[..] {
        let gap = (previous.remainder.len() - current.remainder.len()) as u64;
        pseudo_reduce(&mut previous, &current, leading);
        let divisor = g * h.pow(gap);
        for c in previous.remainder.iter_mut().chain(&mut previous.cofactor) {
            *c = c.div_exact(&divisor);
        }
        g = leading.clone();
        h = g.pow(gap).div_exact(&h.pow(gap - 1));
        std::mem::swap(&mut previous, &mut current);
    }
    let constant = current.remainder.pop().ok_or(Error::DivisionByZero)?;
    Ok((current.cofactor, constant))
}

/// Replaces a row by its pseudo-remainder.
fn pseudo_reduce(row: &mut Row<Integer>, divisor: &Row<Integer>, leading: &Integer) {
    let gap = row.remainder.len() - divisor.remainder.len();
    row.cofactor.resize(divisor.cofactor.len() + gap, Integer::ZERO);
    for shift in (0..=gap).rev() {
        let top = -row.remainder.pop().unwrap_or_default();
        multiply(&mut row.remainder, leading);
        multiply(&mut row.cofactor, leading);
        ZZ.add_scaled(&mut row.remainder[shift..], &divisor.remainder, &top);
        ZZ.add_scaled(&mut row.cofactor[shift..], &divisor.cofactor, &top);
    }
    slices::trim(&ZZ, &mut row.remainder);
}

/// The resultant of a monic modulus and a trimmed `a`, and the inverse of `a`, if they are coprime.
pub(super) fn norm_and_inverse(
    field: &PrimeField,
    a: Vec<u64>,
    modulus: &[u64],
) -> Option<(u64, Vec<u64>)> {
    let mut previous = Row { remainder: modulus.to_vec(), cofactor: Vec::new() };
    let mut current = Row { remainder: a, cofactor: vec![1] };
    let mut norm = 1;
    loop {
        let leading = *current.remainder.last()?;
        let inverse = field.inverse(&leading).ok()?;
        let [m, n] = [&previous, &current].map(|row| row.remainder.len() - 1);
        if n == 0 {
            field.scale(&mut current.cofactor, &inverse);
            return Some((field.mul(&norm, &field.pow(&leading, m as u64)), current.cofactor));
        }
        let quotient = slices::divide(field, &mut previous.remainder, &current.remainder, &inverse);
        previous.cofactor.resize(current.cofactor.len() + m - n, 0);
        for (shift, c) in quotient.iter().enumerate() {
            field.add_scaled(&mut previous.cofactor[shift..], &current.cofactor, &field.neg(c));
        }
        let fall = m + 1 - previous.remainder.len();
        norm = field.mul(&norm, &field.pow(&leading, fall as u64));
        if m * n % 2 == 1 {
            norm = field.neg(&norm);
        }
        std::mem::swap(&mut previous, &mut current);
    }
}

/// The norm of a, and its quotient by a. Both are made of minors of Sylvester's matrix.
#[derive(BorshSerialize, BorshDeserialize)]
pub(super) struct Adjugate<'a> {
    a: Lent<'a, [Integer]>,
    modulus: Lent<'a, [Integer]>,
}

impl Problem for Adjugate<'_> {
    const NAME: &'static str = "algebraic-inverse";
    type Shape = ();
    type Answer = (Vec<Integer>, Integer);

    fn family(&self) -> Family {
        Family::Word
    }

    fn cost(&self) -> usize {
        4 * self.a.len() * self.modulus.len()
    }

    fn seed(&self) -> Seed {
        Seed::of(&ZZ, self.a.iter().chain(&*self.modulus))
    }

    /// Twice Hadamard's bound, and a bit for the rounding.
    fn bound(&self) -> Option<Integer> {
        let rows =
            |f: &[Integer], other: &[Integer]| ZZ.dot(f, f).log2() / 2.0 * (other.len() - 1) as f64;
        let bits = rows(&self.a, &self.modulus) + rows(&self.modulus, &self.a);
        Some(Integer::ONE << (bits.ceil() as u64 + 2))
    }

    fn image(&self, field: &PrimeField, _: &Control) -> Result<Option<Image<()>>> {
        let a = slices::trimmed(field, field.reduce_all(&self.a));
        let modulus = field.reduce_all(&self.modulus);
        let Some((norm, mut residues)) = norm_and_inverse(field, a, &modulus) else {
            return Ok(None);
        };
        field.scale(&mut residues, &norm);
        residues.resize(modulus.len() - 1, 0);
        residues.push(norm);
        Ok(Some(Image { shape: (), residues }))
    }

    fn conclude(&self, images: &Images<()>, _: &Control) -> Result<Option<Self::Answer>> {
        let mut adjugate = images.integers();
        Ok(adjugate.pop().map(|norm| (adjugate, norm)))
    }
}
