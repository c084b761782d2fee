//! The comparison: every method that suits the problem gets the same time, one after another.
//!
//! Its runs go into the history, where the providers' jobs are too. So they outlast the tab, are
//! stored with the work, and go into its link.

use std::cell::RefCell;
use std::rc::Rc;

use yew::prelude::*;

use super::figures::{NO_FIGURE, best_text, percent_text, seconds_text};
use crate::run::Solver;
use crate::run::project::{OptionName, RunKind, RunRecord};
use crate::web::messages::study::{Contender, StudyTask};
use crate::web::messages::tasks::Task;
use crate::web::page::components::SOLVERS;
use crate::web::page::effects::{LongJob, start_long_job};
use crate::web::page::events::setting;
use crate::web::page::plots::{self, Line, LineStyle, Marker};
use crate::web::page::store::{Store, StoreProps};
use crate::web::page::widgets::{alert, number_text, table};
use crate::web::page::workers;
use crate::web::state::{Action, Answer, Options, RunProgress, State, Work};
use crate::web::wording::for_page;

const JOB_NAME: &str = "Comparing the methods";
const HEADINGS: [&str; 6] =
    ["Method", "Best", "Reached after", "Feasible reads", "Time to solution", "Bound"];
/// The seconds that each method can be given.
const TIMES: [f64; 4] = [0.3, 1.0, 3.0, 10.0];
const USUAL_TIME: f64 = 1.0;
/// The colours of the methods, in the order of their names. Yellow is too faint for a line.
const METHOD_STYLES: [(&str, LineStyle); 10] = [
    ("auto", LineStyle::round(0)),
    ("anneal", LineStyle::round(1)),
    ("tempering", LineStyle::round(2)),
    ("tabu", LineStyle::round(3)),
    ("bifurcation", LineStyle::round(4)),
    ("descent", LineStyle::round(8)),
    ("search", LineStyle::round(5)),
    ("exact", LineStyle::round(7)),
    ("qaoa", LineStyle { colour: 2, marker: Marker::Triangle }),
    ("atoms", LineStyle { colour: 3, marker: Marker::Triangle }),
];
/// The colours of a provider's jobs are taken in turn from this many.
const JOB_COLOURS: usize = 6;

/// The methods that had no run, or why there could be no comparison at all.
type LeftOut = Result<Vec<Contender>, String>;

#[component]
pub(super) fn Methods(StoreProps { store }: &StoreProps) -> Html {
    let seconds = use_state(|| USUAL_TIME);
    let left_out = use_state(|| LeftOut::Ok(Vec::new()));
    let start = {
        let page = store.dispatcher();
        let work = store.work.clone();
        let seconds = *seconds;
        let left_out = left_out.setter();
        move |_| {
            let comparison = Comparison { page: page.clone(), work: work.clone(), seconds };
            let left_out = left_out.clone();
            left_out.set(Ok(Vec::new()));
            start_long_job(page.clone(), JOB_NAME, |job| async move {
                let outcome = comparison.run(&job).await;
                if outcome.is_ok() || !job.is_stopped() {
                    left_out.set(outcome);
                }
            });
        }
    };
    // Anything else that is running would take processor time from some of the methods.
    let is_busy = store.is_running() || !store.jobs.is_empty();
    let records: Vec<&RunRecord> = store.history.compared(&store.work.options).collect();
    html! {
        <>
            <div class="controls">
                <button class="primary" disabled={is_busy} onclick={start}>{ "Compare the methods" }</button>
                <div class="switch" role="group" aria-label="Time for each method">
                    for time in TIMES {
                        <button aria-pressed={(time == *seconds).to_string()}
                            onclick={setting(&seconds, move |_| time)}>
                            { format!("{time} s") }
                        </button>
                    }
                </div>
                <span class="note">{ "for each" }</span>
            </div>
            if records.is_empty() {
                <p class="note">
                    { "Annealing, tabu search, an exact solver and the rest each get a turn, and so do QAOA \
                    and atoms if the problem is small enough. Jobs that you send to hardware join the plot." }
                </p>
            } else {
                { results(store, &records) }
            }
            { match &*left_out {
                Ok(_) if records.is_empty() => Html::default(),
                Ok(contenders) => left_out_list(contenders),
                Err(message) => alert(message),
            } }
        </>
    }
}

struct Comparison {
    page: UseReducerDispatcher<State>,
    work: Work,
    /// For each method.
    seconds: f64,
}

impl Comparison {
    async fn run(&self, job: &LongJob) -> LeftOut {
        let task = Task::Study(StudyTask::Contenders);
        let reply = workers::perform(&self.work, &task, Some(job.signal())).await;
        let all: Vec<Contender> = reply?.value()?;
        self.page.dispatch(Action::ComparisonBegan);
        let count = all.iter().filter(|contender| contender.obstacle.is_none()).count() as f64;
        let mut done = 0.0;
        let mut left_out = Vec::new();
        for Contender { solver, mut obstacle } in all {
            if obstacle.is_none() {
                let listener = job.clone();
                let on_progress = move |fraction| listener.set_progress((done + fraction) / count);
                if !job.is_stopped() {
                    obstacle = self.run_method(solver, job, Box::new(on_progress)).await.err();
                }
                if job.is_stopped() {
                    obstacle = Some("the comparison was stopped".to_owned());
                }
                done += 1.0;
            }
            if obstacle.is_some() {
                left_out.push(Contender { solver, obstacle });
            }
        }
        Ok(left_out)
    }

