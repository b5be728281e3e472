//! Gröbner bases over Q from their images modulo primes.
//!
//! A trace is learnt at one prime and replayed at batches of others. Each member of the basis is
//! reconstructed as soon as there are enough of them. An unlucky first prime shows when a replay
//! departs from the trace, or when whole runs at two fresh primes disagree with the result; then
//! everything starts again, with other primes for every purpose. That is strong evidence but no
//! proof, which `certified` gives. All primes are drawn from the hash of the generators.

mod trace;

use alg_gcd::multivariate::clear_denominators;
use alg_poly::Poly;
use alg_rings::crt::CrtTree;
use alg_rings::kernels::parallel;
use alg_rings::seed::Seed;
use alg_rings::{
    Control, Integer, Integers, Limit, Limits, PrimeField, Progress, QQ, Rationals, Residues,
    Result, Ring,
};

use self::trace::{LANES, Lanes, Trace};
use crate::buchberger::{is_groebner, reduced_basis};
use crate::dispatch::Basis;
use crate::f4::kernel::{HalfWord, Plain};
use crate::f4::{self, Chance, Recorder};
use crate::homogenize::Homogenizer;

/// A trace of fewer entries is run over Q itself, which proves it.
const EXACT_ENTRIES: usize = 1 << 9;

/// Attempts modulo primes, after which F4 runs over Q itself.
const ATTEMPTS: usize = 8;
/// The bits of the primes that the vector kernel takes.
const PRIME_BITS: u32 = 31;

/// Polynomials over Q as primitive ones over Z, for reducing modulo many primes.
pub struct Cleared {
    polynomials: Vec<Poly<Integers>>,
    seed: Seed,
}

impl Cleared {
    /// There must be one, and none may be zero.
    pub fn new(polynomials: &[Poly<Rationals>]) -> Self {
        let primitive = |f| clear_denominators(f).0.primitive_part();
        let polynomials: Vec<_> = polynomials.iter().map(primitive).collect();
        Cleared { seed: Seed::of(polynomials[0].ring(), &polynomials), polynomials }
    }

    /// The hash of every coefficient and exponent, and of the order.
    pub fn seed(&self) -> Seed {
        self.seed
    }

    /// Keeping every term keeps the shapes of all images alike.
    fn keeps_terms(&self, field: &PrimeField) -> bool {
        self.polynomials.iter().all(|f| !field.reduce_all(f.coefficients()).contains(&0))
    }

    /// The coefficients of the monic images, zeros included, unless a leading one vanishes.
    pub fn coefficients(&self, field: &PrimeField) -> Option<Vec<Vec<u64>>> {
        let image = |f: &Poly<Integers>| {
            let mut coefficients = field.reduce_all(f.coefficients());
            let inverse = field.inverse(&coefficients[0]).ok()?;
            field.scale(&mut coefficients, &inverse);
            Some(coefficients)
        };
        self.polynomials.iter().map(image).collect()
    }

    fn images(&self, field: &PrimeField) -> Option<Vec<Poly<PrimeField>>> {
        Some(
            self.polynomials
                .iter()
                .zip(self.coefficients(field)?)
                .map(|(f, c)| f.with_coefficients(&f.ring().over(*field), c))
                .collect(),
        )
    }
}

/// The reduced basis in a graded order, of at least one generator. None is zero.
pub(crate) fn basis(generators: &[Poly<Rationals>], control: &Control) -> Result<Basis<Rationals>> {
    let inputs = Cleared::new(generators);
    for attempt in 0..ATTEMPTS {
        match attempt_basis(&inputs, attempt, control)? {
            Attempt::Checked(polynomials) => return Ok(Basis { polynomials, proven: false }),
            Attempt::Small => break,
            Attempt::Unlucky => {}
        }
    }
    exact_basis(generators, control)
}

fn exact_basis(generators: &[Poly<Rationals>], control: &Control) -> Result<Basis<Rationals>> {
    let polynomials =
        f4::basis(&Plain(QQ), generators, &mut Chance::none(), None, &control.quiet())?;
    Ok(Basis { polynomials, proven: true })
}

enum Attempt {
    /// It agrees with whole runs at two fresh primes.
    Checked(Vec<Poly<Rationals>>),
    /// It is cheaper to work over Q.
    Small,
    Unlucky,
}

