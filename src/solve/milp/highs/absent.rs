//! The host of a build without HiGHS.

use super::Job;
use super::job::Availability;
use crate::solve::milp::Program;
use crate::solve::milp::microlp::Microlp;
use crate::solve::milp::solver::MilpSolver;

pub fn availability() -> Availability {
    Availability::Absent
}

/// No member asks for HiGHS where it is absent.
pub(in crate::solve::milp) fn solver(program: Program, _: Job) -> Box<dyn MilpSolver> {
    Box::new(Microlp::new(&program))
}
