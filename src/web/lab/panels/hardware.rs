//! The Hardware panel: sign in, choose a solver, see what will be sent, and submit.

use std::rc::Rc;

use serde_json::{Value, json};
use web_sys::AbortSignal;
use yew::platform::spawn_local;
use yew::prelude::*;

use super::account::{self, Login};
use super::calls::{Ending, perform};
use super::jobs::use_jobs;
use super::{Stage, schedule};
use crate::providers::{Provider, Query, Target};
use crate::run::remote::SubmitOptions;
use crate::web::components::widgets::{menu, value_of};
use crate::web::glue;
use crate::web::lab::tasks::{Call, Prepared};
use crate::web::views::{Question, to_json};
use crate::web::work::{Options, READING, Work};

/// All that a preview depends on. When any of it changes, the preview can no longer be submitted.
#[derive(Clone, Default, PartialEq)]
struct Form {
    login: Login,
    solver: String,
    reads: String,
    parameters: String,
    schedule: schedule::Schedule,
}

const CHECKING: &str = "Checking and embedding… ";

fn random() -> u32 {
    (js_sys::Math::random() * f64::from(u32::MAX)) as u32
}

async fn prepare(
    stage: &Stage,
    form: &Form,
    is_qpu: bool,
    signal: Option<&AbortSignal>,
) -> Result<Prepared, String> {
    let work = stage.work.with(|options| {
        options.retain(|name, _| {
            READING.iter().chain(&["penalty", "unbalanced", "seed"]).any(|kept| kept == name)
        })
    });
    let (project, _) = glue::ask(
        &work,
        &Question::Pack { name: work.file_name(), runs: Vec::new(), is_link: false },
        None,
    )
    .await?;
    let typed = Some(form.parameters.trim())
        .filter(|typed| typed.starts_with('{'))
        .map_or(format!("{{{}}}", form.parameters), str::to_owned);
    let mut parameters: Options = serde_json::from_str(&typed).map_err(|error| {
        format!("the parameters are not JSON, such as \"chain_strength\": 2 ({error})")
    })?;
    let reads = Some(form.reads.trim())
        .filter(|reads| !reads.is_empty())
        .map(str::parse::<u64>)
        .transpose()
        .map_err(|_| "the reads must be a whole number")?;
    let mut work = work.with(|options| {
        options.extend([
            ("reads".into(), json!(reads)),
            ("seed".into(), work.options.get("seed").cloned().unwrap_or(random().into())),
        ])
    });
    if let Some(first) = form.schedule.first().filter(|_| is_qpu) {
        parameters.insert("anneal_schedule".into(), json!(form.schedule));
        let report: Value = stage
            .report
            .as_string()
            .filter(|_| first[1] == 1.0)
            .and_then(|json| serde_json::from_str(&json).ok())
            .unwrap_or_default();
        work = work.with_option(None, "start", report["assignment"].clone());
    }
    let submission = SubmitOptions {
        solver: form.solver.clone(),
        parameters,
        project,
        nonce: [(); 4].map(|()| random()),
    };
    let task = to_json(&form.login.task(Call::Prepare(submission)));
    glue::perform(Some(&work), &task, signal, |_| ()).await.map(|reply| reply.0)
}