/// Learns a trace, lifts its result and checks that. Only the first attempt takes the primes that
/// the control names, and none is checked at them.
fn attempt_basis(inputs: &Cleared, attempt: usize, control: &Control) -> Result<Attempt> {
    let seed = inputs.seed.derived(attempt as u64);
    let named = if attempt == 0 { control.primes() } else { &[] };
    let fit = |prime| Some(PrimeField::of_prime(prime)).filter(|field| inputs.keeps_terms(field));
    let mut drawn = seed.primes(PRIME_BITS).filter(|prime| !named.contains(prime)).filter_map(fit);
    let checks = [next_prime(&mut drawn)?, next_prime(&mut drawn)?];
    let named = named.iter().copied().filter(|prime| prime >> PRIME_BITS == 0).filter_map(fit);
    let mut primes = named.chain(drawn);

    let run =
        |field: PrimeField, chance: &mut Chance, recorder: Option<Recorder>, control: &Control| {
            let images = inputs.images(&field).expect("the prime keeps every term");
            f4::basis(&HalfWord(field), &images, chance, recorder.map(|r| r as Recorder), control)
        };
    let mut trace = Trace::default();
    let mut recorder = |shape, useful: &[usize], results| trace.record(shape, useful, results);
    let model = run(next_prime(&mut primes)?, &mut Chance::none(), Some(&mut recorder), control)?;
    if trace.size() < EXACT_ENTRIES {
        return Ok(Attempt::Small);
    }
    let Some(lifted) = lift(inputs, trace, model, &mut primes, control)? else {
        return Ok(Attempt::Unlucky);
    };
    let agrees = |field: PrimeField| {
        let mut chance = Chance::new(&field, seed.derived(field.prime()));
        let images = run(field, &mut chance, None, &control.quiet())?;
        Ok(images.len() == lifted.len()
            && images.iter().zip(&lifted).all(|(image, f)| is_image(image, f)))
    };
    let is_refuted = parallel::try_map(true, checks, agrees)?.contains(&false);
    Ok(if is_refuted { Attempt::Unlucky } else { Attempt::Checked(lifted) })
}

/// The primes that can be drawn end at about the default limit on the bits of a number.
fn next_prime(primes: &mut impl Iterator<Item = PrimeField>) -> Result<PrimeField> {
    primes.next().ok_or(Limit::IntegerBits(Limits::default().integer_bits).into())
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
        let fields = (0..count * LANES).map(|_| next_prime(primes)).collect::<Result<Vec<_>>>()?;
        let (fields, _) = fields.as_chunks::<LANES>();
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
        for (fields, replay) in fields.iter().zip(parallel::try_map(true, fields, replay)?) {
            let Some(replay) = replay else { return Ok(None) };
            for lane in (0..LANES).filter(|&lane| replay.sound[lane]) {
                moduli.push(fields[lane].prime());
                places.push((batches.len(), lane));
            }
            batches.push(replay.basis);
        }
        control.report(Progress::Primes { done: moduli.len(), total: None });
        if moduli.is_empty() {
            return Ok(None);
        }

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
        if lifted.len() < model.len() {
            // A fraction within the limit needs a modulus of twice its bits.
            control.limits().check_bits(tree.modulus().log2() / 2.0)?;
        }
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
    let homogenizer = Homogenizer::new(generators[0].ring())?;
    let homogeneous: Vec<_> = generators.iter().map(|f| homogenizer.up(f)).collect();
    let inputs = Cleared::new(&homogeneous);
    let quiet = &control.quiet();
    for attempt in 0..ATTEMPTS {
        let candidate = match attempt_basis(&inputs, attempt, control)? {
            Attempt::Checked(candidate) => candidate,
            Attempt::Small => break,
            Attempt::Unlucky => continue,
        };
        let reduces =
            |f: &Poly<Rationals>| Ok(f.divide_with(&candidate, quiet)?.remainder.is_zero());
        if !parallel::try_map(true, &homogeneous, reduces)?.contains(&false)
            && is_groebner(&candidate, quiet)?
        {
            let basis: Vec<_> = candidate.iter().map(|f| homogenizer.down(f)).collect();
            return Ok(Basis { polynomials: reduced_basis(&basis, quiet)?, proven: true });
        }
    }
    exact_basis(generators, control)
}
