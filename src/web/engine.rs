//! One worker's part of a run, in JavaScript's types. `www/engine.ts` drives it.

use std::sync::Arc;

use serde::Serialize;
use wasm_bindgen::prelude::*;

use crate::formats;
use crate::model::SampleSet;
use crate::run::{Job, Share};
use crate::text::{Diagnostic, Refusal};

/// A job and this worker's share of it.
pub struct Engine {
    job: Arc<Job>,
    share: Option<Share>,
}

fn plain(value: &impl Serialize) -> Result<JsValue, JsValue> {
    Ok(value.serialize(&serde_wasm_bindgen::Serializer::json_compatible())?)
}

impl Engine {
    /// Reads the input. A refusal is thrown as `{message, diagnostics}`.
    pub fn new(input: &[u8], options: &str, index: usize, count: usize) -> Result<Self, JsValue> {
        #[derive(Serialize)]
        struct Thrown {
            message: String,
            diagnostics: Vec<Diagnostic>,
        }
        let invalid = |error| Diagnostic::new(format!("invalid option: {error}"));
        let prepare = || -> Result<_, Refusal> {
            let settings = serde_json::from_str(options).map_err(invalid)?;
            let reading = formats::read(input, &serde_json::from_str(options).map_err(invalid)?)?;
            Job::new(reading, &settings)
        };
        match prepare() {
            Ok(job) => Ok(Self { share: Some(job.share(index, count)), job }),
            Err(refusal) => Err(plain(&Thrown {
                message: refusal.to_string(),
                diagnostics: refusal.diagnostics,
            })?),
        }
    }

    /// 1 when lower objectives are better, −1 when higher ones are.
    pub fn sign(&self) -> f64 {
        self.job.reading.model.sense().sign()
    }

    /// Works for one slice and returns the progress.
    pub fn advance(&mut self, clock: &js_sys::Function) -> Result<JsValue, JsValue> {
        let seconds = || clock.call0(&JsValue::NULL).ok().and_then(|now| now.as_f64());
        let share = self.share.as_mut().ok_or("the share has finished")?;
        plain(&share.advance(&|| seconds().unwrap_or(f64::INFINITY)))
    }

    /// Ends the share and returns its samples, packed for [`Engine::report`].
    pub fn finish(&mut self) -> Result<Vec<u8>, JsError> {
        let samples = self.share.take().map(Share::finish).unwrap_or_default();
        postcard::to_allocvec(&samples).map_err(|error| JsError::new(&error.to_string()))
    }

    /// The report as JSON, from the samples of every share.
    pub fn report(&self, shares: &[js_sys::Uint8Array], seconds: f64) -> Result<String, JsError> {
        let unpack =
            |bytes: &js_sys::Uint8Array| postcard::from_bytes::<SampleSet>(&bytes.to_vec());
        let shares: Result<Vec<_>, _> = shares.iter().map(unpack).collect();
        let shares = shares.map_err(|error| JsError::new(&error.to_string()))?;
        Ok(serde_json::to_string(&self.job.report(shares, seconds))?)
    }
}
