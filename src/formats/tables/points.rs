//! A table of coordinates for a tour: `x y` or `name x y` on each row, or columns under a header.

use rustc_hash::FxHashSet;

use super::matrix::small_matrix;
use super::matrix_labels::counts_up;
use crate::formats::content::ProblemKind;
use crate::formats::content::columns::Columns;
use crate::formats::content::points::{self, Axes};
use crate::formats::detect::Fit;
use crate::formats::source::whole_number;
use crate::formats::{ReadOptions, Reading, tour};
use crate::text::Diagnostic;
use crate::text::table::{Row, Table};

/// The rows from which a table with no header is judged.
const SAMPLE_ROWS: usize = 50;

struct Layout<'a> {
    /// A first row with one number, which counts the points.
    count: Option<Row<'a>>,
    header: Option<Row<'a>>,
    axes: Axes,
    has_named_axes: bool,
    width: usize,
}

impl<'a> Layout<'a> {
    fn of(table: &Table<'a>) -> Option<Self> {
        let mut rows = table.rows().peekable();
        let count = rows.next_if(|row| row.cells.len() == 1 && whole_number(row.cell(0)).is_some());
        let header = rows.next_if(|row| row.filled().all(|cell| table.number(cell).is_none()));
        let width = rows.peek()?.cells.len();
        if let Some(names) = &header
            && let Some(mut axes) = Axes::named(&names.cells)
        {
            // R and printed data frames have no name above their row numbers.
            let shift = usize::from(width == names.cells.len() + 1);
            for column in &mut axes.columns {
                *column += shift;
            }
            let width = names.cells.len() + shift;
            return Some(Self { count, header, axes, has_named_axes: true, width });
        }
        if width > 3 {
            return None;
        }
        let sample: Vec<Row> = rows.take(SAMPLE_ROWS).collect();
        let axes = Axes { columns: unnamed_axes(table, &sample)?, is_geographic: false };
        Some(Self { count, header, axes, has_named_axes: false, width })
    }
}

/// The columns of `x y`, `name x y` or `x y z`, unless the rows are the distances between pairs.
fn unnamed_axes(table: &Table, rows: &[Row]) -> Option<Vec<usize>> {
    let first = rows.first()?;
    let is_numeric = |column: usize| table.number(first.cell(column)).is_some();
    if first.cells.len() == 2 {
        return (is_numeric(0) && is_numeric(1)).then(|| vec![0, 1]);
    }
    let left: Vec<String> = rows.iter().map(|row| row.cell(0).to_owned()).collect();
    let ends: FxHashSet<&str> = rows.iter().flat_map(|row| [row.cell(0), row.cell(1)]).collect();
    let is_triangle_of_legs = rows.len() == 3 && ends.len() == 3;
    let is_distinct = left.iter().collect::<FxHashSet<_>>().len() == left.len();
    if !is_numeric(1) || !is_numeric(2) || !is_distinct || is_triangle_of_legs {
        return None;
    }
    Some(if is_numeric(0) && !counts_up(&left) { vec![0, 1, 2] } else { vec![1, 2] })
}

pub fn fit(table: &Table, options: &ReadOptions) -> Fit {
    let is_tour = match ProblemKind::chosen(options) {
        Some(ProblemKind::Tour) => true,
        Some(_) => return Fit::No,
        None => false,
    };
    let Some(layout) = Layout::of(table) else { return Fit::No };
    let columns = layout.header.as_ref().and_then(|header| Columns::of(&header.cells, |_| false));
    let has_pair_names =
        columns.is_some_and(|columns| columns.has_known_ends || columns.number.is_some());
    let is_plausible = match (is_tour, layout.has_named_axes) {
        (true, true) => true,
        (true, false) | (false, true) => !has_pair_names,
        (false, false) => false,
    };
    if !is_plausible {
        return Fit::No;
    }
    match (small_matrix(table, options), is_tour) {
        (None, _) => Fit::Certain,
        // Distances have zeros on their diagonal.
        (Some(matrix), true) if layout.has_named_axes || matrix.has_diagonal() => Fit::Usual,
        (Some(_), _) => Fit::Possible,
    }
}

pub fn read(table: &Table, options: &ReadOptions) -> Result<Reading, Diagnostic> {
    let layout = Layout::of(table).ok_or_else(|| {
        Diagnostic::new("expected `x y` or `name x y` on each row, or a header with `x` and `y`")
    })?;
    let rows_above = layout.count.iter().chain(&layout.header).count();
    let mut points = Vec::new();
    for row in table.rows().skip(rows_above) {
        if row.cells.len() > layout.width {
            return Err(
                table.error(&row, format!("expected {} cells as in the first row", layout.width))
            );
        }
        let point = layout.axes.columns.iter().map(|&column| table.finite(&row, column));
        points.push(point.collect::<Result<Vec<f64>, _>>()?);
        tour::check_size(points.len())?;
        if ["total", "sum"].iter().any(|word| row.cell(0).eq_ignore_ascii_case(word)) {
            return Err(table
                .error(&row, "this looks like a row of totals, and not a place")
                .with_hint("remove the row"));
        }
    }
    if let Some(row) = &layout.count
        && whole_number(row.cell(0)) != Some(points.len() as u128)
    {
        return Err(
            table.error(row, format!("this count does not fit the {} points", points.len()))
        );
    }
    let mut reading = points::reading(&points, layout.axes.is_geographic, options)?;
    if let (Some(header), Some(first)) = (&layout.header, table.rows().nth(rows_above)) {
        // The first column may number the points, and text only names them.
        let shift = layout.width.saturating_sub(header.cells.len());
        let is_unused = |column: &usize| {
            !layout.axes.columns.contains(column) && table.number(first.cell(*column)).is_some()
        };
        if let Some(column) = (1..layout.width).find(is_unused) {
            let name = crate::text::shown(header.cell(column.saturating_sub(shift)));
            reading
                .warn(format!("Only the coordinates were read; the column `{name}` was left out."));
        }
    }
    Ok(reading)
}
