//! The exponents that an output may have: a box, cut by a bound on their sum.
//!
//! With a point, the set has all below it. On such a set, interpolation in several variables is
//! that in one along each line, and takes as many values as there are coefficients.

use alg_rings::budget;
use borsh::{BorshDeserialize, BorshSerialize};

/// Bounds on the exponents of at least one variable.
#[derive(BorshSerialize, BorshDeserialize)]
pub(super) struct Bounds {
    pub(super) each: Vec<usize>,
    pub(super) total: usize,
}

impl Bounds {
    /// The number of points.
    pub(super) fn count(&self) -> f64 {
        if self.each.iter().sum::<usize>() <= self.total {
            return self.each.iter().map(|&bound| bound as f64 + 1.0).product();
        }
        // For each sum, the points so far that have it.
        let mut counts = vec![1.0];
        for &bound in &self.each {
            let len = (counts.len() + bound).min(self.total + 1);
            budget::spend(len);
            let count = |sum: usize| counts.get(sum).copied().unwrap_or(0.0);
            let mut window = 0.0f64;
            let slide = |sum: usize| {
                window += count(sum) - sum.checked_sub(bound + 1).map_or(0.0, count);
                window.max(0.0)
            };
            counts = (0..len).map(slide).collect();
        }
        counts.iter().sum()
    }
}

/// The points in the order lex.
pub(super) struct Grid {
    axes: usize,
    coordinates: Vec<u32>,
    /// For each axis, the numbers of the points, line after line along it.
    lines: Vec<Vec<u32>>,
}

impl Grid {
    pub(super) fn new(bounds: &Bounds) -> Self {
        let axes = bounds.each.len();
        let mut grid = Grid { axes, coordinates: Vec::new(), lines: Vec::new() };
        let mut point = vec![0; axes];
        loop {
            budget::spend(axes);
            grid.coordinates.extend_from_slice(&point);
            let can_rise = |&axis: &usize| has_next(&point[..=axis], axis, bounds);
            let Some(axis) = (0..axes).rfind(can_rise) else { break };
            point[axis] += 1;
            point[axis + 1..].fill(0);
        }
        grid.lines = (0..axes).map(|axis| grid.sorted_into_lines(axis, bounds)).collect();
        grid
    }

    /// A step along an axis keeps the order of the points, so one pass finds all neighbours.
    fn sorted_into_lines(&self, axis: usize, bounds: &Bounds) -> Vec<u32> {
        budget::spend(self.coordinates.len());
        let mut above = (0..self.len()).filter(|&i| self.point(i)[axis] > 0);
        let neighbour = |i| has_next(self.point(i), axis, bounds).then(|| above.next()).flatten();
        let neighbours = Vec::from_iter((0..self.len()).map(neighbour));
        let starts = (0..self.len()).filter(|&i| self.point(i)[axis] == 0);
        let line = |start| std::iter::successors(Some(start), |&i: &usize| neighbours[i]);
        starts.flat_map(line).map(|i| i as u32).collect()
    }

    pub(super) fn len(&self) -> usize {
        self.coordinates.len() / self.axes
    }

    pub(super) fn point(&self, number: usize) -> &[u32] {
        &self.coordinates[number * self.axes..][..self.axes]
    }

    /// The numbers of the points on each line along an axis.
    pub(super) fn lines(&self, axis: usize) -> impl Iterator<Item = &[u32]> {
        self.lines[axis].chunk_by(move |_, &next| self.point(next as usize)[axis] > 0)
    }
}

/// Whether a step along the axis stays within the bounds.
fn has_next(point: &[u32], axis: usize, bounds: &Bounds) -> bool {
    let sum: usize = point.iter().map(|&coordinate| coordinate as usize).sum();
    (point[axis] as usize) < bounds.each[axis] && sum < bounds.total
}

#[cfg(test)]
mod tests {
    use super::{Bounds, Grid};

    #[test]
    fn the_lines_cover_the_points_that_are_counted() {
        for total in 0..9 {
            let bounds = Bounds { each: vec![2, 0, 1, 4], total };
            let grid = Grid::new(&bounds);
            assert_eq!(grid.len() as f64, bounds.count());
            for axis in 0..4 {
                assert_eq!(grid.lines(axis).map(<[u32]>::len).sum::<usize>(), grid.len());
                for line in grid.lines(axis) {
                    let mut expected = grid.point(line[0] as usize).to_vec();
                    for (step, &number) in line.iter().enumerate() {
                        expected[axis] = step as u32;
                        assert_eq!(grid.point(number as usize), expected);
                    }
                }
            }
        }
    }
}
