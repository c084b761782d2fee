//! Which methods suit a problem well enough to be compared on it.

use super::size::compile_for_tab;
use crate::compile;
use crate::model::{Bqm, Model};
use crate::quantum::atoms::{Device, Instance};
use crate::run::Solver;
use crate::web::messages::study::Contender;
use crate::web::wording::number_text;

/// The methods that work on the QUBO, and on one of any size.
const SAMPLERS: [Solver; 5] =
    [Solver::Anneal, Solver::Tempering, Solver::Tabu, Solver::Bifurcation, Solver::Descent];
/// Each further qubit or atom doubles a simulation's time. With more than these, one simulation
/// would outlast a method's turn.
const MOST_QUBITS: usize = 18;
const MOST_ATOMS: usize = 14;
/// No fixing of bits brings a larger QUBO down to a few atoms, so it is not tried.
const MOST_BITS_FOR_ATOMS: usize = 200;

/// Every method, each with what keeps it out of the comparison, if anything does. The exact
/// solver can still refuse a model when it is run.
pub(crate) fn contenders(model: &Model, options: &compile::Options) -> Vec<Contender> {
    let compiled = compile_for_tab(model, options);
    let on_qubo = |solver, obstacle: fn(&Bqm) -> Option<String>| Contender {
        solver,
        obstacle: match &compiled {
            Ok(compiled) => obstacle(compiled.qubo()),
            Err(refusal) => Some(refusal.message.clone()),
        },
    };
    let on_model = |solver| Contender { solver, obstacle: None };

    let mut all = vec![on_model(Solver::Auto)];
    for sampler in SAMPLERS {
        all.push(on_qubo(sampler, |_| None));
    }
    // On a model that is a QUBO already, the local search would be a slower annealer.
    if compile::own_bqm(model).is_none() {
        all.push(on_model(Solver::Search));
    }
    all.push(on_model(Solver::Exact));
    all.push(on_qubo(Solver::Qaoa, obstacle_to_qaoa));
    all.push(on_qubo(Solver::Atoms, obstacle_to_atoms));
    all
}

fn obstacle_to_qaoa(qubo: &Bqm) -> Option<String> {
    (qubo.len() > MOST_QUBITS).then(|| {
        format!(
            "it needs {} qubits, and a comparison simulates up to {MOST_QUBITS}",
            number_text(qubo.len() as f64)
        )
    })
}

fn obstacle_to_atoms(qubo: &Bqm) -> Option<String> {
    let too_many = |count: usize| {
        let count = number_text(count as f64);
        Some(format!("it needs up to {count} atoms, and a comparison emulates up to {MOST_ATOMS}"))
    };
    if qubo.len() > MOST_BITS_FOR_ATOMS {
        return too_many(qubo.len());
    }
    match Instance::new(qubo, &Device::digital_analog()) {
        Ok(instance) if instance.matrix().len() > MOST_ATOMS => too_many(instance.matrix().len()),
        Ok(_) => None,
        Err(refusal) => Some(refusal.message),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::read;

    fn left_out(text: &str) -> Vec<Solver> {
        let model = read(text.as_bytes(), &Default::default()).unwrap().model;
        let all = contenders(&model, &Default::default());
        all.into_iter().filter(|each| each.obstacle.is_some()).map(|each| each.solver).collect()
    }

    #[test]
    fn the_quantum_methods_take_part_where_they_fit() {
        assert_eq!(left_out(include_str!("../../../examples/atoms.anl")), []);
        let large = include_str!("../../../examples/maxcut.anl");
        assert_eq!(left_out(large), [Solver::Qaoa, Solver::Atoms]);
    }

    #[test]
    fn a_model_without_a_qubo_keeps_the_methods_that_need_none() {
        let left_out = left_out("real r in [0, inf]\nminimize r\nrequire r >= 2.5");
        assert_eq!(left_out, [&SAMPLERS[..], &[Solver::Qaoa, Solver::Atoms]].concat());
    }
}
