//! The annealer behind `SimulatedAnnealingSampler`, which goes from arrays to arrays with no model.
//!
//! The batches of reads are dealt to the threads in turn, and Python collects them in the same turn.
//! So they arrive in the order of their numbers, and no thread gets far ahead of Python.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;

use annealab::cli::python::cores;
use annealab::model::{Coupling, Vartype};
use annealab::text::Refusal;
use annealab_kernels::ising::Ising;
use annealab_kernels::triples::Triple;
use annealab_kernels::{Search, anneal, quadratic, vector_bytes};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::errors::{refusal, refusal_error};
use crate::terms::{Terms, float_bytes, floats};
use crate::waiting::receive;

/// Sums of biases must stay well below the largest f64.
const LARGEST_TOTAL: f64 = 1e300;
/// The width of the vectors that every machine has.
const NARROW_VECTOR_BYTES: u64 = 16;
/// Energies are summed for so many reads at once, which bounds the memory that their points take.
const POINTS_TOGETHER: usize = 8;
/// The finished batches that a thread may have waiting.
const BATCHES_AHEAD: usize = 2;
/// Threads count their work this seldom, since they share the counter.
const SWEEPS_PER_COUNT: u64 = 64;

/// A binary quadratic model that is ready to anneal.
struct Prepared {
    vartype: Vartype,
    ising: Arc<Ising>,
    annealer: Arc<anneal::Annealer>,
    /// The energy in the caller's own variables, of which the one after the last is the constant 1.
    terms: Vec<Triple>,
    /// Whether the caller chose the temperatures. Then each is used, and no descent follows.
    is_faithful: bool,
}

impl Prepared {
    fn new(terms: &Terms, seed: u64, coldest_beta: Option<f64>) -> Result<Self, Refusal> {
        let linear = terms.linear()?;
        let couplings = terms.couplings()?;
        let one = linear.len() as u32;
        let mut triples = vec![Triple { u: one, v: one, value: terms.offset }];
        triples.extend(linear.iter().zip(0..).map(|(&value, u)| Triple { u, v: one, value }));
        triples.extend(couplings.iter().map(|&Coupling { u, v, bias }| Triple {
            u,
            v,
            value: bias,
        }));
        let total: f64 = triples.iter().map(|term| term.value.abs()).sum();
        if total.is_nan() || total > LARGEST_TOTAL {
            return Err(refusal("the biases must be finite, and add up to at most 1e300"));
        }

        let ising = Arc::new(as_spins(terms.vartype(), linear, &couplings));
        let annealer = match coldest_beta {
            Some(beta) => anneal::Annealer::faithful(&ising, seed, beta.recip()),
            None => anneal::Annealer::new(&ising, seed),
        };
        Ok(Self {
            vartype: terms.vartype(),
            ising,
            annealer: Arc::new(annealer),
            terms: triples,
            is_faithful: coldest_beta.is_some(),
        })
    }
}

/// The same energies over spins, but for a constant. A bit is (s + 1)/2.
fn as_spins(vartype: Vartype, linear: Vec<f64>, couplings: &[Coupling]) -> Ising {
    let mut fields = linear;
    let mut pairs: Vec<_> = couplings.iter().map(|pair| (pair.u, pair.v, pair.bias)).collect();
    if vartype == Vartype::Binary {
        for field in &mut fields {
            *field /= 2.0;
        }
        for (u, v, bias) in &mut pairs {
            *bias /= 4.0;
            fields[*u as usize] += *bias;
            fields[*v as usize] += *bias;
        }
    }
    Ising::new(&fields, &pairs)
}

#[pyclass(frozen, module = "annealab._native")]
pub struct Annealer(Arc<Prepared>);

#[pymethods]
impl Annealer {
    /// `coldest_beta` is the largest inverse temperature of a schedule that the caller chose.
    #[new]
    fn new(py: Python<'_>, terms: Terms, seed: u64, coldest_beta: Option<f64>) -> PyResult<Self> {
        match py.detach(|| Prepared::new(&terms, seed, coldest_beta)) {
            Ok(prepared) => Ok(Self(Arc::new(prepared))),
            Err(refusal) => Err(refusal_error(py, refusal)),
        }
    }

    /// The first and the last inverse temperature that suit the model.
    #[getter]
    fn beta_range(&self) -> (f64, f64) {
        let (hot, cold) = self.0.annealer.temperature_range();
        (hot.recip(), cold.recip())
    }

    /// Begins the reads. They go on until they are made, or until the result is stopped.
    fn start(&self, order: Order) -> PyResult<Reads> {
        let threads = order.threads.unwrap_or_else(cores);
        let annealer = &self.0.annealer;
        let vector = annealer.vector_size(vector_bytes() > NARROW_VECTOR_BYTES);
        // A batch's size is a power of two, so that no batch crosses a block of reads.
        let fair_share = order.reads.div_ceil(threads as u64).min(annealer.batch_size());
        let run = Arc::new(Run {
            prepared: Arc::clone(&self.0),
            batch_size: fair_share.next_power_of_two().max(vector).min(annealer.batch_size()),
            betas: floats(&order.betas).collect(),
            order,
            is_stopped: AtomicBool::new(false),
            swept: AtomicU64::new(0),
        });

        let batches = run.order.reads.div_ceil(run.batch_size);
        let threads = batches.min(threads as u64);
        let mut reads = Reads { run, receivers: Mutex::default(), received: 0, batches };
        for first in 0..threads {
            let (sender, receiver) = mpsc::sync_channel(BATCHES_AHEAD);
            reads.receivers().push(receiver);
            let run = Arc::clone(&reads.run);
            thread::Builder::new().spawn(move || {
                for number in (first..batches).step_by(threads as usize) {
                    let is_heard = run.anneal(number).is_some_and(|done| sender.send(done).is_ok());
                    if !is_heard {
                        break;
                    }
                }
            })?;
        }
        Ok(reads)
    }
}

