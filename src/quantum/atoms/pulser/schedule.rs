//! Laying a sequence's operations out in time, by Pulser's rules for when each one starts.

use std::f64::consts::TAU;

use serde_json::Value;

use super::samples::samples;
use super::schema::{Operation, Pulse, Site, unsupported};
use crate::model::Limit;
use crate::model::tolerance::quantum::ON_MAP_TRAP_SQUARED;
use crate::quantum::atoms::device::Channel;
use crate::quantum::atoms::geometry::squared_distance;
use crate::quantum::atoms::timeline::Lasers;
use crate::quantum::atoms::{Device, Timeline};
use crate::text::Diagnostic;

/// The protocol of a pulse that waits for no other.
const NO_DELAY: &str = "no-delay";

/// One channel's samples so far, one for each nanosecond.
struct Track<'a, T> {
    name: String,
    channel: &'a Channel,
    samples: Vec<T>,
    /// Where its last pulse ends. Any samples after that are a delay.
    pulse_end: usize,
}

impl<'a, T: Clone + Default> Track<'a, T> {
    fn new(name: &str, channel: &'a Channel) -> Self {
        Self { name: name.to_owned(), channel, samples: Vec::new(), pulse_end: 0 }
    }

    fn clock(&self) -> u32 {
        self.channel.clock_period.get()
    }

    fn play(&mut self, samples: impl IntoIterator<Item = T>) -> Result<(), Diagnostic> {
        self.samples.extend(samples);
        self.pulse_end = self.samples.len();
        Ok(Limit::NANOSECONDS.check(self.pulse_end)?)
    }

    /// Stays dark until `end`, or longer, since a delay too has a least duration and fits the clock.
    fn wait_until(&mut self, end: usize) -> Result<(), Diagnostic> {
        Limit::NANOSECONDS.check(end)?;
        if end <= self.samples.len() {
            return Ok(());
        }
        let delay = ((end - self.samples.len()) as u32).max(self.channel.min_duration);
        let delay = delay.checked_next_multiple_of(self.clock()).unwrap_or(u32::MAX);
        Limit::NANOSECONDS.check(delay)?;
        self.samples.resize(self.samples.len() + delay as usize, T::default());
        Ok(())
    }

    fn delay(&mut self, time: f64, is_from_rest: bool) -> Result<(), Diagnostic> {
        if is_from_rest {
            // Where the time of rest is known at all, it has passed already.
            self.rest_time()?;
        }
        self.wait_until(self.samples.len().saturating_add(time as usize))
    }

    /// When its last pulse has died down. On a modulated channel that depends on the modulation,
    /// which is not emulated.
    fn rest_time(&self) -> Result<usize, Diagnostic> {
        if self.pulse_end > 0 && self.channel.mod_bandwidth.is_some() {
            return Err(unsupported(
                "a wait for a modulated channel's pulse to fall, as a change of phase there needs",
            ));
        }
        Ok(self.pulse_end)
    }
}

/// The operations so far, laid out on their channels.
pub(super) struct Schedule<'a> {
    register: &'a [Site],
    device: &'a Device,
    laser: Track<'a, Lasers>,
    /// The detuning map's channel, once it has been configured.
    map: Option<Track<'a, f64>>,
    /// Each atom's share of the detuning map.
    weights: Vec<f64>,
    /// What the phase shifts so far add to each pulse's phase.
    phase_reference: f64,
}

fn unsupported_operation() -> Diagnostic {
    unsupported("this operation")
}

impl<'a> Schedule<'a> {
    /// An empty schedule, with the global laser declared under `name`.
    pub fn new(register: &'a [Site], device: &'a Device, name: &str, laser: &'a Channel) -> Self {
        Self {
            register,
            device,
            laser: Track::new(name, laser),
            map: None,
            weights: vec![0.0; register.len()],
            phase_reference: 0.0,
        }
    }

    pub fn add(&mut self, operation: Operation) -> Result<(), Diagnostic> {
        match operation {
            Operation::Pulse(pulse) => self.add_pulse(&pulse),
            Operation::Delay { channel, time, at_rest } => {
                self.add_delay(&channel, time, at_rest == Some(true))
            }
            Operation::Align { channels } => self.align(&channels),
            Operation::PhaseShift { phi, targets, basis } => {
                self.shift_phase(phi, &targets, &basis)
            }
            Operation::ConfigDetuningMap { detuning_map, dmm_id } => {
                self.configure_map(&detuning_map.traps, &dmm_id)
            }
            Operation::AddDmmDetuning { dmm_name, protocol, waveform } => {
                self.add_map_detuning(&dmm_name, &protocol, &waveform)
            }
            Operation::Target {} => Ok(()),
        }
    }

