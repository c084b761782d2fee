//! Where the atoms are, and how well that spells a cost.

use serde::{Deserialize, Serialize};

use super::{Device, Matrix, cube, pairs, squared_distance, within};
use crate::text::Diagnostic;

/// The atoms' positions, in µm.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Register {
    /// One for each variable.
    pub atoms: Vec<[f64; 2]>,
    /// Places that suit empty traps, the best first. Others are found if these do not do.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub spare: Vec<[f64; 2]>,
}

/// How far the interactions U are from a matrix Q, over pairs.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Mismatch {
    /// The least ‖s·U − Q‖/‖Q‖ over all scales s: 0 is a perfect fit, and 1 none.
    pub shape: f64,
    /// That s.
    pub scale: f64,
    /// Σ|U − Q|.
    pub absolute: f64,
}

impl Register {
    /// Atoms at these positions.
    pub fn new(atoms: Vec<[f64; 2]>) -> Self {
        Self { atoms, spare: Vec::new() }
    }

    /// C₆/r⁶ between two atoms.
    pub fn interaction(&self, c6: f64, i: usize, j: usize) -> f64 {
        c6 / cube(squared_distance(self.atoms[i], self.atoms[j]))
    }

    /// # Panics
    /// If the matrix has fewer rows than there are atoms.
    pub fn mismatch(&self, q: &Matrix, c6: f64) -> Mismatch {
        let both = pairs(self.atoms.len()).map(|(i, j)| (self.interaction(c6, i, j), q[i][j]));
        let total =
            |term: &dyn Fn(f64, f64) -> f64| both.clone().map(|(u, q)| term(u, q)).sum::<f64>();
        let (scale, size) =
            (total(&|u, q| u * q) / total(&|u, _| u * u).max(1e-300), total(&|_, q| q * q));
        let shape = if size > 0.0 {
            (total(&|u, q| (scale * u - q) * (scale * u - q)) / size).sqrt()
        } else {
            0.0
        };
        Mismatch { shape, scale, absolute: total(&|u, q| (u - q).abs()) }
    }

    /// Stretched about the origin, and rounded so that Pulser finds each atom's trap again.
    pub(super) fn scaled(&self, factor: f64) -> Self {
        let scaled = |points: &[[f64; 2]]| {
            points
                .iter()
                .map(|point| point.map(|x| (x * factor * 1e6).round() / 1e6 + 0.0))
                .collect()
        };
        Self { atoms: scaled(&self.atoms), spare: scaled(&self.spare) }
    }

    /// Checks the positions against a device, and returns all traps: the atoms' and the empty ones.
    pub(crate) fn layout(&self, device: &Device) -> Result<Vec<[f64; 2]>, Diagnostic> {
        let (atoms, spacing) = (&self.atoms, device.limits.min_atom_distance.max(1e-3));
        device.admits(atoms.len())?;
        let radius = |point: &[f64; 2]| squared_distance(*point, [0.0; 2]).sqrt();
        atoms.iter().try_for_each(|atom| {
            within(radius(atom), device.limits.max_radial_distance.unwrap_or(1e6), "radius", " µm")
        })?;
        let are_apart = |a: [f64; 2], b: [f64; 2]| squared_distance(a, b).sqrt() >= spacing - 9e-7;
        if let Some((i, j)) = pairs(atoms.len()).find(|&(i, j)| !are_apart(atoms[i], atoms[j])) {
            let distance = squared_distance(atoms[i], atoms[j]).sqrt();
            return Err(Diagnostic::new(format!(
                "under the device's spacing limit: atoms {i} and {j} are {distance:.3} µm apart, where at least {spacing} µm is needed"
            )));
        }
        if let Some(traps) = device.fixed_traps() {
            let is_trapped = atoms
                .iter()
                .all(|atom| traps.iter().any(|trap| squared_distance(*trap, *atom) < 1e-12));
            return is_trapped.then(|| traps.to_vec()).ok_or_else(|| Diagnostic::new("outside the device's layout limit: each atom must be on a trap of its calibrated layout"));
        }
        let (needed, reach) = (device.traps_for(atoms.len()), (2.0 * device.radius()) as i32);
        let grid = (-reach..=reach)
            .flat_map(|x| (-reach..=reach).map(move |y| [x, y].map(|step| f64::from(step) / 2.0)));
        let (mut traps, mut candidates) = (
            atoms.clone(),
            self.spare.iter().copied().chain(grid).filter(|point| radius(point) < device.radius()),
        );
        while traps.len() < needed {
            let free = candidates.find(|&point| traps.iter().all(|&trap| are_apart(trap, point)));
            traps.push(free.ok_or_else(|| Diagnostic::new(format!("over the device's layout filling limit: these atoms need {needed} traps, and only {} fit", traps.len())))?);
        }
        let least = device.limits.min_layout_filling.unwrap_or(0.0);
        if needed > device.limits.min_layout_traps.unwrap_or(1)
            && (atoms.len() as f64) < least * needed as f64
        {
            return Err(Diagnostic::new(format!(
                "under the device's layout filling limit: at least {least} of the traps hold an atom"
            )));
        }
        Ok(traps)
    }
}
