"""Gives python-mip's HiGHS the generators, lazy constraints and priorities that it lacks.

After this import, mip.Model(solver_name="HiGHS") has them.
"""

from __future__ import annotations

import copy
import math
import os
from collections.abc import Callable
from typing import Any

import mip
import mip.highs
import numpy as np

from ._attached import ANY_DEPTH, Attached, LazyCheck
from ._cut import Cut
from ._library import core
from ._point import Vector
from ._run import solve
from ._solver import whole_priorities

__all__: list[str] = []

if os.path.realpath(mip.highs.libfile) != os.path.realpath(core.__file__):
    raise ImportError(
        f"python-mip has loaded the HiGHS of {mip.highs.libfile}, which has no callbacks: "
        "unset PMIP_HIGHS_LIBRARY, and import highs_vpc.mip before mip"
    )


class _AtCallback(mip.Model):  # type: ignore[misc]
    """The model that a generator gets. It shares the variables, which need no translation."""

    def add_constr(self, lin_expr: Any, *_: Any, **__: Any) -> None:
        self.solver.add_lazy_constr(lin_expr)

    def translate(self, ref: Any) -> Any:
        return ref if isinstance(ref, mip.Var) else super().translate(ref)


class _Rerouted:
    """HiGHS's library, with another Highs_run."""

    def __init__(self, library: Any, run: Callable[[Any], int]) -> None:
        self._library, self.Highs_run = library, run

    def __getattr__(self, name: str) -> Any:
        return getattr(self._library, name)


class _Solver(mip.highs.SolverHighs):  # type: ignore[misc]
    _lib: Any
    _x: list[float]

    def __init__(self, *arguments: Any) -> None:
        # These hold variables, whose idx python-mip keeps up to date.
        self._lazy_rows: list[tuple[list[tuple[Any, float]], float, float]] = []
        self._priorities: dict[int, tuple[Any, int]] = {}
        self._emphasis = mip.SearchEmphasis.DEFAULT
        self._generated: list[Cut] | None = None  # A list while a generator runs.
        super().__init__(*arguments)

    def add_lazy_constr(self, lin_expr: Any) -> None:
        terms, lower, upper = self._row(lin_expr)
        if self._generated is None:
            self._lazy_rows.append((terms, lower, upper))
        else:
            self._generated.append(_cut(terms, lower, upper))

    def add_cut(self, lin_expr: Any) -> None:
        if self._generated is None:
            self.model.add_constr(lin_expr)
        else:
            self.add_lazy_constr(lin_expr)

    def var_get_branch_priority(self, var: Any) -> int:
        return self._priorities.get(id(var), (var, 0))[1]

    def var_set_branch_priority(self, var: Any, value: float) -> None:
        self._priorities[id(var)] = var, int(whole_priorities(np.array([value]))[0])

    def optimize(self, relax: bool = False, lp_preprocess: bool = False) -> Any:
        self._refuse_in_generator()
        model, library = self.model, self._lib
        generators = model.lazy_constrs_generator, model.cuts_generator
        state = Attached() if relax else self._callbacks(*generators)

        def run(highs: Any) -> int:
            model.lazy_constrs_generator, model.cuts_generator = generators
            try:
                return int(solve(self, state, lambda _: library.Highs_run(highs)))
            finally:  # python-mip refuses generators once the run has ended.
                model.lazy_constrs_generator = model.cuts_generator = None

        self._lib, self._x = _Rerouted(library, run), []
        try:
            return super().optimize(relax, lp_preprocess)
        finally:
            self._lib = library
            model.lazy_constrs_generator, model.cuts_generator = generators

    def _callbacks(self, lazy: Any, cuts: Any) -> Attached:
        state = Attached()
        # The run remembers each row that it has been given.
        unsent = [_cut(*row) for row in self._lazy_rows]
        if unsent:
            rows = iter(unsent)
            state.checks.append(LazyCheck(lambda _: rows))
        if lazy is not None:
            state.checks.append(LazyCheck(lambda x: self._generate(lazy, x, 0, 0)))
        if cuts is not None:
            state.separators.append(
                (
                    lambda at: self._generate(cuts, at.x, at.depth, at.round),
                    1,
                    ANY_DEPTH,
                )
            )
        ranked = [(v.idx, rank) for v, rank in self._priorities.values() if v.idx >= 0]
        if ranked:
            state.by_column.prioritise(*map(np.array, zip(*ranked)))
        return state

    def _generate(self, generator: Any, x: Vector, depth: int, npass: int) -> list[Cut]:
        view = copy.copy(self.model)
        view.__class__, view._status = _AtCallback, mip.OptimizationStatus.OPTIMAL
        self._x, self._generated = x.tolist(), []
        try:
            generator.generate_constrs(view, depth, npass)
            return self._generated
        finally:
            self._x, self._generated = [], None

    def _row(self, lin_expr: Any) -> tuple[list[tuple[Any, float]], float, float]:
        if not isinstance(lin_expr, mip.LinExpr) or not lin_expr.sense:
            raise mip.InvalidLinExpr(
                f"{lin_expr} is no constraint: it needs <=, >= or =="
            )
        for variable in lin_expr.expr:
            if variable.model is not self.model or variable.idx < 0:
                raise ValueError(
                    "the constraint has a variable that is not the model's"
                )
        limit = -lin_expr.const
        lower = -math.inf if lin_expr.sense == mip.LESS_OR_EQUAL else limit
        upper = math.inf if lin_expr.sense == mip.GREATER_OR_EQUAL else limit
        return list(lin_expr.expr.items()), lower, upper

    def _refuse_in_generator(self) -> None:
        if self._generated is not None:
            raise RuntimeError(
                "a generator may only add constraints, and to the model that it is given"
            )

    def get_objective_value(self) -> Any:
        if self._generated is None:
            return super().get_objective_value()
        return self.get_objective().x

    # Programs for CBC use these, for which python-mip's HiGHS raises an error.

    def get_objective_value_i(self, i: int) -> Any:
        return (
            self.get_objective_value() if i == 0 else super().get_objective_value_i(i)
        )

    def var_get_xi(self, var: Any, i: int) -> Any:
        return self.var_get_x(var) if i == 0 else super().var_get_xi(var, i)

    def get_emphasis(self) -> Any:
        return self._emphasis

    def set_emphasis(self, emph: Any) -> None:
        self._emphasis = emph  # A hint, for which HiGHS has no use.

    def set_num_threads(self, threads: int) -> None:
        super().set_num_threads(max(0, threads))  # All cores are -1 there, and 0 here.


def _cut(terms: list[tuple[Any, float]], lower: float, upper: float) -> Cut:
    """A variable that has been removed leaves the row, as it leaves the model's."""
    left = [(variable.idx, a) for variable, a in terms if variable.idx >= 0]
    return Cut([j for j, _ in left], [a for _, a in left], lower=lower, upper=upper)


def _guarded(change: Callable[..., Any]) -> Callable[..., Any]:
    def change_unless_solving(self: _Solver, *arguments: Any, **named: Any) -> Any:
        self._refuse_in_generator()
        return change(self, *arguments, **named)

    return change_unless_solving


_CHANGES = (
    "add_var",
    "add_constr",
    "remove_",
    "set_objective",
    "var_set_",
    "constr_set_",
)
for _name in dir(_Solver):
    if _name.startswith(_CHANGES):
        setattr(_Solver, _name, _guarded(getattr(_Solver, _name)))

mip.highs.SolverHighs = _Solver
