//! The options of a run, folded away. An empty field leaves the default.

use serde_json::Value;
use yew::prelude::*;

use super::widgets::{menu, value_of};
use super::{Props, on};
use crate::formats;
use crate::web::state::Action;
use crate::web::work::Options;

/// What is typed, as a number or a pair of them if it is one; the engine refuses anything else.
fn typed(text: &str) -> Value {
    let numbers = serde_json::from_str(text)
        .ok()
        .filter(Value::is_number)
        .or_else(|| serde_json::from_str(&format!("[{text}]")).ok());
    if text.trim().is_empty() {
        Value::Null
    } else {
        numbers.or_else(|| text.parse::<f64>().ok().map(Value::from)).unwrap_or_else(|| text.into())
    }
}

#[component]
pub(super) fn Settings(Props { store }: &Props) -> Html {
    // A field shows what was typed, such as `0.`, for as long as that means the option's value.
    let drafts = use_mut_ref(Options::new);
    let value = |name: &str| store.work.options.get(name).cloned().unwrap_or_default();
    let text = |name: &str| match value(name) {
        Value::Null => String::new(),
        Value::String(text) => text,
        other => other.to_string().replace(['[', ']'], ""),
    };
    let field = |name: &'static str, label: &'static str, placeholder: &'static str| {
        let (shown, drafts) = (
            drafts
                .borrow()
                .get(name)
                .and_then(Value::as_str)
                .filter(|draft| typed(draft) == value(name))
                .map(str::to_owned),
            drafts.clone(),
        );
        let oninput = on(store, move |event: InputEvent| {
            drafts.borrow_mut().insert(name.into(), value_of(&event).into());
            Action::OptionChanged(None, name.into(), typed(&value_of(&event)))
        });
        let is_wrong = match value(name) {
            Value::Number(number) => {
                !number.is_u64() && ["reads", "sweeps", "seed"].contains(&name)
            }
            Value::Array(_) => name != "unbalanced",
            other => other.is_string(),
        };
        html! { <label>{ label }<input aria-invalid={is_wrong.to_string()} value={shown.unwrap_or_else(|| text(name))} {placeholder} {oninput} /></label> }
    };
    let choice = |name: &'static str,
                  label: &str,
                  values: &mut dyn Iterator<Item = &'static str>| {
        let options = [("", "from the file")].into_iter().chain(values.map(|value| (value, value)));
        let onchange = on(store, move |event: Event| {
            Action::OptionChanged(
                None,
                name.into(),
                Some(value_of(&event)).filter(|text| !text.is_empty()).into(),
            )
        });
        menu(
            label,
            options.map(|(value, caption)| (value.into(), caption.into())),
            &text(name),
            onchange,
        )
    };
    let reset = {
        let store = store.clone();
        move |_| {
            store
                .work
                .options
                .keys()
                .filter(|name| !["set", "data"].contains(&name.as_str()))
                .for_each(|name| {
                    store.dispatch(Action::OptionChanged(None, name.clone(), Value::Null))
                })
        }
    };
    html! {
        if store.embedding.is_none() {
            <details>
                <summary>{ "Settings" }</summary>
                <div class="fields">
                    { field("time", "Seconds", "by size") }
                    { field("reads", "Reads", "by time") }
                    { field("sweeps", "Sweeps", "by time") }
                    { field("target", "Target", "none") }
                    { field("seed", "Seed", "random") }
                    { field("penalty", "Penalty factor", "1") }
                    { field("unbalanced", "Unbalanced (inexact)", "λ₁, λ₂") }
                    { choice("format", "Format", &mut formats::names()) }
                    { choice("sense", "Sense", &mut ["min", "max"].into_iter()) }
                    { choice("vartype", "Vartype", &mut ["binary", "spin"].into_iter()) }
                    <button onclick={reset}>{ "Reset all" }</button>
                </div>
            </details>
        }
    }
}
