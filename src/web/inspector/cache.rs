//! The problems that were read last, so that a run of questions about one reads it only once.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use super::pictures;
use crate::compile::{self, Compiled};
use crate::formats::{ReadOptions, Reading};
use crate::lang::outline::Picture;
use crate::model::Model;
use crate::structure::{self, Finding};
use crate::text::{Diagnostic, Refusal};
use crate::web::boundary::{options_as, read_problem};

/// The problem being edited, and the one that the answer on show is for.
const KEPT: usize = 2;

thread_local! {
    /// The most recently used comes first.
    static RECENT: RefCell<Vec<Rc<ReadProblem>>> = const { RefCell::new(Vec::new()) };
}

/// A problem that was read, with what has been worked out about it since.
pub(super) struct ReadProblem {
    input: Vec<u8>,
    read_options: ReadOptions,
    compile_options: compile::Options,
    pub reading: Reading,
    compiled: OnceCell<Result<Compiled, Diagnostic>>,
    pictures: OnceCell<Vec<Picture>>,
    findings: OnceCell<Vec<Finding>>,
}

impl ReadProblem {
    pub fn recall_or_read(input: &[u8], options: &str) -> Result<Rc<Self>, Refusal> {
        let read_options: ReadOptions = options_as(options)?;
        let compile_options: compile::Options = options_as(options)?;
        let recalled = RECENT.with_borrow_mut(|recent| {
            let position = recent.iter().position(|problem| {
                problem.compile_options == compile_options
                    && problem.read_options == read_options
                    && problem.input == input
            });
            let recalled = position.map(|position| recent.remove(position));
            // Room is made before reading, so that one problem too many is never in memory.
            recent.truncate(KEPT - 1);
            recalled
        });
        let problem = match recalled {
            Some(problem) => problem,
            None => Rc::new(Self {
                reading: read_problem(input, options)?,
                input: input.to_vec(),
                read_options,
                compile_options,
                compiled: OnceCell::new(),
                pictures: OnceCell::new(),
                findings: OnceCell::new(),
            }),
        };
        RECENT.with_borrow_mut(|recent| recent.insert(0, Rc::clone(&problem)));
        Ok(problem)
    }

    pub fn model(&self) -> &Model {
        &self.reading.model
    }

    pub fn compiled(&self) -> Result<&Compiled, Diagnostic> {
        let compiled =
            self.compiled.get_or_init(|| compile::compile(self.model(), &self.compile_options));
        compiled.as_ref().map_err(Clone::clone)
    }

    pub fn findings(&self) -> &[Finding] {
        self.findings.get_or_init(|| structure::findings(self.model()))
    }

    pub fn pictures(&self) -> &[Picture] {
        self.pictures.get_or_init(|| pictures::choose(&self.reading))
    }
}
