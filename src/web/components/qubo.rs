//! The QUBO tab: its heat map, what each constraint costs, and what each bit came from.

use yew::prelude::*;

use super::tables::Lines;
use super::tabs::AnswerProps;
use super::widgets::{plot, replied};
use crate::web::effects::use_reply;
use crate::web::views::Question;
use crate::web::{plots, views};

#[component]
pub(super) fn Qubo(AnswerProps { answer, .. }: &AnswerProps) -> Html {
    replied(use_reply(answer, Question::Qubo), |qubo: &views::Qubo| {
        html! {
            <>
                <p class="note">{ &qubo.facts }</p>
                for warning in &qubo.warnings { <p class="warning">{ warning }</p> }
                <div class="plots">
                    <div>
                        { plot("Coefficients", plots::heat_map(qubo)) }
                        <p class="legend"><span><i class="c0" />{ "negative" }</span><span><i class="c1" />{ "positive" }</span></p>
                    </div>
                    <div class="short"><Lines answer={answer.clone()} label="Penalties" /></div>
                </div>
                <Lines answer={answer.clone()} label="Bits" />
            </>
        }
    })
}
