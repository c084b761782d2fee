//! The plots, as SVG. A user's text goes in only through [`escaped`], or through plotters, which
//! escapes too.
//!
//! The style sheet recolours them for light and dark: black is the axes, and the blue channel
//! alone numbers a colour of the palette.

use std::error::Error;
use std::ops::Range;

use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;

use super::views::Qubo;
use crate::run::Level;
use crate::text::rounded;

type Chart<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;
/// The corners of each area that shows a text under the pointer.
type Hints = Vec<([(f64, f64); 2], String)>;
type Drawn = Result<Hints, Box<dyn Error>>;

pub(super) fn colour(number: usize) -> RGBColor {
    RGBColor(0, 0, 1 + number as u8)
}

pub(super) fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// A number with the digits that tell it from its neighbours on an axis of this extent.
fn tick(value: f64, axis: &Range<f64>) -> String {
    let axis = axis.start.min(axis.end)..axis.start.max(axis.end);
    let size = axis.start.abs().max(axis.end.abs());
    let digits = (size / (axis.end - axis.start)).log10().ceil().max(0.0) as usize + 2;
    let rounded = format!("{value:.digits$e}").parse().unwrap_or(value);
    match value.abs() {
        tiny if tiny < 1e-9 * (axis.end - axis.start) => "0".to_owned(),
        1e-3..1e7 => format!("{rounded}"),
        _ => format!("{rounded:e}"),
    }
}

/// The least and greatest of some values.
pub(super) fn extent(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)))
}

/// Half the width to give a single value on an axis.
fn room(value: f64) -> f64 {
    if value.fract() == 0.0 { (value.abs() * 1e-3).max(2.0) } else { value.abs() * 1e-2 }
}

/// An axis with a margin around some values.
pub(super) fn around(values: impl Iterator<Item = f64>) -> Range<f64> {
    let (low, high) = extent(values);
    let margin = if high - low > 1e-9 * high.abs() { (high - low) / 12.0 } else { room(high) };
    low - margin..high + margin
}

pub(super) fn plot(
    height: u32,
    (x, x_name): (Range<f64>, &str),
    (y, y_name): (Range<f64>, &str),
    draw: impl FnOnce(&mut Chart) -> Drawn,
) -> Option<String> {
    let mut svg = String::new();
    let area = SVGBackend::with_string(&mut svg, (400, height)).into_drawing_area();
    let mut chart = (ChartBuilder::on(&area).margin(8).margin_right(20))
        .x_label_area_size(38)
        .y_label_area_size(68)
        .build_cartesian_2d(x.clone(), y.clone())
        .ok()?;
    (chart.configure_mesh().disable_x_mesh().max_light_lines(0).x_labels(5).y_labels(5))
        .label_style(("sans-serif", 15))
        .x_label_formatter(&|&value| tick(value, &x))
        .y_label_formatter(&|&value| tick(value, &y))
        .x_desc(x_name)
        .y_desc(y_name)
        .draw()
        .ok()?;
    let hints = draw(&mut chart).ok()?;
    let hint = |([a, b], text): ([(f64, f64); 2], String)| {
        let (a, b) = (chart.backend_coord(&a), chart.backend_coord(&b));
        // A point gets a target that a pointer can hit.
        let pad = if a == b { 7 } else { 0 };
        let (x, y, width, height) = (
            a.0.min(b.0) - pad,
            a.1.min(b.1) - pad,
            (a.0 - b.0).abs() + 2 * pad,
            (a.1 - b.1).abs() + 2 * pad,
        );
        format!(
            r#"<rect class="hint" x="{x}" y="{y}" width="{width}" height="{height}"><title>{}</title></rect>"#,
            escaped(&text)
        )
    };
    let hints: String = hints.into_iter().map(hint).collect();
    drop((chart, area));
    Some(svg.replace("</svg>", &(hints + "</svg>")))
}

