//! Probes as jobs.
//!
//! A checkpoint knows a black box by its values at a few fixed points, so it serves any closure and
//! notices when that is changed. An engine needs a form from which a worker can make the box.

use alg_rings::jobs::{Function, Kind, QUEUED_WORK, Served};
use alg_rings::seed::Seed;
use alg_rings::wire::{self, Wire};
use alg_rings::{Control, PrimeField, Result, ZZ};

/// The name of a black box of the user's own.
pub(super) const OWN: &str = "black-box";
/// Its probes may take any time.
pub(super) const OWN_COST: usize = QUEUED_WORK;
/// Two black boxes are told apart by so many bits of values.
const IDENTIFYING_BITS: u32 = 100;
/// The bits of a value that a degree can explain.
pub(super) const DEGREE_BITS: u32 = 10;

/// The values at a point, in one field.
pub type Evaluator<'a> = Box<dyn Fn(&[u64]) -> Result<Option<Vec<u64>>> + Sync + 'a>;

/// A prime and a point.
pub(super) type Probe = (u64, Vec<u64>);

/// A black box that is plain data. Its crate lists its [`portable_kind`].
pub trait Portable: Send + Sync + Wire {
    /// See [`Function::name`].
    const NAME: &'static str;

    /// About how many word operations a probe takes.
    fn cost(&self) -> usize;
    /// The probe for a field.
    fn prepare<'a>(&'a self, field: PrimeField, control: &'a Control) -> Result<Evaluator<'a>>;
}

type Data<'a> = Box<dyn Fn() -> Result<Option<Vec<u8>>> + Sync + 'a>;

/// What jobs know of a black box.
pub(super) struct Form<'a> {
    pub(super) name: &'static str,
    pub(super) cost: usize,
    pub(super) data: Data<'a>,
}

/// The probes in one field.
pub(super) struct Probing<'a> {
    pub(super) form: &'a Form<'a>,
    pub(super) field: PrimeField,
    pub(super) variables: usize,
    pub(super) evaluator: Evaluator<'a>,
}

impl Function for Probing<'_> {
    type Input = Probe;
    type Output = Option<Vec<u64>>;

    fn name(&self) -> String {
        self.form.name.to_owned()
    }

    fn problem(&self) -> Result<Option<Vec<u8>>> {
        (self.form.data)()
    }

    fn cost(&self) -> usize {
        self.form.cost
    }

    fn apply(&self, (_, point): &Probe, _: &Control) -> Result<Option<Vec<u64>>> {
        (self.evaluator)(point)
    }

    fn identity(&self) -> Result<Option<Seed>> {
        let prime = self.field.prime();
        let mut random = Seed::of(&ZZ, []).derived(prime).random();
        let mut values = Vec::new();
        for _ in 0..IDENTIFYING_BITS.div_ceil(prime.ilog2() - DEGREE_BITS) {
            let point = Vec::from_iter((0..self.variables).map(|_| random.below(prime)));
            values.push((self.evaluator)(&point)?);
        }
        Ok(Some(Seed::of_bytes(&wire::encode(&(prime, self.variables, values))?)))
    }
}

/// A black box at a worker.
trait Revived: Send + Sync {
    fn evaluator<'a>(&'a self, field: PrimeField, control: &'a Control) -> Result<Evaluator<'a>>;
}

struct Plain<P>(P);

impl<P: Portable> Revived for Plain<P> {
    fn evaluator<'a>(&'a self, field: PrimeField, control: &'a Control) -> Result<Evaluator<'a>> {
        self.0.prepare(field, control)
    }
}

struct Closure<P>(P);

impl<P: Fn(&PrimeField, &[u64]) -> Result<Option<Vec<u64>>> + Send + Sync> Revived for Closure<P> {
    fn evaluator<'a>(&'a self, field: PrimeField, _: &'a Control) -> Result<Evaluator<'a>> {
        Ok(Box::new(move |point| (self.0)(&field, point)))
    }
}

struct Server(Box<dyn Revived>);

impl Served for Server {
    fn outputs(&self, inputs: &[Vec<u8>], control: &Control) -> Result<Vec<Vec<u8>>> {
        let probes: Vec<Probe> =
            inputs.iter().map(|input| wire::decode(input)).collect::<Result<_>>()?;
        let mut outputs = Vec::new();
        for in_one_field in probes.chunk_by(|a, b| a.0 == b.0) {
            let evaluator = self.0.evaluator(PrimeField::of_prime(in_one_field[0].0), control)?;
            for (_, point) in in_one_field {
                control.check()?;
                outputs.push(wire::encode(&evaluator(point)?)?);
            }
        }
        Ok(outputs)
    }
}

fn served(revived: impl Revived + 'static) -> Box<dyn Served> {
    Box::new(Server(Box::new(revived)))
}

/// What a worker needs to serve a black box of ours.
pub fn portable_kind<P: Portable + 'static>() -> Kind<'static> {
    let load = |data: &[u8]| Ok(served(Plain(wire::decode::<P>(data)?)));
    Kind { name: P::NAME.to_owned(), load: Box::new(load) }
}

/// The same for one of the user's, whose probe `revive` makes from its description.
pub fn own_kind<'a, P>(revive: impl Fn(&[u8]) -> Result<P> + 'a) -> Kind<'a>
where
    P: Fn(&PrimeField, &[u64]) -> Result<Option<Vec<u64>>> + Send + Sync + 'static,
{
    let load = move |description: &[u8]| Ok(served(Closure(revive(description)?)));
    Kind { name: OWN.to_owned(), load: Box::new(load) }
}
