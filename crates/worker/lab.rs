//! The laboratory's wasm module: the engine, the code for files, and the laboratory's own tasks.
//!
//! `www/lab.d.ts` declares its exports for TypeScript.

mod exports;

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

/// wasm-bindgen calls this as the module starts.
fn main() {
    annealab::web::link_files();
}
