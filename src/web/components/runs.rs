//! The Runs tab: past runs side by side.

use yew::prelude::*;

use super::sweep::Sweep;
use super::widgets::{number, plot, table};
use super::{Props, on};
use crate::run::project::Record;
use crate::web::plots;
use crate::web::state::Action;
use crate::web::work::{READING, given};

fn is_same_problem(a: &Record, b: &Record) -> bool {
    a.text == b.text
        && READING.iter().all(|name| given(&a.options, name) == given(&b.options, name))
}

/// The share of reads at the best objective of any run on the problem, and the seconds that
/// give a 99% chance of one.
fn success(run: &Record, all: &[Record], sign: f64) -> (f64, Option<f64>) {
    let is_beaten = |own: f64| {
        all.iter().any(|other| {
            is_same_problem(run, other)
                && other.objective.is_some_and(|theirs| sign * theirs < sign * own)
        })
    };
    let rate = if run.objective.is_none_or(is_beaten) {
        0.0
    } else {
        run.reads[0] as f64 / run.reads[2] as f64
    };
    (
        rate,
        (rate > 0.0).then(|| {
            run.seconds / run.reads[2] as f64 * (0.01_f64.ln() / (1.0 - rate).ln()).max(1.0)
        }),
    )
}

#[component]
pub(super) fn Runs(Props { store }: &Props) -> Html {
    let (runs, sign) =
        (&store.runs, if store.checked.description.ends_with("maximising") { -1.0 } else { 1.0 });
    let overlaid: Vec<usize> = (0..runs.len())
        .rev()
        .filter(|&run| is_same_problem(&runs[run], &runs[runs.len() - 1]))
        .take(7)
        .collect();
    let row = |(position, run): (usize, &Record)| {
        let (rate, seconds) = success(run, runs, sign);
        let listed = run.options.iter().filter(|(name, _)| {
            !["data", "steps", "seed", "solver", "gammas", "betas", "register", "drive", "device"]
                .contains(&name.as_str())
        });
        let settings = listed.map(|(name, value)| {
            if name == "start" {
                "warm start".into()
            } else {
                format!("{name} {value}").replace(['"', '{', '}'], "")
            }
        });
        let tags = [
            (run.text.is_some(), "other text"),
            (given(&run.options, "data") != given(&store.work.options, "data"), "other data"),
        ];
        let settings: Vec<String> =
            tags.into_iter().filter(|tag| tag.0).map(|tag| tag.1.into()).chain(settings).collect();
        html! {
            <tr>
                <td class="legend">if let Some(colour) = overlaid.iter().position(|&run| run == position) { <i class={format!("c{colour}")} /> }{ position + 1 }</td>
                <td>{ &run.solver }</td>
                <td>{ run.objective.map_or(run.status.clone(), number) }</td>
                <td>{ settings.join(", ") }</td>
                <td>{ run.options.get("seed").map(ToString::to_string) }</td>
                <td>{ format!("{:.2}", run.seconds) }</td>
                <td>{ format!("{:.1}%", 100.0 * rate) }</td>
                <td>{ seconds.map_or("–".into(), |seconds| format!("{seconds:.3}")) }</td>
                <td><button class="quiet" hidden={super::toolbar::SOLVERS.iter().all(|local| local.0 != run.solver)} aria-label={format!("Replay run {}", position + 1)} onclick={on(store, move |_| Action::ReplayRequested(position))}>{ "Replay" }</button></td>
            </tr>
        }
    };
    let headings =
        ["Run", "Solver", "Best", "Settings", "Seed", "Seconds", "Success", "To solution", "Again"];
    let traces: Vec<&[(f64, f64)]> = overlaid.iter().map(|&run| &runs[run].trace[..]).collect();
    html! {
        <>
            if runs.is_empty() {
                <p class="note">{ "Each press of Solve adds a run here." }</p>
            } else {
                { table("Runs", &headings, runs.iter().enumerate().rev().map(row)) }
                <p class="note">
                    { "Success is the share of reads at the best objective of any run on that problem. To solution is the seconds for a 99% chance of it. " }
                    <button class="quiet" onclick={on(store, |_| Action::RunsCleared)}>{ "Clear the runs" }</button>
                </p>
                <div class="plots">{ plot("Runs against time", plots::traces(&traces)) }</div>
            }
            <Sweep key={store.document} store={store.clone()} />
        </>
    }
}
