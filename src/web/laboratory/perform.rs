//! From each [`Task`] to its reply.

use js_sys::{Array, Function};
use wasm_bindgen::JsValue;

use super::transport::Fetch;
use super::{chains, provider, qaoa, study};
use crate::formats;
use crate::model::Bqm;
use crate::providers::{JobRecord, ProviderError};
use crate::quantum::qaoa::StateVector;
use crate::quantum::{Update, Watch};
use crate::run::{Settings, remote, shots};
use crate::text::{self, Diagnostic, Refusal};
use crate::web::boundary::{Reply, options_as, read_problem, seconds_on, to_thrown};
use crate::web::messages::tasks::{AtomsView, Task, TaskProgress};
use crate::web::messages::to_json;
use crate::web::study::compile_for_tab;

/// Does a task, given as JSON. `on_progress` is called with each [`TaskProgress`], as JSON, and
/// returns `false` once the task should end with what it has.
pub async fn perform(
    input: Vec<u8>,
    options: String,
    task: String,
    clock: Function,
    on_progress: Function,
) -> Result<Array, JsValue> {
    let announce = |progress: TaskProgress| {
        // A listener that fails is no reason to give up the task.
        on_progress.call1(&JsValue::NULL, &to_json(&progress).into()) != Ok(JsValue::FALSE)
    };
    let reply = reply(&input, &options, &task, &|| seconds_on(&clock), &announce).await;
    reply.map(Reply::into_js).map_err(to_thrown)
}

async fn reply(
    input: &[u8],
    options: &str,
    task: &str,
    clock: &dyn Fn() -> f64,
    announce: &dyn Fn(TaskProgress) -> bool,
) -> Result<Reply, Refusal> {
    let settings: Settings = options_as(options)?;
    let read = || read_problem(input, options);
    let compiled = || Ok::<_, Refusal>(compile_for_tab(&read()?.model, &settings.compile)?);
    let mut has_trained = false;
    let watch = &mut |update: Update| {
        let is_wanted = announce(TaskProgress {
            fraction: update.fraction,
            trial: update.value,
            message: None,
        });
        // A stop ends the training, but not the last simulation, which measures what was trained.
        has_trained |= update.value.is_some();
        is_wanted || (has_trained && update.value.is_none())
    };
    Ok(match text::json(task)? {
        Task::Solve => Reply::of_run(shots::sample(read()?, &settings, 1, clock, watch)?),
        Task::Convert(format) => {
            let reading = read()?;
            let written = formats::write(&reading.model, &format, &settings.compile)?;
            Reply::with_bytes(&[reading.warnings, written.notes].concat(), written.bytes)
        }
        Task::Study(task) => study::reply(input, options, task, watch)?,
        Task::Landscape => Reply::new(&qaoa::landscape(compiled()?.qubo())?),
        Task::Qaoa => Reply::new(&qaoa::view(compiled()?.qubo(), &settings, watch)?),
        Task::Circuit(dialect) => {
            let simulator = &mut StateVector::default();
            let (qaoa, _) = settings.quantum.qaoa(compiled()?.qubo(), simulator, watch)?;
            Reply::new(&qaoa.circuit()?.export(dialect))
        }
        Task::Atoms => Reply::new(&atoms_view(compiled()?.qubo(), &settings, watch)?),
        Task::DrawChains(chains) => Reply::new(&chains::draw(&chains)),
        Task::JobReport(job_file) => {
            let record = JobRecord::from_file(&job_file)?;
            Reply::of_run(remote::report(read()?, &record, clock()).map_err(refusal)?)
        }
        Task::Provider { account, relay, call } => {
            provider::call(&Fetch { relay, announce }, &account, call, &read, &settings).await?
        }
    })
}

pub(super) fn refusal(error: ProviderError) -> Refusal {
    error.diagnostic().into()
}

fn atoms_view(qubo: &Bqm, settings: &Settings, watch: Watch) -> Result<AtomsView, Diagnostic> {
    let (device, instance) = settings.quantum.atoms(qubo)?;
    let sequence = settings.quantum.sequence(&device, &instance, settings.seed, 1, watch)?;
    Ok(AtomsView {
        labels: instance.labels().iter().map(ToString::to_string).collect(),
        matrix: instance.matrix().to_vec(),
        c6: device.c6(),
        register: sequence.register().clone(),
        drive: sequence.drive().clone(),
        sequence: sequence.to_pulser().to_string(),
    })
}
