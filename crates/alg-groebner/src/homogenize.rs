//! Homogenising with one more variable. In the order that compares degrees and then the old
//! monomials, a homogeneous Gröbner basis becomes one in the old order when that variable is 1.

use alg_poly::{MonomialOrder, Poly, PolyRing, Weight};
use alg_rings::{Result, Ring};

pub(crate) struct Homogenizer<R: Ring> {
    old: PolyRing<R>,
    new: PolyRing<R>,
}

impl<R: Ring> Homogenizer<R> {
    pub(crate) fn new(old: &PolyRing<R>) -> Result<Self> {
        let count = old.variable_count();
        let mut rows = vec![vec![1; count + 1]];
        for field in old.fields() {
            let (mut row, sign) = (vec![0; count + 1], if field.descending { -1 } else { 1 });
            match &field.weight {
                Weight::Exponent(variable) => row[*variable] = sign,
                Weight::Sum(weights) => weights
                    .iter()
                    .for_each(|&(variable, weight)| row[variable] = sign * weight as i64),
            }
            rows.push(row);
        }
        let order = match old.order() {
            MonomialOrder::GrevLex => MonomialOrder::GrevLex,
            MonomialOrder::Lex => MonomialOrder::GrLex,
            _ => MonomialOrder::Matrix(rows),
        };
        let names = old.names().iter().cloned().chain([old.fresh_name("h")]);
        Ok(Homogenizer {
            old: old.clone(),
            new: PolyRing::with_order(old.base().clone(), names, order)?,
        })
    }

    pub(crate) fn up(&self, f: &Poly<R>) -> Poly<R> {
        let degree = f.total_degree().unwrap_or(0);
        f.map_exponents(&self.new, |old, new| {
            new[..old.len()].copy_from_slice(old);
            new[old.len()] = degree - old.iter().sum::<u64>();
        })
    }

    pub(crate) fn down(&self, f: &Poly<R>) -> Poly<R> {
        f.map_exponents(&self.old, |old, new| new.copy_from_slice(&old[..new.len()]))
    }
}
