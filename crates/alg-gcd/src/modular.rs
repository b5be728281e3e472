//! Gcds in Z\[x\] from their images modulo primes (Brown 1971).
//!
//! Let f and g be primitive, and w the gcd of their leading coefficients. Modulo a prime that
//! does not divide w, the gcd has at least its true degree, and for all but finitely many primes,
//! the unlucky ones, exactly that. Scaled to leading coefficient w, the images are those of one
//! polynomial over Z. A candidate of an image's degree that divides both is therefore the gcd.

use alg_poly::{UniPoly, bounds, dense, same_ring};
use alg_rings::kernels::parallel;
use alg_rings::multimodular::{self, Family, Image, Images, Problem};
use alg_rings::seed::Seed;
use alg_rings::steps::{Bound, Dropped, Step, Value};
use alg_rings::{
    BigPrimeField, Control, Field, Integer, Integers, PrimeField, Residues, Result, ZZ, primes,
};

use crate::half_gcd;
use crate::sequences::by_primitive_parts;

type ZPoly = UniPoly<Integers>;

/// A shorter quotient or divisor is divided over Z (an estimate: the two tie at length 40).
const MODULAR_QUOTIENT_LENGTH: usize = 32;

fn leading_gcd(f: &ZPoly, g: &ZPoly) -> Integer {
    let leading = |f: &ZPoly| f.leading_coefficient().cloned().unwrap_or_default();
    leading(f).gcd(&leading(g))
}

/// The gcd modulo a prime with leading coefficient w, or `None` if the prime divides w.
fn scaled_image<K: Field + Residues>(
    f: &ZPoly,
    g: &ZPoly,
    w: &Integer,
    field: &K,
    control: &Control,
) -> Result<Option<Vec<K::Element>>> {
    let (w, [f, g]) = (
        field.from_integer(w),
        [f, g].map(|f| dense::trimmed(field, field.reduce_all(f.coefficients()))),
    );
    if field.is_zero(&w) {
        return Ok(None);
    }
    Ok(Some(dense::scaled(field, half_gcd::gcd(field, &f, &g, control)?, &w)))
}

/// The symmetric lifts of the images modulo some primes, with the working shown.
fn lifted_images<'a>(
    f: &'a ZPoly,
    g: &'a ZPoly,
    primes: impl Iterator<Item = Result<Integer>> + 'a,
    control: &'a Control,
) -> impl Iterator<Item = Result<(Integer, ZPoly)>> + 'a {
    let w = leading_gcd(f, g);
    let lifted = move |prime: Result<Integer>| {
        let (prime, quiet) = (prime?, control.quiet());
        let field = control.check().and_then(|()| BigPrimeField::new(&prime))?;
        let Some(image) = scaled_image(f, g, &w, &field, &quiet)? else {
            control.step(|| Step::PrimeDropped { prime, reason: Dropped::DividesLeading });
            return Ok(None);
        };
        let image = f.ring().over(field.clone()).wrap(image);
        control.step(|| Step::Image { prime: prime.clone(), image: image.shown() });
        Ok(Some((prime, image.map(&ZZ, |c| field.symmetric_lift(c)))))
    };
    primes.map(lifted).filter_map(Result::transpose)
}

/// The primes above 2 N_fg.
fn big_primes<'a>(
    f: &ZPoly,
    g: &ZPoly,
    control: &'a Control,
) -> Result<impl Iterator<Item = Result<Integer>> + use<'a>> {
    let bound = bounds::common_divisor(f, g)?;
    control.step(|| Step::Bound { kind: Bound::CommonDivisor, value: bound.clone() });
    Ok(multimodular::big_primes(&(bound * 2), control))
}

/// The primes that the user gave, and then all others.
fn small_primes(control: &Control) -> impl Iterator<Item = Result<Integer>> {
    let given = control.primes();
    given
        .iter()
        .copied()
        .chain(primes::ascending(2).filter(|p| !given.contains(p)))
        .map(|p| Ok(p.into()))
}

/// A number of primes, none dividing w, of which at least one is lucky.
fn enough_primes(f: &ZPoly, g: &ZPoly, control: &Control) -> Result<usize> {
    let bound = bounds::cofactor_resultant(f, g)?;
    let unlucky = bounds::primorial(&bound);
    control.step(|| Step::Bound { kind: Bound::Resultant, value: bound });
    control.step(|| Step::Bound { kind: Bound::UnluckyPrimes, value: unlucky.into() });
    Ok(unlucky + 1)
}

