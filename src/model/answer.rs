//! A point in the author's own terms: the declared variables, their keys and their values.

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize, Serializer};

use super::{Label, Model, Role};

/// A little under 2⁵³, beyond which f64 and JavaScript skip whole numbers.
const LARGEST_EXACT_INTEGER: f64 = 9e15;

/// The value of a declared variable in an answer.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(untagged)]
pub enum Value {
    /// The value of a bit, spin, integer or real.
    Number(f64),
    /// The case that a discrete variable, or a member of a permutation, takes.
    Case(Label),
}

/// Whole numbers are written without a decimal point.
impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            Self::Number(number)
                if number.fract() == 0.0 && number.abs() < LARGEST_EXACT_INTEGER =>
            {
                serializer.serialize_i64(number as i64)
            }
            Self::Number(number) => serializer.serialize_f64(number),
            Self::Case(ref label) => label.serialize(serializer),
        }
    }
}

impl std::fmt::Display for Value {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Number(number) => (number + 0.0).fmt(f),
            Self::Case(label) => label.fmt(f),
        }
    }
}

impl Model {
    /// The labels of the declared variables, in the order they were declared.
    pub fn declared(&self) -> impl Iterator<Item = &Label> {
        self.declared_indices().map(|index| match self.variables[index].role {
            Role::Case(discrete) => &self.discretes[discrete].label,
            Role::Declared | Role::Indicator(_) => &self.variables[index].label,
        })
    }

    /// A distinct key for each of [`Model::declared`]: the label without quotes, unless two
    /// would then look alike, as `1` and `'1'` do.
    pub fn keys(&self) -> Vec<String> {
        let plain: Vec<String> = self.declared().map(Label::to_string).collect();
        if self.declared().all(|label| matches!(label, Label::Int(_))) {
            return plain;
        }
        let mut uses = FxHashMap::<&str, u32>::default();
        for key in &plain {
            *uses.entry(key).or_default() += 1;
        }
        if uses.len() == plain.len() {
            return plain;
        }
        let is_unique = |key: &String| uses[key.as_str()] == 1;
        let mut taken: FxHashSet<String> =
            plain.iter().filter(|key| is_unique(key)).cloned().collect();
        let mut keys = plain.clone();
        for (key, label) in keys.iter_mut().zip(self.declared()) {
            if !is_unique(key) {
                *key = label.quoted();
                while !taken.insert(key.clone()) {
                    key.push('\'');
                }
            }
        }
        keys
    }

    /// The value of each of [`Model::declared`] at a point.
    pub fn values(&self, point: &[f64]) -> Vec<Value> {
        self.declared_indices().map(|index| self.value(index, point)).collect()
    }

    /// The value of the variable at `index`, or of the discrete variable that it is a case of.
    pub(crate) fn value(&self, index: usize, point: &[f64]) -> Value {
        let variable = &self.variables[index];
        if let Role::Case(discrete) = variable.role {
            let cases = &self.discretes[discrete].cases;
            let taken = cases.iter().find(|(_, bit)| point[bit.index()] == 1.0);
            let (case, _) = taken.unwrap_or(&cases[0]);
            return Value::Case(case.clone());
        }
        let number = point[index];
        match &variable.cases {
            Some(cases) if variable.domain.contains(number) => {
                Value::Case(cases[number as usize].clone())
            }
            _ => Value::Number(number),
        }
    }

    /// The declared variables, with each discrete one standing at its first case.
    pub(super) fn declared_indices(&self) -> impl Iterator<Item = usize> {
        (0..self.variables.len()).filter(|&index| match self.variables[index].role {
            Role::Declared => !self.variables[index].is_computed(),
            Role::Case(discrete) => self.discretes[discrete].bits().next() == Some(self.var(index)),
            Role::Indicator(_) => false,
        })
    }
}
