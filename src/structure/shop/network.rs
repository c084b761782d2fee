//! Reading a model's constraints as statements about differences of times.

use annealab_kernels::shop::Precedence;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::model::{
    Algebra, Condition, Definition, Domain, Model, Polynomial, Relation, Role, Term,
};
use crate::structure::all_different::required_zero;
use crate::structure::exclusions::holds_at;
use crate::structure::rows::{hard_conditions, inclusive_limits, right_hand_side};

/// The pairs of tasks that `no_overlap` may be spelled out into.
const MOST_PAIRS: usize = 2_000_000;

/// A variable's value as an event's time and an offset.
#[derive(Clone, Copy)]
pub(super) struct Time {
    pub event: u32,
    pub offset: f64,
}

/// A precedence that holds whenever a bit has a value.
#[derive(Clone, Copy)]
pub(super) struct Conditional {
    pub precedence: Precedence,
    pub bit: usize,
    pub value: f64,
}

/// One of the two sides of an `or`.
enum Literal {
    Bit { bit: usize, value: f64 },
    Precedence(Precedence),
}

/// Event number v is the time of variable v. Event [`Network::origin`] is time 0, and the events
/// after it are at fixed times.
pub(super) struct Network<'a> {
    model: &'a Model,
    /// For each variable that is a time, what it equals. `end == start + 3` has `end` follow `start`.
    pub times: Vec<Option<Time>>,
    pub fixed_times: Vec<f64>,
    pub precedences: Vec<Precedence>,
    pub conditionals: Vec<Conditional>,
    /// For two events of which either may come first, the lower-numbered one named first: the lag
    /// if that one comes first, and the lag if the other does.
    pub disjunctions: IndexMap<(u32, u32), [Option<f64>; 2], FxBuildHasher>,
}

/// Each bit that, when it is set, makes one variable exceed another. The events are the variables.
pub fn conditional_precedences(model: &Model) -> Vec<(usize, Precedence)> {
    let network = Network::of(model);
    let is_between_variables =
        |precedence: Precedence| precedence.before.max(precedence.after) < network.origin();
    let wanted = network
        .conditionals
        .iter()
        .filter(|known| known.value == 1.0 && is_between_variables(known.precedence));
    wanted.map(|known| (known.bit, known.precedence)).collect()
}

impl<'a> Network<'a> {
    pub fn of(model: &'a Model) -> Self {
        let time = |(var, variable): (u32, &crate::model::Variable)| {
            let is_time = match variable.definition.as_deref() {
                Some(definition) => matches!(definition, Definition::Max(_)),
                None => {
                    matches!(
                        variable.domain,
                        Domain::Integer { .. } | Domain::Real { step: None, .. }
                    ) && variable.cases.is_none()
                }
            };
            is_time.then_some(Time { event: var, offset: 0.0 })
        };
        let mut network = Self {
            model,
            times: (0..).zip(model.variables()).map(time).collect(),
            fixed_times: vec![0.0],
            precedences: Vec::new(),
            conditionals: Vec::new(),
            disjunctions: IndexMap::default(),
        };
        if network.times.iter().any(Option::is_some) {
            network.join_equal_times();
            network.add_maxima();
            for (_, condition) in hard_conditions(model) {
                network.add_condition(condition);
            }
        }
        network
    }

    pub fn origin(&self) -> u32 {
        self.times.len() as u32
    }

    fn fixed_event(&mut self, time: f64) -> u32 {
        self.fixed_times.push(time);
        self.origin() + self.fixed_times.len() as u32 - 1
    }

    /// Lets one of two times that differ by a constant follow the other.
    fn join_equal_times(&mut self) {
        for (_, condition) in hard_conditions(self.model) {
            let terms = condition.body.variable_terms();
            if let Some(limit) = right_hand_side(condition)
                && terms.len() == 2
                && let Some(Precedence { before, after, lag }) = self.difference(terms, 1.0, limit)
                && [before, after]
                    .iter()
                    .all(|&event| !self.model.variables()[event as usize].is_computed())
            {
                // The later one follows, so that a task is known by its start.
                let (follower, leader) = if lag >= 0.0 { (after, before) } else { (before, after) };
                self.times[follower as usize] = Some(Time { event: leader, offset: lag.abs() });
            }
        }
    }

