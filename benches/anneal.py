"""The annealer beside dwave-samplers, at equal reads and sweeps."""

import time
from statistics import geometric_mean, mean, median

from common import Report, as_bqm, heading, native, public, random_graph, row, torus, wasm
from dwave.samplers import SimulatedAnnealingSampler

READS, SWEEPS, SEEDS = 64, 1000, [1, 2, 3, 4, 5]


def peer(graph: str) -> tuple[float, float]:
    """The median seconds of `sample` alone, and the mean cut."""
    bqm, times, cuts = as_bqm(graph), [], []
    for seed in SEEDS:
        start = time.perf_counter()
        samples = SimulatedAnnealingSampler().sample(
            bqm, num_reads=READS, num_sweeps=SWEEPS, seed=seed
        )
        times.append(time.perf_counter() - start)
        cuts.append(-samples.record.energy.mean())
    return median(times), mean(cuts)


def mean_cut(report: Report) -> float:
    return float(sum(level["objective"] * level["count"] for level in report["samples"])) / READS


def table(graphs: dict[str, str]) -> None:
    heading("Graph", "Peer", "Wasm", "Ratio", "First call", "Native", "Peer's mean cut", "Ours")
    ratios = []
    for name, graph in graphs.items():
        theirs, their_cut = peer(graph)
        ours = wasm(graph, SEEDS, solver="anneal", reads=READS, sweeps=SWEEPS)
        compiled = native(graph, SEEDS, solver="anneal", reads=READS, sweeps=SWEEPS, threads=1)
        times = [median(r["seconds"] for r in reports) for reports in (ours, ours[:1], compiled)]
        ratios.append([theirs / seconds for seconds in times])
        cells = [f"{1000 * theirs:.0f} ms", f"{1000 * times[0]:.0f} ms"]
        cuts = [f"{their_cut:.1f}", f"{mean(map(mean_cut, ours)):.1f}"]
        row(name, *cells, *(f"{ratio:.1f}×" for ratio in ratios[-1]), *cuts)
    row(
        "Geometric mean",
        "",
        "",
        *(f"**{geometric_mean(column):.1f}×**" for column in zip(*ratios)),
        "",
        "",
    )


def main() -> None:
    if graphs := public(f"G{number}.txt" for number in (1, 11, 22, 43, 55)):
        table(graphs)
    table(
        {
            "Random, 700 by 15,000": random_graph(700, 15_000),
            "Random, 4000 by 10,000": random_graph(4000, 10_000),
            "Torus ±1, 30 by 40": torus(30, 40),
            "Gaussian, 1000 by 6000": random_graph(1000, 6000, lambda rng: rng.gauss()),
        }
    )


if __name__ == "__main__":
    main()
