//! One suite for every solver.

use annealab::formats;
use annealab::model::{Bqm, Model, Polynomial, Sample, SampleSet, Sense, Value};
use annealab::run::{Report, Settings, Solver, Status, Steps, descend, solve};
use proptest::collection::vec;
use proptest::prelude::*;

use rand::{Rng, SeedableRng};

use crate::random::{Random, optima, random_model};
use crate::{all_states, seeded, ticking};

fn counted(reads: u64, sweeps: u64) -> Settings {
    let mut settings = Settings::default();
    (settings.reads, settings.sweeps) = (Some(reads), Some(sweeps));
    settings
}

/// Solves an example on a clock that moves by `tick` seconds each time it is read.
fn solve_example(name: &str, settings: &Settings, tick: f64) -> Report {
    let bytes = std::fs::read(format!("examples/{name}")).unwrap();
    ticking(formats::read(&bytes, &Default::default()).unwrap(), settings, tick)
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn small_models_reach_the_brute_force_optimum_at_any_scale(
        entries in vec((0..9, 0..9, -1.0..1.0_f64), 0..30),
        scale in proptest::sample::select(&[0.0, 1e-6, 1.0, 1e9, 1e-200, 1e200][..]),
        sense in proptest::sample::select(&[Sense::Minimize, Sense::Maximize][..]),
    ) {
        let qubo = Bqm::qubo(entries.into_iter().map(|(u, v, bias)| (u, v, bias * scale)), 3.0 * scale);
        let mut model = qubo.to_model().unwrap();
        model.set_sense(sense);
        let report = solve(model, &counted(40, 100), &|| 0.0).unwrap();

        let energies = all_states(qubo.len()).map(|state| sense.sign() * qubo.energy(&state));
        let optimum = sense.sign() * energies.fold(f64::INFINITY, f64::min);
        let state: Vec<bool> = report.assignment.values().map(|value| *value == Value::Number(1.0)).collect();
        prop_assert!((report.objective.unwrap() - optimum).abs() <= 1e-14 * scale);
        prop_assert!((qubo.energy(&state) - optimum).abs() <= 1e-14 * scale);
        prop_assert_eq!(report.status, Status::Feasible);
        prop_assert_eq!(report.samples.iter().map(|level| level.count).sum::<u64>(), 40);
        prop_assert!(report.samples.is_sorted_by_key(|level| sense.sign() * level.objective));
    }
}

#[test]
fn the_examples_reach_the_optima_that_they_state() {
    for (name, optimum) in [("petersen.txt", 12.0), ("partition.csv", -1156.0)] {
        assert_eq!(solve_example(name, &counted(64, 100), 0.0).objective, Some(optimum));
    }
}

#[test]
fn counted_runs_do_not_depend_on_the_clock() {
    let [still, racing] =
        [0.0, 1.0].map(|tick| solve_example("spin-glass.coo", &counted(20, 2000), tick));
    assert_eq!((still.samples, still.assignment), (racing.samples, racing.assignment));
}

#[test]
fn a_time_limit_ends_the_run_with_an_answer() {
    for mut settings in [Settings::default(), counted(1 << 50, 1 << 50)] {
        for time in [1e-9, 0.5] {
            settings.time = Some(time);
            let report = solve_example("random-graph.txt", &settings, 0.01);
            assert!(report.objective.is_some() && (time..time + 0.08).contains(&report.seconds));
        }
    }
}

#[test]
fn a_target_ends_the_run_in_either_sense() {
    for (name, target) in [("petersen.txt", 12.0), ("partition.csv", -1156.0)] {
        let mut settings = counted(1 << 50, 50);
        (settings.target, settings.time) = (Some(target), Some(100.0));
        let report = solve_example(name, &settings, 0.01);
        assert!(report.objective == Some(target) && report.seconds < 1.0);
    }
}

#[test]
fn what_cannot_be_annealed_is_refused_rather_than_answered() {
    let mut model = Model::new();
    let (a, b) = (model.binary("a").unwrap(), model.binary("b").unwrap());
    assert!(solve(model.clone(), &counted(0, 1), &|| 0.0).is_err());
    model.minimize(1e308 * a + 1e308 * b).unwrap();
    assert!(solve(model, &counted(1, 1), &|| 0.0).is_err());
}

