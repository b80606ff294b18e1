"""Sets vpc beside the stock highspy wheel, which vpc bench cannot run.

Run it with a Python that has the highspy of vpc's HiGHS version. The solvers take turns
on each model, with two models at a time on one thread, and otherwise one.
Time is wall time, without reading.
A model that the stock wheel does not finish within LIMIT is left out.
"""

from __future__ import annotations

import argparse
import json
import math
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import Any

import highspy

SHIFT = 1.0  # Seconds, so that the shortest solves do not count the most.
LIMIT = 120.0
Run = tuple[float, int, int]  # Seconds, nodes and LP iterations.


def new_parser(description: str | None) -> argparse.ArgumentParser:
    def threads(text: str) -> int:
        if int(text) < 0:
            raise ValueError(text)
        return int(text)

    parser = argparse.ArgumentParser(description=description)
    parser.add_argument(
        "--threads",
        type=threads,
        default=1,
        metavar="N",
        help="HiGHS's threads, or 0 for its default of all cores (default: 1)",
    )
    return parser


def new_pool(threads: int) -> ProcessPoolExecutor:
    """Solves on several threads would spoil each other's wall time."""
    return ProcessPoolExecutor(2 if threads == 1 else 1)


def load(model: str, seed: int, limit: float, threads: int) -> highspy.Highs:
    h = highspy.Highs()
    h.silent()
    h.setOptionValue("threads", threads)
    h.setOptionValue("random_seed", seed)
    h.setOptionValue("time_limit", limit)
    h.readModel(model)
    return h


def stock(model: str, seed: int, threads: int) -> Run:
    h = load(model, seed, LIMIT, threads)
    start = time.perf_counter()
    h.run()
    seconds, info = time.perf_counter() - start, h.getInfo()
    return seconds, info.mip_node_count, info.simplex_iteration_count


def report_of(command: list[str], *, check: bool) -> Any:
    """Runs vpc, and reads its JSON. At a limit it exits with 1, which check refuses."""
    with tempfile.NamedTemporaryFile(suffix=".json") as file:
        command = [*command, "--json", file.name]
        subprocess.run(command, check=check, stdout=subprocess.DEVNULL)
        with open(file.name) as written:
            return json.load(written)


def ours(vpc: str, model: str, seed: int, threads: int, mode: str) -> Run:
    flags = f"--threads {threads} --random_seed {seed} --vpc {mode}".split()
    report = report_of([vpc, model, *flags], check=True)
    return report["seconds"], report["nodes"], report["lp_iterations"]


def measure(
    vpc: str, seed: int, threads: int, modes: list[str], model: str
) -> list[Run]:
    runs = [stock(model, seed, threads)]
    if runs[0][0] < LIMIT:
        runs += [ours(vpc, model, seed, threads, mode) for mode in modes]
    print(model, *(f"{s:.2f} s {nodes} nodes" for s, nodes, _ in runs), sep="\t")
    sys.stdout.flush()
    return runs


def describe_ratio(logs: list[float]) -> str:
    """The geometric mean of time ratios, one for each model."""
    return f"{math.exp(statistics.fmean(logs)):.3f} of the time"


def main() -> None:
    parser = new_parser(__doc__)
    parser.add_argument("vpc", metavar="VPC")
    parser.add_argument("seed", metavar="SEED", type=int)
    parser.add_argument("modes", metavar="MODE[,MODE]...")
    parser.add_argument("models", metavar="MODEL", nargs="+")
    args = parser.parse_args()
    modes = args.modes.split(",")
    with new_pool(args.threads) as pool:
        measure_model = partial(measure, args.vpc, args.seed, args.threads, modes)
        results = list(pool.map(measure_model, args.models))
    results = [runs for runs in results if len(runs) > 1]
    for k, mode in enumerate(modes, 1):
        logs = [math.log((r[k][0] + SHIFT) / (r[0][0] + SHIFT)) for r in results]
        same = sum(r[k][1:] == r[0][1:] for r in results)
        print(
            f"{mode}: {describe_ratio(logs)}; "
            f"the same nodes and iterations on {same} of {len(results)}"
        )


if __name__ == "__main__":
    main()
