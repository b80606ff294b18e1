"""Callbacks, options and statistics from Python. Enumeration is the judge."""

import gc
import itertools
import json
import math
import os
import re
import signal
import subprocess
import sys
import threading
import traceback
import weakref
from concurrent.futures import ThreadPoolExecutor

import highs_vpc
import highspy
import numpy as np
import pytest
from highs_vpc import Cut
from highs_vpc._attached import attached

ITEMS = 16
OPTIMAL = highspy.HighsModelStatus.kOptimal


class Knapsack:
    """Binaries under five capacities, of which the model lacks the last `hidden`."""

    def __init__(self, seed=0, hidden=0, items=ITEMS, integer=True):
        random = np.random.default_rng(seed)
        self.weights = random.integers(1, 100, (5, items)).astype(float)
        self.capacities = self.weights.sum(axis=1) // 2
        self.values = self.weights.sum(axis=0) // 5 + random.integers(0, 9, items)
        self.shown = 5 - hidden
        self.h = h = highspy.Highs()
        h.silent()
        h.setOptionValue("mip_rel_gap", 0)
        self.x = h.addBinaries(items) if integer else h.addVariables(items, ub=1)
        for i in range(self.shown):
            h.addRow(
                -math.inf, self.capacities[i], items, range(items), self.weights[i]
            )
        h.setObjective(h.qsum(self.values * self.x) + 7, highspy.ObjSense.kMaximize)

    def optimum(self):
        points = (np.arange(1 << ITEMS)[:, None] >> np.arange(ITEMS)) & 1
        fits = (points @ self.weights.T <= self.capacities).all(axis=1)
        return pytest.approx((points[fits] @ self.values).max() + 7)

    def check(self, x):
        for row, capacity in zip(self.weights, self.capacities):
            if row @ x > capacity:
                yield Cut(range(len(x)), row, upper=capacity)

    def covers(self, node):
        order = np.argsort(-node.x)
        for row, capacity in zip(self.weights, self.capacities):
            size = np.searchsorted(np.cumsum(row[order]), capacity, "right") + 1
            yield Cut(order[:size], np.ones(size), upper=size - 1)

    def solved(self):
        assert self.h.run() == highspy.HighsStatus.kOk
        assert self.h.getModelStatus() == OPTIMAL
        return self.h.getObjectiveValue()


ADDERS = [highs_vpc.add_separator, highs_vpc.add_lazy_constraints]


@pytest.mark.parametrize("mode", ["auto", "nodes", "off"])
@pytest.mark.parametrize("seed", range(4))
def test_hidden_rows_give_the_full_models_optimum(seed, mode):
    k = Knapsack(seed, hidden=4)
    highs_vpc.configure(k.h, mode=mode)
    highs_vpc.add_lazy_constraints(k.h, k.check)
    if seed % 2:
        highs_vpc.add_separator(k.h, k.covers)
    assert k.solved() == k.optimum()
    counts = highs_vpc.statistics(k.h)
    assert counts["lazy_checks"] > counts["lazy_rejections"] > 0
    assert k.h.getNumRow() == 1


def test_lazy_constraints_of_an_lp():
    k = Knapsack(hidden=5, integer=False)
    highs_vpc.add_lazy_constraints(k.h, k.check)
    assert k.solved() == pytest.approx(Knapsack(integer=False).solved())


@pytest.mark.parametrize(
    "indices", [list, tuple, set, iter, np.uint8, np.int64, "variables"]
)
@pytest.mark.parametrize("sides", [(3, 3), (None, 3), (-math.inf, np.float32(3))])
def test_forms_of_a_cut(indices, sides):
    k = Knapsack(hidden=5)
    columns = k.x if indices == "variables" else indices(list(range(ITEMS)))
    cut = Cut(columns, (1 for _ in range(ITEMS)), lower=sides[0], upper=sides[1])
    highs_vpc.add_lazy_constraints(k.h, lambda x: (cut,))
    assert k.solved() == pytest.approx(np.sort(k.values)[-3:].sum() + 7)


