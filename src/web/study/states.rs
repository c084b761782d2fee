//! Judging single states of a QUBO: whether one is a true answer, and how to say so.

use crate::compile::Compiled;
use crate::compile::breakdown::{Breakdown, PartKind};
use crate::model::{Constraint, Model, Polynomial};
use crate::text::{rounded, shown};
use crate::web::messages::study::Verdict;
use crate::web::wording::signed;

/// A verdict names this many broken rules.
const MOST_NAMED: usize = 3;

/// Among states of equal energy, the one that the user most needs to hear of comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum StateKind {
    /// The answer that it spells breaks a hard constraint.
    Infeasible,
    /// Its answer is feasible and every penalty is 0, so its energy is that answer's objective.
    Feasible,
    /// Its answer is feasible, but its slack, its helper bits or an encoding are wrong.
    Misspelled,
}

/// A state of the base bits, with its energy.
pub(super) struct State {
    pub bits: Vec<bool>,
    pub energy: f64,
}

/// A polynomial's value at a state.
pub(super) fn value_at(polynomial: &Polynomial, bits: &[bool]) -> f64 {
    let terms = polynomial.terms().iter();
    let active = terms.filter(|term| term.vars().iter().all(|bit| bits[bit.index()]));
    active.map(|term| term.coefficient).sum()
}

#[derive(Clone, Copy)]
pub(super) struct Judge<'a> {
    pub model: &'a Model,
    pub compiled: &'a Compiled,
    pub breakdown: &'a Breakdown,
}

impl Judge<'_> {
    /// The polynomials of all penalties, without their weights.
    pub fn penalties(&self) -> impl Iterator<Item = &Polynomial> {
        let parts = self.breakdown.parts.iter();
        parts.filter(|it| matches!(it.kind, PartKind::Penalty { .. })).map(|it| &it.polynomial)
    }

    pub fn kind(&self, bits: &[bool]) -> StateKind {
        self.kind_given(bits, self.penalties().any(|penalty| value_at(penalty, bits) != 0.0))
    }

    /// The same, where it is known whether some penalty is not 0.
    pub fn kind_given(&self, bits: &[bool], is_penalised: bool) -> StateKind {
        let point = self.compiled.decode(self.model, bits);
        match (self.model.evaluate(&point).is_feasible(), is_penalised) {
            (false, _) => StateKind::Infeasible,
            (true, false) => StateKind::Feasible,
            (true, true) => StateKind::Misspelled,
        }
    }

    /// What is said of a state after "is".
    fn predicate(&self, bits: &[bool]) -> String {
        let point = self.compiled.decode(self.model, bits);
        let objective = signed(self.model.evaluate(&point).objective);
        match self.kind(bits) {
            StateKind::Feasible if self.model.has_only_hard_constraints() => "feasible".to_owned(),
            StateKind::Feasible => format!("feasible, with the objective {objective}"),
            StateKind::Infeasible => format!("infeasible: it breaks {}", self.broken(&point)),
            StateKind::Misspelled => format!(
                "spelled wrongly: its answer is feasible, with the objective {objective}, but its \
                slack or other extra bits do not match"
            ),
        }
    }

    fn broken(&self, point: &[f64]) -> String {
        let is_broken = |it: &&Constraint| it.is_hard() && !self.model.holds(&it.condition, point);
        let broken: Vec<&Constraint> = self.model.constraints().iter().filter(is_broken).collect();
        let names: Vec<String> = broken.iter().take(MOST_NAMED).map(|it| shown(&it.name)).collect();
        match broken.len() {
            0 => "the range of a variable".to_owned(),
            count if count <= MOST_NAMED => names.join(", "),
            count => format!("{} and {} more", names.join(", "), count - MOST_NAMED),
        }
    }

    /// `subject` names the state, as in "This state".
    pub fn verdict(&self, subject: &str, bits: &[bool]) -> Verdict {
        let text = format!("{subject} is {}.", self.predicate(bits));
        Verdict { text, is_sound: Some(self.kind(bits) == StateKind::Feasible) }
    }

    /// On the lowest of all states. `least_feasible` is the energy of the lowest feasible one.
    pub fn on_lowest(&self, lowest: &State, least_feasible: Option<f64>) -> Verdict {
        let mut verdict = self.verdict("The lowest state", &lowest.bits);
        if verdict.is_sound == Some(false) {
            verdict.text += &match least_feasible {
                Some(energy) => against(lowest.energy, energy, "the best feasible state"),
                None => " No state is feasible.".to_owned(),
            };
        }
        verdict
    }

    /// On the lowest state that a search found, which proves something only by beating the best
    /// answer that is known. That has the objective `best`.
    pub fn on_found(&self, found: &State, best: Option<f64>) -> Verdict {
        let mut verdict = self.verdict("The lowest state that a short anneal found", &found.bits);
        let best_energy = best.map(|objective| self.model.sense().sign() * objective);
        if verdict.is_sound == Some(true) {
            if best_energy.is_some_and(|energy| rounded(energy) < rounded(found.energy)) {
                verdict.text += " The best answer is better still.";
                verdict.is_sound = None;
            }
            return verdict;
        }
        let undecided = |text: &str| Verdict { text: text.to_owned(), is_sound: None };
        match best_energy {
            Some(energy) if rounded(found.energy) <= rounded(energy) => {
                verdict.text += &against(found.energy, energy, "the best answer");
                verdict
            }
            Some(_) => undecided("A short anneal found no state as low as the best answer."),
            None => undecided("A short anneal found no feasible state."),
        }
    }
}

fn against(energy: f64, rival_energy: f64, rival: &str) -> String {
    let own = signed(energy);
    if rounded(energy) == rounded(rival_energy) {
        format!(" Its energy, {own}, ties with {rival}.")
    } else {
        format!(" Its energy is {own}, and {rival} has {}.", signed(rival_energy))
    }
}
