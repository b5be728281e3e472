//! A polynomial in one variable that is given by its non-zero terms, in any order.

/// Coefficients, and their places in a polynomial whose others are zero.
#[derive(Clone, Copy)]
pub struct Scattered<'a, E> {
    pub places: &'a [u64],
    pub coefficients: &'a [E],
}

impl<E: Clone> Scattered<'_, E> {
    /// The length of the polynomial.
    pub fn span(&self) -> usize {
        self.places.iter().max().map_or(0, |&top| top as usize + 1)
    }

    pub fn to_dense(&self, zero: E) -> Vec<E> {
        let mut dense = vec![zero; self.span()];
        for (&place, c) in self.places.iter().zip(self.coefficients) {
            dense[place as usize] = c.clone();
        }
        dense
    }
}
