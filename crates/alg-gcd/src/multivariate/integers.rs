//! The gcd in several variables over Z. A first prime finds the degrees or the terms, and further
//! ones only the coefficients. If they contradict it, another prime is made the first.

use alg_poly::Poly;
use alg_rings::jobs::Kind;
use alg_rings::multimodular::{self, Family, Image, Images, Problem};
use alg_rings::seed::Seed;
use alg_rings::wire::Lent;
use alg_rings::{Control, Integer, Integers, Limit, PrimeField, Residues, Result, Ring};
use borsh::{BorshDeserialize, BorshSerialize};

use super::boxes::Boxes;
use super::brown;
use super::fields::boxes_if_dense;
use super::retries::{RETRIES, most_bits, unless_unlucky};
use super::sparse::{Filling, Skeleton, Substitution};
use crate::cofactors::{Cofactors, divide_both};

type ZPoly = Poly<Integers>;
type Split = Cofactors<ZPoly>;

/// Any associate of the gcd, with its cofactors.
pub(crate) fn over_integers(f: &ZPoly, g: &ZPoly, control: &Control) -> Result<Split> {
    let control = &control.quiet();
    let f_content = f.content();
    let g_content = g.content();
    if f_content.bits() <= 1 && g_content.bits() <= 1 {
        return of_primitive(f, g, control);
    }
    let f = f.divide_coefficients(&f_content);
    let g = g.divide_coefficients(&g_content);
    let Cofactors { gcd, cofactors: [a, b] } = of_primitive(&f, &g, control)?;
    let common = f_content.gcd(&g_content);
    Ok(Cofactors {
        gcd: gcd.scale(&common),
        cofactors: [a.scale(&(&f_content / &common)), b.scale(&(&g_content / &common))],
    })
}

fn of_primitive(f: &ZPoly, g: &ZPoly, control: &Control) -> Result<Split> {
    let boxes = boxes_if_dense(f, g, control);
    let seed = Seed::of(f.ring(), [f, g]);
    let most_bits = most_bits(f).max(most_bits(g));
    // The family's first prime gives an image that is needed anyway.
    let primes =
        Family::Fourier.primes(0, 1).into_iter().chain(seed.primes(Family::Fourier.bits()));
    for (number, prime) in (0..RETRIES).zip(primes) {
        let first = PrimeField::of_prime(prime);
        let attempt = Attempt {
            operands: [f.into(), g.into()],
            first,
            most_bits,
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

/// One choice of the first prime and of the points.
#[derive(BorshSerialize, BorshDeserialize)]
struct Attempt<'a> {
    operands: [Lent<'a, ZPoly>; 2],
    first: PrimeField,
    most_bits: u64,
    seed: Seed,
}

impl Attempt<'_> {
    fn operands(&self) -> [&ZPoly; 2] {
        [&self.operands[0], &self.operands[1]]
    }

    fn reduced(&self, field: &PrimeField) -> [Vec<u64>; 2] {
        self.operands().map(|f| field.reduce_all(f.coefficients()))
    }

    fn dense(&self, boxes: &Boxes, control: &Control) -> Result<Option<Split>> {
        let [f, g] = self.operands();
        let lengths = {
            let [a, b] = self.reduced(&self.first);
            boxes.gcd_lengths(&self.first, [f, g], [&a, &b], &mut self.seed.random(), control)?
        };
        let Some(lengths) = lengths else { return Ok(None) };
        if lengths.iter().all(|&len| len == 1) {
            return divide_both(f.ring().one(), f, g, control);
        }
        let cells = [boxes.cells_of(0, f), boxes.cells_of(1, g)];
        let scale = in_last_cell(f, &cells[0]).gcd(in_last_cell(g, &cells[1]));
        let way = Way::Dense(Dense { boxes: boxes.into(), lengths, cells, scale });
        multimodular::solve(&Lifting { attempt: self.into(), way }, control)
    }

    fn sparse(&self, control: &Control) -> Result<Option<Split>> {
        let [f, g] = self.operands();
        let random = &mut self.seed.random();
        let substitution = Substitution::new(f, g, random, control)?;
        let interpolated = {
            let [a, b] = self.reduced(&self.first);
            substitution.interpolate(&self.first, [&a, &b], random, control)?
        };
        let Some((skeleton, first_residues)) = interpolated else { return Ok(None) };
        let sparse = Sparse { substitution, skeleton, first_residues };
        let way = Way::Sparse((&sparse).into());
        multimodular::solve(&Lifting { attempt: self.into(), way }, control)
    }
}

/// The coefficient of the term whose cell is the last.
fn in_last_cell<'a>(f: &'a ZPoly, cells: &[usize]) -> &'a Integer {
    let term = (0..cells.len()).max_by_key(|&term| cells[term]).expect("f is not zero");
    &f.coefficients()[term]
}

/// The leading cell of a dense image, and 0 for a sparse one. `None`, which is below all others,
/// ends the attempt.
type Shape = Option<usize>;

/// Brown's method, with known bounds on the lengths of the gcd.
#[derive(BorshSerialize, BorshDeserialize)]
struct Dense<'a> {
    boxes: Lent<'a, Boxes>,
    lengths: Vec<usize>,
    cells: [Vec<usize>; 2],
    /// The coefficient in the last cell of the gcd divides this.
    scale: Integer,
}