def test_node_is_in_the_models_terms_and_may_be_kept():
    k, nodes = Knapsack(), []
    k.h.addVariable(lb=2, ub=2)  # Presolve removes it.
    highs_vpc.configure(k.h, mode="off")
    highs_vpc.add_separator(k.h, nodes.append)
    best = k.solved()
    assert best == k.optimum()
    assert highs_vpc.statistics(k.h)["cut_calls"] == len(nodes)
    assert max(node.depth for node in nodes) > 2
    assert any((node.lower > node.global_lower).any() for node in nodes)
    for node in nodes:
        assert node.x[-1] == node.lower[-1] == node.global_upper[-1] == 2
        assert (node.lower - 1e-6 <= node.x).all()
        assert (node.x <= node.upper + 1e-6).all()
        assert node.objective == pytest.approx(node.x[:-1] @ k.values + 7)
        if node.incumbent is not None:
            worth = node.incumbent[:-1] @ k.values + 7
            assert node.incumbent_objective == pytest.approx(worth)
            assert worth <= best + 1e-6
    assert nodes[-1].incumbent is not None
    with pytest.raises(RuntimeError, match="callback has returned"):
        nodes[0].rows()


@pytest.mark.parametrize(
    ("when", "depths"),
    [({"max_depth": 0}, {0}), ({"frequency": 2, "max_depth": 5}, {0, 2, 4})],
)
def test_schedule(when, depths):
    k, seen = Knapsack(items=25), set()
    highs_vpc.configure(k.h, mode="off")
    highs_vpc.add_separator(k.h, lambda node: seen.add(node.depth), **when)
    k.solved()
    assert seen == depths


def test_tableau_rows_are_identities():
    k, residuals = Knapsack(), []

    def inspect(node):
        rows = node.rows()
        matrix = np.zeros((len(rows.lower), ITEMS))
        for i, (first, end) in enumerate(zip(rows.start, rows.start[1:])):
            matrix[i, rows.indices[first:end]] = rows.values[first:end]
        assert (rows.lower - 1e-5 <= matrix @ node.x).all()
        assert (matrix @ node.x <= rows.upper + 1e-5).all()
        for j in np.flatnonzero(abs(node.x - 0.5) < 0.49):
            a, b = node.tableau_row(j)
            residuals.append(abs(a + b @ matrix).max() + abs(a[j] - 1))
        with pytest.raises(IndexError, match="column 16"):
            node.tableau_row(ITEMS)

    highs_vpc.add_separator(k.h, inspect, max_depth=2)
    assert k.solved() == k.optimum()
    assert max(residuals) < 1e-6


def test_offered_solution_is_checked_and_taken():
    full, k, incumbents = Knapsack(items=25), Knapsack(items=25, hidden=2), []
    best = full.solved()

    def offer(node):
        incumbents.append(node.incumbent_objective)
        node.offer_solution(np.round(full.h.getSolution().col_value))

    highs_vpc.add_separator(k.h, offer)
    highs_vpc.add_lazy_constraints(k.h, k.check)
    assert k.solved() == pytest.approx(best)
    assert incumbents[0] != pytest.approx(best) == incumbents[1]


def in_background(h):
    h.HandleKeyboardInterrupt = True
    h.solve()


@pytest.mark.parametrize("add", ADDERS)
@pytest.mark.parametrize(
    "solve",
    [
        lambda h: h.run(),
        lambda h: h.optimize(),
        lambda h: h.maximize(),
        lambda h: (h.startSolve(), h.wait()),
        in_background,
    ],
)
def test_exception_reaches_the_caller_with_its_traceback(add, solve):
    k, calls = Knapsack(), []

    def broken(_):
        calls.append(KeyError("mine"))
        raise calls[0]

    add(k.h, broken)
    with pytest.raises(KeyError) as caught:
        solve(k.h)
    assert [caught.value] == calls
    assert traceback.extract_tb(caught.tb)[-1].name == "broken"
    assert k.h.getModelStatus() == highspy.HighsModelStatus.kInterrupt
    highs_vpc.release(k.h)
    assert k.solved() == k.optimum()


