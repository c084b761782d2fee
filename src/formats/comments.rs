//! Facts that a format has no place for, and that tools put in comments or above a table: an
//! offset, a scale, the sense and the vartype.
//!
//! `# offset = 12` is used. A sentence that only mentions such a word beside a number is reported.
//! The energy is `scale × (terms + offset)`, as in QUBOTools.jl and bqpjson.

use std::borrow::Cow;

use super::content::columns::plain_name;
use super::source::Source;
use super::{ReadOptions, Reading};
use crate::model::{Sense, Vartype};
use crate::text::table::Table;
use crate::text::{Diagnostic, shown};

/// How a format marks its comments, and whether they can hold facts.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Comments {
    /// The format can say everything itself, so its comments are only remarks.
    Remarks,
    Hash,
    /// Lines that start with `c`.
    Dimacs,
    Percent,
    /// A comment may be a line of code that was switched off, so it is reported and never used.
    Code,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Topic {
    Offset,
    Scale,
    Sense,
    Vartype,
}

/// The words that may stand beside a topic's name without changing its meaning.
const FILLERS: [&str; 13] = [
    "the",
    "objective",
    "energy",
    "qubo",
    "ising",
    "model",
    "problem",
    "term",
    "factor",
    "value",
    "is",
    "of",
    "total",
];

/// The words after a topic's name in which its value is looked for.
const VALUE_DISTANCE: usize = 4;

/// A longer comment is not searched for facts.
const LONGEST_COMMENT: usize = 500;

const MOST_WARNINGS: usize = 5;

impl Topic {
    /// The topic of a name such as `offset` or `ObjectiveOffset`.
    pub fn named(name: &str) -> Option<Self> {
        let name = plain_name(name);
        let without_filler = FILLERS.iter().filter_map(|filler| name.strip_prefix(filler));
        without_filler.chain([name.as_str()]).find_map(Self::of_word)
    }

    fn of_word(word: &str) -> Option<Self> {
        match word {
            "offset" | "constant" | "const" | "constantterm" | "constantoffset" | "shift" => {
                Some(Self::Offset)
            }
            "scale" | "scaled" | "scaling" | "scalefactor" | "scalingfactor" => Some(Self::Scale),
            "sense" | "direction" => Some(Self::Sense),
            "vartype" | "domain" | "variabledomain" | "variabletype" => Some(Self::Vartype),
            _ => None,
        }
    }
}

pub(super) fn sense_named(word: &str) -> Option<Sense> {
    match word.to_ascii_lowercase().as_str() {
        "min" | "minimize" | "minimise" | "minimization" | "minimisation" => Some(Sense::Minimize),
        "max" | "maximize" | "maximise" | "maximization" | "maximisation" => Some(Sense::Maximize),
        _ => None,
    }
}

pub(super) fn vartype_named(word: &str) -> Option<Vartype> {
    let name = word.rsplit('.').next().unwrap_or(word);
    match name.to_ascii_lowercase().as_str() {
        "spin" | "spins" | "ising" => Some(Vartype::Spin),
        "binary" | "bool" | "boolean" | "bit" | "bits" | "qubo" => Some(Vartype::Binary),
        _ => None,
    }
}

/// Whether a `#` comment gives the vartype as dimod does.
pub(super) fn declare_vartype(text: &str) -> bool {
    hash_comments(text).any(|comment| {
        let parts = comment.trim_start().split_at_checked("vartype".len());
        parts.is_some_and(|(name, rest)| {
            name.eq_ignore_ascii_case("vartype") && rest.trim_start().starts_with(['=', ':'])
        })
    })
}

/// The text after each `#` that starts a line or follows a blank.
fn hash_comments(text: &str) -> impl Iterator<Item = &str> {
    let mut rest = text;
    std::iter::from_fn(move || {
        loop {
            let (before, after) = rest.split_once('#')?;
            let (comment, below) = after.split_once('\n').unwrap_or((after, ""));
            rest = below;
            if before.is_empty() || before.ends_with(char::is_whitespace) {
                return Some(comment);
            }
        }
    })
}

/// A value, and the warning to give if it cannot be used.
struct Stated<T> {
    value: T,
    unused_warning: String,
}