/// The primitive part of a candidate, if that divides both.
fn trial(f: &ZPoly, g: &ZPoly, candidate: &ZPoly, control: &Control) -> Result<Option<ZPoly>> {
    let (candidate, quiet) = (candidate.primitive_part(), control.quiet());
    let divides = |f| exact_quotient(f, &candidate, &quiet).map(|quotient| quotient.is_some());
    let divides = candidate.is_constant()
        || if is_modular(g.coefficients(), candidate.coefficients()) {
            parallel::try_map(true, [g, f], divides)? == [true; 2]
        } else {
            divides(g)? && divides(f)?
        };
    control.step(|| Step::Candidate { candidate: candidate.shown(), divides });
    Ok(divides.then_some(candidate))
}

/// The gcd from one prime above twice the bound on its coefficients, checked by trial division.
pub fn gcd_big_prime(f: &ZPoly, g: &ZPoly, control: &Control) -> Result<ZPoly> {
    by_primitive_parts(f, g, control, |f, g| {
        for image in lifted_images(&f, &g, big_primes(&f, &g, control)?, control) {
            let (prime, lifted) = image?;
            match trial(&f, &g, &lifted, control)? {
                Some(gcd) => return Ok(gcd),
                None => control.step(|| Step::PrimeDropped { prime, reason: Dropped::Unlucky }),
            }
        }
        unreachable!("the primes do not end")
    })
}

/// The lift of least degree among so many images that one is lucky. A constant one is lucky.
fn least_image(
    f: &ZPoly,
    g: &ZPoly,
    primes: impl Iterator<Item = Result<Integer>>,
    control: &Control,
) -> Result<ZPoly> {
    let mut least: Option<ZPoly> = None;
    for image in lifted_images(f, g, primes, control).take(enough_primes(f, g, control)?) {
        least = least.into_iter().chain([image?.1]).min_by_key(ZPoly::degree);
        if least.as_ref().is_some_and(ZPoly::is_constant) {
            break;
        }
    }
    Ok(least.expect("there is at least one image"))
}

/// The gcd with no trial division: the image of least degree among enough big primes.
pub fn gcd_big_primes_least_degree(f: &ZPoly, g: &ZPoly, control: &Control) -> Result<ZPoly> {
    by_primitive_parts(f, g, control, |f, g| {
        least_image(&f, &g, big_primes(&f, &g, control)?, control)
    })
}

/// The gcd with no trial division: enough small primes give its degree, and the first big prime
/// whose image has that degree gives the rest.
pub fn gcd_big_prime_known_degree(f: &ZPoly, g: &ZPoly, control: &Control) -> Result<ZPoly> {
    by_primitive_parts(f, g, control, |f, g| {
        let degree = least_image(&f, &g, small_primes(control), control)?.degree();
        let mut images = lifted_images(&f, &g, big_primes(&f, &g, control)?, control);
        Ok(images
            .find(|image| !matches!(image, Ok((_, lifted)) if lifted.degree() != degree))
            .expect("the primes do not end")?
            .1)
    })
}

/// Whether the gcd is 1, with no lifting: it is if the contents are coprime and one of enough
/// images is constant.
pub fn coprime_modular(f: &ZPoly, g: &ZPoly, control: &Control) -> Result<bool> {
    control.run(|| {
        same_ring(f.ring(), g.ring())?;
        let [(a, f), (b, g)] = [f, g].map(|f| crate::sequences::split_content(f, control));
        if !a.gcd(&b).is_one() || f.is_zero() || g.is_zero() {
            return Ok(a.gcd(&b).is_one() && f.is_constant() && g.is_constant());
        }
        Ok(least_image(&f, &g, small_primes(control), control)?.is_constant())
    })
}

/// The gcd from word primes, combined until a candidate divides both. The primes run in parallel.
pub fn gcd_small_primes(f: &ZPoly, g: &ZPoly, control: &Control) -> Result<ZPoly> {
    by_primitive_parts(f, g, control, |f, g| {
        multimodular::solve(&SmallPrimes { w: leading_gcd(&f, &g), f: &f, g: &g }, control)
    })
}

struct SmallPrimes<'a> {
    f: &'a ZPoly,
    g: &'a ZPoly,
    w: Integer,
}