@pytest.mark.parametrize("add", ADDERS)
@pytest.mark.parametrize(
    ("cut", "error", "cause"),
    [
        (Cut([16], [1], upper=1), ValueError, "column 16 is out of range"),
        (Cut([-1], [1], upper=1), ValueError, "column -1 is out of range"),
        (Cut([2**32], [1], upper=1), ValueError, "column 4294967296 is out of range"),
        (Cut([3], [math.nan], upper=1), ValueError, "column 3 has coefficient NaN"),
        (Cut([3], [1e18], upper=1), ValueError, "column 3 has coefficient 1e.18"),
        (Cut([3], [1], upper=math.nan), ValueError, "upper side NaN"),
        (Cut([3], [1], lower=2, upper=1), ValueError, "no value lies between"),
        (Cut([3], [1]), ValueError, "neither a lower nor an upper"),
        (Cut([1, 2], [1], upper=1), ValueError, "2 indices and 1 values"),
        (Cut([[1, 2]], [1, 1], upper=1), ValueError, "2 dimensions"),
        (Cut([1.5], [1], upper=1), TypeError, "float64, not integers"),
        (Cut([True], [1], upper=1), TypeError, "bool, not integers"),
        (Cut([1], 1, upper=1), TypeError, "not a sequence"),
        (([1], [1]), TypeError, "tuple, not highs_vpc.Cut"),
    ],
)
def test_bad_cut_is_named(add, cut, error, cause):
    k = Knapsack()
    add(k.h, lambda _: [Cut([0], [1], upper=1), cut])
    with pytest.raises(error, match=f"cut 1 of the .* callback is bad: .*{cause}"):
        k.h.run()


@pytest.mark.parametrize("answer", [False, True, Cut([0], [1], upper=0)])
def test_answer_must_be_an_iterable(answer):
    k = Knapsack()
    highs_vpc.add_lazy_constraints(k.h, lambda x: answer)
    with pytest.raises(TypeError, match="iterable of Cuts or None"):
        k.h.run()


@pytest.mark.parametrize(
    ("mistake", "error", "cause"),
    [
        (lambda h: highs_vpc.add_separator(None, print), TypeError, "highspy.Highs"),
        (lambda h: highs_vpc.add_lazy_constraints(h, []), TypeError, "callable"),
        (lambda h: highs_vpc.add_separator(h, id, frequency=0), ValueError, "is 0"),
        (lambda h: highs_vpc.add_separator(h, id, max_depth=1.5), TypeError, "1.5"),
        (lambda h: highs_vpc.configure(h, leafs=4), ValueError, "leafs.*leaves"),
        (lambda h: highs_vpc.configure(h, exact="maybe"), ValueError, "true or false"),
    ],
)
def test_mistakes_are_named(mistake, error, cause):
    with pytest.raises(error, match=cause):
        mistake(highspy.Highs())


@pytest.mark.parametrize(
    "act",
    [lambda h: h.run(), highs_vpc.release, lambda h: highs_vpc.add_separator(h, id)],
)
def test_callback_cannot_pull_its_own_solve_away(act):
    k = Knapsack()
    highs_vpc.add_lazy_constraints(k.h, lambda x: act(k.h))
    with pytest.raises(RuntimeError, match="being solved"):
        k.h.run()


@pytest.mark.parametrize("add", ADDERS)
def test_callback_solves_other_objects(add):
    k, results = Knapsack(hidden=2), []

    def solve_others(_):
        if len(results) < 12:
            inner = Knapsack(len(results), hidden=len(results) % 3)
            if inner.shown < 5:
                highs_vpc.add_lazy_constraints(inner.h, inner.check)
            results.append(inner.solved() == inner.optimum())

    highs_vpc.add_lazy_constraints(k.h, k.check)
    add(k.h, solve_others)
    assert k.solved() == k.optimum()
    assert len(results) > 2
    assert all(results)


def test_threads_solve_their_own_objects():
    def solve(seed):
        k, checks = Knapsack(seed, hidden=3), []
        highs_vpc.add_lazy_constraints(k.h, lambda x: checks.append(x) or k.check(x))
        assert k.solved() == k.optimum()
        return highs_vpc.statistics(k.h)["lazy_checks"] == len(checks)

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(solve, range(12))) == [True] * 12


