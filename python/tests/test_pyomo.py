"""What the adapter for Pyomo does with settings, starts, components and output."""

import io
import os
import sys
from concurrent.futures import ThreadPoolExecutor

import highs_vpc
import highs_vpc.pyomo
import pyomo.environ as pyo
import pytest
from highs_vpc.pyomo import Solver
from pyomo.gdp import Disjunction
from test_layers import APART, BEST, VALUES, WEIGHTS


def items():
    m = pyo.ConcreteModel()
    m.take = pyo.Var(range(8), domain=pyo.Binary)
    m.worth = pyo.Objective(expr=pyo.sum_product(VALUES, m.take), sense=pyo.maximize)
    m.weight = pyo.Constraint(expr=pyo.sum_product(WEIGHTS, m.take) <= 70)
    pairs = [(j, j + 1) for j in range(7)]
    m.apart = pyo.Constraint(pairs, rule=lambda m, a, b: m.take[a] + m.take[b] <= 1)
    m.apart.deactivate()
    return m


def worth(m):
    return round(pyo.value(m.worth))


def option(solver, name):
    return solver._solver_model.getOptionValue(name)[1]


@pytest.mark.parametrize(
    "form",
    [
        lambda rows: rows,
        lambda rows: [rows],
        lambda rows: rows.values(),
        lambda rows: rows[:, :],
        lambda rows: dict(rows.items()),
        lambda rows: {"all": rows},
    ],
)
def test_indexed_constraint_gives_its_rows(form):
    m = items()
    Solver(lazy=lambda value: form(m.apart)).solve(m)
    assert worth(m) == APART


def test_keys_are_no_rows():
    m = items()
    with pytest.raises(TypeError, match="looks like an index"):
        Solver(lazy=lambda value: list(m.apart)).solve(m)
    with pytest.raises(TypeError, match="must return a list"):
        Solver(lazy=lambda value: m.weight).solve(m)


def test_settings_last_and_arguments_do_not():
    m, log = items(), io.StringIO()
    solver = Solver(time_limit=70, rel_gap=0.001, tee=log, options={"random_seed": 5})
    solver.config.abs_gap = 0.5
    solver.options["presolve"] = "off"
    names = "time_limit", "mip_rel_gap", "mip_abs_gap", "random_seed", "presolve"
    solver.solve(m, timelimit=80, options={"random_seed": 6})
    assert [option(solver, name) for name in names] == [80, 0.001, 0.5, 6, "off"]
    for _ in range(2):
        solver.set_instance(m)
        solver.solve(m)
        assert [option(solver, name) for name in names] == [70, 0.001, 0.5, 5, "off"]
    assert log.getvalue().count("Solving report") == 3


def test_config_may_leave_the_solution_unloaded():
    m = items()
    results = Solver(load_solutions=False).solve(m)
    assert m.take[0].value is None
    m.solutions.load_from(results)
    assert worth(m) == BEST


def test_bad_setting_is_named():
    with pytest.raises(ValueError, match="mip_gap"):
        Solver().solve(items(), options={"mip_gap": 0.1})
    with pytest.raises(ValueError, match="solnfile"):
        Solver().solve(items(), solnfile="items.sol")


def test_threads_may_change():
    for threads in 1, 3, 2:
        m = items()
        Solver(threads=threads).solve(m)
        assert worth(m) == BEST


@pytest.mark.parametrize("given", [None, 1])
def test_start_outlasts_new_variables(given):
    m = items()
    m.late, m.later = (pyo.Var(domain=pyo.Binary, initialize=given) for _ in range(2))
    for j in range(8):
        m.take[j].value = int(j in (0, 2))

    def check(value):
        yield m.late >= m.take[0]
        if value(m.late) > 0.5:
            yield m.later >= m.late

    solver = Solver(lazy=check, warmstart_discrete_vars=True)
    solver.solve(m, options={"mip_max_nodes": 0, "presolve": "off"})
    assert worth(m) >= 28
    assert m.later.value >= m.late.value >= m.take[0].value


def test_solution_outlasts_a_new_variable():
    m, accepted, restarted = items(), [], []
    m.late = pyo.Var(domain=pyo.Binary)

    def check(value):
        if restarted or (accepted and value(m.worth.expr) > max(accepted)):
            restarted.append(value(m.worth.expr))
            return [m.late <= 1]
        accepted.append(value(m.worth.expr))
        return None

    for j in range(8):
        m.take[j].value = int(j == 0)
    Solver(lazy=check, warmstart_discrete_vars=True).solve(m)
    assert restarted[1] == max(accepted)
    assert worth(m) == BEST


def test_what_highs_cannot_take_is_refused():
    def refused(component, error, message):
        m = items()
        m.extra = component(m)
        with pytest.raises(error, match=message):
            Solver().solve(m)

    def logical(m):
        m.flag = pyo.BooleanVar()
        return pyo.LogicalConstraint(expr=~m.flag)

    def square(m):
        m.worth.deactivate()
        return pyo.Objective(expr=m.take[0] ** 2 - m.take[1])

    refused(logical, ValueError, "LogicalConstraint extra")
    refused(square, RuntimeError, "refuses to solve")
    refused(lambda m: pyo.Constraint(expr=1e16 * m.take[3] <= 1), ValueError, "1e15")


def test_transformed_disjunction_is_solved():
    m = items()
    m.either = Disjunction(
        expr=[[row.expr for row in m.apart.values()], [m.worth <= 5]]
    )
    pyo.TransformationFactory("gdp.bigm").apply_to(m)
    Solver().solve(m)
    assert worth(m) == APART


@pytest.mark.parametrize("tee", [False, True])
def test_callback_prints(tee, capfd):
    def check(value):
        print("by print")
        print("to stderr", file=sys.stderr)
        os.write(1, b"by write\n")

    Solver(lazy=check).solve(items(), tee=tee)
    out, err = capfd.readouterr()
    assert out.count("by print") == out.count("by write") == err.count("to stderr") > 0
    assert out.count("Solving report") == tee


def test_threads_have_their_own_statistics():
    def solve(lazy):
        m = items()
        solver = Solver(lazy=(lambda value: m.apart) if lazy else None)
        solver.solve(m)
        assert worth(m) == (APART if lazy else BEST)
        return solver, m, highs_vpc.statistics()

    kinds = [True, False] * 3
    with ThreadPoolExecutor(3) as pool:
        for lazy, (solver, m, seen) in zip(kinds, list(pool.map(solve, kinds))):
            assert highs_vpc.statistics(solver) == highs_vpc.statistics(m) == seen
            assert (seen["lazy_checks"] > 0) == lazy
