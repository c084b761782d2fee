//! The problem: the editor, or a card for a file that cannot be edited, and how it was read.

use wasm_bindgen::prelude::*;
use yew::prelude::*;

use super::Props;
use crate::web::glue;
use crate::web::state::Action;
use crate::web::views::to_json;
use crate::web::work::Problem;

#[component]
pub(super) fn Editor(Props { store }: &Props) -> Html {
    let host = use_node_ref();
    let on_edit = use_memo((), |()| {
        let store = store.dispatcher();
        Closure::<dyn Fn(String)>::new(move |text| store.dispatch(Action::Edited(text)))
    });
    // The editor owns the text while the user types; it is only told of a new document.
    use_effect_with((store.document, store.embedding.clone()), {
        let (host, problem) = (host.clone(), store.work.problem.clone());
        move |(_, embedding)| {
            if let (Some(host), Problem::Text(text)) = (host.cast(), problem) {
                let is_read_only = embedding.as_ref().is_some_and(|embedding| embedding.readonly);
                glue::show_in_editor(
                    &host,
                    &text,
                    is_read_only,
                    (*on_edit).as_ref().unchecked_ref(),
                );
            }
        }
    });
    use_effect_with(store.checked.clone(), |checked| {
        glue::mark_mistakes(&to_json(&checked.diagnostics))
    });
    let mistakes = store.checked.diagnostics.iter().take(3).map(|mistake| {
        let line = mistake
            .span
            .as_ref()
            .map_or_else(String::new, |span| format!("Line {}: ", span.start.line));
        let hint = mistake.hint.as_ref().map_or_else(String::new, |hint| format!(" ({hint})"));
        html! { <p class="mistake">{ line }{ &mistake.message }{ hint }</p> }
    });
    html! {
        <>
            <div class="editor" ref={host} hidden={store.work.file_name().is_some()} />
            if let Problem::File { name, bytes } = &store.work.problem {
                <div class="file">
                    <strong>{ name }</strong>
                    <p>{ format!("{} kB. Large and binary files are not shown as text.", bytes.unchecked_ref::<js_sys::Uint8Array>().length().div_ceil(1000)) }</p>
                </div>
            }
            <div class="status" data-testid="reading" aria-live="polite">
                { for mistakes }
                if !store.checked.description.is_empty() { <p class="note">{ format!("Read as {}.", store.checked.description) }</p> }
            </div>
        </>
    }
}
