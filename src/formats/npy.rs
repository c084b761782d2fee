//! NumPy's `.npy`, and `.npz` archives of dense or SciPy sparse matrices.

use super::python::literal::{self, Form};
use super::square::Square;
use super::{ReadOptions, Reading};
use crate::text::Diagnostic;
use crate::text::archive::{self, Members};

const MAGIC: &[u8] = b"\x93NUMPY";

/// An array whose numbers are still bytes.
pub(super) struct Array<'a> {
    pub shape: Vec<usize>,
    is_by_column: bool,
    is_big_endian: bool,
    kind: u8,
    width: usize,
    data: &'a [u8],
}

impl<'a> Array<'a> {
    pub fn new(bytes: &'a [u8]) -> Result<Self, Diagnostic> {
        let damaged = || Diagnostic::new("the header of the .npy data is damaged or cut short");
        let (length, rest) = match bytes.strip_prefix(MAGIC).ok_or_else(damaged)? {
            [1, _, a, b, rest @ ..] => (u32::from_le_bytes([*a, *b, 0, 0]), rest),
            [2 | 3, _, a, b, c, d, rest @ ..] => (u32::from_le_bytes([*a, *b, *c, *d]), rest),
            _ => return Err(damaged()),
        };
        let (header, data) = rest.split_at_checked(length as usize).ok_or_else(damaged)?;
        let header = literal::parse(str::from_utf8(header).map_err(|_| damaged())?)
            .map_err(|_| damaged())?;
        let field = |name| header.get(name).map(|value| &value.form).ok_or_else(damaged);
        let Form::List(sizes) = field("shape")? else { return Err(damaged()) };
        let shape = sizes
            .iter()
            .map(|size| size.at.trim_end_matches('L').parse().map_err(|_| damaged()))
            .collect::<Result<Vec<usize>, _>>()?;
        let name =
            if let Form::Text(name) = field("descr")? { name.as_str() } else { "a structure" };
        let (order, kind, width) = match *name.as_bytes() {
            [order, kind @ (b'i' | b'u' | b'b'), width @ (b'1' | b'2' | b'4' | b'8')]
            | [order, kind @ b'f', width @ (b'2' | b'4' | b'8')] => {
                (order, kind, usize::from(width - b'0'))
            }
            _ => {
                let error = Diagnostic::new(format!(
                    "the array holds `{name}`, which is not a type of real number"
                ));
                return Err(error
                    .with_hint("save it again after `.astype(float)`; pickles are never opened"));
            }
        };
        let wanted =
            shape.iter().fold(width as u64, |bytes, &size| bytes.saturating_mul(size as u64));
        if wanted != data.len() as u64 {
            let error = Diagnostic::new(format!(
                "the array's shape needs {wanted} bytes, but there are {}",
                data.len()
            ));
            return Err(error.with_hint("the file may be cut short"));
        }
        let is_by_column = matches!(field("fortran_order")?, Form::Number(1.0));
        Ok(Self { shape, is_by_column, is_big_endian: order == b'>', kind, width, data })
    }

    pub fn numbers(&self) -> impl Iterator<Item = f64> {
        self.data.chunks(self.width).map(|bytes| {
            let append = |word: u64, byte: &u8| word << 8 | u64::from(*byte);
            let word = if self.is_big_endian {
                bytes.iter().fold(0, append)
            } else {
                bytes.iter().rev().fold(0, append)
            };
            match (self.kind, 64 - 8 * self.width) {
                (b'f', 0) => f64::from_bits(word),
                (b'f', 32) => f32::from_bits(word as u32).into(),
                (b'f', _) => half(word),
                (b'i', unused) => ((word << unused) as i64 >> unused) as f64,
                _ => word as f64,
            }
        })
    }

    fn square(&self) -> Result<Square, Diagnostic> {
        let [rows, columns] = self.shape[..] else {
            return Err(Diagnostic::new(format!(
                "expected a square matrix, found the shape {:?}",
                self.shape
            )));
        };
        let mut square = Square::new(rows, columns)?;
        for (cell, value) in self.numbers().enumerate() {
            let (major, minor) = (cell / rows, cell % rows);
            if self.is_by_column {
                square.add(minor, major, value)
            } else {
                square.add(major, minor, value)
            }?;
        }
        Ok(square)
    }
}

