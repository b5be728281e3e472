//! The gcd in several variables over a number field (van Hoeij and Monagan 2002).
//!
//! A first prime finds the degrees, or at a prime ideal of degree one the terms. Further primes
//! give the coefficients, which are combined into fractions until a candidate divides both.

use alg_poly::Poly;
use alg_rings::absolute::{self, Combined, Local, Task};
use alg_rings::jobs::Kind;
use alg_rings::multimodular::Family;
use alg_rings::seed::Seed;
use alg_rings::wire::Lent;
use alg_rings::{
    AbsoluteField, Algebraic, Control, Field, Integer, Limit, PrimeField, Result, Ring, parallel,
};
use borsh::{BorshDeserialize, BorshSerialize};

use super::boxes::Boxes;
use super::brown;
use super::exponents::{divide_by_monomial, monomial_content};
use super::fields::boxes_if_dense;
use super::retries::{RETRIES, unless_unlucky};
use super::sparse::{Filling, Skeleton, Substitution};
use crate::cofactors::{Cofactors, PARALLEL_TERMS};

type Polynomial = Poly<AbsoluteField>;
type Split = Cofactors<Polynomial>;

/// At least one prime in k has an ideal of degree one, so one is among k times this many.
const PRIMES_PER_DEGREE: usize = 32;
/// The cycles of an image over a prime field that stand for one product of elements (an estimate).
const CYCLES_PER_PRODUCT: f64 = 8.0;

/// The monic gcd, with its cofactors.
pub(crate) fn over_number_field(
    f: &Polynomial,
    g: &Polynomial,
    control: &Control,
) -> Result<Split> {
    let control = &control.quiet();
    let field = f.base();
    let mut inputs = field.clear_denominators(f.coefficients()).0;
    inputs.extend(field.clear_denominators(g.coefficients()).0);
    let boxes = boxes_if_dense(f, g, control);
    let seed = Seed::of(f.ring(), [f, g]);
    for number in 0..RETRIES {
        let attempt = Attempt {
            operands: [f.into(), g.into()],
            inputs: inputs[..].into(),
            seed: seed.derived(number),
        };
        let split = match &boxes {
            Some(boxes) => attempt.dense(boxes, control),
            None => attempt.sparse(control),
        };
        if let Some(split) = unless_unlucky(split)? {
            return Ok(split);
        }
    }
    Err(Limit::Attempts(RETRIES).into())
}

/// f over the monic associate of a divisor. That associate is k times as long, and is not formed.
fn over_monic(
    f: &Polynomial,
    divisor: &Polynomial,
    control: &Control,
) -> Result<Option<Polynomial>> {
    f.scale(&divisor.coefficients()[0]).exact_quotient(divisor, control)
}

/// One choice of the first prime and of the points.
#[derive(BorshSerialize, BorshDeserialize)]
struct Attempt<'a> {
    operands: [Lent<'a, Polynomial>; 2],
    /// The coefficients of both, without denominators.
    inputs: Lent<'a, [Algebraic]>,
    seed: Seed,
}

