//! Explanations and recordings, against the compiler's own QUBO and against brute force.

use rand::{Rng, SeedableRng};

use super::*;
use crate::compile::breakdown::Breakdown;
use crate::compile::{Options, compile};
use crate::formats::{Reading, read_whole};
use crate::model::Bqm;
use crate::web::messages::Drawing;
use crate::web::messages::study::{Cooling, Curve, Explanation, Recording, Weight};

const KNAPSACK: &str = "# Five items.
param weight = [5, 3, 2, 1, 4]
param value = [10, 7, 3, 2, 9]
binary pack[range(5)]
maximize sum(value[i] * pack[i]
             for i in range(5))
require load: sum(weight[i] * pack[i] for i in range(5)) <= 9";

/// Between them, they have every kind of bit and of part.
const MODELS: [&str; 9] = [
    KNAPSACK,
    "spin s[range(4)]\nminimize s[0] * s[1] - 2 * s[2] * s[3] + s[1]",
    "integer p, q in [2, 5]\nminimize (p * q - 15)^2\nrequire ordered: p <= q",
    "discrete c[range(3)] in [\"r\", \"g\"]\nprefer differ weight 2: c[0] != c[1]\nrequire c[1] == c[2]",
    "integer a, b in [0, 3]\nminimize max(a, 3 - b) + abs(a - b)\nrequire a + b >= 3",
    "permutation at of range(3)\nlet d = [[0, 2, 9], [1, 0, 6], [7, 3, 0]]\nminimize d[at[0]][at[1]] + d[at[1]][at[2]]",
    "integer k in [0, 4] encoding one_hot\nbinary x[range(5)]\nrequire sum(x) <= 1\nmaximize k + sum(x)",
    "binary a, b\nlet t = [[1, 5], [2, 0]]\nlet cost = t[a][b]\nbinary c\nminimize cost + a * c - c",
    "Minimize\n obj: x + 2 y - z\nSubject To\n row1: x + y + z >= 2\n row2: x + z <= 1\nBinary\n x y z\nEnd",
];

