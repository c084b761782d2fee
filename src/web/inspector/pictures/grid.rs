//! A family as a grid of coloured cells: by its two indices, or else wrapped like text.

use super::boxes::box_side;
use super::choice::MOST_MEMBERS;
use super::colours::{PLAIN, colouring};
use super::layout::{HEIGHT, WIDTH};
use crate::lang::outline::{Cell, Family, Matrix, Position, value_text};
use crate::model::{Label, Model, Value};
use crate::web::canvas::Canvas;
use crate::web::geometry::Place;

use crate::web::messages::Drawing;

/// A matrix with more cells is mostly empty, and is wrapped instead.
const MOST_CELLS: usize = 4 * MOST_MEMBERS;
/// A wrapped grid has about this many columns for each row.
const WRAPPED_ASPECT: f64 = 3.0;
/// A longer heading is cut.
const MOST_HEADING_CHARACTERS: usize = 14;
/// Cells that show their values are coloured too if they have at most this many values.
const MOST_COLOURS_BEHIND_TEXT: usize = 5;

// Sizes in pixels.
const HEADING_HEIGHT: f64 = 20.0;
const TALLEST_CELL: f64 = 44.0;
const LEAST_HEIGHT_FOR_TEXT: f64 = 14.0;
const LEAST_HEIGHT_FOR_GAPS: f64 = 8.0;
const GAP: f64 = 1.5;
const CHARACTER_WIDTH: f64 = 7.6;
const TEXT_PADDING: f64 = 12.0;

/// Where the cells lie on the canvas.
struct Lattice {
    left: f64,
    top: f64,
    cell_width: f64,
    cell_height: f64,
}

impl Lattice {
    fn corner(&self, Position { row, column }: Position) -> Place {
        [self.left + column as f64 * self.cell_width, self.top + row as f64 * self.cell_height]
    }

    fn middle(&self, position: Position) -> Place {
        let [x, y] = self.corner(position);
        [x + self.cell_width / 2.0, y + self.cell_height / 2.0]
    }
}

pub(super) fn grid(family: &Family, model: &Model, values: &[Value]) -> Drawing {
    let matrix = Matrix::of(family).filter(|matrix| matrix.area() <= MOST_CELLS);
    let (positions, end) = positions(matrix.as_ref(), values.len());
    let cell_height = ((HEIGHT - HEADING_HEIGHT) / end.row as f64)
        .min(WIDTH / end.column as f64)
        .min(TALLEST_CELL);
    let fits_text = cell_height >= LEAST_HEIGHT_FOR_TEXT;
    let texts: Vec<String> = values.iter().map(value_text).collect();
    let shows_values =
        fits_text && texts.iter().any(|text| !matches!(text.as_str(), "0" | "1" | "-1"));

    let mut canvas = Canvas::default();
    let mut lattice = Lattice { left: 0.0, top: 0.0, cell_width: cell_height, cell_height };
    if shows_values {
        lattice.cell_width = lattice.cell_width.max(width_for(&texts));
    }
    let box_side = matrix.as_ref().and_then(|matrix| box_side(family, matrix, model));
    if let Some(matrix) = matrix.filter(|_| fits_text) {
        add_headings(&mut canvas, &mut lattice, &matrix);
    }

    let mut colouring = colouring(family, model, values);
    if shows_values {
        if !(1..=MOST_COLOURS_BEHIND_TEXT).contains(&colouring.legend.len()) {
            colouring.classes.fill(PLAIN.to_owned());
        }
        let is_fixed = |cell: &Cell| cell.variable(model).is_some_and(|it| it.fixed.is_some());
        let has_clues = family.members.iter().any(|(_, cell)| is_fixed(cell));
        for (member, text) in texts.into_iter().enumerate() {
            let (_, cell) = &family.members[member];
            let found = if has_clues && !is_fixed(cell) { " found" } else { "" };
            let class = format!("on {}{found}", colouring.classes[member]);
            canvas.caption(&class, lattice.middle(positions[member]), text);
        }
    } else {
        canvas.legend = colouring.legend;
    }
    add_cells(&mut canvas, &lattice, &positions, &colouring.classes);
    if let Some(side) = box_side {
        add_box_lines(&mut canvas, &lattice, side);
    }
    let [width, height] = lattice.corner(end);
    canvas.finish(&family.name, width, height)
}

/// Each member's position, and the position just past the last row and column.
fn positions(matrix: Option<&Matrix>, count: usize) -> (Vec<Position>, Position) {
    if let Some(matrix) = matrix {
        let end = Position { row: matrix.rows.len(), column: matrix.columns.len() };
        return (matrix.positions.clone(), end);
    }
    let columns = (WRAPPED_ASPECT * count as f64).sqrt().ceil() as usize;
    let wrapped =
        (0..count).map(|member| Position { row: member / columns, column: member % columns });
    (wrapped.collect(), Position { row: count.div_ceil(columns), column: columns })
}

/// The width that holds any of these texts.
fn width_for(texts: &[String]) -> f64 {
    let longest = texts.iter().map(|text| text.chars().count()).max().unwrap_or(0);
    CHARACTER_WIDTH * longest.min(MOST_HEADING_CHARACTERS) as f64 + TEXT_PADDING
}

/// Names the rows and columns, and makes room for the names.
fn add_headings(canvas: &mut Canvas, lattice: &mut Lattice, matrix: &Matrix) {
    let heading =
        |label: &&Label| label.to_string().chars().take(MOST_HEADING_CHARACTERS).collect();
    let rows: Vec<String> = matrix.rows.iter().map(heading).collect();
    let columns: Vec<String> = matrix.columns.iter().map(heading).collect();
    lattice.left = width_for(&rows);
    lattice.top = HEADING_HEIGHT;
    lattice.cell_width = lattice.cell_width.max(width_for(&columns));
    for (row, name) in rows.into_iter().enumerate() {
        let [_, y] = lattice.middle(Position { row, column: 0 });
        canvas.caption("", [lattice.left / 2.0, y], name);
    }
    for (column, name) in columns.into_iter().enumerate() {
        let [x, _] = lattice.middle(Position { row: 0, column });
        canvas.caption("", [x, HEADING_HEIGHT / 2.0 - 1.0], name);
    }
}

/// Lines in the gaps between boxes of `side` by `side` cells.
fn add_box_lines(canvas: &mut Canvas, lattice: &Lattice, side: usize) {
    let size = side * side;
    let at = |row, column| lattice.corner(Position { row, column }).map(|along| along - GAP / 2.0);
    for boundary in (side..size).step_by(side) {
        canvas.line("box", at(boundary, 0), at(boundary, size));
        canvas.line("box", at(0, boundary), at(size, boundary));
    }
}

/// Cells too small for gaps merge with their like neighbours into bars, which keeps paths short.
fn add_cells(canvas: &mut Canvas, lattice: &Lattice, positions: &[Position], classes: &[String]) {
    let has_gaps = lattice.cell_height >= LEAST_HEIGHT_FOR_GAPS;
    let gap = if has_gaps { GAP } else { 0.0 };
    let cells: Vec<(Position, &String)> = positions.iter().copied().zip(classes).collect();
    let bars = cells.chunk_by(|(position, class), (next, next_class)| {
        let touches = *next == Position { column: position.column + 1, ..*position };
        !has_gaps && touches && class == next_class
    });
    for bar in bars {
        let (first, class) = bar[0];
        let width = bar.len() as f64 * lattice.cell_width - gap;
        let height = lattice.cell_height - gap;
        canvas.rectangle(&format!("cell {class}"), lattice.corner(first), width, height);
    }
}
