//! A box of exponents, whose points are numbered by reading the exponents as digits.

use alg_rings::Error;

/// The exponents up to some degrees, numbered in lexicographic order.
pub(super) struct Grid {
    /// One more than the degree in each variable.
    pub(super) radices: Vec<u64>,
}

impl Grid {
    /// `None` if the sum of two numbers might not fit a word.
    pub(super) fn new(degrees: &[u64]) -> Option<Self> {
        let radices: Vec<u64> = degrees.iter().map(|degree| degree + 1).collect();
        let twice_the_size = radices.iter().try_fold(2u64, |size, &radix| size.checked_mul(radix));
        twice_the_size.map(|_| Grid { radices })
    }

    /// The grid of a product, from the degrees of its factors.
    pub(super) fn of_product(a: &[u64], b: &[u64]) -> Option<Self> {
        let degrees: Vec<u64> = a.iter().zip(b).map(|(a, b)| a + b).collect();
        Grid::new(&degrees)
    }

    /// The error for a method that needs a grid where there is none.
    pub(super) fn too_large() -> Error {
        Error::unsupported("the degrees are too high for this method")
    }

    pub(super) fn size(&self) -> u64 {
        self.radices.iter().product()
    }

    /// Whether no digit carries in a product of factors of these degrees.
    pub(super) fn holds_product(&self, a: &[u64], b: &[u64]) -> bool {
        a.iter().zip(b).zip(&self.radices).all(|((a, b), radix)| a + b < *radix)
    }

    /// The number of a point.
    #[inline]
    pub(super) fn index(&self, exponents: &[u64]) -> u64 {
        let digits = exponents.iter().zip(&self.radices);
        digits.fold(0, |index, (exponent, radix)| index * radix + exponent)
    }

    /// The point of a number.
    pub(super) fn write_exponents(&self, mut index: u64, exponents: &mut [u64]) {
        for (exponent, &radix) in exponents.iter_mut().zip(&self.radices).rev() {
            *exponent = index % radix;
            index /= radix;
        }
    }

    /// The numbers below `end` of the points of at most some total degree, descending.
    pub(super) fn up_to_degree(&self, degree: u64, end: u64) -> Vec<u64> {
        let radices: Vec<u64> = self.radices.iter().copied().filter(|&radix| radix > 1).collect();
        let mut points = Vec::new();
        for_each_point(&radices, 0, degree, &mut |index| {
            if index < end {
                points.push(index);
            }
        });
        points
    }
}

/// Visits, descending, the numbers that continue `prefix` by digits of sum at most `degree`.
fn for_each_point(radices: &[u64], prefix: u64, degree: u64, visit: &mut impl FnMut(u64)) {
    let Some((radix, rest)) = radices.split_first() else {
        visit(prefix);
        return;
    };
    for digit in (0..=degree.min(radix - 1)).rev() {
        for_each_point(rest, prefix * radix + digit, degree - digit, visit);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn points_of_low_degree_are_those_of_a_search() {
        let grid = Grid::new(&[3, 0, 2, 4]).unwrap();
        let mut exponents = [0; 4];
        let mut expected = Vec::new();
        for index in (0..41).rev() {
            grid.write_exponents(index, &mut exponents);
            assert_eq!(grid.index(&exponents), index);
            if exponents.iter().sum::<u64>() <= 4 {
                expected.push(index);
            }
        }
        assert_eq!(grid.up_to_degree(4, 41), expected);
    }

    #[test]
    fn a_grid_leaves_room_to_add_two_numbers() {
        assert!(Grid::new(&[(1 << 32) - 1, (1 << 31) - 2]).is_some());
        assert!(Grid::new(&[(1 << 32) - 1, (1 << 31) - 1]).is_none());
    }
}
