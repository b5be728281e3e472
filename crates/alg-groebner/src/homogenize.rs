//! Homogenising with one more variable. In the order that compares degrees and then the old
//! monomials, a homogeneous Gröbner basis becomes one in the old order when that variable is 1.

use alg_poly::{MonomialOrder, OrderField, Poly, PolyRing, Weight};
use alg_rings::{Result, Ring};

/// A ring, and the same with a homogenising variable after the others.
pub(crate) struct Homogenizer<R: Ring> {
    old: PolyRing<R>,
    new: PolyRing<R>,
}

/// The order on one more variable that compares total degrees, and then as `order` does by these
/// `fields`.
fn graded_order(order: &MonomialOrder, fields: &[OrderField], variables: usize) -> MonomialOrder {
    match order {
        MonomialOrder::GrevLex => MonomialOrder::GrevLex,
        MonomialOrder::Lex => MonomialOrder::GrLex,
        _ => {
            let mut rows = vec![vec![1; variables + 1]];
            rows.extend(fields.iter().map(|field| matrix_row(field, variables + 1)));
            MonomialOrder::Matrix(rows)
        }
    }
}

fn matrix_row(field: &OrderField, variables: usize) -> Vec<i64> {
    let sign = if field.descending { -1 } else { 1 };
    let mut row = vec![0; variables];
    match &field.weight {
        Weight::Exponent(variable) => row[*variable] = sign,
        Weight::Sum(weights) => {
            for &(variable, weight) in weights {
                row[variable] = sign * weight as i64;
            }
        }
    }
    row
}

impl<R: Ring> Homogenizer<R> {
    pub(crate) fn new(old: &PolyRing<R>) -> Result<Self> {
        let order = graded_order(old.order(), old.fields(), old.variable_count());
        let names = old.names().iter().cloned().chain([old.fresh_name("h")]);
        let new = PolyRing::with_order(old.base().clone(), names, order)?;
        Ok(Homogenizer { old: old.clone(), new })
    }

    pub(crate) fn homogenize(&self, f: &Poly<R>) -> Poly<R> {
        let degree = f.total_degree().unwrap_or(0);
        f.map_exponents(&self.new, |old, new| {
            new[..old.len()].copy_from_slice(old);
            new[old.len()] = degree - old.iter().sum::<u64>();
        })
    }

    /// Sets the new variable to 1.
    pub(crate) fn dehomogenize(&self, f: &Poly<R>) -> Poly<R> {
        f.map_exponents(&self.old, |old, new| new.copy_from_slice(&old[..new.len()]))
    }
}

#[cfg(test)]
mod tests {
    use alg_poly::MonomialOrder::{Block, GrLex, GrevLex, Lex};

    use super::*;
    use crate::testing::{SYSTEM, modulo};

    #[test]
    fn terms_keep_their_order_and_come_back() {
        for order in [Lex, GrLex, GrevLex, Block(vec![(1, GrevLex), (2, GrevLex)])] {
            let polynomials = modulo(101, order, SYSTEM);
            let homogenizer = Homogenizer::new(polynomials[0].ring()).unwrap();
            let homogeneous = Vec::from_iter(polynomials.iter().map(|f| homogenizer.homogenize(f)));
            for (f, h) in polynomials.iter().zip(&homogeneous) {
                assert_eq!(h.coefficients(), f.coefficients());
                assert!(h.terms().all(|(m, _)| Some(m.iter().sum()) == f.total_degree()));
                assert_eq!(homogenizer.dehomogenize(h), *f);
            }
        }
    }
}
