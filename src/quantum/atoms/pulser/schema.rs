//! The parts of a sequence that are read, with the fields named as Pulser names them.

use indexmap::IndexMap;
use serde::Deserialize;
use serde_json::{Map, Value};

use crate::text::Diagnostic;

#[derive(Deserialize)]
pub(super) struct SequenceFile {
    pub device: Value,
    pub register: Vec<Site>,
    /// The device's id for each declared channel, by the channel's name.
    pub channels: IndexMap<String, String>,
    /// Each is read as an [`Operation`] in its turn, so that an error can say which one it is in.
    pub operations: Vec<Value>,
    #[serde(default)]
    pub variables: Map<String, Value>,
    #[serde(default)]
    pub slm_mask_targets: Vec<Value>,
}

/// An atom of the register, or a trap of a detuning map.
#[derive(Deserialize)]
pub(super) struct Site {
    x: f64,
    y: f64,
    #[serde(default)]
    z: f64,
    #[serde(default)]
    pub weight: f64,
}

impl Site {
    pub fn position(&self) -> [f64; 3] {
        [self.x, self.y, self.z]
    }
}

#[derive(Deserialize)]
pub(super) struct Traps {
    pub traps: Vec<Site>,
}

#[derive(Deserialize)]
pub(super) struct Pulse {
    pub channel: String,
    /// Whether it waits for other pulses: `min-delay`, `wait-for-all` or `no-delay`.
    pub protocol: String,
    pub amplitude: Value,
    pub detuning: Value,
    pub phase: f64,
    pub post_phase_shift: f64,
}

/// DMM is Pulser's name for a channel that plays a detuning map.
#[derive(Deserialize)]
#[serde(tag = "op", rename_all = "snake_case")]
pub(super) enum Operation {
    Pulse(Pulse),
    Delay {
        channel: String,
        time: f64,
        at_rest: Option<bool>,
    },
    Align {
        channels: Vec<String>,
    },
    PhaseShift {
        phi: f64,
        targets: Vec<usize>,
        basis: String,
    },
    ConfigDetuningMap {
        detuning_map: Traps,
        dmm_id: String,
    },
    AddDmmDetuning {
        dmm_name: String,
        protocol: String,
        waveform: Value,
    },
    /// Pointing a local laser does nothing until it plays a pulse.
    Target {},
}

pub(super) fn parsed<'a, T: Deserialize<'a>>(value: &'a Value) -> Result<T, Diagnostic> {
    T::deserialize(value).map_err(|error| Diagnostic::new(error.to_string()))
}

/// The refusal of something that Pulser has and the emulator does not.
pub(super) fn unsupported(what: &str) -> Diagnostic {
    Diagnostic::new(format!("the emulator does not follow {what}"))
        .with_hint("it takes pulses and delays on one global Rydberg channel, and one detuning map")
}
