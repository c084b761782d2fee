//! The top of the answer's pane: the objective by its name, and what is known about it.

use std::rc::Rc;

use yew::prelude::*;

use super::copying::CopyMenu;
use crate::model::Value;
use crate::run::{Report, Status};
use crate::web::page::plots;
use crate::web::page::store::{Store, dispatch};
use crate::web::page::widgets::{plot, term, warnings};
use crate::web::state::{Action, Answer, AnswerSource, Phase, RunCause, count_reads};
use crate::web::wording::{RuleGroup, by_rule, number_text};

const MOST_SHOWN_VALUES: usize = 12;
/// The rules beyond this many are folded away, and those beyond the second number only counted.
const MOST_RULES_IN_SIGHT: usize = 8;
const MOST_FOLDED_RULES: usize = 500;

pub(super) fn running(store: &Store, fraction: f64) -> Html {
    let status = if store.phase == Phase::Stopping {
        "stopping…"
    } else if store.is_stale {
        "best so far, for the problem before your edit"
    } else {
        "best so far"
    };
    html! {
        <>
            if let Some(&(_, best)) = store.trace.last() {
                { objective(store.objective_name.as_deref(), best, html! { <span class="pill">{ status }</span> }) }
            } else if store.phase == Phase::Stopping {
                <p class="objective">{ "Stopping…" }</p>
            } else {
                <p class="objective">{ "Solving…" }</p>
            }
            <progress aria-label="Progress" value={fraction.to_string()} />
            if store.run.cause != RunCause::Edit && store.embedding.is_none() {
                <div class="plots">
                    { plot("Best objective against time", plots::traces(&[&store.trace])) }
                </div>
            }
        </>
    }
}

/// `sample` is the position of the sample that the pictures and tables show.
pub(super) fn solved(store: &Store, answer: &Rc<Answer>, sample: usize) -> Html {
    let report = &answer.report;
    let shows_best = sample == 0;
    // After an edit, the check is of another problem than the answer's.
    let keeps_rules = store.check.has_rules && !store.is_stale;
    let is_proved = store.is_proved(answer);
    html! {
        <>
            <div class="headline">
                if report.no_objective && report.objective.is_some() {
                    <p class="objective">
                        <strong class="words" data-testid="objective" data-value="0">{ "Every rule is kept" }</strong>
                    </p>
                } else if let Some(value) = report.objective {
                    { objective(store.objective_name.as_deref(), value, proof_status(report, is_proved)) }
                } else {
                    { no_feasible_point(report, shows_best) }
                }
                if !store.is_stale { <CopyMenu store={store.clone()} answer={answer} /> }
            </div>
            <p class="note">
                if store.is_stale { <strong class="badge">{ "Stale: press Solve" }</strong>{ " " } }
                if report.objective.is_some() && keeps_rules && shows_best && !report.no_objective {
                    { "Every rule is kept. " }
                }
                if answer.source == AnswerSource::LocalRun && !report.method.is_empty() && report.objective.is_some() {
                    <span data-testid="method">{ format!("Found by {}. ", report.method) }</span>
                }
                { provenance(answer) }
                if store.is_repeating_link() {
                    <span aria-busy="true">{ "Repeating its run…" }</span>
                } else if report.status == Status::Feasible && !store.is_stale && !is_proved {
                    <button class="quiet" onclick={dispatch(store, |_| Action::ContinueRequested)}>
                        { "Search on from here" }
                    </button>
                }
            </p>
            if shows_best && !report.broken.is_empty() {
                <p class="note" data-testid="broken">
                    { format!("It gives up these wishes, whose cost is counted above: {}.", in_a_sentence(&report.broken)) }
                </p>
            }
            if shows_best && (1..=MOST_SHOWN_VALUES).contains(&report.shown.len()) {
                <p class="shown" data-testid="shown">{ shown_values(report) }</p>
            }
            { warnings(&report.warnings) }
        </>
    }
}

