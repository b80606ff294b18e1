"""Sets and disjunctions in the terms of Pyomo and python-mip. test_pulp.py has PuLP's."""

import subprocess
import sys

import highs_vpc.mip
import highs_vpc.pyomo
import mip
import numpy as np
import pyomo.environ as pyo
import pytest
from pyomo.gdp import Disjunct, Disjunction

POINTS, HEIGHTS = [0, 1, 2, 4, 7], [0, 6, 1, 9, 2]


@pytest.mark.parametrize("name", ["ours", "highs", "appsi_highs"])
def test_pyomos_default_piecewise(name):
    m = pyo.ConcreteModel()
    m.x, m.y = pyo.Var(bounds=(0, 7)), pyo.Var()
    m.f = pyo.Piecewise(m.y, m.x, pw_pts=POINTS, f_rule=HEIGHTS, pw_constr_type="EQ")
    m.at = pyo.Param(mutable=True, initialize=0)
    m.place = pyo.Constraint(expr=m.x == m.at)
    m.least = pyo.Objective(expr=m.y)
    solver = highs_vpc.pyomo.Solver() if name == "ours" else pyo.SolverFactory(name)
    for m.at in 0.5, 3, 6:
        solver.solve(m)
        assert m.y.value == pytest.approx(np.interp(m.at.value, POINTS, HEIGHTS))
    m.f.SOS2_sosconstraint.deactivate()
    solver.solve(m)
    assert m.y.value == pytest.approx(12 / 7)


WITH_NO_ADAPTER = {
    "pyomo": """
import pyomo.environ as pyo
m = pyo.ConcreteModel()
m.x = pyo.Var(range(3), bounds=(0, 1))
m.most = pyo.Objective(expr=5 * m.x[0] + m.x[1] + 4 * m.x[2], sense=pyo.maximize)
m.set = pyo.SOSConstraint(var=m.x, sos=2)
pyo.SolverFactory("highs").solve(m)
print(pyo.value(m.most))
""",
    "pulp": """
import pulp
problem = pulp.LpProblem("set", pulp.LpMaximize)
x = [problem.add_variable(f"x{j}", 0, 1) for j in range(3)]
problem += 5 * x[0] + x[1] + 4 * x[2]
members = dict(zip(x, range(3)))
if pulp.__version__ < "4":
    problem.sos2["set"] = members
else:
    problem.add_sos_group(pulp._rustcore.SosKind.Sos2, "set", members)
problem.solve(pulp.HiGHS(msg=False))
print(pulp.value(problem.objective))
""",
}


@pytest.mark.parametrize("layer", WITH_NO_ADAPTER)
def test_the_one_import_is_enough(layer):
    program = "import highs_vpc" + WITH_NO_ADAPTER[layer]
    assert float(subprocess.check_output([sys.executable, "-c", program])) == 6


def test_pyomos_sets_go_by_weight():
    m = pyo.ConcreteModel()
    m.x = pyo.Var(range(4), bounds=(0, 1))
    m.most = pyo.Objective(expr=5 * m.x[0] + m.x[1] + 4 * m.x[2], sense=pyo.maximize)
    m.set = pyo.SOSConstraint(var=m.x, sos=2, weights={0: 1, 1: 4, 2: 2, 3: 3})
    highs_vpc.pyomo.Solver().solve(m)
    assert pyo.value(m.most) == 9


def test_pyomos_disjunctions_need_no_transformation():
    m = pyo.ConcreteModel()
    m.x, m.fee = pyo.Var(), pyo.Var(bounds=(0, None))
    m.low, m.high = Disjunct(), Disjunct()
    m.low.limit = pyo.Constraint(expr=m.x <= 2)
    m.high.limit = pyo.Constraint(expr=m.fee >= 3)
    m.high.inner = Disjunction(expr=[[m.x <= 4], [m.x == 9, m.fee >= 5]])
    m.either = Disjunction(expr=[m.low, m.high])
    m.most = pyo.Objective(expr=m.x - m.fee, sense=pyo.maximize)

    def best():
        highs_vpc.pyomo.Solver().solve(m)
        return pyo.value(m.most), m.high.indicator_var.value

    assert best() == (4, True)
    m.high.inner.disjuncts[1].deactivate()
    assert best() == (2, False)
    m.high.indicator_var.fix(True)
    assert best() == (1, True)
    m.high.square = pyo.Constraint(expr=m.x**2 <= 1)
    with pytest.raises(ValueError, match="high.square"):
        best()


def test_python_mips_sets(tmp_path):
    model = mip.Model(solver_name="HiGHS")
    model.verbose = 0
    x = [model.add_var(f"x{j}", ub=1) for j in range(4)]
    model.objective = mip.maximize(5 * x[0] + x[1] + 4 * x[2] + 2 * x[3])
    model += mip.xsum(x) <= 9
    model.add_sos([(x[0], 1), (x[2], 3), (x[1], 2), (x[3], 4)], 2)
    model.write(str(tmp_path / "m.lp"))
    again = mip.Model(solver_name="HiGHS")
    again.read(str(tmp_path / "m.lp"))
    for each in model, model.copy(), again, again.copy():
        assert each.optimize() == mip.OptimizationStatus.OPTIMAL
        assert each.objective_value == 6
    model.optimize(relax=True)
    assert model.objective_value == 12
    model.remove(x[1])
    model.optimize()
    assert model.objective_value == 9