impl Attempt<'_> {
    fn operands(&self) -> [&Polynomial; 2] {
        [&self.operands[0], &self.operands[1]]
    }

    fn field(&self) -> &AbsoluteField {
        self.operands()[0].base()
    }

    fn first_primes(&self) -> impl Iterator<Item = PrimeField> + use<> {
        self.seed.primes(Family::Fourier.bits()).map(PrimeField::of_prime)
    }

    /// The images of the inputs, operand by operand.
    fn parts<'a, E>(&self, inputs: &'a [E]) -> [&'a [E]; 2] {
        inputs.split_at(self.operands()[0].term_count()).into()
    }

    fn seed_in<K: Field>(&self, field: &K) -> Seed {
        self.seed.derived(field.characteristic().window(0))
    }

    fn coprime(&self) -> Split {
        Cofactors {
            gcd: self.operands()[0].ring().one(),
            cofactors: self.operands().map(Poly::clone),
        }
    }

    fn dense(&self, boxes: &Boxes, control: &Control) -> Result<Option<Split>> {
        let Some(first) = self.first_primes().next() else { return Ok(None) };
        let (algebra, inputs) = absolute::in_algebra(self.field(), &first, &self.inputs);
        let random = &mut self.seed.random();
        let lengths =
            boxes.gcd_lengths(&algebra, self.operands(), self.parts(&inputs), random, control);
        let Some(lengths) = absolute::unless_zero_divisor(lengths)? else { return Ok(None) };
        if lengths.iter().all(|&len| len == 1) {
            return Ok(Some(self.coprime()));
        }
        let cells = [0, 1].map(|which| boxes.cells_of(which, self.operands()[which]));
        let task = Dense { attempt: self.into(), boxes: boxes.into(), cells, lengths };
        absolute::solve(self.field(), &self.inputs, &task, control)
    }

    fn sparse(&self, control: &Control) -> Result<Option<Split>> {
        let field = self.field();
        let [f, g] = self.operands();
        let mut primes = self.first_primes().take(PRIMES_PER_DEGREE * field.degree());
        let reduced = |first| Some((first, absolute::at_root(field, &first, &self.inputs)?));
        let Some((first, inputs)) = primes.find_map(reduced) else { return Ok(None) };
        let random = &mut self.seed.random();
        let substitution = Substitution::new(f, g, random, control)?;
        let interpolated =
            substitution.interpolate(&first, self.parts(&inputs), random, control)?;
        let Some((skeleton, _)) = interpolated else { return Ok(None) };
        if skeleton.degree == 0 {
            return Ok(Some(self.coprime()));
        }
        absolute::solve(
            field,
            &self.inputs,
            &Sparse { attempt: self.into(), substitution, skeleton },
            control,
        )
    }

    /// The monic associate of a candidate and its cofactors, if it divides both.
    fn trial(&self, candidate: &Polynomial, control: &Control) -> Result<Option<Split>> {
        let pays = self.inputs.len() * self.field().degree() >= PARALLEL_TERMS;
        let quotients =
            parallel::try_map(pays, self.operands(), |f| over_monic(f, candidate, control))?;
        let Ok([Some(a), Some(b)]) = <[_; 2]>::try_from(quotients) else { return Ok(None) };
        Ok(Some(Cofactors { gcd: candidate.monic()?, cofactors: [a, b] }))
    }

    /// The same from an associate of the cofactor of one operand.
    fn trial_of_cofactor(
        &self,
        cofactor: &Polynomial,
        which: usize,
        control: &Control,
    ) -> Result<Option<Split>> {
        let field = self.field();
        let own = self.operands()[which];
        let Some(gcd) = over_monic(own, cofactor, control)? else { return Ok(None) };
        let Some(other) = over_monic(self.operands()[1 - which], &gcd, control)? else {
            return Ok(None);
        };
        let unit = field.mul(&own.coefficients()[0], &field.inverse(&cofactor.coefficients()[0])?);
        let mut cofactors = [cofactor.scale(&unit), other];
        cofactors.rotate_left(which);
        Ok(Some(Cofactors { gcd: gcd.monic()?, cofactors }))
    }

    /// The end of the attempt, if it has found the gcd or rests on a wrong guess. The coefficients
    /// of a divisor are bounded by its degrees, and their denominators by the discriminant.
    fn outcome(&self, split: Option<Split>, bits: u64) -> Option<Option<Split>> {
        /// Room for a numerator and a denominator, each with an estimate that is generous.
        const SLACK: u64 = 8;
        let modulus = self.field().integral_modulus();
        let k = modulus.len() as u64;
        let of_field = k * (Integer::max_bits(modulus) + k);
        let of_inputs = self.inputs.iter().map(Algebraic::bits).max().unwrap_or(0);
        let degrees: u64 = self.operands().iter().flat_map(|f| f.degrees()).sum();
        let is_hopeless = bits > SLACK * (of_field + of_inputs + degrees + 64);
        (split.is_some() || is_hopeless).then_some(split)
    }
}

/// Brown's method, with known bounds on the lengths of the gcd.
#[derive(BorshSerialize, BorshDeserialize)]
struct Dense<'a> {
    attempt: Lent<'a, Attempt<'a>>,
    boxes: Lent<'a, Boxes>,
    cells: [Vec<usize>; 2],
    lengths: Vec<usize>,
}

