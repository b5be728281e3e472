//! Faugère's F4 (1999), for a graded order over any field.
//!
//! All pairs of the least degree are reduced together, as the rows of one sparse matrix that also
//! holds a multiple of the basis for every monomial that has one. The new leading monomials of its
//! echelon form join the basis. Nearly all the time goes into that linear algebra.

mod divisors;
pub(crate) mod kernel;
mod linear;
mod symbolic;
mod table;

use alg_poly::{MAX_DEGREE, Poly, PolyRing, Weight};
use alg_rings::kernels::parallel;
use alg_rings::{Control, Limit, Progress, Result};

use self::kernel::Kernel;
pub(crate) use self::linear::Chance;
use self::symbolic::{Role, Supports};
pub(crate) use self::symbolic::{Row, Shape};
use crate::pairs::Pairs;

/// Sees each matrix, with the rows that span it and the columns of each new polynomial. The
/// generators are numbered from 0, and the new polynomials go on from there.
pub(crate) type Recorder<'a> = &'a mut dyn FnMut(Shape, &[usize], Vec<Vec<u32>>);

struct F4<'a, K: Kernel> {
    kernel: &'a K,
    supports: Supports,
    coefficients: Vec<Vec<K::Coefficient>>,
    chance: &'a mut Chance,
    recorder: Option<Recorder<'a>>,
    control: &'a Control,
}

/// Whether the order compares a degree with positive weights first.
pub(crate) fn is_graded<R: alg_rings::Ring>(ring: &PolyRing<R>) -> bool {
    match ring.fields().first().map(|field| &field.weight) {
        Some(Weight::Sum(weights)) => {
            weights.iter().filter(|weight| weight.1 > 0).count() == ring.variable_count()
        }
        _ => ring.variable_count() == 1,
    }
}

/// The reduced basis, by ascending leading monomial, of at least one generator. None is zero.
pub(crate) fn basis<'a, K: Kernel>(
    kernel: &'a K,
    generators: &[Poly<K::Field>],
    chance: &'a mut Chance,
    recorder: Option<Recorder<'a>>,
    control: &'a Control,
) -> Result<Vec<Poly<K::Field>>> {
    let (ring, inputs) = (generators[0].ring(), generators.len());
    let degree = |exponents: &[u64]| ring.fields()[0].weight.of(exponents);
    // No field of a monomial exceeds its degree times this.
    let heaviest = ring.fields()[1..].iter().map(|field| match &field.weight {
        Weight::Sum(weights) => weights.iter().map(|weight| weight.1).max().unwrap_or(1),
        Weight::Exponent(_) => 1,
    });
    let heaviest = heaviest.fold(1, u64::max);
    let room = |degree: u64| {
        Some(degree.saturating_mul(heaviest))
            .filter(|&room| room <= MAX_DEGREE)
            .ok_or(Limit::Degree(MAX_DEGREE / heaviest))
    };
    let supports = Supports::new(ring.fields(), ring.variable_count());
    let mut f4 = F4 { kernel, supports, coefficients: Vec::new(), chance, recorder, control };
    let mut waiting = Vec::new();
    for (i, f) in generators.iter().enumerate() {
        waiting.push((degree(&f.exponents(0)), i));
        f4.supports.reserve(room(waiting[i].0)?);
        f4.add_generator(f);
    }
    let mut pairs = Pairs::new(ring.variable_count());
    let live =
        |pairs: &Pairs| pairs.live().iter().map(|member| inputs + member).collect::<Vec<_>>();
    while let Some(least) = waiting.iter().map(|input| input.0).chain(pairs.least_degree()).min() {
        f4.supports.reserve(room(least)?);
        let mut multiples = if pairs.least_degree() == Some(least) {
            f4.halves(&mut pairs, inputs)
        } else {
            Vec::new()
        };
        multiples.extend(
            waiting
                .extract_if(.., |input| input.0 == least)
                .map(|(_, i)| (i, f4.supports.lead(i), Role::Row)),
        );
        for new in f4.reduce(multiples, &live(&pairs), least, pairs.count())? {
            control.check()?;
            pairs.insert(&f4.supports.lead(new), |_, lcm| degree(lcm));
        }
        if pairs.live().last().is_some_and(|member| degree(&f4.supports.lead(inputs + member)) == 0)
        {
            break;
        }
    }
    let tails = live(&pairs).into_iter().map(|i| (i, f4.supports.lead(i), Role::Tail)).collect();
    let mut exact = Chance::none();
    let mut f4 =
        F4 { chance: &mut exact, recorder: f4.recorder.map(|recorder| recorder as Recorder), ..f4 };
    let reduced = f4.reduce(tails, &live(&pairs), 0, 0)?;
    f4.coefficients[..reduced.start].fill(Vec::new());
    f4.supports.polynomials[..reduced.start].fill(Vec::new());
    Ok(reduced.rev().map(|i| f4.take(ring, i)).collect())
}

