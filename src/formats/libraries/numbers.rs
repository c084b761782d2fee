//! A file as a stream of numbers, in which line ends mean nothing.

use crate::formats::ReadOptions;
use crate::formats::content::ProblemKind;
use crate::formats::detect::Fit;
use crate::formats::source::Source;
use crate::model::Limit;
use crate::text::Diagnostic;

/// Lists of edges and entries have no longer lines than this.
const WIDEST_LIST: usize = 3;

pub(super) struct Numbers<'a> {
    pub source: Source<'a>,
    words: Box<dyn Iterator<Item = &'a str> + 'a>,
}

fn is_description(line: &str) -> bool {
    line.starts_with(char::is_alphabetic) || !line.contains(|c: char| c.is_ascii_digit())
}

/// The lines of numbers. Some files have a line or two of description above them.
pub(super) fn data_lines(source: Source<'_>) -> impl Iterator<Item = &str> {
    source.lines().skip_while(|line| is_description(line))
}

/// The fit of a layout that `explains` the file, which is taken unasked only where no list of
/// edges or entries could look the same.
pub(super) fn fit(
    source: Source,
    options: &ReadOptions,
    kind: ProblemKind,
    explains: impl FnOnce() -> bool,
) -> Fit {
    if let Some(chosen) = ProblemKind::chosen(options) {
        return if chosen == kind { Fit::Certain } else { Fit::No };
    }
    // The lines above the numbers are looked at only so far.
    let start: Vec<&str> = source.lines().take(8).collect();
    let mut lines = start.iter().skip_while(|line| is_description(line));
    let width = |line: &&str| line.split_ascii_whitespace().take(WIDEST_LIST + 1).count();
    let has_short_header = lines.next().is_some_and(|line| width(line) <= WIDEST_LIST);
    let has_long_lines = lines.any(|line| width(line) > WIDEST_LIST);
    if has_short_header && has_long_lines && explains() { Fit::Usual } else { Fit::No }
}

impl<'a> Numbers<'a> {
    pub fn new(source: Source<'a>) -> Self {
        let words: Box<dyn Iterator<Item = &str>> =
            Box::new(data_lines(source).flat_map(str::split_ascii_whitespace));
        Self { source, words }
    }

    pub fn word(&mut self, what: &str) -> Result<&'a str, Diagnostic> {
        self.words.next().ok_or_else(|| self.source.cut_short(what))
    }

    /// A count of at least 1, which is within the limit on variables.
    pub fn count(&mut self, what: &str) -> Result<usize, Diagnostic> {
        let word = self.word(what)?;
        match self.source.size(word, what, Limit::VARIABLES)? {
            0 => Err(self.source.expected(word, what)),
            count => Ok(count),
        }
    }

    pub fn number(&mut self, what: &str) -> Result<f64, Diagnostic> {
        let word = self.word(what)?;
        self.source.number(word)
    }

    pub fn vector(&mut self, length: usize, what: &str) -> Result<Vec<f64>, Diagnostic> {
        (0..length).map(|_| self.number(what)).collect()
    }

    pub fn table(
        &mut self,
        rows: usize,
        columns: usize,
        what: &str,
    ) -> Result<Vec<Vec<f64>>, Diagnostic> {
        Limit::TERMS.check(rows as u64 * columns as u64)?;
        (0..rows).map(|_| self.vector(columns, what)).collect()
    }

    /// Passes if every number was read.
    pub fn finish(self) -> Result<(), Diagnostic> {
        self.source.check_end(self.words)
    }
}
