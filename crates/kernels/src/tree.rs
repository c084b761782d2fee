//! QAOA's expectations on the infinite regular tree (Basso et al., arXiv:2110.14206, with a field).
//!
//! The arrays run over the histories of one spin: forward through the layers, measured, and back.

use num_complex::Complex64;

/// Sums over a neighbour's histories, one position at a time.
fn couple(values: &mut [Complex64], phases: &[Complex64]) {
    for (position, phase) in phases.iter().enumerate() {
        for part in values.chunks_exact_mut(2 << position) {
            let (low, high) = part.split_at_mut(1 << position);
            for (u, v) in low.iter_mut().zip(high) {
                let (even, odd) = ((*u + *v) * phase.re, (*u - *v) * Complex64::I * phase.im);
                (*u, *v) = (even + odd, even - odd);
            }
        }
    }
}

/// ⟨Z⟩ and ⟨ZZ⟩ where each vertex has `children` + 1 neighbours. The angles are interleaved.
pub fn expectations(children: u32, field: f64, angles: &[f64]) -> [f64; 2] {
    let (layers, cis) =
        (angles.len() / 2, |angle: f64| Complex64::new(libm::cos(angle), libm::sin(angle)));
    let gammas = angles.iter().step_by(2).map(|gamma| gamma / f64::from(children).sqrt());
    let gammas: Vec<f64> =
        gammas.clone().chain([0.0]).chain(gammas.rev().map(|gamma| -gamma)).collect();
    let betas = angles.iter().skip(1).step_by(2);
    let betas = betas.clone().copied().chain(betas.rev().map(|beta| -beta));
    let mut weights = vec![0.5 * cis(field * gammas[0]), 0.5 * cis(-field * gammas[0])];
    for (beta, gamma) in betas.zip(&gammas[1..]) {
        let (half, mixer) = (weights.len() / 2, cis(beta));
        let signs = [cis(field * gamma), cis(-field * gamma)];
        let steps = [Complex64::from(mixer.re), Complex64::I * mixer.im];
        let grown = (0..2).flat_map(|bit| {
            weights
                .iter()
                .enumerate()
                .map(move |(history, weight)| weight * signs[bit] * steps[bit ^ (history / half)])
        });
        weights = grown.collect();
    }
    let phases: Vec<Complex64> = gammas.into_iter().map(cis).collect();
    let (mut weighted, mut message) = (weights.clone(), Vec::new());
    for _ in 0..layers {
        message.clone_from(&weighted);
        couple(&mut message, &phases);
        // It is 1 but for rounding, which would otherwise grow with each level.
        let norm = message[0].inv();
        for ((message, weighted), weight) in message.iter_mut().zip(&mut weighted).zip(&weights) {
            *message *= norm;
            *weighted = weight * message.powu(children);
        }
    }
    weighted
        .iter_mut()
        .enumerate()
        .filter(|(history, _)| history >> layers & 1 == 1)
        .for_each(|(_, weight)| *weight = -*weight);
    let dot = |other: &[Complex64]| weighted.iter().zip(other).map(|(a, b)| (a * b).re).sum();
    let z = dot(&message);
    message.clone_from(&weighted);
    couple(&mut message, &phases);
    [z, dot(&message)]
}
