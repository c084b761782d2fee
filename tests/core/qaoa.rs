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

use crate::{assert_all_near, assert_near, list, numbers, ticking, vectors};

fn number(value: &Value) -> f64 {
    numbers(value)
}

fn floats(value: &Value) -> Vec<f64> {
    numbers(value)
}

fn bits(text: &str) -> Vec<bool> {
    text.chars().map(|digit| digit == '1').collect()
}

fn matrix_qubo(matrix: &Value) -> Bqm {
    Bqm::from_matrix(Vartype::Binary, &numbers::<Vec<Vec<f64>>>(matrix)).unwrap()
}

/// The QUBO of one case of the vectors.
fn qubo(case: &Value) -> Bqm {
    let bare = matrix_qubo(&case["qubo_upper"]);
    Bqm::new(
        Vartype::Binary,
        bare.labels().to_vec(),
        bare.linear().to_vec(),
        bare.couplings().to_vec(),
        number(&case["qubo_offset"]),
    )
}

fn qubo_named(name: &Value) -> Bqm {
    qubo(list(&vectors("qaoa_states")["cases"]).iter().find(|case| case["id"] == *name).unwrap())
}

/// A cost at the angles of one run of the vectors.
fn at(cost: &Bqm, run: &Value) -> Qaoa {
    Qaoa::new(cost, 1)
        .unwrap()
        .with_angles(&floats(&run["gammas"]), &floats(&run["betas"]))
        .unwrap()
}

fn expectation(qaoa: &Qaoa) -> f64 {
    qaoa.estimate(&mut StateVector::default()).unwrap()
}

#[test]
#[cfg_attr(not(has_shared), ignore = "needs ../shared")]
fn states_are_the_peers() {
    for case in list(&vectors("qaoa_states")["cases"]) {
        for run in list(&case["runs"]) {
            let qaoa = at(&qubo(case), run);
            assert_all_near(qaoa.hamiltonian().fields(), &floats(&case["hamiltonian"]["h"]), 1e-10);
            assert_near(expectation(&qaoa), number(&run["expectation"]), 1e-10);
            if let Some(expected) = run.get("probabilities") {
                let found: Vec<f64> =
                    StateVector::default().probabilities(&qaoa).unwrap().collect();
                assert_all_near(&found, &floats(expected), 1e-10);
            }
            if qaoa.layers() == 1 {
                assert_near(
                    qaoa.estimate(&mut OneLayer).unwrap(),
                    number(&run["expectation"]),
                    1e-10,
                );
            }
        }
    }
}

#[test]
#[cfg_attr(not(has_shared), ignore = "needs ../shared")]
fn training_matches_or_beats_the_peers() {
    for case in list(&vectors("qaoa_tools")["training"]) {
        let layers = numbers(&case["p"]);
        assert_all_near(&ramp(layers, 0.4, -0.4), &floats(&case["ramp_angles"]), 1e-10);
        let cost = qubo_named(&case["case"]);
        let (qaoa, value) =
            Qaoa::trained(&cost, layers, &mut StateVector::default(), &mut |_| true).unwrap();
        let value = value.unwrap();
        assert!(value <= number(&case["trained_expectation"]) + 1e-3, "{value} for {case}");
        assert_near(expectation(&qaoa), value, 1e-9);
    }
}

#[test]
#[cfg_attr(not(has_shared), ignore = "needs ../shared")]
fn statistics_of_counts_are_the_peers() {
    let case = &vectors("qaoa_tools")["counts_statistics"];
    let cost = qubo_named(&case["case"]);
    let recorded = case["counts"].as_object().unwrap();
    let counts: Counts = recorded.iter().map(|(key, count)| (bits(key), numbers(count))).collect();
    assert_near(counts.cvar(&cost, 1.0), number(&case["mean"]), 1e-10);
    for tail in list(&case["cvar"]) {
        assert_near(counts.cvar(&cost, number(&tail["quantile"])), number(&tail["value"]), 1e-10);
    }
    let twice = |text: &str| Counts::from_iter([(bits(text), 2)]);
    for (from, to) in case["best_single_flip"].as_object().unwrap() {
        assert_eq!(twice(from).descended(&cost, 1), twice(to.as_str().unwrap()));
    }
}

