//! The Download menu: the project, the model in other formats, and the results.

use web_sys::HtmlSelectElement;
use yew::platform::spawn_local;
use yew::prelude::*;

use super::Props;
use super::widgets::value_of;
use crate::formats::OUTPUTS;
use crate::run::export::RESULTS;
use crate::web::effects::packed;
use crate::web::glue;
use crate::web::state::{Action, Store};
use crate::web::views::Question;

/// Downloads a menu's choice, and returns the notes on it.
pub(super) async fn download(store: &Store, choice: &str) -> Result<Vec<String>, String> {
    let ending = |formats: &[(&str, &'static str, &str)], name: &str| {
        formats.iter().find(|format| format.0 == name).map_or("", |format| format.1)
    };
    let (name, (notes, content)) = match (choice.split_once(':'), &store.answer) {
        (Some(("model", format)), _) => {
            let (notes, bytes) = glue::perform(
                Some(&store.work),
                &serde_json::json!({"convert": format}).to_string(),
                None,
                drop,
            )
            .await?;
            (format!("model.{}", ending(&OUTPUTS, format)), (notes, bytes.into()))
        }
        (Some((_, "json")), Some(answer)) => {
            ("report.json".into(), (Vec::new(), answer.json.clone()))
        }
        (Some((_, format)), Some(answer)) => {
            let (notes, bytes) =
                glue::ask(&answer.work, &Question::Export(format.into()), Some(&answer.samples))
                    .await?;
            (format!("results.{}", ending(&RESULTS, format)), (notes, bytes.into()))
        }
        _ => (
            "project.annealab.json".into(),
            (Vec::new(), packed(store, &store.work, false).await?.into()),
        ),
    };
    glue::download(&name, &content);
    Ok(notes)
}

#[component]
pub(super) fn Downloads(Props { store }: &Props) -> Html {
    let onchange = {
        let store = store.clone();
        move |event: Event| {
            let (store, choice) = (store.clone(), value_of(&event));
            event.target_unchecked_into::<HtmlSelectElement>().set_selected_index(0);
            spawn_local(async move {
                let notice = download(&store, &choice).await.map_or_else(
                    |error| format!("Nothing was downloaded: {error}"),
                    |notes| notes.join(" "),
                );
                store.dispatch(Action::Noticed(Some(notice).filter(|notice| !notice.is_empty())));
            });
        }
    };
    html! {
        <select aria-label="Download" {onchange}>
            <option selected=true disabled=true>{ "Download" }</option>
            <option value="project" selected=false>{ "The project, with its data and runs" }</option>
            <optgroup label="The model as">
                for (name, _, title) in OUTPUTS { <option value={format!("model:{name}")} selected=false>{ title }</option> }
            </optgroup>
            <optgroup label="The results as" disabled={store.answer.is_none()}>
                for (name, _, title) in RESULTS { <option value={format!("results:{name}")} selected=false>{ title }</option> }
            </optgroup>
        </select>
    }
}
