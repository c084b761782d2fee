//! An annealing chip's schedule, to choose and to edit.

use yew::prelude::*;

use crate::web::geometry::Place;
use crate::web::page::events::editing;
use crate::web::page::panels::handles::{Handle, Move, plot_with_handles};
use crate::web::page::plots::{self, Axis, Frame};
use crate::web::page::widgets::{MenuItem, menu};

/// Points of microseconds and the anneal fraction `s`. Without any, the solver uses its own.
pub(super) type Schedule = Vec<Place>;

const PRESETS: [(&str, &[Place]); 5] = [
    ("The solver's own", &[]),
    ("Straight", &[[0.0, 0.0], [50.0, 0.5], [100.0, 1.0]]),
    ("With a pause", &[[0.0, 0.0], [10.0, 0.4], [90.0, 0.4], [100.0, 1.0]]),
    ("With a quench", &[[0.0, 0.0], [40.0, 0.5], [41.0, 1.0]]),
    ("Reverse, from the answer", &[[0.0, 1.0], [10.0, 0.45], [50.0, 0.45], [60.0, 1.0]]),
];
const EDITED: &str = "Your own";
// In microseconds.
const SHORTEST_TIME_AXIS: f64 = 120.0;
const POINT_SPACING: f64 = 0.5;

/// A reverse anneal starts at the end, from a given state.
pub(super) fn is_reverse(schedule: &Schedule) -> bool {
    schedule.first().is_some_and(|&[_, fraction]| fraction == 1.0)
}

pub(super) fn chooser(schedule: &Schedule, on_change: &Callback<Schedule>) -> Html {
    let preset = PRESETS.iter().find(|(_, points)| points == schedule);
    let chosen = preset.map_or(EDITED, |(name, _)| name);
    let mut items: Vec<MenuItem> = PRESETS.iter().map(|(name, _)| MenuItem::plain(name)).collect();
    if preset.is_none() {
        items.push(MenuItem::plain(EDITED));
    }
    let on_choose = on_change.reform(|chosen: String| {
        let preset = PRESETS.iter().find(|(name, _)| *name == chosen);
        preset.map(|(_, points)| points.to_vec()).unwrap_or_default()
    });
    menu("Schedule", items, chosen, &on_choose)
}

pub(super) fn editor(schedule: &Schedule, on_change: &Callback<Schedule>) -> Html {
    let Some(&[duration, _]) = schedule.last() else { return Html::default() };
    let frame = Frame {
        x: Axis::new("µs", 0.0..duration.max(SHORTEST_TIME_AXIS)),
        y: Axis::new("s", 0.0..1.0),
        height: 200,
    };
    // The first point is fixed, and so has no handle.
    let handles: Vec<Handle> = (1..schedule.len())
        .map(|point| Handle::new(format!("Schedule point {}", point + 1), schedule[point]))
        .collect();
    let on_move = editing(schedule, on_change, |schedule, Move { handle, to }| {
        move_point(schedule, handle + 1, to);
    });
    let line = schedule.iter().map(|&[time, fraction]| (time, fraction)).collect();
    let svg = plots::lines(&frame, &[line]);
    html! {
        <div class="plots">{ plot_with_handles("The anneal schedule", &frame, svg, &handles, &on_move) }</div>
    }
}

/// A point stays between its neighbours in time, and the last one stays at `s = 1`.
fn move_point(schedule: &mut Schedule, moved: usize, [time, fraction]: Place) {
    let [previous_time, _] = schedule[moved - 1];
    let time = time.max(previous_time + POINT_SPACING);
    let place = match schedule.get(moved + 1) {
        Some([next_time, _]) => [time.min(next_time - POINT_SPACING), fraction],
        None => [time, 1.0],
    };
    let [time, level] = place.map(|value| (value * 100.0).round() / 100.0);
    schedule[moved] = [time, level];
    if is_reverse(schedule) {
        return;
    }
    // A forward anneal never falls, so the other points make way.
    for (point, [_, fraction]) in schedule.iter_mut().enumerate() {
        *fraction = if point < moved { fraction.min(level) } else { fraction.max(level) };
    }
}
