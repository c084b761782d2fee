//! The Download menu: the project, the model in other formats, and the results.

use yew::prelude::*;

use crate::formats::OUTPUTS;
use crate::run::export::RESULTS;
use crate::web::messages::Question;
use crate::web::messages::tasks::Task;
use crate::web::page::effects::project_file;
use crate::web::page::events::{spawning, take_command};
use crate::web::page::store::{Store, StoreProps};
use crate::web::page::{browser, workers};
use crate::web::state::{Action, Answer, Work};

/// An item's value is this, `model:FORMAT` or `results:FORMAT`.
pub(super) const PROJECT: &str = "project";

#[component]
pub(super) fn Downloads(StoreProps { store }: &StoreProps) -> Html {
    let onchange = spawning(store.clone(), download).reform(|event: Event| take_command(&event));
    html! {
        <select aria-label="Download" {onchange}>
            <option selected=true disabled=true>{ "Download" }</option>
            <option value={PROJECT} selected=false>{ "The project, with its data and runs" }</option>
            <optgroup label="The model as">
                for (format, _, caption) in OUTPUTS {
                    <option value={format!("model:{format}")} selected=false>{ caption }</option>
                }
            </optgroup>
            <optgroup label="The results as" disabled={store.answer.is_none()}>
                for (format, _, caption) in RESULTS {
                    <option value={format!("results:{format}")} selected=false>{ caption }</option>
                }
            </optgroup>
        </select>
    }
}

/// Downloads an item of the menu, and shows any notes on it.
pub(super) async fn download(store: Store, item: String) {
    let notes = match (item.split_once(':'), &store.answer) {
        (Some(("model", format)), _) => download_model(&store.work, format).await,
        (Some(("results", format)), Some(answer)) => {
            download_results(answer, format).await.map(|()| Vec::new())
        }
        _ => download_project(&store).await.map(|()| Vec::new()),
    };
    store.dispatch(match notes {
        Ok(notes) if notes.is_empty() => Action::NoticeDismissed,
        Ok(notes) => Action::NoticeRaised(notes.join(" ")),
        Err(message) => Action::NoticeRaised(format!("Nothing was downloaded: {message}")),
    });
}

async fn download_project(store: &Store) -> Result<(), String> {
    let text = project_file(&store.work, store.history.records()).await?;
    browser::download("project.annealab.json", &text.into());
    Ok(())
}

/// Returns how the file differs from the model.
async fn download_model(work: &Work, format: &str) -> Result<Vec<String>, String> {
    let reply = workers::perform(work, &Task::Convert(format.to_owned()), None).await?;
    browser::download(&format!("model.{}", ending(&OUTPUTS, format)), &reply.bytes);
    reply.value()
}

async fn download_results(answer: &Answer, format: &str) -> Result<(), String> {
    if format == "json" {
        browser::download("report.json", &(*answer.json).into());
    } else {
        let question = Question::Export(format.to_owned());
        let reply = workers::ask(&answer.work, &question, Some(&answer.samples)).await?;
        browser::download(&format!("results.{}", ending(&RESULTS, format)), &reply.bytes);
    }
    Ok(())
}

/// The ending of a format's files, from a table of names, endings and captions.
fn ending(formats: &[(&str, &'static str, &str)], format: &str) -> &'static str {
    formats.iter().find(|(name, _, _)| *name == format).map_or("", |&(_, ending, _)| ending)
}
