//! The results of one problem: from its checkpoint, else from the engine, else from the threads
//! here. They are asked for by their inputs, so the order of their arrival has no effect.

use std::collections::{HashSet, VecDeque};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::function::{OnBytes, Role};
use super::remote::{Arrival, Input, Remote};
use crate::checkpoint::{Ledger, Origin, Outcome, Outcomes};
use crate::notice::{Notice, Notices};
use crate::seal::Hash;
use crate::{Control, Limit, Result, parallel};

/// The time between two looks at the control and the engine while nothing arrives.
const POLL: Duration = Duration::from_millis(20);
/// Work that takes less is not worth the way to a worker, which takes Dask about 10 ms.
const SHORT_WORK: Duration = Duration::from_millis(20);
/// Quick inputs share a job of this time, or of the second for each job in flight if that is more:
/// a scheduler in Python handles under a thousand jobs a second.
const JOB_TIMES: [Duration; 2] = [Duration::from_millis(200), Duration::from_millis(5)];
/// Of the images from workers, the first is repeated here, and then one in ever more: each time
/// that their number has grown by this factor.
const SPOT_CHECK_GROWTH: u64 = 32;
/// Workers may fail on so many jobs that succeed here.
const FAILURES: u32 = 4;

/// Further inputs that are likely to be wanted.
pub(super) type Ahead<'a> = &'a mut dyn FnMut() -> Result<Option<Vec<u8>>>;
/// Is called once for each result that is wanted, from any thread.
pub type Tick<'a> = &'a (dyn Fn() + Sync);

/// The time that inputs have taken so far.
#[derive(Default)]
struct Pace {
    inputs: usize,
    time: Duration,
}

impl Pace {
    /// So many inputs take this long, once that is known.
    fn inputs_in(&self, time: Duration) -> Option<usize> {
        let share = time.as_secs_f64() / self.time.as_secs_f64().max(f64::MIN_POSITIVE);
        (self.inputs > 0).then_some((share * self.inputs as f64) as usize)
    }
}

/// What has been found.
struct Store {
    outcomes: Outcomes,
    ledger: Option<Ledger>,
    pace: Pace,
}

impl Store {
    fn add(&mut self, input: &Input, outcome: Outcome, time: Duration) -> Result<()> {
        self.pace.inputs += 1;
        self.pace.time += time;
        if let Some(ledger) = &mut self.ledger {
            ledger.add(&input.bytes, &outcome, time)?;
        }
        self.outcomes.insert(input.key, outcome);
        Ok(())
    }
}

pub(super) struct Queue {
    role: Role,
    /// It has no site, so that a job poses no jobs.
    control: Control,
    notices: Notices,
    store: Store,
    remote: Option<Remote>,
    /// The inputs that were taken ahead, and are not wanted yet.
    foreseen: HashSet<Hash>,
    /// The results from workers that were handed on, and the number of the next to be repeated.
    handed_on: u64,
    next_spot_check: u64,
    failures: u32,
}

impl Queue {
    pub(super) fn new(
        role: Role,
        ledger: Option<Ledger>,
        remote: Option<Remote>,
        notices: Notices,
        control: Control,
    ) -> Result<Self> {
        let outcomes = match &ledger {
            Some(ledger) => ledger.read(&|| control.budget().check())?,
            None => Outcomes::new(),
        };
        Ok(Queue {
            role,
            control,
            notices,
            store: Store { outcomes, ledger, pace: Pace::default() },
            remote,
            foreseen: HashSet::new(),
            handed_on: 0,
            next_spot_check: 1,
            failures: 0,
        })
    }

    pub(super) fn is_remote(&self) -> bool {
        self.remote.is_some()
    }

    /// The outcome for each input.
    pub(super) fn map(
        &mut self,
        function: &dyn OnBytes,
        inputs: Vec<Vec<u8>>,
        ahead: Ahead,
        tick: Tick,
    ) -> Result<Vec<Outcome>> {
        let inputs = Vec::from_iter(inputs.into_iter().map(Input::new));
        let mut open = HashSet::new();
        let mut missing = VecDeque::new();
        for input in &inputs {
            self.foreseen.remove(&input.key);
            if self.store.outcomes.contains_key(&input.key) || !open.insert(input.key) {
                tick();
            } else if !self.remote.as_ref().is_some_and(|remote| remote.has(&input.key)) {
                missing.push_back(input.clone());
            }
        }

        let is_short = self.store.pace.inputs_in(SHORT_WORK) > Some(inputs.len());
        if is_short || self.remote.is_none() {
            self.compute_here(function, missing.make_contiguous(), tick)?;
            open.retain(|key| !self.store.outcomes.contains_key(key));
            let round = Round { size: inputs.len(), open, unsent: VecDeque::new() };
            self.await_round(function, round, &mut || Ok(None), tick)?;
        } else {
            let round = Round { size: inputs.len(), open, unsent: missing };
            self.await_round(function, round, ahead, tick)?;
        }
        self.hand_on(function, &inputs)
    }

    fn compute_here(&mut self, function: &dyn OnBytes, inputs: &[Input], tick: Tick) -> Result<()> {
        let control = &self.control;
        let store = Mutex::new(&mut self.store);
        let compute = |input: &Input| {
            control.check()?;
            let start = Instant::now();
            let output = control.run(|| function.output(&input.bytes, control))?;
            let time = start.elapsed();
            tick();
            let mut store = store.lock().unwrap_or_else(PoisonError::into_inner);
            store.add(input, Outcome { origin: Origin::Here, output }, time)
        };
        parallel::try_map(true, inputs, compute).map(drop)
    }

