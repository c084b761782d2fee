//! A long task of the laboratory that runs an optimiser: its progress, its Stop button, and the
//! plot of its trials.

use std::cell::RefCell;
use std::rc::Rc;

use serde::de::DeserializeOwned;
use yew::platform::spawn_local;
use yew::prelude::*;

use crate::web::messages::tasks::{Task, TaskProgress};
use crate::web::page::plots::{self, Axis, Frame, Series};
use crate::web::page::widgets::{alert, legend, plot};
use crate::web::page::workers::{self, AbortOnDrop};
use crate::web::state::Work;

/// An optimiser may report thousands of trials a second, which is too often to draw.
const REDRAW_MILLISECONDS: f64 = 100.0;

#[derive(Clone)]
pub(super) struct Training {
    state: Rc<RefCell<TrainingState>>,
    redraw: UseForceUpdateHandle,
}

#[derive(Default)]
struct TrainingState {
    /// `None` unless the task is running.
    task: Option<AbortOnDrop>,
    fraction: f64,
    trials: Vec<f64>,
    error: Option<String>,
    /// In milliseconds, by JavaScript's clock.
    last_drawn: f64,
}

/// The task stops when the component goes.
#[hook]
pub(super) fn use_training() -> Training {
    let state = use_mut_ref(TrainingState::default);
    let redraw = use_force_update();
    use_effect_with((), {
        let state = Rc::clone(&state);
        move |()| move || state.borrow_mut().task = None
    });
    Training { state, redraw }
}

impl Training {
    /// Starts a task, in place of any that is still running.
    pub fn start<T: DeserializeOwned + 'static>(&self, work: Work, task: Task, done: Callback<T>) {
        let guard = AbortOnDrop::new();
        let signal = guard.signal();
        self.change(|state| *state = TrainingState { task: Some(guard), ..Default::default() });
        let this = self.clone();
        spawn_local(async move {
            let listener = this.clone();
            let on_progress = move |progress| listener.take_progress(&progress);
            let reply =
                workers::perform_with_progress(&work, &task, Some(&signal), on_progress).await;
            if signal.aborted() {
                return;
            }
            let result = reply.and_then(|reply| reply.value());
            this.change(|state| {
                state.task = None;
                state.error = result.as_ref().err().cloned();
            });
            if let Ok(value) = result {
                done.emit(value);
            }
        });
    }

    fn change(&self, change: impl FnOnce(&mut TrainingState)) {
        change(&mut self.state.borrow_mut());
        self.redraw.force_update();
    }

    fn take_progress(&self, progress: &TaskProgress) {
        let now = js_sys::Date::now();
        let is_due = {
            let mut state = self.state.borrow_mut();
            state.fraction = progress.fraction;
            if let Some(trial) = progress.trial {
                state.trials.push(trial);
            }
            now > state.last_drawn + REDRAW_MILLISECONDS
        };
        if is_due {
            self.change(|state| state.last_drawn = now);
        }
    }

    /// The progress with a button that stops the task, or what went wrong.
    pub fn status(&self, name: &str) -> Html {
        let state = self.state.borrow();
        let this = self.clone();
        let stop = move |_| this.change(|state| state.task = None);
        html! {
            <>
                if state.task.is_some() {
                    <div class="task" aria-busy="true">
                        <progress aria-label={name.to_owned()} value={state.fraction.to_string()} />
                        <button onclick={stop}>{ format!("Stop {name}") }</button>
                    </div>
                }
                if let Some(message) = &state.error { { alert(message) } }
            </>
        }
    }

    /// The trials and the best so far: those of this task, or else the `reported` ones of a run.
    pub fn plot(&self, caption: &str, reported: &[f64]) -> Html {
        let state = self.state.borrow();
        let values = if state.trials.is_empty() { reported } else { &state.trials };
        let mut trials = Series::new();
        let mut bests = Series::new();
        let mut best = f64::MAX;
        for (number, &value) in (1..).map(f64::from).zip(values) {
            best = best.min(value);
            trials.push((number, value));
            bests.push((number, best));
        }
        let frame = Frame::new(
            Axis::spanning("Trial", trials.iter().map(|&(number, _)| number)),
            Axis::around("Expected cost", values.iter().copied()),
        );
        let svg = plots::lines(&frame, &[bests, trials]);
        html! {
            if svg.is_some() {
                <div>{ plot(caption, svg) }{ legend(&["best so far", "each trial"]) }</div>
            }
        }
    }
}
