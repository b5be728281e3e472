//! The forms in which polynomials travel to workers. They do not depend on the packing.

use alg_rings::wire::Wire;
use alg_rings::{Ring, ZZ, wire_form};
use borsh::{BorshDeserialize, BorshSerialize};

use crate::{MonomialOrder, Poly, PolyRing, UniPoly, UniPolyRing};

#[derive(BorshSerialize, BorshDeserialize)]
enum Order {
    Lex,
    GrLex,
    GrevLex,
    Weighted(Vec<u64>),
    Block(Vec<(usize, MonomialOrder)>),
    Matrix(Vec<Vec<i64>>),
}

wire_form!(
    [] MonomialOrder,
    |order| match order.clone() {
        MonomialOrder::Lex => Order::Lex,
        MonomialOrder::GrLex => Order::GrLex,
        MonomialOrder::GrevLex => Order::GrevLex,
        MonomialOrder::Weighted(weights) => Order::Weighted(weights),
        MonomialOrder::Block(blocks) => Order::Block(blocks),
        MonomialOrder::Matrix(rows) => Order::Matrix(rows),
    },
    |order| Ok(match order {
        Order::Lex => MonomialOrder::Lex,
        Order::GrLex => MonomialOrder::GrLex,
        Order::GrevLex => MonomialOrder::GrevLex,
        Order::Weighted(weights) => MonomialOrder::Weighted(weights),
        Order::Block(blocks) => MonomialOrder::Block(blocks),
        Order::Matrix(rows) => MonomialOrder::Matrix(rows),
    }),
);

wire_form!(
    [R: Ring + Wire] PolyRing<R>,
    |ring| (ring.base(), ring.names(), ring.order()),
    |(base, names, order): (R, Vec<String>, _)| {
        Ok(PolyRing::with_order(ZZ, names, order)?.over(base))
    },
);

wire_form!(
    [R: Ring<Element: Wire> + Wire] Poly<R>,
    |f| (f.ring(), all_exponents(f), f.coefficients()),
    |(ring, exponents, coefficients): (PolyRing<R>, Vec<u64>, _)| {
        Ok(ring.assemble(&exponents, coefficients))
    },
);

wire_form!(
    [R: Ring<Element: Wire> + Wire] UniPoly<R>,
    |f| (f.base(), f.ring().name(), f.coefficients()),
    |(base, name, coefficients): (R, String, _)| {
        Ok(UniPolyRing::unchecked(base, &name).wrap(coefficients))
    },
);

fn all_exponents<R: Ring>(f: &Poly<R>) -> Vec<u64> {
    let mut all = Vec::new();
    f.for_each_term(|exponents, _| all.extend_from_slice(exponents));
    all
}

#[cfg(test)]
mod tests {
    use alg_rings::QQ;
    use alg_rings::wire::{decode, encode};

    use super::*;
    use crate::Parse;

    #[test]
    fn a_polynomial_comes_back_in_its_order() {
        use MonomialOrder::*;
        let blocks = Block(vec![(1, Lex), (1, Weighted(vec![2]))]);
        for order in [Lex, GrLex, GrevLex, blocks, Matrix(vec![vec![1, 1], vec![0, -1]])] {
            let ring = PolyRing::with_order(QQ, ["x", "y"], order).unwrap();
            for text in ["0", "x^70000*y/3 - y^2 + 2^70"] {
                let f = ring.parse(text).unwrap();
                assert_eq!(decode(&encode(&f).unwrap()), Ok(f));
            }
        }
    }
}
