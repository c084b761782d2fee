//! The QAOA tab: the landscape, the angles, training, the distribution and the circuit.

use std::f64::consts::FRAC_PI_2;

use serde_json::{Value, json};
use web_sys::HtmlSelectElement;
use yew::platform::spawn_local;
use yew::prelude::*;

use super::calls::{perform, use_errand, use_view};
use super::handles::Handles;
use super::{Stage, legend, numbers, training};
use crate::quantum::circuit::Dialect;
use crate::web::components::picture::drawn;
use crate::web::components::widgets::{menu, plot, replied, value_of};
use crate::web::glue;
use crate::web::lab::plots::{Frame, paired_bars};
use crate::web::lab::tasks::{Landscape, QaoaView, Task};
use crate::web::work::Work;

const EXPORTS: [(Dialect, &str, &str); 5] = [
    (Dialect::Qasm2, "OpenQASM 2", "qasm"),
    (Dialect::Qasm3, "OpenQASM 3", "qasm"),
    (Dialect::Ionq, "IonQ JSON", "json"),
    (Dialect::Quil, "Quil", "quil"),
    (Dialect::Iqm, "IQM JSON", "json"),
];

/// The gammas and the betas; none for the best single layer.
type Angles = [Vec<f64>; 2];

fn angles_in(facts: &Value) -> Angles {
    ["gammas", "betas"].map(|name| numbers(&facts[name]))
}

fn at(work: &Work, [gammas, betas]: &Angles, layers: usize) -> Work {
    work.with(|options| {
        options.extend([
            ("gammas".into(), json!(gammas)),
            ("betas".into(), json!(betas)),
            ("layers".into(), json!(layers)),
        ])
    })
}

#[component]
pub(super) fn Qaoa(stage: &Stage) -> Html {
    let (chosen, depth, errand) =
        (use_state(|| angles_in(&stage.details["qaoa"])), use_state(|| 3), use_errand());
    let work = at(&stage.work, &chosen, chosen[0].len().max(1));
    let (landscape, view) = (
        use_view::<Landscape>(Some(stage.work.clone()), Task::Landscape),
        use_view::<QaoaView>(Some(work.clone()), Task::Qaoa),
    );
    let map = use_memo(landscape.clone(), |landscape| {
        landscape
            .as_deref()
            .and_then(|landscape| landscape.as_ref().ok())
            .and_then(|landscape| Frame::of_landscape(landscape).landscape(landscape))
    });
    let angles = match view.as_deref() {
        Some(Ok(view)) if chosen[0].is_empty() => angles_in(&view.facts),
        _ => (*chosen).clone(),
    };
    let train = {
        let (errand, chosen, work) =
            (errand.clone(), chosen.setter(), at(&stage.work, &Angles::default(), *depth));
        move |_| {
            let chosen = chosen.clone();
            errand.start(work.clone(), Task::Qaoa, move |view: QaoaView| {
                chosen.set(angles_in(&view.facts))
            });
        }
    };
    let sample = {
        let (stage, options) = (
            stage.clone(),
            json!({"solver": "qaoa", "gammas": angles[0], "betas": angles[1], "layers": null, "sweeps": null}),
        );
        move |_| stage.solve_with(&options)
    };
    let (set_depth, widest) = (
        depth.setter(),
        landscape
            .as_deref()
            .and_then(|landscape| Some(landscape.as_ref().ok()?.gamma))
            .unwrap_or(1.0),
    );
    let on_move = {
        let chosen = chosen.setter();
        Callback::from(move |(_, [gamma, beta]): (usize, [f64; 2])| {
            chosen.set([vec![gamma], vec![beta]])
        })
    };
    let picture = replied(landscape, |landscape| {
        let points = vec![(
            "The first layer's angles".into(),
            [0, 1].map(|kind| angles[kind].first().copied().unwrap_or(0.0)),
        )];
        let handles = Handles {
            caption: "Click the p = 1 landscape",
            frame: &Frame::of_landscape(landscape),
            svg: (*map).clone(),
            points,
            on_move,
        };
        html! { <>{ handles.view() }{ legend(["better than a guess", "worse"]) }</> }
    });
    let trials = Some(errand.trials())
        .filter(|trials| !trials.is_empty())
        .unwrap_or_else(|| numbers(&stage.details["qaoa"]["training"]));
    html! {
        <>
            <div class="fields">
                { menu("Layers to train", (1..=8).map(|layers| (layers.to_string(), layers.to_string())), &depth.to_string(), Callback::from(move |event: Event| set_depth.set(value_of(&event).parse().unwrap_or(1)))) }
                <button onclick={train}>{ "Train" }</button>
                <button onclick={sample} disabled={angles[0].is_empty()}>{ "Sample" }</button>
                { exports(work) }
            </div>
            { errand.view("training") }
            { replied(view.clone(), facts) }
            { sliders(&angles, widest, chosen.setter()) }
            <div class="plots">
                <div>{ picture }</div>
                if let Some(Ok(QaoaView { distribution, .. })) = view.as_deref() && !distribution.is_empty() {
                    <div>{ plot("What a shot costs", paired_bars(distribution)) }{ legend(["QAOA", "a uniform guess"]) }</div>
                }
                { training("Training", &trials) }
            </div>
            if let Some(Ok(view)) = view.as_deref() {
                <div class="scroll wide" tabindex="0" role="group" aria-label="The circuit">{ view.circuit.as_ref().map(drawn) }</div>
                <p class="note">{ &view.size }</p>
            }
        </>
    }
}

