//! Answering [`Question`]s about a problem, in a worker. The last problems read are kept.

mod layout;
mod opening;
mod pictures;
mod qubo;
mod tables;

use annealab_kernels::order::sort_by;
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use js_sys::{Array, Uint8Array};
use wasm_bindgen::JsValue;

use super::engine::{parsed, thrown};
use super::views::{Checked, Question, to_json as json};
use crate::compile::{self, Compiled};
use crate::formats::{self, ReadOptions, Reading, latex};
use crate::model::SampleSet;
use crate::run::export::export;
use crate::text::{self, Diagnostic, Refusal};

/// A problem that was read, with what has been worked out about it.
struct Subject {
    input: Vec<u8>,
    options: (ReadOptions, compile::Options),
    reading: Reading,
    compiled: OnceCell<Result<Compiled, Diagnostic>>,
    pictures: OnceCell<Vec<crate::lang::outline::Picture>>,
}

thread_local! {
    /// The problem being edited, and the one that the answer on show is for.
    static RECENT: RefCell<Vec<Rc<Subject>>> = const { RefCell::new(Vec::new()) };
}

impl Subject {
    fn read(input: &[u8], options: &str) -> Result<Rc<Self>, Refusal> {
        let options = (parsed(options)?, parsed(options)?);
        let known = RECENT.with_borrow_mut(|recent| {
            sort_by(recent, |subject| {
                f64::from(subject.options != options || subject.input != input)
            });
            let known = recent
                .first()
                .filter(|subject| subject.options == options && subject.input == input)
                .cloned();
            recent.truncate(if known.is_some() { 2 } else { 1 });
            known
        });
        known.map_or_else(
            || {
                let reading = formats::read(input, &options.0)?;
                let subject = Rc::new(Self {
                    input: input.to_vec(),
                    options,
                    reading,
                    compiled: OnceCell::new(),
                    pictures: OnceCell::new(),
                });
                RECENT.with_borrow_mut(|recent| recent.insert(0, Rc::clone(&subject)));
                Ok(subject)
            },
            Ok,
        )
    }

    fn compiled(&self) -> Result<&Compiled, Diagnostic> {
        self.compiled
            .get_or_init(|| compile::compile(&self.reading.model, &self.options.1))
            .as_ref()
            .map_err(Clone::clone)
    }
}

/// Returns the reply as JSON, and any bytes that go with it. `samples` are a run's, packed.
pub fn ask(input: &[u8], options: &str, question: &str, samples: &[u8]) -> Result<Array, JsValue> {
    let (json, bytes) = reply(input, options, question, samples).map_err(thrown)?;
    Ok(Array::of2(&json.into(), &Uint8Array::from(&bytes[..])))
}

fn reply(
    input: &[u8],
    options: &str,
    question: &str,
    samples: &[u8],
) -> Result<(String, Vec<u8>), Refusal> {
    let subject = || Subject::read(input, options);
    let samples: SampleSet = postcard::from_bytes(samples).unwrap_or_default();
    let at_sample = |sample: usize, view: &dyn Fn(&Subject, &[f64]) -> String| {
        let (subject, state) =
            (subject()?, samples.samples().get(sample).and_then(|sample| sample.state.as_ref()));
        let point = state
            .ok_or_else(|| Diagnostic::new("this run has no such sample"))?
            .point(&subject.reading.model);
        Ok::<_, Refusal>(view(&subject, &point))
    };
    let text = match parsed(question)? {
        Question::Open { files, wants } => {
            return opening::open(input, &files, &wants)
                .map(|(opened, bytes)| (json(&opened), bytes));
        }
        Question::OpenLink => {
            return opening::open_link(input).map(|(opened, bytes)| (json(&opened), bytes));
        }
        Question::Data => json(&text::data_text(input)?),
        Question::Join(lengths) => {
            return Ok((json(&()), formats::join(&opening::split(input, lengths))?));
        }
        Question::Pack { name, runs, is_link } => {
            json(&opening::pack(input, name, parsed(options)?, runs, is_link)?)
        }
        Question::Check => json(&check(input, subject())),
        Question::Values { sample, page } => at_sample(sample, &|subject, point| {
            json(&tables::values(&subject.reading, point, page))
        })?,
        Question::Constraints { sample, page } => at_sample(sample, &|subject, point| {
            json(&tables::constraints(&subject.reading.model, point, page))
        })?,
        Question::Pictures { sample } => at_sample(sample, &|subject, point| {
            let pictures = subject.pictures.get_or_init(|| pictures::choose(&subject.reading));
            json(
                &pictures
                    .iter()
                    .filter_map(|picture| pictures::draw(picture, &subject.reading.model, point))
                    .collect::<Vec<_>>(),
            )
        })?,
        Question::Samples { page } => {
            json(&tables::samples(&subject()?.reading.model, &samples, page))
        }
        Question::Qubo => json(&qubo::summary(subject()?.compiled()?)),
        Question::Bits { page } => subject().and_then(|subject| {
            Ok(json(&qubo::bits(&subject.reading.model, subject.compiled()?, page)))
        })?,
        Question::Penalties { page } => subject().and_then(|subject| {
            Ok(json(&qubo::penalties(&subject.reading.model, subject.compiled()?, page)))
        })?,
        Question::Compile => subject()
            .and_then(|subject| Ok(json(&qubo::whole(&subject.reading, subject.compiled()?))))?,
        Question::Maths => json(&latex::aligned(&subject()?.reading.model, 24)),
        Question::Handover => return Ok((json(&()), super::handover::pack(&subject()?.reading))),
        Question::Export(format) => {
            return Ok((
                json(&[""; 0]),
                export(&format, &subject()?.reading.model, &samples)?.into_bytes(),
            ));
        }
    };
    Ok((text, Vec::new()))
}

fn check(input: &[u8], subject: Result<Rc<Subject>, Refusal>) -> Checked {
    let source = str::from_utf8(input)
        .ok()
        .filter(|source| source.len() < 1 << 20 && crate::lang::recognise(source));
    let wants = source.into_iter().flat_map(crate::lang::data_names).map(str::to_owned).collect();
    let subject = match subject {
        Ok(subject) => subject,
        Err(Refusal { diagnostics }) => {
            return Checked {
                wants,
                is_model: source.is_some(),
                diagnostics,
                ..Checked::default()
            };
        }
    };
    let Reading { model, description, choices, outline, .. } = &subject.reading;
    let terms =
        model.constraints().iter().map(|row| row.condition.body.terms().len()).sum::<usize>()
            + model.objective().terms().len();
    Checked {
        description: description.clone(),
        choices: choices.clone(),
        parameters: outline.parameters.clone(),
        is_model: description.starts_with("model"),
        is_small: terms < 50_000 && model.variables().len() < 4000,
        diagnostics: Vec::new(),
        wants,
    }
}
