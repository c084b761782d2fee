//! The Atoms tab: the register, its couplings, the drive, and what the emulator made of them.

use std::collections::BTreeMap;

use serde_json::{Value, json};
use yew::platform::spawn_local;
use yew::prelude::*;

use super::calls::{use_errand, use_view};
use super::drive::editor;
use super::handles::Handles;
use super::{Stage, legend, numbers, training};
use crate::quantum::atoms::Register;
use crate::web::components::widgets::{menu, plot, table, value_of};
use crate::web::glue;
use crate::web::lab::plots::{Frame, against, paired_bars};
use crate::web::lab::tasks::{AtomsView, Task};
use crate::web::work::{Options, Work};

/// An option, its label, and its values with their captions.
type Menu = (&'static str, &'static str, &'static [(&'static str, &'static str)]);

const MENUS: [Menu; 3] = [
    ("device", "Device", &[("digital-analog", "Digital-analog"), ("analog", "Analog")]),
    (
        "embedder",
        "Placing",
        &[("blade", "BLaDE"), ("triangular", "Greedy, triangular"), ("square", "Greedy, square")],
    ),
    (
        "shaper",
        "Drive",
        &[
            ("matched", "Matched"),
            ("optimised", "Optimised"),
            ("adiabatic", "Adiabatic"),
            ("heuristic", "Heuristic"),
            ("heuristic-global", "Heuristic, no map"),
        ],
    ),
];

#[component]
pub(super) fn Atoms(stage: &Stage) -> Html {
    let given = |name: &&str| Some(((*name).to_owned(), stage.work.options.get(*name)?.clone()));
    let (chosen, errand) = (
        use_state(|| MENUS.map(|menu| menu.0).iter().filter_map(given).collect::<Options>()),
        use_errand(),
    );
    // What was worked out, and the same as the user has edited it.
    let (made, edited) = (use_state(|| None::<AtomsView>), use_state(|| None::<AtomsView>));
    let with = |extra: Options| {
        stage.work.with(|options| options.extend((*chosen).clone().into_iter().chain(extra)))
    };
    let shape = {
        let (errand, made, edited) = (errand.clone(), made.setter(), edited.setter());
        move |work: Work| {
            let (made, edited) = (made.clone(), edited.clone());
            errand.start(work, Task::Atoms, move |view: AtomsView| {
                made.set(Some(view));
                edited.set(None);
            })
        }
    };
    use_effect_with((*chosen).clone(), {
        let (shape, work, is_first) = (shape.clone(), with(Options::new()), made.is_none());
        move |_| {
            shape(work.with(|options| {
                options
                    .retain(|name, _| is_first || !["register", "drive"].contains(&name.as_str()))
            }))
        }
    });
    let choice = |(name, label, values): Menu| {
        let (all, now) = (
            chosen.clone(),
            chosen.get(name).map_or(values[0].0, |value| value.as_str().unwrap_or("own")),
        );
        let onchange = move |event: Event| {
            all.set(
                (*all)
                    .clone()
                    .into_iter()
                    .chain([(name.to_owned(), value_of(&event).into())])
                    .collect(),
            )
        };
        let own = (now == "own").then_some(&("own", "From a file"));
        menu(
            label,
            values.iter().chain(own).map(|&(value, caption)| (value.into(), caption.into())),
            now,
            onchange.into(),
        )
    };
    let open_device = {
        let chosen = chosen.clone();
        move |event: Event| {
            let (chosen, file) =
                (chosen.clone(), crate::web::components::chosen_files(&event).pop());
            spawn_local(async move {
                let Some(file) = file else { return };
                let device = serde_json::from_str(&glue::data_text(file).await.unwrap_or_default())
                    .unwrap_or(json!({}));
                chosen.set(
                    (*chosen).clone().into_iter().chain([("device".to_owned(), device)]).collect(),
                );
            });
        }
    };
    let body = edited.as_ref().or(made.as_ref()).zip(made.as_ref()).map(|(view, made)| {
        let (set, shape) = (edited.setter(), shape.clone());
        let options: Options = [("register".into(), json!(Register::new(view.register.atoms.clone()))), ("drive".into(), json!(view.drive))].into_iter().collect();
        let placed = with([("register".into(), options["register"].clone()), ("drive".into(), Value::Null)].into_iter().collect());
        html! { <Workbench stage={stage.clone()} work={with(options)} view={view.clone()} made={made.clone()} on_edit={move |view| set.set(Some(view))} on_shape={move |()| shape(placed.clone())} /> }
    });
    html! {
        <>
            <div class="fields">
                { for MENUS.map(choice) }
                <label class="button">{ "Open a device" }<input type="file" onchange={open_device} /></label>
            </div>
            { errand.view("shaping") }
            { body }
            <div class="plots">{ training("The drive's optimiser", &Some(errand.trials()).filter(|trials| !trials.is_empty()).unwrap_or_else(|| numbers(&stage.details["atoms"]["training"]))) }</div>
        </>
    }
}

#[derive(Properties, PartialEq)]
struct Props {
    stage: Stage,
    /// With the register and drive on show.
    work: Work,
    view: AtomsView,
    made: AtomsView,
    on_edit: Callback<AtomsView>,
    on_shape: Callback<()>,
}

#[component]
fn Workbench(Props { stage, work, view, made, on_edit, on_shape }: &Props) -> Html {
    let checked = use_view::<AtomsView>(Some(work.clone()), Task::Atoms);
    let (AtomsView { labels, matrix, c6, register, drive, .. }, sequence) = (
        view,
        checked.as_deref().and_then(|checked| Some(checked.as_ref().ok()?.sequence.clone())),
    );
    let (mismatch, peak) = (
        register.mismatch(matrix, *c6),
        drive.amplitude.samples(200).unwrap_or_default().into_iter().fold(0.1, f64::max),
    );
    let (radius, reach) = (
        (c6 / peak).powf(1.0 / 6.0),
        made.register.atoms.as_flattened().iter().fold(0.0, |most, x| x.abs().max(most)) + 9.0,
    );
    let frame =
        Frame { x: (-reach..reach, "µm"), y: (-reach..reach, "µm"), height: Frame::SQUARE };
    let on_move = on_edit.reform({
        let view = view.clone();
        move |(atom, place): (usize, [f64; 2])| {
            let mut view = view.clone();
            view.register.atoms[atom] = place;
            view
        }
    });
    let points = labels
        .iter()
        .map(|label| format!("Atom {label}"))
        .zip(register.atoms.iter().copied())
        .collect();
    let pairs = (0..labels.len()).flat_map(|i| (0..i).map(move |j| (i, j))).map(|(i, j)| {
        (
            (matrix[i][j], mismatch.scale * register.interaction(*c6, i, j)),
            format!("{} and {}", labels[j], labels[i]),
        )
    });
    let pairs: Vec<_> =
        pairs.filter(|(point, _)| labels.len() < 30 || point.0 > 0.0).take(1000).collect();
    let emulate = {
        let (stage, mut options) = (stage.clone(), json!({"solver": "atoms", "sweeps": null}));
        ["device", "register", "drive"]
            .into_iter()
            .for_each(|name| options[name] = json!(work.options.get(name)));
        move |_| stage.solve_with(&options)
    };
    let (is_valid, with_drive) = (sequence.is_some(), view.clone());
    html! {
        <>
            <div class="fields">
                <button onclick={emulate} disabled={!is_valid}>{ "Emulate" }</button>
                <button onclick={on_shape.reform(|_| ())}>{ "Shape again" }</button>
                <button onclick={move |_| glue::download("sequence.json", &sequence.clone().into())} disabled={!is_valid}>{ "Pulser JSON" }</button>
            </div>
            <p data-testid="mismatch" data-value={mismatch.shape.to_string()}>
                { format!("{} atoms, whose couplings are off by {:.1}%. Discs overlap within the blockade radius of {radius:.1} µm.", labels.len(), 100.0 * mismatch.shape) }
            </p>
            if let Some(Err(error)) = checked.as_deref() { <pre class="error" role="alert">{ error }</pre> }
            { outcome(&stage.details["atoms"]) }
            <div class="plots">
                { Handles { caption: "The register: drag an atom", frame: &frame, svg: frame.discs(&register.atoms, radius), points, on_move }.view() }
                { plot("Couplings", against("Wanted", "Physical, to scale", &pairs)) }
            </div>
            { editor(drive, &made.drive, &on_edit.reform(move |drive| AtomsView { drive, ..with_drive.clone() })) }
        </>
    }
}

/// What the last emulation measured, and what the descent made of that.
fn outcome(facts: &Value) -> Html {
    let Some(chance) = facts["optimum_probability"].as_f64() else { return Html::default() };
    let (stages, mut bars) = (
        [("before_descent", "The atoms alone"), ("after_descent", "After descent")],
        BTreeMap::new(),
    );
    for (side, (name, _)) in stages.iter().enumerate() {
        for entry in numbers::<Vec<Value>>(&facts[name]["outcomes"]) {
            let cost: f64 = numbers(&entry["cost"]);
            bars.entry((cost * 1e6).round() as i64).or_insert([cost, 0.0, 0.0])[side + 1] +=
                numbers::<f64>(&entry["probability"]);
        }
    }
    let row = |(name, title): (&str, &str)| {
        let [best, mean, share] =
            ["best", "mean", "optimum_share"].map(|field| numbers::<f64>(&facts[name][field]));
        let likeliest: String = numbers(&facts[name]["outcomes"][0]["bitstring"]);
        html! { <tr><td>{ title }</td><td>{ format!("{best:.3}") }</td><td>{ format!("{mean:.3}") }</td><td>{ format!("{:.1}%", 100.0 * share) }</td><td><code>{ likeliest }</code></td></tr> }
    };
    let (moments, labels): (Vec<(f64, Vec<f64>)>, Vec<String>) =
        (numbers(&facts["excitation"]), numbers(&facts["labels"]));
    let series: Vec<Vec<_>> = (0..labels.len())
        .map(|atom| moments.iter().map(|(time, excited)| (*time, excited[atom])).collect())
        .collect();
    let frame = Frame { y: (0.0..1.0, "Excited"), ..Frame::around("ns", "", &series) };
    html! {
        <div data-testid="emulation" data-value={chance.to_string()}>
            { table("The last emulation", &["Last emulation", "Least cost", "Mean cost", "Optimal shots", "Likeliest"], stages.into_iter().map(row)) }
            <div class="plots">
                <div>{ plot("Outcomes", paired_bars(&Vec::from_iter(bars.into_values()))) }{ legend(["the atoms alone", "after descent"]) }</div>
                <div>{ plot("Excitation over time", frame.lines(&series)) }if labels.len() <= 7 { { legend(labels) } } else { <p class="legend">{ "One line for each atom" }</p> }</div>
            </div>
        </div>
    }
}
