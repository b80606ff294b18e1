"""Says why a model is infeasible."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from ._request import ask, has_lazy_constraints

if TYPE_CHECKING:
    from highspy import Highs


@dataclass(frozen=True)
class Conflict:
    """A part of a model that has no solution by itself, in increasing numbers."""

    rows: list[int]
    columns: list[int]  # Those whose bounds take part.
    indicators: list[int]  # These two count in the order of their adding.
    sets: list[int]
    minimal: bool  # Without any one of them there is a solution, but for the untested.
    untested: list[int]  # Binaries among the columns, whose 0 and 1 may not be needed.


def explain_infeasibility(h: Highs) -> Conflict:
    """Return rows and bounds of h's model that conflict, none of which can be spared.

    At h's time_limit it returns the smallest conflict so far, which is not minimal.
    A feasible model is a ValueError. h keeps its own solution.
    """
    try:
        found = ask(h, explain=True)
    except ValueError as error:
        if has_lazy_constraints(h) and str(error).endswith("feasible"):
            raise ValueError(f"{error} without its lazy constraints") from None
        raise
    minimal = found.pop("Minimal")
    lists = {name.lower(): numbers or [] for name, numbers in found.items()}
    return Conflict(minimal=minimal, **lists)
