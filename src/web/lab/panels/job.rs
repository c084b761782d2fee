//! The Job tab: what was sent, how long it took, and the chains on the chip.

use annealab_kernels::order::sort_by;
use serde_json::json;
use yew::prelude::*;

use super::calls::use_view;
use super::{Stage, numbers};
use crate::web::components::picture::drawn;
use crate::web::components::widgets::{replied, table};
use crate::web::lab::tasks::Task;
use crate::web::views::Drawing;

#[component]
pub(super) fn Job(stage: &Stage) -> Html {
    let job = &stage.details["job"];
    let chip = use_view::<Option<Drawing>>(
        None,
        Task::Chip(
            json!({"chains": job["chains"], "chain_breaks": job["chain_breaks"], "topology": job["topology"]}),
        ),
    );
    let (names, rates): (Vec<String>, Vec<f64>) =
        (numbers(&job["bits"]), numbers(&job["chain_breaks"]));
    let mut broken: Vec<_> = names.iter().zip(rates).filter(|entry| entry.1 > 0.0).collect();
    sort_by(&mut broken, |entry| -entry.1);
    let row = |name: String, value: String| html! { <tr><td>{ name }</td><td>{ value }</td></tr> };
    let times = job["timing"].as_object().into_iter().flatten().map(|(name, time)| {
        row(name.replace('_', " "), format!("{:.3} ms", numbers::<f64>(time) / 1e3))
    });
    let ids: Vec<String> = numbers(&job["ids"]);
    html! {
        <>
            <ul>
                for line in numbers::<Vec<String>>(&job["summary"]) { <li>{ line }</li> }
                if !ids.is_empty() { <li>{ format!("The provider's id: {}", ids.join(", ")) }</li> }
                if let Some(cost) = job["cost"].as_str() { <li>{ format!("An estimated cost of {cost}") }</li> }
                if let Some(share) = job["chain_break_fraction"].as_f64() { <li>{ format!("{:.2}% of the chains were broken; those that ever broke are dashed", 100.0 * share) }</li> }
            </ul>
            { replied(chip, |chip| chip.as_ref().map(drawn).unwrap_or_default()) }
            if job["timing"].as_object().is_some_and(|times| !times.is_empty()) { { table("Timing", &["Part", "Time"], times) } }
            if !broken.is_empty() { { table("Broken chains", &["Bit", "Broken in"], broken.iter().take(20).map(|(name, rate)| row((*name).clone(), format!("{:.1}% of reads", 100.0 * rate)))) } }
        </>
    }
}
