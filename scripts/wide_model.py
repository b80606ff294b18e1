"""Writes a generalised assignment problem as MPS, to measure how time and memory grow. Each job has 100 binary columns,
and there are 2,000 jobs by default.

usage: wide_model.py FILE [SEED [JOBS]]
"""

import random
import sys
from pathlib import Path

AGENTS = 100


def lines(seed: int = 0, jobs: int = 2000) -> list[str]:
    rng = random.Random(seed)
    rows = [f" E job{j}" for j in range(jobs)] + [f" L agent{i}" for i in range(AGENTS)]
    entries, sides = [], [f" rhs job{j} 1" for j in range(jobs)]
    for i in range(AGENTS):
        weights = [rng.randint(5, 100) for _ in range(jobs)]
        sides.append(f" rhs agent{i} {int(0.8 * sum(weights) / AGENTS)}")
        for j, weight in enumerate(weights):
            # A light job is dear, so the capacities bind.
            entries += [
                f" x{i}_{j} cost {111 - weight + rng.randint(-10, 10)} job{j} 1",
                f" x{i}_{j} agent{i} {weight}",
            ]
    bounds = [f" BV bound x{i}_{j}" for i in range(AGENTS) for j in range(jobs)]
    return [
        "NAME wide",
        "ROWS",
        " N cost",
        *rows,
        "COLUMNS",
        *entries,
        "RHS",
        *sides,
        "BOUNDS",
        *bounds,
        "ENDATA",
        "",
    ]


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3, 4):
        sys.exit(__doc__)
    Path(sys.argv[1]).write_text("\n".join(lines(*map(int, sys.argv[2:]))))
