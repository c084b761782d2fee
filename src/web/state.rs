//! Everything the page shows, and the reducer that changes it.

use std::rc::Rc;

use js_sys::Uint8Array;
use serde::Deserialize;
use serde_json::{Value, json};
use yew::{AttrValue, Reducible, UseReducerHandle};

use super::glue::{self, Progress};
use super::views::{Checked, Opened};
use super::work::{Answer, Options, Problem, Work};
use crate::examples::EXAMPLES;
use crate::run::Report;
use crate::run::project::Record;

pub(super) type Store = UseReducerHandle<State>;

/// The options that belong to one run of one problem, and so do not stay with the work.
const PASSING: [&str; 5] = ["steps", "gammas", "betas", "register", "drive"];
/// The runs that are kept.
const MOST_RUNS: usize = 40;
/// The seconds that a run gets if nobody pressed Solve: as the user types, and from a link.
const UNASKED: [f64; 2] = [1.0, 30.0];

/// How the page around an embedded playground wants it.
#[derive(Clone, Default, PartialEq, Deserialize)]
#[serde(default)]
pub(super) struct Embedding {
    pub readonly: bool,
    pub tabs: Option<Vec<String>>,
    pub options: Options,
}

#[derive(Clone, Default, PartialEq)]
pub(super) enum Phase {
    Idle,
    #[default]
    Opening,
    /// With the share that is done.
    Running(f64),
    Stopping,
    Solved,
    Failed(AttrValue),
}

#[derive(Clone, PartialEq)]
pub(super) struct State {
    pub work: Work,
    /// Counts the problems opened in this tab, so that each has its own undo history and storage.
    pub document: u32,
    /// Whether the work is the user's own, and so worth storing.
    pub is_own: bool,
    pub runs: Rc<Vec<Record>>,
    pub checked: Rc<Checked>,
    /// The number of the latest run, what it solves, and whether typing started it.
    pub run: (u32, Work, bool),
    pub phase: Phase,
    pub answer: Option<Rc<Answer>>,
    /// The best objective against seconds; the last point is the present.
    pub trace: Vec<(f64, f64)>,
    /// Whether the work changed since the run began.
    pub is_stale: bool,
    pub notice: Option<AttrValue>,
    pub shows_hardware: bool,
    pub embedding: Option<Rc<Embedding>>,
}

/// Where opened work came from.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Origin {
    File,
    Storage,
    Link,
}

pub(super) enum Action {
    Edited(String),
    /// An option, or an entry of `set` or `data`, got this value.
    OptionChanged(Option<&'static str>, String, Value),
    ExampleChosen(usize),
    Cleared,
    OpeningBegan,
    Opened(Origin, Result<(Opened, Uint8Array), String>),
    Embedded(Embedding),
    Checked(Work, Checked),
    SolveRequested,
    /// With these options on top, for this run alone.
    SolveWith(Options),
    /// An answer from a provider.
    Received(Box<Answer>),
    HardwareToggled,
    ContinueRequested,
    ReplayRequested(usize),
    StopRequested,
    Progressed(u32, Progress),
    Ended(u32, Result<Box<Answer>, Option<String>>),
    RunsCleared,
    Noticed(Option<String>),
}

impl Default for State {
    fn default() -> Self {
        let work = Work { problem: Problem::Text("".into()), options: Rc::default() };
        let (document, is_own, runs, checked, phase, answer, trace, is_stale, notice, embedding) =
            Default::default();
        Self {
            run: (0, work.clone(), false),
            work,
            document,
            is_own,
            runs,
            checked,
            phase,
            answer,
            trace,
            is_stale,
            notice,
            shows_hardware: false,
            embedding,
        }
    }
}

impl State {
    pub fn is_running(&self) -> bool {
        matches!(self.phase, Phase::Running(_))
    }

    /// Drops the present run, if any.
    fn enter(&mut self, phase: Phase) {
        (self.run.0, self.phase, self.is_stale) = (self.run.0 + 1, phase, false);
        self.trace.clear();
    }

    fn start(&mut self, work: Work, is_casual: bool) {
        self.enter(Phase::Running(0.0));
        (self.run.1, self.run.2) = (work, is_casual);
    }

    /// Shows other work. What was here is in storage already, if it was the user's.
    fn open(&mut self, work: Work, runs: Vec<Record>, is_own: bool) {
        self.enter(Phase::Idle);
        self.work =
            work.with(|options| options.retain(|name, _| !PASSING.contains(&name.as_str())));
        (self.document, self.is_own, self.runs) = (self.document + 1, is_own, runs.into());
        (self.answer, self.checked, self.notice) = (None, Rc::default(), None);
    }

