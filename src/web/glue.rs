//! The page's calls to `www/page/`, which reaches the workers, the editor and the browser's services.

use js_sys::{Array, Function, Reflect, Uint8Array};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;
use web_sys::{AbortSignal, Element, File};

use super::views::{Opened, Question, to_json};
use super::work::{Answer, Options, Problem, Work};

#[wasm_bindgen(js_namespace = annealab)]
extern "C" {
    #[wasm_bindgen(js_name = solve, catch)]
    async fn solve_in_workers(
        input: &JsValue,
        options: &str,
        signal: &AbortSignal,
        on_progress: &Function,
    ) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(js_name = ask, catch)]
    async fn ask_a_worker(
        input: &JsValue,
        options: &str,
        question: &str,
        samples: Option<&Uint8Array>,
    ) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(js_name = perform, catch)]
    async fn perform_in_lab(
        input: &JsValue,
        options: &str,
        task: &str,
        signal: Option<&AbortSignal>,
        on_news: &Function,
    ) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(js_name = showLab)]
    pub(super) fn show_lab(
        host: Option<Element>,
        scene: &str,
        input: &JsValue,
        report: &JsValue,
        emit: &Function,
    );
    #[wasm_bindgen(js_name = hideLab)]
    pub(super) fn hide_lab(host: Option<Element>);
    /// A report without its assignment.
    #[wasm_bindgen(js_name = abridged)]
    fn abridged(report: &JsValue) -> JsValue;
    #[wasm_bindgen(js_name = areEqual)]
    pub(super) fn are_equal(bytes: &JsValue, other: &JsValue) -> bool;
    pub(super) fn confirm(question: &str) -> bool;
    /// Writes or removes an entry of the browser's storage, and returns whether it could.
    pub(super) fn store(name: &str, value: Option<&str>) -> bool;
    pub(super) fn stored(name: &str) -> Option<String>;
    #[wasm_bindgen(js_name = storedUnder)]
    pub(super) fn stored_under(prefix: &str) -> Vec<String>;
    #[wasm_bindgen(js_name = fetchFile, catch)]
    pub(super) async fn fetch_file(url: &str) -> Result<JsValue, JsValue>;

    /// Calls back with each thing to open: `{link}`, `{files}`, `{example}`, or the embedder's settings.
    #[wasm_bindgen(js_name = onArrival)]
    pub(super) fn on_arrival(listener: &Function);
    #[wasm_bindgen(js_name = showInEditor)]
    pub(super) fn show_in_editor(
        host: &Element,
        text: &str,
        is_read_only: bool,
        on_edit: &Function,
    );
    #[wasm_bindgen(js_name = markMistakes)]
    pub(super) fn mark_mistakes(diagnostics: &str);
    pub(super) fn typeset(host: &Element, latex: &str);

    pub(super) fn download(name: &str, content: &JsValue);
    #[wasm_bindgen(js_name = downloadFigure)]
    pub(super) fn download_figure(button: &Element, name: &str, is_png: bool);
    /// Makes the link of a fragment this page's address, tries to copy it, and returns whether it could.
    #[wasm_bindgen(js_name = shareLink)]
    pub(super) async fn share_link(fragment: &str) -> JsValue;
    /// The site's folder, with its last slash.
    pub(super) fn site() -> String;
    #[wasm_bindgen(js_name = toggleTheme)]
    pub(super) fn toggle_theme();

    /// Saves the present work, and returns whether the browser kept it.
    #[wasm_bindgen(js_name = keepWork)]
    pub(super) fn keep_work(document: u32, title: &str, project: &str) -> bool;
    /// Notes that this tab shows something new: an example, by its number, or else nothing stored.
    #[wasm_bindgen(js_name = leaveWork)]
    pub(super) fn leave_work(example: Option<usize>);
    /// The keys and titles of the other stored works, as JSON, the latest first.
    #[wasm_bindgen(js_name = listWork)]
    pub(super) fn list_work() -> String;
    /// Has [`on_arrival`] deliver a stored work.
    #[wasm_bindgen(js_name = reopenWork)]
    pub(super) fn reopen_work(key: &str);
    #[wasm_bindgen(js_name = forgetOtherWork)]
    pub(super) fn forget_other_work();
}

/// How a run stands.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
pub(super) struct Progress {
    pub best: Option<f64>,
    pub fraction: f64,
    pub seconds: f64,
}

pub(super) fn message(error: JsValue) -> String {
    let message = Reflect::get(&error, &"message".into()).ok().and_then(|text| text.as_string());
    message.unwrap_or_else(|| format!("{error:?}"))
}

