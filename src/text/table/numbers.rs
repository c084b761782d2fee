//! Numbers as spreadsheets write them: `1234.5`, `1234,5`, `1,234.5`, `1.234,5` or `1 234,5`.
//!
//! A cell such as `1.250` or `1,250` does not tell by itself whether its mark is a decimal mark or
//! groups thousands. The rest of the table may tell, and otherwise the cell is no number.

use rustc_hash::FxHashSet;

use super::Row;

/// How one cell writes its number.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Spelling {
    /// The cell itself shows what its marks mean.
    Clear { value: f64, decimal_mark: Option<char>, group_mark: Option<char> },
    /// One point or comma, with up to three digits before it and exactly three after it.
    Unclear(char),
}

/// What a point or a comma means in a table's unclear cells.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Meaning {
    Decimal,
    Thousands,
    Unknown,
}

impl Meaning {
    /// The value of an unclear cell.
    pub fn read(self, cell: &str, mark: char) -> Option<f64> {
        match self {
            Self::Decimal => cell.replace(mark, ".").parse().ok(),
            Self::Thousands => cell.replace(mark, "").parse().ok(),
            Self::Unknown => None,
        }
    }
}

/// Whether a number that Rust can parse has the shape of `1.250`.
pub(crate) fn may_group_thousands(number: &str) -> bool {
    matches!(number.as_bytes(), [.., b'.', _, _, _])
        && is_grouped(number.trim_start_matches(['-', '+']), '.')
}

/// Whether the cell is a number in some spelling.
pub(super) fn looks_numeric(cell: &str) -> bool {
    spelling(cell).is_some()
}

pub(super) fn spelling(cell: &str) -> Option<Spelling> {
    let digits = cell.trim_start_matches(['-', '+']);
    for mark in ['.', ','] {
        if is_grouped(digits, mark) && digits.matches(mark).count() == 1 {
            return Some(Spelling::Unclear(mark));
        }
    }
    if let Ok(value) = cell.parse() {
        let decimal_mark = cell.contains('.').then_some('.');
        return Some(Spelling::Clear { value, decimal_mark, group_mark: None });
    }
    if !digits.ends_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    if let Ok(value) = cell.replacen(',', ".", 1).parse() {
        return Some(Spelling::Clear { value, decimal_mark: Some(','), group_mark: None });
    }
    grouped_spelling(cell, digits)
}

fn grouped_spelling(cell: &str, digits: &str) -> Option<Spelling> {
    let group_mark = digits.chars().find(|c| !c.is_ascii_digit())?;
    let decimal_mark = ['.', ','].into_iter().find(|&c| c != group_mark && digits.contains(c));
    let whole_part = digits.split(|c| Some(c) == decimal_mark).next()?;
    if !['.', ',', ' ', '\'', '’'].contains(&group_mark) || !is_grouped(whole_part, group_mark) {
        return None;
    }
    let value = cell.replace(group_mark, "").replace(',', ".").parse().ok()?;
    Some(Spelling::Clear { value, decimal_mark, group_mark: Some(group_mark) })
}

/// Whether the text is digits in groups of three, such as `12,345,678`.
fn is_grouped(text: &str, mark: char) -> bool {
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let Some((first, rest)) = text.split_once(mark) else { return false };
    (1..=3).contains(&first.len())
        && is_digits(first)
        && !first.starts_with('0')
        && rest.split(mark).all(|group| group.len() == 3 && is_digits(group))
}

/// What the other cells of a table say about `mark`.
#[derive(Default)]
struct Evidence {
    /// A cell such as `1.234,5` groups with it.
    groups: bool,
    /// A cell uses the other of point and comma as its decimal mark.
    other_is_decimal: bool,
    has_whole_numbers: bool,
    /// The columns with an unclear cell, and those where it ends in 0, as `12.500` does.
    unclear_columns: FxHashSet<usize>,
    padded_columns: FxHashSet<usize>,
    /// The columns with a bare number in the hundreds, such as `950`.
    columns_with_hundreds: FxHashSet<usize>,
}

/// Decides what `mark` means in the unclear cells of a table.
pub(super) fn meaning<'a>(
    mark: char,
    separator: Option<char>,
    rows: impl Iterator<Item = Row<'a>>,
) -> Meaning {
    let mut evidence = Evidence::default();
    for row in rows {
        for (column, cell) in row.cells.iter().enumerate() {
            match spelling(cell) {
                Some(Spelling::Clear { decimal_mark, .. }) if decimal_mark == Some(mark) => {
                    return Meaning::Decimal;
                }
                Some(spelling) => evidence.add(mark, column, cell, spelling),
                None => {}
            }
        }
    }
    evidence.conclude(mark, separator)
}

impl Evidence {
    fn add(&mut self, mark: char, column: usize, cell: &str, spelling: Spelling) {
        match spelling {
            Spelling::Clear { value, decimal_mark, group_mark } => {
                self.groups |= group_mark == Some(mark);
                self.other_is_decimal |= decimal_mark.is_some();
                self.has_whole_numbers |= decimal_mark.is_none();
                if decimal_mark.is_none() && (100.0..1000.0).contains(&value.abs()) {
                    self.columns_with_hundreds.insert(column);
                }
            }
            Spelling::Unclear(other) if other != mark => {}
            Spelling::Unclear(_) => {
                self.unclear_columns.insert(column);
                if cell.ends_with('0') {
                    self.padded_columns.insert(column);
                }
            }
        }
    }

    fn conclude(&self, mark: char, separator: Option<char>) -> Meaning {
        // A program that writes 950 with no decimals writes 12.5 and not 12.500.
        let is_padded_beside_bare = !self.padded_columns.is_disjoint(&self.columns_with_hundreds);
        let may_be_thousands = !self.unclear_columns.is_disjoint(&self.columns_with_hundreds)
            || (self.has_whole_numbers && !self.padded_columns.is_empty());
        match (mark, separator) {
            _ if self.groups => Meaning::Thousands,
            (',', Some(',')) if self.other_is_decimal || is_padded_beside_bare => {
                Meaning::Thousands
            }
            _ if self.other_is_decimal => Meaning::Unknown,
            // Semicolons separate where the comma is the decimal mark, and points group.
            ('.', Some(';')) if is_padded_beside_bare => Meaning::Thousands,
            ('.', Some(';')) if may_be_thousands => Meaning::Unknown,
            (',', Some(';')) if !is_padded_beside_bare => Meaning::Decimal,
            ('.', _) => Meaning::Decimal,
            _ => Meaning::Unknown,
        }
    }
}
