"""Sets lazy constraints beside solving again and again, and beside SCIP.

usage: python compare.py KIND SIZE[,SIZE]... SEED[,SEED]... [METHOD]...

Run it with a Python that has our wheel, the stock highspy and PySCIPOpt. KIND is
salesman, facilities, routing or squares. A method with +cuts also separates at
fractional solutions.
Two solves run at a time. One that is stopped at LIMIT counts as that long.
"""

from __future__ import annotations

import itertools
import statistics
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

LIMIT = 120.0
METHODS = ("again", "lazy", "lazy+cuts", "scip", "scip+cuts")


def run(method: str, *problem: str) -> tuple[float, float | None]:
    """Return the seconds and the optimum, if it was found."""
    command = [sys.executable, str(Path(__file__).with_name("solvers.py")), method]
    try:
        output = subprocess.check_output([*command, *problem], timeout=LIMIT)
    except subprocess.TimeoutExpired:
        return LIMIT, None
    seconds, objective = map(float, output.split())
    return seconds, objective


def main(kind: str, sizes: str, seeds: str, *methods: str) -> None:
    methods = methods or METHODS
    problems = list(itertools.product([kind], sizes.split(","), seeds.split(",")))
    print("size", "seed", *methods, sep="\t")
    table = []
    with ThreadPoolExecutor(2) as pool:
        jobs = [
            [pool.submit(run, m, *problem) for m in methods] for problem in problems
        ]
        for problem, row in zip(problems, jobs):
            seconds, found = zip(*(job.result() for job in row))
            optima = [optimum for optimum in found if optimum is not None]
            if optima and max(optima) > min(optima) * (1 + 2e-4):
                raise SystemExit(f"{problem}: the optima differ: {found}")
            table.append(seconds)
            print(*problem[1:], *(f"{s:.2f}" for s in seconds), sep="\t", flush=True)
    means = [statistics.geometric_mean(column) for column in zip(*table)]
    print("mean", "", *(f"{mean:.2f}" for mean in means), sep="\t")
    print("speed", "", *(f"{means[0] / mean:.2f}" for mean in means), sep="\t")


if __name__ == "__main__":
    main(*sys.argv[1:])
