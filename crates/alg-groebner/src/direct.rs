//! A route that is followed in the field itself.

use std::borrow::Cow;
use std::mem;

use alg_poly::Poly;
use alg_rings::{Control, Result};

use crate::basis::{Basis, Rigor};
use crate::dispatch::GroebnerField;
use crate::f4::Job;
use crate::request::Request;
use crate::routes::{self, Bench, Ending, Relabel};

struct Direct<'a, K: GroebnerField> {
    polynomials: Cow<'a, [Poly<K>]>,
    rigor: Rigor,
    proven: bool,
    control: &'a Control,
}

impl<K: GroebnerField> Bench<K> for Direct<'_, K> {
    fn polynomials(&self) -> &[Poly<K>] {
        &self.polynomials
    }

    fn run(&mut self, job: Job) -> Result<()> {
        let result = K::run_f4(&self.polynomials, job, self.rigor, self.control)?;
        self.proven &= result.proven;
        self.polynomials = result.polynomials.into();
        Ok(())
    }

    fn keep(&mut self, kept: &[usize]) {
        self.polynomials = routes::select(mem::take(self.polynomials.to_mut()), kept).into();
    }

    fn relabel(&mut self, relabel: Relabel<K>) -> Result<()> {
        self.polynomials = self.polynomials.iter().map(relabel).collect::<Result<_>>()?;
        Ok(())
    }
}

/// Answers a request.
pub(crate) fn basis<K: GroebnerField>(
    request: &Request<K>,
    rigor: Rigor,
    control: &Control,
) -> Result<Basis<K>> {
    let Request { polynomials, known, target, wanted } = request;
    let mut bench =
        Direct { polynomials: Cow::Borrowed(polynomials), rigor, proven: true, control };
    let answer = match routes::follow(&mut bench, *known, target, *wanted, control)? {
        Ending::Answer => bench.polynomials.into_owned(),
        Ending::ChangeOfOrder => K::change_order(&bench.polynomials, target, *wanted, control)?,
    };
    Ok(Basis { polynomials: answer, proven: bench.proven })
}

#[cfg(test)]
mod tests {
    use alg_poly::MonomialOrder::{Block, GrevLex, Lex, Weighted};

    use super::*;
    use crate::request::{Known, Wanted};
    use crate::sugar;
    use crate::testing::{SMALL_SYSTEM, free, modulo};

    #[test]
    fn every_route_leads_to_buchbergers_basis() {
        let same_leads = "x^2 + y, y^2 + z";
        let curve = "y^2 - x, y*z^2 - x^2 + 1";
        let fat_points = "x^2 - y*z, y^2 - y, z^3 - x*y*z, x*z^2";
        let blocks = |first| Block(vec![(first, GrevLex), (3 - first, GrevLex)]);
        let targets =
            [(Lex, 0), (Lex, 1), (blocks(1), 0), (blocks(1), 1), (blocks(2), 0), (blocks(2), 2)];
        for text in [same_leads, SMALL_SYSTEM, curve, fat_points, "x*y - 1, x^2"] {
            for (order, dropped) in targets.clone() {
                let generators = modulo(101, order.clone(), text);
                let wanted = Wanted::Members { dropped };
                let mut expected = sugar::basis(&generators, &free()).unwrap();
                expected.retain(|f| wanted.takes(&f.exponents(0)));
                for source in [GrevLex, Weighted(vec![2, 5, 3])] {
                    let polynomials = modulo(101, source, text).into();
                    let target = generators[0].ring().clone();
                    let request = Request { polynomials, known: Known::Generators, target, wanted };
                    let found = basis(&request, Rigor::Proved, &free()).unwrap();
                    assert_eq!(found.polynomials, expected, "{text} in {order}");
                }
            }
        }
    }
}
