//! The other end of an engine: from the bytes of a problem and a task to those of a result.

use std::time::Instant;

use borsh::BorshDeserialize;

use super::function::{Encoded, Function, OnBytes};
use super::messages::{self, Reply, Task};
use crate::seal::{self, Hash};
use crate::{Control, Error, Limit, Limits, Result, wire};

/// A problem at a worker.
pub trait Served: Send + Sync {
    /// The output for each input.
    fn outputs(&self, inputs: &[Vec<u8>], control: &Control) -> Result<Vec<Vec<u8>>>;
}

impl<F: Function + Send> Served for F {
    fn outputs(&self, inputs: &[Vec<u8>], control: &Control) -> Result<Vec<Vec<u8>>> {
        each_output(&Encoded(self), inputs, control)
    }
}

#[inline(never)]
fn each_output(
    function: &dyn OnBytes,
    inputs: &[Vec<u8>],
    control: &Control,
) -> Result<Vec<Vec<u8>>> {
    let output = |input: &Vec<u8>| {
        control.check()?;
        function.output(input, control)
    };
    inputs.iter().map(output).collect()
}

/// Reads the data of a problem.
pub type Load<'a> = Box<dyn Fn(&[u8]) -> Result<Box<dyn Served>> + 'a>;

/// A kind of problem that a worker can serve. Each crate lists its own.
pub struct Kind<'a> {
    /// See [`Function::name`].
    pub name: String,
    /// Its reader.
    pub load: Load<'a>,
}

impl Kind<'_> {
    /// That of a function whose problem is its own form.
    pub fn of<S: Served + BorshDeserialize + 'static>(name: impl Into<String>) -> Self {
        Kind { name: name.into(), load: Box::new(|data| Ok(Box::new(wire::decode::<S>(data)?))) }
    }
}

/// One problem, ready for its tasks.
pub struct Worker {
    problem: Hash,
    served: Box<dyn Served>,
}

impl Worker {
    /// Reads a problem of one of these kinds.
    pub fn new(problem: &[u8], kinds: &[Kind]) -> Result<Self> {
        let (name, data) = messages::read_problem(problem)?;
        let Some(kind) = kinds.iter().find(|kind| kind.name == name) else {
            return Err(Error::unsupported(format!("the worker cannot serve the problem {name}")));
        };
        Ok(Worker { problem: seal::checksum(problem), served: (kind.load)(data)? })
    }

    /// The result of a task, under the size limits that come with it.
    pub fn run(&self, message: &[u8], control: &Control) -> Result<Vec<u8>> {
        let task: Task = messages::read(message, "task")?;
        if task.problem != self.problem {
            return Err(Error::invalid("the task belongs to another problem than the worker"));
        }
        let [integer_bits, terms, search] = task.limits;
        let control = control.alone().with_limits(Limits { integer_bits, terms, search });
        let start = Instant::now();
        let outputs = match control.run(|| self.served.outputs(&task.inputs, &control)) {
            Err(stop @ Error::Limit(Limit::Cancelled | Limit::Timeout)) => return Err(stop),
            outputs => outputs.map_err(|error| error.to_string()),
        };
        let nanoseconds = start.elapsed().as_nanos() as u64;
        messages::write(&Reply { task: seal::checksum(message), nanoseconds, outputs })
    }
}
