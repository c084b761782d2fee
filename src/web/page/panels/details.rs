//! What the panels get of the answer on show.

use std::rc::Rc;

use serde::de::DeserializeOwned;
use yew::prelude::*;

use crate::web::page::store::Store;
use crate::web::state::Answer;

/// A panel that explores the answer's problem, and can start a run on it.
#[derive(Properties, PartialEq)]
pub(crate) struct PanelProps {
    pub store: Store,
    pub answer: Rc<Answer>,
}

/// One entry of the report's `details`, or the default if the report has none.
pub(super) fn details<T: DeserializeOwned + Default>(answer: &Answer, name: &str) -> T {
    let entry = answer.report.details.get(name);
    entry.and_then(|entry| T::deserialize(entry).ok()).unwrap_or_default()
}
