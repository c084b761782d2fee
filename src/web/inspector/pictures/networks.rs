//! Pictures of dots and lines: a graph with coloured vertices, and a tour.

use super::colours::colouring;
use super::layout;
use crate::lang::outline::{Family, Route};
use crate::model::{Model, Value};
use crate::web::canvas::Canvas;
use crate::web::geometry::{Extent, Place, colour_class};

use crate::web::messages::{Drawing, LegendEntry};

/// Names go inside dots of more than this radius, if none has more than so many characters.
const ROOMY_RADIUS: f64 = 9.0;
const SHORT_NAME: usize = 3;
/// Other names go beneath their dots, if there are at most this many.
const MOST_NAMED_DOTS: usize = 16;
/// The room around the dots' centres, in pixels, which holds a name beneath one.
const SIDE_MARGIN: f64 = 40.0;
const TOP_MARGIN: f64 = 16.0;
const BOTTOM_MARGIN: f64 = 30.0;

/// An edge whose ends have the same value is drawn apart from the others.
pub(super) fn graph(
    family: &Family,
    model: &Model,
    values: &[Value],
    edges: &[(u32, u32)],
    places: &[Place],
) -> Drawing {
    let Sheet { places, width, height } = Sheet::around(places);
    let mut canvas = Canvas::default();
    for (u, v) in edges.iter().map(|&(u, v)| (u as usize, v as usize)) {
        let class = if values[u] == values[v] { "edge same" } else { "edge" };
        canvas.line(class, places[u], places[v]);
    }
    let colouring = colouring(family, model, values);
    let names = family.members.iter().map(|(name, _)| name.to_string()).collect();
    add_dots(&mut canvas, names, &colouring.classes, &places);
    canvas.legend = colouring.legend;
    for (class, meaning) in [("edge", "ends differ"), ("edge same", "ends agree")] {
        canvas.legend.push(LegendEntry { class: class.to_owned(), meaning: meaning.to_owned() });
    }
    canvas.finish(&family.name, width, height)
}

/// Cities without places of their own stand on a circle.
pub(super) fn tour(family: &Family, model: &Model, values: &[Value], places: &[Place]) -> Drawing {
    let Route { cities, stops } = Route::of(family, model, values);
    let places = if places.len() == cities.len() {
        places.to_vec()
    } else {
        layout::fitted(&layout::circle(cities.len()), 1.0)
    };
    let Sheet { places, width, height } = Sheet::around(&places);
    let mut canvas = Canvas::default();
    for (step, &from) in stops.iter().enumerate() {
        let to = stops[(step + 1) % stops.len()];
        canvas.line("route", places[from], places[to]);
    }
    let names = cities.iter().map(ToString::to_string).collect();
    add_dots(&mut canvas, names, &vec![colour_class(0); cities.len()], &places);
    canvas.finish(&family.name, width, height)
}

/// A picture that is no larger than its dots need, so that a narrow screen does not shrink it for nothing.
struct Sheet {
    places: Vec<Place>,
    width: f64,
    height: f64,
}

impl Sheet {
    fn around(places: &[Place]) -> Self {
        let across = Extent::of(places.iter().map(|&[x, _]| x));
        let down = Extent::of(places.iter().map(|&[_, y]| y));
        let moved = |&[x, y]: &Place| [x - across.low + SIDE_MARGIN, y - down.low + TOP_MARGIN];
        Self {
            places: places.iter().map(moved).collect(),
            width: (across.length().max(0.0) + 2.0 * SIDE_MARGIN).ceil(),
            height: (down.length().max(0.0) + TOP_MARGIN + BOTTOM_MARGIN).ceil(),
        }
    }
}

/// The dots, with their names where there is room.
fn add_dots(canvas: &mut Canvas, names: Vec<String>, classes: &[String], places: &[Place]) {
    let count = names.len();
    let radius = (70.0 / (count as f64).sqrt()).clamp(3.0, 12.0);
    let are_short = names.iter().all(|name| name.chars().count() <= SHORT_NAME);
    for ((name, class), &[x, y]) in names.into_iter().zip(classes).zip(places) {
        canvas.disc(&format!("dot {class}"), [x, y], radius);
        if radius > ROOMY_RADIUS && are_short {
            canvas.caption(&format!("on {class}"), [x, y], name);
        } else if count <= MOST_NAMED_DOTS {
            canvas.caption("", [x, y + radius + 8.0], name);
        }
    }
}
