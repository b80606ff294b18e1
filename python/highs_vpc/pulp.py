"""Lazy constraints, cuts, branching priorities and sets for PuLP 3.3 and 4."""

from __future__ import annotations

import contextlib
import copy
import functools
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np
import pulp

from ._disjunctions import add_sos, by_weight, clear_disjunctions
from ._layer import (
    Callback,
    Domain,
    Layer,
    Row,
    Value,
    check_callbacks,
    check_loaded,
    has_solution,
    set_options,
    side,
)
from ._library import highspy
from ._solver import recorded

__all__ = ["Solver"]

_BEFORE_4 = not hasattr(pulp.HiGHS, "configureSolver")
_CALLBACKS = "lazy", "cuts", "callbackTuple", "callbacksToActivate"  # JSON has none.


class Solver(pulp.HiGHS):  # type: ignore[misc]
    """pulp.HiGHS with callbacks. It takes that class's arguments too.

    lazy(value) is called on each solution, and cuts(value) at fractional nodes.
    value(item) is the number of a variable or expression there. Both return an iterable
    of PuLP's constraints, or None. priorities maps variables or their names to whole
    numbers, and those of the highest are branched on first.
    """

    name = "HiGHS_VPC"  # By which pulp.getSolverFromDict finds the class.
    _statistics: bytes | None = None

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

    def __getstate__(self) -> dict[str, Any]:
        """Return a copy's attributes. PuLP 4 cannot copy a variable, so it gets the names."""
        return vars(self) | {
            "priorities": self.priorities if _BEFORE_4 else _by_name(self.priorities),
            "options": list(self.options),
            "optionsDict": dict(self.optionsDict),
            "_statistics": None,
        }

    def copy(self) -> Solver:
        return copy.copy(self)

    def toDict(self) -> dict[str, Any]:
        names = "timeLimit", "gapRel", "gapAbs", "threads", *_CALLBACKS
        more = {name: getattr(self, name) for name in names}
        more["priorities"] = _by_name(self.priorities)
        given = {name: value for name, value in more.items() if value is not None}
        return dict(super().toDict(), **given)

    def toJson(self, filename: str, *arguments: Any, **named: Any) -> None:
        for name in _CALLBACKS:
            if getattr(self, name) is not None:
                raise pulp.PulpSolverError(f"JSON cannot hold the callback {name}")
        super().toJson(filename, *arguments, **named)

    to_dict, to_json = toDict, toJson

    def buildStats(self, *arguments: Any, **named: Any) -> Any:
        """PuLP 4's report holds toDict's result, and must stay fit for JSON."""
        report = super().buildStats(*arguments, **named)
        for name in _CALLBACKS:
            report.solver_options.pop(name, None)
        return report

    def canUpdate(self, lp: Any) -> bool:
        """PuLP 4's resolve would keep an option that has been unset since."""
        built = getattr(getattr(lp, "solverModel", None), "_vpc_settings", None)
        return built == (self.mip, self._options())

    def callSolver(self, lp: Any, *, changes: Any = None) -> None:
        h, options = lp.solverModel, self._options()
        set_options(h, options)
        h._vpc_settings = self.mip, options
        check_loaded(h, len(lp.variables()), lp.numConstraints())
        if _BEFORE_4:
            _restore_objective(lp)
        warm = bool(self.optionsDict.get("warmStart"))
        layer = _Problem(lp, integers=self.mip, warm=warm)
        layer.add_sets(lp)
        layer.start_from(lp.variables() if warm else [])
        try:
            layer.run(self.lazy, self.cuts, _by_variable(self.priorities, lp))
        finally:
            self._statistics = recorded(h)
        layer.load_added()

    def findSolutionValues(self, lp: Any, *result: Any) -> tuple[Any, Any]:
        h = lp.solverModel
        optimal = h.getModelStatus() == highspy.HighsModelStatus.kOptimal
        solved = optimal or has_solution(h)
        if not _BEFORE_4:
            status, claimed = super().findSolutionValues(lp, *result)
            return status, claimed and solved
        if solved:
            # It looks the status up last, in a table that lacks the limit on nodes.
            with contextlib.suppress(KeyError):
                super().findSolutionValues(lp)
        else:
            for variable in lp.variables():
                variable.varValue = None
        return _statuses_before_4(h.getModelStatus(), solved)

    def _options(self) -> dict[str, Any]:
        """Return all settings as options of HiGHS."""
        named = dict(self.optionsDict)
        named.pop("warmStart", None)
        log = named.pop("logPath", None)
        options = {
            "output_flag": True if log else None,
            "log_to_console": bool(self.msg),
            "log_file": log and str(log),
            "mip_rel_gap": self.gapRel,
            "mip_abs_gap": self.gapAbs,
            "threads": self.threads,
            "time_limit": self.timeLimit,
        }
        for text in self.options:
            name, equals, value = text.partition("=")
            if not equals:
                raise ValueError(f"the option {text!r} must have the form name=value")
            options[name.strip(" -")] = value.strip()
        return options | named


@recorded.register(Solver)
def _of_solver(solver: Solver) -> bytes | None:
    return solver._statistics


@recorded.register(pulp.LpProblem)
def _of_problem(lp: Any) -> bytes | None:
    h = getattr(lp, "solverModel", None)
    return None if h is None else recorded(h)


def _by_name(priorities: Mapping[Any, int] | None) -> dict[str, int] | None:
    if priorities is None:
        return None
    return {getattr(key, "name", key): rank for key, rank in priorities.items()}


