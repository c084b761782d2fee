//! The cells of an xlsx workbook. calamine would add 300 kB to the page's download.

use xmlparser::{ElementEnd, Token, Tokenizer};

use super::Diagnostic;
use super::archive::{self, damaged};
use crate::model::Limit;

/// A piece of XML, by the name of the element that it is in.
enum Piece<'a> {
    Start,
    Attribute(&'a str, &'a str),
    Text(&'a str),
}

fn walk<'a>(
    xml: &'a [u8],
    mut visit: impl FnMut(&str, Piece<'a>) -> Result<(), Diagnostic>,
) -> Result<(), Diagnostic> {
    let mut open = Vec::new();
    for token in Tokenizer::from(str::from_utf8(xml).map_err(|_| damaged())?) {
        let piece = match token.map_err(|_| damaged())? {
            Token::ElementStart { local, .. } => {
                open.push(local.as_str());
                Limit::NESTING.check(open.len()).map(|()| Piece::Start)?
            }
            Token::Attribute { local, value, .. } => {
                Piece::Attribute(local.as_str(), value.as_str())
            }
            // The phonetic guide to a text is no part of it.
            Token::Text { text } if !open.contains(&"rPh") => Piece::Text(text.as_str()),
            Token::ElementEnd { end: ElementEnd::Close(..) | ElementEnd::Empty, .. } => {
                open.pop();
                continue;
            }
            _ => continue,
        };
        visit(open.last().unwrap_or(&""), piece)?;
    }
    Ok(())
}

fn unescaped(text: &str) -> String {
    let mut parts = text.split('&');
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for (name, rest) in parts.map(|part| part.split_once(';').unwrap_or(("amp", part))) {
        let code = name.strip_prefix("#x").map_or_else(
            || name.strip_prefix('#')?.parse().ok(),
            |hex| u32::from_str_radix(hex, 16).ok(),
        );
        let named = [("lt", '<'), ("gt", '>'), ("quot", '"'), ("apos", '\'')]
            .into_iter()
            .find(|entity| entity.0 == name);
        plain.push(code.and_then(char::from_u32).or(named.map(|entity| entity.1)).unwrap_or('&'));
        plain += rest;
    }
    plain
}

/// Each sheet that holds anything, as tab-separated text under one line of its own; at least one.
pub(crate) fn sheets(bytes: &[u8]) -> Result<Vec<String>, Diagnostic> {
    let members = archive::members(bytes)?;
    let part = |name: &str| members.get(name).map_or(&[][..], Vec::as_slice);
    let (mut order, mut targets, mut texts) =
        (Vec::new(), Vec::<[&str; 2]>::new(), Vec::<String>::new());
    for name in ["xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/sharedStrings.xml"] {
        walk(part(name), |element, piece| {
            match (element, piece, targets.last_mut(), texts.last_mut()) {
                ("sheet", Piece::Attribute("id", id), ..) => order.push(id),
                ("Relationship", Piece::Start, ..) => targets.push([""; 2]),
                (
                    "Relationship",
                    Piece::Attribute(key @ ("Id" | "Target"), value),
                    Some(target),
                    _,
                ) => target[usize::from(key != "Id")] = value,
                ("si", Piece::Start, ..) => texts.push(String::new()),
                ("t", Piece::Text(text), _, Some(whole)) => *whole += &unescaped(text),
                _ => {}
            }
            Ok(())
        })?;
    }
    let (mut sheets, mut total) = (Vec::new(), 0);
    for [_, target] in
        order.iter().take(1000).filter_map(|id| targets.iter().find(|target| target[0] == *id))
    {
        let name = target.strip_prefix('/').map_or_else(|| format!("xl/{target}"), str::to_owned);
        sheets.extend(
            Some(sheet(part(&name), &texts, &mut total)?).filter(|text| text.len() > HEADING.len()),
        );
    }
    if sheets.is_empty() {
        Err(Diagnostic::new("this is not an xlsx workbook with anything in it"))
    } else {
        Ok(sheets)
    }
}

const HEADING: &str = "sep=\t\n";

fn sheet(xml: &[u8], texts: &[String], total: &mut u64) -> Result<String, Diagnostic> {
    // The cell being read and the last one written, as row and column from 1.
    let (mut text, mut kind, mut at, mut written) =
        (HEADING.to_owned(), "", (0_u64, 0_u64), (1, 1));
    walk(xml, |element, piece| {
        match (element, piece) {
            ("row", Piece::Start) => at = (at.0.saturating_add(1), 0),
            ("row", Piece::Attribute("r", row)) => {
                at.0 = row.parse::<u32>().map_err(|_| damaged())?.into()
            }
            ("c", Piece::Start) => (at.1, kind) = (at.1 + 1, ""),
            ("c", Piece::Attribute("t", value)) => kind = value,
            ("c", Piece::Attribute("r", name)) => {
                at.1 = name
                    .bytes()
                    .take(3)
                    .take_while(u8::is_ascii_uppercase)
                    .fold(0, |column, letter| 26 * column + u64::from(letter - b'@'))
            }
            ("v" | "t", Piece::Text(value)) => {
                let shared = || {
                    value
                        .parse()
                        .ok()
                        .and_then(|index: usize| texts.get(index))
                        .cloned()
                        .ok_or_else(damaged)
                };
                let value = if kind == "s" { shared()? } else { unescaped(value) };
                let down = at.0.saturating_sub(written.0);
                let across = at.1.saturating_sub(if down > 0 { 1 } else { written.1 });
                *total += down + across + value.len() as u64;
                Limit::INPUT.check(*total)?;
                // The runs of a formatted text go on in one cell.
                let goes_on = down + across == 0 && text.ends_with('"');
                text.truncate(text.len() - usize::from(goes_on));
                text.extend(["\n".repeat(down as usize), "\t".repeat(across as usize)]);
                text.extend([if goes_on { "" } else { "\"" }, &value.replace('"', "\"\""), "\""]);
                written = at;
            }
            _ => {}
        }
        Ok(())
    })?;
    Ok(text)
}