#[test]
fn a_constrained_model_is_answered_in_its_own_names_or_not_at_all() {
    let mut model = Model::new();
    let (chairs, size) = (
        model.integer("chairs", 0, 6).unwrap(),
        model.discrete("table", ["small", "large"]).unwrap(),
    );
    model.maximize(3.0 * chairs + 4.0 * size[1]).unwrap();
    model.require("wood", (2.0 * chairs + 3.0 * size[1]).at_most(9.0)).unwrap();
    let report = solve(model.clone(), &counted(256, 200), &|| 0.0).unwrap();
    assert_eq!(report.objective, Some(13.0));
    assert_eq!(
        serde_json::to_string(&report.assignment).unwrap(),
        r#"{"chairs":3,"table":"large"}"#
    );

    model.require("odd", (2.0 * chairs).equals(3.0)).unwrap();
    let report = solve(model, &counted(64, 100), &|| 0.0).unwrap();
    assert_eq!((report.status, report.objective), (Status::Unknown, None));
    assert_eq!(report.violations, ["odd"]);
}

const SOLVERS: [Solver; 8] = [
    Solver::Auto,
    Solver::Anneal,
    Solver::Tempering,
    Solver::Tabu,
    Solver::Bifurcation,
    Solver::Descent,
    Solver::Search,
    Solver::Exact,
];

fn with(solver: Solver, mut settings: Settings) -> Settings {
    settings.solver = solver;
    settings
}

/// A QUBO of this size and density, with whole weights or with fractions.
fn random_qubo(size: usize, density: f64, rng: &mut Random) -> Bqm {
    let unit = if rng.random() { 1.0 } else { 0.37 };
    let pairs = (0..size).flat_map(|u| (0..=u).map(move |v| (u, v)));
    let entry = |(u, v)| {
        (u == v || rng.random_bool(density))
            .then(|| (u, v, unit * f64::from(rng.random_range(-9..=9))))
    };
    Bqm::qubo(pairs.filter_map(entry), 1.0)
}

#[test]
fn every_solver_reaches_the_brute_force_optimum() {
    for seed in 0..40 {
        let qubo = random_qubo(
            seed as usize % 14,
            [0.15, 0.3, 0.9][seed as usize % 3],
            &mut Random::seed_from_u64(seed),
        );
        let optimum =
            all_states(qubo.len()).map(|state| qubo.energy(&state)).fold(f64::INFINITY, f64::min);
        for solver in SOLVERS {
            let settings = if solver == Solver::Auto {
                Settings::default()
            } else {
                counted(if solver == Solver::Descent { 400 } else { 16 }, 100)
            };
            let report = ticking(qubo.to_model().unwrap(), &with(solver, settings), 1e-3);
            assert!((report.objective.unwrap() - optimum).abs() < 1e-11, "{solver:?}, seed {seed}");
            assert_eq!(
                report.status == Status::Optimal,
                matches!(solver, Solver::Auto | Solver::Exact)
            );
        }
    }
}

#[test]
fn presolve_and_enumeration_agree_with_branch_and_bound() {
    for seed in 0..60 {
        let model = random_qubo(22, 0.08 + 0.004 * seed as f64, &mut Random::seed_from_u64(seed))
            .to_model()
            .unwrap();
        let mut constrained = model.clone();
        constrained.require("always", Polynomial::from(model.var(0)).at_most(1.0)).unwrap();
        let [spins, tree] = [model, constrained]
            .map(|model| ticking(model, &with(Solver::Exact, Settings::default()), 0.0));
        assert!((spins.objective.unwrap() - tree.objective.unwrap()).abs() < 1e-11, "seed {seed}");
    }
}

