//! The exports of the laboratory's wasm module.

use js_sys::{Array, Function};
use wasm_bindgen::prelude::*;

/// Does one task.
#[wasm_bindgen]
pub async fn perform(
    problem: Vec<u8>,
    options: String,
    task: String,
    clock: Function,
    tell: Function,
) -> Result<Array, JsValue> {
    annealab::web::perform(problem, options, task, clock, tell).await
}

#[wasm_bindgen]
struct Panel(annealab::web::Panel);

#[wasm_bindgen]
impl Panel {
    #[wasm_bindgen(constructor)]
    pub fn new(host: JsValue) -> Self {
        Self(annealab::web::Panel::new(host.unchecked_into()))
    }

    pub fn show(&mut self, scene: &str, input: JsValue, report: JsValue, emit: Function) {
        self.0.show(scene, input, report, emit);
    }
}

fn main() {}
