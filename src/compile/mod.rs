//! From a [`Model`] to a QUBO, with the way back.
//!
//! Unless a warning says otherwise, the QUBO's ground states decode to exactly the optima of a
//! feasible model, and its ground energy is the optimum, negated for a maximisation.
//!
//! ```
//! use annealab::{compile::compile, model::Model};
//!
//! let mut model = Model::new();
//! let k = model.integer("k", 0, 6)?;
//! model.maximize(k)?;
//! let compiled = compile(&model, &Default::default()).unwrap();
//! assert_eq!(compiled.qubo().linear(), [-1.0, -2.0, -3.0]);
//! assert_eq!(compiled.decode(&model, &[true, false, true]), [4.0]);
//! # Ok::<(), annealab::model::ModelError>(())
//! ```

mod bits;
mod encoding;
mod lower;
mod matrix;
mod origin;
mod penalty;
mod permutation;
mod range;
mod reduce;
mod row;
pub(crate) mod standard;
mod weights;

use bits::Bits;
use encoding::{Code, Decoder};
use lower::Lowering;
pub use matrix::penalised_matrix;
pub use origin::Origin;
use serde::{Deserialize, Serialize};

use crate::model::{Algebra, Bqm, Coupling, Label, Model, Polynomial, Term, Var, Vartype};
use crate::structure::Flattened;
use crate::text::Diagnostic;

/// Departures from the exact QUBO, and a check on it. The default needs none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Options {
    /// A factor on every automatic penalty weight. Below 1 the QUBO is inexact.
    pub penalty: Option<f64>,
    /// Inexact: an inequality that would need slack bits costs `−λ₁·h + λ₂·h²` instead, where h
    /// is its room to spare in whole units (Montañez-Barrera et al., arXiv:2211.13914).
    pub unbalanced: Option<[f64; 2]>,
    /// The share of its largest coefficient that a device resolves. A finer objective is warned about.
    pub resolution: Option<f64>,
}

/// What one constraint costs in the QUBO.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Cost {
    /// The price of its smallest violation; `None` where it needs no penalty.
    pub weight: Option<f64>,
    /// The bits that it adds.
    pub bits: usize,
}

/// A model's QUBO and the way back from its bits.
#[derive(Clone, Debug)]
pub struct Compiled {
    qubo: Bqm,
    warnings: Vec<String>,
    origins: Vec<Origin>,
    costs: Vec<Cost>,
    /// The smallest coefficient of the objective.
    finest: f64,
    decoders: Vec<Decoder>,
    choices: Vec<Code>,
}

impl Compiled {
    /// The energy over bits, to be minimised.
    pub fn qubo(&self) -> &Bqm {
        &self.qubo
    }

    /// Where the QUBO may differ from the model.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// What each bit came from.
    pub fn origins(&self) -> &[Origin] {
        &self.origins
    }

    /// The cost of each of the model's constraints.
    pub fn costs(&self) -> &[Cost] {
        &self.costs
    }

    /// The QUBO's largest coefficient over the objective's smallest: what a device has to resolve.
    pub fn dynamic_range(&self) -> f64 {
        let biases = self.qubo.couplings().iter().map(|pair| &pair.bias).chain(self.qubo.linear());
        biases.map(|bias| bias.abs() / self.finest).fold(1.0, f64::max)
    }

    /// The point of the model that these bits stand for, with its fixed variables restored. Its
    /// values are legal whatever the bits.
    ///
    /// # Panics
    /// If the model is not the one that was compiled, or there are too few bits.
    pub fn decode(&self, model: &Model, bits: &[bool]) -> Vec<f64> {
        let chosen: Vec<u64> = self.choices.iter().map(|code| code.read(bits)).collect();
        let value = |decoder: &Decoder| match decoder {
            Decoder::Constant(value) => *value,
            Decoder::Bit(bit, values) => values[usize::from(bits[bit.index()])],
            Decoder::Grid(grid) => grid.1.nth(grid.0.read(bits)),
            Decoder::Case(discrete, case) => f64::from(chosen[*discrete] == *case),
        };
        let mut point: Vec<f64> = self.decoders.iter().map(value).collect();
        model.complete(&mut point);
        point
    }

