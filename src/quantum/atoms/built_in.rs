//! The two devices that need no description: Pulser's `AnalogDevice` and `DigitalAnalogDevice`.
//!
//! They are JSON documents like any other device, since a sequence carries its device's description.

use std::f64::consts::PI;

use serde_json::{Value, json};

use super::Device;

/// An object with further fields, which replace those of the same name.
fn merged(mut base: Value, extra: Value) -> Value {
    if let Value::Object(fields) = extra {
        for (name, value) in fields {
            base[name] = value;
        }
    }
    base
}

fn channel(id: &str, max_amp: f64) -> Value {
    json!({
        "id": id,
        "basis": "ground-rydberg",
        "addressing": "Global",
        "max_abs_detuning": 40.0 * PI,
        "max_amp": max_amp,
        "min_retarget_interval": null,
        "fixed_retarget_t": null,
        "max_targets": null,
        "clock_period": 4,
        "min_duration": 16,
        "max_duration": 1 << 26,
        "mod_bandwidth": null,
        "eom_config": null,
    })
}

fn device(own_fields: Value) -> Device {
    let common_fields = json!({
        "version": "1",
        "dimensions": 2,
        "interaction_coeff_xy": null,
        "supports_slm_mask": false,
        "max_layout_filling": 0.5,
        "reusable_channels": false,
        "pre_calibrated_layouts": [],
        "is_virtual": false,
    });
    Device::from_pulser(merged(common_fields, own_fields)).expect("the description is whole")
}

impl Device {
    /// The limits of Pulser's `AnalogDevice`, which has one global laser.
    pub fn analog() -> Self {
        let modulation = json!({"mod_bandwidth": 8, "max_duration": 100_000_000});
        device(json!({
            "name": "AnalogDevice",
            "rydberg_level": 60,
            "min_atom_distance": 5,
            "max_atom_num": 80,
            "max_radial_distance": 38,
            "max_sequence_duration": 6000,
            "max_runs": 2000,
            "channels": [merged(channel("rydberg_global", 4.0 * PI), modulation)],
        }))
    }

    /// The limits of Pulser's `DigitalAnalogDevice`, which also has a detuning map.
    pub fn digital_analog() -> Self {
        let map_limits = json!({
            "max_abs_detuning": null,
            "bottom_detuning": -40.0 * PI,
            "total_bottom_detuning": -4000.0 * PI,
        });
        device(json!({
            "name": "DigitalAnalogDevice",
            "rydberg_level": 70,
            "min_atom_distance": 4,
            "max_atom_num": 100,
            "max_radial_distance": 50,
            "channels": [channel("rydberg_global", 5.0 * PI)],
            "dmm_objects": [merged(channel("dmm_0", 0.0), map_limits)],
        }))
    }
}
