//! A problem on a chip: embed, scale and gauge.

use annealab_kernels::random;
use rand::Rng;
use serde_json::{Map, Value, json};

use super::coding::encode_qp;
use super::parameters::{Parameters, PerQubit, Properties, in_range};
use super::timing::timing;
use super::unembed::Layout;
use crate::model::Bqm;
use crate::providers::job::Draft;
use crate::providers::recovery::Recovery;
use crate::providers::{Payload, Result, Submission, Target, malformed, refused, shaped};
use crate::quantum::chains::{Chip, Embedding, Physical, Topology, chain_strength};

/// The share of its largest coefficient that a chip resolves, roughly.
const RESOLUTION: f64 = 0.01;
const READS: u64 = 100;
const MOST_GAUGES: u64 = 20;

/// What h and J are divided by to fit the chip.
fn scale(problem: &Physical, chip: &Properties, topology: Option<Topology>) -> f64 {
    let ratio = |values: &mut dyn Iterator<Item = f64>, range: Option<[f64; 2]>| {
        range.map_or(0.0, |[low, high]| {
            values.map(|value| (value / high).max(value / low)).fold(0.0, f64::max)
        })
    };
    let (by_group, mut sums) = (
        topology.filter(|_| chip.per_group_coupling_range.is_some()),
        std::collections::BTreeMap::<_, f64>::new(),
    );
    for (qubit, other, coupling) in problem
        .couplings
        .iter()
        .flat_map(|(&[a, b], &coupling)| [(a, b, coupling), (b, a, coupling)])
    {
        *sums
            .entry((qubit, by_group.map(|topology| topology.coupling_group(qubit, other))))
            .or_default() += coupling;
    }
    let ratios = [
        ratio(&mut problem.fields.values().copied(), chip.h_range),
        ratio(&mut problem.couplings.values().copied(), chip.extended_j_range.or(chip.j_range)),
        ratio(
            &mut sums.into_values(),
            chip.per_group_coupling_range.or(chip.per_qubit_coupling_range),
        ),
    ];
    ratios.into_iter().reduce(f64::max).filter(|&most| most > 0.0).unwrap_or(1.0)
}

fn per_qubit(
    name: &str,
    given: &PerQubit,
    names: &[String],
    embedding: &Embedding,
    count: usize,
) -> Result<Vec<f64>> {
    match given {
        PerQubit::All(values) => {
            in_range(&format!("{name}' length"), values.len() as f64, Some([count as f64; 2]))
                .map(|()| values.clone())
        }
        PerQubit::ByBit(entries) => {
            entries.iter().try_fold(vec![0.0; count], |mut values, (bit, value)| {
                let bit = names.iter().position(|name| name == bit).ok_or_else(|| {
                    refused(
                        format!("`{name}` names `{bit}`, which is no bit of the QUBO"),
                        "`annealab embed` lists the bits",
                    )
                })?;
                embedding.chains()[bit].iter().for_each(|&qubit| values[qubit as usize] = *value);
                Ok(values)
            })
        }
    }
}

/// A problem that is embedded and checked, and so can be made into jobs.
struct Plan<'a> {
    target: &'a Target,
    chip: Properties,
    topology: Option<Topology>,
    given: Parameters,
    experimental: Map<String, Value>,
    names: Vec<String>,
    embedding: Embedding,
    physical: Physical,
    start: Option<Vec<bool>>,
}

