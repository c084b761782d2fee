//! Labelled polynomials, conversions, problems and data sets, on the examples that other
//! libraries' manuals work through.

use annealab::compile::{compile, penalised_matrix};
use annealab::formats::{ReadOptions, read};
use annealab::model::{Bqm, Domain, Expression, Label, Model, ModelError, ModelKind, Vartype};
use annealab::problems::*;

use crate::{all_states, ticking};

fn over(vartype: Vartype, terms: &[(&[i32], f64)]) -> Expression {
    Expression::from_terms(
        vartype,
        terms.iter().map(|&(labels, coefficient)| (labels.iter().copied(), coefficient)),
    )
}

fn bits(terms: &[(&[i32], f64)]) -> Expression {
    over(Vartype::Binary, terms)
}

#[test]
fn expressions_add_scale_and_drop_their_zeros() {
    let start = bits(&[(&[0, 0], 1.0), (&[1, 0], -2.0), (&[2, 0], 0.0)]);
    assert_eq!(
        (start.terms().count(), start.coefficient([0, 1]), start.coefficient([7])),
        (2, -2.0, 0.0)
    );
    let rest = (start - Expression::bit(0)) * 4.0;
    assert_eq!(rest, bits(&[(&[0, 1], -8.0)]));
    assert_eq!((&rest / 2.0 + 5.0).to_string(), "5 - 4 x[0] x[1]");
    assert_eq!((&rest - &rest).to_string(), "0");
    assert_eq!(Expression::spin("s").pow(2), 1.0.into());
    assert_eq!(
        bits(&[(&[0, 1], 1.0), (&[1, 2, 3], -4.0)]).normalized(1.0),
        bits(&[(&[0, 1], 0.25), (&[1, 2, 3], -1.0)])
    );
}

#[test]
fn substitution_keeps_the_constant_and_a_subgraph_does_not() {
    let whole = bits(&[(&[0, 1], -4.0), (&[0, 2], -1.0), (&[0], 3.0), (&[1], 2.0), (&[], 2.0)]);
    assert_eq!(
        whole.subgraph([0, 2], [(1, 5.0)]),
        bits(&[(&[0], -17.0), (&[0, 2], -1.0), (&[], 10.0)])
    );
    assert_eq!(whole.subgraph([0, 2], []), bits(&[(&[0], 3.0), (&[0, 2], -1.0)]));
    assert_eq!(
        whole.subgraph([0, 1], [(2, -10.0)]),
        bits(&[(&[0], 13.0), (&[0, 1], -4.0), (&[1], 2.0)])
    );
    assert_eq!(whole.substitute([(0, 2.0)]), bits(&[(&[1], -6.0), (&[2], -2.0), (&[], 8.0)]));
    assert_eq!(
        whole.substitute([(2, -3.0)]),
        bits(&[(&[0, 1], -4.0), (&[0], 6.0), (&[1], 2.0), (&[], 2.0)])
    );
}

#[test]
fn labels_are_numbered_as_they_come_unless_told_otherwise() {
    let sum = 2.0 * Expression::bit("late") + Expression::bit("early");
    assert_eq!(
        (sum.position("late"), sum.numbered(["early"]).position("late")),
        (Some(0), Some(1))
    );
    assert!(sum.numbered(["early"]).labels().eq(&["early", "late"].map(Label::from)));
    assert_eq!(sum.numbered(["early"]), sum);
}

#[test]
fn a_symbol_has_to_be_filled_in_before_solving() {
    let priced = Expression::symbol("price") * Expression::bit("x");
    assert_eq!(priced.to_model(), Err(ModelError::UnfilledSymbol("price".into())));
    assert_eq!(priced.substitute([("price", -3.0)]).to_model().unwrap().optima().unwrap(), [[1.0]]);
}

#[test]
fn bits_spins_and_the_reduced_qubo_agree_on_every_state() {
    let spins = over(Vartype::Spin, &[(&[0, 1, 2, 3], 2.0), (&[0, 1, 2], -1.0), (&[3], 0.5)]);
    let as_bits = spins.to_vartype(Vartype::Binary).unwrap();
    assert_eq!(as_bits.to_vartype(Vartype::Spin).unwrap(), spins);
    let model = spins.to_model().unwrap();
    let compiled = compile(&model, &Default::default()).unwrap();
    let quso = compiled.qubo().to_vartype(Vartype::Spin);
    for state in all_states(4) {
        let value = as_bits
            .substitute(state.iter().enumerate().map(|(label, &bit)| (label, f64::from(bit))))
            .polynomial()
            .constant();
        let extended = all_states(quso.len() - 4).map(|products| [&state[..], &products].concat());
        assert_eq!(extended.map(|bits| quso.energy(&bits)).fold(f64::INFINITY, f64::min), value);
        assert_eq!(model.evaluate(&compiled.decode(&model, &state)).objective, value);
    }
}

