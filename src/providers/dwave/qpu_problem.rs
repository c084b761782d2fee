//! Turns an embedded problem, in one gauge, into a problem that a chip accepts.

use std::collections::BTreeMap;

use serde_json::{Map, Value};

use super::coding::encode_qp;
use super::parameters::{Parameters, PerQubit, QpuParams};
use super::properties::{QpuProperties, Range};
use super::sapi::{ProblemJob, SolverIdentity};
use super::timing::TimingProperties;
use crate::model::tolerance::providers::CHIP_RANGE;
use crate::providers::error::{Result, refused};
use crate::providers::json;
use crate::quantum::chains::{Physical, Topology};

/// For a chip that gives no range of its own.
const READS_RANGE: Range = Range::new(1.0, 10_000.0);
/// The values of `initial_state`.
pub(super) const SPIN_UP: i8 = 1;
const SPIN_DOWN: i8 = -1;
const UNUSED_QUBIT: i8 = 3;

/// A problem on the chip's qubits, and what is needed to submit it.
pub(super) struct EmbeddedProblem<'a> {
    pub solver: &'a SolverIdentity,
    pub chip: &'a QpuProperties,
    pub timing: &'a TimingProperties,
    pub topology: Option<Topology>,
    pub parameters: &'a Parameters,
    /// The name and the chain of each bit of the QUBO.
    pub bit_names: &'a [String],
    pub chains: &'a [Vec<u32>],
    pub ising: Physical,
    /// The bits that a reverse anneal starts from.
    pub start: Option<Vec<bool>>,
}

/// One problem for a chip.
pub(super) struct QpuProblem {
    pub job: ProblemJob,
    /// The job's biases and parameters before they were encoded.
    pub ising: Physical,
    pub params: QpuParams,
    /// The microseconds that will be charged, if the chip gives its figures.
    pub access_time: Option<f64>,
}

