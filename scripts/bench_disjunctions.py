"""Times indicator constraints and special ordered sets beside PySCIPOpt's own.

usage: bench_disjunctions.py FIRST_SEED SEEDS [KIND]...
It prints each solve's seconds, and for each kind of model the geometric mean of ours over SCIP's.
"""

from __future__ import annotations

import itertools
import math
import random
import statistics
import sys
import time
from collections.abc import Callable
from typing import Any

import highs_vpc
import highspy
import numpy as np
import pyscipopt

LIMIT, GAP = 60.0, 1e-4


class Ours:
    def __init__(self) -> None:
        self.h = highspy.Highs()
        self.h.silent()
        self.h.setOptionValue("time_limit", LIMIT)
        self.h.setOptionValue("mip_rel_gap", GAP)
        self.add, self.total = self.h.addConstr, self.h.qsum

    def variable(self, upper: float = math.inf, cost: float = 0) -> Any:
        return self.h.addVariable(0, upper, cost)

    def either(self, first: Any, second: Any) -> None:
        binary = self.h.addBinary()
        highs_vpc.add_indicator(self.h, binary, first)
        highs_vpc.add_indicator(self.h, binary, second, value=False)

    def neighbours(self, weights: list[Any]) -> None:
        highs_vpc.add_sos(self.h, weights, kind=2)

    def at_most_one(self, variables: list[Any]) -> None:
        highs_vpc.add_sos(self.h, variables)

    def solve(self) -> float:
        self.h.run()
        return float(self.h.getObjectiveValue())


class Scip:
    def __init__(self) -> None:
        self.m = pyscipopt.Model()
        self.m.hideOutput()
        self.m.setParams({"limits/time": LIMIT, "limits/gap": GAP})
        self.add, self.total = self.m.addCons, pyscipopt.quicksum

    def variable(self, upper: float = math.inf, cost: float = 0) -> Any:
        return self.m.addVar(ub=upper if upper < math.inf else None, obj=cost)

    def either(self, first: Any, second: Any) -> None:
        binary = self.m.addVar(vtype="B")
        self.m.addConsIndicator(first, binary)
        self.m.addConsIndicator(second, binary, activeone=False)

    def neighbours(self, weights: list[Any]) -> None:
        self.m.addConsSOS2(weights, list(range(len(weights))))

    def at_most_one(self, variables: list[Any]) -> None:
        self.m.addConsSOS1(variables)

    def solve(self) -> float:
        self.m.optimize()
        return float(self.m.getPrimalbound())


def job_shop(s: Any, draw: random.Random, size: int, horizon: float | None) -> None:
    """Without a horizon, the sum of the durations is one."""
    jobs = [
        [(machine, draw.randint(1, 99)) for machine in draw.sample(range(size), size)]
        for _ in range(size)
    ]
    latest = horizon or sum(length for job in jobs for _, length in job)
    makespan, tasks = s.variable(latest, cost=1), []
    for job in jobs:
        starts = [s.variable(latest) for _ in job]
        for (machine, length), start, after in zip(
            job, starts, [*starts[1:], makespan]
        ):
            s.add(start - after <= -length)
            tasks.append((machine, length, start))
    for (one, first, a), (other, second, b) in itertools.combinations(tasks, 2):
        if one == other:
            s.either(a - b <= -first, b - a <= -second)


def transport(s: Any, draw: random.Random, size: int, pieces: int) -> None:
    """Each route has a concave cost."""
    supplies = [draw.randint(10, 40) for _ in range(size)]
    demands = draw.sample(supplies, size)
    for a, b in zip(range(size), range(1, size)):
        moved = draw.randint(0, demands[a] // 2)
        demands[a], demands[b] = demands[a] - moved, demands[b] + moved
    flows = {}
    for i, j in itertools.product(range(size), repeat=2):
        step = min(supplies[i], demands[j]) / pieces
        slopes = sorted((draw.uniform(1, 20) for _ in range(pieces)), reverse=True)
        costs = itertools.accumulate((slope * step for slope in slopes), initial=0)
        weights = [s.variable(cost=cost) for cost in costs]
        s.add(s.total(weights) == 1)
        s.neighbours(weights)
        flows[i, j] = s.total(k * step * weight for k, weight in enumerate(weights))
    for k in range(size):
        s.add(s.total(flows[k, j] for j in range(size)) == supplies[k])
        s.add(s.total(flows[i, k] for i in range(size)) == demands[k])


def complementarity(s: Any, draw: random.Random, size: int) -> None:
    """A follower's conditions of optimality, in which nothing bounds the pairs."""
    numbers = np.random.default_rng(draw.getrandbits(32))
    leader = [s.variable(10, numbers.uniform(-1, 1)) for _ in range(5)]
    follower = [s.variable(cost=numbers.uniform() * (j % 2)) for j in range(size)]
    root = numbers.uniform(-1, 1, (size, size))
    hessian = root @ root.T / size + 0.1 * np.eye(size)
    for variable, row in zip(follower, hessian.tolist()):
        slack, row = s.variable(), row + numbers.uniform(-1, 1, 5).tolist()
        gradient = s.total(a * v for a, v in zip(row, follower + leader))
        s.add(gradient - slack == numbers.uniform(-5, 10))
        s.at_most_one([variable, slack])


KINDS: dict[str, Callable[[Any, random.Random], None]] = {
    "shop-6": lambda s, draw: job_shop(s, draw, 6, None),
    "shop-8": lambda s, draw: job_shop(s, draw, 8, None),
    "shop-8-unbounded": lambda s, draw: job_shop(s, draw, 8, math.inf),
    "shop-8-remote": lambda s, draw: job_shop(s, draw, 8, 1e9),
    "transport-5x32": lambda s, draw: transport(s, draw, 5, 32),
    "transport-6x4": lambda s, draw: transport(s, draw, 6, 4),
    "transport-8x8": lambda s, draw: transport(s, draw, 8, 8),
    "complementarity-40": lambda s, draw: complementarity(s, draw, 40),
}


def timed(solver: Any, kind: str, seed: int) -> tuple[float, float]:
    KINDS[kind](solver, random.Random(seed))
    start = time.perf_counter()
    objective = solver.solve()
    return time.perf_counter() - start, objective


def main(first: str, seeds: str, *kinds: str) -> None:
    timed(Ours(), "shop-6", 0)  # The first solve of a process loads the engine.
    for kind in kinds or KINDS:
        ratios = []
        for seed in range(int(first), int(first) + int(seeds)):
            (ours, found), (scips, known) = (
                timed(s(), kind, seed) for s in (Ours, Scip)
            )
            agree = math.isclose(found, known, rel_tol=2 * GAP)
            note = "" if agree else f", objectives {found:.9g} and {known:.9g}"
            print(
                f"  {kind} {seed}: ours {ours:.2f} s, SCIP {scips:.2f} s{note}",
                flush=True,
            )
            ratios.append(ours / scips)
        print(
            f"{kind}: {statistics.geometric_mean(ratios):.2f}, at worst {max(ratios):.2f}"
        )


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
