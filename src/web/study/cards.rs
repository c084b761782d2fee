//! Each source's card: the bits that it adds, its part of the energy, and why its weight is enough.

use super::formulas::{MOST_TERMS, PRODUCT_PENALTY, Typesetter};
use super::numbers::{power_of_ten_below, to_digits};
use super::sources::Sources;
use crate::compile::breakdown::{Argument, Breakdown, Part, PartKind, Threshold};
use crate::compile::{Compiled, Origin};
use crate::formats::latex;
use crate::lang::outline::Cell;
use crate::model::{
    Algebra, Constraint, Domain, Encoding, Label, Model, Polynomial, Role, Sense, Variable,
};
use crate::text::{counted, shown};
use crate::web::messages::study::{Card, Fact, WeightFacts};
use crate::web::wording::{signed, with_separators};

/// A weight's slider reaches this many times the weight, in at least this many steps.
const SLIDER_REACH: f64 = 1.5;
const FEWEST_SLIDER_STEPS: f64 = 100.0;
/// A card says which bit stands for each of so many choices.
const MOST_KEYED_CHOICES: usize = 4;

pub(super) struct CardWriter<'a> {
    model: &'a Model,
    breakdown: &'a Breakdown,
    sources: &'a Sources,
    typesetter: Typesetter<'a>,
    /// Each variable in terms of bits.
    spellings: Vec<Polynomial>,
}

fn fact(text: String, formula: Option<String>) -> Fact {
    Fact { text, formula }
}

/// The card of the bits that stand for products. It follows the sources' cards.
pub(super) fn product_card(count: usize) -> Card {
    let text = format!(
        "A QUBO multiplies at most two bits. So {} for a product a·b of two others, and this \
        penalty holds each such bit y to its value:",
        if count == 1 {
            "1 more bit stands".to_owned()
        } else {
            format!("{count} more bits each stand")
        },
    );
    let facts = vec![fact(text, Some(PRODUCT_PENALTY.to_owned()))];
    Card { title: "product bits".to_owned(), facts, ..Card::default() }
}

impl<'a> CardWriter<'a> {
    pub fn new(
        model: &'a Model,
        compiled: &'a Compiled,
        breakdown: &'a Breakdown,
        sources: &'a Sources,
    ) -> Self {
        let is_spin = |origin: &Origin| matches!(origin, Origin::Variable(var) if var.algebra() == Algebra::Spin);
        let is_of_spin = breakdown.origins.iter().map(is_spin).collect();
        let typesetter = Typesetter { labels: compiled.qubo().labels(), is_of_spin };
        Self { model, breakdown, sources, typesetter, spellings: compiled.spellings() }
    }

    pub fn card(&self, position: usize) -> Card {
        let source = &self.sources.list[position];
        let origins = of_source(&self.breakdown.origins, &self.sources.of_bits, position);
        let parts = of_source(&self.breakdown.parts, &self.sources.of_parts, position);
        let (penalties, costs): (Vec<&Part>, Vec<&Part>) =
            parts.into_iter().partition(|part| matches!(part.kind, PartKind::Penalty { .. }));
        let needed: Vec<&Part> =
            penalties.iter().copied().filter(|part| !part.polynomial.terms().is_empty()).collect();

        let mut facts = Vec::from_iter(self.declared_bits(&origins));
        facts.extend(self.costs(&costs));
        if let Some(example) = longest(&needed) {
            // A file's rule is not in front of the reader, as a statement is.
            if source.statement.is_none() {
                facts.extend(self.rule(example));
            }
            facts.push(self.penalties(example, needed.len()));
            if origins.is_empty() && self.is_for_inequality(example) {
                facts.push(fact("In this form it needs no slack bits.".to_owned(), None));
            }
        } else if !penalties.is_empty() {
            facts.push(fact("It always holds, and so needs no penalty.".to_owned(), None));
        }
        facts.extend(self.extra_bits(&origins));
        Card {
            title: source.title.clone(),
            text: source.statement.as_ref().map(|statement| statement.text.clone()),
            lines: source.statement.as_ref().map(|statement| statement.lines),
            facts,
            weight: weight_facts(&needed),
        }
    }

    /// The declared variable that a bit spells, by its position. A discrete one has its first case's.
    fn declared_variable(&self, origin: Origin) -> Option<usize> {
        let var = match origin {
            Origin::Variable(var) => var,
            Origin::Discrete(position) => self.model.discretes()[position].bits().next()?,
            Origin::Constraint(_) | Origin::Product(..) => return None,
        };
        (!self.model.variables()[var.index()].is_computed()).then_some(var.index())
    }

