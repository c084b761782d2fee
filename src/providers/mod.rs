//! Hardware providers: one life cycle for a job, over one [`Transport`].
//!
//! [`Session::prepare`] checks a problem and makes an [`Payload`] and its [`JobRecord`], and sends nothing
//! that costs. The caller stores the ticket, and only then calls [`Session::submit`]. From then on the
//! ticket alone leads to the answer.

mod account;
pub mod address;
mod azure;
mod dates;
mod dwave;
mod iqm;
mod job;
mod pasqal;
mod programs;
mod qci;
mod recovery;
mod session;
mod transport;
#[cfg(test)]
mod vectors;

pub use account::{Account, Provider, Workspace};
pub use job::{Answer, JobRecord, JobStatus, Payload};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
pub use session::Session;
pub use transport::{LocalFuture, Request, Response, Transport, TransportError};

use crate::compile::{self, Compiled};
use crate::model::Model;
use crate::text::Diagnostic;

/// Why a call did not do what was asked.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum ProviderError {
    /// The problem or the settings will not do.
    #[error("{0}")]
    Refused(Diagnostic),
    /// The provider said no, or could not be reached. With the HTTP status, if there was one.
    #[error("{0}")]
    Failed(Diagnostic, Option<u16>),
    /// A submission may or may not have been taken.
    #[error("{0}")]
    Unknown(Diagnostic),
}

impl ProviderError {
    /// Whether the user's own input is at fault.
    pub fn is_refusal(&self) -> bool {
        matches!(self, Self::Refused(_))
    }

    /// Whether a job may exist, and be billed, in spite of the error.
    pub fn may_have_submitted(&self) -> bool {
        matches!(self, Self::Unknown(_))
    }

    /// The message and the hint to show.
    pub fn diagnostic(&self) -> Diagnostic {
        let (Self::Refused(diagnostic) | Self::Failed(diagnostic, _) | Self::Unknown(diagnostic)) =
            self;
        diagnostic.clone()
    }
}

impl<T: Into<Diagnostic>> From<T> for ProviderError {
    fn from(diagnostic: T) -> Self {
        Self::Refused(diagnostic.into())
    }
}

type Result<T> = std::result::Result<T, ProviderError>;

fn refused(message: impl Into<String>, hint: impl Into<String>) -> ProviderError {
    Diagnostic::new(message).with_hint(hint).into()
}

fn failed(message: impl Into<String>, hint: impl Into<String>) -> ProviderError {
    ProviderError::Failed(Diagnostic::new(message).with_hint(hint), None)
}

fn malformed(cause: impl std::fmt::Display) -> ProviderError {
    failed(
        format!("the provider's reply is malformed: {cause}"),
        "check the endpoint, and try again later",
    )
}

/// A part of a reply, as a type.
fn shaped<T: DeserializeOwned>(value: &Value) -> Result<T> {
    T::deserialize(value).map_err(malformed)
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

/// An object without its nulls.
fn given_only(mut object: Value) -> Value {
    object
        .as_object_mut()
        .into_iter()
        .for_each(|fields| fields.retain(|_, value| !value.is_null()));
    object
}

/// The reply to a call that a service may lack, and that a job can do without.
fn if_offered(reply: Result<Value>) -> Result<Value> {
    reply.or_else(|trouble| {
        if let ProviderError::Failed(_, Some(404)) = trouble {
            Ok(Value::Null)
        } else {
            Err(trouble)
        }
    })
}

/// Something to solve on.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Target {
    pub name: String,
    /// What it is, how large, and how busy.
    pub summary: String,
    pub is_online: bool,
    /// Whether it is an annealer's chip, which takes a schedule.
    pub is_qpu: bool,
    /// The provider's own description.
    #[serde(skip)]
    facts: Value,
}

impl Target {
    fn new(name: &str, summary: String, is_online: bool, facts: Value) -> Self {
        Self { name: name.to_owned(), summary, is_online, is_qpu: false, facts }
    }
}

/// What the user asks of a provider.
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
    /// The rest, by the provider's own names.
    pub parameters: &'a Map<String, Value>,
}

impl Submission<'_> {
    fn compiled(&self, resolution: Option<f64>) -> Result<Compiled> {
        let compiled = compile::compile(
            self.model,
            &compile::Options {
                resolution: self.compile.resolution.or(resolution),
                ..self.compile
            },
        )?;
        if compiled.qubo().is_empty() {
            return Err(refused("the problem has no free variable", "solve it locally"));
        }
        Ok(compiled)
    }

    fn typed<T: DeserializeOwned>(parameters: &Map<String, Value>) -> Result<T> {
        let parse = |parameters: Map<String, Value>| T::deserialize(&Value::Object(parameters));
        // One at a time first, so that the message can name it.
        for (name, value) in parameters {
            parse(Map::from_iter([(name.clone(), value.clone())]))
                .map_err(|error| Diagnostic::new(format!("the parameter `{name}`: {error}")))?;
        }
        Ok(parse(parameters.clone()).map_err(|error| Diagnostic::new(error.to_string()))?)
    }
}

/// A question about an account, or an order about jobs by the provider's own ids.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Query {
    Regions,
    /// Quotas or the balance.
    Quota,
    /// Jobs, narrowed by the provider's own query parameters.
    Jobs(Vec<(String, String)>),
    Info(String),
    Download(String),
    Delete(String),
}

/// One provider's protocol.
trait Service {
    async fn targets(session: &Session<'_>) -> Result<Vec<Target>>;

    /// The target that a name stands for.
    fn choose<'a>(targets: &'a [Target], wish: &Submission) -> Option<&'a Target> {
        targets.iter().find(|target| target.name.eq_ignore_ascii_case(wish.solver))
    }

    /// Checks the problem against the target, with reads alone.
    async fn prepare(
        session: &Session<'_>,
        wish: &Submission<'_>,
        target: &Target,
    ) -> Result<job::Draft>;

    /// Uploads, and then submits once. `key` marks the job for [`Service::find`].
    async fn submit(session: &Session<'_>, order: &Payload, key: &str) -> Result<Vec<String>>;

    /// The ids of a submission whose reply was lost, where the provider can tell.
    async fn find(_session: &Session<'_>, _key: &str) -> Result<Vec<String>> {
        Ok(Vec::new())
    }

    async fn poll(session: &Session<'_>, ids: &[String]) -> Result<JobStatus>;

    async fn fetch(session: &Session<'_>, ticket: &JobRecord) -> Result<Answer>;

    async fn cancel(session: &Session<'_>, ids: &[String]) -> Result<()>;

    /// `None` where the provider has no such call.
    async fn query(session: &Session<'_>, inquiry: &Query) -> Result<Option<Vec<u8>>>;
}

/// Evaluates an expression with a name for the provider's [`Service`].
macro_rules! with_service {
    ($provider:expr, $service:ident => $call:expr) => {
        with_service!(@ $provider, $service, $call, Dwave dwave, Simulated dwave, Qci qci, Azure azure, Iqm iqm, Pasqal pasqal)
    };
    (@ $provider:expr, $service:ident, $call:expr, $($name:ident $module:ident),*) => {
        match $provider {$(
            crate::providers::Provider::$name => {
                type $service = crate::providers::$module::$name;
                $call
            }
        )*}
    };
}
use with_service;