#[test]
#[cfg_attr(not(has_shared), ignore = "needs ../shared")]
fn fixing_leaves_the_peers_qubo() {
    for case in list(&vectors("qaoa_tools")["fix_variables"]) {
        let mut model = qubo_named(&case["case"]).to_model().unwrap();
        for (var, value) in case["fix"].as_object().unwrap() {
            model.fix(model.var(var.parse().unwrap()), number(value)).unwrap();
        }
        let compiled = annealab::compile::compile(&model, &Default::default()).unwrap();
        let expected: Vec<Vec<f64>> = numbers(&case["reduced_qubo_upper"]);
        assert_all_near(&compiled.qubo().to_matrix().unwrap().concat(), &expected.concat(), 1e-10);
        assert_near(compiled.qubo().offset(), number(&case["reduced_offset"]), 1e-10);

        let reduced = bits(case["reduced_bits"].as_str().unwrap());
        let restored = bits(case["restored_bits"].as_str().unwrap());
        assert_eq!(
            compiled.decode(&model, &reduced),
            Vec::from_iter(restored.into_iter().map(f64::from))
        );
    }
}

#[test]
#[cfg_attr(not(has_shared), ignore = "needs ../shared")]
fn the_tree_has_the_peers_expectations_and_as_good_angles() {
    let tree =
        |case: &Value| Tree::new(numbers::<u32>(&case["D"]) + 1, number(&case["h"])).unwrap();
    let expectations = vectors("tree_expectations");
    let angles = vectors("tree_angles");
    for case in list(&expectations["cases"]).iter().chain(list(&angles["optima"])) {
        let found =
            tree(case).expectations(&floats(&case["gammas"]), &floats(&case["betas"])).unwrap();
        assert_near(found.z, number(&case["z"]), 1e-9);
        assert_near(found.zz, number(&case["zz"]), 1e-9);
    }
    for case in list(&angles["optima"]) {
        let [gammas, betas] = tree(case).best_angles(numbers(&case["p"])).unwrap();
        let energy = tree(case).expectations(&gammas, &betas).unwrap().energy;
        assert!(energy <= number(&case["energy_per_vertex"]) + 1e-6, "{energy} for {case}");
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
        let input = &case["input"];
        let cost = if input["kind"] == "maxcut" {
            compiled(&cut_of(&case["n"], &input["edges"]).formulate().unwrap())
        } else {
            matrix_qubo(&input["matrix"])
        };
        let at_their_angles = at(&cost, case);
        assert_near(expectation(&at_their_angles), number(&case["expectation"]), 1e-9);
        let ours = expectation(&at_their_angles.with_tree_angles().unwrap());
        let theirs =
            number(case.get("expectation_using_abs_field").unwrap_or(&case["expectation"]));
        assert!(ours <= theirs + 1e-3, "{ours} for {case}");
    }
}

#[test]
#[cfg_attr(not(has_shared), ignore = "needs ../shared")]
fn a_cut_is_sized_and_its_symmetry_broken_as_the_peer_does() {
    let case = &vectors("qaoa_tools")["break_z2"];
    let cut = cut_of(&case["n"], &case["edges"]);
    for (sides, size) in case["cut_size"].as_object().unwrap() {
        let one_side: Vec<usize> =
            sides.match_indices(['1', 'b']).map(|(vertex, _)| vertex).collect();
        assert_near(cut.cut_size(&one_side), number(size), 1e-10);
    }
    let mut model = cut.formulate().unwrap();
    assert_eq!(case["fixed"][model.break_symmetry().unwrap().index().to_string()], 1);
    let reduced = compiled(&model);
    assert_eq!(reduced.to_matrix().unwrap(), numbers::<Vec<Vec<f64>>>(&case["reduced_qubo_upper"]));
    assert_eq!(reduced.offset(), number(&case["reduced_offset"]));
}

