//! A register and a drive that a device accepts.

use serde_json::Value;

use super::{Device, Drive, Register, Timeline, pulser};
use crate::text::Diagnostic;

/// A program for a device, within all its limits.
#[derive(Clone, Debug)]
pub struct Sequence {
    device: Device,
    register: Register,
    /// The atoms' traps and the empty ones.
    traps: Vec<[f64; 2]>,
    drive: Drive,
}

impl Sequence {
    /// Checks both against the device. A refusal names the limit.
    pub fn new(device: &Device, register: &Register, mut drive: Drive) -> Result<Self, Diagnostic> {
        let register = register.rounded();
        let clock = device.laser.clock_period.get();
        drive.duration = drive.duration.checked_next_multiple_of(clock).unwrap_or(u32::MAX);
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
        pulser::write(&self.device, &self.register.atoms, &self.traps, &self.drive)
    }
}
