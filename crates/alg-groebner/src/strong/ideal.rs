//! The ideal, its basis, and the questions that a division answers.

use std::fmt;
use std::sync::OnceLock;

use alg_poly::{MonomialOrder, Poly, PolyRing, same_ring};
use alg_rings::{Control, Error, Integer, Integers, Result, explain};

use super::completion;
use super::reduction::{Divisors, Member, Remainder, Sum, Term};
use crate::routes::convert_all;

/// An ideal of polynomials over Z, or [modulo](Self::modulo) some n. It finds its strong basis when
/// first asked, and keeps it. Every answer is proved.
///
/// ```
/// use alg_groebner::IntegerIdeal;
/// use alg_poly::{Parse, PolyRing};
/// use alg_rings::ZZ;
///
/// let ring = PolyRing::new(ZZ, ["x", "y"])?;
/// let ideal = IntegerIdeal::new(&ring, [ring.parse("2*x")?, ring.parse("3*y")?])?;
/// assert_eq!(ideal.basis()?, [ring.parse("3*y")?, ring.parse("2*x")?, ring.parse("x*y")?]);
/// assert!(!ideal.contains(&ring.parse("x")?)?);
/// assert!(ideal.modulo(9.into())?.contains(&ring.parse("x")?)?);
/// # Ok::<(), alg_rings::Error>(())
/// ```
#[derive(Clone)]
pub struct IntegerIdeal {
    pub(super) ring: PolyRing<Integers>,
    pub(super) generators: Vec<Poly<Integers>>,
    /// 0 over Z.
    pub(super) modulus: Integer,
    pub(super) control: Control,
    pub(super) members: OnceLock<Vec<Member>>,
}

impl IntegerIdeal {
    /// The ideal of polynomials of `ring`. With none it is the zero ideal.
    pub fn new(
        ring: &PolyRing<Integers>,
        generators: impl IntoIterator<Item = Poly<Integers>>,
    ) -> Result<Self> {
        let generators = Vec::from_iter(generators);
        for f in &generators {
            same_ring(f.ring(), ring)?;
        }
        Ok(IntegerIdeal {
            ring: ring.clone(),
            generators,
            modulus: Integer::ZERO,
            control: Control::default(),
            members: OnceLock::new(),
        })
    }

    /// The ideal of the same generators over Z/n. Its answers have coefficients from 0 to n - 1.
    pub fn modulo(self, n: Integer) -> Result<Self> {
        if n <= Integer::ONE {
            return Err(Error::invalid("a modulus must be at least 2"));
        }
        Ok(IntegerIdeal { modulus: n, members: OnceLock::new(), ..self })
    }

    /// Sets the control for this ideal, and for those derived from it.
    pub fn with_control(self, control: &Control) -> Self {
        IntegerIdeal { control: control.clone(), ..self }
    }

    /// The ring.
    pub fn ring(&self) -> &PolyRing<Integers> {
        &self.ring
    }

    /// The generators.
    pub fn generators(&self) -> &[Poly<Integers>] {
        &self.generators
    }

    /// An ideal with the same modulus and control.
    pub(super) fn like(&self, ring: &PolyRing<Integers>, generators: Vec<Poly<Integers>>) -> Self {
        IntegerIdeal {
            ring: ring.clone(),
            generators,
            modulus: self.modulus.clone(),
            control: self.control.clone(),
            members: OnceLock::new(),
        }
    }

    pub(super) fn check_same_ring(&self, other: &Self) -> Result<()> {
        same_ring(&self.ring, &other.ring)?;
        if self.modulus != other.modulus {
            let [own, other] =
                [self, other].map(|ideal| format!("{}/({})", ideal.ring, ideal.modulus));
            return Err(Error::RingMismatch(own, other));
        }
        Ok(())
    }

    /// The generators over Z, of which the modulus is the last.
    pub(super) fn relations(&self) -> Vec<Poly<Integers>> {
        [&self.generators[..], &[self.ring.constant(self.modulus.clone())]].concat()
    }