impl<K: Kernel> F4<'_, K> {
    fn add_generator(&mut self, f: &Poly<K::Field>) {
        let mut ids = Vec::new();
        f.for_each_term(|exponents, _| ids.push(self.supports.intern(exponents)));
        self.supports.polynomials.push(ids);
        self.coefficients.push(f.coefficients().iter().map(|c| self.kernel.store(c)).collect());
    }

    /// The two halves of each S-polynomial of least degree. For each lcm, one is its reducer.
    fn halves(&self, pairs: &mut Pairs, inputs: usize) -> Vec<(usize, Vec<u64>, Role)> {
        let both = |pair: crate::pairs::Pair| {
            [(pair.lcm.clone(), inputs + pair.first), (pair.lcm, inputs + pair.second)]
        };
        let mut halves: Vec<_> = pairs.take_least().into_iter().flat_map(both).collect();
        parallel::sort_by(&mut halves, |a, b| {
            (&a.0, self.preference(a.1)).cmp(&(&b.0, self.preference(b.1)))
        });
        halves.dedup();
        let roles: Vec<_> = (0..halves.len())
            .map(
                |k| if k > 0 && halves[k - 1].0 == halves[k].0 { Role::Row } else { Role::Reducer },
            )
            .collect();
        halves.into_iter().zip(roles).map(|((lcm, source), role)| (source, lcm, role)).collect()
    }

    /// Of several possible reducers, the one that is least by this is taken.
    fn preference(&self, source: usize) -> (usize, usize) {
        (self.coefficients[source].len(), source)
    }

    /// Builds and reduces one matrix, and returns the numbers of the new polynomials, whose
    /// leading monomials descend.
    fn reduce(
        &mut self,
        multiples: Vec<(usize, Vec<u64>, Role)>,
        reducers: &[usize],
        degree: u64,
        pairs: usize,
    ) -> Result<std::ops::Range<usize>> {
        let mut reducers = reducers.to_vec();
        parallel::sort_by_key(&mut reducers, |&source| self.preference(source));
        let (shape, monomials) = self.supports.matrix(multiples, &reducers, self.control)?;
        self.control.report(Progress::Matrix {
            degree,
            rows: shape.reducers.len() + shape.rows.len(),
            columns: shape.width,
            pairs,
        });
        let (found, useful) =
            linear::echelon(self.kernel, &shape, &self.coefficients, self.chance, self.control)?;
        let (start, (columns, coefficients)): (_, (Vec<_>, Vec<_>)) = (
            self.coefficients.len(),
            found.into_iter().map(|row| (row.columns, row.coefficients)).unzip(),
        );
        self.supports.extend(&monomials, columns.iter().map(Vec::as_slice));
        self.coefficients.extend(coefficients);
        if let Some(recorder) = self.recorder.as_mut().filter(|_| !columns.is_empty()) {
            recorder(shape, &useful, columns);
        }
        Ok(start..self.coefficients.len())
    }

    fn take(&mut self, ring: &PolyRing<K::Field>, i: usize) -> Poly<K::Field> {
        let (ids, count) =
            (std::mem::take(&mut self.supports.polynomials[i]), ring.variable_count());
        let mut exponents = vec![0; ids.len() * count];
        ids.iter().enumerate().for_each(|(k, &id)| {
            self.supports.write_exponents(id, &mut exponents[k * count..][..count])
        });
        ring.assemble(
            &exponents,
            std::mem::take(&mut self.coefficients[i]).iter().map(|c| self.kernel.load(c)).collect(),
        )
    }
}
