//! The options of a run, folded away. An empty field leaves the default.

use web_sys::{HtmlInputElement, HtmlSelectElement};
use yew::prelude::*;

use super::{Props, on};
use crate::formats;
use crate::web::state::Action;

#[component]
pub(super) fn Settings(Props { store }: &Props) -> Html {
    let value = |name: &str| store.options.get(name).cloned().unwrap_or_default();
    let field = |name: &'static str, label: &'static str, placeholder: &'static str| {
        let oninput = on(store, move |event: InputEvent| {
            Action::OptionChanged(name, event.target_unchecked_into::<HtmlInputElement>().value())
        });
        html! { <label>{ label }<input value={value(name)} {placeholder} {oninput} /></label> }
    };
    let menu = |name: &'static str, label: &'static str, choices: &[&'static str]| {
        let onchange = on(store, move |event: Event| {
            Action::OptionChanged(name, event.target_unchecked_into::<HtmlSelectElement>().value())
        });
        html! {
            <label>{ label }
                <select {onchange}>
                    <option value="" selected={value(name).is_empty()}>{ "from the file" }</option>
                    for &choice in choices {
                        <option value={choice} selected={value(name) == choice}>{ choice }</option>
                    }
                </select>
            </label>
        }
    };
    html! {
        <details>
            <summary>{ "Settings" }</summary>
            <div class="fields">
                { field("time", "Seconds", "by size") }
                { field("reads", "Reads", "by time") }
                { field("sweeps", "Sweeps", "by time") }
                { field("target", "Target", "none") }
                { field("seed", "Seed", "random") }
                { menu("format", "Format", &formats::names().collect::<Vec<_>>()) }
                { menu("sense", "Sense", &["min", "max"]) }
                { menu("vartype", "Variables", &["binary", "spin"]) }
            </div>
        </details>
    }
}
