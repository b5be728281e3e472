//! Lattice reduction in exact integers (Lenstra, Lenstra and Lovász 1982; de Weger 1987), in
//! O(n^4 log B) operations on numbers of n log B bits.

use alg_rings::{Control, Error, Integer, Integers, Result, Ring, ZZ};

use crate::Matrix;

/// An LLL-reduced basis, with the constant 3/4, of the lattice that independent rows span.
pub fn lll(basis: &Matrix<Integers>, control: &Control) -> Result<Matrix<Integers>> {
    control.run(|| {
        let mut lattice = Lattice::new(basis, control)?;
        let mut k = 1;
        while k < basis.row_count() {
            control.check()?;
            lattice.size_reduce(k);
            let swapped = lattice.determinant_after_swap(k);
            let meets_lovasz_condition = &swapped * 4 >= &lattice.d[k] * 3;
            if meets_lovasz_condition {
                k += 1;
            } else {
                lattice.swap(k, swapped);
                k = (k - 1).max(1);
            }
        }
        Ok(lattice.basis)
    })
}

/// A basis with its Gram-Schmidt coefficients mu, in de Weger's integers.
struct Lattice {
    basis: Matrix<Integers>,
    /// `d[i]` is the Gram determinant of the first i rows.
    d: Vec<Integer>,
    /// `lambda[i][j]` is `d[j + 1] mu[i][j]`, for j < i.
    lambda: Vec<Vec<Integer>>,
}

impl Lattice {
    fn new(basis: &Matrix<Integers>, control: &Control) -> Result<Self> {
        let mut lattice =
            Lattice { basis: basis.clone(), d: vec![Integer::ONE], lambda: Vec::new() };
        for i in 0..basis.row_count() {
            control.check()?;
            lattice.lambda.push(Vec::new());
            for j in 0..i {
                let coefficient = lattice.projected_product(i, j);
                lattice.lambda[i].push(coefficient);
            }
            let determinant = lattice.projected_product(i, i);
            if determinant.is_zero() {
                return Err(Error::invalid("the rows of a lattice basis must be independent"));
            }
            lattice.d.push(determinant);
        }
        Ok(lattice)
    }

    /// `d[j]` times the product of row i with the part of row j orthogonal to the rows before it.
    fn projected_product(&self, i: usize, j: usize) -> Integer {
        let Lattice { basis, d, lambda } = self;
        let mut product = ZZ.dot(basis.row(i), basis.row(j));
        for k in 0..j {
            product = (product * &d[k + 1] - &lambda[i][k] * &lambda[j][k]).div_exact(&d[k]);
        }
        product
    }

    /// Subtracts multiples of the earlier rows from row k, until its mu are at most 1/2 in size.
    fn size_reduce(&mut self, k: usize) {
        let (earlier, later) = self.lambda.split_at_mut(k);
        let lambda = &mut later[0];
        for j in (0..k).rev() {
            let d = &self.d[j + 1];
            let remainder = lambda[j].symmetric_rem(d);
            let multiple = (&remainder - &lambda[j]).div_exact(d);
            if multiple.is_zero() {
                continue;
            }
            lambda[j] = remainder;
            ZZ.add_scaled(lambda, &earlier[j], &multiple);
            let [row, other] = self.basis.two_rows(k, j);
            ZZ.add_scaled(row, other, &multiple);
        }
    }

    /// What `d[k]` becomes if the rows k - 1 and k are swapped. No other changes.
    fn determinant_after_swap(&self, k: usize) -> Integer {
        let d = &self.d;
        let link = &self.lambda[k][k - 1];
        (&d[k - 1] * &d[k + 1] + link * link).div_exact(&d[k])
    }

    /// Swaps the rows k - 1 and k, after which `d[k]` is `swapped`.
    fn swap(&mut self, k: usize, swapped: Integer) {
        let Lattice { basis, d, lambda } = self;
        basis.swap_rows(k - 1, k);
        let link = lambda[k].pop().expect("row k has k coefficients");
        lambda.swap(k - 1, k);
        for row in &mut lambda[k + 1..] {
            let old = row[k].clone();
            row[k] = (&d[k + 1] * &row[k - 1] - &link * &old).div_exact(&d[k]);
            row[k - 1] = (&swapped * old + &link * &row[k]).div_exact(&d[k + 1]);
        }
        lambda[k].push(link);
        d[k] = swapped;
    }
}

#[cfg(test)]
mod tests {
    use alg_rings::Random;

    use super::*;
    use crate::testing::random_matrix;

    #[test]
    fn the_result_is_a_reduced_basis_of_the_same_lattice() {
        let control = Control::default();
        let mut random = Random::new(8);
        for n in 0..9 {
            let basis = Matrix::identity(ZZ, n).beside(&random_matrix(&ZZ, n, 2, 60, &mut random));
            let reduced = lll(&basis, &control).unwrap();
            assert_eq!(reduced.hermite_form(&control).unwrap().matrix, basis);
            let Lattice { d, lambda, .. } = Lattice::new(&reduced, &control).unwrap();
            assert_eq!((&basis * &basis.transpose()).determinant().unwrap(), d[n]);
            for k in 1..n {
                assert!((0..k).all(|j| (&lambda[k][j] * 2).abs() <= d[j + 1]));
                assert!((&d[k - 1] * &d[k + 1] + lambda[k][k - 1].pow(2)) * 4 >= d[k].pow(2) * 3);
            }
        }
        assert!(lll(&Matrix::from_integers(ZZ, [[1, 2], [2, 4]]).unwrap(), &control).is_err());
    }
}
