//! Characteristic polynomials det(x - A), as coefficients with the constant first.

use alg_poly::dense::{self, Dense};
use alg_rings::{Control, Field, Result, Ring};

use crate::Matrix;

/// Over a field, in O(n^3): a similar matrix with zeros below its subdiagonal has a recurrence
/// for its leading minors.
pub fn charpoly_hessenberg<K: Field>(a: &Matrix<K>, control: &Control) -> Result<Vec<K::Element>> {
    control.run(|| {
        let (field, n, mut h) = (a.ring(), a.order()?, a.clone());
        for k in 1..n {
            control.check()?;
            let Some(found) = (k..n).find(|&i| !field.is_zero(&h[(i, k - 1)])) else { continue };
            h.swap_rows(k, found);
            (0..n).for_each(|i| h.row_mut(i).swap(k, found));
            let inverse = field.inverse(&h[(k, k - 1)])?;
            let factors: Vec<_> = (k + 1..n).map(|i| field.mul(&h[(i, k - 1)], &inverse)).collect();
            for (i, factor) in (k + 1..n).zip(&factors) {
                let [target, pivot] = h.two_rows(i, k);
                field.add_scaled(&mut target[k - 1..], &pivot[k - 1..], &field.neg(factor));
            }
            for i in 0..n {
                let (left, right) = h.row_mut(i).split_at_mut(k + 1);
                field.add_assign(&mut left[k], &field.dot(right, &factors));
            }
        }
        h.show(control);
        let mut minors: Vec<Dense<K>> = vec![vec![field.one()]];
        for k in 0..n {
            control.check()?;
            let (mut next, mut chain) =
                ([&[field.zero()], &minors[k][..]].concat(), field.neg(&field.one()));
            for i in (0..=k).rev() {
                field.add_scaled(&mut next, &minors[i], &field.mul(&chain, &h[(i, k)]));
                chain = field.mul(&chain, &h[(i, i.saturating_sub(1))]);
            }
            minors.push(next);
        }
        Ok(minors.swap_remove(n))
    })
}

/// Over any ring, in O(n^4) with no division (Berkowitz 1984).
pub fn charpoly_berkowitz<R: Ring>(a: &Matrix<R>, control: &Control) -> Result<Vec<R::Element>> {
    control.run(|| {
        let (ring, n) = (a.ring(), a.order()?);
        // That of the leading block, with its leading coefficient first.
        let mut reversed = vec![ring.one()];
        for k in 0..n {
            let mut column: Vec<_> = (0..k).map(|i| a[(i, k)].clone()).collect();
            let mut series = vec![ring.one(), ring.neg(&a[(k, k)])];
            for _ in 0..k {
                control.check()?;
                series.push(ring.neg(&ring.dot(a.row(k), &column)));
                column = (0..k).map(|i| ring.dot(a.row(i), &column)).collect();
            }
            reversed = dense::product_low(ring, &series, &reversed, k + 2);
        }
        reversed.reverse();
        Ok(reversed)
    })
}

/// The determinant over any ring, even one with zero divisors.
pub fn det_berkowitz<R: Ring>(a: &Matrix<R>, control: &Control) -> Result<R::Element> {
    let constant = charpoly_berkowitz(a, control)?.swap_remove(0);
    Ok(if a.row_count() % 2 == 1 { a.ring().neg(&constant) } else { constant })
}
