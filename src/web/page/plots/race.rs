//! Several runs on one plot: the best objective of each, against a logarithmic time axis.
//!
//! Methods often end at the same value, and differ by powers of ten in how soon. So each line has
//! a marker where it arrived at its best. Others end far behind, and would squash the leaders into
//! one line. The objective's axis is then logarithmic too, in the distance from the best value.

use plotters::prelude::*;
use yew::{Classes, Html, classes, html};

use super::frame::{Axis, Frame, Hint, Point, Scale, Series, colour};
use super::lines::{staircase, stroke};
use crate::model::tolerance::display::SAME_ON_AN_AXIS;
use crate::run::project::RunRecord;
use crate::web::geometry::{Extent, colour_class};
use crate::web::page::widgets::{figure, number_text, plot_image};

/// Times are plotted between these many seconds.
const SHORTEST_TIME: f64 = 1e-6;
const LONGEST_TIME: f64 = 1e6;
/// The objective's axis is logarithmic if the widest distance from the best is so many times the
/// narrowest, and it spans at most so many powers of ten.
const LEAST_LOGARITHMIC_RATIO: f64 = 20.0;
const MOST_POWERS: f64 = 3.0;
/// The room to the right of the last point, in powers of ten.
const TIME_MARGIN: f64 = 0.1;
/// Half a marker's width, in pixels.
const MARKER_RADIUS: i32 = 4;
const MARKER_SHIFTS: [i32; 5] = [0, -7, 7, -14, 14];

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Marker {
    Round,
    Triangle,
    Square,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct LineStyle {
    pub colour: usize,
    pub marker: Marker,
}

impl LineStyle {
    pub const fn round(colour: usize) -> Self {
        Self { colour, marker: Marker::Round }
    }

    /// The classes of its mark in a legend.
    pub fn classes(self) -> Classes {
        let shape = match self.marker {
            Marker::Round => "round",
            Marker::Triangle => "triangle",
            Marker::Square => "square",
        };
        classes!(colour_class(self.colour), shape)
    }
}

pub(crate) struct Line {
    pub name: String,
    pub style: LineStyle,
    /// Pairs of seconds and the best objective by then, up to the end of the run.
    trace: Series,
    /// A run whose time is unknown has a best objective and no trace. It is drawn as a level.
    best: Option<f64>,
}

impl Line {
    pub fn of_run(name: String, style: LineStyle, record: &RunRecord) -> Self {
        let mut trace = record.trace.clone();
        if let Some(&(_, best)) = trace.last() {
            trace.push((record.seconds, best));
        }
        Self { name, style, trace, best: record.objective }
    }

    /// Where it first had its best objective.
    pub fn arrival(&self) -> Option<Point> {
        let &(_, best) = self.trace.last()?;
        self.trace.iter().copied().find(|&(_, objective)| objective == best)
    }
}

/// The plot with its legend, or nothing if no run found a feasible answer.
pub(crate) fn race_figure(caption: &str, lines: &[Line], is_maximising: bool) -> Html {
    let Some(svg) = race(lines, is_maximising) else { return Html::default() };
    let content = html! {
        <>
            { plot_image(caption, svg) }
            <p class="legend">
                for line in lines.iter().filter(|line| line.best.is_some()) {
                    <span><i class={line.style.classes()} />{ &line.name }</span>
                }
            </p>
        </>
    };
    html! { <div class="race">{ figure(caption, content) }</div> }
}

fn objective_scale(objectives: &[f64], is_maximising: bool) -> Scale {
    let extent = Extent::of(objectives.iter().copied());
    let origin = if is_maximising { extent.high } else { extent.low };
    let distances = objectives.iter().map(|objective| (objective - origin).abs());
    let rounding = SAME_ON_AN_AXIS * origin.abs();
    let narrowest = distances.filter(|&distance| distance > rounding).fold(f64::INFINITY, f64::min);
    if extent.length() < LEAST_LOGARITHMIC_RATIO * narrowest {
        return Scale::Linear;
    }
    let power = narrowest.log10().floor().max((extent.length().log10() - MOST_POWERS).ceil());
    Scale::Around { origin, unit: 10_f64.powf(power) }
}

fn race(lines: &[Line], is_maximising: bool) -> Option<String> {
    let points = || lines.iter().flat_map(|line| &line.trace).copied();
    let bests = lines.iter().filter_map(|line| line.best);
    let objectives: Vec<f64> = points().map(|(_, best)| best).chain(bests).collect();
    objectives.first()?;
    let scale = objective_scale(&objectives, is_maximising);
    let power_of =
        |seconds: f64| Scale::Logarithmic.place_of(seconds.clamp(SHORTEST_TIME, LONGEST_TIME));
    let on_axes = |(seconds, objective): Point| (power_of(seconds), scale.place_of(objective));

    let powers = || points().map(|(seconds, _)| power_of(seconds));
    let first = powers().reduce(f64::min).map_or(-1.0, f64::floor);
    // At least two powers of ten are on the axis.
    let last = powers().fold(first + 1.0, f64::max) + TIME_MARGIN;
    let across = Axis::new("Seconds", first..last).with_scale(Scale::Logarithmic);
    let places = objectives.iter().map(|&objective| scale.place_of(objective));
    let label =
        if scale == Scale::Linear { "Best objective" } else { "Best objective (log scale)" };
    let up = Axis::around(label, places).with_scale(scale);
    Frame::new(across, up).draw(|chart| {
        for line in lines {
            let steps = match line.best {
                Some(best) if line.trace.is_empty() => {
                    [first, last].map(|power| (power, scale.place_of(best))).to_vec()
                }
                _ => staircase(&line.trace).into_iter().map(on_axes).collect(),
            };
            chart.draw_series(LineSeries::new(steps, stroke(line.style.colour)))?;
        }
        let mut hints = Vec::new();
        let mut taken = Vec::new();
        for line in lines {
            let Some((seconds, best)) = line.arrival() else { continue };
            let place = on_axes((seconds, best));
            let shift = free_shift(chart.backend_coord(&place), &mut taken);
            let outline: Vec<_> =
                corners(line.style.marker).iter().map(|&(x, y)| (x, y + shift)).collect();
            let marker = Polygon::new(outline, colour(line.style.colour));
            chart.draw_series([EmptyElement::at(place) + marker])?;
            let text = format!("{}: {} after {seconds:.3} s", line.name, number_text(best));
            hints.push(Hint::at(place, text));
        }
        Ok(hints)
    })
}

/// How many pixels down a marker goes to be clear of those that are `taken`, which it then joins.
/// Markers that would cover each other stack up on either side of their line.
fn free_shift((x, y): (i32, i32), taken: &mut Vec<(i32, i32)>) -> i32 {
    let is_free = |shift: &i32| {
        let distance =
            |&(other_x, other_y): &(i32, i32)| (x - other_x).abs().max((y + shift - other_y).abs());
        taken.iter().all(|other| distance(other) > MARKER_RADIUS)
    };
    let shift = MARKER_SHIFTS.into_iter().find(is_free).unwrap_or(0);
    taken.push((x, y + shift));
    shift
}

/// A marker's outline around its place, in pixels. At this size an octagon is round.
fn corners(marker: Marker) -> Vec<(i32, i32)> {
    let far = MARKER_RADIUS;
    let near = MARKER_RADIUS / 2;
    match marker {
        Marker::Round => {
            let right = [(near, -far), (far, -near), (far, near), (near, far)];
            right.into_iter().chain(right.map(|(x, y)| (-x, -y))).collect()
        }
        Marker::Triangle => vec![(0, -far - near), (far + 1, far), (-far - 1, far)],
        Marker::Square => vec![(-far, -far), (far, -far), (far, far), (-far, far)],
    }
}