impl Task for Dense<'_> {
    const NAME: &'static str = "algebraic-dense-gcd";
    /// The leading cell.
    type Shape = Option<usize>;
    /// `None` if the attempt has failed.
    type Answer = Option<Split>;

    fn products(&self) -> usize {
        (self.boxes.cost() / CYCLES_PER_PRODUCT) as usize
    }

    fn image<K: Field>(
        &self,
        field: &K,
        inputs: Vec<K::Element>,
        control: &Control,
    ) -> Local<Self::Shape, K> {
        let parts = self.attempt.parts(&inputs);
        let arrays = [0, 1]
            .map(|which| self.boxes.array(which, field, &self.cells[which], parts[which].to_vec()));
        // The coefficient in the last cell of the gcd divides this.
        let scale = arrays[0][self.cells[0].iter().copied().max().unwrap_or(0)].clone();
        field.inverse(&scale)?;
        let seed = self.attempt.seed_in(field).random().word();
        let gcd = brown::gcd(field, &self.boxes, &arrays, &self.lengths, seed, control)?;
        Ok(gcd.map(|gcd| {
            let leading = gcd.iter().rposition(|c| !field.is_zero(c));
            (leading, absolute::with_multiples(field, gcd, scale))
        }))
    }

    fn conclude(
        &self,
        values: &Combined<Self::Shape>,
        control: &Control,
    ) -> Result<Option<Self::Answer>> {
        let ring = self.attempt.operands()[0].ring();
        let array = values.ratios().map(|ratios| ratios.numerators);
        let split = match array.and_then(|array| self.boxes.polynomial(ring, &self.lengths, array))
        {
            Some(candidate) => self.attempt.trial(&candidate, control)?,
            None => None,
        };
        Ok(self.attempt.outcome(split, values.bits()))
    }
}

/// The coefficients of known terms.
#[derive(BorshSerialize, BorshDeserialize)]
struct Sparse<'a> {
    attempt: Lent<'a, Attempt<'a>>,
    substitution: Substitution,
    skeleton: Skeleton,
}

#[derive(PartialEq, Eq, PartialOrd, Ord, BorshSerialize, BorshDeserialize)]
enum Terms {
    Refuted,
    Fitting,
}

impl Sparse<'_> {
    fn prove(&self, coefficients: Vec<Algebraic>, control: &Control) -> Result<Option<Split>> {
        let multiple = self.skeleton.polynomial(self.attempt.operands()[0].ring(), coefficients);
        if multiple.is_zero() {
            return Ok(None);
        }
        let found = divide_by_monomial(&multiple, &monomial_content(&multiple));
        let claim = self.substitution.claim(&self.skeleton);
        let split = match claim.cofactor() {
            Some(which) => self.attempt.trial_of_cofactor(&found, which, control)?,
            None => self.attempt.trial(&found, control)?,
        };
        Ok(split.filter(|split| claim.is_attained_by(&split.gcd)))
    }
}

impl Task for Sparse<'_> {
    const NAME: &'static str = "algebraic-sparse-gcd";
    type Shape = Terms;
    /// `None` if the attempt has failed.
    type Answer = Option<Split>;

    fn products(&self) -> usize {
        (self.substitution.filling_cost(&self.skeleton) / CYCLES_PER_PRODUCT) as usize
    }

    /// Monomials need many points to be told apart.
    fn family(&self) -> Option<Family> {
        Some(Family::Fourier)
    }

    fn image<K: Field>(
        &self,
        field: &K,
        inputs: Vec<K::Element>,
        control: &Control,
    ) -> Local<Terms, K> {
        let parts = self.attempt.parts(&inputs);
        let random = &mut self.attempt.seed_in(field).random();
        Ok(match self.substitution.fill(&self.skeleton, field, parts, random, control)? {
            Filling::Coefficients(coefficients) => Some((Terms::Fitting, coefficients)),
            Filling::Unlucky => None,
            Filling::WrongSkeleton => Some((Terms::Refuted, Vec::new())),
        })
    }

    fn conclude(
        &self,
        values: &Combined<Terms>,
        control: &Control,
    ) -> Result<Option<Self::Answer>> {
        if *values.shape() == Terms::Refuted {
            return Ok(Some(None));
        }
        let split = match values.fractions() {
            Some(fractions) => self.prove(fractions.numerators, control)?,
            None => None,
        };
        Ok(self.attempt.outcome(split, values.bits()))
    }
}

/// Its problems, for workers.
pub(super) fn kinds() -> Vec<Kind<'static>> {
    vec![absolute::kind::<Dense>(), absolute::kind::<Sparse>()]
}
