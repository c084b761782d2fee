//! Splitting an MPS file into sections, and each line into its fields.

use std::ops::Range;

use smallvec::SmallVec;

use super::reader::{Reader, Section};
use crate::formats::source::Source;
use crate::formats::{ReadOptions, Reading};
use crate::text::{Diagnostic, shown};

type Fields<'a> = SmallVec<[&'a str; 6]>;

const SECTIONS: [(&str, Section); 17] = [
    ("NAME", Section::Name),
    ("OBJSENSE", Section::Sense),
    ("OBJSENS", Section::Sense),
    ("OBJNAME", Section::ObjectiveName),
    ("ROWS", Section::Rows),
    // These rows have to hold like any other; a solver only adds them later.
    ("LAZYCONS", Section::Rows),
    ("USERCUTS", Section::Rows),
    ("COLUMNS", Section::Columns),
    ("RHS", Section::RightSides),
    ("RANGES", Section::Ranges),
    ("BOUNDS", Section::Bounds),
    ("QUADOBJ", Section::Triangle),
    ("QSECTION", Section::Triangle),
    ("QMATRIX", Section::FullMatrix),
    ("QCMATRIX", Section::RowMatrix),
    ("INDICATORS", Section::Indicators),
    ("ENDATA", Section::End),
];

/// The columns of the fixed format's six fields, from 0.
const FIXED_FIELDS: [Range<usize>; 6] = [1..3, 4..12, 14..22, 24..36, 39..47, 49..61];

/// The lines in which `ROWS` is looked for.
const MOST_OPENING_LINES: usize = 8;

fn lines(source: Source<'_>) -> impl Iterator<Item = &str> {
    source.text.lines().map(str::trim_end).filter(|line| !line.is_empty() && !line.starts_with('*'))
}

pub fn is_mps(source: Source) -> bool {
    let mut start = lines(source).take(MOST_OPENING_LINES).map(str::trim);
    let is_row =
        |line: &str| line.split_ascii_whitespace().next().is_some_and(|kind| kind.len() == 1);
    start.any(|line| line.eq_ignore_ascii_case("ROWS")) && start.next().is_none_or(is_row)
}

/// Blanks separate the fields, unless that fails and the fixed columns, in which names may have
/// blanks, do better.
pub fn read(source: Source, _: &ReadOptions) -> Result<Reading, Diagnostic> {
    match read_with(source, free_fields) {
        Err(_) if is_fixed(source) => read_with(source, fixed_fields),
        outcome => outcome,
    }
}

fn free_fields(line: &str) -> Fields<'_> {
    line.split_ascii_whitespace().collect()
}

fn fixed_fields(line: &str) -> Fields<'_> {
    let fields = FIXED_FIELDS
        .iter()
        .filter_map(|columns| line.get(columns.start..columns.end.min(line.len())));
    fields.map(str::trim).filter(|field| !field.is_empty()).collect()
}

/// Whether every line of data has only blanks between and after the fixed fields.
fn is_fixed(source: Source) -> bool {
    let is_in_place = |(column, byte): (usize, u8)| {
        byte == b' '
            || (byte.is_ascii() && FIXED_FIELDS.iter().any(|field| field.contains(&column)))
    };
    lines(source)
        .filter(|line| line.starts_with(' '))
        .all(|line| line.bytes().enumerate().all(is_in_place))
}

/// The section that a line starts. Files that lost their indentation have data in the first column,
/// and others indent their headings, so the number of words decides too.
fn heading(line: &str, fields: &[&str]) -> Option<Section> {
    let is_indented = line.starts_with([' ', '\t']);
    if is_indented && fields.len() > 1 {
        return None;
    }
    let mut words = line.split_ascii_whitespace();
    let first = words.next()?;
    let &(_, section) = SECTIONS.iter().find(|(name, _)| name.eq_ignore_ascii_case(first))?;
    let is_heading = if section == Section::Name { !is_indented } else { words.count() < 2 };
    is_heading.then_some(section)
}

fn read_with(source: Source, split: fn(&str) -> Fields) -> Result<Reading, Diagnostic> {
    let mut reader = Reader::new(source);
    let mut lines = lines(source);
    let mut section_name = "NAME";
    while let Some(line) = lines.next() {
        let mut fields = split(line);
        if let Some(section) = heading(line, &fields) {
            fields = free_fields(line);
            section_name = fields.remove(0);
            reader.start(section)?;
            if section == Section::End {
                return reader.finish(lines.next());
            }
            if section == Section::Name || fields.is_empty() {
                continue;
            }
        } else if !line.starts_with([' ', '\t']) && fields.len() == 1 && !reader.takes_one_word() {
            return Err(source.error(line, format!("the section {} is not supported", shown(line))));
        }
        if !reader.read_line(&fields)? {
            return Err(
                source.expected(line.trim(), &format!("a line of the section {section_name}"))
            );
        }
    }
    Err(source.cut_short("ENDATA"))
}
