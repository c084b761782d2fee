//! BLaDE: atoms move freely under forces, first in extra dimensions where they can pass each other.
//! BFGS then finishes the fit, within the device's limits.

use annealab_kernels::{Random, random};
use rand::Rng;

use super::{Device, Embedder, Greedy, Matrix, Register, cube, pairs, squared_distance};
use crate::quantum::minimise::bfgs;
use crate::text::Diagnostic;

/// The dimension that each stage takes away, if any.
const STAGES: [Option<usize>; 4] = [Some(4), Some(3), Some(2), None];
const STEPS: usize = 200;

/// The best of several seeded starts, of which one is the greedy layout.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Blade {
    /// The seed of the starts.
    pub seed: u64,
}

impl Embedder for Blade {
    fn embed(&self, wanted: &Matrix, device: &Device) -> Result<Register, Diagnostic> {
        let (size, greedy) = (wanted.len(), Greedy::default().embed(wanted, device)?);
        let strongest = pairs(size).map(|(i, j)| wanted[i][j]).fold(0.0, f64::max);
        if strongest == 0.0 || device.fixed_traps().is_some() {
            return Ok(greedy);
        }
        // The unit of length is the distance of the strongest pair.
        let unit = libm::pow(device.c6() / strongest, 1.0 / 6.0);
        let target: Vec<Vec<f64>> =
            wanted.iter().map(|row| row.iter().map(|value| value / strongest).collect()).collect();
        let limits = [1.01 * device.spacing() / unit, 0.99 * device.radius() / unit];
        let starts = (0..(3000 / (size * size) as u64).clamp(1, 16))
            .map(|start| relax(&target, limits[1] / limits[0], &mut random(self.seed, start)));
        let finished = starts
            .chain([greedy.scaled(1.0 / unit).atoms])
            .filter_map(|atoms| Some(Register::new(finish(&target, limits, atoms)?).scaled(unit)));
        let error = |register: &Register| register.mismatch(wanted, device.c6()).shape;
        let best = finished
            .filter(|register| register.layout(device).is_ok())
            .min_by(|a, b| error(a).total_cmp(&error(b)));
        Ok(best.filter(|best| error(best) <= error(&greedy)).unwrap_or(greedy))
    }
}

fn relax(target: &Matrix, ratio: f64, rng: &mut Random) -> Vec<[f64; 2]> {
    let size = target.len();
    let mut points: Vec<[f64; 5]> =
        (0..size).map(|_| std::array::from_fn(|_| rng.random())).collect();
    for (leaving, step) in
        STAGES.into_iter().flat_map(|leaving| (0..STEPS).map(move |step| (leaving, step)))
    {
        let strengths: Vec<f64> = pairs(size)
            .map(|(i, j)| 1.0 / cube(squared_distance(points[i], points[j]).max(1e-6)))
            .collect();
        let fit = pairs(size).zip(&strengths).map(|((i, j), u)| target[i][j] * u).sum::<f64>()
            / strengths.iter().map(|u| u * u).sum::<f64>();
        let (stretch, strength) =
            (libm::pow(fit, -1.0 / 6.0), |distance: f64| libm::pow(distance, -1.0 / 6.0));
        points.iter_mut().flatten().for_each(|x| *x *= stretch);
        let errors =
            pairs(size).zip(&strengths).map(|((i, j), u)| (i, j, target[i][j] - fit * u, fit * u));
        let largest = errors.clone().map(|entry| entry.2.abs()).fold(0.0, f64::max);
        let (mut forces, mut pace) = (vec![[0.0; 5]; size], f64::INFINITY);
        for (i, j, error, now) in errors.filter(|entry| entry.2.abs() > 0.1 * largest) {
            // No pair is moved more than half way to where most of its error would be gone.
            pace =
                pace.min((strength(now + 0.9 * error) - strength(now)).abs() / 2.0 / error.abs());
            for axis in 0..5 {
                let pull = error * (points[j][axis] - points[i][axis]) / strength(now);
                (forces[i][axis], forces[j][axis]) =
                    (forces[i][axis] + pull, forces[j][axis] - pull);
            }
        }
        for axis in 0..5 {
            points
                .iter_mut()
                .zip(&forces)
                .for_each(|(point, force)| point[axis] += pace.min(1e3) * force[axis]);
            let middle = points.iter().map(|point| point[axis]).sum::<f64>() / size as f64;
            let left = (STEPS - step - 1) as f64 / (STEPS - step) as f64;
            let width = if leaving == Some(axis) {
                left * points.iter().map(|point| (point[axis] - middle).abs()).fold(0.0, f64::max)
            } else {
                ratio
            };
            points
                .iter_mut()
                .for_each(|point| point[axis] = (point[axis] - middle).max(-width).min(width));
        }
    }
    points.iter().map(|point| [point[0], point[1]]).collect()
}

/// Least squares on the interactions, with springs against the least spacing and the greatest radius.
fn finish(
    target: &Matrix,
    [spacing, radius]: [f64; 2],
    atoms: Vec<[f64; 2]>,
) -> Option<Vec<[f64; 2]>> {
    const SPRING: f64 = 30.0;
    let mut misfit = |flat: &[f64]| {
        let (points, mut slopes, mut total) = (flat.as_chunks::<2>().0, vec![0.0; flat.len()], 0.0);
        for (i, j) in pairs(points.len()) {
            let square = squared_distance(points[i], points[j]).max(1e-6);
            let (strength, distance) = (1.0 / cube(square), square.sqrt());
            let (error, squeeze) = (strength - target[i][j], (spacing - distance).max(0.0));
            total += error * error + SPRING * squeeze * squeeze;
            for axis in 0..2 {
                let slope = (-12.0 * error * strength / square - 2.0 * SPRING * squeeze / distance)
                    * (points[i][axis] - points[j][axis]);
                (slopes[2 * i + axis], slopes[2 * j + axis]) =
                    (slopes[2 * i + axis] + slope, slopes[2 * j + axis] - slope);
            }
        }
        for (point, slope) in points.iter().zip(slopes.chunks_mut(2)) {
            let distance = squared_distance(*point, [0.0; 2]).sqrt().max(radius);
            total += SPRING * (distance - radius) * (distance - radius);
            (0..2).for_each(|axis| {
                slope[axis] += 2.0 * SPRING * (distance - radius) * point[axis] / distance
            });
        }
        Some((total, slopes))
    };
    let (flat, _) = bfgs(atoms.concat(), 400, 1e-13, &mut misfit)?;
    Some(flat.as_chunks().0.to_vec())
}
