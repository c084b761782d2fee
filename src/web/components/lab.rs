//! The element in which the laboratory's module draws one of its panels.

use std::rc::Rc;

use js_sys::Function;
use wasm_bindgen::prelude::*;
use yew::platform::spawn_local;
use yew::prelude::*;

use crate::web::glue;
use crate::web::state::{Action, Store};
use crate::web::views::{Scene, to_json};
use crate::web::work::{Answer, Work};

#[derive(Properties, PartialEq)]
pub(super) struct Props {
    pub store: Store,
    pub name: &'static str,
    pub work: Work,
    pub answer: Option<Rc<Answer>>,
}

#[component]
pub(super) fn Lab(Props { store, name, work, answer }: &Props) -> Html {
    let (host, seen, name) = (use_node_ref(), use_mut_ref(|| (work.clone(), 0)), *name);
    let dispatcher = store.dispatcher();
    let emit = use_memo((), |()| {
        let hear = move |first: String, report: JsValue, samples: JsValue| {
            let store = dispatcher.clone();
            spawn_local(async move {
                store.dispatch(match report.is_undefined() {
                    true => Action::SolveWith(serde_json::from_str(&first).unwrap_or_default()),
                    false => glue::received(&first, report, samples)
                        .await
                        .map_or_else(|error| Action::Noticed(Some(error)), Action::Received),
                })
            });
        };
        // A job may end after its panel has closed.
        Closure::<dyn Fn(String, JsValue, JsValue)>::new(hear)
            .into_js_value()
            .unchecked_into::<Function>()
    });
    use_effect_with((work.clone(), answer.clone()), {
        let host = host.clone();
        move |(work, answer)| {
            let revision = seen.borrow().1 + u32::from(!seen.borrow().0.is_same_problem(work));
            seen.replace((work.clone(), revision));
            let details =
                answer.as_ref().map(|answer| answer.report.details.clone()).unwrap_or_default();
            let scene = Scene {
                name: name.into(),
                file: work.file_name(),
                options: (*work.options).clone(),
                revision,
                details,
            };
            glue::show_lab(
                host.cast(),
                &to_json(&scene),
                &work.problem.input(),
                &answer.as_ref().map(|answer| answer.json.clone()).unwrap_or_default(),
                &emit,
            );
        }
    });
    use_effect_with(host.clone(), |host| {
        let host = host.cast();
        move || glue::hide_lab(host)
    });
    html! { <div ref={host} /> }
}
