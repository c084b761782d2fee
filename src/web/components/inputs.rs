//! What a problem takes from outside: other ways to read it, its parameters and its data.

use serde_json::Value;
use yew::platform::spawn_local;
use yew::prelude::*;

use super::widgets::{menu, value_of};
use super::{Props, chosen_files, on};
use crate::lang::outline::Parameter;
use crate::web::glue;
use crate::web::state::{Action, Store};

#[component]
pub(super) fn Inputs(Props { store }: &Props) -> Html {
    let entries = |group: &str| {
        store.work.options.get(group).and_then(Value::as_object).cloned().unwrap_or_default()
    };
    let (set, data, checked) = (entries("set"), entries("data"), &store.checked);
    let choices = checked.choices.iter().map(|choice| {
        let labels = [
            ("as", "Take as"),
            ("format", "Read as"),
            ("vartype", "Variables are"),
            ("sense", "Direction"),
        ];
        let (option, label) = (
            choice.option.clone(),
            labels
                .iter()
                .find(|label| label.0 == choice.option)
                .map_or("Instance", |label| label.1),
        );
        let onchange = on(store, move |event: Event| {
            let text = value_of(&event);
            Action::OptionChanged(
                None,
                option.clone(),
                text.parse::<u64>().map_or(text.into(), Value::from),
            )
        });
        menu(
            label,
            choice.values.iter().map(|value| (value.clone(), value.clone())),
            &choice.chosen,
            onchange,
        )
    });
    let parameters = checked
        .parameters
        .iter()
        .filter(|parameter| parameter.value.is_some() || set.contains_key(&parameter.name));
    // A value that the model no longer asks for has to stay in sight, so that it can be removed.
    let strays = set
        .keys()
        .filter(|name| checked.parameters.iter().all(|parameter| parameter.name != **name));
    let strays = strays.map(|name| Parameter { name: name.clone(), value: None, range: None });
    let parameters: Vec<Html> = parameters
        .cloned()
        .chain(strays)
        .map(|parameter| {
            control(store, &parameter, set.get(&parameter.name).and_then(Value::as_str))
        })
        .collect();

    let is_given = |name: &str| {
        data.contains_key(name)
            || name.rsplit_once('.').is_some_and(|parts| data.contains_key(parts.0))
    };
    let missing =
        checked.wants.iter().filter(|name| !is_given(name)).collect::<indexmap::IndexSet<_>>();
    let tables = checked
        .parameters
        .iter()
        .filter(|parameter| parameter.value.is_none() && !is_given(&parameter.name))
        .map(|parameter| &parameter.name);
    let has_data = checked.is_model
        && (store.embedding.is_none() || !missing.is_empty())
        && (tables.clone().count() + missing.len() + data.len() > 0);
    html! {
        <>
            if !checked.choices.is_empty() { <div class="fields">{ for choices }</div> }
            if !parameters.is_empty() { <div class="parameters" role="group" aria-label="Parameters">{ for parameters }</div> }
            if has_data || !data.is_empty() {
                <details open={!missing.is_empty() || !data.is_empty()}>
                    <summary>{ "Data" }</summary>
                    for name in data.keys().chain(missing).chain(tables) {
                        { data_row(store, name, data.get(name).and_then(Value::as_str)) }
                    }
                </details>
            }
        </>
    }
}

/// A slider for a parameter with a range, and a field for any.
fn control(
    store: &Store,
    Parameter { name, value, range }: &Parameter,
    given: Option<&str>,
) -> Html {
    let change = |value: fn(String) -> Value| {
        let name = name.clone();
        move |text: String| Action::OptionChanged(Some("set"), name.clone(), value(text))
    };
    let (oninput, reset) = (
        on(store, change(Value::from)).reform(|event: InputEvent| value_of(&event)),
        on(store, change(|_| Value::Null)),
    );
    let shown = given.or(value.as_deref()).unwrap_or_default().to_owned();
    let slider = range.map(|(low, high)| {
        let is_whole = [low, high].iter().all(|end| end.fract() == 0.0) && high - low > 1.0 && !shown.contains('.');
        let step = if is_whole { 1.0 } else { crate::text::rounded((high - low) / 100.0) };
        html! { <input type="range" aria-label={format!("{name} slider")} min={low.to_string()} max={high.to_string()} step={step.to_string()} value={shown.clone()} oninput={&oninput} /> }
    });
    html! {
        <div key={name.clone()}>
            <code>{ name }</code>
            { slider.unwrap_or_else(|| html! { <span /> }) }
            <input aria-label={name.clone()} value={shown} {oninput} />
            <button class="quiet" aria-label={format!("Reset {name}")} disabled={given.is_none()} onclick={reset.reform(|_| String::new())}>{ "Reset" }</button>
        </div>
    }
}

fn data_row(store: &Store, name: &str, text: Option<&str>) -> Html {
    let change = {
        let name = name.to_owned();
        on(store, move |text: Result<Value, String>| {
            text.map_or_else(
                |error| Action::Noticed(Some(error)),
                |text| Action::OptionChanged(Some("data"), name.clone(), text),
            )
        })
    };
    let onchange = {
        let change = change.clone();
        move |event: Event| {
            let (change, Some(file)) = (change.clone(), chosen_files(&event).pop()) else { return };
            spawn_local(async move { change.emit(glue::data_text(file).await.map(Value::from)) });
        }
    };
    let oninput = change.reform(|event: InputEvent| {
        Ok(event.target_unchecked_into::<web_sys::HtmlTextAreaElement>().value().into())
    });
    html! {
        <div class="data" key={name.to_owned()}>
            <code>{ name }</code>
            <label class="button">{ "Choose a file" }<input type="file" aria-label={format!("File for {name}")} {onchange} /></label>
            <button class="quiet" aria-label={format!("Remove {name}")} disabled={text.is_none()} onclick={change.reform(|_| Ok(Value::Null))}>{ "Remove" }</button>
            if text.is_none_or(|text| text.len() < 50_000) {
                <textarea aria-label={format!("Data for {name}")} rows={if text.is_some() { "4" } else { "1" }} wrap="off" spellcheck="false"
                    placeholder="or paste a table or JSON" value={text.unwrap_or_default().to_owned()} {oninput} />
            }
        </div>
    }
}
