"""Sets PySCIPOpt beside the stock highspy wheel.

Run it with a Python that has both. They take turns on each model and seed, to the same
relative gap. On one thread, two models run at a time and time is processor time.
Otherwise one does, and it is wall time; SCIP keeps its default, which is one thread.
Time includes reading, as in vpc bench solve. A run that meets LIMIT counts with the
time it took.
"""

import math
import statistics
import sys
import time
from collections.abc import Callable
from functools import partial

import highspy
import pyscipopt
from bench_highspy import SHIFT, describe_ratio, load, new_parser, new_pool

LIMIT = 60.0
GAP = 1e-4  # HiGHS's default. SCIP's is 0.


def highs(model: str, seed: int, threads: int) -> bool:
    h = load(model, seed, LIMIT, threads)
    h.setOptionValue("mip_rel_gap", GAP)
    h.run()
    return bool(h.getModelStatus() == highspy.HighsModelStatus.kOptimal)


def scip(model: str, seed: int, _threads: int) -> bool:
    m = pyscipopt.Model()
    m.hideOutput()
    m.readProblem(model)
    m.setParam("randomization/randomseedshift", seed)
    m.setParam("limits/time", LIMIT)
    m.setParam("limits/gap", GAP)
    m.optimize()
    return m.getStatus() in ("optimal", "gaplimit")


SOLVERS: list[Callable[[str, int, int], bool]] = [highs, scip]
Result = tuple[float, int]  # The mean logarithm of shifted seconds; the solves done.


def measure(seeds: list[int], threads: int, model: str) -> list[Result]:
    clock = time.process_time if threads == 1 else time.perf_counter
    logs, solved = [0.0] * len(SOLVERS), [0] * len(SOLVERS)
    for seed in seeds:
        for k, solve in enumerate(SOLVERS):
            start = clock()
            solved[k] += solve(model, seed, threads)
            logs[k] += math.log(clock() - start + SHIFT) / len(seeds)
    print(model, *(f"{math.exp(log) - SHIFT:.2f} s" for log in logs), sep="\t")
    sys.stdout.flush()
    return list(zip(logs, solved))


def main() -> None:
    parser = new_parser(__doc__)
    parser.add_argument("seeds", metavar="SEED[,SEED]...")
    parser.add_argument("models", metavar="MODEL", nargs="+")
    args = parser.parse_args()
    seeds, models = [int(seed) for seed in args.seeds.split(",")], args.models
    with new_pool(args.threads) as pool:
        results = list(pool.map(partial(measure, seeds, args.threads), models))
    for solve, column in zip(SOLVERS, zip(*results)):
        seconds = math.exp(statistics.fmean(log for log, _ in column)) - SHIFT
        solved, runs = sum(count for _, count in column), len(models) * len(seeds)
        print(f"{solve.__name__}: {seconds:.2f} s, solved {solved} of {runs}")
    print("scip:", describe_ratio([theirs[0] - stock[0] for stock, theirs in results]))


if __name__ == "__main__":
    main()
