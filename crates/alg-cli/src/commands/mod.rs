//! From the ring's name to its type, and from there to the commands that such a ring has. Each
//! kind of ring passes what is not its own on to the next weaker kind.

mod any_ring;
mod domain;
mod field;
mod ideals;
mod integers;
mod numeric;

use alg::prelude::*;
use alg::rings::{Extension, IrreducibilityTest};
use alg::solve::SolveField;

use crate::answer::{Answer, Item};
use crate::catalog::Command;
use crate::failure::{Failure, Outcome};
use crate::ring_name::RingName;
use crate::session::{Operand, Session, Setting};

pub(crate) fn run(s: &Session) -> Outcome<(Answer, Setting)> {
    let plain = |name: String, characteristic: Option<Integer>| Setting {
        name,
        modulus: None,
        characteristic,
    };
    if !s.parameters.is_empty() {
        return with_parameters(s);
    }
    match (&s.ring, &s.extension) {
        (RingName::Integers, None) => {
            Ok((integers::run(s)?, plain("Z".into(), Some(Integer::ZERO))))
        }
        (RingName::Rationals, None) => {
            Ok((numeric::rational(s)?, plain("Q".into(), Some(Integer::ZERO))))
        }
        (RingName::Reals, None) => Ok((numeric::run(s)?, plain("R".into(), None))),
        (RingName::Complexes, None) => Ok((numeric::run(s)?, plain("C".into(), None))),
        (RingName::Modulo(n), None) => Ok((
            any_ring::with_zero_divisors(s, &IntegersMod::new(n)?)?,
            plain(format!("Z/{n}"), None),
        )),
        (RingName::Rationals, Some(modulus)) => {
            let field: NumberField = adjoin(s, QQ, modulus)?;
            in_extension(s, &field, || field::run(s, &field))
        }
        (RingName::Finite(p, k), _) => match p.to_u64() {
            Some(p) => over_prime(s, PrimeField::new(p)?, *k),
            None => over_prime(s, BigPrimeField::new(p)?, *k),
        },
        (_, Some(_)) => Err(Failure::input("--extend needs Q or GF(p) as the ring")),
    }
}

fn with_parameters(s: &Session) -> Outcome<(Answer, Setting)> {
    let setting = |base: String| Setting {
        name: format!("{base}({})", s.parameters.join(", ")),
        modulus: None,
        characteristic: None,
    };
    match (&s.ring, &s.extension) {
        (RingName::Rationals | RingName::Integers, None) => Ok((
            field::run(s, &rational_functions(PolyRing::new(ZZ, &s.parameters)?))?,
            setting("Q".into()),
        )),
        (RingName::Finite(p, 1), None) if let Some(p) = p.to_u64() => Ok((
            field::run(s, &rational_functions(PolyRing::new(PrimeField::new(p)?, &s.parameters)?))?,
            setting(format!("GF({p})")),
        )),
        _ => Err(Failure::input("--params needs Q, or GF(p) with p below 2^64, as the ring")),
    }
}

fn over_prime<K: FiniteField + SolveField>(
    s: &Session,
    base: K,
    degree: usize,
) -> Outcome<(Answer, Setting)> {
    let field: GaloisField<K> = match &s.extension {
        None if degree == 1 => {
            return Ok((
                field::finite(s, &base)?,
                Setting {
                    name: base.to_string(),
                    modulus: None,
                    characteristic: Some(base.characteristic()),
                },
            ));
        }
        None => GaloisField::of_degree_with(base, "a", degree, &s.control.quiet())?,
        Some(modulus) => adjoin(s, base, modulus)?,
    };
    if degree > 1 && field.degree() != degree {
        return Err(Failure::input(format!(
            "with a field of degree {degree}, --extend gives its modulus and must have that degree"
        )));
    }
    in_extension(s, &field, || field::finite(s, &field))
}

fn adjoin<K: Field, T: IrreducibilityTest<K>>(
    s: &Session,
    base: K,
    modulus: &Operand,
) -> Outcome<Extension<K, T>> {
    let [name] = modulus.expression.names() else {
        return Err(modulus.piece.fault("expected a polynomial in one variable"));
    };
    // In the sparse form, a huge degree is known before anything is multiplied out.
    let polynomial = modulus
        .value(&PolyRing::new(base.clone(), [name])?, &s.control)?
        .to_univariate(0, &s.control)?;
    Ok(Extension::new(base, name, polynomial.coefficients(), &s.control)?)
}

fn in_extension<K: Field, T: 'static>(
    s: &Session,
    field: &Extension<K, T>,
    other: impl FnOnce() -> Outcome<Answer>,
) -> Outcome<(Answer, Setting)> {
    let over_base = |name: &str, coefficients| {
        UniPolyRing::new(field.base().clone(), name)?.from_coefficients(coefficients)
    };
    let answer = match s.command {
        Command::Minpoly => Answer::result(Item::math(over_base(
            "x",
            field.minimal_polynomial(&s.constants(field)?[0])?,
        )?)),
        _ => other()?,
    };
    let modulus = Some((
        over_base(field.name(), field.modulus().to_vec())?.to_string(),
        s.extension.is_none(),
    ));
    Ok((answer, Setting { name: field.to_string(), modulus, characteristic: None }))
}

/// The refusal of a command that this ring does not have.
fn unavailable(s: &Session, ring: &impl Ring) -> Failure {
    let need = match s.command {
        Command::Berlekamp => "a finite field, such as --ring 'GF(7)'",
        Command::Minpoly => "an extension, such as --extend 'a^2 - 2'",
        Command::Bounds => "integer coefficients",
        Command::Galois => "Q or a finite field",
        Command::Factor | Command::Squarefree | Command::Irreducible | Command::Roots => {
            "a ring with unique factorisation"
        }
        Command::Gcd
        | Command::Lcm
        | Command::Coprime
        | Command::Content
        | Command::Cancel
        | Command::Rank => "a ring without zero divisors",
        _ => "a field",
    };
    Failure::input(format!(
        "`{}` does not work over {ring}: it needs {need}",
        s.command.entry().name
    ))
}
