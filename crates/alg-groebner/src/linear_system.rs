//! Linear equations as polynomials, on which Buchberger's algorithm is Gauss's.

use alg_linalg::Matrix;
use alg_poly::{Poly, PolyRing, same_ring};
use alg_rings::{Error, Field, Result, Ring};

/// The equations Ax = b as polynomials, with a variable for each column. Their reduced basis is
/// the reduced row echelon form.
pub fn linear_system<K: Field>(
    ring: &PolyRing<K>,
    a: &Matrix<K>,
    b: &[K::Element],
) -> Result<Vec<Poly<K>>> {
    same_ring(ring.base(), a.ring())?;
    if a.row_count() != b.len() || a.column_count() != ring.variable_count() {
        return Err(Error::invalid(
            "the matrix needs a row for each right side and a column for each variable",
        ));
    }
    let mut equations = Vec::new();
    for (row, right_side) in a.rows().zip(b) {
        let terms = row.iter().enumerate().map(|(j, c)| ring.variable(j).scale(c));
        equations.push(ring.sum(terms.collect()) - ring.constant(right_side.clone()));
    }
    Ok(equations)
}
