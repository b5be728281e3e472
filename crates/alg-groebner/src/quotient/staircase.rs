//! The standard monomials of an ideal of dimension zero, and their border: the products of a
//! variable and a standard monomial that are not standard. It takes one look-up for each product.

use alg_poly::dense::Dense;
use alg_poly::{Poly, PolyRing};
use alg_rings::{Control, Result, Ring};
use borsh::{BorshDeserialize, BorshSerialize};
use hashbrown::HashMap;

use crate::monomial_ideal::{MonomialIdeal, leading_monomials};

/// The products of a variable and a standard monomial that are not standard.
pub(crate) fn border_along(
    variable: usize,
    leads: &MonomialIdeal,
    control: &Control,
) -> Result<Vec<Vec<u64>>> {
    let mut products = leads.standard_monomials(control)?;
    for monomial in &mut products {
        monomial[variable] += 1;
    }
    products.retain(|monomial| leads.contains(monomial));
    Ok(products)
}

/// The place of each monomial of a reduced tail among the standard ones, which are sorted.
pub(crate) fn tail_places<R: Ring>(f: &Poly<R>, standard: &[Vec<u64>]) -> Vec<usize> {
    let mut places = Vec::with_capacity(f.term_count());
    f.for_each_term(|monomial, _| {
        places.extend(standard.binary_search_by(|other| other[..].cmp(monomial)));
    });
    places
}

/// Where a product of a variable and a standard monomial lies.
#[derive(Clone, Copy, Debug, BorshSerialize, BorshDeserialize)]
pub enum Place {
    /// It is the standard monomial of this number.
    Standard(usize),
    /// It is the border monomial of this number.
    Border(usize),
}

/// How the normal form of a border monomial is found.
#[derive(Clone, Copy, BorshSerialize, BorshDeserialize)]
pub(super) enum Border {
    /// It leads a member of the basis.
    Leading { member: usize },
    /// It is a variable times another border monomial.
    Multiple { variable: usize, smaller: usize },
}

/// All that depends only on the monomials of a reduced basis.
#[derive(BorshSerialize, BorshDeserialize)]
pub struct Staircase {
    /// In lexicographic order, so that the first is 1.
    standard: Vec<Vec<u64>>,
    /// For each variable, the place of its product with each standard monomial.
    products: Vec<Vec<Place>>,
    pub(super) border: Vec<Border>,
    /// For each member of the basis, the numbers of the monomials of its tail.
    pub(super) tails: Vec<Vec<usize>>,
}

impl Staircase {
    /// For a basis with reduced tails, of a proper ideal of dimension zero. It need not be minimal.
    pub fn new<R: Ring>(basis: &[Poly<R>], control: &Control) -> Result<Self> {
        let variables = basis[0].ring().variable_count();
        let mut staircase = Self::under(variables, leading_monomials(basis), control)?;
        for f in basis {
            staircase.tails.push(tail_places(f, &staircase.standard));
        }
        Ok(staircase)
    }

    /// The staircase under some leading monomials, with no tails yet.
    fn under(variables: usize, leads: Vec<Vec<u64>>, control: &Control) -> Result<Self> {
        let standard = MonomialIdeal::new(variables, leads.clone())?.standard_monomials(control)?;

        let mut places = Places::new(&standard);
        let mut products = Vec::new();
        for variable in 0..variables {
            products.push(standard.iter().map(|m| places.of_product(variable, m)).collect());
        }

        let members: HashMap<Vec<u64>, usize> = leads.into_iter().zip(0..).collect();
        let mut border = Vec::new();
        for monomial in &places.border {
            border.push(match members.get(monomial) {
                Some(&member) => Border::Leading { member },
                None => places.as_multiple(monomial),
            });
        }
        Ok(Staircase { standard, products, border, tails: Vec::new() })
    }

    /// The dimension of the quotient.
    pub fn size(&self) -> usize {
        self.standard.len()
    }

    /// The normal form with these coordinates.
    pub fn polynomial<R: Ring>(&self, ring: &PolyRing<R>, class: Dense<R>) -> Poly<R> {
        ring.assemble(&self.standard.concat(), class)
    }

    /// The place of a variable times each standard monomial.
    pub fn products(&self, variable: usize) -> &[Place] {
        &self.products[variable]
    }
}

/// The standard monomials, and those of the border so far.
struct Places {
    places: HashMap<Vec<u64>, Place>,
    border: Vec<Vec<u64>>,
}

impl Places {
    fn new(standard: &[Vec<u64>]) -> Self {
        let places = standard.iter().cloned().zip((0..).map(Place::Standard)).collect();
        Places { places, border: Vec::new() }
    }

    /// The place of a variable times a standard monomial. If it has none, it joins the border.
    fn of_product(&mut self, variable: usize, standard: &[u64]) -> Place {
        let mut product = standard.to_vec();
        product[variable] += 1;
        if let Some(&place) = self.places.get(&product) {
            return place;
        }
        let place = Place::Border(self.border.len());
        self.border.push(product.clone());
        self.places.insert(product, place);
        place
    }

    /// A border monomial that leads no member, as a multiple by the last variable that will do.
    fn as_multiple(&self, monomial: &[u64]) -> Border {
        for variable in (0..monomial.len()).rev().filter(|&i| monomial[i] > 0) {
            let mut divisor = monomial.to_vec();
            divisor[variable] -= 1;
            if let Some(&Place::Border(smaller)) = self.places.get(&divisor) {
                return Border::Multiple { variable, smaller };
            }
        }
        unreachable!("only a minimal generator has no divisor on the border")
    }
}