    /// Keeps the engine busy until all results of a round are here.
    fn await_round(
        &mut self,
        function: &dyn OnBytes,
        mut round: Round,
        ahead: Ahead,
        tick: Tick,
    ) -> Result<()> {
        loop {
            self.control.check()?;
            self.send(&mut round, ahead)?;
            let Some(remote) = &mut self.remote else { return Ok(()) };
            // At the end, what has arrived is taken in, so that its workers get new jobs.
            let is_complete = round.open.is_empty();
            match remote.receive(if is_complete { Duration::ZERO } else { POLL })? {
                Some(arrival) => self.take_in(function, arrival, &mut round, tick)?,
                None if is_complete => return Ok(()),
                None => {}
            }
        }
    }

    /// Fills the engine with the inputs of the round, and then with those ahead.
    fn send(&mut self, round: &mut Round, ahead: Ahead) -> Result<()> {
        let Some(remote) = &mut self.remote else { return Ok(()) };
        let capacity = remote.capacity();
        let in_flight = u32::try_from(capacity).unwrap_or(u32::MAX);
        let job_time = JOB_TIMES[0].max(JOB_TIMES[1].saturating_mul(in_flight));
        let by_time = self.store.pace.inputs_in(job_time).unwrap_or(1);
        // A round must have jobs for all workers.
        let job_size = by_time.min(round.size.div_ceil(capacity)).max(1);
        while remote.has_room() {
            let mut inputs = Vec::from_iter(round.unsent.drain(..job_size.min(round.unsent.len())));
            if inputs.is_empty() && self.foreseen.len() >= capacity.saturating_mul(job_size) {
                break;
            }
            if inputs.is_empty() {
                for _ in 0..job_size {
                    inputs.extend(ahead()?.map(Input::new));
                }
                if inputs.is_empty() {
                    break;
                }
                self.foreseen.extend(inputs.iter().map(|input| input.key));
                inputs.retain(|input| !self.store.outcomes.contains_key(&input.key));
            }
            if !inputs.is_empty() {
                remote.submit(inputs)?;
            }
        }
        Ok(())
    }

    fn take_in(
        &mut self,
        function: &dyn OnBytes,
        Arrival { inputs, time, outputs }: Arrival,
        round: &mut Round,
        tick: Tick,
    ) -> Result<()> {
        match outputs {
            Ok(outputs) => {
                let time = time.div_f64(inputs.len() as f64);
                for (input, output) in inputs.iter().zip(outputs) {
                    self.store.add(input, Outcome { origin: Origin::Worker, output }, time)?;
                }
            }
            Err(reason) => self.make_up_for(function, &inputs, reason)?,
        }
        for input in &inputs {
            if round.open.remove(&input.key) {
                tick();
            }
        }
        Ok(())
    }

    /// The function is pure, so an error that is not the worker's own comes here too, with its type.
    fn make_up_for(
        &mut self,
        function: &dyn OnBytes,
        inputs: &[Input],
        reason: String,
    ) -> Result<()> {
        self.compute_here(function, inputs, &|| ())?;
        self.failures += 1;
        if self.failures > FAILURES {
            return Err(Limit::Engine(format!(
                "workers fail where this process does not: {reason}"
            ))
            .into());
        }
        self.notices.give(Notice::JobLost { reason });
        Ok(())
    }

    fn hand_on(&mut self, function: &dyn OnBytes, inputs: &[Input]) -> Result<Vec<Outcome>> {
        let mut outcomes = Vec::with_capacity(inputs.len());
        for input in inputs {
            if self.role == Role::Image && self.store.outcomes[&input.key].origin == Origin::Worker
            {
                self.spot_check(function, input)?;
            }
            outcomes.push(self.store.outcomes[&input.key].clone());
        }
        for input in inputs {
            self.store.outcomes.remove(&input.key);
        }
        Ok(outcomes)
    }

    /// Repeats a result here if its turn has come. If chance meets a wrong one, many are wrong.
    fn spot_check(&mut self, function: &dyn OnBytes, input: &Input) -> Result<()> {
        self.handed_on += 1;
        if self.handed_on < self.next_spot_check {
            return Ok(());
        }
        self.next_spot_check *= SPOT_CHECK_GROWTH;
        let claimed = self.store.outcomes.remove(&input.key).expect("it has arrived");
        self.compute_here(function, std::slice::from_ref(input), &|| ())?;
        if self.store.outcomes[&input.key].output != claimed.output {
            let fault = "a worker's result was repeated here, and is wrong";
            return Err(Limit::Engine(fault.to_owned()).into());
        }
        Ok(())
    }

    /// The outputs for some inputs, computed here and kept in place of any others.
    pub(super) fn repeat(
        &mut self,
        function: &dyn OnBytes,
        inputs: Vec<Vec<u8>>,
    ) -> Result<Vec<Outcome>> {
        let inputs = Vec::from_iter(inputs.into_iter().map(Input::new));
        self.compute_here(function, &inputs, &|| ())?;
        self.hand_on(function, &inputs)
    }
}

/// The inputs of one call.
struct Round {
    size: usize,
    /// Those that have no result yet.
    open: HashSet<Hash>,
    /// Those of them that no worker has.
    unsent: VecDeque<Input>,
}
