//! The past runs on the present work, which the Runs tab compares and replays.
//!
//! A record holds the problem's text only if that differs from the text in the editor.

use std::rc::Rc;

use serde_json::json;

use super::{Answer, Options, Problem, count_reads};
use crate::run::project::RunRecord;

/// Beyond this many, the oldest record makes room.
const MOST_RECORDS: usize = 40;
/// A longer trace is thinned, so that the records fit in the browser's storage.
const MOST_TRACE_POINTS: usize = 60;

/// The records, oldest first. Cheap to clone.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct History(Rc<Vec<RunRecord>>);

impl From<Vec<RunRecord>> for History {
    fn from(records: Vec<RunRecord>) -> Self {
        Self(Rc::new(records))
    }
}

impl History {
    pub fn records(&self) -> &[RunRecord] {
        &self.0
    }

    /// Records a finished run. `present` is the problem in the editor.
    pub fn add(&mut self, answer: &Answer, trace: &[(f64, f64)], present: &Problem) {
        let report = &answer.report;
        let other_text = answer.work.problem.text().filter(|_| answer.work.problem != *present);
        let record = RunRecord {
            options: answer.repeatable_work().options.into(),
            text: other_text.map(str::to_owned),
            solver: report.solver.clone(),
            status: json!(report.status).as_str().unwrap_or_default().to_owned(),
            objective: report.objective,
            seconds: report.seconds,
            trace: thinned(trace),
            reads: count_reads(report),
        };
        let records = Rc::make_mut(&mut self.0);
        records.push(record);
        records.drain(..records.len().saturating_sub(MOST_RECORDS));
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

/// Evenly spaced points of a trace, its last among them.
fn thinned(trace: &[(f64, f64)]) -> Vec<(f64, f64)> {
    let stride = trace.len() / MOST_TRACE_POINTS + 1;
    trace.iter().rev().step_by(stride).rev().copied().collect()
}
