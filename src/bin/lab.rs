//! The export of the laboratory's wasm module. `www/lab.d.ts` declares it for TypeScript.

use js_sys::{Array, Function};
use wasm_bindgen::prelude::*;

/// See `annealab::web::perform`.
#[wasm_bindgen]
pub async fn perform(
    input: Vec<u8>,
    options: String,
    task: String,
    clock: Function,
    on_progress: Function,
) -> Result<Array, JsValue> {
    annealab::web::perform(input, options, task, clock, on_progress).await
}

fn main() {}
