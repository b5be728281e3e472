//! Rings that are chosen at run time.
//!
//! The algorithms are compiled for each [`Backend`]. Z, Q and the primes of a word have their own,
//! since their arithmetic is a few instructions; all other fields share two.

mod fields;
mod name;
mod one_of;

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use alg::poly::Expression;
use alg::prelude::*;
use alg::rings::{Extension, IrreducibilityTest};

pub(crate) use self::fields::{Finite, Infinite, MinimalPolynomial};
pub(crate) use self::name::RingName;
use self::one_of::OneOf;
use crate::error::{Error, Result};
use crate::piece::Piece;

/// The root that is adjoined to make GF(p^k), unless a modulus names another.
const GENERATOR: &str = "a";

/// Where roots are sought as decimals. The coefficients are rational.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Numbers {
    Real,
    Complex,
}

#[derive(Debug, PartialEq)]
pub(crate) enum Backend {
    Integers,
    Rationals,
    Numbers(Numbers),
    Residues(IntegersMod),
    Prime(PrimeField),
    Finite(Finite),
    Infinite(Infinite),
}

/// The polynomial whose root makes an extension.
#[derive(Debug)]
pub(crate) struct Modulus {
    pub(crate) text: String,
    /// Whether the user left the choice to us, and so must be told.
    pub(crate) is_chosen: bool,
}

#[derive(Debug)]
struct Definition {
    backend: Backend,
    /// The names of its adjoined root or its parameters.
    constants: Vec<String>,
    modulus: Option<Modulus>,
}

/// A ring of coefficients: Z, Q, Z/n, a finite field, a number field, rational functions, R or C.
///
/// ```
/// let ring: alg_dynamic::AnyRing = "F_49".parse()?;
/// assert_eq!(ring.characteristic(), 7);
/// assert_eq!(ring.constants(), ["a"]);
/// # Ok::<(), alg_dynamic::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct AnyRing(Arc<Definition>);

impl AnyRing {
    /// The least n > 0 that is zero in it, or 0 if there is none.
    pub fn characteristic(&self) -> Integer {
        match self.backend() {
            Backend::Integers | Backend::Rationals | Backend::Numbers(_) => Integer::ZERO,
            Backend::Residues(ring) => ring.characteristic(),
            Backend::Prime(field) => field.characteristic(),
            Backend::Finite(field) => field.characteristic(),
            Backend::Infinite(field) => field.characteristic(),
        }
    }

    /// The names that stand for its elements: an adjoined root, or parameters.
    pub fn constants(&self) -> &[String] {
        &self.0.constants
    }

    /// An error unless the name is that of a ring. No modulus is sought for it.
    #[doc(hidden)]
    pub fn check_name(name: &str, control: &Control) -> Result<()> {
        control.run(|| Ok(RingName::parse(name).map(drop)))?
    }

    pub(crate) fn backend(&self) -> &Backend {
        &self.0.backend
    }

    pub(crate) fn modulus(&self) -> Option<&Modulus> {
        self.0.modulus.as_ref()
    }

    /// Whether its values are written with rational numbers only, and so fit every ring.
    pub(crate) fn is_rational(&self) -> bool {
        matches!(self.backend(), Backend::Integers | Backend::Rationals | Backend::Numbers(_))
    }

    /// Whether it is Z, Q or GF(p).
    pub(crate) fn is_prime_ring(&self) -> bool {
        let is_other = matches!(self.backend(), Backend::Numbers(_) | Backend::Residues(_));
        !is_other && self.constants().is_empty()
    }

    pub(crate) fn plain(backend: Backend) -> Self {
        AnyRing(Arc::new(Definition { backend, constants: Vec::new(), modulus: None }))
    }

    pub(crate) fn named(name: &RingName, control: &Control) -> Result<Self> {
        match name {
            RingName::Integers => Ok(Self::plain(Backend::Integers)),
            RingName::Rationals => Ok(Self::plain(Backend::Rationals)),
            RingName::Reals => Ok(Self::plain(Backend::Numbers(Numbers::Real))),
            RingName::Complexes => Ok(Self::plain(Backend::Numbers(Numbers::Complex))),
            RingName::Modulo(n) => Ok(Self::plain(Backend::Residues(IntegersMod::new(n)?))),
            RingName::Finite(p, degree) => Self::finite(p, *degree, None, control),
        }
    }

    /// The ring with a root of `modulus` adjoined.
    pub(crate) fn extended(name: &RingName, modulus: &Piece, control: &Control) -> Result<Self> {
        match name {
            RingName::Rationals => {
                let field = adjoin(QQ, modulus, control)?;
                Self::extension(field, Some(modulus), |field| {
                    Backend::Infinite(OneOf::First(field))
                })
            }
            RingName::Finite(p, degree) => Self::finite(p, *degree, Some(modulus), control),
            _ => Err(Error::input("--extend needs Q or GF(p) as the ring")),
        }
    }

