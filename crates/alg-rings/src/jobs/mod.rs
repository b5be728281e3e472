//! Many values of one pure function, such as the images of a problem at many primes.
//!
//! They are computed on rayon, with no copying, unless the control has an engine or a checkpoint.
//! Then a problem that is worth it is turned into bytes, and its results pass through a queue.
//!
//! A worker is not trusted. A few of its images are repeated here, which shows an engine that is
//! often wrong. A rare fault is left to the user of the results, who is told their [`Origin`].

mod function;
mod messages;
mod queue;
mod remote;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
mod worker;

use std::time::{Duration, Instant};

use self::function::Encoded;
pub use self::function::{Function, Role};
use self::queue::Queue;
pub use self::queue::Tick;
use self::remote::Remote;
pub use self::worker::{Kind, Load, Served, Worker};
pub use crate::checkpoint::Origin;
use crate::checkpoint::{Ledger, Outcome};
use crate::notice::Notice;
use crate::parallel::{self, PARALLEL_WORK};
use crate::seed::Seed;
use crate::site::Site;
use crate::wire::{self, Lent, Wire};
use crate::{Control, Result, seal};

/// A problem gets a queue once it asks for so many word operations, which take about as long as a
/// record is worth, or has run for so long.
pub const QUEUED_WORK: usize = 1 << 27;
const QUEUED_TIME: Duration = Duration::from_millis(500);

/// An output, and who has computed it.
pub struct Done<O> {
    /// The output.
    pub output: O,
    /// Who.
    pub origin: Origin,
}

/// A function with inputs `I` and outputs `O`.
pub type DynFunction<'a, I, O> = dyn Function<Input = I, Output = O> + 'a;

/// Whether a problem has a queue.
enum Stage {
    /// It never will.
    Local,
    /// Not yet: it began then, and has asked for so much work.
    Small {
        start: Instant,
        work: usize,
    },
    Queued(Box<Queue>),
}

/// The jobs of one function. Those in flight are cancelled when it is dropped.
pub struct Jobs<'a, I, O> {
    function: Lent<'a, DynFunction<'a, I, O>>,
    control: Control,
    stage: Stage,
}

impl<'a, I: Wire + Sync, O: Wire + Send> Jobs<'a, I, O> {
    /// Nothing is done before the first outputs are asked for.
    pub fn new(function: &'a DynFunction<'a, I, O>, control: &Control) -> Self {
        Self::of(Lent::Borrowed(function), control)
    }

    /// The same for a function that may be owned.
    pub fn of(function: Lent<'a, DynFunction<'a, I, O>>, control: &Control) -> Self {
        let stage = match control.site() {
            Some(site) => Stage::first(function.name(), function.role(), site),
            None => Stage::Local,
        };
        Jobs { function, control: control.quiet(), stage }
    }

    /// The output for each input.
    pub fn map(&mut self, inputs: &[I]) -> Result<Vec<Done<O>>> {
        self.map_ahead(inputs, &mut || None, &|| ())
    }

    /// The same, while workers that would be idle take inputs from `ahead`. Those should be asked
    /// for next.
    pub fn map_ahead(
        &mut self,
        inputs: &[I],
        ahead: &mut dyn FnMut() -> Option<I>,
        tick: Tick,
    ) -> Result<Vec<Done<O>>> {
        let work = inputs.len().saturating_mul(self.function.cost());
        self.grow(work)?;
        let Stage::Queued(queue) = &mut self.stage else {
            return self.map_here(inputs, work >= PARALLEL_WORK, tick);
        };
        let ahead = &mut || ahead().as_ref().map(wire::encode).transpose();
        decode_all(queue.map(&Encoded(&*self.function), encode_all(inputs)?, ahead, tick)?)
    }

    /// Has the engine, if there is one, begin on inputs that will be asked for later.
    pub fn start(&mut self, inputs: &[I]) -> Result<()> {
        self.grow(inputs.len().saturating_mul(self.function.cost()))?;
        if let Stage::Queued(queue) = &mut self.stage {
            let mut inputs = inputs.iter();
            let ahead = &mut || inputs.next().map(wire::encode).transpose();
            queue.map(&Encoded(&*self.function), Vec::new(), ahead, &|| ())?;
        }
        Ok(())
    }

    /// The outputs as this process finds them. They replace those of workers in the checkpoint.
    pub fn repeat(&mut self, inputs: &[I]) -> Result<Vec<O>> {
        let all = match &mut self.stage {
            Stage::Queued(queue) => {
                decode_all(queue.repeat(&Encoded(&*self.function), encode_all(inputs)?)?)?
            }
            _ => self.map_here(inputs, true, &|| ())?,
        };
        Ok(all.into_iter().map(|done| done.output).collect())
    }

