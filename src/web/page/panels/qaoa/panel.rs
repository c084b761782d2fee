//! The QAOA tab's component.

use std::rc::Rc;

use serde_json::Value;
use yew::prelude::*;

use super::angles::{Angles, sliders};
use super::export::export_menu;
use crate::run::project::OptionName;
use crate::web::messages::tasks::{Landscape, QaoaFacts, QaoaView, Task};
use crate::web::messages::to_json;
use crate::web::page::components::drawing;
use crate::web::page::effects::use_laboratory;
use crate::web::page::events::setting;
use crate::web::page::panels::details::details;
use crate::web::page::panels::handles::{Handle, Move, plot_with_handles};
use crate::web::page::panels::training::use_training;
use crate::web::page::plots;
use crate::web::page::store::{PanelProps, Store, dispatch};
use crate::web::page::widgets::{MenuItem, legend, menu, number_text, plot, term, when_ready};
use crate::web::state::Action;

const USUAL_LAYERS: usize = 3;
const MOST_LAYERS: usize = 8;
/// Deeper circuits want larger γ, so the sliders reach this many times as far as the landscape.
const SLIDER_REACH: f64 = 1.5;
/// A smaller probability is not written as a percentage.
const LEAST_PERCENTAGE: f64 = 0.001;

#[component]
pub(crate) fn Qaoa(PanelProps { store, answer }: &PanelProps) -> Html {
    let reported: QaoaFacts = details(answer, "qaoa");
    let chosen = use_state(|| Angles::of(&reported));
    let layers_to_train = use_state(|| USUAL_LAYERS);
    let training = use_training(store, "Training");
    // Until the user chooses angles, those of the best single layer are on show.
    let work = chosen.applied_to(&answer.work, chosen.layers().max(1));
    let landscape = use_laboratory::<Landscape>(answer.work.clone(), Task::Landscape);
    let view = use_laboratory::<QaoaView>(work.clone(), Task::Qaoa);
    let angles = match view.ready() {
        Some(view) if chosen.layers() == 0 => Angles::of(&view.facts),
        _ => (*chosen).clone(),
    };

    let on_angles = setting(&chosen, |angles| angles);
    let on_layers = setting(&layers_to_train, |text: String| text.parse().unwrap_or(USUAL_LAYERS));
    let train = {
        let training = training.clone();
        let untrained = Angles::default().applied_to(&answer.work, *layers_to_train);
        let done = on_angles.reform(|view: QaoaView| Angles::of(&view.facts));
        move |_| training.start(untrained.clone(), Task::Qaoa, done.clone())
    };
    let greatest_gamma = landscape.ready().map_or(1.0, |landscape| landscape.greatest_gamma);
    let landscape_plot = match landscape.ready() {
        Some(landscape) => html! {
            <LandscapePlot landscape={landscape.clone()} angles={angles.clone()} on_choose={&on_angles} />
        },
        // Where both fail for one reason, it is said once.
        None if view.failure().is_some() && view.failure() == landscape.failure() => {
            Html::default()
        }
        None => when_ready(&landscape, |_| Html::default()),
    };
    html! {
        <div class="lab">
            <p class="note">
                { term("qaoa", "QAOA") }{ " on this problem's " }{ term("qubo", "QUBO") }{ ", simulated on this machine." }
            </p>
            <div class="fields">
                { menu("Layers to train", (1..=MOST_LAYERS).map(MenuItem::plain), &layers_to_train.to_string(), &on_layers) }
                <button onclick={train}>{ "Train" }</button>
                { sample_button(store, &angles) }
                { export_menu(store, work) }
            </div>
            { training.error() }
            { when_ready(&view, |view| expectation(&view.facts)) }
            { sliders(&angles, SLIDER_REACH * greatest_gamma, &on_angles) }
            <div class="plots">
                <div>{ landscape_plot }</div>
                if let Some(view) = view.ready() { { distribution(view) } }
                { training.plot("Training", &reported.training) }
            </div>
            if let Some(view) = view.ready() { { circuit(view) } }
        </div>
    }
}

fn sample_button(store: &Store, angles: &Angles) -> Html {
    let options = vec![
        (OptionName::Solver, "qaoa".into()),
        (OptionName::Gammas, angles.gammas.clone().into()),
        (OptionName::Betas, angles.betas.clone().into()),
        (OptionName::Layers, Value::Null),
        (OptionName::Sweeps, Value::Null),
    ];
    let onclick = dispatch(store, move |_| Action::SolveRequestedWith(options.clone()));
    html! { <button {onclick} disabled={angles.layers() == 0}>{ "Sample" }</button> }
}

fn expectation(facts: &QaoaFacts) -> Html {
    let QaoaFacts { layers, qubits, guess, .. } = facts;
    let qubits = number_text(*qubits as f64);
    let expected = match facts.expectation {
        Some(cost) => format!("is {}", number_text(cost)),
        None => "can only be known for one layer at this size".to_owned(),
    };
    let mut text = format!(
        "At p = {layers} on {qubits} qubits, the QUBO's expected cost {expected}. \
         A guess costs {}.",
        number_text(*guess)
    );
    if let (Some(least), Some(probability)) = (facts.minimum, facts.optimum_probability) {
        text += &format!(
            " The least is {}, measured {}; \
             the approximation ratio, from 0 for a guess to 1, is {:.3}.",
            number_text(least),
            how_often(probability),
            facts.ratio.unwrap_or(1.0)
        );
    } else if facts.expectation.is_some() {
        text +=
            " So many qubits cannot be simulated or sampled here: the cost comes from a formula.";
    }
    html! {
        <p data-testid="expectation" data-value={to_json(&facts.expectation)} data-layers={layers.to_string()}>
            { text }
        </p>
    }
}

fn how_often(probability: f64) -> String {
    if probability > 0.0 && probability < LEAST_PERCENTAGE {
        format!("about once in {} shots", number_text(probability.recip().round()))
    } else {
        format!("with a probability of {:.2}%", 100.0 * probability)
    }
}

fn distribution(view: &QaoaView) -> Html {
    html! {
        if !view.distribution.is_empty() {
            <div>
                { plot("What a shot costs", plots::paired_bars(&view.distribution)) }
                { legend(&["QAOA", "a uniform guess"]) }
            </div>
        }
    }
}

fn circuit(view: &QaoaView) -> Html {
    html! {
        <>
            <div class="scroll wide" tabindex="0" role="group" aria-label="The circuit">
                { view.circuit.as_ref().map(drawing) }
            </div>
            <p class="note">{ &view.size }</p>
        </>
    }
}

#[derive(Properties, PartialEq)]
struct LandscapeProps {
    landscape: Rc<Landscape>,
    angles: Angles,
    on_choose: Callback<Angles>,
}

/// The cost of one layer at each pair of angles. A click chooses a pair.
#[component]
fn LandscapePlot(LandscapeProps { landscape, angles, on_choose }: &LandscapeProps) -> Html {
    let svg = use_memo(Rc::clone(landscape), |landscape| plots::landscape(landscape));
    let first = |angles: &[f64]| angles.first().copied().unwrap_or(0.0);
    let place = [first(&angles.gammas), first(&angles.betas)];
    let handle = Handle::new("The first layer's angles".into(), place);
    let on_move = on_choose
        .reform(|Move { to: [gamma, beta], .. }| Angles { gammas: vec![gamma], betas: vec![beta] });
    let frame = plots::landscape_frame(landscape);
    html! {
        <>
            { plot_with_handles("Click the p = 1 landscape", &frame, (*svg).clone(), &[handle], &on_move) }
            { legend(&["better than a guess", "worse"]) }
        </>
    }
}