fn half(word: u64) -> f64 {
    let (sign, fraction) =
        (if word >> 15 == 1 { -1.0 } else { 1.0 }, (word & 1023) as f64 / 1024.0);
    match word >> 10 & 31 {
        0 => sign * libm::ldexp(fraction, -14),
        31 => f64::NAN,
        exponent => sign * libm::ldexp(1.0 + fraction, exponent as i32 - 15),
    }
}

/// The numbers of an archive's member `name.npy`.
pub(super) fn member(members: &Members, name: &str) -> Result<Vec<f64>, Diagnostic> {
    let bytes = members
        .get(&format!("{name}.npy"))
        .ok_or_else(|| Diagnostic::new(format!("the archive has no array `{name}`")))?;
    Ok(Array::new(bytes)?.numbers().collect())
}

pub(super) fn recognise(bytes: &[u8]) -> bool {
    bytes.starts_with(MAGIC)
}

pub(super) fn read(bytes: &[u8], options: &ReadOptions) -> Result<Reading, Diagnostic> {
    Array::new(bytes)?.square()?.interpret("NumPy matrix", options)
}

pub(super) fn read_archive(bytes: &[u8], options: &ReadOptions) -> Result<Reading, Diagnostic> {
    let members = archive::members(bytes)?;
    if let Some(layout) = members.get("format.npy") {
        return sparse(&members, layout)?.interpret("SciPy sparse matrix", options);
    }
    let is_matrix = |bytes: &[u8]| Array::new(bytes).is_ok_and(|array| array.shape.len() == 2);
    let (matrices, others): (Vec<_>, Vec<_>) =
        members.iter().partition(|member| is_matrix(member.1));
    if matrices.is_empty() {
        others
            .iter()
            .filter(|member| recognise(member.1))
            .try_for_each(|member| Array::new(member.1).map(drop))?;
        return Err(Diagnostic::new("the archive holds no matrix")
            .with_hint("unpack it, and open the problem's own file"));
    }
    let unused = others
        .iter()
        .map(|member| member.0.trim_end_matches(".npy"))
        .collect::<Vec<_>>()
        .join(", ");
    let parsed =
        Reading::one_of(matrices.len(), options, |chosen| read(matrices[chosen].1, options))?;
    Ok(parsed.warn_if(
        !others.is_empty(),
        format!("These arrays are not matrices, and were left out: {unused}."),
    ))
}

/// What `scipy.sparse.save_npz` writes for the layouts csr, csc and coo.
fn sparse(members: &Members, layout: &[u8]) -> Result<Square, Diagnostic> {
    let layout: Vec<u8> = layout
        .rsplit(|&byte| byte == b'\n')
        .next()
        .unwrap_or_default()
        .iter()
        .copied()
        .filter(|&byte| byte != 0)
        .collect();
    let (shape, values) = (member(members, "shape")?, member(members, "data")?);
    let mut square = Square::new(
        *shape.first().unwrap_or(&0.0) as usize,
        *shape.last().unwrap_or(&0.0) as usize,
    )?;
    let spread = || {
        let starts = member(members, "indptr")?;
        let lines = (0..values.len())
            .map(|entry| starts.partition_point(|&start| start <= entry as f64) as f64 - 1.0);
        Ok::<_, Diagnostic>((lines.collect(), member(members, "indices")?))
    };
    let (rows, columns): (Vec<f64>, Vec<f64>) = match &layout[..] {
        b"coo" => (member(members, "row")?, member(members, "col")?),
        b"csr" => spread()?,
        b"csc" => spread().map(|(columns, rows)| (rows, columns))?,
        _ => {
            return Err(Diagnostic::new("this sparse layout is not supported")
                .with_hint("save it after `.tocsr()`"));
        }
    };
    let is_inside = |index: &f64| (0.0..square.labels.len() as f64).contains(index);
    if rows.len() != values.len()
        || columns.len() != values.len()
        || !rows.iter().chain(&columns).all(is_inside)
    {
        return Err(Diagnostic::new("the sparse matrix's indices do not fit its shape and data"));
    }
    (0..values.len()).try_for_each(|entry| {
        square.add(rows[entry] as usize, columns[entry] as usize, values[entry])
    })?;
    Ok(square)
}
