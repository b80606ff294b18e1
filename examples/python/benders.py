"""Facility location by Benders cuts, in Pyomo. usage: python benders.py [SITES [SEED]]

The model only chooses the sites. What each customer then costs is a variable, which the
callback holds to the truth.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from typing import Any

import highs_vpc.pyomo  # Before Pyomo.
import numpy as np
import pyomo.environ as pyo


def cheapest_sites(opening: list[float], serving: list[list[float]]) -> Any:
    """Return the solved model. serving[c][s] is the cost of customer c from site s."""
    sites, customers = range(len(opening)), range(len(serving))
    m = pyo.ConcreteModel()
    m.open = pyo.Var(sites, domain=pyo.Binary)
    m.cost = pyo.Var(customers, domain=pyo.NonNegativeReals)
    m.some = pyo.Constraint(expr=pyo.summation(m.open) >= 1)
    m.total = pyo.Objective(
        expr=sum(opening[s] * m.open[s] for s in sites) + pyo.summation(m.cost)
    )

    def benders_cuts(value: Callable[[Any], float]) -> Iterator[Any]:
        opened = [s for s in sites if value(m.open[s]) > 0.5]
        for c, costs in enumerate(serving):
            least = min(costs[s] for s in opened)
            if value(m.cost[c]) < least - 1e-6:  # Only a nearer site can lower it.
                saved = sum(max(0, least - costs[s]) * m.open[s] for s in sites)
                yield m.cost[c] >= least - saved

    highs_vpc.pyomo.Solver(lazy=benders_cuts).solve(m, options={"mip_rel_gap": 0})
    return m


def main(sites: int = 20, seed: int = 1) -> None:
    costs = np.random.default_rng(seed).integers(1000, 2000, (2 * sites + 1, sites))
    m = cheapest_sites(costs[0].tolist(), costs[1:].tolist())
    opened = [s for s in m.open if m.open[s].value > 0.5]
    print(f"The sites {opened} cost {pyo.value(m.total):.0f}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
