//! Parsing texts, and f-strings such as `f"guest{i + 1:02d}"`.

use super::expressions::lone_expression;
use super::lexer::tokens_of;
use super::lines::has_outside_brackets;
use super::syntax::{Expr, ExprKind, Format, Piece};
use crate::lang::error::{Error, Result};

/// No number is padded to more characters, or given more decimals.
const WIDEST: usize = 100;

/// What stands between the quotes of a text.
pub fn unquoted(text: &str) -> Result<&str> {
    let (quote, rest) = text.split_at(1);
    rest.strip_suffix(quote).ok_or_else(|| Error::new("this text has no closing quote").at(text))
}

/// The pieces of an f-string, which is a slice of `source`.
pub fn formatted<'a>(source: &'a str, token: &'a str) -> Result<Vec<Piece<'a>>> {
    let literal = |text: &'a str| Piece {
        value: Expr { text, kind: ExprKind::Text(text.into()) },
        format: Format::default(),
    };
    let mut rest = unquoted(&token[1..])?;
    let mut pieces = Vec::new();
    while let Some(brace) = rest.find(['{', '}']) {
        let (before, from_brace) = rest.split_at(brace);
        pieces.push(literal(before));
        if from_brace.starts_with("{{") || from_brace.starts_with("}}") {
            pieces.push(literal(&from_brace[..1]));
            rest = &from_brace[2..];
            continue;
        }
        let Some((field, after)) =
            from_brace.strip_prefix('{').and_then(|open| open.split_once('}'))
        else {
            return Err(Error::new("this brace has no partner")
                .at(&from_brace[..1])
                .hint("for the brace itself, write it twice"));
        };
        pieces.push(field_piece(source, field)?);
        rest = after;
    }
    pieces.push(literal(rest));
    Ok(pieces)
}

/// An expression, and perhaps a colon and a format.
fn field_piece<'a>(source: &'a str, field: &'a str) -> Result<Piece<'a>> {
    let (expression, format) = match field.rsplit_once(':') {
        Some((expression, format)) if has_outside_brackets(&tokens_of(field), &[":"]) => {
            (expression, format)
        }
        _ => (field, ""),
    };
    let mut tokens = tokens_of(expression);
    let last = *tokens.last().ok_or_else(|| Error::new("these braces are empty").at(field))?;
    tokens.push(last.end());
    let value = lone_expression(source, &tokens)?;
    let format = number_format(format).ok_or_else(|| {
        Error::new(format!("the format `{format}` is not known"))
            .at(format)
            .hint("write one like `02d` or `.2f`")
    })?;
    Ok(Piece { value, format })
}

fn number_format(text: &str) -> Option<Format> {
    let count = |digits: &str| digits.parse().ok().filter(|&count| count <= WIDEST);
    let (width, decimals) = match text.strip_suffix('f') {
        Some(fixed) => {
            let (width, decimals) = fixed.split_once('.')?;
            (width, Some(count(decimals)?))
        }
        None => (text.strip_suffix('d').unwrap_or(text), None),
    };
    let has_zeros = width.starts_with('0');
    Some(Format { width: if width.is_empty() { 0 } else { count(width)? }, has_zeros, decimals })
}
