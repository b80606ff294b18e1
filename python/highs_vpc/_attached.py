"""What this package keeps on a Highs, and how the loader gets to call it.

The loader holds the options, priorities, lazy constraints and statistics, as for C.
Callbacks live on the Python object, so that they are collected with it, and the loader
learns of them only for the length of a run.
"""

from __future__ import annotations

import ctypes
import functools
import operator
import weakref
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, Optional, SupportsIndex

import numpy as np
from numpy.typing import NDArray

from ._cut import c_columns, submit
from ._library import bridge, checked, core, highspy, library, statistics_text
from ._node import Context, Node
from ._point import point

ANY_DEPTH = -1  # VPC_ANY_DEPTH of vpc.h.

Cuts = Optional[Iterable[Any]]  # Each is a Cut, or a constraint of highspy.
Separator = Callable[[Node], Cuts]
BranchingRule = Callable[[Node], Optional[SupportsIndex]]


@dataclass
class Attached:
    address: ctypes.c_void_p  # Of the C++ object.
    # Each is a function of vpc.h, with its arguments after the address.
    callbacks: list[tuple[Any, ...]] = field(default_factory=list)
    raised: list[BaseException] = field(default_factory=list)  # By them, in this run.
    running: bool = False
    # startSolve runs on a thread of highspy's, whose exception wait must raise.
    in_background: bool = False
    pending: list[BaseException] = field(default_factory=list)
    unclaimed: bool = False  # Such a run has ended, and no thread has waited for it.

    def add_separator(self, separate: Separator, frequency: int, depth: int) -> None:
        data = self._data(_at_node, _separate, separate)
        add = library.vpc_add_cut_callback
        self.callbacks.append((add, bridge.vpc_python_cut, data, frequency, depth))

    def add_rule(self, rule: BranchingRule) -> None:
        data = self._data(_at_node, _branch, rule)
        add = library.vpc_add_branching_rule
        self.callbacks.append((add, bridge.vpc_python_cut, data))

    def add_check(
        self, check: Callable[..., Cuts], keep: bool = False, context: bool = False
    ) -> None:
        data = self._data(_check, check, context)
        add = library.vpc_add_lazy_constraints
        if keep:
            add = library.vpc_add_kept_lazy_constraints
        self.callbacks.append((add, bridge.vpc_python_lazy, data))

    def has_lazy_check(self) -> bool:
        return any(entry is bridge.vpc_python_lazy for _, entry, *_ in self.callbacks)

    def register(self) -> None:
        checked(library.vpc_forget_callbacks(self.address))
        for add, entry, data, *schedule in self.callbacks:
            checked(add(self.address, entry, ctypes.py_object(data), *schedule))

    def prioritise(self, columns: NDArray[Any], priorities: NDArray[Any]) -> None:
        each = np.broadcast_to(priorities, columns.shape).astype(np.int32)
        arrays = c_columns(columns).tobytes(), each.tobytes()
        result = library.vpc_set_branching_priorities(self.address, len(each), *arrays)
        checked(result, ValueError)

    def statistics(self) -> bytes:
        return statistics_text(library.vpc_statistics_of, self.address)

    def _data(self, serve: Callable[..., None], *first: object) -> object:
        """Return a callback's data, as bridge.c reads it."""
        return functools.partial(serve, *first), self.raised


def address_of(h: object) -> ctypes.c_void_p:
    core._Highs.deleteCols(h, 0, [])
    if address := library.vpc_shown_object():
        return ctypes.c_void_p(address)
    raise RuntimeError("this highspy does not call highs_vpc, so it can have no cuts")


def attached(h: object) -> Attached:
    if not isinstance(h, highspy.Highs):
        raise TypeError(f"expected a highspy.Highs, not {type(h).__name__}")
    if "_vpc" not in vars(h):
        vars(h).setdefault("_vpc", Attached(address_of(h)))
    state: Attached = vars(h)["_vpc"]
    return state


def _at_node(
    serve: Callable[..., None], callback: object, call: int, x: bytearray, *facts: Any
) -> None:
    """Lend a node. One that the callback keeps gets its attributes while it still can."""
    node = Node(call, point(x), *facts)
    serve(callback, call, node)
    alive = weakref.ref(node)
    del node
    if kept := alive():
        kept._fetch_all()


def _separate(separate: Separator, call: int, node: Node) -> None:
    submit(call, "cut", separate(node))


def _check(
    check: Callable[..., Cuts], with_context: bool, call: int, x: bytearray, *_: Any
) -> None:
    values = point(x)
    if not with_context:
        return submit(call, "lazy", check(values))
    context = Context(call, len(values))
    context._fetch_all()
    submit(call, "lazy", check(values, context))


def _branch(rule: BranchingRule, call: int, node: Node) -> None:
    node._fetch_candidates()
    candidates, choice = node.candidates.tolist(), rule(node)
    if choice is not None:
        if isinstance(choice, bool) or not hasattr(choice, "__index__"):
            raise TypeError(f"the branching rule gave {choice!r}, not a column or None")
        if (column := operator.index(choice)) not in candidates:
            raise ValueError(
                f"the branching rule chose column {column}, which is not one of the "
                f"candidates {np.array2string(np.array(candidates), threshold=20)}"
            )
        node._ask(library.vpc_branch_on, column)


def _release(
    h: Any,
    clear: Callable[..., int] = library.vpc_clear_disjunctions,
    release: Callable[..., int] = library.vpc_release,
) -> None:
    """The loader does not see a Highs go. At Python's exit, the globals may be gone."""
    if state := h.__dict__.get("_vpc"):
        clear(state.address)
        release(state.address)


highspy.Highs.__del__ = _release
