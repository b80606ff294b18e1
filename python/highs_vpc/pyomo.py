"""Lazy constraints, cuts, branching priorities, sets and disjunctions for Pyomo."""

from __future__ import annotations

import io
import math
import numbers
import weakref
from collections.abc import Iterable, Iterator
from typing import Any

import pyomo.environ as pyo
from pyomo.contrib.solver.common.base import LegacySolverWrapper
from pyomo.contrib.solver.solvers.highs import Highs
from pyomo.core import expr
from pyomo.core.base.block import BlockData
from pyomo.core.base.constraint import ConstraintData
from pyomo.core.base.indexed_component import IndexedComponent
from pyomo.gdp import Disjunct, Disjunction
from pyomo.repn import generate_standard_repn
from pyomo.repn.util import categorize_valid_components

from ._layer import (
    Callback,
    Domain,
    Layer,
    Row,
    Value,
    check_callbacks,
    check_loaded,
    set_options,
    side,
)
from ._library import highspy
from ._pyomo_disjunctions import add_disjunctions, add_sets, disjuncts
from ._solver import recorded

__all__ = ["Solver"]

# Pyomo's interface would pass over any other active component, such as a LogicalConstraint.
_IN_DISJUNCT = {pyo.Block, pyo.Constraint, pyo.Suffix, Disjunct, Disjunction}
_IN_MODEL = _IN_DISJUNCT | {pyo.Objective, pyo.SOSConstraint}

_statistics: weakref.WeakKeyDictionary[Any, bytes | None] = weakref.WeakKeyDictionary()


class _Highs(Highs):  # type: ignore[misc]
    """Pyomo's own interface, whose Highs is run through a _Model.

    Pyomo's takes over the process's output to get HiGHS's log. That would swallow what
    callbacks and other threads print, so the log comes by a callback here.
    """

    name = "highs"
    lazy: Callback | None = None
    cuts: Callback | None = None
    _layer: _Model

    def solve(self, model: Any, **named: Any) -> Any:
        self._model = None  # It is loaded afresh, so no change can be missed.
        try:
            return super().solve(model, **named)
        finally:
            self._active_config = self.config

    def set_instance(self, model: Any) -> None:
        _check_components(model)
        if self._last_results_object is not None:
            self._last_results_object.solution_loader.invalidate()
        self._reinit()
        self._model, self._solver_model = model, highspy.Highs()
        self._log = io.StringIO()
        streams = [self._log, *self._active_config.tee]
        self._solver_model.setOptionValue("log_to_console", False)
        self._solver_model.cbLogging.subscribe(lambda event: _write(streams, event))
        self._set_options()  # Some, such as infinite_bound, act on what is loaded.
        self.add_block(model)
        if self._objective is None:
            self.set_objective(None)

    def _reinit(self) -> None:
        """Pyomo's runs the constructor again, which would set the config to its defaults."""
        names = "config", "options", "name", "lazy", "cuts"
        kept = {name: self.__dict__.pop(name) for name in names if name in vars(self)}
        self.config = self.CONFIG()
        super()._reinit()
        self.__dict__.update(kept)

    def _set_options(self) -> None:
        config = self._active_config
        options = {
            "threads": config.threads,
            "time_limit": config.time_limit,
            "mip_rel_gap": config.rel_gap,
            "mip_abs_gap": config.abs_gap,
        }
        set_options(self._solver_model, options | dict(config.solver_options.items()))

    def _solve(self) -> Any:
        h, config = self._solver_model, self._active_config
        columns = self._pyomo_var_to_solver_var_map
        check_loaded(h, len(columns), len(self._pyomo_con_to_solver_con_map))
        warm = getattr(config, "warmstart_discrete_vars", False)
        self._layer = _Model(h, columns, warm)
        add_sets(self)
        add_disjunctions(self._layer, self._model)
        known = *self._vars.values(), *self._layer.added.values()
        self._layer.start_from(variable for variable, *_ in known)
        h.HandleKeyboardInterrupt = True  # Only so does Ctrl-C stop an LP.
        config.timer.start("optimize")
        try:
            self._layer.run(self.lazy, self.cuts, _priorities(self._model))
        finally:
            config.timer.stop("optimize")
            _statistics[self._model] = recorded(h)
        return self._postsolve(self._log)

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

    def solve(self, model: Any, *arguments: Any, **named: Any) -> Any:
        """The arguments hold for this call. What they leave open comes from the config."""
        if named.get("solnfile") is not None:
            raise ValueError("solnfile is not supported: use the option solution_file")
        config = self.config
        chosen = {value.name() for value in config.user_values()}
        # Pyomo's solve has defaults for these, which would override the config.
        for name in "tee", "load_solutions", "raise_exception_on_nonoptimal_result":
            if name in chosen and not arguments:
                named.setdefault(name, config[name])
        # An assignment to self.config would only copy the values into it.
        self.__dict__["config"] = config(preserve_implicit=True)
        try:
            return super().solve(model, *arguments, **named)
        finally:
            self.__dict__["config"] = self._active_config = config


@recorded.register(Highs)
def _of_solver(solver: Any) -> bytes | None:
    return None if solver._solver_model is None else recorded(solver._solver_model)


@recorded.register(BlockData)
def _of_model(model: Any) -> bytes | None:
    return _statistics.get(model)


def _write(streams: list[Any], event: Any) -> None:
    for stream in streams:
        stream.write(event.message)
        stream.flush()


def _check_components(model: Any) -> None:
    for block in model, *disjuncts(model):
        valid = _IN_MODEL if block is model else _IN_DISJUNCT
        _, others = categorize_valid_components(block, active=True, valid=valid)
        if others:
            names = (f"the {kind.__name__} {of[0].name}" for kind, of in others.items())
            raise ValueError(
                f"HiGHS cannot take {', '.join(names)}: transform the model, "
                "as by core.logical_to_linear"
            )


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
    def __init__(self, h: Any, columns: dict[int, int], warm: bool) -> None:
        super().__init__(h)
        self.columns, self.warm = columns, warm

    def own_column(self, variable: Any) -> int | None:
        return self.columns.get(id(variable))

    def start_value(self, variable: Any) -> float | None:
        return variable.value if self.warm and variable.is_integer() else None

    def is_single(self, item: Any) -> bool:
        return isinstance(item, IndexedComponent) and not item.is_indexed()

    def expand(self, item: Any) -> Iterable[Any] | None:
        if isinstance(item, IndexedComponent) and not self.is_single(item):
            return list(item.values())
        return super().expand(item)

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
        if isinstance(constraint, tuple) and all(map(_is_plain, constraint)):
            raise TypeError(f"{constraint} has no variable, and looks like an index")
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


def _is_plain(item: Any) -> bool:
    return isinstance(item, (numbers.Number, str))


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
