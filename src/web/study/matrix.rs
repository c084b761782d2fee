//! The QUBO's matrix as a drawing, with what each card adds to each cell.
//!
//! Only the upper triangle has entries. So each bit's label stands just left of its cell on the
//! diagonal, where it names both the row and the column.

use super::numbers::in_cell;
use crate::model::Bqm;
use crate::text::{rounded, shown};
use crate::web::canvas::Canvas;
use crate::web::messages::LegendEntry;
use crate::web::messages::study::{Cell, Matrix, Share};
use crate::web::wording::signed;

/// The most cells along a side, and the most with labels and with numbers.
const MOST_CELLS: usize = 64;
const MOST_LABELLED: usize = 32;
const MOST_NUMBERED: usize = 16;
/// With more cells along a side, the numbers are set smaller.
const MOST_ROOMY: usize = 11;
/// The style sheet has this many depths of each colour.
const SHADES: f64 = 4.0;

// Sizes in the drawing's units.
const WIDEST_GRID: f64 = 448.0;
const LARGEST_CELL: f64 = 44.0;
const GAP: f64 = 1.0;
const CHARACTER_WIDTH: f64 = 7.2;
const LABEL_MARGIN: f64 = 5.0;
const LABEL_CHARACTERS: usize = 20;

#[derive(Clone, Default)]
struct Block {
    /// Its largest entry, and that entry's row and column.
    largest: f64,
    entry: [usize; 2],
    shares: Vec<Share>,
}

/// The bits along each side of a cell.
pub(super) fn bits_per_cell(qubo: &Bqm) -> usize {
    qubo.len().div_ceil(MOST_CELLS).max(1)
}

pub(super) struct MatrixBuilder<'a> {
    qubo: &'a Bqm,
    bits_per_cell: usize,
    side: usize,
    /// Row by row.
    blocks: Vec<Block>,
}

impl<'a> MatrixBuilder<'a> {
    pub fn new(qubo: &'a Bqm) -> Self {
        let bits_per_cell = bits_per_cell(qubo);
        let side = qubo.len().div_ceil(bits_per_cell);
        let blocks = vec![Block::default(); side * side];
        let mut builder = Self { qubo, bits_per_cell, side, blocks };
        for (bit, &bias) in qubo.linear().iter().enumerate() {
            builder.note_entry([bit, bit], bias);
        }
        for coupling in qubo.couplings() {
            builder.note_entry([coupling.u as usize, coupling.v as usize], coupling.bias);
        }
        builder
    }

    fn block_of(&mut self, [row, column]: [usize; 2]) -> &mut Block {
        &mut self.blocks[row / self.bits_per_cell * self.side + column / self.bits_per_cell]
    }

    fn note_entry(&mut self, entry: [usize; 2], bias: f64) {
        let block = self.block_of(entry);
        if bias.abs() > block.largest.abs() {
            block.largest = bias;
            block.entry = entry;
        }
    }

    /// Notes that a card adds to an entry, or with `None` that it made the entry's bit.
    pub fn add_share(&mut self, entry: [usize; 2], card: usize, amount: Option<f64>) {
        let amount = amount.filter(|_| self.bits_per_cell == 1);
        let shares = &mut self.block_of(entry).shares;
        match (shares.iter_mut().find(|share| share.card == card), amount) {
            (None, _) => shares.push(Share { card, amount }),
            (Some(share), Some(amount)) => *share.amount.get_or_insert(0.0) += amount,
            (Some(_), None) => {}
        }
    }

    pub fn finish(mut self) -> Matrix {
        let cell_size = (WIDEST_GRID / self.side.max(1) as f64).min(LARGEST_CELL).floor();
        let labels = self.labels();
        let overhang = |(row, label): (usize, &String)| {
            CHARACTER_WIDTH * label.chars().count() as f64 + LABEL_MARGIN - row as f64 * cell_size
        };
        let left = labels.iter().enumerate().map(overhang).fold(0.0, f64::max).ceil();
        let mut canvas = Canvas::default();
        for (row, label) in labels.into_iter().enumerate() {
            let top = row as f64 * cell_size;
            canvas.caption("bit", [left + top - LABEL_MARGIN, top + cell_size / 2.0], label);
        }
        self.paint(&mut canvas, left, cell_size);

        let height = self.side as f64 * cell_size;
        let width = left + height;
        let drawing = canvas.finish("QUBO matrix", width, height);
        Matrix { drawing, width, left, cell_size, side: self.side, cells: self.take_cells() }
    }

