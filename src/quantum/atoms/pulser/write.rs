//! Writing a sequence of one pulse, with the fields named as Pulser names them.

use indexmap::IndexMap;
use serde::Serialize;
use serde_json::{Map, Value};

use crate::quantum::atoms::{Device, Drive, Waveform};

/// The name under which the sequence declares its global channel.
const CHANNEL: &str = "g";

#[derive(Serialize)]
struct SequenceFile<'a> {
    version: &'static str,
    name: &'static str,
    device: &'a Value,
    register: Vec<Atom>,
    /// The device's id for each declared channel.
    channels: IndexMap<&'static str, &'a str>,
    variables: Map<String, Value>,
    operations: Vec<Operation<'a>>,
    measurement: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    layout: Option<Layout<'a>>,
}

#[derive(Serialize)]
struct Atom {
    name: String,
    x: f64,
    y: f64,
}

#[derive(Serialize)]
struct Layout<'a> {
    coordinates: &'a [[f64; 2]],
}

#[derive(Serialize)]
#[serde(tag = "op", rename_all = "snake_case")]
enum Operation<'a> {
    Pulse {
        channel: &'static str,
        protocol: &'static str,
        amplitude: TimedWaveform<'a>,
        detuning: TimedWaveform<'a>,
        phase: f64,
        post_phase_shift: f64,
    },
    ConfigDetuningMap {
        detuning_map: WeightedTraps,
        dmm_id: &'a str,
    },
    AddDmmDetuning {
        protocol: &'static str,
        waveform: TimedWaveform<'a>,
        dmm_name: &'a str,
    },
}

#[derive(Serialize)]
struct TimedWaveform<'a> {
    #[serde(flatten)]
    waveform: &'a Waveform,
    duration: u32,
}

#[derive(Serialize)]
struct WeightedTraps {
    traps: Vec<WeightedTrap>,
}

#[derive(Serialize)]
struct WeightedTrap {
    weight: f64,
    x: f64,
    y: f64,
}

/// `traps` are the atoms' and the empty ones.
pub(crate) fn write(
    device: &Device,
    atoms: &[[f64; 2]],
    traps: &[[f64; 2]],
    drive: &Drive,
) -> Value {
    let named = |(number, &[x, y]): (usize, &[f64; 2])| Atom { name: format!("q{number}"), x, y };
    serde_json::json!(SequenceFile {
        version: "1",
        name: "annealab",
        device: &device.description,
        register: atoms.iter().enumerate().map(named).collect(),
        channels: IndexMap::from([(CHANNEL, device.laser.id.as_str())]),
        variables: Map::new(),
        operations: operations(device, atoms, drive),
        measurement: "ground-rydberg",
        layout: (traps.len() > atoms.len()).then_some(Layout { coordinates: traps }),
    })
}

fn operations<'a>(device: &'a Device, atoms: &[[f64; 2]], drive: &'a Drive) -> Vec<Operation<'a>> {
    let timed = |waveform| TimedWaveform { waveform, duration: drive.duration };
    let mut operations = vec![Operation::Pulse {
        channel: CHANNEL,
        protocol: "min-delay",
        amplitude: timed(&drive.amplitude),
        detuning: timed(&drive.detuning),
        phase: 0.0,
        post_phase_shift: 0.0,
    }];
    if let (Some(map), Some(channel)) = (&drive.map, device.map_channel()) {
        let traps =
            atoms.iter().zip(&map.weights).map(|(&[x, y], &weight)| WeightedTrap { weight, x, y });
        let detuning_map = WeightedTraps { traps: traps.collect() };
        operations.push(Operation::ConfigDetuningMap { detuning_map, dmm_id: &channel.id });
        // Without a delay, the map plays alongside the pulse.
        operations.push(Operation::AddDmmDetuning {
            protocol: "no-delay",
            waveform: timed(&map.waveform),
            dmm_name: &channel.id,
        });
    }
    operations
}
