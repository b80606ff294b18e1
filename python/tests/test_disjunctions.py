"""Indicator constraints, sets and conflicts from highspy. Enumeration is the judge."""

import itertools
import math
import random

import highs_vpc
import highspy
import numpy as np
import pytest

Status = highspy.HighsModelStatus
ERROR = highspy.HighsStatus.kError


def solver():
    h = highspy.Highs()
    h.silent()
    return h


class Machine:
    """Six jobs share a machine, and the weighted sum of their starts is least."""

    def __init__(self, latest, seed=0):
        draw, self.h = random.Random(seed), solver()
        self.lengths = [draw.randint(1, 30) for _ in range(6)]
        self.weights = [draw.randint(1, 9) for _ in range(6)]
        self.starts = s = [self.h.addVariable(0, latest, w) for w in self.weights]
        for a, b in itertools.combinations(range(6), 2):
            first = self.h.addBinary()
            highs_vpc.add_indicator(self.h, first, s[a] + self.lengths[a] <= s[b])
            highs_vpc.add_indicator(
                self.h, first, s[b] + self.lengths[b] <= s[a], False
            )

    def best(self, allowed=lambda order: True):
        def cost(order):
            starts = itertools.accumulate((self.lengths[j] for j in order), initial=0)
            return sum(self.weights[j] * start for j, start in zip(order, starts))

        orders = filter(allowed, itertools.permutations(range(6)))
        return pytest.approx(min(map(cost, orders)))


@pytest.mark.parametrize("mode", ["auto", "off"])
@pytest.mark.parametrize("latest", [200, 1e9, math.inf])
def test_nothing_shows_of_the_reformulation(latest, mode, tmp_path):
    machine, seen = Machine(latest), []
    h = machine.h
    highs_vpc.configure(h, mode=mode)
    h.setOptionValue("mip_improving_solution_save", True)
    h.setOptionValue("mip_improving_solution_file", str(tmp_path / "solutions"))
    highs_vpc.add_sos(h, [h.addVariable(0, 5) for _ in range(4)], kind=2)

    def note(event):
        x = event.data_out.mip_solution
        seen.append((len(x), h.getNumCol(), h.getNumRow()))
        assert event.data_out.mip_dual_bound <= machine.best().expected + 1e-6

    h.cbMipImprovingSolution.subscribe(note)
    h.run()
    assert (h.getModelStatus(), h.getObjectiveValue()) == (
        Status.kOptimal,
        machine.best(),
    )
    assert h.getInfo().mip_dual_bound == pytest.approx(h.getObjectiveValue(), rel=1e-4)
    assert set(seen) == {(25, 25, 0)} and len(h.getSolution().col_value) == 25
    assert [len(s.col_value) for s in h.getSavedMipSolutions()] == [25] * len(seen)
    assert (tmp_path / "solutions").read_text().count("# Columns 25\n") == len(seen)


@pytest.mark.parametrize("latest", [200, math.inf])
def test_with_callbacks(latest):
    machine = Machine(latest)
    h, (first, second, *_) = machine.h, machine.starts
    highs_vpc.add_sos(h, [h.addVariable(0, 5, -1) for _ in range(3)])
    highs_vpc.add_lazy_constraints(h, lambda x: [second - first >= 1][: len(x) == 24])
    highs_vpc.add_separator(h, lambda node: node.offer_solution(node.x.round()))
    h.run()
    assert h.getObjectiveValue() + 5 == machine.best(lambda o: o.index(0) < o.index(1))


def neighbours():
    """An LP but for its set, whose optimum is 9 where the LP's is 17."""
    h = solver()
    x = [h.addVariable(0, 1, value) for value in (5, 1, 2, 7, 2)]
    h.setMaximize()
    highs_vpc.add_sos(h, x, kind=2)
    return h, x


def optimum(h):
    assert h.run() == highspy.HighsStatus.kOk
    return h.getObjectiveValue()


def test_sets_follow_the_model():
    h, _ = neighbours()
    highs_vpc.release(h)
    assert optimum(h) == 9
    h.deleteCols(2, np.array([1, 2]))
    assert optimum(h) == 12
    h.setOptionValue("solve_relaxation", True)
    assert optimum(h) == 14
    h.setOptionValue("solve_relaxation", False)
    h.passModel(h.getLp())
    assert optimum(h) == 14
    h, _ = neighbours()
    highs_vpc.clear_disjunctions(h)
    assert optimum(h) == 17


def test_an_indicator_goes_with_its_binary():
    h = solver()
    z, other, x = h.addBinary(-9), h.addVariable(0, 1), h.addVariable(0, 8, -1)
    highs_vpc.add_indicator(h, z, x + x - other <= 3)
    assert optimum(h) == -11
    h.deleteCols(1, np.array([1]))
    assert optimum(h) == -10.5
    h.deleteCols(1, np.array([0]))
    assert optimum(h) == -8


def test_a_start_and_a_solution_from_a_callback_are_taken():
    h, _ = neighbours()
    h.setOptionValue("presolve", "off")
    h.setOptionValue("mip_max_nodes", 0)
    h.setSolution(5, np.arange(5), np.array([0, 0, 0.5, 1, 0]))
    h.run()
    assert h.getObjectiveValue() >= 8
    h.clearSolver()
    h.setOptionValue("mip_max_nodes", 9)
    seen = []
    h.cbMipUserSolution.subscribe(lambda e: e.data_in.setSolution([0, 0, 0, 1, 0.75]))
    h.cbMipSolution.subscribe(lambda e: seen.append(list(e.data_out.mip_solution)))
    assert optimum(h) == 9 and [0, 0, 0, 1, 0.75] in seen


