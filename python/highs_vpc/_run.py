"""Stands in for highspy's run, which all of its ways to solve end in."""

from __future__ import annotations

import ctypes
import functools
import os
import signal
import threading
from collections.abc import Callable
from typing import Any

from ._attached import Attached, address_of, attached
from ._library import bridge, core, highspy, library


def stops_at_ctrl_c() -> bool:
    # A program with a handler of its own may want the solve to go on.
    return (
        threading.current_thread() is threading.main_thread()
        and signal.getsignal(signal.SIGINT) is signal.default_int_handler
    )


def solve(state: Attached, run: Callable[[], Any]) -> Any:
    """Return run(), which must run the state's Highs. That gets the callbacks."""
    if state.running:
        raise RuntimeError("this Highs is being solved, and cannot be run again yet")
    try:
        state.running = True
        state.register()
        function = ctypes.py_object(run)
        status = bridge.vpc_python_run(function, state.address, stops_at_ctrl_c())
        if state.raised:
            raise state.raised[0]
        if error := library.vpc_last_error(state.address):
            raise RuntimeError(error.decode(errors="replace"))
        return status
    finally:
        try:
            library.vpc_forget_callbacks(state.address)
        finally:  # Ctrl-C may come just now.
            state.running = False
            state.raised.clear()


_stock_run = core._Highs.run
_stock_start = highspy.Highs.startSolve
_stock_cancel = highspy.Highs.cancelSolve
_stock_wait = highspy.Highs.wait
_stock_join = highspy.Highs.joinSolve


@functools.wraps(_stock_run)
def _run(self: object) -> Any:
    is_plain = not isinstance(self, highspy.Highs)  # It can hold no attributes.
    state = Attached(address_of(self)) if is_plain else attached(self)
    in_background, state.in_background = state.in_background, False
    try:
        return solve(state, functools.partial(_stock_run, self))
    except BaseException as exception:
        if not in_background:
            raise
        state.pending.append(exception)
        return core.HighsStatus.kError
    finally:
        state.unclaimed = in_background


@functools.wraps(_stock_start)
def _start(self: object) -> Any:
    state = attached(self)
    state.in_background = True
    try:
        return _stock_start(self)
    except Exception:
        state.in_background = False
        raise


@functools.wraps(_stock_cancel)
def _cancel(self: Any) -> None:
    _stock_cancel(self)
    # HiGHS polls highspy's flag neither in sub-MIPs nor while it looks for symmetries.
    if self.HandleUserInterrupt:
        library.vpc_interrupt(attached(self).address)


def _raising_pending(wait: Callable[..., Any]) -> Callable[..., Any]:
    @functools.wraps(wait)
    def wait_and_raise(self: object, *arguments: Any, **named: Any) -> Any:
        result = wait(self, *arguments, **named)
        state = attached(self)
        if state.unclaimed:
            state.unclaimed = False
            library.vpc_adopt_statistics(state.statistics())
        if state.pending:
            raise state.pending.pop(0)
        return result

    return wait_and_raise


def _renew_locks() -> None:
    """highspy's are shared by all objects, and one is held throughout a startSolve."""
    highspy.Highs._Highs__solver_stopped = threading.RLock()
    highspy.Highs._Highs__solver_started = threading.Lock()


os.register_at_fork(after_in_child=_renew_locks)
core._Highs.run = _run
highspy.Highs.startSolve = _start
highspy.Highs.cancelSolve = _cancel
highspy.Highs.wait = _raising_pending(_stock_wait)
highspy.Highs.joinSolve = _raising_pending(_stock_join)
