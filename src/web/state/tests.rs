//! The reducer's decisions, on answers from real runs.

use serde_json::{Value, json};

use super::*;
use crate::lang::outline::Parameter;
use crate::run::project::OptionName;
use crate::run::{self, Settings, Solver, Status};
use crate::text::Diagnostic;
use crate::web::messages::{Check, Choice, to_json};

fn model(most: u32) -> String {
    format!("integer k in [0, {most}]\nmaximize k")
}

fn work(text: &str, options: Value) -> Work {
    Work { options: serde_json::from_value(options).unwrap(), ..Work::of_text(text) }
}

fn answer(work: &Work, text: &str) -> Box<Answer> {
    let reading = crate::formats::read(text.as_bytes(), &Default::default()).unwrap();
    let settings = Settings { solver: Solver::Exact, seed: 7, ..Settings::default() };
    let report = run::solve(reading, &settings, &|| 0.0).unwrap();
    Box::new(Answer {
        work: work.clone(),
        source: AnswerSource::LocalRun,
        json: to_json(&report).into(),
        report,
        samples: Bytes([].into()),
    })
}

fn opened(origin: Origin, work: Work, link_answer: Option<Result<Box<Answer>, String>>) -> State {
    let mut state = State::default();
    let opened = OpenedWork { work, link_answer, ..OpenedWork::default() };
    state.apply(Action::Opened(origin, Opened::Work(opened)));
    state
}

/// Ends the present run as a worker would.
fn finish(state: &mut State) {
    let answer = answer(&state.run.work, state.run.work.problem.text().unwrap());
    state.apply(Action::RunFinished { id: state.run.id, answer });
}

fn solved(text: &str) -> State {
    let mut state = opened(Origin::File, Work::of_text(text), None);
    state.apply(Action::SolveRequested);
    finish(&mut state);
    state
}

fn check_as_small(state: &mut State) {
    state.apply(Action::Checked(
        state.work.clone(),
        Box::new(Check { is_small: true, ..Check::default() }),
    ));
}

fn objective(state: &State) -> Option<f64> {
    state.answer.as_ref()?.report.objective
}

/// A link to `model(5)` whose answer is `k = value`.
fn opened_link(value: u32) -> State {
    let work = work(&model(5), json!({"seed": 7}));
    let mut linked = answer(&work, &model(value));
    linked.source = AnswerSource::Link;
    linked.report.status = Status::Feasible;
    opened(Origin::Link, work, Some(Ok(linked)))
}

#[test]
fn a_file_and_a_link_are_solved_at_once_and_stored_work_if_it_is_small() {
    for (origin, is_own, runs_at_once, runs_once_checked) in [
        (Origin::File, true, true, true),
        (Origin::Storage, true, false, true),
        (Origin::Link, false, true, true),
    ] {
        let mut state = opened(origin, Work::of_text(&model(5)), None);
        assert_eq!((state.is_own, state.is_running()), (is_own, runs_at_once), "{origin:?}");
        check_as_small(&mut state);
        assert_eq!(state.is_running(), runs_once_checked, "{origin:?}");
    }
}

#[test]
fn an_edit_makes_the_answer_stale_until_a_short_run_replaces_it() {
    let mut state = solved(&model(5));
    state.apply(Action::TextEdited(model(6)));
    assert!(state.current_answer().is_none());
    assert_eq!(objective(&state), Some(5.0));
    check_as_small(&mut state);
    assert_eq!(state.run.work.options.get(OptionName::Time), Some(&json!(1.0)));
    finish(&mut state);
    assert_eq!(state.current_answer().unwrap().report.objective, Some(6.0));
    assert_eq!(state.history.records().len(), 2);
    assert!(state.work.options.is_empty());
}

#[test]
fn an_edit_starts_no_long_run() {
    for (name, value) in [(OptionName::Time, json!(60)), (OptionName::Solver, json!("qaoa"))] {
        let mut state = solved(&model(5));
        state.apply(Action::OptionChanged(name, value));
        check_as_small(&mut state);
        assert_eq!(state.phase, Phase::Solved);
    }
}

