//! One worker's part of a run, in JavaScript's types. `www/engine.ts` drives it.

use std::sync::Arc;

use js_sys::{Array, Uint8Array};
use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;

use crate::formats;
use crate::run::PreparedRun;
use crate::run::worker::{Outcome, Worker};
use crate::text::{Diagnostic, Refusal};

/// A job and this worker's share of it.
pub struct Engine {
    job: Arc<PreparedRun>,
    share: Option<Worker>,
}

fn plain(value: &impl Serialize) -> Result<JsValue, JsValue> {
    Ok(value.serialize(&serde_wasm_bindgen::Serializer::json_compatible())?)
}

/// A refusal as it is thrown: `{message, diagnostics}`.
pub(super) fn thrown(refusal: Refusal) -> JsValue {
    #[derive(Serialize)]
    struct Thrown {
        message: String,
        diagnostics: Vec<Diagnostic>,
    }
    plain(&Thrown { message: refusal.to_string(), diagnostics: refusal.diagnostics })
        .unwrap_or_else(|error| error)
}

pub(super) fn parsed<T: DeserializeOwned>(options: &str) -> Result<T, Diagnostic> {
    crate::text::json(options).map_err(|error| {
        let plain = [
            ("in the JSON", "invalid option"),
            ("invalid type: ", ""),
            ("f64", "a number"),
            ("u64", "a whole number"),
        ];
        Diagnostic::new(
            plain.iter().fold(error.message, |text, (term, words)| text.replace(term, words)),
        )
    })
}

fn packed(value: &impl Serialize) -> Result<Vec<u8>, JsError> {
    postcard::to_allocvec(value).map_err(|error| JsError::new(&error.to_string()))
}

// Inlined into the exports, which are optimised for speed, these would grow the download.
impl Engine {
    /// Reads the input.
    #[inline(never)]
    pub fn new(input: &[u8], options: &str, index: usize, count: usize) -> Result<Self, JsValue> {
        let prepare = || {
            let settings = parsed(options)?;
            PreparedRun::new(formats::read(input, &parsed(options)?)?, &settings)
        };
        prepare()
            .map(|job| Self { share: Some(job.worker(index, job.worker_count(count))), job })
            .map_err(thrown)
    }

    /// 1 when lower objectives are better, −1 when higher ones are.
    pub fn sign(&self) -> f64 {
        self.job.report_builder.model.sense().sign()
    }

    /// Works for one slice and returns the progress.
    pub fn advance(&mut self, clock: &js_sys::Function) -> Result<JsValue, JsValue> {
        let seconds = || clock.call0(&JsValue::NULL).ok().and_then(|now| now.as_f64());
        let share = self.share.as_mut().ok_or("the share has finished")?;
        plain(&share.advance(&|| seconds().unwrap_or(f64::INFINITY)))
    }

    /// Ends the share and returns what it found, packed for [`Engine::report`].
    #[inline(never)]
    pub fn finish(&mut self) -> Result<Vec<u8>, JsError> {
        packed(&self.share.take().map(Worker::finish).unwrap_or_default())
    }

    /// The report as JSON, and the packed samples that [`ask`](super::ask) takes. A share that
    /// never began is empty.
    #[inline(never)]
    pub fn report(&self, shares: &[Uint8Array], seconds: f64) -> Result<Array, JsError> {
        let unpack = |bytes: &Uint8Array| {
            if bytes.length() == 0 {
                Ok(Outcome::default())
            } else {
                postcard::from_bytes(&bytes.to_vec())
            }
        };
        let shares = shares
            .iter()
            .map(unpack)
            .collect::<Result<_, _>>()
            .map_err(|error| JsError::new(&error.to_string()))?;
        let (report, samples) = self.job.report_builder.report(shares, seconds);
        Ok(Array::of2(
            &serde_json::to_string(&report)?.into(),
            &Uint8Array::from(&packed(&samples)?[..]),
        ))
    }
}
