//! Gcds, cofactors and resultants over a field in O(M(n) log n) (Knuth 1970, Schönhage 1971, Thull
//! and Yap 1990). The first half of Euclid's quotients depends only on the top halves of the
//! operands, so it is found recursively, as a 2 by 2 matrix. Operands are slices of coefficients.

use alg_poly::dense::{self, Dense};
use alg_rings::kernels::convolution::Convolver;
use alg_rings::{Control, Field, Result};

use crate::short;

/// The lengths at which the methods take over from one another (`kernels` benchmark, `gcd`).
#[derive(Clone, Copy)]
struct Lengths {
    /// Up to here, remainders are scaled in place of inverting.
    short: usize,
    /// From here a gcd starts to halve.
    halving: usize,
    /// Below this the recursion returns to Euclid's steps.
    euclid: usize,
}

impl Lengths {
    /// For primes that the vector kernels take.
    const VECTORS: Self = Lengths { short: 700, halving: 700, euclid: 300 };
    const WORDS: Self = Lengths { short: 128, halving: 384, euclid: 160 };
    const OTHERS: Self = Lengths { short: 0, halving: 64, euclid: 27 };

    fn of<K: Field>(field: &K) -> Self {
        match size_of::<K::Element>() <= size_of::<u64>() {
            true if field.has_vectors() => Self::VECTORS,
            true => Self::WORDS,
            false => Self::OTHERS,
        }
    }
}

type Pair<K> = [Dense<K>; 2];
/// The rows give the two current remainders in terms of the first two.
type Transition<K> = [Pair<K>; 2];

struct Euclid<'a, K: Field> {
    field: &'a K,
    control: &'a Control,
    /// The degree and leading coefficient of each quotient, where a resultant needs them.
    quotients: Option<Vec<(usize, K::Element)>>,
    lengths: Lengths,
}

impl<'a, K: Field> Euclid<'a, K> {
    fn new(field: &'a K, control: &'a Control) -> Self {
        Euclid { field, control, quotients: None, lengths: Lengths::of(field) }
    }

    fn identity(&self) -> Transition<K> {
        [[vec![self.field.one()], Vec::new()], [Vec::new(), vec![self.field.one()]]]
    }

    /// One division.
    fn step(&mut self, pair: &mut Pair<K>, matrix: Option<&mut Transition<K>>) -> Result<()> {
        let field = self.field;
        let (quotient, remainder) = dense::div_rem(field, std::mem::take(&mut pair[0]), &pair[1])?;
        pair[0] = std::mem::replace(&mut pair[1], remainder);
        if let (Some(quotients), Some(leading)) = (&mut self.quotients, quotient.last()) {
            quotients.push((quotient.len() - 1, leading.clone()));
        }
        if let Some([upper, lower]) = matrix {
            for (y, x) in upper.iter_mut().zip(&*lower).filter(|(_, x)| !x.is_empty()) {
                if let [low, high] = &quotient[..]
                    && y.len() <= x.len()
                {
                    let (low, high) = (field.neg(low), field.neg(high));
                    y.resize(x.len(), field.zero());
                    field.add_product(&mut y[0], &low, &x[0]);
                    field.add_two_scaled(&mut y[1..], [&x[1..], x], [&low, &high]);
                    y.push(field.mul(&high, &x[x.len() - 1]));
                } else {
                    *y = dense::difference(field, y, &dense::product(field, &quotient, x));
                }
            }
            std::mem::swap(upper, lower);
        }
        Ok(())
    }

    /// Advances a pair of falling degrees until the second has at most half the degree that the
    /// first had. Returns the transition, if `wanted`.
    fn halve(&mut self, pair: &mut Pair<K>, wanted: bool) -> Result<Transition<K>> {
        let half = pair[0].len() / 2;
        if pair[0].len() < self.lengths.euclid || pair[1].len() <= half {
            let mut matrix = self.identity();
            while pair[1].len() > half {
                self.step(pair, Some(&mut matrix))?;
            }
            return Ok(matrix);
        }
        self.control.check()?;
        let mut first = self.halve_top(pair, half, None)?;
        if pair[1].len() > half {
            self.step(pair, wanted.then_some(&mut first))?;
        }
        if pair[1].len() <= half {
            return Ok(first);
        }
        self.halve_top(pair, 2 * half + 1 - pair[0].len(), wanted.then_some(&first))
    }

