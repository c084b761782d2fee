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
    /// By Pasqal's rule, at the device's limits and with its detuning map.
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
            let layers = self.layers.unwrap_or(Qaoa::usual_layers(qubo.len()));
            return Qaoa::trained(qubo, layers, simulator, watch);
        }
        let qaoa = Qaoa::new(qubo, 1)?.with_angles(&self.gammas, &self.betas)?;
        if self.layers.is_some_and(|layers| layers != qaoa.layers()) {
            return Err(Diagnostic::new("the layers differ from the number of gammas")
                .with_hint("give either the layers or the angles"));
        }
        let expectation = if qaoa.layers() == 1 {
            Some(qaoa.estimate(&mut OneLayer)?)
        } else if StateVector::admits(qubo.len()).is_ok() {
            Some(qaoa.estimate(simulator)?)
        } else {
            None
        };
        Ok((qaoa, expectation))
    }

    /// The chosen device, and the QUBO in the form that its atoms can take.
    pub(crate) fn atoms(&self, qubo: &Bqm) -> Result<(Device, Instance), Diagnostic> {
        let device = match &self.device {
            Some(description) => Device::from_pulser(description.clone())?,
            None => Device::digital_analog(),
        };
        let instance = Instance::new(qubo, &device)?;
        Ok((device, instance))
    }

    /// Places and drives the atoms. A register or a drive that was given is used as it is.
    pub(crate) fn sequence(
        &self,
        device: &Device,
        instance: &Instance,
        seed: u64,
        threads: usize,
        watch: Watch,
    ) -> Result<Sequence, Diagnostic> {
        let q = instance.matrix();
        if q.is_empty() {
            return Err(Diagnostic::new(
                "every variable's best value is plain, so no atom is needed",
            ));
        }
        let register = match &self.register {
            Some(register) => register.clone(),
            None => self.embedder.unwrap_or_default().place(instance, device, seed)?,
        };
        if register.atoms.len() != q.len() {
            return Err(Diagnostic::new(format!(
                "the register has {} atoms, and the problem needs {}",
                register.atoms.len(),
                q.len()
            )));
        }
        // A register that the device refuses is reported before any time goes into its drive.
        register.layout(device)?;
        let drive = match &self.drive {
            Some(drive) => drive.clone(),
            None => self
                .shaper
                .unwrap_or_default()
                .build(seed, threads, watch)
                .shape(q, device, &register)?,
        };
        Sequence::new(device, &register, drive)
    }
}

impl Embedder {
    fn place(
        self,
        instance: &Instance,
        device: &Device,
        seed: u64,
    ) -> Result<Register, Diagnostic> {
        let on_lattice = |lattice| atoms::Greedy { lattice, ..Default::default() };
        match self {
            Self::Blade => instance.place(&atoms::Blade { seed }, device),
            Self::Triangular => instance.place(&on_lattice(atoms::Lattice::Triangular), device),
            Self::Square => instance.place(&on_lattice(atoms::Lattice::Square), device),
        }
    }
}

impl Shaper {
    /// The shaper that this names. Only the optimised one uses the arguments.
    fn build(self, seed: u64, threads: usize, watch: Watch<'_>) -> Box<dyn atoms::Shaper + '_> {
        match self {
            Self::Matched => Box::new(atoms::Matched),
            Self::Optimised => Box::new(atoms::Optimised {
                seed,
                threads,
                watch: Some(watch),
                ..Default::default()
            }),
            Self::Adiabatic => Box::new(atoms::Adiabatic),
            Self::Heuristic => Box::new(atoms::Heuristic { has_map: true }),
            Self::HeuristicGlobal => Box::new(atoms::Heuristic { has_map: false }),
        }
    }
}