    /// A variable as the time of an event that follows no other.
    pub fn time_of(&self, var: usize) -> Option<Time> {
        let mut time = self.times[var]?;
        while let Some(leader) =
            self.times[time.event as usize].filter(|leader| leader.event != time.event)
        {
            time = Time { event: leader.event, offset: time.offset + leader.offset };
        }
        Some(time)
    }

    /// A polynomial that is a time plus a constant, or just a constant.
    fn shifted_time(&self, polynomial: &Polynomial) -> Option<Time> {
        let time = match polynomial.variable_terms() {
            [] => Time { event: self.origin(), offset: 0.0 },
            [term] if term.coefficient == 1.0 && term.vars().len() == 1 => {
                self.time_of(term.vars()[0].index())?
            }
            _ => return None,
        };
        Some(Time { offset: time.offset + polynomial.constant(), ..time })
    }

    fn add_maxima(&mut self) {
        for (after, variable) in (0..).zip(self.model.variables()) {
            if let Some(Definition::Max(arguments)) = variable.definition.as_deref() {
                let times: Vec<Time> =
                    arguments.iter().filter_map(|argument| self.shifted_time(argument)).collect();
                self.precedences.extend(times.iter().map(|time| Precedence {
                    before: time.event,
                    after,
                    lag: time.offset,
                }));
            }
        }
    }

    /// `sign * terms <= limit` as a precedence, if the terms are one time or the difference of two.
    fn difference(&self, terms: &[Term], sign: f64, limit: f64) -> Option<Precedence> {
        let unit = terms.first()?.coefficient.abs();
        let mut sides = [None; 2];
        for term in terms {
            let [var] = term.vars() else { return None };
            let side = &mut sides[usize::from(sign * term.coefficient < 0.0)];
            if term.coefficient.abs() != unit || side.replace(self.time_of(var.index())?).is_some()
            {
                return None;
            }
        }
        let [before, after] =
            sides.map(|side| side.unwrap_or(Time { event: self.origin(), offset: 0.0 }));
        let lag = before.offset - after.offset - limit / unit;
        (before.event != after.event).then_some(Precedence {
            before: before.event,
            after: after.event,
            lag,
        })
    }

    /// Each finite side of a condition, as `sign * terms <= limit`.
    fn sides(&self, condition: &Condition) -> impl Iterator<Item = (f64, f64)> + use<> {
        let constant = condition.body.constant();
        let (lower, upper) = match condition.relation.limits() {
            _ if matches!(condition.relation, Relation::Not(_)) => {
                (f64::NEG_INFINITY, f64::INFINITY)
            }
            _ if self.model.is_whole(&condition.body) => inclusive_limits(self.model, condition),
            (lower, upper) => (lower - constant, upper - constant),
        };
        [(1.0, upper), (-1.0, -lower)].into_iter().filter(|(_, limit)| limit.is_finite())
    }

    fn add_condition(&mut self, condition: &Condition) {
        if let Some(Definition::Overlap { starts, lengths }) = required_zero(self.model, condition)
        {
            return self.add_machine(starts, lengths);
        }
        let terms = condition.body.variable_terms();
        if terms.len() > 3 || condition.body.degree() != 1 {
            return;
        }
        let (bits, times): (Vec<Term>, Vec<Term>) =
            terms.iter().cloned().partition(|term| term.vars()[0].algebra() == Algebra::Bit);
        match (&bits[..], times.len()) {
            ([], _) => {
                let precedences: Vec<_> = self
                    .sides(condition)
                    .filter_map(|(sign, limit)| self.difference(&times, sign, limit))
                    .collect();
                self.precedences.extend(precedences);
            }
            ([switch], 2) => self.add_big_m_row(condition, switch, &times),
            ([first, second], 0) => self.add_clause(condition, [first, second]),
            _ => {}
        }
    }