def test_parallel_search():
    def solve():
        k = Knapsack(items=28, hidden=3)
        k.h.setOptionValue("threads", 4)
        k.h.setOptionValue("parallel", "on")
        highs_vpc.add_lazy_constraints(k.h, k.check)
        highs_vpc.add_separator(k.h, k.covers)
        return k.solved()

    with ThreadPoolExecutor(1) as pool:  # A thread keeps its number of workers.
        found = pool.submit(solve).result()
    assert found == pytest.approx(Knapsack(items=28).solved())


def test_collected_highs_takes_its_callbacks_along():
    for seed in range(5):
        k = Knapsack(seed, hidden=3)
        highs_vpc.add_lazy_constraints(k.h, k.check)  # A cycle.
        k.solved()
        alive = weakref.ref(k)
        del k
        gc.collect()
        assert alive() is None
        later = Knapsack(seed)
        assert not any(highs_vpc.statistics(later.h).values())
        assert later.solved() == later.optimum()
        assert highs_vpc.statistics(later.h)["lazy_checks"] == 0


def test_the_loader_forgets_a_collected_highs():
    k = Knapsack(hidden=3)
    highs_vpc.add_lazy_constraints(k.h, k.check)
    k.solved()
    state = attached(k.h)
    state.callbacks.clear()  # They would keep it alive.
    assert json.loads(state.statistics())["lazy_checks"] > 0
    del k
    gc.collect()
    assert json.loads(state.statistics())["lazy_checks"] == 0


def test_options_and_statistics_belong_to_their_object():
    def applied(k):
        k.solved()
        return highs_vpc.statistics(k.h)["applied"]

    own, plain = Knapsack(items=25), Knapsack(items=25)
    highs_vpc.configure(own.h, mode="root", leaves=16, exact=True)
    with pytest.raises(ValueError, match="density"):
        highs_vpc.configure(own.h, mode="off", density=2)
    highs_vpc.configure(mode="off")
    try:
        assert applied(own) > 0 == applied(plain) == highs_vpc.statistics()["applied"]
        assert highs_vpc.statistics(own.h)["applied"] > 0
        assert (
            highs_vpc.statistics(own.h).keys()
            == highs_vpc.statistics(highspy.Highs()).keys()
        )
        highs_vpc.configure(own.h, mode=None)
        assert applied(own) == 0
    finally:
        highs_vpc.configure(mode=None)


def vpc(*arguments):
    command = [os.environ["VPC"], "solve", *arguments]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def separator_flags():
    flags = re.findall(r"^ +--(\w+)", vpc("--help").stdout, re.MULTILINE)
    return [f for f in flags[: flags.index("model_file")] if f != "json"]


def test_configure_allows_what_the_program_does(tmp_path):
    model = tmp_path / "model.lp"
    model.write_text("min\n x\nst\n x >= 1\nend\n")
    words = ["root", "builtin", "none", "split+rows+tree+slack+reoptimise+selective"]
    values = [-1, 0, 1, 0.5, 65537, "true", "nan", "best+", *words]
    assert len(separator_flags()) > 10
    for name, value in itertools.product(separator_flags(), values):
        try:
            highs_vpc.configure(highspy.Highs(), **{name: value})
            code = 0
        except ValueError:
            code = 255
        assert vpc(f"--{name}={value}", model).returncode == code, (name, value)


@pytest.mark.parametrize(
    "options",
    [
        {"mode": "root", "leaves": 4, "rounds": 2, "limit": 3, "strengthen": "none"},
        {"every_node": True, "frequency": 2, "max_depth": 6, "effort": 2.5},
        {"no_pruning": True, "lp": "highs", "density": 0.5, "exact": True},
        {"no_cuts": True},
    ],
)
def test_options_do_what_the_programs_flags_do(options, tmp_path):
    model, report = str(tmp_path / "model.mps"), tmp_path / "report.json"
    Knapsack(items=25).h.writeModel(model)
    flags = [
        f"--{name}={value}".replace("mode", "vpc") for name, value in options.items()
    ]
    assert vpc(model, "--json", report, *flags).returncode == 0
    expected = json.loads(report.read_text())["separator"]
    h = highspy.Highs()
    h.silent()
    h.readModel(model)
    highs_vpc.configure(h, **options)
    h.run()
    for name in ("calls", "generated", "nodes", "pruned", "lp_iterations"):
        assert highs_vpc.statistics(h)[name] == expected[name]


