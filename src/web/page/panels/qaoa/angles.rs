//! A QAOA circuit's angles, and the sliders that change them.

use std::f64::consts::FRAC_PI_2;
use std::ops::Range;

use yew::prelude::*;

use crate::run::project::OptionName;
use crate::web::messages::tasks::QaoaFacts;
use crate::web::page::events::{editing, value_of};
use crate::web::state::Work;

/// Smaller angles are written with an exponent.
const LEAST_PLAIN_ANGLE: f64 = 0.01;

/// A γ and a β for each layer. Without any, the laboratory trains them.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Angles {
    pub gammas: Vec<f64>,
    pub betas: Vec<f64>,
}

impl Angles {
    pub fn of(facts: &QaoaFacts) -> Self {
        Self { gammas: facts.gammas.clone(), betas: facts.betas.clone() }
    }

    pub fn layers(&self) -> usize {
        self.gammas.len().min(self.betas.len())
    }

    /// The work with these angles, for a circuit of so many layers.
    pub fn applied_to(&self, work: &Work, layers: usize) -> Work {
        work.with_options(|options| {
            options
                .with(OptionName::Gammas, self.gammas.clone())
                .with(OptionName::Betas, self.betas.clone())
                .with(OptionName::Layers, layers)
        })
    }
}

pub(super) fn sliders(angles: &Angles, greatest_gamma: f64, on_change: &Callback<Angles>) -> Html {
    let layer_sliders = |layer: usize| {
        let on_gamma = editing(angles, on_change, move |all, gamma| all.gammas[layer] = gamma);
        let on_beta = editing(angles, on_change, move |all, beta| all.betas[layer] = beta);
        let number = layer + 1;
        html! {
            <>
                { slider(&format!("γ{number}"), angles.gammas[layer], 0.0..greatest_gamma, &on_gamma) }
                { slider(&format!("β{number}"), angles.betas[layer], -FRAC_PI_2..FRAC_PI_2, &on_beta) }
            </>
        }
    };
    html! { <div class="sliders">{ for (0..angles.layers()).map(layer_sliders) }</div> }
}

/// The range grows to hold a trained angle that lies outside it.
fn slider(name: &str, angle: f64, range: Range<f64>, on_change: &Callback<f64>) -> Html {
    let oninput =
        on_change.reform(move |event: InputEvent| value_of(&event).parse().unwrap_or(angle));
    let is_tiny = angle != 0.0 && angle.abs() < LEAST_PLAIN_ANGLE;
    html! {
        <label>
            <span>{ name }</span>
            <input type="range" aria-label={name.to_owned()} step="any"
                min={range.start.min(angle).to_string()} max={range.end.max(angle).to_string()}
                value={angle.to_string()} {oninput} />
            <span>{ if is_tiny { format!("{angle:.1e}") } else { format!("{angle:.3}") } }</span>
        </label>
    }
}
