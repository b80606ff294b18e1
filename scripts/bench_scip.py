"""Sets other solvers beside the stock highspy wheel, or beside vpc.

Run it with a Python that has highspy, PySCIPOpt and, for cpsat, OR-Tools. The solvers
take turns on each model and seed, to the same relative gap. On one thread, two models
run at a time and time is processor time. Otherwise one does, and it is wall time; SCIP
keeps its default, which is one thread. Time includes reading, and the gap left is in
per cent, both as in vpc bench solve. A run that meets the limit counts with the time it
took. Each solver's word is taken for its result. CP-SAT reads only MPS, and makes
continuous columns discrete, so compare the objectives that are printed.
"""

import argparse
import gzip
import math
import os
import statistics
import time
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import highspy
import pyscipopt
from bench_highspy import SHIFT, describe_ratio, load, new_parser, new_pool, report_of

GAP = 1e-4  # HiGHS's default. SCIP's is 0.


class Task(NamedTuple):
    model: str
    seed: int
    limit: float
    threads: int


class Result(NamedTuple):
    finished: bool
    objective: float = math.nan
    bound: float = math.nan

    def gap_left(self) -> float:
        if self.finished or self.objective == self.bound:
            return 0
        share = abs(self.objective - self.bound) / max(map(abs, self[1:]))
        return 100 * share if share < 1 else 100


def highs(task: Task) -> Result:
    h = load(*task)
    h.setOptionValue("mip_rel_gap", GAP)
    h.run()
    info = h.getInfo()
    finished = h.getModelStatus() in (
        highspy.HighsModelStatus.kOptimal,
        highspy.HighsModelStatus.kInfeasible,
    )
    return Result(finished, info.objective_function_value, info.mip_dual_bound)


def vpc(task: Task) -> Result:
    flags = (
        f"--random_seed {task.seed} --time_limit {task.limit} --threads {task.threads}"
    )
    report = report_of(["vpc", task.model, *flags.split()], check=False)
    found = (report[name] for name in ("objective", "dual_bound"))
    return Result(
        report["status"] in ("Optimal", "Infeasible"),
        *(math.nan if value is None else value for value in found),
    )


def scip(task: Task) -> Result:
    m = pyscipopt.Model()
    m.hideOutput()
    m.readProblem(task.model)
    m.setParam("randomization/randomseedshift", task.seed)
    m.setParam("limits/time", task.limit)
    m.setParam("limits/gap", GAP)
    m.optimize()
    finished = m.getStatus() in ("optimal", "gaplimit", "infeasible")
    return Result(
        finished, m.getObjVal() if m.getNSols() else math.nan, m.getDualbound()
    )


def cpsat(task: Task) -> Result:
    from ortools.linear_solver.python import model_builder

    model, solver = model_builder.Model(), model_builder.Solver("sat")
    with (gzip.open if task.model.endswith(".gz") else open)(task.model, "rt") as file:
        if not model.import_from_mps_string(file.read()):
            raise ValueError(f"CP-SAT cannot read {task.model}")
    solver.set_time_limit_in_seconds(task.limit)
    solver.set_solver_specific_parameters(
        f"num_workers:{task.threads} random_seed:{task.seed} relative_gap_limit:{GAP}"
    )
    status = solver.solve(model).name
    if status not in ("OPTIMAL", "FEASIBLE"):
        return Result(status == "INFEASIBLE")
    return Result(
        status == "OPTIMAL", solver.objective_value, solver.best_objective_bound
    )


SOLVERS: dict[str, Callable[[Task], Result]] = {
    solve.__name__: solve for solve in (highs, vpc, scip, cpsat)
}


class Score(NamedTuple):
    """One solver's, on one model. The first two are mean logarithms of shifted values."""

    seconds: float
    gap: float
    solved: int


def processor_time() -> float:
    return sum(os.times()[:4])  # With that of finished children.


def measure(args: argparse.Namespace, model: str) -> list[Score]:
    clock = processor_time if args.threads == 1 else time.perf_counter
    runs: dict[str, list[Score]] = {name: [] for name in args.solvers}
    for seed in map(int, args.seeds.split(",")):
        for name, scores in runs.items():
            start = clock()
            result = SOLVERS[name](Task(model, seed, args.limit, args.threads))
            took, gap = clock() - start, result.gap_left()
            scores.append(
                Score(math.log(took + SHIFT), math.log1p(gap), result.finished)
            )
            figures = f"{took:.2f} s", f"{gap:.2f}%", f"{result.objective:.10g}"
            print(model, seed, name, *figures, sep="\t", flush=True)
    return [mean_of(scores) for scores in runs.values()]


def mean_of(scores: list[Score]) -> Score:
    seconds, gaps, solved = zip(*scores)
    return Score(statistics.fmean(seconds), statistics.fmean(gaps), sum(solved))


def main() -> None:
    parser = new_parser(__doc__)
    parser.add_argument(
        "--limit",
        type=float,
        default=60.0,
        metavar="S",
        help="seconds for each run (default: 60)",
    )
    parser.add_argument(
        "--solvers",
        type=lambda names: names.split(","),
        default="highs,scip",
        metavar="LIST",
        help=f"of {', '.join(SOLVERS)}; ratios are to the first, and vpc is on PATH (default: highs,scip)",
    )
    parser.add_argument("seeds", metavar="SEED[,SEED]...")
    parser.add_argument("models", metavar="MODEL", nargs="+")
    args = parser.parse_args()
    if unknown := set(args.solvers) - set(SOLVERS):
        parser.error(f"there is no solver {min(unknown)}")
    with new_pool(args.threads) as pool:
        results = list(pool.map(partial(measure, args), args.models))
    runs = len(args.models) * len(args.seeds.split(","))
    for k, name in enumerate(args.solvers):
        mean = mean_of([scores[k] for scores in results])
        ratio = describe_ratio(
            [scores[k].seconds - scores[0].seconds for scores in results]
        )
        print(
            f"{name}: {math.exp(mean.seconds) - SHIFT:.2f} s, {ratio}, "
            f"a gap of {math.expm1(mean.gap):.2f}%, solved {mean.solved} of {runs}"
        )


if __name__ == "__main__":
    main()
