//! Opening the files that the user chose or dropped. One that may be data for the model on show
//! could also be a problem of its own, so the user is asked which.

use web_sys::File;
use yew::prelude::*;

use super::data::load;
use crate::web::page::effects::open_files;
use crate::web::page::events::{setting, spawning};
use crate::web::page::menus::Dialog;
use crate::web::page::store::Store;

/// The handler for files, and the dialog that it may open.
#[hook]
pub(super) fn use_file_opener(store: &Store) -> (Callback<Vec<File>>, Html) {
    let doubtful = use_state(|| None::<File>);
    let on_files = {
        let store = store.clone();
        let doubtful = doubtful.setter();
        Callback::from(move |files: Vec<File>| match &files[..] {
            [file] if store.inputs_for_file(&file.name()).is_some() => {
                doubtful.set(Some(file.clone()));
            }
            _ => open_files(&store, files),
        })
    };
    let on_close = setting(&doubtful, |()| None);
    let dialog = doubtful.as_ref().map(|file| question(store, file, on_close));
    (on_files, dialog.unwrap_or_default())
}

fn question(store: &Store, file: &File, on_close: Callback<()>) -> Html {
    // It takes the name of the input that the file is for, or `None` for a new problem.
    let context = (store.clone(), file.clone(), on_close.clone());
    let on_answer = spawning(context, |(store, file, on_close), input| async move {
        on_close.emit(());
        match input {
            Some(name) => load(store, name, Some(file)).await,
            None => open_files(&store, vec![file]),
        }
    });
    let button = |caption: String, input: Option<String>| {
        html! { <button onclick={on_answer.reform(move |_| input.clone())}>{ caption }</button> }
    };
    let inputs = store.inputs_for_file(&file.name()).unwrap_or_default();
    html! {
        <Dialog title={format!("What is {}?", file.name())} class="question" {on_close}>
            if inputs.is_empty() {
                <p>
                    { "This model reads no data. To use the table in it, add a line such as " }
                    <code>{ format!("let rows = data({:?})", file.name()) }</code>
                    { " and open the file again." }
                </p>
            }
            { for inputs.into_iter().map(|name| button(format!("Data for this model, as {name}"), Some(name))) }
            { button("A new problem, in place of this model".to_owned(), None) }
        </Dialog>
    }
}
