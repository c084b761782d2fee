//! The variables that a dictionary's key multiplies.
//!
//! A tuple lists them. JSON has only texts for keys, so people write `"0,1"`, `"(0, 1)"`, `"x0*x1"`,
//! `"0-1"` or `"ab"`. Brackets, commas and stars always mean a product. The other spellings could
//! be names, and are products only where the rest of the table shows it.

use rustc_hash::FxHashSet;

use super::parser::parse_literal;
use crate::formats::source::label;
use crate::model::Label;

/// The ways to cut a key that might also be one name, in the order in which they are tried.
const CUTS: [Cut; 10] = [
    Cut::At(' '),
    Cut::At('-'),
    Cut::At(':'),
    Cut::At(';'),
    Cut::At('|'),
    Cut::At('/'),
    Cut::At('_'),
    Cut::At('.'),
    Cut::AfterIndex,
    Cut::Letters,
];

/// Longer keys are not tried at every place.
const LONGEST_JOINED_KEY: usize = 200;

#[derive(Clone, Copy)]
enum Cut {
    At(char),
    /// `x0x1` and `x[0]x[1]`
    AfterIndex,
    /// dimod takes the text `ab` for the tuple of its letters.
    Letters,
}

impl Cut {
    fn parts(self, key: &str) -> Vec<&str> {
        match self {
            Self::At(mark) => outside_brackets(key, |_, c| c == mark, true),
            Self::AfterIndex => outside_brackets(
                key,
                |previous, c| (previous.is_ascii_digit() || previous == ']') && c.is_alphabetic(),
                false,
            ),
            Self::Letters => outside_brackets(key, |_, _| true, false),
        }
    }

    /// The two halves of a key. Names may hold the mark too, as in `x_0_x_1`.
    fn halves(self, key: &str) -> Option<[&str; 2]> {
        let parts = self.parts(key);
        match (self, &parts[..]) {
            (_, &[first, second]) => Some([first, second]),
            (Self::At(mark), [_, _, ..])
                if parts.len().is_multiple_of(2) && key.starts_with(char::is_alphabetic) =>
            {
                let (middle, _) = key.match_indices(mark).nth(parts.len() / 2 - 1)?;
                Some([&key[..middle], &key[middle + 1..]])
            }
            _ => None,
        }
    }
}

/// Cuts a text before each character outside brackets for which `is_cut` holds, given the one
/// before it. That character is dropped if it `is_mark`.
fn outside_brackets(text: &str, is_cut: impl Fn(char, char) -> bool, is_mark: bool) -> Vec<&str> {
    let mut parts = Vec::new();
    let mut start = 0;
    let mut depth = 0;
    let mut previous = ' ';
    for (offset, c) in text.char_indices() {
        if depth == 0 && is_cut(previous, c) {
            parts.push(text[start..offset].trim());
            start = if is_mark { offset + c.len_utf8() } else { offset };
        }
        match c {
            '(' | '[' => depth += 1,
            ')' | ']' => depth -= 1,
            _ => {}
        }
        previous = c;
    }
    parts.push(text[start..].trim());
    parts.retain(|part| !part.is_empty());
    parts
}

/// A name within a text key, where it may be a number, in quotes, or a tuple.
pub(super) fn name_in_text(part: &str) -> Label {
    let literal = part.starts_with(['\'', '"', '(']).then(|| parse_literal(part)).flatten();
    match literal.and_then(|literal| literal.label()) {
        Some(Label::Text(name)) => label(&name),
        Some(other) => other,
        None => label(part),
    }
}

/// The factors of a key that brackets, commas or stars mark as a product.
fn marked_factors(key: &str) -> Option<Vec<&str>> {
    let key = key.trim();
    // `(0, 1), (1, 1)` starts and ends with a bracket, but is two groups.
    let is_one_group = |_: &&str| Cut::Letters.parts(key).len() == 1;
    let inside = key
        .strip_prefix(['(', '['])
        .and_then(|rest| rest.strip_suffix([')', ']']))
        .filter(is_one_group);
    let factors = outside_brackets(inside.unwrap_or(key), |_, c| c == ',' || c == '*', true);
    match (inside, &factors[..]) {
        // NumPy prints an array with blanks.
        (Some(inside), [_]) if !inside.contains(['\'', '"', ',']) => {
            Some(Cut::At(' ').parts(inside))
        }
        (Some(_), _) => Some(factors),
        (None, [_, _, ..]) if !key.contains("**") => Some(factors),
        (None, _) => None,
    }
}

/// What a table's text keys are allowed to be.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Degree {
    /// Each is a pair, as in `J`.
    Two,
    /// Each is a name or a product.
    Any,
    /// Each letter is a variable, as dimod's `BinaryPolynomial` has it.
    Letters,
}