/// The `Order` of `_annealing.py`, which describes each field.
#[derive(FromPyObject)]
struct Order {
    first_read: u64,
    reads: u64,
    betas: PyBackedBytes,
    sweeps_per_beta: u64,
    initial_states: Option<PyBackedBytes>,
    threads: Option<usize>,
}

/// The samples of one batch as rows of `i8`, and their energies.
type BatchResult = (Vec<u8>, Vec<u8>);

/// What the threads of one call share.
struct Run {
    prepared: Arc<Prepared>,
    order: Order,
    betas: Vec<f64>,
    batch_size: u64,
    is_stopped: AtomicBool,
    /// The sweeps so far, summed over the reads.
    swept: AtomicU64,
}

impl Run {
    fn sweeps(&self) -> u64 {
        self.order.sweeps_per_beta.saturating_mul(self.betas.len() as u64)
    }

    /// Makes the reads of one batch; `None` if the run was stopped.
    fn anneal(&self, number: u64) -> Option<BatchResult> {
        let Prepared { annealer, is_faithful, .. } = &*self.prepared;
        let Order { first_read, reads, sweeps_per_beta, .. } = self.order;
        let rows = number * self.batch_size..reads.min((number + 1) * self.batch_size);
        let sweeps = self.sweeps();
        let mut batch =
            annealer.batch(first_read + rows.start..first_read + rows.end, sweeps, None);
        if let Some(states) = self.initial_states(rows.clone()) {
            batch = batch.starting_from(&states.iter().map(Vec::as_slice).collect::<Vec<_>>(), 0.0);
        }

        let hold = if *is_faithful { sweeps_per_beta } else { annealer.usual_hold(sweeps) };
        for sweep in 0..sweeps {
            if self.is_stopped.load(Relaxed) {
                return None;
            }
            if sweep.is_multiple_of(hold) {
                let beta = self.betas[(sweep / sweeps_per_beta) as usize];
                batch.set_temperature(beta.recip());
            }
            batch.sweep();
            if sweep.is_multiple_of(SWEEPS_PER_COUNT) {
                let counted = SWEEPS_PER_COUNT.min(sweeps - sweep);
                self.swept.fetch_add(counted * (rows.end - rows.start), Relaxed);
            }
        }
        let descends = !is_faithful && sweeps > 0;
        Some(self.judge(&if descends { batch.states() } else { batch.states_without_descent() }))
    }

    fn initial_states(&self, rows: Range<u64>) -> Option<Vec<Vec<bool>>> {
        let ising = &self.prepared.ising;
        let all_rows = self.order.initial_states.as_ref()?;
        let state = |row: u64| ising.adopt(|spin| all_rows[row as usize * ising.len() + spin] != 0);
        Some(rows.map(state).collect())
    }

    fn judge(&self, states: &[Vec<bool>]) -> BatchResult {
        let Prepared { vartype, ising, terms, .. } = &*self.prepared;
        let mut samples = Vec::with_capacity(states.len() * ising.len());
        let mut energies = Vec::with_capacity(states.len());
        let point = |state: &Vec<bool>| -> Vec<f64> {
            ising.restore(state).into_iter().map(|is_high| vartype.value(is_high)).collect()
        };
        for states in states.chunks(POINTS_TOGETHER) {
            let points: Vec<Vec<f64>> = states.iter().map(point).collect();
            let points: Vec<&[f64]> = points.iter().map(Vec::as_slice).collect();
            energies.extend(quadratic::values(terms, &points));
            for point in points {
                samples.extend(point.iter().map(|&value| (value as i8).cast_unsigned()));
            }
        }
        (samples, float_bytes(energies))
    }
}

/// Reads that are under way.
#[pyclass(module = "annealab._native")]
pub struct Reads {
    run: Arc<Run>,
    /// One for each thread. The mutex is never locked: it only lets Python share the object.
    receivers: Mutex<Vec<Receiver<BatchResult>>>,
    received: u64,
    batches: u64,
}

impl Reads {
    fn receivers(&mut self) -> &mut Vec<Receiver<BatchResult>> {
        self.receivers.get_mut().unwrap_or_else(PoisonError::into_inner)
    }
}

#[pymethods]
impl Reads {
    /// The next batch, or `None` after the last. While it waits, it calls `poll(fraction, None)`.
    fn next_batch(&mut self, poll: &Bound<'_, PyAny>) -> PyResult<Option<BatchResult>> {
        if self.received == self.batches {
            return Ok(None);
        }
        let run = Arc::clone(&self.run);
        let all_sweeps = run.order.reads as f64 * run.sweeps().max(1) as f64;
        let mut tick = || {
            poll.call1((run.swept.load(Relaxed) as f64 / all_sweeps, None::<f64>))?;
            Ok(())
        };
        let turn = self.received as usize % self.receivers().len();
        let batch = receive(poll.py(), &mut self.receivers()[turn], &mut tick)?;
        self.received += 1;
        tick()?;
        Ok(Some(batch))
    }

    /// Ends the threads. No more batches follow.
    fn stop(&mut self) {
        self.run.is_stopped.store(true, Relaxed);
        self.receivers().clear();
        self.received = self.batches;
    }
}

impl Drop for Reads {
    fn drop(&mut self) {
        self.stop();
    }
}
