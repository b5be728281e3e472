//! The gcd in several variables over a field: dense or sparse, by estimated cost, and in an
//! extension where a finite field has too few points. That does not change the gcd.

use alg_poly::Poly;
use alg_rings::seed::Seed;
use alg_rings::{Control, Field, FiniteField, GcdDomain, Random, Result, Ring, ZechField};

use super::boxes::Boxes;
use super::ladder::{
    Attempt, Found, Input, Outcome, Schedule, Task, WordRungs, with_enough_points,
};
use super::recursive::recursive_gcd;
use super::sparse::{self, Claim, Substitution};
use super::{brown, retries};
use crate::cofactors::{Cofactors, divide_both, with_cofactors};
use crate::method::GcdMethod;
use crate::poly_domain::PolyDomain;

/// Failures in one field before a larger one is tried.
const ATTEMPTS: usize = 3;
/// How far below the size that makes bad luck rare a field is still tried (an estimate).
const DOUBTFUL_BITS: f64 = 4.0;

/// The boxes for Brown's method, if that is the cheaper.
pub(super) fn boxes_if_dense<R: Ring>(
    f: &Poly<R>,
    g: &Poly<R>,
    control: &Control,
) -> Option<Boxes> {
    let boxes = Boxes::new(f, g);
    let pays =
        boxes.cost() < sparse::cost(f, g) && f.base().check_room(boxes.cells(), control).is_ok();
    pays.then_some(boxes)
}

/// A polynomial that is the gcd if it divides both, by Brown's method. `None` after bad luck.
fn dense_candidate<K: Field>(
    boxes: &Boxes,
    operands: [&Poly<K>; 2],
    random: &mut Random,
    control: &Control,
) -> Result<Option<Poly<K>>> {
    let ring = operands[0].ring();
    let field = ring.base();
    let coefficients = operands.map(Poly::coefficients);
    let Some(lengths) = boxes.gcd_lengths(field, operands, coefficients, random, control)? else {
        return Ok(None);
    };
    if lengths.iter().all(|&len| len == 1) {
        return Ok(Some(ring.one()));
    }
    let arrays = [0, 1].map(|which| {
        let cells = boxes.cells_of(which, operands[which]);
        boxes.array(which, field, &cells, coefficients[which].to_vec())
    });
    let array = brown::gcd(field, boxes, &arrays, &lengths, random.word(), control)?;
    Ok(array.and_then(|array| boxes.polynomial(ring, &lengths, array)))
}

/// The search for one candidate: the gcd if there are boxes, and else what a [`Claim`] says.
struct Search {
    boxes: Option<Boxes>,
}

impl Task for Search {
    type Evidence = Option<Claim>;

    fn attempt<L: FiniteField>(
        &self,
        [f, g]: Input<L>,
        attempt: Attempt,
    ) -> Outcome<L, Option<Claim>> {
        let Attempt { random, control, .. } = attempt;
        if let Some(boxes) = &self.boxes {
            let gcd = dense_candidate(boxes, [f, g], random, control)?;
            return Ok(gcd.map(|gcd| Found { polynomials: vec![gcd], evidence: None }));
        }
        let substitution = Substitution::new(f, g, random, control)?;
        let operands = [f.coefficients(), g.coefficients()];
        let Some((skeleton, coefficients)) =
            substitution.interpolate(f.base(), operands, random, control)?
        else {
            return Ok(None);
        };
        Ok(Some(Found {
            polynomials: vec![skeleton.polynomial(f.ring(), coefficients)],
            evidence: Some(substitution.claim(&skeleton)),
        }))
    }

    #[inline(never)]
    fn word_rungs(&self) -> &dyn WordRungs<Option<Claim>> {
        self
    }
}

impl Search {
    fn schedule<K: FiniteField>(&self, f: &Poly<K>, g: &Poly<K>) -> Schedule {
        let points = match &self.boxes {
            Some(boxes) => 3.0 * boxes.longest() as f64,
            None => {
                let degree = f.total_degree().max(g.total_degree()).unwrap_or(0);
                64.0 * (degree as f64 + (f.term_count() as f64).sqrt())
            }
        };
        let bits = points.log2();
        // With no table to go to, a doubtful field is worth a try.
        let least_bits = if ZechField::can_extend(f.base()) { bits } else { bits - DOUBTFUL_BITS };
        let own_attempts = if f.base().size().log2() >= least_bits { 0..ATTEMPTS } else { 0..0 };
        Schedule {
            own_attempts,
            word_attempts: ATTEMPTS,
            bits,
            table_margin: 2.0,
            extension_step: 3.0,
        }
    }
}

