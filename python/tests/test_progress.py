"""What HiGHS's own callbacks see of a solve while it runs, and its limits."""

import itertools
import random
import signal

import highs_vpc
import highspy
import numpy as np
import pytest


def job_shop(size):
    """The plugin's search solves it while HiGHS is still at its root."""
    r, h = random.Random(2), highspy.Highs()
    h.silent()
    length = [[r.randint(1, 99) for _ in range(size)] for _ in range(size)]
    horizon = sum(map(sum, length))
    end, start = h.addVariable(obj=1), h.addVariables(size, size, ub=horizon)
    for j in range(size):
        route = r.sample(range(size), size)
        for m, then in zip(route, [*(start[j, m] for m in route[1:]), end]):
            h.addConstr(start[j, m] + length[j][m] <= then)
    for m in range(size):
        for j, k in itertools.combinations(range(size), 2):
            first = h.addBinary()
            h.addConstr(
                start[j, m] + length[j][m] <= start[k, m] + horizon * (1 - first)
            )
            h.addConstr(start[k, m] + length[k][m] <= start[j, m] + horizon * first)
    return h


def knapsack(rows, columns):
    r, h = np.random.default_rng(3), highspy.Highs()
    h.silent()
    weights, take = r.uniform(1, 100, (rows, columns)), h.addBinaries(columns)
    h.addConstrs(h.qsum(row * take) <= row.sum() / 2 for row in weights)
    h.setObjective(h.qsum((weights.mean(0) + r.uniform(0, 20, columns)) * take))
    h.setMaximize()
    return h


def test_the_bound_and_the_nodes_of_our_search_show_as_it_runs():
    h, seen = job_shop(8), []
    h.cbMipInterrupt.subscribe(
        lambda event: seen.append(
            (event.data_out.mip_node_count, event.data_out.mip_dual_bound)
        )
    )
    h.run()
    nodes, bounds = zip(*seen)
    assert list(nodes) == sorted(nodes)
    assert max(bounds) <= h.getObjectiveValue() + 1e-6
    own = highs_vpc.statistics(h)["activities"]["rival_search"]["nodes"]
    assert own / 2 < nodes[-1] <= h.getInfo().mip_node_count


def test_a_callback_can_stop_at_a_gap():
    h = job_shop(11)
    h.cbMipInterrupt.subscribe(
        lambda event: event.interrupt(0 < event.data_out.mip_gap <= 0.4)
    )
    h.run()
    assert h.getModelStatus() == highspy.HighsModelStatus.kInterrupt
    assert 0 < h.getInfo().mip_gap <= 0.4


def test_a_callback_sees_the_gap_that_our_search_closes_at_once(request):
    h, gaps = job_shop(8), []
    # Each number of threads has its own course, and HiGHS keeps that of the last run.
    h.resetGlobalScheduler(True)
    request.addfinalizer(lambda: h.resetGlobalScheduler(True))
    h.setOptionValue("threads", 1)
    h.setOptionValue("mip_rel_gap", 0.0)

    def stop_when_closed(event):
        gaps.append(event.data_out.mip_gap)
        if gaps[-1] < 1e-6:
            event.interrupt()

    h.cbMipInterrupt.subscribe(stop_when_closed)
    for _ in range(2):  # The request does not outlast its run.
        h.clearSolver()
        h.run()
        assert h.getModelStatus() == highspy.HighsModelStatus.kOptimal
        assert gaps[-1] < 1e-6


def test_the_gap_is_finite_at_an_objective_of_zero():
    first, h = knapsack(5, 30), knapsack(5, 30)
    first.setOptionValue("mip_rel_gap", 0.0)
    first.run()
    h.changeObjectiveOffset(-first.getObjectiveValue())
    h.run()
    assert h.getInfo().mip_gap == 0


def test_cut_callbacks_go_on_under_a_time_limit_that_a_callback_has_raised():
    h, calls = knapsack(10, 70), []
    h.setOptionValue("time_limit", 0.3)
    h.cbMipInterrupt.subscribe(lambda event: h.setOptionValue("time_limit", 1000.0))

    def separate(node):
        calls.append(h.getRunTime())
        if calls[-1] > 0.6:
            raise LookupError

    highs_vpc.add_separator(h, separate)
    with pytest.raises(LookupError):
        h.run()
    assert h.getOptionValue("time_limit")[1] == 1000


def test_callbacks_of_highs_have_the_programs_signals():
    h, masks = job_shop(6), set()
    h.cbMipImprovingSolution.subscribe(
        lambda event: masks.add(frozenset(signal.pthread_sigmask(signal.SIG_BLOCK, [])))
    )
    h.run()
    assert highs_vpc.statistics(h)["solutions"] > 0
    assert masks == {frozenset(signal.pthread_sigmask(signal.SIG_BLOCK, []))}
