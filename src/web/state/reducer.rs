//! The reducer: what each [`Action`] does to the [`State`].

use std::rc::Rc;

use serde_json::Value;

use super::history::kind_of_run;
use super::{
    Action, Answer, History, JobProgress, Opened, OpenedWork, Options, Origin, Phase, Problem, Run,
    RunCause, RunProgress, State, Work,
};
use crate::examples::EXAMPLES;
use crate::run::Status;
use crate::run::project::{OptionName, RunKind};
use crate::text::rounded;
use crate::web::messages::Check;
use crate::web::state::{Example, LESSONS, Literal};

/// The seconds of a run that an edit starts.
const SECONDS_AFTER_EDIT: f64 = 1.0;
/// The most seconds that a link's own time limit is taken at.
const MOST_LINK_SECONDS: f64 = 10.0;
/// The cap on a link's run that counts its work, and so has no time limit of its own.
const COUNTED_LINK_SECONDS: f64 = 30.0;

const MODEL_IS_KEPT: &str = "This file is a new problem. Your model is kept under Your work.";

/// The options that belong to one run of one problem, and so do not stay with opened work.
const ONE_RUN_OPTIONS: [OptionName; 5] = [
    OptionName::Steps,
    OptionName::Gammas,
    OptionName::Betas,
    OptionName::Register,
    OptionName::Drive,
];

#[cfg(feature = "web")]
impl yew::Reducible for State {
    type Action = Action;

    fn reduce(mut self: Rc<Self>, action: Action) -> Rc<Self> {
        Rc::make_mut(&mut self).apply(action);
        self
    }
}

impl State {
    pub fn apply(&mut self, action: Action) {
        match action {
            Action::TextEdited(text) => {
                let work = self.with_embedding_options(&self.work.edited(&text));
                self.change_work(work);
            }
            Action::OptionChanged(name, value) => {
                self.change_options(|options| options.with(name, value));
            }
            Action::ParameterChanged { name, value } => self.change_parameter(&name, value),
            Action::DataChanged { name, text } => {
                self.change_options(|options| options.with_entry(OptionName::Data, &name, text));
            }
            Action::SettingsReset => self.reset_settings(),
            Action::Checked(work, check) => self.take_check(&work, *check),

            Action::ExampleChosen(position) => self.open_example(position),
            Action::EmptyPageChosen => self.open_document(&Work::default(), History::default()),
            Action::OpeningBegan => self.drop_run(Phase::Opening),
            Action::Opened(origin, Opened::Work(opened)) => self.open_work(origin, opened),
            Action::Opened(_, Opened::Data(data)) => self.add_data(&data),
            Action::OpeningFailed(message) => self.lose_answer(Phase::Failed(message)),
            Action::Embedded(embedding) => self.embedding = Some(Rc::new(embedding)),

            Action::SolveRequested => self.solve_with(Vec::new()),
            Action::SolveRequestedWith(options) => self.solve_with(options),
            Action::ContinueRequested => {
                let start = self.answer.as_deref().map(Answer::assignment).unwrap_or_default();
                self.solve_with(vec![(OptionName::Start, start)]);
            }
            Action::ReplayRequested(position) => self.replay(position),
            Action::StopRequested => {
                self.stop_run();
                self.stop_jobs();
            }
            Action::RunProgressed { id, .. }
            | Action::RunImproved { id, .. }
            | Action::RunFinished { id, .. }
            | Action::RunAborted { id }
            | Action::RunFailed { id, .. }
                if id != self.run.id => {}
            Action::RunProgressed { progress, .. } => self.take_progress(progress),
            Action::RunImproved { best, .. } => self.best_so_far = Some(best),
            Action::RunFinished { answer, .. } => {
                self.finish_run(*answer);
                self.solve_waiting_edit();
            }
            Action::RunAborted { .. } => self.return_to_last_answer(),
            Action::RunFailed { message, .. } => {
                self.end_run_without_answer(Phase::Failed(message));
                self.solve_waiting_edit();
            }
            Action::ProviderAnswered(answer) => self.show_provider_answer(*answer),

            Action::JobBegan { id, name } => {
                self.jobs.push(JobProgress {
                    id,
                    name,
                    fraction: None,
                    note: None,
                    is_stopped: false,
                });
            }
            Action::JobProgressed { id, fraction } => {
                if let Some(job) = self.jobs.iter_mut().find(|job| job.id == id) {
                    job.fraction = Some(fraction);
                }
            }
            Action::JobNoted { id, note } => {
                if let Some(job) = self.jobs.iter_mut().find(|job| job.id == id) {
                    job.note = Some(note);
                }
            }
            Action::JobEnded { id } => self.jobs.retain(|job| job.id != id),

            Action::ViewChosen(view) => self.view = view,
            Action::HardwareToggled => self.shows_hardware = !self.shows_hardware,
            Action::HistoryCleared => self.history = History::default(),
            Action::ComparisonBegan => self.history.remove_comparison(),
            Action::MethodCompared { answer, trace } => {
                self.history.add(RunKind::Comparison, &answer, &trace, &self.work.problem);
                self.note_proof(&Rc::from(answer));
            }
            Action::NoticeRaised(notice) => self.notice = Some(notice),
            Action::NoticeDismissed => self.notice = None,
        }
    }
}