#[derive(Default)]
pub(super) struct Facts {
    offset: Option<Stated<f64>>,
    scale: Option<Stated<f64>>,
    sense: Option<Stated<Sense>>,
    vartype: Option<Stated<Vartype>>,
    warnings: Vec<String>,
    /// Whether facts are only reported.
    is_code: bool,
}

impl Facts {
    pub fn of_comments(source: Source, style: Comments) -> Result<Self, Diagnostic> {
        let mut facts = Self { is_code: style == Comments::Code, ..Self::default() };
        let marks: &[char] = match style {
            Comments::Remarks => return Ok(facts),
            Comments::Hash | Comments::Code => &[],
            Comments::Dimacs => &['c', 'C'],
            Comments::Percent => &['%'],
        };
        let lines = (!marks.is_empty()).then(|| source.text.lines()).into_iter().flatten();
        let marked = lines.filter_map(|line| line.trim_start().strip_prefix(marks));
        for comment in hash_comments(source.text).chain(marked) {
            let warn = |message: &str| source.warning(comment, message);
            facts.add(comment, &warn).map_err(|word| source.expected(word, "SPIN or BINARY"))?;
        }
        Ok(facts)
    }

    /// Adds what a table's titles say, and reports the rows that were passed over with numbers in them.
    pub fn add_frame(&mut self, table: &Table) -> Result<(), Diagnostic> {
        for title in table.titles() {
            let text = title.filled().collect::<Vec<_>>().join(" ");
            let warn = |message: &str| format!("{}: {message}", table.place(&title));
            let has_topic = self.add(&text, &warn).map_err(|word| {
                table.error(&title, format!("expected SPIN or BINARY, found `{word}`"))
            })?;
            let numbers = title.filled().filter(|cell| table.number(cell).is_some()).count();
            // One number in a sentence, such as a year, is no row of data.
            if !has_topic && numbers > usize::from(table.separator.is_none()) {
                self.warn(|| {
                    warn(&format!("`{}` was taken for a title, and left out.", shown(&text)))
                });
            }
        }
        if let Some(row) = table.row_like_comment() {
            self.warn(|| {
                format!(
                    "{}: this looks like a row, but starts with `#` and was taken for a comment. \
                     Put its first cell in quotes if it is data.",
                    table.place(&row)
                )
            });
        }
        Ok(())
    }

    /// Finding a warning's line takes a pass over the file, so only the first few are made.
    fn warn(&mut self, warning: impl FnOnce() -> String) {
        if self.warnings.len() < MOST_WARNINGS {
            self.warnings.push(warning());
        }
    }

