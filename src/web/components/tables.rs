//! The tables that a worker fills, a page at a time.

use std::rc::Rc;

use yew::prelude::*;

use super::tabs::AnswerProps;
use super::widgets::{pager, replied, table};
use crate::web::effects::use_reply;
use crate::web::views::{self, Line, PAGE, Paged, Question};
use crate::web::work::Answer;

#[component]
pub(super) fn Values(AnswerProps { answer, sample }: &AnswerProps) -> Html {
    let page = use_state(|| 0);
    let is_on = |value: &String| (!["0", "-1", ""].contains(&value.as_str())).then_some("on");
    let family = |views::Values { name, columns, rows }: &views::Values| {
        if columns.is_empty() {
            return html! {
                <>
                    if !name.is_empty() { <h2><code>{ name }</code></h2> }
                    <dl class="values">
                        for (key, values) in rows {
                            <div class={is_on(&values[0])}><dt>{ key }</dt><dd>{ &values[0] }</dd></div>
                        }
                    </dl>
                </>
            };
        }
        let headings: Vec<&str> = [name].into_iter().chain(columns).map(String::as_str).collect();
        let rows = rows.iter().map(|(key, values)| html! {
            <tr><th scope="row">{ key }</th>for value in values { <td class={is_on(value)}>{ value }</td> }</tr>
        });
        html! { <div class="matrix">{ table(name, &headings, rows) }</div> }
    };
    replied(
        use_reply(answer, Question::Values { sample: *sample, page: *page }),
        |values: &Paged<views::Values>| {
            html! { <div data-testid="assignment">{ pager(&page, values.pages) }{ for values.items.iter().map(family) }</div> }
        },
    )
}

#[derive(Properties, PartialEq)]
pub(super) struct Props {
    pub answer: Rc<Answer>,
    /// Constraints, Samples, Bits or Penalties.
    pub label: &'static str,
    #[prop_or_default]
    pub sample: usize,
    #[prop_or_default]
    pub on_pick: Option<Callback<usize>>,
}

#[component]
pub(super) fn Lines(Props { answer, label, sample, on_pick }: &Props) -> Html {
    let state = use_state(|| 0);
    let page = *state;
    let (question, headings): (_, &[&str]) = match *label {
        "Constraints" => (
            Question::Constraints { sample: *sample, page },
            &["Constraint", "Kind", "State", "Margin"],
        ),
        "Samples" => (
            Question::Samples { page },
            &["Sample", "Objective", "Feasible", "Reads", "First values"],
        ),
        "Bits" => (Question::Bits { page }, &["Bit", "Label", "Comes from", "Linear bias"]),
        _ => (Question::Penalties { page }, &["Constraint", "Weight", "Extra bits"]),
    };
    let row = |(line, position): (&Line, usize)| {
        html! {
            <tr class={classes!(line.is_broken.then_some("broken"), (on_pick.is_some() && position == *sample).then_some("picked"))}
                onclick={on_pick.as_ref().map(|on_pick| on_pick.reform(move |_| position))}>
                if on_pick.is_some() {
                    <td><button class="quiet" aria-label={format!("Show sample {}", position + 1)} aria-pressed={(position == *sample).to_string()}>{ position + 1 }</button></td>
                }
                for cell in &line.cells { <td>{ cell }</td> }
            </tr>
        }
    };
    replied(use_reply(answer, question), |lines: &Paged<Line>| {
        html! {
            <>
                { pager(&state, lines.pages) }
                if lines.pages > 0 {
                    { table(label, headings, lines.items.iter().zip(page * PAGE..).map(row)) }
                } else if *label == "Constraints" {
                    <p class="note">{ "This problem has no constraints." }</p>
                }
            </>
        }
    })
}
