//! The table of the formats that can be read. A new format is one file and one entry here.

use super::comments::Comments;
use super::detect::Fit;
use super::graphs::{adjacency, dimacs, gml, graphml, networkx};
use super::libraries::{jobshop, qaplib, selection};
use super::numpy::{array, npz};
use super::pastes::{expression, printed_matrix, printed_sparse, python, recognition};
use super::programs::{lp, mps, opb, qiskit, qplib};
use super::source::Source;
use super::tables::{matrix, pairs, points, triples};
use super::{ReadOptions, Reading, cnf, dataset, dimod, market, qbsolv, qci, qio, tsplib};
use crate::text::Diagnostic;
use crate::text::table::Table;

type Outcome = Result<Reading, Diagnostic>;

/// How a format is recognised, and how it is read. A damaged file must still be recognised, so that
/// it gets this reader's error and not another format's meaning.
#[derive(Clone, Copy)]
pub(super) enum Reader {
    /// Bytes that start with a signature.
    Binary(fn(&[u8]) -> bool, fn(&[u8], &ReadOptions) -> Outcome),
    /// A workbook, whose sheets go to the readers of tables.
    Workbook,
    /// Text with a signature, such as `p cnf`.
    Marked(fn(Source) -> bool, fn(Source, &ReadOptions) -> Outcome),
    /// Text with none, which says how well it fits.
    Text(fn(Source, &ReadOptions) -> Fit, fn(Source, &ReadOptions) -> Outcome),
    /// The same for a table.
    Table(fn(&Table, &ReadOptions) -> Fit, fn(&Table, &ReadOptions) -> Outcome),
    /// The modelling language, which may report several mistakes at once.
    Language,
}

pub(super) struct Format {
    /// The usual name first, and then others.
    pub names: &'static [&'static str],
    /// What it is, to follow "this could also be".
    pub title: &'static str,
    pub comments: Comments,
    pub reader: Reader,
}

impl Format {
    pub const fn name(&self) -> &'static str {
        self.names[0]
    }
}

const fn format(
    names: &'static [&'static str],
    title: &'static str,
    comments: Comments,
    reader: Reader,
) -> Format {
    Format { names, title, comments, reader }
}

/// For a format that is only read when the user names it.
fn on_request(_: &Table, _: &ReadOptions) -> Fit {
    Fit::No
}

use Comments::{Code, Dimacs, Hash, Percent, Remarks};
use Reader::{Binary, Language, Marked, Text, Workbook};