def test_several_objectives():
    h, _ = neighbours()
    h.setOptionValue("blend_multi_objectives", False)
    for priority, costs in (2, [0, 0, 0, -1, 0]), (1, [-9, 0, -1, 0, -2]):
        objective = highspy.HighsLinearObjective()
        objective.weight, objective.priority, objective.coefficients = (
            1,
            priority,
            costs,
        )
        objective.abs_tolerance = objective.rel_tolerance = 0
        h.addLinearObjective(objective)
    h.run()
    assert h.getSolution().col_value == pytest.approx([0, 0, 0, 1, 1])


@pytest.mark.parametrize("name", ["m.lp", "m.mps", "m.mps.gz"])
def test_files_keep_them(name, tmp_path):
    machine, again, path = Machine(math.inf), solver(), str(tmp_path / name)
    highs_vpc.add_sos(machine.h, machine.starts[:3], kind=2)
    assert machine.h.writeModel(path) != ERROR
    assert again.readModel(path) != ERROR
    assert (again.getNumCol(), again.getNumRow()) == (21, 0)
    assert optimum(again) == machine.best(lambda order: order[0] in (0, 2))


def test_limits_hold_for_all_parts():
    machine = Machine(math.inf)
    machine.h.setOptionValue("time_limit", 0.0)
    machine.h.run()
    assert machine.h.getModelStatus() == Status.kTimeLimit
    machine.h.setOptionValue("time_limit", math.inf)
    machine.h.setOptionValue("mip_max_improving_sols", 1)
    machine.h.run()
    assert machine.h.getModelStatus() == Status.kSolutionLimit
    assert machine.h.getInfo().mip_dual_bound < machine.best().expected


def test_what_cannot_be_is_refused(tmp_path):
    h, x = neighbours()
    z = h.addBinary()
    for add, words in [
        (lambda: highs_vpc.add_indicator(h, x[0], x[1] <= 0), "not binary"),
        (lambda: highs_vpc.add_indicator(h, 6, x[1] <= 0), "out of range"),
        (lambda: highs_vpc.add_indicator(h, z, x[1] <= 0, 2), "True or False"),
        (lambda: highs_vpc.add_indicator(h, z, x[1] + x[2]), "needs <="),
        (lambda: highs_vpc.add_sos(h, [0, 1, 0]), "twice"),
        (lambda: highs_vpc.add_sos(h, x, 3), "1 or 2"),
        (lambda: highs_vpc.prove(h, tmp_path / "proof"), "special ordered set"),
    ]:
        with pytest.raises((TypeError, ValueError), match=words):
            add()
    assert h.presolve() == h.feasibilityRelaxation(1, 1, 1) == ERROR
    highs_vpc.add_indicator(h, z, x[1] <= 0)
    h.changeColBounds(z.index, 0, 2)
    with pytest.raises(RuntimeError, match="not binary"):
        h.run()


def odd_hours():
    h = solver()
    a, b, c = h.addIntegral(), h.addIntegral(), h.addVariable()
    h.addConstrs([a + c >= 1, 4 * a + 6 * b == 2, b + c <= 9])
    return h


def test_a_switch_that_is_no_longer_binary_fails_the_run():
    h = highspy.Highs()
    h.silent()
    x, switch = h.addVariable(ub=5, obj=-1), h.addBinary(name="switch")
    highs_vpc.add_indicator(h, switch, x <= 2)
    h.changeColBounds(switch.index, 0, 2)
    with pytest.raises(RuntimeError, match="binary"):
        h.run()


def test_explain(tmp_path):
    h, part, path = odd_hours(), solver(), str(tmp_path / "iis.lp")
    found = highs_vpc.explain_infeasibility(h)
    assert (found.rows, found.columns, found.minimal) == ([1], [0, 1], True)
    h.setOptionValue("write_iis_model_file", path)
    assert h.run() != ERROR and h.getModelStatus() == Status.kInfeasible
    part.readModel(path)
    assert (part.getLp().row_names_, part.getNumCol()) == (["r1"], 2)
    assert odd_hours().writeIisModel(str(tmp_path / "asked.lp")) != ERROR
    assert (tmp_path / "asked.lp").read_text() == (tmp_path / "iis.lp").read_text()


def test_explain_names_disjunctions():
    h, x = neighbours()
    z = h.addBinary()
    highs_vpc.add_indicator(h, z, x[1] >= 1)
    highs_vpc.add_indicator(h, z, x[2] >= 1)
    h.addConstrs([x[3] >= 0.5, z >= 1])
    found = highs_vpc.explain_infeasibility(h)
    assert found == highs_vpc.Conflict([0, 1], [], [0], [0], True, [])


def test_a_feasible_model_has_no_conflict(tmp_path):
    h = odd_hours()
    h.changeRowBounds(1, 10, 10)
    with pytest.raises(ValueError, match="the model is feasible$"):
        highs_vpc.explain_infeasibility(h)
    h.setOptionValue("write_iis_model_file", str(tmp_path / "iis.lp"))
    assert h.run() == highspy.HighsStatus.kWarning
    assert h.getModelStatus() == Status.kOptimal and not list(tmp_path.iterdir())
    highs_vpc.add_lazy_constraints(h, lambda x: None)
    with pytest.raises(ValueError, match="without its lazy constraints"):
        highs_vpc.explain_infeasibility(h)
