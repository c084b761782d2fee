//! Potts models: one-hot groups with a quadratic objective, and few constraints besides.

use std::sync::Arc;

use annealab_kernels::lists::Lists;
use annealab_kernels::potts::Potts;

use super::basics::Structure;
use crate::model::{Model, Var};

pub(crate) struct Labelling {
    pub problem: Arc<Potts>,
    /// The bit of each option that is not pinned to 0.
    pub bits: Vec<usize>,
}

impl Labelling {
    /// `None` unless every term of the objective is in one or two bits of one-hot groups.
    pub fn find(model: &Model, structure: &Structure) -> Option<Self> {
        let choices = &structure.choices;
        let other_constraints =
            model.constraints().len() - choices.constraints.iter().flatten().count();
        if model.objective().degree() != 2
            || !structure.all_different.is_empty()
            || other_constraints >= choices.list.len()
        {
            return None;
        }
        let mut bits = Vec::new();
        let mut options_of = Vec::new();
        let mut options = vec![None; model.variables().len()];
        for choice in &choices.list {
            let first = bits.len() as u32;
            for &bit in choice.vars().iter().filter(|&&bit| structure.pinned[bit] != Some(0.0)) {
                options[bit] = Some(bits.len());
                bits.push(bit);
            }
            options_of.push(first..bits.len() as u32);
        }

        let mut linear = vec![0.0; bits.len()];
        let mut couplings = Vec::new();
        let is_clear = |var: &Var| structure.pinned[var.index()] == Some(0.0);
        for term in model
            .objective()
            .variable_terms()
            .iter()
            .filter(|term| !term.vars().iter().any(is_clear))
        {
            let bias = model.sense().sign() * term.coefficient;
            match *term.vars() {
                [u] => linear[options[u.index()]?] += bias,
                [u, v] => {
                    let [first, second] = [options[u.index()]?, options[v.index()]?];
                    // Two options of one group are never taken together.
                    if choices.owner(u.index()) != choices.owner(v.index()) {
                        couplings.extend([
                            (first, (second as u32, bias)),
                            (second, (first as u32, bias)),
                        ]);
                    }
                }
                _ => return None,
            }
        }
        let couplings = Lists::new(bits.len(), couplings.iter().copied());
        let has_options = options_of.iter().all(|options| !options.is_empty());
        has_options
            .then(|| Self { problem: Arc::new(Potts { options_of, linear, couplings }), bits })
    }

    pub fn write(&self, taken: &[u32], point: &mut [f64]) {
        for &bit in &self.bits {
            point[bit] = 0.0;
        }
        for &option in taken {
            point[self.bits[option as usize]] = 1.0;
        }
    }

    pub fn read(&self, point: &[f64]) -> Option<Vec<u32>> {
        let is_taken = |&option: &u32| point[self.bits[option as usize]] == 1.0;
        self.problem.options_of.iter().map(|options| options.clone().find(is_taken)).collect()
    }
}