#[test]
fn a_qubo_goes_to_a_matrix_a_graph_and_an_expression_and_back() {
    let qubo = Bqm::from_matrix(Vartype::Binary, &[[1.0, 2.0], [3.0, -4.0]]).unwrap();
    assert_eq!(qubo.to_matrix().unwrap(), [[1.0, 5.0], [0.0, -4.0]]);
    assert_eq!(Graph::from(&qubo).to_bqm(Vartype::Binary).unwrap(), qubo);
    assert_eq!(Expression::from(&qubo).to_model(), qubo.to_model());
    assert!(Bqm::from_matrix(Vartype::Binary, &[[1.0, 2.0]]).is_err());
}

#[test]
fn the_matrix_form_adds_the_squared_residual() {
    let objective = [[0.0, -1.5, 0.5], [-1.5, 0.0, 0.0], [0.5, 0.0, 0.0]];
    let matrix =
        penalised_matrix(&objective, &[[1.0, 0.0, 1.0], [2.0, 2.0, 0.0]], &[1.0, 2.0], 2.0)
            .unwrap();
    let qubo = Bqm::from_matrix(Vartype::Binary, &matrix).unwrap();
    for state in all_states(3) {
        let [x, y, z] = [0, 1, 2].map(|bit| f64::from(state[bit]));
        let residual = (x + z - 1.0).powi(2) + (2.0 * x + 2.0 * y - 2.0).powi(2);
        assert_eq!(qubo.energy(&state), -3.0 * x * y + x * z + 2.0 * (residual - 5.0));
    }
}

#[test]
fn the_kind_of_model_follows_its_variables() {
    let (mut model, mut cases) = (Model::new(), Model::new());
    model.binary("transmit").unwrap();
    assert_eq!(model.kind(), ModelKind::Bqm);
    let crates = model.integer("crates", 0, 9).unwrap();
    model.variable("place", Domain::Real { lower: 0.0, upper: 1.0, step: None }).unwrap();
    assert_eq!(model.kind(), ModelKind::Qm);
    model.require("some", (1.0 * crates).at_least(2.0)).unwrap();
    cases.discrete("shift", ["early", "late"]).unwrap();
    assert_eq!((model.kind(), cases.kind()), (ModelKind::Cqm, ModelKind::Dqm));
}

#[test]
fn breaking_the_mirror_symmetry_saves_a_bit_and_keeps_the_cut() {
    let graph = Graph::new(4, [(0, 1, 2.0), (1, 2, 0.3), (2, 0, 1.0), (2, 3, -1.0)]);
    let (cut, mut halves) =
        (MaxCut(graph.clone()), GraphPartitioning(graph.clone()).formulate().unwrap());
    let mut model = cut.formulate().unwrap();
    let fixed = model.break_symmetry().unwrap();
    assert!(matches!(model.fix(fixed, 0.0), Err(ModelError::ConflictingFix(..))));
    let compiled = compile(&model, &Default::default()).unwrap();
    let ground = all_states(3)
        .min_by(|a, b| compiled.qubo().energy(a).total_cmp(&compiled.qubo().energy(b)))
        .unwrap();
    assert_eq!(cut.cut_size(&cut.convert(&compiled.decode(&model, &ground))), 3.0);
    assert!(
        halves.break_symmetry().is_some()
            && VertexCover(graph).formulate().unwrap().break_symmetry().is_none()
    );
}

/// Checks the number of optima and one of them, that validity is feasibility on every point, and
/// that the QUBO's ground states are optima.
fn check<P: Problem<Solution: PartialEq + std::fmt::Debug>>(
    problem: &P,
    count: usize,
    one: P::Solution,
) {
    let (all, model) = (problem.brute_force_all().unwrap(), problem.formulate().unwrap());
    assert!(
        all.len() == count
            && all.contains(&one)
            && all.iter().all(|solution| problem.is_valid(solution)),
        "{all:?}"
    );
    assert_eq!(problem.brute_force().unwrap().as_ref(), all.first());
    let compiled = compile(&model, &Default::default()).unwrap();
    let report = ticking(compiled.qubo().to_model().unwrap(), &Default::default(), 1e-4);
    let ground: Vec<bool> =
        report.assignment.values().map(|value| value.to_string() == "1").collect();
    assert!(all.contains(&problem.convert(&compiled.decode(&model, &ground))));
}

