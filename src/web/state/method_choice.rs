//! In words, which method gave an answer, and why that one was run.

use super::{Answer, AnswerSource, Options};
use crate::run::Status;
use crate::run::project::OptionName;

/// Why Auto runs each method, by the start of the words that a report has for it.
const REASONS: &[(&str, &str)] = &[
    ("trying every state", "it has no constraints, and few enough bits to try them all"),
    (
        "bucket elimination",
        "its couplings are nearly a tree, so its bits can be solved for in turn",
    ),
    ("simulated annealing", "it is a QUBO as it stands, and annealing suits any QUBO"),
    ("parallel tempering", "it is a small, sparse QUBO, on which tempering often beats annealing"),
    ("tabu search on the permutation", "its cost depends on the places of pairs of items"),
    (
        "tabu search on the squared",
        "its objective is a sum of squares, which a move updates cheaply",
    ),
    ("tabu search and crossover", "its rules say that neighbours must differ, as in a colouring"),
    ("tabu search", "it is a small or dense QUBO, on which tabu search often beats annealing"),
    ("annealing and tabu search", "each of its variables takes one of several cases"),
    ("Lin-Kernighan", "it is a round trip, and these moves keep it one"),
    ("reordering the tasks", "it is a schedule, which only its longest chain of tasks can shorten"),
    ("removing and reinserting", "it routes vehicles, and these moves keep every route whole"),
    ("Feasibility Jump", "it is linear, and this search is quick to a first feasible answer"),
    ("diving through", "it can be made linear, and rounding its relaxation leads to good answers"),
    ("row weighting", "its rules ask for a cover"),
    ("adding and swapping", "its rules forbid pairs, as in an independent set"),
    ("ejection chains", "it assigns items to places of limited capacity"),
    ("moving items within", "its cost depends on which item of each pair comes first"),
    ("meeting in the middle", "it has a few dense equalities, which two half lists can solve"),
    (
        "branch and bound",
        "its variables have finitely many values, so whole branches can be ruled out",
    ),
    ("the MILP solver", "it can be made linear"),
    ("large neighbourhood", "a part of a good answer can be solved exactly while the rest stays"),
    ("local search", "the search takes any model as it is written, with no penalties to tune"),
    ("leaving every variable", "that needs no search at all"),
];

#[derive(Debug, PartialEq)]
pub(crate) struct MethodChoice {
    pub what: String,
    pub why: String,
}

/// `structure` is what was recognised in the model. `None` unless a method here gave the answer.
pub(crate) fn method_choice(answer: &Answer, structure: &[String]) -> Option<MethodChoice> {
    let report = &answer.report;
    let method = &report.method;
    if answer.source != AnswerSource::LocalRun || method.is_empty() {
        return None;
    }
    let options = &answer.work.options;
    if options.text(OptionName::Solver).is_some_and(|solver| solver != "auto") {
        let why = "You chose the solver. Auto would pick the methods that suit the problem.";
        return Some(MethodChoice { what: format!("Found by {method}."), why: why.to_owned() });
    }
    if report.solver != "auto" {
        let why = reason_in_settings(options).to_owned();
        return Some(MethodChoice { what: format!("Auto chose {method}."), why });
    }

    let mut sentences = Vec::new();
    if let Some((_, reason)) = REASONS.iter().find(|(start, _)| method.starts_with(start)) {
        sentences.push(format!("It suits this problem because {reason}."));
    }
    if !structure.is_empty() {
        sentences.push(format!("Auto recognised {}.", structure.join(" and ")));
    }
    sentences.push(ending(report.status).to_owned());
    Some(MethodChoice { what: format!("Auto chose {method}."), why: sentences.join(" ") })
}

/// Why Auto ran a single solver.
fn reason_in_settings(options: &Options) -> &'static str {
    if options.has(OptionName::All) {
        "Only the exact solver can list every optimum."
    } else if options.has_any(&[OptionName::Reads, OptionName::Sweeps]) {
        "The settings count reads or sweeps, which takes a single method."
    } else {
        "The settings change the penalties, and only a sampler of the QUBO feels those."
    }
}

fn ending(status: Status) -> &'static str {
    match status {
        Status::Optimal => "Every suitable method had turns, until the answer was proved the best.",
        Status::Infeasible => {
            "Every suitable method had turns, until it was proved that no answer exists."
        }
        Status::Feasible | Status::Unknown => {
            "Every suitable method had turns, and none did better."
        }
    }
}

#[cfg(all(test, not(feature = "web")))]
mod tests {
    use std::cell::Cell;

    use serde_json::{Value, json};

    use super::*;
    use crate::run::project::parse_options;
    use crate::web::state::{Bytes, Work};
    use crate::{formats, run};

    fn choice(text: &str, options: Value) -> MethodChoice {
        let reading = formats::read_whole(text.as_bytes(), &Default::default()).unwrap();
        let settings = parse_options(options.as_object().unwrap()).unwrap();
        let now = Cell::new(0.0);
        let report = run::solve(reading, &settings, &|| now.replace(now.get() + 0.005)).unwrap();
        let work =
            Work { options: serde_json::from_value(options).unwrap(), ..Work::of_text(text) };
        let source = AnswerSource::LocalRun;
        let answer = Answer { work, source, report, json: "".into(), samples: Bytes([].into()) };
        method_choice(&answer, &[]).unwrap()
    }

    #[test]
    fn auto_has_a_reason_for_the_method_that_solves_each_example() {
        for name in ["teams", "tsp", "maxcut", "qaoa", "jobshop", "colouring", "cover", "layout"] {
            let text = std::fs::read_to_string(format!("examples/{name}.anl")).unwrap();
            let choice = choice(&text, json!({"time": 0.2}));
            assert!(choice.why.starts_with("It suits this problem because"), "{name}: {choice:?}");
        }
    }

    #[test]
    fn a_setting_or_the_user_may_have_made_the_choice() {
        let model = "binary x, y\nmaximize x + 2 * y\nrequire x + y <= 1";
        let with_penalty = choice(model, json!({"penalty": 2, "time": 0.1}));
        assert_eq!(with_penalty.what, "Auto chose simulated annealing.");
        assert!(with_penalty.why.contains("penalties"));
        assert!(choice(model, json!({"reads": 2})).why.contains("count reads"));
        assert!(choice(model, json!({"solver": "tabu", "reads": 2})).why.starts_with("You chose"));
    }
}
