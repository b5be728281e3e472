//! An engine for tests, which runs each job at once and can be made to fail.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::messages::{self, Reply, Task};
use super::worker::{Kind, Worker};
use crate::{Control, Engine, Job};

type Spoil = Box<dyn Fn(&[u8], &mut Vec<u8>) + Send + Sync>;

pub(crate) enum Fault {
    None,
    /// Changes an output, given its input, as a faulty processor would.
    Output(Spoil),
    /// Ends the job of some number, given its result.
    Delivery(fn(usize, Job, Vec<u8>)),
    /// Reports an error that the function does not have.
    Error,
}

pub(crate) struct InPlace {
    kind: fn() -> Kind<'static>,
    fault: Fault,
    pub(crate) jobs: AtomicUsize,
}

impl InPlace {
    pub(crate) fn new(kind: fn() -> Kind<'static>, fault: Fault) -> Self {
        InPlace { kind, fault, jobs: AtomicUsize::new(0) }
    }
}

impl Engine for InPlace {
    fn workers(&self) -> usize {
        3
    }

    fn submit(&self, job: Job) {
        let number = self.jobs.fetch_add(1, Relaxed);
        let worker = Worker::new(job.problem(), &[(self.kind)()]).unwrap();
        let result = worker.run(job.task(), &Control::default()).unwrap();
        let task: Task = messages::read(job.task(), "task").unwrap();
        let mut reply: Reply = messages::read(&result, "result").unwrap();
        // Work that seems slow is never kept from the engine.
        reply.nanoseconds = 1_000_000_000 * task.inputs.len() as u64;
        match (&self.fault, &mut reply.outputs) {
            (Fault::Output(spoil), Ok(outputs)) => {
                for (input, output) in task.inputs.iter().zip(outputs) {
                    spoil(input, output);
                }
            }
            (Fault::Error, outputs) => *outputs = Err("out of memory".to_owned()),
            _ => {}
        }
        let result = messages::write(&reply).unwrap();
        match self.fault {
            Fault::Delivery(deliver) => deliver(number, job, result),
            _ => job.finish(result),
        }
    }
}
