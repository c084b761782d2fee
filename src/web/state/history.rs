//! The past runs on the present work, which the Compare tab lists, plots and replays.
//!
//! A record holds the problem's text only if that differs from the text in the editor.

use std::rc::Rc;

use serde_json::json;

use super::{Answer, AnswerSource, Options, Problem, RunCause, count_reads};
use crate::run::Report;
use crate::run::project::{RunKind, RunRecord};
use crate::web::wording::number_text;

/// Beyond this many runs that the user asked for, the oldest makes room. Each kind has its own
/// limit, so that a dragged slider does not push those out.
const MOST_SOLVES: usize = 40;
const MOST_OF_OTHER_KINDS: usize = 12;
/// A longer trace is thinned, so that the records fit in the browser's storage.
const MOST_TRACE_POINTS: usize = 60;
/// The time to solution is that after which the chance of no success has fallen to this.
const CHANCE_OF_MISSING: f64 = 0.01;
/// The providers' names for a job's whole time on their machines, the most inclusive first.
const MACHINE_TIMES: [&str; 3] = ["run_time", "qpu_access_time", "device_usage"];
const MICROSECONDS_PER_SECOND: f64 = 1e6;

/// The records, oldest first. Cheap to clone.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct History(Rc<Vec<RunRecord>>);

impl From<Vec<RunRecord>> for History {
    fn from(mut records: Vec<RunRecord>) -> Self {
        for (record, position) in records.iter_mut().zip(1..) {
            if record.number == 0 {
                record.number = position;
            }
        }
        Self(Rc::new(records))
    }
}

impl History {
    pub fn records(&self) -> &[RunRecord] {
        &self.0
    }

    /// Records a finished run. `present` is the problem in the editor.
    pub fn add(&mut self, kind: RunKind, answer: &Answer, trace: &[(f64, f64)], present: &Problem) {
        let report = &answer.report;
        let other_text = answer.work.problem.text().filter(|_| answer.work.problem != *present);
        let mut record = RunRecord {
            options: answer.repeatable_work().options.into(),
            text: other_text.map(str::to_owned),
            solver: report.solver.clone(),
            status: json!(report.status).as_str().unwrap_or_default().to_owned(),
            objective: report.objective,
            seconds: report.seconds,
            trace: thinned(trace),
            reads: count_reads(report),
            number: self.next_number(kind),
            kind,
            bound: report.bound,
            is_from_link: false,
        };
        if kind == RunKind::Hardware {
            // The report's own seconds are only those of checking the job's samples.
            let seconds = machine_seconds(report);
            record.seconds = seconds.unwrap_or(0.0);
            record.trace = Vec::from_iter(seconds.zip(report.objective));
            // A job's answer can be shown any number of times.
            let is_same =
                |other: &RunRecord| RunRecord { number: other.number, ..record.clone() } == *other;
            if self.0.iter().any(is_same) {
                return;
            }
        }
        self.make_room(kind);
        Rc::make_mut(&mut self.0).push(record);
    }

    /// A comparison's runs go by their methods, and leave no gap in the numbers of the others.
    fn next_number(&self, kind: RunKind) -> u32 {
        let listed = self.0.iter().filter(|record| record.is_listed());
        let last = listed.map(|record| record.number).max().unwrap_or(0);
        if kind == RunKind::Comparison { last } else { last.saturating_add(1) }
    }

    fn make_room(&mut self, kind: RunKind) {
        let most = if kind == RunKind::Solve { MOST_SOLVES } else { MOST_OF_OTHER_KINDS };
        let is_of_kind = |record: &RunRecord| record.kind == kind;
        if self.0.iter().filter(|record| is_of_kind(record)).count() >= most
            && let Some(oldest) = self.0.iter().position(is_of_kind)
        {
            Rc::make_mut(&mut self.0).remove(oldest);
        }
    }

    pub fn remove_comparison(&mut self) {
        Rc::make_mut(&mut self.0).retain(|record| record.kind != RunKind::Comparison);
    }

    /// The comparison's runs and the providers' jobs, on the text in the editor with these options.
    pub fn compared<'a>(&'a self, options: &'a Options) -> impl Iterator<Item = &'a RunRecord> {
        self.0.iter().filter(|record| {
            matches!(record.kind, RunKind::Comparison | RunKind::Hardware)
                && record.text.is_none()
                && options.give_same_model(&record.options.clone().into())
        })
    }

