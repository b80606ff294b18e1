"""Branching priorities and lazy constraints, which follow their columns.

The loader does the same for C. It cannot here, as highspy hides which Highs is whose.
"""

from __future__ import annotations

import ctypes
import math

import numpy as np
from numpy.typing import NDArray

from ._cut import Cut
from ._library import checked, library
from ._rows import NO_ROWS, Rows, RowView


class ByColumn:
    """What a Highs has that names its model's columns."""

    def __init__(self) -> None:
        self.priorities: NDArray[np.int32] = np.zeros(0, np.int32)  # Of the first ones.
        self.rows = NO_ROWS
        self.kept = 0  # So many first rows.

    def prioritise(self, columns: NDArray[np.int64], values: NDArray[np.int32]) -> None:
        missing = int(columns.max(initial=-1)) + 1 - len(self.priorities)
        self.priorities = np.pad(self.priorities, (0, max(0, missing)))
        self.priorities[columns] = values

    def lend(self, key: int) -> None:
        """Give the loader what the next run needs."""
        if self.priorities.any():
            priorities = len(self.priorities), self.priorities.tobytes()
            checked(library.vpc_lend_priorities(key, *priorities))
        if self.kept:
            view = RowView(self.kept, *(part.ctypes.data for part in self.rows))
            checked(library.vpc_lend_kept_rows(key, ctypes.byref(view)))

    def collect(self, key: int) -> None:
        """Take the rows of the run that has ended."""
        view = RowView()
        checked(library.vpc_get_lazy_constraints(key, ctypes.byref(view)))
        self.rows, self.kept = view.copy(), library.vpc_count_kept_rows(key)

    def follow(self, stays: NDArray[np.bool_]) -> None:
        """Renumber after a deletion. A row goes with any of its columns."""
        self.priorities = self.priorities[stays[: len(self.priorities)]]
        rows, lengths = self.rows, np.diff(self.rows.start)
        owners = np.repeat(np.arange(len(lengths)), lengths)
        whole = np.ones(len(lengths), np.bool_)
        whole[owners[~stays[rows.indices]]] = False
        moved = np.cumsum(stays, dtype=np.int32) - np.int32(1)
        self.kept = int(whole[: self.kept].sum())
        self.rows = Rows(
            rows.lower[whole],
            rows.upper[whole],
            np.cumsum([0, *lengths[whole]], dtype=np.int32),
            moved[rows.indices[whole[owners]]],
            rows.values[whole[owners]],
        )

    def cuts(self) -> list[Cut]:
        lower, upper, start, indices, values = self.rows
        return [
            Cut(
                indices[first:end].tolist(),
                values[first:end].tolist(),
                lower=float(least) if math.isfinite(least) else None,
                upper=float(most) if math.isfinite(most) else None,
            )
            for least, most, first, end in zip(lower, upper, start, start[1:])
        ]