    fn labels(&self) -> Vec<String> {
        if self.qubo.len() > MOST_LABELLED {
            return Vec::new();
        }
        self.qubo.labels().iter().map(|label| shortened(&label.to_string())).collect()
    }

    /// The row and the column of each cell of the upper triangle.
    fn triangle(&self) -> impl Iterator<Item = [usize; 2]> + use<> {
        let side = self.side;
        (0..side).flat_map(move |row| (row..side).map(move |column| [row, column]))
    }

    /// A cell's depth of colour follows the square root of its size.
    fn paint(&self, canvas: &mut Canvas, left: f64, cell_size: f64) {
        let largest = self.blocks.iter().map(|block| block.largest.abs()).fold(0.0, f64::max);
        for [row, column] in self.triangle() {
            let block = &self.blocks[row * self.side + column];
            let shade = (SHADES * (block.largest.abs() / largest).sqrt()).ceil();
            let class = match block.largest {
                0.0 => "empty".to_owned(),
                ..0.0 => format!("cell c0 shade{shade}"),
                _ => format!("cell c1 shade{shade}"),
            };
            let x = left + column as f64 * cell_size;
            let y = row as f64 * cell_size;
            canvas.rectangle(&class, [x, y], cell_size - GAP, cell_size - GAP);
            if self.qubo.len() <= MOST_NUMBERED && block.largest != 0.0 {
                let middle = (cell_size - GAP) / 2.0;
                let class = if self.side > MOST_ROOMY { "entry tight" } else { "entry" };
                canvas.caption(class, [x + middle, y + middle], in_cell(block.largest));
            }
        }
        for (class, meaning) in [("c0", "negative: a reward"), ("c1", "positive: a cost")] {
            canvas
                .legend
                .push(LegendEntry { class: class.to_owned(), meaning: meaning.to_owned() });
        }
    }

    fn take_cells(&mut self) -> Vec<Cell> {
        let mut cells = Vec::new();
        for [row, column] in self.triangle() {
            let mut block = std::mem::take(&mut self.blocks[row * self.side + column]);
            if block.shares.is_empty() && block.largest == 0.0 {
                continue;
            }
            block.shares.sort_by_key(|share| share.card);
            for share in &mut block.shares {
                share.amount = share.amount.map(rounded);
            }
            let text = self.describe([row, column], &block);
            cells.push(Cell { row, column, text, shares: block.shares });
        }
        cells
    }

    fn describe(&self, cell: [usize; 2], block: &Block) -> String {
        let value = signed(block.largest);
        if self.bits_per_cell == 1 {
            return format!("{}: {value}", self.term(cell));
        }
        let [rows, columns] = cell.map(|place| {
            let end = ((place + 1) * self.bits_per_cell).min(self.qubo.len());
            format!("{}–{}", place * self.bits_per_cell, end - 1)
        });
        let bits = format!("Bits {rows} with bits {columns}");
        if block.largest == 0.0 {
            return format!("{bits}: all 0");
        }
        format!("{bits}. The largest entry is {}: {value}", self.term(block.entry))
    }

    fn term(&self, [row, column]: [usize; 2]) -> String {
        let label = |bit: usize| shown(&self.qubo.labels()[bit].to_string());
        if row == column { label(row) } else { format!("{} × {}", label(row), label(column)) }
    }
}

/// A long label keeps its end, where its indices are.
fn shortened(label: &str) -> String {
    let excess = label.chars().count().saturating_sub(LABEL_CHARACTERS);
    if excess == 0 {
        return label.to_owned();
    }
    format!("…{}", label.chars().skip(excess + 1).collect::<String>())
}
