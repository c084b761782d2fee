//! The top bar: examples, Open file, Solve and Stop.

use web_sys::{HtmlInputElement, HtmlSelectElement};
use yew::prelude::*;

use super::{Props, on, open_first};
use crate::web::examples::{EXAMPLES, title};
use crate::web::state::{Action, Phase};

#[component]
pub(super) fn Toolbar(Props { store }: &Props) -> Html {
    let choose_example = on(store, |event: Event| {
        let menu: HtmlSelectElement = event.target_unchecked_into();
        let chosen = EXAMPLES[menu.selected_index().max(1) as usize - 1];
        menu.set_selected_index(0);
        Action::ExampleChosen(chosen)
    });
    let choose_file = {
        let store = store.clone();
        move |event: Event| {
            let input: HtmlInputElement = event.target_unchecked_into();
            open_first(&store, input.files());
            // Choosing the same file again has to count as a change.
            input.set_value("");
        }
    };
    html! {
        <header>
            <h1>{ "Annealab" }</h1>
            <select aria-label="Examples" onchange={choose_example}>
                <option selected=true disabled=true>{ "Examples" }</option>
                for example in EXAMPLES {
                    <option selected=false>{ title(example) }</option>
                }
            </select>
            <label class="button">{ "Open file" }<input type="file" onchange={choose_file} /></label>
            <div class="run">
                <button class="primary" title="Ctrl+Enter" disabled={store.phase == Phase::Opening}
                    onclick={on(store, |_| Action::SolveRequested)}>{ "Solve" }</button>
                <button disabled={!matches!(store.phase, Phase::Running(_))}
                    onclick={on(store, |_| Action::StopRequested)}>{ "Stop" }</button>
            </div>
        </header>
    }
}
