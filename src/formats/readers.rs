//! The table of readers, and choosing among them.

use super::source::Source;
use super::*;
use crate::lang;
use crate::problems::DataSet;
use crate::text::{self, Diagnostic, Refusal};

/// Each reader has a test of whether the input starts like its format. A damaged file must still
/// pass, so that it gets this reader's error and not another format's meaning.
#[derive(Clone, Copy)]
enum Reader {
    Bytes(fn(&[u8]) -> bool, for<'a> fn(&'a [u8], &ReadOptions) -> Result<Reading, Diagnostic>),
    Text(fn(Source) -> bool, for<'a> fn(Source<'a>, &ReadOptions) -> Result<Reading, Diagnostic>),
    Model,
}

/// The name, its aliases and the reader, in the order of detection.
const FORMATS: [(&[&str], Reader); 26] = [
    (&["npy"], Reader::Bytes(npy::recognise, npy::read)),
    (&["xlsx"], Reader::Bytes(text::workbook::is_workbook, matrix::read_workbook)),
    (&["npz"], Reader::Bytes(text::archive::is_zip, npy::read_archive)),
    (
        &["dimod", "bqm", "qm", "cqm", "dqm"],
        Reader::Bytes(dimod::binary::is_dimod, dimod::binary::read),
    ),
    (&["mtx", "matrix-market"], Reader::Text(market::recognise, market::read)),
    (&["dataset"], Reader::Text(|text| text.is_json_with(&[DataSet::FORMAT]), read_data_set)),
    (&["dimod-json"], Reader::Text(dimod::json::is_dimod_json, dimod::json::read)),
    (&["qio"], Reader::Text(qio::recognise, qio::read)),
    (&["qci"], Reader::Text(qci::is_qci, qci::read)),
    (&["networkx"], Reader::Text(graphs::networkx::recognise, graphs::networkx::read)),
    (&["qbsolv", "qubo"], Reader::Text(qbsolv::recognise, qbsolv::read)),
    (
        &["dimacs", "dimacs-graph", "col", "clq"],
        Reader::Text(graphs::dimacs::recognise, graphs::dimacs::read),
    ),
    (&["cnf", "wcnf", "dimacs-cnf"], Reader::Text(cnf::recognise, cnf::read)),
    (&["mps"], Reader::Text(mps::recognise, mps::read)),
    (&["tsplib", "tsp"], Reader::Text(tsplib::is_tsplib, tsplib::read)),
    (&["qplib"], Reader::Text(qplib::recognise, qplib::read)),
    (&["opb"], Reader::Text(opb::recognise, opb::read)),
    (&["lp"], Reader::Text(lp::recognise, lp::read)),
    (&["anl"], Reader::Model),
    (&["python", "py"], Reader::Text(python::recognise, python::read)),
    (&["orlib", "orlib-bqp"], Reader::Text(triples::is_orlib, triples::read_orlib)),
    (&["biqmac", "biqmac-sparse"], Reader::Text(triples::is_biqmac, triples::read_biqmac)),
    (&["gset", "rudy"], Reader::Text(triples::is_gset, triples::read_gset)),
    (&["coo"], Reader::Text(coo::recognise, coo::read)),
    (&["edges", "edgelist"], Reader::Text(graphs::list::recognise, graphs::list::read)),
    (&["matrix", "csv", "tsv"], Reader::Text(matrix::recognise, matrix::read)),
];

/// Worked out at compile time, so that listing the names does not link the readers into the page.
pub(crate) const NAMES: [&str; FORMATS.len()] = {
    let (mut names, mut index) = ([""; FORMATS.len()], 0);
    while index < names.len() {
        names[index] = FORMATS[index].0[0];
        index += 1;
    }
    names
};

pub(super) fn read(bytes: &[u8], options: &ReadOptions) -> Result<Reading, Refusal> {
    let (format, mut reading) = parse(bytes, options)?;
    if format != "anl" && !(options.set.is_empty() && options.data.is_empty()) {
        return Err(Diagnostic::new("only a model takes parameters and data").into());
    }
    if format == "anl" && options.sense.is_some_and(|sense| sense != reading.model.sense()) {
        reading.warn("The sense that was set reverses the model's own objective.");
    }
    Ok(reading.finish(options)?)
}

/// The name of the format, and what its reader made of the bytes.
fn parse(bytes: &[u8], options: &ReadOptions) -> Result<(&'static str, Reading), Refusal> {
    let known = || format!("the formats are {}", NAMES.join(", "));
    // JSON says for itself which of its formats it is.
    let named =
        options.format.as_ref().filter(|name| !name.eq_ignore_ascii_case("json")).map(|name| {
            let found = FORMATS
                .iter()
                .find(|(names, _)| names.iter().any(|known| known.eq_ignore_ascii_case(name)));
            found.ok_or_else(|| {
                Diagnostic::new(format!("there is no format `{name}`")).with_hint(known())
            })
        });
    let named = named.transpose()?;
    let by_magic = || {
        FORMATS
            .iter()
            .find(|format| matches!(format.1, Reader::Bytes(recognise, _) if recognise(bytes)))
    };
    if let Some((names, Reader::Bytes(_, read))) = named.or_else(by_magic) {
        return Ok((names[0], read(bytes, options)?));
    }
    let text = text::decode(bytes)?;
    let text = Source::new(&text);
    let first = text.lines().next().ok_or_else(|| Diagnostic::new("the input is empty"))?;
    let fits = |format: &&(_, Reader)| match format.1 {
        Reader::Bytes(..) => false,
        Reader::Text(recognise, _) => recognise(text),
        Reader::Model => lang::recognise(text.text),
    };
    match named.or_else(|| FORMATS.iter().find(fits)) {
        Some((names, Reader::Text(_, read))) => Ok((names[0], read(text, options)?)),
        Some((names, _)) => {
            let inputs = lang::Inputs { set: &options.set, data: &options.data };
            let built = lang::build(text.text, inputs)?;
            let mut parsed =
                Reading::of_model(&format!("model ({})", built.model.kind()), built.model);
            parsed.outline = built.outline;
            parsed.warnings = built.warnings;
            Ok((names[0], parsed))
        }
        None => Err(text
            .expected(first, "a model's statement or the start of a known format")
            .with_hint(known())
            .into()),
    }
}

fn read_data_set(text: Source, options: &ReadOptions) -> Result<Reading, Diagnostic> {
    let DataSet { instances } = DataSet::from_json(text.text)?;
    Reading::one_of(instances.len(), options, |chosen| {
        Reading::of_bqm("data set", &instances[chosen].to_bqm())
    })
}