def _by_variable(
    priorities: Mapping[Any, int] | None, lp: Any
) -> list[tuple[Any, int]]:
    if not priorities:
        return []
    known = {variable.name: variable for variable in lp.variables()}
    for key in priorities:
        if isinstance(key, str) and key not in known:
            raise ValueError(f"{key} has a priority, and is no variable of the problem")
    return [(known[k] if isinstance(k, str) else k, p) for k, p in priorities.items()]


def _restore_objective(lp: Any) -> None:
    """PuLP 3 negates a maximum and drops the constant, on which gaps and cutoffs depend."""
    h, costs = lp.solverModel, [lp.objective.get(v, 0.0) for v in lp.variables()]
    h.changeColsCost(len(costs), np.arange(len(costs)), np.array(costs, np.float64))
    h.changeObjectiveOffset(lp.objective.constant)
    if lp.sense == pulp.LpMaximize:
        h.changeObjectiveSense(highspy.ObjSense.kMaximize)


def _statuses_before_4(status: Any, solved: bool) -> tuple[int, int]:
    """As with CBC, a solution at a limit is Optimal but only IntegerFeasible."""
    of = highspy.HighsModelStatus
    none = pulp.LpSolutionNoSolutionFound
    final = {
        of.kOptimal: (pulp.LpStatusOptimal, pulp.LpSolutionOptimal),
        of.kInfeasible: (pulp.LpStatusInfeasible, pulp.LpSolutionInfeasible),
        of.kUnbounded: (pulp.LpStatusUnbounded, pulp.LpSolutionUnbounded),
        of.kUnboundedOrInfeasible: (pulp.LpStatusUndefined, none),
        of.kUnknown: (pulp.LpStatusNotSolved, none),
    }
    if status in final:
        return final[status]
    if solved:
        return pulp.LpStatusOptimal, pulp.LpSolutionIntegerFeasible
    return pulp.LpStatusNotSolved, none


def _sets(lp: Any) -> list[tuple[int, list[Any]]]:
    """Return the kind and the members of each."""
    if _BEFORE_4:
        groups = [(k, s) for k, of in ((1, lp.sos1), (2, lp.sos2)) for s in of.values()]
        return [(kind, by_weight(members.items())) for kind, members in groups]
    groups = lp._model.sos_export()
    variables = lp.variables() if groups else []
    return [(kind, [variables[j] for j in by_weight(of)]) for kind, _, of in groups]


def _with_sets(solve: Callable[..., Any]) -> Callable[..., Any]:
    @functools.wraps(solve)
    def solve_with_sets(self: Any, lp: Any, *arguments: Any, **named: Any) -> Any:
        if not _sets(lp):
            clear_disjunctions(lp.solverModel)
            return solve(self, lp, *arguments, **named)
        layer = _Problem(lp, integers=self.mip, warm=False)
        layer.add_sets(lp)
        result = solve(self, lp, *arguments, **named)
        layer.load_added()
        return result

    return solve_with_sets


def _refusing_sets(solve: Callable[..., Any]) -> Callable[..., Any]:
    @functools.wraps(solve)
    def solve_without_sets(self: Any, lp: Any, *arguments: Any, **named: Any) -> Any:
        if _sets(lp):
            message = "HiGHS_CMD has no SOS constraints: use highs_vpc.pulp.Solver"
            raise pulp.PulpSolverError(message)
        return solve(self, lp, *arguments, **named)

    return solve_without_sets


class _Problem(Layer):
    def __init__(self, lp: Any, integers: bool, warm: bool) -> None:
        super().__init__(lp.solverModel)
        self.integers, self.warm = integers, warm
        variables = lp.variables()
        # From PuLP 4 on, a variable belongs to one problem, and each has a column.
        self.owner = _owner(variables[0]) if variables else None
        self.columns = {_key(v): j for j, v in enumerate(variables) if _BEFORE_4}

    def add_sets(self, lp: Any) -> None:
        clear_disjunctions(self.h)  # PuLP 4 may use the Highs again.
        for kind, members in _sets(lp) if self.integers else []:
            add_sos(self.h, [self.column_for(variable) for variable in members], kind)

    def load_added(self) -> None:
        """Give their values to the variables that PuLP knows no column of."""
        solved = self.added and has_solution(self.h)
        values = self.h.getSolution().col_value if solved else []
        for variable, column in self.added.values():
            variable.varValue = values[column] if values else None

    def own_column(self, variable: Any) -> int | None:
        if not isinstance(variable, pulp.LpVariable):
            raise TypeError(f"{variable!r} is not a variable of PuLP")
        if _BEFORE_4:
            return self.columns.get(_key(variable))
        if _owner(variable) != self.owner:
            raise ValueError(f"{variable.name} is a variable of another problem")
        if variable.id >= self.h.getNumCol():
            raise ValueError(f"{variable.name} was added during the solve")
        return int(variable.id)

    def start_value(self, variable: Any) -> float | None:
        return variable.varValue if self.warm else None

    def is_single(self, item: Any) -> bool:
        return isinstance(item, (pulp.LpAffineExpression, pulp.LpConstraint))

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


def _key(variable: Any) -> tuple[int, str]:
    """Identify a variable of PuLP 3. One in a copied or pickled callback is the same."""
    return variable.hash, variable.name


pulp.apis._all_solvers.append(Solver)
# PuLP's own interfaces to HiGHS drop the sets without a word.
pulp.HiGHS.callSolver = _with_sets(pulp.HiGHS.callSolver)
pulp.HiGHS_CMD.actualSolve = _refusing_sets(pulp.HiGHS_CMD.actualSolve)
