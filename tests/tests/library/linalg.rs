use std::fmt;

use alg::linalg::{
    MatrixRing, berlekamp_matrix, charpoly_berkowitz, det_bareiss, det_berkowitz, gauss_jordan,
    hadamard_bound, lll,
};
use alg::prelude::*;
use alg_tests::*;
use proptest::prelude::*;

use crate::free;

const METHODS: [MatrixMethod; 5] = [
    MatrixMethod::Auto,
    MatrixMethod::Gauss,
    MatrixMethod::Bareiss,
    MatrixMethod::BigPrime,
    MatrixMethod::SmallPrimes,
];

/// A matrix of at most this rank.
fn of_rank<R: Ring>(dice: &mut Dice<R>, rows: usize, columns: usize, rank: usize) -> Matrix<R> {
    if rank >= rows.min(columns) {
        dice.matrix(rows, columns)
    } else {
        &dice.matrix(rows, rank) * &dice.matrix(rank, columns)
    }
}

fn elimination<K: Field + MatrixRing>(mut dice: Dice<K>, rows: usize, columns: usize, rank: usize) {
    let a = of_rank(&mut dice, rows, columns, rank);
    let b = &a * &dice.matrix(columns, 1);
    let echelon = a.rref(&free()).unwrap();
    assert_eq!(echelon, gauss_jordan(&a, &free()).unwrap());
    let solutions = a.solve(b.entries(), &free()).unwrap();
    assert_eq!(
        (a.rank().unwrap(), solutions.kernel.row_count()),
        (echelon.pivots.len(), columns - echelon.pivots.len())
    );
    let kernel = gauss_jordan(&solutions.kernel, &free()).unwrap();
    assert_eq!(kernel.matrix, solutions.kernel);
    assert_eq!(kernel.pivots.len(), solutions.kernel.row_count());
    assert!(
        (&a * &solutions.kernel.transpose()).entries().iter().all(|entry| a.ring().is_zero(entry))
    );
    assert_eq!(
        &a * &Matrix::new(a.ring().clone(), columns, 1, solutions.particular.unwrap()).unwrap(),
        b
    );
    let square = of_rank(&mut dice, rows, rows, rank);
    let determinant = square.determinant().unwrap();
    assert_eq!(Ok(&determinant), square.determinant_with(MatrixMethod::Gauss, &free()).as_ref());
    let identity = Matrix::identity(a.ring().clone(), rows);
    assert_eq!(
        square.inverse(&free()).map(|inverse| &inverse * &square).ok(),
        (!a.ring().is_zero(&determinant)).then_some(identity)
    );
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn blocked_and_lifted_elimination_are_gauss(word in word_field(), big in big_field(), rows in 1..70usize, columns in 1..70usize, rank in 0..90usize, seed: u64) {
        elimination(Dice::new(word, 70, seed), rows, columns, rank);
        elimination(Dice::new(big, 300, seed), rows / 3 + 1, columns / 3 + 1, rank / 3);
        elimination(Dice::new(QQ, [2, 31, 80][seed as usize % 3], seed), rows / 5 + 1, columns / 5 + 1, rank / 5);
        elimination(Dice::new(cubic_field(), 2, seed), rows / 20 + 1, columns / 20 + 1, rank / 20);
    }

    #[test]
    fn all_methods_agree_over_z_and_q(n in 0..11usize, rank in 0..20usize, seed: u64) {
        let a = of_rank(&mut Dice::new(ZZ, 9, seed), n, n, rank);
        let q = Dice::new(QQ, 3, seed).matrix(n, n);
        let charpoly = charpoly_berkowitz(&a, &free())?;
        for method in METHODS {
            prop_assert_eq!(a.determinant_with(method, &free())?, det_berkowitz(&a, &free())?);
            prop_assert_eq!(q.determinant_with(method, &free())?, det_berkowitz(&q, &free())?);
            prop_assert_eq!(a.rank_with(method, &free())?, a.hermite_form(&free())?.pivots.len());
            prop_assert_eq!(&a.charpoly_with("x", method, &free())?.into_coefficients(), &charpoly);
            prop_assert_eq!(q.charpoly_with("x", method, &free())?.into_coefficients(), charpoly_berkowitz(&q, &free())?);
        }
        prop_assert!(a.determinant()?.abs() <= hadamard_bound(&a)?);
    }

    #[test]
    fn primes_and_the_divisor_trick_are_bareiss(n in prop_oneof![14..20usize, 30..48usize], rank in 34..80usize, bits in prop::sample::select(vec![1, 10, 32, 70]), seed: u64) {
        let a = of_rank(&mut Dice::new(ZZ, bits, seed), n, n, rank);
        prop_assert_eq!(a.determinant()?, det_bareiss(&a, &free())?);
    }

    #[test]
    fn polynomial_entries_have_determinants(n in 0..5usize, seed: u64) {
        let a = Dice::new(PolyRing::new(ZZ, ["a", "b"])?, 2, seed).matrix(n, n);
        prop_assert_eq!(a.determinant()?, det_berkowitz(&a, &free())?);
    }

    #[test]
    fn lattices_keep_their_hermite_form(n in 1..8usize, seed: u64) {
        let mut dice = Dice::new(ZZ, 30, seed);
        let a = dice.matrix(n, n + 2);
        let x = dice.matrix(n + 2, 1);
        let solutions = a.integer_solve((&a * &x).entries(), &free())?;
        prop_assert_eq!(&a * &Matrix::new(ZZ, n + 2, 1, solutions.particular.unwrap())?, &a * &x);
        prop_assert_eq!(&solutions.kernel, &a.integer_kernel(&free())?);
        let nullity = n + 2 - a.rank()?;
        let columns = solutions.kernel.transpose();
        prop_assert_eq!(&a * &columns, Matrix::from_fn(ZZ, n, nullity, |_, _| Integer::ZERO));
        // A basis of all integer solutions, and not of a sublattice, has coprime maximal minors.
        let form = columns.hermite_form(&free())?.matrix;
        prop_assert!((0..nullity).all(|i| form[(i, i)].is_one()));
        let reduced = lll(&solutions.kernel, &free())?;
        prop_assert_eq!(reduced.hermite_form(&free())?.matrix, solutions.kernel);
        // The first vector of a reduced basis is within 2^((k-1)/2) of the shortest.
        prop_assert!(reduced.rows().all(|row| ZZ.dot(reduced.row(0), reduced.row(0)) <= ZZ.dot(row, row) << (reduced.row_count() as u64 - 1)));
    }
}

