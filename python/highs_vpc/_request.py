"""Sends a model to the engine for a task that is not a run of HiGHS."""

from __future__ import annotations

import ctypes
import functools
import json
import math
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from ._attached import attached
from ._library import bridge, checked, core, library
from ._run import stops_at_ctrl_c

if TYPE_CHECKING:
    from highspy import Highs

_EXCEPTIONS = {"ValueError": ValueError, "RuntimeError": RuntimeError}


def for_json(values: Any) -> Any:
    """JSON has no infinity, and so the greatest float stands for it."""
    return np.clip(values, -sys.float_info.max, sys.float_info.max).tolist()


def from_json(value: float) -> float:
    return value * math.inf if abs(value) == sys.float_info.max else float(value)


def _model(h: Highs) -> dict[str, Any]:
    if h.getHessianNumNz():
        raise ValueError("the objective is quadratic, and only linear models are taken")
    h.ensureColwise()
    lp = h.getLp()
    matrix, count = lp.a_matrix_, lp.num_col_
    if not np.isfinite(lp.col_cost_).all():
        raise ValueError("a cost is infinite")
    return {
        "maximize": lp.sense_ == core.ObjSense.kMaximize,
        "offset": lp.offset_,
        "names": (list(lp.col_names_) + [""] * count)[:count],
        "kinds": [int(kind) for kind in lp.integrality_] or [0] * count,
        "cost": for_json(lp.col_cost_),
        "lower": for_json(lp.col_lower_),
        "upper": for_json(lp.col_upper_),
        "rowLower": for_json(lp.row_lower_),
        "rowUpper": for_json(lp.row_upper_),
        "start": list(matrix.start_),
        "index": list(matrix.index_),
        "value": for_json(matrix.value_),
    }


def _tell(watch: Callable[..., None], _call: int, numbers: bytearray, *_: Any) -> None:
    watch(*np.frombuffer(numbers).tolist())


def ask(h: Highs, watch: Callable[..., None], **task: object) -> Any:
    """Return the result of a task on h's model. Ctrl-C ends it early, and is raised."""
    state = attached(h)
    if state.running:
        raise RuntimeError("this Highs is being solved")
    request = json.dumps({"model": _model(h), **task}).encode()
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
        raise _EXCEPTIONS[answer["exception"]](answer["error"])
    return answer["result"]