/// The Petersen graph has no cycle shorter than 5, so one layer sees a tree, and cuts 1/2 + 1/(3√3) of the edges.
#[test]
fn tree_angles_carry_over_to_a_graph() {
    let edges = (0..5)
        .flat_map(|u| [(u, (u + 1) % 5, 2.0), (u, u + 5, 2.0), (u + 5, (u + 2) % 5 + 5, 2.0)]);
    let qaoa = Qaoa::new(&Bqm::ising([], edges, 0.0), 1).unwrap().with_tree_angles().unwrap();
    assert_near(qaoa.estimate(&mut OneLayer).unwrap(), -60.0 / 27.0_f64.sqrt(), 1e-8);
    assert!(qaoa.circuit().unwrap().depth() <= 2 + 5);
    let clique = Bqm::ising([], (0..10).flat_map(|u| (0..u).map(move |v| (v, u, 1.0))), 0.0);
    assert!(Qaoa::new(&clique, 1).unwrap().circuit().unwrap().depth() <= 2 + 10);
}

/// A QUBO that takes its biases from `values` in turn, and leaves out the small ones.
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

/// The state vector without its own gradient, so that the trait's central differences are used.
struct ByDifferences(StateVector);

impl Estimator for ByDifferences {
    fn estimate(&mut self, qaoa: &Qaoa) -> Result<f64, annealab::text::Diagnostic> {
        self.0.estimate(qaoa)
    }
}

proptest! {
    #![proptest_config(crate::seeded(24))]

    #[test]
    fn gradients_and_the_closed_form_agree_with_the_state(
        size in 1..18_usize,
        values in prop::collection::vec(-2.0..2.0, 23),
        angles in prop::collection::vec(-1.0..1.0, 4),
    ) {
        let qaoa = Qaoa::new(&dense(size, &values), 1).unwrap().with_interleaved(&angles).unwrap();
        let (value, slopes) = StateVector::default().gradient(&qaoa).unwrap();
        let (_, rough_slopes) = ByDifferences(StateVector::default()).gradient(&qaoa).unwrap();
        assert_all_near(&slopes, &rough_slopes, 1e-5);

        let on_five_threads = StateVector::new(5, 0).gradient(&qaoa).unwrap();
        prop_assert_eq!(on_five_threads, (value, slopes));

        let single = qaoa.with_interleaved(&angles[..2]).unwrap();
        assert_near(single.estimate(&mut OneLayer).unwrap(), expectation(&single), 1e-10);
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
    let teams = include_bytes!("../../examples/teams.anl");
    let reading = annealab::formats::read(teams, &Default::default()).unwrap();
    let mut settings = Settings::default();
    settings.solver = Solver::Qaoa;
    settings.time = Some(1.0);
    let mut report = ticking(reading.clone(), &settings, 0.015);
    assert_eq!(report.objective, Some(0.0));
    assert_eq!(report.samples.iter().map(|level| level.count).sum::<u64>(), 20_000);
    assert!(report.details["qaoa"]["ratio"].as_f64() > Some(0.5));
    assert!(!report.steps.is_empty(), "the clock did not cut the training short");

    settings.time = None;
    settings.steps = report.steps.clone();
    report.seconds = 0.0;
    assert_eq!(ticking(reading, &settings, 0.0), report);
}

#[test]
fn too_many_qubits_are_refused_with_a_way_out() {
    let mut settings = Settings::default();
    settings.solver = Solver::Qaoa;
    let model = dense(25, &[1.0]).to_model().unwrap();
    let refusal = annealab::run::solve(model, &settings, &|| 0.0).unwrap_err().to_string();
    assert!(refusal.contains("qubits limit") && refusal.contains("one layer"), "{refusal}");
}