#[test]
fn an_edit_replaces_a_run_that_nobody_pressed_solve_for() {
    let mut example = State::default();
    example.apply(Action::ExampleChosen(0));
    let file = opened(Origin::File, Work::of_text(&model(5)), None);
    let link = opened(Origin::Link, Work::of_text(&model(5)), None);
    for mut state in [example, file, link] {
        assert!(state.is_running());
        state.apply(Action::TextEdited(model(6)));
        check_as_small(&mut state);
        finish(&mut state);
        assert_eq!(state.current_answer().unwrap().report.objective, Some(6.0));
    }
}

/// A run of `model(5)` that the user asked for, during which the text became `model(6)`.
fn edited_during_requested_run() -> State {
    let mut state = solved(&model(5));
    state.apply(Action::SolveRequested);
    let requested = state.run.id;
    state.apply(Action::TextEdited(model(6)));
    check_as_small(&mut state);
    assert_eq!(state.run.id, requested);
    state
}

#[test]
fn an_edit_is_solved_once_the_requested_run_has_ended_or_failed() {
    let mut ended = edited_during_requested_run();
    finish(&mut ended);
    assert_eq!(ended.history.records()[1].text, Some(model(5)));
    let mut failed = edited_during_requested_run();
    failed.apply(Action::RunFailed { id: failed.run.id, message: "no memory".into() });
    for mut state in [ended, failed] {
        assert!(state.is_running());
        finish(&mut state);
        assert_eq!(state.current_answer().unwrap().report.objective, Some(6.0));
    }
}

#[test]
fn a_waiting_edit_is_not_solved_after_stop_or_after_an_edit_that_is_not_checked_yet() {
    for action in [Action::StopRequested, Action::TextEdited(model(7))] {
        let mut state = edited_during_requested_run();
        state.apply(action);
        finish(&mut state);
        assert_eq!((&state.phase, state.is_stale), (&Phase::Solved, true));
    }
}

#[test]
fn messages_about_replaced_runs_and_texts_are_ignored() {
    let mut state = solved(&model(5));
    state.apply(Action::SolveRequested);
    let id = state.run.id;
    let old_work = state.work.clone();
    state.apply(Action::TextEdited(model(6)));
    state.apply(Action::SolveRequested);
    let before = state.clone();
    let progress = RunProgress { best: Some(9.0), fraction: 0.5, seconds: 1.0 };
    state.apply(Action::RunProgressed { id, progress });
    state.apply(Action::RunFinished { id, answer: answer(&old_work, &model(9)) });
    state.apply(Action::RunFailed { id, message: "late".into() });
    state.apply(Action::RunAborted { id });
    state.apply(Action::Checked(old_work, Box::new(Check { is_model: true, ..Check::default() })));
    assert!(state == before);
}

#[test]
fn stop_waits_for_the_best_so_far_and_a_failure_shows_no_old_answer() {
    let mut state = solved(&model(5));
    state.apply(Action::SolveRequested);
    state.apply(Action::StopRequested);
    assert_eq!(state.phase, Phase::Stopping);
    finish(&mut state);
    assert_eq!(state.phase, Phase::Solved);
    state.apply(Action::SolveRequested);
    state.apply(Action::RunFailed { id: state.run.id, message: "no memory".into() });
    assert_eq!((objective(&state), state.phase), (None, Phase::Failed("no memory".into())));
}

#[test]
fn the_trace_keeps_the_ends_of_each_level() {
    let mut state = opened(Origin::Link, Work::of_text(&model(5)), None);
    for (seconds, best) in [None, Some(1.0), Some(1.0), Some(1.0)].into_iter().enumerate() {
        let progress = RunProgress { best, fraction: 0.5, seconds: seconds as f64 };
        state.apply(Action::RunProgressed { id: state.run.id, progress });
    }
    assert_eq!(state.trace, [(1.0, 1.0), (3.0, 1.0)]);
}

