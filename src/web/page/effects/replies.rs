//! Hooks that give a component a worker's reply. The last reply stays until the next has come.

use std::rc::Rc;

use serde::de::DeserializeOwned;
use web_sys::AbortSignal;
use yew::platform::spawn_local;
use yew::prelude::*;

use super::use_latest;
use crate::web::messages::Question;
use crate::web::messages::tasks::Task;
use crate::web::page::workers::{self, AbortOnDrop, Reply};
use crate::web::state::{Answer, Work};

#[derive(PartialEq)]
pub(crate) enum Loading<T> {
    Waiting,
    Ready(Rc<T>),
    Failed(String),
}

impl<T> Loading<T> {
    pub fn ready(&self) -> Option<&Rc<T>> {
        match self {
            Self::Ready(value) => Some(value),
            Self::Waiting | Self::Failed(_) => None,
        }
    }

    pub fn failure(&self) -> Option<&str> {
        match self {
            Self::Failed(message) => Some(message),
            Self::Waiting | Self::Ready(_) => None,
        }
    }
}

impl<T: DeserializeOwned> From<Result<Reply, String>> for Loading<T> {
    fn from(reply: Result<Reply, String>) -> Self {
        match reply.and_then(|reply| reply.value()) {
            Ok(value) => Self::Ready(Rc::new(value)),
            Err(message) => Self::Failed(message),
        }
    }
}

/// The inspector's reply to a question about an answer, and whether that reply is still to come.
#[hook]
pub(crate) fn use_inspector<T>(
    answer: &Rc<Answer>,
    question: Question,
) -> (UseStateHandle<Loading<T>>, bool)
where
    T: DeserializeOwned + 'static,
{
    let state = use_state(|| Loading::Waiting);
    let setter = state.setter();
    let request = (Rc::clone(answer), question);
    let answered = use_state(|| None);
    let is_pending = answered.as_ref() != Some(&request);
    use_latest(request.clone(), move |signal| async move {
        let (answer, question) = &request;
        let reply = workers::ask(&answer.work, question, Some(&answer.samples)).await;
        if !signal.aborted() {
            setter.set(reply.into());
            answered.set(Some(request));
        }
    });
    (state, is_pending)
}

/// The laboratory's reply to a task.
#[hook]
pub(crate) fn use_laboratory<T>(work: Work, task: Task) -> UseStateHandle<Loading<T>>
where
    T: DeserializeOwned + 'static,
{
    use_newest_reply((work, task), |(work, task), signal| async move {
        workers::perform(&work, &task, Some(&signal)).await.into()
    })
}

/// What `send` gets for a request. A dragged slider asks faster than a worker can answer, so while
/// one request is being answered only the newest of the next ones waits.
#[hook]
pub(crate) fn use_newest_reply<R, T, F>(
    request: R,
    send: impl Fn(R, AbortSignal) -> F + 'static,
) -> UseStateHandle<Loading<T>>
where
    R: Clone + PartialEq + 'static,
    T: 'static,
    F: Future<Output = Loading<T>> + 'static,
{
    let state = use_state(|| Loading::Waiting);
    let setter = state.setter();
    let next = use_mut_ref(|| None);
    let is_busy = use_mut_ref(|| false);
    let signal = use_memo((), |()| AbortOnDrop::new()).signal();
    use_effect_with(request, move |request| {
        next.replace(Some(request.clone()));
        let was_busy = is_busy.replace(true);
        if !was_busy {
            spawn_local(async move {
                while let Some(request) = next.take() {
                    setter.set(send(request, signal.clone()).await);
                }
                is_busy.replace(false);
            });
        }
    });
    state
}
