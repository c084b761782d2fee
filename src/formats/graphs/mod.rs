//! The readers of formats that hold only graphs. Edge lists are among the tables.

pub(super) mod adjacency;
pub(super) mod dimacs;
pub(super) mod gml;
pub(super) mod graphml;
pub(super) mod networkx;
