//! Where a computation runs its jobs, and where it keeps their results.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use crate::checkpoint::Checkpoint;
use crate::engine::Engine;
use crate::notice::Notices;

/// So many problems of each kind use a site however small they are. A call that poses only a few
/// was given the site for those, while thousands of tiny ones would drown in files and messages.
const FIRST_PROBLEMS: usize = 2;

#[derive(Clone, Default)]
pub(crate) struct Site {
    pub(crate) engine: Option<Arc<dyn Engine>>,
    pub(crate) checkpoint: Option<Checkpoint>,
    pub(crate) notices: Notices,
    /// How many there were of each kind.
    problems: Arc<Mutex<HashMap<String, usize>>>,
}

impl Site {
    /// Counts a problem, and tells whether it is among the first of its kind.
    pub(crate) fn is_next_early(&self, kind: String) -> bool {
        let mut problems = self.problems.lock().unwrap_or_else(PoisonError::into_inner);
        let count = problems.entry(kind).or_default();
        *count += 1;
        *count <= FIRST_PROBLEMS
    }
}
