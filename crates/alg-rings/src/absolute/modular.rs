//! Problems over a number field, for the multi-modular driver.
//!
//! A [`Task`] is written once, over any field. At a prime that splits it runs at each root of the
//! defining polynomial, and the results are interpolated. At any other it runs once, in the
//! [`ResidueAlgebra`]. Either way an image has the k coefficients of each value.

use std::borrow::Cow;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::algebra::{ResidueAlgebra, unless_zero_divisor};
use super::combined::{Combined, LastSearch};
use super::element::Algebraic;
use super::field::AbsoluteField;
use super::splitting::{self, Sieve};
use crate::crt::Reducer;
use crate::jobs::Kind;
use crate::kernels::matrix::Block;
use crate::multimodular::{self, Family, Image, Images, Problem};
use crate::seed::Seed;
use crate::wire::{self, Lent, Wire};
use crate::{Control, Field, Integer, PrimeField, Rational, Residues, Result, Ring};
use crate::{budget, slices, wire_form};

/// From this degree, the tiled matrix product gains more than wider primes do (an estimate).
const TILED_DEGREE: usize = 8;
/// What an operation on an element costs beyond its k^2 products (an estimate).
const ELEMENT_COST: usize = 32;

/// The shape of an image and its values, or `None` if the prime does not suit.
pub type Local<S, K> = Result<Option<(S, Vec<<K as Ring>::Element>)>>;

/// A computation on integral elements that commutes with their reduction at most primes. Its form
/// has all that [`Self::image`] needs, and its crate lists its [`kind`].
pub trait Task: Sync + Wire {
    /// See [`Problem::NAME`].
    const NAME: &'static str;
    /// See [`Image::shape`].
    type Shape: Ord + Wire + Send + Sync;
    /// The answer.
    type Answer;

    /// About how many products of elements an image takes.
    fn products(&self) -> usize;
    /// The values, from the reduced inputs. A division by zero drops the prime.
    fn image<K: Field>(
        &self,
        field: &K,
        inputs: Vec<K::Element>,
        control: &Control,
    ) -> Local<Self::Shape, K>;
    /// The answer, if the images so far give it.
    fn conclude(
        &self,
        values: &Combined<Self::Shape>,
        control: &Control,
    ) -> Result<Option<Self::Answer>>;

    /// The primes to use, where the degree of the field should not decide.
    fn family(&self) -> Option<Family> {
        None
    }

    /// See [`Problem::bound`].
    fn bound(&self) -> Option<Integer> {
        None
    }

    /// A hash that settles the images together with the inputs; see [`Problem::identity`].
    fn identity(&self) -> Result<Option<Seed>> {
        Ok(None)
    }
}

/// Solves a task from its images. The inputs are integral.
pub fn solve<T: Task>(
    field: &AbsoluteField,
    inputs: &[Algebraic],
    task: &T,
    control: &Control,
) -> Result<T::Answer> {
    multimodular::solve(&Lifting::new(field.into(), inputs.into(), task.into()), &control.quiet())
}

/// What a worker needs to serve a task.
pub fn kind<T: Task + Send + 'static>() -> Kind<'static> {
    multimodular::kind::<Lifting<'static, T>>()
}

wire_form!(
    [] AbsoluteField,
    |field| (field.name(), field.modulus()),
    |(name, modulus): (String, Vec<Rational>)| Ok(AbsoluteField::unchecked(&name, &modulus)),
);
wire_form!(
    [] Algebraic,
    |a| (&a.numerator, &a.denominator),
    |(numerator, denominator)| Ok(Algebraic { numerator, denominator }),
);

/// The first coefficient of each element, then the second, and so on to the longest.
fn planes_of(elements: &[Algebraic]) -> Vec<Integer> {
    let len = elements.iter().map(|a| a.numerator.len()).fold(1, usize::max);
    budget::hold(len.saturating_mul(elements.len() * size_of::<Integer>()));
    let plane = |j| elements.iter().map(move |a| a.numerator.get(j).cloned().unwrap_or_default());
    (0..len).flat_map(plane).collect()
}

/// The images of integral elements at a prime ideal of degree one, if an odd prime has one.
pub fn at_root(
    field: &AbsoluteField,
    residues: &PrimeField,
    elements: &[Algebraic],
) -> Option<Vec<u64>> {
    let root = splitting::root(residues, field.integral_modulus())?;
    let powers = slices::powers(residues, &root, field.degree());
    Some(
        elements
            .iter()
            .map(|a| residues.dot(&residues.reduce_all(&a.numerator), &powers))
            .collect(),
    )
}

/// The residue algebra at a prime, and the images of integral elements in it.
pub fn in_algebra(
    field: &AbsoluteField,
    residues: &PrimeField,
    elements: &[Algebraic],
) -> (ResidueAlgebra, Vec<<ResidueAlgebra as Ring>::Element>) {
    let algebra = ResidueAlgebra::new(*residues, &residues.reduce_all(field.integral_modulus()));
    let images = elements.iter().map(|a| algebra.reduce(&residues.reduce_all(&a.numerator)));
    let images = images.collect();
    (algebra, images)
}

/// The inputs, prepared for many primes.
struct Reduction<'a> {
    field: Lent<'a, AbsoluteField>,
    inputs: Lent<'a, [Algebraic]>,
    planes: Reducer<'static>,
    /// The coefficients that a value has: only one, if all inputs are rational.
    degree: usize,
    family: Family,
    cost: usize,
    sieve: Mutex<Sieve>,
}