#[test]
fn every_problem_has_the_optima_that_it_should() {
    // A triangle with a tail.
    let graph = Graph::new(4, [(0, 1, 1.0), (1, 2, 1.0), (0, 2, 3.0), (2, 3, 1.0)]);
    check(&MaxCut(graph.clone()), 4, vec![2]);
    check(&GraphPartitioning(graph.clone()), 2, vec![0, 2]);
    check(&VertexCover(graph.clone()), 2, vec![0, 2]);
    check(&IndependentSet(graph.clone()), 2, vec![0, 3]);
    check(&Clique(graph.clone()), 1, vec![0, 1, 2]);
    check(&Colouring::new(graph.clone()).unwrap(), 12, vec![0, 1, 2, 0]);
    check(
        &Knapsack { values: vec![6.0, 5.0, 4.0], weights: vec![4.0, 3.0, 2.0], capacity: 5.0 },
        1,
        vec![1, 2],
    );
    check(
        &SetCover {
            elements: 3,
            sets: vec![(vec![0, 1, 2], 5.0), (vec![0, 1], 2.0), (vec![2], 2.0)],
        },
        1,
        vec![1, 2],
    );
    check(
        &Bilp { costs: vec![1.0, 2.0, -1.0], rows: vec![(vec![1.0, 1.0, 1.0], 2.0)] },
        1,
        vec![0, 2],
    );
    check(&NumberPartitioning { numbers: vec![1.0, 2.0, 3.0, 4.0] }, 2, vec![0, 3]);
    check(&JobSequencing { lengths: vec![3.0, 2.0, 2.0], workers: 2 }, 1, vec![1, 0, 0]);
    check(
        &AlternatingSectorsChain { spins: 7, sector: 2, strengths: [5.0, 1.0], is_ring: true },
        2,
        vec![1; 7],
    );
    let one_way = vec![vec![0.0, 1.0, 9.0], vec![9.0, 0.0, 1.0], vec![1.0, 9.0, 0.0]];
    check(&Tsp { distances: one_way.clone() }, 3, vec![0, 1, 2]);
    check(
        &Qap { flows: vec![vec![0.0, 0.0, 2.0], vec![0.0; 3], vec![0.0; 3]], distances: one_way },
        3,
        vec![0, 2, 1],
    );
    let clause = |literals: &[i64], weight| Clause { literals: literals.to_vec(), weight };
    let clauses = vec![clause(&[1, 2], None), clause(&[-1], Some(2.0)), clause(&[-2], Some(3.0))];
    check(&MaxSat { variables: 2, clauses }, 1, vec![true, false]);

    assert!(
        !VertexCover(graph.clone()).is_valid(&vec![2])
            && !Clique(graph.clone()).is_valid(&vec![0, 3])
    );
    assert!(
        !IndependentSet(graph.clone()).is_valid(&vec![0, 1]) && !MaxCut(graph).is_valid(&vec![9])
    );
    assert!(MaxCut(Graph::new(1, [(0, 1, 1.0)])).formulate().is_err());
    assert_eq!(Bilp { costs: vec![1.0], rows: vec![(vec![2.0], 1.0)] }.brute_force(), Ok(None));
}

#[test]
fn a_users_own_problem_gets_brute_force() {
    struct Root(f64);
    impl Problem for Root {
        type Solution = f64;

        fn formulate(&self) -> Result<Model, ModelError> {
            let mut model = Model::new();
            let k = model.integer("k", -9, 9)?;
            model.minimize((k * k - self.0).pow(2)).map(|()| model)
        }

        fn convert(&self, point: &[f64]) -> f64 {
            point[0]
        }
    }
    assert_eq!(Root(49.0).brute_force_all(), Ok(vec![-7.0, 7.0]));
}

#[test]
fn a_data_set_has_exact_densities_and_survives_its_file() {
    for (size, seed) in (1..12).zip(0..) {
        let densities = vec![0.0, 0.13, 0.5, 0.97, 1.0];
        let recipe =
            Recipe { count: 2, size, densities: densities.clone(), bounds: (-3.0, 8.0), seed };
        let set = DataSet::random(&recipe).unwrap();
        assert_eq!(DataSet::from_json(&set.to_json()).unwrap(), DataSet::random(&recipe).unwrap());
        for (position, Instance { entries, .. }) in set.instances.iter().enumerate() {
            let filled: usize =
                entries.iter().map(|entry| if entry.0 == entry.1 { 1 } else { 2 }).sum();
            assert_eq!(filled as f64, (densities[position / 2] * (size * size) as f64).round());
            assert!(
                entries
                    .iter()
                    .all(|&(u, v, value)| value <= 8.0 && value >= if u == v { -3.0 } else { 0.0 })
            );
            assert!(
                entries.len() < 2
                    || [-3.0, 8.0]
                        .iter()
                        .all(|bound| entries.iter().any(|entry| entry.2 == *bound)),
                "{entries:?}"
            );
        }
    }
    let newer = DataSet::default().to_json().replace("\"version\":1", "\"version\":2");
    assert!(DataSet::from_json(&newer).unwrap_err().message.contains("newer version"));
}

