//! Pictures of dots and lines: a graph with coloured vertices, and a tour.

use super::colours::colouring;
use super::layout::{self, HEIGHT, WIDTH};
use crate::lang::outline::{Family, Route};
use crate::model::{Label, Model, Value};
use crate::web::canvas::Canvas;
use crate::web::geometry::Place;

use crate::web::messages::Drawing;

/// A name goes inside a dot of more than this radius, if it has at most so many characters.
const ROOMY_RADIUS: f64 = 9.0;
const SHORT_NAME: usize = 3;
/// Other names go beneath their dots, if there are at most this many.
const MOST_NAMED_DOTS: usize = 16;

/// An edge whose ends have the same value is drawn apart from the others.
pub(super) fn graph(
    family: &Family,
    model: &Model,
    values: &[Value],
    edges: &[(u32, u32)],
    places: &[Place],
) -> Drawing {
    let mut canvas = Canvas::default();
    for (u, v) in edges.iter().map(|&(u, v)| (u as usize, v as usize)) {
        let class = if values[u] == values[v] { "edge same" } else { "edge" };
        canvas.line(class, places[u], places[v]);
    }
    let colouring = colouring(family, model, values);
    for (vertex, (name, _)) in family.members.iter().enumerate() {
        dot(&mut canvas, &colouring.classes[vertex], name, places[vertex], places.len());
    }
    canvas.legend = colouring.legend;
    canvas.finish(&family.name, WIDTH, HEIGHT)
}

/// Cities without places of their own stand on a circle.
pub(super) fn tour(family: &Family, model: &Model, values: &[Value], places: &[Place]) -> Drawing {
    let Route { cities, stops } = Route::of(family, model, values);
    let places = if places.len() == cities.len() {
        places.to_vec()
    } else {
        layout::fitted(&layout::circle(cities.len()), 1.0)
    };
    let mut canvas = Canvas::default();
    for (step, &from) in stops.iter().enumerate() {
        let to = stops[(step + 1) % stops.len()];
        canvas.line("route", places[from], places[to]);
    }
    for (city, &place) in cities.iter().zip(&places) {
        dot(&mut canvas, "c0", city, place, cities.len());
    }
    canvas.finish(&family.name, WIDTH, HEIGHT)
}

/// One of `count` dots, with its name where there is room.
fn dot(canvas: &mut Canvas, class: &str, name: &Label, [x, y]: Place, count: usize) {
    let radius = (70.0 / (count as f64).sqrt()).clamp(3.0, 12.0);
    canvas.disc(&format!("dot {class}"), [x, y], radius);
    let name = name.to_string();
    if radius > ROOMY_RADIUS && name.chars().count() <= SHORT_NAME {
        canvas.caption(&format!("on {class}"), [x, y], name);
    } else if count <= MOST_NAMED_DOTS {
        canvas.caption("", [x, y + radius + 8.0], name);
    }
}
