//! A machine's limits, from a description in Pulser's form.

use std::f64::consts::PI;

use serde::Deserialize;
use serde_json::{Value, json};

use crate::text::Diagnostic;

/// C₆ of rubidium at the Rydberg levels from 50 up, in rad/µs·µm⁶, as Pulser tabulates it.
#[rustfmt::skip]
const C6: [f64; 51] = [
    96120.72, 122241.6, 154693.02, 194740.36, 243973.91, 304495.01, 378305.98, 468027.05, 576714.85, 707911.38,
    865723.02, 1054903.11, 1281042.11, 1550531.15, 1870621.31, 2249728.57, 2697498.69, 3224987.51, 3844734.37, 4571053.32,
    5420158.53, 6410399.4, 7562637.31, 8900342.14, 10449989.62, 12241414.53, 14308028.03, 16687329.94, 19421333.62, 22557029.94,
    26146720.74, 30248886.65, 34928448.69, 40257623.67, 46316557.88, 53194043.52, 60988354.64, 69808179.15, 79773468.88, 91016513.07,
    103677784.57, 117933293.96, 133943541.9, 151907135.94, 172036137.34, 194562889.89, 219741590.56, 247850178.91, 279192193.77, 314098829.39,
    352931119.11,
];

/// A neutral-atom machine.
#[derive(Clone, Debug)]
pub struct Device {
    pub(super) description: Value,
    pub(super) limits: Limits,
    pub(super) laser: Channel,
}

/// An absent limit is no limit.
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
    pub dmm_objects: Vec<Channel>,
}

#[derive(Clone, Debug, Deserialize)]
pub(super) struct Layout {
    pub coordinates: Vec<[f64; 2]>,
}

#[derive(Clone, Debug, Deserialize)]
pub(super) struct Channel {
    pub id: String,
    basis: String,
    addressing: String,
    pub max_abs_detuning: Option<f64>,
    pub max_amp: Option<f64>,
    pub min_avg_amp: Option<f64>,
    pub clock_period: std::num::NonZeroU32,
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

fn channel(id: &str, amplitude: f64, extra: Value) -> Value {
    let common = json!({
        "id": id, "basis": "ground-rydberg", "addressing": "Global", "max_abs_detuning": 40.0 * PI, "max_amp": amplitude,
        "min_retarget_interval": null, "fixed_retarget_t": null, "max_targets": null,
        "clock_period": 4, "min_duration": 16, "max_duration": 1 << 26, "mod_bandwidth": null, "eom_config": null,
    });
    merged(common, extra)
}

fn merged(mut base: Value, extra: Value) -> Value {
    extra.as_object().into_iter().flatten().for_each(|(name, value)| base[name] = value.clone());
    base
}

impl Device {
    fn built_in(own: Value) -> Self {
        let common = json!({
            "version": "1", "dimensions": 2, "interaction_coeff_xy": null, "supports_slm_mask": false, "max_layout_filling": 0.5,
            "reusable_channels": false, "pre_calibrated_layouts": [], "is_virtual": false,
        });
        Self::from_pulser(merged(common, own)).expect("the description is whole")
    }

    /// The limits of Pulser's `AnalogDevice`, which has one global laser.
    pub fn analog() -> Self {
        Self::built_in(json!({
            "name": "AnalogDevice", "rydberg_level": 60, "min_atom_distance": 5, "max_atom_num": 80, "max_radial_distance": 38,
            "max_sequence_duration": 6000, "max_runs": 2000,
            "channels": [channel("rydberg_global", 4.0 * PI, json!({"mod_bandwidth": 8, "max_duration": 100_000_000}))],
        }))
    }

    /// The limits of Pulser's `DigitalAnalogDevice`, which also has a detuning map.
    pub fn digital_analog() -> Self {
        let map = json!({"max_abs_detuning": null, "bottom_detuning": -40.0 * PI, "total_bottom_detuning": -4000.0 * PI});
        Self::built_in(json!({
            "name": "DigitalAnalogDevice", "rydberg_level": 70, "min_atom_distance": 4, "max_atom_num": 100, "max_radial_distance": 50,
            "channels": [channel("rydberg_global", 5.0 * PI, Value::Null)], "dmm_objects": [channel("dmm_0", 0.0, map)],
        }))
    }

