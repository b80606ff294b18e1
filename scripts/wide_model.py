"""Writes a generalised assignment problem of 200,000 binary columns as MPS, to measure time and memory at that size.

usage: wide_model.py FILE [SEED]
"""

import random
import sys
from pathlib import Path

AGENTS, JOBS = 100, 2000


def lines(seed: int) -> list[str]:
    rng = random.Random(seed)
    rows = [f" E job{j}" for j in range(JOBS)] + [f" L agent{i}" for i in range(AGENTS)]
    entries, sides = [], [f" rhs job{j} 1" for j in range(JOBS)]
    for i in range(AGENTS):
        weights = [rng.randint(5, 100) for _ in range(JOBS)]
        sides.append(f" rhs agent{i} {int(0.8 * sum(weights) / AGENTS)}")
        for j, weight in enumerate(weights):
            # A light job is dear, so the capacities bind.
            entries += [
                f" x{i}_{j} cost {111 - weight + rng.randint(-10, 10)} job{j} 1",
                f" x{i}_{j} agent{i} {weight}",
            ]
    bounds = [f" BV bound x{i}_{j}" for i in range(AGENTS) for j in range(JOBS)]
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
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    Path(sys.argv[1]).write_text(
        "\n".join(lines(int(sys.argv[2]) if len(sys.argv) == 3 else 0))
    )
