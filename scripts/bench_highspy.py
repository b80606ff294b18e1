"""Sets vpc beside the stock highspy wheel, which vpc bench cannot run.

usage: python bench_highspy.py VPC SEED MODE[,MODE]... MODEL...

Run it with a Python that has the highspy of vpc's HiGHS version. The solvers take turns
on each model, on one thread, with two models at a time. Reading is not timed.
A model that the stock wheel does not finish within LIMIT is left out.
"""

import json
import math
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import highspy

SHIFT = 1.0  # Seconds, so that the shortest solves do not count the most.
LIMIT = 120.0
Run = tuple[float, int, int]  # Seconds, nodes and LP iterations.


def load(model: str, seed: int, limit: float) -> highspy.Highs:
    h = highspy.Highs()
    h.silent()
    h.setOptionValue("threads", 1)
    h.setOptionValue("random_seed", seed)
    h.setOptionValue("time_limit", limit)
    h.readModel(model)
    return h


def stock(model: str, seed: int) -> Run:
    h = load(model, seed, LIMIT)
    start = time.perf_counter()
    h.run()
    seconds, info = time.perf_counter() - start, h.getInfo()
    return seconds, info.mip_node_count, info.simplex_iteration_count


def ours(vpc: str, model: str, seed: int, mode: str) -> Run:
    with tempfile.NamedTemporaryFile(suffix=".json") as file:
        flags = f"--threads 1 --random_seed {seed} --vpc {mode} --json".split()
        command = [vpc, model, *flags, file.name]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        with open(file.name) as written:
            report = json.load(written)
    return report["seconds"], report["nodes"], report["lp_iterations"]


def measure(vpc: str, seed: int, modes: list[str], model: str) -> list[Run]:
    runs = [stock(model, seed)]
    if runs[0][0] < LIMIT:
        runs += [ours(vpc, model, seed, mode) for mode in modes]
    print(model, *(f"{s:.2f} s {nodes} nodes" for s, nodes, _ in runs), sep="\t")
    sys.stdout.flush()
    return runs


def describe_ratio(logs: list[float]) -> str:
    """The geometric mean of time ratios, one for each model, with its 95% interval."""
    mean = statistics.fmean(logs)
    margin = 2 * statistics.stdev(logs) / math.sqrt(len(logs))
    low, ratio, high = (math.exp(mean + side * margin) for side in (-1, 0, 1))
    return f"{ratio:.3f} of the time ({low:.3f} to {high:.3f})"


def main() -> None:
    vpc, seed, names, *models = sys.argv[1:]
    modes = names.split(",")
    with ProcessPoolExecutor(2) as pool:
        results = list(pool.map(partial(measure, vpc, int(seed), modes), models))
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
