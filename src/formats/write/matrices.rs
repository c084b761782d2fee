//! A QUBO as the entries or rows of its matrix: COO, qbsolv, Matrix Market, CSV and NumPy.

use super::writer::are_names;
use crate::formats::dimod::vartype_name;
use crate::model::{Bqm, Coupling, LimitExceeded};
use crate::text::table;

/// The whole diagonal, zeros included so that no variable is lost, and then the upper triangle.
pub(super) fn entries(bqm: &Bqm) -> impl Iterator<Item = Coupling> {
    // Adding zero turns −0 into 0.
    let diagonal =
        bqm.linear().iter().zip(0..).map(|(bias, u)| Coupling { u, v: u, bias: bias + 0.0 });
    diagonal.chain(bqm.couplings().iter().copied())
}

/// Numbers have no exponent, since dimod skips such lines without a word.
fn with_entries(mut text: String, bqm: &Bqm) -> Vec<u8> {
    for Coupling { u, v, bias } in entries(bqm) {
        text += &format!("{u} {v} {bias}\n");
    }
    text.into_bytes()
}

pub(super) fn coo(bqm: &Bqm) -> Vec<u8> {
    with_entries(format!("# vartype={}\n", vartype_name(bqm.vartype())), bqm)
}

pub(super) fn qbsolv(qubo: &Bqm) -> Vec<u8> {
    let size = qubo.len();
    with_entries(format!("p qubo 0 {size} {size} {}\n", qubo.couplings().len()), qubo)
}

pub(super) fn matrix_market(qubo: &Bqm) -> Vec<u8> {
    let size = qubo.len();
    let count = size + qubo.couplings().len();
    let mut text =
        format!("%%MatrixMarket matrix coordinate real general\n{size} {size} {count}\n");
    for Coupling { u, v, bias } in entries(qubo) {
        text += &format!("{} {} {bias:?}\n", u + 1, v + 1);
    }
    text.into_bytes()
}

/// The upper triangular matrix. Named variables get a header and an index column, as pandas reads
/// them with `index_col=0`.
pub(super) fn csv(qubo: &Bqm) -> Result<Vec<u8>, LimitExceeded> {
    let matrix = qubo.to_matrix()?;
    let is_named = are_names(qubo.labels());
    let names: Vec<String> =
        qubo.labels().iter().map(|label| table::cell(&label.to_string())).collect();
    let mut text = String::new();
    if is_named {
        text += &format!(",{}\n", names.join(","));
    }
    for (name, row) in names.iter().zip(matrix) {
        if is_named {
            text += &format!("{name},");
        }
        let cells: Vec<String> = row.iter().map(|value| (value + 0.0).to_string()).collect();
        text += &cells.join(",");
        text.push('\n');
    }
    Ok(text.into_bytes())
}

pub(super) fn npy(qubo: &Bqm) -> Result<Vec<u8>, LimitExceeded> {
    let data = qubo.to_matrix()?.into_iter().flatten().flat_map(f64::to_le_bytes);
    Ok(npy_array("<f8", &[qubo.len(), qubo.len()], data))
}

/// A `.npy` file of the given element type, such as `<f8`, from the bytes of its elements.
pub(super) fn npy_array(
    element_type: &str,
    shape: &[usize],
    data: impl IntoIterator<Item = u8>,
) -> Vec<u8> {
    const MAGIC_AND_VERSION: &[u8] = b"\x93NUMPY\x01\x00";
    const HEADER_START: usize = MAGIC_AND_VERSION.len() + size_of::<u16>();
    const ALIGNMENT: usize = 64;

    let shape: String = shape.iter().map(|size| format!("{size}, ")).collect();
    let header =
        format!("{{'descr': '{element_type}', 'fortran_order': False, 'shape': ({shape}), }}");
    // Blanks and a newline fill the header up to where the data starts.
    let data_start = (HEADER_START + header.len() + 1).next_multiple_of(ALIGNMENT);
    let mut bytes = MAGIC_AND_VERSION.to_vec();
    bytes.extend(((data_start - HEADER_START) as u16).to_le_bytes());
    bytes.extend(header.as_bytes());
    bytes.resize(data_start - 1, b' ');
    bytes.push(b'\n');
    bytes.extend(data);
    bytes
}
