//! The exports of the engine's wasm module. They stand here so that the page's module lacks them.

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

    pub fn advance(&mut self, clock: &js_sys::Function) -> Result<JsValue, JsValue> {
        self.0.advance(clock)
    }

    pub fn finish(&mut self) -> Result<Vec<u8>, JsError> {
        self.0.finish()
    }

    pub fn report(&self, shares: Vec<js_sys::Uint8Array>, seconds: f64) -> Result<String, JsError> {
        self.0.report(&shares, seconds)
    }
}

fn main() {}
