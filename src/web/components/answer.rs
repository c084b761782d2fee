//! The answer: the objective first, then the plots and the assignment.

use yew::prelude::*;

use super::Props;
use super::assignment::Assignment;
use crate::run::{Level, Report};
use crate::web::plots;
use crate::web::state::Phase;

#[component]
pub(super) fn Answer(Props { store }: &Props) -> Html {
    let live = store.trace.last().map(|&(_, best)| best);
    let (phase, body) = match &store.phase {
        Phase::Idle => {
            ("idle", html! { <p class="note">{ "Press Solve to anneal this problem." }</p> })
        }
        Phase::Opening => ("opening", html! { <p class="note">{ "Opening the file…" }</p> }),
        Phase::Failed(message) => {
            ("failed", html! { <pre class="error" role="alert">{ message }</pre> })
        }
        Phase::Running(fraction) => ("running", running(live, *fraction, &store.trace)),
        Phase::Stopping => ("running", running(live, 1.0, &store.trace)),
        Phase::Solved(answer) => (
            "solved",
            html! {
                <>
                    { summary(&answer.report) }
                    <div class="plots">
                        { figure("Best objective against time", plots::trace(&store.trace)) }
                        { figure("Where the feasible reads ended", plots::histogram(&feasible(&answer.report))) }
                    </div>
                    <Assignment {answer} />
                </>
            },
        ),
    };
    let is_stale = store.is_stale && phase == "solved";
    html! {
        <section class={classes!("answer", is_stale.then_some("stale"))} aria-label="Answer" data-phase={phase}>
            <div class="heading">
                <h2>{ "Answer" }</h2>
                if is_stale { <span class="note">{ "Out of date: press Solve" }</span> }
            </div>
            { body }
        </section>
    }
}

fn feasible(report: &Report) -> Vec<Level> {
    report.samples.iter().copied().filter(|level| level.feasible).collect()
}

fn running(best: Option<f64>, fraction: f64, trace: &[(f64, f64)]) -> Html {
    html! {
        <>
            { objective(best, "best so far") }
            <progress aria-label="Progress" value={fraction.to_string()} />
            <div class="plots">{ figure("Best objective against time", plots::trace(trace)) }</div>
        </>
    }
}

fn summary(report: &Report) -> Html {
    let reads: u64 = report.samples.iter().map(|level| level.count).sum();
    let hits = report.samples.first().map_or(0, |level| level.count);
    let Report { reading, seconds, seed, .. } = report;
    html! {
        <>
            if report.objective.is_some() {
                { objective(report.objective, "best found, not proved optimal") }
            } else {
                <p class="error" role="alert">
                    { "No feasible point was found. The closest, shown below, breaks: " }
                    { report.violations[..report.violations.len().min(20)].join(", ") }
                </p>
            }
            <p class="note">
                { format!("Read as {reading}.") }<br />
                { format!("Reached by {hits} of {reads} reads in {seconds:.2} s, seed {seed}.") }
            </p>
            for warning in &report.warnings {
                <p class="warning">{ warning }</p>
            }
        </>
    }
}

fn objective(value: Option<f64>, status: &'static str) -> Html {
    let Some(value) = value else { return html! { <p class="objective">{ "…" }</p> } };
    // Fifteen digits hide the last-place noise of a sum of decimals.
    let shown = match format!("{value:.14e}").parse().unwrap_or(value) {
        _ if value.fract() == 0.0 && value.abs() < 1e21 => value.to_string(),
        rounded if (1e-7..1e21).contains(&value.abs()) => rounded.to_string(),
        rounded => format!("{rounded:e}"),
    };
    html! {
        <p class="objective">
            <strong data-testid="objective" data-value={value.to_string()}>{ shown }</strong>
            <span>{ status }</span>
        </p>
    }
}

fn figure(caption: &'static str, svg: Option<String>) -> Html {
    html! {
        if let Some(svg) = svg {
            <figure>
                <figcaption>{ caption }</figcaption>
                <div role="img" aria-label={caption}>{ Html::from_html_unchecked(svg.into()) }</div>
            </figure>
        }
    }
}
