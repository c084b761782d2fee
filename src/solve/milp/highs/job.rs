//! Whether HiGHS can be used, and what it is asked to do.

/// Whether the host has HiGHS.
#[derive(Clone, Copy, PartialEq)]
#[allow(dead_code, reason = "each host has only some of these")]
pub enum Availability {
    /// This build has none.
    Absent,
    Loading,
    Ready,
    /// It should have been there, but did not load.
    Failed,
}

/// Whether the members of a portfolio may use HiGHS.
#[derive(Clone, Copy, Default)]
pub enum Access {
    /// The first short search is still going, or HiGHS is loading.
    #[default]
    NotYet,
    /// They may, and since such a run is not repeated step by step, they may read the clock too.
    Open(Time),
    Never,
}

/// Seconds since the call began.
#[derive(Clone, Copy)]
pub struct Time {
    pub now: f64,
    pub deadline: f64,
}

impl Time {
    pub fn left(self) -> f64 {
        (self.deadline - self.now).max(0.0)
    }
}

/// How HiGHS should go about one program.
#[derive(Clone, Copy)]
#[allow(dead_code, reason = "a build without HiGHS does not read it")]
pub struct Job {
    pub purpose: Purpose,
    pub seconds: f64,
    pub seed: u64,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Proof,
    /// A second try, after the model has rejected the optimum of the first.
    StrictProof,
    /// A good point, and soon.
    Neighbourhood,
}
