//! A drive's waveforms, with their knots and duration to edit.

use yew::prelude::*;

use super::handles::Handles;
use super::legend;
use crate::quantum::atoms::{Drive, Waveform};
use crate::web::components::widgets::value_of;
use crate::web::lab::plots::Frame;

const SAMPLES: u32 = 121;

fn knots(waveform: &Waveform) -> Vec<[f64; 2]> {
    match waveform {
        Waveform::Constant { value } => vec![[0.0, *value], [1.0, *value]],
        Waveform::Ramp { start, stop } => vec![[0.0, *start], [1.0, *stop]],
        Waveform::Interpolated { values, times } => {
            times.iter().zip(values).map(|(&time, &value)| [time, value]).collect()
        }
    }
}

/// The axes come from the drive that was `made`, so that they hold still while a knot moves.
pub(super) fn editor(drive: &Drive, made: &Drive, on_edit: &Callback<Drive>) -> Html {
    let duration = f64::from(drive.duration.max(1));
    let curve = |waveform: &Waveform| {
        let samples = waveform.samples(SAMPLES).unwrap_or_default();
        Vec::from_iter(
            samples
                .into_iter()
                .zip(0..)
                .map(|(value, step)| (duration * f64::from(step) / f64::from(SAMPLES - 1), value)),
        )
    };
    let one = |is_amplitude: bool| {
        let (name, waveform, first) = if is_amplitude {
            ("Amplitude Ω", &drive.amplitude, &made.amplitude)
        } else {
            ("Detuning δ", &drive.detuning, &made.detuning)
        };
        let (points, most) = (
            knots(waveform),
            1.6 * knots(first).iter().fold(1.0, |most, knot| knot[1].abs().max(most)),
        );
        let frame = Frame {
            x: (0.0..duration, "ns"),
            y: (if is_amplitude { 0.0 } else { -most }..most, "rad/µs"),
            height: 230,
        };
        let lowered = |map: &Waveform| {
            curve(waveform)
                .into_iter()
                .zip(curve(map))
                .map(|((time, global), (_, own))| (time, global + own))
                .collect()
        };
        let series: Vec<_> = [curve(waveform)]
            .into_iter()
            .chain(drive.map.iter().filter(|_| !is_amplitude).map(|map| lowered(&map.waveform)))
            .collect();
        let on_move = on_edit.reform({
            let (drive, points) = (drive.clone(), points.clone());
            move |(knot, [time, value]): (usize, [f64; 2])| {
                let (mut drive, mut points) = (drive.clone(), points.clone());
                let is_inner = knot > 0 && knot + 1 < points.len();
                points[knot] = [
                    if is_inner {
                        (time / duration)
                            .max(points[knot - 1][0] + 0.02)
                            .min(points[knot + 1][0] - 0.02)
                    } else {
                        points[knot][0]
                    },
                    value,
                ];
                let (times, values) = points.into_iter().map(|[time, value]| (time, value)).unzip();
                *(if is_amplitude { &mut drive.amplitude } else { &mut drive.detuning }) =
                    Waveform::Interpolated { values, times };
                drive
            }
        });
        let points = points
            .iter()
            .zip(1..)
            .map(|([time, value], knot)| {
                (format!("{name}, knot {knot}"), [time * duration, *value])
            })
            .collect();
        html! { <div>{ Handles { caption: name, frame: &frame, svg: frame.lines(&series), points, on_move }.view() }if series.len() > 1 { { legend(["every atom", "with the whole map"]) } }</div> }
    };
    let onchange = on_edit.reform({
        let drive = drive.clone();
        move |event: Event| Drive {
            duration: value_of(&event).parse().unwrap_or(drive.duration),
            ..drive.clone()
        }
    });
    html! {
        <>
            <div class="plots">{ one(true) }{ one(false) }</div>
            <div class="fields"><label>{ "Duration in ns" }<input type="number" min="16" step="4" value={drive.duration.to_string()} {onchange} /></label></div>
        </>
    }
}
