//! Lists of angles. An *interleaved* list is γ₁, β₁, γ₂, β₂ and so on.

use crate::model::Limit;
use crate::text::Diagnostic;

/// The angles of one layer.
#[derive(Clone, Copy)]
pub(super) struct Layer {
    /// The angle of the cost.
    pub gamma: f64,
    /// The angle of the mixer.
    pub beta: f64,
}

impl Layer {
    /// The [`ramp`] whose largest angles are these.
    pub fn ramp(self, layers: usize) -> Vec<f64> {
        ramp(layers, self.gamma, self.beta)
    }
}

/// Interleaved angles along which γ rises to `gamma` and β falls from `beta`, as in a slow anneal.
pub fn ramp(layers: usize, gamma: f64, beta: f64) -> Vec<f64> {
    let share = |layer: usize| layer as f64 / layers as f64;
    (0..layers).flat_map(|layer| [gamma * share(layer + 1), beta * (1.0 - share(layer))]).collect()
}

pub(super) fn layers_of(
    angles: &[f64],
) -> impl DoubleEndedIterator<Item = Layer> + ExactSizeIterator {
    let (pairs, _) = angles.as_chunks();
    pairs.iter().map(|&[gamma, beta]| Layer { gamma, beta })
}

pub(super) fn gammas_of(angles: &[f64]) -> Vec<f64> {
    layers_of(angles).map(|layer| layer.gamma).collect()
}

pub(super) fn betas_of(angles: &[f64]) -> Vec<f64> {
    layers_of(angles).map(|layer| layer.beta).collect()
}

pub(super) fn interleave(gammas: &[f64], betas: &[f64]) -> Result<Vec<f64>, Diagnostic> {
    if gammas.len() != betas.len() {
        let message = format!("there are {} gammas and {} betas", gammas.len(), betas.len());
        return Err(Diagnostic::new(message).with_hint("give one of each for every layer"));
    }
    Ok(gammas.iter().zip(betas).flat_map(|(&gamma, &beta)| [gamma, beta]).collect())
}

/// Refuses a list that is not of whole layers with finite angles, or has more layers than the limit.
pub(super) fn check_angles(angles: &[f64], limit: Limit) -> Result<(), Diagnostic> {
    if angles.is_empty() || angles.len() % 2 == 1 || angles.iter().any(|angle| !angle.is_finite()) {
        return Err(Diagnostic::new(
            "QAOA needs at least one layer, with a finite gamma and beta for each",
        ));
    }
    Ok(limit.check(angles.len() / 2)?)
}

/// The same angles with each γ multiplied by a factor.
pub(super) fn with_gammas_scaled(angles: &[f64], factor: f64) -> Vec<f64> {
    layers_of(angles).flat_map(|layer| [layer.gamma * factor, layer.beta]).collect()
}

/// The same schedule interpolated onto one more layer (INTERP of Zhou et al., arXiv:1812.01041).
pub(super) fn deepened(angles: &[f64]) -> Vec<f64> {
    let layers = (angles.len() / 2) as f64;
    let interpolated = |place: usize| {
        let layer = (place / 2) as f64;
        let in_layer_before = if place >= 2 { angles[place - 2] } else { 0.0 };
        let in_same_layer = angles.get(place).copied().unwrap_or(0.0);
        (layer * in_layer_before + (layers - layer) * in_same_layer) / layers
    };
    (0..angles.len() + 2).map(interpolated).collect()
}
