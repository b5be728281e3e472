//! Which route leads to a basis.
//!
//! F4 runs only in graded orders. Another order is reached from grevlex: by FGLM in dimension
//! zero, and otherwise by homogenising that basis, which makes the new order a graded one.

use alg_gcd::{GcdRing, RationalFunctions};
use alg_linalg::MatrixRing;
use alg_poly::{Poly, PolyRing};
use alg_rings::kernels::parallel;
use alg_rings::seed::Seed;
use alg_rings::{
    BigPrimeField, Control, Extension, Field, FiniteField, GaloisField, PrimeField, Rationals,
    Result, Tested,
};

use crate::buchberger::{minimal_basis, reduced_basis};
use crate::f4::kernel::{HalfWord, Kernel, Plain};
use crate::f4::{self, Chance};
use crate::homogenize::Homogenizer;
use crate::{MonomialIdeal, fglm, rational};

/// Up to this many standard monomials, FGLM runs over Q itself, which proves it.
const EXACT_DEGREE: usize = 12;
/// With more standard monomials, FGLM's dense matrices cost more than homogenising is likely to.
const FGLM_DEGREE: f64 = 20_000.0;

/// A way to find a Gröbner basis. All give the same answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum GroebnerMethod {
    /// The fastest.
    #[default]
    Auto,
    /// One pair at a time.
    Buchberger,
    /// Sparse matrices, modulo primes over Q, with a change of order where that helps.
    F4,
}

/// Whether an answer may rest on chance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rigor {
    /// It may.
    Probable,
    /// It must be proved.
    Proved,
}

/// A reduced basis.
#[derive(Clone, Debug)]
pub struct Basis<K: Field> {
    pub(crate) polynomials: Vec<Poly<K>>,
    pub(crate) proven: bool,
}

/// A field over which ideals have Gröbner bases. An empty `impl` gives one F4 in exact arithmetic.
pub trait GroebnerField: Field + MatrixRing {
    /// The basis in a graded order of at least one generator. None is constant.
    #[doc(hidden)]
    fn graded_basis(
        generators: &[Poly<Self>],
        _rigor: Rigor,
        control: &Control,
    ) -> Result<Basis<Self>> {
        run(&Plain(generators[0].base().clone()), generators, Chance::none(), control)
    }

    /// The basis in another order, from that of a proper ideal of dimension zero.
    #[doc(hidden)]
    fn change_order(
        basis: &[Poly<Self>],
        target: &PolyRing<Self>,
        _rigor: Rigor,
        control: &Control,
    ) -> Result<Basis<Self>> {
        Ok(Basis { polynomials: fglm::over_field(basis, target, control)?, proven: true })
    }
}

/// F4, which takes random combinations of rows if it is given a chance.
fn run<K: Kernel>(
    kernel: &K,
    generators: &[Poly<K::Field>],
    mut chance: Chance,
    control: &Control,
) -> Result<Basis<K::Field>> {
    let polynomials = f4::basis(kernel, generators, &mut chance, None, control)?;
    Ok(Basis { polynomials, proven: chance.blocks == 0 })
}

fn over_finite_field<K: Kernel<Field: FiniteField>>(
    kernel: &K,
    generators: &[Poly<K::Field>],
    rigor: Rigor,
    control: &Control,
) -> Result<Basis<K::Field>> {
    let chance = match rigor {
        Rigor::Probable => Chance::new(kernel.field(), Seed::of(generators[0].ring(), generators)),
        Rigor::Proved => Chance::none(),
    };
    run(kernel, generators, chance, control)
}

impl GroebnerField for PrimeField {
    fn graded_basis(
        generators: &[Poly<Self>],
        rigor: Rigor,
        control: &Control,
    ) -> Result<Basis<Self>> {
        match *generators[0].base() {
            field if field.prime() >> 31 == 0 => {
                over_finite_field(&HalfWord(field), generators, rigor, control)
            }
            field => over_finite_field(&Plain(field), generators, rigor, control),
        }
    }
}

impl GroebnerField for BigPrimeField {
    fn graded_basis(
        generators: &[Poly<Self>],
        rigor: Rigor,
        control: &Control,
    ) -> Result<Basis<Self>> {
        over_finite_field(&Plain(generators[0].base().clone()), generators, rigor, control)
    }
}

