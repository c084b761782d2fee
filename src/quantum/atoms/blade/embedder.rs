//! Running BLaDE from several starts, and choosing among the results.

use annealab_kernels::random;

use super::fit::{Room, fit};
use super::relax::relax;
use crate::quantum::atoms::geometry::strongest_coupling;
use crate::quantum::atoms::{Device, Embedder, Greedy, Matrix, Register};
use crate::text::Diagnostic;

/// A start costs the square of the number of atoms. There are as many as this budget pays for.
const START_BUDGET: u64 = 3000;
const MOST_STARTS: u64 = 16;
/// The fit's springs give a little, so they are set this far inside the device's limits.
const SPACING_MARGIN: f64 = 1.01;
const RADIUS_MARGIN: f64 = 0.99;

/// Places atoms freely: the best of several seeded starts, of which one is the greedy layout.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Blade {
    /// The seed of the starts.
    pub seed: u64,
}

impl Embedder for Blade {
    fn embed(&self, wanted: &Matrix, device: &Device) -> Result<Register, Diagnostic> {
        let greedy = Greedy::default().embed(wanted, device)?;
        let strongest = strongest_coupling(wanted);
        if strongest == 0.0 || device.fixed_traps().is_some() {
            return Ok(greedy);
        }
        let unit = libm::pow(device.c6() / strongest, 1.0 / 6.0);
        let target: Vec<Vec<f64>> =
            wanted.iter().map(|row| row.iter().map(|value| value / strongest).collect()).collect();
        let room = Room {
            spacing: SPACING_MARGIN * device.spacing() / unit,
            radius: RADIUS_MARGIN * device.radius() / unit,
        };

        let random_starts = (START_BUDGET / (wanted.len() as u64).pow(2)).clamp(1, MOST_STARTS);
        let relaxed =
            |start| relax(&target, room.radius / room.spacing, &mut random(self.seed, start));
        let mut starts: Vec<_> = (0..random_starts).map(relaxed).collect();
        starts.push(greedy.scaled(1.0 / unit).atoms);

        let fitted = starts.iter().filter_map(|atoms| fit(&target, room, atoms));
        let registers = fitted.map(|atoms| Register::new(atoms).scaled(unit));
        let allowed = registers.filter(|register| register.layout(device).is_ok());
        let error = |register: &Register| register.mismatch(wanted, device.c6()).shape;
        match allowed.min_by(|a, b| error(a).total_cmp(&error(b))) {
            Some(best) if error(&best) <= error(&greedy) => Ok(best),
            _ => Ok(greedy),
        }
    }
}
