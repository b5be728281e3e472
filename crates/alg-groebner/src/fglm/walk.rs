//! The walk of FGLM. Monomials are visited in the new order; one whose normal form depends on
//! those before it leads a member of the new basis, and the others are standard.

use alg_poly::dense::Dense;
use alg_rings::{Control, Field, Result};

use super::frontier::{Candidate, Frontier, Goal, Outcome, Visit};
use crate::quotient::Quotient;

/// A row of an echelon form of the normal forms, followed by the combination of standard monomials
/// that it is.
struct Pivot<K: Field> {
    column: usize,
    row: Dense<K>,
}

/// A normal form less what the pivots span, followed by the combination that was added to it.
fn eliminate<K: Field>(field: &K, form: &[K::Element], pivots: &[Pivot<K>]) -> Dense<K> {
    let mut row = form.to_vec();
    row.resize(form.len() + pivots.len(), field.zero());
    for pivot in pivots {
        let factor = field.neg(&row[pivot.column]);
        if !field.is_zero(&factor) {
            field.add_scaled(&mut row[pivot.column..], &pivot.row[pivot.column..], &factor);
        }
    }
    row
}

pub(super) fn walk<K: Field>(
    quotient: &mut Quotient<K>,
    goal: &Goal,
    control: &Control,
) -> Result<Outcome<K>> {
    let field = quotient.field();
    let variables = goal.sources.len();
    let mut frontier = Frontier::new(variables, goal.dropped..variables, goal.order);
    let mut outcome = Outcome { visits: Vec::new(), tails: Vec::new() };
    // For each standard monomial, its normal form and its pivot.
    let mut forms: Vec<Dense<K>> = Vec::new();
    let mut pivots: Vec<Pivot<K>> = Vec::new();

    while let Some(Candidate { monomial, origin }) = frontier.pop(control)? {
        let form = match origin {
            Some(product) => {
                quotient.multiply(goal.sources[product.variable], &forms[product.standard])?
            }
            None => quotient.one(),
        };
        let mut row = eliminate(field, &form, &pivots);
        let column = row[..form.len()].iter().position(|c| !field.is_zero(c));
        if let Some(column) = column {
            row.push(field.one());
            let inverse = field.inverse(&row[column])?;
            field.scale(&mut row, &inverse);
            pivots.push(Pivot { column, row });
            forms.push(form);
            quotient.check_room(forms.len())?;
            frontier.add_standard(&monomial);
        } else {
            outcome.tails.push(row.split_off(form.len()));
            frontier.add_leading(&monomial);
        }
        outcome.visits.push(Visit { is_leading: column.is_none(), monomial });
    }
    Ok(outcome)
}
