//! Many points over Q, where exact linear algebra in the quotient ring swells.
//!
//! A rational univariate representation has them all, once each. The ideal of those that belong to
//! a factor f of its eliminant is the kernel of the map to Q\[t\]/f. Modulo a prime that takes
//! O(deg(f)^3) operations (Buchberger and Möller 1982), and the basis is lifted from such images.

use alg_gcd::ExtendedGcd;
use alg_groebner::Ideal;
use alg_poly::{Poly, PolyRing, UniPoly};
use alg_rings::jobs::Kind;
use alg_rings::multimodular::{self, Family, Image, Images, Problem};
use alg_rings::seed::Seed;
use alg_rings::wire::Lent;
use alg_rings::{Control, Integer, Integers, PrimeField, QQ, Rationals, Residues, Result, Ring};
use borsh::{BorshDeserialize, BorshSerialize};

use super::ideals::divides;
use crate::systems::RationalUnivariate;

/// The ideals of the points of some factors of the eliminant. They are checked at fresh primes.
pub(super) fn ideals_of_points(
    like: &Ideal<Rationals>,
    points: &RationalUnivariate,
    factors: &[UniPoly<Integers>],
) -> Result<Vec<Ideal<Rationals>>> {
    like.mark_unproven();
    let ring = like.ring();
    let ideal = |factor: &UniPoly<Integers>| {
        let kernel = Kernel {
            ring: ring.into(),
            eliminant: (&points.eliminant).into(),
            numerators: points.numerators[..].into(),
            scale: (&points.scale).into(),
            factor: factor.into(),
        };
        let basis = multimodular::solve(&kernel, like.control())?;
        Ok(like.auxiliary(ring, basis))
    };
    factors.iter().map(ideal).collect()
}

#[derive(BorshSerialize, BorshDeserialize)]
struct Kernel<'a> {
    ring: Lent<'a, PolyRing<Rationals>>,
    /// These are of the representation.
    eliminant: Lent<'a, UniPoly<Integers>>,
    numerators: Lent<'a, [UniPoly<Integers>]>,
    scale: Lent<'a, Integer>,
    factor: Lent<'a, UniPoly<Integers>>,
}

/// A monomial, and whether it depends on the smaller ones. An unlucky prime makes one do so early.
#[derive(PartialEq, Eq, PartialOrd, Ord, BorshSerialize, BorshDeserialize)]
struct Visit {
    is_leading: bool,
    monomial: Vec<u64>,
}

impl Kernel<'_> {
    /// The factor, and each coordinate modulo it.
    fn coordinates(
        &self,
        field: &PrimeField,
        control: &Control,
    ) -> Result<Option<Vec<UniPoly<PrimeField>>>> {
        let image =
            |f: &UniPoly<Integers>| f.ring().over(*field).wrap(field.reduce_all(f.coefficients()));
        let modulus = image(&self.factor);
        if modulus.degree() != self.factor.degree() {
            return Ok(None);
        }
        let denominator =
            image(&self.eliminant).derivative().scale(&field.from_integer(&self.scale));
        let bezout = denominator.xgcd(&modulus, control)?;
        if !bezout.gcd.is_constant() {
            return Ok(None);
        }
        let coordinate = |f| Ok((image(f).div_rem(&modulus)?.1 * &bezout.u).div_rem(&modulus)?.1);
        [Ok(modulus.clone())]
            .into_iter()
            .chain(self.numerators.iter().map(coordinate))
            .collect::<Result<_>>()
            .map(Some)
    }
}

/// The values of the standard monomials in echelon form, each followed by the combination of those
/// monomials that has it.
struct Echelon<'a> {
    field: &'a PrimeField,
    degree: usize,
    rows: Vec<(usize, Vec<u64>)>,
}

