//! A model's QUBO as the spins that the samplers work on, and the ways there and back.

use std::sync::{Arc, OnceLock};

use annealab_kernels::anneal::Annealer;
use annealab_kernels::ising::Ising;
use annealab_kernels::presolve::Presolve;
use annealab_kernels::tabu::Couplings;

use crate::compile::Compiled;
use crate::model::{Bqm, Model, Vartype};
use crate::solve::Request;

/// Threads share it.
pub struct SpinModel {
    pub model: Arc<Model>,
    compiled: Compiled,
    /// Whether the QUBO's bits are the model's own variables, in their order.
    has_own_bits: bool,
    presolved: Option<Presolved>,
    pub ising: Arc<Ising>,
    seed: u64,
    annealer: OnceLock<Arc<Annealer>>,
    tabu_couplings: OnceLock<Arc<Couplings>>,
}

/// The way back from a presolved model.
struct Presolved {
    presolve: Presolve,
    /// The QUBO's bit for each spin of the model before presolve.
    bits: Vec<u32>,
}

impl SpinModel {
    pub fn new(
        model: &Arc<Model>,
        compiled: Compiled,
        request: &Request,
        has_own_bits: bool,
    ) -> Self {
        let mut ising = ising(compiled.qubo());
        let mut presolved = None;
        // Presolve keeps one optimum, and changes what a sampler's reads are distributed over.
        let may_presolve = request.solver.proves() && !request.wants_all_optima;
        if may_presolve && let Some((presolve, reduced)) = Presolve::new(&ising) {
            let whole = std::mem::replace(&mut ising, reduced);
            presolved = Some(Presolved { presolve, bits: whole.origins });
        }
        Self {
            model: Arc::clone(model),
            compiled,
            has_own_bits,
            presolved,
            ising: Arc::new(ising),
            seed: request.seed,
            annealer: OnceLock::new(),
            tabu_couplings: OnceLock::new(),
        }
    }

    pub fn annealer(&self) -> &Arc<Annealer> {
        self.annealer.get_or_init(|| Arc::new(Annealer::new(&self.ising, self.seed)))
    }

    pub fn tabu_couplings(&self) -> &Arc<Couplings> {
        self.tabu_couplings.get_or_init(|| Arc::new(Couplings::new(&self.ising)))
    }

    /// The model's point for a state of the spins.
    pub fn point(&self, state: &[bool]) -> Vec<f64> {
        let mut bits = self.ising.restore(state);
        if let Some(presolved) = &self.presolved {
            let spins = presolved.presolve.restore(&bits);
            bits = vec![false; spins.len()];
            for (&bit, is_up) in presolved.bits.iter().zip(spins) {
                bits[bit as usize] = is_up;
            }
        }
        self.compiled.decode(&self.model, &bits)
    }

    /// The state of the spins for a point; `None` where the QUBO has bits of its own.
    pub fn state(&self, point: &[f64]) -> Option<Vec<bool>> {
        let bit_of = |spin: usize| match &self.presolved {
            Some(presolved) => presolved.bits[presolved.presolve.kept[spin] as usize] as usize,
            None => spin,
        };
        self.has_own_bits.then(|| self.ising.adopt(|spin| point[bit_of(spin)] > 0.0))
    }
}

/// The kernels' form of a QUBO or an Ising model.
pub fn ising(bqm: &Bqm) -> Ising {
    let spins = bqm.to_vartype(Vartype::Spin);
    let pairs: Vec<_> = spins.couplings().iter().map(|pair| (pair.u, pair.v, pair.bias)).collect();
    Ising::new(spins.linear(), &pairs)
}
