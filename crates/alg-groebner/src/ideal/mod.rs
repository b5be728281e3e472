//! Ideals of polynomials over a field, and the questions that a Gröbner basis answers.

mod invariants;
mod operations;
#[cfg(feature = "serde")]
mod stored;

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use alg_poly::{MonomialOrder, Poly, PolyRing, same_ring};
use alg_rings::{Control, Result, Ring};

pub use self::invariants::HilbertSeries;
pub(crate) use self::invariants::dimension_and_degree;
use crate::dispatch::{self, Basis, Rigor};
use crate::{GroebnerField, GroebnerMethod, buchberger, f4, reduced_basis, sugar};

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
    /// The bases in the ring's order, and in grevlex where that is another.
    own: OnceLock<Vec<Poly<K>>>,
    graded: OnceLock<Vec<Poly<K>>>,
    /// Whether the generators themselves rest on chance. No later proof mends that.
    doubtful: bool,
    /// Whether an answer so far rests on chance. Auxiliary ideals share it.
    unproven: Arc<AtomicBool>,
}

impl<K: GroebnerField> Ideal<K> {
    /// The ideal of polynomials of `ring`. With none it is the zero ideal.
    pub fn new(ring: &PolyRing<K>, generators: impl IntoIterator<Item = Poly<K>>) -> Result<Self> {
        let generators: Vec<_> = generators.into_iter().collect();
        generators.iter().try_for_each(|f| same_ring(f.ring(), ring))?;
        let (method, rigor, control) = (GroebnerMethod::Auto, Rigor::Probable, Control::default());
        Ok(Ideal {
            ring: ring.clone(),
            generators,
            method,
            rigor,
            control,
            own: OnceLock::new(),
            graded: OnceLock::new(),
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
    pub fn certified(self) -> Self {
        let (own, graded) =
            if self.is_proven() { (self.own, self.graded) } else { Default::default() };
        Ideal { rigor: Rigor::Proved, own, graded, unproven: Arc::default(), ..self }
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
        let Ideal { method, rigor, doubtful, .. } = *self;
        let (control, unproven) = (self.control.clone(), self.unproven.clone());
        Ideal {
            ring: ring.clone(),
            generators,
            method,
            rigor,
            control,
            own: OnceLock::new(),
            graded: OnceLock::new(),
            doubtful,
            unproven,
        }
    }

    fn keep(&self, basis: Basis<K>) -> Vec<Poly<K>> {
        self.unproven.fetch_or(!basis.proven, Ordering::Relaxed);
        basis.polynomials
    }

    fn is_plain(&self) -> bool {
        self.method == GroebnerMethod::Buchberger
            || self.method == GroebnerMethod::Auto && self.control.is_observed()
    }

    /// The reduced Gröbner basis in the ring's order: monic, by ascending leading monomial.
    pub fn basis(&self) -> Result<&[Poly<K>]> {
        if let Some(basis) = self.own.get() {
            return Ok(basis);
        }
        let (control, generators) = (
            &self.control,
            Vec::from_iter(self.generators.iter().filter(|f| !f.is_zero()).cloned()),
        );
        let basis = control.run(|| {
            Ok(if self.is_plain() {
                if control.is_observed() {
                    reduced_basis(&buchberger(&generators, control)?, control)?
                } else {
                    sugar::basis(&generators, control)?
                }
            } else if let Some(basis) = dispatch::evident(&generators, &control.quiet())? {
                self.keep(basis)
            } else if f4::is_graded(&self.ring) {
                self.keep(K::graded_basis(&generators, self.rigor, &control.unobserved())?)
            } else {
                self.keep(dispatch::reorder(
                    self.graded_basis()?,
                    &self.ring,
                    self.rigor,
                    &control.unobserved(),
                )?)
            })
        })?;
        Ok(self.own.get_or_init(|| basis))
    }

    /// The reduced basis in grevlex.
    #[doc(hidden)]
    pub fn graded_basis(&self) -> Result<&[Poly<K>]> {
        if *self.ring.order() == MonomialOrder::GrevLex {
            return self.basis();
        } else if let Some(basis) = self.graded.get() {
            return Ok(basis);
        }
        let ring = self.ring.reordered(MonomialOrder::GrevLex)?;
        let basis = self
            .auxiliary(
                &ring,
                self.generators.iter().map(|f| f.convert(&ring)).collect::<Result<_>>()?,
            )
            .into_basis()?;
        Ok(self.graded.get_or_init(|| basis))
    }

    /// The [`basis`](Self::basis), with no copy.
    pub fn into_basis(self) -> Result<Vec<Poly<K>>> {
        self.basis()?;
        Ok(self.own.into_inner().unwrap_or_default())
    }

    /// The remainder of f by the basis, which is the same for all of f's class.
    pub fn normal_form(&self, f: &Poly<K>) -> Result<Poly<K>> {
        same_ring(f.ring(), &self.ring)?;
        Ok(f.divide_with(self.basis()?, &self.control)?.remainder)
    }

    /// Whether f is a member.
    pub fn contains(&self, f: &Poly<K>) -> Result<bool> {
        same_ring(f.ring(), &self.ring)?;
        if self.own.get().is_some() || self.is_plain() {
            return Ok(self.normal_form(f)?.is_zero());
        }
        let basis = self.graded_basis()?;
        Ok(basis
            .first()
            .map_or(Ok(f.clone()), |first| f.convert(first.ring()))?
            .divide_with(basis, &self.control)?
            .remainder
            .is_zero())
    }

    /// The rows c with member = sum of c\[i\] times generator i, one for each member of the basis.
    pub fn change_matrix(&self) -> Result<Vec<Vec<Poly<K>>>> {
        self.control.run(|| {
            Ok(sugar::basis_with_cofactors(&self.generators, &self.control.quiet())?
                .into_iter()
                .map(|(_, cofactors)| cofactors)
                .collect())
        })
    }

    /// The c with f = sum of c\[i\] times generator i, if f is a member. They prove that it is.
    pub fn cofactors(&self, f: &Poly<K>) -> Result<Option<Vec<Poly<K>>>> {
        self.control.run(|| {
            if !self.contains(f)? {
                return Ok(None);
            }
            let (ring, control) =
                (self.ring.reordered(MonomialOrder::GrevLex)?, &self.control.quiet());
            let generators: Vec<_> =
                self.generators.iter().map(|g| g.convert(&ring)).collect::<Result<_>>()?;
            let (basis, rows): (Vec<_>, Vec<_>) =
                sugar::basis_with_cofactors(&generators, control)?.into_iter().unzip();
            let division = f.convert(&ring)?.divide_with(&basis, control)?;
            let cofactor = |i: usize| {
                ring.sum_of_products(division.quotients.iter().zip(rows.iter().map(|row| &row[i])))
                    .convert(&self.ring)
            };
            division
                .remainder
                .is_zero()
                .then(|| (0..generators.len()).map(cofactor).collect())
                .transpose()
        })
    }

    /// Whether it lies in `other`.
    pub fn is_subideal_of(&self, other: &Self) -> Result<bool> {
        same_ring(&self.ring, &other.ring)?;
        let outside = self
            .generators
            .iter()
            .map(|f| other.contains(f))
            .find(|inside| *inside != Ok(true))
            .transpose()?;
        self.unproven.fetch_or(!other.is_proven(), Ordering::Relaxed);
        Ok(outside.is_none())
    }

    /// Whether both have the same members.
    pub fn equals(&self, other: &Self) -> Result<bool> {
        same_ring(&self.ring, &other.ring)?;
        let equal = if self.is_plain() {
            self.basis()? == other.basis()?
        } else {
            self.graded_basis()? == other.graded_basis()?
        };
        self.unproven.fetch_or(!other.is_proven(), Ordering::Relaxed);
        Ok(equal)
    }
}

impl<K: GroebnerField> fmt::Display for Ideal<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "({})",
            self.generators.iter().map(Poly::to_string).collect::<Vec<_>>().join(", ")
        )
    }
}

impl<K: GroebnerField> fmt::Debug for Ideal<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
