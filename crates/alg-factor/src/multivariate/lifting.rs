//! Sparse Hensel lifting, one variable at a time (Zippel 1981; Chen and Monagan 2020).
//!
//! The factors so far tell which monomials in the earlier variables occur. So these are set to
//! the points of a geometric sequence, each image is lifted in two variables, and Vandermonde
//! systems give the coefficients. A variable costs as many images as a coefficient in the main
//! variable has terms.

use alg_gcd::multivariate::evaluation::{Points, Support};
use alg_poly::Poly;
use alg_poly::dense::{self, Dense};
use alg_rings::{Control, FiniteField, Random, Result, Ring, parallel};

use super::bivariate::{Bivariate, Lifts};
use super::series::{self, Series};

/// The zero coefficients that show a lift to be a polynomial, at the first attempt.
pub(super) const LEAST_MARGIN: usize = 2;
/// Images that are held and lifted together.
const BATCH: usize = 32;
/// A batch with more coefficients in the main variable than this goes to separate threads.
const PARALLEL_WIDTH: usize = 64;

/// The irreducible factors of f, each with the leading coefficient of f in `main`, which is a
/// single term. `anchors` are monic factors of the image at `point` that refine those. The answer
/// is `None`, or in rare cases wrong, after bad luck, but it never has too few factors.
pub(super) fn lift<K: FiniteField>(
    f: &Poly<K>,
    main: usize,
    point: &[K::Element],
    anchors: &[Dense<K>],
    margin: usize,
    random: &mut Random,
    control: &Control,
) -> Result<Option<Vec<Poly<K>>>> {
    if anchors.len() == 1 {
        return Ok(Some(vec![f.clone()]));
    }
    let variables: Vec<_> = f.variables_used().into_iter().filter(|&i| i != main).collect();
    let mut images = vec![f.clone()];
    for &y in variables.iter().rev() {
        images.push(images[images.len() - 1].specialize(&[(y, point[y].clone())], control)?);
    }
    let mut lower = images.pop().expect("f is there");
    let leading = leading_term(&lower, main);
    let mut factors: Vec<_> =
        anchors.iter().map(|anchor| f.ring().from_dense(main, anchor) * &leading).collect();
    for (&y, upper) in variables.iter().zip(images.into_iter().rev()) {
        let stage = Stage { f: &upper, main, y, point: &point[y], margin, control };
        factors = loop {
            let classes = match stage.lift(&factors, random)? {
                Outcome::Factors(lifted) => break lifted,
                Outcome::Merge(classes) => classes,
                Outcome::Failed => return Ok(None),
            };
            let Some(fewer) = merge(&lower, main, &factors, &classes, control)? else {
                return Ok(None);
            };
            if fewer.len() == 1 {
                return Ok(Some(vec![f.clone()]));
            }
            factors = fewer;
        };
        lower = upper;
    }
    Ok(Some(factors))
}

/// The coefficient of the highest power of `main`, which is a single term.
fn leading_term<K: Ring>(f: &Poly<K>, main: usize) -> Poly<K> {
    let powers = f.exponents_of(main).enumerate();
    let (term, _) = powers.max_by_key(|&(_, power)| power).expect("f is not zero");
    let mut exponents = f.exponents(term);
    exponents[main] = 0;
    f.ring().assemble(&exponents, vec![f.coefficients()[term].clone()])
}

/// The product of each class of factors of f. `None` if the factors are wrong, since merging is
/// sound only if they are right.
fn merge<K: Ring>(
    f: &Poly<K>,
    main: usize,
    factors: &[Poly<K>],
    classes: &[Vec<usize>],
    control: &Control,
) -> Result<Option<Vec<Poly<K>>>> {
    let leading = leading_term(f, main);
    let all: Vec<_> = (0..factors.len()).collect();
    if scaled_product(factors, &all, &leading, control)?.as_ref() != Some(f) {
        return Ok(None);
    }
    if classes.len() == 1 {
        return Ok(Some(vec![f.clone()]));
    }
    classes.iter().map(|class| scaled_product(factors, class, &leading, control)).collect()
}

