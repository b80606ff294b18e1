"""The adapters for PuLP, Pyomo and python-mip. Enumeration is the judge."""

import itertools

import highs_vpc
import highs_vpc.mip
import highs_vpc.pulp
import highs_vpc.pyomo
import mip
import numpy as np
import pulp
import pyomo.environ as pyo
import pytest

ITEMS = 10
POINTS = np.array(list(itertools.product((0, 1), repeat=ITEMS)))

# The manual's knapsack, for each adapter's own tests. It holds a weight of 70.
VALUES, WEIGHTS = [10, 13, 18, 31, 7, 15, 26, 12], [11, 15, 20, 35, 10, 33, 27, 14]
BEST, APART = 62, 61  # Its optimum, and that without neighbouring items.


def dot(numbers, variables):
    return sum(float(a) * v for a, v in zip(numbers, variables))


class InPulp:
    def __init__(self):
        self.problem = pulp.LpProblem("items", pulp.LpMaximize)
        self.x = [self.binary(f"x{j}") for j in range(ITEMS)]

    def binary(self, name):
        return self.problem.add_variable(name, 0, 1, cat="Integer")

    def add(self, constraint):
        self.problem += constraint

    def fix(self, variable, value):
        variable.lowBound = variable.upBound = value

    def solve(self, objective, lazy, cuts=None, priorities=()):
        self.problem.setObjective(objective)
        self.problem.solve(
            highs_vpc.pulp.Solver(
                lazy=lazy, cuts=cuts, priorities=dict(priorities), msg=False, gapRel=0
            )
        )
        return np.round([v.varValue for v in self.x])


class InPyomo:
    def __init__(self):
        m = self.m = pyo.ConcreteModel()
        m.x, m.rows = pyo.Var(range(ITEMS), domain=pyo.Binary), pyo.ConstraintList()
        m.goal, m.priority = pyo.Objective(expr=0, sense=pyo.maximize), pyo.Suffix()
        self.x, self.solver = list(m.x.values()), highs_vpc.pyomo.Solver()

    def binary(self, name):
        self.m.add_component(name, pyo.Var(domain=pyo.Binary))
        return self.m.component(name)

    def add(self, constraint):
        return self.m.rows.add(constraint)

    def fix(self, variable, value):
        variable.fix(value)

    def solve(self, objective, lazy, cuts=None, priorities=()):
        self.m.goal.expr, self.solver.lazy, self.solver.cuts = objective, lazy, cuts
        self.m.priority.update(priorities)
        results = self.solver.solve(self.m, options={"mip_rel_gap": 0})
        pyo.assert_optimal_termination(results)
        return np.round([v.value for v in self.x])


class Generator(mip.ConstrsGenerator):
    def __init__(self, callback):
        self.callback = callback

    def generate_constrs(self, model, depth=0, npass=0):
        for constraint in self.callback(lambda item: item.x):
            model += constraint


class InMip:
    def __init__(self):
        self.model = mip.Model(solver_name="HiGHS")
        self.model.verbose, self.model.max_mip_gap = 0, 0
        self.x = [self.binary(f"x{j}") for j in range(ITEMS)]

    def binary(self, name):
        return self.model.add_var(name, var_type=mip.BINARY)

    def add(self, constraint):
        self.model += constraint

    def fix(self, variable, value):
        variable.lb = variable.ub = value

    def solve(self, objective, lazy, cuts=None, priorities=()):
        self.model.objective = mip.maximize(objective)
        self.model.lazy_constrs_generator = lazy and Generator(lazy)
        self.model.cuts_generator = cuts and Generator(cuts)
        for variable, priority in priorities:
            variable.branch_priority = priority
        assert self.model.optimize() == mip.OptimizationStatus.OPTIMAL
        return np.round([v.x for v in self.x])


@pytest.fixture(params=[InPulp, InPyomo, InMip], ids=["pulp", "pyomo", "mip"])
def layer(request):
    return request.param()


class Case:
    """One row of the model, and lazy rows of each sense that have constants on both sides."""

    def __init__(self, seed):
        random = np.random.default_rng(seed)
        self.values, self.weights, self.a, self.b = random.integers(1, 30, (4, ITEMS))
        self.values[-1] = self.weights[-1] = 0  # The last item is in lazy rows alone.
        self.room, self.most, self.least = self.weights.sum() // 2, 70, 40

    def load(self, layer):
        layer.add(dot(self.weights[:-1], layer.x) <= int(self.room))
        return dot(self.values[:-1], layer.x)

    def check(self, x):
        def violated(value):
            if value(dot(self.a, x) + 5) > self.most + 5.5:
                yield dot(self.a, x) + 5 <= self.most + 5
            if value(dot(self.b, x)) < self.least - 0.5:
                yield dot(self.b[1:], x[1:]) - 3 >= self.least - 3 - dot(self.b, x[:1])
            if abs(value(x[0]) + value(x[-1]) - 1) > 1e-6:
                yield x[0] + 1 == 2 - x[-1]

        return violated

    def judge(self, found, also=True):
        fits = (POINTS @ self.weights <= self.room) & (POINTS @ self.a <= self.most)
        fits &= (POINTS @ self.b >= self.least) & (POINTS[:, 0] != POINTS[:, -1]) & also
        assert (POINTS[fits] == found).all(axis=1).any()
        assert found @ self.values == (POINTS[fits] @ self.values).max()


@pytest.mark.parametrize("seed", range(6))
def test_lazy_rows_of_each_sense(layer, seed):
    case = Case(seed)
    check, priorities = case.check(layer.x), [(layer.x[3], 2), (layer.x[-1], 1)]
    extras = (check, priorities) if seed % 2 else ()
    case.judge(layer.solve(case.load(layer), check, *extras))
    assert highs_vpc.statistics()["lazy_checks"] > 0


