//! The one place where bytes become text.

use std::borrow::Cow;
use std::io::Read;

use super::Diagnostic;
use crate::model::Limit;

/// Bytes that a user handed over.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct File {
    /// The name to use in messages; empty for typed or piped text.
    pub name: String,
    /// The content, possibly gzipped.
    pub bytes: Vec<u8>,
}

impl File {
    /// A file with a name.
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), bytes: bytes.into() }
    }
}

/// Undoes gzip where the bytes are gzipped, stopping at [`Limit::INPUT`].
pub fn decompress(bytes: &[u8]) -> Result<Cow<'_, [u8]>, Diagnostic> {
    Limit::INPUT.check(bytes.len())?;
    if !bytes.starts_with(&[0x1f, 0x8b]) {
        return Ok(Cow::Borrowed(bytes));
    }
    let mut plain = Vec::new();
    let mut reader = flate2::read::MultiGzDecoder::new(bytes).take(Limit::INPUT.most + 1);
    reader.read_to_end(&mut plain).map_err(|error| {
        Diagnostic::new(format!("the gzip data is damaged or cut short ({error})"))
            .with_hint("download or compress the file again")
    })?;
    Limit::INPUT.check(plain.len())?;
    Ok(Cow::Owned(plain))
}

/// Text from UTF-8, from UTF-16 with a byte-order mark, or else from Windows-1252.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Diagnostic> {
    let guess = match std::str::from_utf8(bytes) {
        Ok(_) => encoding_rs::UTF_8,
        Err(_) => encoding_rs::WINDOWS_1252,
    };
    match guess.decode(bytes) {
        (text, _, false) => Ok(text),
        (_, encoding, true) => {
            Err(Diagnostic::new(format!("the file is not valid {} text", encoding.name()))
                .with_hint("save it again as UTF-8"))
        }
    }
}