/// The product of a class of factors that all have this leading coefficient, scaled to have it too.
fn scaled_product<K: Ring>(
    factors: &[Poly<K>],
    class: &[usize],
    leading: &Poly<K>,
    control: &Control,
) -> Result<Option<Poly<K>>> {
    let mut product = factors[class[0]].clone();
    for &i in &class[1..] {
        let multiple = product.checked_mul(&factors[i], control)?;
        let Some(scaled) = multiple.exact_quotient(leading, control)? else { return Ok(None) };
        product = scaled;
    }
    Ok(Some(product))
}

/// What a stage comes to.
enum Outcome<K: Ring> {
    Factors(Vec<Poly<K>>),
    /// Every true factor is a union of these classes, which are fewer than the factors.
    Merge(Vec<Vec<usize>>),
    Failed,
}

/// The monomials of each coefficient in the main variable.
type Monomials = Vec<Vec<Vec<u64>>>;

/// The lifting of the factors of f at y = `point` to those of f.
struct Stage<'a, K: FiniteField> {
    f: &'a Poly<K>,
    main: usize,
    y: usize,
    point: &'a K::Element,
    margin: usize,
    control: &'a Control,
}

impl<K: FiniteField> Stage<'_, K> {
    fn lift(&self, factors: &[Poly<K>], random: &mut Random) -> Result<Outcome<K>> {
        let field = self.f.base();
        let degrees = self.f.degrees();
        let width = degrees[self.main] as usize + 1;
        self.control.limits().check_terms(width as f64 * (degrees[self.y] as f64 + 1.0))?;
        let points = Points::random(field, degrees.len(), &[self.main, self.y], random);
        // f comes first, and then the factors.
        let polynomials: Vec<_> = [self.f].into_iter().chain(factors).collect();
        let supports: Vec<_> = polynomials.iter().map(|g| self.support(g, width)).collect();
        let mut walks = Vec::with_capacity(supports.len());
        for (support, g) in supports.iter().zip(&polynomials) {
            walks.push(support.walk(field, g.coefficients(), &points));
        }
        let monomials: Vec<_> = factors.iter().map(|factor| self.monomials(factor)).collect();
        // One image more than the unknowns checks the support, where there is a choice.
        let longest = monomials.iter().flatten().map(Vec::len).max().unwrap_or(0);
        let count = if self.f.variables_used().len() > 2 { longest + 1 } else { 1 };

        // For each factor, its lift at each point.
        let mut images: Vec<Vec<Series<K>>> = vec![Vec::new(); factors.len()];
        while images[0].len() < count {
            // The first image goes alone, since it is the likeliest to end the stage.
            let size = if images[0].is_empty() { 1 } else { BATCH.min(count - images[0].len()) };
            let values: Vec<_> = walks.iter_mut().map(|walk| walk.advance(size)).collect();
            let pays = size * width > PARALLEL_WIDTH;
            for lifts in parallel::try_map(pays, 0..size, |k| self.lift_image(&values, k, width))? {
                let lifts = match lifts {
                    Lifts::Factors(lifts) => lifts,
                    Lifts::Classes(classes) => return Ok(Outcome::Merge(classes)),
                    Lifts::Unfit => return Ok(Outcome::Failed),
                };
                for (images, lift) in images.iter_mut().zip(lifts) {
                    images.push(lift);
                }
            }
        }

        let mut lifted = Vec::with_capacity(factors.len());
        for (monomials, images) in monomials.iter().zip(&images) {
            let Some(factor) = self.interpolate(&points, monomials, images) else {
                return Ok(Outcome::Failed);
            };
            lifted.push(factor);
        }
        Ok(Outcome::Factors(lifted))
    }

    /// The support of g, with a row of `width` slots for each power of y.
    fn support(&self, g: &Poly<K>, width: usize) -> Support {
        let powers = g.exponents_of(self.main).zip(g.exponents_of(self.y));
        let slots: Vec<_> = powers.map(|(z, y)| y as usize * width + z as usize).collect();
        Support::new(g, &slots)
    }

    fn monomials(&self, factor: &Poly<K>) -> Monomials {
        let mut monomials = vec![Vec::new(); factor.degrees()[self.main] as usize + 1];
        factor.for_each_term(|exponents, _| {
            monomials[exponents[self.main] as usize].push(exponents.to_vec());
        });
        monomials
    }

    /// Lifts in two variables at the k-th point of a batch. `values` has the slots at each point,
    /// for f and then for each factor.
    fn lift_image(&self, values: &[Vec<Dense<K>>], k: usize, width: usize) -> Result<Lifts<K>> {
        let field = self.f.base();
        let f = values[0][k].chunks(width).map(|row| dense::trimmed(field, row.to_vec())).collect();
        let mut factors = Vec::with_capacity(values.len() - 1);
        for factor in &values[1..] {
            factors.push(dense::monic(field, factor[k].clone())?);
        }
        Bivariate::new(field, f, self.point, self.control).lift(&factors, self.margin)
    }

    /// The factor with these images, if it has no other monomials in the earlier variables.
    fn interpolate(
        &self,
        points: &Points<K>,
        monomials: &Monomials,
        images: &[Series<K>],
    ) -> Option<Poly<K>> {
        let ring = self.f.ring();
        let field = ring.base();
        let row_count = images.iter().map(Vec::len).max().unwrap_or(0);
        let mut exponents = Vec::new();
        let mut coefficients = Vec::new();
        for (z, monomials) in monomials.iter().enumerate() {
            // With no earlier variable nothing is assumed, not even that a coefficient is zero.
            let mut power = vec![0; ring.variable_count()];
            power[self.main] = z as u64;
            let monomials =
                if images.len() == 1 { std::slice::from_ref(&power) } else { monomials };
            let system = points.system(field, monomials)?;
            for y in 0..row_count {
                let needed = images.iter().take(monomials.len() + 1);
                let values: Dense<K> =
                    needed.map(|image| series::coefficient(field, image, y, z)).collect();
                if values.iter().all(|value| field.is_zero(value)) {
                    continue;
                }
                for (monomial, c) in monomials.iter().zip(system.solve(&values)?) {
                    if !field.is_zero(&c) {
                        let start = exponents.len();
                        exponents.extend_from_slice(monomial);
                        exponents[start + self.y] = y as u64;
                        coefficients.push(c);
                    }
                }
            }
        }
        Some(ring.assemble(&exponents, coefficients))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{PRIMES, free, gf, in_xyz, sorted};

    /// The lifts in x of the image at y = 4 and z = 9, from its roots.
    fn lifts(f: &str, roots: &[i64]) -> Option<Vec<String>> {
        let field = gf(PRIMES[2]);
        let anchors: Vec<_> =
            roots.iter().map(|root| vec![field.from_integer(&(-root).into()), 1]).collect();
        let random = &mut Random::new(1);
        let lifts = lift(&in_xyz(field, f), 0, &[1, 4, 9], &anchors, LEAST_MARGIN, random, &free());
        Some(sorted(&lifts.unwrap()?))
    }

    fn texts(factors: &[&str]) -> Option<Vec<String>> {
        Some(sorted(&Vec::from_iter(factors.iter().map(|text| in_xyz(gf(PRIMES[2]), text)))))
    }

    #[test]
    fn false_factors_are_merged_in_either_variable() {
        let found = lifts("(x^2 - y)*(x^2 - z)*(x - y*z)", &[2, -2, 3, -3, 36]);
        assert_eq!(found, texts(&["x^2 - y", "x^2 - z", "x - y*z"]));
        assert_eq!(lifts("x^2 - y^2*z", &[12, -12]), texts(&["x^2 - y^2*z"]));
    }

    #[test]
    fn a_point_that_hides_a_term_fails() {
        assert_eq!(lifts("(x - y*(z - 9) - 1)*(x - y)", &[1, 4]), None);
    }
}
