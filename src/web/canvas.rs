//! Builds a [`Drawing`]. All shapes of one class share a path, so that a large picture stays quick.

use std::fmt::Write;

use indexmap::IndexMap;

use super::geometry::Place;
use super::messages::{Caption, Drawing, LegendEntry, Path, Shapes};

/// Paths are painted in the order in which their classes first appear.
#[derive(Default)]
pub(crate) struct Canvas {
    /// The path commands of each class.
    paths: IndexMap<String, String>,
    captions: Vec<Caption>,
    pub legend: Vec<LegendEntry>,
}

impl Canvas {
    fn add(&mut self, class: &str, commands: std::fmt::Arguments) {
        let path = self.paths.entry(class.to_owned()).or_default();
        path.write_fmt(commands).expect("a string takes every write");
    }

    /// Has a class painted beneath all that appear later.
    pub fn reserve_layer(&mut self, class: &str) {
        self.add(class, format_args!(""));
    }

    pub fn line(&mut self, class: &str, [x1, y1]: Place, [x2, y2]: Place) {
        self.add(class, format_args!("M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}"));
    }

    pub fn disc(&mut self, class: &str, [x, y]: Place, radius: f64) {
        // An arc cannot end where it begins, so this one stops just short.
        let left = x - radius;
        self.add(class, format_args!("M{left:.1} {y:.1}a{radius} {radius} 0 1 0 0 -.01z"));
    }

    pub fn rectangle(&mut self, class: &str, [left, top]: Place, width: f64, height: f64) {
        self.add(class, format_args!("M{left:.1} {top:.1}h{width:.1}v{height:.1}h-{width:.1}z"));
    }

    pub fn caption(&mut self, class: &str, [x, y]: Place, text: String) {
        self.captions.push(Caption { class: class.to_owned(), x, y, text });
    }

    pub fn finish(self, title: &str, width: f64, height: f64) -> Drawing {
        let paths = self.paths.into_iter().map(|(class, commands)| Path { class, commands });
        Drawing::Shapes(Shapes {
            title: title.to_owned(),
            width,
            height,
            paths: paths.collect(),
            captions: self.captions,
            legend: self.legend,
        })
    }
}
