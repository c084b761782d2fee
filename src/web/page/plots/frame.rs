//! What all plots share: the axes, the colours, and the texts that show under the pointer.
//!
//! A user's text enters the SVG only through [`escaped`], or through plotters, which escapes too.

use std::error::Error;
use std::ops::Range;

use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;

use crate::model::tolerance::display::{SAME_ON_AN_AXIS, SHORTEST_AXIS};
use crate::web::geometry::{COLOURS, Extent, Place};
use crate::web::wording::number_text;

/// A point as plotters takes it: x, then y.
pub(super) type Point = (f64, f64);
/// The points of one line.
pub(crate) type Series = Vec<Point>;
type Chart<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;

/// The colours that are told apart easily as thin lines.
pub(crate) const SERIES_COLOURS: usize = 7;
/// Ticks of other sizes are written with an exponent.
const PLAIN_TICKS: Range<f64> = 1e-3..1e7;

// Sizes in pixels.
const WIDTH: u32 = 400;
const USUAL_HEIGHT: u32 = 230;
const MARGIN: u32 = 8;
const RIGHT_MARGIN: u32 = 20;
const X_LABELS_HEIGHT: u32 = 38;
const Y_LABELS_WIDTH: u32 = 76;
pub(super) const X_AXIS_LENGTH: u32 = WIDTH - MARGIN - Y_LABELS_WIDTH - RIGHT_MARGIN;
/// How near the pointer has to come to a point for its hint.
const HINT_RADIUS: i32 = 7;

/// The style sheet recolours a plot for light and dark. It takes black for the axes, and the blue
/// channel alone as the number of a colour in its palette.
pub(super) fn colour(number: usize) -> RGBColor {
    RGBColor(0, 0, 1 + (number % COLOURS) as u8)
}

pub(crate) fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// A text that shows while the pointer is over an area.
pub(super) struct Hint {
    pub corners: [Point; 2],
    pub text: String,
}

impl Hint {
    pub fn at(point: Point, text: String) -> Self {
        Self { corners: [point, point], text }
    }

    fn to_svg(&self, chart: &Chart) -> String {
        let [(x1, y1), (x2, y2)] = self.corners.map(|corner| chart.backend_coord(&corner));
        let padding = if (x1, y1) == (x2, y2) { HINT_RADIUS } else { 0 };
        format!(
            r#"<rect class="hint" x="{}" y="{}" width="{}" height="{}"><title>{}</title></rect>"#,
            x1.min(x2) - padding,
            y1.min(y2) - padding,
            (x1 - x2).abs() + 2 * padding,
            (y1 - y2).abs() + 2 * padding,
            escaped(&self.text)
        )
    }
}

#[derive(Clone, PartialEq)]
pub(crate) struct Axis {
    label: String,
    /// It may run from high to low.
    pub range: Range<f64>,
    scale: Scale,
}

/// What a place on an axis stands for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scale {
    Linear,
    /// Ten to its power.
    Logarithmic,
    /// A value by its distance from `origin`: the places 1, 2, 3 are 1, 10, 100 units above it, and
    /// negative places as far below. Within one unit it is linear.
    Around {
        origin: f64,
        unit: f64,
    },
}

impl Scale {
    pub fn place_of(self, value: f64) -> f64 {
        match self {
            Self::Linear => value,
            Self::Logarithmic => value.log10(),
            Self::Around { origin, unit } => match (value - origin) / unit {
                units @ -1.0..=1.0 => units,
                units => (1.0 + units.abs().log10()).copysign(units),
            },
        }
    }
}

impl Axis {
    pub fn new(label: &str, range: Range<f64>) -> Self {
        Self { label: label.to_owned(), range, scale: Scale::Linear }
    }

    /// The same axis, whose range is of places on this scale.
    pub(super) fn with_scale(self, scale: Scale) -> Self {
        Self { scale, ..self }
    }

    /// An axis from the least to the greatest of some values.
    pub fn spanning(label: &str, values: impl Iterator<Item = f64>) -> Self {
        let Extent { low, high } = Extent::of(values);
        Self::new(label, low..high.max(low + SHORTEST_AXIS))
    }

    /// An axis with a margin around some values.
    pub fn around(label: &str, values: impl Iterator<Item = f64>) -> Self {
        let extent = Extent::of(values);
        let margin = room_around_one_value(extent).unwrap_or(extent.length() / 12.0);
        Self::new(label, extent.low - margin..extent.high + margin)
    }

    pub fn length(&self) -> f64 {
        self.range.end - self.range.start
    }

    /// On a scale that is not linear, only whole places have a text.
    fn tick_text(&self, place: f64) -> String {
        let whole = place.round();
        match self.scale {
            Scale::Linear => self.linear_tick_text(place),
            _ if (place - whole).abs() > SAME_ON_AN_AXIS => String::new(),
            Scale::Logarithmic => power_of_ten(whole),
            Scale::Around { origin, .. } if whole == 0.0 => number_text(origin),
            Scale::Around { origin, unit } => {
                number_text(origin + unit * 10_f64.powf(whole.abs() - 1.0).copysign(whole))
            }
        }
    }

