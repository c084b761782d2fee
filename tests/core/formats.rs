use std::io::Write;

use annealab::formats::{ReadOptions, Reading, read};
use annealab::model::{Sense, Vartype};
use proptest::prelude::*;

use crate::seeded;

const GRAPH: &str = "4 3\n1 2 5\n3 2 -1.5\n1 3 2\n";
const COO: &str = "# vartype=SPIN\n0 0 1e-1\n7 0 2.\n0 7 1\n";
const MATRIX: &str = "-1.5,2\n3,4\n";

fn open(bytes: impl AsRef<[u8]>) -> Reading {
    read(bytes.as_ref(), &ReadOptions::default()).unwrap()
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn a_graph_is_max_cut_with_its_isolated_vertices() {
    let Reading { model, description, .. } = open(GRAPH);
    assert_eq!(description, "max-cut graph, 4 vertices, 3 edges, maximising");
    assert_eq!(model.keys(), ["1", "2", "3", "4"]);
    assert_eq!(model.evaluate(&[0.0, 1.0, 0.0, 0.0]).objective, 3.5);

    let mut options = ReadOptions::default();
    (options.vartype, options.sense) = (Some(Vartype::Spin), Some(Sense::Minimize));
    let model = read(GRAPH.as_bytes(), &options).unwrap().model;
    assert_eq!(model.evaluate(&[-1.0, 1.0, -1.0, -1.0]).objective, 3.5);
    assert_eq!(model.sense(), Sense::Minimize);
}

#[test]
fn a_stray_word_in_a_graphs_header_is_passed_over() {
    let edges = "1 2 1\n1 3 1\n1 4 1\n2 3 1\n2 4 1\n";
    assert_eq!(open(format!("4 5 1\n{edges}")).model, open(format!("4 5\n{edges}")).model);
}

#[test]
fn coo_entries_add_and_the_vartype_is_kept_or_warned_about() {
    let reading = open(COO);
    assert_eq!(reading.model.keys(), ["0", "7"]);
    assert_eq!(reading.model.evaluate(&[-1.0, 1.0]).objective, -3.1);
    assert!(reading.warnings.is_empty());
    assert!(open("0 1 2\n").warnings[0].contains("bits or spins"));
}

#[test]
fn both_triangles_of_a_matrix_add_whatever_separates_the_cells() {
    let model = open(MATRIX).model;
    assert_eq!(model.evaluate(&[1.0, 1.0]).objective, 7.5);
    for text in ["-1.5 2\n3 4", "-1.5\t2\n3\t4", "-1,5;2\n3;4", "\"-1.5\", 2\n3, 4"] {
        assert_eq!(open(text).model, model, "{text}");
    }
    assert_eq!(open("1 2\n3 4\n").description, "matrix, 2 bits, minimising");
}

#[test]
fn three_rows_of_three_are_called_ambiguous() {
    assert!(open("0 1 2\n1 0 3\n2 3 0\n").warnings.iter().any(|text| text.contains("matrix")));
    assert_eq!(open("0 1 2\n1 -1 3\n2 3 0\n").description, "matrix, 3 bits, minimising");
}

#[test]
fn files_as_people_save_them_read_the_same() {
    for clean in [GRAPH, COO, MATRIX] {
        let utf16 = format!("\u{feff}{clean}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        let texts = [
            format!("\u{feff}{clean}"),
            clean.replace('\n', " \r\n\r\n"),
            clean.replace('\n', "\r"),
            clean.replace('-', "\u{2212}").replace(' ', "\u{a0}"),
        ];
        for bytes in
            texts.map(String::into_bytes).into_iter().chain([utf16, gzip(clean.as_bytes())])
        {
            assert_eq!(open(bytes).model, open(clean).model);
        }
    }
}

#[test]
fn a_malformed_file_gets_its_line_and_cause() {
    for (text, line, cause) in [
        ("3 2\n1 2 1\n2 x 1\n", 3, "a vertex from 1 to 3"),
        ("3 2\n1 2 1\n0 3 1\n", 3, "a vertex from 1 to 3"),
        ("3 2\n1 2 1\n2 3\n", 3, "vertex vertex weight"),
        ("3 2\n1 2 nan\n2 3 1\n", 2, "a finite number"),
        ("3 2\n1 2 1\n", 1, "ends after 1"),
        ("3 1\n1 2 1\n\n2 3 1\n", 4, "one more"),
        ("3 2\n1 2 1\n2 2 1\n", 3, "to itself"),
        ("4000000000 1\n1 2 1\n", 1, "variables limit"),
        ("2 99999999999999999999999\n1 2 1\n", 1, "terms limit"),
        ("# vartype=TRIT\n0 1 1\n", 1, "SPIN or BINARY"),
        ("0 1 1\n0 1 1e999\n", 2, "a finite number"),
        ("1,2\n3\n", 2, "expected 2 numbers"),
        ("1,2\n3,\n", 2, "empty cell"),
        ("1,2,3\n4,5,6\n", 2, "square"),
        ("1,2\n3,4\n5,6\n", 3, "square"),
        ("hello\n", 1, "expected a model"),
    ] {
        let error = &read(text.as_bytes(), &ReadOptions::default()).unwrap_err().diagnostics[0];
        assert!(error.message.contains(cause), "{text:?}: {error}");
        assert_eq!(error.span.as_ref().unwrap().start.line, line, "{text:?}");
    }
}

#[test]
fn empty_and_truncated_input_say_so() {
    let error = |bytes: &[u8]| read(bytes, &ReadOptions::default()).unwrap_err().to_string();
    assert!(error(b" \n").contains("empty"));
    assert!(error(&gzip(GRAPH.as_bytes())[..20]).contains("cut short"));
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn a_mutated_file_is_read_or_refused_with_a_message(
        file in 0..3_usize,
        edits in proptest::collection::vec((0..40_usize, proptest::sample::select(&b"09-.,;# \n\re\0\xff"[..])), 1..4),
    ) {
        let mut bytes = [GRAPH, COO, MATRIX][file].as_bytes().to_vec();
        for (place, byte) in edits {
            let place = place % bytes.len();
            bytes[place] = byte;
        }
        match read(&bytes, &ReadOptions::default()) {
            Ok(reading) => prop_assert!(reading.description.ends_with("imising")),
            Err(refusal) => prop_assert!(!refusal.to_string().is_empty()),
        }
    }
}
