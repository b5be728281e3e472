//! The results of jobs on a disk. `docs/formats.md` gives the format.
//!
//! Each problem has a folder of its own, named by its hash. A record is written under a passing
//! name and then renamed, so a kill leaves it whole or absent. Its name is random and it is never
//! changed, so runs need no lock to share a folder. It is not synchronised: what a failure of power
//! tears fails its checksum, and is done again.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::hash::{BuildHasher, RandomState};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, SystemTime};

use borsh::{BorshDeserialize, BorshSerialize};

use crate::limits::Limit;
use crate::notice::{Notice, Notices};
use crate::seal::{self, Hash};

const MAGIC: [u8; 8] = *b"alg-ckpt";
const FORMAT_VERSION: u32 = 1;
/// Quicker results share a record, since a file costs a millisecond on a cluster's file system.
const RECORD_WORK: Duration = Duration::from_millis(100);

const RECORD: &str = "record";
const UNFINISHED: &str = "part";
const DAMAGED: &str = "damaged";

/// Who has computed a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, BorshSerialize, BorshDeserialize)]
pub enum Origin {
    /// The process that posed the problem.
    Here,
    /// A worker, so it is checked.
    Worker,
}

#[derive(Clone, BorshSerialize, BorshDeserialize)]
pub(crate) struct Outcome {
    pub(crate) origin: Origin,
    pub(crate) output: Vec<u8>,
}

/// Outcomes, by the hash of their input.
pub(crate) type Outcomes = HashMap<Hash, Outcome>;

#[derive(BorshSerialize, BorshDeserialize)]
struct Entry {
    input: Vec<u8>,
    outcome: Outcome,
}

#[derive(BorshSerialize, BorshDeserialize)]
struct Header {
    magic: [u8; 8],
    version: u32,
    problem: Hash,
}

/// Why a record is not used.
enum Fault {
    Unreadable(io::Error),
    Damaged,
    Version(u32),
    OtherProblem,
}

fn entries_of(path: &Path, problem: &Hash) -> Result<Vec<Entry>, Fault> {
    let bytes = fs::read(path).map_err(Fault::Unreadable)?;
    let mut contents = seal::unseal(&bytes).ok_or(Fault::Damaged)?;
    let header = Header::deserialize(&mut contents).map_err(|_| Fault::Damaged)?;
    if header.magic != MAGIC {
        Err(Fault::Damaged)
    } else if header.version != FORMAT_VERSION {
        Err(Fault::Version(header.version))
    } else if header.problem != *problem {
        Err(Fault::OtherProblem)
    } else {
        borsh::from_slice(contents).map_err(|_| Fault::Damaged)
    }
}

/// A file's name that no other thread, process or machine draws.
fn fresh_name() -> String {
    let word = || RandomState::new().hash_one((SystemTime::now(), std::process::id()));
    format!("{:016x}{:016x}", word(), word())
}

/// Writes a new file under a passing name, and hands it to `settle`. A failure leaves nothing.
fn write_new(
    path: &Path,
    bytes: &[u8],
    settle: &dyn Fn(&Path) -> io::Result<()>,
) -> io::Result<()> {
    let unfinished = path.with_extension(UNFINISHED);
    let mut file = fs::File::create_new(&unfinished)?;
    let written = file.write_all(bytes);
    drop(file);
    let outcome = written.and_then(|()| settle(&unfinished));
    if outcome.is_err() {
        let _ = fs::remove_file(&unfinished);
    }
    outcome
}

/// A folder that takes records.
#[derive(Clone)]
pub(crate) struct Checkpoint {
    folder: PathBuf,
    /// The problems so far.
    posed: Arc<Mutex<HashSet<Hash>>>,
}

impl Checkpoint {
    /// Makes the folder if need be, and tries it now, not after hours of work.
    pub(crate) fn open(folder: &Path) -> io::Result<Self> {
        // The working directory may change during a computation.
        let folder = std::path::absolute(folder)?;
        fs::create_dir_all(&folder)?;
        write_new(&folder.join(fresh_name()), &MAGIC, &|path| fs::remove_file(path))?;
        Ok(Checkpoint { folder, posed: Arc::default() })
    }
}

