//! A compiled QUBO: what its tab shows, and what the npm package's `compile` returns.

use serde::Serialize;

use super::cache::ReadProblem;
use super::tables::paged;
use crate::compile::Compiled;
use crate::model::{Bqm, Sense};
use crate::text::{Diagnostic, counted, rounded};
use crate::web::messages::{HeatMapCell, Paged, QuboSummary, TableRow};

/// The most cells along a side of the heat map.
const HEAT_MAP_SIDE: usize = 48;
/// The ratio of coefficients beyond which annealing hardware loses the smaller one.
const HARDWARE_RANGE: f64 = 100.0;

pub(super) fn summary(compiled: &Compiled) -> QuboSummary {
    let qubo = compiled.qubo();
    let range = compiled.dynamic_range();
    let description = format!(
        "{}, {}, offset {}. The largest coefficient is {range:.0} times the objective's finest.",
        counted(qubo.len(), "bit"),
        counted(qubo.couplings().len(), "coupling"),
        rounded(qubo.offset()),
    );
    let mut warnings = compiled.warnings().to_vec();
    if range > HARDWARE_RANGE {
        let warning =
            "Hardware that resolves about 1% of its range would blur the objective's finest terms.";
        warnings.push(warning.to_owned());
    }
    let bits_per_cell = qubo.len().div_ceil(HEAT_MAP_SIDE).max(1);
    let cells = heat_map(qubo, bits_per_cell);
    QuboSummary { description, warnings, bits: qubo.len(), bits_per_cell, cells }
}

/// An entry of the QUBO's matrix. A linear bias has `u == v`.
#[derive(Clone, Copy, Default)]
struct Entry {
    u: usize,
    v: usize,
    bias: f64,
}

/// The cells that are not empty, each with its largest entry.
fn heat_map(qubo: &Bqm, bits_per_cell: usize) -> Vec<HeatMapCell> {
    let linear = qubo.linear().iter().enumerate().map(|(u, &bias)| Entry { u, v: u, bias });
    let quadratic = qubo.couplings().iter().map(|coupling| Entry {
        u: coupling.u as usize,
        v: coupling.v as usize,
        bias: coupling.bias,
    });
    let mut largest = vec![Entry::default(); HEAT_MAP_SIDE * HEAT_MAP_SIDE];
    for entry in linear.chain(quadratic) {
        let cell = &mut largest[entry.u / bits_per_cell * HEAT_MAP_SIDE + entry.v / bits_per_cell];
        if entry.bias.abs() > cell.bias.abs() {
            *cell = entry;
        }
    }
    let labels = qubo.labels();
    let cell = |Entry { u, v, bias }| HeatMapCell {
        row: u / bits_per_cell,
        column: v / bits_per_cell,
        bias: rounded(bias),
        term: if u == v {
            labels[u].to_string()
        } else {
            format!("{} × {}", labels[u], labels[v])
        },
    };
    largest.into_iter().filter(|entry| entry.bias != 0.0).map(cell).collect()
}

pub(super) fn bits(problem: &ReadProblem, page: usize) -> Result<Paged<TableRow>, Diagnostic> {
    let compiled = problem.compiled()?;
    let qubo = compiled.qubo();
    Ok(paged(qubo.len(), page, |bit| {
        let cells = vec![
            bit.to_string(),
            qubo.labels()[bit].to_string(),
            compiled.origins()[bit].describe(problem.model(), qubo.labels()),
            rounded(qubo.linear()[bit]).to_string(),
        ];
        TableRow { cells, is_broken: false }
    }))
}

pub(super) fn penalties(problem: &ReadProblem, page: usize) -> Result<Paged<TableRow>, Diagnostic> {
    let costs = problem.compiled()?.costs();
    let constraints = problem.model().constraints();
    Ok(paged(constraints.len(), page, |position| {
        let cost = costs[position];
        let weight = cost.weight.map_or("none needed".into(), |weight| rounded(weight).to_string());
        let cells = vec![constraints[position].name.clone(), weight, cost.bits.to_string()];
        TableRow { cells, is_broken: false }
    }))
}

/// The `Qubo` of `www/types.ts`, which describes each field.
#[derive(Serialize)]
pub(super) struct WholeQubo {
    labels: Vec<String>,
    origins: Vec<String>,
    linear: Vec<f64>,
    quadratic: Vec<(u32, u32, f64)>,
    offset: f64,
    sense: Sense,
    constraints: Vec<ConstraintCost>,
    reading: String,
    warnings: Vec<String>,
}

#[derive(Serialize)]
struct ConstraintCost {
    name: String,
    weight: Option<f64>,
    bits: usize,
}

pub(super) fn whole(problem: &ReadProblem) -> Result<WholeQubo, Diagnostic> {
    let model = problem.model();
    let compiled = problem.compiled()?;
    let qubo = compiled.qubo();
    let origins = compiled.origins().iter().map(|origin| origin.describe(model, qubo.labels()));
    let constraints = model.constraints().iter().zip(compiled.costs()).map(|(constraint, cost)| {
        ConstraintCost { name: constraint.name.clone(), weight: cost.weight, bits: cost.bits }
    });
    Ok(WholeQubo {
        labels: qubo.labels().iter().map(ToString::to_string).collect(),
        origins: origins.collect(),
        linear: qubo.linear().to_vec(),
        quadratic: qubo.couplings().iter().map(|pair| (pair.u, pair.v, pair.bias)).collect(),
        offset: qubo.offset(),
        sense: model.sense(),
        constraints: constraints.collect(),
        reading: problem.reading.description.clone(),
        warnings: [&problem.reading.warnings, compiled.warnings()].concat(),
    })
}
