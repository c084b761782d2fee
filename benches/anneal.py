"""The annealer beside dwave-samplers, on the same graphs in one run.

Usage: anneal.py [GSET_FILE...]. Without files it takes five Gset graphs from ../shared/instances,
where that folder exists, and fresh random graphs of the same kinds.
"""

import json
import random
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

import dimod
from dwave.samplers import SimulatedAnnealingSampler

ROOT = Path(__file__).resolve().parent.parent
READS, SWEEPS, SEEDS = 64, 1000, [1, 2, 3, 4, 5]

Edge = tuple[int, int, float]


@dataclass
class Run:
    seconds: float
    mean_cut: float


def as_text(vertices: int, edges: list[Edge]) -> str:
    return f"{vertices} {len(edges)}\n" + "".join(f"{u} {v} {w}\n" for u, v, w in edges)


def random_graph(vertices: int, count: int, gaussian: bool = False) -> str:
    rng = random.Random(vertices)
    pairs: set[tuple[int, int]] = set()
    while len(pairs) < count:
        u, v = sorted(rng.sample(range(1, vertices + 1), 2))
        pairs.add((u, v))
    edges = [(u, v, rng.gauss() if gaussian else 1) for u, v in sorted(pairs)]
    return as_text(vertices, edges)


def torus(rows: int, columns: int) -> str:
    rng, size = random.Random(rows), rows * columns
    edges: list[Edge] = [
        (u + 1, v + 1, rng.choice([-1, 1]))
        for u in range(size)
        for v in (u - u % columns + (u + 1) % columns, (u + columns) % size)
    ]
    return as_text(size, edges)


def peer(graph: str) -> list[Run]:
    """Times `sample` alone: the peer is not charged for reading or for building its model."""
    rows = [line.split() for line in graph.splitlines()[1:] if line.strip()]
    bqm = dimod.BQM("SPIN")
    bqm.add_quadratic_from((int(u), int(v), float(w)) for u, v, w in rows)
    total = sum(float(w) for _, _, w in rows)
    runs = []
    for seed in SEEDS:
        start = time.perf_counter()
        samples = SimulatedAnnealingSampler().sample(
            bqm, num_reads=READS, num_sweeps=SWEEPS, seed=seed
        )
        seconds = time.perf_counter() - start
        runs.append(Run(seconds, (total - samples.record.energy.mean()) / 2))
    return runs


def ours(command: list[str], graph: str) -> list[Run]:
    """Runs a command that prints one report to a line."""
    output = subprocess.run(command, input=graph, stdout=subprocess.PIPE, text=True, check=True)
    reports = [json.loads(line) for line in output.stdout.splitlines()]
    return [
        Run(r["seconds"], sum(s["objective"] * s["count"] for s in r["samples"]) / READS)
        for r in reports
    ]


def wasm(graph: str) -> list[Run]:
    script = str(ROOT / "benches/wasm.js")
    return ours(["node", script, str(READS), str(SWEEPS), *map(str, SEEDS)], graph)


def native(graph: str) -> list[Run]:
    flags = f"solve - --json --threads 1 --reads {READS} --sweeps {SWEEPS} --seed".split()
    command = [str(ROOT / "target/release/annealab"), *flags]
    return [run for seed in SEEDS for run in ours([*command, str(seed)], graph)]


def table(graphs: dict[str, str]) -> None:
    print("\n| Graph | Peer | Wasm | Ratio | First call | Native | Peer's mean cut | Ours |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|")
    ratios = []
    for name, graph in graphs.items():
        sides = [peer(graph), wasm(graph), native(graph)]
        theirs, warm, compiled = (statistics.median(r.seconds for r in side) for side in sides)
        cuts = [f"{statistics.mean(r.mean_cut for r in side):.1f}" for side in sides[:2]]
        ratios.append([theirs / seconds for seconds in (warm, sides[1][0].seconds, compiled)])
        times = [f"{1000 * seconds:.0f} ms" for seconds in (theirs, warm)]
        cells = [name, *times, *(f"{ratio:.1f}×" for ratio in ratios[-1]), *cuts]
        print(f"| {' | '.join(cells)} |", flush=True)
    means = (f"**{statistics.geometric_mean(column):.1f}×**" for column in zip(*ratios))
    print(f"| Geometric mean | | | {' | '.join(means)} | | |")


def main() -> None:
    print(f"{READS} reads of {SWEEPS} sweeps on one core; ratios are the peer's time over ours.")
    if sys.argv[1:]:
        table({Path(path).stem: Path(path).read_text() for path in sys.argv[1:]})
        return
    gset = [ROOT.parent / f"shared/instances/G{number}.txt" for number in (1, 11, 22, 43, 55)]
    if all(path.exists() for path in gset):
        table({path.stem: path.read_text() for path in gset})
    else:
        print("Skipping the Gset graphs: ../shared/instances is absent.")
    table(
        {
            "Random, 700 by 15,000": random_graph(700, 15_000),
            "Random, 4000 by 10,000": random_graph(4000, 10_000),
            "Torus ±1, 30 by 40": torus(30, 40),
            "Gaussian, 1000 by 6000": random_graph(1000, 6000, gaussian=True),
        }
    )


if __name__ == "__main__":
    main()
