//! What plots and pictures share: places, the extent of some values, and the palette's size.

/// A place in the plane: x, then y.
pub(crate) type Place = [f64; 2];

/// The colours of the style sheet, which has a class for each: `c0`, `c1` and so on.
pub(crate) const COLOURS: usize = 9;

/// The class of a colour. Past the last colour they begin again.
pub(crate) fn colour_class(number: usize) -> String {
    format!("c{}", number % COLOURS)
}

/// The least and the greatest of some values.
#[derive(Clone, Copy)]
pub(crate) struct Extent {
    pub low: f64,
    pub high: f64,
}

impl Extent {
    pub fn of(values: impl IntoIterator<Item = f64>) -> Self {
        let mut extent = Self { low: f64::MAX, high: f64::MIN };
        for value in values {
            extent.low = extent.low.min(value);
            extent.high = extent.high.max(value);
        }
        extent
    }

    pub fn length(self) -> f64 {
        self.high - self.low
    }

    pub fn middle(self) -> f64 {
        (self.low + self.high) / 2.0
    }
}