    fn add_machine(&mut self, starts: &[Polynomial], lengths: &[Polynomial]) {
        let mut tasks = Vec::new();
        for (start, length) in starts.iter().zip(lengths) {
            let Some(mut time) = self
                .shifted_time(start)
                .filter(|_| length.degree() == 0 && length.constant() > 0.0)
            else {
                continue;
            };
            if time.event == self.origin() {
                time = Time { event: self.fixed_event(time.offset), offset: 0.0 };
            }
            tasks.push((time, length.constant()));
        }
        if self.disjunctions.len() + tasks.len().saturating_mul(tasks.len()) / 2 > MOST_PAIRS {
            return;
        }
        for &(first, length) in &tasks {
            for &(second, _) in tasks.iter().filter(|(second, _)| second.event != first.event) {
                self.add_alternative(Precedence {
                    before: first.event,
                    after: second.event,
                    lag: first.offset + length - second.offset,
                });
            }
        }
    }

    /// A row of two times and a bit, which is taken to say nothing at the bit's easier value.
    fn add_big_m_row(&mut self, condition: &Condition, switch: &Term, times: &[Term]) {
        for (sign, limit) in self.sides(condition) {
            let value = f64::from(sign * switch.coefficient > 0.0);
            if let Some(precedence) =
                self.difference(times, sign, limit - sign * switch.coefficient * value)
            {
                self.add_conditional(Conditional {
                    precedence,
                    bit: switch.vars()[0].index(),
                    value,
                });
            }
        }
    }

    fn add_conditional(&mut self, conditional: Conditional) {
        self.add_alternative(conditional.precedence);
        self.conditionals.push(conditional);
    }

    /// A row of two bits that rules out just one of their four combinations, and so is an `or`.
    fn add_clause(&mut self, condition: &Condition, terms: [&Term; 2]) {
        let combinations = [[0.0, 0.0], [0.0, 1.0], [1.0, 0.0], [1.0, 1.0]];
        let is_ruled_out = |values: &[f64; 2]| {
            !holds_at(
                condition,
                terms[0].coefficient * values[0] + terms[1].coefficient * values[1],
            )
        };
        let [ruled_out] = combinations.into_iter().filter(is_ruled_out).collect::<Vec<_>>()[..]
        else {
            return;
        };
        match [0, 1].map(|side| self.literal(terms[side].vars()[0].index(), 1.0 - ruled_out[side]))
        {
            [Some(Literal::Precedence(first)), Some(Literal::Precedence(second))] => {
                self.add_either(first, second)
            }
            [Some(Literal::Precedence(precedence)), Some(Literal::Bit { bit, value })]
            | [Some(Literal::Bit { bit, value }), Some(Literal::Precedence(precedence))] => {
                self.add_conditional(Conditional { precedence, bit, value: 1.0 - value });
            }
            _ => {}
        }
    }

    /// What it means that a bit, which may be an indicator, has a value.
    fn literal(&self, bit: usize, value: f64) -> Option<Literal> {
        let Role::Indicator(condition) = &self.model.variables()[bit].role else {
            return Some(Literal::Bit { bit, value });
        };
        let condition =
            if value == 1.0 { Condition::clone(condition) } else { condition.negated()? };
        let [(sign, limit)] = self.sides(&condition).collect::<Vec<_>>()[..] else { return None };
        self.difference(condition.body.variable_terms(), sign, limit).map(Literal::Precedence)
    }

    fn add_either(&mut self, first: Precedence, second: Precedence) {
        if (first.before, first.after) != (second.after, second.before) {
            return;
        }
        let [by, from] =
            if first.after == self.origin() { [first, second] } else { [second, first] };
        if by.after != self.origin() {
            self.add_alternative(first);
            return self.add_alternative(second);
        }
        // A time that is either by one moment or from a later one keeps clear of a pause. The
        // pause is a task that starts halfway between the two.
        let latest = -by.lag;
        let half_gap = (from.lag - latest) / 2.0;
        let pause = self.fixed_event(latest + half_gap.floor().max(half_gap.min(1.0)));
        let pause_start = self.fixed_times[(pause - self.origin()) as usize];
        self.add_alternative(Precedence {
            before: by.before,
            after: pause,
            lag: pause_start - latest,
        });
        self.add_alternative(Precedence {
            before: pause,
            after: by.before,
            lag: from.lag - pause_start,
        });
    }

    /// Notes one of the two orders of a pair of events.
    fn add_alternative(&mut self, Precedence { before, after, lag }: Precedence) {
        let lags = self.disjunctions.entry((before.min(after), before.max(after))).or_default();
        let known = &mut lags[usize::from(before > after)];
        *known = Some(known.map_or(lag, |known| known.max(lag)));
    }
}
