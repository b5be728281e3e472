//! Matrices over a number field, from their images modulo primes.
//!
//! Determinants and characteristic polynomials are integral once the denominators are cleared, and
//! Hadamard's bound tells how many primes they need. By Cramer's rule so is a reduced echelon form
//! times its pivot minor. That is lifted until it settles, and proved by one matrix product.

use std::cmp::Reverse;

use alg_rings::absolute::{self, Circle, Combined, Local, Ratios, Task};
use alg_rings::jobs::Kind;
use alg_rings::multimodular::Family;
use alg_rings::wire::Lent;
use alg_rings::wire_form;
use alg_rings::{AbsoluteField, Algebraic, Control, Field, Integer, Result, Ring, ZZ, slices};
use borsh::{BorshDeserialize, BorshSerialize};

use crate::bareiss::echelon_bareiss;
use crate::blocked::{self, Factored};
use crate::echelon::free_columns;
use crate::{Echelon, Matrix, charpoly_berkowitz, charpoly_hessenberg, minors};

type Entries = Matrix<AbsoluteField>;

/// Up to this order, the methods without division beat the primes (an estimate).
const DIVISION_FREE_ORDER: usize = 4;
/// The same for entries of [`LONG_BITS`] or more.
const LONG_DIVISION_FREE_ORDER: usize = 7;
const LONG_BITS: u64 = 4000;
/// For such entries, Bareiss's elimination beats the primes while the rows times the degree of the
/// field are at most this (an estimate). Each of its divisions is by an inverse.
const BAREISS_WEIGHT: usize = 10;
/// From this order, the tiled matrix product gains more than wider primes do (an estimate).
const TILED_ORDER: usize = 32;

fn has_long_entries(a: &Entries) -> bool {
    a.entries().iter().any(|entry| entry.bits() >= LONG_BITS)
}

fn suits_no_division(a: &Entries) -> bool {
    let order = a.row_count();
    order <= DIVISION_FREE_ORDER || (order <= LONG_DIVISION_FREE_ORDER && has_long_entries(a))
}

fn suits_bareiss(a: &Entries) -> bool {
    let order = a.row_count();
    order <= 1 || (order * a.ring().degree() <= BAREISS_WEIGHT && has_long_entries(a))
}

fn family_for(a: &Entries) -> Option<Family> {
    (a.row_count().min(a.column_count()) >= TILED_ORDER).then_some(Family::Matrix)
}

/// Each row times the least integer that clears it, and those integers.
fn clear_rows(a: &Entries) -> (Entries, Vec<Integer>) {
    let (rows, denominators): (Vec<_>, _) =
        a.rows().map(|row| a.ring().clear_denominators(row)).unzip();
    (a.with_entries(a.ring(), rows.into_iter().flatten().collect()), denominators)
}

/// The determinant of a square matrix.
pub(crate) fn determinant(a: &Entries, control: &Control) -> Result<Algebraic> {
    let (a, denominators) = clear_rows(a);
    let determinant = if suits_no_division(&a) {
        minors::determinant(&a)
    } else {
        Bounded { a: (&a).into(), wanted: Wanted::Determinant }.solve(control)?.swap_remove(0)
    };
    Ok(a.ring().fraction(determinant.numerator().to_vec(), ZZ.product(denominators)))
}

/// The coefficients of the characteristic polynomial of a square matrix.
pub(crate) fn charpoly(a: &Entries, control: &Control) -> Result<Vec<Algebraic>> {
    let field = a.ring();
    let (entries, denominator) = field.clear_denominators(a.entries());
    let a = a.with_entries(field, entries);
    let scaled = if suits_no_division(&a) {
        charpoly_berkowitz(&a, control)?
    } else {
        Bounded { a: (&a).into(), wanted: Wanted::Charpoly }.solve(control)?
    };
    // Multiplying the matrix by d multiplies the coefficient of x^i by d^(n - i).
    let powers = slices::powers(&ZZ, &denominator, scaled.len());
    let terms = scaled.iter().zip(powers.into_iter().rev());
    Ok(terms.map(|(c, power)| field.fraction(c.numerator().to_vec(), power)).collect())
}

