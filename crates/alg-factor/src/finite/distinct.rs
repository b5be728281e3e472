//! Distinct-degree factoring by baby and giant steps (Kaltofen and Shoup 1998).
//!
//! An irreducible factor of degree d divides x^(q^i) - x^(q^j) exactly if d divides i - j. With
//! about sqrt(n/2) powers of each kind, all degrees are tested in n/2 products and O(sqrt n)
//! compositions and gcds.

use alg_gcd::half_gcd::gcd;
use alg_poly::UniPolyRing;
use alg_poly::dense::{self, Composer, Dense, PolyModulus};
use alg_rings::kernels::parallel;
use alg_rings::{Control, FiniteField, Result};

use super::equal;

/// So many intervals share a gcd (`kernels` benchmark, `factor`).
const INTERVALS_PER_GCD: usize = 3;
/// From this degree, the intervals of a gcd go to separate threads.
const PARALLEL_DEGREE: usize = 256;

/// Whether to go on after the first factor.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Extent {
    First,
    All,
}

/// A monic square-free polynomial as products of the irreducible factors of one degree.
pub(crate) struct DistinctDegree<K: FiniteField> {
    pub(super) products: Vec<(usize, Dense<K>)>,
    /// x^q modulo the polynomial.
    frobenius: Dense<K>,
}

