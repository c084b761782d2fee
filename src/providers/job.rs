//! The life of a job: check, submit, poll, fetch, cancel.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::recovery::Recovery;
use super::{
    Provider, ProviderError, Query, Result, Service, Session, Submission, Target, dates, failed,
    refused, with_service,
};
use crate::model::{Model, Sample};
use crate::text::{Diagnostic, versioned};

/// What is to be sent.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Payload {
    /// The submission, but for the ids of its uploads.
    pub(super) job: Value,
    /// What is uploaded first. Bytes are in Base64.
    pub(super) files: Vec<Value>,
}

impl Payload {
    pub(super) fn with_bytes(job: Value, bytes: &[u8]) -> Self {
        Self { job, files: vec![BASE64_STANDARD.encode(bytes).into()] }
    }

    pub(super) fn bytes(&self) -> Option<Vec<u8>> {
        BASE64_STANDARD.decode(self.files.first()?.as_str()?).ok()
    }
}

/// What a provider makes of a wish.
#[derive(Default)]
pub(super) struct Draft {
    pub order: Payload,
    pub summary: Vec<String>,
    pub warnings: Vec<String>,
    pub recovery: Recovery,
    pub layout: Value,
    pub descends: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum JobStatus {
    /// It may or may not have been submitted.
    #[default]
    Unknown,
    /// With the provider's own word.
    Waiting(String),
    Done,
    Failed(String),
    Cancelled,
}

impl std::fmt::Display for JobStatus {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Unknown => f.write_str("fate unknown"),
            Self::Waiting(word) => f.write_str(&word.to_lowercase().replace('_', " ")),
            Self::Done => f.write_str("done"),
            Self::Failed(cause) => write!(f, "failed: {cause}"),
            Self::Cancelled => f.write_str("cancelled"),
        }
    }
}

/// What came back, not yet judged.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Answer {
    /// Values in the columns of the way back, and how often they were read.
    pub(super) rows: Vec<(Vec<f64>, u64)>,
    pub details: Map<String, Value>,
    pub warnings: Vec<String>,
}

/// All that leads from a job back to an answer in the user's names. It holds no secret.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct JobRecord {
    pub key: String,
    pub created: String,
    pub provider: Provider,
    pub endpoint: String,
    pub solver: String,
    pub seed: u64,
    /// The size and the estimated time.
    pub summary: Vec<String>,
    pub warnings: Vec<String>,
    /// The provider's ids.
    pub ids: Vec<String>,
    #[serde(rename = "stage")]
    pub status: JobStatus,
    /// The problem, as the text of a project file.
    pub project: String,
    /// Whether the samples are to be taken downhill.
    pub descends: bool,
    pub answer: Option<Answer>,
    /// What the provider's own decoding needs, such as the chains.
    pub(super) layout: Value,
    pub(super) recovery: Recovery,
}

impl JobRecord {
    const FORMAT: &str = "annealab-job";
    const VERSION: u64 = 1;

    pub fn to_file(&self) -> String {
        versioned::write(Self::FORMAT, Self::VERSION, self)
    }

    pub fn from_file(text: &str) -> std::result::Result<Self, Diagnostic> {
        versioned::read(Self::FORMAT, Self::VERSION, text)
    }

    /// Without the blanks that stand for refused parts of a submission.
    fn taken_ids(&self) -> Vec<String> {
        self.ids.iter().filter(|id| !id.is_empty()).cloned().collect()
    }

    /// The answer's rows as points of the model, each judged afresh.
    pub fn samples(&self, model: &Model) -> Result<Vec<Sample>> {
        let decode = self.recovery.decoder(model)?;
        let rows = self.answer.iter().flat_map(|answer| &answer.rows);
        rows.map(|(row, count)| Ok(Sample { count: *count, ..Sample::new(model, &decode(row)?) }))
            .collect()
    }
}

