//! Gröbner bases over Q from their images modulo primes.
//!
//! A trace is learnt at one prime and replayed at batches of others. Each member of the basis is
//! reconstructed as soon as there are enough of them. An unlucky first prime shows when a replay
//! departs from the trace, or when whole runs at two fresh primes disagree with the result; then
//! everything starts again. That is strong evidence but no proof, which `certified` gives.

mod trace;

use std::hash::Hash;

use alg_gcd::multivariate::clear_denominators;
use alg_poly::Poly;
use alg_rings::crt::CrtTree;
use alg_rings::kernels::parallel;
use alg_rings::{
    Control, Integer, Integers, PrimeField, Progress, QQ, Rationals, Residues, Result, Ring,
    multimodular,
};

use self::trace::{LANES, Lanes, Trace};
use crate::buchberger::{is_groebner, reduced_basis};
use crate::dispatch::Basis;
use crate::f4::kernel::{HalfWord, Plain};
use crate::f4::{self, Chance};
use crate::homogenize::Homogenizer;

/// A trace of fewer entries is run over Q itself, which proves it.
const EXACT_ENTRIES: usize = 1 << 9;

/// Polynomials over Q as primitive ones over Z, for reducing modulo many primes.
pub struct Cleared(Vec<Poly<Integers>>);

impl Cleared {
    /// None of them may be zero.
    pub fn new(polynomials: &[Poly<Rationals>]) -> Self {
        Cleared(polynomials.iter().map(|f| clear_denominators(f).0.primitive_part()).collect())
    }

    /// The coefficients of the monic images, zeros included, unless a leading one vanishes.
    pub fn coefficients(&self, field: &PrimeField) -> Option<Vec<Vec<u64>>> {
        let image = |f: &Poly<Integers>| {
            let mut coefficients = field.reduce_all(f.coefficients());
            let inverse = field.inverse(&coefficients[0]).ok()?;
            field.scale(&mut coefficients, &inverse);
            Some(coefficients)
        };
        self.0.iter().map(image).collect()
    }

    fn images(&self, field: &PrimeField) -> Option<Vec<Poly<PrimeField>>> {
        Some(
            self.0
                .iter()
                .zip(self.coefficients(field)?)
                .map(|(f, c)| f.with_coefficients(&f.ring().over(*field), c))
                .collect(),
        )
    }
}

/// The primes that the control names, and then ones that depend on the polynomials.
pub fn fresh_primes(
    polynomials: &Cleared,
    control: &Control,
) -> impl Iterator<Item = PrimeField> + use<> {
    let given: Vec<u64> = control.primes().iter().copied().filter(|p| p >> 31 == 0).collect();
    let own = multimodular::primes_for(&|hasher| {
        polynomials.0.iter().for_each(|f| (f.coefficients(), f.degrees()).hash(hasher))
    });
    given
        .clone()
        .into_iter()
        .chain(own.filter(move |p| !given.contains(p)))
        .map(PrimeField::of_prime)
}

/// The reduced basis in a graded order, of at least one generator. None is zero.
pub(crate) fn basis(generators: &[Poly<Rationals>], control: &Control) -> Result<Basis<Rationals>> {
    let (inputs, quiet) = (Cleared::new(generators), &control.quiet());
    // Keeping every term keeps the shapes of all images alike.
    let is_fit = |field: &PrimeField| {
        inputs.0.iter().all(|f| !field.reduce_all(f.coefficients()).contains(&0))
    };
    let mut checks = fresh_primes(&inputs, quiet).filter(is_fit);
    let checks = [(); 2].map(|()| checks.next().expect("the primes do not end"));
    let mut primes =
        fresh_primes(&inputs, control).filter(|field| is_fit(field) && !checks.contains(field));
    loop {
        let (field, mut trace) = (primes.next().expect("the primes do not end"), Trace::default());
        let mut recorder = |shape, useful: &[usize], results| trace.record(shape, useful, results);
        let model = f4::basis(
            &HalfWord(field),
            &inputs.images(&field).expect("it is fit"),
            &mut Chance::new(None, 0),
            Some(&mut recorder),
            control,
        )?;
        if trace.size() < EXACT_ENTRIES {
            return Ok(Basis {
                polynomials: f4::basis(
                    &Plain(QQ),
                    generators,
                    &mut Chance::new(None, 0),
                    None,
                    quiet,
                )?,
                proven: true,
            });
        }
        let Some(lifted) = lift(&inputs, trace, model, &mut primes, control)? else { continue };
        let agrees = |field: &PrimeField| {
            let mut chance = Chance::new(Some(30.0), field.prime());
            let run = f4::basis(
                &HalfWord(*field),
                &inputs.images(field).expect("it is fit"),
                &mut chance,
                None,
                quiet,
            )?;
            Ok(run.len() == lifted.len()
                && run.iter().zip(&lifted).all(|(image, f)| is_image(image, f)))
        };
        if !parallel::try_map(true, &checks, agrees)?.contains(&false) {
            return Ok(Basis { polynomials: lifted, proven: false });
        }
    }
}

