"""Solves one problem in one way, and prints the seconds and the optimum.

usage: python solvers.py METHOD KIND SIZE SEED

METHOD is again, lazy or scip. With +cuts it also separates at fractional solutions.
It has one thread, in processor time, or with +threads HiGHS's default, in wall time.
Each solver has HiGHS's default gap. Building the model is not timed.
"""

from __future__ import annotations

import sys
import time
from collections.abc import Callable
from typing import Any

import numpy as np
from problems import KINDS, Problem, Row, Vector

GAP = 1e-4
Solve = Callable[[], float]


def add_row(h: Any, row: Row) -> None:
    columns, values, lower, upper = row
    h.addRow(lower, upper, len(columns), columns, values)


def highs_model(problem: Problem, ways: list[str]) -> Any:
    import highspy

    h = highspy.Highs()
    h.silent()
    h.setOptionValue("threads", 0 if "threads" in ways else 1)
    h.addBinaries(problem.binaries, obj=problem.cost[: problem.binaries].tolist())
    for cost in problem.cost[problem.binaries :]:
        h.addVariable(obj=cost)
    for row in problem.rows:
        add_row(h, row)
    return h


def again(problem: Problem, ways: list[str]) -> Solve:
    """Stock highspy solves, gets the violated rows, and solves again."""
    h = highs_model(problem, ways)

    def solve() -> float:
        while True:
            h.run()
            rows = list(problem.violated(np.array(h.getSolution().col_value)))
            if not rows:
                return float(h.getObjectiveValue())
            for row in rows:
                add_row(h, row)

    return solve


def lazy(problem: Problem, ways: list[str]) -> Solve:
    import highs_vpc

    h = highs_model(problem, ways)

    def cuts(x: Vector) -> list[highs_vpc.Cut]:
        return [
            highs_vpc.Cut(columns, values, lower=lower, upper=upper)
            for columns, values, lower, upper in problem.violated(x)
        ]

    highs_vpc.add_lazy_constraints(h, cuts)
    if "cuts" in ways:
        highs_vpc.add_separator(h, lambda node: cuts(node.x))

    def solve() -> float:
        h.run()
        return float(h.getObjectiveValue())

    return solve


def scip(problem: Problem, ways: list[str]) -> Solve:
    import pyscipopt
    from pyscipopt import SCIP_RESULT

    model = pyscipopt.Model()
    model.hideOutput()
    model.setParams({"limits/gap": GAP, "misc/usesymmetry": 0})
    columns = [
        model.addVar(vtype="B" if j < problem.binaries else "C", obj=cost)
        for j, cost in enumerate(problem.cost)
    ]

    def add(row: Row) -> None:
        indices, values, lower, upper = row
        total = pyscipopt.quicksum(a * columns[j] for j, a in zip(indices, values))
        model.addCons(pyscipopt.ExprCons(total, lhs=lower, rhs=upper))

    def violated(solution: Any) -> list[Row]:
        x = np.array([model.getSolVal(solution, column) for column in columns])
        return list(problem.violated(x))

    def enforce(otherwise: int) -> dict[str, int]:
        rows = violated(None)
        for row in rows:
            add(row)
        return {"result": SCIP_RESULT.CONSADDED if rows else otherwise}

    def check(solution: Any) -> dict[str, int]:
        rejected = violated(solution)
        return {"result": SCIP_RESULT.INFEASIBLE if rejected else SCIP_RESULT.FEASIBLE}

    def lock(kind: int, count: int) -> None:
        for column in columns:
            model.addVarLocksType(model.getTransformedVar(column), kind, count, count)

    methods = {
        "conscheck": lambda _, __, solution, *rest: check(solution),
        "consenfolp": lambda *_: enforce(SCIP_RESULT.FEASIBLE),
        "consenfops": lambda *_: enforce(SCIP_RESULT.FEASIBLE),
        "conssepalp": lambda *_: enforce(SCIP_RESULT.DIDNOTFIND),
        "conslock": lambda _, __, kind, up, down: lock(kind, up + down),
    }
    for row in problem.rows:
        add(row)
    model.includeConshdlr(
        type("Handler", (pyscipopt.Conshdlr,), methods)(),
        "lazy",
        "the problem's lazy rows",
        enfopriority=-1,
        chckpriority=-5_000_000,  # After SCIP's own checks, which are cheaper.
        sepafreq=1 if "cuts" in ways else -1,
        needscons=False,
    )

    def solve() -> float:
        model.optimize()
        return float(model.getObjVal())

    return solve


def main(method: str, kind: str, size: str, seed: str) -> None:
    name, *ways = method.split("+")
    prepare = {"again": again, "lazy": lazy, "scip": scip}[name]
    solve = prepare(KINDS[kind](int(size), int(seed)), ways)
    clock = time.perf_counter if "threads" in ways else time.process_time
    start = clock()
    objective = solve()
    print(clock() - start, objective)


if __name__ == "__main__":
    main(*sys.argv[1:])
