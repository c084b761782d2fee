//! The hooks that do what the state asks for: solving, checking, storing, opening and asking.

use std::cell::Cell;
use std::rc::Rc;
use std::time::Duration;

use js_sys::{Array, Reflect};
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;
use web_sys::{AbortController, File};
use yew::platform::spawn_local;
use yew::platform::time::sleep;
use yew::prelude::*;

use super::glue;
use super::state::{Action, Origin, Store};
use super::views::{Checked, Question};
use super::work::{Answer, Problem, Work};
use crate::examples::title;
use crate::run::project::{Project, Source};

/// The size of a file that is still worth trying to store.
const STORED_BYTES: u32 = 3_000_000;

/// Starts a run when the state asks for one, and aborts it when it is stopped or replaced.
#[hook]
pub(super) fn use_solver(store: &Store) {
    let store = store.clone();
    use_effect_with((store.run.0, store.is_running()), move |&(run, is_running)| {
        let controller = AbortController::new().unwrap_throw();
        if is_running {
            let (signal, progress) = (controller.signal(), store.dispatcher());
            spawn_local(async move {
                let answer = glue::solve(store.run.1.clone(), &signal, move |update| {
                    progress.dispatch(Action::Progressed(run, update))
                })
                .await;
                store.dispatch(Action::Ended(
                    run,
                    answer.map(Box::new).map_err(|message| (!signal.aborted()).then_some(message)),
                ));
            });
        }
        move || controller.abort()
    });
}

/// Runs `task` whenever `key` changes. The task is told whether its key is still the latest.
#[hook]
fn use_latest<K, F>(key: K, task: impl FnOnce(Rc<Cell<bool>>) -> F + 'static)
where
    K: PartialEq + 'static,
    F: Future<Output = ()> + 'static,
{
    use_effect_with(key, move |_| {
        let is_latest = Rc::new(Cell::new(true));
        spawn_local(task(Rc::clone(&is_latest)));
        move || is_latest.set(false)
    });
}

/// Has the work checked once the user pauses.
#[hook]
pub(super) fn use_checker(store: &Store) {
    let (store, last) = (store.clone(), use_mut_ref(|| None));
    use_latest((store.document, store.work.clone()), move |is_latest| async move {
        let is_typing = last
            .replace(Some((store.document, store.work.problem.clone())))
            .is_some_and(|last| last.0 == store.document && last.1 != store.work.problem);
        sleep(Duration::from_millis(if is_typing { 300 } else { 40 })).await;
        if !is_latest.get() {
            return;
        }
        let is_blank = matches!(&store.work.problem, Problem::Text(text) if text.trim().is_empty());
        let failed = |message| Checked {
            diagnostics: vec![crate::text::Diagnostic::new(message)],
            ..Checked::default()
        };
        let checked = if is_blank {
            Checked::default()
        } else {
            glue::ask(&store.work, &Question::Check, None)
                .await
                .map_or_else(failed, |reply| reply.0)
        };
        store.dispatch(Action::Checked(store.work.clone(), checked));
    });
}

/// Keeps the user's own work in the browser. An embedded playground stores nothing.
#[hook]
pub(super) fn use_storage(store: &Store) {
    let (store, warned) = (store.clone(), use_mut_ref(|| None));
    use_latest(
        (store.document, store.is_own, store.work.clone(), Rc::clone(&store.runs)),
        move |is_latest| async move {
            if !store.is_own || store.embedding.is_some() {
                return;
            }
            let (name, project) = match &store.work.problem {
                Problem::Text(text) => {
                    let project = Project {
                        source: Source::Text(text.to_string()),
                        options: (*store.work.options).clone(),
                        runs: store.runs.to_vec(),
                    };
                    (title(text), Some(project.to_file()))
                }
                Problem::File { name, bytes }
                    if bytes.unchecked_ref::<js_sys::Uint8Array>().length() <= STORED_BYTES =>
                {
                    (name.as_str(), packed(&store, &store.work, false).await.ok())
                }
                Problem::File { name, .. } => (name.as_str(), None),
            };
            let is_kept = !is_latest.get()
                || project.is_some_and(|project| glue::keep_work(store.document, name, &project));
            if !is_kept && warned.replace(Some(store.document)) != Some(store.document) {
                let notice = "The browser's storage is full or blocked, so this work will not survive a reload. Download it as a project to keep it.";
                store.dispatch(Action::Noticed(Some(notice.into())));
            }
        },
    );
}

/// Some work as a link's fragment, or as a project file with the store's runs.
pub(super) async fn packed(store: &Store, work: &Work, is_link: bool) -> Result<String, String> {
    let question = Question::Pack { name: work.file_name(), runs: store.runs.to_vec(), is_link };
    glue::ask(work, &question, None).await.map(|reply| reply.0)
}

pub(super) fn open_files(store: &Store, files: Vec<File>, origin: Origin) {
    let store = store.clone();
    store.dispatch(Action::OpeningBegan);
    spawn_local(async move {
        let opened = glue::open_files(files, store.checked.wants.clone()).await;
        if origin == Origin::File && opened.as_ref().is_ok_and(|opened| !opened.0.is_data) {
            glue::leave_work(None);
        }
        store.dispatch(Action::Opened(origin, opened));
    });
}

/// Opens what the address, the storage or the embedding page holds, now and when that changes.
#[hook]
pub(super) fn use_arrivals(store: &Store) {
    let store = store.clone();
    use_effect_with((), move |()| {
        let listener = Closure::<dyn Fn(JsValue)>::new(move |arrival: JsValue| {
            let field = |name: &str| {
                Reflect::get(&arrival, &name.into()).ok().filter(|value| !value.is_undefined())
            };
            if let Some(embedding) =
                field("embedding").and_then(|json| serde_json::from_str(&json.as_string()?).ok())
            {
                store.dispatch(Action::Embedded(embedding));
            }
            if let Some(fragment) = field("link").and_then(|link| link.as_string()) {
                let store = store.clone();
                store.dispatch(Action::OpeningBegan);
                spawn_local(async move {
                    store.dispatch(Action::Opened(Origin::Link, glue::open_link(&fragment).await))
                });
            } else if let Some(files) = field("files") {
                let origin =
                    if field("embedding").is_some() { Origin::Link } else { Origin::Storage };
                open_files(
                    &store,
                    Array::from(&files).iter().map(JsCast::unchecked_into).collect(),
                    origin,
                );
            } else if let Some(number) = field("example").and_then(|number| number.as_f64()) {
                store.dispatch(Action::ExampleChosen(number as usize));
            } else if let Some(error) = field("error").and_then(|error| error.as_string()) {
                store.dispatch(Action::Opened(Origin::Link, Err(error)));
            }
        });
        glue::on_arrival(listener.into_js_value().unchecked_ref());
    });
}

/// A worker's reply about an answer. The last one stays until the next has come.
#[hook]
pub(super) fn use_reply<T>(answer: &Rc<Answer>, question: Question) -> Option<Rc<Result<T, String>>>
where
    T: DeserializeOwned + 'static,
{
    let reply = use_state(|| None);
    let (answer, setter) = (Rc::clone(answer), reply.setter());
    use_latest((Rc::clone(&answer), question.clone()), move |is_latest| async move {
        let result = glue::ask(&answer.work, &question, Some(&answer.samples)).await;
        if is_latest.get() {
            setter.set(Some(Rc::new(result.map(|reply| reply.0))));
        }
    });
    (*reply).clone()
}
