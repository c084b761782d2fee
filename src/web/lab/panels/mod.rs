//! The laboratory's panels. Each is a Yew root of its own, inside an element of the page.

mod account;
mod atoms;
mod calls;
mod drive;
mod handles;
mod hardware;
mod job;
mod jobs;
mod qaoa;
mod schedule;

use std::rc::Rc;

use js_sys::Function;
use serde_json::Value;
use wasm_bindgen::JsValue;
use web_sys::Element;
use yew::prelude::*;

use crate::web::views::Scene;
use crate::web::work::{Problem, Work};

/// What the page gives a panel.
#[derive(Clone, PartialEq, Properties)]
struct Stage {
    name: String,
    work: Work,
    /// It changes with the problem, and the panel then starts afresh.
    revision: u32,
    /// The details of the answer on show.
    details: Rc<Value>,
    /// Its whole report, as JSON.
    report: JsValue,
    /// Takes options to solve with; or a job's project, report and samples.
    emit: Function,
}

impl Stage {
    fn solve_with(&self, options: &Value) {
        _ = self.emit.call1(&JsValue::NULL, &options.to_string().into());
    }
}

#[component]
fn Root(stage: &Stage) -> Html {
    let (key, stage) = (stage.revision, stage.clone());
    html! {
        <div class="lab">
            { match stage.name.as_str() {
                "QAOA" => html! { <qaoa::Qaoa {key} ..stage /> },
                "Atoms" => html! { <atoms::Atoms {key} ..stage /> },
                "Job" => html! { <job::Job ..stage /> },
                _ => html! { <hardware::Hardware ..stage /> },
            } }
        </div>
    }
}

/// One panel on show.
pub struct Panel {
    host: Element,
    root: Option<AppHandle<Root>>,
}

impl Panel {
    /// A panel that is yet to be shown in an element.
    pub fn new(host: Element) -> Self {
        Self { host, root: None }
    }

    /// Draws a [`Scene`]. `report` is the whole JSON of the answer on show, if there is one.
    pub fn show(&mut self, scene: &str, input: JsValue, report: JsValue, emit: Function) {
        let Ok(Scene { name, file, options, revision, details }) = serde_json::from_str(scene)
        else {
            return;
        };
        let problem = file.map_or_else(
            || Problem::Text(input.as_string().unwrap_or_default().into()),
            |name| Problem::File { name: name.into(), bytes: input.clone() },
        );
        let stage = Stage {
            name,
            work: Work { problem, options: options.into() },
            revision,
            details: Rc::new(details.into()),
            report,
            emit,
        };
        match &mut self.root {
            Some(root) => root.update(stage),
            None => {
                self.root =
                    Some(yew::Renderer::with_root_and_props(self.host.clone(), stage).render())
            }
        }
    }
}

impl Drop for Panel {
    fn drop(&mut self) {
        self.root.take().into_iter().for_each(AppHandle::destroy);
    }
}

/// Coloured marks with their names.
fn legend(names: impl IntoIterator<Item = impl Into<AttrValue>>) -> Html {
    html! { <p class="legend">for (number, name) in names.into_iter().enumerate() { <span><i class={format!("c{}", number % 7)} />{ name.into() }</span> }</p> }
}

fn numbers<T: serde::de::DeserializeOwned + Default>(value: &Value) -> T {
    T::deserialize(value).unwrap_or_default()
}

/// The trials of an optimiser, and the best so far.
fn training(caption: &str, values: &[f64]) -> Html {
    let trials: Vec<(f64, f64)> =
        values.iter().zip(1..).map(|(&value, trial)| (f64::from(trial), value)).collect();
    let best = trials.iter().scan(f64::MAX, |best, &(trial, value)| {
        *best = best.min(value);
        Some((trial, *best))
    });
    let series = [best.collect(), trials];
    let drawn = super::plots::Frame::around("Trial", "Expected cost", &series).lines(&series);
    html! { if drawn.is_some() { <div>{ crate::web::components::widgets::plot(caption, drawn) }{ legend(["best so far", "each trial"]) }</div> } }
}
