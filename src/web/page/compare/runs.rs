//! The past runs side by side, each with the button that repeats it.

use yew::prelude::*;

use super::figures::{best_text, percent_text, seconds_text};
use crate::lang::outline::Parameter;
use crate::run::project::{OptionName, RunKind, RunRecord};
use crate::web::page::components::SOLVERS;
use crate::web::page::plots::{self, Line, LineStyle, SERIES_COLOURS};
use crate::web::page::store::{Store, StoreProps, dispatch};
use crate::web::page::widgets::table;
use crate::web::state::{Action, Literal, Options};

const HEADINGS: [&str; 9] =
    ["Run", "Solver", "Best", "Settings", "Seed", "Time", "Success", "To solution", "Again"];
/// The options that have a column of their own, or are too long to list.
const UNLISTED: [OptionName; 9] = [
    OptionName::Solver,
    OptionName::Seed,
    OptionName::Data,
    OptionName::Steps,
    OptionName::Gammas,
    OptionName::Betas,
    OptionName::Register,
    OptionName::Drive,
    OptionName::Device,
];

#[component]
pub(super) fn Runs(StoreProps { store }: &StoreProps) -> Html {
    let records = store.history.records();
    let Some(latest) = records.iter().rfind(|record| record.is_listed()) else {
        return html! { <p class="note">{ "Each solve adds a run here." }</p> };
    };
    let plotted = plotted(store, latest);
    let varied = varied_parameters(store);
    let listed = records.iter().enumerate().rev().filter(|(_, record)| record.is_listed());
    let rows = listed.map(|(position, record)| {
        let is_plotted = plotted.iter().any(|other| other.number == record.number);
        row(store, position, record, is_plotted, &varied)
    });
    let lines: Vec<Line> = plotted.iter().map(|record| line(record)).collect();
    html! {
        <>
            <div class="short">{ table("Runs", &HEADINGS, rows) }</div>
            <p class="note">
                { "Success is the share of reads at the best objective of any run on that problem. " }
                <button class="quiet" onclick={dispatch(store, |_| Action::HistoryCleared)}>
                    { "Clear the runs" }
                </button>
            </p>
            if lines.len() > 1 { { plots::race_figure("Runs against time", &lines, store.check.is_maximising) } }
        </>
    }
}

/// A run's colour follows from its number, so later runs do not change it.
fn style(record: &RunRecord) -> LineStyle {
    LineStyle::round(record.number.saturating_sub(1) as usize % SERIES_COLOURS)
}

fn line(record: &RunRecord) -> Line {
    Line::of_run(format!("Run {}", record.number), style(record), record)
}

/// The latest run of each colour on the same model as `latest`, oldest first.
fn plotted<'a>(store: &'a Store, latest: &'a RunRecord) -> Vec<&'a RunRecord> {
    let mut plotted: Vec<&RunRecord> = Vec::new();
    for (_, record) in store.history.on_same_model(latest) {
        if record.is_listed() {
            plotted.retain(|earlier| style(earlier) != style(record));
            plotted.push(record);
        }
    }
    plotted
}

fn row(
    store: &Store,
    position: usize,
    record: &RunRecord,
    is_plotted: bool,
    varied: &[Varied],
) -> Html {
    let options = Options::from(record.options.clone());
    let standing = store.history.standing(record, store.check.is_maximising);
    let is_local = SOLVERS.iter().any(|(name, _)| *name == record.solver);
    html! {
        <tr>
            <td class="legend">
                <i class={is_plotted.then(|| style(record).classes())} />
                { record.number }
            </td>
            <td>{ &record.solver }</td>
            <td>{ best_text(record) }</td>
            <td>{ settings_text(store, record, &options, varied) }</td>
            <td>{ options.get(OptionName::Seed).map(ToString::to_string) }</td>
            <td>{ seconds_text(Some(record.seconds)) }</td>
            <td>{ percent_text(standing.success) }</td>
            <td>{ seconds_text(standing.seconds_to_solution) }</td>
            <td>
                <button class="quiet" hidden={!is_local} aria-label={format!("Replay run {}", record.number)}
                    onclick={dispatch(store, move |_| Action::ReplayRequested(position))}>
                    { "Replay" }
                </button>
            </td>
        </tr>
    }
}

/// A parameter whose value differs among the runs.
struct Varied<'a> {
    name: &'a str,
    present_value: &'a str,
}

fn varied_parameters(store: &Store) -> Vec<Varied<'_>> {
    let present = store.work.problem.text().unwrap_or_default();
    let mut varied = Vec::new();
    for Parameter { name, .. } in &store.check.parameters {
        let value_in = |text| Literal::of(text, name).map(|literal| literal.value());
        let Some(present_value) = value_in(present) else { continue };
        let mut earlier_texts =
            store.history.records().iter().filter_map(|run| run.text.as_deref());
        if earlier_texts.any(|earlier| value_in(earlier) != Some(present_value)) {
            varied.push(Varied { name, present_value });
        }
    }
    varied
}

/// The values that a run had for the varied parameters, and whether its text differs from the
/// editor's in anything else.
fn text_changes(store: &Store, record: &RunRecord, varied: &[Varied]) -> Vec<String> {
    let present = store.work.problem.text().unwrap_or_default();
    let mut text = record.text.as_deref().unwrap_or(present).to_owned();
    let mut changes = Vec::new();
    for Varied { name, present_value } in varied {
        if let Some(own) = Literal::of(&text, name) {
            changes.push(format!("{name} = {}", own.value()));
            text = own.replaced(present_value).unwrap_or_default();
        }
    }
    if text != present {
        changes.push("other text".to_owned());
    }
    changes
}

fn settings_text(
    store: &Store,
    record: &RunRecord,
    options: &Options,
    varied: &[Varied],
) -> String {
    let mut parts = Vec::new();
    if record.kind == RunKind::Edit {
        parts.push("after an edit".to_owned());
    }
    parts.extend(text_changes(store, record, varied));
    if !options.agree_on(&store.work.options, &[OptionName::Data]) {
        parts.push("other data".to_owned());
    }
    for (name, value) in options.iter() {
        if name == OptionName::Start {
            parts.push("warm start".to_owned());
        } else if !UNLISTED.contains(&name) {
            parts.push(format!("{name} {value}").replace(['"', '{', '}'], ""));
        }
    }
    parts.join(", ")
}
