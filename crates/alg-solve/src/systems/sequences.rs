//! The solutions modulo a prime, as functions of the last variable t.
//!
//! A random functional on the quotient ring gives the sequences of t^k and of x_i t^k, for 2D
//! products with the matrix of t, most of whose rows are shifts (Faugère and Mou 2017). Their
//! recurrence is the minimal polynomial of t, and their numerators give the coordinates. That holds
//! at multiple solutions too, if t is generic enough (Bostan, Salvy and Schost 2003).

use alg_gcd::half_gcd;
use alg_groebner::modular::{Class, Multiplication};
use alg_poly::dense::{self, BerlekampMassey, PolyModulus};
use alg_rings::kernels::vector::dot_packed_residues;
use alg_rings::{Control, Field, PrimeField, Random, Result};

use super::panels::Panels;

/// A recurrence that has predicted so many terms is taken to be complete.
pub(super) const CONFIRMATIONS: usize = 4;

/// A rational univariate representation modulo a prime.
#[derive(Debug, PartialEq)]
pub(super) struct Image {
    pub(super) field: PrimeField,
    /// The degree of the minimal polynomial of t, or with bad luck less.
    pub(super) minimal_degree: usize,
    /// The square-free part f of that polynomial, monic.
    pub(super) eliminant: Vec<u64>,
    /// For each variable x, the coefficients of x f' modulo f, with the zeros at their end.
    pub(super) numerators: Vec<Vec<u64>>,
}

impl Image {
    /// With the first so many variables; `None` if the functional is plainly unlucky.
    pub(super) fn new(
        matrix: &Multiplication,
        variables: usize,
        random: &mut Random,
        control: &Control,
    ) -> Result<Option<Self>> {
        let field = &matrix.field;
        let sequences = Sequences::new(matrix, variables, random, control)?;
        let minimal = sequences.powers.polynomial();
        if sequences.powers.order() == 0 {
            return Ok(None);
        }
        let repeated = half_gcd::gcd(field, minimal, &dense::derivative(field, minimal), control)?;
        let eliminant = dense::quotient(field, minimal, &repeated)?;

        // A variable is the numerator of its sequence over that of the powers.
        let modulus = PolyModulus::new(field, &eliminant);
        let numerator = |sequence: &[u64]| modulus.reduce(sequences.numerator(field, sequence));
        let divisor = numerator(sequences.powers.sequence());
        let [gcd, inverse, _] = half_gcd::extended_gcd(field, &divisor, &eliminant, control)?;
        if gcd.len() != 1 {
            return Ok(None);
        }
        let factor =
            modulus.multiplier(&modulus.mul(&inverse, &dense::derivative(field, &eliminant)));
        let mut numerators = Vec::new();
        for sequence in &sequences.coordinates {
            let mut coefficients = modulus.mul_by(&numerator(sequence), &factor);
            coefficients.resize(modulus.degree(), 0);
            numerators.push(coefficients);
        }
        Ok(Some(Image { field: *field, minimal_degree: minimal.len() - 1, eliminant, numerators }))
    }

    /// The number of values that t takes.
    pub(super) fn degree(&self) -> usize {
        self.eliminant.len() - 1
    }
}

/// The values of a functional L.
struct Sequences {
    /// L(t^k), until their recurrence is known.
    powers: BerlekampMassey<PrimeField>,
    /// For each variable x, L(x t^k) for k below D.
    coordinates: Vec<Vec<u64>>,
}

impl Sequences {
    fn new(
        matrix: &Multiplication,
        variables: usize,
        random: &mut Random,
        control: &Control,
    ) -> Result<Self> {
        let Multiplication { field, size, ends, .. } = matrix;
        let dot =
            |class: &[u32], values: &[u32]| dot_packed_residues(field.modulus(), class, values);
        let rows = Panels::new(*field, &Vec::from_iter(ends.iter().map(|(_, class)| &class[..])));
        let mut at_ends = vec![0; ends.len()];
        let mut powers = BerlekampMassey::new(field);
        let mut coordinates = vec![Vec::new(); variables];
        // In round k, these are the values of L(f t^k) at the standard monomials f.
        let mut values = Vec::from_iter((0..*size).map(|_| field.sample(random) as u32));
        for k in 0..2 * size {
            control.check()?;
            powers.push(field, values[0].into())?;
            if powers.confirmations() >= CONFIRMATIONS {
                break;
            }
            if k < *size {
                for (sequence, variable) in coordinates.iter_mut().zip(&matrix.variables) {
                    sequence.push(match variable {
                        Class::Standard(number) => values[*number].into(),
                        Class::Dense(class) => dot(class, &values),
                    });
                }
            }
            rows.multiply(&values, &mut at_ends);
            values.copy_within(1.., 0);
            for ((end, _), &value) in ends.iter().zip(&at_ends) {
                values[*end] = value;
            }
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
}
