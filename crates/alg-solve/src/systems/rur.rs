//! The rational univariate representation (Rouillier 1999), whose coefficients are far shorter
//! than those of a lex basis.
//!
//! Let t be a linear form that tells the D solutions apart. Modulo a prime, a random functional
//! on the quotient ring gives the sequences of t^k and of x_i t^k, for 2D products with the matrix
//! of t, most of whose rows are shifts (Faugère and Mou 2017). Their recurrence is the minimal
//! polynomial of t, and their numerators give the coordinates. An ideal that is not radical is
//! first made so.

use std::cmp::Reverse;

use alg_gcd::{Gcd, GcdMethod, GcdRing, half_gcd};
use alg_groebner::quotient::{Place, Quotient, Staircase};
use alg_groebner::{Cleared, GroebnerField, Ideal};
use alg_poly::dense::{self, BerlekampMassey, PolyModulus};
use alg_poly::{UniPoly, UniPolyRing};
use alg_rings::kernels::vector::dot_packed_residues;
use alg_rings::multimodular::{self, Family, Image, Images, Problem};
use alg_rings::seed::Seed;
use alg_rings::{
    Control, Error, Field, Integer, Integers, Limit, PrimeField, QQ, Rational, Rationals, Residues,
    Result, Ring, ZZ,
};

use super::radical;

/// Up to this many solutions, the representation is proved even unasked.
const PROVED_DEGREE: usize = 32;

/// Linear forms that are tried, with ever larger coefficients.
const FORMS: u64 = 64;
/// The sequences are computed on packed residues of at most so many bits.
const PRIME_BITS: u32 = 31;

/// The solutions of a system, one for each root t of the eliminant. Coordinate i is
/// `numerators[i](t) / (scale * eliminant'(t))`.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct RationalUnivariate {
    /// t is the sum of the coordinates times these.
    pub form: Vec<i64>,
    /// Primitive and square-free.
    pub eliminant: UniPoly<Integers>,
    /// One for each variable.
    pub numerators: Vec<UniPoly<Integers>>,
    /// A positive integer.
    pub scale: Integer,
}

impl RationalUnivariate {
    pub(crate) fn denominator(&self) -> UniPoly<Integers> {
        self.eliminant.derivative().scale(&self.scale)
    }

    /// The solution at a rational root.
    pub(crate) fn point_at(&self, root: &Rational) -> Result<Vec<Rational>> {
        let len = self.eliminant.coefficients().len();
        let (tops, bottoms) = (
            dense::powers(&ZZ, root.numerator(), len),
            dense::powers(&ZZ, root.denominator(), len),
        );
        let powers: Vec<_> =
            tops.iter().zip(bottoms.iter().rev()).map(|(top, bottom)| top * bottom).collect();
        let denominator = ZZ.dot(self.denominator().coefficients(), &powers);
        self.numerators
            .iter()
            .map(|numerator| Rational::new(ZZ.dot(numerator.coefficients(), &powers), &denominator))
            .collect()
    }

    /// Whether the points are distinct zeros of the generators, by exact arithmetic.
    fn satisfies(&self, ideal: &Ideal<Rationals>, control: &Control) -> Result<bool> {
        let (ring, denominator) = (self.eliminant.ring(), self.denominator());
        if !self.eliminant.gcd_with(&denominator, GcdMethod::Auto, control)?.is_constant() {
            return Ok(false);
        }
        let vanishes = |f: &UniPoly<Integers>| {
            Ok(Integers::univariate_quotient(f, &self.eliminant, control)?.is_some())
        };
        for f in ideal.generators() {
            let (degree, mut sum) = (f.total_degree().unwrap_or(0), ring.zero());
            for ((exponents, _), c) in f.terms().zip(QQ.clear_denominators(f.coefficients()).0) {
                let factors = self
                    .numerators
                    .iter()
                    .zip(exponents.iter().copied())
                    .chain([(&denominator, degree - exponents.iter().sum::<u64>())]);
                let powers: Vec<_> = factors
                    .map(|(factor, exponent)| ring.checked_pow(factor, &exponent.into(), control))
                    .collect::<Result<_>>()?;
                sum += ring.product(powers).scale(&c);
            }
            if !vanishes(&sum)? {
                return Ok(false);
            }
        }
        vanishes(
            &(ring.sum(
                self.numerators
                    .iter()
                    .zip(&self.form)
                    .map(|(numerator, &c)| numerator * c)
                    .collect(),
            ) - denominator * ring.variable()),
        )
    }
}

/// The representation of an ideal of dimension zero.
pub fn rational_univariate(ideal: &Ideal<Rationals>) -> Result<RationalUnivariate> {
    with_proof_on_failure(ideal, representation)
}

/// Answers a question, and if its attempts fail on an unproven basis, again on a proven one.
pub(super) fn with_proof_on_failure<K: GroebnerField, T>(
    ideal: &Ideal<K>,
    answer: impl Fn(&Ideal<K>) -> Result<T>,
) -> Result<T> {
    ideal.control().run(|| match answer(ideal) {
        Err(Error::Limit(Limit::Attempts(_))) if !ideal.is_certified() => {
            answer(&ideal.clone().certified())
        }
        outcome => outcome,
    })
}