#[test]
fn every_solver_stops_in_time_follows_its_seed_and_can_be_repeated() {
    let qubo = random_qubo(150, 0.1, &mut Random::seed_from_u64(1)).to_model().unwrap();
    let knapsack = formats::read(
        b"binary x[range(70)]\nmaximize sum(randint(50, 99, 1, i) * x[i] for i in x)
require sum(randint(1, 99, r, i) * x[i] for i in x) <= 900 for r in range(2, 12)",
        &Default::default(),
    )
    .unwrap()
    .model;
    for (solver, model) in
        SOLVERS.into_iter().flat_map(|solver| [(solver, &qubo), (solver, &knapsack)])
    {
        let run = |seed, steps: &[Steps], tick| {
            let mut settings = with(solver, Settings::default());
            (settings.seed, settings.time, settings.steps) =
                (seed, steps.is_empty().then_some(1.0), steps.to_vec());
            ticking(model.clone(), &settings, tick)
        };
        let first = run(1, &[], 0.004);
        assert!(first.seconds < 1.1 && !first.assignment.is_empty(), "{solver:?}");
        let short = |seed| {
            let mut settings = with(solver, counted(20, 2));
            settings.seed = seed;
            ticking(model.clone(), &settings, 1.0).samples
        };
        assert!(
            solver == Solver::Exact || (short(1) == short(1) && short(1) != short(2)),
            "{solver:?}"
        );
        for again in [run(1, &first.steps, 0.0), run(1, &first.steps, 7.0)] {
            assert_eq!(
                (&again.samples, &again.assignment, again.status),
                (&first.samples, &first.assignment, first.status),
                "{solver:?}"
            );
        }
    }
}

#[test]
fn no_status_claims_more_than_is_true() {
    for seed in 0..1200 {
        let model = random_model(&mut Random::seed_from_u64(seed));
        let ((energy, optima), sign) = (optima(&model), model.sense().sign());
        let mut all = Settings::default();
        all.all = true;
        for settings in [
            Settings::default(),
            with(Solver::Exact, Settings::default()),
            all,
            with(Solver::Search, counted(8, 60)),
        ] {
            let report = ticking(model.clone(), &settings, 1e-4);
            let expected = match (settings.solver, optima.is_empty()) {
                (Solver::Search, true) => Status::Unknown,
                (Solver::Search, false) => Status::Feasible,
                (_, true) => Status::Infeasible,
                (_, false) => Status::Optimal,
            };
            assert_eq!(report.status, expected, "seed {seed}, {settings:?}: {model:?}");
            assert!(
                report.objective.is_none_or(|found| (sign * found - energy).abs() < 1e-7),
                "seed {seed}, {settings:?}: {report:?} {energy} {model:?}"
            );
            assert_eq!(
                report.optima.len(),
                if settings.all { optima.len() } else { 0 },
                "seed {seed}: {model:?}"
            );
        }
    }
}

fn solve_text(text: &str, settings: &Settings) -> Report {
    ticking(formats::read(text.as_bytes(), &Default::default()).unwrap().model, settings, 1e-4)
}

#[test]
fn an_infeasible_model_names_the_constraints_that_conflict() {
    let rules = "require spare: a + d <= 2\nrequire ab: a + b == 1\nrequire bc: b + c == 1\nrequire some: d >= b\nrequire ca: c + a == 1";
    for declarations in ["binary a, b, c, d", "binary a, b, c\nreal d in [0, 1]"] {
        let report = solve_text(&format!("{declarations}\n{rules}"), &Settings::default());
        assert_eq!((report.status, report.violations.len()), (Status::Infeasible, 1));
        assert_eq!(report.conflict, ["ab", "bc", "ca"]);
    }
}

#[test]
fn continuous_variables_get_an_lp_and_no_bound_is_said_so() {
    let report = solve_text(
        "real x, y in [0, 9]\ninteger k in [0, 5]\nmaximize x + y + k\nrequire 3 * x + 7 * y + 2 * k <= 11",
        &Settings::default(),
    );
    assert!(
        report.status == Status::Optimal && (report.objective.unwrap() - 16.0 / 3.0).abs() < 1e-12
    );
    let report = solve_text("Maximize\n x + y\nSubject To\n x - y <= 1\nEnd", &Settings::default());
    assert!(
        report.status != Status::Optimal && report.warnings[0].contains("no bound"),
        "{report:?}"
    );
    let bowl = solve_text(
        "real x, y in [-9, 9]\nminimize (x - 1.25)^2 + (x * y - 5)^2",
        &with(Solver::Search, counted(4, 2000)),
    );
    assert!(bowl.objective.unwrap() < 1e-4, "{bowl:?}");
}

#[test]
fn a_tiny_term_beside_a_huge_one_is_not_lost_from_a_proof() {
    let report = solve_text(
        "binary a, b, c\nminimize 1e18 * a * b - a - 2 * b + 1e18 * b * c - 0.5 * c",
        &Settings::default(),
    );
    assert_eq!(report.objective, Some(-2.0));
}