#[test]
fn the_controls_stay_while_the_text_is_broken() {
    let mut state = solved(&model(5));
    let choice = Choice { option: OptionName::As, values: Vec::new(), chosen: "clique".into() };
    let good = Check { choices: vec![choice], ..Check::default() };
    let broken = Check { diagnostics: vec![Diagnostic::new("wrong")], ..Check::default() };
    state.apply(Action::Checked(state.work.clone(), Box::new(good)));
    state.apply(Action::Checked(state.work.clone(), Box::new(broken)));
    assert_eq!((state.check.choices.len(), state.check.diagnostics.len()), (1, 1));
}

#[test]
fn an_edit_drops_the_options_for_what_it_replaced() {
    let options = json!({"sense": "max", "seed": 3, "set": {"a": "5", "b": "6"}});
    let mut state = opened(Origin::File, work("param a = 1\nparam b = 2", options), None);
    state.apply(Action::TextEdited("param a = 1\nparam b = 3".into()));
    assert_eq!(json!(state.work.options), json!({"sense": "max", "seed": 3, "set": {"a": "5"}}));
    state.apply(Action::TextEdited("2 1\n1 2 1".into()));
    assert_eq!(json!(state.work.options), json!({"seed": 3}));
}

#[test]
fn a_stale_answer_keeps_the_name_of_its_own_objective() {
    let mut state = solved(&model(5));
    for (text, name) in [(None, "profit"), (Some(model(6)), "cost")] {
        if let Some(text) = text {
            state.apply(Action::TextEdited(text));
        }
        let check = Check { objective_name: Some(name.into()), ..Check::default() };
        state.apply(Action::Checked(state.work.clone(), Box::new(check)));
        assert_eq!(state.objective_name.as_deref(), Some("profit"));
    }
    state.apply(Action::SolveRequested);
    assert_eq!(state.objective_name.as_deref(), Some("cost"));
}

#[test]
fn a_control_writes_into_its_param_line_whatever_can_stand_there() {
    let options = json!({"set": {"a": "5"}});
    let mut state = opened(Origin::File, work("param a = 1\nparam b = a + 1", options), None);
    let mut change = |name: &str, value: &str| {
        state.apply(Action::ParameterChanged { name: name.into(), value: Some(value.into()) });
        (state.work.problem.text().unwrap().to_owned(), json!(state.work.options))
    };
    let text = "param a = 7\nparam b = a + 1".to_owned();
    assert_eq!(change("a", "7"), (text.clone(), json!({})));
    assert_eq!(change("b", "2"), (text.clone(), json!({"set": {"b": "2"}})));
    assert_eq!(change("a", "-"), (text, json!({"set": {"b": "2", "a": "-"}})));
}

#[test]
fn a_proof_covers_only_an_equal_answer_to_the_same_problem() {
    let state = solved(&model(5));
    assert!(state.is_proved(&answer(&state.work, &model(5))));
    assert!(!state.is_proved(&answer(&state.work, &model(4))));
    assert!(!state.is_proved(&answer(&Work::of_text(&model(6)), &model(5))));
}

#[test]
fn the_hardware_panel_closes_with_the_lesson_that_opened_it_and_not_otherwise() {
    let Example(qpu_lesson) = LESSONS[LESSONS.len() - 1].example();
    let mut state = State::default();
    state.apply(Action::ExampleChosen(qpu_lesson));
    assert!(state.shows_hardware);
    state.apply(Action::ExampleChosen(0));
    assert!(!state.shows_hardware);
    state.apply(Action::HardwareToggled);
    state.apply(Action::ExampleChosen(1));
    assert!(state.shows_hardware);
}

