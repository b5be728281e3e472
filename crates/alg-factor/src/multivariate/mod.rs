//! Factoring in several variables, over Z and over finite fields.
//!
//! An invertible change of the exponents gives the polynomial a main variable whose leading
//! coefficient is a single term. That settles the factors' leading coefficients in advance: each
//! is scaled to have that term. Then an image in the main variable is factored, and lifted one
//! variable at a time. The product of the results proves them.

mod bivariate;
mod lifting;

use alg_gcd::multivariate::{RETRIES, extension_with, monomial_content, unless_unlucky};
use alg_gcd::{Cofactors, Gcd, GcdRing};
use alg_poly::dense::Dense;
use alg_poly::{Poly, PolyRing};
use alg_rings::kernels::binary_field::BinaryField;
use alg_rings::kernels::parallel;
use alg_rings::kernels::zech::ZechField;
use alg_rings::multimodular::{self, Family, Image, Images, Problem};
use alg_rings::seed::Seed;
use alg_rings::{
    Control, FiniteField, GcdDomain, Integer, Integers, Limit, PrimeField, Random, Residues,
    Result, Ring,
};

use self::lifting::lift;
use crate::{FactorMethod, finite, integers};

/// f after x_i -> x_i z^weight_i, where z is the main variable, up to a power of z. With the sign
/// -1 that is inverted first.
struct Sheared<R: Ring> {
    f: Poly<R>,
    main: usize,
    sign: i64,
    weights: Vec<i64>,
}

/// Replaces the exponent of `main` by a linear form, less its least value.
fn shear<R: Ring>(f: &Poly<R>, main: usize, form: &[i64]) -> Poly<R> {
    let level = |exponents: &[u64]| {
        exponents.iter().zip(form).map(|(&exponent, weight)| exponent as i64 * weight).sum::<i64>()
    };
    let mut least = i64::MAX;
    f.for_each_term(|exponents, _| least = least.min(level(exponents)));
    f.map_exponents(f.ring(), |old, new| {
        new.copy_from_slice(old);
        new[main] = (level(old) - least) as u64;
    })
}

impl<R: GcdDomain> Sheared<R> {
    /// Tries ever larger weights until one term is on top, and the derivative is not zero.
    fn new(f: &Poly<R>, random: &mut Random, control: &Control) -> Result<Self> {
        /// Random weights that are tried, after each variable alone.
        const WEIGHTINGS: usize = 1 << 14;
        let (degrees, mut used) = (f.degrees(), f.variables_used());
        if degrees.iter().any(|&degree| degree > u64::from(u32::MAX)) {
            return Err(Limit::Degree(u32::MAX.into()).into());
        }
        parallel::sort_by_key(&mut used, |&i| degrees[i]);
        let attempts = used.len() + WEIGHTINGS;
        for attempt in 0..attempts {
            control.check()?;
            let (main, mut weights) = (used[attempt % used.len()], vec![0; degrees.len()]);
            (0..attempt / used.len().min(4))
                .filter(|_| attempt >= used.len())
                .for_each(|_| weights[used[random.below(used.len() as u64) as usize]] += 1);
            weights[main] = 1;
            let mut levels = vec![0; f.term_count()];
            for &i in used.iter().filter(|&&i| weights[i] != 0) {
                levels
                    .iter_mut()
                    .zip(f.exponents_of(i))
                    .for_each(|(level, exponent)| *level += weights[i] * exponent as i64);
            }
            let moves = levels.iter().any(|level| {
                !f.base().is_zero(&f.base().from_integer(&(level - levels[0]).into()))
            });
            let is_alone =
                |end: Option<&i64>| levels.iter().filter(|level| Some(*level) == end).count() == 1;
            if let Some((sign, _)) = [(1, levels.iter().max()), (-1, levels.iter().min())]
                .into_iter()
                .find(|(_, end)| moves && is_alone(*end))
            {
                weights.iter_mut().for_each(|weight| *weight *= sign);
                return Ok(Sheared { f: shear(f, main, &weights), main, sign, weights });
            }
        }
        Err(Limit::Attempts(attempts as u64).into())
    }

