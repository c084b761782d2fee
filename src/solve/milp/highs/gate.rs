//! Decides when a worker turns to HiGHS.
//!
//! Every run begins with a short search that is the same with HiGHS and without. A model that is
//! settled by then costs the page no download, and its run can be repeated step by step.

use annealab_kernels::Step;

use super::host::availability;
use super::job::{Access, Availability, Time};
use crate::solve::{Findings, Timing};

/// The length of the first search: about a tenth of a second.
const FIRST_SEARCH_STEPS: u64 = 200;
/// A call of microlp that the clock cuts short takes as long as this many steps.
const STEPS_PER_WAIT: u64 = 40;

#[derive(Default)]
pub struct Gate {
    steps: u64,
    waits: u64,
}

impl Gate {
    pub fn count(&mut self, step: Step) {
        match step {
            Step::Waiting => self.waits += 1,
            Step::Going | Step::Ended => self.steps += 1,
        }
    }

    /// Whether HiGHS may be used in the next step. `findings` learns what that means for the run.
    pub fn access(&self, timing: &Timing, findings: &mut Findings) -> Access {
        if self.steps + STEPS_PER_WAIT * self.waits < FIRST_SEARCH_STEPS {
            return Access::NotYet;
        }
        let availability =
            if timing.log.is_replay() { Availability::Absent } else { availability() };
        findings.depends_on_highs |= availability != Availability::Absent;
        findings.has_missed_highs |= availability == Availability::Failed;
        match availability {
            Availability::Ready => {
                Access::Open(Time { now: (timing.clock)(), deadline: timing.deadline })
            }
            Availability::Loading => Access::NotYet,
            // The waits depend on the machine, so they may not decide anything in a repeatable run.
            Availability::Absent if self.steps < FIRST_SEARCH_STEPS => Access::NotYet,
            Availability::Absent | Availability::Failed => Access::Never,
        }
    }
}
