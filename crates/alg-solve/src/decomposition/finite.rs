//! Ideals of dimension zero. The quotient ring has a finite dimension D, and splits as the
//! characteristic polynomial of an element does, which costs O(D^3) operations.

use std::any::Any;

use alg_factor::Factor;
use alg_gcd::Gcd;
use alg_groebner::Ideal;
use alg_groebner::quotient::{Quotient, Staircase};
use alg_linalg::{Matrix, MatrixMethod};
use alg_poly::dense::Dense;
use alg_poly::{Poly, UniPoly, UniPolyRing};
use alg_rings::{Control, Error, Integers, Limit, Random, Rationals, Result, Ring};

use super::forms::{self, ATTEMPTS};
use super::ideals::extended;
use super::rational::ideals_of_points;
use crate::systems::{SolveField, rational_univariate};

/// Over Q, from this dimension on, the eliminant of a rational univariate representation costs less
/// than the characteristic polynomial of a matrix, whose bound is D times too long.
const ELIMINANT_DEGREE: usize = 24;

type Split = fn(&UniPoly<Integers>, &Control) -> Result<Vec<UniPoly<Integers>>>;

/// The quotient ring of a proper ideal in at least one variable.
pub(super) struct Algebra<'a, K: SolveField> {
    ideal: &'a Ideal<K>,
    staircase: Staircase,
}

/// An element with its characteristic polynomial.
pub(super) struct Element<K: SolveField> {
    value: Poly<K>,
    pub(super) polynomial: UniPoly<K>,
}

impl<'a, K: SolveField> Algebra<'a, K> {
    pub(super) fn new(ideal: &'a Ideal<K>) -> Result<Self> {
        Ok(Algebra { ideal, staircase: Staircase::new(ideal.basis()?, ideal.control())? })
    }

    fn dimension(&self) -> usize {
        self.staircase.size()
    }

    /// The products of f with the standard monomials, as rows.
    fn multiplication(&self, f: &Poly<K>) -> Result<Vec<Dense<K>>> {
        let field = f.base();
        let control = self.ideal.control();
        let basis = self.ideal.basis()?;
        let member = |i: usize| basis[i].coefficients().to_vec();
        let mut quotient = Quotient::new(field, &self.staircase, &member, control);
        let mut rows = Vec::new();
        for standard in 0..self.dimension() {
            control.check()?;
            let mut row = quotient.zero();
            for (monomial, c) in f.terms() {
                let mut class = quotient.zero();
                class[standard] = c.clone();
                for (variable, &exponent) in monomial.iter().enumerate() {
                    for _ in 0..exponent {
                        class = quotient.multiply(variable, &class)?;
                    }
                }
                row.iter_mut().zip(&class).for_each(|(sum, c)| field.add_assign(sum, c));
            }
            rows.push(row);
        }
        Ok(rows)
    }

    fn element(&self, value: Poly<K>) -> Result<Element<K>> {
        let matrix = Matrix::from_rows(value.base().clone(), self.multiplication(&value)?)?;
        let name = self.ideal.ring().fresh_name("t");
        let polynomial = matrix.charpoly_with(&name, MatrixMethod::Auto, self.ideal.control())?;
        Ok(Element { value, polynomial })
    }

    /// The ideal, if it is over Q and has many zeros.
    fn large_over_q(&self) -> Option<&Ideal<Rationals>> {
        (self.ideal as &dyn Any).downcast_ref().filter(|_| self.dimension() >= ELIMINANT_DEGREE)
    }

    /// The ideals of the points of some factors of the eliminant, if that way is open.
    fn by_eliminant(&self, split: Split) -> Result<Option<Vec<Ideal<K>>>> {
        let Some(ideal) = self.large_over_q() else { return Ok(None) };
        let points = rational_univariate(ideal)?;
        let factors = split(&points.eliminant, ideal.control())?;
        if factors[0].degree() == Some(self.dimension()) {
            return Ok(Some(vec![self.ideal.clone()]));
        } else if ideal.is_certified() {
            return Ok(None);
        }
        let parts: Box<dyn Any> = Box::new(ideals_of_points(ideal, &points, &factors)?);
        Ok(parts.downcast().ok().map(|parts| *parts))
    }

    /// A linear form that generates the algebra, if that is large, over Q and reduced.
    fn rational_generator(&self) -> Result<Option<Element<K>>> {
        let Some(ideal) = self.large_over_q() else { return Ok(None) };
        let representation = rational_univariate(ideal)?;
        if representation.eliminant.degree() != Some(self.dimension()) {
            return Ok(None);
        }
        let ring = self.ideal.ring();
        let term = |(i, &c): (usize, &i64)| ring.variable(i) * ring.from_integer(&c.into());
        let value = ring.sum(representation.form.iter().enumerate().map(term).collect());
        let line = UniPolyRing::new(ring.base().clone(), &ring.fresh_name("t"))?;
        let polynomial = line.from_integers(representation.eliminant.coefficients());
        Ok(Some(Element { value, polynomial }))
    }

    /// An element that is likely to generate the algebra, if any does. A small field may have no
    /// such linear form, so later attempts take ever more standard monomials.
    pub(super) fn random_element(&self, attempt: u64, random: &mut Random) -> Result<Element<K>> {
        if let Some(generator) = self.rational_generator()? {
            return Ok(generator);
        }
        let ring = self.ideal.ring();
        let monomials = self.ideal.standard_monomials()?;
        let mut count = monomials.iter().filter(|m| m.total_degree() <= Some(1)).count();
        if !ring.characteristic().is_zero() {
            count += (1 << attempt.min(ATTEMPTS / 2)) - 1;
        }
        self.element(forms::combination(ring, monomials.into_iter().take(count), attempt, random))
    }