/// The map a -> a^q modulo f: by powering if q is small, and otherwise as a(x^q).
pub(super) enum Frobenius<'a, K: FiniteField> {
    Powering(&'a PolyModulus<K>),
    Composing(Composer<'a, K>),
}

impl<'a, K: FiniteField> Frobenius<'a, K> {
    pub(super) fn new(
        modulus: &'a PolyModulus<K>,
        image_of_x: &[K::Element],
        uses: usize,
        control: &Control,
    ) -> Result<Self> {
        let cheap = modulus.ring().size().bits() as usize <= 2 + modulus.degree().isqrt() / 3;
        Ok(if cheap {
            Frobenius::Powering(modulus)
        } else {
            Frobenius::Composing(Composer::new(modulus, image_of_x, uses, control)?)
        })
    }

    pub(super) fn apply(&self, a: &[K::Element], control: &Control) -> Result<Dense<K>> {
        match self {
            Frobenius::Powering(modulus) => modulus.pow(a, &modulus.ring().size(), control),
            Frobenius::Composing(composer) => control.check().map(|()| composer.apply(a)),
        }
    }
}

/// The powers x^(q^i) for i up to l, and the giant step x^(q^(lj)) for the next j.
struct Steps<K: FiniteField> {
    babies: Vec<Dense<K>>,
    giant: Dense<K>,
    /// All factors of at most this degree, l(j - 1), are found.
    reached: usize,
}

impl<K: FiniteField> DistinctDegree<K> {
    pub(super) fn new(
        field: &K,
        f: &[K::Element],
        extent: Extent,
        control: &Control,
    ) -> Result<Self> {
        if f.len() <= 2 {
            return Ok(DistinctDegree { products: vec![(1, f.to_vec())], frobenius: Vec::new() });
        }
        let (mut modulus, count) = (PolyModulus::new(field, f), (f.len() / 2).isqrt());
        let mut babies =
            vec![modulus.variable(), modulus.pow(&modulus.variable(), &field.size(), control)?];
        if count > 1 {
            let frobenius = Frobenius::new(&modulus, &babies[1], count, control)?;
            (1..count).try_for_each(|i| {
                frobenius.apply(&babies[i], control).map(|next| babies.push(next))
            })?;
        }
        let mut found = DistinctDegree { products: Vec::new(), frobenius: babies[1].clone() };
        let mut steps = Steps { giant: babies[count].clone(), babies, reached: 0 };
        loop {
            let rest = found.advance(&modulus, &mut steps, extent, control)?;
            if rest.len() <= 2 * steps.reached + 2 || extent == Extent::First {
                found.products.extend((rest.len() > 1).then(|| (rest.len() - 1, rest)));
                return Ok(found);
            }
            modulus = PolyModulus::new(field, &rest);
            steps
                .babies
                .iter_mut()
                .chain([&mut steps.giant])
                .for_each(|step| *step = modulus.reduce(std::mem::take(step)));
        }
    }

    /// Takes giant steps until the rest is irreducible, or so much smaller that a new modulus
    /// pays. Returns that rest.
    fn advance(
        &mut self,
        modulus: &PolyModulus<K>,
        steps: &mut Steps<K>,
        extent: Extent,
        control: &Control,
    ) -> Result<Dense<K>> {
        let (field, n, mut rest) =
            (modulus.ring(), modulus.degree(), modulus.polynomial().to_vec());
        let (leap, babies) = steps.babies.split_last().expect("there is a baby step");
        let composer =
            Composer::new(modulus, leap, (n / 2 - steps.reached) / babies.len() / 2, control)?;
        while rest.len() > 2 * steps.reached + 2
            && 4 * rest.len() > 3 * n
            && (extent == Extent::All || self.products.is_empty())
        {
            let count = ((rest.len() - 1) / 2 - steps.reached)
                .div_ceil(babies.len())
                .min(INTERVALS_PER_GCD.next_multiple_of(parallel::threads().min(4)));
            let mut giants = Vec::new();
            for _ in 0..count {
                if steps.reached + giants.len() > 0 {
                    steps.giant = composer.apply(&steps.giant);
                }
                giants.push(steps.giant.clone());
            }
            let interval = |giant: &Dense<K>| {
                let mut differences =
                    babies.iter().map(|baby| dense::difference(field, giant, baby));
                let first = differences.next().expect("there is a baby step");
                differences.try_fold(first, |product, difference| {
                    control.check().map(|()| modulus.mul(&product, &difference))
                })
            };
            let intervals = parallel::try_map(n >= PARALLEL_DEGREE, &giants, interval)?;
            let all = intervals[1..]
                .iter()
                .fold(intervals[0].clone(), |product, interval| modulus.mul(&product, interval));
            let mut common = gcd(field, &rest, &all, control)?;
            rest = dense::quotient(field, &rest, &common)?;
            for (giant, interval) in giants.iter().zip(&intervals) {
                if common.len() > 1 {
                    let own = gcd(field, &common, interval, control)?;
                    common = dense::quotient(field, &common, &own)?;
                    self.refine(field, own, giant, babies, steps.reached, control)?;
                }
                steps.reached += babies.len();
            }
        }
        Ok(rest)
    }

    /// Sorts by degree the factors of f, whose degrees lie in the interval above `reached`.
    fn refine(
        &mut self,
        field: &K,
        mut f: Dense<K>,
        giant: &[K::Element],
        babies: &[Dense<K>],
        reached: usize,
        control: &Control,
    ) -> Result<()> {
        for (baby, degree) in babies.iter().rev().zip(reached + 1..) {
            if f.len() <= 2 * degree {
                break;
            }
            let product = gcd(field, &f, &dense::difference(field, giant, baby), control)?;
            if product.len() > 1 {
                f = dense::quotient(field, &f, &product)?;
                self.products.push((degree, product));
            }
        }
        self.products.extend((f.len() > 1).then(|| (f.len() - 1, f)));
        Ok(())
    }

    /// The degree of each irreducible factor.
    pub(crate) fn degrees(&self) -> Vec<usize> {
        self.products
            .iter()
            .flat_map(|(degree, product)| {
                std::iter::repeat_n(*degree, (product.len() - 1) / degree)
            })
            .collect()
    }

    /// The irreducible factors.
    pub(crate) fn split(self, ring: &UniPolyRing<K>, control: &Control) -> Result<Vec<Dense<K>>> {
        let mut factors = Vec::new();
        for (degree, product) in self.products {
            factors.extend(equal::split(ring, product, degree, &self.frobenius, control)?);
        }
        Ok(factors)
    }
}