impl Plan<'_> {
    /// One job, the problem in it, and the microseconds that it is charged.
    fn job(&self, reads: u64, gauge: &[u32]) -> Result<(Value, Physical, Option<f64>)> {
        let Self { chip, given, .. } = self;
        let (mut problem, mut sent) = (self.physical.reversed(gauge), given.sent());
        let (factor, is_reversed) = (scale(&problem, chip, self.topology), |qubit: u32| {
            gauge.binary_search(&qubit).is_ok()
        });
        if given.auto_scale == Some(false) && factor > 1.0 + 1e-12 {
            return Err(refused(
                format!(
                    "without `auto_scale` the coefficients are {factor:.3} times over the solver's range limit"
                ),
                "divide them, or leave `auto_scale` on",
            ));
        }
        if given.fast_anneal == Some(true) && problem.fields.values().any(|&field| field != 0.0) {
            return Err(refused(
                "`fast_anneal` needs every linear bias of the Ising form to be 0",
                "use the usual anneal",
            ));
        }
        let values = |name: &str, given: &Option<PerQubit>| {
            given
                .as_ref()
                .map(|given| per_qubit(name, given, &self.names, &self.embedding, chip.num_qubits))
                .transpose()
        };
        if let Some(biases) = values("flux_biases", &given.flux_biases)? {
            (sent["flux_biases"], sent["auto_scale"]) = (
                biases
                    .iter()
                    .zip(0..)
                    .map(|(&bias, qubit)| if is_reversed(qubit) { 0.0 - bias } else { bias })
                    .collect(),
                false.into(),
            );
            problem.divide(if given.auto_scale.is_none() { factor * (1.0 + 1e-12) } else { 1.0 });
        }
        if let Some(offsets) = values("anneal_offsets", &given.anneal_offsets)? {
            let mut ranged = offsets
                .iter()
                .zip(chip.anneal_offset_ranges.iter().flatten())
                .enumerate()
                .filter(|(_, (offset, _))| **offset != 0.0);
            ranged.try_for_each(|(qubit, (&offset, &range))| {
                in_range(&format!("anneal_offsets[{qubit}]"), offset, Some(range))
            })?;
            sent["anneal_offsets"] = offsets.into();
        }
        if let Some(start) = &self.start {
            let mut state = vec![3; chip.num_qubits];
            for (chain, &bit) in self.embedding.chains().iter().zip(start) {
                chain.iter().for_each(|&qubit| {
                    state[qubit as usize] = if bit != is_reversed(qubit) { 1 } else { -1 }
                });
            }
            sent["initial_state"] = state.into();
        }
        in_range("num_reads", reads as f64, chip.num_reads_range.or(Some([1.0, 1e4])))?;
        sent["num_reads"] = reads.into();
        if let Some(name) = sent
            .as_object()
            .into_iter()
            .flat_map(Map::keys)
            .find(|name| !chip.parameters.contains_key(*name))
        {
            return Err(refused(
                format!("{} does not take `{name}`", self.target.name),
                format!(
                    "it takes {}",
                    chip.parameters.keys().cloned().collect::<Vec<_>>().join(", ")
                ),
            ));
        }
        self.experimental.iter().for_each(|(name, value)| sent[name] = value.clone());
        let timing = timing(&self.target.facts["properties"], &sent, problem.fields.len());
        let (duration, [_, longest]) = (
            timing.run[0] + reads as f64 * timing.run[1],
            chip.problem_run_duration_range.unwrap_or([0.0, f64::MAX]),
        );
        if duration > longest {
            let most = ((longest - timing.run[0]) / timing.run[1]) as u64;
            return Err(refused(
                format!(
                    "over the solver's run duration limit: {duration:.0} µs where at most {longest} are allowed"
                ),
                format!("ask for at most {most} reads, or a shorter anneal"),
            ));
        }
        let data = encode_qp(&problem, 0.0, &chip.qubits, &chip.couplers);
        Ok((
            json!({"solver": self.target.facts["identity"], "type": "ising", "data": data, "params": sent, "label": given.label}),
            problem,
            timing.access,
        ))
    }
}

pub(super) fn draft(wish: &Submission, target: &Target) -> Result<Draft> {
    draft_with_problems(wish, target).map(|both| both.0)
}

