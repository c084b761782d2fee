"""Linear models against HiGHS's own Python package, and against exact arithmetic."""

import itertools
import json
import os
import random
import signal
import subprocess
from dataclasses import dataclass
from fractions import Fraction

import highspy
import pytest
from conftest import COMMAND

CASES = int(os.environ.get("FUZZ", "6000")) // 100
SENSES = {"<=": lambda a, b: a <= b, ">=": lambda a, b: a >= b, "=": lambda a, b: a == b}


@dataclass
class Milp:
    """A maximisation in whole numbers. A column's upper bound is None if it has none."""

    costs: list
    uppers: list
    is_integer: list
    rows: list

    def text(self, row_factor=lambda: 1, cost_factor=1):
        """The LP file, with each row times a factor and written with twelve digits."""

        def terms(numbers, factor):
            return " ".join(f"{float(n * factor):+.12g} x{i}" for i, n in enumerate(numbers) if n)

        lines = ["Maximize", f" obj: {terms(self.costs, cost_factor)}", "Subject To"]
        for position, (weights, sense, limit) in enumerate(self.rows):
            factor = row_factor()
            lines.append(
                f" r{position}: {terms(weights, factor)} {sense} {float(limit * factor):.12g}"
            )
        lines.append("Bounds")
        lines += [f" 0 <= x{i} <= {upper}" for i, upper in enumerate(self.uppers) if upper]
        lines += ["General", " ".join(f"x{i}" for i, whole in enumerate(self.is_integer) if whole)]
        return "\n".join([*lines, "End\n"])


