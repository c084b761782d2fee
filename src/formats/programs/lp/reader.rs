//! The sections of an LP file: the objective, rows, bounds and declarations.

use super::expression::Place;
use super::names::{self, Mentions};
use super::tokens::{self, Section, Token, Tokens};
use crate::formats::content::program::{Indicator, Limits, Program, Row};
use crate::formats::source::Source;
use crate::formats::{ReadOptions, Reading};
use crate::model::Var;
use crate::text::Diagnostic;

/// Whether the text starts with a sense. A model in the language may too, but has no sections.
pub fn is_lp(source: Source) -> bool {
    if !matches!(Tokens::new(source).current, Token::Section(Section::Objective(_))) {
        return false;
    }
    let is_like_a_model =
        ["minimize ", "maximize "].iter().any(|word| source.text.trim_start().starts_with(word));
    let is_heading =
        |line: &str| tokens::section(line).is_some_and(|(_, length)| length == line.len());
    !is_like_a_model || source.text.lines().skip(1).map(str::trim).any(is_heading)
}

pub fn read(source: Source, _: &ReadOptions) -> Result<Reading, Diagnostic> {
    let tokens = Tokens::new(source);
    let mut reader = Reader {
        tokens,
        heading: tokens,
        program: Program::default(),
        mentions: Vec::new(),
        warnings: Vec::new(),
    };
    reader.objective()?;
    while reader.section()? {}
    reader.tokens.advance();
    if reader.tokens.current != Token::EndOfFile {
        return Err(reader.tokens.expected("nothing after `End`"));
    }
    let Reader { mut program, mentions, mut warnings, .. } = reader;
    warnings.extend(names::check(source, &program, &mentions)?);
    if let Some(constant) = glpk_constant(source) {
        let term = program.term(constant, [])?;
        program.objective.push(term);
    }
    let mut reading = Reading::of_model("LP file", program.into_model()?);
    reading.warnings = warnings;
    Ok(reading)
}

/// GLPK writes the objective's constant only in a comment.
fn glpk_constant(source: Source) -> Option<f64> {
    let (_, rest) = source.text.split_once("\\* constant term = ")?;
    rest.split_ascii_whitespace().next()?.parse().ok()
}

pub(super) struct Reader<'a> {
    pub tokens: Tokens<'a>,
    /// The keyword of the section that is being read.
    heading: Tokens<'a>,
    pub program: Program<'a>,
    mentions: Vec<Mentions>,
    warnings: Vec<String>,
}

