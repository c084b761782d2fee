//! Having the laboratory's worker do things, from a panel.

use std::cell::RefCell;
use std::rc::Rc;

use js_sys::Uint8Array;
use serde::de::DeserializeOwned;
use web_sys::{AbortController, AbortSignal};
use yew::platform::spawn_local;
use yew::prelude::*;

use crate::web::glue;
use crate::web::lab::tasks::{News, Task};
use crate::web::views::to_json;
use crate::web::work::Work;

pub(super) async fn perform<T: DeserializeOwned>(
    work: Option<&Work>,
    task: &Task,
) -> Result<(T, Uint8Array), String> {
    glue::perform(work, &to_json(task), None, |_| ()).await
}

/// The reply to the latest question. While one is being answered the next waits, and any between are dropped.
#[hook]
pub(super) fn use_view<T>(work: Option<Work>, task: Task) -> Option<Rc<Result<T, String>>>
where
    T: DeserializeOwned + 'static,
{
    let (reply, waiting, is_busy) =
        (use_state(|| None), use_mut_ref(|| None), use_mut_ref(|| false));
    let (setter, ending) = (reply.setter(), use_memo((), |()| Ending::new()));
    let signal = ending.signal();
    use_effect_with((work, task), move |asked| {
        waiting.replace(Some(asked.clone()));
        if !is_busy.replace(true) {
            spawn_local(async move {
                while let Some((work, task)) = waiting.take() {
                    setter.set(Some(Rc::new(
                        glue::perform(work.as_ref(), &to_json(&task), signal.as_ref(), |_| ())
                            .await
                            .map(|reply| reply.0),
                    )));
                }
                is_busy.replace(false);
            });
        }
    });
    (*reply).clone()
}

/// Stops its work when it is dropped.
pub(super) struct Ending(Option<AbortController>);

impl Ending {
    pub fn new() -> Self {
        Self(AbortController::new().ok())
    }

    pub fn signal(&self) -> Option<AbortSignal> {
        self.0.as_ref().map(AbortController::signal)
    }
}

impl Drop for Ending {
    fn drop(&mut self) {
        self.0.iter().for_each(AbortController::abort);
    }
}

/// Long work that the user started, with its progress and its trials.
#[derive(Clone)]
pub(super) struct Errand {
    state: Rc<RefCell<Progress>>,
    redraw: UseForceUpdateHandle,
}

#[derive(Default)]
struct Progress {
    running: Option<Ending>,
    fraction: f64,
    trials: Vec<f64>,
    error: Option<String>,
}

#[hook]
pub(super) fn use_errand() -> Errand {
    let errand = Errand { state: use_mut_ref(Progress::default), redraw: use_force_update() };
    let state = Rc::clone(&errand.state);
    use_effect_with((), |()| move || drop(state.take()));
    errand
}

impl Errand {
    /// Replaces any errand that is still running.
    pub fn start<T: DeserializeOwned>(
        &self,
        work: Work,
        task: Task,
        done: impl FnOnce(T) + 'static,
    ) {
        let (this, ending) = (self.clone(), Ending::new());
        let signal = ending.signal();
        self.state.replace(Progress { running: Some(ending), ..Progress::default() });
        self.redraw.force_update();
        spawn_local(async move {
            let (hearer, drawn) = (this.clone(), std::cell::Cell::new(0.0));
            let hear = move |news: String| {
                let (News { fraction, value, .. }, mut state) =
                    (serde_json::from_str(&news).unwrap_or_default(), hearer.state.borrow_mut());
                state.fraction = fraction;
                state.trials.extend(value);
                if js_sys::Date::now() > drawn.get() + 100.0 {
                    drawn.set(js_sys::Date::now());
                    drop(state);
                    hearer.redraw.force_update();
                }
            };
            let reply = glue::perform(Some(&work), &to_json(&task), signal.as_ref(), hear).await;
            if !signal.as_ref().is_some_and(AbortSignal::aborted) {
                this.state.borrow_mut().running.take();
                this.state.borrow_mut().error = reply.as_ref().err().cloned();
                if let Ok((reply, _)) = reply {
                    done(reply);
                }
                this.redraw.force_update();
            }
        });
    }

    pub fn trials(&self) -> Vec<f64> {
        self.state.borrow().trials.clone()
    }

    /// Its progress with a button that stops it, or what went wrong.
    pub fn view(&self, name: &str) -> Html {
        let (state, this) = (self.state.borrow(), self.clone());
        let onclick = move |_| {
            this.state.borrow_mut().running.take();
            this.redraw.force_update();
        };
        html! {
            <>
                if state.running.is_some() {
                    <div class="errand" aria-busy="true"><progress aria-label={name.to_owned()} value={state.fraction.to_string()} /><button {onclick}>{ format!("Stop {name}") }</button></div>
                }
                if let Some(error) = &state.error { <pre class="error" role="alert">{ error }</pre> }
            </>
        }
    }
}
