"""What this package keeps on a Highs, and how the loader gets to call it."""

from __future__ import annotations

import functools
import operator
import weakref
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Optional, SupportsIndex

import numpy as np

from ._columns import ByColumn
from ._cut import submit
from ._library import bridge, checked, core, highspy, library
from ._node import Context, Node
from ._point import point

ANY_DEPTH = -1  # VPC_ANY_DEPTH of vpc.h.

Cuts = Optional[Iterable[Any]]  # Each is a Cut, or a constraint of highspy.
Separator = Callable[[Node], Cuts]
BranchingRule = Callable[[Node], Optional[SupportsIndex]]


class LazyCheck(NamedTuple):
    call: Callable[..., Cuts]
    keep: bool = False
    context: bool = False


@dataclass
class Attached:
    separators: list[tuple[Separator, int, int]] = field(default_factory=list)
    checks: list[LazyCheck] = field(default_factory=list)
    rules: list[BranchingRule] = field(default_factory=list)
    by_column: ByColumn = field(default_factory=ByColumn)
    options: dict[bytes, bytes] = field(default_factory=dict)
    statistics: bytes | None = None
    running: bool = False
    # startSolve runs on a thread of highspy's, whose exception wait must raise.
    in_background: bool = False
    pending: list[BaseException] = field(default_factory=list)
    unclaimed: bool = False  # Such a run has ended, and no thread has waited for it.

    def register(self, key: int, raised: list[BaseException]) -> list[object]:
        """Tell the loader of it all. What is returned must outlive the run."""
        held: list[object] = []

        def hold(serve: Callable[..., None], *first: object) -> object:
            held.append((functools.partial(serve, *first), raised))
            return held[-1]

        self.by_column.lend(key)
        for name, value in self.options.items():
            checked(library.vpc_configure(key, name, value))
        at_node, lazy = bridge.vpc_python_cut, bridge.vpc_python_lazy
        for separate, *when in self.separators:
            data = hold(_at_node, _separate, separate)
            checked(library.vpc_add_cut_callback(key, at_node, data, *when))
        for rule in self.rules:
            data = hold(_at_node, _branch, rule)
            checked(library.vpc_add_branching_rule(key, at_node, data))
        for check in self.checks:
            add = library.vpc_add_lazy_constraints
            if check.keep:
                add = library.vpc_add_kept_lazy_constraints
            checked(add(key, lazy, hold(_check, check)))
        return held


def attached(h: object) -> Attached:
    if not isinstance(h, highspy.Highs):
        raise TypeError(f"expected a highspy.Highs, not {type(h).__name__}")
    state: Attached = vars(h).get("_vpc") or vars(h).setdefault("_vpc", Attached())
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


def _check(check: LazyCheck, call: int, x: bytearray, *_: Any) -> None:
    values = point(x)
    if not check.context:
        return submit(call, "lazy", check.call(values))
    context = Context(call, len(values))
    context._fetch_all()
    submit(call, "lazy", check.call(values, context))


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
        checked(library.vpc_branch_on(call, column))


def _state_of(h: object) -> Attached | None:
    state: Attached | None = getattr(h, "_vpc", None)
    return state


def _following(delete: Callable[..., Any]) -> Callable[..., Any]:
    @functools.wraps(delete)
    def delete_and_follow(self: Any, count: int, columns: Any) -> Any:
        before, status = self.getNumCol(), delete(self, count, columns)
        if (state := _state_of(self)) and self.getNumCol() < before:
            stays = np.ones(before, np.bool_)
            stays[np.asarray(columns, dtype=np.int32).ravel()[:count]] = False
            state.by_column.follow(stays)
        return status

    return delete_and_follow


def _forgetting(replace: Callable[..., Any]) -> Callable[..., Any]:
    @functools.wraps(replace)
    def forget_and_replace(self: Any, *arguments: Any, **named: Any) -> Any:
        if state := _state_of(self):
            state.by_column = ByColumn()
        return replace(self, *arguments, **named)

    return forget_and_replace


for _name in "deleteCols", "deleteVars":
    setattr(core._Highs, _name, _following(getattr(core._Highs, _name)))
for _name in "clear", "clearModel", "passModel", "readModel":
    setattr(core._Highs, _name, _forgetting(getattr(core._Highs, _name)))
