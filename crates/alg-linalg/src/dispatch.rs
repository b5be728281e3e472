//! Which algorithm serves which ring.

use alg_poly::{PolyRing, UniPoly, UniPolyRing, dense};
use alg_rings::{
    BigPrimeField, Control, Domain, Error, Extension, Field, Fractions, GcdDomain, Integer,
    Integers, PrimeField, QQ, Result,
};

use crate::blocked::Factored;
use crate::elimination::{Sweep, bareiss};
use crate::{
    Echelon, Matrix, charpoly_berkowitz, charpoly_hessenberg, det_bareiss, det_gauss, dixon,
    gauss_jordan, minors, modular,
};

/// Below this order, working over Z itself beats the primes (`kernels` benchmark, `matrix`).
const MODULAR_ORDER: usize = 6;
/// From this order, and with entries of fewer bits than twice the order, lifting beats the primes.
const LIFTING_ORDER: usize = 40;

/// A way to find a determinant, a rank or a characteristic polynomial. All give the same answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum MatrixMethod {
    /// The fastest.
    #[default]
    Auto,
    /// Elimination in the field, or in Q.
    Gauss,
    /// Fraction-free elimination.
    Bareiss,
    /// Modulo one prime above the bound, over Z and Q.
    BigPrime,
    /// Modulo word primes, over Z and Q.
    SmallPrimes,
}

/// A domain over which matrices have determinants and ranks. An empty `impl` gives one Bareiss's
/// elimination.
pub trait MatrixRing: Domain {
    #[doc(hidden)]
    fn determinant(
        a: &Matrix<Self>,
        method: MatrixMethod,
        control: &Control,
    ) -> Result<Self::Element> {
        fraction_free(a, method).and_then(|()| det_bareiss(a, control))
    }

    #[doc(hidden)]
    fn rank(a: &Matrix<Self>, method: MatrixMethod, control: &Control) -> Result<usize> {
        fraction_free(a, method).and_then(|()| rank_bareiss(a, control))
    }

    #[doc(hidden)]
    fn charpoly(
        a: &Matrix<Self>,
        method: MatrixMethod,
        control: &Control,
    ) -> Result<Vec<Self::Element>> {
        fraction_free(a, method)?;
        if method == MatrixMethod::Auto {
            charpoly_berkowitz(a, control)
        } else {
            charpoly_bareiss(a, control)
        }
    }

    /// A multiple of the reduced row echelon form; over a field, that form itself.
    #[doc(hidden)]
    fn scaled_echelon(a: &Matrix<Self>, control: &Control) -> Result<Echelon<Self>> {
        Ok(bareiss(a, Sweep::All, control)?.0)
    }
}

impl<R: MatrixRing> Matrix<R> {
    /// The determinant.
    pub fn determinant(&self) -> Result<R::Element> {
        self.determinant_with(MatrixMethod::Auto, &Control::current())
    }

    /// The determinant by a chosen method.
    pub fn determinant_with(&self, method: MatrixMethod, control: &Control) -> Result<R::Element> {
        self.order()?;
        control.run(|| R::determinant(self, method, control))
    }

    /// The rank, over the field of fractions.
    pub fn rank(&self) -> Result<usize> {
        self.rank_with(MatrixMethod::Auto, &Control::current())
    }

    /// The rank by a chosen method.
    pub fn rank_with(&self, method: MatrixMethod, control: &Control) -> Result<usize> {
        control.run(|| R::rank(self, method, control))
    }

    /// The characteristic polynomial det(x - A), in the named variable.
    pub fn charpoly(&self, variable: &str) -> Result<UniPoly<R>> {
        self.charpoly_with(variable, MatrixMethod::Auto, &Control::current())
    }

    /// The characteristic polynomial by a chosen method.
    pub fn charpoly_with(
        &self,
        variable: &str,
        method: MatrixMethod,
        control: &Control,
    ) -> Result<UniPoly<R>> {
        let ring = self.order().and_then(|_| UniPolyRing::new(self.ring().clone(), variable))?;
        control.run(|| Ok(ring.wrap(R::charpoly(self, method, control)?)))
    }
}

fn unsupported<R: Domain>(a: &Matrix<R>) -> Error {
    Error::unsupported(format!("this method does not work over {}", a.ring()))
}

