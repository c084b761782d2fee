//! The answer: the objective and its picture first, then the tabs.

use yew::prelude::*;

use super::lab::Lab;
use super::picture::Pictures;
use super::tabs::{AnswerProps, Tabs};
use super::widgets::{number, plot};
use super::{Props, on};
use crate::run::{Report, Status};
use crate::web::effects::use_reply;
use crate::web::plots;
use crate::web::state::{Action, Phase, Store};
use crate::web::views::{Line, PAGE, Paged, Question};

#[component]
pub(super) fn Answer(Props { store }: &Props) -> Html {
    let (tab, picked) = (use_state(|| 0), use_state(|| (None, 0)));
    // A new answer starts at its best sample.
    let sample = if picked.0 == store.answer { picked.1 } else { 0 };
    let on_pick =
        use_callback((store.answer.clone(), picked.setter()), |sample, (answer, picked)| {
            picked.set((answer.clone(), sample))
        });
    let on_tab = use_callback(tab.setter(), |chosen, tab| tab.set(chosen));
    let (phase, top) = match (&store.phase, &store.answer) {
        (Phase::Opening, _) => ("opening", html! { <p class="note">{ "Opening…" }</p> }),
        (Phase::Failed(message), _) => {
            ("failed", html! { <pre class="error" role="alert">{ message }</pre> })
        }
        (Phase::Running(fraction), _) => ("running", running(store, *fraction)),
        (Phase::Stopping, _) => ("running", running(store, 1.0)),
        (Phase::Solved, Some(answer)) => ("solved", summary(store, &answer.report, sample)),
        (Phase::Idle | Phase::Solved, _) => {
            ("idle", html! { <p class="note">{ "Press Solve, or Ctrl+Enter." }</p> })
        }
    };
    let is_stale = store.is_stale && phase == "solved";
    html! {
        <section class={classes!("answer", is_stale.then_some("stale"))} aria-label="Answer" data-phase={phase}>
            if store.shows_hardware {
                <div class="hardware" role="group" aria-label="Hardware">
                    <Lab store={store.clone()} name="Hardware" work={store.work.clone()} answer={store.answer.clone()} />
                </div>
            }
            <div class="summary">{ top }</div>
            if let Some(answer) = store.answer.clone().filter(|_| phase == "solved" || phase == "running") {
                <div class={classes!("details", (is_stale || phase == "running").then_some("old"))}>
                    if sample > 0 { <Picked answer={answer.clone()} {sample} /> }
                    <Pictures answer={answer.clone()} {sample} />
                    <Tabs store={store.clone()} {answer} {sample} tab={*tab} {on_tab} {on_pick} />
                </div>
            }
        </section>
    }
}

/// Says what the picture and the tables show, when it is not the answer above.
#[component]
fn Picked(AnswerProps { answer, sample }: &AnswerProps) -> Html {
    let reply = use_reply::<Paged<Line>>(answer, Question::Samples { page: sample / PAGE });
    let line = reply.as_deref().and_then(|reply| reply.as_ref().ok()?.items.get(sample % PAGE));
    let facts = line.map(|line| {
        format!(
            " Its objective is {}{}.",
            line.cells[0],
            if line.is_broken { ", and it breaks hard constraints" } else { "" }
        )
    });
    html! { <p class="warning">{ format!("Showing sample {}, not the best.{}", sample + 1, facts.unwrap_or_default()) }</p> }
}

fn running(store: &Store, fraction: f64) -> Html {
    html! {
        <>
            { objective(store.trace.last().map(|&(_, best)| best), if store.is_stale { "best so far, for the problem before your edit" } else { "best so far" }.into()) }
            <progress aria-label="Progress" value={fraction.to_string()} />
            if !store.run.2 { <div class="plots">{ plot("Best objective against time", plots::traces(&[&store.trace])) }</div> }
        </>
    }
}

fn summary(store: &Store, report: &Report, sample: usize) -> Html {
    let (reads, hits) = (
        report.samples.iter().map(|level| level.count).sum::<u64>(),
        report.samples.first().map_or(0, |level| level.count),
    );
    let list = |names: &[String]| {
        names[..names.len().min(12)].join(", ")
            + &if names.len() > 12 {
                format!(" and {} more", names.len() - 12)
            } else {
                String::new()
            }
    };
    let status = match (report.status, report.bound.zip(report.gap)) {
        (Status::Optimal, _) => "proved optimal".to_owned(),
        (_, Some((bound, gap))) if gap < 0.5 => {
            format!("best found; nothing beats {} (a gap of {:.1}%)", number(bound), 100.0 * gap)
        }
        _ => "best found, not proved optimal".to_owned(),
    };
    let hits = if report.status == Status::Feasible {
        format!("Reached by {hits} of {reads} reads")
    } else {
        "Ended".to_owned()
    };
    let is_remote = report.details.contains_key("job");
    let has_rules =
        report.reading.contains(" constraint") && !report.reading.contains(" 0 constraints");
    html! {
        <>
            if report.objective.is_some() {
                { objective(report.objective, status) }
            } else {
                <p class="verdict" role="alert">
                    <strong>{ if report.status == Status::Infeasible { "Proved infeasible. " } else { "No feasible point was found. " } }</strong>
                    if !report.conflict.is_empty() { { format!("These cannot all hold: {}. ", list(&report.conflict)) } }
                    if !report.violations.is_empty() && sample == 0 { { format!("The closest point, shown below, breaks {}.", list(&report.violations)) } }
                </p>
            }
            <p class="note">
                if store.is_stale { <strong class="badge">{ "Stale: press Solve" }</strong>{ " " } }
                if report.objective.is_some() && has_rules && sample == 0 { { "Every hard constraint is kept. " } }
                { if is_remote { format!("{hits} on {}. ", report.solver) } else { format!("{hits} in {:.2} s, seed {}. ", report.seconds, report.seed) } }
                if report.status == Status::Feasible && !store.is_stale {
                    <button class="quiet" onclick={on(store, |_| Action::ContinueRequested)}>{ "Search on from here" }</button>
                }
            </p>
            for warning in &report.warnings { <p class="warning">{ warning }</p> }
        </>
    }
}

fn objective(value: Option<f64>, status: String) -> Html {
    let Some(value) = value else { return html! { <p class="objective">{ "Solving…" }</p> } };
    html! {
        <p class="objective">
            <strong data-testid="objective" data-value={value.to_string()}>{ number(value) }</strong>
            <span>{ status }</span>
        </p>
    }
}
