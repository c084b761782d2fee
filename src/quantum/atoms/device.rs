//! A machine's limits, from a description in Pulser's form.

use std::f64::consts::PI;
use std::num::NonZeroU32;
use std::ops::RangeInclusive;

use serde::Deserialize;
use serde_json::Value;

use crate::model::tolerance::quantum::DRIVE_MARGIN;
use crate::text::Diagnostic;

const RYDBERG_LEVELS: RangeInclusive<usize> = 50..=100;

/// C₆ of rubidium at each of those levels, in rad/µs·µm⁶, as Pulser tabulates it.
#[rustfmt::skip]
const C6: [f64; 51] = [
    96120.72, 122241.6, 154693.02, 194740.36, 243973.91, 304495.01, 378305.98, 468027.05, 576714.85, 707911.38,
    865723.02, 1054903.11, 1281042.11, 1550531.15, 1870621.31, 2249728.57, 2697498.69, 3224987.51, 3844734.37, 4571053.32,
    5420158.53, 6410399.4, 7562637.31, 8900342.14, 10449989.62, 12241414.53, 14308028.03, 16687329.94, 19421333.62, 22557029.94,
    26146720.74, 30248886.65, 34928448.69, 40257623.67, 46316557.88, 53194043.52, 60988354.64, 69808179.15, 79773468.88, 91016513.07,
    103677784.57, 117933293.96, 133943541.9, 151907135.94, 172036137.34, 194562889.89, 219741590.56, 247850178.91, 279192193.77, 314098829.39,
    352931119.11,
];

/// What is used where a description states no limit. Frequencies are in rad/µs and lengths in µm.
const DEFAULT_AMPLITUDE: f64 = 5.0 * PI;
const DEFAULT_DETUNING: f64 = 40.0 * PI;
const DEFAULT_RADIUS: f64 = 100.0;
const DEFAULT_FILLING: f64 = 0.5;

/// What the embedders and shapers keep to, however much a device allows.
const CLOSEST_SPACING: f64 = 4.0;
const WIDEST_RADIUS: f64 = 200.0;
const MOST_ATOMS: usize = 256;
const USUAL_NANOSECONDS: u32 = 6000;

/// A stated limit below this leaves nothing to work with.
const LEAST_LIMIT: f64 = 0.01;

/// A neutral-atom machine.
#[derive(Clone, Debug)]
pub struct Device {
    /// The description as it was given, which goes into each sequence.
    pub(super) description: Value,
    pub(super) limits: Limits,
    /// The channel that drives all atoms at once.
    pub(super) laser: Channel,
}

/// The fields of a description that matter here, under Pulser's names. An absent limit is no limit.
///
/// A *trap* is a place that can hold an atom, and a *layout* is all the traps of a run. Its
/// *filling* is the share of them that do.
#[derive(Clone, Debug, Deserialize)]
pub(super) struct Limits {
    name: String,
    rydberg_level: usize,
    pub min_atom_distance: f64,
    pub max_atom_num: Option<usize>,
    pub max_radial_distance: Option<f64>,
    pub max_sequence_duration: Option<u32>,
    pub max_runs: Option<u64>,
    pub requires_layout: Option<bool>,
    pub accepts_new_layouts: Option<bool>,
    pub min_layout_traps: Option<usize>,
    pub max_layout_traps: Option<usize>,
    pub min_layout_filling: Option<f64>,
    pub max_layout_filling: Option<f64>,
    #[serde(default)]
    pub pre_calibrated_layouts: Vec<Layout>,
    pub channels: Vec<Channel>,
    #[serde(default)]
    /// The channels that play a detuning map.
    pub dmm_objects: Vec<Channel>,
}

#[derive(Clone, Debug, Deserialize)]
pub(super) struct Layout {
    pub coordinates: Vec<[f64; 2]>,
}

/// One laser. Its times are in ns.
#[derive(Clone, Debug, Deserialize)]
pub(super) struct Channel {
    pub id: String,
    basis: String,
    addressing: String,
    pub max_abs_detuning: Option<f64>,
    pub max_amp: Option<f64>,
    pub min_avg_amp: Option<f64>,
    pub clock_period: NonZeroU32,
    pub min_duration: u32,
    pub max_duration: Option<u32>,
    pub mod_bandwidth: Option<f64>,
    pub custom_phase_jump_time: Option<u32>,
    pub bottom_detuning: Option<f64>,
    pub total_bottom_detuning: Option<f64>,
}

impl Channel {
    pub fn is_global_rydberg(&self) -> bool {
        self.basis == "ground-rydberg" && self.addressing == "Global"
    }
}

impl Device {
    /// From what Pulser's `to_abstract_repr` writes, or from `"analog"` or `"digital-analog"`.
    pub fn from_pulser(description: Value) -> Result<Self, Diagnostic> {
        if let Some(name) = description.as_str() {
            return Self::named(name).ok_or_else(|| {
                Diagnostic::new(format!("there is no device {description}"))
                    .with_hint("name analog or digital-analog, or give a Pulser device description")
            });
        }
        let limits = Limits::deserialize(&description)
            .map_err(|error| Diagnostic::new(format!("in the device description: {error}")))?;
        let Some(laser) =
            limits.channels.iter().find(|channel| channel.is_global_rydberg()).cloned()
        else {
            return Err(Diagnostic::new("the device has no global Rydberg channel"));
        };
        let stated = [
            laser.max_amp,
            laser.max_abs_detuning,
            limits.max_radial_distance,
            limits.max_layout_filling,
        ];
        let has_useless_limit = stated.into_iter().flatten().any(|limit| limit < LEAST_LIMIT);
        if has_useless_limit || !RYDBERG_LEVELS.contains(&limits.rydberg_level) {
            return Err(Diagnostic::new(
                "a device needs a Rydberg level from 50 to 100, and limits above zero",
            ));
        }
        Ok(Self { description, limits, laser })
    }

