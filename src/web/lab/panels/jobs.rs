//! The jobs that were submitted from this browser.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

use annealab_kernels::order::sort_by;
use js_sys::Function;
use serde_json::Value;
use wasm_bindgen::JsValue;
use yew::platform::spawn_local;
use yew::prelude::*;

use super::Stage;
use super::account::Login;
use super::calls::perform;
use crate::providers::JobRecord;
use crate::web::components::widgets::table;
use crate::web::glue;
use crate::web::lab::tasks::{Call, Job, News, Outcome, Prepared, Task};
use crate::web::views::to_json;

/// What outlives the panel: a job goes on while it is closed.
#[derive(Default)]
struct Desk {
    jobs: BTreeMap<String, Job>,
    /// The latest word on each job that is being worked on.
    busy: BTreeMap<String, String>,
    /// Orders that went out, so that none goes twice.
    sent: BTreeSet<String>,
    trouble: Option<String>,
    redraw: Option<UseForceUpdateHandle>,
    emit: Option<Function>,
}

thread_local! {
    static DESK: RefCell<Desk> = RefCell::default();
}

fn change(change: impl FnOnce(&mut Desk)) {
    DESK.with_borrow_mut(|desk| (change(desk), desk.redraw.clone()).1)
        .iter()
        .for_each(UseForceUpdateHandle::force_update);
}

/// An answer that is too large to store can be fetched again, so the older record stays.
fn keep(job: &Job) {
    let is_stored = job.provider == crate::providers::Provider::Simulated
        || glue::store(&format!("job.{}", job.key), Some(&job.file))
        || job.has_answer;
    change(|desk| {
        desk.jobs.insert(job.key.clone(), job.clone());
        desk.trouble = (!is_stored).then(|| "The browser's storage is full or blocked. Keep this tab open until the answer is there.".into()).or(desk.trouble.take());
    });
}

fn forget(key: &str) {
    glue::store(&format!("job.{key}"), None);
    change(|desk| _ = desk.jobs.remove(key));
}

/// Makes a call about a job, and keeps what becomes of it.
async fn call(job: &Job, call: Call) -> Result<Job, String> {
    let key = job.key.clone();
    let hear = move |news: String| {
        change(|desk| {
            desk.busy.extend(
                serde_json::from_str::<News>(&news)
                    .ok()
                    .and_then(|news| Some((key.clone(), news.text?))),
            )
        })
    };
    let ((after, trouble), _): (Outcome, _) =
        glue::perform(None, &to_json(&Login::of(job.provider).task(call)), None, hear).await?;
    after.as_ref().map_or_else(|| forget(&job.key), keep);
    trouble.map_or(after.ok_or_else(String::new), Err)
}

/// Waits for the answer if it is not there, and has the page show it with its own problem.
async fn show(mut job: Job) -> Result<(), String> {
    if !job.has_answer {
        job = call(&job, Call::Wait(job.file.clone())).await?;
    }
    let work = glue::open_project(&job.project).await?;
    let (report, samples): (Value, _) = perform(Some(&work), &Task::Judge(job.file)).await?;
    let emit = DESK.with_borrow(|desk| desk.emit.clone());
    emit.map(|emit| {
        emit.call3(&JsValue::NULL, &job.project.into(), &report.to_string().into(), &samples)
    });
    Ok(())
}

fn work_on(key: String, doing: &str, work: impl Future<Output = Result<(), String>> + 'static) {
    change(|desk| (desk.trouble, _) = (None, desk.busy.insert(key.clone(), doing.to_owned())));
    spawn_local(async move {
        let trouble = work.await.err();
        change(|desk| {
            (desk.trouble, _) = (trouble.or(desk.trouble.take()), desk.busy.remove(&key))
        });
    });
}

#[derive(Clone)]
pub(super) struct Jobs;

#[hook]
pub(super) fn use_jobs(stage: &Stage) -> Jobs {
    let redraw = use_force_update();
    DESK.with_borrow_mut(|desk| {
        (desk.redraw, desk.emit) = (Some(redraw), Some(stage.emit.clone()))
    });
    use_memo((), |()| {
        let stored = glue::stored_under("job.")
            .into_iter()
            .filter_map(|file| JobRecord::from_file(&file).ok());
        DESK.with_borrow_mut(|desk| {
            stored.for_each(|ticket| {
                _ = desk.jobs.entry(ticket.key.clone()).or_insert_with(|| Job::from(&ticket))
            })
        });
    });
    Jobs
}

impl Jobs {
    /// The ticket is stored before anything is sent.
    pub fn submit(&self, Prepared { order, job, .. }: &Prepared) {
        if DESK.with_borrow_mut(|desk| desk.sent.insert(job.key.clone())) {
            let (job, order) = (job.clone(), order.clone());
            work_on(job.key.clone(), "submitting", async move {
                keep(&job);
                show(call(&job, Call::Submit { order, ticket: job.file.clone() }).await?).await
            });
        }
    }

    pub fn view(&self) -> Html {
        DESK.with_borrow(|desk| {
            let mut jobs: Vec<&Job> = desk.jobs.values().collect();
            sort_by(&mut jobs, |job| -job.created.replace(|c: char| !c.is_ascii_digit(), "").parse().unwrap_or(0.0));
            let row = |job: &&Job| {
                let button = |name: &'static str, act: fn(Job)| {
                    let job = (*job).clone();
                    html! { <button class="quiet" aria-label={format!("{name} job {:.8}", job.key)} onclick={move |_| act(job.clone())}>{ name }</button> }
                };
                let busy = desk.busy.get(&job.key);
                html! {
                    <tr key={job.key.clone()}>
                        <td>{ &job.created }</td>
                        <td>{ &job.title }</td>
                        <td class="wrap">{ busy.filter(|_| job.is_open).unwrap_or(&job.stage) }</td>
                        <td class="actions">
                            if busy.is_none() && (job.has_answer || job.is_open || job.stage == "done") {
                                { button(if job.has_answer { "Show" } else { "Resume" }, |job| work_on(job.key.clone(), "waiting", show(job))) }
                            }
                            if job.is_open { { button("Cancel", |job| work_on(format!("cancel {}", job.key), "", async move { call(&job, Call::Cancel(job.file.clone())).await.map(drop) })) } }
                            if busy.is_none() { { button("Forget", |job| _ = glue::confirm("Forget this job? Its answer can then no longer be read here.").then(|| forget(&job.key))) } }
                        </td>
                    </tr>
                }
            };
            html! {
                <>
                    if let Some(trouble) = &desk.trouble { <pre class="error" role="alert">{ trouble }</pre> }
                    if !jobs.is_empty() { <div class="short">{ table("Jobs", &["Job", "Solver", "State", "Actions"], jobs.iter().map(row)) }</div> }
                </>
            }
        })
    }
}