#[test]
fn every_solver_begins_at_a_warm_start() {
    let model = random_qubo(200, 0.05, &mut Random::seed_from_u64(3)).to_model().unwrap();
    let good = ticking(model.clone(), &counted(16, 3000), 0.0);
    for solver in SOLVERS.into_iter().filter(|&solver| solver != Solver::Exact) {
        let mut settings = with(solver, counted(1, 1));
        let cold = ticking(model.clone(), &settings, 0.0);
        settings.start = good.assignment.clone();
        let warm = ticking(model.clone(), &settings, 0.0);
        assert!(warm.objective <= good.objective, "{solver:?}");
        // The report falls back on the start itself, so the solver's own read is the worst sample.
        let read = warm.samples.last().unwrap().objective;
        assert!(read < cold.objective.unwrap(), "{solver:?} ignores its start: {read}");
    }
}

#[test]
fn descent_takes_any_sample_to_a_local_optimum() {
    let model = random_qubo(200, 0.05, &mut Random::seed_from_u64(3)).to_model().unwrap();
    let mut zeros = SampleSet::new(model.sense());
    zeros.extend([Sample::new(&model, &[0.0; 200])]);
    let low = descend(&model, &zeros).samples()[0].clone();
    let mut point = low.state.unwrap().point(&model);
    for bit in 0..200 {
        point[bit] = 1.0 - point[bit];
        assert!(model.evaluate(&point).objective >= low.evaluation.objective - 1e-9);
        point[bit] = 1.0 - point[bit];
    }
}

#[test]
fn integers_without_bounds_get_them_from_the_rows_or_the_objective() {
    let lp = |objective: &str, rows: &str| {
        format!("{objective}\nSubject To\n{rows}\nGeneral\n x y\nEnd")
    };
    let packing = lp("Maximize\n 3 x + 2 y", " c: 2 x + y <= 5");
    let covering = lp("Minimize\n 3 x + 5 y", " c: 2 x + 4 y >= 9");
    for (text, optimum) in [(&packing, 10.0), (&covering, 13.0)] {
        let report = solve_text(text, &Settings::default());
        assert_eq!((report.status, report.objective), (Status::Optimal, Some(optimum)), "{text}");
    }
    assert_eq!(solve_text(&packing, &with(Solver::Anneal, counted(16, 200))).objective, Some(10.0));
    let report =
        solve_text(&lp("Maximize\n x", " c: x + y <= 4\n d: x + y >= 5"), &Settings::default());
    assert!(
        report.status == Status::Infeasible && report.conflict.contains(&"c".into()),
        "{report:?}"
    );
    let report = solve_text(&lp("Maximize\n x", " c: x - y <= 4"), &Settings::default());
    assert!(
        report.status == Status::Feasible && report.warnings[0].contains("is unbounded"),
        "{report:?}"
    );
}

#[test]
fn large_reals_do_not_hide_a_contradiction() {
    for (size, gap) in [("1e9", "1"), ("1e7", "0.01")] {
        let text = format!(
            "real x, y in [0, 2 * {size}]\nrequire x - y >= {gap}\nrequire x <= y\nrequire x >= {size}"
        );
        assert_eq!(solve_text(&text, &Settings::default()).objective, None, "{text}");
    }
}

#[test]
fn a_long_lp_does_not_keep_the_search_from_answering() {
    let text = "real x[1500] in [0, 1]\nmaximize sum(x)
        require sum((1 + random(i, k)) * x[randint(0, 1499, i, k)] for k in range(12)) <= 3 for i in range(1500)";
    let mut settings = Settings::default();
    settings.time = Some(0.1);
    let reading = formats::read(text.as_bytes(), &Default::default()).unwrap();
    assert!(ticking(reading, &settings, 1e-3).objective.is_some_and(|value| value > 0.0));
}

#[test]
fn an_unbounded_search_does_not_escape_a_row_by_rounding() {
    for rows in [
        "c: 6 x - 1.5 y = 40\nGeneral\n x y",
        "c: 9 x - 9 y <= 7\n d: 7 x - 7 y >= 11\nGeneral\n y",
    ] {
        let report = solve_text(
            &format!("Maximize\n x + y\nSubject To\n {rows}\nEnd"),
            &with(Solver::Search, counted(8, 3000)),
        );
        assert_eq!(report.objective, None, "{rows}");
    }
}

