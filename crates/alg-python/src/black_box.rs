//! Rational functions from the values that a Python callable gives.

use std::sync::{Arc, Mutex, PoisonError};

use alg::linalg::{BlackBox, Reconstructed};
use alg::prelude::*;
use pyo3::prelude::*;

use crate::limits::Limits;
use crate::run::in_pool;
use crate::value::Value;

/// The numerators and denominators, the number of probes, and that of primes.
type Found = (Vec<(Value, Value)>, u64, usize);

pub(crate) struct Probe {
    function: Py<PyAny>,
    /// What it has raised, which ends the reconstruction.
    raised: Mutex<Option<PyErr>>,
}

impl Probe {
    pub(crate) fn new(function: Py<PyAny>) -> Self {
        Probe { function, raised: Mutex::new(None) }
    }

    pub(crate) fn values(
        &self,
        field: &PrimeField,
        point: &[u64],
    ) -> alg::Result<Option<Vec<u64>>> {
        let call = |py: Python| self.function.bind(py).call1((point, field.prime()))?.extract();
        match Python::try_attach(call) {
            Some(Ok(values)) => return Ok(values),
            Some(Err(error)) => self.swap_raised(Some(error)),
            None => None,
        };
        Err(alg::Error::invalid("the black box has failed"))
    }

    fn swap_raised(&self, error: Option<PyErr>) -> Option<PyErr> {
        std::mem::replace(&mut self.raised.lock().unwrap_or_else(PoisonError::into_inner), error)
    }
}

fn found<R: Ring>(found: Reconstructed<R>) -> Found
where
    alg_dynamic::Value: From<Poly<R>>,
{
    let value = |f: &Poly<R>| Value::from(alg_dynamic::Value::from(f.clone()).unproven());
    let sides = found.functions.iter().map(|f| (value(f.numerator()), value(f.denominator())));
    (sides.collect(), found.probes, found.primes)
}

/// `function` takes a point and a prime, and gives a list of residues or `None`. Workers make it
/// from the `description`.
#[pyfunction]
pub(crate) fn reconstruct(
    py: Python,
    function: Py<PyAny>,
    names: Vec<String>,
    prime: Option<u64>,
    seed: u64,
    max_degree: u64,
    description: Option<Vec<u8>>,
) -> PyResult<Found> {
    let probe = Arc::new(Probe::new(function));
    let own = probe.clone();
    // More threads would only queue for the interpreter's lock.
    let outcome = in_pool(py, Limits::current(py)?.get(), Some(1), move |control| {
        let black_box = BlackBox::new(|field, point| own.values(field, point));
        let mut black_box = black_box.with_seed(seed).with_max_degree(max_degree);
        if let Some(description) = &description {
            black_box = black_box.with_description(description.clone());
        }
        let ring = PolyRing::new(ZZ, &names)?;
        Ok(match prime.map(PrimeField::new).transpose()? {
            Some(field) => found(black_box.reconstruct_modulo(&ring.over(field), control)?),
            None => found(black_box.reconstruct(&ring, control)?),
        })
    });
    probe.swap_raised(None).map_or(outcome, Err)
}
