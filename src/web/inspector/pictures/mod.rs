//! Pictures of a sample, in the shape of its problem: a graph, a tour, a grid or groups.

mod choice;
mod colours;
mod grid;
mod groups;
mod layout;
mod networks;

pub(super) use choice::{choose, draw_all};
