//! The page's components. They render the [`State`] and dispatch [`Action`]s.

mod answer;
mod downloads;
mod inputs;
mod lab;
pub(super) mod picture;
mod problem;
mod qubo;
mod runs;
mod settings;
mod share;
mod sweep;
mod tables;
mod tabs;
mod toolbar;
pub(super) mod widgets;

use web_sys::{Element, File, FileList};
use yew::prelude::*;

use super::effects::{open_files, use_arrivals, use_checker, use_solver, use_storage};
use super::state::{Action, Origin, State, Store};

#[derive(Properties, PartialEq)]
struct Props {
    store: Store,
}

/// The playground.
#[component]
pub fn App() -> Html {
    let store = use_reducer(State::default);
    use_arrivals(&store);
    use_solver(&store);
    use_checker(&store);
    use_storage(&store);
    let split = use_state(|| 44.0);
    let ondragover = |event: DragEvent| event.prevent_default();
    let ondrop = {
        let store = store.clone();
        move |event: DragEvent| {
            let files = listed(event.data_transfer().and_then(|dropped| dropped.files()));
            if !files.is_empty() {
                event.prevent_default();
                open_files(&store, files, Origin::File);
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
            <main style={format!("--split: {}%", *split)}>
                <section class="problem" aria-label="Problem">
                    if let Some(notice) = &store.notice {
                        <p class="warning notice" role="status">
                            <span>{ notice }</span>
                            <button class="quiet" onclick={on(&store, |_| Action::Noticed(None))}>{ "Dismiss" }</button>
                        </p>
                    }
                    <problem::Editor store={store.clone()} />
                    <inputs::Inputs store={store.clone()} />
                    <settings::Settings store={store.clone()} />
                </section>
                { divider(&split) }
                <answer::Answer {store} />
            </main>
        </div>
    }
}

/// The handle between the panes, for the pointer and the arrow keys.
fn divider(split: &UseStateHandle<f64>) -> Html {
    let (by_pointer, by_key) = (split.clone(), split.clone());
    let onpointerdown = |event: PointerEvent| {
        _ = event.target_unchecked_into::<Element>().set_pointer_capture(event.pointer_id())
    };
    let onpointermove = move |event: PointerEvent| {
        let handle: Element = event.target_unchecked_into();
        if let Some(whole) =
            handle.parent_element().filter(|_| handle.has_pointer_capture(event.pointer_id()))
        {
            by_pointer.set(
                (100.0 * f64::from(event.client_x()) / f64::from(whole.client_width()))
                    .clamp(20.0, 80.0),
            );
        }
    };
    let onkeydown = move |event: KeyboardEvent| {
        let way = f64::from(event.key() == "ArrowRight") - f64::from(event.key() == "ArrowLeft");
        by_key.set((*by_key + 4.0 * way).clamp(20.0, 80.0));
    };
    html! {
        <div class="divider" role="separator" tabindex="0" aria-label="Width of the problem" aria-orientation="vertical"
            aria-valuenow={split.round().to_string()} aria-valuemin="20" aria-valuemax="80" {onpointerdown} {onpointermove} {onkeydown} />
    }
}

fn listed(files: Option<FileList>) -> Vec<File> {
    files
        .into_iter()
        .flat_map(|files| (0..files.length()).filter_map(move |file| files.get(file)))
        .collect()
}

/// The files of a file input, which is then emptied so that the same file can be chosen again.
pub(super) fn chosen_files(event: &Event) -> Vec<File> {
    let input: web_sys::HtmlInputElement = event.target_unchecked_into();
    (listed(input.files()), input.set_value("")).0
}

/// An event handler that dispatches what `action` makes of the event.
fn on<E: 'static>(store: &Store, action: impl Fn(E) -> Action + 'static) -> Callback<E> {
    let store = store.dispatcher();
    Callback::from(move |event| store.dispatch(action(event)))
}
