//! NumPy's `.npy`: a header that is a Python dictionary, and then the elements' bytes.

use crate::formats::content::ProblemKind;
use crate::formats::content::matrix::Matrix;
use crate::formats::content::pairs::{Hint, Pairs};
use crate::formats::content::points;
use crate::formats::pastes::{self, Value};
use crate::formats::{ReadOptions, Reading};
use crate::model::Label;
use crate::text::Diagnostic;

const MAGIC: &[u8] = b"\x93NUMPY";

#[derive(Clone, Copy)]
enum Kind {
    Float,
    Signed,
    Unsigned,
}

/// The type of an array's elements, such as `<f8`.
#[derive(Clone, Copy)]
struct Element {
    kind: Kind,
    bytes: usize,
    is_big_endian: bool,
}

impl Element {
    fn named(name: &str) -> Result<Self, Diagnostic> {
        let (order, kind, size) = match *name.as_bytes() {
            [order, b'f', size @ (b'2' | b'4' | b'8')] => (order, Kind::Float, size),
            [order, b'i', size @ (b'1' | b'2' | b'4' | b'8')] => (order, Kind::Signed, size),
            [order, b'u' | b'b', size @ (b'1' | b'2' | b'4' | b'8')] => {
                (order, Kind::Unsigned, size)
            }
            _ => {
                let message =
                    format!("the array holds `{name}`, which is not a type of real number");
                return Err(Diagnostic::new(message)
                    .with_hint("save it again after `.astype(float)`; pickles are never opened"));
            }
        };
        Ok(Self { kind, bytes: usize::from(size - b'0'), is_big_endian: order == b'>' })
    }

    fn value(self, bytes: &[u8]) -> f64 {
        let append = |bits: u64, byte: &u8| bits << 8 | u64::from(*byte);
        let bits = if self.is_big_endian {
            bytes.iter().fold(0, append)
        } else {
            bytes.iter().rev().fold(0, append)
        };
        let unused_bits = 64 - 8 * self.bytes;
        match (self.kind, self.bytes) {
            (Kind::Float, 8) => f64::from_bits(bits),
            (Kind::Float, 4) => f32::from_bits(bits as u32).into(),
            (Kind::Float, _) => half_precision(bits),
            (Kind::Signed, _) => ((bits << unused_bits) as i64 >> unused_bits) as f64,
            (Kind::Unsigned, _) => bits as f64,
        }
    }
}

/// IEEE 754's 16-bit number: a sign, 5 bits of exponent and 10 of fraction.
fn half_precision(bits: u64) -> f64 {
    let sign = if bits >> 15 == 1 { -1.0 } else { 1.0 };
    let fraction = (bits & 1023) as f64 / 1024.0;
    match bits >> 10 & 31 {
        0 => sign * libm::ldexp(fraction, -14),
        31 => f64::NAN,
        exponent => sign * libm::ldexp(1.0 + fraction, exponent as i32 - 15),
    }
}

/// An array whose numbers are still bytes.
pub struct Array<'a> {
    pub shape: Vec<usize>,
    is_by_column: bool,
    element: Element,
    data: &'a [u8],
}

fn damaged() -> Diagnostic {
    Diagnostic::new("the header of the .npy data is damaged or cut short")
}

/// The header's text and the data after it.
pub fn split(bytes: &[u8]) -> Result<(&str, &[u8]), Diagnostic> {
    let (length, rest) = match *bytes.strip_prefix(MAGIC).ok_or_else(damaged)? {
        [1, _, a, b, ref rest @ ..] => (u32::from_le_bytes([a, b, 0, 0]), rest),
        [2 | 3, _, a, b, c, d, ref rest @ ..] => (u32::from_le_bytes([a, b, c, d]), rest),
        _ => return Err(damaged()),
    };
    let (header, data) = rest.split_at_checked(length as usize).ok_or_else(damaged)?;
    Ok((str::from_utf8(header).map_err(|_| damaged())?, data))
}