#[test]
fn a_table_is_asked_about_only_if_the_model_may_want_it() {
    let list = Parameter { name: "kg".into(), value: None, range: None };
    for (is_own, wanted, file, inputs) in [
        (false, None, "matrix.csv", None),
        (false, None, "kg.csv", Some(vec!["kg"])),
        (true, None, "new.CSV", Some(vec!["kg"])),
        (true, None, "graph.txt", None),
        (false, Some("items.csv"), "items (1).csv", Some(vec!["items.csv", "kg"])),
        (false, Some("items.csv"), "items.xlsx", Some(vec!["items.csv"])),
        (true, Some("items.csv"), "items.csv", None),
        (true, Some("items.csv"), "items.anl", None),
    ] {
        let check = Check {
            is_model: true,
            parameters: vec![list.clone()],
            wanted_data: Vec::from_iter(wanted.map(String::from)),
            ..Check::default()
        };
        let state = State { is_own, check: check.into(), ..State::default() };
        let inputs = inputs.map(|names| names.into_iter().map(String::from).collect());
        assert_eq!(state.inputs_for_file(file), inputs, "{file}");
    }
    let check = Check { is_model: true, ..Check::default() };
    let without_inputs = State { is_own: true, check: check.into(), ..State::default() };
    assert_eq!(without_inputs.inputs_for_file("items.csv"), Some(Vec::new()));
}

#[test]
fn stop_ends_every_long_job_and_a_run_with_no_sample_leaves_the_last_answer() {
    let mut state = solved(&model(5));
    state.apply(Action::JobBegan { id: 1, name: "Sweeping" });
    assert!(state.can_stop());
    state.apply(Action::TextEdited(model(6)));
    state.apply(Action::SolveRequested);
    state.apply(Action::StopRequested);
    assert!(state.jobs[0].is_stopped && !state.can_stop());
    state.apply(Action::RunAborted { id: state.run.id });
    assert_eq!((objective(&state), state.is_stale), (Some(5.0), true));
}

#[test]
fn data_files_join_the_present_model_and_outlast_a_reset() {
    let options = json!({"seed": 3, "data": {"old": "1"}});
    let mut state = opened(Origin::File, work(&model(5), options), None);
    let data = work("", json!({"data": {"new": "2"}})).options;
    state.apply(Action::OpeningBegan);
    state.apply(Action::Opened(Origin::File, Opened::Data(data)));
    state.apply(Action::SettingsReset);
    assert_eq!(json!(state.work.options), json!({"data": {"old": "1", "new": "2"}}));
    assert_eq!((state.document, state.is_running()), (1, true));
}

#[test]
fn a_replay_of_an_earlier_text_opens_it_and_keeps_every_run() {
    let mut state = solved(&model(5));
    state.apply(Action::TextEdited(model(8)));
    state.apply(Action::SolveRequested);
    finish(&mut state);
    state.apply(Action::ReplayRequested(0));
    assert_eq!((state.document, state.work.problem.text()), (2, Some(&*model(5))));
    let texts: Vec<_> = state.history.records().iter().map(|record| record.text.clone()).collect();
    assert_eq!(texts, [None, Some(model(8))]);
    assert_eq!(state.run.work.options.get(OptionName::Seed), Some(&json!(7)));
    assert!(!state.work.options.has(OptionName::Seed));
}

#[test]
fn the_history_keeps_the_latest_forty_runs() {
    let mut state = solved(&model(0));
    for most in 1..=44 {
        state.apply(Action::TextEdited(model(most)));
        state.apply(Action::SolveRequested);
        finish(&mut state);
    }
    let records = state.history.records();
    assert_eq!((records.len(), records[0].objective), (40, Some(5.0)));
}

#[test]
fn searching_on_starts_from_the_answer_for_that_run_alone() {
    let mut state = solved(&model(5));
    state.apply(Action::ContinueRequested);
    assert_eq!(state.run.work.options.get(OptionName::Start), Some(&json!({"k": 5})));
    assert!(state.work.options.is_empty());
}

