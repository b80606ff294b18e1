"""What the adapters for PuLP and Pyomo share: a run with callbacks in the layer's terms."""

from __future__ import annotations

import math
import numbers
import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, NamedTuple, Optional

import numpy as np

from ._attached import attached
from ._cut import Cut, flattened
from ._disjunctions import add_indicator
from ._library import highspy, library
from ._point import Vector
from ._solver import add_lazy_constraints, add_separator, set_branching_priorities

Value = Callable[[Any], float]
Callback = Callable[[Value], Optional[Iterable[Any]]]

_LIMITS = "time_limit", "mip_max_nodes"  # They hold for all runs of a solve together.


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


def set_options(h: Any, options: Mapping[str, Any]) -> None:
    """Set those that are not None. The layers ignore it when HiGHS refuses one."""
    for name, value in options.items():
        if value is None:
            continue
        if h.getOptionType(name)[1] == highspy.HighsOptionType.kDouble:
            value = float(value) if isinstance(value, numbers.Real) else value
        if h.setOptionValue(name, value) == highspy.HighsStatus.kError:
            raise ValueError(f"HiGHS cannot set the option {name} to {value!r}")


def check_loaded(h: Any, columns: int, rows: int) -> None:
    """The layers go on without a column or row that HiGHS has refused."""
    if h.getNumCol() < columns:
        raise ValueError("HiGHS refuses the bounds or the cost of a variable")
    if h.getNumRow() < rows:
        raise ValueError(
            "HiGHS refuses a constraint: look for a side that is infinite or no number, "
            "or a coefficient that reaches the option large_matrix_value, 1e15"
        )


def has_solution(h: Any) -> bool:
    return bool(h.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible)


