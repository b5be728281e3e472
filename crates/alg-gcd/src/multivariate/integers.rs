//! The gcd in several variables over Z. A first prime finds the degrees or the terms, and further
//! ones only the coefficients. If they contradict it, another prime is made the first.

use alg_poly::Poly;
use alg_poly::dense::Dense;
use alg_rings::multimodular::{self, Family, Image, Images, Problem};
use alg_rings::{Control, Integer, Integers, PrimeField, Random, Residues, Result, Ring};

use super::brown::Boxes;
use super::divide_both;
use super::fields::boxes_if_dense;
use super::sparse::{Mismatch, Skeleton, Substitution};
use crate::Cofactors;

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
    let (boxes, mut random) = (boxes_if_dense(f, g, control), Random::new(0));
    // No divisor, scaled by a coefficient, has more bits than this.
    let most_bits = [f, g]
        .map(|f| 2 * Integer::max_bits(f.coefficients()) + f.degrees().iter().sum::<u64>() + 128)
        .into_iter()
        .max()
        .unwrap_or(0);
    for attempt in 0.. {
        let first = PrimeField::of_prime(Family::Fourier.primes(attempt, 1)[0]);
        let split = match &boxes {
            Some(boxes) => dense(boxes, [f, g], first, most_bits, &mut random, control)?,
            None => sparse([f, g], first, most_bits, &mut random, control)?,
        };
        if let Some(split) = split {
            return Ok(split);
        }
    }
    unreachable!("only finitely many primes are unlucky")
}

fn dense(
    boxes: &Boxes,
    operands: [&Poly<Integers>; 2],
    first: PrimeField,
    most_bits: u64,
    random: &mut Random,
    control: &Control,
) -> Result<Option<Split>> {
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
    let (scale, seed) = (leading(0).gcd(leading(1)), random.word());
    let image = |field: &PrimeField, control: &Control| {
        let scale = field.from_integer(&scale);
        let gcd = if scale == 0 {
            None
        } else {
            boxes.gcd(field, &arrays(field), &lengths, seed ^ field.prime(), control)?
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
    multimodular::solve(&Lifted { image, prove, cost: boxes.cost() as usize, most_bits }, control)
}

fn sparse(
    [f, g]: [&Poly<Integers>; 2],
    first: PrimeField,
    most_bits: u64,
    random: &mut Random,
    control: &Control,
) -> Result<Option<Split>> {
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
    let seed = random.word();
    let image = |field: &PrimeField, control: &Control| {
        let filled = if *field == first || skeleton.degree == 0 {
            Ok(known.clone())
        } else {
            let [a, b] = reduced(field);
            substitution.fill(
                &skeleton,
                field,
                [&a, &b],
                &mut Random::new(seed ^ field.prime()),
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
    multimodular::solve(&Lifted { image, prove, cost: 0, most_bits }, control)
}

/// Coefficients that are lifted until `prove` accepts them. The shape `None` gives up.
struct Lifted<I, P> {
    image: I,
    prove: P,
    cost: usize,
    most_bits: u64,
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
