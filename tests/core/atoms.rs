//! Atoms against Pulser's vectors, the reference pipeline, and physics on paper.

use std::f64::consts::PI;

use annealab::model::{Bqm, Vartype};
use annealab::quantum::atoms::{
    Blade, Device, Drive, Embedder, Greedy, Heuristic, Instance, Matched, Optimised, Register,
    Sequence, Shaper, Timeline, Waveform,
};
use annealab::run::{self, Settings, Solver};
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::{all_states, assert_all_near, assert_near, list, numbers, ticking, vectors};

fn floats(value: &Value) -> Vec<f64> {
    numbers(value)
}

fn probabilities(timeline: &Timeline) -> Vec<f64> {
    timeline.emulate(1, &mut |_| true).unwrap().probabilities().collect()
}

/// The probability of each state after a drive.
fn outcome(device: &Device, register: &Register, drive: Drive) -> Vec<f64> {
    probabilities(&Sequence::new(device, register, drive).unwrap().timeline())
}

/// A constant amplitude with no detuning.
fn steady(duration: u32, amplitude: f64) -> Drive {
    Drive {
        duration,
        amplitude: Waveform::Constant { value: amplitude },
        detuning: Waveform::Constant { value: 0.0 },
        map: None,
    }
}

#[test]
fn one_atom_oscillates_and_two_block_each_other() {
    let run = |atoms: &[[f64; 2]], duration| {
        outcome(&Device::digital_analog(), &Register::new(atoms.to_vec()), steady(duration, PI))
    };
    for duration in [200, 500, 1000, 1700] {
        let rabi = (PI * f64::from(duration) / 2000.0).sin().powi(2);
        assert_near(run(&[[0.0; 2]], duration)[1], rabi, 1e-3);
    }
    // Far apart both are excited after a π pulse. Close by they share one excitation, √2 times as fast.
    assert_all_near(&run(&[[-40.0, 0.0], [40.0, 0.0]], 1000), &[0.0, 0.0, 0.0, 1.0], 1e-4);
    assert_all_near(&run(&[[-2.5, 0.0], [2.5, 0.0]], 708), &[0.0, 0.5, 0.5, 0.0], 1e-3);
}

#[test]
fn a_sequence_with_a_detuning_map_is_read_back_as_it_was_written() {
    let device = Device::digital_analog();
    let q = [vec![-3.0, 2.0], vec![2.0, -1.0]];
    let register = Register::new(vec![[-4.0, 0.0], [4.0, 1.0]]);
    let drive = Matched.shape(&q, &device, &register).unwrap();
    assert!(drive.map.is_some());
    let sequence = Sequence::new(&device, &register, drive).unwrap();
    let read_back = Timeline::from_pulser(&sequence.to_pulser().to_string()).unwrap();
    assert_eq!(probabilities(&read_back), probabilities(&sequence.timeline()));
}

/// Ramsey's experiment: two π/2 pulses excite an atom with probability cos²(φ/2), where φ is the
/// second one's phase against the first.
#[test]
fn two_pulses_of_a_pulser_sequence_interfere_by_their_phases() {
    let device = Device::digital_analog();
    let mut file = Sequence::new(&device, &Register::new(vec![[0.0; 2]]), steady(16, 0.0))
        .unwrap()
        .to_pulser();
    let half_flip = |phase: f64| {
        json!({
            "op": "pulse", "channel": "g", "protocol": "min-delay", "phase": phase, "post_phase_shift": 0.0,
            "amplitude": {"kind": "blackman", "duration": 400, "area": PI / 2.0},
            "detuning": {"kind": "constant", "duration": 400, "value": 0.0},
        })
    };
    let delay = json!({"op": "delay", "channel": "g", "time": 100});
    for (phase, shift) in [(0.0, 0.0), (1.0, 0.0), (1.0, 0.5), (0.0, PI)] {
        let phase_shift =
            json!({"op": "phase_shift", "phi": shift, "targets": [0], "basis": "ground-rydberg"});
        file["operations"] = json!([half_flip(0.0), delay, phase_shift, half_flip(phase)]);
        let excited = probabilities(&Timeline::from_pulser(&file.to_string()).unwrap())[1];
        assert_near(excited, ((phase + shift) / 2.0).cos().powi(2), 1e-3);
    }
}