#[test]
fn unlucky_primes_change_nothing() {
    let unlucky = unlucky_number(2);
    let base = Dice::new(ZZ, 3, 5).matrix(41, 41);
    let a = Matrix::from_fn(ZZ, 41, 41, |i, j| {
        if j == 0 { &base[(i, j)] * Integer::from(1_073_741_789) } else { base[(i, j)].clone() }
    });
    assert_eq!(a.determinant(), det_bareiss(&a, &free()));
    let wide = Matrix::from_fn(QQ, 9, 12, |i, j| {
        Rational::from(if j % 4 == 0 { &base[(i, j)] * &unlucky } else { base[(i, j)].clone() })
    });
    assert_eq!(wide.rref(&free()), gauss_jordan(&wide, &free()));
}

#[test]
fn eigenvectors_and_systems_without_solutions() {
    let a = Matrix::from_integers(QQ, [[2, 1], [1, 2]]).unwrap();
    assert_eq!(
        [3, 2].map(|value| a.eigenvectors(&value.into(), &free()).unwrap().to_string()),
        ["[[1, 1]]", "[]"]
    );
    assert_eq!(
        Matrix::from_integers(QQ, [[1, 2], [2, 4]])
            .unwrap()
            .solve(&[1.into(), 3.into()], &free())
            .unwrap()
            .particular,
        None
    );
    assert_eq!(
        Matrix::from_integers(ZZ, [[2, 4]])
            .unwrap()
            .integer_solve(&[3.into()], &free())
            .unwrap()
            .particular,
        None
    );
}

#[test]
fn the_rows_of_berlekamps_matrix_are_powers() {
    let ring = UniPolyRing::new(PrimeField::new(5).unwrap(), "x").unwrap();
    let f = ring.parse("2x^4 + x^3 + 3x + 1").unwrap();
    let matrix = berlekamp_matrix(&f, &free()).unwrap();
    assert_eq!(matrix.row_count(), 4);
    for (row, j) in matrix.rows().zip(0..) {
        let (_, power) = ring.variable().pow(5 * j).unwrap().div_rem(&f).unwrap();
        assert_eq!(ring.from_coefficients(row.to_vec()), Ok(power));
    }
}

/// A prime field as another crate might define it.
#[derive(Clone, Debug, PartialEq)]
struct Small<const P: u16>;

impl<const P: u16> fmt::Display for Small<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "F{P}")
    }
}

impl<const P: u16> Ring for Small<P> {
    type Element = u16;

    fn from_integer(&self, n: &Integer) -> u16 {
        n.rem_euclid(&self.characteristic()).to_u64().unwrap() as u16
    }

    fn characteristic(&self) -> Integer {
        u64::from(P).into()
    }

    fn contains(&self, a: &u16) -> bool {
        *a < P
    }

    fn add(&self, a: &u16, b: &u16) -> u16 {
        (a + b) % P
    }

    fn sub(&self, a: &u16, b: &u16) -> u16 {
        (a + P - b) % P
    }

    fn mul(&self, a: &u16, b: &u16) -> u16 {
        a * b % P
    }

    fn inverse(&self, a: &u16) -> alg::Result<u16> {
        (1..P).find(|b| self.mul(a, b) == 1).ok_or(alg::Error::DivisionByZero)
    }

    fn write(&self, a: &u16, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{a}")
    }
}

impl<const P: u16> Domain for Small<P> {}

impl<const P: u16> Field for Small<P> {}

alg::linalg::finite_matrix_ring!([const P: u16] Small<P>);

#[test]
fn a_field_of_ones_own_has_the_methods_of_the_built_in_ones() {
    elimination(Dice::new(Small::<13>, 8, 1), 20, 25, 17);
    let a = Dice::new(Small::<13>, 8, 2).matrix(6, 6);
    assert_eq!(a.charpoly("x").map(UniPoly::into_coefficients), charpoly_berkowitz(&a, &free()));
    assert!(a.determinant_with(MatrixMethod::SmallPrimes, &free()).is_err());
}
