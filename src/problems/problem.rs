//! What every known problem can do.

use crate::model::{Model, ModelError};

/// A problem in its own terms. [`compile`](crate::compile) makes a QUBO of its model, and
/// `Compiled::decode` turns that QUBO's bits into the point that [`Problem::convert`] takes.
pub trait Problem {
    /// An answer in the problem's own terms.
    type Solution;

    /// The problem as a model.
    fn formulate(&self) -> Result<Model, ModelError>;

    /// The answer that a point of the model stands for, valid or not.
    fn convert(&self, point: &[f64]) -> Self::Solution;

    /// Whether an answer keeps the problem's rules. By default every one does.
    fn is_valid(&self, _solution: &Self::Solution) -> bool {
        true
    }

    /// Every optimum, by trying every point.
    fn brute_force_all(&self) -> Result<Vec<Self::Solution>, ModelError> {
        Ok(self.formulate()?.optima()?.iter().map(|point| self.convert(point)).collect())
    }

    /// One optimum, by trying every point; `None` if no answer is valid.
    fn brute_force(&self) -> Result<Option<Self::Solution>, ModelError> {
        Ok(self.brute_force_all()?.into_iter().next())
    }
}