impl<'a> Array<'a> {
    pub fn new(bytes: &'a [u8]) -> Result<Self, Diagnostic> {
        let (header, data) = split(bytes)?;
        let header = pastes::parse_literal(header).ok_or_else(damaged)?;
        let field = |name| header.get(name).ok_or_else(damaged);
        let mut shape = Vec::new();
        for size in field("shape")?.items().ok_or_else(damaged)? {
            shape.push(size.text.trim_end_matches('L').parse().map_err(|_| damaged())?);
        }
        let element = match &field("descr")?.value {
            Value::Text(name) => Element::named(name)?,
            _ => Element::named("a structure")?,
        };
        let needed = shape
            .iter()
            .fold(element.bytes as u64, |bytes, &size| bytes.saturating_mul(size as u64));
        if needed != data.len() as u64 {
            let message =
                format!("the array's shape needs {needed} bytes, but there are {}", data.len());
            return Err(Diagnostic::new(message).with_hint("the file may be cut short"));
        }
        let is_by_column = field("fortran_order")?.number() == Some(1.0);
        Ok(Self { shape, is_by_column, element, data })
    }

    /// The elements in the order of the file.
    pub fn numbers(&self) -> impl Iterator<Item = f64> {
        self.data.chunks(self.element.bytes).map(|bytes| self.element.value(bytes))
    }

    /// The element in a row and a column of an array with two axes.
    fn at(&self, row: usize, column: usize) -> f64 {
        let position = if self.is_by_column {
            column * self.shape[0] + row
        } else {
            row * self.shape[1] + column
        };
        self.element.value(&self.data[position * self.element.bytes..][..self.element.bytes])
    }

    pub fn matrix(&self) -> Result<Matrix, Diagnostic> {
        let [rows, columns] = self.shape[..] else {
            let message = format!("expected a square matrix, found the shape {:?}", self.shape);
            return Err(Diagnostic::new(message));
        };
        let mut matrix = Matrix::new(rows, columns)?;
        for row in 0..rows {
            for column in 0..columns {
                matrix.add(row, column, self.at(row, column))?;
            }
        }
        Ok(matrix)
    }

    /// A square matrix; or, from more rows than columns, points for a tour or a list of pairs.
    pub fn reading(&self, options: &ReadOptions) -> Result<Reading, Diagnostic> {
        let is_tour = ProblemKind::chosen(options) == Some(ProblemKind::Tour);
        match self.shape[..] {
            [rows, 2] if rows > 2 && is_tour && self.numbers().all(f64::is_finite) => {
                crate::formats::tour::check_size(rows)?;
                let points: Vec<_> =
                    (0..rows).map(|row| vec![self.at(row, 0), self.at(row, 1)]).collect();
                points::reading(&points, false, options)
            }
            [rows, 2 | 3] if rows > 3 && self.holds_pairs(rows) => {
                self.pairs(rows)?.reading(options)
            }
            _ => self.matrix()?.reading("NumPy matrix", options),
        }
    }

    /// Whether the first two columns number some variables, with no more numbers than pairs.
    fn holds_pairs(&self, rows: usize) -> bool {
        let is_label =
            |label: f64| label.fract() == 0.0 && (0.0..=rows as f64 + 1.0).contains(&label);
        self.numbers().all(f64::is_finite)
            && (0..rows).all(|row| is_label(self.at(row, 0)) && is_label(self.at(row, 1)))
    }

    fn pairs(&self, rows: usize) -> Result<Pairs, Diagnostic> {
        let mut pairs = Pairs::new(Hint::BareTable);
        for row in 0..rows {
            let [u, v] = [0, 1].map(|column| Label::Int(self.at(row, column) as i64));
            pairs.add(u, v, (self.shape[1] == 3).then(|| self.at(row, 2)))?;
        }
        Ok(pairs)
    }
}

pub fn is_npy(bytes: &[u8]) -> bool {
    bytes.starts_with(MAGIC)
}

pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Reading, Diagnostic> {
    Array::new(bytes)?.reading(options)
}