    /// How the declared variables are spelled, with the first as the example.
    fn declared_bits(&self, origins: &[&Origin]) -> Option<Fact> {
        let indices: Vec<usize> =
            origins.iter().filter_map(|&&origin| self.declared_variable(origin)).collect();
        let &first = indices.first()?;
        let variable = &self.model.variables()[first];
        let bits = counted(indices.len(), "bit");
        let symbol = latex::symbol(&variable.label);
        let spelling = &self.spellings[first];
        let is_choice = matches!(variable.role, Role::Case(_)) || variable.cases.is_some();
        Some(match variable.domain {
            _ if is_choice => {
                let own_bits = indices.iter().filter(|&&index| index == first).count();
                let key = self.choice_key(first, own_bits).unwrap_or_default();
                fact(format!("{bits}, {}.{key}", self.choice_encoding(variable)), None)
            }
            Domain::Binary => fact(format!("{bits}: each variable is a bit already."), None),
            Domain::Spin => fact(
                format!("{bits}: a spin s is −1 where its bit b(s) is 0, and +1 where it is 1."),
                None,
            ),
            Domain::Integer { .. } | Domain::Real { .. } => {
                // An integer that indexes a table is given a bit for each value.
                let steps = spelling.variable_terms();
                let has_bit_for_zero =
                    indices.iter().filter(|&&it| it == first).count() > steps.len();
                let usual = if has_bit_for_zero { Encoding::OneHot } else { Encoding::Binary };
                let encoding = number_encoding(variable.encoding.unwrap_or(usual));
                let formula = format!("{symbol} = {}", self.typesetter.sum(spelling));
                fact(format!("{bits}, {encoding}:"), Some(formula))
            }
        })
    }

    /// Which choice each bit of a variable is for, if it has a bit for every one.
    fn choice_key(&self, index: usize, own_bits: usize) -> Option<String> {
        let cases = Cell::Var(self.model.var(index)).cases(self.model);
        let counts_from_zero =
            cases.iter().zip(0..).all(|(case, number)| *case == Label::Int(number));
        if cases.len() != own_bits || counts_from_zero {
            return None;
        }
        let pairs = cases.iter().enumerate().take(MOST_KEYED_CHOICES);
        let named: Vec<String> =
            pairs.map(|(bit, case)| format!("bit {bit} is {}", shown(&case.to_string()))).collect();
        let ending = if cases.len() > named.len() { ", and so on" } else { "" };
        Some(format!(" Here {}{ending}.", named.join(", ")))
    }

    fn choice_encoding(&self, variable: &Variable) -> &'static str {
        let encoding = match variable.role {
            Role::Case(position) => self.model.discretes()[position].encoding,
            Role::Declared | Role::Indicator(_) => None,
        };
        if encoding == Some(Encoding::DomainWall) {
            "as domain walls: a variable's ones come before its zeros, and count off its choice"
        } else {
            "one-hot: a variable has a bit for each of its choices, and sets exactly one"
        }
    }

    /// The slack bits and the helper bits.
    fn extra_bits(&self, origins: &[&Origin]) -> Vec<Fact> {
        let is_slack = |origin: Origin| matches!(origin, Origin::Constraint(_));
        let slack = origins.iter().filter(|&&&origin| is_slack(origin)).count();
        let declared = origins.iter().filter_map(|&&origin| self.declared_variable(origin)).count();
        let helpers = origins.len() - slack - declared;
        let mut facts = Vec::new();
        if slack > 0 {
            let bits = counted(slack, "slack bit");
            let text = format!(
                "It adds {bits}. Their weighted sum can equal any total that the rule allows."
            );
            facts.push(fact(text, None));
        }
        if helpers > 0 {
            let bits = counted(helpers, "helper bit");
            let text = format!("It adds {bits}, for values such as a maximum or a test's outcome.");
            facts.push(fact(text, None));
        }
        facts
    }

    /// The objective, and the prices of soft constraints.
    fn costs(&self, parts: &[&Part]) -> Vec<Fact> {
        let (objectives, prices): (Vec<&Part>, Vec<&Part>) =
            parts.iter().partition(|part| matches!(part.kind, PartKind::Objective));
        let mut facts = Vec::new();
        if let Some(objective) = objectives.first().filter(|it| !it.polynomial.terms().is_empty()) {
            let terms = with_separators(&counted(objective.polynomial.terms().len(), "term"));
            let text = match self.model.sense() {
                Sense::Minimize => format!("In bits, it is {terms} of the energy:"),
                Sense::Maximize => format!("A QUBO is minimised, so it is negated, into {terms}:"),
            };
            facts.push(fact(text, Some(self.typesetter.sum(&objective.polynomial))));
        }
        if let Some(example) = longest(&prices) {
            let text = match prices.len() {
                1 => "Its price joins the energy:".to_owned(),
                count => format!("{count} prices join the energy. For {}:", self.owner(example)),
            };
            facts.push(fact(text, Some(self.typesetter.sum(&example.polynomial))));
        }
        facts
    }

    fn constraint(&self, penalty: &Part) -> Option<&Constraint> {
        let PartKind::Penalty { origin: Origin::Constraint(position), .. } = penalty.kind else {
            return None;
        };
        Some(&self.model.constraints()[position])
    }

    fn is_for_inequality(&self, penalty: &Part) -> bool {
        let limits = self.constraint(penalty).map(|rule| rule.condition.relation.limits());
        limits.is_some_and(|(lower, upper)| lower.is_finite() != upper.is_finite())
    }

    fn rule(&self, penalty: &Part) -> Option<Fact> {
        let constraint = self.constraint(penalty)?;
        let formula = latex::condition(self.model, &constraint.condition, MOST_TERMS);
        Some(fact(format!("The rule {}:", shown(&constraint.name)), Some(formula)))
    }

    fn penalties(&self, example: &Part, count: usize) -> Fact {
        let text = match count {
            1 => "A penalty, which is 0 only where the rule holds:".to_owned(),
            _ => format!(
                "{count} penalties, each 0 only where its rule holds. For {}:",
                self.owner(example)
            ),
        };
        fact(text, Some(self.typesetter.penalty(example)))
    }

    /// The name of the constraint or the variable that a part is for.
    fn owner(&self, part: &Part) -> String {
        let name = match part.kind {
            PartKind::Price(position)
            | PartKind::Penalty { origin: Origin::Constraint(position), .. } => {
                self.model.constraints()[position].name.clone()
            }
            PartKind::Penalty { origin: Origin::Variable(var), .. } => {
                self.model.variables()[var.index()].label.to_string()
            }
            PartKind::Penalty { origin: Origin::Discrete(position), .. } => {
                self.model.discretes()[position].label.to_string()
            }
            PartKind::Objective | PartKind::Penalty { origin: Origin::Product(..), .. } => {
                "one".to_owned()
            }
        };
        shown(&name)
    }
}

