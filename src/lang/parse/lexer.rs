//! Cutting a line into tokens: words, numbers, texts and marks.

/// The operators that are written with two characters.
const LONG_MARKS: [&str; 6] = ["**", "//", "==", "!=", "<=", ">="];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Word,
    Number,
    /// With its quotes, of which the closing one may be missing.
    Text,
    /// An f-string, with its `f` and its quotes.
    FormattedText,
    /// An operator, a bracket, or a character that means nothing.
    Mark,
    /// The empty token that closes a statement.
    End,
}

/// A slice of the source, which is also its place in it.
#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: TokenKind,
    pub text: &'a str,
}

impl<'a> Token<'a> {
    /// The token that `rest`, which is not empty, starts with.
    fn first_of(rest: &'a str) -> Self {
        let first = rest.chars().next().unwrap_or(' ');
        let (kind, length) = if is_digit_at(rest, 0) || (first == '.' && is_digit_at(rest, 1)) {
            (TokenKind::Number, number_length(rest))
        } else if rest.starts_with("f\"") || rest.starts_with("f'") {
            (TokenKind::FormattedText, 1 + quoted_length(&rest[1..]))
        } else if is_in_word(first) {
            (TokenKind::Word, end_of_run(rest, 0, is_in_word))
        } else if first == '"' || first == '\'' {
            (TokenKind::Text, quoted_length(rest))
        } else if LONG_MARKS.iter().any(|mark| rest.starts_with(mark)) {
            (TokenKind::Mark, 2)
        } else {
            (TokenKind::Mark, first.len_utf8())
        };
        Self { kind, text: &rest[..length] }
    }

    /// The token that closes a statement whose last token this is.
    pub fn end(self) -> Self {
        Self { kind: TokenKind::End, text: &self.text[self.text.len()..] }
    }

    /// By how much the token changes the number of open brackets.
    pub fn nesting(self) -> isize {
        match self.text {
            "(" | "[" | "{" => 1,
            ")" | "]" | "}" => -1,
            _ => 0,
        }
    }

    /// Where the token starts in `source`, in bytes.
    pub fn offset_in(self, source: &str) -> usize {
        self.text.as_ptr().addr() - source.as_ptr().addr()
    }
}

/// The tokens of one line, up to its comment.
pub fn tokens_of(line: &str) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    let mut rest = line.trim_start();
    while !rest.is_empty() && !rest.starts_with('#') {
        let token = Token::first_of(rest);
        tokens.push(token);
        rest = rest[token.text.len()..].trim_start();
    }
    tokens
}

pub fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The runs of letters and digits in a text. They include every name that it uses.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character| !is_in_word(character)).filter(|word| !word.is_empty())
}

fn is_digit_at(text: &str, offset: usize) -> bool {
    text.as_bytes().get(offset).is_some_and(u8::is_ascii_digit)
}

/// The offset of the first character from `start` on that does not belong.
fn end_of_run(text: &str, start: usize, belongs: fn(char) -> bool) -> usize {
    text[start..].find(|character| !belongs(character)).map_or(text.len(), |length| start + length)
}

fn number_length(text: &str) -> usize {
    let mantissa = end_of_run(text, 0, |character| matches!(character, '0'..='9' | '.' | '_'));
    let Some(exponent) = text[mantissa..].strip_prefix(['e', 'E']) else { return mantissa };
    let digits = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
    if is_digit_at(digits, 0) {
        end_of_run(text, text.len() - digits.len(), |character| character.is_ascii_digit())
    } else {
        mantissa
    }
}

/// The length up to the quote that matches the first one, or else of the whole line.
fn quoted_length(text: &str) -> usize {
    let (quote, inside) = text.split_at(1);
    inside.find(quote).map_or(text.len(), |length| length + 2)
}
