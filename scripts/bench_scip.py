"""Sets PySCIPOpt beside the stock highspy wheel.

usage: python bench_scip.py SEED[,SEED]... MODEL...

Run it with a Python that has both. They take turns on each model and seed, on one
thread and to the same relative gap, with two models at a time. Time is processor time
and includes reading, as in vpc bench solve. A run that meets LIMIT counts with the
time it took.
"""

import math
import statistics
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import highspy
import pyscipopt
from bench_highspy import SHIFT, describe_ratio, load

LIMIT = 60.0
GAP = 1e-4  # HiGHS's default. SCIP's is 0.


def highs(model: str, seed: int) -> bool:
    h = load(model, seed, LIMIT)
    h.setOptionValue("mip_rel_gap", GAP)
    h.run()
    return bool(h.getModelStatus() == highspy.HighsModelStatus.kOptimal)


def scip(model: str, seed: int) -> bool:
    m = pyscipopt.Model()
    m.hideOutput()
    m.readProblem(model)
    m.setParam("randomization/randomseedshift", seed)
    m.setParam("limits/time", LIMIT)
    m.setParam("limits/gap", GAP)
    m.optimize()
    return m.getStatus() in ("optimal", "gaplimit")


SOLVERS: list[Callable[[str, int], bool]] = [highs, scip]
Result = tuple[float, int]  # The mean logarithm of shifted seconds; the solves done.


def measure(seeds: list[int], model: str) -> list[Result]:
    logs, solved = [0.0] * len(SOLVERS), [0] * len(SOLVERS)
    for seed in seeds:
        for k, solve in enumerate(SOLVERS):
            start = time.process_time()
            solved[k] += solve(model, seed)
            logs[k] += math.log(time.process_time() - start + SHIFT) / len(seeds)
    print(model, *(f"{math.exp(log) - SHIFT:.2f} s" for log in logs), sep="\t")
    sys.stdout.flush()
    return list(zip(logs, solved))


def main() -> None:
    seeds, models = [int(seed) for seed in sys.argv[1].split(",")], sys.argv[2:]
    with ProcessPoolExecutor(2) as pool:
        results = list(pool.map(partial(measure, seeds), models))
    for solve, column in zip(SOLVERS, zip(*results)):
        seconds = math.exp(statistics.fmean(log for log, _ in column)) - SHIFT
        solved, runs = sum(count for _, count in column), len(models) * len(seeds)
        print(f"{solve.__name__}: {seconds:.2f} s, solved {solved} of {runs}")
    print("scip:", describe_ratio([theirs[0] - stock[0] for stock, theirs in results]))


if __name__ == "__main__":
    main()
