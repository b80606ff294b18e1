"""Gives python-mip's HiGHS the generators, lazy constraints, priorities and sets that it lacks.

After this import, mip.Model(solver_name="HiGHS") has them.
"""

from __future__ import annotations

import copy
import ctypes
import functools
import math
import os
from collections.abc import Callable
from typing import Any

import mip
import mip.highs
import numpy as np

from ._attached import ANY_DEPTH, Attached
from ._cut import Cut
from ._disjunctions import add_set, by_weight
from ._library import checked, core, library
from ._mip_solver import FaithfulSolver, sides
from ._node import Context, Node
from ._point import Vector
from ._run import solve
from ._solver import recorded, whole_priorities

__all__: list[str] = []

if os.path.realpath(mip.highs.libfile) != os.path.realpath(core.__file__):
    raise ImportError(
        f"python-mip has loaded the HiGHS of {mip.highs.libfile}, which has no callbacks: "
        "unset PMIP_HIGHS_LIBRARY, and import highs_vpc.mip before mip"
    )


_Row = tuple[list[tuple[Any, float]], float, float]  # Its terms and sides.
_ONLY_ADD = "a generator may only add constraints, and to the model that it is given"


class _AtCallback(mip.Model):  # type: ignore[misc]
    """The model that a generator gets. It shares the variables, which need no translation."""

    def __setattr__(self, name: str, value: Any) -> None:
        raise RuntimeError(f"{name} cannot be set: {_ONLY_ADD}")

    def add_constr(self, lin_expr: Any, *_: Any, **__: Any) -> None:
        self.solver.add_cut(lin_expr)

    def translate(self, ref: Any) -> Any:
        return ref if isinstance(ref, mip.Var) else super().translate(ref)


class _Solver(FaithfulSolver):
    def __init__(self, *arguments: Any) -> None:
        # These hold variables, whose idx python-mip keeps up to date.
        self._lazy_rows: list[_Row] = []
        self._priorities: dict[int, tuple[Any, int]] = {}
        self._generated: list[Cut] | None = None  # A list while a generator runs.
        self._at_node = False  # Whether that is the generator of cuts.
        self._unsent: list[Cut] = []  # Lazy rows. A run remembers those it was given.
        self._has_checks = False  # Whether this run has a lazy callback.
        super().__init__(*arguments)
        address = int(mip.highs.ffi.cast("uintptr_t", self._model))
        self._state = Attached(ctypes.c_void_p(address))

    def add_lazy_constr(self, lin_expr: Any) -> None:
        row = self._row(lin_expr)
        if self._generated is None:
            self._lazy_rows.append(row)
            return
        if not self._has_checks:
            raise RuntimeError(
                "a cuts_generator can add a lazy constraint only if the model also has "
                "a lazy_constrs_generator: use add_cut for a row that may be dropped"
            )
        self._generated.append(_cut(*row))
        if self._at_node:  # As a cut alone, it could be dropped.
            self._unsent.append(self._generated[-1])

    def add_cut(self, lin_expr: Any) -> None:
        if self._generated is None:
            self.model.add_constr(lin_expr)
        else:
            self._generated.append(_cut(*self._row(lin_expr)))

    def add_sos(self, sos: Any, sos_type: int) -> None:
        self._refuse_in_generator()
        members = by_weight(sos)
        if any(variable.model is not self.model for variable in members):
            raise ValueError("the set has a variable that is not the model's")
        self._flush()
        add_set(self._state.address, [variable.idx for variable in members], sos_type)

    def _has_disjunctions(self) -> bool:
        return bool(library.vpc_has_disjunctions(self._state.address))

    def _copy_disjunctions(self, twin: Any) -> None:
        if not isinstance(twin, _Solver):
            raise NotImplementedError("only HiGHS takes a copy of HiGHS's sets")
        twin._flush()
        checked(library.vpc_copy_disjunctions(self._state.address, twin._state.address))

    def _is_mip(self) -> bool:
        return super()._is_mip() or (self._has_disjunctions() and not self._relaxed)

    def var_get_branch_priority(self, var: Any) -> int:
        return self._priorities.get(id(var), (var, 0))[1]

    def var_set_branch_priority(self, var: Any, value: float) -> None:
        self._priorities[id(var)] = var, int(whole_priorities(np.array([value]))[0])

    def optimize(self, relax: bool = False, lp_preprocess: bool = False) -> Any:
        self._refuse_in_generator()
        model = self.model
        generators = model.lazy_constrs_generator, model.cuts_generator
        checked(library.vpc_release(self._state.address))
        self._state = Attached(self._state.address)
        if not relax:
            self._flush()  # Priorities need their columns.
            self._attach(*generators)
        try:
            return super().optimize(relax, lp_preprocess)
        finally:
            model.lazy_constrs_generator, model.cuts_generator = generators

    def _run(self, run: Callable[[], int]) -> int:
        try:
            return int(solve(self._state, run))
        finally:  # python-mip refuses generators once the run has ended.
            self.model.lazy_constrs_generator = self.model.cuts_generator = None

    def _attach(self, lazy: Any, cuts: Any) -> None:
        def check(x: Vector, context: Context) -> list[Cut]:
            return self._generate(lazy, x, context.bound, None)

        def separate(node: Node) -> list[Cut]:
            return self._generate(cuts, node.x, node.bound, node)

        state = self._state
        self._unsent = [_cut(*row) for row in self._lazy_rows]
        if self._unsent or (lazy is not None and cuts is not None):
            state.add_check(self._send)
        if lazy is not None:
            state.add_check(check, context=True)
        self._has_checks = bool(state.callbacks)
        if cuts is not None:
            state.add_separator(separate, 1, ANY_DEPTH)
        ranked = [(v.idx, rank) for v, rank in self._priorities.values() if v.idx >= 0]
        if ranked:
            state.prioritise(*map(np.array, zip(*ranked)))

    def _send(self, _: Vector) -> list[Cut]:
        rows, self._unsent = self._unsent, []
        return rows

    def _generate(
        self, generator: Any, x: Vector, bound: float, node: Node | None
    ) -> list[Cut]:
        view = copy.copy(self.model)
        view._status = mip.OptimizationStatus.OPTIMAL
        view.__class__ = _AtCallback
        depth, npass = (0, 0) if node is None else (node.depth, node.round)
        self._x, self._bound, self._at_node = x.tolist(), bound, node is not None
        self._generated = []
        try:
            generator.generate_constrs(view, depth, npass)
            return self._generated
        finally:
            self._forget_results()
            self._generated = None

    def _row(self, lin_expr: Any) -> _Row:
        lower, upper = sides(lin_expr)
        for variable in lin_expr.expr:
            if variable.model is not self.model or variable.idx < 0:
                raise ValueError(
                    "the constraint has a variable that is not the model's"
                )
        return list(lin_expr.expr.items()), lower, upper

    def _refuse_in_generator(self) -> None:
        if self._generated is not None:
            raise RuntimeError(_ONLY_ADD)

    def get_objective_value(self) -> Any:
        if self._generated is None:
            return super().get_objective_value()
        return self.get_objective().x


