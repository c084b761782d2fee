//! The top of the answer's pane: the objective, and what is known about it.

use yew::prelude::*;

use crate::lang::outline::value_text;
use crate::run::{Report, Status};
use crate::web::page::plots;
use crate::web::page::store::{Store, dispatch};
use crate::web::page::widgets::{number_text, plot, warnings};
use crate::web::state::{Action, Answer, AnswerSource, RunCause, count_reads};

const MOST_LISTED_NAMES: usize = 12;

pub(super) fn running(store: &Store, fraction: f64) -> Html {
    let status = if store.is_stale {
        "best so far, for the problem before your edit"
    } else {
        "best so far"
    };
    html! {
        <>
            if let Some(&(_, best)) = store.trace.last() {
                { objective(best, status) }
            } else {
                <p class="objective">{ "Solving…" }</p>
            }
            <progress aria-label="Progress" value={fraction.to_string()} />
            if store.run.cause != RunCause::Edit {
                <div class="plots">
                    { plot("Best objective against time", plots::traces(&[&store.trace])) }
                </div>
            }
        </>
    }
}

/// `sample` is the position of the sample that the pictures and tables show.
pub(super) fn solved(store: &Store, answer: &Answer, sample: usize) -> Html {
    let report = &answer.report;
    let shows_best = sample == 0;
    html! {
        <>
            if report.no_objective && report.objective.is_some() {
                <p class="objective">
                    <strong data-testid="objective" data-value="0">{ "Every rule is kept" }</strong>
                </p>
            } else if let Some(value) = report.objective {
                { objective(value, &proof_status(report)) }
            } else {
                { no_feasible_point(report, shows_best) }
            }
            <p class="note">
                if store.is_stale { <strong class="badge">{ "Stale: press Solve" }</strong>{ " " } }
                if report.objective.is_some() && has_constraints(report) && shows_best && !report.no_objective {
                    { "Every hard constraint is kept. " }
                }
                if answer.source == AnswerSource::LocalRun && !report.method.is_empty() {
                    <span data-testid="method">{ format!("Found by {}. ", report.method) }</span>
                }
                { provenance(answer) }
                if store.is_repeating_link() {
                    <span aria-busy="true">{ "Repeating its run…" }</span>
                } else if report.status == Status::Feasible && !store.is_stale {
                    <button class="quiet" onclick={dispatch(store, |_| Action::ContinueRequested)}>
                        { "Search on from here" }
                    </button>
                }
            </p>
            if shows_best && !report.broken.is_empty() {
                <p class="note" data-testid="broken">
                    { format!("It gives up these wishes: {}.", listed(&report.broken)) }
                </p>
            }
            if shows_best && (1..=MOST_LISTED_NAMES).contains(&report.shown.len()) {
                <p data-testid="shown">{ shown_values(report) }</p>
            }
            { warnings(&report.warnings) }
        </>
    }
}

fn objective(value: f64, status: &str) -> Html {
    html! {
        <p class="objective">
            <strong data-testid="objective" data-value={value.to_string()}>{ number_text(value) }</strong>
            <span>{ status }</span>
        </p>
    }
}

/// A few shown values stand beside the objective. More are only in the table of values.
fn shown_values(report: &Report) -> String {
    let values = report.shown.iter().map(|(name, value)| format!("{name} = {}", value_text(value)));
    Vec::from_iter(values).join(", ")
}

fn proof_status(report: &Report) -> String {
    match (report.status, report.telling_bound()) {
        (Status::Optimal, _) => "proved optimal".to_owned(),
        (_, Some((bound, gap))) => {
            let percent = 100.0 * gap;
            format!("best found; nothing beats {} (a gap of {percent:.1}%)", number_text(bound))
        }
        _ => "best found, not proved optimal".to_owned(),
    }
}

/// A report says this only in its description of the input.
fn has_constraints(report: &Report) -> bool {
    report.reading.contains(" constraint") && !report.reading.contains(" 0 constraints")
}

/// Where the answer came from.
fn provenance(answer: &Answer) -> String {
    let report = &answer.report;
    let reads = count_reads(report);
    let outcome = if report.status == Status::Feasible {
        format!("Reached by {} of {} reads", reads.best, reads.all)
    } else {
        "Ended".to_owned()
    };
    match answer.source {
        AnswerSource::LocalRun => {
            format!("{outcome} in {:.2} s, seed {}. ", report.seconds, report.seed)
        }
        AnswerSource::Provider => format!("{outcome} on {}. ", report.solver),
        AnswerSource::Link => "From the link, and checked against the model. ".to_owned(),
    }
}

fn no_feasible_point(report: &Report, shows_best: bool) -> Html {
    let verdict = if report.status == Status::Infeasible {
        "Proved infeasible. "
    } else {
        "No feasible point was found. "
    };
    html! {
        <p class="verdict" role="alert">
            <strong>{ verdict }</strong>
            if !report.conflict.is_empty() {
                { format!("These cannot all hold: {}. ", listed(&report.conflict)) }
            }
            if !report.violations.is_empty() && shows_best {
                { format!("The closest point, shown below, breaks {}.", listed(&report.violations)) }
            }
        </p>
    }
}

fn listed(names: &[String]) -> String {
    match names.split_at_checked(MOST_LISTED_NAMES) {
        Some((first, rest)) if !rest.is_empty() => {
            format!("{} and {} more", first.join(", "), rest.len())
        }
        _ => names.join(", "),
    }
}
