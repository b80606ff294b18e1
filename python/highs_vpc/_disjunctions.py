"""Indicator constraints and special ordered sets."""

from __future__ import annotations

import ctypes
import operator
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, SupportsIndex

from ._attached import attached
from ._cut import c_columns, pack
from ._library import checked, library
from ._solver import columns_of

if TYPE_CHECKING:
    from highspy import Highs


def add_indicator(
    h: Highs, binary: SupportsIndex, constraint: Any, value: bool | int = True
) -> None:
    """Add to h's model that the constraint holds wherever the binary has the value.

    The constraint is one of highspy, or a Cut. It needs no big M.
    """
    if value not in (0, 1):
        raise ValueError(f"the value is {value!r}, and must be True or False")
    try:
        row = pack(constraint)
    except (TypeError, ValueError) as cause:
        raise type(cause)(f"the constraint is bad: {cause}") from None
    (column,) = c_columns(columns_of([operator.index(binary)])).tolist()
    result = library.vpc_add_indicator(attached(h).address, column, int(value), *row)
    checked(result, ValueError)


def add_sos(h: Highs, variables: Iterable[SupportsIndex], kind: int = 1) -> None:
    """Add a special ordered set to h's model.

    At most one of the variables is not zero if kind is 1. If it is 2, two may be,
    which must be neighbours in the order given.
    """
    if isinstance(variables, (set, frozenset)) and kind == 2:
        raise TypeError("a set of kind 2 needs its variables in order, as in a list")
    add_set(attached(h).address, variables, kind)


def clear_disjunctions(h: Highs) -> None:
    """Remove all indicator constraints and special ordered sets from h's model."""
    checked(library.vpc_clear_disjunctions(attached(h).address))


def add_set(address: ctypes.c_void_p, variables: Iterable[Any], kind: int) -> None:
    if kind not in (1, 2):
        raise ValueError(f"the kind is {kind!r}, and must be 1 or 2")
    columns = c_columns(columns_of(variables).ravel())
    result = library.vpc_add_sos(address, int(kind), len(columns), columns.tobytes())
    checked(result, ValueError)


def by_weight(members: Iterable[tuple[Any, float]]) -> list[Any]:
    """Return the variables of a layer's set, in the order of their weights."""
    return [variable for variable, _ in sorted(members, key=operator.itemgetter(1))]
