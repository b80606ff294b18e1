"""highs_vpc.scipy.milp. SciPy's own tests, and enumeration, are the judges."""

import itertools
import sys

import highs_vpc.scipy
import numpy as np
import pytest
import scipy.optimize

SCIPYS_TESTS = """
import sys, highs_vpc.scipy, scipy.optimize, pytest
scipy.optimize.milp = highs_vpc.scipy.milp
sys.exit(pytest.main(["-q", "-p", "no:cacheprovider", "--pyargs", "scipy.optimize.tests.test_milp"]))
"""


def test_scipys_own_tests_pass(shell, tmp_path):
    (tmp_path / "run.py").write_text(SCIPYS_TESTS)
    output = shell(f"{sys.executable} run.py", VPC_REPORT="1")
    assert " passed" in output


def test_it_uses_the_plugin():
    weights = np.random.default_rng(1).integers(1, 99, (4, 16))
    values, limits = weights.sum(axis=0) + 9, weights.sum(axis=1) // 2
    points = np.array(list(itertools.product((0, 1), repeat=16)))
    best = (points @ values)[(points @ weights.T <= limits).all(axis=1)].max()
    options = {"disp": False, "mip_rel_gap": 0, "node_limit": 10**6}
    found = highs_vpc.scipy.milp(
        -values,
        integrality=1,
        bounds=(0, 1),
        constraints=(weights, -np.inf, limits),
        options=options,
    )
    assert (found.fun, len(options)) == (-best, 3)
    assert highs_vpc.statistics()["calls"] > 0


@pytest.mark.parametrize(
    "arguments",
    [
        {"c": [1, 2], "constraints": [([1, 1], 3, 4), ([1, -1], 0, 0)]},
        {"c": [1, 2], "constraints": ([2, 2], 3, 3), "integrality": [1, 1]},
        {"c": [-1, 2]},
        {"c": [1], "bounds": (2, 5), "integrality": 2, "constraints": ([1], 1, 9)},
        {"c": [1], "bounds": (np.inf, np.inf)},
    ],
)
def test_results_are_scipys(arguments):
    ours, scipys = highs_vpc.scipy.milp(**arguments), scipy.optimize.milp(**arguments)
    assert ours.keys() == scipys.keys()
    for name in "status", "success", "message", "fun", "x", "mip_gap":
        assert np.array_equal(ours[name], scipys[name]), name


def test_bad_options_are_warnings():
    with pytest.warns(scipy.optimize.OptimizeWarning, match="time_limit"):
        assert highs_vpc.scipy.milp([1], options={"time_limit": -1}).success
    with pytest.warns(RuntimeWarning, match="Unrecognized options"):
        assert highs_vpc.scipy.milp([1], options={"random_seed": 3}).success
