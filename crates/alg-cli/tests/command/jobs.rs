//! Every kind of job, on an engine and from a checkpoint.

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use alg::jobs::{Engine, Job, Notice, Worker};
use alg::rings::{Control, Random};
use alg_dynamic::{Format, Operation, Result, Setting, Settings, Value};

/// A call, after the kinds of jobs that it must pose. Each `#` is another random number, and
/// [`spelled_out`] has the short forms of matrices.
const CALLS: &str = include_str!("jobs.txt");

fn with_numbers(text: &str, random: &mut Random) -> String {
    let mut parts = text.split('#');
    let first = parts.next().unwrap().to_owned();
    parts.fold(first, |text, part| format!("{text}{}{part}", random.natural(60)))
}

/// `MATRIX(n, entry)` is square. `SINGULAR(n, entry)` repeats its first column at the end, so its
/// kernel is short. `CYCLE(n, entry)` is sparse.
fn spelled_out(word: &str, random: &mut Random) -> String {
    let (name, arguments) =
        word.strip_suffix(')').and_then(|word| word.split_once('(')).unwrap_or_default();
    let (n, entry) = arguments.split_once(", ").unwrap_or_default();
    let n = n.parse().unwrap_or(0);
    match name {
        "MATRIX" | "SINGULAR" => {
            let row = |_| {
                let mut entries = Vec::from_iter((0..n).map(|_| with_numbers(entry, random)));
                entries.extend((name == "SINGULAR").then(|| entries[0].clone()));
                format!("[{}]", entries.join(", "))
            };
            format!("[{}]", Vec::from_iter((0..n).map(row)).join(", "))
        }
        "CYCLE" => {
            let entries =
                String::from_iter((1..=n).map(|i| format!("\n{i} {} {entry}", i % n + 1)));
            let head = "%%MatrixMarket matrix coordinate integer general";
            with_numbers(&format!("{head}\n{n} {n} {n}{entries}"), random)
        }
        _ => with_numbers(word, random),
    }
}

fn answer(call: &str, control: &Control) -> Result<String> {
    let random = &mut Random::new(1);
    let mut words = shlex::split(call).unwrap().into_iter();
    let operation = Operation::named(&words.next().unwrap())?;
    let mut settings = Settings::default();
    let mut operands = Vec::new();
    while let Some(word) = words.next() {
        match Setting::ALL.iter().find(|setting| word.strip_prefix("--") == Some(setting.name())) {
            Some(&switch) if switch.placeholder().is_none() => settings.set(switch, "")?,
            Some(&setting) => settings.set(setting, &words.next().unwrap())?,
            None => operands.push(Value::from(spelled_out(&word, random))),
        }
    }
    Ok(operation.call(&operands, &settings, control)?.body(Format::Text)?.to_string())
}

fn calls() -> impl Iterator<Item = (&'static str, &'static str)> {
    CALLS.lines().map(|line| line.split_once(": ").unwrap())
}

/// Runs each job on a thread of its own, after a delay that shuffles their ends.
#[derive(Default)]
struct Threads {
    kinds: Mutex<BTreeSet<String>>,
    jobs: AtomicUsize,
    /// The number of a job, and a byte before the end of its last output that a fault changes.
    fault: Option<(usize, usize)>,
}

/// The second text of a problem.
fn kind_of(problem: &[u8]) -> String {
    let name = &problem[4 + usize::from(problem[0])..];
    String::from_utf8(name[4..][..usize::from(name[0])].to_vec()).unwrap()
}

fn spoil(result: &mut Vec<u8>, from_end: usize) {
    result.truncate(result.len() - blake3::OUT_LEN);
    let place = result.len() - from_end;
    result[place] ^= 1;
    let checksum = blake3::hash(result);
    result.extend(checksum.as_bytes());
}

impl Engine for Threads {
    fn workers(&self) -> usize {
        2
    }

    fn submit(&self, job: Job) {
        self.kinds.lock().unwrap().insert(kind_of(job.problem()));
        let number = self.jobs.fetch_add(1, Relaxed);
        let fault = self.fault.filter(|&(spoilt, _)| spoilt == number);
        std::thread::spawn(move || {
            std::thread::sleep(Duration::from_millis(3 - number as u64 % 4));
            if !job.is_wanted() {
                return;
            }
            let worker = Worker::new(job.problem()).unwrap();
            let mut result = worker.run(job.task(), &Control::default()).unwrap();
            if let Some((_, from_end)) = fault {
                spoil(&mut result, from_end);
            }
            job.finish(result);
        });
    }
}

fn listening(control: Control) -> (Control, Arc<Mutex<Vec<Notice>>>) {
    let notices = Arc::new(Mutex::new(Vec::new()));
    let heard = notices.clone();
    (control.with_notices(move |notice| heard.lock().unwrap().push(notice)), notices)
}

#[test]
fn an_engine_and_its_checkpoint_give_the_same_answers() {
    for (kinds, call) in calls() {
        let expected = answer(call, &Control::default()).unwrap();
        let folder = tempfile::tempdir().unwrap();
        let keeping = || listening(Control::default().with_checkpoint(&folder).unwrap());

        let engine = Arc::new(Threads::default());
        let (control, notices) = keeping();
        assert!(answer(call, &control.with_engine(engine.clone())).unwrap() == expected, "{call}");
        let posed = engine.kinds.lock().unwrap().clone();
        assert!(kinds.split(' ').all(|kind| posed.contains(kind)), "{call} has posed {posed:?}");
        let is_resumption = |notice: &Notice| matches!(notice, Notice::Resumed { .. });
        assert!(notices.lock().unwrap().iter().all(is_resumption), "{call}: {notices:?}");

        let (control, notices) = keeping();
        assert!(answer(call, &control).unwrap() == expected, "{call}");
        let notices = notices.lock().unwrap();
        assert!(!notices.is_empty() && notices.iter().all(is_resumption), "{call}: {notices:?}");
    }
}

#[test]
fn a_faulty_worker_never_changes_an_answer() {
    let mut survived = 0;
    for (number, (_, call)) in calls().enumerate() {
        let expected = answer(call, &Control::default()).unwrap();
        // The last residue is a word, or half a word before eight flags.
        for fault in [(1 + number % 2, 8), (3, 12)] {
            let engine = Threads { fault: Some(fault), ..Threads::default() };
            match answer(call, &Control::default().with_engine(engine)) {
                Ok(found) => {
                    assert!(found == expected, "{call}");
                    survived += 1;
                }
                Err(error) => {
                    assert!(error.to_string().contains("workers have failed"), "{call}: {error}")
                }
            }
        }
    }
    assert!(survived > calls().count());
}
