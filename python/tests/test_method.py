"""generate_cuts and strengthen. Enumeration and the certificate's own algebra are the judges."""

import itertools
import json
import os
import subprocess
import sys

import highs_vpc
import highspy
import numpy as np
import pytest


class Knapsack:
    def __init__(self, seed):
        random = np.random.default_rng(seed)
        self.A = random.integers(1, 99, (3, 9)) / 7
        self.b = self.A.sum(axis=1) / 2
        self.upper = random.integers(1, 3, 9)
        self.h = highspy.Highs()
        self.h.silent()
        self.x = np.array([self.h.addIntegral(ub=u) for u in self.upper])
        self.h.addConstrs(row @ self.x <= side for row, side in zip(self.A, self.b))
        self.h.setObjective(
            (self.A.sum(axis=0) + random.random(9)) @ self.x, highspy.ObjSense.kMaximize
        )
        points = np.array(list(itertools.product(*(range(u + 1) for u in self.upper))))
        self.points = points[(points @ self.A.T <= self.b).all(axis=1)]

    def holds(self, cut):
        return self.points[:, cut.indices] @ cut.values >= cut.lower - 1e-9


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize(
    "flags",
    [
        {"strengthen": "monoidal"},
        {"strengthen": "best", "leaves": 3},
        {"family": "both", "rounds": 3},
    ],
)
def test_cuts_are_valid_and_their_certificates_prove_them(seed, flags):
    model = Knapsack(seed)
    found = highs_vpc.generate_cuts(model.h, **flags)
    assert len(found.cuts) == len(found.unstrengthened) == len(found.multipliers) > 0
    assert (
        found.disjunctive_bound - 1e-6 <= found.lp_bound
        and found.bound < found.lp_bound
    )
    assert all(model.holds(cut).all() for cut in found.cuts + found.unstrengthened)
    inside = [np.all([model.holds(c) for c in term], axis=0) for term in found.terms]
    assert np.any(inside, axis=0).all()
    for alpha, beta, terms in zip(found.alpha, found.beta, found.multipliers):
        assert "family" in flags or len(terms) == len(found.terms)
        for m in terms:
            assert (m.u <= 0).all() and (m.u0 >= 0).all() and (m.u_cuts >= 0).all()
            combined = m.u @ model.A + m.u0 @ m.D + m.u_cuts @ found.alpha_tilde
            assert combined + m.u_hat == pytest.approx(alpha, abs=1e-6)
            side = m.u @ model.b + m.u0 @ m.D0 + m.u_cuts @ found.beta_tilde
            assert side + np.minimum(m.u_hat, 0) @ model.upper >= beta - 1e-5
    assert (model.h.getNumRow(), model.h.getNumCol()) == (3, 9)


def test_pairs_differ_where_strengthening_has_changed_them():
    changed = 0
    for seed in range(6):
        found = highs_vpc.generate_cuts(Knapsack(seed).h, 2, "monoidal")
        differ = (abs(found.alpha - found.alpha_tilde) > 1e-3).any(axis=1)
        assert differ.sum() == found.strengthened
        changed += found.strengthened
    assert changed > 0


def test_it_gives_what_the_program_gives(tmp_path):
    h, model, proofs = Knapsack(1).h, str(tmp_path / "m.mps"), tmp_path / "cuts.json"
    h.writeModel(model)
    h.readModel(model)
    more = str(tmp_path / "more.mps")
    found = highs_vpc.generate_cuts(h, certificate=proofs, write_model_file=more)
    vpc, report = os.environ["VPC"], tmp_path / "report.json"
    subprocess.run([vpc, "cuts", model, "--json", report], check=True)
    subprocess.run([vpc, "verify", model, proofs], check=True)
    assert json.loads(report.read_text())["bound"] == found.bound
    h.readModel(more)
    assert h.getNumRow() == 3 + len(found.cuts)


def two_variables():
    h = highspy.Highs()
    x, y = h.addIntegral(ub=3), h.addIntegral(ub=2)
    h.addConstr(4 * x - 5 * y <= 6)
    return h, x, y


def test_strengthen_keeps_the_side_and_the_scale():
    h, x, y = two_variables()
    better = highs_vpc.strengthen(
        h, 2 * x - 5 * y <= 2, [[x <= 1], [x >= 2]], "monoidal"
    )
    assert better.lower is None
    assert [*better.values, better.upper] == pytest.approx([2, -4, 2], abs=1e-4)


def test_what_is_not_valid_is_refuted_by_a_point():
    h, x, y = two_variables()
    with pytest.raises(ValueError, match="cut is not valid") as refusal:
        highs_vpc.strengthen(h, y >= 1, [[x <= 1], [x >= 2]])
    assert refusal.value.point[1] < 1
    with pytest.raises(ValueError, match="disjunction is not valid") as refusal:
        highs_vpc.strengthen(h, x <= 0, [[x <= 0]])
    assert refusal.value.point[0] >= 1


def test_it_leaves_the_programs_threads_alone():
    """HiGHS refuses a number of threads other than that of the last run on a thread."""
    program = """
import highs_vpc, highspy
h = highspy.Highs()
h.silent()
h.setOptionValue("threads", 3)
x, y = h.addIntegral(ub=3, obj=-2), h.addIntegral(ub=2, obj=3)
h.addConstr(4 * x - 5 * y <= 6)
for _ in range(2):
    print(highs_vpc.generate_cuts(h).lp_bound, h.run().name)
"""
    output = subprocess.check_output([sys.executable, "-c", program], text=True)
    assert output == "-3.0 kOk\n" * 2


def test_bad_arguments_are_named():
    h, x, _ = two_variables()
    for flags, words in [
        ({"leaves": 1}, "leaves"),
        ({"strengthen": "magic"}, "strengthen"),
        ({"family": "mir"}, "family"),
        ({"time_limit": -1}, "time_limit"),
    ]:
        with pytest.raises(ValueError, match=words):
            highs_vpc.generate_cuts(h, **flags)
    with pytest.raises(ValueError, match="one side"):
        highs_vpc.strengthen(h, x == 1, [[x <= 1]])
    assert "integer value" in highs_vpc.generate_cuts(h).why_no_cuts
    h.addConstr(x >= 4)
    with pytest.raises(ValueError, match="no optimum"):
        highs_vpc.generate_cuts(h)
