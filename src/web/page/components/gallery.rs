//! The Examples menu: an empty page, the gallery, and the user's earlier work.

use serde::Deserialize;
use yew::prelude::*;

use crate::examples::{EXAMPLES, title};
use crate::web::page::browser;
use crate::web::page::events::{setting, take_command};
use crate::web::page::store::{Store, StoreProps};
use crate::web::state::Action;

// An item's value is one of these, an example's position, or a stored work's key.
const EMPTY_PAGE: &str = "new";
const FORGET_ALL: &str = "forget";

#[derive(Deserialize)]
struct StoredWork {
    key: String,
    title: String,
}

#[component]
pub(super) fn Gallery(StoreProps { store }: &StoreProps) -> Html {
    // Another tab may have stored something, so the list is read again whenever the menu is used.
    let uses = use_state(|| 0);
    let use_count = *uses;
    let earlier = use_memo((store.document, store.history.records().len(), use_count), |_| {
        serde_json::from_str::<Vec<StoredWork>>(&browser::list_work()).unwrap_or_default()
    });
    let onchange = {
        let store = store.clone();
        move |event: Event| choose(&store, &take_command(&event))
    };
    html! {
        <select aria-label="Examples" onfocus={setting(&uses, move |_| use_count + 1)} {onchange}>
            <option selected=true disabled=true>{ "Examples" }</option>
            <option value={EMPTY_PAGE} selected=false>{ "An empty page" }</option>
            <optgroup label="Gallery">
                for (position, (_, text)) in EXAMPLES.iter().enumerate() {
                    <option value={position.to_string()} selected=false>{ title(text) }</option>
                }
            </optgroup>
            if !earlier.is_empty() {
                <optgroup label="Your earlier work">
                    for work in earlier.iter() {
                        <option value={work.key.clone()} selected=false>{ &work.title }</option>
                    }
                    <option value={FORGET_ALL} selected=false>{ "Delete all earlier work…" }</option>
                </optgroup>
            }
        </select>
    }
}

fn choose(store: &Store, value: &str) {
    if let Ok(position) = value.parse() {
        browser::leave_work(Some(position));
        store.dispatch(Action::ExampleChosen(position));
    } else if value == EMPTY_PAGE {
        browser::leave_work(None);
        store.dispatch(Action::EmptyPageChosen);
    } else if value == FORGET_ALL {
        browser::forget_other_work();
    } else {
        browser::reopen_work(value);
    }
}
