//! What a reader returns, and what the user is told about how a file was read.

use serde::{Deserialize, Serialize};

use super::ReadOptions;
use crate::lang::outline::Outline;
use crate::model::{Bqm, Model, Sense, Vartype};
use crate::text::{Diagnostic, counted};

/// A model, and how it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// The problem.
    pub model: Model,
    /// The reading in a few words, such as "max-cut graph, 800 vertices, 1600 edges, maximising".
    pub description: String,
    /// Guesses that the user should check.
    pub warnings: Vec<String>,
    pub(crate) choices: Vec<Choice>,
    pub(crate) outline: Outline,
}

/// A reading option that the content leaves open, for the page to offer.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Choice {
    pub option: String,
    pub values: Vec<String>,
    pub chosen: String,
}

impl From<Model> for Reading {
    fn from(model: Model) -> Self {
        let kind = format!("model ({})", model.kind());
        Parsed::of_model(&kind, model).into_reading()
    }
}

/// A reading whose description lacks the sense, which the user may still override.
pub(crate) struct Parsed(pub Reading);

impl Parsed {
    pub fn new(model: Model, description: String) -> Self {
        Self(Reading {
            model,
            description,
            warnings: Vec::new(),
            choices: Vec::new(),
            outline: Outline::default(),
        })
    }

    pub fn of_model(format: &str, model: Model) -> Self {
        let variables = counted(model.declared().count(), "variable");
        let description =
            format!("{format}, {variables}, {}", counted(model.constraints().len(), "constraint"));
        Self::new(model, description)
    }

    /// A polynomial over bits or over spins.
    pub fn of_binary(format: &str, model: Model) -> Self {
        let noun = if model.vartype() == Some(Vartype::Spin) { "spin" } else { "bit" };
        let description = format!("{format}, {}", counted(model.variables().len(), noun));
        Self::new(model, description)
    }

    pub fn of_bqm(format: &str, bqm: &Bqm) -> Result<Self, Diagnostic> {
        Ok(Self::of_binary(format, bqm.to_model()?))
    }

    pub fn warn_if(mut self, applies: bool, warning: impl Into<String>) -> Self {
        self.0.warnings.extend(applies.then(|| warning.into()));
        self
    }

    pub fn offer(mut self, option: &str, values: &[impl ToString], chosen: impl ToString) -> Self {
        let values = values.iter().map(ToString::to_string).collect();
        self.0.choices.push(Choice {
            option: option.to_owned(),
            values,
            chosen: chosen.to_string(),
        });
        self
    }

    /// For a format that does not say whether it means bits or spins.
    pub fn offer_vartype(self, vartype: Vartype) -> Self {
        self.offer(
            "vartype",
            &["binary", "spin"],
            if vartype == Vartype::Spin { "spin" } else { "binary" },
        )
    }

    /// For a format that has no place for the sense.
    pub fn offer_sense(self, options: &ReadOptions) -> Self {
        let sense = options.sense.unwrap_or(self.0.model.sense());
        self.offer("sense", &["min", "max"], if sense == Sense::Maximize { "max" } else { "min" })
    }

    /// Reads the chosen one of a file's `count` problems, given its position.
    pub fn one_of(
        count: usize,
        options: &ReadOptions,
        read: impl FnOnce(usize) -> Result<Self, Diagnostic>,
    ) -> Result<Self, Diagnostic> {
        let number = options.instance.unwrap_or(1);
        if !(1..=count).contains(&number) {
            return Err(Diagnostic::new(format!(
                "there is no instance {number}: the file has {count}, counted from 1"
            )));
        }
        let mut parsed = read(number - 1)?;
        if count == 1 {
            return Ok(parsed);
        }
        parsed.0.description += &format!(", instance {number} of {count}");
        let warning = format!(
            "The file holds {count} problems; read the first. Set the instance to change that."
        );
        Ok(parsed.warn_if(options.instance.is_none(), warning).offer(
            "instance",
            &Vec::from_iter(1..=count.min(1000)),
            number,
        ))
    }

    /// Applies the user's sense, and refuses the options that this reading had no use for.
    pub fn settle(mut self, format: &str, options: &ReadOptions) -> Result<Reading, Diagnostic> {
        let offers = |option: &str| self.0.choices.iter().any(|choice| choice.option == option);
        let has_vartype = |vartype: Vartype| {
            self.0.model.variables().iter().all(|variable| variable.domain == vartype.domain())
        };
        let has_inputs = !(options.set.is_empty() && options.data.is_empty());
        let unused = [
            (has_inputs && format != "anl", "only a model takes parameters and data"),
            (
                options.vartype.is_some_and(|vartype| !has_vartype(vartype)),
                "this problem declares its own variables: leave the vartype out",
            ),
            (
                options.problem.is_some() && !offers("as"),
                "only a graph or a matrix can be taken as another problem",
            ),
            (
                options.instance.is_some_and(|number| number != 1) && !offers("instance"),
                "the file has only instance 1",
            ),
        ];
        if let Some((_, message)) = unused.into_iter().find(|entry| entry.0) {
            return Err(Diagnostic::new(message));
        }
        let is_turned =
            format == "anl" && options.sense.is_some_and(|sense| sense != self.0.model.sense());
        self =
            self.warn_if(is_turned, "The sense that was set reverses the model's own objective.");
        self.0.model.set_sense(options.sense.unwrap_or(self.0.model.sense()));
        Ok(self.into_reading())
    }

    fn into_reading(mut self) -> Reading {
        self.0.description +=
            if self.0.model.sense() == Sense::Maximize { ", maximising" } else { ", minimising" };
        self.0
    }
}
