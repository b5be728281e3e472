//! The minimal polynomial of a linear form t, and the coordinates as functions of t, from images
//! modulo primes.
//!
//! A random functional on the quotient ring gives the sequences of t^k and of x_i t^k, for 2D
//! products with the matrix of t, most of whose rows are shifts (Faugère and Mou 2017). Their
//! recurrence is the minimal polynomial of t, and their numerators give the coordinates.

use std::cmp::Reverse;

use alg_gcd::half_gcd;
use alg_groebner::quotient::{Place, Quotient};
use alg_poly::dense::{self, BerlekampMassey, PolyModulus};
use alg_poly::{UniPoly, UniPolyRing};
use alg_rings::kernels::vector::dot_packed_residues;
use alg_rings::multimodular::{self, Family, Image, Images, Problem};
use alg_rings::seed::Seed;
use alg_rings::{Control, Field, Integer, Integers, PrimeField, Result, Ring, ZZ};

use super::algebra::{Algebra, confirms};
use super::representation::RationalUnivariate;

/// The sequences are computed on packed residues of at most so many bits.
pub(super) const PRIME_BITS: u32 = 31;

/// The representation by a form that tells the zeros of a radical ideal apart.
pub(super) fn representation(
    algebra: &Algebra,
    form: &[i64],
    control: &Control,
) -> Result<RationalUnivariate> {
    let coordinates = algebra.variable_count();
    multimodular::solve(&Parametrization { algebra, form, coordinates }, control)
}

/// The primitive minimal polynomial of a variable.
pub(super) fn minimal_polynomial(
    algebra: &Algebra,
    variable: usize,
    control: &Control,
) -> Result<UniPoly<Integers>> {
    let form: Vec<_> = (0..=variable).map(|i| i64::from(i == variable)).collect();
    let problem = Parametrization { algebra, form: &form, coordinates: 0 };
    Ok(multimodular::solve(&problem, control)?.eliminant)
}

/// The minimal polynomial of a form modulo a prime or, with bad luck, a divisor of it or `None`.
pub(super) fn minimal_polynomial_modulo(
    algebra: &Algebra,
    form: &[i64],
    field: PrimeField,
    control: &Control,
) -> Result<Option<UniPoly<PrimeField>>> {
    let image = Parametrization { algebra, form, coordinates: 0 }.image(&field, control)?;
    Ok(image.map(|image| UniPolyRing::unchecked(field, "t").wrap(image.residues)))
}

/// A class in the quotient: a few standard monomials, and perhaps a dense part.
struct Class {
    sparse: Vec<(usize, u64)>,
    dense: Vec<u32>,
}

impl Class {
    /// A linear combination of monomials.
    fn new(
        quotient: &mut Quotient<PrimeField>,
        terms: impl IntoIterator<Item = (Place, u64)>,
    ) -> Result<Self> {
        let field = quotient.field();
        let mut sparse = Vec::new();
        let mut sum = Vec::new();
        for (place, c) in terms {
            if c == 0 {
                continue;
            }
            match place {
                Place::Standard(standard) => sparse.push((standard, c)),
                Place::Border(border) => {
                    let term = dense::scaled(field, quotient.form(border)?.to_vec(), &c);
                    sum = dense::sum(field, &sum, &term);
                }
            }
        }
        Ok(Class { sparse, dense: sum.into_iter().map(|c| c as u32).collect() })
    }

    /// The value of the functional that has these values at the standard monomials.
    #[inline]
    fn value(&self, field: &PrimeField, functional: &[u32]) -> u64 {
        if self.dense.is_empty()
            && let [(standard, 1)] = self.sparse[..]
        {
            return functional[standard].into();
        }
        let dense_part = &functional[..self.dense.len()];
        let mut value = dot_packed_residues(field.modulus(), &self.dense, dense_part);
        for (standard, c) in &self.sparse {
            value = field.add(&value, &field.mul(c, &functional[*standard].into()));
        }
        value
    }
}

/// The classes that the sequences are made from.
struct Classes {
    /// The matrix of t: its product with each standard monomial.
    rows: Vec<Class>,
    /// The variables whose coordinates are wanted.
    variables: Vec<Class>,
}

/// The values of a functional L.
struct Sequences {
    /// L(t^k) for k below 2D, and their recurrence.
    powers: BerlekampMassey<PrimeField>,
    /// For each variable x, L(x t^k) for k below D.
    coordinates: Vec<Vec<u64>>,
}

impl Sequences {
    /// `functional` holds the values of L at the standard monomials, of which the first is 1.
    fn new(
        field: &PrimeField,
        classes: &Classes,
        mut functional: Vec<u32>,
        control: &Control,
    ) -> Result<Self> {
        let dimension = classes.rows.len();
        let mut powers = BerlekampMassey::new(field);
        let mut coordinates = vec![Vec::new(); classes.variables.len()];
        // In round k, the functional takes f to L(f t^k).
        for k in 0..2 * dimension {
            control.check()?;
            powers.push(field, functional[0].into())?;
            if k < dimension {
                for (sequence, variable) in coordinates.iter_mut().zip(&classes.variables) {
                    sequence.push(variable.value(field, &functional));
                }
            }
            functional =
                classes.rows.iter().map(|row| row.value(field, &functional) as u32).collect();
        }
        Ok(Sequences { powers, coordinates })
    }