/// The records of one problem.
pub(crate) struct Ledger {
    folder: PathBuf,
    problem: Hash,
    /// Otherwise its records are from this very run, and no news.
    is_new: bool,
    notices: Notices,
    unwritten: Vec<Entry>,
    /// The time that those have taken.
    unwritten_work: Duration,
}

impl Ledger {
    pub(crate) fn new(
        checkpoint: &Checkpoint,
        name: &str,
        problem: Hash,
        notices: Notices,
    ) -> Self {
        let folder = checkpoint.folder.join(format!("{name}-{}", seal::short_name(&problem)));
        let is_new =
            checkpoint.posed.lock().unwrap_or_else(PoisonError::into_inner).insert(problem);
        Ledger {
            folder,
            problem,
            is_new,
            notices,
            unwritten: Vec::new(),
            unwritten_work: Duration::ZERO,
        }
    }

    fn failure(&self, action: &str, error: &io::Error) -> Limit {
        Limit::Checkpoint(format!("cannot {action} {}: {error}", self.folder.display()))
    }

    /// What earlier runs have left. `check` can stop the reading.
    pub(crate) fn read(&self, check: &dyn Fn() -> Result<(), Limit>) -> Result<Outcomes, Limit> {
        let mut outcomes = Outcomes::new();
        for path in self.records().map_err(|error| self.failure("read", &error))? {
            check()?;
            match entries_of(&path, &self.problem) {
                Ok(entries) => merge(&mut outcomes, entries),
                Err(fault) => self.pass_over(path, fault),
            }
        }
        if self.is_new && !outcomes.is_empty() {
            let folder = self.folder.clone();
            self.notices.give(Notice::Resumed { folder, results: outcomes.len() });
        }
        Ok(outcomes)
    }

    fn records(&self) -> io::Result<Vec<PathBuf>> {
        let listing = match fs::read_dir(&self.folder) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Vec::new()),
            listing => listing?,
        };
        let mut records = Vec::new();
        for file in listing {
            let path = file?.path();
            if path.extension().is_some_and(|extension| extension == RECORD) && path.is_file() {
                records.push(path);
            }
        }
        records.sort();
        Ok(records)
    }

    fn pass_over(&self, path: PathBuf, fault: Fault) {
        let fault = match fault {
            Fault::Unreadable(error) => format!("cannot be read ({error})"),
            Fault::Version(version) => {
                format!("has format {version}, and this alg knows {FORMAT_VERSION}")
            }
            Fault::OtherProblem => "belongs to another problem".to_owned(),
            Fault::Damaged => {
                // It is put aside, so that it is reported once. Another run may have done that.
                let _ = fs::rename(&path, path.with_extension(DAMAGED));
                "is damaged".to_owned()
            }
        };
        self.notices.give(Notice::Record { path, fault: fault + ", so its work is done again" });
    }

    /// Keeps an outcome that has taken so long.
    pub(crate) fn add(
        &mut self,
        input: &[u8],
        outcome: &Outcome,
        work: Duration,
    ) -> Result<(), Limit> {
        self.unwritten.push(Entry { input: input.to_vec(), outcome: outcome.clone() });
        self.unwritten_work += work;
        if self.unwritten_work < RECORD_WORK {
            return Ok(());
        }
        self.write().map_err(|error| self.failure("write to", &error))
    }

    fn new_path(&self) -> PathBuf {
        self.folder.join(fresh_name()).with_extension(RECORD)
    }

    fn write(&mut self) -> io::Result<()> {
        let entries = std::mem::take(&mut self.unwritten);
        self.unwritten_work = Duration::ZERO;
        let header = Header { magic: MAGIC, version: FORMAT_VERSION, problem: self.problem };
        let record = seal::sealed(&(header, entries))?;
        let path = self.new_path();
        fs::create_dir_all(&self.folder)?;
        write_new(&path, &record, &|unfinished| fs::rename(unfinished, &path))
    }
}

/// A result of the process itself outranks a worker's, which it may have replaced.
fn merge(outcomes: &mut Outcomes, entries: Vec<Entry>) {
    for Entry { input, outcome } in entries {
        let key = seal::hash(&input);
        if outcome.origin == Origin::Here || !outcomes.contains_key(&key) {
            outcomes.insert(key, outcome);
        }
    }
}