fn fraction_free<R: Domain>(a: &Matrix<R>, method: MatrixMethod) -> Result<()> {
    if matches!(method, MatrixMethod::Auto | MatrixMethod::Bareiss) {
        Ok(())
    } else {
        Err(unsupported(a))
    }
}

fn rank_bareiss<R: Domain>(a: &Matrix<R>, control: &Control) -> Result<usize> {
    Ok(bareiss(a, Sweep::Below, control)?.0.pivots.len())
}

fn charpoly_bareiss<R: Domain>(a: &Matrix<R>, control: &Control) -> Result<Vec<R::Element>> {
    let (base, n, ring) = (a.ring(), a.row_count(), UniPolyRing::unchecked(a.ring().clone(), "x"));
    let entry =
        |i, j| ring.wrap(vec![base.neg(&a[(i, j)]), if i == j { base.one() } else { base.zero() }]);
    Ok(det_bareiss(&Matrix::from_fn(ring.clone(), n, n, entry), control)?.into_coefficients())
}

/// Whoever watches gets the textbook's method.
fn or_plain(method: MatrixMethod, plain: MatrixMethod, control: &Control) -> MatrixMethod {
    if method == MatrixMethod::Auto && control.is_observed() { plain } else { method }
}

macro_rules! field_methods {
    () => {
        fn determinant(
            a: &Matrix<Self>,
            method: MatrixMethod,
            control: &Control,
        ) -> Result<Self::Element> {
            match or_plain(method, MatrixMethod::Gauss, control) {
                MatrixMethod::Auto => crate::blocked::determinant(a.clone(), control),
                MatrixMethod::Gauss => det_gauss(a, control),
                MatrixMethod::Bareiss => det_bareiss(a, control),
                _ => Err(unsupported(a)),
            }
        }

        fn rank(a: &Matrix<Self>, method: MatrixMethod, control: &Control) -> Result<usize> {
            match or_plain(method, MatrixMethod::Gauss, control) {
                MatrixMethod::Auto => Ok(Factored::new(a.clone(), control)?.pivots.len()),
                MatrixMethod::Gauss => Ok(gauss_jordan(a, control)?.pivots.len()),
                MatrixMethod::Bareiss => rank_bareiss(a, control),
                _ => Err(unsupported(a)),
            }
        }

        fn charpoly(
            a: &Matrix<Self>,
            method: MatrixMethod,
            control: &Control,
        ) -> Result<Vec<Self::Element>> {
            match method {
                MatrixMethod::Auto | MatrixMethod::Gauss => charpoly_hessenberg(a, control),
                MatrixMethod::Bareiss => charpoly_bareiss(a, control),
                _ => Err(unsupported(a)),
            }
        }

        fn scaled_echelon(a: &Matrix<Self>, control: &Control) -> Result<Echelon<Self>> {
            Factored::new(a.clone(), control)?.reduced(control)
        }
    };
}

impl MatrixRing for PrimeField {
    field_methods!();
}

impl MatrixRing for BigPrimeField {
    field_methods!();
}

impl<K: Field, T: 'static> MatrixRing for Extension<K, T> {
    field_methods!();
}

impl<R: Domain> MatrixRing for PolyRing<R> {}

impl<R: Domain> MatrixRing for UniPolyRing<R> {}

impl MatrixRing for Integers {
    fn determinant(a: &Matrix<Self>, method: MatrixMethod, control: &Control) -> Result<Integer> {
        let n = a.row_count();
        match or_plain(method, MatrixMethod::Gauss, control) {
            MatrixMethod::Gauss => Ok(det_gauss(&over_q(a), control)?.numerator().clone()),
            MatrixMethod::Bareiss => det_bareiss(a, control),
            MatrixMethod::BigPrime => modular::det_big_prime(a, control),
            MatrixMethod::Auto if n < MODULAR_ORDER => {
                control.limits().check_bits(n as f64 * Integer::max_bits(a.entries()) as f64)?;
                Ok(minors::determinant(a))
            }
            MatrixMethod::Auto
                if n >= LIFTING_ORDER && Integer::max_bits(a.entries()) < 2 * n as u64 =>
            {
                dixon::determinant(a, control)
            }
            MatrixMethod::Auto | MatrixMethod::SmallPrimes => modular::det_small_primes(a, control),
        }
    }

