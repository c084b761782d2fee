//! The parts of a QUBO as LaTeX.

use super::numbers::to_digits;
use crate::compile::breakdown::{Form, Part};
use crate::formats::latex;
use crate::model::{Label, Polynomial, Term, Var};
use crate::text::rounded;

/// A sum shows this many terms.
pub(super) const MOST_TERMS: usize = 6;
/// The significant digits of a coefficient that is not whole.
const DIGITS: usize = 5;
/// Rosenberg's penalty, which `compile/reduce.rs` adds for each product bit.
pub(super) const PRODUCT_PENALTY: &str = "a\\,b - 2\\,a\\,y - 2\\,b\\,y + 3\\,y";

/// Typesets polynomials in a QUBO's bits.
pub(super) struct Typesetter<'a> {
    pub labels: &'a [Label],
    /// For each base bit, whether it stands for a spin, whose label it has.
    pub is_of_spin: Vec<bool>,
}

impl Typesetter<'_> {
    /// A bit whose label is `k.2` is k₂, any `slack.load.2` is slack₂, and the bit of a spin s is b(s).
    fn bit(&self, bit: Var) -> String {
        let label = &self.labels[bit.index()];
        if self.is_of_spin.get(bit.index()) == Some(&true) {
            return format!("b({})", latex::symbol(label));
        }
        let text = label.to_string();
        let numbered = text.rsplit_once('.').filter(|(_, number)| number.parse::<u32>().is_ok());
        let Some((stem, number)) = numbered else { return latex::symbol(label) };
        let indexed = match stem.strip_suffix(']') {
            _ if stem.starts_with("slack.") => format!("slack[{number}]"),
            Some(open) => format!("{open},{number}]"),
            // A helper's stem has a number of its own, as in `max.40`.
            None => match stem.split_once('.') {
                Some((name, own_number)) => format!("{name}[{own_number},{number}]"),
                None => format!("{stem}[{number}]"),
            },
        };
        latex::symbol(&indexed.into())
    }

    fn terms(&self, terms: &[Term]) -> String {
        let shortened = |term: &Term| {
            Term::new(to_digits(term.coefficient, DIGITS), term.vars().iter().copied())
        };
        // One term more than is shown becomes the dots.
        let terms: Vec<Term> = terms.iter().take(MOST_TERMS + 1).map(shortened).collect();
        latex::sum(&terms, MOST_TERMS, &|bit| self.bit(bit))
    }

    pub fn sum(&self, polynomial: &Polynomial) -> String {
        self.terms(polynomial.terms())
    }

    /// `body − level`, with the constant last.
    fn above(&self, body: &Polynomial, level: f64) -> String {
        let constant = rounded(body.constant() - level);
        let sum = self.terms(body.variable_terms());
        if constant == 0.0 { sum } else { format!("{sum} {constant:+}") }
    }

    /// A penalty, times its weight w.
    pub fn penalty(&self, part: &Part) -> String {
        let formula = match part.form() {
            Form::Square { body, level, slack } if slack.terms().is_empty() => {
                format!("({})^2", self.above(body, level))
            }
            Form::Square { body, level, slack } => {
                format!("({} - ({}))^2", self.above(body, level), self.sum(&slack))
            }
            Form::TwoLevels { body, level } => {
                let count = self.above(body, level);
                format!("\\tfrac{{1}}{{2}}\\,S\\,(S - 1), \\ S = {count}")
            }
            Form::Expanded if part.polynomial.terms().len() == 1 => self.sum(&part.polynomial),
            Form::Expanded => format!("({})", self.sum(&part.polynomial)),
        };
        format!("w \\cdot {formula}")
    }
}
