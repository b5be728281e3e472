//! A linear form with few and small coefficients that tells the solutions apart. Each variable in
//! it lengthens the numbers of the representation, so one joins only if the form then takes more
//! values. These are counted modulo a prime in a representation by a generic form, in O(D^2) each.

use alg_gcd::half_gcd;
use alg_poly::dense::{self, BerlekampMassey, PolyModulus};
use alg_rings::{Control, Field, PrimeField, Random, Result, Ring};

use super::sequences::{CONFIRMATIONS, Image};

/// The small coefficients that are tried for a variable, each about a quarter above the last.
const COEFFICIENTS: usize = 48;

/// The functions on the solutions, as polynomials modulo the eliminant.
struct Functions<'a> {
    modulus: PolyModulus<PrimeField>,
    /// The first D coefficients of 1 over the reversed eliminant.
    series: Vec<u64>,
    random: &'a mut Random,
    control: &'a Control,
}

impl Functions<'_> {
    /// The number of values of a function, which is the degree of its minimal polynomial. The
    /// values of a functional at its powers come by baby steps and giant steps (Shoup 1994).
    fn value_count(&mut self, function: &[u64]) -> Result<usize> {
        let modulus = &self.modulus;
        let field = modulus.ring();
        let degree = modulus.degree();
        let function = modulus.multiplier(&dense::trimmed(field, function.to_vec()));
        let mut powers = vec![vec![1]];
        for _ in 0..degree.isqrt() {
            powers.push(modulus.mul_by(&powers[powers.len() - 1], &function));
        }
        let stride = modulus.multiplier(&powers.pop().expect("there is a last power"));

        // A function g stands for the functional that takes h to the residue of gh / f at infinity.
        let mut giant =
            dense::trimmed(field, (0..degree).map(|_| field.sample(self.random)).collect());
        let mut recurrence = BerlekampMassey::new(field);
        while recurrence.confirmations() < CONFIRMATIONS {
            self.control.check()?;
            let mut reversed = giant.clone();
            reversed.resize(degree, 0);
            reversed.reverse();
            let functional = dense::product_low(field, &reversed, &self.series, degree);
            for power in &powers {
                recurrence.push(field, field.dot(&functional, power))?;
            }
            giant = modulus.mul_by(&giant, &stride);
        }
        Ok(recurrence.order())
    }
}

/// 1, 2, 3, 4, 6, 8, 11, ...
fn small_coefficients() -> impl Iterator<Item = u64> {
    std::iter::successors(Some(1), |c| Some(c + c / 4 + 1)).take(COEFFICIENTS)
}

/// The coefficients of a form that, but for bad luck, separates the solutions of an image.
pub(super) fn separating(
    image: &Image,
    random: &mut Random,
    control: &Control,
) -> Result<Vec<i64>> {
    let Image { field, eliminant, .. } = image;
    let degree = image.degree();
    let modulus = PolyModulus::new(field, eliminant);
    let derivative = dense::derivative(field, eliminant);
    let [_, inverse, _] = half_gcd::extended_gcd(field, &derivative, eliminant, control)?;
    let coordinate =
        |numerator: &Vec<u64>| modulus.mul(&dense::trimmed(field, numerator.clone()), &inverse);
    let coordinates = Vec::from_iter(image.numerators.iter().map(coordinate));
    let reversed = Vec::from_iter(eliminant.iter().rev().copied());
    let series = dense::inverse_series(field, &reversed, &1, degree);
    let mut functions = Functions { modulus, series, random, control };

    // Those with the most values come first, and of these the last.
    let mut ranked = Vec::new();
    for (variable, coordinate) in coordinates.iter().enumerate() {
        ranked.push((functions.value_count(coordinate)?, variable));
    }
    ranked.sort_unstable();
    let (mut count, first) = ranked.pop().expect("there is a variable");
    let mut form = vec![0; coordinates.len()];
    form[first] = 1;
    let mut function = coordinates[first].clone();

    while count < degree
        && let Some((_, variable)) = ranked.pop()
    {
        let with = |c: u64| {
            dense::sum(field, &function, &dense::scaled(field, coordinates[variable].clone(), &c))
        };
        let generic = 1 + functions.random.below(field.prime() - 1);
        let most = functions.value_count(&with(generic))?;
        if most <= count {
            continue;
        }
        for c in small_coefficients() {
            if functions.value_count(&with(c))? >= most {
                form[variable] = c as i64;
                break;
            }
        }
        function = with(form[variable] as u64);
        count = most;
    }
    Ok(form)
}

#[cfg(test)]
mod tests {
    use alg_poly::dense::SubproductTree;

    use super::*;
    use crate::testing::free;

    /// The form for some points, which the numbers from 1 on stand for.
    fn form_for(points: &[[u64; 3]]) -> Vec<i64> {
        let field = PrimeField::of_prime(1_073_741_789);
        let tree = SubproductTree::new(&field, &Vec::from_iter(1..=points.len() as u64));
        let ones = vec![1; points.len()];
        let numerator =
            |i: usize| tree.interpolate(&ones, &Vec::from_iter(points.iter().map(|p| p[i])));
        let numerators = (0..3).map(numerator).collect();
        let image =
            Image { field, minimal_degree: 0, eliminant: tree.product().to_vec(), numerators };
        separating(&image, &mut Random::new(1), &free()).unwrap()
    }

    #[test]
    fn only_variables_that_help_join_with_the_least_coefficient() {
        assert_eq!(form_for(&[[5, 6, 7]]), [0, 0, 1]);
        assert_eq!(form_for(&[[1, 0, 0], [2, 0, 0], [3, 1, 0]]), [1, 0, 0]);
        assert_eq!(form_for(&[[0, 0, 0], [1, 0, 0], [0, 1, 1], [1, 1, 1]]), [2, 0, 1]);
    }
}
