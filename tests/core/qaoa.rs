//! QAOA against the peer's vectors, finite differences and brute force.

use annealab::model::{Bqm, Coupling, Label, Model, Vartype};
use annealab::problems::{Graph, MaxCut, Problem};
use annealab::quantum::Counts;
use annealab::quantum::qaoa::tree::Tree;
use annealab::quantum::qaoa::{
    Estimator, FromSamples, OneLayer, Optimiser, Qaoa, StateVector, ramp,
};
use annealab::run::{Settings, Solver};
use proptest::prelude::*;
use serde_json::Value;

use crate::{list, numbers, ticking, vectors};

fn near(found: f64, expected: &Value, tolerance: f64) {
    assert!((found - expected.as_f64().unwrap()).abs() <= tolerance, "{found} is not {expected}");
}

fn bits(text: &str) -> Vec<bool> {
    text.chars().map(|digit| digit == '1').collect()
}

fn qubo(case: &Value) -> Bqm {
    let bare =
        Bqm::from_matrix(Vartype::Binary, &numbers::<Vec<Vec<f64>>>(&case["qubo_upper"])).unwrap();
    Bqm::new(
        Vartype::Binary,
        bare.labels().to_vec(),
        bare.linear().to_vec(),
        bare.couplings().to_vec(),
        numbers(&case["qubo_offset"]),
    )
}

fn named(name: &Value) -> Bqm {
    qubo(list(&vectors("qaoa_states")["cases"]).iter().find(|case| case["id"] == *name).unwrap())
}

fn at(cost: &Bqm, run: &Value) -> Qaoa {
    Qaoa::new(cost, 1)
        .unwrap()
        .with_angles(&numbers::<Vec<f64>>(&run["gammas"]), &numbers::<Vec<f64>>(&run["betas"]))
        .unwrap()
}

#[test]
#[cfg_attr(not(has_shared), ignore = "needs ../shared")]
fn states_are_the_peers() {
    for case in list(&vectors("qaoa_states")["cases"]) {
        for run in list(&case["runs"]) {
            let (qaoa, mut simulator) = (at(&qubo(case), run), StateVector::default());
            qaoa.hamiltonian()
                .fields()
                .iter()
                .zip(list(&case["hamiltonian"]["h"]))
                .for_each(|(&field, expected)| near(field, expected, 1e-10));
            near(qaoa.estimate(&mut simulator).unwrap(), &run["expectation"], 1e-10);
            simulator
                .probabilities(&qaoa)
                .unwrap()
                .zip(list(&run["probabilities"]))
                .for_each(|(found, expected)| near(found, expected, 1e-10));
            qaoa.estimate(&mut OneLayer)
                .into_iter()
                .for_each(|value| near(value, &run["expectation"], 1e-10));
        }
    }
}

#[test]
#[cfg_attr(not(has_shared), ignore = "needs ../shared")]
fn training_matches_or_beats_the_peers() {
    for case in list(&vectors("qaoa_tools")["training"]) {
        let (layers, simulator) = (numbers(&case["p"]), &mut StateVector::default());
        ramp(layers, 0.4, -0.4)
            .into_iter()
            .zip(list(&case["ramp_angles"]))
            .for_each(|(angle, expected)| near(angle, expected, 1e-10));
        let (qaoa, value) =
            Qaoa::trained(&named(&case["case"]), layers, simulator, &mut |_| true).unwrap();
        assert!(
            value.unwrap() <= numbers::<f64>(&case["trained_expectation"]) + 1e-3,
            "{value:?} for {case}"
        );
        near(qaoa.estimate(simulator).unwrap(), &value.into(), 1e-9);
    }
}

#[test]
#[cfg_attr(not(has_shared), ignore = "needs ../shared")]
fn statistics_of_counts_are_the_peers() {
    let case = &vectors("qaoa_tools")["counts_statistics"];
    let counts = case["counts"].as_object().unwrap();
    let (cost, counts): (_, Counts) = (
        named(&case["case"]),
        counts.iter().map(|(key, count)| (bits(key), numbers(count))).collect(),
    );
    near(counts.cvar(&cost, 1.0), &case["mean"], 1e-10);
    list(&case["cvar"]).iter().for_each(|tail| {
        near(counts.cvar(&cost, numbers(&tail["quantile"])), &tail["value"], 1e-10)
    });
    for (from, to) in case["best_single_flip"].as_object().unwrap() {
        assert_eq!(
            Counts::from_iter([(bits(from), 2)]).descended(&cost, 1),
            Counts::from_iter([(bits(to.as_str().unwrap()), 2)])
        );
    }
}

