//! The exports of both workers' wasm modules. They stand here so that the page's module lacks them.
//!
//! `annealab::web` documents each, and `www/worker.d.ts` declares them for TypeScript.

use js_sys::{Array, Function, Uint8Array};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
struct Engine(annealab::web::Engine);

#[wasm_bindgen]
impl Engine {
    #[wasm_bindgen(constructor)]
    pub fn new(
        input: &[u8],
        options: &str,
        index: usize,
        count: usize,
        on_read: Option<Function>,
    ) -> Result<Self, JsValue> {
        annealab::web::Engine::new(input, options, index, count, on_read).map(Self)
    }

    #[wasm_bindgen(js_name = fromArrays)]
    pub fn from_arrays(
        arrays: &[u8],
        options: &str,
        index: usize,
        count: usize,
    ) -> Result<Self, JsValue> {
        annealab::web::Engine::from_arrays(arrays, options, index, count).map(Self)
    }

    pub fn sign(&self) -> f64 {
        self.0.sign()
    }

    pub fn advance(&mut self, clock: &Function) -> Result<JsValue, JsValue> {
        self.0.advance(clock)
    }

    #[wasm_bindgen(js_name = takeSharedPoints)]
    pub fn take_shared_points(&mut self) -> Option<Vec<u8>> {
        self.0.take_shared_points()
    }

    #[wasm_bindgen(js_name = takeBest)]
    pub fn take_best(&mut self) -> Option<Vec<u8>> {
        self.0.take_best()
    }

    pub fn receive(&mut self, points: &[u8]) -> Result<(), JsValue> {
        self.0.receive(points)
    }

    #[wasm_bindgen(js_name = takeHighsOrders)]
    pub fn take_highs_orders(&self) -> Result<JsValue, JsValue> {
        self.0.take_highs_orders()
    }

    #[wasm_bindgen(js_name = receiveFromHighs)]
    pub fn receive_from_highs(&self, notice: JsValue) -> Result<(), JsValue> {
        self.0.receive_from_highs(notice)
    }

    pub fn finish(&mut self) -> Vec<u8> {
        self.0.finish()
    }

    pub fn report(&self, outcomes: Vec<Uint8Array>, seconds: f64) -> Result<Array, JsValue> {
        self.0.report(&outcomes, seconds)
    }
}

#[wasm_bindgen]
pub fn ask(input: &[u8], options: &str, question: &str, samples: &[u8]) -> Result<Array, JsValue> {
    annealab::web::ask(input, options, question, samples)
}
