//! Where to draw things that have no place of their own.

use std::f64::consts::TAU;

pub(super) fn circle(count: usize) -> Vec<[f64; 2]> {
    (0..count)
        .map(|place| TAU * place as f64 / count as f64)
        .map(|angle| [angle.sin(), angle.cos()])
        .collect()
}

/// Fruchterman and Reingold's springs, from a circle. A weak pull keeps loose vertices near.
pub(super) fn springs(count: usize, edges: &[(u32, u32)]) -> Vec<[f64; 2]> {
    let (mut places, length) = (circle(count), 1.6 / (count as f64).sqrt());
    let rounds = (20_000_000 / (count * count + 1)).clamp(40, 400);
    for round in 0..rounds {
        let push = |here: &[f64; 2]| {
            places.iter().fold(here.map(|along| -1.5 * along), |force, there| {
                let (dx, dy) = (here[0] - there[0], here[1] - there[1]);
                let strength = length * length / (dx * dx + dy * dy + 1e-6);
                [force[0] + strength * dx, force[1] + strength * dy]
            })
        };
        let mut forces: Vec<[f64; 2]> = places.iter().map(push).collect();
        for (u, v) in edges.iter().map(|&(u, v)| (u as usize, v as usize)) {
            let offset = [0, 1].map(|axis| places[u][axis] - places[v][axis]);
            for axis in 0..2 {
                let pull = offset[axis] * offset[0].hypot(offset[1]) / length;
                (forces[u][axis], forces[v][axis]) =
                    (forces[u][axis] - pull, forces[v][axis] + pull);
            }
        }
        let reach = 0.2 * (1.0 - round as f64 / rounds as f64);
        for (place, force) in places.iter_mut().zip(forces) {
            let step = (reach / force[0].hypot(force[1])).min(1.0);
            *place = [place[0] + step * force[0], place[1] + step * force[1]];
        }
    }
    places
}

/// The places within a canvas and its margin, with y upwards. They keep their proportions, up to
/// a `stretch` sideways.
pub(super) fn fitted(
    places: &[[f64; 2]],
    [width, height]: [f64; 2],
    stretch: f64,
) -> Vec<[f64; 2]> {
    const MARGIN: f64 = 16.0;
    let [(left, right), (bottom, top)] =
        [0, 1].map(|axis| crate::web::plots::extent(places.iter().map(|place| place[axis])));
    let [across, up] = [(width, right - left), (height, top - bottom)]
        .map(|(room, span)| (room - 2.0 * MARGIN) / span.max(1e-300));
    let (across, up) = (across.min(stretch * up), up.min(across));
    let fit = |[x, y]: &[f64; 2]| {
        [
            width / 2.0 + (x - (left + right) / 2.0) * across,
            height / 2.0 - (y - (bottom + top) / 2.0) * up,
        ]
    };
    places.iter().map(fit).collect()
}
