//! What the page shows under the editor: how the problem was read, or what is wrong with it.

use std::rc::Rc;

use super::cache::ReadProblem;
use crate::formats::{self, Preview};
use crate::lang;
use crate::model::{Constraint, Model, Sense};
use crate::run::project::OptionName;
use crate::text::Refusal;
use crate::web::messages::{Check, Choice, FunctionHelp};

/// A longer input is not searched for calls of `data`.
const MOST_SOURCE_BYTES: usize = 1 << 20;
/// The editor is told of this many of a model's names.
const MOST_NAMES: usize = 1000;
/// A model below both of these sizes is solved as the user types.
const SMALL_TERMS: usize = 50_000;
const SMALL_VARIABLES: usize = 4000;

pub(super) fn check(input: &[u8], problem: Result<Rc<ReadProblem>, Refusal>) -> Check {
    // A model that lacks its data is refused, and yet the page has to know which data to ask for.
    let source = str::from_utf8(input)
        .ok()
        .filter(|source| source.len() < MOST_SOURCE_BYTES && lang::recognise(source));
    let wanted_data = source.into_iter().flat_map(lang::data_names).map(str::to_owned).collect();
    let functions = if source.is_some() { function_help() } else { Vec::new() };
    match problem {
        Ok(problem) => Check { wanted_data, functions, ..describe(&problem) },
        Err(refusal) => Check {
            wanted_data,
            functions,
            is_model: source.is_some(),
            diagnostics: refusal.diagnostics,
            ..Check::default()
        },
    }
}

fn function_help() -> Vec<FunctionHelp> {
    let help = lang::builtins().map(|builtin| FunctionHelp {
        name: builtin.name().to_owned(),
        signature: builtin.signature.to_owned(),
        summary: builtin.summary.to_owned(),
    });
    help.collect()
}

fn describe(problem: &ReadProblem) -> Check {
    let reading = &problem.reading;
    let is_model = reading.is_from_language;
    Check {
        description: reading.description.clone(),
        objective_name: reading.outline.objective_name.clone(),
        preview: (!is_model).then(|| Preview::new(&reading.model)),
        structure: problem.findings().iter().map(|finding| finding.description.clone()).collect(),
        choices: reading.choices.iter().filter_map(typed_choice).collect(),
        parameters: reading.outline.parameters.clone(),
        names: reading.outline.names.iter().take(MOST_NAMES).cloned().collect(),
        is_model,
        is_maximising: reading.model.sense() == Sense::Maximize,
        has_rules: reading.model.constraints().iter().any(Constraint::is_hard),
        is_qubo: reading.model.quadratic_vartype().is_some(),
        is_small: is_small(&reading.model),
        ..Check::default()
    }
}

fn typed_choice(choice: &formats::Choice) -> Option<Choice> {
    let option = OptionName::parse(&choice.option)?;
    Some(Choice { option, values: choice.values.clone(), chosen: choice.chosen.clone() })
}

fn is_small(model: &Model) -> bool {
    let constraint_terms: usize =
        model.constraints().iter().map(|row| row.condition.body.terms().len()).sum();
    let terms = model.objective().terms().len() + constraint_terms;
    terms < SMALL_TERMS && model.variables().len() < SMALL_VARIABLES
}
