//! The routes to a basis in any order. F4 runs only in graded ones.
//!
//! Another order is reached from a first basis: by FGLM in dimension zero, and otherwise by
//! homogenising a basis in grevlex, which makes the new order a graded one and gives its Hilbert
//! series. A route is written once, and is followed in a field or recorded modulo a prime.

use alg_poly::{MonomialOrder, Poly, PolyRing};
use alg_rings::{Control, Field, Result, Ring, parallel};

use crate::f4::Job;
use crate::fglm;
use crate::homogenize::Homogenizer;
use crate::monomial_ideal::{MonomialIdeal, divides, leading_ideal, leading_monomials};
use crate::quotient::border_along;
use crate::request::{Known, Wanted};

/// With more standard monomials, FGLM costs more than homogenising is likely to.
const FGLM_DEGREE: f64 = 20_000.0;
/// The same from another order than grevlex, whose basis there may be out of reach.
const WEIGHTED_FGLM_DEGREE: f64 = 1e6;

/// Moves the terms of a polynomial to distinct monomials, whatever its coefficients.
pub(crate) type Relabel<'a, K> = &'a dyn Fn(&Poly<K>) -> Result<Poly<K>>;

/// Some polynomials, and the steps of a route that replace them.
pub(crate) trait Bench<K: Ring> {
    fn polynomials(&self) -> &[Poly<K>];
    fn run(&mut self, job: Job) -> Result<()>;
    /// Keeps those of these numbers, in this sequence.
    fn keep(&mut self, kept: &[usize]);
    fn relabel(&mut self, relabel: Relabel<K>) -> Result<()>;
}

/// What a route leaves on the bench.
#[derive(Debug, PartialEq)]
pub(crate) enum Ending {
    Answer,
    /// A basis of dimension zero for FGLM, with the further normal forms that it starts from.
    ChangeOfOrder,
}

/// The same polynomials in a ring with other variables or another order.
pub(crate) fn convert_all<R: Ring>(
    polynomials: &[Poly<R>],
    target: &PolyRing<R>,
) -> Result<Vec<Poly<R>>> {
    let mut converted = Vec::with_capacity(polynomials.len());
    for f in polynomials {
        converted.push(f.convert(target)?);
    }
    Ok(converted)
}

/// The items of these distinct numbers.
pub(crate) fn select<T>(items: Vec<T>, numbers: &[usize]) -> Vec<T> {
    let mut items = Vec::from_iter(items.into_iter().map(Some));
    numbers.iter().filter_map(|&i| items[i].take()).collect()
}

/// Leads from the polynomials on the bench to the wanted members of their basis in the target.
pub(crate) fn follow<K: Field>(
    bench: &mut dyn Bench<K>,
    known: Known,
    target: &PolyRing<K>,
    wanted: Wanted,
    control: &Control,
) -> Result<Ending> {
    if known == Known::Generators {
        bench.run(Job::Basis)?;
    }
    let source = bench.polynomials()[0].ring().clone();
    if source == *target || keeps_its_leads(bench.polynomials(), target)? {
        if source != *target {
            bench.relabel(&|f| f.convert(target))?;
        }
        keep_minimal(bench, wanted);
        return Ok(Ending::Answer);
    }

    let leads = leading_ideal(&source, bench.polynomials())?;
    let is_grevlex = *source.order() == MonomialOrder::GrevLex;
    let most_degree = if is_grevlex { FGLM_DEGREE } else { WEIGHTED_FGLM_DEGREE };
    let degree =
        if leads.has_finite_complement() { leads.degree(control)?.to_f64() } else { f64::INFINITY };
    if degree <= most_degree {
        if let Some(name) = fglm::chained_variable(target, degree) {
            add_border(bench, &leads, source.position(name)?, control)?;
        }
        Ok(Ending::ChangeOfOrder)
    } else if is_grevlex {
        by_homogenizing(bench, &leads, target, wanted, control)?;
        Ok(Ending::Answer)
    } else {
        let grevlex = source.reordered(MonomialOrder::GrevLex)?;
        bench.relabel(&|f| f.convert(&grevlex))?;
        follow(bench, Known::Generators, target, wanted, control)
    }
}

/// A basis whose members lead with the same monomials in another order is one there too.
fn keeps_its_leads<K: Ring>(basis: &[Poly<K>], target: &PolyRing<K>) -> Result<bool> {
    for f in basis {
        if f.convert(target)?.leading_term() != f.leading_term().convert(target)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Keeps the wanted members of a minimal basis, by ascending leading monomial.
fn keep_minimal<K: Ring>(bench: &mut dyn Bench<K>, wanted: Wanted) {
    let ring = bench.polynomials()[0].ring();
    let leads = leading_monomials(bench.polynomials());
    let mut ascending = Vec::from_iter((0..leads.len()).filter(|&i| wanted.takes(&leads[i])));
    parallel::sort_by(&mut ascending, |&i, &j| ring.compare(&leads[i], &leads[j]));
    let mut minimal: Vec<usize> = Vec::new();
    for i in ascending {
        if !minimal.iter().any(|&j| divides(&leads[j], &leads[i])) {
            minimal.push(i);
        }
    }
    bench.keep(&minimal);
}

/// Adds the normal forms of a variable times the standard monomials, where the basis lacks them.
fn add_border<K: Ring>(
    bench: &mut dyn Bench<K>,
    leads: &MonomialIdeal,
    variable: usize,
    control: &Control,
) -> Result<()> {
    let mut monomials = border_along(variable, leads, control)?;
    monomials.extend_from_slice(leads.generators());
    monomials.sort();
    monomials.dedup();
    if monomials.len() > leads.generators().len() {
        bench.run(Job::Forms(&monomials))?;
    }
    Ok(())
}

/// From a basis in grevlex with these leading monomials.
fn by_homogenizing<K: Ring>(
    bench: &mut dyn Bench<K>,
    leads: &MonomialIdeal,
    target: &PolyRing<K>,
    wanted: Wanted,
    control: &Control,
) -> Result<()> {
    let homogenizer = Homogenizer::new(target)?;
    bench.relabel(&|f| Ok(homogenizer.homogenize(&f.convert(target)?)))?;
    bench.run(Job::Guided(&leads.hilbert_numerator(control)?))?;
    bench.relabel(&|f| Ok(homogenizer.dehomogenize(f)))?;
    keep_minimal(bench, wanted);
    let leads = leading_monomials(bench.polynomials());
    if leads.is_empty() { Ok(()) } else { bench.run(Job::Forms(&leads)) }
}
