//! A chip's anneal schedule, to choose and to edit.

use yew::prelude::*;

use super::handles::Handles;
use crate::web::components::widgets::{menu, value_of};
use crate::web::lab::plots::Frame;

/// Microseconds and the anneal fraction; none for the solver's own schedule.
pub(super) type Schedule = Vec<[f64; 2]>;

const SHAPES: [(&str, &[[f64; 2]]); 5] = [
    ("The solver's own", &[]),
    ("Straight", &[[0.0, 0.0], [50.0, 0.5], [100.0, 1.0]]),
    ("With a pause", &[[0.0, 0.0], [10.0, 0.4], [90.0, 0.4], [100.0, 1.0]]),
    ("With a quench", &[[0.0, 0.0], [40.0, 0.5], [41.0, 1.0]]),
    ("Reverse, from the answer", &[[0.0, 1.0], [10.0, 0.45], [50.0, 0.45], [60.0, 1.0]]),
];

pub(super) fn chooser(schedule: &Schedule, on_edit: &Callback<Schedule>) -> Html {
    let chosen =
        SHAPES.iter().find(|shape| shape.1 == schedule).map_or("Your own", |shape| shape.0);
    let names = SHAPES.iter().map(|shape| shape.0).chain((chosen == "Your own").then_some(chosen));
    let onchange = on_edit.reform(|event: Event| {
        SHAPES
            .iter()
            .find(|shape| shape.0 == value_of(&event))
            .map(|shape| shape.1.to_vec())
            .unwrap_or_default()
    });
    menu("Schedule", names.map(|name| (name.into(), name.into())), chosen, onchange)
}

pub(super) fn editor(schedule: &Schedule, on_edit: &Callback<Schedule>) -> Html {
    let Some(last) = schedule.last() else { return Html::default() };
    let (frame, all) = (
        Frame { x: (0.0..last[0].max(120.0), "µs"), y: (0.0..1.0, "s"), height: 200 },
        schedule.clone(),
    );
    let on_move = on_edit.reform(move |(point, [time, fraction]): (usize, [f64; 2])| {
        let (mut all, point) = (all.clone(), point + 1);
        let (before, after) =
            (all[point - 1][0] + 0.5, all.get(point + 1).map(|next| next[0] - 0.5));
        all[point] =
            [time.max(before).min(after.unwrap_or(f64::MAX)), after.map_or(1.0, |_| fraction)]
                .map(|value| (value * 100.0).round() / 100.0);
        // A forward anneal never falls, so the other points make way.
        let (level, is_forward) = (all[point][1], all[0][1] == 0.0);
        for (other, [_, fraction]) in all.iter_mut().enumerate().filter(|_| is_forward) {
            *fraction = if other < point { fraction.min(level) } else { fraction.max(level) };
        }
        all
    });
    let points = schedule
        .iter()
        .zip(1..)
        .skip(1)
        .map(|(&point, number)| (format!("Schedule point {number}"), point))
        .collect();
    let svg = frame.lines(&[schedule.iter().map(|&[time, fraction]| (time, fraction)).collect()]);
    html! { <div class="plots">{ Handles { caption: "The anneal schedule", frame: &frame, svg, points, on_move }.view() }</div> }
}
