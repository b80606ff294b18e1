"""What the adapter for python-mip does with settings, starts and results."""

import highs_vpc
import highs_vpc.mip
import mip
import pytest
from test_callbacks import Knapsack
from test_layers import APART, BEST, VALUES, WEIGHTS, Generator, dot

Status = mip.OptimizationStatus
RELAXED = (
    26 + 10 + 18 + 31 * 12 / 35
)  # The items in the order of their worth by weight.


def items(sign=1):
    """With a sign of -1, it minimises the negated worth."""
    model = mip.Model(solver_name="HiGHS")
    model.verbose = 0
    take = [model.add_var(f"take{j}", var_type=mip.BINARY) for j in range(8)]
    model.objective = mip.xsum(sign * v * t for v, t in zip(VALUES, take))
    model.sense = mip.MAXIMIZE if sign > 0 else mip.MINIMIZE
    model += mip.xsum(w * t for w, t in zip(WEIGHTS, take)) <= 70
    return model, take


def branching(sign=1):
    """Return a model that has fractional nodes, its variables and its optimum."""
    k, model = Knapsack(), mip.Model(solver_name="HiGHS")
    model.verbose = 0
    take = [model.add_var(var_type=mip.BINARY) for _ in k.values]
    model.objective = sign * (dot(k.values, take) + 7)
    model.sense = mip.MAXIMIZE if sign > 0 else mip.MINIMIZE
    for weights, capacity in zip(k.weights, k.capacities):
        model += dot(weights, take) <= capacity
    return model, take, k.solved()


def apart(take):
    return [a + b <= 1 for a, b in zip(take, take[1:])]


class Calling(mip.ConstrsGenerator):
    def __init__(self, call):
        self.call = call

    def generate_constrs(self, model, depth=0, npass=0):
        self.call(model)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("kind", ["plain", "lazy", "relaxed"])
def test_cutoff(sign, kind):
    model, take = items(sign)
    if kind == "lazy":
        model.lazy_constrs_generator = Generator(lambda value: apart(take))
    model.objective_const = 100
    best = 100 + sign * {"plain": BEST, "lazy": APART, "relaxed": RELAXED}[kind]
    for cutoff, reached in [(1, False), (-0.5, True), (0, True), (mip.INF, True)]:
        model.cutoff = best + sign * cutoff
        status = model.optimize(relax=kind == "relaxed")
        if reached:
            assert (status, model.objective_value) == (
                Status.OPTIMAL,
                pytest.approx(best),
            )
        else:
            assert (status, model.objective_value) == (Status.INFEASIBLE, None)
            assert (take[0].x, model.num_solutions) == (None, 0)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("role", ["lazy_constrs_generator", "cuts_generator"])
def test_generator_sees_a_true_bound(sign, role):
    model, _, best = branching(sign)
    seen = []
    setattr(model, role, Calling(lambda at: seen.append(sign * at.objective_bound)))
    model.optimize()
    assert seen and min(seen) >= best - 1e-6


def test_relaxation():
    model, take = items()
    model.optimize(relax=True)
    assert model.objective_value == model.objective_bound == pytest.approx(RELAXED)
    assert (model.num_solutions, model.num_int) == (1, 8)
    assert model.constrs[0].pi == pytest.approx(31 / 35)
    model.optimize()
    assert (model.objective_value, model.constrs[0].pi) == (pytest.approx(BEST), None)
    assert {variable.x for variable in take} == {0, 1}


def test_failed_relaxation_leaves_the_integers():
    model, _ = items()
    model.seed = -1
    with pytest.raises(ValueError, match="seed"):
        model.optimize(relax=True)
    assert model.num_int == 8


def test_settings_reach_highs():
    model, _ = items()
    model.seed, model.preprocess, model.emphasis = 7, 0, mip.SearchEmphasis.FEASIBILITY
    model.integer_tol, model.infeas_tol, model.opt_tol = 1e-8, 1e-5, 1e-9
    for threads in 1, 3, 0:
        model.threads = threads
        assert model.optimize() == Status.OPTIMAL
        assert model.solver._get_int_option_value("threads") == threads
    number = model.solver._get_double_option_value
    kinds = "mip", "primal", "dual"
    assert [number(f"{k}_feasibility_tolerance") for k in kinds] == [1e-8, 1e-5, 1e-9]
    assert number("mip_heuristic_effort") > 0.05
    assert model.solver._get_int_option_value("random_seed") == 7


