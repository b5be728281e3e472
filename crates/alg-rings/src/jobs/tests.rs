use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use borsh::{BorshDeserialize, BorshSerialize};

use super::testing::{Fault, InPlace};
use super::*;
use crate::{Error, Job, Limit};

/// Multiplies by a factor, and fails on 13.
#[derive(Default, BorshSerialize, BorshDeserialize)]
struct Times {
    factor: u64,
    #[borsh(skip)]
    calls: AtomicUsize,
}

impl Function for Times {
    type Input = u64;
    type Output = u64;

    fn name(&self) -> String {
        "times".to_owned()
    }

    fn problem(&self) -> Result<Option<Vec<u8>>> {
        wire::encode(self).map(Some)
    }

    fn cost(&self) -> usize {
        1 << 20
    }

    fn apply(&self, &input: &u64, _: &Control) -> Result<u64> {
        self.calls.fetch_add(1, Relaxed);
        if input == 13 { Err(Error::Singular) } else { Ok(self.factor * input) }
    }
}

fn engine(fault: Fault) -> Arc<InPlace> {
    Arc::new(InPlace::new(|| Kind::of::<Times>("times"), fault))
}

/// Checks the products, and counts those that were computed here.
fn computed_here(factor: u64, inputs: &[u64], control: &Control) -> Result<usize> {
    let function = Times { factor, ..Times::default() };
    let outputs = Jobs::new(&function, control).map(inputs)?;
    assert!(outputs.iter().map(|done| done.output).eq(inputs.iter().map(|n| factor * n)));
    Ok(function.calls.into_inner())
}

fn with_fault(fault: Fault) -> Result<usize> {
    computed_here(2, &[1, 2, 3, 4, 5, 6, 7, 8], &Control::default().with_engine(engine(fault)))
}

#[test]
fn a_rerun_computes_only_what_is_missing_and_only_of_its_own_problem() {
    let folder = tempfile::tempdir().unwrap();
    let control = || Control::default().with_checkpoint(&folder).unwrap();
    assert_eq!(computed_here(2, &[1, 2, 3, 2], &control()), Ok(3));
    assert_eq!(computed_here(2, &[4, 3, 2, 1], &control()), Ok(1));
    assert_eq!(computed_here(5, &[1, 2], &control()), Ok(2));
    assert_eq!(computed_here(2, &[1, 2, 3, 4], &control()), Ok(0));
}

#[test]
fn of_many_small_problems_only_the_first_get_a_queue() {
    let engine = engine(Fault::None);
    let control = Control::default().with_engine(engine.clone());
    for factor in 0..20 {
        assert_eq!(computed_here(factor, &[1], &control), Ok(1));
    }
    assert_eq!(engine.jobs.load(Relaxed), 2);
    let many = Vec::from_iter((14..).take(QUEUED_WORK >> 20));
    assert_eq!(computed_here(2, &many[1..], &control), Ok(many.len() - 1));
    assert_eq!(computed_here(2, &many, &control), Ok(2));
}

#[test]
fn a_job_that_is_lost_or_damaged_is_done_again() {
    let deliveries: [fn(usize, Job, Vec<u8>); 3] = [
        |number, job, result| if number % 3 == 0 { drop(job) } else { job.finish(result) },
        |number, job, result| job.finish(result[..result.len() - number % 3 / 2].to_vec()),
        |number, job, result| {
            static FIRST: Mutex<Vec<u8>> = Mutex::new(Vec::new());
            let mut first = FIRST.lock().unwrap();
            if number == 0 {
                first.clone_from(&result);
            }
            job.finish(if number == 2 { first.clone() } else { result });
        },
    ];
    for delivery in deliveries {
        assert_eq!(with_fault(Fault::Delivery(delivery)), Ok(1));
    }
}

#[test]
fn an_engine_that_does_not_work_ends_the_computation() {
    let failures = [
        (Fault::Delivery(|_, job, _| job.lose("it died")), "6 times, at last because: it died"),
        (Fault::Delivery(|_, job, _| job.refuse("too old")), "too old"),
        (Fault::Error, "out of memory"),
        (Fault::Output(Box::new(|_, output| output[0] ^= 1)), "is wrong"),
    ];
    for (fault, reason) in failures {
        let outcome = with_fault(fault);
        assert!(
            matches!(&outcome, Err(Error::Limit(Limit::Engine(text))) if text.contains(reason)),
            "{outcome:?}"
        );
    }
}

#[test]
fn an_error_of_the_function_keeps_its_type() {
    let control = Control::default().with_engine(engine(Fault::None));
    assert_eq!(computed_here(2, &[12, 13], &control), Err(Error::Singular));
}

#[test]
fn idle_workers_go_ahead_and_are_called_off_at_the_end() {
    static HELD: Mutex<Vec<Job>> = Mutex::new(Vec::new());
    let engine = engine(Fault::Delivery(|number, job, result| {
        if number < 2 { job.finish(result) } else { HELD.lock().unwrap().push(job) }
    }));
    let control = Control::default().with_engine(engine.clone());
    let function = Times { factor: 2, ..Times::default() };
    let mut jobs = Jobs::new(&function, &control);
    let mut ahead = 21..;
    assert_eq!(jobs.map_ahead(&[20], &mut || ahead.next(), &|| ()).unwrap()[0].output, 40);
    assert_eq!(jobs.map(&[21]).unwrap()[0].output, 42);
    assert_eq!(engine.jobs.load(Relaxed), 1 + 6);
    assert!(HELD.lock().unwrap().iter().all(Job::is_wanted));
    drop(jobs);
    assert!(!HELD.lock().unwrap().iter().any(Job::is_wanted));
}

#[test]
fn a_silent_engine_is_left_at_the_deadline() {
    let silent = engine(Fault::Delivery(|_, job, _| std::mem::forget(job)));
    let control = Control::default().with_engine(silent).with_timeout(Duration::from_millis(30));
    assert_eq!(computed_here(2, &[1], &control), Err(Limit::Timeout.into()));
}
