"""Reproduces the paper's result on MIPLIB's 10teams, whose file you give.

There, plain VPCs close none of the gap, and monoidal strengthening closes all of it.
For another model, give its optimum too.

usage: python ten_teams.py 10teams.mps.gz [OPTIMUM]
"""

from __future__ import annotations

import sys

import highs_vpc
import highspy

OPTIMUM = 924.0


def main(path: str, optimum: float) -> None:
    h = highspy.Highs()
    h.silent()
    if h.readModel(path) == highspy.HighsStatus.kError:
        sys.exit(f"HiGHS cannot read {path}")
    # As in the paper, there are at most as many VPCs as Gomory cuts.
    limit = len(highs_vpc.generate_cuts(h, family="gmic").cuts)
    for name, how in ("V", "none"), ("V+", "monoidal"):
        found = highs_vpc.generate_cuts(h, leaves=2, strengthen=how, limit=limit)
        closed = (found.bound - found.lp_bound) / (optimum - found.lp_bound)
        print(
            f"{name:2} closes {max(0.0, closed):.1%} of the gap from {found.lp_bound:g}, "
            f"with {len(found.cuts)} cuts, of which {found.strengthened} are strengthened"
        )


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    main(sys.argv[1], float(sys.argv[2]) if len(sys.argv) > 2 else OPTIMUM)
