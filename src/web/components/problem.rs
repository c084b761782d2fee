//! The problem: a text area, or a card for a file that cannot be edited.

use web_sys::HtmlTextAreaElement;
use yew::prelude::*;

use super::{Props, on};
use crate::web::state::{Action, Problem};

#[component]
pub(super) fn Editor(Props { store }: &Props) -> Html {
    let oninput = on(store, |event: InputEvent| {
        Action::Edited(event.target_unchecked_into::<HtmlTextAreaElement>().value())
    });
    let problem = match &store.problem {
        Problem::Text(text) => html! {
            <textarea aria-label="Problem text" value={text} {oninput} spellcheck="false" wrap="off"
                placeholder="Write a model, paste a graph, a QUBO in COO form or a matrix, or drop a file here." />
        },
        Problem::File { name, bytes } => html! {
            <div class="file">
                <strong>{ name }</strong>
                <p>{ format!("{} kB. Large or compressed files are not shown as text.", bytes.len().div_ceil(1000)) }</p>
                <button onclick={on(store, |_| Action::FileRead(Ok(Problem::Text("".into()))))}>
                    { "Close file" }
                </button>
            </div>
        },
    };
    html! {
        <>
            <div class="heading">
                <h2>{ "Problem" }</h2>
                if !store.replaced.is_empty() {
                    <button class="quiet" onclick={on(store, |_| Action::RestoreRequested)}>
                        { "Back to the previous problem" }
                    </button>
                }
            </div>
            { problem }
        </>
    }
}