#[component]
pub(super) fn Hardware(stage: &Stage) -> Html {
    let form = use_state(|| Form {
        login: Login::of(
            glue::stored("provider")
                .and_then(|name| serde_json::from_str(&name).ok())
                .unwrap_or_default(),
        ),
        ..Form::default()
    });
    let (listed, preview) = (
        use_state(|| None::<(Login, Rc<Vec<Target>>, String)>),
        use_state(|| None::<(Form, Work, Rc<Prepared>)>),
    );
    let (status, jobs, provider) =
        (use_state(|| Ok::<_, String>("")), use_jobs(stage), form.login.account.provider);
    let known = listed.as_ref().filter(|listed| listed.0 == form.login);
    let target = known.and_then(|(_, targets, _)| {
        targets
            .iter()
            .find(|target| target.name == form.solver)
            .or(targets.iter().find(|target| target.is_online))
    });
    let (now, is_qpu) = (
        Form {
            solver: target.map(|target| target.name.clone()).unwrap_or_default(),
            ..(*form).clone()
        },
        target.is_some_and(|target| target.is_qpu),
    );
    let connect = Callback::from({
        let (login, listed, status) = (form.login.clone(), listed.setter(), status.setter());
        move |()| {
            let (login, listed, status) = (login.clone(), listed.clone(), status.clone());
            status.set(Ok("Asking for the solvers…"));
            spawn_local(async move {
                let targets = perform(None, &login.task(Call::Targets)).await;
                let has_quota =
                    targets.is_ok() && [Provider::Qci, Provider::Azure].contains(&provider);
                let quota = if has_quota {
                    perform(None, &login.task(Call::Inquire(Query::Quota)))
                        .await
                        .map(|reply| reply.0)
                } else {
                    Ok(String::new())
                };
                let quota =
                    if provider == Provider::Qci { quota } else { Ok(quota.unwrap_or_default()) };
                status.set(
                    targets
                        .and_then(|targets| Ok((login, Rc::new(targets.0), quota?)))
                        .map(|found| (listed.set(Some(found)), "").1),
                );
            });
        }
    });
    use_effect_with(provider, {
        let connect = connect.clone();
        move |provider| _ = (*provider == Provider::Simulated).then(|| connect.emit(()))
    });
    let checking = use_mut_ref(|| None);
    let check = {
        let (stage, now, preview, status, checking) =
            (stage.clone(), now.clone(), preview.setter(), status.setter(), checking.clone());
        move |_| {
            let (stage, now, preview, status, ending) =
                (stage.clone(), now.clone(), preview.clone(), status.clone(), Ending::new());
            let signal = ending.signal();
            checking.replace(Some(ending));
            preview.set(None);
            status.set(Ok(CHECKING));
            spawn_local(async move {
                let prepared = prepare(&stage, &now, is_qpu, signal.as_ref()).await;
                if !signal.is_some_and(|signal| signal.aborted()) {
                    status.set(prepared.map(|prepared| {
                        (preview.set(Some((now, stage.work, prepared.into()))), "").1
                    }));
                }
            });
        }
    };
    let stop = {
        let status = status.setter();
        move |_| (checking.take(), status.set(Ok(""))).1
    };
    let edit = |change: fn(&mut Form, String)| {
        let form = form.clone();
        move |text: String| {
            let mut changed = (*form).clone();
            change(&mut changed, text);
            form.set(changed);
        }
    };
    let (reads, parameters, solver) = (
        edit(|form, text| form.reads = text),
        edit(|form, text| form.parameters = text),
        edit(|form, text| form.solver = text),
    );
    let (for_login, for_schedule) = (form.clone(), form.clone());
    let on_login = Callback::from(move |login: Login| {
        (login.keep(), for_login.set(Form { login, ..(*for_login).clone() })).1
    });
    let on_schedule = Callback::from(move |schedule| {
        for_schedule.set(Form { schedule, ..(*for_schedule).clone() })
    });
    let ready = preview.as_ref().filter(|(form, work, _)| *form == now && *work == stage.work).map(|(_, _, prepared)| {
        let (jobs, preview, order) = (jobs.clone(), preview.setter(), Rc::clone(prepared));
        let submit = move |_| (preview.set(None), jobs.submit(&order)).1;
        html! {
            <div class="preview" role="group" aria-label="What will be sent">
                <ul>for line in &prepared.summary { <li>{ line }</li> }</ul>
                for warning in &prepared.warnings { <p class="warning">{ warning }</p> }
                if provider != Provider::Simulated { <details><summary>{ "The exact requests" }</summary><pre tabindex="0">{ &prepared.requests }</pre></details> }
                <button class="primary" onclick={submit}>{ format!("Submit to {}", now.solver) }</button>
            </div>
        }
    });
    html! {
        <>
            <p class="note">
                if provider == Provider::Simulated { { "A simulation on this machine: the problem is embedded as for a real chip, and a classical annealer stands in for it." } }
                else { { "Jobs cost your own time or money, and the token goes to this provider alone. This was checked against the vendor's client and a mock, and never run against the live service." } }
            </p>
            { account::fields(&form.login, &on_login) }
            <div class="fields">
                if let Some((_, targets, _)) = known {
                    <div class="double">{ menu("Remote solver", targets.iter().map(|target| (target.name.clone(), format!("{} ({}{})", target.name, if target.is_online { "" } else { "offline, " }, target.summary))), &now.solver, Callback::from(move |event: Event| solver(value_of(&event)))) }</div>
                    <label>{ "Reads or shots" }<input value={form.reads.clone()} placeholder="usual" oninput={move |event: InputEvent| reads(value_of(&event))} /></label>
                    if is_qpu { { schedule::chooser(&form.schedule, &on_schedule) } }
                    <label class="double">{ "Other parameters, as JSON" }<input value={form.parameters.clone()} placeholder={if is_qpu { "\"chain_strength\": 2" } else { "none" }} oninput={move |event: InputEvent| parameters(value_of(&event))} /></label>
                    <button onclick={check} disabled={target.is_none()}>{ "Preview" }</button>
                } else if provider != Provider::Simulated {
                    <button onclick={connect.reform(|_| ())}>{ "Connect" }</button>
                }
            </div>
            if let Some((_, _, quota)) = known.filter(|known| !known.2.is_empty()) {
                <details><summary>{ "The account's quota" }</summary><pre tabindex="0">{ format!("{:#}", serde_json::from_str::<Value>(quota).unwrap_or_default()) }</pre></details>
            }
            if is_qpu { { schedule::editor(&form.schedule, &on_schedule) } }
            { match &*status {
                Ok(doing) => html! { <p class="note" role="status" aria-busy={(!doing.is_empty()).to_string()}>{ *doing }if *doing == CHECKING { <button class="quiet" onclick={stop}>{ "Stop checking" }</button> }</p> },
                Err(error) => html! { <pre class="error" role="alert">{ error }</pre> },
            } }
            { ready }
            { jobs.view() }
        </>
    }
}