    /// A value with enough digits to tell it from its neighbours on this axis.
    fn linear_tick_text(&self, value: f64) -> String {
        let length = self.length().abs();
        if value.abs() < SAME_ON_AN_AXIS * length {
            return "0".to_owned();
        }
        let size = self.range.start.abs().max(self.range.end.abs());
        let digits = (size / length).log10().ceil().max(0.0) as usize + 2;
        let rounded: f64 = format!("{value:.digits$e}").parse().unwrap_or(value);
        if PLAIN_TICKS.contains(&value.abs()) && rounded.fract() == 0.0 {
            number_text(rounded)
        } else if PLAIN_TICKS.contains(&value.abs()) {
            rounded.to_string()
        } else {
            format!("{rounded:e}")
        }
    }
}

fn power_of_ten(exponent: f64) -> String {
    let written = format!("1e{exponent}");
    let plain = written.parse().ok().filter(|value: &f64| PLAIN_TICKS.contains(value));
    plain.map_or(written, |value| value.to_string())
}

/// If all values are the same, the room to leave on each side of them.
pub(super) fn room_around_one_value(extent: Extent) -> Option<f64> {
    let size = extent.high.abs();
    if extent.length() > SAME_ON_AN_AXIS * size {
        None
    } else if size.fract() == 0.0 {
        Some((size / 1000.0).max(2.0))
    } else {
        Some(size / 100.0)
    }
}

/// A plot's axes and height.
#[derive(Clone, PartialEq)]
pub(crate) struct Frame {
    pub x: Axis,
    pub y: Axis,
    pub height: u32,
}

impl Frame {
    pub fn new(x: Axis, y: Axis) -> Self {
        Self { x, y, height: USUAL_HEIGHT }
    }

    /// A frame whose axes are equally long.
    pub fn square(x: Axis, y: Axis) -> Self {
        Self { x, y, height: X_AXIS_LENGTH + X_LABELS_HEIGHT + 2 * MARGIN }
    }

    /// Where each axis begins and ends, as parts of the image's width and height from its top left.
    fn axis_ends(&self) -> [Range<f64>; 2] {
        let across = |pixels: u32| f64::from(pixels) / f64::from(WIDTH);
        let down = |pixels: u32| f64::from(pixels) / f64::from(self.height);
        [
            across(MARGIN + Y_LABELS_WIDTH)..across(WIDTH - RIGHT_MARGIN),
            down(self.height - MARGIN - X_LABELS_HEIGHT)..down(MARGIN),
        ]
    }

    /// Where a point lies in the image, as parts of its width and height. It stays within the axes.
    pub fn to_image(&self, [x, y]: Place) -> Place {
        let [across, down] = self.axis_ends();
        [rescaled(x, &self.x.range, &across), rescaled(y, &self.y.range, &down)]
    }

    /// The inverse of [`Frame::to_image`].
    pub fn to_axes(&self, [left, top]: Place) -> Place {
        let [across, down] = self.axis_ends();
        [rescaled(left, &across, &self.x.range), rescaled(top, &down, &self.y.range)]
    }

    /// The SVG of the axes, and of what `content` draws in them.
    pub(super) fn draw(
        &self,
        content: impl FnOnce(&mut Chart) -> Result<Vec<Hint>, Box<dyn Error>>,
    ) -> Option<String> {
        // Figures from a link may be of any size, and plotters would look for ticks for ever.
        if !(self.x.length().is_finite() && self.y.length().is_finite()) {
            return None;
        }
        let mut svg = String::new();
        let hints: String = {
            let area = SVGBackend::with_string(&mut svg, (WIDTH, self.height)).into_drawing_area();
            let mut chart = self.draw_axes(&area)?;
            let hints = content(&mut chart).ok()?;
            hints.iter().map(|hint| hint.to_svg(&chart)).collect()
        };
        Some(svg.replace("</svg>", &format!("{hints}</svg>")))
    }

    fn draw_axes<'a, 'b: 'a>(
        &self,
        area: &'a DrawingArea<SVGBackend<'b>, plotters::coord::Shift>,
    ) -> Option<Chart<'a, 'b>> {
        let mut chart = ChartBuilder::on(area)
            .margin(MARGIN)
            .margin_right(RIGHT_MARGIN)
            .x_label_area_size(X_LABELS_HEIGHT)
            .y_label_area_size(Y_LABELS_WIDTH)
            .build_cartesian_2d(self.x.range.clone(), self.y.range.clone())
            .ok()?;
        chart
            .configure_mesh()
            .disable_x_mesh()
            .max_light_lines(0)
            .x_labels(5)
            .y_labels(5)
            .label_style(("sans-serif", 15))
            .x_label_formatter(&|&value| self.x.tick_text(value))
            .y_label_formatter(&|&value| self.y.tick_text(value))
            .x_desc(&self.x.label)
            .y_desc(&self.y.label)
            .draw()
            .ok()?;
        Some(chart)
    }
}

/// The value that lies as far along `to` as this one does along `from`, but not past its ends.
fn rescaled(value: f64, from: &Range<f64>, to: &Range<f64>) -> f64 {
    let along = ((value - from.start) / (from.end - from.start)).clamp(0.0, 1.0);
    to.start + along * (to.end - to.start)
}
