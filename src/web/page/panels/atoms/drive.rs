//! A drive's two waveforms, with their knots and duration to edit.

use yew::prelude::*;

use crate::quantum::atoms::{Drive, Waveform};
use crate::web::geometry::Place;
use crate::web::page::events::{editing, value_of};
use crate::web::page::panels::handles::{Handle, Move, plot_with_handles};
use crate::web::page::plots::{self, Axis, Frame, Series};
use crate::web::page::widgets::legend;

/// The points of a plotted waveform.
const SAMPLES: u32 = 121;
/// The vertical axis reaches this many times as far as the original waveform.
const HEADROOM: f64 = 1.6;
/// The least time between two knots, as a part of the duration.
const KNOT_SPACING: f64 = 0.02;

/// The axes come from the `original` drive, so that they hold still while a knot moves.
pub(super) fn editor(drive: &Drive, original: &Drive, on_edit: &Callback<Drive>) -> Html {
    let on_amplitude = editing(drive, on_edit, |drive, waveform| drive.amplitude = waveform);
    let on_detuning = editing(drive, on_edit, |drive, waveform| drive.detuning = waveform);
    let on_duration = editing(drive, on_edit, |drive, event: Event| {
        drive.duration = value_of(&event).parse().unwrap_or(drive.duration);
    });
    let time = Axis::new("ns", 0.0..f64::from(drive.duration.max(1)));
    let frame = |range| Frame::new(time.clone(), Axis::new("rad/µs", range));
    let amplitude_frame = frame(0.0..reach(&original.amplitude));
    let detuning_frame = frame(-reach(&original.detuning)..reach(&original.detuning));
    let map = drive.map.as_ref().map(|map| &map.waveform);
    html! {
        <>
            <div class="plots">
                { waveform_plot("Amplitude Ω", &amplitude_frame, &drive.amplitude, None, &on_amplitude) }
                { waveform_plot("Detuning δ", &detuning_frame, &drive.detuning, map, &on_detuning) }
            </div>
            <div class="fields">
                <label>
                    { "Duration in ns" }
                    <input type="number" min="16" step="4" value={drive.duration.to_string()} onchange={on_duration} />
                </label>
            </div>
        </>
    }
}

fn reach(waveform: &Waveform) -> f64 {
    HEADROOM * knots(waveform).iter().map(|[_, value]| value.abs()).fold(1.0, f64::max)
}

/// Each knot's time, as a part of the duration, and its value.
fn knots(waveform: &Waveform) -> Vec<Place> {
    match waveform {
        Waveform::Constant { value } => vec![[0.0, *value], [1.0, *value]],
        Waveform::Ramp { start, stop } => vec![[0.0, *start], [1.0, *stop]],
        Waveform::Interpolated { values, times } => {
            times.iter().zip(values).map(|(&time, &value)| [time, value]).collect()
        }
    }
}

fn curve(waveform: &Waveform, duration: f64) -> Series {
    let times = (0..SAMPLES).map(|step| duration * f64::from(step) / f64::from(SAMPLES - 1));
    times.zip(waveform.samples(SAMPLES).unwrap_or_default()).collect()
}

/// A detuning `map` adds its own waveform to each atom's, at a weight from 0 to 1.
fn waveform_plot(
    name: &str,
    frame: &Frame,
    waveform: &Waveform,
    map: Option<&Waveform>,
    on_edit: &Callback<Waveform>,
) -> Html {
    let duration = frame.x.length();
    let mut series = vec![curve(waveform, duration)];
    if let Some(map) = map {
        let both = curve(waveform, duration).into_iter().zip(curve(map, duration));
        series.push(both.map(|((time, global), (_, local))| (time, global + local)).collect());
    }
    let knots = knots(waveform);
    let handle = |(position, &[time, value]): (usize, &Place)| {
        Handle::new(format!("{name}, knot {}", position + 1), [time * duration, value])
    };
    let handles: Vec<Handle> = knots.iter().enumerate().map(handle).collect();
    let on_move = on_edit.reform(move |Move { handle, to: [time, value] }| {
        with_knot_moved(&knots, handle, [time / duration, value])
    });
    html! {
        <div>
            { plot_with_handles(name, frame, plots::lines(frame, &series), &handles, &on_move) }
            if map.is_some() { { legend(&["every atom", "with the whole map"]) } }
        </div>
    }
}

/// The first and last knots keep their times, and the others stay between their neighbours.
fn with_knot_moved(knots: &[Place], moved: usize, [time, value]: Place) -> Waveform {
    let mut times: Vec<f64> = knots.iter().map(|&[time, _]| time).collect();
    let mut values: Vec<f64> = knots.iter().map(|&[_, value]| value).collect();
    if moved > 0 && moved + 1 < knots.len() {
        let earliest = times[moved - 1] + KNOT_SPACING;
        let latest = times[moved + 1] - KNOT_SPACING;
        times[moved] = time.max(earliest).min(latest);
    }
    values[moved] = value;
    Waveform::Interpolated { values, times }
}
