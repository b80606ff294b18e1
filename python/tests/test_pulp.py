"""What the adapter for PuLP does with settings, starts, copies and statuses."""

import copy
import dataclasses
import json
import pickle

import highs_vpc
import highs_vpc.pulp
import pulp
import pytest
from highs_vpc.pulp import Solver
from test_layers import APART, BEST, VALUES, WEIGHTS

BEFORE_4 = pulp.__version__ < "4"


class Items:
    def __init__(self):
        self.problem = pulp.LpProblem("items", pulp.LpMaximize)
        self.take = [self.binary(f"take{j}") for j in range(8)]
        self.problem += pulp.lpDot(VALUES, self.take)
        self.problem += pulp.lpDot(WEIGHTS, self.take) <= 70

    def binary(self, name):
        return self.problem.add_variable(name, 0, 1, cat="Integer")

    def apart(self, value):
        return [a + b <= 1 for a, b in zip(self.take, self.take[1:])]

    def start(self, *chosen):
        for j, variable in enumerate(self.take):
            variable.setInitialValue(int(j in chosen))

    def solve(self, solver=None, **settings):
        """Return the objective, or None if PuLP says that there is no solution."""
        result = self.problem.solve(solver or Solver(msg=False, **settings))
        solved = result == pulp.LpStatusOptimal if BEFORE_4 else result.has_solution
        return round(pulp.value(self.problem.objective)) if solved else None

    def option(self, name):
        return self.problem.solverModel.getOptionValue(name)[1]


@pytest.mark.parametrize(("kind", "best"), [(1, 31), (2, 18 + 31)])
@pytest.mark.parametrize("solver", [Solver, pulp.HiGHS, pulp.HiGHS_CMD])
def test_sets(solver, kind, best):
    items = Items()
    members = {variable: j for j, variable in enumerate(items.take)}
    if BEFORE_4:
        getattr(items.problem, f"sos{kind}")["one"] = members
    else:
        kind = getattr(pulp._rustcore.SosKind, f"Sos{kind}")
        items.problem.add_sos_group(kind, "one", members)
    if solver is pulp.HiGHS_CMD:
        with pytest.raises(pulp.PulpSolverError, match="SOS"):
            items.solve(solver(msg=False))
        return
    items.solve(solver(msg=False))
    assert pulp.value(items.problem.objective) == pytest.approx(best)


def by_dict(solver):
    return pulp.getSolverFromDict(solver.toDict())


def by_pickle(solver):
    return pickle.loads(pickle.dumps(solver))


@pytest.mark.parametrize("twin", [Solver.copy, copy.copy, copy.deepcopy, by_dict])
def test_copy_has_callbacks_and_settings_of_its_own(twin):
    items = Items()
    solver = Solver(
        lazy=lambda value: items.apart(value),
        priorities={items.take[3]: 2},
        msg=False,
        gapRel=0.001,
        gapAbs=0.5,
        threads=1,
        timeLimit=70,
        random_seed=5,
    )
    other = twin(solver)
    solver.optionsDict["random_seed"] = 6
    assert items.solve(other) == APART
    names = "mip_rel_gap", "mip_abs_gap", "threads", "time_limit", "random_seed"
    assert [items.option(name) for name in names] == [0.001, 0.5, 1, 70, 5]
    assert list(other.priorities.values()) == [2]


@pytest.mark.skipif(not BEFORE_4, reason="PuLP 4 cannot copy variables")
@pytest.mark.parametrize("twin", [copy.deepcopy, by_pickle])
def test_copied_callback_has_copies_of_the_variables(twin):
    items = Items()
    assert items.solve(twin(Solver(lazy=items.apart, msg=False))) == APART


def test_json_and_pickle_keep_priorities(tmp_path):
    items, file = Items(), tmp_path / "solver.json"
    solver = Solver(priorities={items.take[3]: 2}, gapRel=0.001, msg=False)
    solver.toJson(file)
    for other in pulp.getSolverFromJson(file), by_pickle(solver):
        assert (items.solve(other), other.gapRel) == (BEST, 0.001)
        assert other.toDict()["priorities"] == {"take3": 2}
    with pytest.raises(ValueError, match="take9 has a priority"):
        items.solve(priorities={"take9": 1})


def test_json_refuses_a_callback(tmp_path):
    with pytest.raises(pulp.PulpSolverError, match="callback lazy"):
        Solver(lazy=Items().apart).toJson(tmp_path / "solver.json")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("settings", "name"),
    [
        ({"maxNodes": 5}, "maxNodes"),
        ({"gapRel": -1}, "mip_rel_gap"),
        ({"options": ["presolve=never"]}, "presolve"),
        ({"options": ["presolve"]}, "presolve"),
    ],
)
def test_bad_setting_is_named(settings, name):
    with pytest.raises((ValueError, pulp.PulpSolverError), match=name):
        Items().solve(**settings)


def test_log_path_and_list_of_options(tmp_path, capfd):
    items, log = Items(), tmp_path / "log"
    assert items.solve(logPath=str(log), options=["random_seed=3"]) == BEST
    assert items.option("random_seed") == 3
    assert "Optimal" in log.read_text()
    assert capfd.readouterr().out == ""


def test_threads_may_change():
    assert [Items().solve(threads=n) for n in (1, 3, 2)] == [BEST] * 3


@pytest.mark.parametrize("late", [False, True])
def test_start_is_the_solution_at_a_limit(late):
    items = Items()
    extra = items.binary("late")
    lazy = (lambda value: [extra <= items.take[0]]) if late else None
    items.start(0, 2)
    assert items.solve(lazy=lazy, warmStart=True, mip_max_nodes=0, presolve="off") >= 28


@pytest.mark.parametrize("limit", [{"timeLimit": 0}, {"mip_max_nodes": 0}])
def test_limit_without_a_solution(limit):
    assert Items().solve(presolve="off", **limit) is None


def test_highs_gets_the_objective_in_its_own_sense():
    items = Items()
    items.problem.setObjective(items.problem.objective + 100)
    assert items.solve() == BEST + 100
    assert items.problem.solverModel.getObjectiveValue() == pytest.approx(BEST + 100)


def test_row_that_highs_refuses():
    items = Items()
    items.problem += 1e16 * items.take[3] <= 1
    with pytest.raises((ValueError, pulp.PulpSolverError), match="constraint"):
        items.solve()


def test_dict_of_constraints():
    items = Items()
    rows = {f"row{k}": row for k, row in enumerate(items.apart(None))}
    assert items.solve(lazy=lambda value: rows) == APART


@pytest.mark.skipif(BEFORE_4, reason="PuLP 3 has neither")
def test_resolve_follows_the_settings_and_its_report_is_plain_data():
    items = Items()
    solver = Solver(lazy=items.apart, msg=False, timeLimit=0, presolve="off")
    assert items.solve(solver) is None
    solver.timeLimit = None
    report = items.problem.resolve(solver)
    assert round(report.objective) == APART
    assert "presolve" in json.dumps(dataclasses.asdict(report)["solver_options"])
    solver.mip, solver.lazy = False, None
    assert items.problem.resolve(solver).objective > BEST + 0.1


def test_statistics_are_its_own():
    checked, plain = Items(), Items()
    solver = Solver(lazy=checked.apart, msg=False)
    assert highs_vpc.statistics(solver)["lazy_checks"] == 0
    checked.solve(solver)
    plain.solve()
    assert highs_vpc.statistics(solver) == highs_vpc.statistics(checked.problem)
    assert highs_vpc.statistics(solver)["lazy_checks"] > 0
    assert highs_vpc.statistics(plain.problem)["lazy_checks"] == 0
