//! Reading a Pulser sequence. What the emulator cannot follow exactly is refused.

use std::f64::consts::TAU;

use indexmap::IndexMap;
use serde::Deserialize;
use serde_json::Value;

use super::device::Channel;
use super::emulator::Moment;
use super::{Device, Timeline, Waveform, squared_distance};
use crate::model::Limit;
use crate::text::{self, Diagnostic};

#[derive(Deserialize)]
struct File {
    device: Value,
    register: Vec<Site>,
    channels: IndexMap<String, String>,
    operations: Vec<Value>,
    #[serde(default)]
    variables: serde_json::Map<String, Value>,
    #[serde(default)]
    slm_mask_targets: Vec<Value>,
}

#[derive(Deserialize)]
struct Site {
    x: f64,
    y: f64,
    #[serde(default)]
    z: f64,
    #[serde(default)]
    weight: f64,
}

#[derive(Deserialize)]
struct Traps {
    traps: Vec<Site>,
}

#[derive(Deserialize)]
#[serde(tag = "op", rename_all = "snake_case")]
enum Operation {
    Pulse {
        channel: String,
        protocol: String,
        amplitude: Value,
        detuning: Value,
        phase: f64,
        post_phase_shift: f64,
    },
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

fn unsupported(what: &str) -> Diagnostic {
    Diagnostic::new(format!("the emulator does not follow {what}"))
        .with_hint("it takes pulses and delays on one global Rydberg channel, and one detuning map")
}

fn parsed<'a, T: Deserialize<'a>>(value: &'a Value) -> Result<T, Diagnostic> {
    T::deserialize(value).map_err(|error| Diagnostic::new(error.to_string()))
}

/// The samples of any waveform, stretched to a whole number of clock periods.
fn samples(waveform: &Value, clock: u32) -> Result<Vec<f64>, Diagnostic> {
    let duration = || {
        let duration = parsed::<f64>(&waveform["duration"])? as u32;
        Limit::NANOSECONDS.check(duration)?;
        Ok::<_, Diagnostic>(duration.next_multiple_of(clock))
    };
    let found: Vec<f64> = match waveform["kind"].as_str() {
        Some("custom") => parsed(&waveform["samples"])?,
        Some("composite") => parsed::<Vec<Value>>(&waveform["waveforms"])?.iter().try_fold(
            Vec::new(),
            |mut all, part| {
                all.extend(samples(part, 1)?);
                Limit::NANOSECONDS.check(all.len()).map(|()| all).map_err(Diagnostic::from)
            },
        )?,
        Some("blackman") => {
            let (length, area) = (duration()?, parsed::<f64>(&waveform["area"])?);
            let turns =
                (0..length).map(|moment| TAU * f64::from(moment) / f64::from(length.max(2) - 1));
            let window = turns
                .map(|turn| (0.42 - 0.5 * libm::cos(turn) + 0.08 * libm::cos(2.0 * turn)).max(0.0));
            let total: f64 = window.clone().sum();
            window.map(|sample| sample * area * 1e3 / total).collect()
        }
        Some("interpolated") if waveform["times"].is_null() => {
            Waveform::through(&parsed::<Vec<f64>>(&waveform["values"])?).samples(duration()?)?
        }
        Some("constant" | "ramp" | "interpolated") => {
            parsed::<Waveform>(waveform)?.samples(duration()?)?
        }
        _ => return Err(unsupported(&format!("a waveform of the kind {}", waveform["kind"]))),
    };
    if found.is_empty()
        || !found.len().is_multiple_of(clock as usize)
        || found.iter().any(|sample| !sample.is_finite())
    {
        return Err(Diagnostic::new(format!(
            "a waveform needs finite samples for a whole number of clock periods of {clock} ns"
        )));
    }
    Ok(found)
}

/// One channel's samples so far, and the end of its last pulse.
struct Track<'a, T> {
    name: String,
    channel: &'a Channel,
    samples: Vec<T>,
    played: usize,
}

impl<'a, T: Clone + Default> Track<'a, T> {
    fn new(name: &str, channel: &'a Channel) -> Self {
        Self { name: name.to_owned(), channel, samples: Vec::new(), played: 0 }
    }

    fn wait_until(&mut self, end: usize) -> Result<(), Diagnostic> {
        Limit::NANOSECONDS.check(end)?;
        if let Some(gap @ 1..) = end.checked_sub(self.samples.len()) {
            let gap = (gap as u32)
                .max(self.channel.min_duration)
                .checked_next_multiple_of(self.channel.clock_period.get())
                .unwrap_or(u32::MAX);
            Limit::NANOSECONDS.check(gap)?;
            self.samples.resize(self.samples.len() + gap as usize, T::default());
        }
        Ok(())
    }

    fn play(&mut self, samples: impl IntoIterator<Item = T>) -> Result<(), Diagnostic> {
        self.samples.extend(samples);
        self.played = self.samples.len();
        Ok(Limit::NANOSECONDS.check(self.played)?)
    }

    /// When its last pulse has died down. On a modulated channel that depends on the modulation.
    fn rest(&self) -> Result<usize, Diagnostic> {
        let is_known = self.played == 0 || self.channel.mod_bandwidth.is_none();
        is_known.then_some(self.played).ok_or_else(|| {
            unsupported(
                "a wait for a modulated channel's pulse to fall, as a change of phase there needs",
            )
        })
    }
}

struct Player<'a> {
    file: &'a File,
    device: &'a Device,
    laser: Track<'a, Moment>,
    map: Option<(Track<'a, f64>, Vec<f64>)>,
    /// What the phase shifts add to each pulse's phase.
    reference: f64,
}

