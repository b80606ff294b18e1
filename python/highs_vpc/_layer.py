"""What the adapters for PuLP and Pyomo share: a run with callbacks in the layer's terms."""

from __future__ import annotations

import math
import numbers
import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple, Optional

import numpy as np

from ._attached import LazyCheck, attached
from ._columns import ByColumn
from ._cut import Cut, flattened
from ._library import highspy
from ._point import Vector
from ._solver import add_separator, set_branching_priorities

Value = Callable[[Any], float]
Callback = Callable[[Value], Optional[Iterable[Any]]]


class Domain(NamedTuple):
    lower: float
    upper: float
    integer: bool

    def nearest_zero(self) -> float:
        lower, upper = self.lower, self.upper
        if self.integer:
            lower, upper = float(np.ceil(lower)), float(np.floor(upper))
        return min(max(0.0, lower), upper)


class Row(NamedTuple):
    terms: list[tuple[Any, float]]  # Of the layer's variables.
    lower: float
    upper: float


class _Strangers(Exception):
    """A callback has named variables that have no column."""


def check_callbacks(**callbacks: object) -> None:
    for name, callback in callbacks.items():
        if callback is not None and not callable(callback):
            raise TypeError(f"{name} must be callable, not {type(callback).__name__}")


class Layer(ABC):
    """One solve of a layer's model, which the layer has loaded into a Highs.

    A layer gives no column to a variable that is in neither the objective nor a
    constraint. When a callback names one, it gets a column, and the run starts again.
    """

    def __init__(self, h: Any) -> None:
        self.h = h
        self.added: dict[int, tuple[Any, int]] = {}  # Those, with their columns, by id.
        self._strangers: dict[int, Any] = {}

    @abstractmethod
    def own_column(self, variable: Any) -> int | None:
        """Return the column that the layer has given a variable."""

    @abstractmethod
    def domain(self, variable: Any) -> Domain: ...

    @abstractmethod
    def evaluate(self, item: Any, read: Value) -> float:
        """Return the value of a variable or expression, from those of variables."""

    @abstractmethod
    def rows(self, constraint: Any) -> Iterable[Row]:
        """Return a constraint as rows, or raise a TypeError or ValueError."""

    def kin(self, variable: Any) -> Iterable[Any]:
        """Return the variables that a callback is likely to name, if it names this one."""
        return [variable]

    def run(
        self,
        lazy: Callback | None,
        cuts: Callback | None,
        priorities: Iterable[tuple[Any, Any]],
    ) -> Any:
        h, state, priorities = self.h, attached(self.h), list(priorities)
        limit, start = h.getOptionValue("time_limit")[1], time.monotonic()
        checks, separators = list(state.checks), list(state.separators)
        if lazy is not None:
            state.checks.append(LazyCheck(lambda x: self._ask("lazy", lazy, x)))
        if cuts is not None:
            add_separator(h, lambda node: self._ask("cut", cuts, node.x))
        try:
            while True:
                state.by_column = ByColumn()
                ranked = {self._column(v): priority for v, priority in priorities}
                ranked.pop(None, None)
                set_branching_priorities(h, ranked.keys(), ranked.values())
                try:
                    return highspy.Highs.run(h)
                except _Strangers:
                    self._add_strangers()
                left = max(0.0, limit - (time.monotonic() - start))
                h.setOptionValue("time_limit", left)
        finally:
            h.setOptionValue("time_limit", limit)
            state.checks, state.separators = checks, separators

    def _column(self, variable: Any) -> int | None:
        column = self.own_column(variable)
        if column is None and id(variable) in self.added:
            return self.added[id(variable)][1]
        return column

    def _ask(self, kind: str, callback: Callback, x: Vector) -> list[Cut]:
        values = x.tolist()

        def read(variable: Any) -> float:
            if (column := self._column(variable)) is not None:
                return float(values[column])
            self._strangers[id(variable)] = variable
            return self.domain(variable).nearest_zero()

        def value(item: Any) -> float:
            if isinstance(item, numbers.Real):
                return float(item)
            return self.evaluate(item, read)

        cuts = list(self._cuts(kind, callback(value)))
        if self._strangers:
            raise _Strangers
        return cuts

    def _cuts(self, kind: str, constraints: Iterable[Any] | None) -> Iterator[Cut]:
        if constraints is None:
            return
        if not isinstance(constraints, Iterable) or hasattr(constraints, "sense"):
            raise TypeError(
                f"the {kind} callback must return a list of constraints or None, "
                f"not one {type(constraints).__name__}"
            )
        for number, constraint in enumerate(flattened(constraints)):
            try:
                cuts = [self._cut(row) for row in self._rows(constraint)]
            except (TypeError, ValueError) as cause:
                error = TypeError if isinstance(cause, TypeError) else ValueError
                message = f"constraint {number} of the {kind} callback is bad: {cause}"
                raise error(message) from None
            yield from cuts

    def _rows(self, constraint: Any) -> Iterable[Row]:
        if not isinstance(constraint, (bool, np.bool_)):
            return self.rows(constraint)
        if constraint:  # As from an empty sum.
            return []
        raise TypeError("it is False, as it compares no variables")

    def _cut(self, row: Row) -> Cut:
        columns, values = [], []
        for variable, coefficient in row.terms:
            if (column := self._column(variable)) is None:
                self._strangers[id(variable)] = variable
            else:
                columns.append(column)
                values.append(coefficient)
        return Cut(columns, values, lower=row.lower, upper=row.upper)

    def _add_strangers(self) -> None:
        h = self.h
        while self._strangers:
            _, stranger = self._strangers.popitem()
            if self._column(stranger) is not None:
                continue
            for variable in self.kin(stranger):
                if self._column(variable) is None:
                    lower, upper, integer = self.domain(variable)
                    self.added[id(variable)] = variable, h.getNumCol()
                    if h.addVar(lower, upper) == highspy.HighsStatus.kError:
                        raise ValueError(f"HiGHS refuses the bounds of {variable}")
                    if integer:
                        h.setInteger(h.getNumCol() - 1)


def side(bound: float | None, sign: int) -> float:
    """Return a bound, for which layers have None if it is infinite."""
    return sign * math.inf if bound is None else float(bound)
