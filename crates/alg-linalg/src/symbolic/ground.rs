//! How each kind of coefficients reaches a field with enough points: Z through primes, up to a
//! bound on the unit torus, and a small field through an extension.

use alg_poly::{Poly, PolyRing};
use alg_rings::seed::Seed;
use alg_rings::{
    Compact, CompactField, Control, Domain, Error, FiniteField, Fraction, Integer, Integers,
    PrimeField, Residues, Result, Ring,
};

use super::formula::{Formula, OnEveryGround};
use super::images::Sampled;
use super::interpolation::{Interpolation, Scheme};
use super::race::Contenders;
use crate::BlackBox;

/// An operation in a compact field costs about so many modulo a word, for each word of an element.
const COMPACT_COST: f64 = 6.0;
/// The bits of the random primes at which a matrix over Z is sampled.
const SAMPLE_BITS: u32 = 62;

/// The coefficients of the polynomials that cover other rings.
pub(super) trait Ground: Domain {
    fn apply(
        operation: &dyn OnEveryGround,
        operands: &[Poly<Self>],
        control: &Control,
    ) -> Result<Vec<Poly<Self>>>;
    fn reconstruct(
        black_box: &BlackBox,
        ring: &PolyRing<Self>,
        control: &Control,
    ) -> Result<Vec<Fraction<Poly<Self>>>>;
    fn exact_methods<'a>(
        formula: &dyn Formula,
        ring: &'a PolyRing<Self>,
        inputs: &'a [Poly<Self>],
    ) -> Contenders<'a, Self>;
    fn encode(&self, c: Self::Element) -> Integer;
    fn decode(&self, n: &Integer) -> Self::Element;
    /// A field of at least `size` elements, into which it maps.
    fn large_field(&self, size: u64, seed: Seed, control: &Control) -> Result<CompactField>;
    /// That map.
    fn embed_in(&self, field: &CompactField, c: &Self::Element) -> Compact;
    /// The cost of an interpolation, in images modulo a word.
    fn images(&self, formula: &dyn Formula, scheme: &Scheme, inputs: &[Poly<Self>]) -> f64;
    /// The coefficients on the grid, output after output.
    fn interpolate(
        &self,
        formula: &dyn Formula,
        interpolation: &Interpolation,
        inputs: &[Poly<Self>],
        control: &Control,
    ) -> Result<Vec<Self::Element>>;
}

fn coefficients<R: Ring>(inputs: &[Poly<R>]) -> Vec<R::Element> {
    inputs.iter().flat_map(Poly::coefficients).cloned().collect()
}

/// The bits that tell the coefficients of the outputs apart. A coefficient is a mean over the unit
/// torus, where no input is larger than the sum of its own.
fn modulus_bits(formula: &dyn Formula, inputs: &[Poly<Integers>]) -> f64 {
    /// Room for the rounding of the logarithms.
    const MARGIN: f64 = 1.0 + 1e-9;
    let norm = |f: &Poly<Integers>| f.coefficients().iter().fold(Integer::ZERO, |s, c| s + c.abs());
    (formula.bits(&Vec::from_iter(inputs.iter().map(norm))) * MARGIN).floor() + 2.0
}

impl Ground for Integers {
    fn apply(
        operation: &dyn OnEveryGround,
        operands: &[Poly<Self>],
        control: &Control,
    ) -> Result<Vec<Poly<Self>>> {
        operation.apply(operands, control)
    }

    fn reconstruct(
        black_box: &BlackBox,
        ring: &PolyRing<Self>,
        control: &Control,
    ) -> Result<Vec<Fraction<Poly<Self>>>> {
        Ok(black_box.reconstruct(ring, control)?.functions)
    }

    fn exact_methods<'a>(
        formula: &dyn Formula,
        ring: &'a PolyRing<Self>,
        inputs: &'a [Poly<Self>],
    ) -> Contenders<'a, Self> {
        formula.contenders(ring, inputs)
    }

    fn encode(&self, c: Integer) -> Integer {
        c
    }

    fn decode(&self, n: &Integer) -> Integer {
        n.clone()
    }

    fn large_field(&self, _: u64, seed: Seed, _: &Control) -> Result<CompactField> {
        let prime = seed.primes(SAMPLE_BITS).next().expect("there are primes");
        Ok(CompactField::of_prime(&prime.into()))
    }

    fn embed_in(&self, field: &CompactField, c: &Integer) -> Compact {
        field.from_integer(c)
    }

    fn images(&self, formula: &dyn Formula, _: &Scheme, inputs: &[Poly<Self>]) -> f64 {
        (modulus_bits(formula, inputs) / f64::from(formula.family().bits())).ceil()
    }

    fn interpolate(
        &self,
        formula: &dyn Formula,
        interpolation: &Interpolation,
        inputs: &[Poly<Self>],
        control: &Control,
    ) -> Result<Vec<Integer>> {
        let bits = modulus_bits(formula, inputs);
        control.limits().check_bits(bits)?;
        let bound = Integer::from(2).pow(bits as u64);
        Sampled::new(formula, interpolation, coefficients(inputs)).over_integers(bound, control)
    }
}

