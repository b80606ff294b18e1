"""Lazy constraints, cuts and branching priorities for PuLP 3.3 and 4."""

from __future__ import annotations

import copy
from collections.abc import Iterable, Mapping
from typing import Any

import pulp

from ._layer import Callback, Domain, Layer, Row, Value, check_callbacks, side

__all__ = ["Solver"]


class Solver(pulp.HiGHS):  # type: ignore[misc]
    """pulp.HiGHS with callbacks. It takes that class's arguments too.

    lazy(value) is called on each solution, and cuts(value) at fractional nodes.
    value(item) is the number of a variable or expression there. Both return an iterable
    of PuLP's constraints, or None. priorities maps variables to whole numbers, and those
    of the highest are branched on first.
    """

    def __init__(
        self,
        *arguments: Any,
        lazy: Callback | None = None,
        cuts: Callback | None = None,
        priorities: Mapping[Any, int] | None = None,
        **named: Any,
    ) -> None:
        check_callbacks(lazy=lazy, cuts=cuts)
        super().__init__(*arguments, **named)
        self.lazy, self.cuts, self.priorities = lazy, cuts, priorities

    def copy(self) -> Solver:
        return copy.copy(self)

    def callSolver(self, lp: Any, **_: Any) -> None:
        layer = _Problem(lp, integers=self.mip)
        layer.run(self.lazy, self.cuts, (self.priorities or {}).items())
        values = lp.solverModel.getSolution().col_value if layer.added else []
        for variable, column in layer.added.values():
            variable.varValue = values[column] if values else None


class _Problem(Layer):
    def __init__(self, lp: Any, integers: bool) -> None:
        super().__init__(lp.solverModel)
        self.integers = integers
        variables = lp.variables()
        # From PuLP 4 on, a variable belongs to one problem, and each has a column.
        self.owner = _owner(variables[0]) if variables else None
        self.columns = {id(v): j for j, v in enumerate(variables) if self.owner is None}

    def own_column(self, variable: Any) -> int | None:
        if not isinstance(variable, pulp.LpVariable):
            raise TypeError(f"{variable!r} is not a variable of PuLP")
        if self.owner is None:
            return self.columns.get(id(variable))
        if _owner(variable) != self.owner:
            raise ValueError(f"{variable.name} is a variable of another problem")
        if variable.id >= self.h.getNumCol():
            raise ValueError(f"{variable.name} was added during the solve")
        return int(variable.id)

    def domain(self, variable: Any) -> Domain:
        integer = self.integers and variable.cat == pulp.LpInteger
        return Domain(side(variable.lowBound, -1), side(variable.upBound, 1), integer)

    def evaluate(self, item: Any, read: Value) -> float:
        if isinstance(item, pulp.LpVariable):
            return read(item)
        if not isinstance(item, (pulp.LpAffineExpression, pulp.LpConstraint)):
            raise TypeError(
                f"value takes a variable or expression of PuLP, not {type(item).__name__}"
            )
        return float(item.constant + sum(a * read(v) for v, a in item.items()))

    def rows(self, constraint: Any) -> Iterable[Row]:
        if not isinstance(constraint, (pulp.LpAffineExpression, pulp.LpConstraint)):
            raise TypeError(
                f"its type is {type(constraint).__name__}, not a constraint of PuLP"
            )
        if getattr(constraint, "sense", None) is None:
            raise TypeError("it is an expression, and needs <=, >= or ==")
        sides = side(constraint.getLb(), -1), side(constraint.getUb(), 1)
        return [Row(list(constraint.items()), *sides)]


def _owner(variable: Any) -> int | None:
    inner = getattr(variable, "_var", None)
    return None if inner is None else int(inner.model_identity())
