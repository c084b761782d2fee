//! A checked answer, and the work that it is for.

use std::rc::Rc;

use serde::Deserialize;
use serde_json::{Value, json};

use super::{Bytes, Work};
use crate::run::Report;
use crate::run::project::{OptionName, ReadCounts};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum AnswerSource {
    LocalRun,
    Provider,
    Link,
}

pub(crate) struct Answer {
    pub work: Work,
    pub source: AnswerSource,
    /// Without its assignment, which the inspector shows a page at a time from `samples`.
    pub report: Report,
    /// The whole report, as JSON.
    pub json: Rc<str>,
    pub samples: Bytes,
}

/// An answer never changes, so it equals only itself.
impl PartialEq for Answer {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Answer {
    /// The work, with the seed and steps that repeat this run.
    pub fn repeatable_work(&self) -> Work {
        self.work.with_options(|options| {
            options
                .with(OptionName::Seed, self.report.seed)
                .with(OptionName::Steps, json!(self.report.steps))
                .without(&[OptionName::Time])
        })
    }

    /// The value of every variable in the best sample, as the option `start` takes them.
    pub fn assignment(&self) -> Value {
        #[derive(Deserialize)]
        struct WholeReport {
            assignment: Value,
        }
        serde_json::from_str(&self.json).map_or(Value::Null, |whole: WholeReport| whole.assignment)
    }
}

pub(crate) fn count_reads(report: &Report) -> ReadCounts {
    let mut counts = ReadCounts::default();
    for level in &report.samples {
        counts.all += level.count;
        if level.feasible {
            counts.feasible += level.count;
        }
        if level.feasible && Some(level.objective) == report.objective {
            counts.best += level.count;
        }
    }
    counts
}
