//! Sparse Hensel lifting, one variable at a time (Zippel 1981; Chen and Monagan 2020).
//!
//! The factors so far tell which monomials in the earlier variables occur. So these are set to
//! the points of a geometric sequence, each image is lifted in two variables, and Vandermonde
//! systems give the coefficients. A variable costs as many images as a coefficient in the main
//! variable has terms.

use alg_gcd::multivariate::interpolation::{Points, Support};
use alg_poly::Poly;
use alg_poly::dense::{self, Dense};
use alg_rings::kernels::parallel;
use alg_rings::{Control, FiniteField, Random, Result, Ring};

use super::bivariate::{Bivariate, Lifts, Series};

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
            match stage.lift(&factors, random)? {
                Outcome::Factors(lifted) => break lifted,
                Outcome::Failed => return Ok(None),
                Outcome::Merge(classes) => {
                    // Merging is sound only if the factors so far are right.
                    let merge = |class: &[usize]| {
                        merged(
                            class.iter().map(|&i| &factors[i]),
                            &leading_term(&lower, main),
                            control,
                        )
                    };
                    if merge(&(0..factors.len()).collect::<Vec<_>>())?.as_ref() != Some(&lower) {
                        return Ok(None);
                    } else if classes.len() == 1 {
                        return Ok(Some(vec![f.clone()]));
                    }
                    let Some(fewer) =
                        classes.iter().map(|class| merge(class)).collect::<Result<Option<_>>>()?
                    else {
                        return Ok(None);
                    };
                    factors = fewer;
                }
            }
        };
        lower = upper;
    }
    Ok(Some(factors))
}

/// The coefficient of the highest power of `main`, which is a single term.
fn leading_term<K: Ring>(f: &Poly<K>, main: usize) -> Poly<K> {
    let (i, _) = f.exponents_of(main).enumerate().max_by_key(|term| term.1).expect("f is not zero");
    let mut exponents = f.exponents(i);
    exponents[main] = 0;
    f.ring().assemble(&exponents, vec![f.coefficients()[i].clone()])
}

/// The product of factors that all have this leading coefficient, scaled to have it too.
fn merged<'a, K: Ring>(
    mut factors: impl Iterator<Item = &'a Poly<K>>,
    leading: &Poly<K>,
    control: &Control,
) -> Result<Option<Poly<K>>> {
    let first = factors.next().cloned();
    factors.try_fold(first, |product, factor| {
        product.map_or(Ok(None), |product| {
            product.checked_mul(factor, control)?.exact_quotient(leading, control)
        })
    })
}

enum Outcome<K: Ring> {
    Factors(Vec<Poly<K>>),
    Merge(Vec<Vec<usize>>),
    Failed,
}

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
        /// Images that are held and lifted together.
        const BATCH: usize = 32;
        let (field, degrees) = (self.f.base(), self.f.degrees());
        let (width, points) = (
            degrees[self.main] as usize + 1,
            Points::random(field, degrees.len(), &[self.main, self.y], random),
        );
        self.control.limits().check_terms(width as f64 * (degrees[self.y] as f64 + 1.0))?;
        let slots = |f: &Poly<K>| {
            f.exponents_of(self.main)
                .zip(f.exponents_of(self.y))
                .map(|(z, y)| y as usize * width + z as usize)
                .collect::<Vec<_>>()
        };
        let polynomials: Vec<_> = [self.f].into_iter().chain(factors).collect();
        let supports: Vec<_> = polynomials.iter().map(|f| Support::new(f, &slots(f))).collect();
        let mut walks: Vec<_> = supports
            .iter()
            .zip(&polynomials)
            .map(|(support, f)| support.walk(field, f.coefficients(), &points))
            .collect();
        let monomials: Vec<_> = factors.iter().map(|factor| self.monomials(factor)).collect();
        // One image more than the unknowns checks the support, where there is a choice.
        let longest = monomials.iter().flatten().map(Vec::len).max().unwrap_or(0);
        let count = if self.f.variables_used().len() > 2 { longest + 1 } else { 1 };
        let mut lifted: Vec<Vec<Series<K>>> = Vec::new();
        while lifted.len() < count {
            let size = if lifted.is_empty() { 1 } else { BATCH.min(count - lifted.len()) };
            let values: Vec<_> = walks.iter_mut().map(|walk| walk.advance(size)).collect();
            let lift = |k: usize| {
                let f = values[0][k]
                    .chunks(width)
                    .map(|row| dense::trimmed(field, row.to_vec()))
                    .collect();
                let images = values[1..]
                    .iter()
                    .map(|values| dense::monic(field, values[k].clone()))
                    .collect::<Result<Vec<_>>>()?;
                Bivariate::new(field, f, self.point, self.control).lift(&images, self.margin)
            };
            for lifts in parallel::try_map(size * width > 64, 0..size, lift)? {
                match lifts {
                    Lifts::Factors(factors) => lifted.push(factors),
                    Lifts::Classes(classes) => return Ok(Outcome::Merge(classes)),
                    Lifts::Unfit => return Ok(Outcome::Failed),
                }
            }
        }
        let interpolate = |(i, monomials): (usize, &Vec<_>)| {
            self.interpolate(
                &points,
                monomials,
                &lifted.iter().map(|factors| &factors[i]).collect::<Vec<_>>(),
            )
        };
        Ok(monomials
            .iter()
            .enumerate()
            .map(interpolate)
            .collect::<Option<_>>()
            .map_or(Outcome::Failed, Outcome::Factors))
    }

    /// The monomials of each coefficient in the main variable.
    fn monomials(&self, factor: &Poly<K>) -> Vec<Vec<Vec<u64>>> {
        let mut monomials = vec![Vec::new(); factor.degrees()[self.main] as usize + 1];
        factor.for_each_term(|exponents, _| {
            monomials[exponents[self.main] as usize].push(exponents.to_vec())
        });
        monomials
    }

    /// The factor with these images, if it has no other monomials in the earlier variables.
    fn interpolate(
        &self,
        points: &Points<K>,
        monomials: &[Vec<Vec<u64>>],
        images: &[&Series<K>],
    ) -> Option<Poly<K>> {
        let (field, mut exponents, mut coefficients) = (self.f.base(), Vec::new(), Vec::new());
        let len = images.iter().map(|image| image.len()).max().unwrap_or(0);
        for (z, monomials) in monomials.iter().enumerate() {
            // With no earlier variable nothing is assumed, not even that a coefficient is zero.
            let alone = [(0..self.f.ring().variable_count())
                .map(|i| if i == self.main { z as u64 } else { 0 })
                .collect()];
            let monomials = if images.len() == 1 { &alone[..] } else { monomials };
            let system = points.system(field, monomials)?;
            for y in 0..len {
                let value = |image: &&Series<K>| {
                    image.get(y).and_then(|row| row.get(z)).cloned().unwrap_or_else(|| field.zero())
                };
                let values: Dense<K> = images.iter().take(monomials.len() + 1).map(value).collect();
                if values.iter().all(|value| field.is_zero(value)) {
                    continue;
                }
                for (monomial, c) in
                    monomials.iter().zip(system.solve(&values)?).filter(|(_, c)| !field.is_zero(c))
                {
                    exponents.extend(
                        monomial
                            .iter()
                            .enumerate()
                            .map(|(i, &exponent)| if i == self.y { y as u64 } else { exponent }),
                    );
                    coefficients.push(c);
                }
            }
        }
        Some(self.f.ring().assemble(&exponents, coefficients))
    }
}