/// Any associate of the gcd, with its cofactors. The operands share at least two variables, and
/// have no monomial factor.
pub fn over_finite_field<K: FiniteField>(
    f: &Poly<K>,
    g: &Poly<K>,
    control: &Control,
) -> Result<Cofactors<Poly<K>>> {
    let search = Search { boxes: boxes_if_dense(f, g, control) };
    let mut random = Seed::of(f.ring(), [f, g]).random();
    let prove = |mut found: Found<K, Option<Claim>>| {
        let candidate = found.polynomials.swap_remove(0);
        match found.evidence {
            Some(claim) => claim.prove(&candidate, [f, g], control),
            None => divide_both(candidate, f, g, control),
        }
    };
    with_enough_points([f, g], search.schedule(f, g), &search, &prove, &mut random, control)
        .map_err(|error| retries::explain(f.base(), error))
}

/// As [`over_finite_field`].
pub(crate) fn over_infinite_field<K: Field>(
    f: &Poly<K>,
    g: &Poly<K>,
    control: &Control,
) -> Result<Cofactors<Poly<K>>>
where
    PolyDomain<K>: GcdDomain<Element = Poly<K>>,
{
    /// Beyond this many cells, exact values at points cost more than subresultants.
    const MOST_CELLS: f64 = 1e6;
    let boxes = Boxes::new(f, g);
    if boxes.cells() <= MOST_CELLS {
        let mut random = Seed::of(f.ring(), [f, g]).random();
        for _ in 0..ATTEMPTS {
            if let Some(gcd) = dense_candidate(&boxes, [f, g], &mut random, control)?
                && let Some(split) = divide_both(gcd, f, g, control)?
            {
                return Ok(split);
            }
        }
    }
    let gcd = recursive_gcd(f, g, GcdMethod::Subresultant, control)?;
    with_cofactors(gcd, f, g, control)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{PRIMES, free, gf, in_xyz};

    #[test]
    fn the_dense_and_the_sparse_search_find_the_planted_gcd() {
        let control = free();
        for field in PRIMES[2..].iter().copied().map(gf) {
            for case in [
                ["x*y + z + 1", "x^2 + y*z", "x + y^3 + z"],
                // A content in z, and leading coefficients that share more than the gcd's.
                ["(z + 2)*(x*y^2 + 1)", "(y + z)*x^2 + 1", "(y + z)*x + 3"],
                // A cofactor is complete long before the gcd.
                ["(x + y + z + 1)^5", "x + 2*y + 3*z", "(x - y + z - 7)^3"],
                ["(x + y + z + 1)^5", "(x - y + z - 7)^3", "x + 2*y + 3*z"],
                ["1", "x + y + z", "x + y + z + 1"],
            ] {
                let [gcd, a, b] = case.map(|text| in_xyz(field, text));
                let f = a * &gcd;
                let g = b * &gcd;
                let random = &mut Random::new(1);
                let dense = dense_candidate(&Boxes::new(&f, &g), [&f, &g], random, &control);
                assert_eq!(dense.unwrap().unwrap().normalize(), gcd.normalize());

                let attempt = Attempt { failures: 0, random, control: &control };
                let found = Search { boxes: None }.attempt([&f, &g], attempt).unwrap().unwrap();
                let split =
                    found.evidence.unwrap().prove(&found.polynomials[0], [&f, &g], &control);
                let split = split.unwrap().unwrap();
                assert_eq!(split.gcd.normalize(), gcd.normalize());
                assert_eq!(split.cofactors.map(|cofactor| cofactor * &split.gcd), [f, g]);
            }
        }
    }

    #[test]
    fn small_fields_borrow_points() {
        for p in [2, 3, 1031] {
            // The first is dense, and the second sparse.
            for gcd in ["x^3*y + y^2*z + z^3 + x + 1", "x^900*y^701 + y^800*z^77 + z^999*x + 1"] {
                let [gcd, a, b] = [gcd, "x*y + z + 1", "x + y*z"].map(|text| in_xyz(gf(p), text));
                let split = over_finite_field(&(a * &gcd), &(b * &gcd), &free()).unwrap();
                assert_eq!(split.gcd.normalize(), gcd);
            }
        }
    }
}