fn facts(QaoaView { facts, .. }: &QaoaView) -> Html {
    let number = |name: &str| facts[name].as_f64();
    let expected = number("expectation")
        .map_or("can only be known for one layer at this size".into(), |value| {
            format!("is {value:.4}")
        });
    let exact = number("minimum").zip(number("optimum_probability")).map(|(least, chance)| {
        format!(" The least is {least:.4}, measured with a probability of {:.2}%; the approximation ratio, from 0 for a guess to 1, is {:.3}.", 100.0 * chance, number("ratio").unwrap_or(1.0))
    });
    html! {
        <p data-testid="expectation" data-value={facts["expectation"].to_string()} data-layers={facts["layers"].to_string()}>
            { format!("At p = {} on {} qubits, the QUBO's expected cost {expected}. A guess costs {:.4}.", facts["layers"], facts["qubits"], number("guess").unwrap_or(0.0)) }{ exact }
        </p>
    }
}

fn sliders(angles: &Angles, widest: f64, set: UseStateSetter<Angles>) -> Html {
    let slider = |layer: usize, kind: usize| {
        let (name, value, all, set) = (
            format!("{}{}", ["γ", "β"][kind], layer + 1),
            angles[kind][layer],
            angles.clone(),
            set.clone(),
        );
        let [low, high] = [[0.0, 1.5 * widest], [-FRAC_PI_2, FRAC_PI_2]][kind];
        let oninput = move |event: InputEvent| {
            let mut all = all.clone();
            all[kind][layer] = value_of(&event).parse().unwrap_or(value);
            set.set(all);
        };
        html! { <label><span>{ &name }</span><input type="range" aria-label={name.clone()} min={low.min(value).to_string()} max={high.max(value).to_string()} step="any" value={value.to_string()} {oninput} /><span>{ if value.abs() < 0.01 && value != 0.0 { format!("{value:.1e}") } else { format!("{value:.3}") } }</span></label> }
    };
    html! { <div class="sliders">for layer in 0..angles[0].len().min(angles[1].len()) { { slider(layer, 0) }{ slider(layer, 1) } }</div> }
}

fn exports(work: Work) -> Html {
    let onchange = move |event: Event| {
        let (work, chosen) = (work.clone(), value_of(&event));
        event.target_unchecked_into::<HtmlSelectElement>().set_selected_index(0);
        spawn_local(async move {
            for (dialect, _, ending) in EXPORTS.into_iter().filter(|export| export.1 == chosen) {
                if let Ok((text, _)) = perform::<String>(Some(&work), &Task::Circuit(dialect)).await
                {
                    glue::download(&format!("circuit.{ending}"), &text.into());
                }
            }
        });
    };
    html! {
        <select aria-label="Export" {onchange}>
            <option selected=true disabled=true>{ "Circuit as…" }</option>
            for (_, title, _) in EXPORTS { <option selected=false>{ title }</option> }
        </select>
    }
}
