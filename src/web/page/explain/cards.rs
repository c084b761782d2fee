//! The cards: each statement as it was written, what it adds to the QUBO, and its weight's slider.

use yew::prelude::*;

use super::maths::formula;
use super::pointing::{Pointed, place_of};
use crate::web::messages::study::{Card, Fact, Weight, WeightFacts};
use crate::web::page::events::value_of;
use crate::web::page::widgets::number_text;

pub(super) struct Cards<'a> {
    pub cards: &'a [Card],
    /// The positions of those to light.
    pub lit: Vec<usize>,
    pub weights: &'a [Weight],
    pub on_weights: &'a Callback<Vec<Weight>>,
    pub on_point: &'a Callback<Pointed>,
}

impl Cards<'_> {
    pub fn view(&self) -> Html {
        html! {
            <ol class="statements" aria-label="Statements"
                onmouseleave={self.on_point.reform(|_| Pointed::Nothing)}
                onfocusout={self.on_point.reform(|_| Pointed::Nothing)}>
                for (position, card) in self.cards.iter().enumerate() { { self.card(position, card) } }
            </ol>
        }
    }

    fn card(&self, position: usize, card: &Card) -> Html {
        html! {
            <li class={self.lit.contains(&position).then_some("lit")} tabindex="0"
                onmouseover={self.on_point.reform(move |_| Pointed::Card(position))}
                onfocusin={self.on_point.reform(move |_| Pointed::Card(position))}>
                <small>{ place_of(card) }</small>
                if let Some(text) = &card.text {
                    <pre>{ text }</pre>
                } else {
                    <strong>{ &card.title }</strong>
                }
                for Fact { text, formula: latex } in &card.facts {
                    <p>{ text }</p>
                    { latex.as_deref().map(formula) }
                }
                if let Some(facts) = &card.weight { { self.slider(position, &card.title, facts) } }
            </li>
        }
    }

    fn slider(&self, card: usize, title: &str, facts: &WeightFacts) -> Html {
        let chosen = self.weights.iter().find(|weight| weight.card == card);
        let value = chosen.map_or(facts.value, |weight| weight.value);
        let weights = self.weights.to_vec();
        // `None` gives the card its own weight back.
        let on_weight = self.on_weights.reform(move |value: Option<f64>| {
            let mut weights = weights.clone();
            weights.retain(|weight| weight.card != card);
            if let Some(value) = value {
                weights.push(Weight { card, value });
            }
            weights
        });
        html! {
            <>
                <div class="weight">
                    <span>{ "weight " }<var>{ "w" }</var>{ " = " }<b>{ number_text(value) }</b></span>
                    <input type="range" aria-label={format!("Weight of {title}")}
                        min="0" max={facts.most.to_string()} step={facts.step.to_string()}
                        value={value.to_string()}
                        oninput={on_weight.reform(|event: InputEvent| value_of(&event).parse().ok())} />
                    <button class="quiet" disabled={chosen.is_none()}
                        aria-label={format!("Reset the weight of {title}")}
                        onclick={on_weight.reform(|_| None)}>
                        { "Reset" }
                    </button>
                </div>
                <p>
                    { &facts.reason }
                    if value <= facts.threshold { <b>{ " This one has no such guarantee." }</b> }
                    if chosen.is_some() { { " Only this tab uses it. To keep it, write the weight into the rule." } }
                </p>
            </>
        }
    }
}
