//! Ideals of polynomials over a field, and the questions that a Gröbner basis answers.

mod bases;
mod invariants;
mod membership;
mod operations;
#[cfg(feature = "serde")]
mod stored;

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use alg_poly::{Poly, PolyRing, same_ring};
use alg_rings::{Control, Result};

pub use self::invariants::HilbertSeries;
use crate::basis::Rigor;
use crate::dispatch::{GroebnerField, GroebnerMethod};
use crate::monomial_ideal::MonomialIdeal;

/// An ideal, given by generators. It finds its Gröbner basis when first asked, and keeps it.
///
/// ```
/// use alg_groebner::Ideal;
/// use alg_poly::{Parse, PolyRing};
/// use alg_rings::QQ;
///
/// let ring = PolyRing::new(QQ, ["x", "y"])?;
/// let ideal = Ideal::new(&ring, [ring.parse("x^2 + y^2 - 1")?, ring.parse("x - y")?])?;
/// assert_eq!(ideal.basis()?, [ring.parse("y^2 - 1/2")?, ring.parse("x - y")?]);
/// assert!(ideal.contains(&ring.parse("2*x*y - 1")?)?);
/// # Ok::<(), alg_rings::Error>(())
/// ```
#[derive(Clone)]
pub struct Ideal<K: GroebnerField> {
    ring: PolyRing<K>,
    generators: Vec<Poly<K>>,
    method: GroebnerMethod,
    rigor: Rigor,
    control: Control,
    found: Found<K>,
    /// Whether the generators themselves rest on chance. No later proof mends that.
    doubtful: bool,
    /// Whether an answer so far rests on chance. Auxiliary ideals share it.
    unproven: Arc<AtomicBool>,
}

/// What has been found of an ideal in one order.
#[derive(Clone)]
struct InOrder<K: GroebnerField> {
    basis: OnceLock<Vec<Poly<K>>>,
    /// These may be known before the basis, from images.
    leads: OnceLock<MonomialIdeal>,
}

/// What has been found of an ideal.
#[derive(Clone)]
struct Found<K: GroebnerField> {
    own: InOrder<K>,
    /// Where that is another order than the ring's.
    grevlex: InOrder<K>,
    /// Whether the generators were a basis in the ring's order.
    was_evident: OnceLock<bool>,
}

impl<K: GroebnerField> Found<K> {
    fn nothing() -> Self {
        let nothing = InOrder { basis: OnceLock::new(), leads: OnceLock::new() };
        Found { own: nothing.clone(), grevlex: nothing, was_evident: OnceLock::new() }
    }

    /// Of an ideal whose generators are this reduced basis.
    fn basis(basis: Vec<Poly<K>>) -> Self {
        let own = InOrder { basis: basis.into(), leads: OnceLock::new() };
        Found { own, was_evident: true.into(), ..Found::nothing() }
    }
}

impl<K: GroebnerField> Ideal<K> {
    /// The ideal of polynomials of `ring`. With none it is the zero ideal.
    pub fn new(ring: &PolyRing<K>, generators: impl IntoIterator<Item = Poly<K>>) -> Result<Self> {
        let generators: Vec<_> = generators.into_iter().collect();
        for f in &generators {
            same_ring(f.ring(), ring)?;
        }
        Ok(Ideal {
            ring: ring.clone(),
            generators,
            method: GroebnerMethod::Auto,
            rigor: Rigor::Probable,
            control: Control::default(),
            found: Found::nothing(),
            doubtful: false,
            unproven: Arc::default(),
        })
    }

    /// Chooses the method for this ideal, and for those derived from it.
    pub fn with_method(self, method: GroebnerMethod) -> Self {
        Ideal { method, ..self }
    }

    /// Sets the control for this ideal, and for those derived from it.
    pub fn with_control(self, control: &Control) -> Self {
        Ideal { control: control.clone(), ..self }
    }

    /// Has every answer about these generators proved, whatever that costs. If they come from an
    /// unproven computation, such as an elimination, the answers stay unproven: certify the
    /// ideal that they were derived from.
    pub fn certified(mut self) -> Self {
        if !self.is_proven() {
            self.found = Found::nothing();
        }
        Ideal { rigor: Rigor::Proved, unproven: Arc::default(), ..self }
    }

    /// Marks the generators as the result of an unproven computation, such as another ideal's
    /// basis. Every answer about the ideal is then unproven too.
    pub fn with_unproven_generators(self) -> Self {
        Ideal { doubtful: true, ..self }
    }

    /// Whether the generators and all answers so far are proved. Over a finite field, each basis
    /// behind the others is wrong with a probability below 2^-40; over Q they have been checked at
    /// fresh primes.
    pub fn is_proven(&self) -> bool {
        !self.doubtful && !self.unproven.load(Ordering::Relaxed)
    }

    /// The ring.
    pub fn ring(&self) -> &PolyRing<K> {
        &self.ring
    }

    /// The generators.
    pub fn generators(&self) -> &[Poly<K>] {
        &self.generators
    }

    #[doc(hidden)]
    pub fn control(&self) -> &Control {
        &self.control
    }

    #[doc(hidden)]
    pub fn is_certified(&self) -> bool {
        self.rigor == Rigor::Proved
    }

    /// Notes that an answer about the ideal has been checked, but not proved.
    #[doc(hidden)]
    pub fn mark_unproven(&self) {
        self.unproven.store(true, Ordering::Relaxed);
    }

    /// An ideal on the way to an answer about this one, which it shares its settings with.
    #[doc(hidden)]
    pub fn auxiliary(&self, ring: &PolyRing<K>, generators: Vec<Poly<K>>) -> Self {
        Ideal {
            ring: ring.clone(),
            generators,
            method: self.method,
            rigor: self.rigor,
            control: self.control.clone(),
            found: Found::nothing(),
            doubtful: self.doubtful,
            unproven: self.unproven.clone(),
        }
    }

    /// Notes that an answer about this ideal rests on those about `other`.
    fn rely_on(&self, other: &Self) {
        if !other.is_proven() {
            self.mark_unproven();
        }
    }

    fn uses_buchberger(&self) -> bool {
        match self.method {
            GroebnerMethod::Auto => self.control.prefers_textbook(),
            GroebnerMethod::Buchberger => true,
            GroebnerMethod::F4 => false,
        }
    }
}

impl<K: GroebnerField> fmt::Display for Ideal<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let generators: Vec<_> = self.generators.iter().map(Poly::to_string).collect();
        write!(f, "({})", generators.join(", "))
    }
}

impl<K: GroebnerField> fmt::Debug for Ideal<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
