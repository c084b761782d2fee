//! What a paste's statements define: named values, and the call that makes a model of them.
//!
//! A statement is understood, or is known to change nothing, as an import, a `print` and the
//! handling of a sampler's results are. Any other is refused, since it might change the problem.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::literal::{Literal, Value};
use super::model_call;
use super::parser::{NEVER_RUN, Parser};
use super::statements::statements;
use crate::formats::comments::Topic;
use crate::formats::source::Source;
use crate::model::Label;
use crate::text::Diagnostic;

/// The words of a caption such as `The QUBO matrix is:`.
const MOST_CAPTION_WORDS: usize = 8;
const LONGEST_NAME: usize = 100;

const BLOCK_KEYWORDS: [&str; 8] =
    ["for ", "while ", "if ", "def ", "with ", "class ", "else", "try"];

pub(super) struct Script<'a> {
    pub source: Source<'a>,
    pub named: IndexMap<&'a str, Literal<'a>>,
    /// The values that were printed with no name.
    pub unnamed: Vec<Literal<'a>>,
    /// The last call that builds or samples a model.
    pub model: Option<Literal<'a>>,
    pub warnings: Vec<String>,
    is_sampled: bool,
    /// A name or caption whose value is on the next line.
    pending_name: Option<&'a str>,
    /// Where each key is in the dictionaries that statements have changed.
    pub positions: FxHashMap<&'a str, FxHashMap<Label, usize>>,
}

impl<'a> Script<'a> {
    pub fn parse(source: Source<'a>) -> Result<Self, Diagnostic> {
        let mut script = Self {
            source,
            named: IndexMap::new(),
            unnamed: Vec::new(),
            model: None,
            warnings: Vec::new(),
            is_sampled: false,
            pending_name: None,
            positions: FxHashMap::default(),
        };
        let mut statements = statements(source);
        for statement in statements.by_ref() {
            script.run(statement)?;
            if script.is_sampled {
                break;
            }
        }
        if let Some(statement) = statements.find(|statement| calls_sampler(statement)) {
            let message = "this calls a sampler again; only the first call's problem was read.";
            script.warnings.push(source.warning(statement, message));
        }
        script.join_rows();
        Ok(script)
    }

    /// Lists or tuples that were printed line by line are the rows of one table.
    fn join_rows(&mut self) {
        let is_row = |line: &Literal| {
            line.items().is_some_and(|cells| cells.len() > 1 && !cells[0].is_collection())
        };
        if self.unnamed.len() > 1 && self.unnamed.iter().all(is_row) {
            let rows = std::mem::take(&mut self.unnamed);
            self.unnamed.push(Literal { text: rows[0].text, value: Value::List(rows) });
        }
    }