impl Drop for Ledger {
    fn drop(&mut self) {
        if !self.unwritten.is_empty()
            && let Err(error) = self.write()
        {
            let fault = format!("cannot be written ({error})");
            self.notices.give(Notice::Record { path: self.new_path(), fault });
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::{Arc, Mutex};

    use super::*;

    struct Folder {
        scratch: tempfile::TempDir,
        notices: Arc<Mutex<Vec<String>>>,
    }

    impl Folder {
        fn new() -> Self {
            Folder { scratch: tempfile::tempdir().unwrap(), notices: Arc::default() }
        }

        fn ledger(&self, problem: u8) -> Ledger {
            let heard = self.notices.clone();
            let listener = move |notice: Notice| heard.lock().unwrap().push(notice.to_string());
            let checkpoint = Checkpoint::open(self.scratch.path()).unwrap();
            Ledger::new(&checkpoint, "test", [problem; 32], Notices(Some(Arc::new(listener))))
        }

        /// The file of a new record with one result.
        fn record(&self, problem: u8, origin: Origin, output: u8) -> PathBuf {
            let mut ledger = self.ledger(problem);
            let before = ledger.records().unwrap();
            ledger.add(b"input", &Outcome { origin, output: vec![output] }, RECORD_WORK).unwrap();
            ledger.records().unwrap().into_iter().find(|path| !before.contains(path)).unwrap()
        }

        /// The result, and all that was said in reading it.
        fn read(&self, problem: u8) -> (Option<u8>, String) {
            let outcomes = self.ledger(problem).read(&|| Ok(())).unwrap();
            let output = outcomes.get(&seal::hash(b"input")).map(|outcome| outcome.output[0]);
            (output, std::mem::take(&mut *self.notices.lock().unwrap()).concat())
        }
    }

    #[test]
    fn every_cut_and_every_changed_byte_shows() {
        let folder = Folder::new();
        let path = folder.record(1, Origin::Here, 7);
        assert_eq!(folder.read(1).0, Some(7));
        let whole = fs::read(&path).unwrap();
        for place in 0..whole.len() {
            let mut changed = whole.clone();
            changed[place] ^= 1;
            for spoilt in [&changed, &whole[..place]] {
                fs::write(&path, spoilt).unwrap();
                let (output, said) = folder.read(1);
                assert!(output.is_none() && said.contains("is damaged"), "{place}: {said}");
                assert_eq!(folder.read(1), (None, String::new()));
            }
        }
    }

    #[test]
    fn other_problems_and_later_formats_are_left_alone() {
        let folder = Folder::new();
        let path = folder.record(1, Origin::Here, 7);
        let header = Header { magic: MAGIC, version: FORMAT_VERSION + 1, problem: [1; 32] };
        let later = seal::sealed(&header).unwrap();
        let other = fs::read(folder.record(2, Origin::Here, 8)).unwrap();
        for (bytes, fault) in [(later, "has format 2"), (other, "another problem")] {
            fs::write(&path, &bytes).unwrap();
            let (output, said) = folder.read(1);
            assert!(output.is_none() && said.contains(fault), "{said}");
            assert_eq!(fs::read(&path).unwrap(), bytes);
        }
    }

    #[test]
    fn a_replacement_outranks_the_results_of_workers() {
        let folder = Folder::new();
        for origin in [Origin::Worker, Origin::Here, Origin::Worker, Origin::Worker] {
            folder.record(1, origin, u8::from(origin == Origin::Here));
        }
        assert_eq!(folder.read(1).0, Some(1));
    }

    #[test]
    fn quick_results_share_a_record_and_the_last_are_kept_too() {
        let folder = Folder::new();
        let mut ledger = folder.ledger(1);
        let outcome = Outcome { origin: Origin::Here, output: Vec::new() };
        for input in 0..9 {
            ledger.add(&[input], &outcome, RECORD_WORK / 4).unwrap();
        }
        assert_eq!(ledger.records().unwrap().len(), 2);
        drop(ledger);
        assert_eq!(folder.ledger(1).read(&|| Ok(())).unwrap().len(), 9);
    }
}