impl Session<'_> {
    pub async fn targets(&self) -> Result<Vec<Target>> {
        with_service!(self.account.provider, S => S::targets(self).await)
    }

    /// `nonce` must be random: the job's key comes from it.
    pub async fn prepare(
        &self,
        wish: &Submission<'_>,
        project: String,
        nonce: [u64; 2],
    ) -> Result<(Payload, JobRecord)> {
        let (provider, targets) = (self.account.provider, self.targets().await?);
        let names = targets
            .iter()
            .filter(|target| target.is_online)
            .map(|target| self.excerpt(&target.name))
            .collect::<Vec<_>>()
            .join(", ");
        let hint = if names.is_empty() {
            "none is online for this account".into()
        } else {
            format!("those online are {names}")
        };
        let target = with_service!(provider, S => S::choose(&targets, wish));
        let target = target.ok_or_else(|| {
            refused(
                format!("{} has no solver `{}` for this problem", provider.title(), wish.solver),
                &hint,
            )
        })?;
        if !target.is_online {
            return Err(failed(format!("{} is offline", target.name), hint));
        }
        let Draft { order, summary, warnings, recovery, layout, descends } =
            with_service!(provider, S => S::prepare(self, wish, target).await)?;
        // Azure wants a UUID.
        let digits = format!("{:016x}{:016x}", nonce[0], nonce[1]);
        let key = format!(
            "{}-{}-4{}-8{}-{}",
            &digits[..8],
            &digits[8..12],
            &digits[13..16],
            &digits[17..20],
            &digits[20..]
        );
        let (created, endpoint, solver, seed) = (
            dates::rfc3339(self.transport.now()),
            self.access.endpoint.clone(),
            target.name.clone(),
            wish.seed,
        );
        let (ids, stage, answer) = Default::default();
        Ok((
            order,
            JobRecord {
                key,
                created,
                provider,
                endpoint,
                solver,
                seed,
                summary,
                warnings,
                ids,
                status: stage,
                project,
                descends,
                answer,
                layout,
                recovery,
            },
        ))
    }

    /// The requests that [`Session::submit`] would make, with the secrets hidden. It sends none.
    pub async fn dry_run(&self, order: &Payload, ticket: &JobRecord) -> Result<Vec<Value>> {
        self.held.replace(Some(Vec::new()));
        let outcome =
            with_service!(ticket.provider, S => S::submit(self, order, &ticket.key).await);
        self.pass.take();
        let held = self.held.take().unwrap_or_default();
        outcome.map(|_| held)
    }

    /// Submits once. Any trouble but [`ProviderError::Unknown`] means that no job was made.
    pub async fn submit(&self, order: &Payload, ticket: &mut JobRecord) -> Result<()> {
        self.check(ticket)?;
        if ticket.provider == Provider::Simulated {
            (ticket.answer, ticket.status) =
                (Some(super::dwave::simulate(order, ticket)?), JobStatus::Done);
            return Ok(());
        }
        match with_service!(ticket.provider, S => S::submit(self, order, &ticket.key).await) {
            Ok(ids) => (ticket.ids, ticket.status) = (ids, JobStatus::Waiting("submitted".into())),
            Err(ProviderError::Unknown(cause)) => {
                self.transport.notify(&format!("{}; looking for the job", cause.message));
                self.transport.sleep(0.5).await;
                self.look_for(ticket).await.map_err(|_| unknown(&cause.message, ticket))?;
            }
            Err(trouble) => return Err(trouble),
        }
        Ok(())
    }

    fn check(&self, ticket: &JobRecord) -> Result<()> {
        let is_home =
            ticket.provider == self.account.provider && ticket.endpoint == self.access.endpoint;
        is_home.then_some(()).ok_or_else(|| {
            refused(
                format!("this job is with {} at {}", ticket.provider.title(), ticket.endpoint),
                "choose that provider and endpoint",
            )
        })
    }

    async fn look_for(&self, ticket: &mut JobRecord) -> Result<()> {
        self.check(ticket)?;
        if ticket.ids.is_empty() {
            ticket.ids = with_service!(ticket.provider, S => S::find(self, &ticket.key).await)?;
            ticket.ids.first().ok_or_else(|| unknown("the submission was interrupted", ticket))?;
            ticket.status = JobStatus::Waiting("submitted".into());
        }
        Ok(())
    }

    /// Looks at the job once, and fetches its answer if it is done.
    pub async fn refresh(&self, ticket: &mut JobRecord) -> Result<()> {
        if ticket.answer.is_some() {
            return Ok(());
        }
        self.look_for(ticket).await?;
        let ids = ticket.taken_ids();
        let stage = with_service!(ticket.provider, S => S::poll(self, &ids).await)?;
        ticket.status = match stage {
            JobStatus::Failed(cause) => JobStatus::Failed(self.excerpt(&cause)),
            JobStatus::Waiting(word) => JobStatus::Waiting(self.excerpt(&word)),
            stage => stage,
        };
        match &ticket.status {
            JobStatus::Failed(cause) => {
                Err(failed(format!("the job failed: {cause}"), super::session::advice(400, cause)))
            }
            JobStatus::Cancelled => {
                Err(failed("the job was cancelled", "submit it again if it is still wanted"))
            }
            JobStatus::Done => {
                let mut answer = with_service!(ticket.provider, S => S::fetch(self, ticket).await)?;
                if answer.rows.iter().all(|row| row.1 == 0) && answer.warnings.is_empty() {
                    return Err(failed(
                        "the job ended with an empty answer",
                        "give it more time or reads, or ask the provider",
                    ));
                }
                answer.rows.iter().try_for_each(|row| ticket.recovery.check(&row.0))?;
                answer.details =
                    crate::text::json(&self.hidden(&Value::from(answer.details).to_string()))
                        .map_err(super::malformed)?;
                answer.rows.retain(|row| (1..1 << 40).contains(&row.1));
                ticket.answer = Some(answer);
                Ok(())
            }
            _ => Ok(()),
        }
    }

    /// Polls until the answer is there.
    pub async fn wait(&self, ticket: &mut JobRecord) -> Result<()> {
        let (mut pause, mut told) = (0.1_f64, JobStatus::Unknown);
        loop {
            self.refresh(ticket).await?;
            if ticket.answer.is_some() {
                return Ok(());
            }
            if std::mem::replace(&mut told, ticket.status.clone()) != ticket.status {
                self.transport.notify(&format!("The job is {}", ticket.status));
            }
            self.transport.sleep(pause).await;
            pause = (1.5 * pause).min(15.0);
        }
    }

    /// Asks for a cancellation. One that comes too late leaves a job whose answer can be fetched.
    pub async fn cancel(&self, ticket: &mut JobRecord) -> Result<()> {
        self.look_for(ticket).await?;
        let ids = ticket.taken_ids();
        self.cancel_ids(&ids).await?;
        ticket.status = with_service!(ticket.provider, S => S::poll(self, &ids).await)?;
        Ok(())
    }

    pub async fn cancel_ids(&self, ids: &[String]) -> Result<()> {
        with_service!(self.account.provider, S => S::cancel(self, ids).await)
    }

    /// The provider's reply, with the secrets hidden if it is text.
    pub async fn query(&self, inquiry: &Query) -> Result<Vec<u8>> {
        let reply = with_service!(self.account.provider, S => S::query(self, inquiry).await)?;
        let reply = reply.ok_or_else(|| {
            Diagnostic::new(format!("{} has no such call", self.account.provider.title()))
        })?;
        Ok(String::from_utf8(reply)
            .map_or_else(|binary| binary.into_bytes(), |text| self.hidden(&text).into_bytes()))
    }
}

fn unknown(cause: &str, ticket: &JobRecord) -> ProviderError {
    let message =
        format!("{cause}, so it is unknown whether the job was taken. It was not sent again");
    let hint = format!(
        "look for a job named annealab-{} on the provider's site before you submit again",
        ticket.key
    );
    ProviderError::Unknown(Diagnostic::new(message).with_hint(hint))
}
