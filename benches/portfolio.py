"""The portfolio on models without constraints, beside dwave-samplers and OpenJij.

Arguments pick the tables: quality, value and threads. Without any, all are printed.
"""

import random
import sys
import time
from collections.abc import Callable
from statistics import median

import dimod
import openjij
from common import Report, as_bqm, heading, native, random_graph, row, torus, wasm
from dwave.samplers import SimulatedAnnealingSampler, TabuSampler

SEEDS = [1, 2, 3]
# The time to a value varies by a factor of four between seeds.
SEEDS_TO_VALUE = range(1, 16)
# dwave-samplers' tabu search holds a dense matrix.
MOST_FOR_TABU = 5000

Sampler = Callable[..., dimod.SampleSet]


def random_qubo(size: int, density: float) -> str:
    rng = random.Random(size)
    pairs = ((u, v) for u in range(size) for v in range(u, size) if rng.random() < density)
    return "# vartype=BINARY\n" + "".join(f"{u} {v} {rng.randint(-100, 100)}\n" for u, v in pairs)


def annealed(sample: Sampler, bqm: dimod.BQM, seconds: float) -> float:
    """The median over seeds of the lowest energy of four anneals that fill the time together."""

    def run(reads: int, sweeps: int, seed: int) -> tuple[float, float]:
        start = time.perf_counter()
        energy = sample(bqm, num_reads=reads, num_sweeps=sweeps, seed=seed).first.energy
        return time.perf_counter() - start, energy

    overhead, sweeps = run(1, 2, 1)[0], 100
    while (spent := run(1, sweeps, 1)[0] - overhead) < 0.3:
        sweeps *= 2
    length = int(sweeps * seconds / spent / 4)
    return median(round(run(4, length, seed)[1], 6) for seed in SEEDS)


def objectives(reports: list[Report]) -> float:
    return float(median(report["objective"] for report in reports))


def quality(problems: dict[str, str]) -> None:
    heading("Problem", "Annealing, 5 s", "Tabu, 5 s", "One wasm worker, 0.5 s", "Met")
    for name, text in problems.items():
        bqm, sign = as_bqm(text), 1 if text.startswith("#") else -1
        peers = [annealed(SimulatedAnnealingSampler().sample, bqm, 5)]
        if len(bqm) <= MOST_FOR_TABU:
            runs = (TabuSampler().sample(bqm, timeout=5000, seed=seed) for seed in SEEDS)
            peers.append(median(run.first.energy for run in runs))
        ours = objectives(wasm(text, SEEDS, time=0.5))
        tabu = sign * peers[1] if len(peers) > 1 else "too large"
        row(name, sign * peers[0], tabu, ours, "yes" if sign * ours <= min(peers) else "**no**")


def time_to_value(problems: dict[str, str]) -> None:
    heading("Problem", "dwave-samplers, 10 s", "OpenJij, 10 s", "One wasm worker", "Two threads")
    for name, text in problems.items():
        bqm, sign = as_bqm(text), 1 if text.startswith("#") else -1
        target = sign * annealed(SimulatedAnnealingSampler().sample, bqm, 10)
        other = sign * annealed(openjij.SASampler().sample, bqm, 10)
        sides = [
            wasm(text, SEEDS_TO_VALUE, target=target, time=10),
            native(text, SEEDS_TO_VALUE, target=target, time=10, threads=2),
        ]
        times = [median(report["seconds"] for report in reports) for reports in sides]
        row(name, target, other, *(f"{seconds:.3f} s, {10 / seconds:.0f}×" for seconds in times))


def threads(text: str) -> None:
    heading("Work", "One thread", "Two threads", "Ratio")
    sides = (native(text, SEEDS, reads=256, sweeps=10_000, threads=count) for count in (1, 2))
    one, two = (median(report["seconds"] for report in reports) for reports in sides)
    row("256 anneals of 10,000 sweeps", f"{one:.2f} s", f"{two:.2f} s", f"{one / two:.2f}×")


def main() -> None:
    problems = {
        "Dense cut, wide, 400": random_graph(400, 40_000, lambda rng: rng.randint(-10_000, 10_000)),
        "Dense QUBO, 1000": random_qubo(1000, 0.5),
        "Sparse cut, unit, 2000": random_graph(2000, 20_000),
        "Sparse cut, wide, 5000": random_graph(5000, 15_000, lambda rng: rng.randint(-1000, 1000)),
        "Torus ±1, 20,000": torus(100, 200),
    }
    tables = sys.argv[1:] or ["quality", "value", "threads"]
    if "quality" in tables:
        quality(problems)
    if "value" in tables:
        time_to_value({name: text for name, text in problems.items() if "Dense" not in name})
    if "threads" in tables:
        threads(problems["Sparse cut, unit, 2000"])


if __name__ == "__main__":
    main()
