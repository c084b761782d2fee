//! Errors and warnings on stderr.
//!
//! Messages quote the user's files, which may come from anyone. So all their text passes through
//! [`printable`], and cannot move the cursor, retitle the window or fill the screen.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use crate::text::{Diagnostic, Position};

/// The most characters in one line of a message. A longer one loses its middle.
const LONGEST_LINE: usize = 600;

/// The text with `�` in place of each character that a terminal would obey and not show.
pub(super) fn printable(text: impl Display) -> String {
    let changes_direction =
        |character| matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let replace = |character: char| match character {
        '\t' => ' ',
        _ if character.is_control() || changes_direction(character) => char::REPLACEMENT_CHARACTER,
        _ => character,
    };
    text.to_string().chars().map(replace).collect()
}

/// Keeps both ends of a long line: the start says where the fault is, and the end what it is.
fn shortened(line: &str) -> String {
    let length = line.chars().count();
    if length <= LONGEST_LINE {
        return line.to_owned();
    }
    let kept = LONGEST_LINE / 2;
    let start: String = line.chars().take(kept).collect();
    let end: String = line.chars().skip(length - kept).collect();
    format!("{start}…{end}")
}

/// A message that may have several lines, each of them made short and printable.
fn tidy(message: &str) -> String {
    let lines: Vec<String> = message.lines().map(|line| printable(shortened(line))).collect();
    lines.join("\n")
}

/// Writes a line to stderr. Where that is closed, nobody is left to tell.
fn print_line(line: &str) {
    _ = writeln!(io::stderr(), "{line}");
}

/// Tells the user something that is not part of the result.
pub(super) fn note(message: impl Display) {
    print_line(&printable(message));
}

pub(super) fn warn(message: impl Display) {
    print_line(&format!("warning: {}", tidy(&message.to_string())));
}

/// Prints each diagnostic, with its line of the input and the fault underlined.
pub(super) fn print_errors(diagnostics: &[Diagnostic]) {
    let declines_colour = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    let has_colour = io::stderr().is_terminal() && !declines_colour;
    let renderer = if has_colour { Renderer::styled() } else { Renderer::plain() };
    for diagnostic in diagnostics {
        print_line(&render(diagnostic, &renderer));
    }
}

fn render(diagnostic: &Diagnostic, renderer: &Renderer) -> String {
    let mut group = Group::with_title(Level::ERROR.primary_title(title(diagnostic)));
    if let (Some(span), Some(excerpt)) = (&diagnostic.span, &diagnostic.excerpt) {
        let line = printable(excerpt);
        let underline = AnnotationKind::Primary.span(underlined_bytes(&line, span));
        group =
            group.element(Snippet::source(line).line_start(span.start.line).annotation(underline));
    }
    if let Some(hint) = &diagnostic.hint {
        group = group.element(Level::HELP.with_name("hint").message(tidy(hint)));
    }
    renderer.render(&[group])
}

/// The file, the place and the cause on one line, so that a script needs to read only that.
fn title(diagnostic: &Diagnostic) -> String {
    let mut title = String::new();
    if let Some(file) = &diagnostic.file {
        title += &format!("{file}: ");
    }
    if let Some(span) = &diagnostic.span {
        title += &format!("line {}, column {}: ", span.start.line, span.start.column);
    }
    tidy(&(title + &diagnostic.message))
}

/// The bytes of `line` that a span covers, given that it starts on this line.
fn underlined_bytes(line: &str, span: &Range<Position>) -> Range<usize> {
    let offset_of = |column: usize| {
        let found = line.char_indices().nth(column.saturating_sub(1));
        found.map_or(line.len(), |(offset, _)| offset)
    };
    let start = offset_of(span.start.column);
    let end =
        if span.end.line == span.start.line { offset_of(span.end.column) } else { line.len() };
    start..end.max(start)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn plain(diagnostic: &Diagnostic) -> String {
        render(diagnostic, &Renderer::plain())
    }

    #[test]
    fn the_fault_is_underlined_after_wide_characters() {
        let text = "first\n变量 + oops\n";
        let start = text.find("oops").unwrap();
        let diagnostic =
            Diagnostic::new("unknown name").at(text, start..start + 4).with_hint("declare it");
        let rendered = plain(&diagnostic);
        assert!(rendered.starts_with("error: line 2, column 6: unknown name\n"), "{rendered}");
        assert!(rendered.contains("\n2 | 变量 + oops\n  |        ^^^^\n"), "{rendered}");
        assert!(rendered.ends_with("= hint: declare it"), "{rendered}");
    }

    #[test]
    fn every_span_of_an_awkward_text_is_rendered_without_control_characters() {
        let text = format!("é\t\u{1b}[2J\u{9b}\r\n\n{}变\u{202e}e\u{301}", " ".repeat(150));
        let mut offsets: Vec<usize> = text.char_indices().map(|(offset, _)| offset).collect();
        offsets.push(text.len());
        for &start in &offsets {
            for &end in offsets.iter().rev().step_by(7) {
                let mut diagnostic = Diagnostic::new(&text).at(&text, start..end).with_hint(&text);
                diagnostic.file = Some(text.as_str().into());
                let rendered = plain(&diagnostic).replace('\n', "");
                assert!(!rendered.contains(char::is_control), "{rendered:?}");
                assert!(!rendered.contains('\u{202e}'), "{rendered:?}");
            }
        }
    }

    #[test]
    fn a_long_message_keeps_its_two_ends() {
        let rendered = plain(&Diagnostic::new(format!("`{}` is no number", "é".repeat(100_000))));
        assert!(rendered.chars().count() < LONGEST_LINE + 20);
        assert!(rendered.starts_with("error: `é") && rendered.ends_with("é` is no number"));
    }
}