#[test]
#[cfg_attr(not(has_shared), ignore = "needs ../shared")]
fn fixing_leaves_the_peers_qubo() {
    for case in list(&vectors("qaoa_tools")["fix_variables"]) {
        let mut model = named(&case["case"]).to_model().unwrap();
        case["fix"].as_object().unwrap().iter().for_each(|(var, value)| {
            model.fix(model.var(var.parse().unwrap()), numbers(value)).unwrap()
        });
        let (compiled, reduced) = (
            annealab::compile::compile(&model, &Default::default()).unwrap(),
            bits(case["reduced_bits"].as_str().unwrap()),
        );
        let expected = list(&case["reduced_qubo_upper"]).iter().flat_map(list);
        compiled
            .qubo()
            .to_matrix()
            .unwrap()
            .into_iter()
            .flatten()
            .zip(expected)
            .for_each(|(entry, expected)| near(entry, expected, 1e-10));
        near(compiled.qubo().offset(), &case["reduced_offset"], 1e-10);
        assert_eq!(
            compiled.decode(&model, &reduced),
            Vec::from_iter(
                bits(case["restored_bits"].as_str().unwrap()).into_iter().map(f64::from)
            )
        );
    }
}

#[test]
#[cfg_attr(not(has_shared), ignore = "needs ../shared")]
fn the_tree_has_the_peers_expectations_and_as_good_angles() {
    let tree =
        |case: &Value| Tree::new(numbers::<u32>(&case["D"]) + 1, numbers(&case["h"])).unwrap();
    let (expectations, angles) = (vectors("tree_expectations"), vectors("tree_angles"));
    for case in list(&expectations["cases"]).iter().chain(list(&angles["optima"])) {
        let found = tree(case)
            .expectations(
                &numbers::<Vec<f64>>(&case["gammas"]),
                &numbers::<Vec<f64>>(&case["betas"]),
            )
            .unwrap();
        [(found.z, "z"), (found.zz, "zz")]
            .into_iter()
            .for_each(|(value, name)| near(value, &case[name], 1e-9));
    }
    for case in list(&angles["optima"]) {
        let [gammas, betas] = tree(case).best_angles(numbers(&case["p"])).unwrap();
        let energy = tree(case).expectations(&gammas, &betas).unwrap().energy;
        assert!(energy <= numbers::<f64>(&case["energy_per_vertex"]) + 1e-6, "{energy} for {case}");
    }
}

fn cut_of(size: &Value, edges: &Value) -> MaxCut {
    MaxCut(Graph::new(numbers(size), numbers::<Vec<(usize, usize, f64)>>(edges)))
}

fn compiled(model: &Model) -> Bqm {
    annealab::compile::compile(model, &Default::default()).unwrap().qubo().clone()
}

#[test]
#[cfg_attr(not(has_shared), ignore = "needs ../shared")]
fn tree_angles_do_as_well_on_instances_as_the_peers_table() {
    for case in list(&vectors("tree_angles")["instances"]) {
        let cost = match case["input"]["kind"].as_str() {
            Some("maxcut") => {
                compiled(&cut_of(&case["n"], &case["input"]["edges"]).formulate().unwrap())
            }
            _ => Bqm::from_matrix(
                Vartype::Binary,
                &numbers::<Vec<Vec<f64>>>(&case["input"]["matrix"]),
            )
            .unwrap(),
        };
        near(
            at(&cost, case).estimate(&mut StateVector::default()).unwrap(),
            &case["expectation"],
            1e-9,
        );
        let found = at(&cost, case)
            .with_tree_angles()
            .unwrap()
            .estimate(&mut StateVector::default())
            .unwrap();
        let theirs: f64 =
            numbers(case.get("expectation_using_abs_field").unwrap_or(&case["expectation"]));
        assert!(found <= theirs + 1e-3, "{found} for {case}");
    }
}

#[test]
#[cfg_attr(not(has_shared), ignore = "needs ../shared")]
fn a_cut_is_sized_and_its_symmetry_broken_as_the_peer_does() {
    let case = &vectors("qaoa_tools")["break_z2"];
    let sizes = case["cut_size"].as_object().unwrap();
    let cut = cut_of(&case["n"], &case["edges"]);
    for (side, size) in sizes {
        near(
            cut.cut_size(&Vec::from_iter(side.match_indices(['1', 'b']).map(|found| found.0))),
            size,
            1e-10,
        );
    }
    let mut model = cut.formulate().unwrap();
    assert_eq!(case["fixed"][model.break_symmetry().unwrap().index().to_string()], 1);
    let expected = (numbers(&case["reduced_qubo_upper"]), numbers(&case["reduced_offset"]));
    assert_eq!((compiled(&model).to_matrix().unwrap(), compiled(&model).offset()), expected);
}

