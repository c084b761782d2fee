//! A sequence to edit: atoms to drag, the couplings that they give, and the drive.

use serde_json::{Value, json};
use yew::prelude::*;

use super::drive;
use super::tags::tags;
use crate::run::project::OptionName;
use crate::web::messages::tasks::{AtomsView, Task};
use crate::web::page::browser;
use crate::web::page::effects::{Loading, use_laboratory};
use crate::web::page::events::editing;
use crate::web::page::panels::handles::{Handle, Move, plot_with_handles};
use crate::web::page::plots::{self, Axis, Frame};
use crate::web::page::store::{Store, dispatch};
use crate::web::page::widgets::{alert, plot};
use crate::web::state::{Action, Work};

/// The room around the atoms into which they can be dragged, in µm.
const REGISTER_MARGIN: f64 = 9.0;
/// From this many atoms up, the plot of couplings leaves out the pairs that want none.
const MANY_ATOMS: usize = 30;
const MOST_PLOTTED_PAIRS: usize = 1000;
/// The peak of the amplitude is looked for among this many samples.
const PEAK_SAMPLES: u32 = 200;
/// A weaker drive, in rad/µs, counts as this one, so that the blockade radius stays finite.
const WEAKEST_AMPLITUDE: f64 = 0.1;

#[derive(Properties, PartialEq)]
pub(super) struct WorkbenchProps {
    pub store: Store,
    /// With the edited register and drive among its options.
    pub work: Work,
    /// The axes come from the original, so that they hold still while a handle moves.
    pub original: AtomsView,
    pub edited: AtomsView,
    pub on_edit: Callback<AtomsView>,
    /// Asks for a new drive for the edited register.
    pub on_reshape: Callback<()>,
    /// The last emulation.
    pub children: Html,
}

#[component]
pub(super) fn Workbench(props: &WorkbenchProps) -> Html {
    let WorkbenchProps { store, work, original, edited, on_edit, on_reshape, children } = props;
    // The laboratory checks each edit against the device.
    let checked = use_laboratory::<AtomsView>(work.clone(), Task::Atoms);
    let valid = checked.ready().cloned();
    let is_refused = valid.is_none();
    let download = move |_| {
        if let Some(view) = &valid {
            browser::download("sequence.json", &view.sequence.as_str().into());
        }
    };
    let emulate = dispatch(store, {
        let options = emulation_options(work);
        move |_| Action::SolveRequestedWith(options.clone())
    });
    let on_drive = editing(edited, on_edit, |view, drive| view.drive = drive);
    let mismatch = edited.register.mismatch(&edited.matrix, edited.c6);
    let description = format!(
        "{} atoms, whose couplings are off by {:.1}%. \
         Discs overlap within the blockade radius of {:.1} µm.",
        edited.labels.len(),
        100.0 * mismatch.shape,
        blockade_radius(edited)
    );
    html! {
        <>
            <div class="fields">
                <button onclick={emulate} disabled={is_refused}>{ "Emulate" }</button>
                <button onclick={on_reshape.reform(|_| ())}>{ "Shape again" }</button>
                <button onclick={download} disabled={is_refused}>{ "Pulser JSON" }</button>
            </div>
            <p data-testid="mismatch" data-value={mismatch.shape.to_string()}>{ description }</p>
            <div class="plots">
                { register_plot(original, edited, on_edit) }
                { couplings_plot(edited, mismatch.scale) }
            </div>
            // Above the register, these would move it under the pointer.
            if let Loading::Failed(message) = &*checked { { alert(message) } }
            { children.clone() }
            { drive::editor(&edited.drive, &original.drive, &on_drive) }
        </>
    }
}

fn emulation_options(work: &Work) -> Vec<(OptionName, Value)> {
    let mut options = vec![(OptionName::Solver, "atoms".into()), (OptionName::Sweeps, Value::Null)];
    for name in [OptionName::Device, OptionName::Register, OptionName::Drive] {
        options.push((name, json!(work.options.get(name))));
    }
    options
}

/// The distance at which two atoms' interaction, C₆/r⁶, equals the drive's peak amplitude.
fn blockade_radius(view: &AtomsView) -> f64 {
    let samples = view.drive.amplitude.samples(PEAK_SAMPLES).unwrap_or_default();
    let peak = samples.into_iter().fold(WEAKEST_AMPLITUDE, f64::max);
    (view.c6 / peak).powf(1.0 / 6.0)
}

fn register_plot(original: &AtomsView, edited: &AtomsView, on_edit: &Callback<AtomsView>) -> Html {
    let coordinates = original.register.atoms.as_flattened();
    let reach = coordinates.iter().map(|along| along.abs()).fold(0.0, f64::max) + REGISTER_MARGIN;
    let frame = Frame::square(Axis::new("µm", -reach..reach), Axis::new("µm", -reach..reach));
    let atoms = &edited.register.atoms;
    let tags = tags(&edited.labels, atoms, &frame);
    let mut handles = Vec::new();
    for ((label, &place), tag) in edited.labels.iter().zip(atoms).zip(tags) {
        handles.push(Handle { name: format!("Atom {label}"), tag, place });
    }
    let on_move =
        editing(edited, on_edit, |view, Move { handle, to }| view.register.atoms[handle] = to);
    let svg = plots::register(&frame, atoms, blockade_radius(edited));
    plot_with_handles("The register: drag an atom", &frame, svg, &handles, &on_move)
}

/// Each pair's interaction, times `scale`, against the coupling that the QUBO wants.
fn couplings_plot(view: &AtomsView, scale: f64) -> Html {
    let count = view.labels.len();
    let pairs = (0..count).flat_map(|i| (0..i).map(move |j| (i, j)));
    let points: Vec<_> = pairs
        .filter(|&(i, j)| count < MANY_ATOMS || view.matrix[i][j] > 0.0)
        .take(MOST_PLOTTED_PAIRS)
        .map(|(i, j)| {
            let name = format!("{} and {}", view.labels[j], view.labels[i]);
            (name, (view.matrix[i][j], scale * view.register.interaction(view.c6, i, j)))
        })
        .collect();
    plot("Couplings", plots::diagonal_scatter("Wanted", "Physical, to scale", &points))
}
