"""The examples for the modelling layers and of the method. Enumeration and the manual are the judges."""

import itertools
import math
import re
import runpy
import sys

import highs_vpc  # noqa: F401
import numpy as np
import pulp
import pyomo.environ as pyo
import pytest


@pytest.fixture
def example(checkout):
    return lambda name: runpy.run_path(str(checkout / f"examples/python/{name}.py"))


def subsets(count):
    return np.array(list(itertools.product((0, 1), repeat=count)))


@pytest.mark.parametrize("seed", range(3))
def test_benders(example, seed):
    opening, *serving = np.random.default_rng(seed).integers(1000, 2000, (17, 8))
    least = min(
        opening @ chosen + np.array(serving)[:, chosen == 1].min(axis=1).sum()
        for chosen in subsets(8)[1:]
    )
    m = example("benders")["cheapest_sites"](
        opening.tolist(), np.array(serving).tolist()
    )
    assert pyo.value(m.total) == pytest.approx(least)


@pytest.mark.parametrize("seed", range(3))
def test_outer_approximation(example, seed):
    sizes = np.random.default_rng(seed).integers(0, 20, (5, 10))
    targets = sizes.sum(axis=1) // 2
    least = ((subsets(10) @ sizes.T - targets) ** 2).sum(axis=1).min()
    problem = example("outer")["nearest_sums"](sizes.tolist(), targets.tolist())
    assert pulp.value(problem.objective) == pytest.approx(least, rel=1e-3, abs=1e-3)


@pytest.mark.parametrize("seed", range(3))
def test_routing(example, seed):
    random = np.random.default_rng(seed)
    places, loads = random.random((8, 2)).tolist(), [0, *random.integers(1, 8, 7) / 16]

    def length(order):
        """Split an order of the customers into routes as well as can be."""
        best = [0.0]
        for end in range(1, len(order) + 1):
            best.append(math.inf)
            for first in range(end):
                if sum(loads[c] for c in order[first:end]) <= 1:
                    stops = [places[c] for c in (0, *order[first:end], 0)]
                    route = sum(map(math.dist, stops, stops[1:]))
                    best[end] = min(best[end], best[first] + route)
        return best[-1]

    model = example("routing")["shortest_routes"](places, loads)
    least = min(map(length, itertools.permutations(range(1, 8))))
    assert model.objective_value == pytest.approx(least)


@pytest.mark.parametrize(
    ("name", "words"),
    [("benders", "The sites"), ("outer", "The least sum"), ("routing", "OPTIMAL")],
)
def test_each_runs_as_a_program(name, words, shell, checkout):
    output = shell(f"{sys.executable} '{checkout}/examples/python/{name}.py' 10")
    assert output.splitlines()[-1].startswith(words)


def test_method(shell, checkout, tmp_path):
    output = shell(f"{sys.executable} '{checkout}/examples/python/method.py' out.png")
    for words in [
        "the cut is -2 x +5 y >= -2",
        "u = [0.], u0 = [2.], u_hat = [0. 5.], delta = [2.]",
        "u = [-1.], u0 = [2.], u_hat = [0. 0.], delta = [2.]",
        "by Theorem 1: -2 x +4 y >= -2",
        "by a shifted split: -2 x +3 y >= -2",
    ]:
        assert words in output
    assert (tmp_path / "out.png").read_bytes().startswith(b"\x89PNG")


def gaps_closed(shell, checkout, arguments):
    output = shell(
        f"{sys.executable} '{checkout}/examples/python/ten_teams.py' {arguments}"
    )
    return [float(share) for share in re.findall(r"closes (\S+)%", output)]


def test_ten_teams_on_the_manuals_model(example, shell, checkout, tmp_path):
    example("method")["two_variables"]().writeModel(str(tmp_path / "m.lp"))
    assert gaps_closed(shell, checkout, "m.lp 2") == [50, 50]  # −2x + 3.5y ≥ −2


def test_ten_teams(shell, checkout):
    model = checkout.parent / "shared/instances/10teams.mps.gz"
    if not model.exists():
        pytest.skip("it needs the public instances")
    plain, strengthened = gaps_closed(shell, checkout, f"'{model}'")
    assert plain < 1 and strengthened > 60
