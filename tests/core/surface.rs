//! The public Rust API, by name and signature. What stands here is never removed or changed.

#![expect(unused_imports, clippy::type_complexity, reason = "naming them is the test")]

use annealab::compile::{Compiled, Cost, Options, Origin, compile, penalised_matrix};
use annealab::formats::{ReadOptions, Reading, Written, join, names, read, write, write_format};
use annealab::model::{
    Algebra, Bqm, Condition, Constraint, Coupling, Discrete, Domain, Encoding, Evaluation,
    Expression, Label, Limit, LimitExceeded, Model, ModelError, ModelKind, Polynomial, Relation,
    Role, Sample, SampleSet, Sense, SoftCost, State, Strength, Term, Value, Var, Variable, Vartype,
};
use annealab::problems::{DataSet, Edge, Graph, MaxCut, Problem, Recipe};
use annealab::quantum::atoms::{
    self, Adiabatic, Blade, DetuningMap, Device, Drive, Emulation, Greedy, Heuristic, Instance,
    Lattice, Matched, Mismatch, Optimised, Register, Sequence, Timeline, Waveform,
};
use annealab::quantum::chains::{Chip, Embedding, Physical, Topology, chain_strength};
use annealab::quantum::circuit::{Circuit, Dialect, Gate, Routed};
use annealab::quantum::qaoa::tree::{Expectations, Tree};
use annealab::quantum::qaoa::{
    Estimator, FromSamples, Hamiltonian, OneLayer, Optimiser, Qaoa, SHOTS, Sampler, StateVector,
    ramp,
};
use annealab::quantum::{Counts, Update, Watch};
use annealab::run::{
    Embedder, Level, Quantum, Report, Settings, Shaper, Solver, Status, Steps, descend, sample,
    solve,
};
use annealab::text::{Diagnostic, Position, Refusal};

const _: fn(&[u8], &ReadOptions) -> Result<Reading, Refusal> = read;
const _: fn(&Model, &str, &Options) -> Result<Written, Diagnostic> = write;
const _: fn(&Model, &Options) -> Result<Compiled, Diagnostic> = compile;
const _: fn(&Compiled, &Model, &[bool]) -> Vec<f64> = Compiled::decode;
const _: fn(&Model, &[f64]) -> Evaluation = Model::evaluate;
const _: fn(Model, &Settings, &dyn Fn() -> f64) -> Result<Report, Refusal> = solve;
const _: fn(Reading, &Settings, &dyn Fn() -> f64) -> Result<(Report, SampleSet), Refusal> = sample;
const _: fn(&Model, &SampleSet) -> SampleSet = descend;
const _: fn(&Bqm, &Chip, u64) -> Result<Embedding, Diagnostic> = Embedding::find;
const _: fn(&Bqm, usize, &mut StateVector, Watch) -> Result<(Qaoa, Option<f64>), Diagnostic> =
    Qaoa::trained;
const _: fn(&Circuit, Dialect) -> String = Circuit::export;
const _: fn(&Device, &Register, Drive) -> Result<Sequence, Diagnostic> = Sequence::new;
const _: fn(&Timeline, usize, Watch) -> Result<Emulation, Diagnostic> = Timeline::emulate;
