//! Bringing a model into the form that a format holds, with a note on each thing that is lost.

use super::outputs::{OUTPUTS, canonical_name};
use super::{dimod, json, latex, lp, matrices, mps, ocean, rows};
use crate::compile::standard::{Dialect, Standard};
use crate::compile::{Options, compile, inline_lookups, own_bqm};
use crate::formats::hybrid_files;
use crate::model::{Bqm, Domain, Label, Model, Polynomial, Sense, Vartype};
use crate::text::Diagnostic;

/// A file's bytes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Written {
    /// The content.
    pub bytes: Vec<u8>,
    /// How the file differs from the model, such as a lost offset, sense or name.
    pub notes: Vec<String>,
}

/// Writes a model. A format that holds only a QUBO gets the one compiled with `options`.
pub fn write(model: &Model, format: &str, options: &Options) -> Result<Written, Diagnostic> {
    // With its tables written out, a model may suit a format as it stands, as a DQM does.
    let inlined = inline_lookups(model)?;
    let model = inlined.as_ref().map_or(model, |inlined| &inlined.model);
    let mut writer = Writer { model, options, notes: Vec::new() };
    let bytes = match canonical_name(format).unwrap_or_default() {
        "lp" => lp::write(&writer.standard()?, &mut writer.notes),
        "mps" => mps::write(&writer.standard()?, &mut writer.notes),
        "qbsolv" => matrices::qbsolv(&writer.numbered(Spins::BecomeBits)?),
        "coo" => matrices::coo(&writer.numbered(Spins::Stay)?),
        "csv" => matrices::csv(&writer.without_offset(Spins::BecomeBits)?)?,
        "npy" => matrices::npy(&writer.numbered(Spins::BecomeBits)?)?,
        "mtx" => matrices::matrix_market(&writer.numbered(Spins::BecomeBits)?),
        "qci" => json::qci(&writer.numbered(Spins::BecomeBits)?),
        "qio" => writer.qio()?,
        "dimod-json" => json::dimod(&writer.bqm(Spins::Stay)?),
        "bqm" => dimod::bqm(&writer.bqm(Spins::BecomeBits)?),
        "cqm" => writer.cqm(dimod::cqm)?,
        "dqm" => dimod::dqm(&writer.dqm()?),
        "latex" => latex::document(model).into_bytes(),
        "python" if model.vartype().is_some() => ocean::bqm(&writer.bqm(Spins::Stay)?),
        "python" => writer.cqm(ocean::cqm)?,
        _ => {
            let names = OUTPUTS.map(|(name, ..)| name).join(", ");
            return Err(Diagnostic::new(format!("`{format}` is not a format that can be written"))
                .with_hint(format!("the formats are {names}")));
        }
    };
    Ok(Written { bytes, notes: writer.notes })
}

/// What a format does with an Ising model.
#[derive(Clone, Copy, PartialEq)]
enum Spins {
    Stay,
    BecomeBits,
}

/// Whether the labels are anything but 0, 1, 2, …
pub(super) fn are_names<'a>(labels: impl IntoIterator<Item = &'a Label>) -> bool {
    labels.into_iter().enumerate().any(|(position, label)| *label != Label::from(position))
}

struct Writer<'a> {
    model: &'a Model,
    options: &'a Options,
    notes: Vec<String>,
}

