//! The layouts of QAPLIB and OR-Library: streams of bare numbers, whose counts tell them apart.

pub(super) mod jobshop;
mod numbers;
pub(super) mod qaplib;
pub(super) mod selection;