@recorded.register(mip.Model)
def _of_model(model: Any) -> bytes | None:
    if not isinstance(model.solver, _Solver):
        raise TypeError(f"the model is solved by {model.solver_name}, not by HiGHS")
    return _of_solver(model.solver)


@recorded.register(_Solver)
def _of_solver(solver: _Solver) -> bytes | None:
    return solver._state.statistics()


def _with_lazy_rows(stock: Callable[..., Any]) -> Callable[..., Any]:
    """Model.copy would leave them and the sets out, and so give a model with more solutions."""

    @functools.wraps(stock)
    def copy_whole(model: Any, *arguments: Any, **named: Any) -> Any:
        twin = stock(model, *arguments, **named)
        if isinstance(model.solver, _Solver):
            for row in model.solver._lazy_rows:
                twin.add_lazy_constr(_constraint(twin, *row))
            if model.solver._has_disjunctions():
                model.solver._copy_disjunctions(twin.solver)
            for variable, priority in model.solver._priorities.values():
                if variable.idx >= 0:
                    twin.vars[variable.idx].branch_priority = priority
        return twin

    return copy_whole


def _constraint(
    model: Any, terms: list[tuple[Any, float]], lower: float, upper: float
) -> Any:
    body = mip.xsum(a * model.vars[v.idx] for v, a in terms if v.idx >= 0)
    if lower == upper:
        return body == upper
    return body <= upper if lower == -math.inf else body >= lower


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
    "set_",
    "read",
    "relax",
    "reset",
    "var_set_",
    "constr_set_",
)
for _name in dir(_Solver):
    if _name.startswith(_CHANGES):
        setattr(_Solver, _name, _guarded(getattr(_Solver, _name)))

mip.Model.copy = _with_lazy_rows(mip.Model.copy)
mip.highs.SolverHighs = _Solver
