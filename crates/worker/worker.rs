//! The engine's wasm module, which is small because it reads only the modelling language.

mod exports;

fn main() {}