    /// A run that is stopped had less time than the others, and so is not kept.
    async fn run_method(
        &self,
        solver: Solver,
        job: &LongJob,
        on_fraction: Box<dyn Fn(f64)>,
    ) -> Result<(), String> {
        let improvements = Rc::new(RefCell::new(Vec::new()));
        let on_progress = {
            let improvements = Rc::clone(&improvements);
            move |progress: RunProgress| {
                note_improvement(&mut improvements.borrow_mut(), progress.seconds, progress.best);
                on_fraction(progress.fraction);
            }
        };
        let work = self.work_for(solver);
        let answer: Box<Answer> = workers::solve(work, job.signal(), on_progress).await?;
        if !job.is_stopped() {
            let mut trace = improvements.take();
            note_improvement(&mut trace, answer.report.seconds, answer.report.objective);
            self.page.dispatch(Action::MethodCompared { answer, trace });
        }
        Ok(())
    }

    /// The model is the user's, and so is its QUBO. Their reads, target and start are left out.
    fn work_for(&self, solver: Solver) -> Work {
        self.work.without_run_options().with_options(|mut options| {
            // With a penalty setting, Auto would only anneal.
            if solver == Solver::Auto {
                options = options.without(&Options::COMPILING);
            }
            options
                .with(OptionName::Solver, solver.to_string())
                .with(OptionName::Time, self.seconds)
        })
    }
}

fn note_improvement(trace: &mut Vec<(f64, f64)>, seconds: f64, best: Option<f64>) {
    if let Some(best) = best
        && trace.last().is_none_or(|&(_, last)| last != best)
    {
        trace.push((seconds, best));
    }
}

fn caption(solver: &str) -> &str {
    SOLVERS.iter().find(|(name, _)| *name == solver).map_or(solver, |(_, caption)| caption)
}

/// A method has the same colour in every comparison, and a job keeps the one of its number.
fn line(record: &RunRecord) -> Line {
    let of_method = METHOD_STYLES.iter().find(|(name, _)| *name == record.solver);
    let style = match of_method {
        Some(&(_, style)) if record.kind == RunKind::Comparison => style,
        _ => LineStyle { colour: record.number as usize % JOB_COLOURS, marker: Marker::Square },
    };
    Line::of_run(caption(&record.solver).to_owned(), style, record)
}

fn results(store: &Store, records: &[&RunRecord]) -> Html {
    let lines: Vec<Line> = records.iter().map(|record| line(record)).collect();
    let rows = records.iter().zip(&lines).map(|(record, line)| row(store, record, line));
    let has_job = records.iter().any(|record| record.kind == RunKind::Hardware);
    html! {
        <>
            if records.iter().any(|record| record.is_from_link) {
                <p class="warning">
                    { "Figures marked “from the link” were measured by its sender. Nothing has checked them here." }
                </p>
            }
            { plots::race_figure("Best value against time", &lines, store.check.is_maximising) }
            <div class="standings">{ table("Methods", &HEADINGS, rows) }</div>
            <p class="note">
                { "A read is one attempt. Time to solution is how long a method needs, at its rate of \
                success, for a 99% chance of the best value that any run found, or for its proof. No answer can beat a bound. \
                QAOA and atoms are simulated on one core, so their times say nothing of real devices." }
                if has_job { { " A job's time is the machine's own, without the queue and the network." } }
            </p>
        </>
    }
}

fn row(store: &Store, record: &RunRecord, line: &Line) -> Html {
    let standing = store.history.standing(record, store.check.is_maximising);
    let feasible_share = record.reads.feasible as f64 / record.reads.all as f64;
    html! {
        <tr>
            <td class="legend">
                <i class={line.style.classes()} />
                { &line.name }
                if record.is_from_link { <small>{ " from the link" }</small> }
            </td>
            <td class={classes!((standing.success > 0.0).then_some("leading"))}>{ best_text(record) }</td>
            <td>{ seconds_text(line.arrival().map(|(seconds, _)| seconds)) }</td>
            <td>
                if record.reads.all == 0 {
                    { NO_FIGURE }
                } else {
                    { percent_text(feasible_share) }
                    <small>{ format!(" of {}", number_text(record.reads.all as f64)) }</small>
                }
            </td>
            <td>{ seconds_text(standing.seconds_to_solution) }</td>
            <td>
                { record.bound.map_or(NO_FIGURE.to_owned(), number_text) }
                if record.status == "optimal" { <small>{ " proved" }</small> }
            </td>
        </tr>
    }
}

/// A sentence for each reason, with the methods that it holds for.
fn left_out_list(contenders: &[Contender]) -> Html {
    let sentence = |alike: &[Contender]| {
        let names: Vec<String> =
            alike.iter().map(|it| caption(&it.solver.to_string()).to_owned()).collect();
        html! {
            <p class="note">
                <strong>{ names.join(", ") }</strong>
                { ": left out, since " }
                { alike[0].obstacle.as_deref().map(for_page) }{ "." }
            </p>
        }
    };
    contenders.chunk_by(|a, b| a.obstacle == b.obstacle).map(sentence).collect()
}
