//! Where a computation runs its jobs, and where it keeps their results.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::checkpoint::Checkpoint;
use crate::engine::Engine;
use crate::notice::Notices;

/// So many problems use a site however small they are. A call that poses only a few was given the
/// site for those, while thousands of tiny ones would drown in files and messages.
const FIRST_PROBLEMS: usize = 8;

#[derive(Clone, Default)]
pub(crate) struct Site {
    pub(crate) engine: Option<Arc<dyn Engine>>,
    pub(crate) checkpoint: Option<Checkpoint>,
    pub(crate) notices: Notices,
    problems: Arc<AtomicUsize>,
}

impl Site {
    /// Counts a problem, and tells whether it is among the first.
    pub(crate) fn is_next_early(&self) -> bool {
        self.problems.fetch_add(1, Ordering::Relaxed) < FIRST_PROBLEMS
    }
}