/// Of two formats that fit equally well, the earlier is taken.
#[rustfmt::skip]
pub(super) const FORMATS: [Format; 40] = [
    format(&["npy"], "a NumPy array", Remarks, Binary(array::is_npy, array::read)),
    format(&["xlsx"], "a workbook", Remarks, Workbook),
    format(&["npz"], "NumPy arrays", Remarks, Binary(crate::text::archive::is_zip, npz::read)),
    format(&["dimod", "bqm", "qm", "cqm", "dqm"], "a dimod file", Remarks, Binary(dimod::binary::is_dimod, dimod::binary::read)),

    format(&["mtx", "matrix-market"], "a Matrix Market file", Percent, Marked(market::is_matrix_market, market::read)),
    format(&["dataset"], "a data set", Remarks, Marked(dataset::is_data_set, dataset::read)),
    format(&["dimod-json"], "dimod's JSON", Remarks, Marked(dimod::json::is_dimod_json, dimod::json::read)),
    format(&["qio"], "Azure QIO terms", Remarks, Marked(qio::is_qio, qio::read)),
    format(&["qci"], "a QCi file", Remarks, Marked(qci::is_qci, qci::read)),
    format(&["networkx"], "networkx's JSON", Remarks, Marked(networkx::is_node_link, networkx::read)),
    format(&["graphml"], "a GraphML file", Remarks, Marked(graphml::is_graphml, graphml::read)),
    format(&["gml"], "a GML file", Remarks, Marked(gml::is_gml, gml::read)),
    format(&["qbsolv", "qubo"], "a qbsolv file", Dimacs, Marked(qbsolv::is_qbsolv, qbsolv::read)),
    format(&["dimacs", "dimacs-graph", "col", "clq"], "a DIMACS graph", Dimacs, Marked(dimacs::is_dimacs_graph, dimacs::read)),
    format(&["cnf", "wcnf", "dimacs-cnf"], "weighted clauses", Dimacs, Marked(cnf::is_cnf, cnf::read)),
    format(&["mps"], "an MPS file", Remarks, Marked(mps::is_mps, mps::read)),
    format(&["tsplib", "tsp"], "a TSPLIB file", Remarks, Marked(tsplib::is_tsplib, tsplib::read)),
    format(&["qplib"], "a QPLIB file", Remarks, Marked(qplib::is_qplib, qplib::read)),
    format(&["opb"], "an OPB file", Remarks, Marked(opb::is_opb, opb::read)),
    format(&["qiskit"], "Qiskit's printed program", Remarks, Marked(qiskit::is_printed_program, qiskit::read)),
    format(&["lp"], "an LP file", Remarks, Marked(lp::is_lp, lp::read)),
    format(&["anl"], "a model", Remarks, Language),

    format(&["printed-matrix"], "a printed matrix", Hash, Marked(printed_matrix::is_printed_matrix, printed_matrix::read)),
    format(&["printed-sparse"], "a printed sparse matrix", Hash, Marked(printed_sparse::is_printed_sparse, printed_sparse::read)),
    format(&["polynomial"], "a polynomial", Hash, Text(expression::fit, expression::read)),
    format(&["python", "py", "matlab", "julia"], "pasted Python or JSON", Code, Marked(recognition::is_paste, python::read)),

    format(&["qaplib"], "QAPLIB's flows and distances", Hash, Text(qaplib::fit, qaplib::read)),
    format(&["jobshop"], "a job shop", Hash, Text(jobshop::fit, jobshop::read)),
    format(&["setcover"], "a set cover", Hash, Text(selection::fit_as_set_cover, selection::read_set_cover)),
    format(&["knapsack"], "a knapsack", Hash, Text(selection::fit_as_knapsack, selection::read_knapsack)),
    format(&["gap"], "a generalised assignment", Hash, Text(selection::fit_as_assignment, selection::read_assignment)),

    format(&["coo"], "a list of QUBO entries", Hash, Reader::Table(pairs::fit_as_coo, pairs::read_coo)),
    format(&["points", "coordinates"], "the coordinates of a tour", Hash, Reader::Table(points::fit, points::read)),
    format(&["orlib", "orlib-bqp"], "OR-Library QUBOs", Hash, Reader::Table(triples::fit_as_orlib, triples::read_orlib)),
    format(&["biqmac", "biqmac-sparse", "qs"], "a Biq Mac QUBO", Hash, Reader::Table(triples::fit_as_biqmac, triples::read_biqmac)),
    format(&["gset", "rudy"], "a graph under a header of counts", Hash, Reader::Table(triples::fit_as_gset, triples::read_gset)),
    format(&["adjlist", "adjacency"], "a graph's adjacency lists", Hash, Text(adjacency::fit, adjacency::read)),
    format(&["pairs"], "a list of edges or QUBO entries", Hash, Reader::Table(pairs::fit, pairs::read)),
    format(&["edges", "edgelist"], "a graph's edges", Hash, Reader::Table(on_request, pairs::read_edges)),
    format(&["matrix", "csv", "tsv"], "a square matrix", Hash, Reader::Table(matrix::fit, matrix::read)),
];

/// Worked out at compile time, so that listing the names does not link the readers into the page.
pub(super) const NAMES: [&str; FORMATS.len()] = {
    let mut names = [""; FORMATS.len()];
    let mut position = 0;
    while position < names.len() {
        names[position] = FORMATS[position].name();
        position += 1;
    }
    names
};

/// The hint that lists the formats.
pub(super) fn list_of_names() -> String {
    format!("the formats are {}", NAMES.join(", "))
}

/// The format that the user named. `json` names none: JSON says for itself what it is.
pub(super) fn named(options: &ReadOptions) -> Result<Option<&'static Format>, Diagnostic> {
    let Some(name) = options.format.as_ref().filter(|name| !name.eq_ignore_ascii_case("json"))
    else {
        return Ok(None);
    };
    let is_meant =
        |format: &&Format| format.names.iter().any(|known| known.eq_ignore_ascii_case(name));
    match FORMATS.iter().find(is_meant) {
        Some(format) => Ok(Some(format)),
        None => {
            Err(Diagnostic::new(format!("there is no format `{name}`")).with_hint(list_of_names()))
        }
    }
}
