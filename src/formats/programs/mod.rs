//! The readers of mathematical programs: an objective, rows, and variables with types and bounds.

pub(super) mod lp;
pub(super) mod mps;
pub(super) mod opb;
pub(super) mod qiskit;
pub(super) mod qplib;
