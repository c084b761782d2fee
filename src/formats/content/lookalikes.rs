//! Names that differ, and are probably meant to be one: `Bob`, `BOB`, `Bob.` and `Ｂｏｂ`.

use rustc_hash::FxHashMap;

use crate::model::Label;
use crate::text::shown;

/// The distance from a full-width letter, as East Asian keyboards type it, to its ASCII form.
const FULL_WIDTH_SHIFT: u32 = 0xfee0;

fn is_combining_accent(c: char) -> bool {
    ('\u{300}'..='\u{36f}').contains(&c)
}

/// A name in lower case and plain letters, with no full stop or control character.
fn folded(name: &str) -> String {
    let narrow = |c: char| match c {
        '！'..='～' => char::from_u32(u32::from(c) - FULL_WIDTH_SHIFT).unwrap_or(c),
        _ => c,
    };
    let letters = name.trim_end_matches('.').chars().filter(|c| !c.is_control());
    letters.map(narrow).flat_map(char::to_lowercase).collect()
}

/// A name with `?` for each accented letter, whether that is one character or a letter and its accent.
fn without_accented_letters(name: &str) -> String {
    let mut plain = String::new();
    for c in name.chars() {
        if is_combining_accent(c) {
            plain.pop();
        }
        plain.push(if c.is_ascii() { c } else { '?' });
    }
    plain
}

/// A warning about the first two labels that look alike. `a` and `A` may well be meant to differ.
pub(super) fn warning(labels: &[Label]) -> Option<String> {
    let names = labels.iter().filter_map(|label| match label {
        Label::Text(name) if name.len() > 1 => Some(name),
        _ => None,
    });
    let has_split_accents = names.clone().any(|name| name.contains(is_combining_accent));
    let mut seen = FxHashMap::default();
    for name in names {
        let key =
            if has_split_accents { without_accented_letters(&folded(name)) } else { folded(name) };
        if let Some(other) = seen.insert(key, name) {
            return Some(format!(
                "`{}` and `{}` look alike, and were read as two names. Spell them the same if they are one.",
                shown(other),
                shown(name)
            ));
        }
    }
    None
}