/// A worker's reply: JSON, and bytes.
fn unpack<T: DeserializeOwned>(reply: JsValue) -> Result<(T, Uint8Array), String> {
    let reply: Array = reply.unchecked_into();
    let value = serde_json::from_str(&reply.get(0).as_string().unwrap_or_default())
        .map_err(|error| error.to_string())?;
    Ok((value, reply.get(1).unchecked_into()))
}

impl Problem {
    pub(super) fn input(&self) -> JsValue {
        match self {
            Self::Text(text) => text.as_str().into(),
            Self::File { bytes, .. } => bytes.into(),
        }
    }
}

pub(super) async fn solve(
    work: Work,
    signal: &AbortSignal,
    on_progress: impl Fn(Progress) + 'static,
) -> Result<Answer, String> {
    let listener = Closure::<dyn Fn(JsValue)>::new(move |progress| {
        serde_wasm_bindgen::from_value(progress).into_iter().for_each(&on_progress)
    });
    let reply = solve_in_workers(
        &work.problem.input(),
        &to_json(&*work.options),
        signal,
        listener.as_ref().unchecked_ref(),
    )
    .await;
    let reply: Array = reply.map_err(message)?.unchecked_into();
    let (json, (report, samples)) = (reply.get(2), unpack(reply.into())?);
    Ok(Answer { work, report, samples, json })
}

async fn ask_about<T: DeserializeOwned>(
    input: &JsValue,
    options: &Options,
    question: &Question,
    samples: Option<&Uint8Array>,
) -> Result<(T, Uint8Array), String> {
    unpack(
        ask_a_worker(input, &to_json(options), &to_json(question), samples)
            .await
            .map_err(message)?,
    )
}

pub(super) async fn ask<T: DeserializeOwned>(
    work: &Work,
    question: &Question,
    samples: Option<&Uint8Array>,
) -> Result<(T, Uint8Array), String> {
    ask_about(&work.problem.input(), &work.options, question, samples).await
}

/// Files are read by the worker's side of the glue, never into this module's memory.
pub(super) async fn open_files(
    files: Vec<File>,
    wants: Vec<String>,
) -> Result<(Opened, Uint8Array), String> {
    crate::model::Limit::INPUT
        .check(files.iter().map(|file| file.size() as u64).sum::<u64>())
        .map_err(|error| error.to_string())?;
    let question = Question::Open {
        files: files.iter().map(|file| (file.name(), file.size() as usize)).collect(),
        wants,
    };
    ask_about(&files.into_iter().collect::<Array>(), &Options::new(), &question, None).await
}

pub(super) async fn open_link(fragment: &str) -> Result<(Opened, Uint8Array), String> {
    let (linked, bytes): (Opened, _) =
        ask_about(&fragment.into(), &Options::new(), &Question::OpenLink, None).await?;
    let Some(url) = &linked.url else { return Ok((linked, bytes)) };
    let (mut opened, bytes) =
        open_files(vec![fetch_file(url).await.map_err(message)?.unchecked_into()], Vec::new())
            .await?;
    opened.options.extend(linked.options);
    Ok((opened, bytes))
}

pub(super) async fn data_text(file: File) -> Result<String, String> {
    ask_about(&Array::of1(&file), &Options::new(), &Question::Data, None).await.map(|reply| reply.0)
}

/// Has the laboratory do a task. `on_news` hears JSON.
pub(super) async fn perform<T: DeserializeOwned>(
    work: Option<&Work>,
    task: &str,
    signal: Option<&AbortSignal>,
    on_news: impl Fn(String) + 'static,
) -> Result<(T, Uint8Array), String> {
    let (listener, (input, options)) = (
        Closure::<dyn Fn(String)>::new(on_news),
        work.map_or((JsValue::UNDEFINED, "{}".into()), |work| {
            (work.problem.input(), to_json(&*work.options))
        }),
    );
    unpack(
        perform_in_lab(&input, &options, task, signal, listener.as_ref().unchecked_ref())
            .await
            .map_err(message)?,
    )
}

/// The work in a project file's text.
pub(super) async fn open_project(text: &str) -> Result<Work, String> {
    let question =
        Question::Open { files: vec![("project".into(), text.len())], wants: Vec::new() };
    let (opened, bytes): (Opened, _) =
        ask_about(&text.into(), &Options::new(), &question, None).await?;
    Ok(Work::opened(opened.name, bytes, opened.options))
}

/// A provider's answer to the problem in a project.
pub(super) async fn received(
    project: &str,
    json: JsValue,
    samples: JsValue,
) -> Result<Box<Answer>, String> {
    let (report, samples) = unpack(Array::of2(&abridged(&json), &samples).into())?;
    Ok(Box::new(Answer { work: open_project(project).await?, report, samples, json }))
}