/// The rank. With no more columns than rows, one prime proves a full one.
pub(crate) fn rank(a: &Entries, control: &Control) -> Result<usize> {
    let (a, _) = clear_rows(a);
    let tall = if a.column_count() > a.row_count() { a.transpose() } else { a };
    Ok(Reduced((&tall).into()).solve(control)?.pivots.len())
}

/// The reduced row echelon form.
pub(crate) fn reduced_echelon(a: &Entries, control: &Control) -> Result<Echelon<AbsoluteField>> {
    let field = a.ring();
    let (a, _) = clear_rows(a);
    let form = if suits_bareiss(&a) {
        Form::by_bareiss(&a, control)
    } else {
        Reduced((&a).into()).solve(control)
    };
    let Form { pivots, free_part } = form?;
    let width = a.column_count() - pivots.len();
    let values = free_part.times(field, &field.one())?;
    let rows = (0..pivots.len()).map(|i| &values[i * width..][..width]);
    Ok(Echelon::assemble(a, pivots, &field.one(), rows))
}

#[derive(PartialEq, BorshSerialize, BorshDeserialize)]
enum Wanted {
    Determinant,
    Charpoly,
}

/// A function of an integral square matrix whose size is known.
#[derive(BorshSerialize, BorshDeserialize)]
struct Bounded<'a> {
    a: Lent<'a, Entries>,
    wanted: Wanted,
}

impl Bounded<'_> {
    fn solve(&self, control: &Control) -> Result<Vec<Algebraic>> {
        absolute::solve(self.a.ring(), self.a.entries(), self, control)
    }
}

impl Task for Bounded<'_> {
    const NAME: &'static str = "algebraic-matrix";
    type Shape = ();
    type Answer = Vec<Algebraic>;

    fn products(&self) -> usize {
        let cube = self.a.row_count().pow(3);
        if self.wanted == Wanted::Charpoly { cube } else { cube / 3 }
    }

    fn family(&self) -> Option<Family> {
        family_for(&self.a)
    }

    fn bound(&self) -> Option<Integer> {
        let circle = Circle::around(self.a.ring());
        let minor: f64 = self.a.rows().map(|row| circle.length(row)).sum();
        // A coefficient is a sum of fewer than 2^n minors.
        let terms = if self.wanted == Wanted::Charpoly { self.a.row_count() } else { 0 };
        Some(circle.modulus_for(minor + terms as f64))
    }

    fn image<K: Field>(
        &self,
        field: &K,
        entries: Vec<K::Element>,
        control: &Control,
    ) -> Local<(), K> {
        let a = self.a.with_entries(field, entries);
        let values = match self.wanted {
            Wanted::Determinant => vec![blocked::determinant(a, control)?],
            Wanted::Charpoly => charpoly_hessenberg(&a, control)?,
        };
        Ok(Some(((), values)))
    }

    fn conclude(&self, values: &Combined<()>, _: &Control) -> Result<Option<Vec<Algebraic>>> {
        Ok(Some(values.integral()))
    }
}

/// The search for the reduced form of an integral matrix.
#[derive(BorshSerialize, BorshDeserialize)]
struct Reduced<'a>(Lent<'a, Entries>);

/// A reduced form: its pivots, and what their rows hold in the other columns.
struct Form {
    pivots: Vec<usize>,
    free_part: Ratios,
}

impl Form {
    fn by_bareiss(a: &Entries, control: &Control) -> Result<Self> {
        let Echelon { matrix, pivots } = echelon_bareiss(a, &control.quiet())?;
        // All pivots are equal.
        let denominator = pivots.first().map_or(a.ring().one(), |&j| matrix[(0, j)].clone());
        let rows = Vec::from_iter(0..pivots.len());
        let numerators = matrix.select(&rows, &free_columns(&pivots, a.column_count())).entries;
        Ok(Form { pivots, free_part: Ratios { numerators, denominator } })
    }
}

/// The course of an elimination. At an unlucky prime, pivots are fewer or come later.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Course {
    rank: Reverse<usize>,
    pivots: Vec<usize>,
    /// The row in which each pivot was found. It settles which minor scales the form.
    swaps: Vec<usize>,
}