    /// The variables that are no combinations of later ones, the last first.
    fn variables(&self) -> Result<Vec<Poly<K>>> {
        let mut variables = self.ideal.standard_monomials()?;
        variables.retain(|monomial| monomial.total_degree() == Some(1));
        Ok(variables)
    }

    /// The normal forms of some polynomials at an element.
    fn values(&self, element: &Element<K>, polynomials: &[&UniPoly<K>]) -> Result<Vec<Poly<K>>> {
        let ring = self.ideal.ring();
        let field = ring.base();
        let rows = self.multiplication(&element.value)?;
        let zero = vec![field.zero(); self.dimension()];
        let mut sums = vec![zero.clone(); polynomials.len()];
        let mut power = zero.clone();
        power[0] = field.one();
        for exponent in 0..polynomials.iter().map(|f| f.coefficients().len()).max().unwrap_or(0) {
            self.ideal.control().check()?;
            if exponent > 0 {
                let scaled = rows.iter().map(Vec::as_slice).zip(&power);
                let scaled = Vec::from_iter(scaled.filter(|(_, c)| !field.is_zero(c)));
                let mut next = zero.clone();
                field.add_rows(&mut next, &scaled);
                power = next;
            }
            for (sum, f) in sums.iter_mut().zip(polynomials) {
                if let Some(c) = f.coefficients().get(exponent) {
                    field.add_scaled(sum, &power, c);
                }
            }
        }
        Ok(sums.into_iter().map(|class| self.staircase.polynomial(ring, class)).collect())
    }

    /// The maximal ideals, unless the element lies in a proper subfield and so shows nothing.
    fn split_by(&self, element: &Element<K>) -> Result<Option<Vec<Ideal<K>>>> {
        let factors = factors(&element.polynomial, self.ideal.control())?;
        if let [(_, 1)] = factors[..] {
            return Ok(Some(vec![self.ideal.clone()]));
        }
        let values = self.values(element, &Vec::from_iter(factors.iter().map(|(f, _)| f)))?;
        if values[0].is_zero() {
            return Ok(None);
        }
        let mut primes = Vec::new();
        for (value, (factor, multiplicity)) in values.into_iter().zip(&factors) {
            let part = extended(self.ideal, &[value])?;
            if *multiplicity == 1 || part.degree()?.to_u64() == factor.degree().map(|d| d as u64) {
                primes.push(part);
            } else {
                primes.extend(maximal_ideals(&part)?);
            }
        }
        Ok(Some(primes))
    }
}

pub(super) fn factors<F: Factor>(f: &F, control: &Control) -> Result<Vec<(F, u64)>> {
    Ok(f.factor_with(alg_factor::FactorMethod::Auto, control)?.factors)
}

/// Whether f has no multiple root in any extension.
pub(super) fn is_separable<K: SolveField>(f: &UniPoly<K>) -> Result<bool> {
    Ok(f.gcd(&f.derivative())?.is_constant())
}

/// The error where no element has turned out primitive.
pub(super) fn no_primitive_element<K: SolveField>(field: &K) -> Error {
    if field.characteristic().is_zero() || field.parameter().is_none() {
        return Limit::Attempts(ATTEMPTS).into();
    }
    Error::unsupported(format!(
        "the zeros are inseparable over {field}, and no one element generates their field; make the parameters variables"
    ))
}

/// The primes of a proper ideal.
pub(super) fn maximal_ideals<K: SolveField>(ideal: &Ideal<K>) -> Result<Vec<Ideal<K>>> {
    let algebra = Algebra::new(ideal)?;
    if algebra.dimension() == 1 {
        return Ok(vec![ideal.clone()]);
    }
    let irreducibles: Split =
        |f, control| Ok(factors(f, control)?.into_iter().map(|(f, _)| f).collect());
    if let Some(primes) = algebra.by_eliminant(irreducibles)? {
        return Ok(primes);
    }
    for variable in algebra.variables()? {
        if let Some(primes) = algebra.split_by(&algebra.element(variable)?)? {
            return Ok(primes);
        }
    }
    let mut random = forms::chance(ideal.ring(), ideal.basis()?);
    for attempt in 0..ATTEMPTS {
        if let Some(primes) = algebra.split_by(&algebra.random_element(attempt, &mut random)?)? {
            return Ok(primes);
        }
    }
    Err(no_primitive_element(ideal.ring().base()))
}

/// Radical ideals with the zeros of a proper ideal. It is radical itself once it has a separable
/// polynomial in each variable (Seidenberg 1974).
pub(super) fn radicals<K: SolveField>(ideal: &Ideal<K>) -> Result<Vec<Ideal<K>>> {
    let algebra = Algebra::new(ideal)?;
    if let Some(radical) = algebra.by_eliminant(|f, _| Ok(vec![f.clone()]))? {
        return Ok(radical);
    }
    let mut nilpotents = Vec::new();
    for variable in algebra.variables()? {
        let element = algebra.element(variable)?;
        let parts = element.polynomial.square_free_with(ideal.control())?.factors;
        let part = element.polynomial.ring().product(parts.into_iter().map(|(f, _)| f).collect());
        if !is_separable(&part)? {
            return maximal_ideals(ideal);
        }
        if part.degree() == Some(algebra.dimension()) {
            return Ok(vec![ideal.clone()]);
        }
        nilpotents.extend(algebra.values(&element, &[&part])?);
    }
    nilpotents.retain(|f| !f.is_zero());
    Ok(vec![if nilpotents.is_empty() { ideal.clone() } else { extended(ideal, &nilpotents)? }])
}
