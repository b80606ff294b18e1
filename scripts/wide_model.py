"""Writes a generalised assignment problem as MPS, to measure how time and memory grow. Each job has 100 binary columns.

usage: wide_model.py FILE JOBS [SEED]
"""

import random
import sys
from pathlib import Path

AGENTS = 100


def lines(jobs: int, seed: int) -> list[str]:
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
    if len(sys.argv) not in (3, 4):
        sys.exit(__doc__)
    seed = int(sys.argv[3]) if len(sys.argv) == 4 else 0
    Path(sys.argv[1]).write_text("\n".join(lines(int(sys.argv[2]), seed)))
