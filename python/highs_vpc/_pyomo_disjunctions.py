"""Gives HiGHS the SOSConstraints and Disjunctions of a Pyomo model."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable, Iterator
from typing import Any

import pyomo.environ as pyo
from pyomo.contrib.appsi.solvers.highs import Highs as AppsiHighs
from pyomo.contrib.solver.solvers.highs import Highs
from pyomo.core.base.sos import SOSConstraintData
from pyomo.gdp import Disjunct, Disjunction

from ._disjunctions import add_sos, by_weight, clear_disjunctions
from ._layer import Layer

_IN_DISJUNCTS = pyo.Block, Disjunct


def add_sets(solver: Any) -> None:
    """Bring the sets of a solver's Highs up to date. Pyomo has given their variables columns."""
    h, columns = solver._solver_model, solver._pyomo_var_to_solver_var_map
    clear_disjunctions(h)
    for constraint in solver._active_constraints:
        if isinstance(constraint, SOSConstraintData):
            members = by_weight(constraint.get_items())
            add_sos(
                h, [columns[id(variable)] for variable in members], constraint.level
            )


def disjuncts(model: Any) -> Iterator[Any]:
    return _all_active(model, Disjunct)


def add_disjunctions(layer: Layer, model: Any) -> None:
    """Make each constraint of a disjunct an indicator constraint, and each disjunction a row."""
    for disjunct in disjuncts(model):
        chosen, outer = disjunct.binary_indicator_var, _chosen_around(disjunct)
        if not chosen.fixed:
            layer.column_for(chosen)
        if not isinstance(outer, int):
            layer.add_constraint(chosen <= outer)
        if chosen.fixed and not chosen.value:
            continue
        for constraint in disjunct.component_data_objects(pyo.Constraint, active=True):
            try:
                layer.add_constraint(constraint, None if chosen.fixed else chosen)
            except ValueError as cause:
                raise ValueError(
                    f"HiGHS cannot take {constraint.name}: {cause}"
                ) from None
    for disjunction in _all_active(model, Disjunction):
        count = sum(each.binary_indicator_var for each in disjunction.disjuncts)
        most = 0 if disjunction.xor else math.inf
        layer.add_constraint((0, count - _chosen_around(disjunction), most))


def _all_active(model: Any, kind: type) -> Iterator[Any]:
    yield from model.component_data_objects(
        kind, active=True, descend_into=_IN_DISJUNCTS
    )


def _chosen_around(component: Any) -> Any:
    """Return the binary of the nearest disjunct that holds a component, or 1."""
    block = component.parent_block()
    while block is not None and block.ctype is not Disjunct:
        block = block.parent_block()
    return 1 if block is None else block.binary_indicator_var


def _with_sets(solve: Callable[..., Any]) -> Callable[..., Any]:
    @functools.wraps(solve)
    def solve_with_sets(self: Any, *arguments: Any, **named: Any) -> Any:
        if hasattr(self, "_vpc_has_had_sets"):
            add_sets(self)
        return solve(self, *arguments, **named)

    return solve_with_sets


def _leave_to_the_solve(solver: Any, sets: list[Any]) -> None:
    """Stands in for Pyomo's refusal of sets."""
    if sets:
        solver._vpc_has_had_sets = True


for _interface in Highs, AppsiHighs:
    _interface._add_sos_constraints = _leave_to_the_solve
    _interface._remove_sos_constraints = _leave_to_the_solve
    _interface._solve = _with_sets(_interface._solve)