    /// Halves the part of the pair from x^cut up, and applies the transition to the rest. Returns
    /// it, times `earlier` if that is given.
    fn halve_top(
        &mut self,
        pair: &mut Pair<K>,
        cut: usize,
        earlier: Option<&Transition<K>>,
    ) -> Result<Transition<K>> {
        let field = self.field;
        let mut top = pair.each_mut().map(|f| f.split_off(cut.min(f.len())));
        let matrix = self.halve(&mut top, true)?;
        let (own, other) = (matrix[1][1].len(), earlier.map_or(0, |earlier| earlier[1][1].len()));
        let convolver = Convolver::exact(field, own + cut.max(other).max(1) - 1);
        let prepared = matrix.each_ref().map(|row| row.each_ref().map(|f| convolver.prepare(f)));
        let apply = |[a, b]: [&Dense<K>; 2]| {
            let len = if a.is_empty() && b.is_empty() { 0 } else { own + a.len().max(b.len()) - 1 };
            let (a, b) = (convolver.prepare(a), convolver.prepare(b));
            prepared
                .each_ref()
                .map(|[u, v]| dense::trimmed(field, convolver.sum([[u, &a], [v, &b]], 0..len)))
        };
        *pair = apply(pair.each_ref());
        for (f, top) in pair.iter_mut().zip(top) {
            f.resize(f.len().max(cut + top.len()), field.zero());
            dense::add(field, &mut f[cut..], &top);
            dense::trim(field, f);
        }
        let Some([upper, lower]) = earlier else { return Ok(matrix) };
        let [[a, c], [b, d]] = [0, 1].map(|j| apply([&upper[j], &lower[j]]));
        Ok([[a, b], [c, d]])
    }

    /// Runs to the last remainder that is not zero.
    fn finish(
        &mut self,
        mut pair: Pair<K>,
        mut matrix: Option<&mut Transition<K>>,
    ) -> Result<Dense<K>> {
        let (field, finite) = (self.field, !self.field.characteristic().is_zero());
        while !pair[1].is_empty() {
            if pair[1].len() <= self.lengths.short && matrix.is_none() && self.quotients.is_none() {
                return short::gcd(field, pair);
            } else if !finite {
                self.control.check()?;
            }
            if !finite && self.quotients.is_none() {
                // Monic remainders keep fractions small.
                let inverse = field.inverse(&pair[1][pair[1].len() - 1])?;
                matrix
                    .iter_mut()
                    .flat_map(|matrix| &mut matrix[1])
                    .chain([&mut pair[1]])
                    .for_each(|f| field.scale(f, &inverse));
            }
            self.step(&mut pair, matrix.as_deref_mut())?;
            if finite && pair[1].len() >= self.lengths.halving {
                let next = self.halve(&mut pair, matrix.is_some())?;
                if let Some(matrix) = &mut matrix {
                    let entry = |row: &Pair<K>, j: usize| {
                        dense::sum(
                            field,
                            &dense::product(field, &row[0], &matrix[0][j]),
                            &dense::product(field, &row[1], &matrix[1][j]),
                        )
                    };
                    **matrix = next.each_ref().map(|row| [entry(row, 0), entry(row, 1)]);
                }
            }
        }
        Ok(std::mem::take(&mut pair[0]))
    }
}

/// The monic gcd.
pub fn gcd<K: Field>(
    field: &K,
    a: &[K::Element],
    b: &[K::Element],
    control: &Control,
) -> Result<Dense<K>> {
    let (a, b) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    dense::monic(field, Euclid::new(field, control).finish([a.to_vec(), b.to_vec()], None)?)
}

/// The monic gcd, and the u and v of least degree with ua + vb = gcd.
pub fn extended_gcd<K: Field>(
    field: &K,
    a: &[K::Element],
    b: &[K::Element],
    control: &Control,
) -> Result<[Dense<K>; 3]> {
    let mut euclid = Euclid::new(field, control);
    let mut matrix = euclid.identity();
    let gcd = euclid.finish([a.to_vec(), b.to_vec()], Some(&mut matrix))?;
    let inverse = gcd.last().map_or_else(|| Ok(field.zero()), |leading| field.inverse(leading))?;
    let [[u, v], _] = matrix;
    Ok([gcd, u, v].map(|f| dense::scaled(field, f, &inverse)))
}

/// The resultant of two polynomials that are not zero.
pub fn resultant<K: Field>(
    field: &K,
    a: &[K::Element],
    b: &[K::Element],
    control: &Control,
) -> Result<K::Element> {
    if a.len().min(b.len()) <= Lengths::of(field).short {
        return short::resultant(field, [a.to_vec(), b.to_vec()]);
    }
    let mut odd = a.len() < b.len() && (a.len() - 1) * (b.len() - 1) % 2 == 1;
    let (a, b) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    let mut euclid =
        Euclid { quotients: Some(Vec::with_capacity(b.len())), ..Euclid::new(field, control) };
    let gcd = euclid.finish([a.to_vec(), b.to_vec()], None)?;
    let [last] = &gcd[..] else { return Ok(field.zero()) };
    // The quotients give the degrees and leading coefficients of the remainders, last first, and
    // res(r0, r1) = (-1)^(deg r0 deg r1) lc(r1)^(deg r0 - deg r2) res(r1, r2).
    let (mut result, mut leading, mut degree, mut lower) = (field.one(), last.clone(), 0, 0);
    for (gap, factor) in euclid.quotients.iter().flatten().rev() {
        result = field.mul(&result, &field.pow(&leading, (degree + gap - lower) as u64));
        odd ^= degree * (degree + gap) % 2 == 1;
        (leading, lower, degree) = (field.mul(&leading, factor), degree, degree + gap);
    }
    Ok(if odd { field.neg(&result) } else { result })
}