/// Editing the work.
impl State {
    fn change_work(&mut self, work: Work) {
        if self.is_repeating_link() {
            self.drop_run(Phase::Solved);
        }
        if let Some(old_text) = self.work.problem.text()
            && work.problem != self.work.problem
        {
            self.history.keep_text(old_text);
        }
        self.work = work;
        self.is_stale = true;
        self.is_edit_waiting = false;
        self.is_edited = true;
        self.is_own = true;
    }

    fn change_options(&mut self, change: impl FnOnce(Options) -> Options) {
        self.change_work(self.work.with_options(change));
    }

    /// Writes a parameter's value into its line. What cannot stand there goes into the options.
    fn change_parameter(&mut self, name: &str, value: Option<String>) {
        let literal = self.work.problem.text().and_then(|text| Literal::of(text, name));
        let rewritten = literal.zip(value.as_ref()).and_then(|(old, new)| old.replaced(new));
        let Some(text) = rewritten else {
            return self.change_options(|options| options.with_entry(OptionName::Set, name, value));
        };
        let options = self.work.options.clone().with_entry(OptionName::Set, name, Value::Null);
        self.change_work(Work { problem: Problem::Text(text.into()), options });
        self.rewrites += 1;
    }

    fn reset_settings(&mut self) {
        let inputs = self.work.options.only(&Options::INPUTS);
        if inputs != self.work.options {
            self.change_options(|_| inputs);
        }
    }

    fn with_embedding_options(&self, work: &Work) -> Work {
        match &self.embedding {
            Some(embedding) => work.with_options(|options| options.with_all(&embedding.options)),
            None => work.clone(),
        }
    }

    /// Shows how the work reads, and solves it if it is small and has changed.
    fn take_check(&mut self, checked: &Work, mut check: Check) {
        if *checked != self.work {
            return;
        }
        self.is_edit_waiting = self.is_stale && check.is_small && !may_run_long(&checked.options);
        // The controls stay while the text is broken, since one of them may be the cure.
        if !check.diagnostics.is_empty() {
            check.parameters = self.check.parameters.clone();
            check.choices = self.check.choices.clone();
            check.is_maximising = self.check.is_maximising;
            check.objective_name = self.check.objective_name.clone();
        }
        if !self.is_stale {
            self.objective_name = check.objective_name.clone();
        }
        self.check = Rc::new(check);
        self.solve_waiting_edit();
    }

    /// Starts the short run of an edit, unless that would interrupt what the user asked for.
    fn solve_waiting_edit(&mut self) {
        let has_requested_run = self.is_awaiting_run() && self.run.cause == RunCause::Request;
        if !self.is_edit_waiting || has_requested_run || self.phase == Phase::Opening {
            return;
        }
        let work =
            self.work.with_options(|options| options.with(OptionName::Time, SECONDS_AFTER_EDIT));
        self.start_run(work, RunCause::Edit);
    }
}

/// Opening other work.
impl State {
    /// Replaces the work. What was here is in storage already, if it was the user's own.
    fn open_document(&mut self, work: &Work, history: History) {
        self.drop_run(Phase::Idle);
        self.stop_jobs();
        self.work = work.with_options(|options| options.without(&ONE_RUN_OPTIONS));
        self.document += 1;
        self.example = None;
        self.is_own = false;
        self.is_edited = false;
        self.history = history;
        self.answer = None;
        self.proved = None;
        self.check = Rc::default();
        self.notice = None;
    }