def random_milp(rng, size, uppers, continuous_share):
    uppers = [rng.choice(uppers) for _ in range(size)]
    planted = [rng.randint(0, upper or 5) for upper in uppers]
    rows = []
    for _ in range(rng.randint(1, max(3, size // 3))):
        weights = [rng.choice([0, rng.randint(-9, 30)]) for _ in range(size)]
        weights[rng.randrange(size)] = rng.randint(1, 30)
        miss = rng.choice([0, 0, 0, rng.randint(-40, 40)])
        rows.append((weights, rng.choice(["<=", "<=", ">=", "="]), dot(weights, planted) + miss))
    costs = [rng.choice([-1, 1, 1]) * rng.randint(1, 40) for _ in range(size)]
    is_integer = [i == 0 or rng.random() >= continuous_share for i in range(size)]
    return Milp(costs, uppers, is_integer, rows)


def dot(a, b):
    return sum(x * y for x, y in zip(a, b, strict=True))


def solve(text, *flags):
    command = [COMMAND, "solve", "-", "--json", "--format", "lp", "--seed", "1", *flags]
    done = subprocess.run(command, input=text, capture_output=True, text=True, check=True)
    return {"bound": None} | json.loads(done.stdout)


def highs_verdict(milp, folder):
    """The optimum of the unscaled model, "infeasible", "unbounded", or None if HiGHS cannot tell."""

    def run(text):
        (folder / "model.lp").write_text(text)
        highs = highspy.Highs()
        for name, value in {"output_flag": False, "mip_rel_gap": 0.0, "time_limit": 2.0}.items():
            highs.setOptionValue(name, value)
        highs.readModel(str(folder / "model.lp"))
        highs.run()
        return highs.getModelStatus().name, highs.getObjectiveValue()

    status, objective = run(milp.text())
    if "Unbounded" in status:
        status, _ = run(milp.text(cost_factor=0))
        return {"kOptimal": "unbounded", "kInfeasible": "infeasible"}.get(status)
    return {"kOptimal": objective, "kInfeasible": "infeasible"}.get(status)


def is_settled_rightly(report, verdict, cost_factor, text):
    """Fails on any claim that the verdict contradicts. Returns whether the report reaches it."""
    is_called_unbounded = any("is unbounded" in warning for warning in report["warnings"])
    context = f"{verdict}, but {report['status']} {report['objective']} {report['bound']}:\n{text}"
    if verdict == "infeasible":
        assert report["objective"] is None, context
        return report["status"] == "infeasible"
    assert report["status"] != "infeasible", context
    if verdict == "unbounded":
        assert report["bound"] is None, context
        return is_called_unbounded
    assert not is_called_unbounded, context
    rounding = 1e-5 + 1e-6 * abs(verdict)
    if report["objective"] is not None:
        assert report["objective"] / cost_factor <= verdict + rounding, context
    if report["bound"] is not None:
        assert report["bound"] / cost_factor >= verdict - rounding, context
    return report["status"] == "optimal"


FACTORS = {
    "rounded": [Fraction(1, divisor) for divisor in (3, 7, 12, 60, 365)],
    "huge": [10**6, 10**9, 123456789, 2500000],
    "tiny": [Fraction(1, 10**5), Fraction(1, 10**9), Fraction(1, 3 * 10**10)],
}


@pytest.mark.parametrize("kind", FACTORS)
def test_no_status_contradicts_highs(kind, tmp_path):
    settled = []
    for case in range(CASES):
        rng = random.Random(f"{kind} {case}")
        uppers = rng.choice([[1], [1, 4, 20], [1, 9, None]])
        milp = random_milp(rng, rng.choice([4, 8, 16, 24]), uppers, rng.choice([0, 0.3]))
        verdict = highs_verdict(milp, tmp_path)
        if verdict is None:
            continue
        cost_factor = rng.choice([1, *FACTORS[kind]])
        text = milp.text(lambda rng=rng: rng.choice([1, *FACTORS[kind]]), cost_factor)
        report = solve(text, "--time", "2", "--threads", rng.choice("12"))
        settled.append(is_settled_rightly(report, verdict, float(cost_factor), text))
    assert sum(settled) >= 0.9 * CASES


def test_no_status_contradicts_enumeration_where_sizes_are_mixed_in_a_row():
    for case in range(CASES):
        rng = random.Random(case)
        milp = random_milp(rng, 7, [1, 2], 0)
        planted = [rng.randint(0, upper) for upper in milp.uppers]
        for position, (weights, sense, _) in enumerate(milp.rows):
            weights = [w * rng.choice([1, 1, 10**5, 10**9]) + rng.randint(0, 1) for w in weights]
            milp.rows[position] = (weights, sense, dot(weights, planted) + rng.randint(-1, 1))
        points = itertools.product(*(range(upper + 1) for upper in milp.uppers))
        values = [
            dot(milp.costs, point)
            for point in points
            if all(SENSES[sense](dot(row, point), limit) for row, sense, limit in milp.rows)
        ]
        text = milp.text()
        assert is_settled_rightly(solve(text), max(values, default="infeasible"), 1, text), text


def knapsacks(items, rows):
    rng = random.Random(1)
    weights = [[rng.randint(1, 1000) for _ in range(items)] for _ in range(rows)]
    costs = [sum(column) // rows + rng.randint(1, 500) for column in zip(*weights, strict=True)]
    return Milp(costs, [1] * items, [True] * items, [(row, "<=", sum(row) // 4) for row in weights])


def test_a_proof_beyond_the_first_search_agrees_with_highs(tmp_path):
    milp = knapsacks(45, 5)
    report = solve(milp.text(), "--time", "60", "--threads", "2")
    assert report["status"] == "optimal"
    assert report["objective"] == pytest.approx(highs_verdict(milp, tmp_path))


def test_ctrl_c_ends_a_long_proof_with_its_best_point_and_bound(tmp_path):
    (tmp_path / "hard.lp").write_text(knapsacks(250, 30).text())
    command = [COMMAND, "solve", tmp_path / "hard.lp", "--json", "--time", "600", "--threads", "2"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        try:
            with pytest.raises(subprocess.TimeoutExpired):
                process.wait(2)
            process.send_signal(signal.SIGINT)
            report = json.loads(process.communicate(timeout=60)[0])
        finally:
            process.kill()
    assert report["status"] == "feasible"
    assert report["objective"] < report["bound"]