impl Echelon<'_> {
    /// The tail of the relation for a monomial of this value, or else its value joins the rows.
    fn relation(&mut self, value: &[u64]) -> Result<Option<Vec<u64>>> {
        let mut row = value.to_vec();
        row.resize(self.degree + self.rows.len(), 0);
        for (pivot, other) in &self.rows {
            let factor = self.field.neg(&row[*pivot]);
            self.field.add_scaled(&mut row[*pivot..other.len()], &other[*pivot..], &factor);
        }
        let Some(pivot) = row[..self.degree].iter().position(|&c| c != 0) else {
            return Ok(Some(row.split_off(self.degree)));
        };
        row.push(1);
        let inverse = self.field.inverse(&row[pivot])?;
        self.field.scale(&mut row, &inverse);
        self.rows.push((pivot, row));
        Ok(None)
    }
}

impl Problem for Kernel<'_> {
    const NAME: &'static str = "ideal-of-points";
    type Shape = Vec<Visit>;
    type Answer = Vec<Poly<Rationals>>;

    fn family(&self) -> Family {
        Family::Matrix
    }

    fn cost(&self) -> usize {
        self.factor.coefficients().len().saturating_pow(3)
    }

    fn seed(&self) -> Seed {
        Seed::of(self.factor.ring(), self.numerators.iter().chain([&*self.factor]))
    }

    fn image(&self, field: &PrimeField, control: &Control) -> Result<Option<Image<Vec<Visit>>>> {
        let Some(polynomials) = self.coordinates(field, control)? else { return Ok(None) };
        let (modulus, coordinates) = (&polynomials[0], &polynomials[1..]);
        let mut echelon =
            Echelon { field, degree: modulus.coefficients().len() - 1, rows: Vec::new() };
        let mut values = vec![modulus.ring().one()];
        // Each is a standard monomial, by its number, times a polynomial.
        let one = modulus.ring().one();
        let mut candidates = vec![(vec![0; coordinates.len()], 0, &one)];
        let mut image = Image { shape: Vec::<Visit>::new(), residues: Vec::new() };
        while let Some((monomial, smaller, factor)) = candidates.pop() {
            control.check()?;
            let is_done = |visit: &Visit| {
                visit.monomial == monomial
                    || visit.is_leading && divides(&visit.monomial, &monomial)
            };
            if image.shape.iter().rev().any(is_done) {
                continue;
            }
            let value = (&values[smaller] * factor).div_rem(modulus)?.1;
            let tail = echelon.relation(value.coefficients())?;
            if tail.is_none() {
                for (variable, coordinate) in coordinates.iter().enumerate() {
                    let mut multiple = monomial.clone();
                    multiple[variable] += 1;
                    let place = candidates
                        .partition_point(|(other, ..)| self.ring.compare(other, &multiple).is_gt());
                    candidates.insert(place, (multiple, values.len(), coordinate));
                }
                values.push(value);
            }
            image.shape.push(Visit { is_leading: tail.is_some(), monomial });
            image.residues.extend(tail.into_iter().flatten());
        }
        Ok(Some(image))
    }

    fn conclude(
        &self,
        images: &Images<Vec<Visit>>,
        control: &Control,
    ) -> Result<Option<Self::Answer>> {
        let mut basis = Vec::new();
        let mut tails = Vec::new();
        let mut standard = Vec::new();
        let mut guess = Integer::ONE;
        for Visit { is_leading, monomial } in &images.shape {
            if !is_leading {
                standard.push(&monomial[..]);
                continue;
            }
            let positions = tails.len()..tails.len() + standard.len();
            let fractions = |guess| images.fractions(positions.clone().collect(), guess);
            let Some((numerators, denominator)) =
                fractions(&guess).or_else(|| fractions(&Integer::ONE))
            else {
                return Ok(None);
            };
            let tail = QQ.over(numerators, &denominator);
            let exponents = [&standard.concat(), &monomial[..]].concat();
            basis.push(self.ring.assemble(&exponents, [&tail[..], &[QQ.one()]].concat()));
            tails.extend(tail);
            guess = denominator;
        }
        let residues = |field: &PrimeField| tails.iter().map(|c| c.reduce(field).ok()).collect();
        Ok(multimodular::confirm(self, images, residues, control)?.then_some(basis))
    }
}

/// Its problems, for workers.
pub(crate) fn kinds() -> Vec<Kind<'static>> {
    vec![multimodular::kind::<Kernel>()]
}
