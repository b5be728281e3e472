//! Gröbner bases over Q from their images modulo primes.
//!
//! A trace is learnt at one prime and replayed at batches of others. Each member of the basis is
//! reconstructed as soon as there are enough of them. An unlucky first prime shows when a replay
//! departs from the trace, or when whole runs at two fresh primes disagree with the result; then
//! everything starts again, with other primes for every purpose. That is strong evidence but no
//! proof, which `certified` gives. All primes are drawn from the hash of the generators.

mod lift;
mod primes;
mod replay;

use alg_poly::{Poly, dense};
use alg_rings::{Control, PrimeField, Rationals, Result, Ring, parallel};

use self::lift::lift;
use self::primes::Primes;
use crate::basis::Basis;
use crate::buchberger::is_groebner;
use crate::cleared::Cleared;
use crate::f4::{self, Chance, HalfWord, Trace};
use crate::homogenize::Homogenizer;
use crate::reduction::reduced_basis;

/// A trace of fewer entries is run over Q itself, which proves it.
const EXACT_ENTRIES: usize = 1 << 9;
/// Attempts modulo primes, after which F4 runs over Q itself.
const ATTEMPTS: u64 = 8;

/// The reduced basis in a graded order, of at least one generator. None is zero.
pub(crate) fn basis(generators: &[Poly<Rationals>], control: &Control) -> Result<Basis<Rationals>> {
    let inputs = Cleared::new(generators);
    for attempt in 0..ATTEMPTS {
        match attempt_basis(&inputs, attempt, control)? {
            Attempt::Checked(polynomials) => return Ok(Basis::probable(polynomials)),
            Attempt::Small => break,
            Attempt::Unlucky => {}
        }
    }
    exact_basis(generators, control)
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
    let homogeneous = homogenizer.homogenize(generators);
    let inputs = Cleared::new(&homogeneous);
    let quiet = &control.quiet();
    for attempt in 0..ATTEMPTS {
        let candidate = match attempt_basis(&inputs, attempt, control)? {
            Attempt::Checked(candidate) => candidate,
            Attempt::Small => break,
            Attempt::Unlucky => continue,
        };
        let reduces_to_zero =
            |f: &Poly<Rationals>| Ok(f.divide_with(&candidate, quiet)?.remainder.is_zero());
        if holds_for_all(&homogeneous, reduces_to_zero)? && is_groebner(&candidate, quiet)? {
            let basis = homogenizer.dehomogenize(&candidate);
            return Ok(Basis::proven(reduced_basis(&basis, quiet)?));
        }
    }
    exact_basis(generators, control)
}

fn exact_basis(generators: &[Poly<Rationals>], control: &Control) -> Result<Basis<Rationals>> {
    Ok(Basis::proven(f4::exact_basis(generators, &control.quiet())?))
}

/// Tests some items on threads.
fn holds_for_all<T: Sync>(items: &[T], holds: impl Fn(&T) -> Result<bool> + Sync) -> Result<bool> {
    Ok(!parallel::try_map(true, items, holds)?.contains(&false))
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
fn attempt_basis(inputs: &Cleared, attempt: u64, control: &Control) -> Result<Attempt> {
    let seed = inputs.seed().derived(attempt);
    let named = if attempt == 0 { control.primes() } else { &[] };
    let mut primes = Primes::new(inputs, seed, named);
    let check_fields = [primes.draw()?, primes.draw()?];

    let mut trace = Trace::default();
    let model = basis_modulo(inputs, primes.take()?, Chance::none(), Some(&mut trace), control)?;
    if trace.entry_count() < EXACT_ENTRIES {
        return Ok(Attempt::Small);
    }

    let Some(lifted) = lift(inputs, trace, model, &mut primes, control)? else {
        return Ok(Attempt::Unlucky);
    };

    let agrees = |field: &PrimeField| {
        let chance = Chance::new(field, seed.derived(field.prime()));
        let images = basis_modulo(inputs, *field, chance, None, &control.quiet())?;
        Ok(images.len() == lifted.len()
            && images.iter().zip(&lifted).all(|(image, f)| is_image(image, f)))
    };
    if holds_for_all(&check_fields, agrees)? {
        Ok(Attempt::Checked(lifted))
    } else {
        Ok(Attempt::Unlucky)
    }
}

/// A whole run of F4, at a prime that keeps every term.
fn basis_modulo(
    inputs: &Cleared,
    field: PrimeField,
    mut chance: Chance,
    trace: Option<&mut Trace>,
    control: &Control,
) -> Result<Vec<Poly<PrimeField>>> {
    let images = inputs.images(&field).expect("the prime keeps every term");
    f4::basis(&HalfWord(field), &images, &mut chance, trace, control)
}

/// Whether f reduces to `image`.
fn is_image(image: &Poly<PrimeField>, f: &Poly<Rationals>) -> bool {
    let field = image.base();
    let denominators: Vec<u64> =
        f.coefficients().iter().map(|c| field.from_integer(c.denominator())).collect();
    let Ok(mut residues) = dense::inverse_all(field, &denominators) else { return false };
    for (residue, c) in residues.iter_mut().zip(f.coefficients()) {
        *residue = field.mul(&field.from_integer(c.numerator()), residue);
    }
    f.with_coefficients(image.ring(), residues) == *image
}

#[cfg(test)]
mod tests {
    use alg_poly::MonomialOrder::GrevLex;

    use super::*;
    use crate::testing::{free, modulo, over_q};

    #[test]
    fn a_short_trace_is_run_over_q_and_a_long_one_is_lifted() {
        let short = "x^2 - 3*y, x*y - 1";
        let long = "(x + 2*y + 3*z + 1)^3 + x^2, (5*x - y + z - 2)^3 + y^2, (x - 7*z + 3)^3 + y";
        for (text, is_exact) in [(short, true), (long, false)] {
            let generators = over_q(GrevLex, text);
            let expected = f4::exact_basis(&generators, &free()).unwrap();
            let found = basis(&generators, &free()).unwrap();
            assert_eq!(found.polynomials, expected);
            assert_eq!(found.proven, is_exact);
            assert_eq!(certified(&generators, &free()).unwrap().polynomials, expected);
        }
    }

    #[test]
    fn an_image_has_every_term_and_no_pole() {
        let reduces = |f, image| is_image(&modulo(7, GrevLex, image)[0], &over_q(GrevLex, f)[0]);
        assert!(reduces("x + 7*y + 1/2", "x + 4"));
        assert!(!reduces("x + 1/2", "x + 3"));
        assert!(!reduces("x + 1/2", "x + y + 4"));
        assert!(!reduces("x + 1/7", "x"));
    }
}
