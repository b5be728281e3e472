//! Buchberger's algorithm with the criteria of Gebauer and Möller and the sugar strategy (Giovini
//! and others 1991). It works in any order and degree, and can tell how each member of the basis
//! is made from the generators.

use alg_poly::Poly;
use alg_rings::kernels::parallel;
use alg_rings::{Control, Field, Result, Ring};

use crate::buchberger::multipliers;
use crate::pairs::Pairs;

/// A polynomial, followed by its cofactors if those are wanted.
type Traced<K> = Vec<Poly<K>>;

/// Replaces f by its monic remainder.
fn reduce<K: Field>(f: &mut Traced<K>, divisors: &[&Traced<K>], control: &Control) -> Result<()> {
    let division =
        f[0].divide_by_refs(&divisors.iter().map(|g| &g[0]).collect::<Vec<_>>(), control)?;
    f[0] = division.remainder;
    let Some(leading) = f[0].leading_coefficient() else { return Ok(()) };
    let inverse = f[0].base().inverse(leading)?;
    for (quotient, g) in
        division.quotients.iter().zip(divisors).filter(|(quotient, _)| !quotient.is_zero())
    {
        for (cofactor, other) in f.iter_mut().zip(*g).skip(1) {
            *cofactor -= quotient.checked_mul(other, control)?;
        }
    }
    f.iter_mut().for_each(|part| *part = part.scale(&inverse));
    Ok(())
}

fn complete<K: Field>(mut waiting: Vec<Traced<K>>, control: &Control) -> Result<Vec<Traced<K>>> {
    let Some(ring) = waiting.first().map(|f| f[0].ring().clone()) else { return Ok(waiting) };
    let (mut pairs, mut basis, mut excess) =
        (Pairs::new(ring.variable_count()), Vec::<Traced<K>>::new(), Vec::new());
    waiting.reverse();
    let mut selected = Vec::new();
    loop {
        control.check()?;
        if waiting.is_empty() && selected.is_empty() {
            selected = pairs.take_least();
            parallel::sort_by(&mut selected, |a, b| ring.compare(&b.lcm, &a.lcm));
        }
        let (mut f, sugar) = if let Some(f) = waiting.pop() {
            let degree = f[0].total_degree().unwrap_or(0);
            (f, degree)
        } else if let Some(pair) = selected.pop() {
            let (f, g) = (&basis[pair.first], &basis[pair.second]);
            let [a, b] = multipliers(&f[0], &g[0])?;
            (
                f.iter()
                    .zip(g)
                    .map(|(f, g)| Ok(a.checked_mul(f, control)? - b.checked_mul(g, control)?))
                    .collect::<Result<_>>()?,
                pair.degree,
            )
        } else {
            break;
        };
        reduce(&mut f, &pairs.live().iter().map(|&i| &basis[i]).collect::<Vec<_>>(), control)?;
        if let Some(lead) = f[0].multidegree() {
            let own = sugar.saturating_sub(lead.iter().sum());
            pairs.insert(&lead, |other, lcm| lcm.iter().sum::<u64>() + own.max(excess[other]));
            excess.push(own);
            basis.push(f);
        }
    }
    let mut minimal: Vec<_> = pairs.live().iter().map(|&i| std::mem::take(&mut basis[i])).collect();
    parallel::sort_by(&mut minimal, |f, g| ring.compare(&f[0].exponents(0), &g[0].exponents(0)));
    for i in 0..minimal.len() {
        let (smaller, rest) = minimal.split_at_mut(i);
        reduce(&mut rest[0], &smaller.iter().collect::<Vec<_>>(), control)?;
    }
    Ok(minimal)
}

/// The reduced basis.
pub(crate) fn basis<K: Field>(generators: &[Poly<K>], control: &Control) -> Result<Vec<Poly<K>>> {
    Ok(complete(generators.iter().map(|f| vec![f.clone()]).collect(), control)?
        .into_iter()
        .flatten()
        .collect())
}

/// A polynomial and its cofactors on the generators.
type Combination<K> = (Poly<K>, Vec<Poly<K>>);

/// Each member of the reduced basis, with its cofactors.
pub(crate) fn basis_with_cofactors<K: Field>(
    generators: &[Poly<K>],
    control: &Control,
) -> Result<Vec<Combination<K>>> {
    let traced = |(i, f): (usize, &Poly<K>)| {
        let unit =
            (0..generators.len()).map(|j| if i == j { f.ring().one() } else { f.ring().zero() });
        [f.clone()].into_iter().chain(unit).collect()
    };
    Ok(complete(generators.iter().enumerate().map(traced).collect(), control)?
        .into_iter()
        .map(|mut f| (f.remove(0), f))
        .collect())
}
