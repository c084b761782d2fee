//! Choices: decisions that take exactly one of several options.

use super::rows::hard_conditions;
use crate::model::{Domain, Model};

/// An integer with more values than this is no choice.
const MOST_OPTIONS: u64 = 100_000;

/// How a model spells one choice.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Choice {
    /// A *one-hot group*: a bit for each option, of which exactly one is set.
    Bits(Vec<usize>),
    /// An integer, whose value is `lower` plus the option.
    Integer { var: usize, lower: f64, options: usize },
}

impl Choice {
    pub fn options(&self) -> usize {
        match self {
            Self::Bits(bits) => bits.len(),
            Self::Integer { options, .. } => *options,
        }
    }

    /// The variables that spell it.
    pub fn vars(&self) -> &[usize] {
        match self {
            Self::Bits(bits) => bits,
            Self::Integer { var, .. } => std::slice::from_ref(var),
        }
    }

    /// The option that a point takes, where `value_of` knows it.
    pub fn taken(&self, value_of: impl Fn(usize) -> Option<f64>) -> Option<usize> {
        match self {
            Self::Bits(bits) => bits.iter().position(|&bit| value_of(bit) == Some(1.0)),
            Self::Integer { var, lower, .. } => Some((value_of(*var)? - lower) as usize),
        }
    }

    pub fn read(&self, point: &[f64]) -> Option<usize> {
        self.taken(|var| Some(point[var]))
    }

    pub fn write(&self, option: usize, point: &mut [f64]) {
        match self {
            Self::Bits(bits) => {
                for (position, &bit) in bits.iter().enumerate() {
                    point[bit] = f64::from(position == option);
                }
            }
            Self::Integer { var, lower, .. } => point[*var] = lower + option as f64,
        }
    }
}

/// A model's choices. No two share a variable.
pub(super) struct Choices {
    pub list: Vec<Choice>,
    /// For each choice, the constraint that makes it one-hot, unless its declaration does.
    pub constraints: Vec<Option<usize>>,
    /// For each variable, the position of its choice.
    owners: Vec<Option<u32>>,
}

impl Choices {
    /// The discrete variables, and then each one-hot row that shares no bit with an earlier choice.
    pub fn one_hot_groups(model: &Model) -> Self {
        let owners = vec![None; model.variables().len()];
        let mut choices = Self { list: Vec::new(), constraints: Vec::new(), owners };
        for discrete in model.discretes() {
            choices.add(Choice::Bits(discrete.bits().map(|bit| bit.index()).collect()), None);
        }
        for (position, condition) in hard_conditions(model) {
            let Some(bits) = condition.one_hot() else { continue };
            let is_available = |&bit: &usize| {
                choices.owners[bit].is_none() && !model.variables()[bit].is_computed()
            };
            if bits.iter().all(is_available) {
                choices.add(Choice::Bits(bits), Some(position));
            }
        }
        choices
    }

    /// The position of the choice that a variable belongs to.
    pub fn owner(&self, var: usize) -> Option<usize> {
        self.owners[var].map(|owner| owner as usize)
    }

    /// The position of an integer's choice, which is added if it is new. `None` for a variable of
    /// another kind, or with too many values.
    pub fn of_integer(&mut self, model: &Model, var: usize) -> Option<usize> {
        let variable = &model.variables()[var];
        let Domain::Integer { lower, .. } = variable.domain else { return None };
        let options = variable.domain.size().filter(|&size| size <= MOST_OPTIONS)? as usize;
        if self.owners[var].is_none() && !variable.is_computed() {
            self.add(Choice::Integer { var, lower, options }, None);
        }
        self.owner(var)
    }

    fn add(&mut self, choice: Choice, constraint: Option<usize>) {
        for &var in choice.vars() {
            self.owners[var] = Some(self.list.len() as u32);
        }
        self.list.push(choice);
        self.constraints.push(constraint);
    }
}