wire_form!(
    [] Course,
    |course| (&course.pivots, &course.swaps),
    |(pivots, swaps): (Vec<usize>, _)| Ok(Course { rank: Reverse(pivots.len()), pivots, swaps }),
);

impl Course {
    fn new(pivots: &[usize], origins: &[usize]) -> Self {
        let mut rows = Vec::from_iter(0..origins.len());
        let mut swaps = Vec::with_capacity(pivots.len());
        for (i, origin) in origins[..pivots.len()].iter().enumerate() {
            let found = i + rows[i..].iter().take_while(|&row| row != origin).count();
            rows.swap(i, found);
            swaps.push(found);
        }
        Course { rank: Reverse(pivots.len()), pivots: pivots.to_vec(), swaps }
    }
}

impl Reduced<'_> {
    fn solve(&self, control: &Control) -> Result<Form> {
        let field = self.0.ring();
        if self.0.entries().iter().all(|entry| field.is_zero(entry)) {
            return Ok(self.without_free_part(Vec::new()));
        }
        absolute::solve(field, self.0.entries(), self, control)
    }

    fn without_free_part(&self, pivots: Vec<usize>) -> Form {
        let free_part = Ratios { numerators: Vec::new(), denominator: self.0.ring().one() };
        Form { pivots, free_part }
    }

    /// Whether the columns of the pivots combine to the others as the form says. The rank is then
    /// no higher than the images have it.
    fn is_proved(&self, Form { pivots, free_part }: &Form) -> Result<bool> {
        let a = &*self.0;
        let field = a.ring();
        let rows = Vec::from_iter(0..a.row_count());
        let free = free_columns(pivots, a.column_count());
        let factors =
            Matrix::new(field.clone(), pivots.len(), free.len(), free_part.numerators.clone())?;
        let mut expected = a.select(&rows, &free);
        field.scale(&mut expected.entries, &free_part.denominator);
        Ok(a.select(&rows, pivots).checked_mul(&factors)? == expected)
    }
}

impl Task for Reduced<'_> {
    const NAME: &'static str = "algebraic-echelon";
    type Shape = Course;
    type Answer = Form;

    fn products(&self) -> usize {
        self.0.entries().len() * self.0.row_count().min(self.0.column_count()) / 2
    }

    fn family(&self) -> Option<Family> {
        family_for(&self.0)
    }

    fn image<K: Field>(
        &self,
        field: &K,
        entries: Vec<K::Element>,
        control: &Control,
    ) -> Local<Course, K> {
        let factored = Factored::new(self.0.with_entries(field, entries), control)?;
        let course = Course::new(&factored.pivots, &factored.origins);
        let free = free_columns(&course.pivots, self.0.column_count());
        if free.is_empty() {
            return Ok(Some((course, Vec::new())));
        }
        let minor = factored.pivot_product();
        let rows = Vec::from_iter(0..factored.rank());
        let free_part = factored.reduced(control)?.matrix.select(&rows, &free);
        Ok(Some((course, absolute::with_multiples(field, free_part.entries, minor))))
    }

    fn conclude(&self, values: &Combined<Course>, _: &Control) -> Result<Option<Form>> {
        let pivots = values.shape().pivots.clone();
        if pivots.len() == self.0.column_count() {
            return Ok(Some(self.without_free_part(pivots)));
        }
        let Some(free_part) = values.ratios() else { return Ok(None) };
        let form = Form { pivots, free_part };
        Ok(self.is_proved(&form)?.then_some(form))
    }
}

/// Its problems, for workers.
pub(crate) fn kinds() -> Vec<Kind<'static>> {
    vec![absolute::kind::<Bounded>(), absolute::kind::<Reduced>()]
}

#[cfg(test)]
mod tests {
    use alg_rings::{Random, Rational};

    use super::*;
    use crate::{det_berkowitz, gauss_jordan};

    /// Linear, often split, not monic, with large roots, and of a degree for the matrix kernels.
    fn fields() -> [AbsoluteField; 5] {
        let moduli: [&[i64]; 5] = [
            &[3, 2],
            &[1, 0, 1],
            &[5, -1, 0, 9],
            &[3, 1 << 40, 1],
            &[6, -3, 0, 0, 0, 0, 0, 0, 0, 0, 1],
        ];
        moduli.map(|m| {
            AbsoluteField::unchecked("a", &Vec::from_iter(m.iter().map(|&c| Rational::from(c))))
        })
    }