    /// Each variable as a linear polynomial in the bits, and 0 for one that follows from the others.
    pub(crate) fn spellings(&self) -> Vec<Polynomial> {
        let spelling = |decoder: &Decoder| match decoder {
            Decoder::Constant(value) => (*value).into(),
            Decoder::Bit(bit, [low, high]) => (high - low) * *bit + *low,
            Decoder::Grid(grid) => grid.1.step().unwrap_or(0.0) * grid.0.spelling() + grid.1.nth(0),
            Decoder::Case(discrete, case) => self.choices[*discrete].equals(*case as usize),
        };
        self.decoders.iter().map(spelling).collect()
    }

    /// The bits that spell a point. Slack and product bits are left open.
    pub(crate) fn spell(&self, point: &[f64]) -> Vec<Option<bool>> {
        let mut bits = vec![None; self.qubo.len()];
        for (decoder, &value) in self.decoders.iter().zip(point) {
            match decoder {
                Decoder::Bit(bit, [_, high]) => bits[bit.index()] = Some(value == *high),
                Decoder::Grid(grid) => grid.0.write(
                    ((value - grid.1.nth(0)) / grid.1.step().unwrap_or(1.0)).round() as u64,
                    &mut bits,
                ),
                Decoder::Case(discrete, case) if value == 1.0 => {
                    self.choices[*discrete].write(*case, &mut bits)
                }
                _ => {}
            }
        }
        bits
    }
}

/// An equality on bits as a body with whole coefficients and no constant, and its right-hand side.
pub(crate) fn whole_equality(condition: &crate::model::Condition) -> Option<(Polynomial, f64)> {
    let (row, is_exact) = row::Row::unclamped(&condition.body, condition.relation);
    (is_exact && !row.is_negated && row.lower == row.upper).then_some((row.body, row.lower))
}

/// Spells the variables in bits, turns constraints into penalties, and reduces the degree to 2.
pub fn compile(model: &Model, options: &Options) -> Result<Compiled, Diagnostic> {
    let [first, second] = options.unbalanced.map_or([None; 2], |pair| pair.map(Some));
    let given = [
        ("penalty", options.penalty),
        ("resolution", options.resolution),
        ("unbalanced", first),
        ("unbalanced", second),
    ];
    if let Some((name, _)) = given
        .iter()
        .find(|entry| entry.1.is_some_and(|number| !(number.is_finite() && number > 0.0)))
    {
        return Err(Diagnostic::new(format!("the setting `{name}` must be above zero")));
    }
    let mut compiled = match model.vartype().filter(|_| model.objective().degree() <= 2) {
        Some(vartype) => copy(model, vartype)?,
        None => build(model.bounded().as_ref().unwrap_or(model), options)?,
    };
    let range = compiled.dynamic_range();
    if options.resolution.is_some_and(|resolution| range * resolution > 1.0) {
        compiled.warnings.push(format!(
            "The largest coefficient is {range:.0} times the objective's finest, more than the device resolves."
        ));
    }
    Ok(compiled)
}

fn build(model: &Model, options: &Options) -> Result<Compiled, Diagnostic> {
    let mut lowering = Lowering::encode(model)?;
    let energy = lowering.energy(model, options.unbalanced)?;
    let Lowering { mut bits, decoders, choices, .. } = lowering;
    let (finest, mut costs) = (finest(&energy), vec![Cost::default(); model.constraints().len()]);
    // A point of the model says nothing about a QUBO that only approximates it.
    let feasible =
        || bits.warnings.is_empty().then(|| Flattened::quick_feasible_energy(model)).flatten();
    let thresholds = match bits.penalties.len() {
        0 => Vec::new(),
        _ => weights::thresholds(&energy, &bits.penalties, bits.origins.len(), feasible),
    };
    let mut terms = add_penalties(energy, &thresholds, &mut bits, &mut costs, options).into_terms();
    reduce::reduce_degree(&mut terms, &mut bits)?;
    let Bits { origins, warnings, .. } = bits;
    for origin in &origins {
        if let Origin::Constraint(position) = *origin {
            costs[position].bits += 1;
        }
    }
    for (cost, constraint) in
        costs.iter_mut().zip(model.constraints()).filter(|pair| !pair.1.is_hard())
    {
        cost.weight = Some(constraint.strength.price(1.0));
    }
    let qubo = to_bqm(terms, origin::labels(model, &origins), Vartype::Binary)?;
    Ok(Compiled { qubo, warnings, origins, costs, finest, decoders, choices })
}

