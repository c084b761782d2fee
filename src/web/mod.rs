//! The browser side: the engine that runs in workers, and the playground that drives it.

mod api;
mod components;
mod engine;
mod examples;
mod plots;
mod state;

pub use components::App;
pub use engine::Engine;