    fn draw(
        field: &AbsoluteField,
        rows: usize,
        columns: usize,
        bits: u64,
        random: &mut Random,
    ) -> Entries {
        Matrix::from_fn(field.clone(), rows, columns, |_, _| {
            let len = [0, 1, field.degree(), field.degree()][random.below(4) as usize];
            let numerator = (0..len).map(|_| random.integer(bits)).collect();
            field.fraction(numerator, [1, 1, 1, 6][random.below(4) as usize].into())
        })
    }

    /// The usual primes, and tiny ones first: these are unlucky, ramify and give zero divisors.
    fn controls() -> [Control; 2] {
        [Control::default(), Control::default().with_primes(&[2, 3, 5, 7, 11, 13]).unwrap()]
    }

    #[test]
    fn determinants_and_characteristic_polynomials_are_those_of_berkowitz() {
        let random = &mut Random::new(1);
        for field in fields() {
            for (n, bits) in [(0, 1), (1, 9), (4, 70), (5, 70), (6, 1), (13, 3)] {
                let a = draw(&field, n, n, bits, random);
                let expected = det_berkowitz(&a, &Control::default());
                for control in &controls() {
                    assert_eq!(determinant(&a, control), expected);
                    assert_eq!(charpoly(&a, control), charpoly_berkowitz(&a, control));
                }
            }
        }
    }

    #[test]
    fn reduced_forms_and_kernels_are_those_of_gauss() {
        let random = &mut Random::new(2);
        let textbook = Control::default().with_observer(|_| {});
        for field in fields() {
            for [m, r, n] in [[0, 0, 2], [2, 0, 3], [1, 1, 3], [5, 2, 4], [3, 3, 6], [5, 4, 3]] {
                let a = &draw(&field, m, r, 3, random) * &draw(&field, r, n, 3, random);
                let expected = gauss_jordan(&a, &Control::default()).unwrap();
                for control in &controls() {
                    assert_eq!(reduced_echelon(&a, control).as_ref(), Ok(&expected));
                    assert_eq!(rank(&a, control), Ok(expected.pivots.len()));
                    assert_eq!(a.kernel(control), a.kernel(&textbook));
                }
            }
        }
    }

    /// On both sides of the thresholds for long entries, and past the moduli that are always searched.
    #[test]
    fn long_entries_keep_their_identities() {
        let random = &mut Random::new(4);
        let control = &Control::default();
        for (field, n) in fields().into_iter().zip([3, 5, 4, 8, 2]) {
            let long = field.embed((Integer::ONE << LONG_BITS).into());
            let mut a = draw(&field, n, n, 9, random);
            (0..n).for_each(|i| field.add_assign(&mut a.row_mut(i)[i], &long));
            assert_eq!(a.determinant(), det_berkowitz(&a, control));
            let solution = draw(&field, n, 1, 5, random);
            let b = &a * &solution;
            assert_eq!(a.solve(b.entries(), control).unwrap().particular, Some(solution.entries));
            let unit = Matrix::identity(field.clone(), n).select(&Vec::from_iter(0..n), &[0]);
            let x = a.solve(unit.entries(), control).unwrap().particular.unwrap();
            assert_eq!(&a * &unit.with_entries(&field, x), unit);
        }
    }

    /// Large enough for the blocks, and for a search for splitting primes.
    #[test]
    fn large_systems_are_solved() {
        let random = &mut Random::new(3);
        let control = &Control::default();
        for field in fields() {
            let n = if field.degree() > 3 { 12 } else { TILED_ORDER + 2 };
            let [a, b] = [n, 1].map(|columns| draw(&field, n, columns, 2, random));
            let solve = |b: &Entries| a.solve(b.entries(), control).unwrap().particular.unwrap();
            assert_eq!(&a * &b.with_entries(&field, solve(&b)), b);
            assert_eq!(solve(&(&a * &b)), b.entries());
            let determinant = a.determinant().unwrap();
            assert_eq!((&a * &a).determinant(), Ok(field.mul(&determinant, &determinant)));
        }
    }
}
