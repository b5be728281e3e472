//! What a checkpoint or an engine has met, and has dealt with.

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

/// An event that does not change the answer, but that a user may want to know of.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notice {
    /// A checkpoint has results for the problem at hand.
    Resumed {
        /// The problem's own folder.
        folder: PathBuf,
        /// How many.
        results: usize,
    },
    /// A record of a checkpoint is not used, or could not be written.
    Record {
        /// Its file.
        path: PathBuf,
        /// Why.
        fault: String,
    },
    /// A job has given no result, and is done again.
    JobLost {
        /// Why.
        reason: String,
    },
    /// A result from an engine was found to be wrong, and is replaced.
    WrongResult,
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Notice::Resumed { folder, results } => {
                write!(f, "resuming with {results} results from {}", folder.display())
            }
            Notice::Record { path, fault } => {
                write!(f, "the record {} {fault}", path.display())
            }
            Notice::JobLost { reason } => write!(f, "a job was lost, and is done again: {reason}"),
            Notice::WrongResult => f.write_str("a worker's result was wrong, and is replaced"),
        }
    }
}

/// Whoever is told, if anyone.
#[derive(Clone, Default)]
pub(crate) struct Notices(pub(crate) Option<Arc<dyn Fn(Notice) + Send + Sync>>);

impl Notices {
    pub(crate) fn give(&self, notice: Notice) {
        if let Some(listener) = &self.0 {
            listener(notice);
        }
    }
}