    /// How a run stands against all the others on its model.
    pub fn standing(&self, record: &RunRecord, is_maximising: bool) -> Standing {
        let Some(own) = record.objective else { return Standing::default() };
        let sign = if is_maximising { -1.0 } else { 1.0 };
        // Objectives that the table writes alike count as equal.
        let beats_it =
            |other: f64| sign * other < sign * own && number_text(other) != number_text(own);
        // A link's figures are unchecked, and so do not count against a run that was made here.
        let rivals = self.on_same_model(record).map(|(_, rival)| rival);
        let credible = rivals.filter(|rival| record.is_from_link || !rival.is_from_link);
        if credible.filter_map(|rival| rival.objective).any(beats_it) {
            return Standing::default();
        }
        let reads = record.reads.all.max(1) as f64;
        let success = record.reads.best as f64 / reads;
        let reads_needed = (CHANCE_OF_MISSING.ln() / (1.0 - success).ln()).max(1.0);
        let seconds_of_reads = record.seconds / reads * reads_needed;
        let seconds = match record.trace.first() {
            _ if record.status == "optimal" => record.seconds,
            // Reads are made in batches, and none comes sooner than the first batch.
            Some(&(first, _)) if record.kind != RunKind::Hardware => first.max(seconds_of_reads),
            Some(_) | None => seconds_of_reads,
        };
        let is_known = success > 0.0 && record.seconds > 0.0;
        Standing { success, seconds_to_solution: is_known.then_some(seconds) }
    }

    /// Gives the records of a text that is leaving the editor their own copy of it.
    pub fn keep_text(&mut self, text: &str) {
        // Every keystroke comes here, and most have nothing to copy.
        if self.0.iter().all(|record| record.text.is_some()) {
            return;
        }
        for record in Rc::make_mut(&mut self.0) {
            record.text.get_or_insert_with(|| text.to_owned());
        }
    }

    /// Takes their copy from the records of a text that is back in the editor.
    pub fn drop_text(&mut self, text: &str) {
        for record in Rc::make_mut(&mut self.0) {
            record.text.take_if(|own| own == text);
        }
    }

    /// The records of runs on the same model as `record`, with their positions, oldest first.
    pub fn on_same_model<'a>(
        &'a self,
        record: &'a RunRecord,
    ) -> impl DoubleEndedIterator<Item = (usize, &'a RunRecord)> {
        let options = Options::from(record.options.clone());
        self.0.iter().enumerate().filter(move |(_, other)| {
            other.text == record.text && options.give_same_model(&other.options.clone().into())
        })
    }
}

/// How often, and how soon, a run reached the best objective of any run on its model.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Standing {
    /// The part of its reads that did.
    pub success: f64,
    /// The time for a 99% chance of it, at that rate; `None` if it never did or its time is unknown.
    pub seconds_to_solution: Option<f64>,
}

impl RunRecord {
    /// Whether it has a row in the table of runs. The others show only in the comparison.
    pub fn is_listed(&self) -> bool {
        self.kind != RunKind::Comparison && !self.is_from_link
    }
}

pub(super) fn kind_of_run(answer: &Answer, cause: RunCause) -> RunKind {
    match (answer.source, cause) {
        (AnswerSource::Provider, _) => RunKind::Hardware,
        (_, RunCause::Edit) => RunKind::Edit,
        (_, RunCause::Request | RunCause::Opening | RunCause::LinkAnswer) => RunKind::Solve,
    }
}

/// The time that a job took on the provider's machine, without its queue, if the provider says.
fn machine_seconds(report: &Report) -> Option<f64> {
    let timing = report.details.get("job")?.get("timing")?;
    let microseconds = MACHINE_TIMES.iter().find_map(|name| timing.get(name)?.as_f64())?;
    Some(microseconds / MICROSECONDS_PER_SECOND)
}

/// Evenly spaced points of a trace, its last among them.
fn thinned(trace: &[(f64, f64)]) -> Vec<(f64, f64)> {
    let stride = trace.len() / MOST_TRACE_POINTS + 1;
    trace.iter().rev().step_by(stride).rev().copied().collect()
}

#[cfg(all(test, not(feature = "web")))]
mod tests {
    use serde_json::Value;

    use super::*;
    use crate::run::project::{Link, Project, ReadCounts, Source};
    use crate::text::rounded;
    use crate::web::state::{Bytes, Work};

    const TEXT: &str = "param n = 3\ninteger k in [0, n]\nmaximize k";

    /// Ten reads in two seconds, of which `hits` reached the objective.
    fn answer(solver: &str, objective: f64, hits: u64, details: Value) -> Answer {
        let report = json!({
            "status": "feasible", "objective": objective, "assignment": {}, "violations": [],
            "samples": [
                {"objective": objective, "feasible": true, "count": hits},
                {"objective": 0, "feasible": false, "count": 10 - hits},
            ],
            "solver": solver, "seed": 1, "seconds": 2, "reading": "", "warnings": [], "details": details,
        });
        let options = serde_json::from_value(json!({"set": {"n": "9"}})).unwrap();
        Answer {
            work: Work { options, ..Work::of_text(TEXT) },
            source: AnswerSource::LocalRun,
            report: serde_json::from_value(report).unwrap(),
            json: "".into(),
            samples: Bytes([].into()),
        }
    }

    fn add(history: &mut History, kind: RunKind, answer: &Answer) {
        history.add(kind, answer, &[], &answer.work.problem);
    }