/// The items whose source is at this position.
fn of_source<'a, T>(items: &'a [T], sources: &[usize], position: usize) -> Vec<&'a T> {
    let pairs = items.iter().zip(sources);
    pairs.filter(|(_, source)| **source == position).map(|(item, _)| item).collect()
}

/// The first of those with the most terms. A short one may be a special case, such as a row with
/// a fixed variable.
fn longest<'a>(parts: &[&'a Part]) -> Option<&'a Part> {
    parts.iter().rev().copied().max_by_key(|part| part.polynomial.terms().len())
}

fn number_encoding(encoding: Encoding) -> &'static str {
    match encoding {
        Encoding::Binary => "in binary, with each last digit cut to fit its range",
        Encoding::Unary => "in unary, with one for each step",
        Encoding::OneHot => "one-hot, with one for each value and exactly one of them set",
        Encoding::DomainWall => "as domain walls, with one for each step and the ones first",
    }
}

fn weight_facts(penalties: &[&Part]) -> Option<WeightFacts> {
    let thresholds = penalties.iter().filter_map(|part| match part.kind {
        PartKind::Penalty { threshold, .. } => Some(threshold),
        PartKind::Objective | PartKind::Price(_) => None,
    });
    let threshold = thresholds.max_by(|a, b| a.value.total_cmp(&b.value))?;
    let weights = || penalties.iter().map(|part| part.weight);
    let least = weights().reduce(f64::min)?;
    let value = weights().reduce(f64::max)?;

    let mut reason = reason(threshold);
    if least < value {
        let range = format!("{} to {}", signed(least), signed(value));
        reason += &format!(" Left alone, these penalties have weights from {range}.");
    }
    let reach = SLIDER_REACH * value.max(threshold.value);
    let step = power_of_ten_below(reach / FEWEST_SLIDER_STEPS);
    let most = to_digits((reach / step).ceil() * step, f64::DIGITS as usize);
    Some(WeightFacts { value, threshold: threshold.value, reason, most, step })
}

fn reason(Threshold { value, argument }: Threshold) -> String {
    let bound = signed(value);
    let why = match argument {
        Argument::Gap if value == 0.0 => {
            "whatever it breaks, no state can beat the best feasible one"
        }
        Argument::Repair | Argument::Permutation if value == 0.0 => {
            "mending the rule costs nothing"
        }
        Argument::Gap => {
            "whatever it breaks, no state can beat the best feasible one by more than that"
        }
        Argument::Repair => {
            "flipping bits can always mend the rule without harming another, at no more than that \
            for each unit of penalty"
        }
        Argument::Permutation => {
            "these rules make a permutation, and moving an item into a free place mends one at no \
            more than that for each unit of penalty"
        }
    };
    format!("Any weight above {bound} is enough: {why}.")
}