impl Problem for SmallPrimes<'_> {
    type Shape = usize;
    type Answer = ZPoly;

    fn family(&self) -> Family {
        Family::Fourier
    }

    fn cost(&self) -> usize {
        256 * self.f.coefficients().len()
    }

    fn seed(&self) -> Seed {
        Seed::of(self.f.ring(), [self.f, self.g])
    }

    fn image(&self, field: &PrimeField, control: &Control) -> Result<Option<Image<usize>>> {
        Ok(scaled_image(self.f, self.g, &self.w, field, control)?
            .map(|residues| Image { shape: residues.len(), residues }))
    }

    fn conclude(&self, images: &Images<usize>, control: &Control) -> Result<Option<ZPoly>> {
        if images.shape == 1 {
            return Ok(Some(self.f.ring().from_integers([1])));
        }
        let candidate =
            if control.is_observed() { Some(images.integers()) } else { images.settled_integers() };
        candidate.map_or(Ok(None), |candidate| {
            trial(self.f, self.g, &self.f.ring().wrap(candidate), control)
        })
    }

    fn show(&self, values: Vec<Integer>) -> Option<Value> {
        Some(self.f.ring().wrap(values).shown())
    }
}

/// Whether a/b is best found from its images.
fn is_modular(a: &[Integer], b: &[Integer]) -> bool {
    (a.len() + 1).saturating_sub(b.len()).min(b.len()) >= MODULAR_QUOTIENT_LENGTH
}

/// f/g, if g divides f.
pub(crate) fn exact_quotient(f: &ZPoly, g: &ZPoly, control: &Control) -> Result<Option<ZPoly>> {
    let (a, b) = (f.coefficients(), g.coefficients());
    let quotient = match is_modular(a, b) {
        true => multimodular::solve(&Quotient { a, b }, control)?,
        false => dense::exact_quotient(&ZZ, a, b, control)?,
    };
    Ok(quotient.map(|quotient| f.ring().wrap(quotient)))
}

/// The quotient from its images, which need only the top coefficients; a product proves it.
struct Quotient<'a> {
    a: &'a [Integer],
    b: &'a [Integer],
}

impl Problem for Quotient<'_> {
    /// Whether the division may be exact.
    type Shape = bool;
    type Answer = Option<Vec<Integer>>;

    fn family(&self) -> Family {
        Family::Fourier
    }

    fn cost(&self) -> usize {
        64 * self.a.len()
    }

    fn seed(&self) -> Seed {
        Seed::of(&ZZ, self.a.iter().chain(self.b)).derived(self.a.len() as u64)
    }

    fn image(&self, field: &PrimeField, control: &Control) -> Result<Option<Image<bool>>> {
        // One prime in sixteen, and the first, looks at the remainder too.
        let whole = field.prime() == self.family().primes(0, 1)[0]
            || (field.prime() >> 22).is_multiple_of(16);
        let (degree, len) = (self.b.len() - 1, self.a.len() + 1 - self.b.len());
        let skipped = if whole { 0 } else { self.b.len().saturating_sub(len) };
        let b = field.reduce_all(&self.b[skipped..]);
        if b.last() == Some(&0) {
            return Ok(None);
        }
        control.check()?;
        let unread = if whole { 0 } else { degree };
        let a = [vec![0; unread - skipped], field.reduce_all(&self.a[unread..])].concat();
        let (mut residues, remainder) = if whole {
            dense::div_rem(field, dense::trimmed(field, a), &b)?
        } else {
            (dense::quotient(field, &a, &b)?, Vec::new())
        };
        residues.resize(len, 0);
        Ok(Some(Image { shape: remainder.is_empty(), residues }))
    }

    fn conclude(&self, images: &Images<bool>, control: &Control) -> Result<Option<Self::Answer>> {
        if images.shape {
            control.limits().check_bytes(images.width() as f64 * images.modulus().log2() / 8.0)?;
        }
        // No divisor has longer coefficients (Landau and Mignotte).
        let hopeless = !images.shape
            || images.modulus().bits() > Integer::max_bits(self.a) + self.a.len() as u64 + 128;
        let quotient = images.shape.then(|| images.settled_integers()).flatten();
        let quotient = quotient.filter(|quotient| dense::product(&ZZ, quotient, self.b) == self.a);
        Ok((quotient.is_some() || hopeless).then_some(quotient))
    }
}
