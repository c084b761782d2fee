//! The settings of QAOA and of atoms, and the circuit or sequence that they choose.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::model::Bqm;
use crate::quantum::Watch;
use crate::quantum::atoms::{self, Device, Drive, Instance, Register, Sequence};
use crate::quantum::qaoa::{OneLayer, Qaoa, StateVector};
use crate::text::Diagnostic;

/// How atoms are placed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Embedder {
    /// Freely, by forces.
    #[default]
    Blade,
    /// Greedily, on a triangular lattice.
    #[serde(alias = "greedy")]
    Triangular,
    /// Greedily, on a square lattice.
    Square,
}

/// How atoms are driven.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Shaper {
    /// At the register's own energy scale.
    #[default]
    Matched,
    /// By Bayesian optimisation.
    #[serde(alias = "optimized")]
    Optimised,
    /// By one hump and a sweep.
    Adiabatic,
    /// At the device's limits, with its detuning map.
    Heuristic,
    /// The same without the map.
    HeuristicGlobal,
}

/// The settings of the solvers `qaoa` and `atoms`. Their shots are [`Settings::reads`](super::Settings::reads).
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Quantum {
    /// QAOA's layers; by default 3, and fewer from 19 qubits up.
    pub layers: Option<usize>,
    /// With `betas`, angles to use in place of training.
    pub gammas: Vec<f64>,
    /// The mixer's angles.
    pub betas: Vec<f64>,
    /// `"analog"`, `"digital-analog"`, which is the default, or a Pulser device description.
    pub device: Option<Value>,
    /// How to place the atoms.
    pub embedder: Option<Embedder>,
    /// How to drive them.
    pub shaper: Option<Shaper>,
    /// Positions to use in place of an embedder's.
    pub register: Option<Register>,
    /// A drive to use in place of a shaper's.
    pub drive: Option<Drive>,
}

impl Quantum {
    /// The given angles, or else trained ones, and the expectation where it can be known.
    pub(crate) fn qaoa(
        &self,
        qubo: &Bqm,
        simulator: &mut StateVector,
        watch: Watch,
    ) -> Result<(Qaoa, Option<f64>), Diagnostic> {
        if self.gammas.is_empty() && self.betas.is_empty() {
            return Qaoa::trained(
                qubo,
                self.layers.unwrap_or(Qaoa::usual_layers(qubo.len())),
                simulator,
                watch,
            );
        }
        let qaoa = Qaoa::new(qubo, 1)?.with_angles(&self.gammas, &self.betas)?;
        if self.layers.is_some_and(|layers| layers != qaoa.layers()) {
            return Err(Diagnostic::new("the layers differ from the number of gammas")
                .with_hint("give either the layers or the angles"));
        }
        let value = match qaoa.layers() {
            1 => Some(qaoa.estimate(&mut OneLayer)?),
            _ => StateVector::admits(qubo.len())
                .ok()
                .map(|()| qaoa.estimate(simulator))
                .transpose()?,
        };
        Ok((qaoa, value))
    }

    pub(crate) fn atoms(&self, qubo: &Bqm) -> Result<(Device, Instance), Diagnostic> {
        let device = self
            .device
            .clone()
            .map_or_else(|| Ok(Device::digital_analog()), Device::from_pulser)?;
        Instance::new(qubo, &device).map(|instance| (device, instance))
    }

    /// Places and drives the atoms, but for what is given.
    pub(crate) fn sequence(
        &self,
        device: &Device,
        instance: &Instance,
        seed: u64,
        threads: usize,
        watch: Watch,
    ) -> Result<Sequence, Diagnostic> {
        let q = instance.matrix();
        q.first().ok_or_else(|| {
            Diagnostic::new("every variable's best value is plain, so no atom is needed")
        })?;
        let register = match (&self.register, self.embedder.unwrap_or_default()) {
            (Some(register), _) if register.atoms.len() != q.len() => {
                return Err(Diagnostic::new(format!(
                    "the register has {} atoms, and the problem needs {}",
                    register.atoms.len(),
                    q.len()
                )));
            }
            (Some(register), _) => register.clone(),
            (None, Embedder::Blade) => instance.place(&atoms::Blade { seed }, device)?,
            (None, Embedder::Triangular) => instance.place(&atoms::Greedy::default(), device)?,
            (None, Embedder::Square) => instance.place(
                &atoms::Greedy { lattice: atoms::Lattice::Square, ..Default::default() },
                device,
            )?,
        };
        register.layout(device)?;
        let shaper: &mut dyn atoms::Shaper = match self.shaper.unwrap_or_default() {
            Shaper::Matched => &mut atoms::Matched,
            Shaper::Optimised => {
                &mut atoms::Optimised { seed, threads, watch: Some(watch), ..Default::default() }
            }
            Shaper::Adiabatic => &mut atoms::Adiabatic,
            shaper => &mut atoms::Heuristic { has_map: shaper == Shaper::Heuristic },
        };
        Sequence::new(
            device,
            &register,
            self.drive.clone().map_or_else(|| shaper.shape(q, device, &register), Ok)?,
        )
    }
}