#[test]
fn a_time_limit_that_reading_has_used_up_gives_an_answer_and_a_warning() {
    let solve_from = |began: f64| {
        let mut settings = Settings::default();
        settings.time = Some(0.5);
        let now = std::cell::Cell::new(began);
        let clock = || now.replace(now.get() + 0.01);
        solve(formats::read(torus(8).as_bytes(), &Default::default()).unwrap(), &settings, &clock)
    };
    assert_eq!(solve_from(0.4).unwrap().warnings, [""; 0]);
    let late = solve_from(0.75).unwrap();
    assert_eq!(late.status, Status::Feasible);
    assert!(late.warnings[0].contains("took 0.750 s, which is more than the time limit"));
}

/// A square torus with weights of ±1, as a Gset file.
fn torus(side: usize) -> String {
    let mut rng = annealab_kernels::random(1, 0);
    let size = side * side;
    let mut text = format!("{size} {}\n", 2 * size);
    for u in 0..size {
        for v in [u - u % side + (u + 1) % side, (u + side) % size] {
            text += &format!("{} {} {}\n", u + 1, v + 1, if rng.random() { 1 } else { -1 });
        }
    }
    text
}

#[test]
fn a_run_of_thermal_cycling_beats_plain_anneals_and_is_repeated_by_its_steps() {
    let read = || formats::read(torus(40).as_bytes(), &Default::default()).unwrap();
    let mut settings = Settings::default();
    settings.time = Some(1.0);
    let first = ticking(read(), &settings, 0.001);
    let plain = solve(read(), &counted(32, 1000), &|| 0.0).unwrap();
    assert!(first.objective > plain.objective, "{:?} for {:?}", first.objective, plain.objective);

    let mut settings = Settings::default();
    settings.steps.clone_from(&first.steps);
    let again = solve(read(), &settings, &|| 0.0).unwrap();
    assert_eq!((again.assignment, again.samples), (first.assignment, first.samples));
}

/// An Ising model on a strip of a square lattice, and its least energy by a transfer matrix.
fn strip(rows: usize, rng: &mut Random) -> (Bqm, f64) {
    const WIDTH: usize = 7;
    let spin = |row: usize, column: usize| if row >> column & 1 == 1 { 1.0 } else { -1.0 };
    let mut fields = Vec::new();
    let mut couplings = Vec::new();
    let mut least = vec![0.0; 1 << WIDTH];
    for row in 0..rows {
        let mut draw = || -> [f64; WIDTH] { std::array::from_fn(|_| rng.random_range(-1.0..1.0)) };
        let (own, across) = (draw(), draw());
        let upward = if row > 0 { draw() } else { [0.0; WIDTH] };
        for column in 0..WIDTH {
            let here = row * WIDTH + column;
            fields.push((here, own[column]));
            couplings.push((here, row * WIDTH + (column + 1) % WIDTH, across[column]));
            couplings.push((here, here.saturating_sub(WIDTH), upward[column]));
        }
        let energy = |above: usize, state: usize| {
            let share = |column: usize| {
                let beside = across[column] * spin(state, (column + 1) % WIDTH);
                spin(state, column) * (own[column] + beside + upward[column] * spin(above, column))
            };
            least[above] + (0..WIDTH).map(share).sum::<f64>()
        };
        let best =
            |state| (0..1 << WIDTH).map(|above| energy(above, state)).fold(f64::MAX, f64::min);
        least = (0..1 << WIDTH).map(best).collect();
    }
    (Bqm::ising(fields, couplings, 0.0), least.into_iter().fold(f64::MAX, f64::min))
}

#[test]
fn a_lattice_of_low_treewidth_is_proved_however_many_spins_it_has() {
    let rng = &mut Random::seed_from_u64(1);
    for (rows, solver) in [(30, Solver::Auto), (150, Solver::Auto), (40, Solver::Exact)] {
        let (ising, least) = strip(rows, rng);
        let report = solve(ising.to_model().unwrap(), &with(solver, Settings::default()), &|| 0.0);
        let Report { status, objective, .. } = report.unwrap();
        assert_eq!(status, Status::Optimal, "{rows} rows");
        assert!((objective.unwrap() - least).abs() < 1e-9, "{rows} rows");
    }
}
