//! What the user asks of a run, checked and with the defaults filled in.

use annealab_kernels::{Random, random};

use super::Solver;

/// The settings that the solving methods need.
#[derive(Clone)]
pub(crate) struct Request {
    pub solver: Solver,
    pub effort: Effort,
    pub seed: u64,
    /// A point to start from.
    pub start: Option<Vec<f64>>,
    pub wants_all_optima: bool,
}

/// How much work a run does.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Effort {
    /// Exactly this many reads, of this many sweeps each.
    Counted { reads: u64, sweeps: u64 },
    /// Ever longer reads, until the time is up.
    Timed,
}

/// One of the threads or Web Workers of a run: number `index` of `count`, from 0.
#[derive(Clone, Copy, Debug)]
pub(crate) struct WorkerId {
    pub index: u64,
    pub count: u64,
}

impl WorkerId {
    pub fn is_first(self) -> bool {
        self.index == 0
    }

    pub fn is_alone(self) -> bool {
        self.count == 1
    }

    /// This worker's generator for one method.
    pub(super) fn random(self, seed: u64, stream: Stream) -> Random {
        random(seed, stream as u64 + self.index)
    }
}

/// Where each method's generators start. No read has a number this high, so each has its own.
#[derive(Clone, Copy)]
#[repr(u64)]
pub(super) enum Stream {
    Specialist = 4 << 60,
    Diving = 6 << 60,
    FeasibilityJump = 7 << 60,
}
