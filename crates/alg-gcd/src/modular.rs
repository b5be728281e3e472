//! Gcds in Z\[x\] from their images modulo primes (Brown 1971).
//!
//! Let f and g be primitive, and w the gcd of their leading coefficients. Modulo a prime that
//! does not divide w, the gcd has at least its true degree, and for all but finitely many primes,
//! the unlucky ones, exactly that. Scaled to leading coefficient w, the images are those of one
//! polynomial over Z. A candidate of an image's degree that divides both is therefore the gcd.

use alg_poly::{UniPoly, bounds_shown, dense, same_ring};
use alg_rings::jobs::Kind;
use alg_rings::multimodular::{self, Family, Image, Images, Problem};
use alg_rings::seed::Seed;
use alg_rings::steps::{Dropped, Step, Value};
use alg_rings::wire::Lent;
use alg_rings::{
    BigPrimeField, Control, Field, Integer, Integers, PrimeField, Residues, Result, ZZ, explain,
    parallel, primes,
};
use borsh::{BorshDeserialize, BorshSerialize};

use crate::half_gcd;
use crate::quotient::{exact_quotient, is_modular};
use crate::sequences::{by_primitive_parts, split_content};

type ZPoly = UniPoly<Integers>;

fn leading_gcd(f: &ZPoly, g: &ZPoly) -> Integer {
    let leading = |f: &ZPoly| f.leading_coefficient().cloned().unwrap_or_default();
    leading(f).gcd(&leading(g))
}

/// Names the primitive operands, of which the working then speaks.
fn introduce(f: &ZPoly, g: &ZPoly, control: &Control) {
    explain!(control, "operands", "let $f = {f}$ and $g = {g}$", f, g);
    let template =
        "each image of the gcd is scaled to the leading coefficient $w = gcd(lc(f), lc(g)) = {w}$";
    explain!(control, "leading_gcd", template, w = leading_gcd(f, g));
}

/// Says how an image came about.
fn explain_image<K: Field>(f: &ZPoly, g: &ZPoly, image: &UniPoly<K>, control: &Control) {
    let field = image.base();
    let reduced = |f: &ZPoly| f.map(field, |c| field.from_integer(c));
    let monic = || image.monic().expect("an image is not zero");
    explain!(
        control,
        "modular_gcd",
        "  as $w * gcd(f, g) = w * gcd({f}, {g}) = w * {gcd} = {image} (mod {prime})$",
        f = reduced(f),
        g = reduced(g),
        gcd = monic(),
        image,
        prime = field.characteristic(),
    );
}

fn explain_lift(lift: &ZPoly, control: &Control) {
    explain!(control, "symmetric_lift", "  the residues nearest to zero give ${lift}$", lift);
}

/// The gcd modulo a prime with leading coefficient w, or `None` if the prime divides w.
fn scaled_image<K: Field + Residues>(
    f: &ZPoly,
    g: &ZPoly,
    w: &Integer,
    field: &K,
    control: &Control,
) -> Result<Option<Vec<K::Element>>> {
    let w = field.from_integer(w);
    if field.is_zero(&w) {
        return Ok(None);
    }
    let [f, g] = [f, g].map(|f| dense::trimmed(field, field.reduce_all(f.coefficients())));
    let gcd = half_gcd::gcd(field, &f, &g, control)?;
    Ok(Some(dense::scaled(field, gcd, &w)))
}

/// The images of a gcd modulo an endless sequence of primes, with the working shown.
struct Lifts<'a> {
    f: &'a ZPoly,
    g: &'a ZPoly,
    w: Integer,
    primes: Primes<'a>,
    control: &'a Control,
}

type Primes<'a> = Box<dyn Iterator<Item = Result<Integer>> + 'a>;

impl<'a> Lifts<'a> {
    fn new(f: &'a ZPoly, g: &'a ZPoly, primes: Primes<'a>, control: &'a Control) -> Self {
        Lifts { f, g, w: leading_gcd(f, g), primes, control }
    }

    /// The next prime that does not divide w, and the symmetric lift of its image.
    fn next(&mut self) -> Result<(Integer, ZPoly)> {
        let control = self.control;
        loop {
            let prime = self.primes.next().expect("the primes do not end")?;
            control.check()?;
            let field = BigPrimeField::new(&prime)?;
            let Some(image) = scaled_image(self.f, self.g, &self.w, &field, &control.quiet())?
            else {
                control.step(|| Step::PrimeDropped { prime, reason: Dropped::DividesLeading });
                continue;
            };
            let image = self.f.ring().over(field.clone()).wrap(image);
            control.step(|| Step::Image { prime: prime.clone(), image: image.shown() });
            explain_image(self.f, self.g, &image, control);
            return Ok((prime, image.map(&ZZ, |c| field.symmetric_lift(c))));
        }
    }
}