    /// The output as this process finds it, for one that is in doubt.
    pub fn confirmed(&mut self, input: &I, done: Done<O>) -> Result<O> {
        if done.origin == Origin::Here {
            return Ok(done.output);
        }
        let own = self.repeat(std::slice::from_ref(input))?.swap_remove(0);
        if wire::encode(&own)? != wire::encode(&done.output)? {
            self.report_wrong_result();
        }
        Ok(own)
    }

    /// Tells the user that a worker was wrong.
    pub fn report_wrong_result(&self) {
        if let Some(site) = self.control.site() {
            site.notices.give(Notice::WrongResult);
        }
    }

    /// Whether its inputs go to an engine.
    pub fn is_remote(&self) -> bool {
        matches!(&self.stage, Stage::Queued(queue) if queue.is_remote())
    }

    fn map_here(&self, inputs: &[I], pays: bool, tick: Tick) -> Result<Vec<Done<O>>> {
        let Jobs { function, control, .. } = self;
        let function = &**function;
        parallel::try_map(pays, inputs, |input| {
            control.check()?;
            let output = function.apply(input, control)?;
            tick();
            Ok(Done { output, origin: Origin::Here })
        })
    }

    /// Counts more work, and opens the queue when it is due.
    #[inline]
    fn grow(&mut self, more: usize) -> Result<()> {
        let Stage::Small { start, work } = &mut self.stage else { return Ok(()) };
        *work = work.saturating_add(more);
        if *work >= QUEUED_WORK || start.elapsed() >= QUEUED_TIME {
            let function = &*self.function;
            let posing = Posing {
                name: function.name(),
                role: function.role(),
                problem: &|| function.problem(),
                identity: &|| function.identity(),
            };
            self.stage = posing.stage(&self.control)?;
        }
        Ok(())
    }
}

fn encode_all<I: Wire>(inputs: &[I]) -> Result<Vec<Vec<u8>>> {
    inputs.iter().map(wire::encode).collect()
}

fn decode_all<O: Wire>(outcomes: Vec<Outcome>) -> Result<Vec<Done<O>>> {
    let decode = |Outcome { origin, output }| Ok(Done { output: wire::decode(&output)?, origin });
    outcomes.into_iter().map(decode).collect()
}

impl Stage {
    fn first(name: String, role: Role, site: &Site) -> Self {
        let is_kept = site.checkpoint.is_some() && role != Role::Step;
        if role == Role::Whole || !(is_kept || site.engine.is_some()) {
            return Stage::Local;
        }
        let work = if site.is_next_early(name) { QUEUED_WORK } else { 0 };
        Stage::Small { start: Instant::now(), work }
    }
}

/// What is asked of a function when its queue is opened.
struct Posing<'a> {
    name: String,
    role: Role,
    problem: &'a dyn Fn() -> Result<Option<Vec<u8>>>,
    identity: &'a dyn Fn() -> Result<Option<Seed>>,
}

impl Posing<'_> {
    fn stage(&self, control: &Control) -> Result<Stage> {
        let site = control.site().expect("only a problem with a site grows");
        let checkpoint = site.checkpoint.as_ref().filter(|_| self.role != Role::Step);
        let mut identity = if checkpoint.is_some() { (self.identity)()? } else { None };
        let needs_problem = site.engine.is_some() || identity.is_none();
        let problem = if needs_problem { (self.problem)()? } else { None };
        if checkpoint.is_some() && identity.is_none() {
            identity = problem.as_deref().map(Seed::of_bytes);
        }

        let mut ledger = None;
        if let (Some(checkpoint), Some(identity)) = (checkpoint, identity) {
            let hash = seal::hash(&wire::encode(&(&self.name, identity))?);
            ledger = Some(Ledger::new(checkpoint, &self.name, hash, site.notices.clone()));
        }
        let mut remote = None;
        if let (Some(engine), Some(data)) = (&site.engine, problem) {
            let problem = messages::problem(&self.name, data)?;
            let notices = site.notices.clone();
            remote = Some(Remote::new(engine.clone(), problem, *control.limits(), notices));
        }
        if ledger.is_none() && remote.is_none() {
            return Ok(Stage::Local);
        }
        let queue = Queue::new(self.role, ledger, remote, site.notices.clone(), control.alone())?;
        Ok(Stage::Queued(Box::new(queue)))
    }
}