/// Whether f reduces to `image`.
fn is_image(image: &Poly<PrimeField>, f: &Poly<Rationals>) -> bool {
    let field = image.base();
    let denominators: Vec<u64> =
        f.coefficients().iter().map(|c| field.from_integer(c.denominator())).collect();
    alg_poly::dense::inverse_all(field, &denominators).is_ok_and(|inverses| {
        let coefficients = f
            .coefficients()
            .iter()
            .zip(inverses)
            .map(|(c, inverse)| field.mul(&field.from_integer(c.numerator()), &inverse));
        f.with_coefficients(image.ring(), coefficients.collect()) == *image
    })
}

/// The basis with the terms of `model`, or `None` if the trace proves unlucky.
fn lift(
    inputs: &Cleared,
    trace: Trace,
    model: Vec<Poly<PrimeField>>,
    primes: &mut impl Iterator<Item = PrimeField>,
    control: &Control,
) -> Result<Option<Vec<Poly<Rationals>>>> {
    let (ring, mut lifted, mut guess) = (model[0].ring().over(QQ), Vec::new(), Integer::ONE);
    // For each sound prime its batch and lane, and for each batch its coefficients.
    let (mut moduli, mut places, mut batches) =
        (Vec::new(), Vec::new(), Vec::<Vec<Vec<Lanes>>>::new());
    while lifted.len() < model.len() {
        let count = (batches.len() / 8 + 1).next_multiple_of(parallel::threads());
        let fields: Vec<[PrimeField; LANES]> = (0..count)
            .map(|_| std::array::from_fn(|_| primes.next().expect("the primes do not end")))
            .collect();
        let replay = |fields: &[PrimeField; LANES]| {
            let images = fields.map(|field| inputs.coefficients(&field).expect("it is fit"));
            let lanes = |i: usize, k: usize| {
                [0, 4].map(|start| [0, 1, 2, 3].map(|lane| images[start + lane][i][k] as u32))
            };
            trace.replay(
                fields,
                images[0]
                    .iter()
                    .enumerate()
                    .map(|(i, f)| (0..f.len()).map(|k| lanes(i, k)).collect())
                    .collect(),
                control,
            )
        };
        for (fields, replay) in fields.iter().zip(parallel::try_map(true, &fields, replay)?) {
            let Some(replay) = replay else { return Ok(None) };
            for lane in (0..LANES).filter(|&lane| replay.sound[lane]) {
                moduli.push(fields[lane].prime());
                places.push((batches.len(), lane));
            }
            batches.push(replay.basis);
        }
        control.report(Progress::Primes { done: moduli.len(), total: None });
        control.limits().check_bits(31.0 * moduli.len() as f64)?;
        let tree = CrtTree::new(&moduli)?;
        let member = |i: usize, guess: &Integer| {
            let residue = |prime: usize, k: usize| {
                u64::from(batches[places[prime].0][i][k].as_flattened()[places[prime].1])
            };
            // The leading 1 would only show the guess, so it is left out.
            let fractions = |guess| {
                tree.fractions(model[i].term_count() - 1, |prime, k| residue(prime, k + 1), guess)
            };
            let (numerators, common) = fractions(guess)
                .or_else(|| (!guess.is_one()).then(|| fractions(&Integer::ONE)).flatten())?;
            Some(model[i].with_coefficients(
                &ring,
                [QQ.one()].into_iter().chain(QQ.over(numerators, &common)).collect(),
            ))
        };
        // Members come in runs that share most of a denominator.
        let mut run = 1;
        while lifted.len() < model.len() {
            control.check()?;
            let (range, before) = (lifted.len()..model.len().min(lifted.len() + run), lifted.len());
            lifted.extend(
                parallel::map(true, range.clone(), |i| member(i, &guess))
                    .into_iter()
                    .map_while(|member| member),
            );
            let longest = lifted[before..]
                .last()
                .and_then(|f| f.coefficients().iter().map(|c| c.denominator()).max());
            guess = longest.cloned().unwrap_or(guess);
            if lifted.len() < range.end {
                break;
            }
            run = 2 * parallel::threads() - 1;
        }
        batches.iter_mut().for_each(|batch| batch[..lifted.len()].fill(Vec::new()));
    }
    Ok(Some(lifted))
}

/// The reduced basis with a proof (Arnold 2003).
///
/// For homogeneous generators F, let G be a Gröbner basis that reduces them to zero, with leading
/// monomials that also lead in (F) modulo a prime. In each degree (F) has at least the dimension
/// that it has modulo the prime, and so at least that of (G), which contains it. Other generators
/// are made homogeneous first; setting the new variable to 1 then gives a basis of their ideal.
pub(crate) fn certified(
    generators: &[Poly<Rationals>],
    control: &Control,
) -> Result<Basis<Rationals>> {
    let (homogenizer, quiet) = (Homogenizer::new(generators[0].ring())?, &control.quiet());
    let mut homogeneous: Vec<_> = generators.iter().map(|f| homogenizer.up(f)).collect();
    loop {
        let Basis { polynomials, proven } = basis(&homogeneous, control)?;
        let remainders = parallel::try_map(true, &homogeneous, |f| {
            Ok(f.divide_with(&polynomials, quiet)?.remainder)
        })?;
        if proven || remainders.iter().all(Poly::is_zero) && is_groebner(&polynomials, quiet)? {
            let polynomials: Vec<_> = polynomials.iter().map(|f| homogenizer.down(f)).collect();
            return Ok(Basis { polynomials: reduced_basis(&polynomials, quiet)?, proven: true });
        }
        // Another list of generators draws other primes.
        homogeneous.push(homogeneous[0].clone());
    }
}