/// [`rational_univariate`], given that the basis is right.
pub(super) fn representation(ideal: &Ideal<Rationals>) -> Result<RationalUnivariate> {
    if ideal.dimension()? != Some(0) || ideal.ring().variable_count() == 0 {
        return Err(Error::invalid(
            "the system must have a variable and finitely many solutions, at least one",
        ));
    }
    let (count, control, basis) =
        (ideal.ring().variable_count(), &ideal.control().unobserved(), ideal.graded_basis()?);
    let algebra = Algebra {
        staircase: Staircase::new(basis, control)?,
        basis: Cleared::new(basis),
        ring: UniPolyRing::unchecked(ZZ, "t"),
    };
    let seed = algebra.basis.seed();
    let mut random = seed.derived(0).random();
    let must_prove = ideal.is_certified() || algebra.staircase.size() <= PROVED_DEGREE;
    for (attempt, field) in (0..FORMS).zip(seed.primes(PRIME_BITS).map(PrimeField::of_prime)) {
        let form: Vec<i64> = if attempt == 0 {
            (0..count).map(|i| i64::from(i == count - 1)).collect()
        } else {
            (0..count).map(|_| random.integer(1 + attempt / 2).to_i64().unwrap_or(0)).collect()
        };
        let problem = Modular { algebra: &algebra, form: &form, coordinates: 0 };
        let Some(image) = problem.image(&field, control)? else { continue };
        let minimal = algebra.ring.over(field).wrap(image.residues);
        if is_square_free(&minimal, control)? {
            if minimal.degree() != Some(algebra.staircase.size()) {
                continue;
            }
            let (eliminant, numerators, scale) =
                multimodular::solve(&Modular { coordinates: count, ..problem }, control)?;
            let rur = RationalUnivariate { form, eliminant, numerators, scale };
            if !must_prove {
                ideal.mark_unproven();
            } else if !rur.satisfies(ideal, &control.quiet())? {
                if ideal.is_certified() {
                    continue;
                }
                // The basis is far likelier to be at fault than the lifting.
                return Err(Limit::Attempts(attempt + 1).into());
            }
            return Ok(rur);
        }
        let nilpotents = radical::nilpotents(&algebra, basis, must_prove, control)?;
        if !nilpotents.is_empty() {
            if !must_prove {
                ideal.mark_unproven();
            }
            return representation(
                &ideal.auxiliary(basis[0].ring(), [basis, &nilpotents].concat()),
            );
        }
    }
    Err(Limit::Attempts(FORMS).into())
}

fn is_square_free(f: &UniPoly<PrimeField>, control: &Control) -> Result<bool> {
    Ok(half_gcd::gcd(f.base(), f.coefficients(), f.derivative().coefficients(), control)?.len()
        == 1)
}

/// The quotient ring over Q.
pub(super) struct Algebra {
    pub(super) staircase: Staircase,
    pub(super) basis: Cleared,
    ring: UniPolyRing<Integers>,
}

impl Algebra {
    pub(super) fn minimal_polynomial(
        &self,
        variable: usize,
        control: &Control,
    ) -> Result<UniPoly<Integers>> {
        let form = Vec::from_iter((0..=variable).map(|i| i64::from(i == variable)));
        Ok(multimodular::solve(&Modular { algebra: self, form: &form, coordinates: 0 }, control)?.0)
    }
}

/// Whether the values over `common` are the images at fresh primes too.
pub(super) fn confirms<P: Problem>(
    problem: &P,
    images: &Images<P::Shape>,
    values: &[Integer],
    common: &Integer,
    control: &Control,
) -> Result<bool> {
    let residues = |field: &PrimeField| {
        let inverse = field.inverse(&field.from_integer(common)).ok()?;
        let mut residues = field.reduce_all(values);
        field.scale(&mut residues, &inverse);
        Some(residues)
    };
    multimodular::confirm(problem, images, residues, control)
}

/// The minimal polynomial of a form, followed by the numerators of so many coordinates.
#[derive(Clone, Copy)]
struct Modular<'a> {
    algebra: &'a Algebra,
    form: &'a [i64],
    coordinates: usize,
}

/// A class in the quotient: a few standard monomials, and perhaps a dense part.
#[derive(Default)]
struct Class {
    sparse: Vec<(usize, u64)>,
    dense: Vec<u32>,
}

impl Class {
    fn new(
        field: &PrimeField,
        quotient: &mut Quotient<PrimeField, impl Fn(usize) -> Vec<u64>>,
        terms: impl Iterator<Item = (Place, u64)>,
    ) -> Result<Self> {
        let (mut sparse, mut dense) = (Vec::new(), Vec::new());
        for (place, c) in terms.filter(|term| term.1 != 0) {
            match place {
                Place::Standard(k) => sparse.push((k, c)),
                Place::Border(border) => {
                    dense = dense::sum(
                        field,
                        &dense,
                        &dense::scaled(field, quotient.form(border)?.to_vec(), &c),
                    )
                }
            }
        }
        Ok(Class { sparse, dense: dense.into_iter().map(|c| c as u32).collect() })
    }

