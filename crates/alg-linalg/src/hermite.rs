//! Linear algebra within Z, on the Hermite normal form. Rows are taken in one at a time and all
//! entries are reduced after each, which keeps them polynomially small (Kannan and Bachem 1979).

use alg_rings::{Control, Error, Euclidean, Integer, Integers, QQ, Result, Ring, ZZ};

use crate::{Echelon, Matrix, Solutions};

fn leading(row: &[Integer]) -> Option<usize> {
    row.iter().position(|entry| !entry.is_zero())
}

/// Brings `row` into 0..pivot in the column of the other row's pivot.
fn reduce_by(row: &mut [Integer], other: &[Integer], column: usize) -> Result<()> {
    let quotient = ZZ.div_rem(&row[column], &other[column])?.0;
    if !quotient.is_zero() {
        ZZ.add_scaled(&mut row[column..], &other[column..], &-quotient);
    }
    Ok(())
}

impl Matrix<Integers> {
    /// The row echelon form under operations that are invertible over Z. Pivots are positive, and
    /// the entries above one are smaller and not negative.
    pub fn hermite_form(&self, control: &Control) -> Result<Echelon<Integers>> {
        control.run(|| {
            let mut basis: Vec<(usize, Vec<Integer>)> = Vec::new();
            for row in self.rows() {
                let mut row = row.to_vec();
                while let Some(column) = leading(&row) {
                    control.check()?;
                    match basis.binary_search_by_key(&column, |known| known.0) {
                        Ok(i) => {
                            reduce_by(&mut row, &basis[i].1, column)?;
                            if !row[column].is_zero() {
                                std::mem::swap(&mut row, &mut basis[i].1);
                            }
                        }
                        Err(i) => {
                            let sign =
                                Integer::from(if row[column].is_negative() { -1 } else { 1 });
                            ZZ.scale(&mut row, &sign);
                            basis.insert(i, (column, std::mem::take(&mut row)));
                        }
                    }
                }
                for i in (0..basis.len()).rev() {
                    let (above, below) = basis.split_at_mut(i + 1);
                    below.iter().try_for_each(|(column, other)| {
                        reduce_by(&mut above[i].1, other, *column)
                    })?;
                }
            }
            let entry =
                |i: usize, j: usize| basis.get(i).map_or(Integer::ZERO, |row| row.1[j].clone());
            let matrix = Matrix::from_fn(ZZ, self.row_count(), self.column_count(), entry);
            matrix.show(control);
            Ok(Echelon { matrix, pivots: basis.iter().map(|row| row.0).collect() })
        })
    }

    /// A basis of the lattice of integer v with Av = 0, as the rows of a Hermite form.
    pub fn integer_kernel(&self, control: &Control) -> Result<Self> {
        let (m, n) = (self.row_count(), self.column_count());
        ZZ.check_room(n as f64 * (m + n) as f64, control)?;
        let Echelon { matrix, pivots } =
            self.transpose().beside(&Matrix::identity(ZZ, n)).hermite_form(control)?;
        let rank = pivots.partition_point(|&column| column < m);
        Ok(Matrix::from_fn(ZZ, n - rank, n, |i, j| matrix[(rank + i, m + j)].clone()))
    }

    /// The integer solutions of Ax = b.
    pub fn integer_solve(&self, b: &[Integer], control: &Control) -> Result<Solutions<Integers>> {
        // They are the (1, x) in the kernel of (-b | A).
        let both =
            self.right_side(b)?.map(&ZZ, |entry| -entry).beside(self).integer_kernel(control)?;
        let first = both.rows().next().filter(|row| !row[0].is_zero());
        let skipped = usize::from(first.is_some());
        Ok(Solutions {
            particular: first.filter(|row| row[0].is_one()).map(|row| row[1..].to_vec()),
            kernel: Matrix::from_fn(ZZ, both.row_count() - skipped, self.column_count(), |i, j| {
                both[(i + skipped, j + 1)].clone()
            }),
        })
    }

    /// The inverse over Z, which exists if the determinant is 1 or -1.
    pub fn integer_inverse(&self, control: &Control) -> Result<Self> {
        control.run(|| {
            let inverse = self.map(&QQ, |entry| entry.into()).inverse(control)?;
            match QQ.clear_denominators(inverse.entries()) {
                (entries, common) if common.is_one() => Ok(self.with_entries(&ZZ, entries)),
                _ => Err(Error::NoSolution("the inverse has entries outside Z".into())),
            }
        })
    }
}
