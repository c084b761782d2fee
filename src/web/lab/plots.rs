//! The laboratory's plots.

use std::f64::consts::PI;
use std::ops::Range;

use plotters::prelude::*;

use super::tasks::Landscape;
use crate::text::rounded;
use crate::web::plots::{around, colour, extent, plot};

/// A plot's axes and height, which also place the handles on it.
#[derive(Clone, PartialEq)]
pub(super) struct Frame {
    pub x: (Range<f64>, &'static str),
    pub y: (Range<f64>, &'static str),
    pub height: u32,
}

impl Frame {
    /// The height at which both axes are equally long.
    pub const SQUARE: u32 = 358;

    /// Where the axes begin and end, as shares of the width and of the height.
    fn edges(&self) -> [[f64; 2]; 2] {
        let height = f64::from(self.height);
        [[76.0 / 400.0, 380.0 / 400.0], [(height - 46.0) / height, 8.0 / height]]
    }

    pub fn shares(&self, point: [f64; 2]) -> [f64; 2] {
        [(0, &self.x.0), (1, &self.y.0)].map(|(axis, range)| {
            let [from, to] = self.edges()[axis];
            from + (to - from) * (point[axis] - range.start) / (range.end - range.start)
        })
    }

    /// The nearest point within the axes.
    pub fn point(&self, shares: [f64; 2]) -> [f64; 2] {
        [(0, &self.x.0), (1, &self.y.0)].map(|(axis, range)| {
            let [from, to] = self.edges()[axis];
            range.start
                + (range.end - range.start) * ((shares[axis] - from) / (to - from)).clamp(0.0, 1.0)
        })
    }

    pub fn around(x: &'static str, y: &'static str, series: &[Vec<(f64, f64)>]) -> Self {
        let (low, high) = extent(series.iter().flatten().map(|point| point.0));
        Self {
            x: (low..high.max(low + 1e-9), x),
            y: (around(series.iter().flatten().map(|point| point.1)), y),
            height: 230,
        }
    }

    pub fn lines(&self, series: &[Vec<(f64, f64)>]) -> Option<String> {
        series.iter().find(|points| points.len() > 1)?;
        plot(self.height, self.x.clone(), self.y.clone(), |chart| {
            for (number, points) in series.iter().enumerate() {
                chart.draw_series(LineSeries::new(
                    points.iter().copied(),
                    colour(number % 7).stroke_width(2),
                ))?;
            }
            let hinted =
                series.iter().flat_map(|points| points.iter().step_by(points.len() / 20 + 1));
            Ok(hinted
                .map(|&point| ([point; 2], format!("{:.4} at {}", point.1, rounded(point.0))))
                .collect())
        })
    }

    /// Each atom with half of the blockade radius, so that two discs overlap where the atoms block each other.
    pub fn discs(&self, atoms: &[[f64; 2]], radius: f64) -> Option<String> {
        let pixels = (radius / 2.0 * 304.0 / (self.x.0.end - self.x.0.start)).min(150.0) as u32;
        plot(self.height, self.x.clone(), self.y.clone(), |chart| {
            let disc = |size: u32, style: ShapeStyle| {
                atoms.iter().map(move |&[x, y]| Circle::new((x, y), size, style))
            };
            chart.draw_series(
                disc(pixels, colour(0).mix(0.18).filled()).chain(disc(4, colour(0).filled())),
            )?;
            Ok(Vec::new())
        })
    }

    pub fn of_landscape(landscape: &Landscape) -> Self {
        Self { x: (0.0..landscape.gamma, "γ"), y: (-PI / 2.0..PI / 2.0, "β"), height: 300 }
    }

    /// Below the mean in the first colour, and above it in the second.
    pub fn landscape(&self, Landscape { gamma, values }: &Landscape) -> Option<String> {
        let cells = values.iter().enumerate().flat_map(|(x, column)| {
            column.iter().enumerate().map(move |(y, value)| (x as f64, y as f64, value))
        });
        let (count, (low, high), middle) = (
            values.len() as f64,
            extent(values.iter().flatten().copied()),
            values[0].iter().sum::<f64>() / values.len() as f64,
        );
        let corners = |x: f64, y: f64| {
            [0.0, 1.0].map(|step| ((x + step) / count * gamma, PI * ((y + step) / count - 0.5)))
        };
        plot(self.height, self.x.clone(), self.y.clone(), |chart| {
            let shade = |value: f64| {
                colour(usize::from(value > middle)).mix(
                    ((value - middle) / (if value > middle { high } else { low } - middle))
                        .abs()
                        .min(1.0),
                )
            };
            chart.draw_series(
                cells
                    .clone()
                    .map(|(x, y, &value)| Rectangle::new(corners(x, y), shade(value).filled())),
            )?;
            Ok(cells.map(|(x, y, value)| (corners(x, y), format!("{value:.4}"))).collect())
        })
    }
}

/// Two bars at each of some costs.
pub(super) fn paired_bars(bars: &[[f64; 3]]) -> Option<String> {
    let width = bars
        .windows(2)
        .map(|pair| pair[1][0] - pair[0][0])
        .reduce(f64::min)
        .unwrap_or(1.0)
        .max((bars.last()?[0] - bars[0][0]) / 50.0);
    let tallest = 1.08 * bars.iter().map(|bar| bar[1].max(bar[2])).fold(1e-9, f64::max);
    plot(
        230,
        (bars[0][0] - width..bars.last()?[0] + width, "Cost"),
        (0.0..tallest, "Probability"),
        |chart| {
            for (number, side) in [-0.42, 0.42].into_iter().enumerate() {
                chart.draw_series(bars.iter().map(|bar| {
                    Rectangle::new(
                        [(bar[0], 0.0), (bar[0] + side * width, bar[number + 1])],
                        colour(number).filled(),
                    )
                }))?;
            }
            Ok(bars
                .iter()
                .map(|&[cost, first, second]| {
                    (
                        [(cost - width / 2.0, 0.0), (cost + width / 2.0, tallest)],
                        format!("{first:.4} and {second:.4} near {}", rounded(cost)),
                    )
                })
                .collect())
        },
    )
}

/// Points that would lie on the diagonal if all were well.
pub(super) fn against(x: &str, y: &str, points: &[((f64, f64), String)]) -> Option<String> {
    let most =
        1.08 * points.iter().map(|(point, _)| point.0.max(point.1)).reduce(f64::max)?.max(1e-9);
    plot(Frame::SQUARE, (0.0..most, x), (0.0..most, y), |chart| {
        chart.draw_series(LineSeries::new([(0.0, 0.0), (most, most)], colour(1)))?;
        chart.draw_series(
            points.iter().map(|(point, _)| Circle::new(*point, 3, colour(0).filled())),
        )?;
        Ok(points
            .iter()
            .map(|(point, name)| {
                ([*point; 2], format!("{name}: {:.3} for {:.3}", point.1, point.0))
            })
            .collect())
    })
}
