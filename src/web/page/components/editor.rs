//! The problem: the editor, or a card for a file that cannot be edited, and how it was read.

use std::rc::Rc;

use wasm_bindgen::prelude::*;
use yew::prelude::*;

use crate::formats::Preview;
use crate::text::{Diagnostic, counted};
use crate::web::messages::to_json;
use crate::web::page::browser;
use crate::web::page::store::StoreProps;
use crate::web::state::{Action, Problem};

/// The editor puts each mistake under its line, which may be out of sight. This many are listed
/// beneath it too.
const LISTED_MISTAKES: usize = 3;

#[component]
pub(super) fn Editor(StoreProps { store }: &StoreProps) -> Html {
    let host = use_node_ref();
    let on_edit = use_memo((), |()| {
        let dispatcher = store.dispatcher();
        Closure::<dyn Fn(String)>::new(move |text| dispatcher.dispatch(Action::TextEdited(text)))
    });
    // The editor owns the text while the user types. It is only told of a new document.
    let is_read_only = store.embedding.as_ref().is_some_and(|embedding| embedding.readonly);
    use_effect_with((store.document, is_read_only), {
        let host = host.clone();
        let problem = store.work.problem.clone();
        move |_| {
            if let (Some(host), Some(text)) = (host.cast(), problem.text()) {
                let on_edit = (*on_edit).as_ref().unchecked_ref();
                browser::show_in_editor(&host, text, is_read_only, on_edit);
            }
        }
    });
    use_effect_with(Rc::clone(&store.check), |check| {
        browser::annotate_editor(&to_json(&**check));
    });
    html! {
        <>
            <div class="editor" ref={host} hidden={store.work.problem.text().is_none()} />
            if let Problem::File { name, bytes } = &store.work.problem {
                { file_card(name, bytes.as_js().length()) }
            }
            <div class="status" data-testid="reading" aria-live="polite">
                { for store.check.diagnostics.iter().take(LISTED_MISTAKES).map(mistake) }
                if !store.check.description.is_empty() {
                    <p class="note">{ format!("Read as {}.", store.check.description) }</p>
                }
                { for store.check.preview.iter().filter(|preview| preview.terms > 0).map(objective_note) }
                if !store.check.structure.is_empty() {
                    <p class="note" data-testid="structure">
                        { format!("It holds {}.", store.check.structure.join("; ")) }
                    </p>
                }
            </div>
        </>
    }
}

fn objective_note(preview: &Preview) -> Html {
    let terms = counted(preview.terms, "term");
    html! {
        <p class="note" data-testid="preview">
            { format!("The objective has {terms} and an offset of {}: ", preview.offset) }
            <code>{ &preview.first_terms }</code>
        </p>
    }
}

fn file_card(name: &str, bytes: u32) -> Html {
    let kilobytes = bytes.div_ceil(1000);
    html! {
        <div class="file">
            <strong>{ name }</strong>
            <p>{ format!("{kilobytes} kB. Large and binary files are not shown as text.") }</p>
        </div>
    }
}

fn mistake(diagnostic: &Diagnostic) -> Html {
    html! {
        <p class="mistake">
            if let Some(span) = &diagnostic.span { { format!("Line {}: ", span.start.line) } }
            { &diagnostic.message }
            if let Some(hint) = &diagnostic.hint { { format!(" ({hint})") } }
        </p>
    }
}
