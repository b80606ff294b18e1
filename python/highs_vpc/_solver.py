"""The functions that take a highspy.Highs."""

from __future__ import annotations

import ctypes
import json
import operator
from typing import TYPE_CHECKING, Any

import numpy as np

from ._library import checked, library
from ._run import STATISTICS_BYTES, Attached, LazyCheck, Separator, attached

if TYPE_CHECKING:
    from highspy import Highs

_ANY_DEPTH = -1
_MOST = 2**31 - 1  # Of a C int. No tree is deeper.


def add_separator(
    h: Highs, separate: Separator, *, frequency: int = 1, max_depth: int | None = None
) -> None:
    """Have h's later runs call separate(node) at fractional nodes, for cuts.

    It returns any iterable of Cuts, or None. They must hold at every solution. It is
    called at the depths that are multiples of frequency, up to max_depth; the root is at
    0. An exception or a bad cut stops the solve, and the run raises it.
    """
    state = _idle(h, separate)
    step = _whole("frequency", frequency, 1)
    depth = _ANY_DEPTH if max_depth is None else _whole("max_depth", max_depth, 0)
    state.separators.append((separate, step, depth))


def add_lazy_constraints(h: Highs, check: LazyCheck) -> None:
    """Have h's later runs call check(x) on each solution before they accept it.

    It returns any iterable of Cuts, or None. They become part of the model for that run,
    and reject x if it violates one by more than mip_feasibility_tolerance. x has its
    integers rounded. An exception or a bad cut stops the solve, and the run raises it.
    """
    _idle(h, check).checks.append(check)


def configure(h: Highs | None = None, **options: str | float | bool | None) -> None:
    """Set options of `vpc solve` for h, or without h the default for all solves.

    They have the names of its flags, and mode is --vpc. None unsets one. If any is
    wrong, a ValueError says why and none is set.
    """
    own = None if h is None else attached(h).options
    texts = {
        (b"mode" if name == "vpc" else name.encode()): _text(value)
        for name, value in options.items()
    }
    trial = id(texts)  # An address that no Highs has.
    try:
        for name, text in texts.items():
            checked(library.vpc_configure(trial, name, text), ValueError)
    finally:
        library.vpc_release(trial)
    for name, text in texts.items():
        if own is None:
            checked(library.vpc_configure(None, name, text))
        elif text is None:
            own.pop(name, None)
        else:
            own[name] = text


def statistics(h: Highs | None = None) -> dict[str, Any]:
    """Return what the separator and the callbacks did in h's last run.

    Without h, it is the last solve of any object. All is zero before the first.
    """
    buffer = ctypes.create_string_buffer(STATISTICS_BYTES)
    if h is None:
        library.vpc_statistics(buffer, len(buffer))
    elif text := attached(h).statistics:
        buffer.value = text
    else:
        library.vpc_statistics_of(None, buffer, len(buffer))
    result: dict[str, Any] = json.loads(buffer.value)
    return result


def release(h: Highs) -> None:
    """Forget h's callbacks, options and statistics."""
    if attached(h).running:
        raise RuntimeError("a Highs cannot be released while it is being solved")
    del vars(h)["_vpc"]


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
