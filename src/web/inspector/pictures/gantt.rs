//! A schedule as a Gantt chart: a row for each machine, and a bar for each task in its job's colour.

use indexmap::IndexMap;

use super::layout::WIDTH;
use crate::lang::outline::Bar;
use crate::text::rounded;
use crate::web::canvas::Canvas;
use crate::web::geometry::colour_class;
use crate::web::messages::Drawing;

const MOST_ROWS: usize = 100;
/// A longer name of a machine is cut.
const MOST_NAME_CHARACTERS: usize = 14;
/// The time axis has about this many steps.
const TICKS: f64 = 8.0;

// Sizes in pixels.
const ROW_HEIGHT: f64 = 38.0;
const ROW_GAP: f64 = 6.0;
const BAR_GAP: f64 = 1.0;
const AXIS_HEIGHT: f64 = 22.0;
const RIGHT_MARGIN: f64 = 20.0;
const CHARACTER_WIDTH: f64 = 7.0;
const TEXT_PADDING: f64 = 16.0;

pub(super) fn gantt(title: &str, mut machines: IndexMap<String, Vec<Bar>>) -> Drawing {
    machines.truncate(MOST_ROWS);
    let names: Vec<String> =
        machines.keys().map(|name| name.chars().take(MOST_NAME_CHARACTERS).collect()).collect();
    let text_width = |text: &str| CHARACTER_WIDTH * text.chars().count() as f64;
    let left = names.iter().map(|name| text_width(name)).fold(0.0, f64::max) + TEXT_PADDING;
    let bottom = ROW_HEIGHT * machines.len() as f64;
    let first = machines.values().flatten().map(|bar| bar.start).fold(0.0, f64::min);
    let last =
        machines.values().flatten().map(|bar| bar.end).reduce(f64::max).unwrap_or(first + 1.0);
    let x = |time: f64| left + (time - first) / (last - first) * (WIDTH - RIGHT_MARGIN - left);

    let mut canvas = Canvas::default();
    for time in ticks(first, last) {
        canvas.line("edge same", [x(time), 0.0], [x(time), bottom]);
        canvas.caption("", [x(time), bottom + AXIS_HEIGHT / 2.0], rounded(time).to_string());
    }
    for (row, (name, bars)) in names.into_iter().zip(machines.values()).enumerate() {
        let top = ROW_HEIGHT * row as f64;
        let middle = top + ROW_HEIGHT / 2.0;
        canvas.caption("", [left / 2.0, middle], name);
        for bar in bars {
            let colour = colour_class(bar.job);
            let width = (x(bar.end) - x(bar.start) - BAR_GAP).max(BAR_GAP);
            canvas.rectangle(
                &format!("cell {colour}"),
                [x(bar.start), top + ROW_GAP / 2.0],
                width,
                ROW_HEIGHT - ROW_GAP,
            );
            // Where the whole name has no room, that of the job may.
            let mut names = [&bar.name[..]].into_iter().chain(bar.name.split(',').next());
            if let Some(name) = names.find(|name| text_width(name) < width) {
                canvas.caption(
                    &format!("on {colour}"),
                    [x(bar.start) + width / 2.0, middle],
                    name.to_owned(),
                );
            }
        }
    }
    canvas.finish(title, WIDTH, bottom + AXIS_HEIGHT)
}

/// The multiples of 1, 2 or 5 times a power of ten that lie between two times.
fn ticks(first: f64, last: f64) -> impl Iterator<Item = f64> {
    let least_step = (last - first) / TICKS;
    let power = 10_f64.powf(least_step.log10().floor());
    let step =
        [1.0, 2.0, 5.0].map(|factor| factor * power).into_iter().find(|&step| step >= least_step);
    let step = step.unwrap_or(10.0 * power);
    let times =
        (0..=TICKS as u32).map(move |count| ((first / step).ceil() + f64::from(count)) * step);
    times.filter(move |&time| time <= last)
}