    /// From what Pulser's `to_abstract_repr` writes, or from `"analog"` or `"digital-analog"`.
    pub fn from_pulser(description: Value) -> Result<Self, Diagnostic> {
        match description
            .as_str()
            .map(|name| name.to_lowercase().replace(['-', '_'], "").replace("device", ""))
            .as_deref()
        {
            Some("analog") => return Ok(Self::analog()),
            Some("digitalanalog") => return Ok(Self::digital_analog()),
            Some(_) => {
                return Err(Diagnostic::new(format!("there is no device {description}"))
                    .with_hint(
                        "name analog or digital-analog, or give a Pulser device description",
                    ));
            }
            None => {}
        }
        let limits = Limits::deserialize(&description)
            .map_err(|error| Diagnostic::new(format!("in the device description: {error}")))?;
        let laser = limits.channels.iter().find(|channel| channel.is_global_rydberg()).cloned();
        let laser =
            laser.ok_or_else(|| Diagnostic::new("the device has no global Rydberg channel"))?;
        let sizes = [
            laser.max_amp,
            laser.max_abs_detuning,
            limits.max_radial_distance,
            limits.max_layout_filling,
        ];
        if !(50..=100).contains(&limits.rydberg_level)
            || sizes.into_iter().flatten().any(|size| size < 0.01)
        {
            return Err(Diagnostic::new(
                "a device needs a Rydberg level from 50 to 100, and limits above zero",
            ));
        }
        Ok(Self { description, limits, laser })
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.limits.name
    }

    /// C₆, in rad/µs·µm⁶.
    pub fn c6(&self) -> f64 {
        C6[self.limits.rydberg_level - 50]
    }

    /// The greatest Ω to use. Like the next, it is a hair below the limit, since Pulser rounds samples.
    pub fn max_amplitude(&self) -> f64 {
        self.laser.max_amp.unwrap_or(5.0 * PI) - 1e-6
    }

    /// The greatest |δ| to use.
    pub fn max_detuning(&self) -> f64 {
        self.laser.max_abs_detuning.unwrap_or(40.0 * PI) - 1e-6
    }

    /// The greatest |m| to use on so many atoms, if the device has a detuning map.
    pub fn max_map_detuning(&self, atoms: usize) -> Option<f64> {
        let map = self.limits.dmm_objects.first()?;
        let shared = map.total_bottom_detuning.map_or(f64::INFINITY, |total| -total / atoms as f64);
        Some(map.bottom_detuning.map_or(40.0 * PI, f64::abs).min(shared) - 1e-6)
    }

    /// The duration to use: 6000 ns, or the longest that the device allows.
    pub fn usual_duration(&self) -> u32 {
        let longest = [self.limits.max_sequence_duration, self.laser.max_duration]
            .into_iter()
            .flatten()
            .fold(6000, u32::min);
        longest - longest % self.laser.clock_period
    }

    /// The most shots of one job.
    pub fn max_runs(&self) -> Option<u64> {
        self.limits.max_runs
    }

    pub(super) fn spacing(&self) -> f64 {
        self.limits.min_atom_distance.max(4.0)
    }

    pub(super) fn radius(&self) -> f64 {
        self.limits.max_radial_distance.unwrap_or(100.0).min(200.0)
    }

    /// The only traps there are, if the device takes no new layouts.
    pub(super) fn fixed_traps(&self) -> Option<&[[f64; 2]]> {
        let largest =
            self.limits.pre_calibrated_layouts.iter().max_by_key(|layout| layout.coordinates.len());
        largest
            .filter(|_| self.limits.accepts_new_layouts == Some(false))
            .map(|layout| &layout.coordinates[..])
    }

    /// The fewest traps that a layout for so many atoms has.
    pub(super) fn traps_for(&self, atoms: usize) -> usize {
        let filled = (atoms as f64 / self.limits.max_layout_filling.unwrap_or(0.5)).ceil() as usize;
        if self.limits.requires_layout == Some(false) {
            atoms
        } else {
            filled.max(self.limits.min_layout_traps.unwrap_or(1))
        }
    }

    pub(super) fn admits(&self, atoms: usize) -> Result<(), Diagnostic> {
        let traps = self.fixed_traps().map(<[_]>::len).or(self.limits.max_layout_traps);
        let by_traps = traps
            .map(|traps| (traps as f64 * self.limits.max_layout_filling.unwrap_or(0.5)) as usize);
        let most = self.limits.max_atom_num.into_iter().chain(by_traps).fold(256, usize::min);
        super::within(atoms as f64, most as f64, "atom", " atoms")
    }
}