@pytest.mark.parametrize(
    ("name", "value"),
    [("cuts", 0), ("cut_passes", 3), ("clique", 1), ("integer_tol", 1e-30)],
)
def test_setting_that_cannot_be_honoured_is_named(name, value):
    model, _ = items()
    setattr(model, name, value)
    with pytest.raises((NotImplementedError, ValueError), match=name):
        model.optimize()


def test_start_outlasts_changes_and_solves():
    model, take = items()
    model.preprocess, model.start = 0, [(take[0], 1), (take[2], 1)]
    for _ in range(2):
        model += take[0] + model.add_var(var_type=mip.INTEGER, lb=1, ub=3) <= 2
        assert model.optimize(max_nodes=0) == Status.FEASIBLE
        assert model.objective_value >= 28


def test_model_from_a_file_keeps_its_integers(tmp_path):
    model, _ = items()
    model.write(str(tmp_path / "items.lp"))
    model.read(str(tmp_path / "items.lp"))
    assert model.num_int == 8
    model.optimize(relax=True)
    model.optimize()
    assert model.objective_value == pytest.approx(BEST)
    model.remove(model.vars[0])
    assert model.num_int == 7


def test_copy_has_the_lazy_rows_and_priorities():
    model, take = items()
    take[3].branch_priority = 2
    for row in apart(take):
        model.add_lazy_constr(row)
    twin = model.copy()
    twin.optimize()
    assert twin.objective_value == pytest.approx(APART)
    assert twin.vars[3].branch_priority == 2


def test_changes_are_whole():
    model, take = items()
    model.constrs[0].expr = mip.xsum(take) == 1
    extra = model.add_var(obj=1, ub=5)
    extra.var_type = mip.BINARY
    model.optimize()
    assert model.objective_value == pytest.approx(31 + 1)
    model.remove(take[0])
    assert (take[3].x, take[4].x) == (1, 0)
    model.reset()
    assert (model.status, model.objective_value) == (Status.LOADED, None)


def test_infeasible_model_is_not_called_unbounded():
    model, _ = items()
    model.add_var(obj=1)
    model += mip.xsum(2 * model.add_var(var_type=mip.BINARY) for _ in range(5)) == 5
    assert model.optimize() in (Status.INFEASIBLE, Status.INF_OR_UNBD)


def test_generator_cannot_change_settings():
    for name in "cutoff", "max_mip_gap":
        model, _ = items()
        change = Calling(lambda at, name=name: setattr(at, name, 1))
        model.lazy_constrs_generator = change
        with pytest.raises(RuntimeError, match=name):
            model.optimize()


def test_lazy_row_from_a_generator_of_cuts():
    model, take, _ = branching()
    model.cuts_generator = Calling(lambda at: at.add_lazy_constr(mip.xsum(take) <= 12))
    with pytest.raises(RuntimeError, match="lazy_constrs_generator"):
        model.optimize()
    model.lazy_constrs_generator = Generator(lambda value: [])
    model.optimize()
    assert highs_vpc.statistics(model)["lazy_constraints"] == 1


def test_statistics_are_its_own():
    (checked, take), (plain, _) = items(), items()
    checked.lazy_constrs_generator = Generator(lambda value: apart(take))
    checked.optimize()
    plain.optimize()
    assert highs_vpc.statistics(checked)["lazy_checks"] > 0
    assert highs_vpc.statistics(plain)["lazy_checks"] == 0


def test_lp_from_a_file_may_lose_a_variable(tmp_path):
    (tmp_path / "plain.lp").write_text("max\n x + y\nst\n c: x + 2 y <= 3\nend\n")
    model = mip.Model(solver_name="HiGHS")
    model.read(str(tmp_path / "plain.lp"))
    model.remove(model.var_by_name("x"))
    model.optimize()
    assert (model.num_int, model.objective_value) == (0, 1.5)
