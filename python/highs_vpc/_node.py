"""What a cut callback sees."""

from __future__ import annotations

import ctypes
import operator
from collections.abc import Callable
from typing import Any, NamedTuple, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._library import checked, library

Vector = NDArray[np.float64]


class Rows(NamedTuple):
    """An LP's rows. Row i has the entries from start[i] to before start[i + 1]."""

    lower: Vector
    upper: Vector
    start: NDArray[np.int32]
    indices: NDArray[np.int32]
    values: Vector


class _RowView(ctypes.Structure):
    _fields_ = (
        ("count", ctypes.c_int),
        *((name, ctypes.c_void_p) for name in Rows._fields),
    )


class Node:
    """A node of the search, with its LP solved, in the columns of your own model.

    A node may be kept. Its attributes last, but its methods work only in the callback.
    """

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

    def __init__(
        self, call: int, x: Vector, objective: float, depth: int, round: int, nodes: int
    ) -> None:
        self.x, self.objective, self.depth = x, objective, depth
        self.round, self.nodes = round, nodes
        self._call, self._columns = call, len(x)
        # These cost time for each column, so they are fetched when they are wanted.
        self._local: tuple[Vector, Vector] | None = None
        self._global: tuple[Vector, Vector] | None = None
        self._best: tuple[Vector | None, float | None] | None = None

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

    @property
    def incumbent(self) -> Vector | None:
        """The best solution so far, if there is one."""
        return self._incumbent()[0]

    @property
    def incumbent_objective(self) -> float | None:
        """The incumbent's objective."""
        return self._incumbent()[1]

    def rows(self) -> Rows:
        """Return the LP's rows: what presolve has left of the model's, and the cuts."""
        view = self._row_view()
        start = _copy(view.start, view.count + 1, np.int32)
        return Rows(
            _copy(view.lower, view.count, np.float64),
            _copy(view.upper, view.count, np.float64),
            start,
            _copy(view.indices, int(start[-1]), np.int32),
            _copy(view.values, int(start[-1]), np.float64),
        )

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

    def offer_solution(self, x: ArrayLike) -> None:
        """Offer a solution, which becomes the incumbent if it is feasible and better."""
        point = np.asarray(x, dtype=np.float64)
        if point.shape != (self._columns,):
            raise ValueError(
                f"the solution has shape {point.shape} for {self._columns} columns"
            )
        if not np.isfinite(point).all():
            raise ValueError("the solution has a value that is not finite")
        checked(library.vpc_offer_solution(self._call, point.tobytes()))

    def _fetch_all(self) -> None:
        self._local_bounds()
        self._global_bounds()
        self._incumbent()

    def _local_bounds(self) -> tuple[Vector, Vector]:
        self._local = self._local or self._bounds(library.vpc_get_bounds)
        return self._local

    def _global_bounds(self) -> tuple[Vector, Vector]:
        self._global = self._global or self._bounds(library.vpc_get_global_bounds)
        return self._global

    def _bounds(self, get: Callable[..., int]) -> tuple[Vector, Vector]:
        lower, upper = np.empty(self._columns), np.empty(self._columns)
        checked(get(self._call, lower.ctypes.data, upper.ctypes.data))
        return lower, upper

    def _incumbent(self) -> tuple[Vector | None, float | None]:
        if self._best is None:
            x, value = np.empty(self._columns), ctypes.c_double()
            found = library.vpc_get_incumbent(
                self._call, x.ctypes.data, ctypes.byref(value)
            )
            self._best = (x, value.value) if checked(found) else (None, None)
        return self._best

    def _row_view(self) -> _RowView:
        view = _RowView()
        checked(library.vpc_get_rows(self._call, ctypes.byref(view)))
        return view


def _copy(address: int, count: int, kind: type[np.generic]) -> NDArray[Any]:
    array = np.empty(count, kind)
    ctypes.memmove(array.ctypes.data, address, array.nbytes)
    return array
