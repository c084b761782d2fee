//! The Watch tab's component.

use yew::prelude::*;

use super::anneal::Anneal;
use crate::run::Level;
use crate::web::page::plots;
use crate::web::page::store::PanelProps;
use crate::web::page::widgets::plot;
use crate::web::state::method_choice;

#[component]
pub(crate) fn Watch(PanelProps { store, answer }: &PanelProps) -> Html {
    let feasible: Vec<Level> =
        answer.report.samples.iter().copied().filter(|level| level.feasible).collect();
    // The check is of the editor's text, which may have changed since the answer.
    let is_checked = answer.work.is_same_problem(&store.work);
    let structure = if is_checked { &store.check.structure[..] } else { &[] };
    html! {
        <div class="study">
            if let Some(choice) = method_choice(answer, structure) {
                <p class="finding" data-testid="choice"><b>{ choice.what }</b>{ " " }{ choice.why }</p>
            }
            <h2>{ "An anneal of the problem's QUBO, sweep by sweep" }</h2>
            <div><Anneal key={store.document} store={store.clone()} {answer} /></div>
            if !answer.report.no_objective {
                <h2>{ "The run that gave the answer" }</h2>
                <div class="plots">
                    if feasible.is_empty() { <p class="note">{ "No read was feasible." }</p> }
                    { plot("Best objective against time", plots::traces(&[&store.trace])) }
                    { plot("Where the feasible reads ended", plots::histogram(&feasible)) }
                </div>
            }
        </div>
    }
}