    pub(crate) fn with_parameters(name: &RingName, parameters: Vec<String>) -> Result<Self> {
        let field = match name {
            RingName::Rationals | RingName::Integers => {
                OneOf::Second(rational_functions(PolyRing::new(ZZ, &parameters)?))
            }
            RingName::Finite(p, 1) if let Some(p) = p.to_u64() => {
                OneOf::Third(rational_functions(PolyRing::new(PrimeField::new(p)?, &parameters)?))
            }
            _ => return Err(Self::unfit_for_parameters()),
        };
        let backend = Backend::Infinite(field);
        Ok(AnyRing(Arc::new(Definition { backend, constants: parameters, modulus: None })))
    }

    pub(crate) fn unfit_for_parameters() -> Error {
        Error::input("--params needs Q, or GF(p) with p below 2^64, as the ring")
    }

    fn finite(
        p: &Integer,
        degree: usize,
        modulus: Option<&Piece>,
        control: &Control,
    ) -> Result<Self> {
        let is_prime_field = degree == 1 && modulus.is_none();
        match p.to_u64() {
            Some(p) if is_prime_field => Ok(Self::plain(Backend::Prime(PrimeField::new(p)?))),
            None if is_prime_field => {
                Ok(Self::plain(Backend::Finite(OneOf::First(BigPrimeField::new(p)?))))
            }
            Some(p) => {
                let field = galois_field(PrimeField::new(p)?, degree, modulus, control)?;
                Self::extension(field, modulus, |field| Backend::Finite(OneOf::Second(field)))
            }
            None => {
                let field = galois_field(BigPrimeField::new(p)?, degree, modulus, control)?;
                Self::extension(field, modulus, |field| Backend::Finite(OneOf::Third(field)))
            }
        }
    }

    fn extension<K: Field, T: 'static>(
        field: Extension<K, T>,
        given: Option<&Piece>,
        backend: fn(Extension<K, T>) -> Backend,
    ) -> Result<Self> {
        let text = fields::over_base(&field, field.name(), field.modulus().to_vec())?;
        let modulus = Some(Modulus { text, is_chosen: given.is_none() });
        let constants = vec![field.name().to_owned()];
        Ok(AnyRing(Arc::new(Definition { backend: backend(field), constants, modulus })))
    }
}

fn galois_field<K: FiniteField>(
    base: K,
    degree: usize,
    modulus: Option<&Piece>,
    control: &Control,
) -> Result<GaloisField<K>> {
    let Some(modulus) = modulus else {
        return Ok(GaloisField::of_degree_with(base, GENERATOR, degree, &control.quiet())?);
    };
    let field = adjoin(base, modulus, control)?;
    if degree > 1 && field.degree() != degree {
        return Err(Error::input(format!(
            "with a field of degree {degree}, --extend gives its modulus and must have that degree"
        )));
    }
    Ok(field)
}

fn adjoin<K: Field, T: IrreducibilityTest<K>>(
    base: K,
    modulus: &Piece,
    control: &Control,
) -> Result<Extension<K, T>> {
    let locate = |error| modulus.locate(error);
    let expression = Expression::new(modulus.text(), control).map_err(locate)?;
    let [name] = expression.names() else {
        return Err(modulus.fault("expected a polynomial in one variable"));
    };
    // In the sparse form, a huge degree is known before anything is multiplied out.
    let ring = PolyRing::new(base.clone(), [name])?;
    let sparse = expression.evaluate(&ring, &control.quiet()).map_err(locate)?;
    Ok(Extension::new(base, name, sparse.to_univariate(0, control)?.coefficients(), control)?)
}

impl PartialEq for AnyRing {
    fn eq(&self, other: &Self) -> bool {
        self.backend() == other.backend()
    }
}

/// Reads a name such as `Q`, `GF(2^8)` or `Z/12`, under the current control.
impl FromStr for AnyRing {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let control = Control::current();
        control.run(|| Ok(RingName::parse(name).and_then(|name| Self::named(&name, &control))))?
    }
}

impl fmt::Display for AnyRing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parameters = self.constants().join(", ");
        match self.backend() {
            Backend::Integers => write!(f, "Z"),
            Backend::Rationals => write!(f, "Q"),
            Backend::Numbers(Numbers::Real) => write!(f, "R"),
            Backend::Numbers(Numbers::Complex) => write!(f, "C"),
            Backend::Residues(ring) => write!(f, "Z/{}", ring.modulus()),
            Backend::Prime(field) => write!(f, "{field}"),
            Backend::Finite(field) => write!(f, "{field}"),
            Backend::Infinite(OneOf::First(field)) => write!(f, "{field}"),
            Backend::Infinite(OneOf::Second(_)) => write!(f, "Q({parameters})"),
            Backend::Infinite(field) => write!(f, "GF({})({parameters})", field.characteristic()),
        }
    }
}
