//! Writing a model in another tool's format, and saying what that format could not hold.

pub(crate) mod latex;
mod linear;
mod ocean;
pub(super) mod rows;

use super::{coo, dimod, hybrid_files, market, matrix, npy, qbsolv, qci, qio};
use crate::compile::standard::{Dialect, Standard};
use crate::compile::{Options, compile, own_bqm};
use crate::model::{Bqm, Domain, Label, Model, Sense, Vartype};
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

/// Each format's name, its file's ending, and its title.
pub(crate) const OUTPUTS: [(&str, &str, &str); 15] = [
    ("lp", "lp", "CPLEX LP"),
    ("mps", "mps", "MPS"),
    ("qbsolv", "qubo", "qbsolv"),
    ("coo", "coo", "dimod COO"),
    ("csv", "csv", "CSV matrix"),
    ("npy", "npy", "NumPy matrix"),
    ("mtx", "mtx", "Matrix Market"),
    ("qio", "qio.json", "Azure QIO JSON"),
    ("qci", "qci.json", "QCi JSON"),
    ("dimod-json", "json", "dimod JSON"),
    ("bqm", "bqm", "dimod BQM"),
    ("cqm", "cqm", "dimod CQM"),
    ("dqm", "dqm", "dimod DQM"),
    ("latex", "tex", "LaTeX"),
    ("python", "py", "Python for Ocean"),
];

/// The format that a file's name asks for by its ending.
pub fn write_format(file_name: &str) -> Option<&'static str> {
    let name = file_name.to_ascii_lowercase();
    OUTPUTS.iter().find(|output| name.ends_with(&format!(".{}", output.1))).map(|output| output.0)
}

/// Writes a model. A format that holds only a QUBO gets the one compiled with `options`.
pub fn write(model: &Model, format: &str, options: &Options) -> Result<Written, Diagnostic> {
    let mut writer = Writer { model, options, notes: Vec::new() };
    let known = OUTPUTS
        .iter()
        .find(|output| [output.0, output.1].iter().any(|name| name.eq_ignore_ascii_case(format)));
    let bytes = match known.map_or("", |output| output.0) {
        "lp" => linear::lp(&writer.standard(false)?, &mut writer.notes),
        "mps" => linear::mps(&writer.standard(false)?, &mut writer.notes),
        "qbsolv" => qbsolv::write(&writer.bare(false, true)?),
        "coo" => coo::write(&writer.bare(true, true)?),
        "csv" => matrix::write(&writer.bare(false, false)?)?,
        "npy" => npy::write(&writer.bare(false, true)?)?,
        "mtx" => market::write(&writer.bare(false, true)?),
        "qci" => qci::write(&writer.bare(false, true)?),
        "qio" => writer.qio()?,
        "dimod-json" => dimod::json::write(&writer.bqm(true)?),
        "bqm" => dimod::write::bqm(&writer.bqm(false)?),
        "cqm" => writer.for_dimod(dimod::write::cqm)?,
        "dqm" => dimod::write::dqm(&writer.discrete()?),
        "latex" => latex::document(model).into_bytes(),
        "python" if model.vartype().is_some() => ocean::bqm(&writer.bqm(true)?),
        "python" => writer.for_dimod(ocean::cqm)?,
        _ => {
            let hint = format!("the formats are {}", OUTPUTS.map(|output| output.0).join(", "));
            return Err(Diagnostic::new(format!("`{format}` is not a format that can be written"))
                .with_hint(hint));
        }
    };
    Ok(Written { bytes, notes: writer.notes })
}

struct Writer<'a> {
    model: &'a Model,
    options: &'a Options,
    notes: Vec<String>,
}

