//! A model with its QUBO, ready to be explained under any weights that the user tries.

use std::cell::OnceCell;

use super::cards::{CardWriter, product_card};
use super::matrix::{MatrixBuilder, bits_per_cell};
use super::size::compile_for_tab;
use super::sources::Sources;
use super::spectrum::{self, Spectrum};
use super::states::{Judge, State, StateKind, value_at};
use crate::compile::breakdown::{Breakdown, PartKind, Quadratic};
use crate::compile::{self, Compiled};
use crate::formats::Reading;
use crate::model::{Bqm, Label, Model, Polynomial, Sense};
use crate::solve::anneal;
use crate::text::{Diagnostic, counted, rounded, shown};
use crate::web::messages::study::{
    Bit, Card, EnergySplit, Explanation, Matrix, Summand, Verdict, Weight,
};
use crate::web::wording::{signed, with_separators};

/// A QUBO with more couplings is shown only as a matrix, since its parts would double its memory.
const MOST_EXPLAINED_COUPLINGS: usize = 2_000_000;
/// With more bits than this, a state is too long to set by hand.
const MOST_CLICKED_BITS: usize = 150;
/// The search for the lowest state of a QUBO without a spectrum has this many reads. Each looks at
/// about so many terms in all, within the limits on its sweeps.
const SEARCH_READS: u64 = 16;
const SEARCH_TERMS: usize = 2_000_000;
const FEWEST_SEARCH_SWEEPS: usize = 10;
const MOST_SEARCH_SWEEPS: usize = 1000;
/// The ratio of coefficients beyond which annealing hardware loses the smaller one.
const HARDWARE_RANGE: f64 = 100.0;

pub(crate) struct Explainer {
    model: Model,
    compiled: Compiled,
    /// `None` for a QUBO that is too large.
    breakdown: Option<Breakdown>,
    sources: Sources,
    /// Of every state of a small QUBO.
    kinds: OnceCell<Vec<StateKind>>,
}

impl Explainer {
    pub fn new(reading: Reading, options: &compile::Options) -> Result<Self, Diagnostic> {
        let Reading { model, outline, .. } = reading;
        let compiled = compile_for_tab(&model, options)?;
        let mut breakdown = None;
        let mut sources = Sources::default();
        if compiled.qubo().couplings().len() <= MOST_EXPLAINED_COUPLINGS {
            let parts = breakdown.insert(Breakdown::new(&model, options, &compiled)?);
            sources = Sources::new(&model, &outline.statements, parts);
        }
        Ok(Self { model, compiled, breakdown, sources, kinds: OnceCell::new() })
    }

    /// `best` is the best feasible objective that is known.
    pub fn explain(&self, chosen: &[Weight], best: Option<f64>) -> Result<Explanation, Diagnostic> {
        let Some(breakdown) = &self.breakdown else { return Ok(self.matrix_alone()) };
        let weights = self.weights(breakdown, chosen);
        let energy = breakdown.energy(&weights);
        let spectrum = self.spectrum(breakdown, &energy);
        let quadratic = breakdown.quadratic(energy)?;

        let judge = self.judge(breakdown);
        let lowest = match &spectrum {
            Some(spectrum) => Some(spectrum.lowest()),
            None => search(&quadratic, breakdown.origins.len()),
        };
        let verdict = lowest.as_ref().map(|lowest| match &spectrum {
            Some(spectrum) => judge.on_lowest(lowest, spectrum.least_feasible()),
            None => judge.on_found(lowest, best),
        });
        Ok(Explanation {
            description: description(&quadratic.qubo),
            warnings: self.warnings(),
            cards: self.cards(breakdown, &quadratic, best.is_some()),
            matrix: self.matrix(breakdown, &weights, &quadratic),
            verdict,
            spectrum: spectrum.map(|spectrum| spectrum.draw(quadratic.qubo.len())),
            bits: lowest.map(|lowest| self.bits(&quadratic, &lowest)).unwrap_or_default(),
        })
    }

