//! The modelling language (`.anl`), which `docs/language.md` describes.

mod arithmetic;
mod data;
mod execute;
mod functions;
mod indexing;
mod lexer;
mod logic;
mod mistake;
#[cfg_attr(not(feature = "web"), expect(dead_code, reason = "only the page draws"))]
pub(crate) mod outline;
mod parser;
mod scope;
mod show;
mod statements;
mod syntax;
mod value;

use indexmap::IndexMap;
use mistake::Mistake;
use parser::Parser;
use scope::Scope;

use crate::lang::outline::Outline;
use crate::model::Model;
use crate::text::{Diagnostic, Refusal};

/// Reading stops after this many mistakes.
const MOST_MISTAKES: usize = 20;

/// What the user passes to a model, by name: values for its parameters, and data files as text.
#[derive(Clone, Copy)]
pub(crate) struct Inputs<'a> {
    pub set: &'a IndexMap<String, String>,
    pub data: &'a IndexMap<String, String>,
}

/// Whether one of the first lines starts a statement.
pub(crate) fn recognise(source: &str) -> bool {
    let lines = source.lines().map(str::trim_start).filter(|line| !line.starts_with('#'));
    lines.take(50).any(|line| lexer::starts_statement(line) || lexer::starts_in_capitals(line))
}

/// The names in a model's calls of `data("…")`.
pub(crate) fn data_names(source: &str) -> Vec<&str> {
    let tokens = lexer::statements(source).concat();
    let calls = tokens.windows(3).filter(|call| call[0].text == "data" && call[1].text == "(");
    calls
        .filter(|call| call[2].kind == lexer::Kind::Text)
        .map(|call| call[2].text.trim_matches(['"', '\'']))
        .collect()
}

/// Builds the model, or reports the first mistake of each statement that has one.
pub(crate) fn expand(source: &str, inputs: Inputs) -> Result<(Model, Outline), Refusal> {
    let source = &*lexer::lower_keywords(source);
    let (mut scope, mut diagnostics) = (Scope::new(inputs), Vec::new());
    for tokens in lexer::statements(source) {
        scope.subscripts = lexer::subscripts(&tokens);
        let result = Parser::new(source, &tokens)
            .statement()
            .and_then(|statement| scope.execute(&statement));
        let Err(Mistake { at, diagnostic }) = result else { continue };
        diagnostics
            .extend(diagnostic.map(|found| found.at_slice(source, at.unwrap_or(tokens[0].text))));
        // The names that this statement meant to define are not reported again as unknown.
        for name in lexer::defined_names(&tokens) {
            scope.globals.entry(name).or_insert(None);
        }
        scope.locals.clear();
        if diagnostics.len() == MOST_MISTAKES || scope.is_exhausted() {
            break;
        }
    }
    if diagnostics.is_empty() {
        let unused = inputs.set.keys().chain(inputs.data.keys()).filter(|name| {
            !scope.used.contains(name.as_str()) && !data_names(source).contains(&name.as_str())
        });
        diagnostics.extend(
            unused.map(|name| {
                Diagnostic::new(format!("the model has no parameter or data `{name}`"))
            }),
        );
    }
    if diagnostics.is_empty() {
        Ok((scope.model, scope.outline))
    } else {
        Err(Refusal { diagnostics })
    }
}