    fn rank(a: &Matrix<Self>, method: MatrixMethod, control: &Control) -> Result<usize> {
        match or_plain(method, MatrixMethod::Gauss, control) {
            MatrixMethod::Gauss => Ok(gauss_jordan(&over_q(a), control)?.pivots.len()),
            MatrixMethod::Bareiss => rank_bareiss(a, control),
            MatrixMethod::BigPrime => modular::rank_big_prime(a, control),
            MatrixMethod::Auto | MatrixMethod::SmallPrimes => dixon::rank(a, &control.quiet()),
        }
    }

    fn charpoly(a: &Matrix<Self>, method: MatrixMethod, control: &Control) -> Result<Vec<Integer>> {
        match or_plain(method, MatrixMethod::Bareiss, control) {
            MatrixMethod::Gauss => {
                Ok(QQ.clear_denominators(&charpoly_hessenberg(&over_q(a), control)?).0)
            }
            MatrixMethod::Bareiss => charpoly_bareiss(a, control),
            MatrixMethod::BigPrime => modular::charpoly_big_prime(a, control),
            MatrixMethod::Auto if a.row_count() < MODULAR_ORDER => charpoly_berkowitz(a, control),
            MatrixMethod::Auto | MatrixMethod::SmallPrimes => {
                modular::charpoly_small_primes(a, control)
            }
        }
    }

    fn scaled_echelon(a: &Matrix<Self>, control: &Control) -> Result<Echelon<Self>> {
        let small = a.row_count().min(a.column_count()) < MODULAR_ORDER;
        if small {
            Ok(bareiss(a, Sweep::All, control)?.0)
        } else {
            dixon::scaled_echelon(a, control)
        }
    }
}

fn over_q(a: &Matrix<Integers>) -> Matrix<alg_rings::Rationals> {
    a.map(&QQ, |entry| entry.into())
}

/// Each row times the least denominator that clears it, and those denominators.
fn clear_rows<R: GcdDomain>(a: &Matrix<Fractions<R>>) -> (Matrix<R>, Vec<R::Element>) {
    let (rows, denominators): (Vec<_>, Vec<_>) =
        a.rows().map(|row| a.ring().clear_denominators(row)).unzip();
    (a.with_entries(a.ring().base(), rows.into_iter().flatten().collect()), denominators)
}

impl<R: GcdDomain + MatrixRing> MatrixRing for Fractions<R> {
    fn determinant(
        a: &Matrix<Self>,
        method: MatrixMethod,
        control: &Control,
    ) -> Result<Self::Element> {
        if or_plain(method, MatrixMethod::Gauss, control) == MatrixMethod::Gauss {
            return det_gauss(a, control);
        }
        let (cleared, denominators) = clear_rows(a);
        cleared.show(control);
        a.ring().fraction(
            &R::determinant(&cleared, method, control)?,
            &cleared.ring().product(denominators),
        )
    }

    fn rank(a: &Matrix<Self>, method: MatrixMethod, control: &Control) -> Result<usize> {
        match or_plain(method, MatrixMethod::Gauss, control) {
            MatrixMethod::Gauss => Ok(gauss_jordan(a, control)?.pivots.len()),
            _ => R::rank(&clear_rows(a).0, method, control),
        }
    }

    fn charpoly(
        a: &Matrix<Self>,
        method: MatrixMethod,
        control: &Control,
    ) -> Result<Vec<Self::Element>> {
        if method == MatrixMethod::Gauss {
            return charpoly_hessenberg(a, control);
        }
        let (field, (entries, common)) = (a.ring(), a.ring().clear_denominators(a.entries()));
        let scaled = R::charpoly(&a.with_entries(field.base(), entries), method, control)?;
        let powers = dense::powers(field.base(), &common, scaled.len());
        scaled.iter().zip(powers.iter().rev()).map(|(c, power)| field.fraction(c, power)).collect()
    }

    fn scaled_echelon(a: &Matrix<Self>, control: &Control) -> Result<Echelon<Self>> {
        let Echelon { matrix, pivots } = R::scaled_echelon(&clear_rows(a).0, control)?;
        let scale = pivots.first().map_or_else(|| matrix.ring().one(), |&j| matrix[(0, j)].clone());
        Ok(Echelon { matrix: matrix.map(a.ring(), |entry| a.ring().cancel(entry, &scale)), pivots })
    }
}
