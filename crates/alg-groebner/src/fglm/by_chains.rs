//! FGLM for an order in which every other variable outranks all powers of the last, as in lex. Only
//! the monomials that are free of that variable x are visited; each heads a chain m, xm, x^2 m, ...
//! of standard monomials, which [`Chains`] finds at once.

use alg_poly::dense::Dense;
use alg_rings::{Control, Field, Result};

use super::chains::{Chains, Memory};
use super::frontier::{Candidate, Frontier, Goal, Outcome, Product, Visit};
use crate::quotient::{Place, Quotient};

pub(super) fn walk<K: Field>(
    quotient: &mut Quotient<K>,
    goal: &Goal,
    control: &Control,
) -> Result<Outcome<K>> {
    // In shape position the heads are the variables, and no exchange need be kept.
    if let Some(outcome) = walk_with(Memory::Passengers, quotient, goal, control)? {
        return Ok(outcome);
    }
    quotient.check_room(quotient.staircase().size())?;
    Ok(walk_with(Memory::Exchanges, quotient, goal, control)?.expect("every head can be converted"))
}

/// The matrix of the last variable, with the other wanted ones as passengers.
fn chains_of<'a, 'b: 'a, K: Field>(
    quotient: &mut Quotient<'b, K>,
    goal: &Goal,
    memory: Memory,
    control: &'a Control,
) -> Result<Chains<'a, K>> {
    let (&x, others) = goal.sources[goal.dropped..].split_last().expect("a variable is wanted");
    let products = quotient.staircase().products(x);
    let mut predecessors = vec![None; products.len()];
    let mut ends = Vec::new();
    let mut rows = Vec::new();
    for (place, product) in products.iter().enumerate() {
        match *product {
            Place::Standard(next) => predecessors[next] = Some(place),
            Place::Border(border) => {
                ends.push(place);
                rows.push(quotient.form(border)?.to_vec());
            }
        }
    }
    for &variable in others {
        rows.push(quotient.multiply(variable, &quotient.one())?);
    }
    Ok(Chains::new(quotient.field(), predecessors, ends, &rows, memory, control))
}

/// `None` if a head is out of the memory's reach.
fn walk_with<K: Field>(
    memory: Memory,
    quotient: &mut Quotient<K>,
    goal: &Goal,
    control: &Control,
) -> Result<Option<Outcome<K>>> {
    let field = quotient.field();
    let x = goal.sources.len() - 1;
    let mut chains = chains_of(quotient, goal, memory, control)?;
    let mut frontier = Frontier::new(x + 1, goal.dropped..x, goal.order);
    let mut outcome = Outcome { visits: Vec::new(), tails: Vec::new() };
    // The normal form of each head, in the first basis.
    let mut heads: Vec<Dense<K>> = Vec::new();

    while let Some(Candidate { mut monomial, origin }) = frontier.pop(control)? {
        let settled_before = chains.settled_count();
        let (form, combination) = match origin {
            None => (quotient.one(), chains.lengthen_own(0)?),
            Some(Product { variable, standard }) => {
                let form = quotient.multiply(goal.sources[variable], &heads[standard])?;
                let is_variable = standard == 0;
                let converted = if is_variable {
                    Some(chains.passenger(variable - goal.dropped))
                } else {
                    chains.converted(form.clone())
                };
                let Some(converted) = converted else { return Ok(None) };
                (form, chains.lengthen(converted)?)
            }
        };

        let length = chains.settled_count() - settled_before;
        if length > 0 {
            frontier.add_standard(&monomial);
            heads.push(form);
        }
        for _ in 0..length {
            outcome.visits.push(Visit { is_leading: false, monomial: monomial.clone() });
            monomial[x] += 1;
        }
        if !frontier.covers(&monomial) {
            frontier.add_leading(&monomial);
            outcome.visits.push(Visit { is_leading: true, monomial });
            outcome.tails.push(combination.iter().map(|c| field.neg(c)).collect());
        }
    }
    Ok(Some(outcome))
}
