//! Everything the page shows, and the reducer that changes it.

use std::collections::BTreeMap;
use std::rc::Rc;

use yew::{AttrValue, Reducible, UseReducerHandle};

use super::api::{Answer, Progress};
use super::examples::EXAMPLES;

pub(super) type Store = UseReducerHandle<State>;

#[derive(Clone, PartialEq)]
pub(super) enum Problem {
    Text(AttrValue),
    /// Compressed, or too large to edit.
    File {
        name: AttrValue,
        bytes: Rc<[u8]>,
    },
}

/// Tells a run's messages from those of the runs it replaced.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct RunId(u32);

#[derive(Clone, Default, PartialEq)]
pub(super) enum Phase {
    #[default]
    Idle,
    Opening,
    Running(f64),
    Stopping,
    Solved(Rc<Answer>),
    Failed(AttrValue),
}

#[derive(Clone, PartialEq)]
pub(super) struct State {
    pub problem: Problem,
    /// The user's own work that opening something else replaced, oldest first.
    pub replaced: Vec<Problem>,
    /// The options of `solve` that the user filled in.
    pub options: BTreeMap<&'static str, String>,
    pub run: RunId,
    pub phase: Phase,
    /// The best objective against seconds; the last point is the present.
    pub trace: Vec<(f64, f64)>,
    /// Whether the problem or the options changed since the run began.
    pub is_stale: bool,
}

pub(super) enum Action {
    Edited(String),
    OptionChanged(&'static str, String),
    ExampleChosen(&'static str),
    FileChosen,
    FileRead(Result<Problem, String>),
    RestoreRequested,
    SolveRequested,
    StopRequested,
    Progressed(RunId, Progress),
    Ended(RunId, Result<Answer, Option<String>>),
}

impl Default for State {
    fn default() -> Self {
        Self {
            problem: Problem::Text(EXAMPLES[0].into()),
            replaced: Vec::new(),
            options: BTreeMap::new(),
            run: RunId::default(),
            phase: Phase::Running(0.0),
            trace: Vec::new(),
            is_stale: false,
        }
    }
}

impl State {
    /// Drops the present run and its answer.
    fn restart(&mut self, phase: Phase) {
        (self.run, self.phase, self.is_stale) = (RunId(self.run.0 + 1), phase, false);
        self.trace.clear();
    }

    /// Shows another problem. How the last one was read, and its target, do not carry over.
    /// The last one is kept, at `place` among the replaced, unless the examples menu has it.
    fn open(&mut self, problem: Problem, phase: Phase, place: usize) {
        self.options.retain(|name, _| !["format", "sense", "vartype", "target"].contains(name));
        self.restart(phase);
        match std::mem::replace(&mut self.problem, problem) {
            Problem::Text(text) if text.is_empty() || EXAMPLES.contains(&text.as_str()) => {}
            own => self.replaced.insert(place, own),
        }
    }

    fn record(&mut self, seconds: f64, best: Option<f64>) {
        let Some(best) = best else { return };
        if matches!(self.trace[..], [.., (_, before), (_, last)] if before == last) {
            self.trace.pop();
        }
        self.trace.push((seconds, best));
    }
}

impl Reducible for State {
    type Action = Action;

    fn reduce(mut self: Rc<Self>, action: Action) -> Rc<Self> {
        let state = Rc::make_mut(&mut self);
        match action {
            Action::Edited(text) => {
                (state.problem, state.is_stale) = (Problem::Text(text.into()), true)
            }
            Action::OptionChanged(name, value) => {
                state.options.insert(name, value.trim().to_owned());
                state.options.retain(|_, value| !value.is_empty());
                state.is_stale = true;
            }
            Action::ExampleChosen(text) => {
                state.open(Problem::Text(text.into()), Phase::Running(0.0), state.replaced.len());
            }
            Action::FileChosen => state.restart(Phase::Opening),
            Action::FileRead(Ok(problem)) => state.open(problem, Phase::Idle, state.replaced.len()),
            Action::FileRead(Err(message)) => state.phase = Phase::Failed(message.into()),
            Action::RestoreRequested => {
                if let Some(problem) = state.replaced.pop() {
                    state.open(problem, Phase::Idle, 0);
                }
            }
            Action::SolveRequested => state.restart(Phase::Running(0.0)),
            Action::StopRequested if matches!(state.phase, Phase::Running(_)) => {
                state.phase = Phase::Stopping;
            }
            Action::Progressed(run, progress) if run == state.run => {
                state.record(progress.seconds, progress.best);
                if let Phase::Running(fraction) = &mut state.phase {
                    *fraction = progress.fraction;
                }
            }
            Action::Ended(run, outcome) if run == state.run => {
                state.phase = match outcome {
                    Ok(answer) => {
                        state.record(answer.report.seconds, answer.report.objective);
                        Phase::Solved(Rc::new(answer))
                    }
                    Err(Some(message)) => Phase::Failed(message.into()),
                    Err(None) => Phase::Idle,
                };
            }
            Action::StopRequested | Action::Progressed(..) | Action::Ended(..) => {}
        }
        self
    }
}