    #[inline]
    fn value(&self, field: &PrimeField, functional: &[u32]) -> u64 {
        if let ([(k, 1)], []) = (&self.sparse[..], &self.dense[..]) {
            return functional[*k].into();
        }
        let dense =
            dot_packed_residues(field.modulus(), &self.dense, &functional[..self.dense.len()]);
        self.sparse
            .iter()
            .fold(dense, |sum, (k, c)| field.add(&sum, &field.mul(c, &functional[*k].into())))
    }
}

impl Problem for Modular<'_> {
    /// Bad luck lowers the degree.
    type Shape = Reverse<usize>;
    /// The eliminant, the numerators and the scale.
    type Answer = (UniPoly<Integers>, Vec<UniPoly<Integers>>, Integer);

    fn family(&self) -> Family {
        Family::Matrix
    }

    fn cost(&self) -> usize {
        self.algebra.staircase.size().saturating_pow(3)
    }

    fn seed(&self) -> Seed {
        let seed = self.algebra.basis.seed().derived(self.coordinates as u64);
        self.form.iter().fold(seed, |seed, &c| seed.derived(c as u64))
    }

    fn prime_bits(&self) -> u32 {
        PRIME_BITS
    }

    fn image(&self, field: &PrimeField, control: &Control) -> Result<Option<Image<Self::Shape>>> {
        let (Some(members), staircase) =
            (self.algebra.basis.coefficients(field), &self.algebra.staircase)
        else {
            return Ok(None);
        };
        let (size, form) = (
            staircase.size(),
            Vec::from_iter(self.form.iter().map(|&c| field.from_integer(&c.into()))),
        );
        let mut quotient = Quotient::new(field, staircase, |i| members[i].clone(), control);
        let row = |k: usize| {
            Class::new(
                field,
                &mut quotient,
                form.iter().enumerate().map(|(i, &c)| (staircase.products(i)[k], c)),
            )
        };
        let rows: Vec<_> = (0..size).map(row).collect::<Result<_>>()?;
        let variables: Vec<_> = (0..self.coordinates)
            .map(|i| Class::new(field, &mut quotient, [(staircase.products(i)[0], 1)].into_iter()))
            .collect::<Result<_>>()?;
        let mut random = self.seed().derived(field.prime()).random();
        let mut functional: Vec<u32> =
            (0..size).map(|_| field.sample(&mut random) as u32).collect();
        let (mut recurrence, mut sequences) =
            (BerlekampMassey::new(field), vec![Vec::new(); variables.len()]);
        for k in 0..2 * size {
            control.check()?;
            recurrence.push(field, functional[0].into())?;
            sequences
                .iter_mut()
                .zip(&variables)
                .filter(|_| k < size)
                .for_each(|(sequence, variable)| sequence.push(variable.value(field, &functional)));
            functional = rows.iter().map(|row| row.value(field, &functional) as u32).collect();
        }
        let (minimal, degree) = (recurrence.polynomial(), recurrence.order());
        let mut residues = minimal.to_vec();
        if self.coordinates > 0 && degree < size || degree == 0 {
            return Ok(None);
        }
        let numerator = |sequence: &[u64]| {
            let product = dense::product(
                field,
                minimal,
                &sequence[..degree].iter().rev().copied().collect::<Vec<_>>(),
            );
            product.get(degree..).unwrap_or_default().to_vec()
        };
        let (modulus, [_, inverse, _]) = (
            PolyModulus::new(field, minimal),
            half_gcd::extended_gcd(field, &numerator(recurrence.sequence()), minimal, control)?,
        );
        let factor = modulus.multiplier(&modulus.mul(&inverse, &dense::derivative(field, minimal)));
        for sequence in &sequences {
            let end = residues.len() + degree;
            residues.extend(modulus.mul_by(&numerator(sequence), &factor));
            residues.resize(end, 0);
        }
        Ok(Some(Image { shape: Reverse(degree), residues }))
    }

    fn conclude(
        &self,
        images: &Images<Self::Shape>,
        control: &Control,
    ) -> Result<Option<Self::Answer>> {
        let (Reverse(degree), ring) = (images.shape, &self.algebra.ring);
        // From the top, the denominators of the eliminant grow a little at a time.
        let Some((mut values, common)) = images
            .fractions((0..degree).rev().chain(degree..images.width()).collect(), &Integer::ONE)
        else {
            return Ok(None);
        };
        values[..degree].reverse();
        if !confirms(self, images, &values, &common, control)? {
            return Ok(None);
        }
        let (scale, eliminant) = ring.wrap(values[..=degree].to_vec()).split_content();
        let numerators =
            values[degree + 1..].chunks(degree).map(|numerator| ring.wrap(numerator.to_vec()));
        Ok(Some((eliminant, numerators.collect(), scale)))
    }
}
