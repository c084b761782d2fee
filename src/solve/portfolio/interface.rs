//! What a worker asks of its portfolio.

use crate::solve::{Findings, Read, Step, Timing};

/// The methods that one worker runs.
pub(crate) trait Portfolio {
    /// Does about one `STEP` of work, and adds what that found.
    fn step(&mut self, findings: &mut Findings, timing: &mut Timing) -> Step;

    /// The unfinished reads, as they stand. Looking does not disturb the search.
    fn unfinished_reads(&self) -> Vec<Read>;

    /// Tells of the best point of another worker.
    fn import(&mut self, point: Vec<f64>);

    /// The fraction of a counted run's reads that is done.
    fn progress(&self) -> f64;
}
