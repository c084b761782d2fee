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
    let invalid = |encoding: &str| {
        Diagnostic::new(format!("the file is not valid {encoding} text"))
            .with_hint("save it again as UTF-8")
    };
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let (pairs, rest) = bytes.as_chunks();
        let text =
            char::decode_utf16(pairs.iter().copied().map(unit)).collect::<Result<String, _>>();
        text.ok().filter(|_| rest.is_empty()).ok_or_else(|| invalid("UTF-16"))
    };
    Ok(tidy(match bytes {
        [0xef, 0xbb, 0xbf, rest @ ..] => str::from_utf8(rest).map_err(|_| invalid("UTF-8"))?.into(),
        [0xff, 0xfe, rest @ ..] | rest @ [1..=127, 0, _, 0, ..] => {
            utf16(rest, u16::from_le_bytes)?.into()
        }
        [0xfe, 0xff, rest @ ..] | rest @ [0, 1..=127, 0, ..] => {
            utf16(rest, u16::from_be_bytes)?.into()
        }
        _ => str::from_utf8(bytes)
            .map_or_else(|_| bytes.iter().map(windows_1252).collect(), Cow::from),
    }))
}

/// Latin-1, but for 32 characters. encoding_rs would add its Asian tables to the page's download.
fn windows_1252(&byte: &u8) -> char {
    let changed = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    if (0x80..0xa0).contains(&byte) {
        changed.chars().nth(usize::from(byte - 0x80)).unwrap_or('?')
    } else {
        byte.into()
    }
}

pub(crate) fn tidy(mut text: Cow<'_, str>) -> Cow<'_, str> {
    let line_end = if text.contains('\n') { None } else { Some(('\r', "\n")) };
    for (fancy, plain) in [('\u{2212}', "-"), ('\u{a0}', " ")].into_iter().chain(line_end) {
        if text.contains(fancy) {
            text = text.replace(fancy, plain).into();
        }
    }
    // Pasted from Markdown, it has fences. Their lines stay, so that line numbers do.
    if text.trim_start().starts_with("```") {
        text = text
            .lines()
            .flat_map(|line| [if line.trim_start().starts_with("```") { "" } else { line }, "\n"])
            .collect();
    }
    text
}