    /// The factor of the original polynomial that a factor of this one, times a term, stands for.
    fn restore(&self, factor: &Poly<R>) -> Poly<R> {
        let inverse: Vec<_> = self
            .weights
            .iter()
            .enumerate()
            .map(|(i, weight)| if i == self.main { self.sign } else { -self.sign * weight })
            .collect();
        let factor = shear(factor, self.main, &inverse);
        let low = monomial_content(&factor);
        factor
            .map_exponents(factor.ring(), |old, new| {
                (0..low.len()).for_each(|i| new[i] = old[i] - low[i])
            })
            .primitive_part()
    }

    /// The image in the main variable at a point.
    fn image(&self, point: &[R::Element], control: &Control) -> Result<alg_poly::UniPoly<R>> {
        let values: Vec<_> = self
            .f
            .variables_used()
            .into_iter()
            .filter(|&i| i != self.main)
            .map(|i| (i, point[i].clone()))
            .collect();
        self.f.specialize(&values, control)?.to_univariate(self.main, control)
    }
}

/// The factors, if they multiply to f up to a unit.
fn proved<R: GcdDomain>(
    f: &Poly<R>,
    mut factors: Vec<Poly<R>>,
    control: &Control,
) -> Result<Option<Vec<Poly<R>>>> {
    let degrees = factors
        .iter()
        .map(Poly::degrees)
        .reduce(|a, b| a.iter().zip(b).map(|(a, b)| a + b).collect());
    if degrees != Some(f.degrees()) {
        return Ok(None);
    }
    parallel::sort_by_key(&mut factors, Poly::term_count);
    let product = factors[1..]
        .iter()
        .try_fold(factors[0].clone(), |product, factor| product.checked_mul(factor, control))?;
    Ok((product.normalize() == f.normalize()).then_some(factors))
}

/// The irreducible factors of a square-free polynomial with no monomial factor.
pub(crate) fn over_finite_field<K: FiniteField + GcdRing>(
    f: &Poly<K>,
    method: FactorMethod,
    control: &Control,
) -> Result<Vec<Poly<K>>> {
    /// Failures in the field itself before an extension is tried.
    const ATTEMPTS: usize = 4;
    let field = f.base();
    let mut random = Seed::of(f.ring(), [f]).random();
    let sheared = Sheared::new(f, &mut random, control)?;
    for attempt in 0..ATTEMPTS {
        if let Some(factors) = sheared.attempt(f, attempt, method, &mut random, control)? {
            return Ok(factors);
        } else if attempt == 0 {
            // Factors whose derivative is zero spoil every image, and need other weights.
            let Cofactors { gcd, cofactors: [rest, _], .. } =
                sheared.f.gcd_cofactors(&sheared.f.derivative(sheared.main), control)?;
            let parts = [gcd, rest].map(|part| sheared.restore(&part));
            if !parts[0].is_constant() {
                return Ok(parts
                    .iter()
                    .map(|part| over_finite_field(part, method, control))
                    .collect::<Result<Vec<_>>>()?
                    .concat());
            }
        }
    }
    for attempt in 0..if field.size() == 2 { ATTEMPTS } else { 0 } {
        let up = |c: &K::Element| u64::from(!field.is_zero(c));
        if let Some(factors) =
            sheared.attempt_in(&BinaryField, &up, f, attempt, method, &mut random, control)?
        {
            return Ok(descend(field, factors, |&c| field.from_integer(&c.into())));
        }
    }
    let mut bits = (f.term_count() as f64 * sheared.f.total_degree().unwrap_or(0) as f64).log2();
    for attempt in 0..ATTEMPTS {
        let Some(table) = ZechField::extending(field, bits + 2.0 * attempt as f64, control)? else {
            break;
        };
        let up = |c: &K::Element| table.embed(field, c);
        if let Some(factors) =
            sheared.attempt_in(&table, &up, f, attempt, method, &mut random, control)?
        {
            let down = |&c: &u32| table.restrict(field, c).expect("the Frobenius map fixes it");
            return Ok(descend(field, factors, down));
        }
    }
    for attempt in 0..RETRIES as usize {
        bits += 2.0;
        let extension = extension_with(field, bits, control)?;
        let up = |c: &K::Element| extension.embed(c.clone());
        if let Some(factors) =
            sheared.attempt_in(&extension, &up, f, attempt, method, &mut random, control)?
        {
            return Ok(descend(field, factors, |c| c[0].clone()));
        }
    }
    Err(Limit::Attempts(RETRIES).into())
}

