"""What callbacks see."""

from __future__ import annotations

import ctypes
import operator
from collections.abc import Callable
from typing import TYPE_CHECKING, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._library import checked, library
from ._point import Vector, point
from ._rows import Rows, RowView


class Context:
    """Where the solve stands, in the columns and the sense of your own model.

    It may be kept. Its attributes last, but its methods work only in the callback.
    """

    bound: float
    """The objective that no solution can beat. It is infinite at first."""
    incumbent: Vector | None
    """The best solution so far, if there is one."""
    incumbent_objective: float | None
    """The incumbent's objective."""

    def __init__(self, call: int, columns: int) -> None:
        self._call, self._columns = call, columns

    def offer_solution(self, x: ArrayLike) -> None:
        """Offer a solution, which becomes the incumbent if it is feasible and better."""
        values = np.asarray(x, dtype=np.float64)
        if values.shape != (self._columns,):
            raise ValueError(
                f"the solution has shape {values.shape} for {self._columns} columns"
            )
        if not np.isfinite(values).all():
            raise ValueError("the solution has a value that is not finite")
        self._ask(library.vpc_offer_solution, values.tobytes())

    def _ask(self, function: Callable[..., int], *arguments: object) -> int:
        return checked(function(ctypes.c_void_p(self._call), *arguments))

    def _fetch_all(self) -> None:
        self._fetch_bound()
        self._fetch_incumbent()

    def _fetch_bound(self) -> None:
        bound = ctypes.c_double()
        self._ask(library.vpc_get_dual_bound, ctypes.byref(bound))
        self.bound = bound.value

    def _fetch_incumbent(self) -> None:
        x, objective = np.empty(self._columns), ctypes.c_double()
        found = self._ask(library.vpc_get_incumbent, x.ctypes, ctypes.byref(objective))
        self.incumbent = point(x) if found else None
        self.incumbent_objective = objective.value if found else None


class Node(Context):
    """A node of the search, with its LP solved."""

    x: Vector
    """The LP's solution."""
    objective: float
    """The LP's objective, with the model's sense and offset."""
    depth: int
    """0 at the root."""
    round: int
    """The number of earlier calls at this node."""
    nodes: int
    """The number of nodes searched so far."""
    lower: Vector
    """The columns' lower bounds at this node."""
    upper: Vector
    """The columns' upper bounds at this node."""
    global_lower: Vector
    """The lower bounds that hold in the whole tree."""
    global_upper: Vector
    """The upper bounds that hold in the whole tree."""
    candidates: NDArray[np.int32]
    """In a branching rule, the fractional integer columns in increasing order."""

    def __init__(
        self, call: int, x: Vector, objective: float, depth: int, round: int, nodes: int
    ) -> None:
        self.x, self.objective, self.depth = x, objective, depth
        self.round, self.nodes = round, nodes
        super().__init__(call, len(x))

    def __repr__(self) -> str:
        return f"<Node at depth {self.depth} with objective {self.objective}>"

    if not TYPE_CHECKING:  # A type checker would then allow any name.

        def __getattr__(self, name: str) -> object:
            if name in _ON_DEMAND:
                _ON_DEMAND[name](self)
            return object.__getattribute__(self, name)

    def rows(self) -> Rows:
        """Return the LP's rows: what presolve has left of the model's, and the cuts."""
        return self._row_view().copy()

    def tableau_row(self, column: SupportsIndex) -> tuple[Vector, Vector] | None:
        """Return a basic column's row of the tableau, or None if it is not basic.

        The row (a, b) says that a @ x + b @ (the activities of rows()) is 0 at every x.
        a[column] is 1.
        """
        j = operator.index(column)
        if not 0 <= j < self._columns:
            raise IndexError(
                f"column {j} is out of range, as the model has {self._columns} columns"
            )
        a, b = np.empty(self._columns), np.empty(self._row_view().count)
        basic = self._ask(library.vpc_get_tableau_row, j, a.ctypes, b.ctypes)
        return (a, b) if basic else None

    def _fetch_all(self) -> None:
        for name in _ON_DEMAND:
            getattr(self, name)

    def _fetch_candidates(self) -> None:
        columns = np.empty(self._columns, np.int32)
        count = self._ask(library.vpc_get_candidates, columns.ctypes)
        self.candidates = columns[:count].copy()

    def _fetch_local(self) -> None:
        self.lower, self.upper = self._bounds(library.vpc_get_bounds)

    def _fetch_global(self) -> None:
        bounds = self._bounds(library.vpc_get_global_bounds)
        self.global_lower, self.global_upper = bounds

    def _bounds(self, get: Callable[..., int]) -> tuple[Vector, Vector]:
        lower, upper = np.empty(self._columns), np.empty(self._columns)
        self._ask(get, lower.ctypes, upper.ctypes)
        return point(lower), point(upper)

    def _row_view(self) -> RowView:
        view = RowView()
        self._ask(library.vpc_get_rows, ctypes.byref(view))
        return view


# These attributes cost time, so a node fetches them when they are first wanted.
_ON_DEMAND = {
    "bound": Node._fetch_bound,
    **dict.fromkeys(("incumbent", "incumbent_objective"), Node._fetch_incumbent),
    **dict.fromkeys(("lower", "upper"), Node._fetch_local),
    **dict.fromkeys(("global_lower", "global_upper"), Node._fetch_global),
}