    /// A built-in device, by our spelling or by Pulser's.
    fn named(name: &str) -> Option<Self> {
        match name.to_lowercase().replace(['-', '_'], "").replace("device", "").as_str() {
            "analog" => Some(Self::analog()),
            "digitalanalog" => Some(Self::digital_analog()),
            _ => None,
        }
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.limits.name
    }

    /// C₆, in rad/µs·µm⁶.
    pub fn c6(&self) -> f64 {
        C6[self.limits.rydberg_level - RYDBERG_LEVELS.start()]
    }

    /// The greatest Ω to use. It is just below the limit, since Pulser rounds samples.
    pub fn max_amplitude(&self) -> f64 {
        self.laser.max_amp.unwrap_or(DEFAULT_AMPLITUDE) - DRIVE_MARGIN
    }

    /// The greatest |δ| to use, which is also just below the limit.
    pub fn max_detuning(&self) -> f64 {
        self.laser.max_abs_detuning.unwrap_or(DEFAULT_DETUNING) - DRIVE_MARGIN
    }

    /// The greatest |m| to use on so many atoms, if the device has a detuning map.
    pub fn max_map_detuning(&self, atoms: usize) -> Option<f64> {
        let channel = self.map_channel()?;
        let for_each_atom = channel.bottom_detuning.map_or(DEFAULT_DETUNING, f64::abs);
        let share_of_total =
            channel.total_bottom_detuning.map_or(f64::INFINITY, |total| -total / atoms as f64);
        Some(for_each_atom.min(share_of_total) - DRIVE_MARGIN)
    }

    /// The duration to use: 6000 ns, or the longest that the device allows if that is less.
    pub fn usual_duration(&self) -> u32 {
        let duration = self.longest_pulse().unwrap_or(u32::MAX).min(USUAL_NANOSECONDS);
        duration - duration % self.laser.clock_period
    }

    /// The most shots of one job.
    pub fn max_runs(&self) -> Option<u64> {
        self.limits.max_runs
    }

    /// The channel that plays a detuning map, if there is one.
    pub(super) fn map_channel(&self) -> Option<&Channel> {
        self.limits.dmm_objects.first()
    }

    pub(super) fn longest_pulse(&self) -> Option<u32> {
        [self.limits.max_sequence_duration, self.laser.max_duration].into_iter().flatten().min()
    }

    /// The least distance at which embedders place two atoms.
    pub(super) fn spacing(&self) -> f64 {
        self.limits.min_atom_distance.max(CLOSEST_SPACING)
    }

    /// The greatest distance from the middle at which embedders place an atom.
    pub(super) fn radius(&self) -> f64 {
        self.limits.max_radial_distance.unwrap_or(DEFAULT_RADIUS).min(WIDEST_RADIUS)
    }

    /// The only traps there are, if the device takes no new layouts: those of its largest.
    pub(super) fn fixed_traps(&self) -> Option<&[[f64; 2]]> {
        if self.limits.accepts_new_layouts != Some(false) {
            return None;
        }
        let layouts = self.limits.pre_calibrated_layouts.iter();
        layouts.map(|layout| &layout.coordinates[..]).max_by_key(|traps| traps.len())
    }

    fn max_filling(&self) -> f64 {
        self.limits.max_layout_filling.unwrap_or(DEFAULT_FILLING)
    }

    /// The fewest traps that a layout for so many atoms has.
    pub(super) fn traps_for(&self, atoms: usize) -> usize {
        if self.limits.requires_layout == Some(false) {
            return atoms;
        }
        let at_max_filling = (atoms as f64 / self.max_filling()).ceil() as usize;
        at_max_filling.max(self.limits.min_layout_traps.unwrap_or(1))
    }

    /// Refuses more atoms than the device can hold.
    pub(super) fn admits(&self, atoms: usize) -> Result<(), Diagnostic> {
        let mut most = self.limits.max_atom_num.unwrap_or(MOST_ATOMS).min(MOST_ATOMS);
        if let Some(traps) = self.fixed_traps().map(<[_]>::len).or(self.limits.max_layout_traps) {
            most = most.min((traps as f64 * self.max_filling()) as usize);
        }
        within(atoms as f64, most as f64, "atom", " atoms")
    }
}

/// A number at the precision with which Pulser compares positions.
pub(super) fn to_six_decimals(number: f64) -> f64 {
    const MILLION: f64 = 1e6;
    (number * MILLION).round() / MILLION
}

/// Refuses a value that is over one of a device's limits.
pub(super) fn within(value: f64, most: f64, limit: &str, unit: &str) -> Result<(), Diagnostic> {
    if value <= most {
        return Ok(());
    }
    let [value, most] = [value, most].map(to_six_decimals);
    Err(Diagnostic::new(format!(
        "over the device's {limit} limit: {value}{unit} where the most is {most}{unit}"
    )))
}
