//! The value of each variable, a page at a time.

use std::rc::Rc;

use yew::prelude::*;

use crate::model::Value;
use crate::run::Report;

/// More cells than this make the page stutter.
const PAGE: usize = 1000;

#[derive(Properties, PartialEq)]
pub(super) struct Props {
    pub report: Rc<Report>,
}

#[component]
pub(super) fn Assignment(Props { report }: &Props) -> Html {
    let first = use_state(|| 0);
    let total = report.assignment.len();
    let end = total.min(*first + PAGE);
    let go_to = |start: usize| {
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
                for (name, value) in report.assignment.iter().take(end).skip(*first) {
                    <div class={classes!((*value == Value::Number(1.0)).then_some("on"))}>
                        <dt>{ name }</dt>
                        <dd>{ value.to_string() }</dd>
                    </div>
                }
            </dl>
        </>
    }
}
