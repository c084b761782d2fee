//! The playground: one Yew application on the main thread.
//!
//! `components` and `panels` render the state and dispatch actions. `effects` do what the state
//! asks for, through `workers` and `browser`.

mod browser;
mod components;
mod effects;
mod events;
mod panels;
mod plots;
mod store;
mod widgets;
mod workers;

pub use components::App;