/// The best objective of each run against time, as steps.
pub(super) fn traces(runs: &[&[(f64, f64)]]) -> Option<String> {
    let all = || runs.iter().copied().flatten();
    let seconds = 0.0..all().map(|point| point.0).reduce(f64::max)?.max(1e-3) * 1.02;
    plot(
        230,
        (seconds, "Seconds"),
        (around(all().map(|point| point.1)), "Best objective"),
        |chart| {
            for (run, points) in runs.iter().enumerate().rev() {
                let steps =
                    points.windows(2).flat_map(|pair| [pair[0], (pair[1].0, pair[0].1), pair[1]]);
                chart.draw_series(LineSeries::new(steps, colour(run).stroke_width(2)))?;
                chart.draw_series(
                    points.last().map(|&now| Circle::new(now, 3, colour(run).filled())),
                )?;
            }
            Ok(all()
                .map(|&point| ([point; 2], format!("{} after {:.3} s", rounded(point.1), point.0)))
                .collect())
        },
    )
}

pub(super) fn curve(x_name: &str, y_name: &str, points: &[(f64, f64)]) -> Option<String> {
    points.first()?;
    plot(
        230,
        (around(points.iter().map(|point| point.0)), x_name),
        (around(points.iter().map(|point| point.1)), y_name),
        |chart| {
            chart
                .draw_series(LineSeries::new(points.iter().copied(), colour(0).stroke_width(2)))?;
            chart.draw_series(
                points.iter().map(|&point| Circle::new(point, 3, colour(0).filled())),
            )?;
            Ok(points
                .iter()
                .map(|&point| ([point; 2], format!("{} at {}", rounded(point.1), point.0)))
                .collect())
        },
    )
}

/// The upper triangle, with the strength of a cell's colour following the root of its size.
pub(super) fn heat_map(Qubo { bits, stride, cells, .. }: &Qubo) -> Option<String> {
    let largest = cells.iter().map(|cell| cell.2.abs()).reduce(f64::max)?;
    let edge = |cell: usize| (cell * stride).min(*bits) as f64 - 0.5;
    let corners =
        |row: usize, column: usize| [(edge(column), edge(row)), (edge(column + 1), edge(row + 1))];
    plot(360, (edge(0)..edge(*bits), "Second bit"), (edge(*bits)..edge(0), "First bit"), |chart| {
        chart.draw_series(cells.iter().map(|&(row, column, bias, _)| {
            Rectangle::new(
                corners(row, column),
                colour(usize::from(bias > 0.0))
                    .mix(0.15 + 0.85 * (bias.abs() / largest).sqrt())
                    .filled(),
            )
        }))?;
        Ok(cells
            .iter()
            .map(|(row, column, bias, names)| (corners(*row, *column), format!("{names}: {bias}")))
            .collect())
    })
}

/// How many reads ended at each objective.
pub(super) fn histogram(levels: &[Level]) -> Option<String> {
    const BARS: f64 = 30.0;
    levels.first()?;
    let (low, high) = extent(levels.iter().map(|level| level.objective));
    let is_whole = levels.iter().all(|level| level.objective.fract() == 0.0);
    // Whole objectives get bars of a whole width, or some bars would cover more values.
    let width = match (high - low) / BARS {
        width if width <= 1e-10 * high.abs() => room(high) / 2.0,
        width if is_whole => width.ceil(),
        width => width,
    };
    let bar = |objective: f64| ((objective - low) / width).round() as usize;
    let mut counts = vec![0; bar(high) + 1];
    levels.iter().for_each(|level| counts[bar(level.objective)] += level.count);
    let tallest = (*counts.iter().max()? as f64 * 1.08).max(4.0);
    let objectives = low - 3.0 * width..high + 3.0 * width;
    plot(230, (objectives, "Objective"), (0.0..tallest, "Reads"), |chart| {
        let bars = counts
            .iter()
            .enumerate()
            .filter(|(_, count)| **count > 0)
            .map(|(bar, &count)| (low + bar as f64 * width, count));
        let corners =
            |middle: f64, top: f64| [(middle - 0.42 * width, 0.0), (middle + 0.42 * width, top)];
        chart.draw_series(bars.clone().map(|(middle, count)| {
            Rectangle::new(corners(middle, count as f64), colour(0).filled())
        }))?;
        Ok(bars
            .map(|(middle, count)| {
                (corners(middle, tallest), format!("{count} near {}", rounded(middle)))
            })
            .collect())
    })
}
