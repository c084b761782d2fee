//! Judging a point against a [`Model`]: the one source of every objective and feasibility mark.

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize, Serializer};

use super::{Label, Model, Role};

/// How good a point is.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Evaluation {
    /// The objective in the model's sense and units, with the price of broken soft constraints.
    pub objective: f64,
    /// The summed violation of hard constraints, plus 1 for each variable with an illegal value.
    pub violation: f64,
}

impl Evaluation {
    /// Whether every hard constraint is kept and every variable has a legal value.
    pub fn is_feasible(self) -> bool {
        self.violation == 0.0
    }
}

/// The value of a declared variable in an answer.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(untagged)]
pub enum Value {
    /// The value of a bit, spin, integer or real.
    Number(f64),
    /// The case that a discrete variable takes.
    Case(Label),
}

/// Whole numbers are written without a decimal point.
impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            Self::Number(number) if number.fract() == 0.0 && number.abs() < 9e15 => {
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
    /// Sets every indicator from the variables it depends on.
    pub fn complete(&self, point: &mut [f64]) {
        for (index, variable) in self.variables().iter().enumerate() {
            if let Role::Indicator(condition) = &variable.role {
                point[index] = f64::from(condition.holds(point));
            }
        }
    }

    /// Judges a point. An indicator that disagrees with its condition is an illegal value, so
    /// call [`Model::complete`] first on a point that came from a solver.
    ///
    /// # Panics
    /// If the point does not have one value for each variable.
    pub fn evaluate(&self, point: &[f64]) -> Evaluation {
        assert_eq!(point.len(), self.variables().len(), "a point has one value for each variable");
        let mut objective = self.objective().value(point);
        let mut violation = self.illegal_values(point).count() as f64;
        for constraint in self.constraints() {
            let amount = constraint.condition.violation(point);
            if constraint.is_hard() {
                violation += amount;
            } else {
                objective += self.sense().sign() * constraint.strength.price(amount);
            }
        }
        Evaluation { objective: objective + 0.0, violation }
    }

    /// The objective as a minimisation, if the point is feasible.
    pub(crate) fn feasible_energy(&self, point: &[f64]) -> Option<f64> {
        let evaluation = self.evaluate(point);
        evaluation.is_feasible().then_some(self.sense().sign() * evaluation.objective)
    }

    /// The variables whose value is outside their domain or against their fixing or definition.
    fn illegal_values(&self, point: &[f64]) -> impl Iterator<Item = &Label> {
        let singles = self.variables().iter().zip(point).filter(|&(variable, &value)| {
            let required = match &variable.role {
                Role::Indicator(condition) => Some(f64::from(condition.holds(point))),
                _ => None,
            };
            !variable.domain.contains(value)
                || [required, variable.fixed].into_iter().flatten().any(|wanted| wanted != value)
        });
        let groups = self.discretes().iter().filter(|discrete| {
            discrete.cases.iter().map(|(_, bit)| point[bit.index()]).sum::<f64>() != 1.0
        });
        singles.map(|(variable, _)| &variable.label).chain(groups.map(|group| &group.label))
    }

    /// The labels of the declared variables, in the order they were declared.
    pub fn declared(&self) -> impl Iterator<Item = &Label> {
        self.declared_indices().map(|index| match self.variables()[index].role {
            Role::Case(discrete) => &self.discretes()[discrete].label,
            _ => &self.variables()[index].label,
        })
    }

    /// A distinct key for each of [`Model::declared`]: the label without quotes, unless two
    /// would then look alike, as `1` and `'1'` do.
    pub fn keys(&self) -> Vec<String> {
        let mut keys: Vec<String> = self.declared().map(Label::to_string).collect();
        let mut uses = FxHashMap::<&str, u32>::default();
        keys.iter().for_each(|key| *uses.entry(key).or_default() += 1);
        if uses.len() == keys.len() {
            return keys;
        }
        let clashes: Vec<bool> = keys.iter().map(|key| uses[key.as_str()] > 1).collect();
        let unique = keys.iter().zip(&clashes).filter(|(_, clash)| !**clash);
        let mut taken: FxHashSet<String> = unique.map(|(key, _)| key.clone()).collect();
        for ((key, label), clash) in keys.iter_mut().zip(self.declared()).zip(clashes) {
            if clash {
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
        match self.variables()[index].role {
            Role::Case(discrete) => {
                let cases = &self.discretes()[discrete].cases;
                let taken = cases.iter().find(|(_, bit)| point[bit.index()] == 1.0);
                Value::Case(taken.unwrap_or(&cases[0]).0.clone())
            }
            _ => Value::Number(point[index]),
        }
    }

    /// The declared variables, with each discrete one standing at its first case.
    fn declared_indices(&self) -> impl Iterator<Item = usize> {
        (0..self.variables().len()).filter(|&index| match self.variables()[index].role {
            Role::Declared => true,
            Role::Case(discrete) => self.discretes()[discrete].cases[0].1.index() == index,
            Role::Indicator(_) => false,
        })
    }
}
