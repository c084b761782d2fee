"""Circuits against Qiskit, sequences against Pulser, and chips against dwave-networkx."""

import json

import dwave_networkx as dnx
import machines
import networkx as nx
import numpy as np
import pulser
import pytest
from pulser.waveforms import (
    BlackmanWaveform,
    CompositeWaveform,
    ConstantWaveform,
    CustomWaveform,
    RampWaveform,
)
from pulser_simulation import QutipEmulator
from qiskit import qasm2, qasm3
from qiskit.quantum_info import Statevector
from scipy.linalg import expm

MATRIX = np.array([[1, -3, 0, 2], [0, -2, 1.5, 0], [0, 0, 0.5, 4], [0, 0, 0, -1]])
TEXT = "\n".join(",".join(map(str, row)) for row in MATRIX)


def probabilities_by_definition(costs, bits, layers):
    """QAOA with dense matrices. The result has an axis for each qubit."""
    mixer = abs(bits[:, None] - bits).sum(2) == 1
    state = np.full(len(costs), len(costs) ** -0.5)
    for gamma, beta in layers:
        state = expm(-1j * beta * mixer) @ (np.exp(-1j * gamma * costs) * state)
    return (abs(state) ** 2).reshape((2,) * bits.shape[1])


def by_qiskit(circuit):
    state = Statevector(circuit.remove_final_measurements(inplace=False))
    # Qiskit's first qubit is the lowest bit, so its axes are reversed.
    return state.probabilities().reshape((2,) * circuit.num_qubits).T


READERS = {
    "qasm2": lambda text: by_qiskit(qasm2.loads(text)),
    "qasm3": lambda text: by_qiskit(qasm3.loads(text)),
    "ionq": machines.ionq,
    "quil": machines.quil,
    "iqm": machines.iqm,
}


def test_every_export_has_the_probabilities_of_the_definition(user):
    bits = np.indices((2,) * 4).reshape(4, -1).T
    costs = np.einsum("si,ij,sj->s", bits, MATRIX, bits)
    expected = probabilities_by_definition(costs, bits, [(0.3, -0.6), (0.5, 0.2)])
    command = "qaoa - --gammas 0.3,0.5 --betas -0.6,0.2"

    expectation = user.run(command, "--json", text=TEXT)["expectation"]
    assert expectation == pytest.approx(expected.ravel() @ costs, abs=1e-12)
    for dialect, read in READERS.items():
        circuit = user.run(command, "--export", dialect, text=TEXT)
        assert np.allclose(read(circuit), expected, atol=1e-12), dialect


def exported_sequence(user, flags, text):
    exported = user.run(f"sequence - {flags}", text=text)
    return pulser.Sequence.from_abstract_repr(json.dumps(exported))


def assert_evolves_as_in_pulser(user, sequence):
    found = user.run("emulate - --json", text=sequence.to_abstract_repr())["probabilities"]
    run = QutipEmulator.from_sequence(sequence).run(atol=1e-11, rtol=1e-10, max_step=1e-3)
    # Pulser's first level is the excited one.
    expected = abs(run.get_final_state().full().ravel()[::-1]) ** 2
    assert abs(np.array(list(found.values())) - expected).max() < 1e-3


@pytest.mark.parametrize(
    "flags", ["", "--device analog --embedder square --shaper heuristic", "--shaper adiabatic"]
)
def test_pulser_accepts_an_exported_sequence_and_evolves_it_alike(user, flags):
    text = "binary a, b, c\nminimize -3*a - 2*b + c + 5*a*b - 2*b*c"
    assert_evolves_as_in_pulser(user, exported_sequence(user, flags, text))


@pytest.mark.parametrize(("device", "atoms"), [("analog", 80), ("digital-analog", 30)])
def test_a_register_beyond_the_emulator_is_still_exported(user, device, atoms):
    path = f"binary x[range({atoms})]\nminimize sum(2 * x[i] * x[i + 1] for i in range({atoms - 1})) - sum(x)"
    sequence = exported_sequence(user, f"--device {device}", path)
    assert len(sequence.register.qubits) == atoms
    assert "atoms limit" in user.run(f"solve - --solver atoms --device {device}", text=path, code=2)


@pytest.mark.parametrize("seed", range(4))
def test_sequences_of_pulsers_own_making_are_followed(user, seed):
    rng = np.random.default_rng(seed)
    register = pulser.Register({"b": (9, 0), "a": (0, 1), "c": (4, rng.uniform(6, 9))})
    sequence = pulser.Sequence(register, pulser.DigitalAnalogDevice)
    sequence.declare_channel("g", "rydberg_global")
    sequence.config_detuning_map(
        register.define_detuning_map({"a": 0.2, "b": 0.9, "c": 0}), "dmm_0"
    )
    sequence.add(pulser.Pulse.ConstantPulse(200, rng.uniform(8, 15), rng.uniform(-20, 20), 0), "g")
    if seed:
        sequence.add_dmm_detuning(RampWaveform(400, 0, -9), "dmm_0")
        sequence.add(
            pulser.Pulse.ConstantDetuning(BlackmanWaveform(400, 2), 3, 1.2, post_phase_shift=0.5),
            "g",
        )
        sequence.delay(60, "g")
        both = CompositeWaveform(CustomWaveform(np.linspace(0, 7, 50)), ConstantWaveform(50, 7))
        sequence.add(pulser.Pulse(both, RampWaveform(100, -5, 5), rng.uniform(0, 6)), "g")
    assert_evolves_as_in_pulser(user, sequence)


@pytest.mark.parametrize(
    ("chip", "graph"),
    [
        ("chimera:16", dnx.chimera_graph(16)),
        ("pegasus:16", dnx.pegasus_graph(16)),
        ("zephyr:12", dnx.zephyr_graph(12)),
    ],
)
def test_chains_are_an_embedding_in_the_vendors_graph(user, chip, graph):
    for source in (
        nx.complete_graph(40),
        nx.random_regular_graph(3, 100, 1),
        nx.gnp_random_graph(40, 0.2, 1),
    ):
        text = "# vartype=SPIN\n" + "".join(f"{u} {v} 1\n" for u, v in source.edges)
        chains = user.run(f"embed - --json --chip {chip}", text=text)["chains"]
        qubits = [qubit for chain in chains.values() for qubit in chain]
        assert len(set(qubits)) == len(qubits) and set(qubits) <= set(graph)
        assert all(nx.is_connected(graph.subgraph(chain)) for chain in chains.values())
        assert all(
            any(nx.edge_boundary(graph, chains[str(u)], chains[str(v)])) for u, v in source.edges
        )
