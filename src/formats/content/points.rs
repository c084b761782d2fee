//! The shortest tour through points that are given by their coordinates.

use super::ProblemKind;
use super::columns::plain_name;
use crate::formats::{ReadOptions, Reading, tour};
use crate::text::Diagnostic;

/// The Earth's mean radius in kilometres.
const EARTH_RADIUS: f64 = 6371.0;

/// Which columns or fields hold the coordinates.
pub struct Axes {
    /// x, y and perhaps z; or longitude and latitude.
    pub columns: Vec<usize>,
    pub is_geographic: bool,
}

impl Axes {
    /// The axes among these names, if they are known ones.
    pub fn named(names: &[impl AsRef<str>]) -> Option<Self> {
        let names: Vec<String> = names.iter().map(|name| plain_name(name.as_ref())).collect();
        let column = |known: &[&str]| names.iter().position(|name| known.contains(&name.as_str()));
        let longitude = column(&["lon", "lng", "long", "longitude"]);
        if let (Some(longitude), Some(latitude)) = (longitude, column(&["lat", "latitude"])) {
            return Some(Self { columns: vec![longitude, latitude], is_geographic: true });
        }
        let mut columns = vec![
            column(&["x", "xcoord", "xcoordinate", "posx"])?,
            column(&["y", "ycoord", "ycoordinate", "posy"])?,
        ];
        columns.extend(column(&["z", "zcoord", "zcoordinate", "posz"]));
        Some(Self { columns, is_geographic: false })
    }
}

/// Each point has two or three coordinates. Distances are straight lines, or kilometres along the
/// Earth's surface, and are not rounded.
pub fn reading(
    points: &[Vec<f64>],
    is_geographic: bool,
    options: &ReadOptions,
) -> Result<Reading, Diagnostic> {
    if ProblemKind::chosen(options).is_some_and(|kind| kind != ProblemKind::Tour) {
        return Err(Diagnostic::new("coordinates can only be taken as tsp"));
    }
    if is_geographic && points.iter().any(|point| point[1].abs() > 90.0) {
        return Err(Diagnostic::new("a latitude is beyond 90 degrees"));
    }
    tour::check_size(points.len())?;
    let distance = if is_geographic { great_circle_distance } else { straight_distance };
    let from_point = |from: &Vec<f64>| points.iter().map(|to| distance(from, to)).collect();
    let places = points.iter().map(|point| [point[0], point[1]]).collect();
    let mut reading = tour::reading(points.iter().map(from_point).collect(), places)?;
    reading.description +=
        if is_geographic { ", kilometres on the globe" } else { ", straight-line distances" };
    if options.problem.is_none() {
        reading.warn(
            "The file holds coordinates and does not name a problem; read as a tour. Use --as tsp \
             to confirm that.",
        );
    }
    ProblemKind::Tour.offer_alone(&mut reading);
    Ok(reading)
}

fn straight_distance(from: &[f64], to: &[f64]) -> f64 {
    from.iter().zip(to).map(|(a, b)| (a - b) * (a - b)).sum::<f64>().sqrt()
}

/// The haversine formula, for a longitude and a latitude in degrees.
fn great_circle_distance(from: &[f64], to: &[f64]) -> f64 {
    let haversine = |degrees: f64| {
        let sine = libm::sin(degrees.to_radians() / 2.0);
        sine * sine
    };
    let narrowing = libm::cos(from[1].to_radians()) * libm::cos(to[1].to_radians());
    let of_angle = haversine(to[1] - from[1]) + narrowing * haversine(to[0] - from[0]);
    2.0 * EARTH_RADIUS * libm::asin(of_angle.sqrt().min(1.0))
}