/// Also returns the problem of each job.
pub(super) fn draft_with_problems(
    wish: &Submission,
    target: &Target,
) -> Result<(Draft, Vec<Physical>)> {
    let (chip, (given, experimental)): (Properties, _) =
        (shaped(&target.facts["properties"])?, Parameters::read(wish)?);
    if chip.num_qubits > 1 << 20
        || chip
            .qubits
            .iter()
            .chain(chip.couplers.as_flattened())
            .any(|&qubit| qubit as usize >= chip.num_qubits)
    {
        return Err(malformed("the working graph has qubits beyond the chip"));
    }
    if wish.time.is_some() || !chip.supported_problem_types.iter().any(|kind| kind == "ising") {
        return Err(refused(
            "a chip takes Ising problems, with reads and not a time",
            "give the reads, and `annealing_time` as a parameter",
        ));
    }
    given.check(&chip, &target.facts["properties"], wish.start.is_some())?;
    let (reads, transforms) = (
        given.num_reads.or(wish.reads).unwrap_or(READS),
        given.num_spin_reversal_transforms.unwrap_or(0),
    );
    in_range(
        "num_spin_reversal_transforms",
        transforms as f64,
        Some([0.0, reads.min(MOST_GAUGES) as f64]),
    )?;
    let (compiled, topology) =
        (wish.compiled(Some(RESOLUTION))?, Topology::described(&chip.topology));
    let (qubo, graph) = (compiled.qubo(), Chip::working(topology, &chip.couplers));
    let (embedding, strength) = (
        Embedding::find(qubo, &graph, wish.seed)?,
        given.chain_strength.unwrap_or_else(|| chain_strength(qubo)),
    );
    let (physical, names) = (embedding.spread(qubo, &graph, strength), qubo.to_model()?.keys());
    let start = wish.start.map(|point| with_helpers(qubo, compiled.spell(point), wish.seed));
    let plan =
        Plan { target, chip, topology, given, experimental, names, embedding, physical, start };

    let gauge = |number| {
        let mut rng = random(wish.seed, number);
        Vec::from_iter(
            plan.physical.fields.keys().copied().filter(|_| transforms > 0 && rng.random()),
        )
    };
    let gauges: Vec<Vec<u32>> = (0..transforms.max(1)).map(gauge).collect();
    let jobs = gauges
        .iter()
        .zip(0..)
        .map(|(gauge, number)| plan.job((reads + number) / gauges.len() as u64, gauge))
        .collect::<Result<Vec<_>>>()?;
    let (Plan { chip, given, names, embedding, .. }, time) =
        (plan, jobs.iter().map(|job| job.2).sum::<Option<f64>>());
    let charge = |time: f64| {
        format!(
            "About {:.1} ms of QPU time, which is {:.1} ms of quota",
            time / 1e3,
            time / 1e3 / chip.quota_conversion_rate.unwrap_or(1.0)
        )
    };
    let summary = vec![
        format!(
            "{} bits on {} qubits, in chains of at most {} with a strength of {strength:.3}",
            qubo.len(),
            embedding.qubits(),
            embedding.longest()
        ),
        format!("{reads} reads in {}", crate::text::counted(jobs.len(), "job")),
        time.map_or("The solver gives no figures to estimate its time from".into(), charge),
    ];
    let details =
        shaped(&json!({"topology": chip.topology, "bits": names, "chain_strength": strength}))?;
    let layout = json!(Layout {
        chains: embedding.chains().to_vec(),
        gauges,
        most_answers: given.max_answers.map(usize::from),
        details
    });
    let (order, descends) = (
        Payload { job: jobs.iter().map(|job| job.0.clone()).collect(), files: Vec::new() },
        given.postprocess.is_some_and(|kind| !kind.is_empty()),
    );
    let draft = Draft {
        order,
        summary,
        warnings: compiled.warnings().to_vec(),
        recovery: Recovery::of_bits(wish.model, &compiled),
        layout,
        descends,
    };
    Ok((draft, jobs.into_iter().map(|job| job.1).collect()))
}

/// The variables' bits, with the slack and product bits annealed to suit them.
fn with_helpers(qubo: &Bqm, known: Vec<Option<bool>>, seed: u64) -> Vec<bool> {
    let mut linear = qubo.linear().to_vec();
    for pair in qubo.couplings() {
        linear[pair.u as usize] += pair.bias * f64::from(known[pair.v as usize] == Some(true));
        linear[pair.v as usize] += pair.bias * f64::from(known[pair.u as usize] == Some(true));
    }
    let free = qubo
        .couplings()
        .iter()
        .filter(|pair| known[pair.u as usize].or(known[pair.v as usize]).is_none());
    linear
        .iter_mut()
        .zip(&known)
        .filter(|(_, known)| known.is_some())
        .for_each(|(bias, _)| *bias = 0.0);
    let rest =
        Bqm::new(qubo.vartype(), qubo.labels().to_vec(), linear, free.copied().collect(), 0.0);
    let best = crate::solve::anneal(&rest, 32, 300, seed, None)
        .into_iter()
        .min_by(|a, b| rest.energy(a).total_cmp(&rest.energy(b)));
    known
        .iter()
        .zip(best.unwrap_or_default())
        .map(|(known, found)| known.unwrap_or(found))
        .collect()
}