#[test]
fn a_huge_clock_period_is_refused_before_its_samples_are_made() {
    let register = Register::new(vec![[0.0; 2]]);
    let mut file =
        Sequence::new(&Device::analog(), &register, steady(16, 1.0)).unwrap().to_pulser();
    file["device"]["channels"][0]["clock_period"] = json!(u32::MAX);
    file["operations"][0]["amplitude"] = json!({"kind": "blackman", "duration": 16, "area": 1.0});
    let refusal = Timeline::from_pulser(&file.to_string()).unwrap_err();
    assert!(refusal.message.contains("nanoseconds limit"), "{refusal}");
}

#[test]
#[cfg_attr(not(has_shared), ignore = "needs ../shared")]
fn waveforms_are_pulsers() {
    for case in list(&vectors("waveforms")["cases"]) {
        let waveform = Waveform::Interpolated {
            values: numbers(&case["values"]),
            times: numbers(&case["times"]),
        };
        let samples = waveform.samples(numbers(&case["duration_ns"])).unwrap();
        let times: Vec<usize> = numbers(&case["sample_ns"]);
        let found: Vec<f64> = times.into_iter().map(|time| samples[time]).collect();
        assert_all_near(&found, &floats(&case["samples"]), 2e-9);
    }
}

#[test]
#[cfg_attr(not(has_shared), ignore = "needs ../shared")]
fn the_built_in_devices_are_pulsers() {
    for (name, description) in vectors("devices")["devices"].as_object().unwrap() {
        let ours = Device::from_pulser(json!(name)).unwrap();
        let theirs = Device::from_pulser(description.clone()).unwrap();
        assert_eq!(ours.c6(), theirs.c6());
        assert_eq!(ours.max_amplitude(), theirs.max_amplitude());
        assert_eq!(ours.max_detuning(), theirs.max_detuning());
        assert_eq!(ours.max_map_detuning(200), theirs.max_map_detuning(200));
        assert_eq!(ours.max_runs(), theirs.max_runs());
    }
}

#[test]
#[cfg_attr(not(has_shared), ignore = "needs ../shared")]
fn final_states_are_pulsers() {
    for case in list(&vectors("rydberg_states")["cases"]) {
        let timeline = Timeline::from_pulser(&case["abstract_repr"].to_string()).unwrap();
        assert_all_near(&probabilities(&timeline), &floats(&case["probabilities"]), 1e-3);
    }
}

#[test]
#[cfg_attr(not(has_shared), ignore = "needs ../shared")]
fn the_heuristic_drive_and_the_greedy_register_are_the_references() {
    for case in list(&vectors("pipeline")["cases"]) {
        let q: Vec<Vec<f64>> = numbers(&case["Q"]);
        let ground = usize::from_str_radix(case["ground_states"][0].as_str().unwrap(), 2).unwrap();
        for run in list(&case["runs"]).iter().filter(|run| run["shaper"] == "heuristic") {
            let device = Device::from_pulser(run["device"].clone()).unwrap();
            let register = Register::new(numbers(&run["coords_um"]));
            let mut shaper = Heuristic { has_map: numbers(&run["dmm_requested"]) };
            let drive = shaper.shape(&q, &device, &register).unwrap();
            let knots = floats(&json!(drive.detuning)["values"]);
            assert_all_near(&knots, &floats(&run["drive"]["detuning_knots"]), 1e-4);
            assert_near(
                outcome(&device, &register, drive)[ground],
                numbers(&run["ground_probability"]),
                1e-3,
            );
            if run["embedder"] == "greedy" {
                let ours = Greedy::default().embed(&q, &device).unwrap();
                let error = ours.mismatch(&q, device.c6()).absolute;
                assert!(error <= numbers::<f64>(&run["error_l1"]) + 1e-3, "{error} for {run}");
            }
        }
    }
}

#[test]
#[cfg_attr(not(has_shared), ignore = "needs ../shared")]
fn the_default_pipeline_beats_the_reference() {
    for case in list(&vectors("pipeline")["cases"]) {
        let q: Vec<Vec<f64>> = numbers(&case["Q"]);
        let model = Bqm::from_matrix(Vartype::Binary, &q).unwrap().to_model().unwrap();
        let their_best =
            floats(&case["blade_error_shape_5_starts"]).into_iter().fold(1.0, f64::min);
        for (shaper, least) in [(run::Shaper::Matched, 0.79), (run::Shaper::Optimised, 0.9)] {
            let mut settings = Settings::default();
            settings.solver = Solver::Atoms;
            settings.quantum.shaper = Some(shaper);
            let details = &ticking(model.clone(), &settings, 0.0).details["atoms"];
            assert!(numbers::<f64>(&details["mismatch"]) <= their_best);
            let probability: f64 = numbers(&details["optimum_probability"]);
            assert!(probability >= least, "{shaper:?} reaches {probability}");
        }
    }
}

