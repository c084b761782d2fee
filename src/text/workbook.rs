//! The cells of an xlsx workbook.

use std::io::Cursor;

use calamine::{DataRef, Reader, Xlsx, XlsxError};

use super::{Diagnostic, archive};
use crate::model::Limit;

/// The rows of a worksheet that hold anything.
#[derive(Default)]
pub(crate) struct Sheet {
    pub rows: Vec<SheetRow>,
}

pub(crate) struct SheetRow {
    /// Counted from 1, as a spreadsheet shows it.
    pub number: usize,
    /// From column A up to the last cell that is filled. A number has all of its digits.
    pub cells: Vec<String>,
}

/// What the sheets read so far hold. A small file can name a far-off cell, or repeat one long
/// text many times, so the size of the archive does not bound either.
#[derive(Default)]
struct Size {
    cells: u64,
    bytes: u64,
}

pub(crate) fn is_workbook(bytes: &[u8]) -> bool {
    const PART: &[u8] = b"xl/workbook";
    archive::is_zip(bytes) && bytes.windows(PART.len()).any(|name| name == PART)
}

fn unreadable(error: XlsxError) -> Diagnostic {
    Diagnostic::new(format!("the workbook is damaged ({})", super::shown(&error.to_string())))
        .with_hint("save it again, as xlsx or as CSV")
}

/// Each sheet that holds anything; there is at least one.
pub(crate) fn sheets(bytes: &[u8]) -> Result<Vec<Sheet>, Diagnostic> {
    let is_empty = || Diagnostic::new("this is not an xlsx workbook with anything in it");
    // calamine unpacks without a limit, so the archive is checked first.
    let unpacked_size: usize = archive::members(bytes)?.values().map(Vec::len).sum();
    if !is_workbook(bytes) {
        return Err(is_empty());
    }
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(unreadable)?;
    let names = workbook.sheet_names();
    // Every sheet could name the same large part.
    if names.len() > MOST_SHEETS {
        Limit::INPUT.check((names.len() as u64).saturating_mul(unpacked_size as u64))?;
    }
    let mut size = Size::default();
    let mut sheets = Vec::new();
    for name in names {
        let sheet = read_sheet(&mut workbook, &name, &mut size)?;
        if !sheet.rows.is_empty() {
            sheets.push(sheet);
        }
    }
    if sheets.is_empty() { Err(is_empty()) } else { Ok(sheets) }
}

/// More sheets than an ordinary workbook has.
const MOST_SHEETS: usize = 100;

fn read_sheet(
    workbook: &mut Xlsx<Cursor<&[u8]>>,
    name: &str,
    size: &mut Size,
) -> Result<Sheet, Diagnostic> {
    let mut sheet = Sheet::default();
    let mut cells = match workbook.worksheet_cells_reader(name) {
        Ok(cells) => cells,
        // A chart has a sheet of its own.
        Err(XlsxError::NotAWorksheet(_)) => return Ok(sheet),
        Err(error) => return Err(unreadable(error)),
    };
    while let Some(cell) = cells.next_cell().map_err(unreadable)? {
        let text = cell_text(cell.get_value());
        if !text.is_empty() {
            let (row, column) = cell.get_position();
            sheet.push(row as usize, column as usize, text, size)?;
        }
    }
    Ok(sheet)
}

fn cell_text(value: &DataRef) -> String {
    let plain = |text: &str| super::tidy(text.into()).trim().to_owned();
    match value {
        DataRef::Empty => String::new(),
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => number_text(*number),
        DataRef::Bool(truth) => u8::from(*truth).to_string(),
        DataRef::DateTime(date) => number_text(date.as_f64()),
        DataRef::SharedString(text) => plain(text),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            plain(text)
        }
        DataRef::Error(error) => error.to_string(),
    }
}

/// A text such as `1.125` could be a thousand, so a number of that shape gets an exponent.
fn number_text(number: f64) -> String {
    let text = number.to_string();
    if super::table::may_group_thousands(&text) { format!("{number:e}") } else { text }
}

impl Sheet {
    /// Adds the next cell, whose row and column count from 0.
    fn push(
        &mut self,
        row: usize,
        column: usize,
        text: String,
        size: &mut Size,
    ) -> Result<(), Diagnostic> {
        let number = row.saturating_add(1);
        if self.rows.last().is_none_or(|last| last.number < number) {
            self.rows.push(SheetRow { number, cells: Vec::new() });
        }
        let is_next = |last: &&mut SheetRow| last.number == number && last.cells.len() <= column;
        let Some(last) = self.rows.last_mut().filter(is_next) else {
            return Err(unreadable(XlsxError::Unexpected("its cells are out of order")));
        };
        size.cells += (column - last.cells.len()) as u64 + 1;
        size.bytes += text.len() as u64;
        Limit::TERMS.check(size.cells)?;
        Limit::INPUT.check(size.bytes)?;
        last.cells.resize(column, String::new());
        last.cells.push(text);
        Ok(())
    }

    /// The sheet as CSV, under a line that names the separator. Every cell is in quotes, so that
    /// no text can pass for a comment.
    pub fn to_csv(&self) -> Result<String, Diagnostic> {
        let width = self.rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        Limit::TERMS.check(width as u64 * self.rows.len() as u64)?;
        let mut writer = csv::WriterBuilder::new()
            .quote_style(csv::QuoteStyle::Always)
            .from_writer(b"sep=,\n".to_vec());
        let mut previous_number = 0;
        for row in &self.rows {
            // An empty row sets a title apart from its table.
            if row.number > previous_number + 1 {
                write_padded(&mut writer, &[], width);
            }
            write_padded(&mut writer, &row.cells, width);
            previous_number = row.number;
        }
        let bytes = writer.into_inner().expect("writing to memory cannot fail");
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    }
}

fn write_padded(writer: &mut csv::Writer<Vec<u8>>, cells: &[String], width: usize) {
    let padded = cells.iter().map(String::as_str).chain(std::iter::repeat("")).take(width);
    writer.write_record(padded).expect("rows of one width can be written to memory");
}
