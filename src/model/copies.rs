//! Copies of a [`Model`] with something left out.

use super::Model;

impl Model {
    /// The same variables with only the constraints at these positions, and no objective.
    pub(crate) fn with_only(&self, constraints: impl Iterator<Item = usize>) -> Self {
        Self {
            variables: self.variables.clone(),
            discretes: self.discretes.clone(),
            by_label: self.by_label.clone(),
            constraints: constraints.map(|position| self.constraints[position].clone()).collect(),
            ..self.empty_copy()
        }
    }

    /// The same model with numbers in place of every name.
    pub(crate) fn numbered(&self) -> Self {
        let mut model = self.clone();
        for (index, variable) in model.variables.iter_mut().enumerate() {
            variable.label = index.into();
        }
        for (position, discrete) in model.discretes.iter_mut().enumerate() {
            discrete.label = position.into();
        }
        for (position, constraint) in model.constraints.iter_mut().enumerate() {
            constraint.name = format!("c{position}");
        }
        model.by_label.clear();
        model
    }
}
