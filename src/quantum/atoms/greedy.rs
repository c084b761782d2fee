//! Placing atoms one by one on the traps of a lattice.

use annealab_kernels::order::sort_by;

use super::device::within;
use super::geometry::{interaction, radius, squared_distance};
use super::{Device, Embedder, Matrix, Register};
use crate::model::tolerance::quantum::LATTICE_MARGIN;
use crate::text::Diagnostic;

/// While too few traps fit, the spacing shrinks by this share of the wanted one, so many times at most.
const SHRINK_STEP: f64 = 0.02;
const SHRINK_STEPS: u32 = 40;
/// The traps that are kept, unless the layout needs more.
const KEPT_TRAPS: usize = 200;
/// A triangular lattice's rows are 0.87 spacings apart, so it takes this many more to cover a disc.
const COVERING_FACTOR: f64 = 1.2;
/// Traps are ordered by their squared radius in thousandths, so that rounding does not break ties.
const ORDERING_PRECISION: f64 = 1000.0;

/// A regular layout of traps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Lattice {
    /// Six neighbours each.
    #[default]
    Triangular,
    /// Four neighbours each.
    Square,
}

/// Places atoms on a lattice, one by one.
///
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

impl Lattice {
    /// The lattice's points within a radius.
    fn points(self, spacing: f64, greatest_radius: f64) -> Vec<[f64; 2]> {
        // How far each row is shifted along the one below, and how far above it, in spacings.
        let [shift, height] = match self {
            Self::Triangular => [0.5, 0.75_f64.sqrt()],
            Self::Square => [0.0, 1.0],
        };
        let steps = (COVERING_FACTOR * greatest_radius / spacing) as i32;
        let mut points = Vec::new();
        for column in (-steps..=steps).map(f64::from) {
            for row in (-steps..=steps).map(f64::from) {
                let point = [spacing * (column + shift * row), spacing * height * row];
                if radius(point) < greatest_radius - LATTICE_MARGIN {
                    points.push(point);
                }
            }
        }
        points
    }
}

impl Greedy {
    /// The lattice at the widest spacing that gives so many traps, or else at the closest allowed.
    fn lattice_with(&self, traps: usize, device: &Device) -> Vec<[f64; 2]> {
        let closest = device.spacing() + LATTICE_MARGIN;
        for step in 0..SHRINK_STEPS {
            let spacing = self.spacing * (1.0 - SHRINK_STEP * f64::from(step));
            let points = self.lattice.points(spacing.max(closest), device.radius());
            if points.len() >= traps {
                return points;
            }
        }
        self.lattice.points(closest, device.radius())
    }

    /// The traps, the nearest to the middle first.
    fn traps(&self, device: &Device, atoms: usize) -> Vec<[f64; 2]> {
        let needed = device.traps_for(atoms);
        let mut traps = match device.fixed_traps() {
            Some(traps) => traps.to_vec(),
            None => self.lattice_with(needed, device),
        };
        sort_by(&mut traps, |&trap| {
            (squared_distance(trap, [0.0, 0.0]) * ORDERING_PRECISION).round()
        });
        traps.truncate(needed.max(KEPT_TRAPS));
        traps
    }
}

impl Embedder for Greedy {
    fn embed(&self, wanted: &Matrix, device: &Device) -> Result<Register, Diagnostic> {
        let atoms = wanted.len();
        device.admits(atoms)?;
        let traps = self.traps(device, atoms);
        within(atoms as f64, traps.len() as f64, "radius", " atoms on this lattice")?;
        let row = |&a: &[f64; 2]| {
            traps.iter().map(|&b| interaction(device.c6(), squared_distance(a, b))).collect()
        };
        let interactions: Vec<Vec<f64>> = traps.iter().map(row).collect();

        let placements =
            (0..atoms).map(|first| Placement::starting_with(first, wanted, &interactions));
        let mut best = placements.min_by(|a, b| a.error.total_cmp(&b.error)).unwrap_or_default();
        sort_by(&mut best.atoms, |atom| atom.var as f64);
        let positions = best.atoms.iter().map(|atom| traps[atom.trap]).collect();
        Ok(Register { atoms: positions, spare: traps }.rounded())
    }
}

struct PlacedAtom {
    var: usize,
    trap: usize,
}

#[derive(Default)]
struct Placement {
    atoms: Vec<PlacedAtom>,
    /// Σ|U − Q| over the pairs of those atoms.
    error: f64,
}

impl Placement {
    /// Puts `first` on the middle trap, and the others one by one. `interactions` are between traps.
    fn starting_with(first: usize, wanted: &Matrix, interactions: &Matrix) -> Self {
        let mut placement = Self { atoms: vec![PlacedAtom { var: first, trap: 0 }], error: 0.0 };
        let mut unplaced: Vec<usize> = (0..wanted.len()).filter(|&var| var != first).collect();
        while let Some(var) = placement.most_coupled(&unplaced, wanted) {
            unplaced.retain(|&other| other != var);
            // A trap that is taken has an infinite error, being at no distance from its atom.
            let errors =
                interactions.iter().map(|from_trap| placement.added_error(&wanted[var], from_trap));
            let (trap, error) =
                errors.enumerate().min_by(|(_, a), (_, b)| a.total_cmp(b)).unwrap_or_default();
            placement.atoms.push(PlacedAtom { var, trap });
            placement.error += error;
        }
        placement
    }

    /// The first of the variables with the largest total coupling to those that are placed.
    fn most_coupled(&self, unplaced: &[usize], wanted: &Matrix) -> Option<usize> {
        let coupling =
            |var: usize| self.atoms.iter().map(|atom| wanted[var][atom.var]).sum::<f64>();
        unplaced.iter().copied().rev().max_by(|&a, &b| coupling(a).total_cmp(&coupling(b)))
    }

    /// The error that one more atom adds, given its couplings and its trap's interactions.
    fn added_error(&self, couplings: &[f64], interactions: &[f64]) -> f64 {
        self.atoms.iter().map(|atom| (couplings[atom.var] - interactions[atom.trap]).abs()).sum()
    }
}