#[test]
fn a_refused_sequence_names_the_limit() {
    let pair = vec![[0.0, 0.0], [6.0, 0.0]];
    let detuned =
        Drive { detuning: Waveform::Ramp { start: 0.0, stop: 130.0 }, ..steady(100, 1.0) };
    for (atoms, drive, limit) in [
        (vec![[0.0, 0.0], [4.9, 0.0]], steady(100, 1.0), "spacing limit"),
        (vec![[39.0, 0.0]], steady(100, 1.0), "radius limit"),
        (vec![[0.0; 2]; 81], steady(100, 1.0), "atom limit"),
        (pair.clone(), steady(6001, 1.0), "duration limit"),
        (pair.clone(), steady(8, 1.0), "duration limit"),
        (pair.clone(), steady(100, 13.0), "amplitude limit"),
        (pair, detuned, "detuning limit"),
    ] {
        let refusal = Sequence::new(&Device::analog(), &Register::new(atoms), drive).unwrap_err();
        assert!(refusal.message.contains(limit), "{refusal} does not name the {limit}");
    }
}

#[test]
fn a_frustrated_problem_is_refused_with_its_negative_pair() {
    let couplings = [("a", "b", -4.0), ("b", "c", 4.0), ("a", "c", 4.0)];
    let linear = [("a", "a", 1.0), ("b", "b", 1.0), ("c", "c", -3.0)];
    let frustrated = Bqm::qubo([couplings, linear].concat(), 0.0);
    let refusal = Instance::new(&frustrated, &Device::analog()).unwrap_err();
    assert!(refusal.message.starts_with("`a` and `b`"), "{refusal}");
}

#[test]
fn the_gallerys_masts_are_found_by_the_atoms_alone() {
    let masts = include_bytes!("../../examples/atoms.anl");
    let reading = annealab::formats::read(masts, &Default::default()).unwrap();
    let mut settings = Settings::default();
    let best = ticking(reading.clone(), &settings, 1e-4).objective;
    settings.solver = Solver::Atoms;
    let report = ticking(reading, &settings, 0.0);
    assert_eq!(report.objective, best);
    let measured = &report.details["atoms"]["before_descent"];
    assert!(measured["optimum_share"].as_f64() > Some(0.7), "{measured}");
}

#[test]
fn the_optimiser_follows_a_cost_of_ones_own_and_can_be_stopped() {
    let device = Device::digital_analog();
    let q = [vec![-1.0]];
    let register = Blade::default().embed(&q, &device).unwrap();
    let mut trials = 0;
    let mut watch = |update: annealab::quantum::Update| {
        trials += usize::from(update.value.is_some());
        trials < 30
    };
    // The matrix rewards exciting the atom, and this cost punishes it.
    let mut optimised = Optimised::default();
    optimised.cost = Some(&|bits| f64::from(bits[0]));
    optimised.watch = Some(&mut watch);
    let excited = |shaper: &mut dyn Shaper| {
        outcome(&device, &register, shaper.shape(&q, &device, &register).unwrap())[1]
    };
    assert!(excited(&mut optimised) < 0.1);
    assert!(excited(&mut Matched) > 0.95);
    assert_eq!(trials, 30);
}

/// xᵀQx.
fn quadratic_form(q: &[Vec<f64>], x: &[bool]) -> f64 {
    let ones = || (0..q.len()).filter(|&i| x[i]);
    ones().flat_map(|i| ones().map(move |j| q[i][j])).sum()
}

proptest! {
    #![proptest_config(crate::seeded(300))]

    #[test]
    fn flipping_and_fixing_keep_the_least_cost(
        entries in prop::collection::vec((0..6_i32, 0..6_i32, -4..5_i32), 1..12),
    ) {
        let qubo = Bqm::qubo(entries.into_iter().map(|(u, v, bias)| (u, v, f64::from(bias))), 0.0);
        let instance = Instance::new(&qubo, &Device::analog());
        prop_assume!(instance.is_ok(), "it is frustrated");
        let instance = instance.unwrap();
        let q = instance.matrix();
        let at_rest = qubo.energy(&instance.restore(&[false; 6]));
        let mut least = f64::INFINITY;
        for excited in all_states(q.len()) {
            let cost = at_rest + quadratic_form(q, &excited);
            prop_assert_eq!(cost, qubo.energy(&instance.restore(&excited)));
            least = least.min(cost);
        }
        let energies = all_states(qubo.len()).map(|bits| qubo.energy(&bits));
        prop_assert_eq!(least, energies.fold(f64::INFINITY, f64::min));
    }
}