    /// `state` has the bits of [`Explanation::bits`]. Any that are missing count as 0.
    pub fn split(&self, chosen: &[Weight], state: &[bool]) -> Result<EnergySplit, Diagnostic> {
        let refusal = || Diagnostic::new("this QUBO is too large to take apart");
        let breakdown = self.breakdown.as_ref().ok_or_else(refusal)?;
        let weights = self.weights(breakdown, chosen);
        let quadratic = breakdown.quadratic(breakdown.energy(&weights))?;
        let mut state = state.to_vec();
        state.resize(quadratic.qubo.len(), false);
        let base_state = &state[..breakdown.origins.len()];

        let mut summands = self.summands(breakdown, &weights, base_state);
        let mut verdict = self.judge(breakdown).verdict("This state", base_state);
        let energy = quadratic.qubo.energy(&state);
        if base_state.len() < state.len() {
            let right_state = quadratic.completed(base_state);
            let amount = rounded(energy - quadratic.qubo.energy(&right_state));
            summands.push(Summand { name: "product bits".to_owned(), amount, is_penalty: true });
            if right_state != state {
                let text = format!("{} Some of its product bits are wrong.", verdict.text);
                verdict = Verdict { text, is_sound: Some(false) };
            }
        }
        Ok(EnergySplit { summands, energy: rounded(energy), verdict })
    }

    fn judge<'a>(&'a self, breakdown: &'a Breakdown) -> Judge<'a> {
        Judge { model: &self.model, compiled: &self.compiled, breakdown }
    }

    /// The weight of each part: the user's for its card, or else its own.
    fn weights(&self, breakdown: &Breakdown, chosen: &[Weight]) -> Vec<f64> {
        let mut weights = Vec::new();
        for (part, &card) in breakdown.parts.iter().zip(&self.sources.of_parts) {
            let is_penalty = matches!(part.kind, PartKind::Penalty { .. });
            let own = chosen.iter().find(|weight| is_penalty && weight.card == card);
            weights.push(own.map_or(part.weight, |weight| weight.value));
        }
        weights
    }

