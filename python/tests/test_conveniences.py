"""highspy's constraints as cuts, the context, and kept rows. Enumeration is the judge."""

import math

import highs_vpc
import highspy
import numpy as np
import pytest
from test_callbacks import ITEMS, Knapsack


def test_constraints_of_highspy_serve_in_both_callbacks():
    k = Knapsack(1, hidden=4)

    def violated(x):
        rows = [
            k.h.qsum(row * k.x) + 3 for row in k.weights[k.weights @ x > k.capacities]
        ]
        limits = k.capacities[k.weights @ x > k.capacities]
        return [np.array([row <= most + 3 for row, most in zip(rows, limits)], object)]

    highs_vpc.add_lazy_constraints(k.h, violated)
    highs_vpc.add_separator(k.h, lambda node: violated(node.x))
    assert k.solved() == k.optimum()

    highs_vpc.add_lazy_constraints(k.h, lambda x: [k.x[0] + k.x[1]])
    with pytest.raises(
        TypeError, match="cut 0 of the lazy callback is bad: it is an exp"
    ):
        k.h.run()


def test_variables_in_any_shape_index_x():
    k, seen = Knapsack(), []
    highs_vpc.add_lazy_constraints(k.h, seen.append)
    k.solved()
    x, grid = seen[-1], k.x.reshape(2, 2, 4)
    plain = np.array(x)
    assert np.array_equal(x[grid.T], plain.reshape(2, 2, 4).T)
    assert x[[[k.x[3]], [k.x[1]]]].tolist() == [[plain[3]], [plain[1]]]
    assert x[{"a": k.x[2]}] == {"a": plain[2]}
    assert type(x.sum()) is np.float64
    assert type(x > 0.5) is type(x[:3]) is np.ndarray
    with pytest.raises(IndexError):
        x[[ITEMS]]


@pytest.mark.parametrize("seed", range(4))
def test_context_tells_the_truth(seed):
    k, seen, accepted = Knapsack(seed, hidden=4), [], []

    def check(x, context):
        seen.append(context)
        if context.incumbent is not None:
            assert context.incumbent.round().tolist() in accepted
            assert context.incumbent_objective == pytest.approx(
                k.values @ context.incumbent + 7
            )
        if not (cuts := list(k.check(x))):
            accepted.append(x.tolist())
        return cuts

    highs_vpc.add_lazy_constraints(k.h, check, context=True)
    optimum = k.solved()
    assert optimum == k.optimum()
    assert optimum - 1e-6 <= min(context.bound for context in seen) < math.inf
    assert seen[0].incumbent is None
    assert any(context.incumbent is not None for context in seen)
    with pytest.raises(RuntimeError, match="has returned"):
        seen[0].offer_solution(np.zeros(ITEMS))


@pytest.mark.parametrize("sound", [True, False])
def test_offered_solution_is_checked_and_taken(sound):
    whole, k = Knapsack(5, items=30), Knapsack(5, hidden=4, items=30)
    optimum, offers = whole.solved(), []
    offer = np.round(whole.h.getSolution().col_value) if sound else np.ones(30)

    def check(x, context):
        offers.append(context.incumbent_objective)
        context.offer_solution(offer)
        return k.check(x)

    highs_vpc.add_lazy_constraints(k.h, check, context=True)
    assert k.solved() == pytest.approx(optimum)
    incumbents = {round(value) for value in offers if value is not None}
    assert max(incumbents, default=0) <= round(optimum)
    if sound:
        k.h.clearSolver()
        k.h.setOptionValue("mip_max_improving_sols", 3)
        k.h.run()
        assert k.h.getObjectiveValue() == pytest.approx(optimum)


def rows_of(h):
    return [
        (cut.indices, cut.values, cut.lower, cut.upper)
        for cut in highs_vpc.lazy_constraints(h)
    ]


def once(h, rows, **options):
    """Add a callback that gives its rows at the first call alone."""
    unsent = iter(rows)
    highs_vpc.add_lazy_constraints(h, lambda x: unsent, **options)


def six_binaries():
    h = highspy.Highs()
    h.silent()
    x = h.addBinaries(6, obj=[-1, -2, -4, -8, -16, -32])
    return h, x


def least(h):
    h.run()
    assert h.getNumRow() == 0
    return round(h.getObjectiveValue())


def test_kept_rows_follow_their_columns():
    h, x = six_binaries()
    once(h, [x[0] <= 0])
    once(h, [x[1] + x[2] <= 1, x[4] + x[5] == 1, x[1] + x[2] <= 1], keep=True)
    kept = [([1, 2], [1, 1], None, 1), ([4, 5], [1, 1], 1, 1)]
    assert least(h) == -44
    assert rows_of(h) == [*kept, ([0], [1], None, 0)]
    assert (least(h), rows_of(h)) == (-45, kept)

    h.deleteVariable(x[0], x)
    h.addBinary(obj=-64)
    assert (least(h), rows_of(h)[1]) == (-108, ([3, 4], [1, 1], 1, 1))
    h.deleteCols(2, [1, 2])
    assert (least(h), rows_of(h)) == (-98, [([1, 2], [1, 1], 1, 1)])

    h.passModel(h.getLp())
    assert (least(h), rows_of(h)) == (-114, [])


def test_a_failed_run_keeps_the_rows():
    h, x = six_binaries()
    once(h, [x[5] <= 0], keep=True)
    failures = [ZeroDivisionError()]

    def fail_once(_):
        if failures:
            raise failures.pop()

    highs_vpc.add_lazy_constraints(h, fail_once)
    with pytest.raises(ZeroDivisionError):
        h.run()
    assert least(h) == -31


def test_own_callbacks_of_highs_work_as_the_page_for_gurobi_says():
    k, incumbents, bounds = Knapsack(2, hidden=4, items=40), [], []
    k.h.setOptionValue("mip_improving_solution_save", True)
    highs_vpc.add_lazy_constraints(k.h, k.check)
    k.h.setSolution(2, np.array([0, 1], np.int32), np.array([1.0, 0.0]))

    def progress(event):
        bounds.append(event.data_out.mip_dual_bound)
        if len(incumbents) > 1 and math.isfinite(event.data_out.mip_gap):
            event.interrupt()

    k.h.cbMipInterrupt.subscribe(progress)
    k.h.cbMipImprovingSolution.subscribe(
        lambda event: incumbents.append(np.array(event.data_out.mip_solution))
    )
    k.h.run()
    assert k.h.getModelStatus() == highspy.HighsModelStatus.kInterrupt
    assert k.h.getObjectiveValue() <= k.h.getInfo().mip_dual_bound <= bounds[-1] + 1e-6
    saved = [np.array(solution.col_value) for solution in k.h.getSavedMipSolutions()]
    assert saved
    assert not any(list(k.check(x.round())) for x in incumbents + saved)
