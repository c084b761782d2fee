//! Machines and precedences: times that are tied by differences, and by choices between two.
//!
//! `end[a] <= start[b]` is a precedence. Two tasks share a machine when one or the other has to
//! come first, which a model may say by `no_overlap`, by `or`, or by two big-M rows with a bit that
//! tells the order. The objective is a weighted sum of times and of their maxima, such as a
//! makespan or a total tardiness.

mod machines;
mod network;
mod scheduling;

pub(super) use network::conditional_precedences;
pub(crate) use scheduling::Scheduling;
