//! The QAOA tab: the landscape, the angles, training, the distribution and the circuit.

mod angles;
mod export;
mod panel;

pub(crate) use panel::Qaoa;