/// How the text keys of one table are read.
pub(super) struct KeyReader<'k> {
    degree: Degree,
    /// The cut that makes a pair of every unmarked key.
    cut_of_all: Option<Cut>,
    /// The cut that makes some key a product of others, and so applies to all.
    cut_of_products: Option<Cut>,
    /// The variables of the linear table, or else the keys that could be variables.
    known: FxHashSet<&'k str>,
    /// A key that was read as a product though it could be a name.
    pub doubtful: Option<&'k str>,
}

impl<'k> KeyReader<'k> {
    pub fn new(keys: &[&'k str], linear_names: &[&'k str], degree: Degree) -> Self {
        let unmarked: Vec<&str> =
            keys.iter().copied().filter(|key| marked_factors(key).is_none()).collect();
        let mut known: FxHashSet<&str> = linear_names.iter().copied().collect();
        if degree == Degree::Any {
            known.extend(&unmarked);
        }
        let suits = |cut: &Cut| {
            let halves: Option<Vec<[&str; 2]>> =
                unmarked.iter().map(|key| cut.halves(key)).collect();
            // Names such as `x_0` and `x_1` have nothing in common between their two sides.
            halves.is_some_and(|halves| {
                let firsts: FxHashSet<&str> = halves.iter().map(|&[first, _]| first).collect();
                degree == Degree::Two || halves.iter().any(|[_, second]| firsts.contains(second))
            })
        };
        let are_numbers =
            unmarked.iter().all(|key| key.parse::<u64>().is_ok() && !key.starts_with('0'));
        // Beside marked products, the other keys are linear terms.
        let may_be_pairs = degree == Degree::Two || (unmarked.len() == keys.len() && !are_numbers);
        let mut reader =
            Self { degree, cut_of_all: None, cut_of_products: None, known, doubtful: None };
        let has_known_products =
            degree == Degree::Any && unmarked.iter().any(|key| reader.known_factors(key).is_some());
        if degree == Degree::Letters {
            reader.cut_of_products = Some(Cut::Letters);
        } else if has_known_products {
            let are_words = unmarked.iter().all(|key| key.chars().all(char::is_alphabetic));
            let has_blanks = unmarked.iter().any(|key| key.contains(' '));
            reader.cut_of_products = match (are_words, has_blanks) {
                (true, _) => Some(Cut::Letters),
                (_, true) => Some(Cut::At(' ')),
                _ => None,
            };
        } else if may_be_pairs {
            reader.cut_of_all = CUTS.into_iter().find(suits);
        }
        reader
    }

    /// The variables of a key, or `None` if it has to be a pair and is none.
    pub fn factors(&mut self, key: &'k str) -> Option<Vec<Label>> {
        if let Some(factors) = marked_factors(key) {
            return Some(factors.into_iter().map(name_in_text).collect());
        }
        let of_all = || self.cut_of_all?.halves(key).map(Vec::from);
        let of_products = || Some(self.cut_of_products?.parts(key)).filter(|parts| parts.len() > 1);
        let factors =
            match (self.known_factors(key).or_else(of_all).or_else(of_products), self.degree) {
                (Some(factors), Degree::Two | Degree::Letters) => factors,
                (Some(factors), Degree::Any) => {
                    self.doubtful.get_or_insert(key);
                    factors
                }
                (None, Degree::Two) if self.known.contains(key) => vec![key],
                (None, Degree::Two) => return None,
                (None, _) if key.is_empty() => Vec::new(),
                (None, _) => vec![key],
            };
        Some(factors.into_iter().map(label).collect())
    }

    /// The key as several known variables. The number 12 is not the product of 1 and 2.
    fn known_factors(&self, key: &'k str) -> Option<Vec<&'k str>> {
        if key.len() > LONGEST_JOINED_KEY
            || (self.degree == Degree::Any && key.parse::<f64>().is_ok())
        {
            return None;
        }
        let are_known = |parts: &Vec<&str>| {
            parts.len() > 1 && parts.iter().all(|part| self.known.contains(part))
        };
        let by_cut = CUTS
            .into_iter()
            .flat_map(|cut| [Some(cut.parts(key)), cut.halves(key).map(Vec::from)])
            .flatten();
        // Two names of any length, side by side or around one mark.
        let anywhere =
            key.char_indices().filter(|_| self.degree == Degree::Two).map(|(offset, c)| {
                let after_mark = if c.is_alphanumeric() { offset } else { offset + c.len_utf8() };
                vec![&key[..offset], &key[after_mark..]]
            });
        by_cut.chain(anywhere).find(are_known)
    }
}
