//! Cutting a paste into statements, without a console's prompts.

use crate::formats::source::Source;

/// The prompts of Python, MATLAB, Julia and R.
const PROMPTS: [&str; 5] = [">>>", ">>", "julia>", "> ", "...:"];

/// The statements of a paste. One ends at a line end or a semicolon outside brackets and quotes.
pub(super) fn statements(source: Source<'_>) -> impl Iterator<Item = &str> {
    let mut rest = source.text;
    std::iter::from_fn(move || {
        loop {
            rest = without_prompt(rest.trim_start_matches(|c: char| c.is_whitespace() || c == ';'));
            if rest.starts_with(['#', '%', '!']) || rest.starts_with("//") {
                // A comment, or a notebook's magic or shell command.
                (_, rest) = rest.split_once('\n')?;
            } else if let Some(quotes) =
                ["\"\"\"", "'''"].into_iter().find(|quotes| rest.starts_with(quotes))
            {
                rest =
                    rest[quotes.len()..].split_once(quotes).map_or("", |(_docstring, after)| after);
            } else if rest.is_empty() {
                return None;
            } else if !rest.starts_with(char::is_whitespace) {
                let (statement, after) = rest.split_at(length_before(rest, b"\n;"));
                rest = after;
                return Some(statement.trim_end());
            }
        }
    })
}

/// The text after a prompt, or after a notebook's `In [3]:` or `Out[3]:`.
pub(super) fn without_prompt(text: &str) -> &str {
    let numbered = ["In [", "Out[", "["].iter().find_map(|start| {
        text.strip_prefix(start)?
            .trim_start_matches(|c: char| c.is_ascii_digit() || c == ' ')
            .strip_prefix("]:")
    });
    numbered.or_else(|| PROMPTS.iter().find_map(|prompt| text.strip_prefix(prompt))).unwrap_or(text)
}

/// The length of the argument that a text starts with.
pub(super) fn argument_length(text: &str) -> usize {
    length_before(text, b",)")
}

/// The bytes before the first of some marks that is outside brackets, quotes and comments.
fn length_before(text: &str, marks: &[u8]) -> usize {
    let bytes = text.as_bytes();
    let rest_of_line =
        |start: usize| bytes[start..].iter().take_while(|&&byte| byte != b'\n').count();
    let mut depth = 0_usize;
    let mut length = 0;
    while let Some(&byte) = bytes.get(length) {
        match byte {
            _ if depth == 0 && marks.contains(&byte) => break,
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),

            b'#' => length += rest_of_line(length) - 1,
            b'\\' => {
                length += bytes[length + 1..]
                    .iter()
                    .take(2)
                    .take_while(|byte| matches!(byte, b'\r' | b'\n'))
                    .count()
            }
            b'"' | b'\'' => length += quoted_length(&bytes[length..]).unwrap_or(0),
            _ => {}
        }
        length += 1;
    }
    length
}

/// The bytes up to the quote that closes the first, if it is on the same line.
fn quoted_length(bytes: &[u8]) -> Option<usize> {
    let mut length = 1;
    loop {
        match *bytes.get(length)? {
            b'\n' => return None,
            b'\\' => length += 2,
            byte if byte == bytes[0] => return Some(length),
            _ => length += 1,
        }
    }
}
