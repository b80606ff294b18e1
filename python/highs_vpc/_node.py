"""What callbacks see."""

from __future__ import annotations

import ctypes
import operator
from collections.abc import Callable
from typing import SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._library import checked, library
from ._point import Vector, point
from ._rows import Rows, RowView


class Context:
    """Where the solve stands, in the columns and the sense of your own model.

    It may be kept. Its attributes last, but its methods work only in the callback.
    """

    def __init__(self, call: int, columns: int) -> None:
        self._call, self._columns = call, columns
        # These cost time, so they are fetched when they are wanted.
        self._bound: float | None = None
        self._best: tuple[Vector | None, float | None] | None = None

    @property
    def bound(self) -> float:
        """The objective that no solution can beat. It is infinite at first."""
        return self._dual_bound()

    @property
    def incumbent(self) -> Vector | None:
        """The best solution so far, if there is one."""
        return self._incumbent()[0]

    @property
    def incumbent_objective(self) -> float | None:
        """The incumbent's objective."""
        return self._incumbent()[1]

    def offer_solution(self, x: ArrayLike) -> None:
        """Offer a solution, which becomes the incumbent if it is feasible and better."""
        values = np.asarray(x, dtype=np.float64)
        if values.shape != (self._columns,):
            raise ValueError(
                f"the solution has shape {values.shape} for {self._columns} columns"
            )
        if not np.isfinite(values).all():
            raise ValueError("the solution has a value that is not finite")
        checked(library.vpc_offer_solution(self._call, values.tobytes()))

    def _fetch_all(self) -> None:
        self._dual_bound()
        self._incumbent()

    def _dual_bound(self) -> float:
        if self._bound is None:
            bound = ctypes.c_double()
            checked(library.vpc_get_dual_bound(self._call, ctypes.byref(bound)))
            self._bound = bound.value
        return self._bound

    def _incumbent(self) -> tuple[Vector | None, float | None]:
        if self._best is None:
            x, value = np.empty(self._columns), ctypes.c_double()
            found = library.vpc_get_incumbent(
                self._call, x.ctypes.data, ctypes.byref(value)
            )
            self._best = (point(x), value.value) if checked(found) else (None, None)
        return self._best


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
    candidates: NDArray[np.int32]
    """In a branching rule, the fractional integer columns in increasing order."""

    def __init__(
        self, call: int, x: Vector, objective: float, depth: int, round: int, nodes: int
    ) -> None:
        self.x, self.objective, self.depth = x, objective, depth
        self.round, self.nodes = round, nodes
        super().__init__(call, len(x))
        self._local: tuple[Vector, Vector] | None = None
        self._global: tuple[Vector, Vector] | None = None

    def __repr__(self) -> str:
        return f"<Node at depth {self.depth} with objective {self.objective}>"

    @property
    def lower(self) -> Vector:
        """The columns' lower bounds at this node."""
        return self._local_bounds()[0]

    @property
    def upper(self) -> Vector:
        """The columns' upper bounds at this node."""
        return self._local_bounds()[1]

    @property
    def global_lower(self) -> Vector:
        """The lower bounds that hold in the whole tree."""
        return self._global_bounds()[0]

    @property
    def global_upper(self) -> Vector:
        """The upper bounds that hold in the whole tree."""
        return self._global_bounds()[1]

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
        basic = library.vpc_get_tableau_row(self._call, j, a.ctypes.data, b.ctypes.data)
        return (a, b) if checked(basic) else None

    def _fetch_all(self) -> None:
        self._local_bounds()
        self._global_bounds()
        super()._fetch_all()

    def _fetch_candidates(self) -> None:
        columns = np.empty(self._columns, np.int32)
        count = checked(library.vpc_get_candidates(self._call, columns.ctypes.data))
        self.candidates = columns[:count].copy()

    def _local_bounds(self) -> tuple[Vector, Vector]:
        self._local = self._local or self._bounds(library.vpc_get_bounds)
        return self._local

    def _global_bounds(self) -> tuple[Vector, Vector]:
        self._global = self._global or self._bounds(library.vpc_get_global_bounds)
        return self._global

    def _bounds(self, get: Callable[..., int]) -> tuple[Vector, Vector]:
        lower, upper = np.empty(self._columns), np.empty(self._columns)
        checked(get(self._call, lower.ctypes.data, upper.ctypes.data))
        return point(lower), point(upper)

    def _row_view(self) -> RowView:
        view = RowView()
        checked(library.vpc_get_rows(self._call, ctypes.byref(view)))
        return view