/// The primes above 2 N_fg.
fn big_primes<'a>(f: &ZPoly, g: &ZPoly, control: &'a Control) -> Result<Primes<'a>> {
    let bound = bounds_shown::common_divisor(f, g, control)?;
    Ok(Box::new(multimodular::big_primes(&(bound * 2), control)))
}

/// The primes that the user gave, and then all others.
fn small_primes(control: &Control) -> Primes<'_> {
    let given = control.primes();
    let others = primes::ascending(2).filter(|p| !given.contains(p));
    Box::new(given.iter().copied().chain(others).map(|p| Ok(p.into())))
}

/// A number of primes, none dividing w, of which at least one is lucky.
fn enough_primes(f: &ZPoly, g: &ZPoly, control: &Control) -> Result<usize> {
    let (_, unlucky) = bounds_shown::unlucky_primes(f, g, control)?;
    Ok(unlucky + 1)
}

/// The primitive part of a candidate, if that divides both.
fn trial(f: &ZPoly, g: &ZPoly, lift: &ZPoly, control: &Control) -> Result<Option<ZPoly>> {
    let candidate = lift.primitive_part();
    if candidate != *lift {
        let template = "  its primitive part is $pp({lift}) = {candidate}$";
        explain!(control, "primitive_part", template, lift, candidate);
    }
    let quiet = control.quiet();
    let is_multiple = |f| Ok(exact_quotient(f, &candidate, &quiet)?.is_some());
    let divides = if candidate.is_constant() {
        true
    } else if is_modular(g.coefficients(), candidate.coefficients()) {
        parallel::try_map(true, [g, f], is_multiple)? == [true; 2]
    } else {
        is_multiple(g)? && is_multiple(f)?
    };
    control.step(|| Step::Candidate { candidate: candidate.shown(), divides });
    Ok(divides.then_some(candidate))
}

/// The gcd from one prime above twice the bound on its coefficients, checked by trial division.
pub fn gcd_big_prime(f: &ZPoly, g: &ZPoly, control: &Control) -> Result<ZPoly> {
    by_primitive_parts(f, g, control, |f, g| {
        introduce(&f, &g, control);
        let mut lifts = Lifts::new(&f, &g, big_primes(&f, &g, control)?, control);
        loop {
            let (prime, lift) = lifts.next()?;
            explain_lift(&lift, control);
            if let Some(gcd) = trial(&f, &g, &lift, control)? {
                return Ok(gcd);
            }
            control.step(|| Step::PrimeDropped { prime, reason: Dropped::Unlucky });
        }
    })
}

/// The lift of least degree among so many images that one is lucky. A constant one is lucky.
fn least_image<'a>(
    f: &'a ZPoly,
    g: &'a ZPoly,
    primes: Primes<'a>,
    control: &'a Control,
) -> Result<ZPoly> {
    let count = enough_primes(f, g, control)?;
    let mut lifts = Lifts::new(f, g, primes, control);
    let (_, mut least) = lifts.next()?;
    for _ in 1..count {
        if least.is_constant() {
            break;
        }
        let (_, lift) = lifts.next()?;
        if lift.degree() < least.degree() {
            least = lift;
        }
    }
    let template = if least.is_constant() {
        "no image has a lower degree than the gcd, so that is constant"
    } else {
        "one of these ${count}$ primes is lucky, so the gcd has their least degree, ${degree}$"
    };
    explain!(control, "least_degree", template, count, degree = least.degree().unwrap_or(0));
    Ok(least)
}

/// The gcd with no trial division: the image of least degree among enough big primes.
pub fn gcd_big_primes_least_degree(f: &ZPoly, g: &ZPoly, control: &Control) -> Result<ZPoly> {
    by_primitive_parts(f, g, control, |f, g| {
        introduce(&f, &g, control);
        let lift = least_image(&f, &g, big_primes(&f, &g, control)?, control)?;
        explain_lift(&lift, control);
        Ok(lift)
    })
}

/// The gcd with no trial division: enough small primes give its degree, and the first big prime
/// whose image has that degree gives the rest.
pub fn gcd_big_prime_known_degree(f: &ZPoly, g: &ZPoly, control: &Control) -> Result<ZPoly> {
    by_primitive_parts(f, g, control, |f, g| {
        introduce(&f, &g, control);
        let degree = least_image(&f, &g, small_primes(control), control)?.degree();
        let mut lifts = Lifts::new(&f, &g, big_primes(&f, &g, control)?, control);
        loop {
            let (_, lift) = lifts.next()?;
            if lift.degree() == degree {
                explain_lift(&lift, control);
                return Ok(lift);
            }
        }
    })
}

