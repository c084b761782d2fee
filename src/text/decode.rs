//! The one place where bytes become text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::Diagnostic;

/// Characters that word processors and web pages put in place of plain ones.
const LOOKALIKES: [(char, &str); 3] = [('\u{2212}', "-"), ('\u{a0}', " "), ('\u{202f}', " ")];

/// Text from UTF-8, from UTF-16, or else from Windows-1252, after [`tidy`].
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Diagnostic> {
    if let Some((encoding, mark_length)) = Encoding::for_bom(bytes) {
        return decode_as(encoding, &bytes[mark_length..]);
    }
    // UTF-16 with no byte order mark shows by the zero beside each ASCII character.
    match bytes {
        [1..=127, 0, _, 0, ..] => decode_as(UTF_16LE, bytes),
        [0, 1..=127, 0, ..] => decode_as(UTF_16BE, bytes),
        _ => match str::from_utf8(bytes) {
            Ok(text) => Ok(tidy(text.into())),
            Err(_) => decode_as(WINDOWS_1252, bytes),
        },
    }
}

fn decode_as<'a>(encoding: &'static Encoding, bytes: &'a [u8]) -> Result<Cow<'a, str>, Diagnostic> {
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
    text.map(tidy).ok_or_else(|| {
        Diagnostic::new(format!("the file is not valid {} text", encoding.name()))
            .with_hint("save it again as UTF-8")
    })
}

/// Gives a Unicode minus, a non-breaking space and a lone carriage return their plain forms, and
/// removes the fences around text that was pasted from Markdown.
pub(crate) fn tidy(mut text: Cow<'_, str>) -> Cow<'_, str> {
    if !text.is_ascii() {
        for (lookalike, plain) in LOOKALIKES {
            text = text.replace(lookalike, plain).into();
        }
    }
    if has_lone_carriage_return(&text) {
        text = text.replace("\r\n", "\n").replace('\r', "\n").into();
    }
    if is_fence(&text) {
        text = without_fences(&text).into();
    }
    text
}

fn has_lone_carriage_return(text: &str) -> bool {
    text.match_indices('\r').any(|(offset, _)| !text[offset..].starts_with("\r\n"))
}

fn is_fence(line: &str) -> bool {
    line.trim_start().starts_with("```")
}

/// A fence leaves an empty line, so that line numbers stay as they were.
fn without_fences(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for line in text.lines() {
        if !is_fence(line) {
            plain.push_str(line);
        }
        plain.push('\n');
    }
    plain
}
