"""Generated constrained problems, beside HiGHS and beside annealing dimod's penalty model."""

import random
import tempfile
import time
from collections.abc import Iterable
from statistics import median

import dimod
import highspy
from common import heading, row, wasm
from dwave.samplers import SimulatedAnnealingSampler

SEEDS, INSTANCES, SECONDS = [1, 2, 3], 3, 2

Sum = Iterable[tuple[int, int]]


def lp(costs: list[int], rows: list[tuple[Sum, str, int]]) -> str:
    def text(terms: Sum) -> str:
        return " ".join(f"{weight:+} x{bit}" for bit, weight in terms)

    lines = "".join(
        f" c{k}: {text(terms)} {sign} {limit}\n" for k, (terms, sign, limit) in enumerate(rows)
    )
    bits = " ".join(f"x{bit}" for bit in range(len(costs)))
    return f"Minimize\n obj: {text(enumerate(costs))}\nSubject To\n{lines}Binary\n {bits}\nEnd\n"


def knapsack(rng: random.Random) -> str:
    """After Chu and Beasley: values follow weights, and half of the weight fits."""
    weights = [[rng.randint(1, 1000) for _ in range(60)] for _ in range(5)]
    values = [sum(column) // 5 + rng.randint(1, 500) for column in zip(*weights)]
    return lp(
        [-value for value in values], [(enumerate(line), "<=", sum(line) // 2) for line in weights]
    )


def assignment(rng: random.Random) -> str:
    """Martello and Toth's type C: each agent has four fifths of its share."""
    costs, needs = (
        [rng.randint(low, high) for _ in range(150)] for low, high in ((10, 50), (5, 25))
    )
    rows: list[tuple[Sum, str, int]] = [
        ([(5 * job + agent, 1) for agent in range(5)], "=", 1) for job in range(30)
    ]
    for agent in range(5):
        load = [(bit, needs[bit]) for bit in range(agent, 150, 5)]
        rows.append((load, "<=", int(0.8 * sum(needs[agent::5]) / 5)))
    return lp(costs, rows)


def cover(rng: random.Random) -> str:
    covers = ([(bit, 1) for bit in rng.sample(range(300), rng.randint(6, 24))] for _ in range(120))
    return lp([rng.randint(1, 100) for _ in range(300)], [(terms, ">=", 1) for terms in covers])


def optimum(text: str) -> tuple[float, float]:
    with tempfile.NamedTemporaryFile("w", suffix=".lp") as file:
        file.write(text)
        file.flush()
        highs = highspy.Highs()
        highs.silent()
        highs.setOptionValue("mip_rel_gap", 0)
        highs.readModel(file.name)
    start = time.perf_counter()
    highs.run()
    return round(highs.getObjectiveValue()), time.perf_counter() - start


def penalised(text: str) -> float | str:
    cqm = dimod.lp.loads(text)
    bqm, invert = dimod.cqm_to_bqm(cqm)
    end = time.perf_counter() + SECONDS
    samples = SimulatedAnnealingSampler().sample(
        bqm, num_reads=5000, seed=1, interrupt_function=lambda: time.perf_counter() > end
    )
    points = (invert(sample) for sample in samples.samples())
    return min(
        (cqm.objective.energy(point) for point in points if cqm.check_feasible(point)),
        default="none feasible",
    )


def main() -> None:
    heading("Problem", "HiGHS", "Its seconds", "One wasm worker", "Its seconds", "cqm_to_bqm, 2 s")
    families = {
        "Knapsack, 60 by 5": knapsack,
        "Assignment, 30 by 5": assignment,
        "Set cover, 300 by 120": cover,
    }
    for name, generate in families.items():
        for number in range(INSTANCES):
            text = generate(random.Random(number))
            best, seconds = optimum(text)
            reports = wasm(text, SEEDS, target=best, time=SECONDS)
            found, spent = (
                median(report[field] for report in reports) for field in ("objective", "seconds")
            )
            row(name, best, f"{seconds:.2f}", found, f"{spent:.2f}", penalised(text))


if __name__ == "__main__":
    main()
