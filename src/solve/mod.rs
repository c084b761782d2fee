//! The solvers. Users reach them through [`run`](crate::run).

pub(crate) mod anneal;
mod ising;
mod simd;