    #[test]
    fn automatic_runs_push_out_only_each_other_and_numbers_stay() {
        let mut history = History::default();
        let run = answer("auto", 9.0, 1, json!({}));
        add(&mut history, RunKind::Solve, &run);
        add(&mut history, RunKind::Comparison, &run);
        for _ in 0..50 {
            add(&mut history, RunKind::Edit, &run);
        }
        let listed = history.records().iter().filter(|record| record.is_listed());
        let numbers: Vec<u32> = listed.map(|record| record.number).collect();
        assert_eq!(numbers, [vec![1], (40..=51).collect()].concat());
    }

    #[test]
    fn the_time_to_solution_is_that_of_a_99_percent_chance_of_the_best_of_all_runs() {
        let mut history = History::default();
        for (objective, hits) in [(9.0, 9), (9.0, 10), (8.0, 10)] {
            add(&mut history, RunKind::Comparison, &answer("tabu", objective, hits, json!({})));
        }
        let seconds = |position: usize| {
            let standing = history.standing(&history.records()[position], true);
            standing.seconds_to_solution.map(rounded)
        };
        // A read takes 0.2 s, and two in a row miss with a chance of 0.1².
        assert_eq!([0, 1, 2].map(seconds), [Some(0.4), Some(0.2), None]);
    }

    #[test]
    fn no_solution_comes_before_the_first_reads_or_after_a_proof() {
        let mut history = History::default();
        let mut run = answer("tabu", 9.0, 10, json!({}));
        history.add(RunKind::Comparison, &run, &[(0.7, 9.0)], &run.work.problem);
        run = answer("exact", 9.0 + 1e-9, 1, json!({}));
        run.report.status = crate::run::Status::Optimal;
        add(&mut history, RunKind::Comparison, &run);
        let standings = history.records().iter().map(|record| history.standing(record, true));
        let seconds: Vec<_> = standings.map(|standing| standing.seconds_to_solution).collect();
        assert_eq!(seconds, [Some(0.7), Some(2.0)]);
    }

    #[test]
    fn a_job_counts_once_and_with_its_machines_time() {
        let mut history = History::default();
        let job = answer("chip", 9.0, 5, json!({"job": {"timing": {"qpu_access_time": 24_000}}}));
        add(&mut history, RunKind::Hardware, &job);
        add(&mut history, RunKind::Hardware, &job);
        add(&mut history, RunKind::Hardware, &answer("untimed", 9.0, 5, json!({})));
        let traces: Vec<_> = history.compared(&job.work.options).map(|it| &it.trace[..]).collect();
        assert_eq!(traces, [&[(0.024, 9.0)][..], &[]]);
        assert_eq!(history.compared(&Options::default()).count(), 0);
    }

    #[test]
    fn a_link_keeps_the_comparison_but_its_figures_do_not_judge_a_run_made_here() {
        let claimed = answer("tabu", 99.0, 5, json!({}));
        let options = claimed.work.options.clone();
        let mut sent = History::default();
        add(&mut sent, RunKind::Comparison, &claimed);
        let source = Source::Text(TEXT.to_owned());
        let project = Project { source, options: options.clone().into(), runs: Vec::new() };
        let link = Link::new(project, None).with_comparison(sent.records().to_vec());

        let opened = Link::from_fragment(&link.to_fragment().unwrap()).unwrap();
        let mut history = History::from(opened.project.runs);
        let linked: Vec<&RunRecord> = history.compared(&options).collect();
        assert!(matches!(linked[..], [run] if run.is_from_link && run.objective == Some(99.0)));
        add(&mut history, RunKind::Solve, &answer("auto", 9.0, 5, json!({})));
        assert_eq!(history.standing(&history.records()[1], true).success, 0.5);
    }

    #[test]
    fn the_stored_forms_of_runs_still_open() {
        let link = include_str!("../../../tests/fixtures/v2-comparison.link");
        let runs = Link::from_fragment(link.split_once('#').unwrap().1).unwrap().project.runs;
        assert_eq!((runs.len(), runs[0].bound), (9, Some(15.0)));
        assert_eq!(runs[7].reads, ReadCounts { best: 12_800, feasible: 20_000, all: 20_000 });

        let released = json!({"options": {}, "solver": "auto", "status": "optimal", "objective": 1,
            "seconds": 1, "trace": [], "reads": [1, 1, 1]});
        let records: Vec<RunRecord> = serde_json::from_value(json!([released, released])).unwrap();
        let history = History::from(records);
        assert_eq!((history.records()[1].number, history.records()[1].kind), (2, RunKind::Solve));

        // A number is written only once an earlier run has made room.
        let written = |runs: &[RunRecord]| {
            let source = Source::Text(TEXT.to_owned());
            json!(Project { source, options: Default::default(), runs: runs.to_vec() })["runs"]
                .clone()
        };
        assert_eq!(written(history.records())[1].get("number"), None);
        assert_eq!(written(&history.records()[1..])[0]["number"], 2);
    }
}
