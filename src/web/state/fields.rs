//! What the page's state is made of.

use std::rc::Rc;

use serde::Deserialize;

use super::gallery::Example;
use super::{Answer, Bytes, History, Options, View, Work};
use crate::text::rounded;
use crate::web::messages::Check;

#[derive(Clone, Default, PartialEq)]
pub(crate) struct State {
    pub work: Work,
    /// Counts the problems opened in this tab, so that each has its own undo history and storage.
    pub document: u32,
    /// Counts the times that a parameter's control rewrote the text, which the editor has to follow.
    pub rewrites: u32,
    /// The example that the work began as.
    pub example: Option<Example>,
    /// Whether the work is the user's own, and so worth storing. An untouched example or link is not.
    pub is_own: bool,
    /// Whether the user has changed the work since it was opened.
    pub is_edited: bool,
    pub history: History,
    /// How the work read when it was last checked.
    pub check: Rc<Check>,
    /// The latest run, which may have ended.
    pub run: Run,
    pub phase: Phase,
    pub answer: Option<Rc<Answer>>,
    /// The latest answer that a run in this tab proved optimal. The history's records would not do,
    /// since a file can put any there.
    pub proved: Option<Rc<Answer>>,
    /// Pairs of seconds and the run's best objective by then. The last is the present.
    pub trace: Vec<(f64, f64)>,
    /// The run's best sample so far, packed, once it has gone on for a while.
    pub best_so_far: Option<Bytes>,
    /// Whether the work has changed since the run began.
    pub is_stale: bool,
    /// Whether the changed work is to be solved as soon as the run that the user asked for has ended.
    pub is_edit_waiting: bool,
    /// What the objective of the latest run measures. An edit does not change it, though it may the check's.
    pub objective_name: Option<String>,
    /// A message that stays until the user dismisses it.
    pub notice: Option<String>,
    /// The long jobs that are going on beside the run, such as a sweep.
    pub jobs: Vec<JobProgress>,
    pub view: View,
    pub shows_hardware: bool,
    /// `None` unless the playground is in another page's frame.
    pub embedding: Option<Rc<Embedding>>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Phase {
    #[default]
    Opening,
    Idle,
    /// `fraction` is the part that is done, from 0 to 1.
    Running {
        fraction: f64,
    },
    /// The workers were told to stop, and have yet to report.
    Stopping,
    Solved,
    Failed(String),
}

#[derive(Clone, Default, PartialEq)]
pub(crate) struct Run {
    /// Messages from workers carry this number, so that those of a replaced run can be ignored.
    pub id: u32,
    pub work: Work,
    pub cause: RunCause,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum RunCause {
    /// The user pressed a button. An edit waits for this run to end.
    #[default]
    Request,
    /// The user opened an example, a file or a link without an answer. An edit may replace this run.
    Opening,
    /// The user edited a small problem. The next edit may replace this run.
    Edit,
    /// A link's answer is on show, and this repeats the run that found it, to regain its samples
    /// and any proof. The link's answer stays unless this run ends at the same values.
    LinkAnswer,
}

/// How a long job stands.
#[derive(Clone, PartialEq)]
pub(crate) struct JobProgress {
    pub id: u32,
    pub name: &'static str,
    /// The part that is done, from 0 to 1, if the job can tell.
    pub fraction: Option<f64>,
    /// Its latest word on how it stands, in place of its name.
    pub note: Option<String>,
    /// Whether it is to stop. It stays listed until it has.
    pub is_stopped: bool,
}

/// How the page around an embedded playground wants it.
#[derive(Clone, Default, PartialEq, Deserialize)]
#[serde(default)]
pub(crate) struct Embedding {
    pub readonly: bool,
    /// The names of the tabs to show, in place of the usual few.
    pub tabs: Option<Vec<String>>,
    /// These override the options of whatever is opened or typed.
    pub options: Options,
}

impl State {
    pub fn is_running(&self) -> bool {
        matches!(self.phase, Phase::Running { .. })
    }

    /// Whether the workers have yet to report on the run, even if they were told to stop.
    pub fn is_awaiting_run(&self) -> bool {
        matches!(self.phase, Phase::Running { .. } | Phase::Stopping)
    }

    /// Whether some run has proved that no answer to this one's problem is better.
    pub fn is_proved(&self, answer: &Answer) -> bool {
        self.proved.as_ref().is_some_and(|proved| {
            proved.work.is_same_problem(&answer.work)
                && proved.report.objective.map(rounded) == answer.report.objective.map(rounded)
        })
    }

    /// Whether the Stop button has anything to stop.
    pub fn can_stop(&self) -> bool {
        self.is_running() || self.jobs.iter().any(|job| !job.is_stopped)
    }

    /// Whether a link's run is being repeated behind the link's answer.
    pub fn is_repeating_link(&self) -> bool {
        self.run.cause == RunCause::LinkAnswer && self.is_awaiting_run()
    }

    /// The answer, if it is final and for the work as it stands.
    pub fn current_answer(&self) -> Option<&Rc<Answer>> {
        let is_final = self.phase == Phase::Solved || self.is_repeating_link();
        self.answer.as_ref().filter(|_| is_final && !self.is_stale)
    }
}