/// The quick way for a model that is a QUBO or an Ising model already.
fn copy(model: &Model, vartype: Vartype) -> Result<Compiled, Diagnostic> {
    let (count, is_spin) = (model.variables().len(), vartype == Vartype::Spin);
    let energy = model.objective() * model.sense().sign();
    let decoder = |bit| {
        Decoder::Bit(Var::new(bit, Algebra::Bit), [false, true].map(|high| vartype.value(high)))
    };
    let finest = finest(&energy) * if is_spin { 2.0 } else { 1.0 };
    let qubo = to_bqm(energy.into_terms(), model.declared().cloned().collect(), vartype)?;
    Ok(Compiled {
        qubo: if is_spin { qubo.to_vartype(Vartype::Binary) } else { qubo },
        warnings: Vec::new(),
        origins: (0..count).map(|index| Origin::Variable(model.var(index))).collect(),
        costs: Vec::new(),
        finest,
        decoders: (0..count).map(decoder).collect(),
        choices: Vec::new(),
    })
}

/// The energy over the model's own variables, spins left as spins, if it is a BQM already.
pub(crate) fn own_bqm(model: &Model) -> Option<Bqm> {
    let vartype = model.vartype().filter(|_| model.objective().degree() <= 2)?;
    to_bqm(
        (model.objective() * model.sense().sign()).into_terms(),
        model.declared().cloned().collect(),
        vartype,
    )
    .ok()
}

fn finest(energy: &Polynomial) -> f64 {
    let products = energy.terms().iter().filter(|term| !term.vars().is_empty());
    products.map(|term| term.coefficient.abs()).reduce(f64::min).unwrap_or(1.0)
}

/// Weighs each penalty a little above its threshold, and adds it to the energy.
fn add_penalties(
    energy: Polynomial,
    thresholds: &[f64],
    bits: &mut Bits,
    costs: &mut [Cost],
    options: &Options,
) -> Polynomial {
    let (finest, mut terms) = (finest(&energy), energy.into_terms());
    let (mut is_short, mut enough, mut largest) = (false, 0.0_f64, 0.0_f64);
    for (penalty, &threshold) in std::mem::take(&mut bits.penalties).into_iter().zip(thresholds) {
        // The margin has to outweigh the rounding errors in the threshold.
        let sufficient = threshold + finest.max(1e-9 * threshold);
        let weight = penalty.weight.unwrap_or(sufficient * options.penalty.unwrap_or(1.0));
        if weight <= threshold && penalty.polynomial.degree() > 0 {
            (is_short, enough) = (true, enough.max(sufficient));
        }
        if let (Origin::Constraint(position), false) =
            (penalty.origin, penalty.polynomial.terms().is_empty())
        {
            costs[position].weight = Some(weight);
        }
        let weighted = (weight * penalty.polynomial).into_terms();
        largest = weighted.iter().map(|term| term.coefficient.abs()).fold(largest, f64::max);
        terms.extend(weighted);
    }
    if is_short {
        bits.warnings
            .push(format!("A penalty weight of your own may be too small; {enough} is enough."));
    }
    if largest * 1024.0 * f64::EPSILON > finest {
        bits.warnings.push(
            "The penalties are so large that f64 blurs the objective's finest term.".to_owned(),
        );
    }
    terms.into()
}

fn to_bqm(terms: Vec<Term>, labels: Vec<Label>, vartype: Vartype) -> Result<Bqm, Diagnostic> {
    // Converting to spins, and summing a field, must not overflow.
    let size: f64 = terms.iter().map(|term| term.coefficient.abs()).sum();
    if size.is_nan() || size > 1e300 {
        let error = Diagnostic::new("the coefficients add up to more than 1e300");
        return Err(error.with_hint("divide them all by a common factor"));
    }
    let (mut offset, mut linear) = (0.0, vec![0.0; labels.len()]);
    let mut couplings = Vec::with_capacity(terms.len());
    for term in terms {
        let bias = term.coefficient;
        match *term.vars() {
            [] => offset += bias,
            [u] => linear[u.index()] += bias,
            [u, v, ..] => {
                couplings.push(Coupling { u: u.index() as u32, v: v.index() as u32, bias })
            }
        }
    }
    Ok(Bqm::new(vartype, labels, linear, couplings, offset))
}
