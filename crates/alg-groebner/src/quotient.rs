//! The quotient by an ideal of dimension zero, as a vector space on the standard monomials.
//!
//! Multiplying a standard monomial by a variable gives another, or a monomial of the border. The
//! normal form of that is read off the basis, or follows from those of smaller ones (Faugère,
//! Gianni, Lazard and Mora 1993). Only the forms that are asked for are computed.

use alg_poly::dense::Dense;
use alg_poly::{Poly, PolyRing};
use alg_rings::{Control, Field, Result, Ring};
use hashbrown::HashMap;

use crate::MonomialIdeal;

/// Where a product of a variable and a standard monomial lies.
#[derive(Clone, Copy, Debug)]
pub enum Place {
    /// It is the standard monomial of this number.
    Standard(usize),
    /// It is the border monomial of this number.
    Border(usize),
}

#[derive(Clone, Copy)]
enum Border {
    /// It leads this member of the basis.
    Leading(usize),
    /// It is this variable times that border monomial.
    Multiple(usize, usize),
}

/// All that depends only on the monomials of a reduced basis.
pub struct Staircase {
    size: usize,
    /// The exponents of the standard monomials, one after another.
    standard: Vec<u64>,
    /// For each variable, the place of its product with each standard monomial; the first is 1.
    products: Vec<Vec<Place>>,
    border: Vec<Border>,
    /// For each member of the basis, the numbers of the monomials of its tail.
    tails: Vec<Vec<usize>>,
}

impl Staircase {
    /// For the reduced basis of a proper ideal of dimension zero.
    pub fn new<R: Ring>(basis: &[Poly<R>], control: &Control) -> Result<Self> {
        let count = basis[0].ring().variable_count();
        let leads: HashMap<_, _> = basis.iter().map(|f| f.exponents(0)).zip(0..).collect();
        let standard = MonomialIdeal::new(count, leads.keys().cloned().collect())?
            .standard_monomials(control)?;
        control.limits().check_terms((standard.len() as f64).powi(2) / 8.0)?;
        let mut places: HashMap<_, _> =
            standard.iter().cloned().zip((0..).map(Place::Standard)).collect();
        let (mut monomials, moved) = (Vec::new(), |monomial: &[u64], variable: usize, by: i64| {
            let mut moved = monomial.to_vec();
            moved[variable] = moved[variable].wrapping_add_signed(by);
            moved
        });
        let mut place = |monomial: Vec<u64>| {
            *places.entry(monomial).or_insert_with_key(|monomial| {
                monomials.push(monomial.clone());
                Place::Border(monomials.len() - 1)
            })
        };
        let products = (0..count)
            .map(|variable| {
                standard.iter().map(|monomial| place(moved(monomial, variable, 1))).collect()
            })
            .collect();
        let kind = |monomial: &Vec<u64>| {
            let below = |variable| match places.get(&moved(monomial, variable, -1)) {
                Some(&Place::Border(smaller)) => Some(Border::Multiple(variable, smaller)),
                _ => None,
            };
            leads
                .get(monomial)
                .map(|&member| Border::Leading(member))
                .or_else(|| (0..count).rev().find_map(below))
                .expect("it is no minimal generator")
        };
        let number = |(exponents, _): (Vec<u64>, _)| {
            standard.binary_search(&exponents).expect("the basis is reduced")
        };
        let tails = basis.iter().map(|f| f.terms().skip(1).map(number).collect()).collect();
        Ok(Staircase {
            size: standard.len(),
            standard: standard.concat(),
            products,
            border: monomials.iter().map(kind).collect(),
            tails,
        })
    }

    /// The dimension of the quotient.
    pub fn size(&self) -> usize {
        self.size
    }

    /// The normal form with these coordinates.
    pub fn polynomial<R: Ring>(&self, ring: &PolyRing<R>, class: Dense<R>) -> Poly<R> {
        ring.assemble(&self.standard, class)
    }

    /// The place of a variable times each standard monomial.
    pub fn products(&self, variable: usize) -> &[Place] {
        &self.products[variable]
    }
}

/// The quotient over a field.
pub struct Quotient<'a, K: Field, F> {
    field: &'a K,
    staircase: &'a Staircase,
    /// The coefficients of a monic member of the basis, one for each monomial of the staircase's.
    member: F,
    forms: Vec<Option<Dense<K>>>,
    control: &'a Control,
}

impl<'a, K: Field, F: Fn(usize) -> Dense<K>> Quotient<'a, K, F> {
    /// `member(i)` gives the coefficients of that member of the basis.
    pub fn new(field: &'a K, staircase: &'a Staircase, member: F, control: &'a Control) -> Self {
        Quotient { field, staircase, member, forms: vec![None; staircase.border.len()], control }
    }

    /// The normal form of a border monomial.
    pub fn form(&mut self, border: usize) -> Result<&[K::Element]> {
        let (field, staircase, mut stack) = (self.field, self.staircase, vec![border]);
        while let Some(&top) = stack.last() {
            let waiting = stack.len();
            match staircase.border[top] {
                _ if self.forms[top].is_some() => {}
                Border::Leading(member) => {
                    let mut form = vec![field.zero(); staircase.size];
                    staircase.tails[member]
                        .iter()
                        .zip(&(self.member)(member)[1..])
                        .for_each(|(&k, c)| form[k] = field.neg(c));
                    self.forms[top] = Some(form);
                }
                Border::Multiple(variable, smaller) => match &self.forms[smaller] {
                    None => stack.push(smaller),
                    Some(form) => {
                        self.control.check()?;
                        stack.extend(self.missing(variable, form));
                        if stack.len() == waiting {
                            self.forms[top] = Some(self.known_product(variable, form));
                        }
                    }
                },
            }
            if stack.len() == waiting {
                stack.pop();
            }
        }
        Ok(self.forms[border].as_deref().expect("it has been computed"))
    }

    /// The border monomials that a product needs and that have no form yet.
    fn missing(&self, variable: usize, vector: &[K::Element]) -> Vec<usize> {
        let missing = |(place, c): (&Place, &K::Element)| match *place {
            Place::Border(border) if self.forms[border].is_none() && !self.field.is_zero(c) => {
                Some(border)
            }
            _ => None,
        };
        self.staircase.products[variable].iter().zip(vector).filter_map(missing).collect()
    }

    fn known_product(&self, variable: usize, vector: &[K::Element]) -> Dense<K> {
        let (mut product, mut rows) = (vec![self.field.zero(); vector.len()], Vec::new());
        for (place, c) in self.staircase.products[variable]
            .iter()
            .zip(vector)
            .filter(|(_, c)| !self.field.is_zero(c))
        {
            match *place {
                Place::Standard(k) => self.field.add_assign(&mut product[k], c),
                Place::Border(border) => {
                    rows.push((self.forms[border].as_deref().expect("none is missing"), c))
                }
            }
        }
        self.field.add_rows(&mut product, &rows);
        product
    }

    /// The class of 1.
    pub fn one(&self) -> Dense<K> {
        (0..self.staircase.size)
            .map(|k| if k == 0 { self.field.one() } else { self.field.zero() })
            .collect()
    }

    /// A class times a variable.
    pub fn multiply(&mut self, variable: usize, vector: &[K::Element]) -> Result<Dense<K>> {
        self.missing(variable, vector)
            .into_iter()
            .try_for_each(|border| self.form(border).map(drop))?;
        Ok(self.known_product(variable, vector))
    }
}
