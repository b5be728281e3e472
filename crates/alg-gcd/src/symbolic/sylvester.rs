//! The resultant, and its cofactors, as a formula in the coefficients.

use alg_linalg::symbolic::race::{Contender, Contenders, Deferred, Forecast, Size};
use alg_linalg::symbolic::{Character, Cramer, Exact, Formula, Named, Shape, Values, log2_length};
use alg_poly::dense::{self, Dense};
use alg_poly::{Poly, PolyRing, UniPolyRing};
use alg_rings::multimodular::Family;
use alg_rings::{Control, Domain, FiniteField, Integer, Result, Ring};
use borsh::{BorshDeserialize, BorshSerialize};

use super::bezout_matrix;
use crate::half_gcd;
use crate::sequences::Subresultants;

/// Up to this degree, wider primes gain more than vectors (an estimate).
const WORD_DEGREE: usize = 12;
/// The least nanoseconds for an entry of a matrix of polynomials in one step of an elimination.
const ENTRY_TIME: f64 = 30.0;
/// A coefficient of a subresultant takes four products and a division, all of longer operands.
const PRODUCTS_PER_COEFFICIENT: f64 = 12.0;

#[derive(Clone, Copy, PartialEq, BorshSerialize, BorshDeserialize)]
pub(super) enum Wanted {
    Resultant,
    /// Also u and v with uf + vg = res(f, g), leading first. The resultant must not be zero.
    Cofactors,
}

/// The inputs are the coefficients of f and then of g, constant first.
#[derive(Clone, Copy, BorshSerialize, BorshDeserialize)]
pub(super) struct Sylvester {
    /// deg f.
    pub(super) n: usize,
    /// deg g, from 1 to deg f.
    pub(super) m: usize,
    pub(super) wanted: Wanted,
}

impl Sylvester {
    fn split<'a, T>(&self, inputs: &'a [T]) -> (&'a [T], &'a [T]) {
        inputs.split_at(self.n + 1)
    }

    fn system(&self) -> Cramer {
        Cramer { order: self.n + self.m, right_sides: 1 }
    }

    /// The equations of uf + vg = 1, for one power after another from the highest.
    fn equations<R: Ring>(&self, ring: &R, inputs: &[R::Element]) -> Vec<R::Element> {
        let (f, g) = self.split(inputs);
        let mut entries = Vec::new();
        for power in (0..self.n + self.m).rev() {
            for (source, shifts) in [(f, self.m), (g, self.n)] {
                let entry = |shift| source.get(power.checked_sub(shift)?).cloned();
                entries.extend((0..shifts).rev().map(|i| entry(i).unwrap_or_else(|| ring.zero())));
            }
            entries.push(if power == 0 { ring.one() } else { ring.zero() });
        }
        entries
    }

    /// The determinant, also where a leading coefficient vanishes.
    fn resultant<K: FiniteField>(
        &self,
        field: &K,
        [f, g]: [&[K::Element]; 2],
        control: &Control,
    ) -> Result<K::Element> {
        let f_lost = (self.n + 1 - f.len()) as u64;
        let g_lost = (self.m + 1 - g.len()) as u64;
        if f.is_empty() || g.is_empty() || (f_lost > 0 && g_lost > 0) {
            return Ok(field.zero());
        }
        let resultant = half_gcd::resultant(field, f, g, control)?;
        let factor = if f_lost == 0 {
            field.pow(&f[self.n], g_lost)
        } else if self.m.is_multiple_of(2) {
            field.pow(&g[self.m], f_lost)
        } else {
            field.pow(&field.neg(&g[self.m]), f_lost)
        };
        Ok(field.mul(&resultant, &factor))
    }
}

impl Shape for Sylvester {
    fn outputs(&self) -> usize {
        match self.wanted {
            Wanted::Resultant => 1,
            Wanted::Cofactors => self.system().outputs(),
        }
    }