#[test]
fn a_links_run_always_ends_soon() {
    for (options, seconds) in [
        (json!({}), None),
        (json!({"time": 2}), Some(json!(2.0))),
        (json!({"time": 1e9}), Some(json!(10.0))),
        (json!({"reads": 1_000_000_000}), Some(json!(30.0))),
        (json!({"time": 1e9, "steps": [{}]}), Some(json!(30.0))),
    ] {
        let state = opened(Origin::Link, work(&model(5), options), None);
        assert_eq!(state.run.work.options.get(OptionName::Time), seconds.as_ref());
        assert!(!state.work.options.has(OptionName::Steps));
    }
}

#[test]
fn a_links_answer_shows_at_once_and_gains_its_proof_only_from_the_repeated_run() {
    let mut state = opened_link(5);
    assert_eq!(state.current_answer().unwrap().report.status, Status::Feasible);
    finish(&mut state);
    assert_eq!(state.current_answer().unwrap().report.status, Status::Optimal);
    assert_eq!(state.notice, None);
}

#[test]
fn a_links_answer_stays_when_its_run_ends_elsewhere_fails_or_is_stopped() {
    let mut state = opened_link(4);
    finish(&mut state);
    assert_eq!(state.current_answer().unwrap().report.objective, Some(4.0));
    assert!(state.notice.unwrap().contains("reached 5 here"));

    let id = opened_link(4).run.id;
    for action in [Action::StopRequested, Action::RunFailed { id, message: "old steps".into() }] {
        let mut state = opened_link(4);
        state.apply(action);
        assert_eq!((objective(&state), state.phase), (Some(4.0), Phase::Solved));
    }
}

#[test]
fn solve_and_edits_replace_a_links_answer() {
    let mut state = opened_link(4);
    state.apply(Action::SolveRequested);
    finish(&mut state);
    assert_eq!(objective(&state), Some(5.0));

    let mut state = opened_link(4);
    state.apply(Action::TextEdited(model(6)));
    assert!(state.current_answer().is_none());
    check_as_small(&mut state);
    finish(&mut state);
    assert_eq!(objective(&state), Some(6.0));
}

#[test]
fn a_dropped_answer_gives_a_notice_and_a_fresh_run() {
    let mut state = opened(Origin::Link, Work::of_text(&model(5)), Some(Err("dropped".into())));
    assert!(state.answer.is_none());
    finish(&mut state);
    assert_eq!((objective(&state), state.notice), (Some(5.0), Some("dropped".into())));
}

#[test]
fn an_embedding_pages_options_override_the_links_and_its_answer() {
    let linked = work(&model(5), json!({"sense": "max"}));
    let link_answer = Some(Ok(answer(&linked, &model(5))));
    let options = work("", json!({"sense": "min"})).options;
    let mut state = State::default();
    state.apply(Action::Embedded(Embedding { options, ..Embedding::default() }));
    let opened = OpenedWork { work: linked, link_answer, ..OpenedWork::default() };
    state.apply(Action::Opened(Origin::Link, Opened::Work(opened)));
    assert!(state.answer.is_none());
    state.apply(Action::TextEdited("2 1\n1 2 1".into()));
    assert_eq!(state.work.options.text(OptionName::Sense), Some("min"));
}

#[test]
fn a_providers_answer_brings_its_own_problem_unless_that_is_on_show() {
    let file = |content: &[u8]| Work {
        problem: Problem::File { name: "a.bqm".into(), bytes: Bytes(content.into()) },
        options: Options::default(),
    };
    let mut state = opened(Origin::File, file(b"one"), None);
    state.apply(Action::ProviderAnswered(answer(&file(b"one"), &model(1))));
    assert_eq!((state.document, objective(&state)), (1, Some(1.0)));
    state.apply(Action::ProviderAnswered(answer(&file(b"two"), &model(2))));
    assert_eq!((state.document, objective(&state)), (2, Some(2.0)));
    assert!(state.work.problem.is_same_file(&file(b"two").problem));
}
