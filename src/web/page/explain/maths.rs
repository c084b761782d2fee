//! Typeset mathematics: the whole model, and single formulas.

use yew::prelude::*;

use crate::web::messages::Question;
use crate::web::page::browser;
use crate::web::page::effects::use_inspector;
use crate::web::page::store::AnswerProps;
use crate::web::page::widgets::when_ready;

#[component]
pub(super) fn Maths(AnswerProps { answer, .. }: &AnswerProps) -> Html {
    let (latex, _) = use_inspector::<String>(answer, Question::Maths);
    when_ready(&latex, |latex| {
        html! { <Typeset class="maths" label="The model as mathematics" latex={latex.clone()} /> }
    })
}

/// One formula, which wraps to its place.
pub(super) fn formula(latex: &str) -> Html {
    html! { <Typeset class="lone-formula" latex={format!("& {latex}")} /> }
}

#[derive(Properties, PartialEq)]
struct TypesetProps {
    class: &'static str,
    #[prop_or_default]
    label: Option<&'static str>,
    /// The rows of an `aligned` environment.
    latex: String,
}

#[component]
fn Typeset(TypesetProps { class, label, latex }: &TypesetProps) -> Html {
    let host = use_node_ref();
    use_effect_with((host.clone(), latex.clone()), |(host, latex)| {
        if let Some(host) = host.cast() {
            browser::typeset(&host, latex);
        }
    });
    html! { <div class={*class} role={label.map(|_| "group")} aria-label={*label} ref={host} /> }
}