    /// Starts a run that nobody pressed Solve for, within a time that nobody would mind.
    fn start_unasked(&mut self, work: &Work) {
        let has = |name: &str| work.options.contains_key(name);
        let is_counted = has("steps") || has("reads") || has("sweeps");
        let time = work.options.get("time").and_then(Value::as_f64).filter(|_| !has("steps"));
        let time = time.map(|time| time.min(UNASKED[1] / 3.0)).or(is_counted.then_some(UNASKED[1]));
        self.start(work.with_option(None, "time", json!(time)), false);
    }

    fn change(&mut self, work: Work) {
        if let (Problem::Text(old), true) = (&self.work.problem, work.problem != self.work.problem)
        {
            // Runs on the old text keep it, so that they can still be replayed.
            if self.runs.iter().any(|run| run.text.is_none()) {
                Rc::make_mut(&mut self.runs)
                    .iter_mut()
                    .for_each(|run| _ = run.text.get_or_insert_with(|| old.to_string()));
            }
        }
        (self.work, self.is_stale, self.is_own) = (work, true, true);
    }

    fn arrive(
        &mut self,
        origin: Origin,
        Opened { name, is_data, mut options, runs, .. }: Opened,
        bytes: Uint8Array,
    ) {
        if let (true, Some(Value::Object(data))) = (is_data, options.get("data")) {
            let work = data.iter().fold(self.work.clone(), |work, (name, text)| {
                work.with_option(Some("data"), name, text.clone())
            });
            self.enter(if self.answer.is_some() { Phase::Solved } else { Phase::Idle });
            return self.change(work);
        }
        options.extend(self.embedding.iter().flat_map(|embedding| embedding.options.clone()));
        let work = Work::opened(name, bytes, options);
        self.open(work.clone(), runs, origin != Origin::Link);
        self.is_stale = origin == Origin::Storage;
        if origin == Origin::Link {
            self.start_unasked(&work);
        }
    }

    fn trace(&mut self, seconds: f64, best: Option<f64>) {
        let Some(best) = best else { return };
        if matches!(self.trace[..], [.., (_, before), (_, last)] if before == last) {
            self.trace.pop();
        }
        self.trace.push((seconds, best));
    }

    fn finish(&mut self, answer: Answer) {
        let Report { objective, seconds, ref samples, .. } = answer.report;
        self.trace(seconds, objective);
        if !self.run.2 {
            let reads = |counts: &dyn Fn(&crate::run::Level) -> bool| {
                samples.iter().filter(|level| counts(level)).map(|level| level.count).sum()
            };
            let name = |value: Value| value.as_str().unwrap_or_default().to_owned();
            let record = Record {
                options: (*answer.repeatable().options).clone(),
                text: if let (Problem::Text(text), true) =
                    (&answer.work.problem, answer.work.problem != self.work.problem)
                {
                    Some(text.to_string())
                } else {
                    None
                },
                solver: name(json!(answer.report.solver)),
                status: name(json!(answer.report.status)),
                trace: self
                    .trace
                    .iter()
                    .rev()
                    .step_by(self.trace.len() / 60 + 1)
                    .rev()
                    .copied()
                    .collect(),
                reads: [
                    reads(&|level| level.feasible && Some(level.objective) == objective),
                    reads(&|level| level.feasible),
                    reads(&|_| true),
                ],
                objective,
                seconds,
            };
            let runs = Rc::make_mut(&mut self.runs);
            runs.drain(..(runs.len() + 1).saturating_sub(MOST_RUNS));
            runs.push(record);
        }
        (self.answer, self.phase) = (Some(Rc::new(answer)), Phase::Solved);
    }

    fn replay(&mut self, Record { options, text, .. }: Record) {
        let problem = text.map_or(self.work.problem.clone(), |text| Problem::Text(text.into()));
        let work = Work { problem, options: options.into() };
        // A run on other text or data opens as work of its own, and leaves this one in storage.
        if work.problem != self.work.problem
            || work.options.get("data") != self.work.options.get("data")
        {
            let was_own = self.is_own;
            self.change(work.clone());
            let mut runs = self.runs.to_vec();
            for run in &mut runs {
                run.text.take_if(
                    |text| matches!(&work.problem, Problem::Text(now) if now.as_str() == text),
                );
            }
            self.open(work.clone(), runs, true);
            self.notice = was_own.then(|| {
                "This is that run's problem. The later one is kept under Examples.".into()
            });
        }
        self.work = work.with(|options| {
            options.retain(|name, _| {
                !PASSING.iter().chain(&["start", "seed"]).any(|passing| passing == name)
            })
        });
        self.start(work, false);
    }
}

impl Reducible for State {
    type Action = Action;