/// The page shows only some digits of a fraction. The tooltip and `data-value` have them all.
fn objective(name: Option<&str>, value: f64, status: Html) -> Html {
    html! {
        <p class="objective">
            <span class="name">
                if let Some(name) = name { { name } } else { { term("objective", "objective") } }
                { ": " }
            </span>
            <strong data-testid="objective" data-value={value.to_string()} title={value.to_string()}>
                { number_text(value) }
            </strong>
            { " " }
            { status }
        </p>
    }
}

/// A few shown values stand beside the objective. More are only in the table of values.
fn shown_values(report: &Report) -> String {
    let values = report.shown.iter().map(|(name, value)| match value {
        Value::Number(number) => format!("{name} = {}", number_text(*number)),
        Value::Case(case) => format!("{name} = {case}"),
    });
    Vec::from_iter(values).join(", ")
}

fn proof_status(report: &Report, is_proved: bool) -> Html {
    let (class, status) = match (report.status, report.telling_bound()) {
        (Status::Optimal, _) => ("pill proved", term("proved-optimal", "proved optimal")),
        _ if is_proved => ("pill proved", term("proved-optimal", "optimal, as another run proved")),
        (_, Some((bound, gap))) => {
            let percent = 100.0 * gap;
            let bound = number_text(bound);
            let text = format!("best found; nothing beats {bound} (a gap of {percent:.1}%)");
            ("pill", term("gap", &text))
        }
        _ => ("pill", term("best-found", "best found, not proved optimal")),
    };
    html! { <span {class}>{ status }</span> }
}

/// Where the answer came from.
fn provenance(answer: &Answer) -> Html {
    let report = &answer.report;
    let reads = count_reads(report);
    let outcome = if report.status == Status::Feasible {
        let best = number_text(reads.best as f64);
        let all = number_text(reads.all as f64);
        html! { <>{ format!("Reached by {best} of {all} ") }{ term("read", if reads.all == 1 { "read" } else { "reads" }) }</> }
    } else {
        "Ended".into()
    };
    let ending = match answer.source {
        AnswerSource::LocalRun => html! {
            <>
                { format!(" in {:.2} s, with the random ", report.seconds) }
                { term("seed", "seed") }
                { format!(" {}. ", report.seed) }
            </>
        },
        AnswerSource::Provider => format!(" on {}. ", report.solver).into(),
        AnswerSource::Link => return "From the link, and checked against the model. ".into(),
    };
    html! { <span>{ outcome }{ ending }</span> }
}

fn no_feasible_point(report: &Report, shows_best: bool) -> Html {
    let verdict = if report.status == Status::Infeasible {
        "Proved infeasible: no answer keeps every rule."
    } else {
        "No answer that keeps every rule was found."
    };
    html! {
        <div class="verdict" role="alert">
            <strong>{ verdict }</strong>
            if !report.conflict.is_empty() {
                <p>{ "These cannot all hold:" }</p>
                { rule_list(&report.conflict) }
            }
            if !report.violations.is_empty() && shows_best {
                <p>{ "The closest point, shown below, breaks " }<code>{ in_a_sentence(&report.violations) }</code>{ "." }</p>
            }
        </div>
    }
}

/// A line for each rule that some constraints are from.
fn rule_list(names: &[String]) -> Html {
    let groups = by_rule(names);
    let list = |groups: &[RuleGroup]| {
        let listed = groups.iter().take(MOST_FOLDED_RULES);
        html! { <ul>for group in listed { <li><code>{ group.summary() }</code></li> }</ul> }
    };
    let (first, rest) = groups.split_at(groups.len().min(MOST_RULES_IN_SIGHT));
    html! {
        <>
            { list(first) }
            if !rest.is_empty() {
                <details><summary>{ format!("and {} more", rest.len()) }</summary>{ list(rest) }</details>
            }
        </>
    }
}

fn in_a_sentence(names: &[String]) -> String {
    let groups = by_rule(names);
    let mut parts: Vec<String> =
        groups.iter().take(MOST_RULES_IN_SIGHT).map(RuleGroup::summary).collect();
    if groups.len() > parts.len() {
        parts.push(format!("and {} more", groups.len() - parts.len()));
    }
    parts.join("; ")
}
