//! Where to draw things that have no place of their own.

use std::f64::consts::TAU;

use crate::model::tolerance::display::LEAST_SQUARED_DISTANCE;
use crate::web::geometry::{Extent, Place};

/// The size of a picture, in pixels.
pub(super) const WIDTH: f64 = 640.0;
pub(super) const HEIGHT: f64 = 300.0;
const MARGIN: f64 = 16.0;

/// The repulsions that a layout may compute, over all its rounds.
const REPULSION_BUDGET: usize = 20_000_000;
/// The pull towards the centre, which keeps unconnected vertices near.
const GRAVITY: f64 = 1.5;
/// The furthest that a vertex moves in the first round.
const FIRST_REACH: f64 = 0.2;
/// The rounds in which an axis of a map is found.
const POWER_ITERATIONS: usize = 100;

/// Evenly spaced places on the unit circle.
pub(super) fn circle(count: usize) -> Vec<Place> {
    let place = |number: usize| {
        let angle = TAU * number as f64 / count as f64;
        [angle.sin(), angle.cos()]
    };
    (0..count).map(place).collect()
}

/// Fruchterman and Reingold's layout: all vertices repel each other, and edges pull like springs.
/// It starts from a circle, and its steps shrink to nothing.
pub(super) fn springs(count: usize, edges: &[(u32, u32)]) -> Vec<Place> {
    let mut places = circle(count);
    let edge_length = 1.6 / (count as f64).sqrt();
    let rounds = (REPULSION_BUDGET / (count * count + 1)).clamp(40, 400);
    for round in 0..rounds {
        let reach = FIRST_REACH * (1.0 - round as f64 / rounds as f64);
        let forces = forces(&places, edges, edge_length);
        for ([x, y], [force_x, force_y]) in places.iter_mut().zip(forces) {
            let step = (reach / force_x.hypot(force_y)).min(1.0);
            *x += step * force_x;
            *y += step * force_y;
        }
    }
    places
}

fn forces(places: &[Place], edges: &[(u32, u32)], edge_length: f64) -> Vec<[f64; 2]> {
    let mut forces: Vec<[f64; 2]> =
        places.iter().map(|&[x, y]| [-GRAVITY * x, -GRAVITY * y]).collect();
    for (&here, force) in places.iter().zip(&mut forces) {
        for &there in places {
            let [dx, dy] = offset(here, there);
            let strength = edge_length * edge_length / (dx * dx + dy * dy + LEAST_SQUARED_DISTANCE);
            push(force, [dx, dy], strength);
        }
    }
    for &(u, v) in edges {
        let [dx, dy] = offset(places[u as usize], places[v as usize]);
        let strength = dx.hypot(dy) / edge_length;
        push(&mut forces[u as usize], [dx, dy], -strength);
        push(&mut forces[v as usize], [dx, dy], strength);
    }
    forces
}

fn offset([x, y]: Place, [from_x, from_y]: Place) -> [f64; 2] {
    [x - from_x, y - from_y]
}

fn push([force_x, force_y]: &mut [f64; 2], [dx, dy]: [f64; 2], strength: f64) {
    *force_x += strength * dx;
    *force_y += strength * dy;
}

/// Scales places to fill a picture, with y upwards. They keep their proportions, but for a
/// sideways stretch by at most the factor `stretch`.
pub(super) fn fitted(places: &[Place], stretch: f64) -> Vec<Place> {
    let across = Extent::of(places.iter().map(|&[x, _]| x));
    let up = Extent::of(places.iter().map(|&[_, y]| y));
    // Places in a line have no extent one way, and yet the scale must be finite.
    let scale_to_fill = |room: f64, extent: Extent| {
        ((room - 2.0 * MARGIN) / extent.length().max(0.0)).min(f64::MAX)
    };
    let fills_width = scale_to_fill(WIDTH, across);
    let fills_height = scale_to_fill(HEIGHT, up);
    let x_scale = fills_width.min(stretch * fills_height);
    let y_scale = fills_height.min(fills_width);
    let fit = |&[x, y]: &Place| {
        [WIDTH / 2.0 + (x - across.middle()) * x_scale, HEIGHT / 2.0 - (y - up.middle()) * y_scale]
    };
    places.iter().map(fit).collect()
}

/// Places whose distances are near the given ones, by Torgerson's classical scaling: the two
/// leading eigenvectors of the centred squared distances. `distances` goes row by row.
pub(super) fn from_distances(count: usize, distances: &[f64]) -> Vec<Place> {
    let mut products = inner_products(count, distances);
    let across = take_leading_axis(count, &mut products);
    let up = take_leading_axis(count, &mut products);
    let places: Vec<Place> = across.into_iter().zip(up).map(|(x, y)| [x, y]).collect();
    let is_usable = places.iter().flatten().all(|coordinate| coordinate.is_finite());
    if is_usable { places } else { circle(count) }
}

/// The inner products of points that have these distances and their centre at the origin.
fn inner_products(count: usize, distances: &[f64]) -> Vec<f64> {
    let mut squares = Vec::new();
    for from in 0..count {
        for to in 0..count {
            let both_ways = distances[from * count + to] + distances[to * count + from];
            squares.push((both_ways / 2.0).powi(2));
        }
    }
    let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
    let row_means: Vec<f64> = squares.chunks(count).map(mean).collect();
    let whole_mean = mean(&row_means);
    let product = |(cell, square): (usize, &f64)| {
        (row_means[cell / count] + row_means[cell % count] - whole_mean - square) / 2.0
    };
    squares.iter().enumerate().map(product).collect()
}

/// The coordinates along the axis that explains most of the inner products, by power iteration.
/// That axis's part is taken out of them.
fn take_leading_axis(count: usize, products: &mut [f64]) -> Vec<f64> {
    let dot = |left: &[f64], right: &[f64]| left.iter().zip(right).map(|(a, b)| a * b).sum::<f64>();
    // Any start will do that has no pattern in common with the points.
    let mut axis: Vec<f64> = (1..=count).map(|point| (point as f64).powi(2).sin()).collect();
    let mut eigenvalue = 0.0;
    for _ in 0..POWER_ITERATIONS {
        let image: Vec<f64> = products.chunks(count).map(|row| dot(row, &axis)).collect();
        eigenvalue = dot(&image, &axis);
        let length = dot(&image, &image).sqrt();
        axis = image.iter().map(|coordinate| coordinate / length).collect();
    }
    for (cell, product) in products.iter_mut().enumerate() {
        *product -= eigenvalue * axis[cell / count] * axis[cell % count];
    }
    axis.iter().map(|coordinate| coordinate * eigenvalue.abs().sqrt()).collect()
}