impl<'a> Reader<'a> {
    /// The current token, which is a name if a keyword turns out to be one.
    pub fn peek(&mut self) -> Token<'a> {
        if let Token::Section(section) = self.tokens.current
            && self.is_variable(section)
        {
            self.tokens.current = Token::Name(self.tokens.text());
        }
        self.tokens.current
    }

    /// Whether the keyword at the start of this line is a variable, such as `bin`, `gen` or `end`.
    fn is_variable(&mut self, section: Section) -> bool {
        let word = self.tokens.text();
        let known = self.program.find(word);
        let rest = self.tokens.rest_of_line();
        if rest.starts_with(['+', '-', '*', '^']) || rest.eq_ignore_ascii_case("free") {
            // A row or a bound may follow its section's keyword on the same line.
            return known.is_some() || !matches!(section, Section::Rows | Section::Bounds);
        }
        // Nothing is declared between the objective and the rows.
        if let Token::Section(Section::Objective(_)) = self.heading.current
            && matches!(section, Section::Binary | Section::General | Section::End)
        {
            let mut next = self.tokens;
            next.advance();
            return next.current == Token::Section(Section::Rows);
        }
        let is_declaring =
            matches!(self.heading.current, Token::Section(Section::Binary | Section::General));
        known.is_some_and(|var| is_declaring && !self.mentions(var).is_declared)
            && self.is_declared_here()
    }

    /// Whether a keyword that is also a variable stands in a list of names, and starts no section.
    fn is_declared_here(&mut self) -> bool {
        let word = self.tokens.text();
        let mut next = self.tokens;
        next.advance();
        if next.current == Token::EndOfFile {
            return false;
        }
        let indentation = self.tokens.indentation();
        if indentation != self.heading.indentation() {
            return indentation > self.heading.indentation();
        }
        let is_followed_by_list = next.starts_line && next.indentation() > indentation;
        if next.text() == word || is_followed_by_list {
            return false;
        }
        // Tools write their headings in capitals or in full, which tells them from such names.
        if self.heading.text().bytes().all(|byte| byte.is_ascii_lowercase()) {
            let message = format!("`{word}` is a keyword and a variable; read as the variable.");
            self.warnings.push(self.tokens.source.warning(word, &message));
        }
        true
    }

    fn mentions(&mut self, var: Var) -> &mut Mentions {
        if self.mentions.len() <= var.index() {
            self.mentions.resize(self.program.columns.len(), Mentions::default());
        }
        &mut self.mentions[var.index()]
    }

    fn objective(&mut self) -> Result<(), Diagnostic> {
        let Token::Section(Section::Objective(sense)) = self.tokens.current else {
            return Err(self.tokens.expected("`Minimize` or `Maximize`"));
        };
        self.tokens.advance();
        self.tokens.label();
        let mut terms = Vec::new();
        self.sum(Place::Objective, &mut terms)?;
        self.program.sense = sense;
        self.program.objective = terms;
        Ok(())
    }

    /// Reads one section, and returns whether there was one before `End`.
    fn section(&mut self) -> Result<bool, Diagnostic> {
        let Token::Section(section) = self.tokens.current else {
            return Err(self.tokens.expected("`+`, `-`, a section or `End`"));
        };
        let read_item: fn(&mut Self) -> Result<(), Diagnostic> = match section {
            Section::Rows => Self::row,
            Section::Bounds => Self::bound,
            Section::Binary | Section::General => Self::declaration,
            Section::Unsupported => Self::unsupported,
            Section::Objective(_) => {
                return Err(self.tokens.error("a second objective is not supported"));
            }
            Section::End => return Ok(false),
        };
        self.heading = self.tokens;
        self.tokens.advance();
        while !matches!(self.peek(), Token::Section(_) | Token::EndOfFile) {
            read_item(self)?;
        }
        Ok(true)
    }

    /// Some tools write these headings with nothing under them, which is no fault.
    fn unsupported(&mut self) -> Result<(), Diagnostic> {
        Err(self
            .tokens
            .error("SOS sets, semi-continuous variables and general constraints are not supported"))
    }

    /// One name under `Binary` or `General`. By hand, names are often listed with commas.
    fn declaration(&mut self) -> Result<(), Diagnostic> {
        let vars = match self.tokens.current {
            Token::Name(list) if list.contains([',', ';']) && self.program.find(list).is_none() => {
                self.tokens.advance();
                split_list(list)
                    .into_iter()
                    .map(|name| self.program.var(name))
                    .collect::<Result<_, _>>()?
            }
            _ => vec![self.var()?],
        };
        for var in vars {
            self.mentions(var).is_declared = true;
            let column = self.program.column(var);
            column.is_integer = true;
            column.is_binary |= self.heading.current == Token::Section(Section::Binary);
        }
        Ok(())
    }

    /// A comparison, perhaps after a name, and perhaps after `b = 1 ->` or `b = 1 <->`.
    fn row(&mut self) -> Result<(), Diagnostic> {
        let name = match self.tokens.label() {
            Some(label) => label.to_owned(),
            None => format!("c{}", self.program.rows.len() + 1),
        };
        let mut row = self.comparison(name)?;
        if matches!(self.tokens.current, Token::Implies | Token::Equivalent) {
            let indicator = self.indicator(&row)?;
            self.tokens.advance();
            row = Row { indicator: Some(indicator), ..self.comparison(row.name)? };
        }
        // Otherwise the `y` of `x <= 2 y` would silently start the next row.
        let has_ended = self.tokens.starts_line
            || matches!(self.tokens.current, Token::Section(_) | Token::EndOfFile)
            || self.tokens.clone().label().is_some();
        if !has_ended {
            return Err(self
                .tokens
                .expected("the end of the row")
                .with_hint("move the variables to the left side"));
        }
        self.program.rows.push(row);
        Ok(())
    }

    fn indicator(&self, premise: &Row) -> Result<Indicator, Diagnostic> {
        let value = premise.limits == Limits::exactly(1.0);
        if let [term] = &premise.terms[..]
            && let [bit] = *term.vars()
            && term.coefficient == 1.0
            && (value || premise.limits == Limits::exactly(0.0))
        {
            return Ok(Indicator {
                bit,
                value,
                is_equivalence: self.tokens.current == Token::Equivalent,
            });
        }
        Err(self.tokens.error("an indicator constraint starts with `b = 0` or `b = 1`"))
    }

    /// A sum with a limit after it, before it, or both.
    fn comparison(&mut self, name: String) -> Result<Row, Diagnostic> {
        let leading = self.leading_limits();
        let mut terms = Vec::new();
        self.sum(Place::Row, &mut terms)?;
        let limits = match (self.tokens.current, leading) {
            (Token::Relation(relation), _) => {
                self.tokens.advance();
                relation.limits(self.limit()?).intersection(leading.unwrap_or(Limits::NONE))
            }
            (_, Some(limits)) => limits,
            (_, None) => return Err(self.tokens.expected("`+`, `-`, `<=`, `>=` or `=`")),
        };
        Ok(Row::new(name, terms, limits))
    }

    /// Takes a number and a relation that stand before a sum, as in `1 <= x + y`.
    fn leading_limits(&mut self) -> Option<Limits> {
        let start = self.tokens;
        let value = self.optional_limit()?;
        if let Token::Relation(relation) = self.tokens.current {
            self.tokens.advance();
            // In `0 <= 3` the first number is the sum, and in `0 <= 3 x` it is the limit.
            let mut after = self.tokens;
            after.advance();
            let is_coefficient = matches!(after.current, Token::Name(_)) && !after.starts_line;
            if is_coefficient || !matches!(self.tokens.current, Token::Number(_)) {
                return Some(relation.reversed().limits(value));
            }
        }
        self.tokens = start;
        None
    }

    /// `l <= x <= u`, one side of that, `x = v` or `x free`.
    fn bound(&mut self) -> Result<(), Diagnostic> {
        let mut leading = None;
        if let Some(value) = self.optional_limit() {
            let Token::Relation(relation) = self.tokens.current else {
                return Err(self.tokens.expected("`<=`"));
            };
            self.tokens.advance();
            leading = Some((relation.reversed(), value));
        }
        let var = self.var()?;
        self.mentions(var).is_bounded = true;
        let trailing = match self.tokens.current {
            Token::Relation(relation) => {
                self.tokens.advance();
                Some((relation, self.limit()?))
            }
            Token::Name(word) if word.eq_ignore_ascii_case("free") => {
                self.tokens.advance();
                self.program.column(var).bounds = Limits::NONE;
                return Ok(());
            }
            _ if leading.is_some() => None,
            _ => return Err(self.tokens.expected("a bound or `free`")),
        };
        let bounds = &mut self.program.column(var).bounds;
        for (relation, value) in leading.into_iter().chain(trailing) {
            match relation {
                tokens::Relation::AtMost => bounds.upper = value,
                tokens::Relation::AtLeast => bounds.lower = value,
                tokens::Relation::Equal => *bounds = Limits::exactly(value),
            }
        }
        Ok(())
    }
}

/// The names in `a,b,x(1,2),`.
fn split_list(list: &str) -> Vec<&str> {
    let mut depth = 0;
    let is_between_names = |c: char| {
        match c {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth -= 1,
            _ => {}
        }
        depth == 0 && matches!(c, ',' | ';')
    };
    list.split(is_between_names).filter(|name| !name.is_empty()).collect()
}
