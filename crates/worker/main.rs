//! The exports of the engine's wasm module. They stand here so that the page's module lacks them.

use js_sys::{Array, Function, Uint8Array};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
struct Engine(annealab::web::Engine);

#[wasm_bindgen]
impl Engine {
    #[wasm_bindgen(constructor)]
    pub fn new(input: &[u8], options: &str, index: usize, count: usize) -> Result<Self, JsValue> {
        annealab::web::Engine::new(input, options, index, count).map(Self)
    }

    pub fn sign(&self) -> f64 {
        self.0.sign()
    }

    pub fn advance(&mut self, clock: &Function) -> Result<JsValue, JsValue> {
        self.0.advance(clock)
    }

    pub fn finish(&mut self) -> Result<Vec<u8>, JsError> {
        self.0.finish()
    }

    pub fn report(&self, shares: Vec<Uint8Array>, seconds: f64) -> Result<Array, JsError> {
        self.0.report(&shares, seconds)
    }
}

/// Answers a question about a problem.
#[wasm_bindgen]
pub fn ask(input: &[u8], options: &str, question: &str, samples: &[u8]) -> Result<Array, JsValue> {
    annealab::web::ask(input, options, question, samples)
}

fn main() {}
