"""Simulators of each vendor's language. A result's axis k is qubit k."""

import re
from collections import Counter

import numpy as np
from pulser import Sequence
from pulser.sampler import sample

X = np.array([[0, 1], [1, 0]])
Y = np.array([[0, -1j], [1j, 0]])
Z = np.diag([1, -1])
FIXED = {"h": (X + Z) / 2**0.5, "cx": np.eye(4)[[0, 1, 3, 2]], "cz": np.diag([1, 1, 1, -1])}


def rotation(axis, angle):
    """The rotation exp(-i·angle·axis/2)."""
    return np.cos(angle / 2) * np.eye(2) - 1j * np.sin(angle / 2) * axis


def gate(name, angle):
    name = name.lower().replace("cnot", "cx")
    return FIXED[name] if name in FIXED else rotation({"rx": X, "rz": Z}[name], float(angle))


def apply(state, matrix, qubits):
    count = len(qubits)
    moved = np.tensordot(matrix.reshape((2,) * 2 * count), state, (range(count, 2 * count), qubits))
    return np.moveaxis(moved, range(count), qubits)


def ground(size):
    return np.eye(1, 2**size, dtype=complex).reshape((2,) * size)


def run(size, gates):
    """The probabilities after applying pairs of a matrix and its qubits to the ground state."""
    state = ground(size)
    for matrix, qubits in gates:
        state = apply(state, matrix, qubits)
    return abs(state) ** 2


def ionq(program):
    gates = (
        (
            gate(step["gate"], step.get("rotation")),
            [step[k] for k in ("control", "target") if k in step],
        )
        for step in program["circuit"]
    )
    return run(program["qubits"], gates)


def lines(size, body):
    """Runs gates that are written one to a line, as OpenQASM and Quil both do."""
    steps = (re.fullmatch(r"(\w+)(?:\((.+)\))? (.+)", line).groups() for line in body.splitlines())
    gates = (
        (gate(name, angle), list(map(int, re.findall(r"\d+", on)))) for name, angle, on in steps
    )
    return run(int(size), gates)


def qasm(text):
    head = r'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q\[(\d+)\];\ncreg c\[\1\];\n'
    return lines(*re.fullmatch(head + r"(.*)measure q -> c;\n", text, re.DOTALL).groups())


def quil(text):
    whole = r"DECLARE ro BIT\[(\d+)\]\n(.*?)(?:MEASURE (\d+) ro\[\3\]\n)+"
    return lines(*re.fullmatch(whole, text, re.DOTALL).groups()[:2])


def iqm(circuit):
    *steps, measure = circuit["instructions"]
    names = list(dict.fromkeys(measure["locus"] + [q for step in steps for q in step["locus"]]))

    def matrix(name, args):
        if name == "cz":
            return FIXED["cz"]
        return rotation(np.cos(args["phase"]) * X + np.sin(args["phase"]) * Y, args["angle"])

    gates = ((matrix(s["name"], s["args"]), list(map(names.index, s["locus"]))) for s in steps)
    return run(len(names), gates).sum(tuple(range(len(measure["locus"]), len(names))))


def atoms(text):
    """Pulser checks the sequence and samples its drive, which is then applied in steps of 1 ns."""
    sequence = Sequence.from_abstract_repr(text)
    places = {name: np.asarray(place) for name, place in sequence.register.qubits.items()}
    drives = sample(sequence).to_nested_dict(all_local=True)["Local"]["ground-rydberg"]
    size = len(places)
    amplitude = np.asarray(next(iter(drives.values()))["amp"])
    detunings = np.array([drives[name]["det"] for name in places])
    excited = np.indices((2,) * size)
    points = list(places.values())
    pairs = sum(
        sequence.device.interaction_coeff
        / np.linalg.norm(points[i] - points[j]) ** 6
        * excited[i]
        * excited[j]
        for i in range(size)
        for j in range(i)
    )
    flips = np.array([[(a ^ b).bit_count() for a in range(2**size)] for b in range(2**size)])
    state = ground(size).ravel()
    for omega, deltas in zip(amplitude, detunings.T, strict=True):
        half = np.exp(-0.0005j * (pairs - np.tensordot(deltas, excited, 1))).ravel()
        mixer = np.cos(omega / 2000) ** (size - flips) * (-1j * np.sin(omega / 2000)) ** flips
        state = half * (mixer @ (half * state))
    return (abs(state) ** 2).reshape((2,) * size)


def shots(probabilities, count):
    """Bitstrings with qubit 0 leftmost."""
    flat = probabilities.ravel()
    drawn = np.random.default_rng(1).choice(flat.size, count, p=flat / flat.sum())
    return [format(index, f"0{probabilities.ndim}b") for index in drawn]


def counts(probabilities, count):
    return dict(Counter(shots(probabilities, count)))
