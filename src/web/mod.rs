//! The browser side: the engine and the inspector, which run in workers, and the playground that
//! drives them.

mod components;
mod effects;
mod engine;
mod glue;
mod handover;
mod inspect;
mod lab;
mod plots;
mod state;
mod views;
mod work;

pub use components::App;
pub use engine::Engine;
pub use inspect::ask;
pub use lab::{Panel, perform};
