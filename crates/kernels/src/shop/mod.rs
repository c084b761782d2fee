//! Shop scheduling: ordering the tasks on each machine.
//!
//! Once the orders are chosen, every event happens as early as it can. The objective can only
//! improve by reordering tasks on a *critical path*: a chain of events of which each holds up the
//! next. For a makespan, tabu search moves a task to the front or the back of its run of critical
//! tasks on one machine (the N7 neighbourhood of Zhang, Li, Guan and Rao, 2007), and its runs start
//! halfway between two good schedules (after Peng, Lü and Cheng, 2015). For a weighted sum of
//! times, annealing swaps critical neighbours (van Laarhoven, Aarts and Lenstra, 1992).

mod anneal;
mod problem;
mod schedule;
mod search;
mod tabu;
#[cfg(test)]
mod tests;

pub use problem::{Event, Precedence, Shop, Task};
pub use search::ShopSearch;
