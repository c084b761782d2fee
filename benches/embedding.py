"""Minor embedding beside minorminer, both on one core."""

import json
import time
from statistics import median

import dwave_networkx as dnx
import minorminer
import networkx as nx
from common import COMMAND, heading, output, row

SEEDS = [1, 2, 3]
CHIPS = {
    "chimera:16": dnx.chimera_graph(16),
    "pegasus:16": dnx.pegasus_graph(16),
    "zephyr:12": dnx.zephyr_graph(12),
}
GRAPHS = {
    "Clique, 12": nx.complete_graph(12),
    "Clique, 32": nx.complete_graph(32),
    "Cubic, 60": nx.random_regular_graph(3, 60, 1),
    "Cubic, 200": nx.random_regular_graph(3, 200, 1),
    "Random, 40 at 0.2": nx.gnp_random_graph(40, 0.2, 1),
    "Random, 80 at 0.1": nx.gnp_random_graph(80, 0.1, 1),
}


def measure(chip: str, graph: nx.Graph, seed: int) -> tuple[float, ...]:
    """The peer's qubits and seconds, and ours."""
    text = "# vartype=SPIN\n" + "".join(f"{u} {v} 1\n" for u, v in graph.edges)
    start = time.perf_counter()
    theirs = minorminer.find_embedding(graph.edges, CHIPS[chip].edges, random_seed=seed)
    middle = time.perf_counter()
    ours = json.loads(
        output([COMMAND, "embed", "-", "--json", f"--chip={chip}", f"--seed={seed}"], text)
    )
    return (
        sum(map(len, theirs.values())),
        middle - start,
        ours["qubits"],
        time.perf_counter() - middle,
    )


def main() -> None:
    heading("Graph and chip", "minorminer's qubits", "Ours", "Ratio", "Its seconds", "Ours")
    for name, graph in GRAPHS.items():
        for chip in CHIPS:
            runs = [measure(chip, graph, seed) for seed in SEEDS]
            theirs, slow, ours, quick = map(median, zip(*runs, strict=True))
            row(
                f"{name}; {chip}",
                theirs,
                ours,
                f"{ours / theirs:.2f}",
                f"{slow:.2f}",
                f"{quick:.2f}",
            )


if __name__ == "__main__":
    main()
