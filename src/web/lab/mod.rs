//! The second wasm module, which loads when it is first needed: QAOA, atoms, providers and file
//! writers. It runs [`Task`]s in a worker, and draws its own panels on the page.

mod panels;
mod perform;
mod plots;
mod tasks;
mod transport;

pub use panels::Panel;
pub use perform::perform;
