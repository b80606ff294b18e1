"""Lazy constraints, cuts and branching priorities for Pyomo."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from typing import Any

import pyomo.environ as pyo
from pyomo.contrib.solver.common.base import LegacySolverWrapper
from pyomo.contrib.solver.solvers.highs import Highs
from pyomo.core import expr
from pyomo.core.base.constraint import ConstraintData
from pyomo.repn import generate_standard_repn

from ._layer import Callback, Domain, Layer, Row, Value, check_callbacks, side

__all__ = ["Solver"]


class _Highs(Highs):  # type: ignore[misc]
    """Pyomo's own interface, whose Highs is run through a _Model."""

    name = "highs"
    lazy: Callback | None = None
    cuts: Callback | None = None
    _layer: _Model

    def solve(self, model: Any, **named: Any) -> Any:
        self._model = None  # It is loaded afresh, so no change can be missed.
        return super().solve(model, **named)

    def _reinit(self) -> None:
        callbacks = self.lazy, self.cuts
        super()._reinit()
        self.lazy, self.cuts = callbacks

    def _solve(self) -> Any:
        h, priorities = self._solver_model, list(_priorities(self._model))
        layer = self._layer = _Model(h, self._pyomo_var_to_solver_var_map)
        h.run = lambda: layer.run(self.lazy, self.cuts, priorities)
        try:
            return super()._solve()
        finally:
            del h.run

    def _get_primals(self, vars_to_load: Any = None) -> Any:
        added = self._layer.added
        if vars_to_load is None:
            values, more = super()._get_primals(), list(added.values())
        else:
            values = super()._get_primals(
                [v for v in vars_to_load if id(v) not in added]
            )
            more = [added[id(v)] for v in vars_to_load if id(v) in added]
        x = self._sol.col_value if more else []
        values.update((variable, x[column]) for variable, column in more)
        return values


class Solver(LegacySolverWrapper, _Highs):  # type: ignore[misc]
    """What SolverFactory("highs") gives, with callbacks.

    lazy(value) is called on each solution, and cuts(value) at fractional nodes.
    value(item) is the number of a variable or expression there. Both return an iterable
    of linear constraints, or None. A Suffix named priority maps variables to whole
    numbers, and those of the highest are branched on first.
    """

    def __init__(
        self, lazy: Callback | None = None, cuts: Callback | None = None, **named: Any
    ) -> None:
        check_callbacks(lazy=lazy, cuts=cuts)
        super().__init__(**named)
        self.lazy, self.cuts = lazy, cuts


def _priorities(model: Any) -> Iterator[tuple[Any, Any]]:
    """Outer blocks come last, so that their word counts."""
    for suffix in reversed(list(model.component_objects(pyo.Suffix, active=True))):
        if suffix.local_name != "priority":
            continue
        for component, priority in suffix.items():
            if component.ctype is not pyo.Var:
                raise TypeError(f"{component.name} has a priority, and is no variable")
            for variable in (
                component.values() if component.is_indexed() else [component]
            ):
                if priority is not None:
                    yield variable, priority


class _Model(Layer):
    def __init__(self, h: Any, columns: dict[int, int]) -> None:
        super().__init__(h)
        self.columns = columns

    def own_column(self, variable: Any) -> int | None:
        return self.columns.get(id(variable))

    def kin(self, variable: Any) -> Iterable[Any]:
        whole = variable.parent_component()
        return [v for v in whole.values() if not v.fixed]

    def domain(self, variable: Any) -> Domain:
        if not (variable.is_continuous() or variable.is_integer()):
            raise ValueError(f"{variable.name} is neither continuous nor an integer")
        lower, upper = variable.bounds
        return Domain(side(lower, -1), side(upper, 1), variable.is_integer())

    def evaluate(self, item: Any, read: Value) -> float:
        if not hasattr(item, "is_variable_type") or item.is_indexed():
            raise TypeError(
                "value takes one variable or expression of Pyomo, "
                f"not {type(item).__name__}"
            )
        if item.is_variable_type():
            return float(item.value) if item.fixed else read(item)
        variables = expr.identify_variables(item, include_fixed=False)
        numbers = {id(variable): read(variable) for variable in variables}
        return float(pyo.value(expr.replace_expressions(item, numbers)))

    def rows(self, constraint: Any) -> Iterable[Row]:
        if constraint is pyo.Constraint.Skip or constraint is pyo.Constraint.Feasible:
            return []
        if constraint is pyo.Constraint.Infeasible:
            return [Row([], 1, math.inf)]
        if isinstance(constraint, ConstraintData):
            constraint = constraint.expr
        if isinstance(constraint, expr.EqualityExpression):
            return [_row(*constraint.args, equal=True)]
        if isinstance(constraint, tuple) and len(constraint) == 2:
            return [_row(*constraint, equal=True)]
        if isinstance(constraint, (expr.InequalityExpression, expr.RangedExpression)):
            if constraint.strict not in (False, (False, False)):
                raise ValueError("a strict inequality cannot be held: use <= or >=")
            constraint = constraint.args
        elif not (isinstance(constraint, tuple) and len(constraint) == 3):
            raise TypeError(
                f"its type is {type(constraint).__name__}, not a constraint of Pyomo"
            )
        pairs = zip(constraint, constraint[1:])
        return [_row(a, b) for a, b in pairs if _limits(a, -1) and _limits(b, 1)]


def _limits(item: Any, sign: int) -> bool:
    if item is None:
        return False
    return bool(
        expr.is_potentially_variable(item) or pyo.value(item) != sign * math.inf
    )


def _row(left: Any, right: Any, *, equal: bool = False) -> Row:
    """Return left <= right. Fixed variables count as constants."""
    form = generate_standard_repn(left - right, quadratic=False)
    if not form.is_linear():
        raise ValueError(f"{left - right} is not linear")
    upper = -float(form.constant)
    terms = list(zip(form.linear_vars, form.linear_coefs))
    return Row(terms, upper if equal else -math.inf, upper)
