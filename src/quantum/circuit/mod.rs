//! Gate circuits: their size, their export, and their routing onto a machine's couplers.

mod colouring;
mod export;
mod gates;
mod iqm;
mod placement;
mod route;

pub(super) use colouring::in_few_steps;
pub use export::Dialect;
pub use gates::{Circuit, Gate};
pub use route::Routed;
