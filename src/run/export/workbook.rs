//! Tidy tables as an Excel workbook: a sheet for each, after one for the objective and the values
//! that have no index.
//!
//! It needs only cells of numbers and texts, which take five small XML parts (ECMA-376). A library
//! for workbooks would bring its styles, charts and formulas into the page's first download.

use std::io::{Cursor, Write};

use rustc_hash::FxHashSet;
use zip::ZipWriter;
use zip::result::ZipResult;
use zip::write::SimpleFileOptions;

use super::tidy::TidyTable;
use crate::model::{Evaluation, Label, Value};
use crate::text::Diagnostic;

const MAIN: &str = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
const PACKAGE: &str = "http://schemas.openxmlformats.org/package/2006";
const RELATIONSHIPS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const CONTENT_TYPE: &str = "application/vnd.openxmlformats";
/// Excel allows 31 characters in a sheet's name. The rest is room for a number that tells two apart.
const LONGEST_SHEET_NAME: usize = 26;
const LETTERS: usize = 26;

struct Sheet {
    name: String,
    rows: Vec<Vec<Value>>,
}

fn text(text: &str) -> Value {
    Value::Case(text.into())
}

pub(super) fn workbook(
    tables: Vec<TidyTable>,
    evaluation: Evaluation,
) -> Result<Vec<u8>, Diagnostic> {
    let summary = vec![
        vec![text("name"), text("value")],
        vec![text("objective"), Value::Number(evaluation.objective)],
        vec![text("feasible"), text(if evaluation.is_feasible() { "yes" } else { "no" })],
    ];
    let mut sheets = vec![Sheet { name: "Summary".to_owned(), rows: summary }];
    let mut taken = FxHashSet::from_iter(["summary".to_owned(), "history".to_owned()]);
    for TidyTable { name, indices, mut rows } in tables {
        if indices.is_empty() {
            sheets[0]
                .rows
                .extend(rows.into_iter().map(|value| [vec![text(&name)], value].concat()));
        } else {
            rows.insert(0, indices.iter().chain([&name]).map(|heading| text(heading)).collect());
            sheets.push(Sheet { name: sheet_name(&name, &mut taken), rows });
        }
    }
    package(&sheets).map_err(|error| Diagnostic::new(format!("cannot write the workbook: {error}")))
}

/// A name that Excel allows, and that differs from the others in more than its letters' case.
fn sheet_name(wanted: &str, taken: &mut FxHashSet<String>) -> String {
    let allowed = |character: char| {
        if character.is_ascii_alphanumeric() || character.is_alphabetic() { character } else { '_' }
    };
    let mut stem = String::new();
    for character in wanted.chars().map(allowed) {
        if stem.encode_utf16().count() + character.len_utf16() <= LONGEST_SHEET_NAME {
            stem.push(character);
        }
    }
    let mut name = stem.clone();
    for number in taken.len().. {
        if taken.insert(name.to_lowercase()) {
            break;
        }
        name = format!("{stem}_{number}");
    }
    name
}

fn package(sheets: &[Sheet]) -> ZipResult<Vec<u8>> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |path: &str, xml: String| -> ZipResult<()> {
        zip.start_file(path, SimpleFileOptions::DEFAULT)?;
        Ok(write!(zip, r#"<?xml version="1.0" encoding="UTF-8" standalone="yes"?>{xml}"#)?)
    };
    let mut types = String::new();
    let mut listed = String::new();
    let mut links = String::new();
    for (sheet, number) in sheets.iter().zip(1..) {
        let path = format!("worksheets/sheet{number}.xml");
        types += &format!(
            r#"<Override PartName="/xl/{path}" ContentType="{CONTENT_TYPE}-officedocument.spreadsheetml.worksheet+xml"/>"#
        );
        listed +=
            &format!(r#"<sheet name="{}" sheetId="{number}" r:id="rId{number}"/>"#, sheet.name);
        links += &relationship(number, "worksheet", &path);
    }
    let relationships = |links: &str| {
        format!(r#"<Relationships xmlns="{PACKAGE}/relationships">{links}</Relationships>"#)
    };
    types += &format!(
        r#"<Override PartName="/xl/workbook.xml" ContentType="{CONTENT_TYPE}-officedocument.spreadsheetml.sheet.main+xml"/>"#
    );
    let defaults = format!(
        r#"<Default Extension="rels" ContentType="{CONTENT_TYPE}-package.relationships+xml"/>"#
    );
    add(
        "[Content_Types].xml",
        format!(r#"<Types xmlns="{PACKAGE}/content-types">{defaults}{types}</Types>"#),
    )?;
    add("_rels/.rels", relationships(&relationship(1, "officeDocument", "xl/workbook.xml")))?;
    add(
        "xl/workbook.xml",
        format!(
            r#"<workbook xmlns="{MAIN}" xmlns:r="{RELATIONSHIPS}"><sheets>{listed}</sheets></workbook>"#
        ),
    )?;
    add("xl/_rels/workbook.xml.rels", relationships(&links))?;
    for (sheet, number) in sheets.iter().zip(1..) {
        add(&format!("xl/worksheets/sheet{number}.xml"), worksheet(sheet))?;
    }
    Ok(zip.finish()?.into_inner())
}

fn relationship(number: usize, kind: &str, target: &str) -> String {
    format!(r#"<Relationship Id="rId{number}" Type="{RELATIONSHIPS}/{kind}" Target="{target}"/>"#)
}

/// A text is stored in its cell as a string, so no spreadsheet runs it as a formula.
fn worksheet(sheet: &Sheet) -> String {
    let mut xml = format!(r#"<worksheet xmlns="{MAIN}"><sheetData>"#);
    for (row, number) in sheet.rows.iter().zip(1..) {
        xml += &format!(r#"<row r="{number}">"#);
        for (column, value) in row.iter().enumerate() {
            let place = format!("{}{number}", column_name(column));
            xml += &match value {
                Value::Number(number) if !number.is_finite() => String::new(),
                Value::Number(_) | Value::Case(Label::Int(_)) => {
                    format!(r#"<c r="{place}"><v>{value}</v></c>"#)
                }
                Value::Case(label) => {
                    let text = escaped(&label.to_string());
                    format!(
                        r#"<c r="{place}" t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>"#
                    )
                }
            };
        }
        xml += "</row>";
    }
    xml + "</sheetData></worksheet>"
}

/// A, B, …, Z, AA, AB and so on.
fn column_name(column: usize) -> String {
    let first = if column < LETTERS { String::new() } else { column_name(column / LETTERS - 1) };
    format!("{first}{}", char::from(b'A' + (column % LETTERS) as u8))
}

/// XML has no way to write most control characters, so they become blanks.
fn escaped(text: &str) -> String {
    let is_unwritable =
        |character: char| character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}');
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace(is_unwritable, " ")
}
