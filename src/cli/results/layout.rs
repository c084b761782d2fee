//! Laying an answer's parts out for the terminal: aligned values, tables and wrapped lists.

use std::io::{self, Write};

use crate::cli::terminal::printable;
use crate::lang::outline::value_text;
use crate::model::Value;

/// Lists wrap at this many characters.
pub(super) const WIDTH: usize = 100;
/// The width of the column of headings, to which short variable names are aligned too.
pub(super) const HEADING_WIDTH: usize = 9;
/// A list is cut after this many items, and a list of lists after this many lists.
const MOST_ITEMS: usize = 2000;
/// A longer name does not push the others' values to the right.
const WIDEST_ALIGNED: usize = 40;
const INDENT: &str = "  ";

/// All that it writes goes through [`printable`], since names come from the user's files.
pub(super) struct Printer<W> {
    out: W,
    is_cut: bool,
}

fn width(text: &str) -> usize {
    text.chars().count()
}

fn padding(text: &str, to: usize) -> String {
    " ".repeat(to.saturating_sub(width(text)))
}

fn column_widths(rows: &[Vec<String>]) -> Vec<usize> {
    let columns = rows.first().map_or(0, Vec::len);
    (0..columns)
        .map(|column| rows.iter().map(|row| width(&row[column])).max().unwrap_or(0))
        .collect()
}

pub(super) fn table_width(rows: &[Vec<String>]) -> usize {
    column_widths(rows).iter().map(|width| width + INDENT.len()).sum()
}

impl<W: Write> Printer<W> {
    pub fn new(out: W) -> Self {
        Self { out, is_cut: false }
    }

    fn line(&mut self, text: &str) -> io::Result<()> {
        writeln!(self.out, "{}", printable(text.trim_end()))
    }

    pub fn gap(&mut self) -> io::Result<()> {
        self.line("")
    }

    pub fn section(&mut self, title: &str) -> io::Result<()> {
        self.gap()?;
        self.line(title)
    }

    /// A line for each name and its value.
    pub fn assignments(&mut self, values: &[(String, Value)]) -> io::Result<()> {
        if !values.is_empty() {
            self.gap()?;
        }
        let widths = values.iter().map(|(name, _)| width(name).min(WIDEST_ALIGNED));
        let widest = widths.fold(HEADING_WIDTH, usize::max);
        for (name, value) in values {
            self.line(&format!("{}{name} = {}", padding(name, widest), value_text(value)))?;
        }
        Ok(())
    }

    /// Equally long rows, with the first column to the left and the others to the right.
    pub fn table(&mut self, rows: &[Vec<String>]) -> io::Result<()> {
        let widths = column_widths(rows);
        for row in rows {
            let mut line = format!("{INDENT}{}{}", row[0], padding(&row[0], widths[0]));
            for (cell, &width) in row.iter().zip(&widths).skip(1) {
                line += &format!("{INDENT}{}{cell}", padding(cell, width));
            }
            self.line(&line)?;
        }
        Ok(())
    }

    /// Items after a heading, on as many lines as they need.
    pub fn wrapped(
        &mut self,
        heading: &str,
        items: impl IntoIterator<Item = String>,
        separator: &str,
    ) -> io::Result<()> {
        let mut items = items.into_iter();
        let mut shown: Vec<String> = items.by_ref().take(MOST_ITEMS).collect();
        if let more @ 1.. = items.count() {
            shown.push(format!("and {more} more"));
            self.is_cut = true;
        }
        let margin = format!("{INDENT}{}", padding("", width(heading).min(WIDEST_ALIGNED)));
        let mut line = format!("{INDENT}{heading}");
        for (position, item) in shown.iter().enumerate() {
            if position > 0 {
                line += separator;
                if width(&line) + width(item) > WIDTH {
                    self.line(&line)?;
                    line.clone_from(&margin);
                }
            }
            line += item;
        }
        if line.trim().is_empty() { Ok(()) } else { self.line(&line) }
    }

    /// Lists under headings, with their items lined up.
    pub fn headed_lists(
        &mut self,
        lists: impl IntoIterator<Item = (String, Vec<String>)>,
    ) -> io::Result<()> {
        let mut lists = Vec::from_iter(lists);
        self.is_cut |= lists.len() > MOST_ITEMS;
        lists.truncate(MOST_ITEMS);
        let widest =
            lists.iter().map(|(heading, _)| width(heading).min(WIDEST_ALIGNED)).max().unwrap_or(0);
        for (heading, items) in lists {
            self.wrapped(&format!("{heading}: {}", padding(&heading, widest)), items, ", ")?;
        }
        Ok(())
    }

    pub fn finish(&mut self) -> io::Result<()> {
        if self.is_cut {
            self.section("Some lists are cut short; --json and --output give all values.")
        } else {
            Ok(())
        }
    }
}
