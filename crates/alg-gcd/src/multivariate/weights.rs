//! The search for weights of the variables under which an operand has a single top term.
//!
//! Larger weights put fewer terms on one level, but make the images longer. So they grow slowly,
//! from a size at which evaluating an image costs about as much as its gcd.

use alg_poly::Poly;
use alg_rings::{Control, Random, Result, Ring, parallel};

use super::exponents::{check_degrees, has_single_top, levels};

/// A step of Euclid's algorithm costs about as much as evaluating this many terms.
pub(super) const STEP_COST: f64 = 400.0;
/// Beyond this length, the steps are taken to get no dearer, as the half-gcd takes over.
pub(super) const QUADRATIC_LENGTH: f64 = 2000.0;

/// Weights, and what they make of two operands.
pub(super) struct Weighting {
    pub(super) weights: Vec<i64>,
    /// The weighted degree of each term of each operand.
    pub(super) levels: [Vec<i64>; 2],
    /// The operand with a single top term.
    pub(super) pointed: usize,
}

impl Weighting {
    pub(super) fn find<R: Ring>(
        f: &Poly<R>,
        g: &Poly<R>,
        random: &mut Random,
        control: &Control,
    ) -> Result<Self> {
        let degrees: Vec<u64> =
            f.degrees().into_iter().zip(g.degrees()).map(|(a, b)| a.max(b)).collect();
        let term_count = f.term_count() + g.term_count();
        let levels_under = |weights: &[i64]| [levels(f, weights), levels(g, weights)];
        Self::search(&degrees, term_count, &levels_under, random, control)
    }

    fn search(
        degrees: &[u64],
        term_count: usize,
        levels_under: &dyn Fn(&[i64]) -> [Vec<i64>; 2],
        random: &mut Random,
        control: &Control,
    ) -> Result<Self> {
        check_degrees(degrees)?;
        let mut used: Vec<usize> = (0..degrees.len()).filter(|&i| degrees[i] > 0).collect();
        parallel::sort_by_key(&mut used, |&i| degrees[i]);
        let least_reach = (term_count as f64 / STEP_COST).min(QUADRATIC_LENGTH) / 2.0;
        let mut effort: f64 = 1.0;
        loop {
            control.check()?;
            // The number of variables with a weight grows first, and then the weights.
            let total_weight = effort as usize;
            let lowest = &used[..used.len().min(2 * total_weight + 1)];
            let mut weights = vec![0; degrees.len()];
            for _ in 0..total_weight {
                weights[lowest[random.below(lowest.len() as u64) as usize]] += 1;
            }
            let reach: f64 = weights
                .iter()
                .zip(degrees)
                .map(|(&weight, &degree)| weight as f64 * degree as f64)
                .sum();
            control.limits().check_terms(reach)?;
            if reach >= least_reach
                && let Some(found) = Self::oriented(levels_under(&weights), weights)
            {
                return Ok(found);
            }
            effort += 0.4 + effort / 8.0;
        }
    }

    /// The weights or their negatives, if an operand has a single term at either end.
    fn oriented(mut levels: [Vec<i64>; 2], mut weights: Vec<i64>) -> Option<Self> {
        let mut ends = [(0, 1), (1, 1), (0, -1), (1, -1)].into_iter();
        let (pointed, sign) = ends.find(|&(which, sign)| has_single_top(&levels[which], sign))?;
        for value in levels.iter_mut().flatten().chain(&mut weights) {
            *value *= sign;
        }
        Some(Weighting { weights, levels, pointed })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn either_end_of_either_operand_will_do() {
        let found = Weighting::oriented([vec![2, 2, 0, 0], vec![3, 3, 1]], vec![1, 0]).unwrap();
        assert_eq!(found.pointed, 1);
        assert_eq!(found.weights, [-1, 0]);
        assert_eq!(found.levels, [vec![-2, -2, 0, 0], vec![-3, -3, -1]]);
        assert!(Weighting::oriented([vec![2, 2, 0, 0], vec![3, 3]], vec![1, 0]).is_none());
    }
}
