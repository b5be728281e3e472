//! What becomes of a problem, and the count of that.

use std::fmt;

/// We are slow if we take over so many times a peer that needs more than so many seconds.
pub const SLOW_RATIO: f64 = 5.0;
pub const NOTICEABLE_SECONDS: f64 = 0.01;

#[derive(Debug, PartialEq)]
pub enum Verdict {
    Agreed,
    /// The peer differs, and a second one sides with alg.
    Overruled,
    /// The peer crashed or took too long.
    Unjudged,
    Slow(String),
    Differs(String),
}

impl Verdict {
    /// For answers that agree.
    pub fn timed(ours: f64, peer: &str, theirs: f64) -> Self {
        if theirs <= NOTICEABLE_SECONDS || ours <= SLOW_RATIO * theirs {
            return Verdict::Agreed;
        }
        Verdict::Slow(format!("{:.1} times {peer}'s {theirs:.3} s", ours / theirs))
    }

    pub fn is_like(&self, other: &Verdict) -> bool {
        std::mem::discriminant(self) == std::mem::discriminant(other)
    }
}

#[derive(Default)]
pub struct Tally {
    pub agreed: u64,
    pub overruled: u64,
    pub unjudged: u64,
    pub slow: u64,
    pub disputed: u64,
}

impl Tally {
    /// Counts a verdict, and prints what is amiss under the name of the problem.
    pub fn record(&mut self, name: &str, verdict: &Verdict, describe: impl FnOnce() -> String) {
        match verdict {
            Verdict::Agreed => self.agreed += 1,
            Verdict::Overruled => {
                self.overruled += 1;
                println!("{name}: a second peer sides with alg against the first");
            }
            Verdict::Unjudged => {
                self.unjudged += 1;
                println!("{name} is unjudged: {:.300}", describe());
            }
            Verdict::Slow(why) => {
                self.slow += 1;
                println!("{name} is slow: {why}\n  {:.1000}", describe());
            }
            Verdict::Differs(why) => {
                self.disputed += 1;
                println!("{name} differs:\n{}\n{why:.1000}", describe());
            }
        }
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Tally { agreed, overruled, unjudged, slow, disputed } = self;
        write!(
            f,
            "{agreed} agreed, {overruled} settled for alg, {unjudged} unjudged, {slow} slow, {disputed} in dispute"
        )
    }
}
