"""The functions that take a highspy.Highs."""

from __future__ import annotations

import ctypes
import functools
import json
import operator
from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ._attached import ANY_DEPTH, Attached, BranchingRule, Cuts, Separator, attached
from ._cut import Cut
from ._library import checked, library, statistics_text
from ._point import column_numbers
from ._rows import RowView, as_cuts

if TYPE_CHECKING:
    from highspy import Highs

_MOST = 2**31 - 1  # Of a C int. No tree is deeper.


def add_separator(
    h: Highs, separate: Separator, *, frequency: int = 1, max_depth: int | None = None
) -> None:
    """Have h's later runs call separate(node) at fractional nodes, for cuts.

    It returns any iterable of Cuts or highspy's constraints, or None. They must hold at
    every solution. It is called at the depths that are multiples of frequency, up to
    max_depth; the root is at 0. An exception or a bad cut stops the solve, and the run
    raises it.
    """
    state = _idle(h, separate)
    step = _whole("frequency", frequency, 1)
    depth = ANY_DEPTH if max_depth is None else _whole("max_depth", max_depth, 0)
    state.add_separator(separate, step, depth)


def add_lazy_constraints(
    h: Highs, check: Callable[..., Cuts], *, keep: bool = False, context: bool = False
) -> None:
    """Have h's later runs call check(x) on each solution before they accept it.

    It returns any iterable of Cuts or highspy's constraints, or None. They become part of
    the model for that run, and reject x if it violates one by more than
    mip_feasibility_tolerance. x has its integers rounded. An exception or a bad cut stops
    the solve, and the run raises it.

    With keep, they also hold in later runs. With context, the call is check(x, Context).
    """
    _idle(h, check).add_check(check, bool(keep), bool(context))


def lazy_constraints(h: Highs) -> list[Cut]:
    """Return the different lazy constraints of h's last run, and those that are kept."""
    view = RowView()
    checked(library.vpc_get_lazy_constraints(attached(h).address, ctypes.byref(view)))
    return as_cuts(view.copy())


def add_branching_rule(h: Highs, choose: BranchingRule) -> None:
    """Have h's later runs call choose(node) before each branching.

    It returns one of node.candidates, or None to leave the choice to the priorities and
    HiGHS. An exception or any other answer stops the solve, and the run raises it.
    """
    _idle(h, choose).add_rule(choose)


def set_branching_priorities(h: Highs, columns: Any, priorities: Any) -> None:
    """Have h's later runs branch only on the fractional columns of the highest priority.

    columns are numbers or variables, in any shape. priorities are whole numbers in the
    same shape, or one for all. The default is 0.
    """
    state = attached(h)
    if state.running:
        raise RuntimeError("priorities cannot be set while the Highs is being solved")
    numbers, values = columns_of(columns), _array(priorities)
    if values.ndim and values.size != numbers.size:
        raise ValueError(
            f"there are {values.size} priorities for {numbers.size} columns"
        )
    state.prioritise(numbers.ravel(), whole_priorities(values))


def columns_of(variables: Any) -> NDArray[Any]:
    numbers = _array(variables)
    if numbers.dtype == object:
        numbers = column_numbers(numbers)
    if numbers.size and numbers.dtype.kind not in "iu":
        raise TypeError(f"the columns are of type {numbers.dtype.name}, not integers")
    return numbers


def whole_priorities(values: NDArray[Any]) -> NDArray[np.int32]:
    if values.dtype.kind not in "biuf":
        raise TypeError(f"the priorities are of type {values.dtype.name}, not numbers")
    values = values.ravel().astype(np.float64)
    unfit = values[~((np.abs(values) <= _MOST) & (values == np.round(values)))]
    if unfit.size:
        raise ValueError(
            f"the priority {unfit[0]} is not a whole number from -{_MOST} to {_MOST}"
        )
    return values.astype(np.int32)


def _array(items: Any) -> NDArray[Any]:
    if isinstance(items, Mapping):
        items = items.values()
    if isinstance(items, Iterable) and not isinstance(items, np.ndarray):
        items = list(items)
    return np.asarray(items)


def configure(h: Highs | None = None, **options: str | float | bool | None) -> None:
    """Set options of `vpc solve` for h, or without h the default for all solves.

    They have the names of its flags, and mode is --vpc. None unsets one. If any is
    wrong, a ValueError says why and none is set.
    """
    address = None if h is None else attached(h).address
    texts = {name.encode(): _text(value) for name, value in options.items()}
    trial = ctypes.c_void_p(id(texts))  # An address that no Highs has.
    try:
        for target in trial, address:
            for name, text in texts.items():
                checked(library.vpc_configure(target, name, text), ValueError)
    finally:
        library.vpc_release(trial)


@functools.singledispatch
def recorded(h: object) -> bytes | None:
    """Return the statistics of h's last solve as JSON. Each adapter adds its types."""
    return attached(h).statistics()


def statistics(h: object = None) -> dict[str, Any]:
    """Return what the separator and the callbacks did in h's last solve.

    h is a Highs, or an adapter's solver or model. Without h, it is this thread's last
    solve. All is zero before the first.
    """
    if h is None:
        text = statistics_text(library.vpc_statistics)
    else:
        text = recorded(h) or statistics_text(library.vpc_statistics_of, None)
    result: dict[str, Any] = json.loads(text)
    return result


def release(h: Highs) -> None:
    """Forget h's callbacks, priorities, lazy constraints, options and statistics.

    The model keeps its indicator constraints and sets.
    """
    if attached(h).running:
        raise RuntimeError("a Highs cannot be released while it is being solved")
    address = attached(h).address
    checked(library.vpc_release(address))
    vars(h)["_vpc"] = Attached(address)


def _idle(h: Highs, callback: object) -> Attached:
    state = attached(h)
    if not callable(callback):
        raise TypeError(f"the callback must be callable, not {type(callback).__name__}")
    if state.running:
        raise RuntimeError("a callback cannot be added while the Highs is being solved")
    return state


def _whole(name: str, value: int, least: int) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} is {value!r}, and must be a whole number") from None
    if number < least:
        raise ValueError(f"{name} is {number}, and must be at least {least}")
    return min(number, _MOST)


def _text(value: object) -> bytes | None:
    if isinstance(value, (bool, np.bool_)):
        return b"true" if value else b"false"
    return None if value is None else str(value).replace("\0", "\\0").encode()
