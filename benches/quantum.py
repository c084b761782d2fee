"""QAOA beside Qiskit Aer, and atoms beside pulser-simulation and Pasqal's pipeline."""

import json
import subprocess
import time
from collections.abc import Callable
from functools import partial
from statistics import median
from typing import Any

import networkx as nx
import numpy as np
import pulser
from common import COMMAND, INSTANCES, ROOT, as_text, heading, native, output, row
from pulser_simulation import QutipEmulator
from qiskit import QuantumCircuit
from qiskit.quantum_info import SparsePauliOp
from qiskit_aer import AerSimulator

GAMMAS, BETAS = [0.3, 0.6, 0.8], [-0.6, -0.4, -0.2]


def timed(work: Callable[[], Any], repeats: int) -> tuple[float, Any]:
    times, result = [], None
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return median(times), result


def expectation() -> None:
    graph = nx.random_regular_graph(3, 20, 1)
    circuit = QuantumCircuit(20)
    circuit.h(range(20))
    for gamma, beta in zip(GAMMAS, BETAS, strict=True):
        for u, v in graph.edges:
            circuit.rzz(gamma, u, v)
        circuit.rx(2 * beta, range(20))
    cost = SparsePauliOp.from_sparse_list([("ZZ", edge, 0.5) for edge in graph.edges], 20)
    circuit.save_expectation_value(cost, range(20))
    text = as_text(20, [(u + 1, v + 1, 1) for u, v in graph.edges])

    def peer(threads: int) -> float:
        result = (
            AerSimulator(method="statevector", max_parallel_threads=threads).run(circuit).result()
        )
        return float(result.data()["expectation_value"]) - 15

    angles = [
        f"--{name}={','.join(map(str, values))}"
        for name, values in (("gammas", GAMMAS), ("betas", BETAS))
    ]
    heading("One expectation, 20 qubits, p = 3", "Aer", "Ours", "Ratio")
    for threads in (2, 1):
        slow, expected = timed(partial(peer, threads), 7)
        quick, printed = timed(
            partial(
                output, [COMMAND, "qaoa", "-", "--json", f"--threads={threads}", *angles], text
            ),
            7,
        )
        assert abs(json.loads(printed)["expectation"] - expected) < 1e-9
        row(
            f"The whole command, {threads} of 2 cores",
            f"{slow * 1e3:.0f} ms",
            f"{quick * 1e3:.0f} ms",
            f"{slow / quick:.1f}×",
        )
    options = json.dumps({"solver": "qaoa", "gammas": GAMMAS, "betas": BETAS, "reads": 1})
    lines = output(["node", str(ROOT / "benches/wasm.js"), options, *"1234567"], text).splitlines()
    quick = median(json.loads(line)["seconds"] for line in lines)
    row(
        "One wasm worker, and one core",
        f"{slow * 1e3:.0f} ms",
        f"{quick * 1e3:.0f} ms",
        f"{slow / quick:.1f}×",
    )
    if (INSTANCES / "G22.txt").exists():
        command = [COMMAND, "qaoa", str(INSTANCES / "G22.txt"), "--gammas=0.2", "--betas=-0.4"]
        quick, _ = timed(partial(subprocess.check_output, command), 5)
        print(
            f"\nOne layer on G22 takes {quick * 1e3:.0f} ms, with reading and scheduling its circuit."
        )


def emulator() -> None:
    text = "binary x[range(12)]\nminimize sum(2.5 * x[i] * x[(i + 1) % 12] - (1 + i / 20) * x[i] for i in range(12))"
    sequence = output([COMMAND, "sequence", "-"], text)
    peer = QutipEmulator.from_sequence(pulser.Sequence.from_abstract_repr(sequence))
    peer.set_evaluation_times("Minimal")
    slow, run = timed(peer.run, 1)
    quick, printed = timed(
        partial(output, [COMMAND, "emulate", "-", "--json", "--threads=1"], sequence), 3
    )
    found = np.array(list(json.loads(printed)["probabilities"].values()))
    error = abs(found - abs(run.get_final_state().full().ravel()[::-1]) ** 2).max()
    heading("Emulation", "pulser-simulation", "Ours", "Ratio", "Largest difference")
    row("12 atoms, 6 µs", f"{slow:.1f} s", f"{quick:.2f} s", f"{slow / quick:.0f}×", f"{error:.0e}")


def pipeline() -> None:
    path = INSTANCES.parent / "quantum/vectors/pipeline.json"
    if not path.exists():
        print("Skipping the reference pipeline: ../shared/quantum is absent.")
        return
    heading(
        "Case", "Reference's mismatch", "Ours", "Reference's probability", "Matched", "Optimised"
    )
    for case in json.loads(path.read_text())["cases"]:
        matched, optimised = (
            [
                report["details"]["atoms"]
                for report in native(json.dumps(case["Q"]), range(5), solver="atoms", shaper=shaper)
            ]
            for shaper in ("matched", "optimised")
        )
        errors = (
            min(case["blade_error_shape_5_starts"]),
            median(facts["mismatch"] for facts in matched),
        )
        chances = (
            median(facts["optimum_probability"] for facts in runs) for runs in (matched, optimised)
        )
        theirs = max(
            run["ground_probability"] for run in case["runs"] if run["shaper"] == "heuristic"
        )
        row(case["id"], *(f"{value:.3g}" for value in (*errors, theirs, *chances)))


if __name__ == "__main__":
    expectation()
    emulator()
    pipeline()
