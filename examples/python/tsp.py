"""A travelling salesman by branch and cut. usage: python tsp.py [CITIES [SEED]]

The model says only that each city has two edges. A lazy callback forbids subtours, and
a cut callback finds some of them early, in fractional solutions.
"""

from __future__ import annotations

import sys
from collections.abc import Iterator

import highs_vpc  # Before highspy.
import highspy
import numpy as np
from numpy.typing import NDArray

Vector = NDArray[np.float64]


def shortest_tour(cities: Vector) -> highspy.Highs:
    """Return the solved model, which has a column for each pair of cities."""
    n = len(cities)
    first, second = np.triu_indices(n, 1)
    h = highspy.Highs()
    h.silent()
    h.setOptionValue("mip_rel_gap", 0)
    lengths = np.linalg.norm(cities[first] - cities[second], axis=1)
    h.addBinaries(len(lengths), obj=lengths.tolist())
    for city in range(n):
        edges = np.flatnonzero((first == city) | (second == city))
        h.addRow(2, 2, len(edges), edges, np.ones(len(edges)))

    def subtours(x: Vector) -> Iterator[highs_vpc.Cut]:
        group = np.arange(n)
        for edge in np.flatnonzero(x > 1e-6):
            group[group == group[first[edge]]] = group[second[edge]]
        for name, size in zip(*np.unique(group, return_counts=True)):
            if size <= n // 2:  # The cut of a larger group follows from the others.
                inside = group == name
                edges = np.flatnonzero(inside[first] & inside[second])
                yield highs_vpc.Cut(edges, np.ones(len(edges)), upper=size - 1)

    highs_vpc.add_lazy_constraints(h, subtours)
    highs_vpc.add_separator(h, lambda node: subtours(node.x))
    h.run()
    return h


def main(cities: int = 40, seed: int = 1) -> None:
    h = shortest_tour(np.random.default_rng(seed).random((cities, 2)))
    counts = highs_vpc.statistics(h)
    print(
        f"{h.modelStatusToString(h.getModelStatus())} tour of length "
        f"{h.getObjectiveValue():.6f}, with {counts['lazy_constraints']} lazy "
        f"constraints and {counts['cuts_applied']} cuts"
    )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
