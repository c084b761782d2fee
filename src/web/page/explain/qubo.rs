//! The QUBO taken apart: a card for each statement, beside the matrix that they make together.
//!
//! The weights that the user drags are an experiment. They change this tab, and not the model.

use std::rc::Rc;

use yew::prelude::*;

use super::by_hand::ByHand;
use super::cards::Cards;
use super::matrix::matrix;
use super::pointing::use_pointing;
use crate::web::messages::study::{Explanation, StudyTask, Verdict, Weight};
use crate::web::page::components::drawing;
use crate::web::page::effects::{Studied, use_study};
use crate::web::page::events::setting;
use crate::web::page::store::{PanelProps, Store};
use crate::web::page::widgets::{warnings, when_ready};
use crate::web::state::Work;

/// A value that the user chose for one problem, and its setter. Another problem gets the default.
#[hook]
pub(super) fn use_choice_for<T>(work: &Work) -> (T, Callback<T>)
where
    T: Clone + Default + 'static,
{
    let chosen = use_state(|| (work.clone(), T::default()));
    let (chosen_for, value) = &*chosen;
    let value = if chosen_for == work { value.clone() } else { T::default() };
    let work = work.clone();
    (value, setting(&chosen, move |value| (work.clone(), value)))
}

#[component]
pub(super) fn Qubo(PanelProps { store, answer }: &PanelProps) -> Html {
    let work = use_memo(Rc::clone(answer), |answer| answer.work.without_run_options());
    let (weights, on_weights) = use_choice_for::<Vec<Weight>>(&work);
    let task = StudyTask::Explain { weights: weights.clone(), best: answer.report.objective };
    let reply = use_study::<Explanation>(store, "Taking the QUBO apart", (*work).clone(), task);
    when_ready(&reply, |_| {
        html! {
            if let Some(explained) = reply.ready() {
                <Explained store={store.clone()} {explained} {weights} {on_weights} />
            }
        }
    })
}

#[derive(Properties, PartialEq)]
struct ExplainedProps {
    store: Store,
    explained: Rc<Studied<Explanation>>,
    weights: Vec<Weight>,
    on_weights: Callback<Vec<Weight>>,
}

#[component]
fn Explained(ExplainedProps { store, explained, weights, on_weights }: &ExplainedProps) -> Html {
    let explanation = &explained.value;
    let pointed = use_pointing(explanation, explained.work.problem == store.work.problem);
    let on_point = setting(&pointed, |pointed| pointed);
    let cards = Cards {
        cards: &explanation.cards,
        lit: pointed.lit_cards(explanation),
        weights,
        on_weights,
        on_point: &on_point,
    };
    html! {
        <>
            <div class="explained">
                <div class="lowest" data-testid="lowest">{ explanation.verdict.as_ref().map(verdict) }</div>
                { cards.view() }
                <div class="beside">
                    { matrix(explanation, *pointed, &on_point) }
                    if let Some(spectrum) = &explanation.spectrum {
                        <div class="spectrum">{ drawing(spectrum) }</div>
                    }
                </div>
            </div>
            if !explanation.bits.is_empty() {
                <ByHand store={store.clone()} {explained} weights={weights.clone()} />
            }
            { warnings(&explanation.warnings) }
        </>
    }
}

pub(super) fn verdict(verdict: &Verdict) -> Html {
    html! { <p class={classes!("finding", verdict.tone())} aria-live="polite">{ &verdict.text }</p> }
}