impl Dense<'_> {
    fn image(
        &self,
        attempt: &Attempt,
        field: &PrimeField,
        control: &Control,
    ) -> Result<Option<Image<Shape>>> {
        let Dense { boxes, lengths, cells, scale } = self;
        let scale = field.from_integer(scale);
        if scale == 0 {
            return Ok(None);
        }
        let arrays = [0, 1].map(|which| {
            let coefficients = field.reduce_all(attempt.operands[which].coefficients());
            boxes.array(which, field, &cells[which], coefficients)
        });
        let seed = attempt.seed.derived(field.prime()).random().word();
        let Some(mut residues) = brown::gcd(field, boxes, &arrays, lengths, seed, control)? else {
            return Ok(None);
        };
        field.scale(&mut residues, &scale);
        Ok(Some(Image { shape: residues.iter().rposition(|&c| c != 0), residues }))
    }
}

/// The coefficients of known terms.
#[derive(BorshSerialize, BorshDeserialize)]
struct Sparse {
    substitution: Substitution,
    skeleton: Skeleton,
    first_residues: Vec<u64>,
}

impl Sparse {
    fn image(
        &self,
        attempt: &Attempt,
        field: &PrimeField,
        control: &Control,
    ) -> Result<Option<Image<Shape>>> {
        if *field == attempt.first || self.skeleton.degree == 0 {
            return Ok(Some(Image { shape: Some(0), residues: self.first_residues.clone() }));
        }
        let [a, b] = attempt.reduced(field);
        let random = &mut attempt.seed.derived(field.prime()).random();
        Ok(match self.substitution.fill(&self.skeleton, field, [&a, &b], random, control)? {
            Filling::Coefficients(residues) => Some(Image { shape: Some(0), residues }),
            Filling::Unlucky => None,
            Filling::WrongSkeleton => Some(Image { shape: None, residues: Vec::new() }),
        })
    }
}

#[derive(BorshSerialize, BorshDeserialize)]
enum Way<'a> {
    Dense(Dense<'a>),
    Sparse(Lent<'a, Sparse>),
}

/// Coefficients that are lifted until they give a divisor of both.
#[derive(BorshSerialize, BorshDeserialize)]
struct Lifting<'a> {
    attempt: Lent<'a, Attempt<'a>>,
    way: Way<'a>,
}

impl Lifting<'_> {
    fn prove(&self, coefficients: Vec<Integer>, control: &Control) -> Result<Option<Split>> {
        let [f, g] = self.attempt.operands();
        match &self.way {
            Way::Dense(Dense { boxes, lengths, .. }) => {
                let Some(multiple) = boxes.polynomial(f.ring(), lengths, coefficients) else {
                    return Ok(None);
                };
                divide_both(multiple.primitive_part(), f, g, control)
            }
            Way::Sparse(sparse) => {
                let multiple = sparse.skeleton.polynomial(f.ring(), coefficients);
                sparse.substitution.claim(&sparse.skeleton).prove(&multiple, [f, g], control)
            }
        }
    }
}

impl Problem for Lifting<'_> {
    const NAME: &'static str = "multivariate-gcd";
    type Shape = Shape;
    /// `None` if the attempt has failed.
    type Answer = Option<Split>;

    fn family(&self) -> Family {
        Family::Fourier
    }

    fn cost(&self) -> usize {
        match &self.way {
            Way::Dense(dense) => dense.boxes.cost() as usize,
            // One image has work for all threads.
            Way::Sparse(_) => 0,
        }
    }

    fn seed(&self) -> Seed {
        self.attempt.seed
    }

    fn image(&self, field: &PrimeField, control: &Control) -> Result<Option<Image<Shape>>> {
        match &self.way {
            Way::Dense(dense) => dense.image(&self.attempt, field, control),
            Way::Sparse(sparse) => sparse.image(&self.attempt, field, control),
        }
    }

    fn conclude(&self, images: &Images<Shape>, control: &Control) -> Result<Option<Self::Answer>> {
        if images.shape.is_none() {
            return Ok(Some(None));
        }
        if let Some(coefficients) = images.settled_integers()
            && let Some(split) = self.prove(coefficients, control)?
        {
            return Ok(Some(Some(split)));
        }
        let is_hopeless = images.modulus().bits() > self.attempt.most_bits;
        Ok(is_hopeless.then_some(None))
    }
}

/// Its problems, for workers.
pub(super) fn kinds() -> Vec<Kind<'static>> {
    vec![multimodular::kind::<Lifting>()]
}

#[cfg(test)]
mod tests {
    use alg_rings::ZZ;

    use super::*;
    use crate::testing::{free, gf, in_xyz};

    /// The gcds that the dense and the sparse method find, with the first prime 1000003.
    fn gcds(case: [&str; 3]) -> [Option<ZPoly>; 2] {
        let [gcd, a, b] = case.map(|text| in_xyz(ZZ, text));
        let f = a * &gcd;
        let g = b * &gcd;
        let seed = Seed::of(f.ring(), [&f, &g]);
        let attempt = Attempt {
            operands: [&f, &g].map(Lent::from),
            first: gf(1_000_003),
            most_bits: most_bits(&f),
            seed,
        };
        let splits = [attempt.dense(&Boxes::new(&f, &g), &free()), attempt.sparse(&free())];
        splits.map(|split| Some(unless_unlucky(split).unwrap()?.gcd.normalize()))
    }

    #[test]
    fn coefficients_are_lifted_over_several_primes() {
        let gcd = "3^90*x^2*y - 5^70*y*z + 7*z + 1";
        let expected = Some(in_xyz(ZZ, gcd).normalize());
        assert_eq!(gcds([gcd, "2*x*y + z", "2*x*y - z^2 + 1"]), [expected.clone(), expected]);
    }

    #[test]
    fn an_unlucky_first_prime_fails_the_attempt() {
        assert_eq!(gcds(["x*y + z + 1", "x + y + z", "x + y + z + 1000003"]), [None, None]);
    }
}
