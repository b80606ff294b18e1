"""Lazy constraints beyond the plain MIP. HiGHS with the rows written down is the judge."""

import itertools
import math
import signal

import highs_vpc
import highspy
import numpy as np
import pytest
from highs_vpc import Cut

Status = highspy.HighsModelStatus


def packing(seed, lazy, integer=False, upper=10.0, **options):
    """Eight amounts under twelve capacities, most of which may be lazy."""
    random = np.random.default_rng(seed)
    rows, limits = random.integers(1, 10, (12, 8)), random.integers(20, 60, 12)
    h = highspy.Highs()
    for name, value in {"output_flag": False, "mip_rel_gap": 0, **options}.items():
        assert h.setOptionValue(name, value) == highspy.HighsStatus.kOk
    x = (h.addIntegrals if integer else h.addVariables)(8, ub=upper)
    h.setObjective(h.qsum(random.integers(1, 20, 8) * x), highspy.ObjSense.kMaximize)

    def first_violated(point):
        for row, limit in zip(rows, limits):
            if row @ point > limit + 1e-6:
                return [Cut(range(8), row, upper=limit)]
        return None

    if lazy:
        highs_vpc.add_lazy_constraints(h, first_violated)
    else:
        highs_vpc.configure(h, mode="off")
        h.addConstrs(h.qsum(row * x) <= int(limit) for row, limit in zip(rows, limits))
    return h


def optimum(h):
    rows, lower = h.getNumRow(), list(h.getLp().col_lower_)
    h.run()
    assert h.getModelStatus() == Status.kOptimal
    assert (h.getNumRow(), list(h.getLp().col_lower_)) == (rows, lower)
    assert len(h.getSolution().row_value) == rows
    return h.getObjectiveValue()


@pytest.mark.parametrize("solver", ["simplex", "ipm", "pdlp", "hipdlp"])
@pytest.mark.parametrize("upper", [10, math.inf])
def test_each_lp_solver(solver, upper):
    for seed in range(5):
        h = packing(seed, lazy=True, upper=upper, solver=solver)
        assert optimum(h) == pytest.approx(optimum(packing(seed, lazy=False)), rel=1e-5)
        assert h.getOptionValue("solver")[1] == solver


@pytest.mark.parametrize("seed", range(3))
def test_quadratic_objective(seed):
    found = []
    for lazy in False, True:
        h = packing(seed, lazy, upper=math.inf)
        diagonal = np.arange(7, dtype=np.int32)  # The last column stays linear.
        h.passHessian(8, 7, 1, [*diagonal, 7], diagonal, np.full(7, -2.0))
        found.append(optimum(h))
    assert found[1] == pytest.approx(found[0], rel=1e-5)