    fn open_example(&mut self, position: usize) {
        let example = Example(if position < EXAMPLES.len() { position } else { 0 });
        // A panel that a lesson opened goes with that lesson.
        let last_lesson = self.example.and_then(Example::lesson);
        self.shows_hardware &= !last_lesson.is_some_and(|lesson| LESSONS[lesson].shows_hardware);
        self.open_document(&Work::of_text(example.text()), History::default());
        self.example = Some(example);
        if let Some(lesson) = example.lesson() {
            self.view = LESSONS[lesson].view;
            self.shows_hardware = LESSONS[lesson].shows_hardware;
        }
        self.start_run(self.work.clone(), RunCause::Opening);
    }

    fn open_work(&mut self, origin: Origin, opened: OpenedWork) {
        let work = self.with_embedding_options(&opened.work);
        let replaces_own_model = self.is_own && self.check.is_model && self.embedding.is_none();
        self.open_document(&work, opened.history);
        self.view = opened.view.unwrap_or(self.view);
        match origin {
            Origin::File => {
                self.is_own = true;
                self.notice = replaces_own_model.then(|| MODEL_IS_KEPT.to_owned());
                self.start_unasked_run(&self.work.clone(), RunCause::Opening);
            }
            Origin::Storage => {
                self.is_own = true;
                self.is_stale = true;
            }
            Origin::Link => self.start_link(&work, opened.link_answer),
        }
    }

    /// Shows a link's answer, if it has a good one, and starts the link's run.
    fn start_link(&mut self, work: &Work, answer: Option<Result<Box<Answer>, String>>) {
        let mut cause = RunCause::Opening;
        match answer {
            Some(Ok(answer)) if answer.work.options.give_same_model(&work.options) => {
                self.answer = Some(Rc::from(answer));
                cause = RunCause::LinkAnswer;
            }
            Some(Err(notice)) => self.notice = Some(notice),
            // An embedding page may have asked for another problem than the answer is for.
            Some(Ok(_)) | None => {}
        }
        self.start_unasked_run(work, cause);
    }

    fn start_unasked_run(&mut self, work: &Work, cause: RunCause) {
        let seconds = unasked_time_limit(&work.options);
        self.start_run(work.with_options(|options| options.with(OptionName::Time, seconds)), cause);
    }

    fn add_data(&mut self, data: &Options) {
        self.change_options(|mut options| {
            for (name, text) in data.entries(OptionName::Data) {
                options = options.with_entry(OptionName::Data, name, text.clone());
            }
            options
        });
        self.start_unasked_run(&self.work.clone(), RunCause::Opening);
    }
}

/// Starting and ending runs.
impl State {
    /// Gives up the present run, if any: its workers are stopped, and their messages ignored.
    fn drop_run(&mut self, phase: Phase) {
        self.run.id += 1;
        self.phase = phase;
        self.is_stale = false;
        self.is_edit_waiting = false;
        self.trace.clear();
        self.best_so_far = None;
    }

    fn start_run(&mut self, work: Work, cause: RunCause) {
        self.drop_run(Phase::Running { fraction: 0.0 });
        self.run = Run { id: self.run.id, work, cause };
        self.objective_name = self.check.objective_name.clone();
    }

    fn solve_with(&mut self, overrides: Vec<(OptionName, Value)>) {
        if self.phase == Phase::Opening {
            return;
        }
        let mut work = self.work.clone();
        for (name, value) in overrides {
            work.options = work.options.with(name, value);
        }
        self.start_run(work, RunCause::Request);
    }

    fn replay(&mut self, position: usize) {
        let Some(record) = self.history.records().get(position).cloned() else { return };
        let problem = match record.text {
            Some(text) => Problem::Text(text.into()),
            None => self.work.problem.clone(),
        };
        let work = Work { problem, options: record.options.into() };
        let has_same_data = work.options.agree_on(&self.work.options, &[OptionName::Data]);
        if work.problem != self.work.problem || !has_same_data {
            self.open_earlier_version(&work);
        }
        self.work = work.with_options(|options| {
            options.without(&ONE_RUN_OPTIONS).without(&[OptionName::Start, OptionName::Seed])
        });
        self.start_run(work, RunCause::Request);
    }

    /// Opens a past run's text and data as a new document, so that the present one stays stored.
    fn open_earlier_version(&mut self, work: &Work) {
        let was_stored = self.is_own;
        let mut history = self.history.clone();
        if let (Some(later), Some(earlier)) = (self.work.problem.text(), work.problem.text()) {
            history.keep_text(later);
            history.drop_text(earlier);
        }
        self.open_document(work, history);
        self.is_own = true;
        if was_stored {
            let notice = "This is that run's problem. The later one is kept under Your work.";
            self.notice = Some(notice.to_owned());
        }
    }

