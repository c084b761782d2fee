//! Placing atoms one by one on the traps of a lattice.

use annealab_kernels::order::sort_by;

use super::{Device, Embedder, Matrix, Register, cube, squared_distance};
use crate::text::Diagnostic;

/// A regular layout of traps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Lattice {
    /// Six neighbours each.
    #[default]
    Triangular,
    /// Four neighbours each.
    Square,
}

/// Next comes the variable most coupled to those placed, on the trap that fits it best. Each
/// variable is tried as the first. A device that takes no new layouts has its own traps used.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Greedy {
    /// The pattern of the traps.
    pub lattice: Lattice,
    /// The distance between them in µm. It shrinks if too few traps fit.
    pub spacing: f64,
}

impl Default for Greedy {
    fn default() -> Self {
        Self { lattice: Lattice::Triangular, spacing: 7.0 }
    }
}

impl Greedy {
    /// The traps, the nearest to the middle first.
    fn traps(&self, device: &Device, atoms: usize) -> Vec<[f64; 2]> {
        let ([slant, rise], least) = (
            if self.lattice == Lattice::Square { [0.0, 1.0] } else { [0.5, 0.75_f64.sqrt()] },
            device.spacing() + 1e-4,
        );
        let at = |spacing: f64| {
            let reach = (1.2 * device.radius() / spacing) as i32;
            let steps = (-reach..=reach)
                .flat_map(|a| (-reach..=reach).map(move |b| (f64::from(a), f64::from(b))));
            let points = steps.map(|(a, b)| [spacing * (a + slant * b), spacing * rise * b]);
            points
                .filter(|&point| squared_distance(point, [0.0; 2]).sqrt() < device.radius() - 1e-4)
                .collect::<Vec<_>>()
        };
        let mut spacings =
            (0..40).map(|step| (self.spacing * (1.0 - 0.02 * f64::from(step))).max(least)).map(at);
        let fitting = || {
            spacings
                .find(|traps| traps.len() >= device.traps_for(atoms))
                .unwrap_or_else(|| at(least))
        };
        let mut traps = device.fixed_traps().map_or_else(fitting, <[_]>::to_vec);
        sort_by(&mut traps, |&trap| (squared_distance(trap, [0.0; 2]) * 1e3).round());
        traps.truncate(device.traps_for(atoms).max(200));
        traps
    }
}

impl Embedder for Greedy {
    fn embed(&self, wanted: &Matrix, device: &Device) -> Result<Register, Diagnostic> {
        let (size, traps) = (wanted.len(), self.traps(device, wanted.len()));
        device.admits(size)?;
        super::within(size as f64, traps.len() as f64, "radius", " atoms on this lattice")?;
        let strengths: Vec<Vec<f64>> = traps
            .iter()
            .map(|&a| traps.iter().map(|&b| device.c6() / cube(squared_distance(a, b))).collect())
            .collect();
        let from = |first: usize| {
            let (mut placed, mut open, mut total) =
                (vec![(first, 0)], Vec::from_iter((0..size).filter(|&var| var != first)), 0.0);
            loop {
                let pull = |place: &usize| {
                    placed.iter().map(|&(other, _)| wanted[open[*place]][other]).sum::<f64>()
                };
                let Some(place) = (0..open.len()).rev().max_by(|a, b| pull(a).total_cmp(&pull(b)))
                else {
                    return (total, placed);
                };
                let var = open.remove(place);
                // A taken trap is infinitely far off, being at no distance from its atom.
                let errors = strengths.iter().map(|row| {
                    placed
                        .iter()
                        .map(|&(other, theirs)| (wanted[var][other] - row[theirs]).abs())
                        .sum::<f64>()
                });
                let (trap, error) =
                    errors.enumerate().min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
                placed.push((var, trap));
                total += error;
            }
        };
        let (_, mut placed) =
            (0..size).map(from).min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
        sort_by(&mut placed, |entry| entry.0 as f64);
        Ok(Register { atoms: placed.iter().map(|&(_, trap)| traps[trap]).collect(), spare: traps }
            .scaled(1.0))
    }
}
