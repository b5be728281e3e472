//! Which variables an interpolation needs, and to what degrees.

use alg_poly::{MAX_DEGREE, Poly, PolyRing};
use alg_rings::{Integer, Ring, budget};
use borsh::{BorshDeserialize, BorshSerialize};

use super::formula::Shape;
use super::grading::Grading;
use super::grid::{Bounds, Grid};

/// Beyond this degree no grid fits the memory, and the bounds need not be found.
const HIGHEST_DEGREE: u64 = 1 << 26;

/// The monomials of the inputs, term after term.
#[derive(BorshSerialize, BorshDeserialize)]
pub(super) struct Support {
    pub(super) inputs: usize,
    variables: usize,
    owners: Vec<usize>,
    exponents: Vec<u64>,
}

impl Support {
    pub(super) fn of<R: Ring>(ring: &PolyRing<R>, inputs: &[Poly<R>]) -> Self {
        let mut owners = Vec::new();
        let mut exponents = Vec::new();
        for (owner, f) in inputs.iter().enumerate() {
            f.for_each_term(|monomial, _| {
                owners.push(owner);
                exponents.extend_from_slice(monomial);
            });
        }
        Support { inputs: inputs.len(), variables: ring.variable_count(), owners, exponents }
    }

    /// The input and the exponents of each term.
    pub(super) fn terms(&self) -> impl ExactSizeIterator<Item = (usize, &[u64])> {
        self.owners.iter().copied().zip(self.exponents.chunks_exact(self.variables))
    }

    /// Divides the exponents of each variable by their gcd, and returns those; 0 if it is absent.
    fn deflate(&mut self) -> Vec<u64> {
        let mut strides = vec![0; self.variables];
        for (_, exponents) in self.terms() {
            for (stride, &exponent) in strides.iter_mut().zip(exponents) {
                if exponent != 0 && *stride != 1 {
                    *stride = Integer::from(*stride).gcd(&exponent.into()).window(0);
                }
            }
        }
        for (exponent, &stride) in self.exponents.iter_mut().zip(strides.iter().cycle()) {
            if stride > 1 {
                *exponent /= stride;
            }
        }
        strides
    }

    /// A bound on the total degree of the outputs in some variables, unless it is too high.
    fn degree(&self, shape: &dyn Shape, variables: &[usize]) -> Option<usize> {
        budget::spend(self.owners.len());
        let mut degrees = vec![None; self.inputs];
        for (input, exponents) in self.terms() {
            let degree = variables.iter().map(|&v| exponents[v]).fold(0, u64::saturating_add);
            if degree > HIGHEST_DEGREE {
                return None;
            }
            degrees[input] = degrees[input].max(Some(degree));
        }
        let degree = shape.degree(&degrees);
        (degree <= HIGHEST_DEGREE).then_some(degree as usize)
    }
}

#[derive(BorshSerialize, BorshDeserialize)]
pub(super) struct Plan {
    /// Deflated.
    pub(super) support: Support,
    strides: Vec<u64>,
    grading: Grading,
    /// The variables to interpolate, with the highest degree last. The others are set to 1.
    pub(super) axes: Vec<usize>,
    pub(super) bounds: Bounds,
}

impl Plan {
    /// `None` if a degree is too high.
    pub(super) fn new(shape: &dyn Shape, mut support: Support) -> Option<Self> {
        let strides = support.deflate();
        let mut present = Vec::from_iter((0..support.variables).filter(|&v| strides[v] > 0));
        let mut degrees = vec![0; support.variables];
        let room = MAX_DEGREE / support.variables as u64;
        for &variable in &present {
            degrees[variable] = support.degree(shape, &[variable])?;
            if degrees[variable] as u64 > room / strides[variable] {
                return None;
            }
        }
        present.sort_by_key(|&variable| degrees[variable]);
        let grading = Grading::new(shape, present, support.terms());
        let mut axes = grading.free_variables();
        if axes.is_empty() {
            // The spare variable, which has degree 0, gives the one point.
            axes.push(0);
        }
        let each = axes.iter().map(|&variable| degrees[variable]).collect();
        let bounds = Bounds { each, total: support.degree(shape, &axes)? };
        Some(Plan { support, strides, grading, axes, bounds })
    }

    /// The points along the last axis.
    pub(super) fn longest_line(&self) -> usize {
        self.bounds.each[self.axes.len() - 1] + 1
    }

    /// An output, from its coefficient at each point of the grid.
    pub(super) fn assemble<R: Ring>(
        &self,
        ring: &PolyRing<R>,
        grid: &Grid,
        origin: &[u64],
        on_grid: impl Iterator<Item = R::Element>,
    ) -> Poly<R> {
        let mut monomial = vec![0; self.support.variables];
        let mut exponents = Vec::new();
        let mut coefficients = Vec::new();
        for (number, c) in on_grid.enumerate().filter(|(_, c)| !ring.base().is_zero(c)) {
            self.grading.complete(origin, grid.point(number), &mut monomial);
            exponents.extend(monomial.iter().zip(&self.strides).map(|(e, stride)| e * stride));
            coefficients.push(c);
        }
        ring.assemble(&exponents, coefficients)
    }

    /// What [`Self::assemble`] needs to know of an output.
    pub(super) fn origin(&self, shape: &dyn Shape, output: usize) -> Vec<u64> {
        self.grading.origin(&shape.output_character(output))
    }
}
