"""Works through the example of docs/method.md, and draws it. It needs Matplotlib.

usage: python method.py [PICTURE]
"""

from __future__ import annotations

import sys
from typing import Any

import highs_vpc
import highspy
import numpy as np
from matplotlib.figure import Figure


def two_variables() -> Any:
    """Maximise 2x − 3y over the integers, with 4x − 5y ≤ 6, x ≤ 3 and y ≤ 2."""
    h = highspy.Highs()
    h.silent()
    x, y = h.addIntegral(ub=3, obj=2), h.addIntegral(ub=2, obj=-3)
    h.addConstr(4 * x - 5 * y <= 6)
    h.setMaximize()
    return h


def written(alpha: Any, beta: float) -> str:
    return f"{alpha[0]:.3g} x {alpha[1]:+.3g} y >= {beta:.3g}"


def work_through(h: Any) -> tuple[Any, dict[str, tuple[Any, float]]]:
    """Return what was found, and the cut at each step."""
    x = h.getVariables()[0]
    split = [[x <= 1], [x >= 2]]  # Without terms, it would grow a tree of its own.
    found = highs_vpc.generate_cuts(h, strengthen="monoidal", terms=split)
    scale = 2 / abs(found.alpha[0, 0])  # The manual gives x the coefficient −2.
    alpha, beta = scale * found.alpha[0], scale * found.beta[0]
    print(
        f"The LP bound is {found.lp_bound:.3g}, and the cut is {written(alpha, beta)}"
    )
    for m in found.multipliers[0]:  # α = uA + u₀D + û, in each term.
        u, u0, u_hat = (np.round(scale * v, 6) + 0 for v in (m.u, m.u0, m.u_hat))
        term = written(m.D[0], m.D0[0])
        print(
            f"In the term {term}: u = {u}, u0 = {u0}, u_hat = {u_hat}, delta = {m.delta}"
        )

    given = highs_vpc.Cut([0, 1], alpha, lower=beta)
    shifted: Any = highs_vpc.strengthen(h, given, found.terms, strengthen="split")
    cuts = {
        "the cut": (alpha, beta),
        "by Theorem 1": (scale * found.alpha_tilde[0], scale * found.beta_tilde[0]),
        "by a shifted split": (shifted.values, shifted.lower),
    }
    for name in list(cuts)[1:]:
        print(f"Strengthened {name}: {written(*cuts[name])}")
    print(f"With Theorem 1 the bound is {found.bound:.3g}")
    return found, cuts


def draw(found: Any, cuts: dict[str, tuple[Any, float]], path: str) -> None:
    figure = Figure(figsize=(6, 4.5), layout="constrained")
    axes = figure.subplots()
    x = np.linspace(0, 3, 301)
    floor = np.maximum(0, (4 * x - 6) / 5)
    axes.fill_between(x, floor, 2, color="0.92", label="the LP relaxation")
    for t, m in enumerate(found.multipliers[0]):
        inside = m.D[0, 0] * x >= m.D0[0]
        label = None if t else "the two terms"
        axes.fill_between(x, floor, 2, where=inside, color="0.75", label=label)
    for name, (alpha, beta) in cuts.items():
        axes.plot(x, (beta - alpha[0] * x) / alpha[1], label=name)
    points = [(a, b) for a in range(4) for b in range(3) if 4 * a - 5 * b <= 6]
    axes.plot(*zip(*points), "ko", label="the solutions")
    axes.plot(1.5, 0, "rx", label="the LP's optimum")
    axes.set(xlabel="x", ylabel="y", ylim=(-0.2, 2.2), aspect="equal")
    figure.legend(loc="outside lower center", ncols=3, frameon=False)
    figure.savefig(path)


if __name__ == "__main__":
    picture = sys.argv[1] if len(sys.argv) > 1 else "method.png"
    draw(*work_through(two_variables()), picture)
    print("The picture is in", picture)