/// Whether the gcd is 1, with no lifting: it is if the contents are coprime and one of enough
/// images is constant.
pub fn coprime_modular(f: &ZPoly, g: &ZPoly, control: &Control) -> Result<bool> {
    control.run(|| {
        same_ring(f.ring(), g.ring())?;
        let (f_content, f) = split_content(f, control);
        let (g_content, g) = split_content(g, control);
        let content = f_content.gcd(&g_content);
        if !content.is_one() {
            let template =
                "the contents are not coprime: $gcd({f_content}, {g_content}) = {content}$";
            explain!(control, "common_content", template, f_content, g_content, content);
            return Ok(false);
        }
        if f.is_zero() || g.is_zero() {
            return Ok(f.is_constant() && g.is_constant());
        }
        introduce(&f, &g, control);
        Ok(least_image(&f, &g, small_primes(control), control)?.is_constant())
    })
}

/// The gcd from word primes, combined until a candidate divides both. The primes run in parallel.
pub fn gcd_small_primes(f: &ZPoly, g: &ZPoly, control: &Control) -> Result<ZPoly> {
    by_primitive_parts(f, g, control, |f, g| {
        introduce(&f, &g, control);
        let w = leading_gcd(&f, &g);
        multimodular::solve(&SmallPrimes { f: (&f).into(), g: (&g).into(), w }, control)
    })
}

#[derive(BorshSerialize, BorshDeserialize)]
struct SmallPrimes<'a> {
    f: Lent<'a, ZPoly>,
    g: Lent<'a, ZPoly>,
    w: Integer,
}

impl Problem for SmallPrimes<'_> {
    const NAME: &'static str = "gcd";
    /// The length of the gcd.
    type Shape = usize;
    type Answer = ZPoly;

    fn family(&self) -> Family {
        Family::Fourier
    }

    fn cost(&self) -> usize {
        256 * self.f.coefficients().len()
    }

    fn seed(&self) -> Seed {
        Seed::of(self.f.ring(), [&*self.f, &*self.g])
    }

    fn image(&self, field: &PrimeField, control: &Control) -> Result<Option<Image<usize>>> {
        let image = scaled_image(&self.f, &self.g, &self.w, field, control)?;
        Ok(image.map(|residues| Image { shape: residues.len(), residues }))
    }

    fn conclude(&self, images: &Images<usize>, control: &Control) -> Result<Option<ZPoly>> {
        if images.shape == 1 {
            let template = "no image has a lower degree than the gcd, so that is constant";
            explain!(control, "constant_image", template);
            return Ok(Some(self.f.ring().from_integers([1])));
        }
        // The textbook tries every combination, where waiting for it to settle is cheaper.
        let candidate = if control.prefers_textbook() {
            Some(images.integers())
        } else {
            images.settled_integers()
        };
        let Some(candidate) = candidate else { return Ok(None) };
        trial(&self.f, &self.g, &self.f.ring().wrap(candidate), control)
    }

    fn show(&self, values: Vec<Integer>) -> Option<Value> {
        Some(self.f.ring().wrap(values).shown())
    }

    fn explain(&self, field: &PrimeField, residues: &[u64], control: &Control) {
        explain_image(
            &self.f,
            &self.g,
            &self.f.ring().over(*field).wrap(residues.to_vec()),
            control,
        );
    }
}

/// Its problems, for workers.
pub(crate) fn kinds() -> Vec<Kind<'static>> {
    vec![multimodular::kind::<SmallPrimes>()]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{free, over_z};

    #[test]
    fn small_unlucky_primes_change_no_gcd() {
        // The cofactors agree modulo 2, 3 and 5, and 7 divides the leading coefficients.
        let gcd = over_z("7*x^2 + 1");
        let f = over_z("x + 1") * &gcd;
        let g = over_z("x + 31") * &gcd;
        let control = free().with_primes(&[7, 2, 3, 5]).unwrap();
        for method in [
            gcd_big_prime,
            gcd_big_primes_least_degree,
            gcd_big_prime_known_degree,
            gcd_small_primes,
        ] {
            assert_eq!(method(&f, &g, &control).as_ref(), Ok(&gcd));
        }
        assert_eq!(coprime_modular(&f, &g, &control), Ok(false));
        assert_eq!(coprime_modular(&over_z("x + 1"), &over_z("x + 31"), &control), Ok(true));
        assert_eq!(coprime_modular(&over_z("2*x"), &over_z("2*x + 2"), &control), Ok(false));
    }
}