    fn members(&self) -> Result<&[Member]> {
        if let Some(members) = self.members.get() {
            return Ok(members);
        }
        let members = self
            .control
            .run(|| completion::basis(&self.ring, &self.relations(), &self.control.quiet()))?;
        explain!(
            self.control,
            "strong_basis",
            "for each pair, reduce the combination in which the leading terms cancel, and the one that leads with the gcd of their coefficients; this gives the strong basis ${basis}$",
            basis = self.polynomials(&members),
        );
        Ok(self.members.get_or_init(|| members))
    }

    fn polynomials(&self, members: &[Member]) -> Vec<Poly<Integers>> {
        let members = members.iter().filter(|member| member.lead.coefficient != self.modulus);
        members.map(|member| member.polynomial(&self.ring)).collect()
    }

    /// The reduced strong basis, by ascending leading monomial. Its leading coefficients are
    /// positive and divide any modulus, and its tails are [normal forms](Self::normal_form).
    pub fn basis(&self) -> Result<Vec<Poly<Integers>>> {
        Ok(self.polynomials(self.members()?))
    }

    /// Whether the generators are a strong basis already.
    pub fn has_strong_generators(&self) -> Result<bool> {
        let lead = |f: &Poly<Integers>| {
            let (exponents, c) = f.terms().find(|(_, c)| c.gcd(&self.modulus) != self.modulus)?;
            Some(Term { coefficient: c.gcd(&self.modulus), exponents })
        };
        let leads = Vec::from_iter(self.generators.iter().filter_map(lead));
        let mut members =
            self.members()?.iter().filter(|member| member.lead.coefficient != self.modulus);
        Ok(members.all(|member| leads.iter().any(|lead| lead.divides(&member.lead))))
    }

    /// The remainder of f by the basis, which is the same for all of f's class. Where a leading
    /// monomial divides, a coefficient is non-negative and less than that member's.
    pub fn normal_form(&self, f: &Poly<Integers>) -> Result<Poly<Integers>> {
        same_ring(f.ring(), &self.ring)?;
        let divisors = Divisors::new(&self.ring, self.members()?.iter().collect(), &self.control);
        let remainder =
            self.control.run(|| Sum::new(f)?.reduced(&divisors, Remainder::NonNegative))?;
        let remainder = remainder.polynomial(&self.ring);
        let template = "dividing the coefficients with remainder too, ${f}$ leaves ${remainder}$";
        explain!(self.control, "strong_remainder", template, f, remainder);
        Ok(remainder)
    }

    /// Whether f is a member.
    pub fn contains(&self, f: &Poly<Integers>) -> Result<bool> {
        Ok(self.normal_form(f)?.is_zero())
    }

    /// The c with f = sum of c\[i\] times generator i, if f is a member.
    pub fn cofactors(&self, f: &Poly<Integers>) -> Result<Option<Vec<Poly<Integers>>>> {
        same_ring(f.ring(), &self.ring)?;
        let control = &self.control.quiet();
        let found = control.run(|| {
            // Any order will do, and grevlex gives the shortest.
            let graded = self.ring.reordered(MonomialOrder::GrevLex)?;
            completion::cofactors(
                &f.convert(&graded)?,
                &convert_all(&self.relations(), &graded)?,
                &self.modulus,
                control,
            )
        })?;
        let template = if found.is_some() {
            "complete the generators until ${f}$ leaves no remainder, and trace that back"
        } else {
            "the remainder of ${f}$ by a strong basis is not 0"
        };
        explain!(self.control, "strong_cofactors", template, f);
        found
            .map(|cofactors| convert_all(&cofactors[..self.generators.len()], &self.ring))
            .transpose()
    }

    /// Whether it lies in `other`.
    pub fn is_subideal_of(&self, other: &Self) -> Result<bool> {
        self.check_same_ring(other)?;
        for f in &self.generators {
            if !other.contains(f)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether both have the same members.
    pub fn equals(&self, other: &Self) -> Result<bool> {
        self.check_same_ring(other)?;
        Ok(self.basis()? == other.basis()?)
    }
}

impl fmt::Display for IntegerIdeal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({})", Vec::from_iter(self.generators.iter().map(Poly::to_string)).join(", "))?;
        if self.modulus.is_zero() { Ok(()) } else { write!(f, " modulo {}", self.modulus) }
    }
}

impl fmt::Debug for IntegerIdeal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