/// The Petersen graph has no cycle shorter than 5, so one layer sees a tree, and cuts 1/2 + 1/(3√3) of the edges.
#[test]
fn tree_angles_carry_over_to_a_graph() {
    let edges = (0..5)
        .flat_map(|u| [(u, (u + 1) % 5, 2.0), (u, u + 5, 2.0), (u + 5, (u + 2) % 5 + 5, 2.0)]);
    let qaoa = Qaoa::new(&Bqm::ising([], edges, 0.0), 1).unwrap().with_tree_angles().unwrap();
    near(qaoa.estimate(&mut OneLayer).unwrap(), &(-60.0 / 27.0_f64.sqrt()).into(), 1e-8);
    assert!(qaoa.circuit().unwrap().depth() <= 2 + 5);
    let clique = Bqm::ising([], (0..10).flat_map(|u| (0..u).map(move |v| (v, u, 1.0))), 0.0);
    assert!(Qaoa::new(&clique, 1).unwrap().circuit().unwrap().depth() <= 2 + 10);
}

fn dense(size: usize, values: &[f64]) -> Bqm {
    let pairs =
        (0..size as u32).flat_map(|u| (0..=u).map(move |v| (u, v))).zip(values.iter().cycle());
    let couplings =
        pairs.filter(|(_, bias)| bias.abs() > 0.5).map(|((u, v), &bias)| Coupling { u, v, bias });
    Bqm::new(
        Vartype::Binary,
        (0..size).map(Label::from).collect(),
        vec![0.0; size],
        couplings.collect(),
        0.7,
    )
}

proptest! {
    #![proptest_config(crate::seeded(24))]

    #[test]
    fn gradients_and_the_closed_form_agree_with_the_state(size in 1..18_usize, values in prop::collection::vec(-2.0..2.0, 23), angles in prop::collection::vec(-1.0..1.0, 4)) {
        struct Differences(StateVector);
        impl Estimator for Differences {
            fn estimate(&mut self, qaoa: &Qaoa) -> Result<f64, annealab::text::Diagnostic> {
                self.0.estimate(qaoa)
            }
        }
        let qaoa = Qaoa::new(&dense(size, &values), 1).unwrap().with_interleaved(&angles).unwrap();
        let (exact, rough) = (StateVector::default().gradient(&qaoa).unwrap(), Differences(StateVector::default()).gradient(&qaoa).unwrap());
        exact.1.iter().zip(rough.1).for_each(|(&exact, rough)| near(exact, &rough.into(), 1e-5));
        prop_assert_eq!(StateVector::new(5, 0).gradient(&qaoa).unwrap(), exact);
        let single = qaoa.with_interleaved(&angles[..2]).unwrap();
        near(single.estimate(&mut OneLayer).unwrap(), &single.estimate(&mut StateVector::default()).unwrap().into(), 1e-10);
    }
}

#[test]
fn every_optimiser_leaves_the_saddle_at_any_scale() {
    for scale in [1e-6, 1.0, 1e7] {
        let cost = Bqm::qubo([(0, 0, -scale), (1, 1, -2.0 * scale), (0, 1, 4.0 * scale)], 0.0);
        let mut noisy = FromSamples { sampler: StateVector::default(), shots: 4000, share: 1.0 };
        // A guess costs −0.5. The valley of the ramp ends at −1.83352, by SciPy on the matrices.
        let ways: [(&mut dyn Estimator, _, _); 3] = [
            (&mut StateVector::default(), Optimiser::Bfgs, -1.8335),
            (&mut StateVector::default(), Optimiser::NelderMead, -1.8335),
            (&mut noisy, Optimiser::NelderMead, -1.4),
        ];
        for (estimator, optimiser, most) in ways {
            let mut qaoa = Qaoa::new(&cost, 2).unwrap().with_interleaved(&[0.0; 4]).unwrap();
            qaoa.train(estimator, optimiser, &mut |_| true).unwrap();
            let value = qaoa.estimate(&mut StateVector::default()).unwrap() / scale;
            assert!(value < most, "{optimiser:?} reaches {value} at {scale}");
        }
    }
}

#[test]
fn a_constrained_model_is_solved_and_a_cut_run_is_repeated() {
    let (reading, mut settings) = (
        annealab::formats::read(include_bytes!("../../examples/teams.anl"), &Default::default())
            .unwrap(),
        Settings::default(),
    );
    (settings.solver, settings.time) = (Solver::Qaoa, Some(1.0));
    let mut report = ticking(reading.clone(), &settings, 0.015);
    assert_eq!(
        (report.objective, report.samples.iter().map(|level| level.count).sum::<u64>()),
        (Some(0.0), 20_000)
    );
    assert!(report.details["qaoa"]["ratio"].as_f64() > Some(0.5) && !report.steps.is_empty());
    (settings.time, settings.steps, report.seconds) = (None, report.steps.clone(), 0.0);
    assert_eq!(ticking(reading, &settings, 0.0), report);
    let refusal = annealab::run::solve(dense(25, &[1.0]).to_model().unwrap(), &settings, &|| 0.0)
        .unwrap_err()
        .to_string();
    assert!(refusal.contains("qubits limit") && refusal.contains("one layer"), "{refusal}");
}
