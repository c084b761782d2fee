//! The plots, as SVG. They hold only numbers and fixed captions, never the user's text.
//!
//! The style sheet recolours them for light and dark: blue is the accent, black the axes.

use std::error::Error;
use std::ops::Range;

use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;

use crate::run::Level;

type Chart<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;
type Drawn = Result<(), Box<dyn Error>>;

/// A number with the digits that tell it from its neighbours on an axis of this extent.
fn tick(value: f64, axis: &Range<f64>) -> String {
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
fn extent(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)))
}

/// Half the width to give a single value on an axis.
fn room(value: f64) -> f64 {
    if value.fract() == 0.0 { (value.abs() * 1e-3).max(2.0) } else { value.abs() * 1e-2 }
}

fn plot(
    (x, x_name): (Range<f64>, &str),
    (y, y_name): (Range<f64>, &str),
    draw: impl FnOnce(&mut Chart) -> Drawn,
) -> Option<String> {
    let mut svg = String::new();
    let area = SVGBackend::with_string(&mut svg, (400, 230)).into_drawing_area();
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
    draw(&mut chart).ok()?;
    drop((chart, area));
    Some(svg)
}

/// The best objective against time, as steps.
pub(super) fn trace(points: &[(f64, f64)]) -> Option<String> {
    let (low, high) = extent(points.iter().map(|point| point.1));
    let margin = if high - low > 1e-9 * high.abs() { (high - low) / 12.0 } else { room(high) };
    let seconds = 0.0..points.last()?.0.max(1e-3) * 1.02;
    plot((seconds, "Seconds"), (low - margin..high + margin, "Best objective"), |chart| {
        let steps = points.windows(2).flat_map(|pair| [pair[0], (pair[1].0, pair[0].1), pair[1]]);
        chart.draw_series(LineSeries::new(steps, BLUE.stroke_width(2)))?;
        chart.draw_series(points.last().map(|&now| Circle::new(now, 3, BLUE.filled())))?;
        Ok(())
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
    plot((objectives, "Objective"), (0.0..tallest, "Reads"), |chart| {
        let bars =
            counts.iter().enumerate().filter(|(_, count)| **count > 0).map(|(bar, &count)| {
                let middle = low + bar as f64 * width;
                let corners = [(middle - 0.42 * width, 0.0), (middle + 0.42 * width, count as f64)];
                Rectangle::new(corners, BLUE.filled())
            });
        chart.draw_series(bars)?;
        Ok(())
    })
}
