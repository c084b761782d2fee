//! A register and a drive that a device accepts.

use serde_json::{Value, json};

use super::emulator::Moment;
use super::{Device, Drive, Register, Timeline, Waveform};
use crate::text::Diagnostic;

/// A program for a device, within all its limits.
#[derive(Clone, Debug)]
pub struct Sequence {
    device: Device,
    register: Register,
    traps: Vec<[f64; 2]>,
    drive: Drive,
}

impl Sequence {
    /// Checks both against the device. A refusal names the limit.
    pub fn new(device: &Device, register: &Register, mut drive: Drive) -> Result<Self, Diagnostic> {
        let register = register.scaled(1.0);
        drive.duration = drive
            .duration
            .checked_next_multiple_of(device.laser.clock_period.get())
            .unwrap_or(u32::MAX);
        drive.check(device, register.atoms.len())?;
        Ok(Self { traps: register.layout(device)?, device: device.clone(), register, drive })
    }

    /// The atoms.
    pub fn register(&self) -> &Register {
        &self.register
    }

    /// The drive, with its duration rounded up.
    pub fn drive(&self) -> &Drive {
        &self.drive
    }

    /// What the emulator takes.
    pub fn timeline(&self) -> Timeline {
        Timeline::of_drive(self.device.c6(), &self.register, &self.drive)
            .expect("the drive was checked")
    }

    /// What Pulser's `Sequence.from_abstract_repr` takes.
    pub fn to_pulser(&self) -> Value {
        let (atoms, Drive { duration, amplitude, detuning, map }) =
            (&self.register.atoms, &self.drive);
        let timed = |waveform: &Waveform| {
            let mut value = json!(waveform);
            value["duration"] = json!(duration);
            value
        };
        let mut operations = vec![json!({
            "op": "pulse", "channel": "g", "protocol": "min-delay", "amplitude": timed(amplitude), "detuning": timed(detuning),
            "phase": 0.0, "post_phase_shift": 0.0,
        })];
        if let Some((map, channel)) = map.as_ref().zip(self.device.limits.dmm_objects.first()) {
            let traps: Value = atoms
                .iter()
                .zip(&map.weights)
                .map(|([x, y], weight)| json!({"weight": weight, "x": x, "y": y}))
                .collect();
            operations.push(json!({"op": "config_detuning_map", "detuning_map": {"traps": traps}, "dmm_id": channel.id}));
            operations.push(json!({"op": "add_dmm_detuning", "protocol": "no-delay", "waveform": timed(&map.waveform), "dmm_name": channel.id}));
        }
        let register: Value = atoms
            .iter()
            .enumerate()
            .map(|(atom, [x, y])| json!({"name": format!("q{atom}"), "x": x, "y": y}))
            .collect();
        let mut sequence = json!({
            "version": "1", "name": "annealab", "device": self.device.description, "register": register,
            "channels": {"g": self.device.laser.id}, "variables": {}, "operations": operations, "measurement": "ground-rydberg",
        });
        if self.traps.len() > atoms.len() {
            sequence["layout"] = json!({"coordinates": self.traps});
        }
        sequence
    }
}

impl Timeline {
    pub(super) fn of_drive(
        c6: f64,
        register: &Register,
        drive: &Drive,
    ) -> Result<Self, Diagnostic> {
        let none = Waveform::Constant { value: 0.0 };
        let (weights, map) =
            drive.map.as_ref().map_or((vec![0.0; register.atoms.len()], &none), |map| {
                (map.weights.clone(), &map.waveform)
            });
        let [amplitude, detuning, map] = [&drive.amplitude, &drive.detuning, map]
            .map(|waveform| waveform.samples(drive.duration));
        let moments =
            amplitude?.into_iter().zip(detuning?).zip(map?).map(|((amplitude, detuning), map)| {
                Moment { amplitude, detuning, map, phase: 0.0 }
            });
        Ok(Self {
            c6,
            atoms: register.atoms.iter().map(|&[x, y]| [x, y, 0.0]).collect(),
            weights,
            moments: moments.collect(),
        })
    }
}