impl Player<'_> {
    fn follow(&mut self, operation: Operation) -> Result<(), Diagnostic> {
        let Self { file, device, laser, map, reference } = self;
        match (operation, map) {
            (
                Operation::Pulse {
                    channel,
                    protocol,
                    amplitude,
                    detuning,
                    phase,
                    post_phase_shift,
                },
                map,
            ) if channel == laser.name => {
                let (clock, phase) =
                    (laser.channel.clock_period.get(), (phase + *reference).rem_euclid(TAU));
                let (amplitude, detuning) =
                    (samples(&amplitude, clock)?, samples(&detuning, clock)?);
                if amplitude.len() != detuning.len() {
                    return Err(Diagnostic::new(
                        "the amplitude and the detuning differ in duration",
                    ));
                }
                if protocol != "no-delay" {
                    let is_jump = laser.samples[..laser.played]
                        .last()
                        .is_some_and(|last| last.phase != phase);
                    let jumped = if is_jump {
                        laser.rest()? + laser.channel.custom_phase_jump_time.unwrap_or(0) as usize
                    } else {
                        0
                    };
                    laser
                        .wait_until(jumped.max(map.as_ref().map_or(Ok(0), |map| map.0.rest())?))?;
                }
                *reference += post_phase_shift;
                laser.play(
                    amplitude.into_iter().zip(detuning).map(|(amplitude, detuning)| Moment {
                        amplitude,
                        detuning,
                        map: 0.0,
                        phase,
                    }),
                )
            }
            (Operation::Delay { channel, time, at_rest }, _) if channel == laser.name => {
                at_rest.filter(|&at_rest| at_rest).map(|_| laser.rest()).transpose()?;
                laser.wait_until(laser.samples.len().saturating_add(time as usize))
            }
            (Operation::Delay { channel, time, at_rest }, Some((map, _)))
                if channel == map.name =>
            {
                at_rest.filter(|&at_rest| at_rest).map(|_| map.rest()).transpose()?;
                map.wait_until(map.samples.len().saturating_add(time as usize))
            }
            (Operation::Align { channels }, Some((map, _)))
                if channels.iter().all(|name| [&laser.name, &map.name].contains(&name)) =>
            {
                let end =
                    laser.rest()?.max(map.rest()?).max(laser.samples.len()).max(map.samples.len());
                laser.wait_until(end).and_then(|()| map.wait_until(end))
            }
            (Operation::PhaseShift { phi, targets, basis }, _)
                if basis == "ground-rydberg"
                    && (0..file.register.len()).all(|atom| targets.contains(&atom)) =>
            {
                *reference += phi;
                Ok(())
            }
            (
                Operation::ConfigDetuningMap { detuning_map: Traps { traps }, dmm_id },
                map @ None,
            ) => {
                let channel = device.limits.dmm_objects.iter().find(|channel| channel.id == dmm_id);
                let channel = channel
                    .ok_or_else(|| Diagnostic::new("the device has no such detuning map"))?;
                let weight = |atom: &Site| {
                    traps
                        .iter()
                        .filter(|trap| squared_distance(trap.position(), atom.position()) < 1e-10)
                        .map(|trap| trap.weight)
                        .sum()
                };
                *map = Some((
                    Track::new(&dmm_id, channel),
                    file.register.iter().map(weight).collect(),
                ));
                Ok(())
            }
            (Operation::AddDmmDetuning { dmm_name, protocol, waveform }, Some((map, _)))
                if dmm_name == map.name =>
            {
                map.wait_until(if protocol == "no-delay" { 0 } else { laser.rest()? })?;
                map.play(samples(&waveform, map.channel.clock_period.get())?)
            }
            (Operation::Target {}, _) => Ok(()),
            _ => Err(unsupported("this operation")),
        }
    }
}

impl Site {
    fn position(&self) -> [f64; 3] {
        [self.x, self.y, self.z]
    }
}

impl Timeline {
    /// From what Pulser's `Sequence.to_abstract_repr` writes, bare or as a job's `sequence_builder`.
    pub fn from_pulser(json: &str) -> Result<Self, Diagnostic> {
        let file: File = match text::json::<Value>(json)?.get("sequence_builder") {
            Some(Value::String(inner)) => text::json(inner)?,
            Some(inner) => parsed(inner)?,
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
        let declared = file.channels.iter().filter_map(|(name, id)| {
            Some((name, device.limits.channels.iter().find(|channel| channel.id == *id)?))
        });
        let (name, channel) = { declared }
            .find(|(_, channel)| channel.is_global_rydberg())
            .ok_or_else(|| unsupported("a sequence without a global Rydberg channel"))?;
        let mut player = Player {
            file: &file,
            device: &device,
            laser: Track::new(name, channel),
            map: None,
            reference: 0.0,
        };
        for (operation, number) in file.operations.iter().zip(1..) {
            parsed(operation).and_then(|operation| player.follow(operation)).map_err(
                |mut error| {
                    error.message = format!(
                        "in operation {number} ({}): {}",
                        text::shown(operation["op"].as_str().unwrap_or_default()),
                        error.message
                    );
                    error
                },
            )?;
        }
        let (map, weights) =
            player.map.map_or((Vec::new(), vec![0.0; file.register.len()]), |(track, weights)| {
                (track.samples, weights)
            });
        let mut moments = player.laser.samples;
        moments.resize(moments.len().max(map.len()), Moment::default());
        moments.iter_mut().zip(map).for_each(|(moment, map)| moment.map = map);
        Ok(Self {
            c6: device.c6(),
            atoms: file.register.iter().map(Site::position).collect(),
            weights,
            moments,
        })
    }
}
