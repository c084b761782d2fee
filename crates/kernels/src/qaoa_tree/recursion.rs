//! The recursion over the tree's levels.
//!
//! Every array here is indexed by a history, whose bit t is set where the spin is down at moment t.

use num_complex::Complex64;

pub struct TreeExpectations {
    /// ⟨Z⟩ of a vertex.
    pub z: f64,
    /// ⟨ZZ⟩ of an edge.
    pub zz: f64,
}

/// The expectations where each vertex has `children` + 1 neighbours. `angles` is γ₁, β₁, γ₂, β₂, ….
pub fn expectations(children: u32, field: f64, angles: &[f64]) -> TreeExpectations {
    let layers = angles.len() / 2;
    let gammas: Vec<f64> =
        angles.iter().step_by(2).map(|gamma| gamma / f64::from(children).sqrt()).collect();
    let betas: Vec<f64> = angles.iter().skip(1).step_by(2).copied().collect();
    // The cost acts at each moment, though not at the measurement. The mixer acts between moments.
    let gammas = [gammas.clone(), vec![0.0], undone(&gammas)].concat();
    let betas = [betas.clone(), undone(&betas)].concat();
    let edge_phases: Vec<Complex64> = gammas.iter().map(|&gamma| phase(gamma)).collect();

    // A vertex feels only those within `layers` edges of it, so that many levels are enough.
    let lone = lone_spin_weights(field, &gammas, &betas);
    let mut subtree = lone.clone();
    let mut message = Vec::new();
    for _ in 0..layers {
        message.clone_from(&subtree);
        send_along_edge(&mut message, &edge_phases);
        // This is 1 but for rounding, which would otherwise grow with each level.
        let norm = message[0].inv();
        for ((message, subtree), lone) in message.iter_mut().zip(&mut subtree).zip(&lone) {
            *message *= norm;
            *subtree = lone * message.powu(children);
        }
    }

    // Measuring Z multiplies each history by the spin's value at the middle moment.
    let mut measured = subtree;
    for (history, weight) in measured.iter_mut().enumerate() {
        if history >> layers & 1 == 1 {
            *weight = -*weight;
        }
    }
    let z = real_dot(&measured, &message);
    message.clone_from(&measured);
    send_along_edge(&mut message, &edge_phases);
    TreeExpectations { z, zz: real_dot(&measured, &message) }
}

/// exp(i·angle).
fn phase(angle: f64) -> Complex64 {
    Complex64::new(libm::cos(angle), libm::sin(angle))
}

/// The angles of the way back: in reverse order, and negated.
fn undone(angles: &[f64]) -> Vec<f64> {
    angles.iter().rev().map(|angle| -angle).collect()
}

/// The amplitude of each history of a spin that has the field but no neighbour.
fn lone_spin_weights(field: f64, gammas: &[f64], betas: &[f64]) -> Vec<Complex64> {
    let mut weights = vec![0.5 * phase(field * gammas[0]), 0.5 * phase(-field * gammas[0])];
    for (&beta, gamma) in betas.iter().zip(&gammas[1..]) {
        let mixer = phase(beta);
        let stay = Complex64::from(mixer.re);
        let flip = Complex64::I * mixer.im;
        // Each history so far goes on in two ways, which become its new top bit.
        let mut longer = Vec::with_capacity(2 * weights.len());
        for is_down in [false, true] {
            let field_phase = phase(if is_down { -field * gamma } else { field * gamma });
            for (history, weight) in weights.iter().enumerate() {
                let was_down = history >= weights.len() / 2;
                longer.push(weight * field_phase * if is_down == was_down { stay } else { flip });
            }
        }
        weights = longer;
    }
    weights
}

/// Turns weights of a child's histories into a message over its parent's. The edge's phase is a
/// product over the moments, so the sum is taken one moment at a time, as in a Hadamard transform.
fn send_along_edge(values: &mut [Complex64], edge_phases: &[Complex64]) {
    for (moment, phase) in edge_phases.iter().enumerate() {
        for part in values.chunks_exact_mut(2 << moment) {
            let (ups, downs) = part.split_at_mut(1 << moment);
            for (up, down) in ups.iter_mut().zip(downs) {
                let even = (*up + *down) * phase.re;
                let odd = (*up - *down) * Complex64::I * phase.im;
                *up = even + odd;
                *down = even - odd;
            }
        }
    }
}

fn real_dot(first: &[Complex64], second: &[Complex64]) -> f64 {
    first.iter().zip(second).map(|(a, b)| (a * b).re).sum()
}
