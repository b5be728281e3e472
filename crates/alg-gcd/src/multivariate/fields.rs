//! The gcd in several variables over a field: dense or sparse, by estimated cost, and in an
//! extension where a finite field has too few points. That does not change the gcd.

use alg_poly::Poly;
use alg_poly::dense::Dense;
use alg_rings::kernels::binary_field::BinaryField;
use alg_rings::kernels::zech::ZechField;
use alg_rings::seed::Seed;
use alg_rings::{Control, Field, FiniteField, GaloisField, Limit, Random, Result, Ring};

use super::brown::Boxes;
use super::sparse::{self, Substitution};
use super::{RETRIES, divide_both, recursive_gcd, with_cofactors};
use crate::{Cofactors, GcdMethod, GcdRing};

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
    Some(Boxes::new(f, g)).filter(|boxes| {
        boxes.cost() < sparse::cost(f, g) && f.base().check_room(boxes.cells(), control).is_ok()
    })
}

/// An extension of degree at least 2 with at least 2^bits elements.
pub fn extension_with<K: FiniteField>(
    field: &K,
    bits: f64,
    control: &Control,
) -> Result<GaloisField<K>> {
    let name = (0..)
        .map(|i| format!("root{i}"))
        .find(|name| field.generator(name).is_none())
        .expect("few names are taken");
    GaloisField::of_degree_with(
        field.clone(),
        &name,
        ((bits / field.size().log2()).ceil() as usize).max(2),
        control,
    )
}

/// A field for the points, with the maps from the field of the coefficients and back.
struct Workplace<'a, K: Field, L: Field> {
    field: &'a L,
    up: &'a dyn Fn(&K::Element) -> L::Element,
    down: &'a dyn Fn(L::Element) -> Option<K::Element>,
}

impl<K: Field, L: Field> Workplace<'_, K, L> {
    fn lift(&self, f: &Poly<K>) -> Dense<L> {
        f.coefficients().iter().map(self.up).collect()
    }

    fn dense(
        &self,
        boxes: &Boxes,
        f: &Poly<K>,
        g: &Poly<K>,
        random: &mut Random,
        control: &Control,
    ) -> Result<Option<Cofactors<Poly<K>>>> {
        let [a, b] = [f, g].map(|f| self.lift(f));
        let Some(lengths) = boxes.gcd_lengths(self.field, [(f, &a), (g, &b)], random, control)?
        else {
            return Ok(None);
        };
        if lengths.iter().all(|&len| len == 1) {
            return divide_both(f.ring().one(), f, g, control);
        }
        let arrays = [(0, f, a), (1, g, b)].map(|(which, f, coefficients)| {
            boxes.array(which, self.field, &boxes.cells_of(which, f), coefficients)
        });
        let array = boxes.gcd(self.field, &arrays, &lengths, random.word(), control)?;
        let gcd = array.and_then(|array| {
            boxes.polynomial(
                f.ring(),
                &lengths,
                array.into_iter().map(self.down).collect::<Option<_>>()?,
            )
        });
        gcd.map_or(Ok(None), |gcd| divide_both(gcd, f, g, control))
    }

    fn attempt(
        &self,
        boxes: Option<&Boxes>,
        f: &Poly<K>,
        g: &Poly<K>,
        random: &mut Random,
        control: &Control,
    ) -> Result<Option<Cofactors<Poly<K>>>>
    where
        L: FiniteField,
    {
        if let Some(boxes) = boxes {
            return self.dense(boxes, f, g, random, control);
        }
        let substitution = Substitution::new(f, g, random, control)?;
        let [a, b] = substitution.operands.map(|f| self.lift(f));
        let Some((skeleton, coefficients)) =
            substitution.interpolate(self.field, [&a, &b], random, control)?
        else {
            return Ok(None);
        };
        let coefficients: Option<_> = coefficients.into_iter().map(self.down).collect();
        coefficients
            .map_or(Ok(None), |coefficients| substitution.prove(&skeleton, coefficients, control))
    }
}

pub(crate) fn over_finite_field<K: FiniteField>(
    f: &Poly<K>,
    g: &Poly<K>,
    control: &Control,
) -> Result<Cofactors<Poly<K>>> {
    let field = f.base();
    let boxes = boxes_if_dense(f, g, control);
    let mut random = Seed::of(f.ring(), [f, g]).random();
    let mut bits = match &boxes {
        Some(boxes) => (3.0 * boxes.longest() as f64).log2(),
        None => (64.0
            * (f.total_degree().max(g.total_degree()).unwrap_or(0) as f64
                + (f.term_count() as f64).sqrt()))
        .log2(),
    };
    let own = Workplace::<K, K> { field, up: &Clone::clone, down: &Some };
    // With no table to go to, a doubtful field is worth a try.
    let enough = if ZechField::can_extend(field) { bits } else { bits - DOUBTFUL_BITS };
    for _ in 0..if field.size().log2() >= enough { ATTEMPTS } else { 0 } {
        if let Some(split) = own.attempt(boxes.as_ref(), f, g, &mut random, control)? {
            return Ok(split);
        }
    }
    let binary = Workplace::<K, _> {
        field: &BinaryField,
        up: &|c| u64::from(!field.is_zero(c)),
        down: &|c| (c <= 1).then(|| field.from_integer(&c.into())),
    };
    for _ in 0..if field.size() == 2 { ATTEMPTS } else { 0 } {
        if let Some(split) = binary.attempt(boxes.as_ref(), f, g, &mut random, control)? {
            return Ok(split);
        }
    }
    for attempt in 1..=ATTEMPTS {
        let Some(table) = ZechField::extending(field, bits + 2.0 * attempt as f64, control)? else {
            break;
        };
        let (up, down) = (|c: &K::Element| table.embed(field, c), |c| table.restrict(field, c));
        let larger = Workplace::<K, _> { field: &table, up: &up, down: &down };
        if let Some(split) = larger.attempt(boxes.as_ref(), f, g, &mut random, control)? {
            return Ok(split);
        }
    }
    for _ in 0..RETRIES {
        bits += 3.0;
        let extension = extension_with(field, bits, control)?;
        let down =
            |mut c: Dense<K>| (c.len() <= 1).then(|| c.pop().unwrap_or_else(|| field.zero()));
        let larger = Workplace::<K, _> {
            field: &extension,
            up: &|c| extension.embed(c.clone()),
            down: &down,
        };
        if let Some(split) = larger.attempt(boxes.as_ref(), f, g, &mut random, control)? {
            return Ok(split);
        }
    }
    Err(Limit::Attempts(RETRIES).into())
}

pub(crate) fn over_infinite_field<K: Field + GcdRing>(
    f: &Poly<K>,
    g: &Poly<K>,
    control: &Control,
) -> Result<Cofactors<Poly<K>>> {
    /// Beyond this many cells, exact values at points cost more than subresultants.
    const MOST_CELLS: f64 = 1e6;
    let boxes = Boxes::new(f, g);
    let mut random = Seed::of(f.ring(), [f, g]).random();
    let own = Workplace::<K, K> { field: f.base(), up: &Clone::clone, down: &Some };
    for _ in 0..if boxes.cells() <= MOST_CELLS { ATTEMPTS } else { 0 } {
        if let Some(split) = own.dense(&boxes, f, g, &mut random, control)? {
            return Ok(split);
        }
    }
    with_cofactors(recursive_gcd(f, g, GcdMethod::Subresultant, control)?, f, g, control)
}
