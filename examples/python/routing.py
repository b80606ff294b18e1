"""Vehicle routing, in python-mip. usage: python routing.py [CUSTOMERS [SEED]]

Place 0 is the depot. The model says only that each customer has two legs. One generator
adds the capacity constraints, both to solutions and to fractional points.
"""

from __future__ import annotations

import itertools
import math
import sys
from typing import Any

import highs_vpc.mip  # noqa: F401 (Before mip.)
import mip
import numpy as np


class Capacities(mip.ConstrsGenerator):  # type: ignore[misc]
    """A group of customers that needs k vehicles is crossed by at least 2k legs."""

    def __init__(self, legs: dict[tuple[int, int], Any], loads: list[float]) -> None:
        self.legs, self.loads = legs, loads

    def generate_constrs(self, model: Any, depth: int = 0, npass: int = 0) -> None:
        groups = {place: frozenset([place]) for place in range(1, len(self.loads))}
        for (a, b), leg in self.legs.items():
            if a > 0 and leg.x > 1e-6:
                joined = groups[a] | groups[b]
                groups.update(dict.fromkeys(joined, joined))
        for group in dict.fromkeys(groups.values()):
            vehicles = math.ceil(sum(self.loads[place] for place in group) - 1e-9)
            crossing = mip.xsum(
                leg for (a, b), leg in self.legs.items() if (a in group) != (b in group)
            )
            if crossing.x < 2 * vehicles - 1e-6:
                model += crossing >= 2 * vehicles


def shortest_routes(places: list[list[float]], loads: list[float]) -> Any:
    """Return the solved model. Each customer's load is a positive share of a vehicle."""
    model = mip.Model(solver_name="HiGHS")
    model.verbose, model.max_mip_gap = 0, 0
    legs = {  # A vehicle with one customer drives the same leg twice.
        (a, b): model.add_var(
            ub=1 if a else 2, obj=math.dist(places[a], places[b]), var_type=mip.INTEGER
        )
        for a, b in itertools.combinations(range(len(places)), 2)
    }
    for customer in range(1, len(places)):
        model += mip.xsum(leg for ends, leg in legs.items() if customer in ends) == 2
    model.lazy_constrs_generator = model.cuts_generator = Capacities(legs, loads)
    model.optimize()
    return model


def main(customers: int = 15, seed: int = 1) -> None:
    random = np.random.default_rng(seed)
    loads = [0, *(random.integers(1, 10, customers) / 30)]
    model = shortest_routes(random.random((customers + 1, 2)).tolist(), loads)
    print(f"{model.status.name} routes of length {model.objective_value:.6f}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