    fn stop_run(&mut self) {
        self.is_edit_waiting = false;
        if self.is_repeating_link() {
            self.drop_run(Phase::Solved);
        } else if self.is_running() {
            self.phase = Phase::Stopping;
        }
    }

    fn stop_jobs(&mut self) {
        for job in &mut self.jobs {
            job.is_stopped = true;
        }
    }

    fn take_progress(&mut self, progress: RunProgress) {
        self.extend_trace(progress.seconds, progress.best);
        if let Phase::Running { fraction } = &mut self.phase {
            *fraction = progress.fraction;
        }
    }

    /// Of a stretch without improvement, the trace keeps only the two ends.
    fn extend_trace(&mut self, seconds: f64, best: Option<f64>) {
        let Some(best) = best else { return };
        if matches!(self.trace[..], [.., (_, before), (_, last)] if before == last) {
            self.trace.pop();
        }
        self.trace.push((seconds, best));
    }

    fn finish_run(&mut self, answer: Answer) {
        let answer = Rc::new(answer);
        self.note_proof(&answer);
        self.extend_trace(answer.report.seconds, answer.report.objective);
        let kind = kind_of_run(&answer, self.run.cause);
        // Stored work is solved as it opens. Recording that would change it just by being looked at.
        if kind != RunKind::Edit || self.is_edited {
            self.history.add(kind, &answer, &self.trace, &self.work.problem);
        }
        let link_answer = self.answer.clone().filter(|_| self.is_repeating_link());
        self.phase = Phase::Solved;
        match link_answer {
            Some(linked) if linked.assignment() != answer.assignment() => {
                self.trace.clear();
                self.notice = other_objective_notice(&linked, &answer);
            }
            Some(_) | None => self.answer = Some(answer),
        }
    }

    fn note_proof(&mut self, answer: &Rc<Answer>) {
        if answer.report.status == Status::Optimal {
            self.proved = Some(Rc::clone(answer));
        }
    }

    /// A run that was stopped before it had a sample leaves the answer that was on show.
    fn return_to_last_answer(&mut self) {
        let Some(answer) = self.answer.clone() else { return self.drop_run(Phase::Idle) };
        self.drop_run(Phase::Solved);
        self.is_stale = !answer.work.is_same_problem(&self.work);
    }

    fn end_run_without_answer(&mut self, phase: Phase) {
        if !self.is_repeating_link() {
            return self.lose_answer(phase);
        }
        if let Phase::Failed(message) = phase {
            self.notice = Some(format!("The link's run could not be repeated: {message}"));
        }
        self.drop_run(Phase::Solved);
    }

    fn lose_answer(&mut self, phase: Phase) {
        self.phase = phase;
        self.answer = None;
    }

    /// Shows the answer with its own problem, which the user may have left since submitting it.
    fn show_provider_answer(&mut self, mut answer: Answer) {
        if answer.work.problem.is_same_file(&self.work.problem) {
            answer.work.problem = self.work.problem.clone();
        }
        if !answer.work.is_same_problem(&self.work) {
            self.open_document(&answer.work, History::default());
        }
        self.start_run(answer.work.clone(), RunCause::Request);
        self.finish_run(answer);
    }
}

/// Whether the options ask for more than a run after an edit should take.
fn may_run_long(options: &Options) -> bool {
    let efforts = [OptionName::Reads, OptionName::Sweeps, OptionName::Time, OptionName::All];
    options.has_any(&efforts) || matches!(options.text(OptionName::Solver), Some("qaoa" | "atoms"))
}

/// Nobody pressed Solve for the run of a link or an opened file, so it must end soon. `None` leaves
/// the usual few seconds.
fn unasked_time_limit(options: &Options) -> Option<f64> {
    let is_counted = options.has_any(&[OptionName::Steps, OptionName::Reads, OptionName::Sweeps]);
    match options.get(OptionName::Time).and_then(Value::as_f64) {
        Some(seconds) if !options.has(OptionName::Steps) => Some(seconds.min(MOST_LINK_SECONDS)),
        _ => is_counted.then_some(COUNTED_LINK_SECONDS),
    }
}

/// What to say when the repeated run of a link ends at another objective than the link's answer.
fn other_objective_notice(linked: &Answer, repeated: &Answer) -> Option<String> {
    let objective = repeated.report.objective.map(rounded)?;
    (Some(objective) != linked.report.objective.map(rounded)).then(|| {
        format!("This is the link's answer. A run with its settings reached {objective} here.")
    })
}
