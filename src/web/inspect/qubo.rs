//! What there is to show of a compiled QUBO.

use serde_json::{Value, json};

use super::tables::paged;
use crate::compile::Compiled;
use crate::formats::Reading;
use crate::model::Model;
use crate::text::{counted, rounded};
use crate::web::views::{Line, Paged, Qubo};

/// The most cells along a side of the heat map.
const SIDE: usize = 48;

pub(super) fn summary(compiled: &Compiled) -> Qubo {
    let (qubo, range) = (compiled.qubo(), compiled.dynamic_range());
    let (stride, mut cells) =
        (qubo.len().div_ceil(SIDE).max(1), vec![(0, 0, 0.0_f64); SIDE * SIDE]);
    let diagonal = qubo.linear().iter().enumerate().map(|(bit, &bias)| (bit, bit, bias));
    for (u, v, bias) in diagonal
        .chain(qubo.couplings().iter().map(|pair| (pair.u as usize, pair.v as usize, pair.bias)))
        .filter(|entry| entry.2 != 0.0)
    {
        let cell = &mut cells[u / stride * SIDE + v / stride];
        *cell = if bias.abs() > cell.2.abs() { (u, v, bias) } else { *cell };
    }
    let cell = |(u, v, bias): (usize, usize, f64)| {
        let [first, second] = [u, v].map(|bit| &qubo.labels()[bit]);
        (
            u / stride,
            v / stride,
            rounded(bias),
            if u == v { first.to_string() } else { format!("{first} × {second}") },
        )
    };
    let (bits, couplings) =
        (counted(qubo.len(), "bit"), counted(qubo.couplings().len(), "coupling"));
    let mut warnings = compiled.warnings().to_vec();
    warnings.extend((range > 100.0).then(|| {
        "Hardware that resolves about 1% of its range would blur the objective's finest terms."
            .to_owned()
    }));
    let facts = format!(
        "{bits}, {couplings}, offset {}. The largest coefficient is {range:.0} times the objective's finest.",
        rounded(qubo.offset())
    );
    Qubo {
        facts,
        warnings,
        bits: qubo.len(),
        stride,
        cells: cells.into_iter().filter(|entry| entry.2 != 0.0).map(cell).collect(),
    }
}

pub(super) fn bits(model: &Model, compiled: &Compiled, page: usize) -> Paged<Line> {
    let qubo = compiled.qubo();
    paged(qubo.len(), page, |bit| {
        let origin = compiled.origins()[bit].describe(model, qubo.labels());
        Line {
            cells: vec![
                bit.to_string(),
                qubo.labels()[bit].to_string(),
                origin,
                rounded(qubo.linear()[bit]).to_string(),
            ],
            is_broken: false,
        }
    })
}

pub(super) fn penalties(model: &Model, compiled: &Compiled, page: usize) -> Paged<Line> {
    paged(model.constraints().len(), page, |row| {
        let cost = compiled.costs()[row];
        let weight = cost.weight.map_or("none needed".into(), |weight| rounded(weight).to_string());
        Line {
            cells: vec![model.constraints()[row].name.clone(), weight, cost.bits.to_string()],
            is_broken: false,
        }
    })
}

/// The `Qubo` of `www/types.ts`.
pub(super) fn whole(
    Reading { model, description, warnings, .. }: &Reading,
    compiled: &Compiled,
) -> Value {
    let qubo = compiled.qubo();
    let costs = model
        .constraints()
        .iter()
        .zip(compiled.costs())
        .map(|(row, cost)| json!({"name": row.name, "weight": cost.weight, "bits": cost.bits}));
    json!({
        "labels": qubo.labels().iter().map(ToString::to_string).collect::<Vec<_>>(),
        "origins": compiled.origins().iter().map(|origin| origin.describe(model, qubo.labels())).collect::<Vec<_>>(),
        "linear": qubo.linear(),
        "quadratic": qubo.couplings().iter().map(|pair| (pair.u, pair.v, pair.bias)).collect::<Vec<_>>(),
        "offset": qubo.offset(),
        "sense": model.sense(),
        "constraints": costs.collect::<Vec<_>>(),
        "reading": description,
        "warnings": ([warnings, compiled.warnings()].concat()),
    })
}
