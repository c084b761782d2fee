//! The limit on the QUBO that a tab builds without being asked to.
//!
//! A short model can stand for a vast QUBO: a tour of 200 cities has 16 million couplings, which
//! take gigabytes in each worker that compiles them.

use crate::compile::{self, Compiled, Style, compile, expanded_size};
use crate::model::Model;
use crate::text::Diagnostic;
use crate::web::wording::number_text;

const MILLION: u64 = 1_000_000;
const MOST_ADDED_TERMS: u64 = 5 * MILLION;

/// The model's QUBO, unless that has far more terms than the model.
pub(crate) fn compile_for_tab(
    model: &Model,
    options: &compile::Options,
) -> Result<Compiled, Diagnostic> {
    let terms = added_terms(model);
    if terms > MOST_ADDED_TERMS {
        let millions = number_text((terms / MILLION) as f64);
        let limit = MOST_ADDED_TERMS / MILLION;
        let message = format!(
            "this model's QUBO would have some {millions} million terms or more, and the limit for this tab is {limit} million"
        );
        return Err(Diagnostic::new(message).with_hint("make the model smaller to see it here"));
    }
    compile(model, options)
}

/// About how many terms come from writing out the definitions and squaring the rows.
fn added_terms(model: &Model) -> u64 {
    let written_out = if model.has_definitions() { expanded_size(model, Style::Rows) } else { 0 };
    let lengths = model.constraints().iter().map(|row| row.condition.body.terms().len() as u64);
    lengths.map(|length| length * length / 2).fold(written_out, u64::saturating_add)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::{ReadOptions, read_whole};

    #[test]
    fn a_long_tour_is_refused_before_it_is_built_and_a_short_one_is_not() {
        let compiled = |cities: &str| {
            let mut options = ReadOptions::default();
            options.set.insert("n".to_owned(), cities.into());
            let reading = read_whole(include_bytes!("../../../examples/round.anl"), &options);
            compile_for_tab(&reading.unwrap().model, &Default::default())
        };
        assert!(compiled("200").is_err_and(|refusal| refusal.message.contains("limit")));
        assert!(compiled("12").is_ok());
    }
}
