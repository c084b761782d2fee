//! Reading a Pulser sequence. What the emulator cannot follow exactly is refused.

use serde_json::Value;

use super::schedule::Schedule;
use super::schema::{SequenceFile, parsed, unsupported};
use crate::quantum::atoms::device::Channel;
use crate::quantum::atoms::{Device, Timeline};
use crate::text::{self, Diagnostic};

impl Timeline {
    /// From what Pulser's `Sequence.to_abstract_repr` writes, bare or as a job's `sequence_builder`.
    pub fn from_pulser(json: &str) -> Result<Self, Diagnostic> {
        let file: SequenceFile = match text::json::<Value>(json)?.get("sequence_builder") {
            Some(Value::String(inner)) => text::json(inner)?,
            Some(inner) => parsed(inner)?,
            // The text is parsed again, so that an error has its line and column.
            None => text::json(json)?,
        };
        Self::admits(file.register.len())?;
        if !file.variables.is_empty()
            || !file.slm_mask_targets.is_empty()
            || file.register.is_empty()
        {
            return Err(unsupported("variables, an SLM mask or an empty register"));
        }
        let device = Device::from_pulser(file.device.clone())?;
        let (name, laser) = global_laser(&file, &device)?;
        let mut schedule = Schedule::new(&file.register, &device, name, laser);
        for (operation, number) in file.operations.iter().zip(1..) {
            if let Err(mut error) = parsed(operation).and_then(|operation| schedule.add(operation))
            {
                let kind = text::shown(operation["op"].as_str().unwrap_or_default());
                error.message = format!("in operation {number} ({kind}): {}", error.message);
                return Err(error);
            }
        }
        Ok(schedule.into_timeline())
    }
}

/// The first declared channel that drives all atoms to the Rydberg level, and its name.
fn global_laser<'a>(
    file: &'a SequenceFile,
    device: &'a Device,
) -> Result<(&'a str, &'a Channel), Diagnostic> {
    for (name, id) in &file.channels {
        if let Some(channel) = device.limits.channels.iter().find(|channel| channel.id == *id)
            && channel.is_global_rydberg()
        {
            return Ok((name, channel));
        }
    }
    Err(unsupported("a sequence without a global Rydberg channel"))
}