#[test]
fn teams_are_picked_from_a_nested_problem_file() {
    let model = "let club = data('club.json').problem.data\nlet names = [p.name for p in club.players]
binary plays[names, club.teams]
let fair = sum(p.strength for p in club.players) / len(club.teams)
minimize sum((sum(p.strength * plays[p.name, t] for p in club.players) - fair)^2 for t in club.teams)
require sum(plays[n, t] for t in club.teams) == 1 for n in names
require sum(plays[p.name, t] for p in club.players if p.inGoal == 'True') <= 1 for t in club.teams";
    let players = [("Ada", 5), ("Bo", 6), ("Cleo", 8), ("Dev", 4), ("Eli", 6), ("Fay", 9)].map(|(name, strength)| {
        serde_json::json!({"name": name, "strength": strength, "inGoal": if ["Bo", "Cleo"].contains(&name) { "True" } else { "False" }})
    });
    let mut options = ReadOptions::default();
    options.data.insert(
        "club".into(),
        serde_json::json!({"problem": {"data": {"teams": ["Reds", "Blues"], "players": players}}})
            .to_string(),
    );
    let model = read(model.as_bytes(), &options).unwrap().model;
    let optima = model.optima().unwrap();
    assert_eq!((optima.len(), model.evaluate(&optima[0]).objective), (2, 0.0));
}

/// Reads a TSPLIB file of cities that lie one apart on a line.
fn cities_on_a_line(count: usize) -> Model {
    let mut text = format!("DIMENSION: {count}\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n");
    for city in 1..=count {
        text += &format!("{city} {city} 0\n");
    }
    read(text.as_bytes(), &Default::default()).unwrap().model
}

#[test]
fn a_tour_that_is_read_has_its_whole_objective() {
    let row = |from: usize| (0..5).map(|to| from.abs_diff(to) as f64).collect();
    let expected = Tsp { distances: (0..5).map(row).collect() }.formulate().unwrap();
    let model = cities_on_a_line(5);
    assert_eq!(model.variables(), expected.variables());
    assert_eq!(model.objective(), expected.objective());
    assert_eq!(model.constraints(), expected.constraints());
}

#[test]
fn a_tour_that_is_too_large_to_write_out_is_still_read_and_judged() {
    for count in [300, 600] {
        let model = cities_on_a_line(count);
        let mut point = vec![0.0; model.variables().len()];
        for step in 1..=count {
            let find = |label: String| model.find(&label.into()).map(|var| var.index());
            match find(format!("visit[{step},{step}]")) {
                Some(bit) => point[bit] = 1.0,
                None => point[find(format!("order[{step}]")).unwrap()] = (step - 1) as f64,
            }
        }
        model.complete(&mut point);
        let evaluation = model.evaluate(&point);
        assert!(evaluation.is_feasible());
        assert_eq!(evaluation.objective, 2.0 * (count - 1) as f64);
        for format in ["lp", "bqm"] {
            let error = annealab::formats::write(&model, format, &Default::default()).unwrap_err();
            assert!(error.message.contains("can be solved"), "{error}");
        }
    }
}

#[test]
fn a_reading_is_solved_as_written_unless_its_model_was_changed() {
    let text = b"integer k[range(3)] in [0, 5]\nminimize max(k)\nrequire sum(k) >= 7";
    let mut reading = read(text, &ReadOptions::default()).unwrap();
    let mut settings = annealab::run::Settings::default();
    settings.reads = Some(8);
    for optimum in [3.0, 4.0] {
        let (report, samples) = annealab::run::sample(reading.clone(), &settings, &|| 0.0).unwrap();
        assert_eq!(report.objective, Some(optimum));
        for sample in samples.samples().iter().filter(|sample| sample.evaluation.is_feasible()) {
            let point = sample.state.as_ref().unwrap().point(&reading.model);
            assert_eq!(reading.model.evaluate(&point), sample.evaluation);
        }
        let first = reading.model.find(&"k[0]".into()).unwrap();
        reading.model.fix(first, 0.0).unwrap();
    }
}