impl Writer<'_> {
    fn note(&mut self, applies: bool, note: impl Into<String>) {
        self.notes.extend(applies.then(|| note.into()));
    }

    fn note_sense(&mut self, model: &Model) {
        self.note(
            model.sense() == Sense::Maximize,
            "What is written is to be minimised, so the objective is negated.",
        );
    }

    fn note_numbering<'a>(&mut self, labels: impl Iterator<Item = &'a Label>) {
        let is_named = labels.enumerate().any(|(position, label)| *label != Label::from(position));
        self.note(is_named, "The format holds no names: variables are numbered from 0, in order.");
    }

    /// The compiled QUBO, or the model's own Ising form where the format `holds_spins`.
    fn bqm(&mut self, holds_spins: bool) -> Result<Bqm, Diagnostic> {
        self.note_sense(self.model);
        if let Some(own) =
            own_bqm(self.model).filter(|own| holds_spins && own.vartype() == Vartype::Spin)
        {
            return Ok(own);
        }
        let compiled = compile(self.model, self.options)?;
        let has_spins =
            self.model.variables().iter().any(|variable| variable.domain == Domain::Spin);
        let is_own = self.model.vartype().is_some() && self.model.objective().degree() <= 2;
        self.note(has_spins, "Each spin s is written as the bit (s + 1)/2.");
        self.note(
            !is_own,
            format!(
                "This is the compiled QUBO of {} bits, with any constraints as penalties.",
                compiled.qubo().len()
            ),
        );
        self.notes.extend_from_slice(compiled.warnings());
        Ok(compiled.qubo().clone())
    }

    /// The same, for a format that has no offset.
    fn bare(&mut self, holds_spins: bool, is_numbered: bool) -> Result<Bqm, Diagnostic> {
        let bqm = self.bqm(holds_spins)?;
        if bqm.is_empty() {
            return Err(Diagnostic::new("the QUBO has no variables, which this format cannot say"));
        }
        self.note(
            bqm.offset() != 0.0,
            format!("The format holds no offset: add {} to each energy.", bqm.offset()),
        );
        self.note_numbering(bqm.labels().iter().filter(|_| is_numbered));
        Ok(bqm)
    }

    fn qio(&mut self) -> Result<Vec<u8>, Diagnostic> {
        let compiled =
            if self.model.vartype().is_some() { None } else { Some(self.bqm(false)?.to_model()?) };
        let model = compiled.as_ref().unwrap_or(self.model);
        self.note_sense(model);
        self.note_numbering(model.declared());
        Ok(qio::write(
            &(model.objective() * model.sense().sign()),
            model.variables().len(),
            model.vartype().unwrap_or_default(),
        ))
    }

    /// The model with plain variables and rows, or failing that, its QUBO.
    fn standard(&mut self, is_dimod: bool) -> Result<Model, Diagnostic> {
        let plain = || Standard::new(self.model, Dialect { degree: 2, is_dimod });
        let Some(standard) = (if is_dimod { hybrid_files::standard(self.model) } else { plain() })
        else {
            return Ok(self.bqm(false)?.to_model()?);
        };
        let is_respelled = standard.spellings.iter().any(|spelling| {
            spelling.constant() != 0.0
                || spelling.terms().iter().any(|term| term.coefficient != 1.0)
        });
        self.note(is_respelled, "A spin s is written as the bit (s + 1)/2, and a real on a grid as its number of steps.");
        self.note(
            !self.model.discretes().is_empty(),
            "A discrete variable is written as one bit for each case.",
        );
        let cases: usize =
            self.model.discretes().iter().map(|discrete| discrete.cases.len() - 1).sum();
        let added = standard.model.variables().len() - self.model.declared().count() - cases;
        self.note(
            added > 0,
            format!("{added} more variables stand for products, tests and soft constraints."),
        );
        Ok(standard.model)
    }

    fn for_dimod(
        &mut self,
        write: fn(&Model, &[rows::Comparison]) -> Vec<u8>,
    ) -> Result<Vec<u8>, Diagnostic> {
        let model = self.standard(true)?;
        self.note_sense(&model);
        // dimod cannot load a file whose constraint has a slash in its name.
        Ok(write(&model, &rows::comparisons(&model, |name| name.replace('/', "_"))))
    }

    /// The model if it is a DQM; otherwise its QUBO, with two cases for each bit.
    fn discrete(&mut self) -> Result<Model, Diagnostic> {
        if hybrid_files::is_dqm(self.model) {
            self.note_sense(self.model);
            let is_named = |discrete: &crate::model::Discrete| {
                discrete
                    .cases
                    .iter()
                    .enumerate()
                    .any(|(number, case)| case.0 != Label::from(number))
            };
            self.note(
                self.model.discretes().iter().any(is_named),
                "The format holds no names of cases: they are numbered from 0, in order.",
            );
            return Ok(self.model.clone());
        }
        hybrid_files::with_two_cases(&self.bqm(false)?)
    }
}
