//! The lifts modulo one prime, as plain data from which those in characteristic 0 are rebuilt.

use std::cmp::Reverse;

use alg_gcd::is_square_free;
use alg_poly::{Poly, PolyRing, dense};
use alg_rings::multimodular::Image;
use alg_rings::seed::Seed;
use alg_rings::wire_form;
use alg_rings::{Control, Integer, PrimeField, Random, Residues, Result, Ring};
use borsh::{BorshDeserialize, BorshSerialize};

use super::lifting::{LEAST_MARGIN, lift};

/// The monomials of the lifts modulo a prime. An unlucky prime gives more factors or fewer terms,
/// and so a greater value.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Skeleton {
    pub(crate) factor_count: usize,
    term_count: Reverse<usize>,
    /// For each factor, the exponents of one term after another.
    exponents: Vec<Vec<u64>>,
}

wire_form!(
    [] Skeleton,
    |skeleton| (skeleton.factor_count, skeleton.term_count.0, &skeleton.exponents),
    |(factor_count, terms, exponents)| {
        Ok(Skeleton { factor_count, term_count: Reverse(terms), exponents })
    },
);

impl Skeleton {
    /// The lifts that have these coefficients.
    pub(crate) fn polynomials<R: Ring>(
        &self,
        ring: &PolyRing<R>,
        mut coefficients: Vec<R::Element>,
    ) -> Vec<Poly<R>> {
        let mut lifts = Vec::with_capacity(self.factor_count);
        for exponents in &self.exponents {
            let term_count = exponents.len() / ring.variable_count();
            lifts.push(ring.assemble(exponents, coefficients.drain(..term_count).collect()));
        }
        lifts
    }
}

/// The choices of one attempt, which all its primes share.
#[derive(BorshSerialize, BorshDeserialize)]
pub(crate) struct Start {
    main: usize,
    pub(crate) point: Vec<Integer>,
    margin: usize,
    pub(crate) seed: Seed,
}

impl Start {
    pub(crate) fn draw<R: Ring>(
        f: &Poly<R>,
        main: usize,
        attempt: u64,
        seed: Seed,
        random: &mut Random,
    ) -> Self {
        // Small points keep the image small, but are likelier to make a coefficient vanish.
        let bits = 2 + u64::from(f.term_count().ilog2()) / 4 + 3 * attempt;
        let point = (0..f.ring().variable_count()).map(|_| random.natural(bits) + 2).collect();
        Start { main, point, margin: LEAST_MARGIN + attempt as usize, seed: seed.derived(attempt) }
    }

    /// The lifts of the factors of a sheared polynomial at the point, unless the prime is unfit.
    /// No skeleton is a failure, which a bad point causes at every prime.
    pub(crate) fn lift(
        &self,
        f: &Poly<PrimeField>,
        anchors: Vec<Vec<u64>>,
        control: &Control,
    ) -> Result<Option<Image<Option<Skeleton>>>> {
        let field = f.base();
        let point = field.reduce_all(&self.point);
        let anchors: Result<Vec<_>> = anchors.into_iter().map(|g| dense::monic(field, g)).collect();
        let Ok(anchors) = anchors else { return Ok(None) };
        if point.contains(&0)
            || !is_square_free(field, &dense::product_all(field, &anchors), control)?
        {
            return Ok(None);
        }
        let random = &mut self.seed.derived(field.prime()).random();
        let Some(lifts) = lift(f, self.main, &point, &anchors, self.margin, random, control)?
        else {
            return Ok(Some(Image { shape: None, residues: Vec::new() }));
        };
        let residues: Vec<_> = lifts.iter().flat_map(Poly::coefficients).copied().collect();
        let exponents_of = |g: &Poly<_>| g.terms().flat_map(|(monomial, _)| monomial).collect();
        let skeleton = Skeleton {
            factor_count: lifts.len(),
            term_count: Reverse(residues.len()),
            exponents: lifts.iter().map(exponents_of).collect(),
        };
        Ok(Some(Image { shape: Some(skeleton), residues }))
    }
}