impl EmbeddedProblem<'_> {
    /// The problem with the qubits in `gauge`, which is ascending, reversed.
    pub fn in_gauge(&self, gauge: &[u32], reads: u64) -> Result<QpuProblem> {
        let parameters = self.parameters;
        let mut ising = self.ising.reversed(gauge);
        let scale = self.scale_to_fit(&ising);
        self.check_biases(&ising, scale)?;

        let mut params = parameters.to_params(reads);
        if let Some(biases) = &parameters.flux_biases {
            params.flux_biases = Some(self.flux_biases(biases, gauge)?);
            // The chip does not scale a problem that has flux biases, so that is done here.
            params.auto_scale = Some(false);
            if parameters.auto_scale.is_none() {
                ising.divide(scale * (1.0 + CHIP_RANGE));
            }
        }
        if let Some(offsets) = &parameters.anneal_offsets {
            params.anneal_offsets = Some(self.anneal_offsets(offsets)?);
        }
        if let Some(start) = &self.start {
            params.initial_state = Some(self.initial_state(start, gauge));
        }
        self.chip.num_reads_range.unwrap_or(READS_RANGE).check("num_reads", reads as f64)?;
        let mut sent = json::given_fields(&params);
        self.check_names(&sent)?;
        sent.extend(parameters.experimental.clone());
        let qubits = ising.fields.len();
        self.check_run_duration(&params, qubits)?;

        let job = ProblemJob {
            solver: self.solver.clone(),
            problem_type: "ising".into(),
            data: Some(encode_qp(&ising, &self.chip.qubits, &self.chip.couplers)),
            params: sent,
            label: parameters.label.clone(),
        };
        let access_time = self.timing.access_time(&params, qubits);
        Ok(QpuProblem { job, ising, params, access_time })
    }

    /// What h and J must be divided by so that they just fit the chip's ranges.
    fn scale_to_fit(&self, ising: &Physical) -> f64 {
        let chip = self.chip;
        let by_fields = ratio_to_range(ising.fields.values(), chip.h_range);
        let by_couplings =
            ratio_to_range(ising.couplings.values(), chip.extended_j_range.or(chip.j_range));
        let sum_range = chip.per_group_coupling_range.or(chip.per_qubit_coupling_range);
        let by_sums = ratio_to_range(self.coupling_sums(ising).iter(), sum_range);
        let scale = by_fields.max(by_couplings).max(by_sums);
        if scale > 0.0 { scale } else { 1.0 }
    }

    /// The sum of each qubit's couplings, or of each group of them on a chip that limits groups.
    fn coupling_sums(&self, ising: &Physical) -> Vec<f64> {
        let grouping = self.topology.filter(|_| self.chip.per_group_coupling_range.is_some());
        let mut sums = BTreeMap::new();
        for (&[a, b], &coupling) in &ising.couplings {
            for (qubit, neighbour) in [(a, b), (b, a)] {
                let group = grouping.map(|topology| topology.coupling_group(qubit, neighbour));
                *sums.entry((qubit, group)).or_insert(0.0) += coupling;
            }
        }
        sums.into_values().collect()
    }

    fn check_biases(&self, ising: &Physical, scale: f64) -> Result<()> {
        if self.parameters.auto_scale == Some(false) && scale > 1.0 + CHIP_RANGE {
            return Err(refused(
                format!(
                    "without `auto_scale` the coefficients are {scale:.3} times over the solver's range limit"
                ),
                "divide them, or leave `auto_scale` on",
            ));
        }
        if self.parameters.fast_anneal == Some(true)
            && ising.fields.values().any(|&field| field != 0.0)
        {
            return Err(refused(
                "`fast_anneal` needs every linear bias of the Ising form to be 0",
                "use the usual anneal",
            ));
        }
        Ok(())
    }

    /// A flux bias pushes its qubit one way, so it is reversed with the qubit.
    fn flux_biases(&self, given: &PerQubit, gauge: &[u32]) -> Result<Vec<f64>> {
        let mut biases = self.for_each_qubit("flux_biases", given)?;
        for &qubit in gauge {
            // A subtraction, because negating would turn 0 into -0.
            biases[qubit as usize] = 0.0 - biases[qubit as usize];
        }
        Ok(biases)
    }

    fn anneal_offsets(&self, given: &PerQubit) -> Result<Vec<f64>> {
        let offsets = self.for_each_qubit("anneal_offsets", given)?;
        let ranges = self.chip.anneal_offset_ranges.iter().flatten();
        for (qubit, (&offset, range)) in offsets.iter().zip(ranges).enumerate() {
            if offset != 0.0 {
                range.check(&format!("anneal_offsets[{qubit}]"), offset)?;
            }
        }
        Ok(offsets)
    }

    /// The values of the parameter `name`, as a list with one for each qubit of the chip.
    fn for_each_qubit(&self, name: &str, given: &PerQubit) -> Result<Vec<f64>> {
        match given {
            PerQubit::All(values) => {
                let length = Range::exactly(self.chip.num_qubits as f64);
                length.check(&format!("{name}' length"), values.len() as f64)?;
                Ok(values.clone())
            }
            PerQubit::ByBit(by_bit) => {
                let mut values = vec![0.0; self.chip.num_qubits];
                for (bit_name, &value) in by_bit {
                    let Some(bit) = self.bit_names.iter().position(|known| known == bit_name)
                    else {
                        return Err(refused(
                            format!("`{name}` names `{bit_name}`, which is no bit of the QUBO"),
                            "`annealab embed` lists the bits",
                        ));
                    };
                    for &qubit in &self.chains[bit] {
                        values[qubit as usize] = value;
                    }
                }
                Ok(values)
            }
        }
    }

    fn initial_state(&self, start: &[bool], gauge: &[u32]) -> Vec<i8> {
        let mut state = vec![UNUSED_QUBIT; self.chip.num_qubits];
        for (chain, &bit) in self.chains.iter().zip(start) {
            for qubit in chain {
                let is_reversed = gauge.binary_search(qubit).is_ok();
                state[*qubit as usize] = if bit != is_reversed { SPIN_UP } else { SPIN_DOWN };
            }
        }
        state
    }

    /// Checks that the chip takes each of these parameters.
    fn check_names(&self, sent: &Map<String, Value>) -> Result<()> {
        let taken = &self.chip.parameters;
        let Some(name) = sent.keys().find(|name| !taken.contains_key(*name)) else { return Ok(()) };
        let names: Vec<&str> = taken.keys().map(String::as_str).collect();
        Err(refused(
            format!("{} does not take `{name}`", self.solver.name),
            format!("it takes {}", names.join(", ")),
        ))
    }

    fn check_run_duration(&self, params: &QpuParams, qubits: usize) -> Result<()> {
        let Some(Range { high: limit, .. }) = self.chip.problem_run_duration_range else {
            return Ok(());
        };
        let duration = self.timing.run_duration(params, qubits);
        let total = duration.total(params.num_reads);
        if total > limit {
            let max_reads = ((limit - duration.once) / duration.per_read) as u64;
            return Err(refused(
                format!(
                    "over the solver's run duration limit: {total:.0} µs where at most {limit} are allowed"
                ),
                format!("ask for at most {max_reads} reads, or a shorter anneal"),
            ));
        }
        Ok(())
    }
}

/// How many times the values exceed a range that has 0 inside it. With no range it is 0.
fn ratio_to_range<'a>(values: impl Iterator<Item = &'a f64>, range: Option<Range>) -> f64 {
    let Some(Range { low, high }) = range else { return 0.0 };
    values.map(|value| (value / high).max(value / low)).fold(0.0, f64::max)
}
