//! The page's calls to the npm package's `solve`, which `www/page.ts` puts in reach.

use js_sys::{Array, Object, Reflect, Uint8Array};
use serde::Deserialize;
use wasm_bindgen::prelude::*;
use web_sys::AbortSignal;

use super::state::{Problem, State};
use crate::model::{Limit, Value};
use crate::run::Report;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = annealab, js_name = solve, catch)]
    async fn solve_in_workers(input: &JsValue, options: &Object) -> Result<JsValue, JsValue>;
}

/// How a run stands.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
pub(super) struct Progress {
    pub best: Option<f64>,
    pub fraction: f64,
    pub seconds: f64,
}

/// A report whose assignment stays in JavaScript: converting a large one would freeze the page.
#[derive(PartialEq)]
pub(super) struct Answer {
    /// Without its assignment.
    pub report: Report,
    assignment: Object,
    names: Object,
}

impl Answer {
    fn new(report: JsValue) -> Result<Self, JsValue> {
        let assignment: Object = Reflect::get(&report, &"assignment".into())?.into();
        Reflect::set(&report, &"assignment".into(), &Object::new())?;
        let names = Object::keys(&assignment).into();
        Ok(Self { report: serde_wasm_bindgen::from_value(report)?, assignment, names })
    }

    pub fn variables(&self) -> u32 {
        self.names.unchecked_ref::<Array>().length()
    }

    /// The name and value of the variable at `position`.
    pub fn variable(&self, position: u32) -> Option<(String, Value)> {
        let name = self.names.unchecked_ref::<Array>().get(position);
        let value = Reflect::get(&self.assignment, &name).ok()?;
        Some((name.as_string()?, serde_wasm_bindgen::from_value(value).ok()?))
    }
}

/// Solves the page's problem with its options. The error is a message for the user, and `None`
/// for a run that was stopped before it had an answer.
pub(super) async fn solve(
    state: &State,
    signal: AbortSignal,
    on_progress: impl Fn(Progress) + 'static,
) -> Result<Answer, Option<String>> {
    let listener = Closure::<dyn Fn(JsValue)>::new(move |progress| {
        if let Ok(progress) = serde_wasm_bindgen::from_value(progress) {
            on_progress(progress);
        }
    });
    let call = async {
        let options = Object::new();
        for (&name, text) in &state.options {
            let value = text.parse::<f64>().map_or_else(|_| text.as_str().into(), JsValue::from);
            Reflect::set(&options, &name.into(), &value)?;
        }
        Reflect::set(&options, &"signal".into(), &signal)?;
        Reflect::set(&options, &"onProgress".into(), listener.as_ref())?;
        let input: JsValue = match &state.problem {
            Problem::Text(text) => text.as_str().into(),
            Problem::File { bytes, .. } => Uint8Array::from(&**bytes).into(),
        };
        Answer::new(solve_in_workers(&input, &options).await?)
    };
    call.await.map_err(|error: JsValue| (!signal.aborted()).then(|| message(&error)))
}

/// Reads a file that the user chose. Small text goes into the editor; the rest stays a file.
pub(super) async fn open(file: web_sys::File) -> Result<Problem, String> {
    const EDITABLE_BYTES: usize = 100_000;
    Limit::INPUT.check(file.size() as u64).map_err(|error| error.to_string())?;
    let buffer = wasm_bindgen_futures::JsFuture::from(file.array_buffer()).await;
    let bytes = Uint8Array::new(&buffer.map_err(|error| message(&error))?).to_vec();
    let small = (bytes.len() <= EDITABLE_BYTES).then(|| std::str::from_utf8(&bytes));
    Ok(match small {
        Some(Ok(text)) if !text.contains('\0') => Problem::Text(text.to_owned().into()),
        _ => Problem::File { name: file.name().into(), bytes: bytes.into() },
    })
}

fn message(error: &JsValue) -> String {
    let message = Reflect::get(error, &"message".into()).ok().and_then(|text| text.as_string());
    message.unwrap_or_else(|| format!("{error:?}"))
}