class Layer(ABC):
    """One solve of a layer's model, which the layer has loaded into a Highs.

    A layer gives no column to a variable that is in neither the objective nor a
    constraint. When a callback names one, it gets a column, and the run starts again.
    """

    def __init__(self, h: Any) -> None:
        self.h = h
        self.added: dict[int, tuple[Any, int]] = {}  # Those, with their columns, by id.
        self._strangers: dict[int, Any] = {}
        self._start: dict[int, float] = {}  # By column.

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

    @abstractmethod
    def start_value(self, variable: Any) -> float | None:
        """Return a variable's value in the start, if there is a start and it has one."""

    @abstractmethod
    def is_single(self, item: Any) -> bool:
        """Tell whether something that can be iterated is one constraint or expression."""

    def expand(self, item: Any) -> Iterable[Any] | None:
        """Return the constraints of a container that would give its keys if iterated."""
        if isinstance(item, Mapping) and not self.is_single(item):
            return item.values()
        return None

    def kin(self, variable: Any) -> Iterable[Any]:
        """Return the variables that a callback is likely to name, if it names this one."""
        return [variable]

    def column_for(self, variable: Any) -> int:
        """Return a variable's column, which it gets now if it has none."""
        if (column := self._column(variable)) is not None:
            return column
        h, (lower, upper, integer) = self.h, self.domain(variable)
        column = int(h.getNumCol())
        self.added[id(variable)] = variable, column
        if h.addVar(lower, upper) == highspy.HighsStatus.kError:
            raise ValueError(f"HiGHS refuses the bounds of {variable}")
        if integer:
            h.setInteger(column)
        return column

    def add_constraint(self, constraint: Any, binary: Any = None) -> None:
        """Add one that the layer has passed over. With a binary, it holds where that is 1."""
        for terms, lower, upper in self._rows(constraint):
            columns = [self.column_for(variable) for variable, _ in terms]
            values = [coefficient for _, coefficient in terms]
            if binary is not None:
                row = Cut(columns, values, lower=lower, upper=upper)
                add_indicator(self.h, self.column_for(binary), row)
            else:
                rows = self.h.getNumRow()
                self.h.addRow(lower, upper, len(columns), columns, values)
                check_loaded(self.h, 0, rows + 1)

    def start_from(self, variables: Iterable[Any]) -> None:
        """Add variables that have columns to the start."""
        for variable in variables:
            column, value = self._column(variable), self.start_value(variable)
            if column is not None and value is not None:
                self._start[column] = value

    def run(
        self,
        lazy: Callback | None,
        cuts: Callback | None,
        priorities: Iterable[tuple[Any, Any]],
    ) -> None:
        h, state = self.h, attached(self.h)
        limits = {name: h.getOptionValue(name)[1] for name in _LIMITS}
        callbacks = list(state.callbacks)
        if lazy is not None:
            add_lazy_constraints(h, lambda x: self._ask("lazy", lazy, x))
        if cuts is not None:
            add_separator(h, lambda node: self._ask("cut", cuts, node.x))
        if h.getOptionValue("threads")[1]:
            library.vpc_end_threads()  # HiGHS refuses a number other than its last.
        try:
            self._run_until_all_have_columns(list(priorities), *limits.values())
        finally:
            set_options(h, limits)
            state.callbacks = callbacks

    def _run_until_all_have_columns(
        self, priorities: list[tuple[Any, Any]], seconds: float, nodes: int
    ) -> None:
        h, deadline = self.h, time.monotonic() + seconds
        while True:
            self._prepare(priorities, seconds, nodes)
            try:
                status = h.run()
                break
            except _Strangers:
                seconds = max(0.0, deadline - time.monotonic())
                if nodes < highspy.kHighsIInf:
                    nodes = max(0, nodes - max(0, h.getInfo().mip_node_count))
                self._add_strangers()
        unsolved = h.getModelStatus() == highspy.HighsModelStatus.kNotset
        if status == highspy.HighsStatus.kError and unsolved:
            raise RuntimeError("HiGHS refuses to solve this model: its log says why")

    def _prepare(
        self, priorities: list[tuple[Any, Any]], seconds: float, nodes: int
    ) -> None:
        h = self.h
        if seconds < math.inf and h.getRunTime() and not self._is_mip():
            seconds += h.getRunTime()  # An LP's clock goes on from the earlier runs.
        set_options(h, dict(zip(_LIMITS, (seconds, nodes))))
        set_branching_priorities(h, np.arange(h.getNumCol()), 0)
        ranked = {self._column(v): priority for v, priority in priorities}
        ranked.pop(None, None)
        set_branching_priorities(h, ranked.keys(), ranked.values())
        if self._start:
            columns = np.fromiter(self._start, np.int32)
            values = np.fromiter(self._start.values(), np.float64)
            status = h.setSolution(len(columns), columns, values)
            if status == highspy.HighsStatus.kError:
                raise ValueError("HiGHS refuses the values of the start")

    def _is_mip(self) -> bool:
        kinds = set(self.h.getLp().integrality_) - {highspy.HighsVarType.kContinuous}
        return bool(kinds) and not self.h.getOptionValue("solve_relaxation")[1]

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
        if not isinstance(constraints, Iterable) or self.is_single(constraints):
            raise TypeError(
                f"the {kind} callback must return a list of constraints or None, "
                f"not one {type(constraints).__name__}"
            )
        for number, constraint in enumerate(self._members(constraints)):
            try:
                cuts = [self._cut(row) for row in self._rows(constraint)]
            except (TypeError, ValueError) as cause:
                error = TypeError if isinstance(cause, TypeError) else ValueError
                message = f"constraint {number} of the {kind} callback is bad: {cause}"
                raise error(message) from None
            yield from cuts

    def _members(self, constraints: Iterable[Any]) -> Iterator[Any]:
        members = self.expand(constraints)
        for item in flattened(constraints if members is None else members):
            if self.expand(item) is None:
                yield item
            else:
                yield from self._members(item)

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
        h, earlier = self.h, len(self.added)
        best = h.getSolution().col_value if has_solution(h) else []
        while self._strangers:
            _, stranger = self._strangers.popitem()
            if self._column(stranger) is not None:
                continue
            for variable in self.kin(stranger):
                self.column_for(variable)
        new = [variable for variable, _ in list(self.added.values())[earlier:]]
        if best:  # It has passed the lazy callback without them.
            best += [self.domain(variable).nearest_zero() for variable in new]
            self._start = dict(enumerate(best))
        else:
            self.start_from(new)


def side(bound: float | None, sign: int) -> float:
    """Return a bound, for which layers have None if it is infinite."""
    return sign * math.inf if bound is None else float(bound)
