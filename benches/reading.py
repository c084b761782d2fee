"""Expanding, compiling and reading large models, beside PyQUBO and dimod."""

import os
import random
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import dimod
from common import ROOT, cost, heading, row
from dimod.serialization import coo
from pyqubo import Array, Constraint

CITIES, TERMS = 100, 1_000_000


def timed(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def ours(path: Path, *flags: str) -> tuple[float, float]:
    """The median seconds and the megabytes of the whole command, which also writes the result."""
    return cost("convert", str(path), "-o", os.devnull, *flags)


def pyqubo_tour() -> object:
    rng, cities = random.Random(1), range(CITIES)
    distance = [[rng.randint(1, 140) for _ in cities] for _ in cities]
    array = Array.create("visit", (CITIES, CITIES), "BINARY")
    visit = [[array[t, c] for c in cities] for t in cities]
    length = sum(
        distance[a][b] * visit[t][a] * visit[(t + 1) % CITIES][b]
        for t in cities
        for a in cities
        for b in cities
        if a != b
    )
    lines = [*visit, *zip(*visit)]
    rules = sum(Constraint((sum(line) - 1) ** 2, f"line{k}") for k, line in enumerate(lines))
    return (length + 141 * rules).compile().to_qubo()


def main() -> None:
    rng, size = random.Random(1), 20_000
    entries = [
        (rng.randrange(size), rng.randrange(size), rng.randint(1, 999) / 8) for _ in range(TERMS)
    ]
    with tempfile.TemporaryDirectory() as name:
        tour, pairs, program = (Path(name, file) for file in ("tour.anl", "big.coo", "big.lp"))
        tour.write_text((ROOT / "examples/tsp.anl").read_text().replace("fix visit", "# fix visit"))
        pairs.write_text("# vartype=BINARY\n" + "".join(f"{u} {v} {w}\n" for u, v, w in entries))
        products = "".join(f" + {w} x{u} * x{v}\n" for u, v, w in entries[: TERMS // 2] if u != v)
        sums = (
            "".join(f" + {w} x{u}" for u, _, w in entries[k : k + 50])
            for k in range(TERMS // 2, TERMS, 50)
        )
        rows = "".join(f" c{k}: {terms} <= 99\n" for k, terms in enumerate(sums))
        bits = "\n".join(f" x{u}" for u in range(size))
        program.write_text(
            f"Minimize\n obj: [\n{products} ] / 2\nSubject To\n{rows}Binary\n{bits}\nEnd\n"
        )
        del entries, products, rows
        works: list[tuple[str, tuple[float, float], Callable[[], object]]] = [
            (
                f"{CITIES}-city tour, PyQUBO",
                ours(tour, "--to=bqm", f"--set=n={CITIES}"),
                pyqubo_tour,
            ),
            ("COO, dimod", ours(pairs, "--to=bqm"), lambda: coo.loads(pairs.read_text())),
            ("LP, dimod", ours(program, "--to=cqm"), lambda: dimod.lp.load(str(program))),
        ]
        heading("Work and peer", "Peer", "Ours", "Ratio", "Our peak memory")
        for work, (seconds, megabytes), peer in works:
            theirs = timed(peer)
            row(
                work,
                f"{theirs:.2f} s",
                f"{seconds:.2f} s",
                f"{theirs / seconds:.1f}×",
                f"{megabytes:.0f} MB",
            )


if __name__ == "__main__":
    main()
