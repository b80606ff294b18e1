"""Has the engine work on a model, in a task that is not a run of HiGHS."""

from __future__ import annotations

import base64
import ctypes
import functools
import json
import math
import os
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from ._attached import attached
from ._library import bridge, checked, library
from ._run import stops_at_ctrl_c
from ._solver import lazy_constraints

if TYPE_CHECKING:
    from highspy import Highs

_EXCEPTIONS = {"ValueError": ValueError, "RuntimeError": RuntimeError}


def for_json(values: Any) -> Any:
    """JSON has no infinity, and so the greatest float stands for it."""
    return np.clip(values, -sys.float_info.max, sys.float_info.max).tolist()


def from_json(value: float) -> float:
    return value * math.inf if abs(value) == sys.float_info.max else float(value)


def path_for_json(path: str | os.PathLike[str]) -> str:
    """A file's name need not be UTF-8."""
    return base64.b64encode(os.fsencode(path)).decode()


def has_lazy_constraints(h: Highs) -> bool:
    return attached(h).has_lazy_check() or bool(lazy_constraints(h))


def _tell(watch: Callable[..., None], _call: int, numbers: bytearray, *_: Any) -> None:
    watch(*np.frombuffer(numbers).tolist())


def ask(h: Highs, watch: Callable[..., None] = lambda *_: None, **task: object) -> Any:
    """Return the result of a task on h's model. Ctrl-C ends it early, and is raised."""
    state = attached(h)
    if state.running:
        raise RuntimeError("this Highs is being solved")
    request = json.dumps(task).encode()
    raised: list[BaseException] = []
    data = ctypes.py_object((functools.partial(_tell, watch), raised))
    call = functools.partial(
        library.vpc_ask, state.address, request, bridge.vpc_python_lazy, data
    )
    try:
        state.running = True
        function = ctypes.py_object(call)
        text = bridge.vpc_python_run(function, state.address, stops_at_ctrl_c())
    finally:
        state.running = False
    if raised:
        raise raised[0]
    checked(-1 if text is None else 0)
    answer = json.loads(text)
    if "errno" in answer:
        raise OSError(answer["errno"], answer["error"])
    if "error" in answer:
        error = _EXCEPTIONS[answer["exception"]](answer["error"])
        if "point" in answer:
            vars(error)["point"] = np.array(answer["point"], np.float64)
        raise error
    return answer["result"]