@pytest.mark.parametrize("seed", range(3))
def test_changes_between_solves(layer, seed):
    case = Case(seed)
    objective, check = case.load(layer), case.check(layer.x)
    first = layer.solve(objective, check)
    turned = 1 - int(first[2])
    layer.fix(layer.x[2], turned)
    case.judge(layer.solve(objective, check), POINTS[:, 2] == turned)
    layer.add(layer.x[4] + layer.x[5] + layer.binary("a_first_by_name") <= 1)
    also = (POINTS[:, 2] == turned) & (POINTS[:, 4:6].sum(axis=1) <= 1)
    case.judge(layer.solve(objective, check), also)


def test_an_exception_comes_through(layer):
    case = Case(0)
    objective = case.load(layer)
    with pytest.raises(ZeroDivisionError):
        layer.solve(objective, lambda value: [1 / 0])
    case.judge(layer.solve(objective, case.check(layer.x)))


@pytest.mark.parametrize("kind", [InPulp, InPyomo], ids=["pulp", "pyomo"])
def test_mistakes_are_named(kind):
    layer = kind()
    objective, x = Case(0).load(layer), layer.x
    for lazy, message in [
        (lambda value: [x[0] <= 1, x[0] + x[1]], "constraint 1 of the lazy callback"),
        (lambda value: [sum([]) >= 1], "it is False"),
        (lambda value: x[0] + x[1] <= 1, "must return a list of constraints"),
        (lambda value: value("x0"), "value takes"),
    ]:
        with pytest.raises(TypeError, match=message):
            layer.solve(objective, lazy)
    with pytest.raises(ValueError, match="priority 0.5 is not a whole number"):
        layer.solve(objective, None, priorities=[(x[0], 0.5)])


def test_pulp_keeps_the_callbacks_in_a_copy_and_a_resolve():
    layer, case = InPulp(), Case(1)
    layer.problem += case.load(layer)
    solver = highs_vpc.pulp.Solver(lazy=case.check(layer.x), msg=False, gapRel=0).copy()
    layer.problem.solve(solver)
    case.judge(np.round([v.varValue for v in layer.x]))
    if pulp.__version__ < "4":
        return
    layer.fix(layer.x[1], 0)
    layer.problem.resolve(solver)
    case.judge(np.round([v.varValue for v in layer.x]), POINTS[:, 1] == 0)
    stranger = InPulp()
    with pytest.raises(ValueError, match="another problem"):
        layer.solve(dot(case.values, layer.x), lambda value: [stranger.x[0] <= 0])


def test_pyomo_renumbers_its_columns():
    layer, case = InPyomo(), Case(2)
    passing = layer.add(layer.binary("passing") + layer.x[1] <= 1)
    objective, check = case.load(layer), case.check(layer.x)
    case.judge(layer.solve(objective, check))
    passing.deactivate()
    case.judge(layer.solve(objective, check))
    layer.solver.set_instance(layer.m)
    case.judge(layer.solve(objective, check))


def test_pyomo_takes_its_other_forms():
    layer = InPyomo()
    x, objective = layer.x, sum(layer.x)
    written = layer.add(x[0] + x[1] <= 1)
    written.deactivate()
    x[9].fix(1)
    rows = [
        written,
        (None, x[2] + x[3], 1),
        pyo.inequality(0, x[4] + x[5] + 2, 3),
        (x[6] * x[9], 0),
        pyo.Constraint.Skip,
    ]

    def check(value):
        assert value((x[7] + 1) ** 2 * x[9]) == (value(x[7]) + 1) ** 2
        return rows

    assert layer.solve(objective, check).sum() == 6
    with pytest.raises(ValueError, match="not linear"):
        layer.solve(objective, lambda value: [x[0] * x[1] <= 0])
    with pytest.raises(ValueError, match="strict"):
        layer.solve(objective, lambda value: [x[0] < 1])
    layer.solver.lazy = lambda value: [x[9] <= 0]
    results = layer.solver.solve(layer.m, load_solutions=False)
    assert results.solver.termination_condition == pyo.TerminationCondition.infeasible


def test_mip_program_for_cbc():
    layer = InMip()
    model, x = layer.model, layer.x
    model.objective = mip.maximize(dot(range(1, 11), x))
    model.emphasis, model.threads = mip.SearchEmphasis.OPTIMALITY, -1
    model.add_lazy_constr(x[8] + x[9] <= 1)

    class Pairs(mip.ConstrsGenerator):
        def generate_constrs(self, at, depth=0, npass=0):
            y, pool = at.translate(x), mip.CutPool()
            assert at.objective_value == dot(range(1, 11), [v.x for v in y])
            if at.var_by_name("x6").x + y[7].x > 1.5:
                pool.add(y[6] + y[7] <= 1)
            for cut in pool.cuts:
                at.add_lazy_constr(cut)

    model.lazy_constrs_generator = Pairs()
    model.optimize()
    assert (model.objective_values, x[9].xi(0), x[8].x) == ([55 - 9 - 7], 1, 0)
    model.optimize(relax=True)
    assert model.objective_value == 55

    model.remove(x[0])
    model.lazy_constrs_generator = None
    model.optimize()
    assert (model.objective_value, x[8].x) == (54 - 9, 0)

    model.lazy_constrs_generator = Generator(lambda value: [model.add_var() <= 1])
    with pytest.raises(RuntimeError, match="may only add constraints"):
        model.optimize()
