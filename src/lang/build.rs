//! Building a model from its text, statement by statement, and collecting its mistakes.

use super::data::Inputs;
use super::evaluate::Evaluator;
use super::outline::Outline;
use super::parse;
use crate::model::Model;
use crate::text::{Diagnostic, Refusal};

/// Reading stops after this many mistakes.
const MOST_MISTAKES: usize = 20;

/// Builds the model, or reports the first mistake of each statement that has one.
pub(crate) fn expand(source: &str, inputs: Inputs) -> Result<(Model, Outline), Refusal> {
    let source = &*parse::lower_keywords(source);
    let mut evaluator = Evaluator::new(inputs);
    let mut diagnostics = Vec::new();
    for tokens in parse::split_statements(source) {
        let statement = parse::statement(source, &tokens);
        let Err(error) = statement.and_then(|statement| evaluator.execute(&statement)) else {
            continue;
        };
        if let Some(diagnostic) = error.at(tokens[0].text).into_diagnostic(source) {
            diagnostics.push(diagnostic);
        }
        evaluator.recover(&parse::defined_names(&tokens));
        if diagnostics.len() == MOST_MISTAKES || evaluator.is_out_of_steps() {
            break;
        }
    }
    if diagnostics.is_empty() {
        diagnostics = unused_inputs(source, &evaluator);
    }
    if diagnostics.is_empty() {
        Ok((evaluator.model, evaluator.outline))
    } else {
        Err(Refusal { diagnostics })
    }
}

/// A message for each parameter or data file that was given and that the model has no use for.
fn unused_inputs(source: &str, evaluator: &Evaluator) -> Vec<Diagnostic> {
    let Inputs { set, data } = evaluator.inputs;
    set.keys()
        .chain(data.keys())
        .filter(|name| !evaluator.used_inputs.contains(name.as_str()))
        .filter(|name| !parse::data_names(source).contains(&name.as_str()))
        .map(|name| Diagnostic::new(format!("the model has no parameter or data `{name}`")))
        .collect()
}