    /// The value that a name stands for, or else the literal itself.
    pub fn resolve<'s>(&'s self, literal: &'s Literal<'a>) -> &'s Literal<'a> {
        match literal.value {
            Value::Name(name) => self.named.get(name).unwrap_or(literal),
            _ => literal,
        }
    }

    fn run(&mut self, statement: &'a str) -> Result<(), Diagnostic> {
        let starts_with = |words: &[&str]| words.iter().any(|word| statement.starts_with(word));
        let is_output =
            starts_with(&["print(", "display(", "disp(", "println("]) && !calls_sampler(statement);
        if is_output || starts_with(&["import ", "from ", "using ", "library(", "if __name__"]) {
            return Ok(());
        }
        if starts_with(&BLOCK_KEYWORDS) && statement.contains(':') {
            return Err(self
                .source
                .expected(statement, "an assignment of plain values")
                .with_hint(NEVER_RUN));
        }
        let mut parser = Parser::new(self.source, statement);
        if self.change(parser)? {
            return Ok(());
        }
        let targets = targets(&mut parser);
        let is_assignment = targets.is_some();
        let mut names = targets.unwrap_or_else(|| caption(&mut parser).into_iter().collect());
        if parser.is_done() {
            self.pending_name = names.pop();
            return Ok(());
        }
        if let Some(name) = self.pending_name.take().filter(|_| names.is_empty()) {
            names.push(name);
        }
        let mut values = vec![parser.literal()?];
        while !parser.is_done() {
            // `print(Q, offset)` puts only a blank between them.
            let is_arithmetic =
                parser.rest.starts_with(['*', '/', '@', '+']) || parser.rest.starts_with("- ");
            let is_printed = !is_assignment && !is_arithmetic && values[0].number().is_none();
            if !parser.eat(",") && !is_printed {
                return Err(parser.expected("the end of the statement"));
            }
            if !parser.is_done() {
                values.push(parser.literal()?);
            }
        }
        self.assign(statement, &names, values)
    }

    fn assign(
        &mut self,
        statement: &'a str,
        names: &[&'a str],
        mut values: Vec<Literal<'a>>,
    ) -> Result<(), Diagnostic> {
        if let ([_, _, ..], [Literal { value: Value::List(items), .. }]) = (names, &mut values[..])
        {
            values = std::mem::take(items);
        }
        if names.len() == values.len() {
            for (name, value) in names.iter().zip(values) {
                self.bind(Some(name), value)?;
            }
            return Ok(());
        }
        match (names, values.len()) {
            ([], 1) => self.bind(None, values.remove(0)),
            ([] | [_], _) => self.bind(
                names.first().copied(),
                Literal { text: statement, value: Value::List(values) },
            ),
            _ => Err(self.source.expected(statement, "a value for each name").with_hint(NEVER_RUN)),
        }
    }

    fn bind(&mut self, name: Option<&'a str>, literal: Literal<'a>) -> Result<(), Diagnostic> {
        let mut literal = if name.is_some() { self.take_aliased(literal) } else { literal };
        if let Some(call) = model_call::find(&literal) {
            self.is_sampled = call.call().is_some_and(model_call::is_sampling);
            if self.model.is_some() && !self.is_sampled {
                let message = "this is a second model";
                return Err(self
                    .source
                    .error(call.text, message)
                    .with_hint("paste one problem at a time"));
            }
            self.model = Some(call.clone());
            if self.is_sampled || name.is_none() {
                return Ok(());
            }
        } else if let Some(call) = literal.call() {
            if model_call::makes_sampler(call.name) {
                return Ok(());
            }
            literal = self.zeros(call)?.ok_or_else(|| {
                self.source
                    .expected(call.name, "a dictionary, a matrix or a model's constructor")
                    .with_hint(NEVER_RUN)
            })?;
        }
        match (name, &literal.value) {
            // A console echoes a name to show its value.
            (None, Value::Name(_)) => {}
            (None, _) => self.unnamed.push(literal),
            (Some(name), _) => {
                if self.named.insert(name, literal).is_some() {
                    let message = "this is a second value under one name";
                    return Err(self
                        .source
                        .error(name, message)
                        .with_hint("paste one problem at a time"));
                }
            }
        }
        Ok(())
    }

    /// In `Q = np.array(rows)` the table only moves to a new name.
    pub(super) fn take_aliased(&mut self, literal: Literal<'a>) -> Literal<'a> {
        let Value::Name(alias) = literal.value else { return literal };
        self.positions.remove(alias);
        self.named.shift_remove(alias).unwrap_or(literal)
    }
}

fn calls_sampler(statement: &str) -> bool {
    statement.contains(".sample(") || statement.contains(".sample_")
}

/// Takes the names before an `=`, or before R's `<-`.
pub(super) fn targets<'a>(parser: &mut Parser<'a>) -> Option<Vec<&'a str>> {
    let mut ahead = *parser;
    let mut names = vec![ahead.name()];
    while ahead.eat(",") {
        names.push(ahead.name());
    }
    if names.contains(&"") || !(ahead.eat("=") || ahead.eat("<-")) {
        return None;
    }
    *parser = ahead;
    Some(names)
}

/// Takes the words that were printed before a value, as in `QUBO: {…}` or `Energy offset = 3`, or
/// that stand on a line of their own.
pub(super) fn caption<'a>(parser: &mut Parser<'a>) -> Option<&'a str> {
    let text = parser.rest;
    // `print("offset", offset)` puts no mark between them.
    if let Some((word, value)) = text.split_once(' ')
        && word.len() < LONGEST_NAME
        && Topic::named(word).is_some()
        && word.ends_with(char::is_alphabetic)
        && value.trim().parse::<f64>().is_ok()
    {
        parser.rest = value;
        return Some(word);
    }
    let is_prose = |c: char| c.is_alphanumeric() || " _-".contains(c);
    let (words, rest) = text.split_at(text.find(|c| !is_prose(c)).unwrap_or(text.len()));
    let word_count = words.split_whitespace().count();
    if !words.starts_with(char::is_alphabetic) || word_count > MOST_CAPTION_WORDS {
        return None;
    }
    let has_numbers = words.split_whitespace().any(|word| word.parse::<f64>().is_ok());
    let is_title = (word_count > 1 && rest.is_empty())
        || (words.ends_with(' ') && rest.starts_with(['{', '[']));
    parser.rest = match rest.strip_prefix([':', '=']) {
        Some(value) => value,
        None if is_title && !has_numbers => rest,
        None => return None,
    };
    Some(words.trim_end())
}
