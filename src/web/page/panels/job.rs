//! The Job tab: what was sent to a provider, how long it took, and the chains on the chip.

use annealab_kernels::order::sort_by;
use serde::Deserialize;
use serde_json::Value;
use yew::prelude::*;

use super::details::details;
use crate::web::messages::Drawing;
use crate::web::messages::tasks::{Chains, Task};
use crate::web::page::components::drawing;
use crate::web::page::effects::use_laboratory;
use crate::web::page::store::AnswerProps;
use crate::web::page::widgets::{table, when_ready};
use crate::web::state::Work;

const MOST_LISTED_CHAINS: usize = 20;

/// What the page reads of a report's `details.job`, besides the [`Chains`].
#[derive(Default, Deserialize)]
#[serde(default)]
struct JobFacts {
    summary: Vec<String>,
    ids: Vec<String>,
    cost: Option<String>,
    /// An object of microseconds by the provider's names for them, if it gave any.
    timing: Value,
    /// The name of each chain's bit.
    bits: Vec<String>,
    chain_break_fraction: Option<f64>,
}

#[component]
pub(crate) fn JobDetails(AnswerProps { answer, .. }: &AnswerProps) -> Html {
    let facts: JobFacts = details(answer, "job");
    let chains: Chains = details(answer, "job");
    let chip = use_laboratory::<Option<Drawing>>(Work::default(), Task::DrawChains(chains.clone()));
    html! {
        <div class="lab">
            { summary(&facts) }
            { when_ready(&chip, |chip| chip.as_ref().map(drawing).unwrap_or_default()) }
            { timing(&facts.timing) }
            { broken_chains(&facts.bits, &chains.chain_breaks) }
        </div>
    }
}

fn summary(facts: &JobFacts) -> Html {
    let mut lines = facts.summary.clone();
    if !facts.ids.is_empty() {
        lines.push(format!("The provider's id: {}", facts.ids.join(", ")));
    }
    if let Some(cost) = &facts.cost {
        lines.push(format!("An estimated cost of {cost}"));
    }
    if let Some(fraction) = facts.chain_break_fraction {
        let percent = 100.0 * fraction;
        lines.push(format!(
            "{percent:.2}% of the chains were broken; those that ever broke are dashed"
        ));
    }
    html! { <ul>for line in lines { <li>{ line }</li> }</ul> }
}

fn row(name: &str, value: &str) -> Html {
    html! { <tr><td>{ name }</td><td>{ value }</td></tr> }
}

fn timing(timing: &Value) -> Html {
    let Some(parts) = timing.as_object().filter(|parts| !parts.is_empty()) else {
        return Html::default();
    };
    let rows = parts.iter().map(|(name, microseconds)| {
        let milliseconds = microseconds.as_f64().unwrap_or_default() / 1000.0;
        row(&name.replace('_', " "), &format!("{milliseconds:.3} ms"))
    });
    table("Timing", &["Part", "Time"], rows)
}

/// The chains that broke most often.
fn broken_chains(bits: &[String], rates: &[f64]) -> Html {
    let mut broken: Vec<_> = bits.iter().zip(rates).filter(|(_, rate)| **rate > 0.0).collect();
    if broken.is_empty() {
        return Html::default();
    }
    sort_by(&mut broken, |(_, rate)| -**rate);
    let rows = broken
        .into_iter()
        .take(MOST_LISTED_CHAINS)
        .map(|(bit, rate)| row(bit, &format!("{:.1}% of reads", 100.0 * rate)));
    table("Broken chains", &["Bit", "Broken in"], rows)
}
