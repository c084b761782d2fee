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

use crate::{all_states, list, numbers, ticking, vectors};

fn probabilities(timeline: &Timeline) -> Vec<f64> {
    timeline.emulate(1, &mut |_| true).unwrap().probabilities().collect()
}

fn assert_near(found: &[f64], expected: &[f64], tolerance: f64) {
    assert!(
        found.len() == expected.len()
            && found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= tolerance),
        "{found:?} is not {expected:?}"
    );
}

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
        probabilities(
            &Sequence::new(
                &Device::digital_analog(),
                &Register::new(atoms.to_vec()),
                steady(duration, PI),
            )
            .unwrap()
            .timeline(),
        )
    };
    for duration in [200, 500, 1000, 1700] {
        assert_near(
            &run(&[[0.0; 2]], duration)[1..],
            &[(PI * f64::from(duration) / 2000.0).sin().powi(2)],
            1e-3,
        );
    }
    // Far apart both are excited after a π pulse. Close by they share one excitation, √2 times as fast.
    assert_near(&run(&[[-40.0, 0.0], [40.0, 0.0]], 1000), &[0.0, 0.0, 0.0, 1.0], 1e-4);
    assert_near(&run(&[[-2.5, 0.0], [2.5, 0.0]], 708), &[0.0, 0.5, 0.5, 0.0], 1e-3);
}

#[test]
#[cfg_attr(not(has_shared), ignore = "needs ../shared")]
fn waveforms_devices_and_states_are_pulsers() {
    for case in list(&vectors("waveforms")["cases"]) {
        let samples = Waveform::Interpolated {
            values: numbers(&case["values"]),
            times: numbers(&case["times"]),
        }
        .samples(numbers(&case["duration_ns"]))
        .unwrap();
        assert_near(
            &Vec::from_iter(
                numbers::<Vec<usize>>(&case["sample_ns"]).into_iter().map(|time| samples[time]),
            ),
            &numbers::<Vec<f64>>(&case["samples"]),
            2e-9,
        );
    }
    for (name, description) in vectors("devices")["devices"].as_object().unwrap() {
        let limits = |device: Value| {
            Device::from_pulser(device).map(|device| {
                (
                    device.c6(),
                    device.max_amplitude(),
                    device.max_detuning(),
                    device.max_map_detuning(200),
                    device.max_runs(),
                )
            })
        };
        assert_eq!(limits(json!(name)), limits(description.clone()));
    }
    for case in list(&vectors("rydberg_states")["cases"]) {
        assert_near(
            &probabilities(&Timeline::from_pulser(&case["abstract_repr"].to_string()).unwrap()),
            &numbers::<Vec<f64>>(&case["probabilities"]),
            1e-3,
        );
    }
}

#[test]
#[cfg_attr(not(has_shared), ignore = "needs ../shared")]
fn the_pipeline_matches_or_beats_the_reference() {
    for case in list(&vectors("pipeline")["cases"]) {
        let q: Vec<Vec<f64>> = numbers(&case["Q"]);
        for run in list(&case["runs"]).iter().filter(|run| run["shaper"] == "heuristic") {
            let (device, register) = (
                Device::from_pulser(run["device"].clone()).unwrap(),
                Register::new(numbers(&run["coords_um"])),
            );
            let drive = Heuristic { has_map: numbers(&run["dmm_requested"]) }
                .shape(&q, &device, &register)
                .unwrap();
            assert_near(
                &numbers::<Vec<f64>>(&json!(drive.detuning)["values"]),
                &numbers::<Vec<f64>>(&run["drive"]["detuning_knots"]),
                1e-4,
            );
            let ground =
                usize::from_str_radix(case["ground_states"][0].as_str().unwrap(), 2).unwrap();
            assert_near(
                &[probabilities(&Sequence::new(&device, &register, drive).unwrap().timeline())
                    [ground]],
                &[numbers(&run["ground_probability"])],
                1e-3,
            );
            let error =
                Greedy::default().embed(&q, &device).unwrap().mismatch(&q, device.c6()).absolute;
            assert!(
                run["embedder"] != "greedy" || error <= numbers::<f64>(&run["error_l1"]) + 1e-3,
                "{error} for {run}"
            );
        }
        for (shaper, least) in [(run::Shaper::Matched, 0.79), (run::Shaper::Optimised, 0.9)] {
            let mut settings = Settings::default();
            (settings.solver, settings.quantum.shaper) = (Solver::Atoms, Some(shaper));
            let facts = &ticking(
                Bqm::from_matrix(Vartype::Binary, &q).unwrap().to_model().unwrap(),
                &settings,
                0.0,
            )
            .details["atoms"];
            assert!(
                numbers::<Vec<f64>>(&case["blade_error_shape_5_starts"])
                    .iter()
                    .all(|&theirs| numbers::<f64>(&facts["mismatch"]) <= theirs)
            );
            assert!(
                numbers::<f64>(&facts["optimum_probability"]) >= least,
                "{shaper:?} reaches {}",
                facts["optimum_probability"]
            );
        }
    }
}

