//! A model's QUBO as the spins that the samplers work on, and the ways there and back.

use std::sync::{Arc, OnceLock};

use annealab_kernels::anneal::Annealer;
use annealab_kernels::ising::Ising;
use annealab_kernels::presolve::Presolve;
use annealab_kernels::quadratic;
use annealab_kernels::tabu::Couplings;

use crate::compile::Compiled;
use crate::model::{Bqm, Coupling, Model, Vartype};
use crate::solve::{Request, Solver};

/// Threads share it.
pub struct SpinModel {
    pub model: Arc<Model>,
    compiled: Compiled,
    /// What the model's variables are, if the QUBO's bits are simply those, in their order.
    own_vartype: Option<Vartype>,
    presolved: Option<Presolved>,
    pub ising: Arc<Ising>,
    seed: u64,
    /// Whether the anneals may leave the textbook, as they may when no one sampler was asked for.
    has_graded_temperatures: bool,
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
            own_vartype: has_own_bits.then(|| model.vartype()).flatten(),
            presolved,
            ising: Arc::new(ising),
            seed: request.seed,
            has_graded_temperatures: request.solver == Solver::Auto,
            annealer: OnceLock::new(),
            tabu_couplings: OnceLock::new(),
        }
    }

    pub fn annealer(&self) -> &Arc<Annealer> {
        let new = if self.has_graded_temperatures { Annealer::graded } else { Annealer::new };
        self.annealer.get_or_init(|| Arc::new(new(&self.ising, self.seed)))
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
        match self.own_vartype {
            Some(vartype) => quadratic::point_of(&bits, vartype.value(false)),
            None => self.compiled.decode(&self.model, &bits),
        }
    }

    /// The state of the spins for a point; `None` where the QUBO has bits of its own.
    pub fn state(&self, point: &[f64]) -> Option<Vec<bool>> {
        let bit_of = |spin: usize| match &self.presolved {
            Some(presolved) => presolved.bits[presolved.presolve.kept[spin] as usize] as usize,
            None => spin,
        };
        self.own_vartype.map(|_| self.ising.adopt(|spin| point[bit_of(spin)] > 0.0))
    }
}

/// The kernels' form of a QUBO or an Ising model.
pub fn ising(bqm: &Bqm) -> Ising {
    // A bit is (s + 1)/2.
    let (scale, shift) = match bqm.vartype() {
        Vartype::Binary => (0.5, 0.5),
        Vartype::Spin => (1.0, 0.0),
    };
    let mut fields: Vec<f64> = bqm.linear().iter().map(|bias| bias * scale).collect();
    for &Coupling { u, v, bias } in bqm.couplings() {
        fields[u as usize] += bias * scale * shift;
        fields[v as usize] += bias * scale * shift;
    }
    let pair = |&Coupling { u, v, bias }: &Coupling| (u, v, bias * scale * scale);
    let pairs: Vec<_> = bqm.couplings().iter().map(pair).collect();
    Ising::new(&fields, &pairs)
}
