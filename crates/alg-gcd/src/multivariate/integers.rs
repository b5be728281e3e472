//! The gcd in several variables over Z. A first prime finds the degrees or the terms, and further
//! ones only the coefficients. If they contradict it, another prime is made the first.

use alg_poly::Poly;
use alg_poly::dense::Dense;
use alg_rings::multimodular::{self, Family, Image, Images, Problem};
use alg_rings::seed::Seed;
use alg_rings::{Control, Error, Integer, Integers, Limit, PrimeField, Residues, Result, Ring};

use super::brown::Boxes;
use super::divide_both;
use super::fields::boxes_if_dense;
use super::sparse::{Mismatch, Skeleton, Substitution};
use crate::Cofactors;

/// The most attempts of a randomised method in several variables. Few inputs need a second.
pub const RETRIES: u64 = 32;

/// An attempt whose first guess no other prime agrees with has failed, and the next may succeed.
pub fn unless_unlucky<T>(attempt: Result<Option<T>>) -> Result<Option<T>> {
    match attempt {
        Err(Error::Limit(Limit::Attempts(_))) => Ok(None),
        other => other,
    }
}

type Split = Cofactors<Poly<Integers>>;

pub(crate) fn over_integers(
    f: &Poly<Integers>,
    g: &Poly<Integers>,
    control: &Control,
) -> Result<Split> {
    let (contents, control) = ([f.content(), g.content()], &control.quiet());
    if contents.iter().any(|content| content.bits() > 1) {
        let common = contents[0].gcd(&contents[1]);
        let Cofactors { gcd, cofactors: [a, b] } = over_integers(
            &f.divide_coefficients(&contents[0]),
            &g.divide_coefficients(&contents[1]),
            control,
        )?;
        return Ok(Cofactors {
            gcd: gcd.scale(&common),
            cofactors: [a.scale(&(&contents[0] / &common)), b.scale(&(&contents[1] / &common))],
        });
    }
    let boxes = boxes_if_dense(f, g, control);
    let seed = Seed::of(f.ring(), [f, g]);
    // No divisor, scaled by a coefficient, has more bits than this.
    let most_bits = [f, g]
        .map(|f| 2 * Integer::max_bits(f.coefficients()) + f.degrees().iter().sum::<u64>() + 128)
        .into_iter()
        .max()
        .unwrap_or(0);
    // The family's first prime gives an image that is needed anyway.
    let primes =
        Family::Fourier.primes(0, 1).into_iter().chain(seed.primes(Family::Fourier.bits()));
    for (attempt, first) in (0..RETRIES).zip(primes.map(PrimeField::of_prime)) {
        let seed = seed.derived(attempt);
        let split = match &boxes {
            Some(boxes) => dense(boxes, [f, g], first, most_bits, seed, control),
            None => sparse([f, g], first, most_bits, seed, control),
        };
        if let Some(split) = unless_unlucky(split)? {
            return Ok(split);
        }
    }
    Err(Limit::Attempts(RETRIES).into())
}

