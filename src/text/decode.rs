//! The one place where bytes become text.

use std::borrow::Cow;
use std::io::Read;

use super::Diagnostic;
use crate::model::Limit;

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

/// Text from UTF-8, from UTF-16, or else from Windows-1252.
///
/// A Unicode minus, a non-breaking space and a lone carriage return become their plain forms.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Diagnostic> {
    let guess = match std::str::from_utf8(bytes) {
        _ if matches!(bytes, [1..=127, 0, _, 0, ..]) => encoding_rs::UTF_16LE,
        _ if matches!(bytes, [0, 1..=127, 0, ..]) => encoding_rs::UTF_16BE,
        Ok(_) => encoding_rs::UTF_8,
        Err(_) => encoding_rs::WINDOWS_1252,
    };
    match guess.decode(bytes) {
        (text, _, false) => Ok(tidy(text)),
        (_, encoding, true) => {
            Err(Diagnostic::new(format!("the file is not valid {} text", encoding.name()))
                .with_hint("save it again as UTF-8"))
        }
    }
}

pub(crate) fn tidy(mut text: Cow<'_, str>) -> Cow<'_, str> {
    let line_end = if text.contains('\n') { None } else { Some(('\r', "\n")) };
    for (fancy, plain) in [('\u{2212}', "-"), ('\u{a0}', " ")].into_iter().chain(line_end) {
        if text.contains(fancy) {
            text = text.replace(fancy, plain).into();
        }
    }
    text
}
