//! What a user asks a provider to solve, and what a provider's module makes of it before it is sent.

use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

use super::decoder::Decoder;
use super::error::{Result, refused};
use crate::compile::{self, Compiled};
use crate::model::Model;
use crate::text::Diagnostic;

/// A problem, and how the user wants it solved.
#[derive(Clone)]
pub struct Submission<'a> {
    pub model: &'a Model,
    pub solver: &'a str,
    /// Reads, samples or shots.
    pub reads: Option<u64>,
    /// A hybrid solver's seconds.
    pub time: Option<f64>,
    pub seed: u64,
    /// The point that a reverse anneal starts from.
    pub start: Option<&'a [f64]>,
    pub compile: compile::Options,
    /// Any other settings, by the provider's own names.
    pub parameters: &'a Map<String, Value>,
}

impl Submission<'_> {
    /// Compiles the model to a QUBO.
    pub(super) fn compiled(&self) -> Result<Compiled> {
        self.compiled_with(&self.compile)
    }

    /// The same, for hardware that resolves only this share of its largest coefficient.
    pub(super) fn compiled_for_resolution(&self, resolution: f64) -> Result<Compiled> {
        let resolution = self.compile.resolution.or(Some(resolution));
        self.compiled_with(&compile::Options { resolution, ..self.compile })
    }

    fn compiled_with(&self, options: &compile::Options) -> Result<Compiled> {
        let compiled = compile::compile(self.model, options)?;
        if compiled.qubo().is_empty() {
            return Err(refused("the problem has no free variable", "solve it locally"));
        }
        Ok(compiled)
    }
}

/// Reads the user's parameters into a struct whose fields are all optional.
pub(super) fn read_parameters<T: DeserializeOwned>(parameters: &Map<String, Value>) -> Result<T> {
    // Serde does not say which field had the wrong type, so each is first tried alone.
    for (name, value) in parameters {
        let alone = Map::from_iter([(name.clone(), value.clone())]);
        if let Err(error) = T::deserialize(&Value::Object(alone)) {
            return Err(Diagnostic::new(format!("the parameter `{name}`: {error}")).into());
        }
    }
    let all = Value::Object(parameters.clone());
    T::deserialize(&all).map_err(|error| Diagnostic::new(error.to_string()).into())
}

/// A job that is checked and ready to send: the provider's payload, and the makings of its record.
pub(super) struct Draft<P> {
    /// The solver's full name.
    pub solver: String,
    pub payload: P,
    pub notes: Notes,
}

impl<P> Draft<P> {
    pub fn map_payload<Q>(self, convert: impl FnOnce(P) -> Q) -> Draft<Q> {
        Draft { solver: self.solver, payload: convert(self.payload), notes: self.notes }
    }
}

/// What a job's record keeps from its preparation. The fields are those of [`super::JobRecord`].
pub(super) struct Notes {
    pub summary: Vec<String>,
    pub warnings: Vec<String>,
    pub readout: Value,
    pub decoder: Decoder,
    pub descends: bool,
}