fn reading(text: &str) -> Reading {
    read_whole(text.as_bytes(), &Default::default())
        .unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn explainer(text: &str) -> Explainer {
    Explainer::new(reading(text), &Options::default()).unwrap()
}

fn qubo(text: &str) -> Bqm {
    compile(&reading(text).model, &Options::default()).unwrap().qubo().clone()
}

fn card_titled(explanation: &Explanation, title: &str) -> usize {
    explanation.cards.iter().position(|card| card.title == title).unwrap()
}

fn formulas(explanation: &Explanation, card: usize) -> String {
    let all = explanation.cards[card].facts.iter().filter_map(|fact| fact.formula.clone());
    all.collect::<String>()
        .replace(" \\\\\n&\\quad {}", "")
        .replace("\\text", "")
        .replace("\\,", " ")
}

#[test]
fn the_parts_add_up_to_the_compilers_qubo() {
    let unbalanced = Options { unbalanced: Some([1.0, 0.5]), ..Options::default() };
    for options in [Options::default(), unbalanced] {
        for text in MODELS {
            let model = reading(text).model;
            let compiled = compile(&model, &options).unwrap();
            let breakdown = Breakdown::new(&model, &options, &compiled).unwrap();
            let weights: Vec<f64> = breakdown.parts.iter().map(|part| part.weight).collect();
            let quadratic = breakdown.quadratic(breakdown.energy(&weights)).unwrap();
            assert_eq!(&quadratic.qubo, compiled.qubo(), "{text}");
        }
    }
}

#[test]
fn the_shares_of_each_cell_add_up_to_its_coefficient() {
    for text in MODELS {
        let qubo = qubo(text);
        let mut expected = vec![vec![0.0; qubo.len()]; qubo.len()];
        for (bit, &bias) in qubo.linear().iter().enumerate() {
            expected[bit][bit] = bias;
        }
        for pair in qubo.couplings() {
            expected[pair.u as usize][pair.v as usize] = pair.bias;
        }
        let explanation = explainer(text).explain(&[], None).unwrap();
        let mut sums = vec![vec![0.0; qubo.len()]; qubo.len()];
        for cell in &explanation.matrix.cells {
            assert!(cell.shares.iter().all(|share| share.card < explanation.cards.len()));
            sums[cell.row][cell.column] = cell.shares.iter().filter_map(|share| share.amount).sum();
        }
        assert_eq!(sums, expected, "{text}");
    }
}

#[test]
fn a_split_adds_up_to_the_qubos_energy_at_any_state() {
    let mut rng = annealab_kernels::Random::seed_from_u64(1);
    for text in MODELS {
        let qubo = qubo(text);
        let explainer = explainer(text);
        for _ in 0..20 {
            let state: Vec<bool> = (0..qubo.len()).map(|_| rng.random()).collect();
            let split = explainer.split(&[], &state).unwrap();
            assert_eq!(split.energy, qubo.energy(&state), "{text}");
            assert_eq!(split.summands.iter().map(|it| it.amount).sum::<f64>(), split.energy);
            assert!(split.summands.iter().all(|it| !it.is_penalty || it.amount >= 0.0), "{text}");
        }
    }
}

#[test]
fn with_its_own_weights_the_lowest_state_is_an_optimum() {
    for text in MODELS {
        let model = reading(text).model;
        let settings =
            crate::run::Settings { solver: crate::run::Solver::Exact, ..Default::default() };
        let optimum = crate::run::solve(model, &settings, &|| 0.0).unwrap().objective.unwrap();
        let verdict = explainer(text).explain(&[], Some(optimum)).unwrap().verdict.unwrap();
        assert_eq!(verdict.is_sound, Some(true), "{text}: {}", verdict.text);
        let ending = format!("objective {optimum}.").replace('-', "−");
        assert!(verdict.text.ends_with(&ending), "{text}: {}", verdict.text);
    }
}

#[test]
fn the_lowest_state_turns_infeasible_at_the_weight_that_brute_force_gives() {
    // The best feasible value is 19. Adding the lamp, 1 over the limit, gives 21, and the tent,
    // stove and radio, 3 over, give 26. So the weight has to exceed 2.
    let explainer = explainer(KNAPSACK);
    let card = card_titled(&explainer.explain(&[], None).unwrap(), "load");
    let verdict =
        |value| explainer.explain(&[Weight { card, value }], None).unwrap().verdict.unwrap();
    assert_eq!(verdict(2.1).is_sound, Some(true));
    assert!(
        verdict(2.0)
            .text
            .ends_with("breaks load. Its energy, −19, ties with the best feasible state.")
    );
    assert!(verdict(0.0).text.ends_with("Its energy is −31, and the best feasible state has −19."));
}

#[test]
fn a_search_calls_a_state_false_only_if_it_beats_the_best_answer() {
    let explainer = explainer("binary x[range(20)]\nmaximize sum(x)\nrequire few: sum(x) == 3");
    let card = card_titled(&explainer.explain(&[], None).unwrap(), "few");
    let weightless = [Weight { card, value: 0.0 }];
    let is_sound = |best| explainer.explain(&weightless, best).unwrap().verdict.unwrap().is_sound;
    assert_eq!(is_sound(Some(3.0)), Some(false));
    assert_eq!(is_sound(None), None);
}

#[test]
fn a_card_has_its_lines_its_formula_and_its_weight() {
    let explanation = explainer(KNAPSACK).explain(&[], None).unwrap();
    let lines: Vec<_> = explanation.cards.iter().map(|card| card.lines.unwrap()).collect();
    assert_eq!(lines, [[4, 4], [5, 6], [7, 7]]);
    assert_eq!(explanation.cards[0].text.as_deref(), Some("binary pack[range(5)]"));
    assert_eq!(
        formulas(&explanation, 2),
        "w \\cdot (5 {pack}_{0} + 3 {pack}_{1} + 2 {pack}_{2} + {pack}_{3} + 4 {pack}_{4} \
        - ({slack}_{0} + 2 {slack}_{1} + 4 {slack}_{2} + 2 {slack}_{3}))^2"
    );
    let compiled = compile(&reading(KNAPSACK).model, &Options::default()).unwrap();
    assert_eq!(explanation.cards[2].weight.as_ref().map(|it| it.value), compiled.costs()[0].weight);
}

#[test]
fn bits_keep_their_statements_when_a_table_is_written_out() {
    let explanation = explainer(MODELS[7]).explain(&[], None).unwrap();
    let line_of = |bit: usize| explanation.cards[explanation.bits[bit].card].lines.unwrap()[0];
    assert_eq!([0, 1, 2].map(line_of), [1, 1, 4]);
}

#[test]
fn a_files_constraints_are_grouped_by_the_stems_of_their_names() {
    let explanation = explainer(MODELS[8]).explain(&[], None).unwrap();
    let titles: Vec<&str> = explanation.cards.iter().map(|card| &*card.title).collect();
    assert_eq!(titles, ["binary variables", "objective", "row"]);
}

#[test]
fn the_spectrum_counts_each_feasible_answer_once() {
    let Some(Drawing::Shapes(shapes)) = explainer(KNAPSACK).explain(&[], None).unwrap().spectrum
    else {
        panic!("nine bits have a spectrum");
    };
    let load = |items: u32| (0..5).map(|i| [5, 3, 2, 1, 4][i] * (items >> i & 1)).sum::<u32>();
    let overloaded = (0..32).filter(|&items| load(items) > 9).count();
    assert_eq!(shapes.legend[1].meaning, format!("{} infeasible", 16 * overloaded));
    // A load from 2 to 7 has two spellings in the slack's digits 1, 2, 4 and 2.
    let spellings = |items| if (2..=7).contains(&load(items)) { 2 } else { 1 };
    let feasible: u32 = (0..32).filter(|&items| load(items) <= 9).map(spellings).sum();
    assert_eq!(shapes.legend[0].meaning, format!("{feasible} feasible"));
}

#[test]
fn odd_models_are_explained_and_recorded_without_a_fault() {
    let many_rules: String =
        (0..50).map(|i| format!("require r{i}: x[{i}] + x[{}] <= 1\n", i + 1)).collect();
    let odd = [
        "binary x\nfix x = 1\nminimize x".to_owned(),
        "binary x\nminimize 0".to_owned(),
        "binary x, y\nrequire x + y >= 3".to_owned(),
        "binary x, y\nrequire x + y <= 2\nminimize 1e-200 * x + 1e200 * y".to_owned(),
        format!("binary x[range(51)]\n{many_rules}"),
    ];
    for text in odd {
        let explainer = explainer(&text);
        assert!(explainer.explain(&[], None).unwrap().cards.len() <= 30);
        explainer.split(&[], &[]).unwrap();
        assert_eq!(recorded(&text, Cooling::default()).frames.len(), 201);
    }
}

fn recorded(text: &str, cooling: Cooling) -> Recording {
    record(&reading(text).model, &Options::default(), cooling, &mut |_| true).unwrap().0
}

/// In its ground state every spin is up, and the energy is −108.
const MAGNET: &str = "let n = range(6)
spin s[n, n]
minimize -sum(s[x, y] * (1 + s[(x + 1) % 6, y] + s[x, (y + 1) % 6]) for x in n for y in n)";

#[test]
fn each_frame_has_the_energy_and_the_sample_of_its_bits() {
    let model = reading(KNAPSACK).model;
    let compiled = compile(&model, &Options::default()).unwrap();
    let (recording, samples) =
        record(&model, &Options::default(), Cooling::default(), &mut |_| true).unwrap();
    for frame in &recording.frames {
        let state: Vec<bool> = frame.bits.chars().map(|bit| bit == '1').collect();
        assert_eq!(frame.energy, compiled.qubo().energy(&state));
        let sample = &samples.samples()[frame.sample.unwrap()];
        assert_eq!(sample.state.as_ref().unwrap().point(&model), compiled.decode(&model, &state));
        assert_eq!(frame.verdict.is_sound != Some(false), sample.evaluation.is_feasible());
        if sample.evaluation.is_feasible() {
            let pays_nothing = frame.energy == -sample.evaluation.objective;
            assert_eq!(frame.verdict.is_sound == Some(true), pays_nothing, "{frame:?}");
        }
    }
}

#[test]
fn a_recording_cools_freezes_and_follows_its_seed() {
    let recording = recorded(MAGNET, Cooling::default());
    let frames = &recording.frames;
    assert!(frames.windows(2).all(|pair| pair[1].temperature <= pair[0].temperature));
    assert!(frames[1].acceptance > 0.05 && frames[200].acceptance < frames[1].acceptance / 2.0);
    assert_eq!(frames[200].energy, -108.0);
    assert_eq!(recording, recorded(MAGNET, Cooling::default()));
    assert_ne!(recording, recorded(MAGNET, Cooling { seed: 1, ..Cooling::default() }));
}

#[test]
fn the_recorded_read_is_the_best_of_several_and_names_its_values() {
    // One read of this QUBO seldom ends at the optimum, 19.
    let recording = recorded(KNAPSACK, Cooling::default());
    assert_eq!(recording.reads, 32);
    let last = &recording.frames[200];
    assert!(last.verdict.is_sound == Some(true) && last.energy <= -17.0, "{last:?}");
    assert_eq!(last.values[0], format!("pack[0] = {}", &last.bits[..1]));
}

#[test]
fn a_recording_follows_the_users_schedule_or_refuses_it() {
    let own =
        Cooling { sweeps: Some(5.0), hot: Some(100.0), cold: Some(1.0), ..Cooling::default() };
    let middle = |curve| recorded(MAGNET, Cooling { curve, ..own }).frames[3].temperature;
    assert_eq!([middle(Curve::Linear), middle(Curve::Geometric)], [50.5, 10.0]);
    for wrong in [Cooling { cold: Some(0.0), ..own }, Cooling { sweeps: Some(0.0), ..own }] {
        assert!(record(&reading(MAGNET).model, &Options::default(), wrong, &mut |_| true).is_err());
    }
}
