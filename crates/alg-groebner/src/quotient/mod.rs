//! The quotient by an ideal of dimension zero, as a vector space on the standard monomials.
//!
//! Multiplying a standard monomial by a variable gives another, or a monomial of the border. The
//! normal form of that is read off the basis, or follows from those of smaller ones (Faugère,
//! Gianni, Lazard and Mora 1993), in O(D^2) for D standard monomials. Only the forms that are
//! asked for are computed.

mod staircase;

use alg_poly::dense::Dense;
use alg_rings::{Control, Field, Result};

use self::staircase::Border;
pub use self::staircase::{Place, Staircase};
pub(crate) use self::staircase::{border_along, tail_places};

/// So many entries of a dense matrix count as one towards the limit on terms.
const ENTRIES_PER_TERM: f64 = 8.0;

/// The quotient over a field. A class is the vector of the coefficients of its normal form.
pub struct Quotient<'a, K: Field> {
    field: &'a K,
    staircase: &'a Staircase,
    member: &'a dyn Fn(usize) -> Dense<K>,
    /// The class of each border monomial, once it is known.
    forms: Vec<Option<Dense<K>>>,
    form_count: usize,
    control: &'a Control,
}

impl<'a, K: Field> Quotient<'a, K> {
    /// `member(i)` gives the coefficients of that monic member of the basis, one for each monomial
    /// that it had when the staircase was made.
    pub fn new(
        field: &'a K,
        staircase: &'a Staircase,
        member: &'a dyn Fn(usize) -> Dense<K>,
        control: &'a Control,
    ) -> Self {
        let forms = vec![None; staircase.border.len()];
        Quotient { field, staircase, member, forms, form_count: 0, control }
    }

    pub(crate) fn staircase(&self) -> &'a Staircase {
        self.staircase
    }

    /// An error unless there is room for so many classes.
    pub(crate) fn check_room(&self, classes: usize) -> Result<()> {
        let entries = classes as f64 * self.staircase.size() as f64;
        Ok(self.control.limits().check_terms(entries / ENTRIES_PER_TERM)?)
    }

    fn remember(&mut self, border: usize, form: Dense<K>) -> Result<()> {
        self.forms[border] = Some(form);
        self.form_count += 1;
        self.check_room(self.form_count)
    }

    /// The field.
    pub fn field(&self) -> &'a K {
        self.field
    }

    /// The class of 0.
    pub fn zero(&self) -> Dense<K> {
        vec![self.field.zero(); self.staircase.size()]
    }

    /// The class of 1.
    pub fn one(&self) -> Dense<K> {
        let mut one = self.zero();
        one[0] = self.field.one();
        one
    }

    /// A class times a variable.
    pub fn multiply(&mut self, variable: usize, class: &[K::Element]) -> Result<Dense<K>> {
        for border in self.missing_forms(variable, class) {
            self.form(border)?;
        }
        Ok(self.known_product(variable, class))
    }

    /// The class of a border monomial.
    pub fn form(&mut self, border: usize) -> Result<&[K::Element]> {
        // A chain of smaller monomials can be too long for recursion.
        let mut wanted = vec![border];
        while let Some(&top) = wanted.last() {
            if self.forms[top].is_some() {
                wanted.pop();
                continue;
            }
            match self.staircase.border[top] {
                Border::Leading { member } => self.remember(top, self.negated_tail(member))?,
                Border::Multiple { variable, smaller } => {
                    let Some(class) = &self.forms[smaller] else {
                        wanted.push(smaller);
                        continue;
                    };
                    self.control.check()?;
                    let missing = self.missing_forms(variable, class);
                    if missing.is_empty() {
                        self.remember(top, self.known_product(variable, class))?;
                    } else {
                        wanted.extend(missing);
                    }
                }
            }
        }
        Ok(self.forms[border].as_deref().expect("it has been computed"))
    }

    /// The class of a member's leading monomial.
    fn negated_tail(&self, member: usize) -> Dense<K> {
        let coefficients = (self.member)(member);
        let mut class = self.zero();
        for (&standard, c) in self.staircase.tails[member].iter().zip(&coefficients[1..]) {
            class[standard] = self.field.neg(c);
        }
        class
    }

    /// The border monomials that a product needs and that have no form yet.
    fn missing_forms(&self, variable: usize, class: &[K::Element]) -> Vec<usize> {
        let mut missing = Vec::new();
        for (&place, c) in self.staircase.products(variable).iter().zip(class) {
            if let Place::Border(border) = place
                && self.forms[border].is_none()
                && !self.field.is_zero(c)
            {
                missing.push(border);
            }
        }
        missing
    }

    /// A product for which no form is missing.
    fn known_product(&self, variable: usize, class: &[K::Element]) -> Dense<K> {
        let mut product = self.zero();
        let mut scaled_forms = Vec::new();
        for (&place, c) in self.staircase.products(variable).iter().zip(class) {
            if self.field.is_zero(c) {
                continue;
            }
            match place {
                Place::Standard(standard) => self.field.add_assign(&mut product[standard], c),
                Place::Border(border) => {
                    let form = self.forms[border].as_deref().expect("none is missing");
                    scaled_forms.push((form, c));
                }
            }
        }
        self.field.add_rows(&mut product, &scaled_forms);
        product
    }
}

#[cfg(test)]
mod tests {
    use alg_poly::MonomialOrder::{GrevLex, Lex};
    use alg_rings::{Random, Ring};

    use super::*;
    use crate::sugar;
    use crate::testing::{SMALL_SYSTEM, SYSTEM, free, modulo};

    #[test]
    fn products_are_the_remainders_of_a_division() {
        let control = free();
        let mut random = Random::new(6);
        for (prime, order, text) in
            [(2, GrevLex, SYSTEM), (101, Lex, SMALL_SYSTEM), (u64::MAX - 58, GrevLex, SYSTEM)]
        {
            let basis = sugar::basis(&modulo(prime, order, text), &control).unwrap();
            let ring = basis[0].ring();
            let staircase = Staircase::new(&basis, &control).unwrap();
            let member = |i: usize| basis[i].coefficients().to_vec();
            let mut quotient = Quotient::new(ring.base(), &staircase, &member, &control);

            let mut class = quotient.one();
            let mut expected = ring.one();
            for _ in 0..30 {
                let variable = random.below(3) as usize;
                class = quotient.multiply(variable, &class).unwrap();
                let product = expected * ring.variable(variable);
                expected = product.divide_with(&basis, &control).unwrap().remainder;
                assert_eq!(staircase.polynomial(ring, class.clone()), expected);
            }
        }
    }
}
