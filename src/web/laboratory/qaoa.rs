//! What the QAOA tab shows: the landscape of one layer, and the circuit at given angles.

use std::f64::consts::PI;

use serde::Deserialize;

use super::circuit;
use crate::model::Bqm;
use crate::quantum::Watch;
use crate::quantum::qaoa::{Hamiltonian, OneLayer, Qaoa, StateVector};
use crate::run::Settings;
use crate::run::shots::QaoaSummary;
use crate::text::Diagnostic;
use crate::web::geometry::Extent;
use crate::web::messages::tasks::{BarPair, Landscape, QaoaFacts, QaoaView};
use crate::web::wording::with_separators;

/// The cells along each side of the landscape.
const LANDSCAPE_SIDE: u32 = 40;
/// The landscape reaches this γ, in units of the inverse of the Hamiltonian's scale.
const GREATEST_GAMMA: f64 = 1.5;
/// A column of the landscape costs about couplings² / bits operations. Beyond these it is refused.
const MOST_COLUMN_OPERATIONS: f64 = 2e7;
const MOST_COUPLINGS: f64 = 2e5;
/// About how many bars the distribution of costs has.
const BARS: f64 = 32.0;

pub(super) fn landscape(qubo: &Bqm) -> Result<Landscape, Diagnostic> {
    let couplings = qubo.couplings().len() as f64;
    let operations = couplings * couplings / qubo.len() as f64;
    if operations > MOST_COLUMN_OPERATIONS || couplings > MOST_COUPLINGS {
        let message = "this QUBO has too many couplings for a picture of its landscape";
        return Err(Diagnostic::new(message).with_hint("`annealab qaoa` trains one layer of it"));
    }
    let hamiltonian = Hamiltonian::new(qubo);
    let greatest_gamma = GREATEST_GAMMA / hamiltonian.scale();
    // The middle of each cell, from 0 to 1 along a side.
    let middles =
        || (0..LANDSCAPE_SIDE).map(|cell| (f64::from(cell) + 0.5) / f64::from(LANDSCAPE_SIDE));
    let column = |across: f64| {
        let cost_at_beta = OneLayer::at(&hamiltonian, across * greatest_gamma);
        middles().map(|up| cost_at_beta(PI * (up - 0.5))).collect()
    };
    Ok(Landscape { greatest_gamma, columns: middles().map(column).collect() })
}

pub(super) fn view(qubo: &Bqm, settings: &Settings, watch: Watch) -> Result<QaoaView, Diagnostic> {
    let mut simulator = StateVector::default();
    let (qaoa, expectation) = settings.quantum.qaoa(qubo, &mut simulator, watch)?;
    let facts = QaoaSummary::new(&qaoa, expectation, &mut simulator)?;
    let circuit = qaoa.circuit()?;
    let size = format!(
        "{} gates, {} of them ZZ, at a depth of {}",
        circuit.gates().len(),
        circuit.two_qubit_gates(),
        circuit.depth()
    );
    Ok(QaoaView {
        facts: QaoaFacts::deserialize(&serde_json::json!(facts)).unwrap_or_default(),
        distribution: distribution(&qaoa, &mut simulator),
        size: with_separators(&size),
        circuit: circuit::draw(&circuit),
    })
}

/// How likely each cost is under the circuit and under a guess, if the state can be simulated.
fn distribution(qaoa: &Qaoa, simulator: &mut StateVector) -> Vec<BarPair> {
    let Ok((state, spectrum)) = simulator.outcomes(qaoa) else { return Vec::new() };
    let costs = spectrum.costs();
    let extent = Extent::of(costs.iter().copied());
    // Whole costs get bars of a whole width, or some bars would cover more of them than others.
    let is_whole = costs.iter().all(|cost| cost.fract() == 0.0);
    let mut width = extent.length() / BARS;
    if is_whole || width == 0.0 {
        width = width.ceil().max(1.0);
    }
    let bar_of = |cost: f64| ((cost - extent.low) / width).round() as usize;
    let empty_bar =
        |bar: usize| BarPair { cost: extent.low + bar as f64 * width, first: 0.0, second: 0.0 };
    let mut bars: Vec<BarPair> = (0..=bar_of(extent.high)).map(empty_bar).collect();
    for (probability, &cost) in state.probabilities().zip(costs) {
        let bar = &mut bars[bar_of(cost)];
        bar.first += probability;
        bar.second += 1.0 / costs.len() as f64;
    }
    bars
}
