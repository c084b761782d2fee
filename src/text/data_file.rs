//! The files that a model takes its data from.

use super::{Diagnostic, archive, decode, decompress, workbook};

/// The text of a data file, which may be compressed. Links and projects store data as text, so a
/// workbook gives its first sheet as CSV.
pub(crate) fn data_text(bytes: &[u8]) -> Result<String, Diagnostic> {
    let bytes = decompress(bytes)?;
    if archive::is_zip(&bytes) {
        return workbook::sheets(&bytes)?[0].to_csv();
    }
    Ok(decode(&bytes)?.into_owned())
}
