"""Times explain_infeasibility beside SCIP's generateIIS.

usage: bench_explain.py FIRST_SEED SEEDS [MODEL]...
It takes the given models, and for each seed a generated roster with each of four errors in its data.
"""

from __future__ import annotations

import itertools
import random
import statistics
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import highs_vpc
import highspy
import pyscipopt

LIMIT = 20.0
HOURS = 7.5, 8.25, 10.5  # Of the early, the late and the night shift.
ERRORS = "contract", "requests", "leave", "nights"


def roster(seed: int, error: str) -> Any:
    draw, h = random.Random(seed), highspy.Highs()
    h.silent()
    nurses, days, seniors = range(24), range(7), range(8)
    x = h.addBinaries(nurses, days, range(3))

    def shifts(*choices: Any) -> Any:
        return h.qsum(x[key] for key in itertools.product(*choices))

    def hours(n: int) -> Any:
        return h.qsum(HOURS[s] * x[n, d, s] for d in days for s in range(3))

    for d, s in itertools.product(days, range(3)):
        h.addConstr(shifts(nurses, [d], [s]) >= draw.randint(3, 6 - s))
        h.addConstr(shifts(seniors, [d], [s]) >= 1)
    for n in nurses:
        h.addConstrs(shifts([n], [d], range(3)) <= 1 for d in days)
        h.addConstrs(x[n, d, 2] + shifts([n], [d + 1], [0, 1]) <= 1 for d in days[:-1])
        h.addConstrs(x[n, d, 1] + x[n, d + 1, 0] <= 1 for d in days[:-1])
        h.addConstrs(shifts([n], days[d : d + 6], range(3)) <= 5 for d in (0, 1))
        h.addConstr(shifts([n], days, [2]) <= 3)
        overtime = h.addVariable(0, 10, obj=draw.uniform(30, 50))
        h.addConstr(hours(n) - overtime <= 38)
    n, d = draw.choice(nurses), draw.choice(days[:-2])
    if error == "contract":  # No set of shifts makes so many hours.
        h.addConstr(hours(n) == draw.choice([12, 14.25, 19.5, 20]))
    elif error == "requests":  # They leave no time to rest.
        h.addConstr(shifts([n], [d], [1, 2]) >= 1)
        h.addConstr(x[n, d + 1, 0] >= 1)
    elif error == "leave":  # Two seniors are left for three shifts.
        h.addConstrs(shifts([k], [d], range(3)) == 0 for k in draw.sample(seniors, 6))
    else:  # Two seniors are left for seven nights.
        h.addConstrs(shifts([k], days, [2]) == 0 for k in draw.sample(seniors, 6))
    return h


def compare(name: str, path: str) -> float:
    h, scip = highspy.Highs(), pyscipopt.Model()
    h.silent()
    h.readModel(path)
    h.setOptionValue("time_limit", LIMIT)
    scip.hideOutput()
    scip.readProblem(path)
    scip.setParams({"iis/time": LIMIT, "iis/silent": True})
    start = time.perf_counter()
    found = highs_vpc.explain_infeasibility(h)
    middle = time.perf_counter()
    iis = scip.generateIIS()
    ours, scips = middle - start, time.perf_counter() - middle
    doubt = {True: "", False: ", perhaps not minimal"}
    print(
        f"{name}: ours {ours:.3f} s for {len(found.rows)} rows{doubt[found.minimal]}; SCIP {scips:.3f} s "
        f"for {iis.getSubscip().getNConss()}{doubt[bool(iis.isSubscipIrreducible())]}",
        flush=True,
    )
    return ours / scips


def main(first: str, seeds: str, *models: str) -> None:
    highs_vpc.explain_infeasibility(roster(0, "requests"))  # That loads the engine.
    ratios = {
        "models": [compare(Path(path).name, path) for path in models],
        "rosters": [],
    }
    with tempfile.TemporaryDirectory() as folder:
        path = f"{folder}/roster.mps"
        for seed in range(int(first), int(first) + int(seeds)):
            for error in ERRORS:
                roster(seed, error).writeModel(path)
                ratios["rosters"].append(compare(f"roster {seed} {error}", path))
    for kind, of in ratios.items():
        if of:
            print(
                f"{kind}: {statistics.geometric_mean(of):.3f} of SCIP's time, at worst {max(of):.2f}"
            )


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
