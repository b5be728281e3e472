//! The jobs of one problem that are with an engine.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use super::messages::{self, Reply, Task};
use crate::engine::{End, Engine, Job, Posed};
use crate::notice::{Notice, Notices};
use crate::seal::{self, Hash};
use crate::{Error, Limit, Limits, Result};

/// A task is submitted at most so many times.
const SUBMISSIONS: u32 = 6;
/// While one job of a worker runs, the other waits for it.
const JOBS_PER_WORKER: usize = 2;

/// An input, with its hash.
#[derive(Clone)]
pub(super) struct Input {
    pub(super) key: Hash,
    pub(super) bytes: Vec<u8>,
}

impl Input {
    pub(super) fn new(bytes: Vec<u8>) -> Self {
        Input { key: seal::hash(&bytes), bytes }
    }
}

/// A job that has not ended.
struct Flight {
    inputs: Vec<Input>,
    /// The checksum of its task.
    task: Hash,
    submissions: u32,
}

/// What a worker has made of some inputs.
pub(super) struct Arrival {
    pub(super) inputs: Vec<Input>,
    pub(super) time: Duration,
    /// Or the text of an error.
    pub(super) outputs: Result<Vec<Vec<u8>>, String>,
}

pub(super) struct Remote {
    engine: Arc<dyn Engine>,
    posed: Arc<Posed>,
    limits: Limits,
    notices: Notices,
    ends: Receiver<(u64, End)>,
    flights: HashMap<u64, Flight>,
    /// The keys of their inputs.
    sent: HashSet<Hash>,
    job_count: u64,
}

impl Remote {
    pub(super) fn new(
        engine: Arc<dyn Engine>,
        problem: Vec<u8>,
        limits: Limits,
        notices: Notices,
    ) -> Self {
        let (sender, ends) = channel();
        let id = seal::short_name(&seal::checksum(&problem));
        let posed = Posed { id, bytes: problem, is_open: AtomicBool::new(true), ends: sender };
        Remote {
            engine,
            posed: Arc::new(posed),
            limits,
            notices,
            ends,
            flights: HashMap::new(),
            sent: HashSet::new(),
            job_count: 0,
        }
    }

    /// The jobs that keep the engine busy.
    pub(super) fn capacity(&self) -> usize {
        self.engine.workers().max(1).saturating_mul(JOBS_PER_WORKER)
    }

    pub(super) fn has_room(&self) -> bool {
        self.flights.len() < self.capacity()
    }

    pub(super) fn has(&self, key: &Hash) -> bool {
        self.sent.contains(key)
    }

    pub(super) fn submit(&mut self, inputs: Vec<Input>) -> Result<()> {
        self.sent.extend(inputs.iter().map(|input| input.key));
        self.launch(inputs, 1)
    }

    fn launch(&mut self, inputs: Vec<Input>, submissions: u32) -> Result<()> {
        let task = messages::write(&Task {
            problem: seal::checksum(&self.posed.bytes),
            limits: [self.limits.integer_bits, self.limits.terms, self.limits.search],
            inputs: inputs.iter().map(|input| input.bytes.clone()).collect(),
        })?;
        self.job_count += 1;
        let flight = Flight { inputs, task: seal::checksum(&task), submissions };
        self.flights.insert(self.job_count, flight);
        self.engine.submit(Job::new(self.posed.clone(), self.job_count, task));
        Ok(())
    }

    /// The next result, if one comes in time. A job that is lost meanwhile is submitted again.
    pub(super) fn receive(&mut self, patience: Duration) -> Result<Option<Arrival>> {
        let Ok((number, end)) = self.ends.recv_timeout(patience) else { return Ok(None) };
        let flight = self.flights.remove(&number).expect("a job ends once");
        let reply = match end {
            End::Refused(reason) => return Err(Limit::Engine(reason).into()),
            End::Lost(reason) => Err(reason),
            End::Finished(result) => flight.read(&result),
        };
        match reply {
            Ok(Reply { nanoseconds, outputs, .. }) => {
                for input in &flight.inputs {
                    self.sent.remove(&input.key);
                }
                let time = Duration::from_nanos(nanoseconds);
                Ok(Some(Arrival { inputs: flight.inputs, time, outputs }))
            }
            Err(reason) if flight.submissions == SUBMISSIONS => Err(given_up(&reason)),
            Err(reason) => {
                self.notices.give(Notice::JobLost { reason });
                self.launch(flight.inputs, flight.submissions + 1)?;
                Ok(None)
            }
        }
    }
}

fn given_up(reason: &str) -> Error {
    Limit::Engine(format!("a job was lost {SUBMISSIONS} times, at last because: {reason}")).into()
}

impl Flight {
    /// Its reply, or why this is none.
    fn read(&self, result: &[u8]) -> Result<Reply, String> {
        let Ok(reply) = messages::read::<Reply>(result, "result") else {
            return Err("its result was damaged on its way".to_owned());
        };
        let is_short = reply.outputs.as_ref().is_ok_and(|all| all.len() != self.inputs.len());
        if reply.task != self.task || is_short {
            return Err("it was given the result of another job".to_owned());
        }
        Ok(reply)
    }
}

impl Drop for Remote {
    fn drop(&mut self) {
        self.posed.is_open.store(false, Ordering::Relaxed);
    }
}
