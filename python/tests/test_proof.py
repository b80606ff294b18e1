"""highs_vpc.prove, judged by `vpc verify` and by enumeration."""

import itertools
import math
import os
import random
import shlex
import signal
import subprocess
import sys
from fractions import Fraction

import highs_vpc
import highspy
import pytest


def quiet():
    h = highspy.Highs()
    h.silent()
    return h


def verify(h, proof):
    model = proof.with_name("model.mps")
    h.writeModel(str(model))
    command = [os.environ["VPC"], "verify", model, proof, "--shortest_decimals"]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def market_split(rows):
    """No search finishes this in the time of a test."""
    h, draw = quiet(), random.Random(1)
    x = [h.addBinary() for _ in range(10 * rows - 10)]
    for _ in range(rows):
        weights = [draw.randrange(100) for _ in x]
        over, under = h.addVariable(obj=1), h.addVariable(obj=1)
        total = h.qsum(w * v for w, v in zip(weights, x))
        h.addConstr(total + under - over == sum(weights) // 2)
    return h


@pytest.mark.parametrize("name", ["proof.vipr", "proof.vipr.gz"])
def test_the_optimum_is_that_of_the_decimals(tmp_path, name):
    h, weights, values = quiet(), ["0.1", "0.2", "0.25", "0.3"], [5, 7, 8, 11]
    x = [h.addBinary(obj=value) for value in values]
    h.addConstr(h.qsum(float(w) * v for w, v in zip(weights, x)) <= 0.3)
    h.changeObjectiveSense(highspy.ObjSense.kMaximize)
    h.changeObjectiveOffset(0.5)
    best = max(
        sum(itertools.compress(values, chosen))
        for chosen in itertools.product([0, 1], repeat=4)
        if sum(map(Fraction, itertools.compress(weights, chosen))) <= Fraction("0.3")
    )
    proof = highs_vpc.prove(h, tmp_path / name)
    assert proof.status == "Optimal"
    assert proof.objective == proof.dual_bound == proof.lower == best + 0.5
    assert proof.solution == [1, 1, 0, 0]
    assert "exactly 12.5" in verify(h, tmp_path / name)
    h.run()
    assert h.getObjectiveValue() == pytest.approx(12.5)


def test_an_infeasible_model(tmp_path):
    h = quiet()
    x, y = h.addIntegral(lb=-math.inf), h.addIntegral(lb=-math.inf)
    h.addConstr(2 * x - 2 * y == 1)
    proof = highs_vpc.prove(h, tmp_path / "proof.vipr")
    assert (proof.status, proof.solution) == ("Infeasible", None)
    assert proof.objective == math.inf
    assert "infeasible" in verify(h, tmp_path / "proof.vipr")


def test_a_limit_leaves_a_range_that_is_proved(tmp_path, capsys):
    h = market_split(6)
    h.setOptionValue("time_limit", 1.5)
    h.setOptionValue("output_flag", True)
    proof = highs_vpc.prove(h, tmp_path / "proof.vipr")
    assert proof.status == "Time limit reached"
    assert proof.lower < proof.upper
    assert "nodes, bound" in capsys.readouterr().out
    assert "range from" in verify(h, tmp_path / "proof.vipr")


def test_ctrl_c_is_raised_once_the_file_is_whole(tmp_path):
    # A shell starts a background job with the signal ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    h = market_split(6)
    h.setOptionValue("time_limit", 30.0)
    with pytest.raises(KeyboardInterrupt):
        highs_vpc.prove(
            h,
            tmp_path / "proof.vipr",
            progress=lambda _: os.kill(os.getpid(), signal.SIGINT),
        )
    assert (tmp_path / "proof.vipr").stat().st_size < 5e7  # Far from the limit.
    assert "valid" in verify(h, tmp_path / "proof.vipr")


def test_a_search_without_a_solution_asks_highs_and_goes_on(tmp_path):
    h = market_split(6)
    for column in range(50, 62):
        h.changeColBounds(column, 0, 0)
    h.setOptionValue("time_limit", 3.0)
    assert highs_vpc.prove(h, tmp_path / "proof.vipr").status == "Time limit reached"
    assert "None is known" in verify(h, tmp_path / "proof.vipr")


def test_what_cannot_be_proved_says_why_and_leaves_no_file(tmp_path):
    path = tmp_path / "proof.vipr"
    h = quiet()
    x = h.addIntegral(obj=-1)
    with pytest.raises(ValueError, match="unbounded"):
        highs_vpc.prove(h, path)
    h.changeColBounds(0, 1, 5)
    with pytest.raises(FileNotFoundError, match="cannot write"):
        highs_vpc.prove(h, tmp_path / "absent" / "proof.vipr")
    h.changeColIntegrality(0, highspy.HighsVarType.kSemiContinuous)
    with pytest.raises(ValueError, match="semi-continuous"):
        highs_vpc.prove(h, path)
    h.passHessian(1, 1, highspy.HessianFormat.kTriangular, [0, 1], [0], [2.0])
    with pytest.raises(ValueError, match="quadratic"):
        highs_vpc.prove(h, path)
    highs_vpc.add_lazy_constraints(h, lambda _: [x <= 2])
    with pytest.raises(ValueError, match="lazy"):
        highs_vpc.prove(h, path)
    with pytest.raises(RuntimeError, match="too large"):
        highs_vpc.prove(market_split(6), path, max_size=0.1)
    assert not list(tmp_path.iterdir())


def test_the_referees_steps(blocks, shell, tmp_path):
    def first(language):
        return blocks("docs/certificates.md", language)[0]

    (tmp_path / "model.lp").write_text(first("lp"))
    assert shell(first("sh")).endswith(first("text"))
    (tmp_path / "proof.vipr").unlink()
    (tmp_path / "block.py").write_text(first("python"))
    assert shell(f"{shlex.quote(sys.executable)} block.py").endswith(
        "Optimal 2.0 2.0\n"
    )
    assert shell("vpc verify model.lp proof.vipr") == first("text")
