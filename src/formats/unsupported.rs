//! Formats that are known but not read, so that a refusal can name them and say what to do.

use super::source::Source;
use crate::text::Diagnostic;

struct Known {
    /// What such a file starts with.
    start: &'static [u8],
    name: &'static str,
    advice: &'static str,
}

const UNPACK: &str = "unpack it first; gzip and xz are read as they are";
const SAVE_MATRIX: &str = "save the matrix as CSV, .npy or Matrix Market";
const SAVE_GRAPH: &str = "save the graph as GraphML, GML or an edge list";
const SAVE_PROGRAM: &str = "export it as an LP or MPS file";

#[rustfmt::skip]
const BINARY_FORMATS: [Known; 12] = [
    Known { start: b"BZh9", name: "bzip2 data", advice: UNPACK },
    Known { start: b"\x28\xb5\x2f\xfd", name: "Zstandard data", advice: UNPACK },
    Known { start: b"7z\xbc\xaf", name: "a 7z archive", advice: UNPACK },
    Known { start: b"Rar!\x1a", name: "a RAR archive", advice: UNPACK },
    Known { start: b"\x89HDF", name: "an HDF5 file", advice: SAVE_MATRIX },
    Known { start: b"MATLAB 5.0 MAT", name: "a MATLAB .mat file", advice: SAVE_MATRIX },
    Known { start: b"MATLAB 7.3 MAT", name: "a MATLAB .mat file", advice: SAVE_MATRIX },
    Known { start: b"PAR1\x15", name: "a Parquet file", advice: "save the table as CSV" },
    Known { start: b"\xd0\xcf\x11\xe0", name: "an old or encrypted Excel workbook (xls)", advice: "save it as xlsx or CSV" },
    Known { start: b"%PDF-", name: "a PDF document", advice: "paste the problem's text" },
    Known { start: b"\x89PNG", name: "a PNG image", advice: "paste the problem's text" },
    Known { start: b"\xff\xd8\xff", name: "a JPEG image", advice: "paste the problem's text" },
];

/// These starts are in lower case.
#[rustfmt::skip]
const TEXT_FORMATS: [Known; 13] = [
    Known { start: b"*vertices", name: "a Pajek network", advice: SAVE_GRAPH },
    Known { start: b"*network", name: "a Pajek network", advice: SAVE_GRAPH },
    Known { start: b">>graph6<<", name: "a graph6 file", advice: SAVE_GRAPH },
    Known { start: b">>sparse6<<", name: "a sparse6 file", advice: SAVE_GRAPH },
    Known { start: b"leda.graph", name: "a LEDA graph", advice: SAVE_GRAPH },
    Known { start: b"openqasm", name: "an OpenQASM circuit", advice: "paste its cost operator or QUBO" },
    Known { start: b"<!doctype html", name: "a web page", advice: "download the raw file that it shows" },
    Known { start: b"<html", name: "a web page", advice: "download the raw file that it shows" },
    Known { start: b"version https://git-lfs", name: "a Git LFS pointer", advice: "fetch the file itself with `git lfs pull`" },
    Known { start: b"g3 1 1 0", name: "an AMPL .nl file", advice: SAVE_PROGRAM },
    Known { start: b"$title", name: "a GAMS model", advice: SAVE_PROGRAM },
    Known { start: b"array [1..", name: "a MiniZinc or FlatZinc model", advice: SAVE_PROGRAM },
    Known { start: b"include \"", name: "a MiniZinc model", advice: SAVE_PROGRAM },
];

/// The bytes at the start of a file in which a format's marks are looked for.
const START_LENGTH: usize = 400;

fn refusal(name: &str, advice: &str) -> Result<(), Diagnostic> {
    Err(Diagnostic::new(format!("this is {name}, which is not supported")).with_hint(advice))
}

fn check_starts(bytes: &[u8], formats: &[Known]) -> Result<(), Diagnostic> {
    match formats.iter().find(|known| bytes.starts_with(known.start)) {
        Some(known) => refusal(known.name, known.advice),
        None => Ok(()),
    }
}

fn mentions(bytes: &[u8], word: &[u8]) -> bool {
    bytes[..bytes.len().min(START_LENGTH)].windows(word.len()).any(|window| window == word)
}

/// Refuses the binary formats that are known but not read.
pub(super) fn check_bytes(bytes: &[u8]) -> Result<(), Diagnostic> {
    if matches!(bytes, [0x80, 2..=5, ..]) {
        return refusal(
            "a Python pickle",
            "pickles are never opened: save the model as JSON or .npy",
        );
    }
    if bytes.starts_with(b"PK") && mentions(bytes, b"opendocument.spreadsheet") {
        return refusal("an OpenDocument spreadsheet (ods)", "save it as xlsx or CSV");
    }
    if mentions(bytes, b"\0ustar") {
        return refusal("a tar archive", UNPACK);
    }
    check_starts(bytes, &BINARY_FORMATS)
}

/// The same for text.
pub(super) fn check_text(source: Source) -> Result<(), Diagnostic> {
    let text = source.text.trim_start().as_bytes();
    let start = text[..text.len().min(START_LENGTH)].to_ascii_lowercase();
    if start.starts_with(b"<") && mentions(&start, b"<gexf") {
        return refusal("a GEXF graph", SAVE_GRAPH);
    }
    let first_line = start.split(|&byte| byte == b'\n').next().unwrap_or_default().trim_ascii_end();
    let is_dot =
        [&b"graph "[..], b"digraph ", b"strict "].iter().any(|word| start.starts_with(word));
    if is_dot && first_line.contains(&b'{') && !first_line.starts_with(b"graph =") {
        return refusal("a Graphviz DOT graph", SAVE_GRAPH);
    }
    if start.starts_with(b"{") && mentions(&start, b"\"cell_type\"") {
        return refusal(
            "a Jupyter notebook",
            "paste the cell, or the output, that holds the problem",
        );
    }
    check_starts(&start, &TEXT_FORMATS)
}
