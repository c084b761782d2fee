//! Workbooks are read as cells, within the limits.

use std::io::{Cursor, Write};

use annealab::formats::read;
use zip::write::SimpleFileOptions;

use super::support::{open, options_of};

/// The XML of a workbook with one sheet, whose cells may name these shared texts by position.
pub fn parts(rows: &str, texts: &[&str]) -> Vec<(&'static str, Vec<u8>)> {
    const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let relation = |kind: &str, target: &str| {
        format!(
            r#"<Relationships><Relationship Id="r1" Type="{RELATIONS}/{kind}" Target="{target}"/></Relationships>"#
        )
    };
    let texts: String = texts.iter().map(|text| format!("<si><t>{text}</t></si>")).collect();
    let sheets = r#"<sheets><sheet name="Q" sheetId="1" r:id="r1"/></sheets>"#;
    let parts = [
        ("_rels/.rels", relation("officeDocument", "xl/workbook.xml")),
        ("xl/workbook.xml", format!(r#"<workbook xmlns:r="{RELATIONS}">{sheets}</workbook>"#)),
        ("xl/_rels/workbook.xml.rels", relation("worksheet", "worksheets/sheet1.xml")),
        ("xl/sharedStrings.xml", format!("<sst>{texts}</sst>")),
        (
            "xl/worksheets/sheet1.xml",
            format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        ),
    ];
    parts.map(|(name, xml)| (name, xml.into_bytes())).into()
}

pub fn zipped(parts: &[(&str, Vec<u8>)]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::DEFAULT.compression_method(zip::CompressionMethod::Stored);
    for (name, content) in parts {
        writer.start_file(name, options).unwrap();
        writer.write_all(content).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

/// The XML of rows that start in cell B2. A cell that is no number is a text.
pub fn rows(cells: &[&[&str]]) -> String {
    let mut xml = String::new();
    for (row, number) in cells.iter().zip(2..) {
        xml += &format!(r#"<row r="{number}">"#);
        for (cell, column) in row.iter().zip('B'..) {
            xml += &match cell.parse::<f64>() {
                Ok(_) => format!(r#"<c r="{column}{number}"><v>{cell}</v></c>"#),
                Err(_) => {
                    format!(r#"<c r="{column}{number}" t="inlineStr"><is><t>{cell}</t></is></c>"#)
                }
            };
        }
        xml += "</row>";
    }
    xml
}

fn workbook(cells: &[&[&str]]) -> Vec<u8> {
    zipped(&parts(&rows(cells), &[]))
}

#[test]
fn no_text_in_a_cell_is_taken_for_a_separator_a_comment_or_a_decimal_comma() {
    let names = ["# 1,5", "a\"b;c"];
    let model = open(workbook(&[
        &["", names[0], names[1]],
        &[names[0], "1.125", "2"],
        &[names[1], "0", "-3"],
    ]))
    .model;
    assert_eq!(model.keys(), names);
    assert_eq!(model.evaluate(&[1.0, 1.0]).objective, 0.125);
}

#[test]
fn a_sheet_may_hold_whatever_a_table_may() {
    let edges = workbook(&[&["from", "to", "weight"], &["a", "b", "2"], &["b", "c", "3"]]);
    assert_eq!(open(edges).model, open("a b 2\nb c 3").model);
    let titled = workbook(&[&["offset: 5"], &[], &["1", "2"], &["0", "-3"]]);
    assert_eq!(open(titled).model.objective().constant(), 5.0);
    let points = workbook(&[&["0", "0"], &["3", "0"], &["3", "4"]]);
    assert!(read(&points, &options_of(["--as", "tsp"])).unwrap().description.contains("3 cities"));
}

#[test]
fn a_text_with_a_point_beside_a_decimal_comma_is_not_taken_for_a_decimal() {
    let cell = |text: &str| format!(r#"<c t="inlineStr"><is><t>{text}</t></is></c>"#);
    let rows =
        format!("<row>{}{}</row><row>{}{}</row>", cell("1,5"), cell("4.000"), cell("0"), cell("2"));
    let refusal = read(&zipped(&parts(&rows, &[])), &Default::default()).unwrap_err();
    assert!(refusal.to_string().contains("thousands"), "{refusal}");
}

#[test]
fn a_fault_in_a_sheet_gets_its_row() {
    let refusal = read(&workbook(&[&["1", "2"], &["#N/A", "3"]]), &Default::default()).unwrap_err();
    assert!(
        refusal.to_string().starts_with("row 3: expected a finite number, found `#N/A`"),
        "{refusal}"
    );
}

#[test]
fn a_small_workbook_cannot_unfold_beyond_the_limits() {
    let refusal =
        |bytes: &[u8]| read(bytes, &Default::default()).map(|_| ()).unwrap_err().to_string();
    let repeats = r#"<row><c t="s"><v>0</v></c></row>"#.repeat(300);
    assert!(
        refusal(&zipped(&parts(&repeats, &[&"x".repeat(1 << 20)]))).contains("input size limit")
    );

    // The archive's directory, which comes last, gives each member's size at this place.
    let mut oversized = workbook(&[&["1"]]);
    let entry = oversized.windows(4).rposition(|bytes| bytes == b"PK\x01\x02").unwrap();
    oversized[entry + 24..][..4].copy_from_slice(&(1_u32 << 30).to_le_bytes());
    assert!(refusal(&oversized).contains("input size limit"));
}