impl<K: FiniteField> GroebnerField for GaloisField<K> {
    fn graded_basis(
        generators: &[Poly<Self>],
        rigor: Rigor,
        control: &Control,
    ) -> Result<Basis<Self>> {
        over_finite_field(&Plain(generators[0].base().clone()), generators, rigor, control)
    }
}

impl<K: Field, T: 'static> GroebnerField for Extension<K, Tested<T>> {}

impl<R: GcdRing> GroebnerField for RationalFunctions<R> {}

impl GroebnerField for Rationals {
    fn graded_basis(
        generators: &[Poly<Self>],
        rigor: Rigor,
        control: &Control,
    ) -> Result<Basis<Self>> {
        if rigor == Rigor::Proved {
            rational::certified(generators, control)
        } else {
            rational::basis(generators, control)
        }
    }

    fn change_order(
        basis: &[Poly<Self>],
        target: &PolyRing<Self>,
        rigor: Rigor,
        control: &Control,
    ) -> Result<Basis<Self>> {
        let exact =
            || Ok(Basis { polynomials: fglm::over_field(basis, target, control)?, proven: true });
        if leading_ideal(basis[0].ring(), basis)?.standard_monomials(control)?.len() <= EXACT_DEGREE
        {
            return exact();
        }
        let polynomials = fglm::over_rationals(basis, target, control)?;
        // They have as many standard monomials as the ideal, so it suffices that they lie in it.
        let is_member = |f: &Poly<Self>| {
            Ok(f.convert(basis[0].ring())?
                .divide_with(basis, &control.quiet())?
                .remainder
                .is_zero())
        };
        if rigor == Rigor::Proved
            && parallel::try_map(true, &polynomials, is_member)?.contains(&false)
        {
            return exact();
        }
        Ok(Basis { polynomials, proven: rigor == Rigor::Proved })
    }
}

pub(crate) fn leading_ideal<K: Field>(
    ring: &PolyRing<K>,
    basis: &[Poly<K>],
) -> Result<MonomialIdeal> {
    MonomialIdeal::new(ring.variable_count(), basis.iter().flat_map(Poly::multidegree).collect())
}

/// The basis of generators that plainly are one: a constant, or reduced ones with coprime leads.
pub(crate) fn evident<K: Field>(
    generators: &[Poly<K>],
    control: &Control,
) -> Result<Option<Basis<K>>> {
    let (constant, leads) = (
        generators.iter().position(Poly::is_constant),
        Vec::from_iter(generators.iter().flat_map(Poly::multidegree)),
    );
    let coprime = (0..leads.first().map_or(0, Vec::len))
        .all(|variable| leads.iter().filter(|lead| lead[variable] > 0).count() <= 1);
    let generators = constant.map_or(generators, |i| &generators[i..=i]);
    let is_reduced = || {
        generators.iter().all(|f| {
            f.terms().skip(1).all(|(term, _)| {
                !leads.iter().any(|lead| crate::monomial_ideal::divides(lead, &term))
            })
        })
    };
    let evident = constant.is_some() || coprime && is_reduced();
    evident
        .then(|| Ok(Basis { polynomials: reduced_basis(generators, control)?, proven: true }))
        .transpose()
}

/// The basis in the target's order, from the reduced one in grevlex.
pub(crate) fn reorder<K: GroebnerField>(
    old: &[Poly<K>],
    target: &PolyRing<K>,
    rigor: Rigor,
    control: &Control,
) -> Result<Basis<K>> {
    let converted = old.iter().map(|f| f.convert(target)).collect::<Result<Vec<_>>>()?;
    let leads = leading_ideal(target, old)?;
    Ok(if old.iter().zip(&converted).all(|(f, g)| f.multidegree() == g.multidegree()) {
        Basis { polynomials: minimal_basis(&converted, control)?, proven: true }
    } else if leads.has_finite_complement()
        && crate::ideal::dimension_and_degree(&leads, target.variable_count(), control)?.1.to_f64()
            <= FGLM_DEGREE
    {
        K::change_order(old, target, rigor, control)?
    } else {
        let homogenizer = Homogenizer::new(target)?;
        let Basis { polynomials, proven } = K::graded_basis(
            &converted.iter().map(|f| homogenizer.up(f)).collect::<Vec<_>>(),
            rigor,
            control,
        )?;
        Basis {
            polynomials: reduced_basis(
                &polynomials.iter().map(|f| homogenizer.down(f)).collect::<Vec<_>>(),
                &control.quiet(),
            )?,
            proven,
        }
    })
}
