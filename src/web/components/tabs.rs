//! The tabs under the answer.

use std::rc::Rc;

use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};
use yew::prelude::*;

use super::lab::Lab;
use super::qubo::Qubo;
use super::runs::Runs;
use super::tables::{Lines, Values};
use super::widgets::{plot, replied};
use crate::run::Level;
use crate::web::effects::use_reply;
use crate::web::state::Store;
use crate::web::views::Question;
use crate::web::work::Answer;
use crate::web::{glue, plots};

const TABS: [&str; 10] = [
    "Values",
    "Constraints",
    "Samples",
    "Energies",
    "QUBO",
    "Maths",
    "QAOA",
    "Atoms",
    "Job",
    "Runs",
];

#[derive(Properties, PartialEq)]
pub(super) struct Props {
    pub store: Store,
    pub answer: Rc<Answer>,
    pub sample: usize,
    pub tab: usize,
    pub on_tab: Callback<usize>,
    pub on_pick: Callback<usize>,
}

#[derive(Properties, PartialEq)]
pub(super) struct AnswerProps {
    pub answer: Rc<Answer>,
    #[prop_or_default]
    pub sample: usize,
}

#[component]
pub(super) fn Tabs(Props { store, answer, sample, tab, on_tab, on_pick }: &Props) -> Html {
    let is_wanted = |name: &str| match store.embedding.as_ref().map(|embedding| &embedding.tabs) {
        Some(Some(wanted)) => wanted.iter().any(|wanted| wanted.eq_ignore_ascii_case(name)),
        Some(None) => ["Values", "Constraints", "QUBO"].contains(&name),
        None => true,
    };
    let shown: Vec<usize> = (0..TABS.len())
        .filter(|&tab| {
            is_wanted(TABS[tab])
                && (TABS[tab] != "Job" || answer.report.details.contains_key("job"))
        })
        .collect();
    let Some(&tab) = shown.iter().find(|shown| *shown == tab).or(shown.first()) else {
        return Html::default();
    };
    let onkeydown = |event: KeyboardEvent| {
        let here: Element = event.target_unchecked_into();
        let next = match event.key().as_str() {
            "ArrowRight" => here.next_element_sibling(),
            "ArrowLeft" => here.previous_element_sibling(),
            _ => None,
        };
        next.map(JsCast::unchecked_into::<HtmlElement>)
            .into_iter()
            .for_each(|next| _ = (next.click(), next.focus()));
    };
    let (answer, sample) = (Rc::clone(answer), *sample);
    let panel = match TABS[tab] {
        "Values" => html! { <Values {answer} {sample} /> },
        "Constraints" => {
            html! { <Lines key="constraints" {answer} {sample} label="Constraints" /> }
        }
        "Samples" => {
            html! { <Lines key="samples" {answer} {sample} label="Samples" on_pick={on_pick.clone()} /> }
        }
        "Energies" => {
            let feasible: Vec<Level> =
                answer.report.samples.iter().copied().filter(|level| level.feasible).collect();
            html! {
                <div class="plots">
                    if feasible.is_empty() { <p class="note">{ "No read was feasible." }</p> }
                    { plot("Best objective against time", plots::traces(&[&store.trace])) }
                    { plot("Where the feasible reads ended", plots::histogram(&feasible)) }
                </div>
            }
        }
        "QUBO" => html! { <Qubo {answer} /> },
        "Maths" => html! { <Maths {answer} /> },
        "Runs" => html! { <Runs store={store.clone()} /> },
        name => {
            html! { <Lab key={name} store={store.clone()} {name} work={answer.work.clone()} answer={answer.clone()} /> }
        }
    };
    html! {
        <>
            <div role="tablist" aria-label="Details" {onkeydown}>
                for other in shown {
                    <button role="tab" aria-selected={(other == tab).to_string()} tabindex={if other == tab { "0" } else { "-1" }}
                        onclick={on_tab.reform(move |_| other)}>{ TABS[other] }</button>
                }
            </div>
            <div role="tabpanel" aria-label={TABS[tab]} tabindex="0">{ panel }</div>
        </>
    }
}

#[component]
fn Maths(AnswerProps { answer, .. }: &AnswerProps) -> Html {
    let (host, reply) = (use_node_ref(), use_reply::<String>(answer, Question::Maths));
    use_effect_with(reply.clone(), {
        let host = host.clone();
        move |reply| {
            if let (Some(host), Some(Ok(latex))) = (host.cast(), reply.as_deref()) {
                glue::typeset(&host, latex);
            }
        }
    });
    replied(
        reply,
        |_| html! { <div class="maths scroll" tabindex="0" role="group" aria-label="The model as mathematics" ref={host} /> },
    )
}