    fn add_pulse(&mut self, pulse: &Pulse) -> Result<(), Diagnostic> {
        if pulse.channel != self.laser.name {
            return Err(unsupported_operation());
        }
        let amplitudes = samples(&pulse.amplitude, self.laser.clock())?;
        let detunings = samples(&pulse.detuning, self.laser.clock())?;
        if amplitudes.len() != detunings.len() {
            return Err(Diagnostic::new("the amplitude and the detuning differ in duration"));
        }
        let phase = (pulse.phase + self.phase_reference).rem_euclid(TAU);
        if pulse.protocol != NO_DELAY {
            self.laser.wait_until(self.earliest_start(phase)?)?;
        }
        self.phase_reference += pulse.post_phase_shift;
        let both = amplitudes.into_iter().zip(detunings);
        self.laser.play(both.map(|(amplitude, detuning)| Lasers {
            amplitude,
            detuning,
            map: 0.0,
            phase,
        }))
    }

    /// A pulse waits for the laser to change its phase, and for the detuning map to come to rest.
    fn earliest_start(&self, phase: f64) -> Result<usize, Diagnostic> {
        let mut start = 0;
        let last_played = self.laser.samples[..self.laser.pulse_end].last();
        if last_played.is_some_and(|last| last.phase != phase) {
            let jump_time = self.laser.channel.custom_phase_jump_time.unwrap_or(0);
            start = self.laser.rest_time()?.saturating_add(jump_time as usize);
        }
        if let Some(map) = &self.map {
            start = start.max(map.rest_time()?);
        }
        Ok(start)
    }

    fn add_delay(
        &mut self,
        channel: &str,
        time: f64,
        is_from_rest: bool,
    ) -> Result<(), Diagnostic> {
        if channel == self.laser.name {
            return self.laser.delay(time, is_from_rest);
        }
        self.map_named(channel)?.delay(time, is_from_rest)
    }

    fn map_named(&mut self, name: &str) -> Result<&mut Track<'a, f64>, Diagnostic> {
        self.map.as_mut().filter(|map| map.name == name).ok_or_else(unsupported_operation)
    }

    /// Has the laser and the detuning map wait for each other.
    fn align(&mut self, channels: &[String]) -> Result<(), Diagnostic> {
        let laser = &mut self.laser;
        let map = self.map.as_mut().ok_or_else(unsupported_operation)?;
        if channels.iter().any(|name| *name != laser.name && *name != map.name) {
            return Err(unsupported_operation());
        }
        let both_at_rest = laser.rest_time()?.max(map.rest_time()?);
        let end = both_at_rest.max(laser.samples.len()).max(map.samples.len());
        laser.wait_until(end)?;
        map.wait_until(end)
    }

    fn shift_phase(
        &mut self,
        shift: f64,
        targets: &[usize],
        basis: &str,
    ) -> Result<(), Diagnostic> {
        let is_global = (0..self.register.len()).all(|atom| targets.contains(&atom));
        if basis != "ground-rydberg" || !is_global {
            return Err(unsupported_operation());
        }
        self.phase_reference += shift;
        Ok(())
    }

    fn configure_map(&mut self, traps: &[Site], id: &str) -> Result<(), Diagnostic> {
        if self.map.is_some() {
            return Err(unsupported_operation());
        }
        let Some(channel) = self.device.limits.dmm_objects.iter().find(|channel| channel.id == id)
        else {
            return Err(Diagnostic::new("the device has no such detuning map"));
        };
        self.map = Some(Track::new(id, channel));
        for (weight, atom) in self.weights.iter_mut().zip(self.register) {
            let holds_atom = |trap: &&Site| {
                squared_distance(trap.position(), atom.position()) < ON_MAP_TRAP_SQUARED
            };
            *weight = traps.iter().filter(holds_atom).map(|trap| trap.weight).sum();
        }
        Ok(())
    }

    fn add_map_detuning(
        &mut self,
        name: &str,
        protocol: &str,
        waveform: &Value,
    ) -> Result<(), Diagnostic> {
        let start = if protocol == NO_DELAY { 0 } else { self.laser.rest_time()? };
        let map = self.map_named(name)?;
        map.wait_until(start)?;
        map.play(samples(waveform, map.clock())?)
    }

    pub fn into_timeline(self) -> Timeline {
        let mut lasers = self.laser.samples;
        if let Some(map) = self.map {
            lasers.resize(lasers.len().max(map.samples.len()), Lasers::default());
            for (now, detuning) in lasers.iter_mut().zip(map.samples) {
                now.map = detuning;
            }
        }
        Timeline {
            c6: self.device.c6(),
            atoms: self.register.iter().map(Site::position).collect(),
            weights: self.weights,
            lasers,
        }
    }
}