fn dense(
    boxes: &Boxes,
    operands: [&Poly<Integers>; 2],
    first: PrimeField,
    most_bits: u64,
    seed: Seed,
    control: &Control,
) -> Result<Option<Split>> {
    let random = &mut seed.random();
    let [f, g] = operands;
    let [a, b] = operands.map(|f| first.reduce_all(f.coefficients()));
    let Some(lengths) = boxes.gcd_lengths(&first, [(f, &a), (g, &b)], random, control)? else {
        return Ok(None);
    };
    if lengths.iter().all(|&len| len == 1) {
        return divide_both(f.ring().one(), f, g, control);
    }
    drop((a, b));
    let cells = [0, 1].map(|which| boxes.cells_of(which, operands[which]));
    let arrays = |field: &PrimeField| {
        let reduced = |which: usize| field.reduce_all(operands[which].coefficients());
        [0, 1].map(|which| boxes.array(which, field, &cells[which], reduced(which)))
    };
    let leading = |which: usize| {
        cells[which].iter().zip(operands[which].coefficients()).max().expect("it is not zero").1
    };
    let scale = leading(0).gcd(leading(1));
    let image = |field: &PrimeField, control: &Control| {
        let scale = field.from_integer(&scale);
        let gcd = if scale == 0 {
            None
        } else {
            let points = seed.derived(field.prime()).random().word();
            boxes.gcd(field, &arrays(field), &lengths, points, control)?
        };
        Ok(gcd.map(|mut residues| {
            field.scale(&mut residues, &scale);
            Image { shape: residues.iter().rposition(|&c| c != 0), residues }
        }))
    };
    let prove = |array, control: &Control| {
        boxes
            .polynomial(f.ring(), &lengths, array)
            .map_or(Ok(None), |gcd| divide_both(gcd.primitive_part(), f, g, control))
    };
    multimodular::solve(
        &Lifted { image, prove, cost: boxes.cost() as usize, most_bits, seed },
        control,
    )
}

fn sparse(
    [f, g]: [&Poly<Integers>; 2],
    first: PrimeField,
    most_bits: u64,
    seed: Seed,
    control: &Control,
) -> Result<Option<Split>> {
    let random = &mut seed.random();
    let substitution = Substitution::new(f, g, random, control)?;
    let reduced =
        |field: &PrimeField| substitution.operands.map(|f| field.reduce_all(f.coefficients()));
    let [a, b] = reduced(&first);
    let Some((skeleton, known)): Option<(Skeleton, Dense<PrimeField>)> =
        substitution.interpolate(&first, [&a, &b], random, control)?
    else {
        return Ok(None);
    };
    drop((a, b));

    let image = |field: &PrimeField, control: &Control| {
        let filled = if *field == first || skeleton.degree == 0 {
            Ok(known.clone())
        } else {
            let [a, b] = reduced(field);
            substitution.fill(
                &skeleton,
                field,
                [&a, &b],
                &mut seed.derived(field.prime()).random(),
                control,
            )?
        };
        Ok(match filled {
            Ok(residues) => Some(Image { shape: Some(0), residues }),
            Err(Mismatch::Unlucky) => None,
            Err(Mismatch::Skeleton) => Some(Image { shape: None, residues: Vec::new() }),
        })
    };
    let prove =
        |coefficients, control: &Control| substitution.prove(&skeleton, coefficients, control);
    multimodular::solve(&Lifted { image, prove, cost: 0, most_bits, seed }, control)
}

/// Coefficients that are lifted until `prove` accepts them. The shape `None` gives up.
struct Lifted<I, P> {
    image: I,
    prove: P,
    cost: usize,
    most_bits: u64,
    seed: Seed,
}

impl<I, P> Problem for Lifted<I, P>
where
    I: Fn(&PrimeField, &Control) -> Result<Option<Image<Option<usize>>>> + Sync,
    P: Fn(Vec<Integer>, &Control) -> Result<Option<Split>> + Sync,
{
    type Shape = Option<usize>;
    type Answer = Option<Split>;

    fn family(&self) -> Family {
        Family::Fourier
    }

    fn cost(&self) -> usize {
        self.cost
    }

    fn seed(&self) -> Seed {
        self.seed
    }

    fn image(&self, field: &PrimeField, control: &Control) -> Result<Option<Image<Option<usize>>>> {
        (self.image)(field, control)
    }

    fn conclude(
        &self,
        images: &Images<Option<usize>>,
        control: &Control,
    ) -> Result<Option<Option<Split>>> {
        if images.shape.is_none() {
            return Ok(Some(None));
        }
        let split = images
            .settled_integers()
            .map_or(Ok(None), |coefficients| (self.prove)(coefficients, control))?;
        Ok((split.is_some() || images.modulus().bits() > self.most_bits).then_some(split))
    }
}