    fn spectrum(&self, breakdown: &Breakdown, energy: &Polynomial) -> Option<Spectrum<'_>> {
        (breakdown.origins.len() <= spectrum::MOST_BITS).then(|| {
            Spectrum::new(energy, self.kinds.get_or_init(|| spectrum::kinds(self.judge(breakdown))))
        })
    }

    fn warnings(&self) -> Vec<String> {
        let mut warnings = self.compiled.warnings().to_vec();
        let range = self.compiled.dynamic_range();
        if range > HARDWARE_RANGE {
            warnings.push(format!(
                "The largest coefficient is {} times the objective's finest. Hardware that \
                resolves about 1% of its range would blur the finest terms.",
                signed(range.round())
            ));
        }
        warnings
    }

    fn matrix_alone(&self) -> Explanation {
        let qubo = self.compiled.qubo();
        Explanation {
            description: format!("{} It is too large to take apart.", description(qubo)),
            warnings: self.warnings(),
            cards: Vec::new(),
            matrix: MatrixBuilder::new(qubo).finish(),
            verdict: None,
            spectrum: None,
            bits: Vec::new(),
        }
    }

    fn cards(&self, breakdown: &Breakdown, quadratic: &Quadratic, is_feasible: bool) -> Vec<Card> {
        let writer = CardWriter::new(&self.model, &self.compiled, breakdown, &self.sources);
        let mut cards: Vec<Card> = (0..self.sources.list.len()).map(|it| writer.card(it)).collect();
        if !is_feasible {
            for weight in cards.iter_mut().filter_map(|card| card.weight.as_mut()) {
                weight.reason +=
                    " That assumes an answer which keeps every rule, and none is known.";
            }
        }
        let products = quadratic.qubo.len() - breakdown.origins.len();
        if products > 0 {
            cards.push(product_card(products));
        }
        cards
    }

    /// The position of the card that made a bit.
    fn card_of_bit(&self, bit: usize) -> usize {
        self.sources.of_bits.get(bit).copied().unwrap_or(self.sources.list.len())
    }

    fn matrix(&self, breakdown: &Breakdown, weights: &[f64], quadratic: &Quadratic) -> Matrix {
        let mut matrix = MatrixBuilder::new(&quadratic.qubo);
        for bit in 0..quadratic.qubo.len() {
            matrix.add_share([bit, bit], self.card_of_bit(bit), None);
        }
        let mut add_terms = |terms: &[_], card: usize, weight: f64| {
            for term in terms {
                if let Some(entry) = quadratic.entry_of(term) {
                    matrix.add_share(entry, card, Some(weight * term.coefficient));
                }
            }
        };
        for (position, part) in breakdown.parts.iter().enumerate() {
            add_terms(part.polynomial.terms(), self.sources.of_parts[position], weights[position]);
        }
        add_terms(&quadratic.product_terms, self.sources.list.len(), 1.0);
        matrix.finish()
    }

    fn bits(&self, quadratic: &Quadratic, lowest: &State) -> Vec<Bit> {
        if quadratic.qubo.len() > MOST_CLICKED_BITS {
            return Vec::new();
        }
        let bit = |(bit, is_set): (usize, bool)| Bit {
            // A bare number beside the bit's value would be confusing.
            label: match &quadratic.qubo.labels()[bit] {
                Label::Int(number) => format!("x{number}"),
                label => shown(&label.to_string()),
            },
            card: self.card_of_bit(bit),
            is_set,
        };
        quadratic.completed(&lowest.bits).into_iter().enumerate().map(bit).collect()
    }

    /// The objective if there is one, and then the prices and penalties of each card that has any.
    fn summands(&self, breakdown: &Breakdown, weights: &[f64], state: &[bool]) -> Vec<Summand> {
        let mut objective = 0.0;
        let mut of_cards: Vec<Option<f64>> = vec![None; self.sources.list.len()];
        for (position, part) in breakdown.parts.iter().enumerate() {
            let amount = weights[position] * value_at(&part.polynomial, state);
            match part.kind {
                PartKind::Objective => objective += amount,
                PartKind::Price(_) | PartKind::Penalty { .. } => {
                    *of_cards[self.sources.of_parts[position]].get_or_insert(0.0) += amount;
                }
            }
        }
        let name = match self.model.sense() {
            Sense::Minimize => "objective",
            Sense::Maximize => "objective, negated",
        };
        let mut summands = Vec::new();
        if !self.model.objective().terms().is_empty() {
            let amount = rounded(objective);
            summands.push(Summand { name: name.to_owned(), amount, is_penalty: false });
        }
        for (source, amount) in self.sources.list.iter().zip(of_cards) {
            if let Some(amount) = amount {
                let name = source.title.clone();
                summands.push(Summand { name, amount: rounded(amount), is_penalty: true });
            }
        }
        summands
    }
}

fn description(qubo: &Bqm) -> String {
    let bits = counted(qubo.len(), "bit");
    let couplings = counted(qubo.couplings().len(), "coupling");
    let size = with_separators(&format!("{bits} and {couplings}"));
    let offset = match qubo.offset() {
        0.0 => String::new(),
        ..0.0 => format!(", minus {}", signed(-qubo.offset())),
        _ => format!(", plus {}", signed(qubo.offset())),
    };
    let blocks = match bits_per_cell(qubo) {
        1 => String::new(),
        side => format!(" Each cell shows the largest entry in a block of {side}×{side}."),
    };
    format!(
        "The QUBO has {size}. A state's energy is the sum of the entries whose bits are all 1{offset}.{blocks}"
    )
}

/// The lowest state of a short anneal, unless the QUBO is too large for that.
fn search(quadratic: &Quadratic, base_bits: usize) -> Option<State> {
    let qubo = &quadratic.qubo;
    let sweeps = (SEARCH_TERMS / (qubo.len() + qubo.couplings().len())).min(MOST_SEARCH_SWEEPS);
    if sweeps < FEWEST_SEARCH_SWEEPS {
        return None;
    }
    let with_energy = |mut bits: Vec<bool>| {
        bits.truncate(base_bits);
        State { energy: qubo.energy(&quadratic.completed(&bits)), bits }
    };
    let reads = anneal(qubo, SEARCH_READS, sweeps as u64, 0, None);
    reads.into_iter().map(with_energy).min_by(|a, b| a.energy.total_cmp(&b.energy))
}
