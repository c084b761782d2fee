//! Keeping the user's work in the browser.

use yew::prelude::*;

use super::use_latest;
use crate::examples::title;
use crate::run::project::{Project, RunRecord, Source};
use crate::web::messages::Question;
use crate::web::page::store::Store;
use crate::web::page::{browser, workers};
use crate::web::state::{Action, Problem, Work};

/// Browsers store about 5 MB for a site, so a larger file is not worth trying.
const MOST_STORED_BYTES: u32 = 3_000_000;
const NOT_STORED: &str = "The browser's storage is full or blocked, so this work will not survive \
    a reload. Download it as a project to keep it.";

/// Stores the user's own work whenever it changes. An embedded playground stores nothing.
#[hook]
pub(crate) fn use_storage(store: &Store) {
    let store = store.clone();
    let warned_document = use_mut_ref(|| None);
    let key = (store.document, store.is_own, store.work.clone(), store.history.clone());
    use_latest(key, move |signal| async move {
        if !store.is_own || store.embedding.is_some() {
            return;
        }
        let check = &store.check;
        let (name, fits) = match &store.work.problem {
            // The first line of a file, such as "800 1600", would not tell it from others.
            Problem::Text(text) if check.preview.is_some() && !text.starts_with("# ") => {
                (title(&check.description), true)
            }
            Problem::Text(text) => (title(text), true),
            Problem::File { name, bytes } => (&**name, bytes.as_js().length() <= MOST_STORED_BYTES),
        };
        let mut project = None;
        if fits {
            project = project_file(&store.work, store.history.records()).await.ok();
        }
        if signal.aborted() {
            return;
        }
        let is_kept = project.is_some_and(|file| browser::keep_work(store.document, name, &file));
        if !is_kept && warned_document.replace(Some(store.document)) != Some(store.document) {
            store.dispatch(Action::NoticeRaised(NOT_STORED.to_owned()));
        }
    });
}

/// The text of a project file. For a problem that is text it is ready at once, so that no
/// keystroke waits for a worker to be stored.
pub(crate) async fn project_file(work: &Work, runs: &[RunRecord]) -> Result<String, String> {
    let runs = runs.to_vec();
    let Some(text) = work.problem.text() else {
        let question = Question::MakeProject { file_name: work.problem.file_name(), runs };
        return workers::ask(work, &question, None).await?.value();
    };
    let source = Source::Text(text.to_owned());
    Ok(Project { source, options: work.options.clone().into(), runs }.to_file())
}