/// The factors over a field from those over an extension: each is the product of some conjugates.
fn descend<K: FiniteField, L: FiniteField>(
    field: &K,
    mut factors: Vec<Poly<L>>,
    down: impl Fn(&L::Element) -> K::Element,
) -> Vec<Poly<K>> {
    let conjugate = |g: &Poly<L>| {
        g.map(g.base(), |c| {
            (0..field.absolute_degree()).fold(c.clone(), |c, _| g.base().frobenius(&c))
        })
    };
    let mut own = Vec::new();
    while let Some(first) = factors.pop() {
        let next = |g: &Poly<L>| Some(conjugate(g)).filter(|next| *next != first);
        let orbit: Vec<_> = std::iter::successors(Some(first.clone()), next).collect();
        factors.retain(|factor| !orbit.contains(factor));
        own.push(first.ring().product(orbit).map(field, &down));
    }
    own
}

impl<K: FiniteField> Sheared<K> {
    /// [`Self::attempt`] over an extension.
    #[expect(clippy::too_many_arguments, reason = "those of `attempt`, and the extension")]
    fn attempt_in<L: FiniteField>(
        &self,
        extension: &L,
        up: &dyn Fn(&K::Element) -> L::Element,
        f: &Poly<K>,
        attempt: usize,
        method: FactorMethod,
        random: &mut Random,
        control: &Control,
    ) -> Result<Option<Vec<Poly<L>>>> {
        let (main, sign, weights) = (self.main, self.sign, self.weights.clone());
        Sheared { f: self.f.map(extension, up), main, sign, weights }.attempt(
            &f.map(extension, up),
            attempt,
            method,
            random,
            control,
        )
    }

    /// The monic factors of the original f, or `None` after bad luck.
    fn attempt(
        &self,
        f: &Poly<K>,
        attempt: usize,
        method: FactorMethod,
        random: &mut Random,
        control: &Control,
    ) -> Result<Option<Vec<Poly<K>>>> {
        let field = f.base();
        let point: Dense<K> = std::iter::repeat_with(|| field.sample(random))
            .filter(|c| !field.is_zero(c))
            .take(self.weights.len())
            .collect();
        let image = self.image(&point, control)?;
        if !finite::is_square_free(field, image.coefficients(), control)? {
            return Ok(None);
        }
        let anchors: Vec<_> = finite::factor(&image.monic()?, method, control)?
            .into_iter()
            .map(|g| g.into_coefficients())
            .collect();
        match lift(&self.f, self.main, &point, &anchors, 2 + attempt, random, control)?.as_deref() {
            None => Ok(None),
            Some([_]) => Ok(Some(vec![f.monic()?])),
            Some(factors) => {
                proved(f, factors.iter().map(|factor| self.restore(factor)).collect(), control)
            }
        }
    }
}

/// The irreducible factors of a primitive square-free polynomial with no monomial factor.
pub(crate) fn over_integers(
    f: &Poly<Integers>,
    method: FactorMethod,
    control: &Control,
) -> Result<Vec<Poly<Integers>>> {
    let seed = Seed::of(f.ring(), [f]);
    let mut random = seed.random();
    let sheared = Sheared::new(f, &mut random, control)?;
    for attempt in 0..RETRIES {
        // Small points keep the image small, but are likelier to make a coefficient vanish.
        let bits = 2 + f.term_count().ilog2() as u64 / 4 + 3 * attempt;
        let point: Vec<_> = sheared.weights.iter().map(|_| random.natural(bits) + 2).collect();
        let image = sheared.image(&point, control)?.primitive_part();
        if image.coefficients()[0].is_zero()
            || !image.gcd_cofactors(&image.derivative(), control)?.gcd.is_constant()
        {
            continue;
        }
        let anchors: Vec<_> = integers::factor(&image, method, control)?
            .into_iter()
            .map(|g| g.into_coefficients())
            .collect();
        if anchors.len() == 1 {
            return Ok(vec![f.clone()]);
        }
        let margin = 2 + attempt as usize;
        let seed = seed.derived(attempt);
        let problem = Lifted { f, sheared: &sheared, point, anchors, margin, seed };
        if let Some(factors) = unless_unlucky(multimodular::solve(&problem, control))? {
            return Ok(factors);
        }
    }
    Err(Limit::Attempts(RETRIES).into())
}

