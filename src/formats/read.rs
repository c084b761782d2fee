//! The way in: from a file's bytes to a [`Reading`].

use super::source::Source;
use super::{ReadOptions, Reading, detect, qci, registry};
use crate::text::{self, Diagnostic, Refusal};

/// The names that [`ReadOptions::format`] takes.
pub fn names() -> impl Iterator<Item = &'static str> {
    registry::NAMES.into_iter()
}

/// Reads a problem from the bytes of a file, which may be compressed with gzip or xz.
///
/// Tables that variables look up, `max` and the like are written out as polynomials, unless the
/// model has a `permutation` or would then be over a limit.
pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Reading, Refusal> {
    Ok(read_whole(bytes, options)?.expanded())
}

/// Reads a problem, and keeps its definitions as the author wrote them.
pub(crate) fn read_whole(bytes: &[u8], options: &ReadOptions) -> Result<Reading, Refusal> {
    let bytes = text::decompress(bytes)?;
    Ok(detect::read(&bytes, options)?.with_plain_qubo())
}

/// One input for [`read`] from files that make a problem together, as QCi's objective,
/// constraints and right-hand side do.
pub fn join(files: &[impl AsRef<[u8]>]) -> Result<Vec<u8>, Refusal> {
    if let [only] = files {
        return Ok(only.as_ref().to_vec());
    }
    let mut texts = Vec::new();
    for file in files {
        let text = text::data_text(file.as_ref())?;
        if !qci::is_qci(Source::new(&text)) {
            let message = "only QCi's objective, constraints and rhs files are read together";
            return Err(Diagnostic::new(message).with_hint("open one problem at a time").into());
        }
        texts.push(text);
    }
    Ok(texts.join("\n").into_bytes())
}