    /// Give x any degree s. Each term of the resultant has the weight nm in the indices of the
    /// coefficients, which bounds its degree by a convex function of s.
    fn degree(&self, degrees: &[Option<u64>]) -> u64 {
        let (f, g) = self.split(degrees);
        let [n, m] = [self.n as i128, self.m as i128];
        let weighted = |h: &[Option<u64>], s: i128| {
            let terms = h.iter().zip(0..).filter_map(|(d, i)| Some(i128::from((*d)?) + s * i));
            terms.max().unwrap_or(0)
        };
        let bound = |s: i128| {
            let [of_f, of_g] = [weighted(f, s), weighted(g, s)];
            let resultant = m * of_f + n * of_g - s * n * m;
            match self.wanted {
                Wanted::Resultant => resultant,
                // The coefficient of x^k in u lacks a row of f, and has k less in the weight.
                Wanted::Cofactors => {
                    let spare = [0, -of_f, -of_f - s * (m - 1), -of_g, -of_g - s * (n - 1)];
                    resultant + spare.into_iter().max().unwrap_or(0)
                }
            }
        };
        let steepest = i128::from(degrees.iter().flatten().copied().max().unwrap_or(0));
        let mut low = -steepest;
        let mut high = steepest;
        while low < high {
            let middle = (low + high).div_euclid(2);
            if bound(middle) <= bound(middle + 1) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        u64::try_from(bound(low).max(0)).unwrap_or(u64::MAX)
    }

    fn bits(&self, norms: &[Integer]) -> f64 {
        let (f, g) = self.split(norms);
        self.m as f64 * log2_length(f) + self.n as f64 * log2_length(g)
    }

    /// The degrees in the coefficients of f and in those of g, and the weight in their indices.
    fn characters(&self) -> usize {
        3
    }

    fn input_character(&self, input: usize) -> Character {
        match input.checked_sub(self.n + 1) {
            None => vec![(0, 1), (2, input as i64)],
            Some(index) => vec![(1, 1), (2, index as i64)],
        }
    }

    fn output_character(&self, output: usize) -> Character {
        let [n, m, output] = [self.n, self.m, output].map(|number| number as i64);
        if output == 0 {
            vec![(0, m), (1, n), (2, n * m)]
        } else if output <= m {
            vec![(0, m - 1), (1, n), (2, n * m + m - output)]
        } else {
            vec![(0, m), (1, n - 1), (2, n * m + n + m - output)]
        }
    }

    fn cost(&self) -> f64 {
        /// Beyond this degree, the half-gcd keeps the time for a coefficient nearly constant.
        const QUADRATIC_DEGREE: usize = 2000;
        let resultant = 500.0 + self.n as f64 * (60.0 + self.m.min(QUADRATIC_DEGREE) as f64);
        if self.wanted == Wanted::Resultant { resultant } else { 4.0 * resultant }
    }

    fn family(&self) -> Family {
        if self.n <= WORD_DEGREE { Family::Word } else { Family::Fourier }
    }
}

impl<K: FiniteField> Values<K> for Sylvester {
    fn values(&self, field: &K, inputs: Dense<K>, control: &Control) -> Result<Dense<K>> {
        let (f, g) = self.split(&inputs);
        let [f, g] = [f, g].map(|h| dense::trimmed(field, h.to_vec()));
        let resultant = self.resultant(field, [&f, &g], control)?;
        if self.wanted == Wanted::Resultant {
            return Ok(vec![resultant]);
        }
        if field.is_zero(&resultant) {
            field.check_room(((self.n + self.m) as f64).powi(2), control)?;
            return self.system().values(field, self.equations(field, &inputs), control);
        }
        let [_, u, v] = half_gcd::extended_gcd(field, &f, &g, control)?;
        let mut outputs = vec![field.one()];
        for (mut cofactor, len) in [(u, self.m), (v, self.n)] {
            cofactor.resize(len, field.zero());
            outputs.extend(cofactor.into_iter().rev());
        }
        field.scale(&mut outputs, &resultant);
        Ok(outputs)
    }
}

impl<R: Domain> Exact<R> for Sylvester {
    fn contenders<'a>(&self, ring: &'a PolyRing<R>, inputs: &'a [Poly<R>]) -> Contenders<'a, R> {
        let formula = *self;
        let order = if self.wanted == Wanted::Resultant { self.n } else { self.n + self.m };
        let size = Size::of(inputs);
        let elimination = (order * order) as f64 * (order as f64 * ENTRY_TIME + size.times(size));
        let (f, g) = self.split(inputs);
        let start = move |control: &Control| {
            ring.check_room((order * order) as f64, control)?;
            Ok(match formula.wanted {
                Wanted::Resultant => {
                    Cramer::determinant(order).methods(ring, bezout_matrix::entries(ring, f, g))
                }
                Wanted::Cofactors => {
                    formula.system().methods(ring, formula.equations(ring, inputs))
                }
            })
        };
        let mut contenders = vec![Deferred::boxed(elimination, start, |outputs| outputs)];
        if self.wanted == Wanted::Resultant {
            let polynomials = UniPolyRing::unchecked(ring.clone(), "x");
            let [f, g] = [f, g].map(|h| polynomials.wrap(h.to_vec()));
            contenders.push(Box::new(Sequence::new(Subresultants::new(f, g))));
        }
        contenders
    }
}

impl Named for Sylvester {
    const NAME: &'static str = "sylvester";
}

impl Formula for Sylvester {}

/// The subresultants, one division at a time.
struct Sequence<R: Domain> {
    subresultants: Subresultants<PolyRing<R>>,
    step_time: f64,
    forecast: Forecast,
}

impl<R: Domain> Sequence<R> {
    fn new(subresultants: Subresultants<PolyRing<R>>) -> Self {
        let mut sequence =
            Sequence { subresultants, step_time: 0.0, forecast: Forecast::default() };
        sequence.look_ahead();
        sequence
    }

    fn look_ahead(&mut self) {
        let [f, g] = self.subresultants.pair().map(|h| h.coefficients());
        let divisor = Size::of(g);
        // Each term of the quotient multiplies the remainder by coefficients of the divisor.
        let rounds = (f.len() - g.len()).max(1) as f64;
        let remainder = Size { terms: divisor.terms * rounds, ..divisor };
        self.step_time =
            rounds * divisor.count * PRODUCTS_PER_COEFFICIENT * remainder.times(divisor);
        let later = divisor.count.powi(2) / 2.0 * PRODUCTS_PER_COEFFICIENT * divisor.times(divisor);
        self.forecast.remaining = self.step_time + later;
    }
}

impl<R: Domain> Contender<R> for Sequence<R> {
    fn forecast(&self) -> Forecast {
        self.forecast
    }

    fn step(&mut self, control: &Control) -> Result<Option<Vec<Poly<R>>>> {
        if let Some(resultant) = self.subresultants.step(control)? {
            return Ok(Some(vec![resultant]));
        }
        self.forecast.spent += self.step_time;
        self.look_ahead();
        Ok(None)
    }
}