    /// The N with N / minimal polynomial = sum of sequence\[k\] / t^(k + 1).
    fn numerator(&self, field: &PrimeField, sequence: &[u64]) -> Vec<u64> {
        let degree = self.powers.order();
        let reversed: Vec<_> = sequence[..degree].iter().rev().copied().collect();
        let product = dense::product(field, self.powers.polynomial(), &reversed);
        product.get(degree..).unwrap_or_default().to_vec()
    }

    /// The minimal polynomial m, followed by x m' modulo m for each variable x. That variable is
    /// the numerator of its sequence over that of the powers.
    fn residues(&self, field: &PrimeField, control: &Control) -> Result<Vec<u64>> {
        let minimal = self.powers.polynomial();
        let mut residues = minimal.to_vec();
        if self.coordinates.is_empty() {
            return Ok(residues);
        }
        let modulus = PolyModulus::new(field, minimal);
        let divisor = self.numerator(field, self.powers.sequence());
        let [_, inverse, _] = half_gcd::extended_gcd(field, &divisor, minimal, control)?;
        let factor = modulus.multiplier(&modulus.mul(&inverse, &dense::derivative(field, minimal)));
        for sequence in &self.coordinates {
            let end = residues.len() + self.powers.order();
            residues.extend(modulus.mul_by(&self.numerator(field, sequence), &factor));
            residues.resize(end, 0);
        }
        Ok(residues)
    }
}

/// The minimal polynomial of a form, and the numerators of so many coordinates.
struct Parametrization<'a> {
    algebra: &'a Algebra<'a>,
    form: &'a [i64],
    coordinates: usize,
}

impl Parametrization<'_> {
    fn classes(&self, quotient: &mut Quotient<PrimeField>) -> Result<Classes> {
        let staircase = &self.algebra.staircase;
        let field = quotient.field();
        let form: Vec<u64> = self.form.iter().map(|&c| field.from_integer(&c.into())).collect();
        let mut rows = Vec::with_capacity(staircase.size());
        for standard in 0..staircase.size() {
            let products = (0..form.len()).map(|variable| staircase.products(variable)[standard]);
            rows.push(Class::new(quotient, products.zip(form.iter().copied()))?);
        }
        let mut variables = Vec::new();
        for variable in 0..self.coordinates {
            let times_one = staircase.products(variable)[0];
            variables.push(Class::new(quotient, [(times_one, 1)])?);
        }
        Ok(Classes { rows, variables })
    }
}

impl Problem for Parametrization<'_> {
    /// Bad luck lowers the degree.
    type Shape = Reverse<usize>;
    type Answer = RationalUnivariate;

    fn family(&self) -> Family {
        Family::Matrix
    }

    fn cost(&self) -> usize {
        self.algebra.cost()
    }

    fn seed(&self) -> Seed {
        let seed = self.algebra.seed().derived(self.coordinates as u64);
        self.form.iter().fold(seed, |seed, &c| seed.derived(c as u64))
    }

    fn prime_bits(&self) -> u32 {
        PRIME_BITS
    }

    fn image(&self, field: &PrimeField, control: &Control) -> Result<Option<Image<Self::Shape>>> {
        let classes = self.algebra.modulo(field, control, |quotient| self.classes(quotient))?;
        let Some(classes) = classes else { return Ok(None) };

        let dimension = self.algebra.dimension();
        let mut random = self.seed().derived(field.prime()).random();
        let functional = (0..dimension).map(|_| field.sample(&mut random) as u32).collect();
        let sequences = Sequences::new(field, &classes, functional, control)?;

        // The coordinates are polynomials in t only if its powers span the quotient.
        let least_degree = if self.coordinates > 0 { dimension } else { 1 };
        let degree = sequences.powers.order();
        if degree < least_degree {
            return Ok(None);
        }
        Ok(Some(Image { shape: Reverse(degree), residues: sequences.residues(field, control)? }))
    }

    fn conclude(
        &self,
        images: &Images<Self::Shape>,
        control: &Control,
    ) -> Result<Option<RationalUnivariate>> {
        let Reverse(degree) = images.shape;
        // From the top, the denominators of the eliminant grow a little at a time.
        let positions = (0..degree).rev().chain(degree..images.width()).collect();
        let Some((mut values, denominator)) = images.fractions(positions, &Integer::ONE) else {
            return Ok(None);
        };
        values[..degree].reverse();
        if !confirms(self, images, &values, &denominator, control)? {
            return Ok(None);
        }

        let ring = UniPolyRing::unchecked(ZZ, "t");
        let (minimal, numerators) = values.split_at(degree + 1);
        let (scale, eliminant) = ring.wrap(minimal.to_vec()).split_content();
        let numerators = numerators.chunks(degree).map(|f| ring.wrap(f.to_vec())).collect();
        Ok(Some(RationalUnivariate { form: self.form.to_vec(), eliminant, numerators, scale }))
    }
}