    /// Reads one comment, and returns whether it has a topic. Fails with a vartype that is unknown.
    fn add<'a>(
        &mut self,
        comment: &'a str,
        locate: &dyn Fn(&str) -> String,
    ) -> Result<bool, &'a str> {
        if comment.len() > LONGEST_COMMENT {
            return Ok(false);
        }
        let is_gap = |c: char| c.is_whitespace() || "=:;\"'#%(){}".contains(c);
        let words =
            comment.split(is_gap).flat_map(split_at_commas).map(|word| word.trim_end_matches('.'));
        let is_filler =
            |word: &str| word.is_empty() || FILLERS.contains(&&*word.to_ascii_lowercase());
        let words: Vec<&str> = words.filter(|word| !is_filler(word)).collect();
        let unused =
            || locate(&format!("`{}` was not used. Check whether it matters.", shown(comment)));
        if let [word] = words[..]
            && let Some(sense) = sense_named(word).filter(|_| !self.is_code)
        {
            self.sense.get_or_insert_with(|| Stated { value: sense, unused_warning: unused() });
            return Ok(true);
        }
        let mut has_topic = false;
        for (position, word) in words.iter().enumerate() {
            let Some(topic) = Topic::named(word) else { continue };
            has_topic = true;
            // In `n=4 offset=3` each name has its value. In `lattice constant 3` the name is longer.
            let is_whole_name =
                position % 2 == 0 && (position == 0 || comment.matches(['=', ':']).count() > 1);
            let is_last = position + 2 == words.len() || comment.matches(['=', ':']).count() > 1;
            let is_statement = is_whole_name && is_last && !self.is_code;
            let value = words.get(position + 1).copied().unwrap_or_default();
            if is_statement && self.record(topic, value, &unused) {
                continue;
            }
            if is_statement
                && word.eq_ignore_ascii_case("vartype")
                && vartype_named(value).is_none()
            {
                return Err(value);
            }
            let mut nearby = words[position + 1..].iter().take(VALUE_DISTANCE);
            let matters = nearby.any(|word| match topic {
                Topic::Offset => finite(word).is_some_and(|offset| offset != 0.0),
                Topic::Scale => finite(word).is_some_and(|scale| scale != 1.0),
                Topic::Sense => sense_named(word).is_some(),
                Topic::Vartype => vartype_named(word).is_some() && !self.is_code,
            });
            if matters {
                self.warn(unused);
                break;
            }
        }
        Ok(has_topic)
    }

    /// Records a topic's value, and returns whether it was valid and agreed with any earlier one.
    fn record(&mut self, topic: Topic, word: &str, unused: &dyn Fn() -> String) -> bool {
        fn set<T: PartialEq + Copy>(
            slot: &mut Option<Stated<T>>,
            value: Option<T>,
            unused: &dyn Fn() -> String,
        ) -> bool {
            let Some(value) = value else { return false };
            slot.get_or_insert_with(|| Stated { value, unused_warning: unused() }).value == value
        }
        match topic {
            Topic::Offset => set(&mut self.offset, finite(word), unused),
            Topic::Scale => set(&mut self.scale, finite(word), unused),
            Topic::Sense => set(&mut self.sense, sense_named(word), unused),
            Topic::Vartype => set(&mut self.vartype, vartype_named(word), unused),
        }
    }

    /// The user's options, with the file's vartype and sense where the user gave none.
    pub fn complete<'o>(&self, options: &'o ReadOptions) -> Cow<'o, ReadOptions> {
        let mut completed = Cow::Borrowed(options);
        if let (None, Some(stated)) = (options.vartype, &self.vartype) {
            completed.to_mut().vartype = Some(stated.value);
        }
        if let (None, Some(stated)) = (options.sense, &self.sense) {
            completed.to_mut().sense = Some(stated.value);
        }
        completed
    }

    /// Brings the facts into the model. A graph's problem has its own objective, and takes none.
    pub fn apply(self, mut reading: Reading, options: &ReadOptions) -> Result<Reading, Diagnostic> {
        let is_energy = reading.is_energy();
        reading.warnings.extend(self.warnings);
        if let Some(Stated { value, unused_warning }) =
            self.offset.filter(|offset| offset.value != 0.0)
        {
            if is_energy { reading.add_offset(value)? } else { reading.warn(unused_warning) }
        }
        if let Some(Stated { value, unused_warning }) =
            self.scale.filter(|scale| scale.value != 1.0)
        {
            if is_energy { reading.scale(value)? } else { reading.warn(unused_warning) }
        }
        if let Some(Stated { value, unused_warning }) =
            self.sense.filter(|sense| sense.value != reading.model.sense())
        {
            if is_energy { reading.model.set_sense(value) } else { reading.warn(unused_warning) }
        }
        if let Some(Stated { value, unused_warning }) = self.vartype {
            match options.vartype {
                Some(chosen) if chosen != value => {
                    reading.warn("The chosen vartype overrides the one in the file.")
                }
                _ if reading.model.vartype().is_some_and(|vartype| vartype != value) => {
                    reading.warn(unused_warning)
                }
                _ => reading.choices.retain(|choice| choice.option != "vartype"),
            }
        }
        Ok(reading)
    }
}

fn finite(word: &str) -> Option<f64> {
    word.replacen(',', ".", 1).parse().ok().filter(|number: &f64| number.is_finite())
}

/// Splits at commas, but for a decimal comma. What may be thousands, as in `1,250`, is split too,
/// and so gets reported.
fn split_at_commas(word: &str) -> Vec<&str> {
    match word.split_once(',') {
        Some((_, decimals)) if finite(word).is_some() && !matches!(decimals.len(), 0 | 3) => {
            vec![word]
        }
        _ => word.split(',').collect(),
    }
}
