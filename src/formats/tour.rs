//! The model of a tour, whichever file its distances came from.

use super::Reading;
use crate::lang::outline::{Cell, Family, Picture, PictureKind};
use crate::model::{Limit, LimitExceeded};
use crate::problems::{Problem, Tsp};
use crate::text::Diagnostic;

/// Passes if a tour of this many cities can be built. Call it before making their distances.
pub(super) fn check_size(cities: usize) -> Result<(), LimitExceeded> {
    Limit::TERMS.check((cities as u64).saturating_pow(3))
}

/// The shortest round trip. `places` says where to draw each city, and may be empty.
pub(super) fn reading(
    distances: Vec<Vec<f64>>,
    places: Vec<[f64; 2]>,
) -> Result<Reading, Diagnostic> {
    let cities = distances.len();
    let model = Tsp { distances }.formulate()?;
    let mut members = Vec::new();
    for step in 0..cities {
        for city in 0..cities {
            let bit = model.var(step * cities + city);
            members.push(((step + 1, city + 1).into(), Cell::Var(bit)));
        }
    }
    let family = Family { name: "visit".into(), members };
    let mut reading = Reading::new(model, format!("travelling salesman, {cities} cities"));
    reading.outline.families.push(family.clone());
    reading.outline.pictures.push(Picture { kind: PictureKind::Tour, family, places });
    Ok(reading)
}