    fn reduce(mut self: Rc<Self>, action: Action) -> Rc<Self> {
        let state = Rc::make_mut(&mut self);
        let of_text = |text: &'static str| Work {
            problem: Problem::Text(text.into()),
            options: Rc::default(),
        };
        match action {
            Action::Edited(text) => {
                let kept = state.embedding.iter().flat_map(|embedding| embedding.options.clone());
                state.change(state.work.edited(text).with(|options| options.extend(kept)))
            }
            Action::OptionChanged(group, name, value) => {
                state.change(state.work.with_option(group, &name, value))
            }
            Action::ExampleChosen(number) => {
                state.open(
                    of_text(EXAMPLES.get(number).unwrap_or(&EXAMPLES[0]).1),
                    Vec::new(),
                    false,
                );
                state.start(state.work.clone(), false);
            }
            Action::Cleared => state.open(of_text(""), Vec::new(), false),
            Action::OpeningBegan => state.enter(Phase::Opening),
            Action::Opened(origin, Ok((opened, bytes))) => state.arrive(origin, opened, bytes),
            Action::Opened(_, Err(message)) => {
                (state.phase, state.answer) = (Phase::Failed(message.into()), None)
            }
            Action::Embedded(embedding) => state.embedding = Some(Rc::new(embedding)),
            Action::Checked(work, mut checked) if work == state.work => {
                let is_long = ["reads", "sweeps", "time", "all"]
                    .iter()
                    .any(|name| work.options.contains_key(*name))
                    || work
                        .options
                        .get("solver")
                        .is_some_and(|solver| solver == "qaoa" || solver == "atoms");
                let may_start = state.is_stale
                    && state.phase != Phase::Opening
                    && (!state.is_running() || state.run.2);
                if checked.is_small && may_start && !is_long {
                    state.start(work.with_option(None, "time", json!(UNASKED[0])), true);
                }
                // The controls stay while the text is broken, since one of them may be the cure.
                if !checked.diagnostics.is_empty() {
                    (checked.parameters, checked.choices) =
                        (state.checked.parameters.clone(), state.checked.choices.clone());
                }
                state.checked = Rc::new(checked);
            }
            Action::SolveRequested if state.phase != Phase::Opening => {
                state.start(state.work.clone(), false)
            }
            Action::SolveWith(options) => state.start(
                options.into_iter().fold(state.work.clone(), |work, (name, value)| {
                    work.with_option(None, &name, value)
                }),
                false,
            ),
            Action::Received(mut answer) => {
                // The same file, opened again, is other bytes in memory.
                if answer.work.file_name().is_some()
                    && answer.work.file_name() == state.work.file_name()
                    && glue::are_equal(&answer.work.problem.input(), &state.work.problem.input())
                {
                    answer.work.problem = state.work.problem.clone();
                }
                if !answer.work.is_same_problem(&state.work) {
                    state.open(answer.work.clone(), Vec::new(), false);
                }
                state.start(answer.work.clone(), false);
                state.finish(*answer);
            }
            Action::HardwareToggled => state.shows_hardware ^= true,
            Action::ContinueRequested => {
                let report = state.answer.as_ref().and_then(|answer| {
                    serde_json::from_str::<Value>(&answer.json.as_string()?).ok()
                });
                state.start(
                    state.work.with_option(
                        None,
                        "start",
                        report.unwrap_or_default()["assignment"].clone(),
                    ),
                    false,
                );
            }
            Action::ReplayRequested(run) => {
                state.runs.get(run).cloned().into_iter().for_each(|record| state.replay(record))
            }
            Action::StopRequested if state.is_running() => state.phase = Phase::Stopping,
            Action::Progressed(run, progress) if run == state.run.0 => {
                state.trace(progress.seconds, progress.best);
                if let Phase::Running(fraction) = &mut state.phase {
                    *fraction = progress.fraction;
                }
            }
            Action::Ended(run, outcome) if run == state.run.0 => match outcome {
                Ok(answer) => state.finish(*answer),
                Err(message) => {
                    (state.phase, state.answer) =
                        (message.map_or(Phase::Idle, |message| Phase::Failed(message.into())), None)
                }
            },
            Action::RunsCleared => state.runs = Rc::default(),
            Action::Noticed(notice) => state.notice = notice.map(Into::into),
            Action::Checked(..)
            | Action::SolveRequested
            | Action::StopRequested
            | Action::Progressed(..)
            | Action::Ended(..) => {}
        }
        self
    }
}
