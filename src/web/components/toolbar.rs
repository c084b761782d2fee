//! The top bar: the gallery and stored work, Open file, the solver, Solve, Stop and Share.

use web_sys::HtmlSelectElement;
use yew::prelude::*;

use super::downloads::Downloads;
use super::share::{OpenInPlayground, Share};
use super::widgets::value_of;
use super::{Props, chosen_files, on};
use crate::examples::{EXAMPLES, title};
use crate::web::effects::open_files;
use crate::web::glue;
use crate::web::state::{Action, Origin, Phase};

pub(super) const SOLVERS: [(&str, &str); 10] = [
    ("auto", "Auto"),
    ("anneal", "Annealing"),
    ("tempering", "Parallel tempering"),
    ("tabu", "Tabu search"),
    ("bifurcation", "Bifurcation"),
    ("descent", "Steepest descent"),
    ("search", "Constraint search"),
    ("exact", "Exact"),
    ("qaoa", "QAOA"),
    ("atoms", "Neutral atoms"),
];

#[component]
pub(super) fn Toolbar(Props { store }: &Props) -> Html {
    let choose_files = {
        let store = store.clone();
        move |event: Event| {
            Some(chosen_files(&event))
                .into_iter()
                .filter(|files| !files.is_empty())
                .for_each(|files| open_files(&store, files, Origin::File))
        }
    };
    let solver =
        store.work.options.get("solver").and_then(|solver| solver.as_str()).unwrap_or("auto");
    let choose_solver = on(store, |event: Event| {
        Action::OptionChanged(None, "solver".into(), value_of(&event).into())
    });
    let is_whole = store.embedding.is_none();
    html! {
        <header>
            <h1>{ "Annealab" }</h1>
            if is_whole {
                <Gallery store={store.clone()} />
                <label class="button">{ "Open file" }<input type="file" multiple=true onchange={choose_files} /></label>
                <Downloads store={store.clone()} />
                <button aria-pressed={store.shows_hardware.to_string()} onclick={on(store, |_| Action::HardwareToggled)}>{ "Hardware" }</button>
                <a class="button" href="docs/language.html" target="_blank">{ "Help" }</a>
                <button aria-label="Switch between light and dark" title="Light or dark" onclick={|_| glue::toggle_theme()}>{ "◐" }</button>
            } else {
                <OpenInPlayground store={store.clone()} />
            }
            <div class="run">
                if is_whole {
                    <select aria-label="Solver" onchange={choose_solver}>
                        for (name, caption) in SOLVERS {
                            <option key={format!("{name}{solver}")} value={name} selected={name == solver}>{ caption }</option>
                        }
                    </select>
                }
                <button class="primary" title="Ctrl+Enter" disabled={store.phase == Phase::Opening}
                    onclick={on(store, |_| Action::SolveRequested)}>{ "Solve" }</button>
                <button disabled={!store.is_running()} onclick={on(store, |_| Action::StopRequested)}>{ "Stop" }</button>
                if is_whole { <Share store={store.clone()} /> }
            </div>
        </header>
    }
}

#[component]
fn Gallery(Props { store }: &Props) -> Html {
    // Another tab may have stored something, so the list is read again whenever the menu is used.
    let looks = use_state(|| 0);
    let stored = use_memo((store.document, store.runs.len(), *looks), |_| {
        serde_json::from_str::<Vec<(String, String)>>(&glue::list_work()).unwrap_or_default()
    });
    let look = move |_| looks.set(*looks + 1);
    let onchange = {
        let store = store.clone();
        move |event: Event| {
            let chosen = value_of(&event);
            event.target_unchecked_into::<HtmlSelectElement>().set_selected_index(0);
            match (chosen.parse().ok(), chosen.as_str()) {
                (None, "forget") => glue::forget_other_work(),
                (None, key) if key != "new" => glue::reopen_work(key),
                (example, _) => {
                    glue::leave_work(example);
                    store.dispatch(example.map_or(Action::Cleared, Action::ExampleChosen));
                }
            }
        }
    };
    html! {
        <select aria-label="Examples" onfocus={look} {onchange}>
            <option selected=true disabled=true>{ "Examples" }</option>
            <option value="new" selected=false>{ "An empty page" }</option>
            <optgroup label="Gallery">
                for (number, example) in EXAMPLES.iter().enumerate() {
                    <option value={number.to_string()} selected=false>{ title(example.1) }</option>
                }
            </optgroup>
            if !stored.is_empty() {
                <optgroup label="Your earlier work">
                    for (key, title) in stored.iter() {
                        <option value={key.clone()} selected=false>{ title }</option>
                    }
                    <option value="forget" selected=false>{ "Delete all earlier work…" }</option>
                </optgroup>
            }
        </select>
    }
}