@pytest.mark.parametrize("add", [None, *ADDERS])
def test_ctrl_c_stops_a_long_solve(add, request):
    # A shell's background job starts with SIGINT ignored.
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, earlier))
    k = Knapsack(items=250)
    k.h.setOptionValue("time_limit", 60)
    if add:
        add(k.h, lambda _: None)
    threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        k.h.run()
    assert k.h.getModelStatus() == highspy.HighsModelStatus.kInterrupt


def test_own_signal_handler_lets_the_solve_go_on():
    k, signals = Knapsack(), []
    highs_vpc.add_lazy_constraints(k.h, lambda x: signal.raise_signal(signal.SIGINT))
    earlier = signal.signal(signal.SIGINT, lambda *_: signals.append(1))
    try:
        assert k.solved() == k.optimum()
    finally:
        signal.signal(signal.SIGINT, earlier)
    assert signals


def test_program_may_end_while_a_daemon_thread_calls_back(tmp_path):
    model = str(tmp_path / "model.mps")
    Knapsack(items=250).h.writeModel(model)
    code = f"""
import highs_vpc, highspy, threading
h, called = highspy.Highs(), threading.Event()
h.readModel({model!r})
def busy(node):
    called.set()
    while True: pass
highs_vpc.add_separator(h, busy)
h.startSolve()
assert called.wait(60)
"""
    command = [sys.executable, "-c", code]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    assert (result.returncode, result.stderr) == (0, "")


def test_callbacks_need_no_import_but_that_of_the_package():
    code = """
import highs_vpc, highspy
h = highspy.Highs()
x = h.addIntegral(ub=9)
highs_vpc.add_lazy_constraints(h, lambda _: [x <= 4])
h.maximize(x)
assert h.getObjectiveValue() == 4
"""
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize("lazy", [False, True])
@pytest.mark.parametrize("verbose", [False, True])
def test_highs_log_says_what_the_plugin_did(tmp_path, lazy, verbose):
    k, path = Knapsack(hidden=2 * lazy, items=30), tmp_path / "log"
    k.h.setOptionValue("log_to_console", False)
    k.h.setOptionValue("log_file", str(path))
    k.h.setOptionValue("output_flag", True)
    highs_vpc.configure(k.h, verbose=verbose, leaves=0)
    if lazy:
        highs_vpc.add_lazy_constraints(k.h, k.check)
        highs_vpc.add_separator(k.h, k.covers)
    k.solved()
    counts, log = highs_vpc.statistics(k.h), path.read_text()
    assert log.count("VPC separator") == 1
    assert ("\nvpc: " in log) == verbose
    assert (f"Lazy constraints  {counts['lazy_constraints']}, " in log) == lazy
    assert (f"User cuts         {counts['cuts_applied']} applied" in log) == lazy
    rows = re.findall(r"^    (\w+) +(\d+) +[\d.]+ +\d+ +\d+$", log, re.MULTILINE)
    calls = {name: cost["calls"] for name, cost in counts["activities"].items()}
    assert rows
    assert {name: int(n) for name, n in rows} == {a: n for a, n in calls.items() if n}


def test_statistics_without_an_object_are_this_threads():
    own, other = Knapsack(), Knapsack(hidden=2)
    highs_vpc.add_lazy_constraints(other.h, other.check)
    own.solved()
    thread = threading.Thread(target=other.solved)
    thread.start()
    thread.join()
    assert highs_vpc.statistics() == highs_vpc.statistics(own.h)
    assert highs_vpc.statistics()["lazy_checks"] == 0
    other.h.joinSolve(other.h.startSolve())
    assert highs_vpc.statistics()["lazy_checks"] > 0
