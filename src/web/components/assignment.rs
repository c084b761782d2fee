//! The value of each variable, a page at a time.

use std::rc::Rc;

use yew::prelude::*;

use crate::model::Value;
use crate::web::api::Answer;

/// More cells than this make the page stutter.
const PAGE: u32 = 300;

#[derive(Properties, PartialEq)]
pub(super) struct Props {
    pub answer: Rc<Answer>,
}

#[component]
pub(super) fn Assignment(Props { answer }: &Props) -> Html {
    let first = use_state(|| 0);
    let total = answer.variables();
    let end = total.min(*first + PAGE);
    let go_to = |start: u32| {
        let first = first.clone();
        move |_| first.set(start)
    };
    html! {
        <>
            <div class="heading">
                <h2>{ "Assignment" }</h2>
                if total > PAGE {
                    <span class="note">{ format!("{} to {end} of {total}", *first + 1) }</span>
                    <button disabled={*first == 0} onclick={go_to(first.saturating_sub(PAGE))}>{ "Previous" }</button>
                    <button disabled={end == total} onclick={go_to(end)}>{ "Next" }</button>
                }
            </div>
            <dl class="assignment" data-testid="assignment">
                for (name, value) in (*first..end).filter_map(|position| answer.variable(position)) {
                    <div class={classes!((value == Value::Number(1.0)).then_some("on"))}>
                        <dt>{ name }</dt>
                        <dd>{ value.to_string() }</dd>
                    </div>
                }
            </dl>
        </>
    }
}
