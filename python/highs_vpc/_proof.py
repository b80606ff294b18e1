"""Proves a whole solve."""

from __future__ import annotations

import os
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from ._request import ask, for_json, from_json, has_lazy_constraints, path_for_json

if TYPE_CHECKING:
    from highspy import Highs


@dataclass(frozen=True)
class Progress:
    """The state of a proof. Without a solution or a bound, that is infinite."""

    objective: float
    dual_bound: float
    nodes: int
    bytes: int  # Of the steps so far.
    seconds: float


@dataclass(frozen=True)
class Proof:
    """What the file proves. Without a solution or a bound, that is infinite."""

    status: str  # "Optimal", "Infeasible", or why the range is still open.
    objective: float
    dual_bound: float
    lower: Fraction | None  # The exact ends of the range.
    upper: Fraction | None
    solution: list[Fraction] | None = field(repr=False)
    seconds: float
    nodes: int
    cuts: int  # Those that the proof uses.
    strengthened: int


class _Display:
    """Prints a line after a second, and then ever more seldom."""

    def __init__(self) -> None:
        self.due = 1.0

    def __call__(self, now: Progress) -> None:
        if now.seconds >= self.due:
            self.due = now.seconds + min(max(1, now.seconds / 5), 30)
            print(
                f"{now.seconds:6.0f} s: {now.nodes} nodes, bound {now.dual_bound:.10g}, "
                f"solution {now.objective:.10g}, {now.bytes / 1e6:.0f} MB",
                flush=True,
            )


def prove(
    h: Highs,
    path: str | os.PathLike[str],
    *,
    max_size: float | None = None,
    progress: Callable[[Progress], object] | None = None,
) -> Proof:
    """Solve h's model, and write a proof of the result in the VIPR format.

    It follows h's time_limit, threads and random_seed, and the options no_cuts,
    strengthen and leaves of configure. At the limit or Ctrl-C the file proves the range
    so far. A name that ends in .gz is compressed, and max_size is in megabytes. h keeps
    its own solution. progress takes the place of the lines that output_flag prints.
    """
    if has_lazy_constraints(h):
        raise ValueError("a proof cannot rest on lazy constraints: add them as rows")
    if max_size is not None and not max_size > 0:
        raise ValueError(f"max_size is {max_size}, and must be more than 0")

    def option(name: str) -> Any:
        return h.getOptionValue(name)[1]

    if progress is None and option("output_flag") and option("log_to_console"):
        progress = _Display()

    def watch(objective: float, bound: float, *counts: float) -> None:
        if progress:
            nodes, size, seconds = counts
            progress(Progress(objective, bound, int(nodes), int(size), seconds))

    task = {
        "path": path_for_json(path),
        "seconds": for_json(option("time_limit")),
        "threads": option("threads"),
        "seed": option("random_seed"),
        "megabytes": for_json(max_size or 0),
    }
    found = ask(h, watch, prove=task)
    for name in "objective", "dual_bound":
        found[name] = from_json(found[name])
    for name in "lower", "upper":
        found[name] = found[name] and Fraction(found[name])
    if found["solution"] is not None:
        found["solution"] = [Fraction(value) for value in found["solution"]]
    return Proof(**found)