/// The lifts of the factors of one image, modulo one prime after another.
struct Lifted<'a> {
    f: &'a Poly<Integers>,
    sheared: &'a Sheared<Integers>,
    point: Vec<Integer>,
    anchors: Vec<Vec<Integer>>,
    margin: usize,
    seed: Seed,
}

/// The number of factors, their terms negated, and their exponents: an unlucky prime gives more
/// factors or fewer terms. `None` is a failure, which a bad point causes at every prime.
type Shape = Option<(usize, isize, Vec<Vec<u64>>)>;

impl Problem for Lifted<'_> {
    type Shape = Shape;
    type Answer = Option<Vec<Poly<Integers>>>;

    fn family(&self) -> Family {
        Family::Fourier
    }

    fn cost(&self) -> usize {
        1000 * self.f.term_count()
    }

    fn seed(&self) -> Seed {
        self.seed
    }

    fn image(&self, field: &PrimeField, control: &Control) -> Result<Option<Image<Shape>>> {
        let (f, point) = (&self.sheared.f, field.reduce_all(&self.point));
        let reduced =
            f.with_coefficients(&f.ring().over(*field), field.reduce_all(f.coefficients()));
        let anchors: Result<Vec<_>> = self
            .anchors
            .iter()
            .map(|g| alg_poly::dense::monic(field, field.reduce_all(g)))
            .collect();
        let (Ok(anchors), true) =
            (anchors, reduced.term_count() == f.term_count() && !point.contains(&0))
        else {
            return Ok(None);
        };
        if !finite::is_square_free(field, &alg_poly::dense::product_all(field, &anchors), control)?
        {
            return Ok(None);
        }
        let factors = lift(
            &reduced,
            self.sheared.main,
            &point,
            &anchors,
            self.margin,
            &mut self.seed.derived(field.prime()).random(),
            control,
        )?;
        let Some(factors) = factors else {
            return Ok(Some(Image { shape: None, residues: Vec::new() }));
        };
        let residues: Vec<_> = factors.iter().flat_map(Poly::coefficients).copied().collect();
        let exponents =
            factors.iter().map(|factor| factor.terms().flat_map(|term| term.0).collect()).collect();
        Ok(Some(Image {
            shape: Some((factors.len(), -(residues.len() as isize), exponents)),
            residues,
        }))
    }

    fn conclude(&self, images: &Images<Shape>, control: &Control) -> Result<Option<Self::Answer>> {
        let (ring, f): (&PolyRing<Integers>, _) = (self.f.ring(), &self.sheared.f);
        let exponents = match &images.shape {
            None => return Ok(Some(None)),
            Some((1, ..)) => return Ok(Some(Some(vec![self.f.clone()]))),
            Some((.., exponents)) => exponents,
        };
        let factors = images.settled_integers().map(|mut coefficients| {
            let factor = |exponents: &Vec<u64>| {
                ring.assemble(
                    exponents,
                    coefficients.drain(..exponents.len() / ring.variable_count()).collect(),
                )
            };
            exponents.iter().map(factor).map(|factor| self.sheared.restore(&factor)).collect()
        });
        let factors = factors.map_or(Ok(None), |factors| proved(self.f, factors, control))?;
        let hopeless = images.modulus().bits()
            > 2 * Integer::max_bits(f.coefficients()) + f.degrees().iter().sum::<u64>() + 128;
        Ok((factors.is_some() || hopeless).then_some(factors))
    }
}