#[test]
fn a_refusal_names_the_limit_or_the_pair() {
    let (device, pair) = (Device::analog(), vec![[0.0, 0.0], [6.0, 0.0]]);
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
        assert!(
            Sequence::new(&device, &Register::new(atoms), drive)
                .unwrap_err()
                .message
                .contains(limit),
            "{limit}"
        );
    }
    let frustrated = Bqm::qubo(
        [
            ("a", "b", -4.0),
            ("b", "c", 4.0),
            ("a", "c", 4.0),
            ("a", "a", 1.0),
            ("b", "b", 1.0),
            ("c", "c", -3.0),
        ],
        0.0,
    );
    assert!(Instance::new(&frustrated, &device).unwrap_err().message.starts_with("`a` and `b`"));
}

#[test]
fn the_gallerys_masts_are_found_by_the_atoms_alone() {
    let (reading, mut settings) = (
        annealab::formats::read(include_bytes!("../../examples/atoms.anl"), &Default::default())
            .unwrap(),
        Settings::default(),
    );
    let best = ticking(reading.clone(), &settings, 1e-4).objective;
    settings.solver = Solver::Atoms;
    let report = ticking(reading, &settings, 0.0);
    assert!(
        report.objective == best
            && report.details["atoms"]["before_descent"]["optimum_share"].as_f64() > Some(0.7),
        "{:?}",
        report.details["atoms"]["before_descent"]
    );
}

#[test]
fn the_optimiser_follows_a_cost_of_ones_own_and_can_be_stopped() {
    let (device, q) = (Device::digital_analog(), [vec![-1.0]]);
    let (register, mut heard) = (Blade::default().embed(&q, &device).unwrap(), 0);
    let mut watch = |update: annealab::quantum::Update| {
        heard += usize::from(update.value.is_some());
        heard < 30
    };
    let mut shaper = Optimised::default();
    shaper.cost = Some(&|bits| f64::from(bits[0]));
    shaper.watch = Some(&mut watch);
    let excited = [&mut shaper as &mut dyn Shaper, &mut Matched].map(|shaper| {
        probabilities(
            &Sequence::new(&device, &register, shaper.shape(&q, &device, &register).unwrap())
                .unwrap()
                .timeline(),
        )[1]
    });
    assert!(excited[0] < 0.1 && excited[1] > 0.95 && heard == 30, "{excited:?}");
}

proptest! {
    #![proptest_config(crate::seeded(300))]

    #[test]
    fn flipping_and_fixing_keep_the_least_cost(entries in prop::collection::vec((0..6, 0..6, -4..5), 1..12)) {
        let qubo = Bqm::qubo(entries.into_iter().map(|(u, v, bias): (i32, i32, i32)| (u, v, f64::from(bias))), 0.0);
        let Ok(instance) = Instance::new(&qubo, &Device::analog()) else { return Ok(()) };
        let (q, resting) = (instance.matrix(), qubo.energy(&instance.restore(&[false; 6])));
        let cost = |x: &[bool]| (0..q.len() * q.len()).map(|cell| (cell / q.len(), cell % q.len())).map(|(i, j)| q[i][j] * f64::from(x[i] && x[j])).sum::<f64>();
        prop_assert!(all_states(q.len()).all(|x| cost(&x) + resting == qubo.energy(&instance.restore(&x))));
        prop_assert_eq!(all_states(q.len()).map(|x| cost(&x) + resting).reduce(f64::min), all_states(qubo.len()).map(|x| qubo.energy(&x)).reduce(f64::min));
    }
}
