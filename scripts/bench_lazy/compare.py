"""Sets lazy constraints beside SCIP, and beside solving again and again.

usage: python compare.py SEED[,SEED]... [KIND]...

Run it with a Python that has our wheel, the stock highspy and PySCIPOpt. KIND is
salesman, facilities, routing or squares, and the default is all. It prints each
problem's seconds, and then their geometric means and the ratios to SCIP's.
Solves on one thread run two at a time, and those on all cores alone.
One that is stopped at LIMIT counts as that long.
"""

from __future__ import annotations

import itertools
import statistics
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

LIMIT = 60.0
# These take SCIP about a second to a minute, without user cuts and with them.
SIZES = {
    "salesman": ((100, 120, 140), (120, 150, 180)),
    "facilities": ((35, 40, 45), (45, 60, 75)),
    "routing": ((20, 22, 24), (30, 33, 36)),
    "squares": ((22, 26, 30), (18, 22, 26)),
}
Outcome = tuple[float, "float | None"]  # The seconds, and the optimum if it was found.


def run(method: str, kind: str, size: int, seed: str) -> Outcome:
    command = [sys.executable, str(Path(__file__).with_name("solvers.py")), method]
    try:
        output = subprocess.check_output(
            [*command, kind, str(size), seed], timeout=LIMIT
        )
    except subprocess.TimeoutExpired:
        return LIMIT, None
    seconds, objective = map(float, output.split())
    return seconds, objective


def compare(kind: str, with_cuts: bool, seeds: list[str]) -> None:
    suffix = "+cuts" if with_cuts else ""
    methods = ["scip" + suffix, "lazy" + suffix]
    if kind == "salesman" and not with_cuts:  # On the others it would take too long.
        methods.append("again")
    threaded = f"lazy{suffix}+threads"
    problems = list(itertools.product([kind], SIZES[kind][with_cuts], seeds))
    with ThreadPoolExecutor(2) as pool:
        jobs = [[pool.submit(run, m, *p) for m in methods] for p in problems]
    print(kind, "seed", *methods, threaded, sep="\t")
    table = []
    for problem, row in zip(problems, jobs):
        seconds, found = zip(*(job.result() for job in row), run(threaded, *problem))
        optima = [optimum for optimum in found if optimum is not None]
        if optima and max(optima) > min(optima) * (1 + 2e-4):
            raise SystemExit(f"{problem}: the optima differ: {found}")
        table.append(seconds)
        print(*problem[1:], *(f"{s:.2f}" for s in seconds), sep="\t")
    means = [statistics.geometric_mean(column) for column in zip(*table)]
    print("mean", "", *(f"{mean:.2f}" for mean in means), sep="\t")
    print("ratio", "", *(f"{m / means[0]:.3f}" for m in means), sep="\t", flush=True)


def main(seeds: str, *kinds: str) -> None:
    for kind, with_cuts in itertools.product(kinds or SIZES, (False, True)):
        compare(kind, with_cuts, seeds.split(","))


if __name__ == "__main__":
    main(*sys.argv[1:])