impl Writer<'_> {
    fn note(&mut self, note: impl Into<String>) {
        self.notes.push(note.into());
    }

    fn note_sense(&mut self, model: &Model) {
        if model.sense() == Sense::Maximize {
            self.note("What is written is to be minimised, so the objective is negated.");
        }
    }

    fn note_numbering<'a>(&mut self, labels: impl IntoIterator<Item = &'a Label>) {
        if are_names(labels) {
            self.note("The format holds no names: variables are numbered from 0, in order.");
        }
    }

    /// The compiled QUBO, or the model's own Ising form where its spins may stay.
    fn bqm(&mut self, spins: Spins) -> Result<Bqm, Diagnostic> {
        let model = self.model;
        self.note_sense(model);
        if spins == Spins::Stay
            && let Some(ising) = own_bqm(model).filter(|own| own.vartype() == Vartype::Spin)
        {
            return Ok(ising);
        }
        let compiled = compile(model, self.options)?;
        if model.variables().iter().any(|variable| variable.domain == Domain::Spin) {
            self.note("Each spin s is written as the bit (s + 1)/2.");
        }
        let is_quadratic_already = model.quadratic_vartype().is_some();
        if !is_quadratic_already {
            let bits = compiled.qubo().len();
            self.note(format!(
                "This is the compiled QUBO of {bits} bits, with any constraints as penalties."
            ));
        }
        self.notes.extend_from_slice(compiled.warnings());
        Ok(compiled.qubo().clone())
    }

    /// The same, for a format that has no offset.
    fn without_offset(&mut self, spins: Spins) -> Result<Bqm, Diagnostic> {
        let bqm = self.bqm(spins)?;
        if bqm.is_empty() {
            return Err(Diagnostic::new("the QUBO has no variables, which this format cannot say"));
        }
        if bqm.offset() != 0.0 {
            self.note(format!("The format holds no offset: add {} to each energy.", bqm.offset()));
        }
        Ok(bqm)
    }

    /// The same, for a format that has no names either.
    fn numbered(&mut self, spins: Spins) -> Result<Bqm, Diagnostic> {
        let bqm = self.without_offset(spins)?;
        self.note_numbering(bqm.labels());
        Ok(bqm)
    }

    fn qubo_as_model(&mut self) -> Result<Model, Diagnostic> {
        Ok(self.bqm(Spins::BecomeBits)?.to_model()?)
    }

    /// The format takes a polynomial of any degree, over bits or over spins.
    fn qio(&mut self) -> Result<Vec<u8>, Diagnostic> {
        let compiled = match self.model.vartype() {
            Some(_) => None,
            None => Some(self.qubo_as_model()?),
        };
        let model = compiled.as_ref().unwrap_or(self.model);
        self.note_sense(model);
        self.note_numbering(model.declared());
        Ok(json::qio(model))
    }

    /// The model with plain variables and rows of degree 2, as LP and MPS files hold it.
    fn standard(&mut self) -> Result<Model, Diagnostic> {
        self.standard_or_qubo(Standard::new(self.model, Dialect { degree: 2, is_dimod: false }))
    }

    /// The model in standard form, or its QUBO where it has none.
    fn standard_or_qubo(&mut self, standard: Option<Standard>) -> Result<Model, Diagnostic> {
        let Some(standard) = standard else { return self.qubo_as_model() };
        let is_rescaled = |spelling: &Polynomial| {
            spelling.constant() != 0.0
                || spelling.terms().iter().any(|term| term.coefficient != 1.0)
        };
        let mut spelled = self.model.variables().iter().zip(&standard.spellings);
        if spelled.any(|(variable, spelling)| variable.cases.is_none() && is_rescaled(spelling)) {
            self.note(
                "A spin s is written as the bit (s + 1)/2, and a real on a grid as its number of \
                 steps.",
            );
        }
        let discretes = self.model.discretes();
        if !discretes.is_empty() || self.model.has_permutation() {
            self.note("A discrete variable is written as one bit for each case.");
        }
        let extra_cases: usize = discretes.iter().map(|discrete| discrete.cases.len() - 1).sum();
        let added = standard.model.variables().len() - self.model.declared().count() - extra_cases;
        if added > 0 {
            let purposes = if self.model.has_definitions() {
                "cases, orders, greatest and least values, products, tests and soft constraints"
            } else {
                "products, tests and soft constraints"
            };
            self.note(format!("{added} more variables stand for {purposes}."));
        }
        Ok(standard.model)
    }

    /// Writes the model as dimod's constrained quadratic model, in a file or in Python.
    fn cqm(
        &mut self,
        write: fn(&Model, &[rows::Comparison]) -> Vec<u8>,
    ) -> Result<Vec<u8>, Diagnostic> {
        let model = self.standard_or_qubo(hybrid_files::standard(self.model))?;
        self.note_sense(&model);
        // dimod cannot load a file whose constraint has a slash in its name.
        Ok(write(&model, &rows::comparisons(&model, |name| name.replace('/', "_"))))
    }

    /// The model if it is a DQM; otherwise its QUBO, with two cases for each bit.
    fn dqm(&mut self) -> Result<Model, Diagnostic> {
        if !hybrid_files::is_dqm(self.model) {
            return hybrid_files::with_two_cases(&self.bqm(Spins::BecomeBits)?);
        }
        self.note_sense(self.model);
        let mut discretes = self.model.discretes().iter();
        if discretes.any(|discrete| are_names(discrete.cases.iter().map(|(case, _)| case))) {
            self.note("The format holds no names of cases: they are numbered from 0, in order.");
        }
        Ok(self.model.clone())
    }
}
