//! The one place where bytes become text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::Diagnostic;

/// Characters that word processors and web pages put in place of plain ones.
const LOOKALIKES: [(char, &str); 3] = [('\u{2212}', "-"), ('\u{a0}', " "), ('\u{202f}', " ")];

const ESCAPE: char = '\u{1b}';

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
            Err(_) => Ok(tidy(with_windows_1252(bytes).into())),
        },
    }
}

/// Reads as Windows-1252 the bytes that are not UTF-8. A file that two programs have edited may
/// have some of each.
fn with_windows_1252(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        let (others, _had_errors) = WINDOWS_1252.decode_without_bom_handling(chunk.invalid());
        text += &others;
    }
    text
}

/// As [`decode`], for UTF-8 with no byte order mark and no control characters, which is no archive
/// either. This links no code page.
#[cfg(any(feature = "web", test))]
pub(crate) fn decode_plain(bytes: &[u8]) -> Option<Cow<'_, str>> {
    let is_control = |byte: &u8| byte.is_ascii_control() && !byte.is_ascii_whitespace();
    let text = str::from_utf8(bytes).ok()?;
    let is_plain = !text.starts_with('\u{feff}') && !bytes.iter().any(is_control);
    is_plain.then(|| tidy(text.into()))
}

fn decode_as<'a>(encoding: &'static Encoding, bytes: &'a [u8]) -> Result<Cow<'a, str>, Diagnostic> {
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
    text.map(tidy).ok_or_else(|| {
        Diagnostic::new(format!("the file is not valid {} text", encoding.name()))
            .with_hint("save it again as UTF-8")
    })
}

/// Gives a Unicode minus, a non-breaking space and a lone carriage return their plain forms, and
/// removes Markdown's fences and a terminal's colours from text that was pasted.
pub(crate) fn tidy(mut text: Cow<'_, str>) -> Cow<'_, str> {
    if !text.is_ascii() {
        for (lookalike, plain) in LOOKALIKES {
            text = text.replace(lookalike, plain).into();
        }
    }
    if has_lone_carriage_return(&text) {
        text = text.replace("\r\n", "\n").replace('\r', "\n").into();
    }
    if text.contains(ESCAPE) {
        text = without_colours(&text).into();
    }
    if is_fence(&text) {
        text = without_fences(&text).into();
    }
    text
}

fn has_lone_carriage_return(text: &str) -> bool {
    text.match_indices('\r').any(|(offset, _)| !text[offset..].starts_with("\r\n"))
}

/// A colour is set by the escape character, `[`, some numbers and `m`.
fn without_colours(text: &str) -> String {
    let mut parts = text.split(ESCAPE);
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let after_numbers = part
            .strip_prefix('[')
            .map(|rest| rest.trim_start_matches(|c| matches!(c, '0'..='9' | ';')));
        match after_numbers.and_then(|rest| rest.strip_prefix('m')) {
            Some(rest) => plain += rest,
            None => plain.extend([ESCAPE].into_iter().chain(part.chars())),
        }
    }
    plain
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
