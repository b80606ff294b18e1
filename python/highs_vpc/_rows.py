"""Sparse rows, as NumPy and as vpc.h hold them."""

from __future__ import annotations

import ctypes
import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._cut import Cut
from ._point import Vector


class Rows(NamedTuple):
    """Sparse rows. Row i has the entries from start[i] to before start[i + 1]."""

    lower: Vector
    upper: Vector
    start: NDArray[np.int32]
    indices: NDArray[np.int32]
    values: Vector


class RowView(ctypes.Structure):
    """A vpc_row_view."""

    _fields_ = (
        ("count", ctypes.c_int),
        *((name, ctypes.c_void_p) for name in Rows._fields),
    )

    def copy(self) -> Rows:
        start = _copy(self.start, self.count + 1, np.int32)
        return Rows(
            _copy(self.lower, self.count, np.float64),
            _copy(self.upper, self.count, np.float64),
            start,
            _copy(self.indices, int(start[-1]), np.int32),
            _copy(self.values, int(start[-1]), np.float64),
        )


def as_cuts(rows: Rows) -> list[Cut]:
    return [
        Cut(
            rows.indices[first:end].tolist(),
            rows.values[first:end].tolist(),
            lower=float(least) if math.isfinite(least) else None,
            upper=float(most) if math.isfinite(most) else None,
        )
        for least, most, first, end in zip(
            rows.lower, rows.upper, rows.start, rows.start[1:]
        )
    ]


def _copy(address: int, count: int, kind: type[np.generic]) -> NDArray[Any]:
    array = np.empty(count, kind)
    ctypes.memmove(array.ctypes.data, address, array.nbytes)
    return array
