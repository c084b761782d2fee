//! Bar charts.

use plotters::prelude::*;

use super::frame::{Axis, Frame, Hint, colour, room_around_one_value};
use crate::model::tolerance::display::SHORTEST_AXIS;
use crate::run::Level;
use crate::text::rounded;
use crate::web::geometry::Extent;
use crate::web::messages::tasks::BarPair;

/// About how many bars a histogram has.
const HISTOGRAM_BARS: f64 = 30.0;
/// Paired bars are drawn no thinner than if there were this many.
const MOST_PAIRS: f64 = 50.0;
/// Half the drawn width of a bar, as a part of the distance to the next.
const HALF_BAR: f64 = 0.42;
/// The height of the axis, as a multiple of the tallest bar.
const HEADROOM: f64 = 1.08;

/// How many reads ended at each objective.
pub(crate) fn histogram(levels: &[Level]) -> Option<String> {
    if levels.is_empty() {
        return None;
    }
    let extent = Extent::of(levels.iter().map(|level| level.objective));
    // Whole objectives get bars of a whole width, or some bars would cover more of them than others.
    let is_whole = levels.iter().all(|level| level.objective.fract() == 0.0);
    let width = match room_around_one_value(extent) {
        Some(room) => room / 2.0,
        None if is_whole => (extent.length() / HISTOGRAM_BARS).ceil(),
        None => extent.length() / HISTOGRAM_BARS,
    };
    let bar_of = |objective: f64| ((objective - extent.low) / width).round() as usize;
    let mut counts = vec![0; bar_of(extent.high) + 1];
    for level in levels {
        counts[bar_of(level.objective)] += level.count;
    }

    let top = (HEADROOM * *counts.iter().max()? as f64).max(4.0);
    let objectives = Axis::new("Objective", extent.low - 3.0 * width..extent.high + 3.0 * width);
    Frame::new(objectives, Axis::new("Reads", 0.0..top)).draw(|chart| {
        let mut hints = Vec::new();
        for (bar, &count) in counts.iter().enumerate().filter(|(_, count)| **count > 0) {
            let middle = extent.low + bar as f64 * width;
            let corners = |height: f64| {
                [(middle - HALF_BAR * width, 0.0), (middle + HALF_BAR * width, height)]
            };
            chart.draw_series([Rectangle::new(corners(count as f64), colour(0).filled())])?;
            let text = format!("{count} near {}", rounded(middle));
            hints.push(Hint { corners: corners(top), text });
        }
        Ok(hints)
    })
}

/// Two distributions of a cost, side by side. The pairs are in order of their costs.
pub(crate) fn paired_bars(pairs: &[BarPair]) -> Option<String> {
    let low = pairs.first()?.cost;
    let high = pairs.last()?.cost;
    let closest = pairs.windows(2).map(|two| two[1].cost - two[0].cost).reduce(f64::min);
    let width = closest.unwrap_or(1.0).max((high - low) / MOST_PAIRS);
    let tallest =
        pairs.iter().map(|pair| pair.first.max(pair.second)).fold(SHORTEST_AXIS, f64::max);
    let top = HEADROOM * tallest;
    let costs = Axis::new("Cost", low - width..high + width);
    Frame::new(costs, Axis::new("Probability", 0.0..top)).draw(|chart| {
        let mut hints = Vec::new();
        for &BarPair { cost, first, second } in pairs {
            chart.draw_series([
                Rectangle::new([(cost, 0.0), (cost - HALF_BAR * width, first)], colour(0).filled()),
                Rectangle::new(
                    [(cost, 0.0), (cost + HALF_BAR * width, second)],
                    colour(1).filled(),
                ),
            ])?;
            hints.push(Hint {
                corners: [(cost - width / 2.0, 0.0), (cost + width / 2.0, top)],
                text: format!("{first:.4} and {second:.4} near {}", rounded(cost)),
            });
        }
        Ok(hints)
    })
}
