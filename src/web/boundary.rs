//! What crosses between a worker's Rust and its script: options come in, replies and refusals go out.

use js_sys::{Array, Function, Uint8Array};
use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::JsValue;

use super::files;
use super::messages::to_json;
use crate::formats::Reading;
use crate::model::SampleSet;
use crate::run::Report;
use crate::run::project::parse_options;
use crate::text::{self, Diagnostic, Refusal};

/// Takes the fields of `T` from the options, which are a JSON object.
pub(crate) fn options_as<T: DeserializeOwned>(options: &str) -> Result<T, Diagnostic> {
    parse_options(&text::json(options)?)
}

/// Reads a problem as the options say.
pub(crate) fn read_problem(input: &[u8], options: &str) -> Result<Reading, Refusal> {
    files::read(input, &options_as(options)?)
}

/// The seconds on a clock of JavaScript's. One that fails has run out, which ends any run.
pub(crate) fn seconds_on(clock: &Function) -> f64 {
    clock.call0(&JsValue::NULL).ok().and_then(|now| now.as_f64()).unwrap_or(f64::INFINITY)
}

/// A value in a compact form that only modules of the same release read.
pub(crate) fn pack(value: &impl Serialize) -> Vec<u8> {
    postcard::to_allocvec(value).expect("samples and outcomes have lists of known lengths")
}

/// The value that [`pack`] packed. No bytes stand for the default.
pub(crate) fn unpack<T: DeserializeOwned + Default>(bytes: &[u8]) -> Result<T, Diagnostic> {
    if bytes.is_empty() {
        return Ok(T::default());
    }
    postcard::from_bytes(bytes)
        .map_err(|error| Diagnostic::new(format!("a worker's samples are damaged: {error}")))
}

/// A worker's reply: JSON, and any bytes that go with it.
pub(crate) struct Reply {
    json: String,
    bytes: Vec<u8>,
}

impl Reply {
    pub fn new(value: &impl Serialize) -> Self {
        Self::with_bytes(value, Vec::new())
    }

    pub fn with_bytes(value: &impl Serialize, bytes: Vec<u8>) -> Self {
        Self { json: to_json(value), bytes }
    }

    /// A report, with its samples packed.
    pub fn of_run((report, samples): (Report, SampleSet)) -> Self {
        Self::with_bytes(&report, pack(&samples))
    }

    /// The `Result` of `www/protocol.ts`.
    pub fn into_js(self) -> Array {
        Array::of2(&self.json.into(), &Uint8Array::from(&self.bytes[..]))
    }
}

/// A value as a plain JavaScript object.
pub(crate) fn to_object(value: &impl Serialize) -> Result<JsValue, JsValue> {
    Ok(value.serialize(&serde_wasm_bindgen::Serializer::json_compatible())?)
}

/// A refusal as the object to throw, of which `www/pool.ts` makes a `RefusalError`.
pub(crate) fn to_thrown(refusal: impl Into<Refusal>) -> JsValue {
    #[derive(Serialize)]
    struct Thrown {
        message: String,
        diagnostics: Vec<Diagnostic>,
    }
    let refusal = refusal.into();
    let thrown = Thrown { message: refusal.to_string(), diagnostics: refusal.diagnostics };
    to_object(&thrown).unwrap_or_else(|error| error)
}