impl Ground for PrimeField {
    fn apply(
        operation: &dyn OnEveryGround,
        operands: &[Poly<Self>],
        control: &Control,
    ) -> Result<Vec<Poly<Self>>> {
        operation.apply(operands, control)
    }

    fn reconstruct(
        black_box: &BlackBox,
        ring: &PolyRing<Self>,
        control: &Control,
    ) -> Result<Vec<Fraction<Poly<Self>>>> {
        Ok(black_box.reconstruct_modulo(ring, control)?.functions)
    }

    fn exact_methods<'a>(
        formula: &dyn Formula,
        ring: &'a PolyRing<Self>,
        inputs: &'a [Poly<Self>],
    ) -> Contenders<'a, Self> {
        formula.contenders(ring, inputs)
    }

    fn encode(&self, c: u64) -> Integer {
        c.into()
    }

    fn decode(&self, n: &Integer) -> u64 {
        self.from_integer(n)
    }

    fn large_field(&self, size: u64, seed: Seed, control: &Control) -> Result<CompactField> {
        CompactField::of_prime(&self.size()).large_field(size, seed, control)
    }

    fn embed_in(&self, field: &CompactField, c: &u64) -> Compact {
        field.from_integer(&self.lift(c))
    }

    fn images(&self, _: &dyn Formula, scheme: &Scheme, _: &[Poly<Self>]) -> f64 {
        if self.prime() >= scheme.field_size() { 1.0 } else { COMPACT_COST }
    }

    fn interpolate(
        &self,
        formula: &dyn Formula,
        interpolation: &Interpolation,
        inputs: &[Poly<Self>],
        control: &Control,
    ) -> Result<Vec<u64>> {
        let coefficients = coefficients(inputs);
        if self.prime() >= interpolation.scheme.field_size() {
            let coefficients = coefficients.into_iter().map(Integer::from).collect();
            return Sampled::new(formula, interpolation, coefficients).modulo(self, control);
        }
        let field = CompactField::of_prime(&self.size());
        let coefficients = Vec::from_iter(coefficients.iter().map(|c| self.embed_in(&field, c)));
        let image = in_extension(&field, formula, interpolation, &coefficients, control)?;
        Ok(image.iter().map(|c| self.element(&field.index(c))).collect())
    }
}

impl Ground for CompactField {
    fn apply(
        operation: &dyn OnEveryGround,
        operands: &[Poly<Self>],
        control: &Control,
    ) -> Result<Vec<Poly<Self>>> {
        operation.apply(operands, control)
    }

    fn reconstruct(
        _: &BlackBox,
        ring: &PolyRing<Self>,
        _: &Control,
    ) -> Result<Vec<Fraction<Poly<Self>>>> {
        Err(Error::unsupported(format!("no black box works over {ring}")))
    }

    fn exact_methods<'a>(
        formula: &dyn Formula,
        ring: &'a PolyRing<Self>,
        inputs: &'a [Poly<Self>],
    ) -> Contenders<'a, Self> {
        formula.contenders(ring, inputs)
    }

    fn encode(&self, c: Compact) -> Integer {
        self.index(&c)
    }

    fn decode(&self, n: &Integer) -> Compact {
        self.element(n)
    }

    fn large_field(&self, size: u64, _: Seed, control: &Control) -> Result<CompactField> {
        let is_enough = |&degree: &u64| self.size().pow(degree) >= Integer::from(size);
        let degree = (1..).find(is_enough).expect("the powers grow");
        if degree == 1 {
            return Ok(self.clone());
        }
        let name = format!("{}_point", self.name());
        CompactField::of_degree_with(
            self.clone(),
            name.trim_start_matches('_'),
            degree as usize,
            control,
        )
    }

    fn embed_in(&self, field: &CompactField, c: &Compact) -> Compact {
        if field.absolute_degree() == self.absolute_degree() { c.clone() } else { field.embed(c) }
    }

    fn images(&self, _: &dyn Formula, _: &Scheme, _: &[Poly<Self>]) -> f64 {
        COMPACT_COST * self.size().bits().div_ceil(64) as f64
    }

    fn interpolate(
        &self,
        formula: &dyn Formula,
        interpolation: &Interpolation,
        inputs: &[Poly<Self>],
        control: &Control,
    ) -> Result<Vec<Compact>> {
        let coefficients = coefficients(inputs);
        if self.size() >= Integer::from(interpolation.scheme.field_size()) {
            return interpolation.image(formula, self, &coefficients, control);
        }
        in_extension(self, formula, interpolation, &coefficients, control)
    }
}

/// An image over a field that has too few points.
fn in_extension(
    field: &CompactField,
    formula: &dyn Formula,
    interpolation: &Interpolation,
    coefficients: &[Compact],
    control: &Control,
) -> Result<Vec<Compact>> {
    let size = interpolation.scheme.field_size();
    let extension = field.large_field(size, interpolation.seed, control)?;
    let embedded = Vec::from_iter(coefficients.iter().map(|c| extension.embed(c)));
    let image = interpolation.image(formula, &extension, &embedded, control)?;
    let restrict = |c| extension.coordinates(c).pop().unwrap_or_else(|| field.zero());
    Ok(image.iter().map(restrict).collect())
}
