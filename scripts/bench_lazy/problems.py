"""Random problems whose rows are too many to write down."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Vector = NDArray[np.float64]
Row = tuple[NDArray[np.intp], Vector, float, float]  # Columns, values, lower, upper.


@dataclass
class Problem:
    """A minimisation over columns ≥ 0. The first ones are binary."""

    cost: Vector
    binaries: int
    rows: list[Row]
    violated: Callable[[Vector], Iterator[Row]]  # Misses none at an integer point.


def salesman(cities: int, seed: int) -> Problem:
    """Return the shortest tour of points in a square, with lazy subtour rows."""
    points = 1000 * np.random.default_rng(seed).random((cities, 2))
    a, b = np.triu_indices(cities, 1)

    def subtours(x: Vector) -> Iterator[Row]:
        group = np.arange(cities)
        for edge in np.flatnonzero(x > 1e-5):
            group[group == group[a[edge]]] = group[b[edge]]
        for name, size in zip(*np.unique(group, return_counts=True)):
            if size <= cities // 2:
                inside = group == name
                edges = np.flatnonzero(inside[a] & inside[b])
                yield edges, np.ones(len(edges)), -np.inf, float(size - 1)

    rows: list[Row] = [
        (np.flatnonzero((a == city) | (b == city)), np.ones(cities - 1), 2, 2)
        for city in range(cities)
    ]
    lengths = np.linalg.norm(points[a] - points[b], axis=1).round()
    return Problem(lengths, len(a), rows, subtours)


def facilities(sites: int, seed: int) -> Problem:
    """Return uncapacitated facility location, with a Benders cut for each customer.

    There are twice as many customers as sites, and the costs are uniform at random.
    """
    random = np.random.default_rng(seed)
    serving = random.integers(1000, 2000, (2 * sites, sites)).astype(float)
    order = np.argsort(serving, axis=1)

    def benders_cuts(x: Vector) -> Iterator[Row]:
        # With c the cost of the last site needed: θ + Σ max(0, c − cⱼ)·yⱼ ≥ c.
        last = (np.cumsum(x[order], axis=1) >= 1 - 1e-6).argmax(axis=1)
        for customer, costs in enumerate(serving):
            cost = costs[order[customer, last[customer]]]
            nearer = np.flatnonzero(costs < cost)
            columns = np.append(nearer, sites + customer)
            values = np.append(cost - costs[nearer], 1)
            if values @ x[columns] < cost - 1e-2:
                yield columns, values, cost, np.inf

    cost = np.ones(3 * sites)
    cost[:sites] = random.integers(1000, 2000, sites)
    rows: list[Row] = [(np.arange(sites), np.ones(sites), 1, np.inf)]
    return Problem(cost, sites, rows, benders_cuts)


def routing(customers: int, seed: int) -> Problem:
    """Return capacitated vehicle routing, with lazy rounded capacity rows.

    Place 0 is the depot. A vehicle holds about eight customers, and serves at least two.
    """
    random = np.random.default_rng(seed)
    points = 1000 * random.random((customers + 1, 2))
    loads = np.append(0, random.integers(1, 20, customers)) / 80
    a, b = np.triu_indices(customers + 1, 1)

    def capacities(x: Vector) -> Iterator[Row]:
        # Each group that arises as the edges join customers, the heaviest edge first.
        # Only the last that is violated is kept under a group's name.
        group, used = np.arange(customers + 1), np.flatnonzero((x > 1e-5) & (a > 0))
        found: dict[int, Row] = {}
        for edge in used[np.argsort(-x[used], kind="stable")]:
            name = int(group[b[edge]])
            group[group == group[a[edge]]] = name
            inside = group == name
            most = inside.sum() - np.ceil(loads[inside].sum() - 1e-9)
            if x[used[inside[a[used]] & inside[b[used]]]].sum() > most + 1e-3:
                edges = np.flatnonzero(inside[a] & inside[b])
                found[name] = edges, np.ones(len(edges)), -np.inf, float(most)
        yield from found.values()

    rows: list[Row] = [
        (np.flatnonzero((a == place) | (b == place)), np.ones(customers), 2, 2)
        for place in range(1, customers + 1)
    ]
    vehicles = float(np.ceil(loads.sum() - 1e-9))
    rows.append((np.flatnonzero(a == 0), np.ones(customers), 2 * vehicles, np.inf))
    lengths = np.linalg.norm(points[a] - points[b], axis=1).round()
    return Problem(lengths, len(a), rows, capacities)


def squares(parts: int, seed: int) -> Problem:
    """Return least squares over binaries, by an outer approximation of each square."""
    random = np.random.default_rng(seed)
    sizes = random.normal(size=(parts, parts))
    targets = sizes @ random.random(parts) + random.normal(size=parts)

    def tangents(x: Vector) -> Iterator[Row]:
        # With e the error at x: t ≥ 2e·(sizes·y − target) − e².
        errors = sizes @ x[:parts] - targets
        for i in np.flatnonzero(x[parts:] < errors**2 * (1 - 1e-5) - 1e-5):
            columns = np.append(np.arange(parts), parts + i)
            values = np.append(-2 * errors[i] * sizes[i], 1)
            yield columns, values, -errors[i] * (2 * targets[i] + errors[i]), np.inf

    return Problem(np.repeat([0.0, 1.0], parts), parts, [], tangents)


KINDS = {kind.__name__: kind for kind in (salesman, facilities, routing, squares)}
