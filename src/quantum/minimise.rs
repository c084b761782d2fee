//! Local minimisers. A function that returns `None` ends the search, which keeps its best point.

use annealab_kernels::order::sort_by;

/// A point and its value.
pub(super) type Found = (Vec<f64>, f64);

pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn along(point: &[f64], way: &[f64], length: f64) -> Vec<f64> {
    point.iter().zip(way).map(|(x, way)| x + length * way).collect()
}

/// The value, and its slopes by central differences.
pub(super) fn differences<E>(
    point: &[f64],
    step: impl Fn(usize) -> f64,
    mut function: impl FnMut(&[f64]) -> Result<f64, E>,
) -> Result<(f64, Vec<f64>), E> {
    let mut shifted = |place: usize, by: f64| {
        let mut point = point.to_vec();
        point[place] += by;
        function(&point)
    };
    let slopes = (0..point.len()).map(|place| {
        Ok((shifted(place, step(place))? - shifted(place, -step(place))?) / (2.0 * step(place)))
    });
    let slopes = slopes.collect::<Result<_, E>>()?;
    Ok((function(point)?, slopes))
}

/// A function that gives its value and its gradient.
pub(super) type Sloped<'a> = &'a mut dyn FnMut(&[f64]) -> Option<(f64, Vec<f64>)>;

/// BFGS with backtracking, for variables and values of about 1. It ends once a step gains less
/// than `tolerance` and the slope is as good as flat.
pub(super) fn bfgs(
    mut point: Vec<f64>,
    steps: usize,
    tolerance: f64,
    function: Sloped,
) -> Option<Found> {
    const LONGEST: f64 = 0.3;
    let (size, (mut value, mut slope)) = (point.len(), function(&point)?);
    let mut inverse: Vec<Vec<f64>> =
        (0..size).map(|i| (0..size).map(|j| f64::from(i == j)).collect()).collect();
    'search: for step in 0..steps {
        let way: Vec<f64> = inverse.iter().map(|row| -dot(row, &slope)).collect();
        let (descent, mut length) = (
            dot(&way, &slope),
            (LONGEST / way.iter().fold(0.0, |most, way| way.abs().max(most))).min(1.0),
        );
        if descent.is_nan() || descent > -1e-3 * tolerance {
            break;
        }
        let (next, next_value, next_slope) = loop {
            let next = along(&point, &way, length);
            match function(&next) {
                Some((lower, slope)) if lower <= value + 1e-4 * length * descent => {
                    break (next, lower, slope);
                }
                Some(_) if length * descent < -1e-3 * tolerance => length *= 0.35,
                _ => break 'search,
            }
        };
        let (moved, turned, gain) =
            (along(&next, &point, -1.0), along(&next_slope, &slope, -1.0), value - next_value);
        (point, value, slope) = (next, next_value, next_slope);
        if gain < tolerance && dot(&slope, &slope) < 10.0 * tolerance {
            break;
        }
        let curvature = dot(&moved, &turned);
        if curvature <= 0.0 {
            // Where the function bends the wrong way, longer steps get out sooner.
            inverse.iter_mut().flatten().for_each(|entry| *entry *= 2.0);
            continue;
        }
        if step == 0 {
            inverse
                .iter_mut()
                .flatten()
                .for_each(|entry| *entry *= curvature / dot(&turned, &turned));
        }
        let image: Vec<f64> = inverse.iter().map(|row| dot(row, &turned)).collect();
        let stretch = 1.0 + dot(&turned, &image) / curvature;
        for (i, row) in inverse.iter_mut().enumerate() {
            for (j, entry) in row.iter_mut().enumerate() {
                *entry +=
                    (stretch * moved[i] * moved[j] - moved[i] * image[j] - image[i] * moved[j])
                        / curvature;
            }
        }
    }
    Some((point, value))
}

/// Nelder and Mead's simplex, which needs no slopes and bears noise.
pub(super) fn nelder_mead(
    start: Vec<f64>,
    steps: usize,
    tolerance: f64,
    function: &mut dyn FnMut(&[f64]) -> Option<f64>,
) -> Option<Found> {
    let (size, mut simplex) = (start.len(), Vec::<Found>::new());
    let mut at = |point: Vec<f64>| function(&point).map(|value| (point, value));
    let mut search = || {
        for corner in 0..=size {
            simplex.push(at(start
                .iter()
                .enumerate()
                .map(|(place, x)| x + 0.15 * f64::from(place + 1 == corner))
                .collect())?);
        }
        for _ in 0..steps {
            sort_by(&mut simplex, |corner| corner.1);
            (simplex[size].1 - simplex[0].1 > tolerance).then_some(())?;
            let middle: Vec<f64> = (0..size)
                .map(|place| {
                    simplex[..size].iter().map(|corner| corner.0[place]).sum::<f64>() / size as f64
                })
                .collect();
            let way = along(&middle, &simplex[size].0, -1.0);
            let mirrored = at(along(&middle, &way, 1.0))?;
            let trial = match mirrored.1 {
                value if value < simplex[0].1 => Some(at(along(&middle, &way, 2.0))?)
                    .filter(|far| far.1 < value)
                    .unwrap_or(mirrored),
                value if value < simplex[size - 1].1 => mirrored,
                value => {
                    at(along(&middle, &way, if value < simplex[size].1 { 0.5 } else { -0.5 }))?
                }
            };
            if trial.1 < simplex[size].1 {
                simplex[size] = trial;
                continue;
            }
            for corner in 1..=size {
                simplex[corner] =
                    at(along(&simplex[0].0, &along(&simplex[corner].0, &simplex[0].0, -1.0), 0.5))?;
            }
        }
        Some(())
    };
    search();
    simplex.into_iter().min_by(|a, b| a.1.total_cmp(&b.1))
}
