//! A gradient for a function that gives only its value.

use super::Evaluation;

/// The value at a point, and the gradient by central differences. `step` gives each variable's step.
pub(crate) fn central_differences<E>(
    point: &[f64],
    step: impl Fn(usize) -> f64,
    mut function: impl FnMut(&[f64]) -> Result<f64, E>,
) -> Result<Evaluation, E> {
    let mut gradient = Vec::new();
    for variable in 0..point.len() {
        let step = step(variable);
        let mut shifted = point.to_vec();
        shifted[variable] = point[variable] + step;
        let above = function(&shifted)?;
        shifted[variable] = point[variable] - step;
        let below = function(&shifted)?;
        gradient.push((above - below) / (2.0 * step));
    }
    Ok(Evaluation { value: function(point)?, gradient })
}
