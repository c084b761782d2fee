//! A QUBO in the form that atoms can take, and the way back.
//!
//! Atoms only repel, so no coupling may be negative. Letting an atom stand for a variable's negation
//! changes the sign of that variable's couplings. A variable's *resting value* is the one that it
//! has while its atom is not excited.

use super::geometry::{distance_for, interaction, strongest_coupling};
use super::shapers::{LinearTerms, PEAK_DETUNING};
use super::{Device, Embedder, Matrix, Register};
use crate::model::{Bqm, Label, Vartype};
use crate::text::Diagnostic;

/// The strongest pair is aimed at no less than this multiple of the device's spacing.
const SPACING_MARGIN: f64 = 1.02;

/// A cost with no negative coupling. Each variable of the QUBO is an atom, an atom's opposite, or fixed.
#[derive(Clone, Debug)]
pub struct Instance {
    matrix: Vec<Vec<f64>>,
    labels: Vec<Label>,
    sources: Vec<(Option<usize>, bool)>,
}

impl Instance {
    /// Flips variables to make every coupling positive. Where that fails, it first fixes those whose
    /// best value does not depend on the others. An atom that could never gain from being excited is left out.
    pub fn new(cost: &Bqm, device: &Device) -> Result<Self, Diagnostic> {
        let qubo = cost.to_vartype(Vartype::Binary);
        let mut graph = Graph::new(&qubo);
        let mut resting = graph.resting_values();
        if resting.is_err() {
            graph.fix_decided_variables();
            resting = graph.resting_values();
        }
        let resting = resting.map_err(|[u, v]| frustrated(&qubo.labels()[u], &qubo.labels()[v]))?;

        let needs_atom =
            |&var: &usize| graph.fixed[var].is_none() && graph.excitation_cost(var, &resting) < 0.0;
        let kept: Vec<usize> = (0..qubo.len()).filter(needs_atom).collect();
        device.admits(kept.len())?;
        let atom_of = |var: usize| kept.binary_search(&var).ok();
        let mut matrix = vec![vec![0.0; kept.len()]; kept.len()];
        for (atom, &var) in kept.iter().enumerate() {
            matrix[atom][atom] = graph.excitation_cost(var, &resting);
            for &(neighbour, bias) in &graph.neighbours[var] {
                if let Some(other) = atom_of(neighbour) {
                    // A symmetric matrix holds half of a coupling on each side.
                    matrix[atom][other] = bias.abs() / 2.0;
                }
            }
        }
        Ok(Self {
            matrix,
            labels: kept.iter().map(|&var| qubo.labels()[var].clone()).collect(),
            sources: (0..qubo.len()).map(|var| (atom_of(var), resting[var])).collect(),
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

    /// For each variable of the QUBO: its atom, if it has one, and its resting value.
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

    /// Places the atoms at the energy scale of the matched drive, or the highest that the device has room for.
    pub fn place(&self, embedder: &dyn Embedder, device: &Device) -> Result<Register, Diagnostic> {
        let q = &self.matrix;
        let strongest = strongest_coupling(q);
        let closest = SPACING_MARGIN * device.spacing();
        let matched_scale = 2.0 * PEAK_DETUNING / LinearTerms::of(q).largest;
        let highest_scale = interaction(device.c6(), closest * closest) / strongest;
        let scale = matched_scale.min(highest_scale);
        let wanted: Vec<Vec<f64>> =
            q.iter().map(|row| row.iter().map(|value| scale * value).collect()).collect();

        let register = embedder.embed(&wanted, device)?;
        // An embedder may get the shape right at another size, as one on a lattice does.
        let resized = register.scaled(distance_for(register.mismatch(&wanted, device.c6()).scale));
        Ok(if strongest > 0.0 && resized.layout(device).is_ok() { resized } else { register })
    }
}

fn frustrated(u: &Label, v: &Label) -> Diagnostic {
    let message = format!(
        "`{u}` and `{v}` have a negative coupling that no flipping or fixing removes, and atoms only repel"
    );
    Diagnostic::new(message).with_hint("use another solver, such as qaoa or anneal")
}

/// A QUBO as neighbour lists, with some variables fixed.
struct Graph<'a> {
    linear: &'a [f64],
    /// Each variable's neighbours, with the bias of their coupling.
    neighbours: Vec<Vec<(usize, f64)>>,
    fixed: Vec<Option<bool>>,
}

impl<'a> Graph<'a> {
    fn new(qubo: &'a Bqm) -> Self {
        let mut neighbours = vec![Vec::new(); qubo.len()];
        for pair in qubo.couplings() {
            neighbours[pair.u as usize].push((pair.v as usize, pair.bias));
            neighbours[pair.v as usize].push((pair.u as usize, pair.bias));
        }
        Self { linear: qubo.linear(), neighbours, fixed: vec![None; qubo.len()] }
    }

    /// What setting a variable to 1 costs, where `term` says what each of its couplings adds.
    fn field(&self, var: usize, term: impl Fn(usize, f64) -> f64) -> f64 {
        let terms = self.neighbours[var].iter().map(|&(neighbour, bias)| term(neighbour, bias));
        self.linear[var] + terms.sum::<f64>()
    }

    /// The change in cost from exciting this variable's atom alone.
    fn excitation_cost(&self, var: usize, resting: &[bool]) -> f64 {
        let field = self.field(var, |neighbour, bias| bias * f64::from(resting[neighbour]));
        if resting[var] { -field } else { field }
    }

    /// Resting values that differ across each negative coupling and agree across each positive one,
    /// among the free variables. If a cycle forbids that, the error is a negative pair near it.
    fn resting_values(&self) -> Result<Vec<bool>, [usize; 2]> {
        let mut resting = self.fixed.clone();
        // The last negative pair on the way to each variable.
        let mut last_negative = vec![None; resting.len()];
        for first in 0..resting.len() {
            if resting[first].is_some() {
                continue;
            }
            resting[first] = Some(false);
            let mut stack = vec![first];
            while let Some(var) = stack.pop() {
                for &(neighbour, bias) in &self.neighbours[var] {
                    if self.fixed[neighbour].is_some() {
                        continue;
                    }
                    let wanted = resting[var].map(|value| value ^ (bias < 0.0));
                    let negative =
                        if bias < 0.0 { Some([var, neighbour]) } else { last_negative[var] };
                    if resting[neighbour].is_none() {
                        resting[neighbour] = wanted;
                        last_negative[neighbour] = negative;
                        stack.push(neighbour);
                    } else if resting[neighbour] != wanted {
                        return Err(negative
                            .or(last_negative[neighbour])
                            .unwrap_or([var, neighbour]));
                    }
                }
            }
        }
        Ok(resting.into_iter().flatten().collect())
    }

    /// Fixes each variable whose field has one sign whatever its free neighbours do, until none is left.
    fn fix_decided_variables(&mut self) {
        let mut has_changed = true;
        while has_changed {
            has_changed = false;
            for var in 0..self.fixed.len() {
                if self.fixed[var].is_none() {
                    self.fixed[var] = self.decided_value(var);
                    has_changed |= self.fixed[var].is_some();
                }
            }
        }
    }

    fn decided_value(&self, var: usize) -> Option<bool> {
        let bound = |extreme: fn(f64, f64) -> f64| {
            self.field(var, |neighbour, bias| match self.fixed[neighbour] {
                Some(value) => bias * f64::from(value),
                None => extreme(bias, 0.0),
            })
        };
        if bound(f64::min) >= 0.0 {
            Some(false)
        } else if bound(f64::max) <= 0.0 {
            Some(true)
        } else {
            None
        }
    }
}
