//! Zip archives, and the workbooks among them.

use std::io::{Cursor, Read, Write};

use calamine::{DataRef, Reader, Xlsx};
use indexmap::IndexMap;

use super::Diagnostic;
use crate::model::Limit;

pub(crate) type Members = IndexMap<String, Vec<u8>>;

pub(crate) fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06")
}

fn damaged(error: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::new(format!("the archive is damaged or cut short ({error})"))
        .with_hint("save or download it again")
}

/// Every file in an archive, which may come after a header. Together they keep [`Limit::INPUT`].
pub(crate) fn members(bytes: &[u8]) -> Result<Members, Diagnostic> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let (mut members, mut total) = (Members::new(), 0_u64);
    for index in 0..archive.len() {
        let (mut file, mut content) = (archive.by_index(index).map_err(damaged)?, Vec::new());
        Limit::INPUT.check(total.saturating_add(file.size()))?;
        total += file
            .by_ref()
            .take(Limit::INPUT.most + 1 - total)
            .read_to_end(&mut content)
            .map_err(damaged)? as u64;
        Limit::INPUT.check(total)?;
        members.insert(String::from_utf8_lossy(file.name_raw()).into_owned(), content);
    }
    Ok(members)
}

/// Appends an uncompressed archive, whose offsets count from the start of `file`.
pub(crate) fn append(file: &mut Vec<u8>, members: &Members) {
    let mut cursor = Cursor::new(file);
    cursor.set_position(cursor.get_ref().len() as u64);
    let mut writer = zip::ZipWriter::new(cursor);
    let options =
        zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    let written = members.iter().try_for_each(|(name, content)| {
        writer.start_file(name, options)?;
        Ok(writer.write_all(content)?)
    });
    written.and_then(|()| writer.finish()).expect("the names differ, and memory takes any write");
}

/// Each sheet of an xlsx workbook that holds anything, as tab-separated text; at least one.
pub(crate) fn sheets(bytes: &[u8]) -> Result<Vec<String>, Diagnostic> {
    // Unpacking everything once keeps the library within the limit.
    members(bytes)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let (mut sheets, mut total) = (Vec::new(), 0);
    for name in workbook.sheet_names() {
        let Ok(mut cells) = workbook.worksheet_cells_reader(&name) else { continue };
        let (mut text, mut at) = (String::from("sep=\t\n"), (0, 0));
        while let Some(cell) = cells.next_cell().map_err(damaged)? {
            let value = match cell.get_value() {
                DataRef::Empty => continue,
                DataRef::Int(number) => number.to_string(),
                DataRef::Float(number) => number.to_string(),
                DataRef::Bool(truth) => u8::from(*truth).to_string(),
                other => format!(
                    "\"{}\"",
                    calamine::Data::from(other.clone()).to_string().replace('"', "\"\"")
                ),
            };
            let (row, column) = cell.get_position();
            let down = row.saturating_sub(at.0) as usize;
            let across = column.saturating_sub(if down > 0 { 0 } else { at.1 }) as usize;
            total += down as u64 + across as u64 + value.len() as u64;
            Limit::INPUT.check(total)?;
            text.extend(["\n".repeat(down), "\t".repeat(across), value]);
            at = (row, column);
        }
        sheets.extend((text.len() > 6).then_some(text));
    }
    if sheets.is_empty() { Err(Diagnostic::new("the workbook is empty")) } else { Ok(sheets) }
}
