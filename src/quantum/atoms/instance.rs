//! A QUBO in the form that atoms can take, and the way back.

use super::shapers::{PEAK, extremes};
use super::{Device, Embedder, Matrix, Register, cube, pairs};
use crate::model::{Bqm, Label, Vartype};
use crate::text::Diagnostic;

/// A cost with no negative coupling. Each variable of the QUBO is an atom, an atom's opposite, or fixed.
#[derive(Clone, Debug)]
pub struct Instance {
    matrix: Vec<Vec<f64>>,
    labels: Vec<Label>,
    /// For each variable: its atom, if it has one, and its value when that atom is not excited.
    sources: Vec<(Option<usize>, bool)>,
}

type Neighbours = Vec<Vec<(usize, f64)>>;

impl Instance {
    /// Flips variables to make every coupling positive. Where that fails, it first fixes those whose
    /// best value does not depend on the others. An atom that could never gain from being excited is left out.
    pub fn new(cost: &Bqm, device: &Device) -> Result<Self, Diagnostic> {
        let qubo = cost.to_vartype(Vartype::Binary);
        let mut around: Neighbours = vec![Vec::new(); qubo.len()];
        for pair in qubo.couplings() {
            around[pair.u as usize].push((pair.v as usize, pair.bias));
            around[pair.v as usize].push((pair.u as usize, pair.bias));
        }
        let mut fixed = vec![None; qubo.len()];
        let flips = flips(&around, &fixed).or_else(|_| {
            fix(qubo.linear(), &around, &mut fixed);
            flips(&around, &fixed)
        });
        let resting = flips.map_err(|[u, v]| {
            let message = format!("`{}` and `{}` have a negative coupling that no flipping or fixing removes, and atoms only repel", qubo.labels()[u], qubo.labels()[v]);
            Diagnostic::new(message).with_hint("use another solver, such as qaoa or anneal")
        })?;
        let gain = |var: usize| {
            let field = qubo.linear()[var]
                + around[var]
                    .iter()
                    .map(|&(other, bias)| bias * f64::from(resting[other]))
                    .sum::<f64>();
            if resting[var] { -field } else { field }
        };
        let kept: Vec<usize> =
            (0..qubo.len()).filter(|&var| fixed[var].is_none() && gain(var) < 0.0).collect();
        device.admits(kept.len())?;
        let sources: Vec<_> =
            (0..qubo.len()).map(|var| (kept.binary_search(&var).ok(), resting[var])).collect();
        let mut matrix = vec![vec![0.0; kept.len()]; kept.len()];
        for (atom, &var) in kept.iter().enumerate() {
            matrix[atom][atom] = gain(var);
            around[var]
                .iter()
                .filter_map(|&(other, bias)| Some((sources[other].0?, bias)))
                .for_each(|(other, bias)| matrix[atom][other] = bias.abs() / 2.0);
        }
        Ok(Self {
            matrix,
            labels: kept.iter().map(|&var| qubo.labels()[var].clone()).collect(),
            sources,
        })
    }

    /// Q, whose xᵀQx is the QUBO's energy but for a constant.
    pub fn matrix(&self) -> &Matrix {
        &self.matrix
    }

    /// The variable of each atom.
    pub fn labels(&self) -> &[Label] {
        &self.labels
    }

    pub(crate) fn sources(&self) -> &[(Option<usize>, bool)] {
        &self.sources
    }

    /// The QUBO's state for a measurement of the atoms.
    pub fn restore(&self, excited: &[bool]) -> Vec<bool> {
        self.sources
            .iter()
            .map(|&(atom, resting)| resting ^ atom.is_some_and(|atom| excited[atom]))
            .collect()
    }

    /// Places the atoms at the energy scale of the matched recipe, or the highest that the device has room for.
    pub fn place(&self, embedder: &dyn Embedder, device: &Device) -> Result<Register, Diagnostic> {
        let q = &self.matrix;
        let (strongest, closest) =
            (pairs(q.len()).map(|(i, j)| q[i][j]).fold(0.0, f64::max), 1.02 * device.spacing());
        let scale =
            (2.0 * PEAK / extremes(q).2).min(device.c6() / cube(closest * closest) / strongest);
        let wanted: Vec<Vec<f64>> =
            q.iter().map(|row| row.iter().map(|value| scale * value).collect()).collect();
        let register = embedder.embed(&wanted, device)?;
        let fitted =
            register.scaled(libm::pow(register.mismatch(&wanted, device.c6()).scale, -1.0 / 6.0));
        Ok(if strongest > 0.0 && fitted.layout(device).is_ok() { fitted } else { register })
    }
}

/// The value of each variable that is to count as not excited: ends of a negative coupling differ.
/// Failing that, a negative pair on a cycle that forbids it.
fn flips(around: &Neighbours, fixed: &[Option<bool>]) -> Result<Vec<bool>, [usize; 2]> {
    let mut resting = fixed.to_vec();
    for first in 0..around.len() {
        // Each variable comes with the last negative pair on the way to it.
        let (mut open, mut ways) = (vec![(first, None)], rustc_hash::FxHashMap::default());
        if resting[first].is_some() {
            continue;
        }
        resting[first] = Some(false);
        while let Some((var, way)) = open.pop() {
            for &(other, bias) in around[var].iter().filter(|(other, _)| fixed[*other].is_none()) {
                let (wanted, way) = (
                    resting[var].map(|value| value ^ (bias < 0.0)),
                    if bias < 0.0 { Some([var, other]) } else { way },
                );
                if resting[other].is_none() {
                    resting[other] = wanted;
                    ways.extend(way.map(|way| (other, way)));
                    open.push((other, way));
                } else if resting[other] != wanted {
                    return Err(way.or(ways.get(&other).copied()).unwrap_or([var, other]));
                }
            }
        }
    }
    Ok(resting.into_iter().flatten().collect())
}

/// Fixes each variable whose field has one sign whatever its free neighbours do.
fn fix(linear: &[f64], around: &Neighbours, fixed: &mut [Option<bool>]) {
    let mut is_changing = true;
    while std::mem::take(&mut is_changing) {
        for var in 0..linear.len() {
            let bound = |pick: fn(f64, f64) -> f64| {
                linear[var]
                    + around[var]
                        .iter()
                        .map(|&(other, bias)| {
                            fixed[other].map_or(pick(bias, 0.0), |value| bias * f64::from(value))
                        })
                        .sum::<f64>()
            };
            if fixed[var].is_none() && (bound(f64::min) >= 0.0 || bound(f64::max) <= 0.0) {
                (fixed[var], is_changing) = (Some(bound(f64::min) < 0.0), true);
            }
        }
    }
}
