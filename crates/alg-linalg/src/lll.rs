//! Lattice reduction in exact integers (Lenstra, Lenstra and Lovász 1982; de Weger 1987), in
//! O(n^4 log B) operations on numbers of n log B bits.

use alg_rings::{Control, Error, Integer, Integers, Result, Ring, ZZ};

use crate::Matrix;

/// An LLL-reduced basis, with the constant 3/4, of the lattice that independent rows span.
pub fn lll(basis: &Matrix<Integers>, control: &Control) -> Result<Matrix<Integers>> {
    control.run(|| {
        let (n, mut b) = (basis.row_count(), basis.clone());
        // d[i] is the Gram determinant of the first i rows, and l[i][j] = d[j + 1] mu[i][j].
        let (mut d, mut l) = (vec![Integer::ONE], Vec::<Vec<Integer>>::new());
        for i in 0..n {
            control.check()?;
            l.push(Vec::new());
            for j in 0..=i {
                let value = (0..j).fold(ZZ.dot(b.row(i), b.row(j)), |u, k| {
                    (u * &d[k + 1] - &l[i][k] * &l[j][k]).div_exact(&d[k])
                });
                if j < i { l[i].push(value) } else { d.push(value) }
            }
            if d[i + 1].is_zero() {
                return Err(Error::invalid("the rows of a lattice basis must be independent"));
            }
        }
        let mut k = 1;
        while k < n {
            control.check()?;
            for j in (0..k).rev() {
                let nearest = (&l[k][j] - l[k][j].symmetric_rem(&d[j + 1])).div_exact(&d[j + 1]);
                if !nearest.is_zero() {
                    let ([row, other], (above, own)) = (b.two_rows(k, j), l.split_at_mut(k));
                    own[0][j] -= &nearest * &d[j + 1];
                    ZZ.add_scaled(&mut own[0], &above[j], &-&nearest);
                    ZZ.add_scaled(row, other, &-nearest);
                }
            }
            let link = l[k][k - 1].clone();
            let swapped = (&d[k - 1] * &d[k + 1] + &link * &link).div_exact(&d[k]);
            if &swapped * 4 >= &d[k] * 3 {
                k += 1;
                continue;
            }
            b.swap_rows(k - 1, k);
            l.swap(k - 1, k);
            l[k - 1].pop();
            l[k].push(link.clone());
            for row in &mut l[k + 1..] {
                let old = row[k].clone();
                row[k] = (&d[k + 1] * &row[k - 1] - &link * &old).div_exact(&d[k]);
                row[k - 1] = (&swapped * old + &link * &row[k]).div_exact(&d[k + 1]);
            }
            (d[k], k) = (swapped, (k - 1).max(1));
        }
        Ok(b)
    })
}
