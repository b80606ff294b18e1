"""A cut, and its way from a callback to the solver."""

from __future__ import annotations

import ctypes
import math
import operator
from collections.abc import Iterable, Iterator
from typing import Any, SupportsFloat, SupportsIndex

import numpy as np
from numpy.typing import NDArray

from ._library import checked, highspy, library


class Cut:
    """The constraint lower <= sum of values[k] * x[indices[k]] <= upper.

    Give one side or both. An index is a column's number or a variable of highspy. The
    terms of one that comes twice are added up. The cut is checked when a callback
    returns it.
    """

    __slots__ = ("indices", "lower", "upper", "values")

    def __init__(
        self,
        indices: Iterable[SupportsIndex],
        values: Iterable[SupportsFloat],
        *,
        lower: float | None = None,
        upper: float | None = None,
    ) -> None:
        # An iterator would be empty when the cut is returned a second time.
        self.indices = list(indices) if isinstance(indices, Iterator) else indices
        self.values = list(values) if isinstance(values, Iterator) else values
        self.lower = lower
        self.upper = upper

    def __repr__(self) -> str:
        sides = f"lower={self.lower!r}, upper={self.upper!r}"
        return f"Cut({self.indices!r}, {self.values!r}, {sides})"


def submit(call: int, kind: str, cuts: Iterable[Any] | None) -> None:
    """Hand the solver what a callback has returned."""
    if cuts is None:
        return
    if not isinstance(cuts, Iterable):
        raise TypeError(
            f"the {kind} callback must return an iterable of Cuts or None, "
            f"not {type(cuts).__name__}"
        )
    for number, cut in enumerate(flattened(cuts)):
        try:
            packed = pack(cut)
        except (TypeError, ValueError, OverflowError) as cause:
            error = TypeError if isinstance(cause, TypeError) else ValueError
            message = f"cut {number} of the {kind} callback is bad: {cause}"
            raise error(message) from None
        checked(library.vpc_add_cut(ctypes.c_void_p(call), *packed), ValueError)


def flattened(items: Iterable[Any]) -> Iterator[Any]:
    """Go through items, and through each array of constraints among them."""
    for item in items:
        if isinstance(item, np.ndarray) and item.dtype == object:
            yield from item.flat
        else:
            yield item


def _of_highspy(constraint: Any) -> Cut:
    if constraint.bounds is None:
        raise TypeError("it is an expression, and needs <=, >= or ==")
    lower, upper = constraint.bounds
    return Cut(constraint.idxs, constraint.vals, lower=lower, upper=upper)


def pack(cut: Any) -> tuple[int, bytes, bytes, ctypes.c_double, ctypes.c_double]:
    if isinstance(cut, highspy.highs_linear_expression):
        cut = _of_highspy(cut)
    elif not isinstance(cut, Cut):
        raise TypeError(
            f"its type is {type(cut).__name__}, not highs_vpc.Cut or a highspy constraint"
        )
    if cut.lower is None and cut.upper is None:
        raise ValueError("it has neither a lower nor an upper side")
    indices = c_columns(_vector(cut.indices, "indices"))
    values = _vector(cut.values, "values").astype(np.float64, copy=False)
    if len(indices) != len(values):
        raise ValueError(
            f"the lengths differ: {len(indices)} indices and {len(values)} values"
        )
    lower = ctypes.c_double(-math.inf if cut.lower is None else float(cut.lower))
    upper = ctypes.c_double(math.inf if cut.upper is None else float(cut.upper))
    return len(indices), indices.tobytes(), values.tobytes(), lower, upper


def _vector(items: Iterable[Any], name: str) -> NDArray[Any]:
    if not isinstance(items, (np.ndarray, list, tuple)):
        if not isinstance(items, Iterable):
            raise TypeError(f"its {name} are {items!r}, which is not a sequence")
        items = list(items)
    vector = np.asarray(items)
    if vector.ndim != 1:
        raise ValueError(f"its {name} have {vector.ndim} dimensions, not 1")
    if vector.dtype.kind not in "biufO":
        raise TypeError(f"its {name} are of type {vector.dtype.name}")
    return vector


def c_columns(indices: NDArray[Any]) -> NDArray[np.int32]:
    if indices.dtype.kind == "O":
        indices = np.array([operator.index(j) for j in indices], dtype=np.int64)
    elif indices.dtype.kind not in "iu" and len(indices):
        raise TypeError(f"its indices are of type {indices.dtype.name}, not integers")
    columns = indices.astype(np.int32)
    wrapped = columns != indices
    if wrapped.any():
        raise ValueError(f"column {indices[wrapped][0]} is out of range")
    return columns