@pytest.mark.parametrize("integer", [False, True])
@pytest.mark.parametrize("blend", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_several_objectives(seed, blend, integer):
    costs = np.random.default_rng(seed).integers(-3, 9, (3, 8))
    found = []
    for lazy in False, True:
        h = packing(seed, lazy, integer, math.inf, blend_multi_objectives=blend)
        for priority, coefficients in enumerate(costs):
            o = highspy.HighsLinearObjective()
            o.weight, o.offset, o.priority = -1, 0, priority
            o.coefficients, o.abs_tolerance, o.rel_tolerance = coefficients, 2, -1
            h.addLinearObjective(o)
        found.append(optimum(h))
    assert found[1] == pytest.approx(found[0], abs=1e-5)


def test_terms_of_one_column_are_added_up():
    h = highspy.Highs()
    h.silent()
    a, b = h.addIntegral(ub=4), h.addIntegral(ub=4)
    row = Cut([a, b, a, b, b], [1, 1, 1, 5, -5], upper=5)
    highs_vpc.add_lazy_constraints(h, lambda _: [row])
    highs_vpc.add_separator(h, lambda _: [row])
    h.maximize(3 * a + 2 * b)
    assert h.getObjectiveValue() == pytest.approx(9)


class Facilities:
    """A Benders master, whose last column is the cost of serving the customers."""

    SITES = 9

    def __init__(self, seed, money=1.0, least=0.0, **options):
        random = np.random.default_rng(seed)
        self.serve = random.uniform(0.1, 5, (20, self.SITES)) * money
        self.build = random.uniform(2, 6, self.SITES) * money
        self.h = h = highspy.Highs()
        for name, value in {"output_flag": False, "mip_rel_gap": 0, **options}.items():
            h.setOptionValue(name, value)
        h.addConstr(h.qsum(h.addBinary(obj=cost) for cost in self.build) >= 1)
        h.addVariable(lb=least, obj=1)
        highs_vpc.add_lazy_constraints(h, self.check)

    def cost(self, sites):
        return self.build[list(sites)].sum() + self.serve[:, list(sites)].min(1).sum()

    def best(self):
        sizes, sites = range(1, self.SITES + 1), range(self.SITES)
        choices = (s for k in sizes for s in itertools.combinations(sites, k))
        return pytest.approx(min(map(self.cost, choices)), rel=1e-7)

    def cut(self, is_open):
        nearest = self.serve[:, is_open].min(1)
        savings = np.maximum(nearest[:, None] - self.serve, 0).sum(0)
        return Cut(range(self.SITES + 1), [*savings, 1], lower=nearest.sum())

    def check(self, x):
        cut = self.cut(x[:-1] > 0.5)
        return [cut] if x[-1] < cut.lower * (1 - 1e-9) - 2e-6 else None


@pytest.mark.parametrize("money", [1, 1e5, 3e8, 1e10])
@pytest.mark.parametrize("least", [0, -math.inf])
@pytest.mark.parametrize("seed", range(3))
def test_benders_master_in_any_money(seed, least, money):
    f, reported = Facilities(seed, money, least), []
    if seed == 2:
        highs_vpc.add_separator(f.h, lambda n: [f.cut(n.x[:-1] >= n.x[:-1].max() / 2)])
    f.h.cbMipSolution += lambda event: reported.append(
        event.data_out.mip_solution.copy()
    )
    assert optimum(f.h) == f.best()
    assert f.h.getInfo().mip_dual_bound == f.best()
    assert reported
    assert not any(map(f.check, reported))


@pytest.mark.parametrize("money", [1, 1e9])
@pytest.mark.parametrize("least", [0, -math.inf])
@pytest.mark.parametrize("given", [Facilities.SITES - 2, Facilities.SITES, None])
def test_start_is_completed_under_the_lazy_rows(given, least, money):
    f = Facilities(1, money, least, mip_max_nodes=0)
    start = np.array([1.0, 0, 1, 0, 0, 0, 0, 0, 0, 0])[:given]
    f.h.setSolution(len(start), np.arange(len(start), dtype=np.int32), start)
    f.h.run()
    rest = [[]] if len(start) >= f.SITES else [[], [7], [8], [7, 8]]
    completed = min(f.cost([0, 2, *more]) for more in rest)
    assert f.h.getObjectiveValue() == pytest.approx(completed, rel=1e-7)
    assert f.h.getModelStatus() == Status.kSolutionLimit


@pytest.mark.parametrize(("money", "doubted"), [(1, False), (1e9, True)])
def test_log_has_one_report_and_the_file_one_row(tmp_path, money, doubted):
    log, solution = tmp_path / "log", tmp_path / "solution"
    files = {"log_file": str(log), "solution_file": str(solution)}
    f = Facilities(0, money, log_to_console=False, **files)
    f.h.setOptionValue("output_flag", True)
    assert optimum(f.h) == f.best()
    assert log.read_text().count("Solving report") == 1
    assert ("Checking the answer" in log.read_text()) == doubted
    assert "# Rows 1\n" in solution.read_text()


def test_node_limit_holds_for_all_searches_together():
    whole = Facilities(0, 1e9, parallel="off")
    optimum(whole.h)
    for limit in range(whole.h.getInfo().mip_node_count):
        f = Facilities(0, 1e9, parallel="off", mip_max_nodes=limit)
        f.h.run()
        assert f.h.getInfo().mip_node_count <= limit + 1
        assert f.h.getOptionValue("mip_max_nodes")[1] == limit


def test_ctrl_c_ends_an_lp_whose_rows_never_do():
    h, calls = highspy.Highs(), itertools.count(1)
    h.silent()

    def ever_tighter(x):
        call = next(calls)
        assert call < 1000
        if call == 5:
            signal.raise_signal(signal.SIGINT)
        return [Cut([0], [1], upper=x[0] - 1)]

    highs_vpc.add_lazy_constraints(h, ever_tighter)
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            h.maximize(h.addVariable(ub=1e6))
    finally:
        signal.signal(signal.SIGINT, earlier)
    assert h.getModelStatus() == Status.kInterrupt
