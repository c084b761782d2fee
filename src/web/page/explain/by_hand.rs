//! Setting the QUBO's bits by hand, to see the energy split into objective and penalties.

use std::rc::Rc;

use yew::prelude::*;

use super::qubo::{use_choice_for, verdict};
use crate::web::messages::study::{Bit, EnergySplit, Explanation, StudyTask, Summand, Weight};
use crate::web::page::effects::{Studied, use_study};
use crate::web::page::store::Store;
use crate::web::page::widgets::when_ready;
use crate::web::wording::signed;

#[derive(Properties, PartialEq)]
pub(super) struct ByHandProps {
    pub store: Store,
    pub explained: Rc<Studied<Explanation>>,
    pub weights: Vec<Weight>,
}

/// Until a bit is clicked, the state is the lowest one, and follows the weights.
#[component]
pub(super) fn ByHand(ByHandProps { store, explained, weights }: &ByHandProps) -> Html {
    let Studied { work, value: explanation, .. } = &**explained;
    let (clicked, on_state) = use_choice_for::<Option<Vec<bool>>>(work);
    let lowest: Vec<bool> = explanation.bits.iter().map(|bit| bit.is_set).collect();
    // A weight of 0 can take product bits away.
    let state = clicked.filter(|state| state.len() == lowest.len()).unwrap_or(lowest.clone());
    let task = StudyTask::Split { weights: weights.clone(), state: state.clone() };
    let split = use_study::<EnergySplit>(store, "Adding up the energy", work.clone(), task);

    let shared_state: Rc<[bool]> = state.as_slice().into();
    let button = |(position, bit): (usize, &Bit)| {
        let before = Rc::clone(&shared_state);
        let onclick = on_state.reform(move |_| {
            let mut flipped = before.to_vec();
            flipped[position] = !flipped[position];
            Some(flipped)
        });
        let follows_another_card = position > 0 && explanation.bits[position - 1].card != bit.card;
        html! {
            <>
                if follows_another_card { <hr /> }
                <button aria-pressed={state[position].to_string()} {onclick}>{ &bit.label }</button>
            </>
        }
    };
    html! {
        <>
            <h2>{ "Set the bits by hand" }</h2>
            <div class="bits" role="group" aria-label="The QUBO's bits">
                { for explanation.bits.iter().enumerate().map(button) }
            </div>
            <div data-testid="split">{ when_ready(&split, |split| sum(&split.value)) }</div>
            <button class="quiet" disabled={state == lowest} onclick={on_state.reform(|_| None)}>
                { if explanation.spectrum.is_some() { "Back to the lowest state" } else { "Back to the anneal's state" } }
            </button>
        </>
    }
}

fn sum(split: &EnergySplit) -> Html {
    html! {
        <>
            <p class="sum">
                for (position, Summand { name, amount, is_penalty }) in split.summands.iter().enumerate() {
                    if position > 0 { { " + " } }
                    <span class={(*is_penalty && *amount != 0.0).then_some("paid")}>
                        <b>{ signed(*amount) }</b>{ " " }<small>{ name }</small>
                    </span>
                }
                { " = " }
                <span class="total"><b>{ signed(split.energy) }</b>{ " " }<small>{ "energy" }</small></span>
            </p>
            { verdict(&split.verdict) }
        </>
    }
}