impl<'a> Reduction<'a> {
    fn new(
        field: Lent<'a, AbsoluteField>,
        inputs: Lent<'a, [Algebraic]>,
        family: Option<Family>,
        products: usize,
    ) -> Self {
        let planes = planes_of(&inputs);
        let degree = if planes.len() == inputs.len() { 1 } else { field.degree() };
        let by_degree = if degree >= TILED_DEGREE { Family::Matrix } else { Family::Fourier };
        let family = family.unwrap_or(by_degree);
        let cost = products.saturating_mul(degree * degree + ELEMENT_COST);
        let sieve = Mutex::new(Sieve::new(family, degree, if degree == 1 { 0 } else { cost }));
        Reduction {
            field,
            inputs,
            planes: Reducer::of(Cow::Owned(planes)),
            degree,
            family,
            cost,
            sieve,
        }
    }

    fn sieve(&self) -> MutexGuard<'_, Sieve> {
        self.sieve.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

struct Lifting<'a, T> {
    reduction: Reduction<'a>,
    task: Lent<'a, T>,
    last_search: LastSearch,
}

wire_form!(
    [T: Task] Lifting<'_, T>,
    |lifting| (&lifting.reduction.field, &lifting.reduction.inputs, &lifting.task),
    |(field, inputs, task)| Ok(Lifting::new(field, inputs, task)),
);

impl<'a, T: Task> Lifting<'a, T> {
    fn new(
        field: Lent<'a, AbsoluteField>,
        inputs: Lent<'a, [Algebraic]>,
        task: Lent<'a, T>,
    ) -> Self {
        let reduction = Reduction::new(field, inputs, task.family(), task.products());
        Lifting { reduction, task, last_search: LastSearch::default() }
    }

    /// The planes of the values, from those of the inputs.
    fn local(&self, field: &PrimeField, control: &Control) -> Local<T::Shape, PrimeField> {
        let planes = self.reduction.planes.residues(field);
        if self.reduction.degree == 1 {
            return self.task.image(field, planes, control);
        }
        let modulus = field.reduce_all(self.reduction.field.integral_modulus());
        let verdict = self.reduction.sieve().verdict(field.prime());
        if verdict.unwrap_or_else(|| splitting::splits(field, &modulus)) {
            return self.at_roots(field, &modulus, &planes, control);
        }
        let algebra = ResidueAlgebra::new(*field, &modulus);
        let mut inputs = vec![algebra.zero(); self.reduction.inputs.len()];
        algebra.read_planes(&planes, &mut inputs);
        Ok(self.task.image(&algebra, inputs, control)?.map(|(shape, values)| {
            let mut planes = Vec::new();
            algebra.push_planes(&values, &mut planes);
            (shape, planes)
        }))
    }

    fn at_roots(
        &self,
        field: &PrimeField,
        modulus: &[u64],
        planes: &[u64],
        control: &Control,
    ) -> Local<T::Shape, PrimeField> {
        let k = self.reduction.degree;
        let count = self.reduction.inputs.len();
        let roots = splitting::roots(field, modulus.to_vec(), k);
        let Some(basis) = splitting::lagrange(field, &roots, modulus).filter(|_| roots.len() == k)
        else {
            return Ok(None);
        };
        let powers = splitting::vandermonde(field, &roots, planes.len() / count);
        let mut shared = None;
        let mut results = Vec::new();
        for inputs in combinations(field, &powers, k, planes).chunks(count) {
            let Some((shape, values)) = self.task.image(field, inputs.to_vec(), control)? else {
                return Ok(None);
            };
            if shared.is_some_and(|shared| shared != shape) {
                return Ok(None);
            }
            shared = Some(shape);
            results.extend(values);
        }
        let interpolation = Block::new(&basis, k, k).transposed();
        Ok(shared.map(|shape| (shape, combinations(field, &interpolation, k, &results))))
    }
}

/// The product of a matrix of so many rows and another that fits it.
fn combinations(field: &PrimeField, left: &[u64], rows: usize, right: &[u64]) -> Vec<u64> {
    let depth = left.len() / rows;
    let width = right.len() / depth;
    let mut product = vec![0; rows * width];
    let right = Block::new(right, depth, width);
    field.add_matrix_product(&mut product, width, Block::new(left, rows, depth), right);
    product
}

impl<T: Task> Problem for Lifting<'_, T> {
    const NAME: &'static str = T::NAME;
    type Shape = T::Shape;
    type Answer = T::Answer;

    fn family(&self) -> Family {
        self.reduction.family
    }

    fn primes(&self, _: usize, count: usize) -> Vec<u64> {
        self.reduction.sieve().take(self.reduction.field.integral_modulus(), count)
    }

    fn cost(&self) -> usize {
        self.reduction.cost
    }

    fn seed(&self) -> Seed {
        Seed::of(&*self.reduction.field, &*self.reduction.inputs)
    }

    fn identity(&self) -> Result<Option<Seed>> {
        let Some(task) = self.task.identity()? else { return Ok(None) };
        let Reduction { field, inputs, .. } = &self.reduction;
        Ok(Some(Seed::of_bytes(&wire::encode(&(field, inputs, task))?)))
    }

    fn bound(&self) -> Option<Integer> {
        self.task.bound()
    }

    fn image(&self, field: &PrimeField, control: &Control) -> Result<Option<Image<T::Shape>>> {
        let local = unless_zero_divisor(self.local(field, control))?;
        Ok(local.map(|(shape, residues)| Image { shape, residues }))
    }

    fn conclude(&self, images: &Images<T::Shape>, control: &Control) -> Result<Option<T::Answer>> {
        self.task
            .conclude(&Combined::new(images, self.reduction.degree, &self.last_search), control)
    }
}
