//! The page's components. They render the [`State`] and dispatch [`Action`]s.

mod answer;
mod assignment;
mod problem;
mod settings;
mod toolbar;

use wasm_bindgen::UnwrapThrowExt;
use web_sys::{AbortController, FileList};
use yew::platform::spawn_local;
use yew::prelude::*;

use super::api;
use super::state::{Action, Phase, State, Store};

#[derive(Properties, PartialEq)]
struct Props {
    store: Store,
}

/// The playground.
#[component]
pub fn App() -> Html {
    let store = use_reducer(State::default);
    use_solver(&store);
    let ondragover = |event: DragEvent| event.prevent_default();
    let ondrop = {
        let store = store.clone();
        move |event: DragEvent| {
            if open_first(&store, event.data_transfer().and_then(|dropped| dropped.files())) {
                event.prevent_default();
            }
        }
    };
    let onkeydown = {
        let store = store.clone();
        move |event: KeyboardEvent| {
            if event.key() == "Enter" && (event.ctrl_key() || event.meta_key()) {
                store.dispatch(Action::SolveRequested);
            }
        }
    };
    html! {
        <div class="app" {ondragover} {ondrop} {onkeydown}>
            <toolbar::Toolbar store={store.clone()} />
            <main>
                <section class="problem" aria-label="Problem">
                    <problem::Editor store={store.clone()} />
                    <settings::Settings store={store.clone()} />
                </section>
                <answer::Answer {store} />
            </main>
        </div>
    }
}

/// Starts a run when the state asks for one, and aborts it when it is stopped or replaced.
#[hook]
fn use_solver(store: &Store) {
    let store = store.clone();
    let is_running = matches!(store.phase, Phase::Running(_));
    use_effect_with((store.run, is_running), move |&(run, is_running)| {
        let controller = AbortController::new().unwrap_throw();
        if is_running {
            let (signal, progress) = (controller.signal(), store.dispatcher());
            spawn_local(async move {
                let on_progress = move |update| progress.dispatch(Action::Progressed(run, update));
                store.dispatch(Action::Ended(run, api::solve(&store, signal, on_progress).await));
            });
        }
        move || controller.abort()
    });
}

/// Opens the first of some chosen or dropped files, and returns whether there was one.
fn open_first(store: &Store, files: Option<FileList>) -> bool {
    let Some(file) = files.and_then(|files| files.get(0)) else { return false };
    let store = store.dispatcher();
    store.dispatch(Action::FileChosen);
    spawn_local(async move { store.dispatch(Action::FileRead(api::open(file).await)) });
    true
}

/// An event handler that dispatches what `action` makes of the event.
fn on<E: 'static>(store: &Store, action: impl Fn(E) -> Action + 'static) -> Callback<E> {
    let store = store.dispatcher();
    Callback::from(move |event| store.dispatch(action(event)))
}
