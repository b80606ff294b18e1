"""An outer approximation, in PuLP. usage: python outer.py [PARTS [SEED]]

It picks the parts whose sums come nearest to some targets, by least squares. A square
is convex, so it is the greatest of its tangents, and the callback adds those.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from typing import Any

import highs_vpc.pulp  # Before PuLP.
import numpy as np
import pulp


def nearest_sums(sizes: list[list[float]], targets: list[float]) -> Any:
    """Return the solved problem. sizes[i][j] is what part j adds to sum i."""
    problem = pulp.LpProblem("nearest_sums")
    parts = range(len(sizes[0]))
    take = [problem.add_variable(f"take{j}", 0, 1, cat="Integer") for j in parts]
    errors = [pulp.lpDot(row, take) - target for row, target in zip(sizes, targets)]
    squares = [problem.add_variable(f"square{i}", 0) for i in range(len(errors))]
    problem += pulp.lpSum(squares)

    def tangents(value: Callable[[Any], float]) -> Iterator[Any]:
        for error, square in zip(errors, squares):
            at = value(error)
            if value(square) < at**2 - 1e-4 * (1 + at**2):
                yield square >= 2 * at * error - at**2

    problem.solve(highs_vpc.pulp.Solver(lazy=tangents, cuts=tangents, msg=False))
    return problem


def main(parts: int = 14, seed: int = 1) -> None:
    sizes = np.random.default_rng(seed).integers(0, 20, (parts // 2, parts))
    problem = nearest_sums(sizes.tolist(), (sizes.sum(axis=1) // 2).tolist())
    print(f"The least sum of squares is {pulp.value(problem.objective):.0f}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
