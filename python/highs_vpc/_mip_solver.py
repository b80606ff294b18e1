"""Mends python-mip's HiGHS where it drops a setting or misreports a result."""

from __future__ import annotations

import math
import os
from collections.abc import Callable
from typing import Any

import mip
import mip.highs
from mip.highs import check, ffi

from ._library import library

_Status = mip.OptimizationStatus

_DEFAULT_TOLERANCE = 1e-6  # python-mip's, for each of its three.
_LP_TOLERANCE = 1e-7  # HiGHS's, which stays unless the program asks for another.
_ROUNDING = 1e-9  # By this share, an objective may miss a cutoff that it equals.
_HEURISTIC_EFFORT = {
    mip.SearchEmphasis.DEFAULT: 0.05,  # HiGHS's default.
    mip.SearchEmphasis.FEASIBILITY: 0.3,
    mip.SearchEmphasis.OPTIMALITY: 0.02,
}
# Settings that HiGHS has no option for, with the values that ask for nothing.
_UNSUPPORTED = {"cuts": (-1, 1), "cut_passes": (-1,), "clique": (-1,)}


class _Rerouted:
    """HiGHS's library, with another Highs_run."""

    def __init__(self, highs: Any, run: Callable[[Any], int]) -> None:
        self._highs, self.Highs_run = highs, run

    def __getattr__(self, name: str) -> Any:
        return getattr(self._highs, name)


class FaithfulSolver(mip.highs.SolverHighs):  # type: ignore[misc]
    """Passes on each setting of the model or refuses it, and keeps the last results."""

    _lib: Any
    _x: list[float]
    _rc: list[float]
    _pi: list[float]

    def __init__(self, *arguments: Any) -> None:
        self._emphasis = mip.SearchEmphasis.DEFAULT
        self._cutoff = math.inf
        self._relaxed = False
        self._forget_results()
        super().__init__(*arguments)

    def _run(self, run: Callable[[], int]) -> int:
        """Return run(), which is HiGHS's."""
        return run()

    def _is_mip(self) -> bool:
        return bool(self.num_int())

    def optimize(self, relax: bool = False, lp_preprocess: bool = False) -> Any:
        if lp_preprocess:
            raise NotImplementedError("HiGHS cannot honour lp_preprocess")
        self._flush()
        self._forget_results()
        self.model._status = _Status.LOADED  # It stays so if the solve raises.
        kinds = [variable.var_type for variable in self.model.vars] if relax else []
        highs = self._lib
        try:
            self._relaxed = relax
            self._set_bool_option_value("solve_relaxation", relax)  # For the sets.
            if relax:
                self._all_cols_continuous()
            self._pass_settings()
            self._pass_start()
            self._lib = _Rerouted(
                highs, lambda h: self._run(lambda: highs.Highs_run(h))
            )
            return self._keep_results(super().optimize())
        finally:
            self._lib = highs
            if relax:
                self._reset_var_types(kinds)

    # Settings.

    def _pass_settings(self) -> None:
        model = self.model
        for name, idle in _UNSUPPORTED.items():
            if (value := getattr(model, name)) not in idle:
                raise NotImplementedError(f"HiGHS cannot honour {name} = {value}")
        self._pass_tolerances()
        self._set("seed", self._set_int_option_value, "random_seed", model.seed)
        presolve = {0: "off", 1: "on"}.get(model.preprocess, "choose")
        self._set_string_option_value("presolve", presolve)
        effort = _HEURISTIC_EFFORT[self._emphasis]
        self._set_double_option_value("mip_heuristic_effort", effort)
        # HiGHS takes a cutoff only for a MIP's minimum. Any other is applied afterwards.
        minimises = self.get_objective_sense() == mip.MINIMIZE
        holds = self._is_mip() and minimises and math.isfinite(self._cutoff)
        bound = self._cutoff if holds else math.inf
        self._set_double_option_value("objective_bound", bound)
        self.set_num_threads(model.threads)
        if model.threads:
            library.vpc_end_threads()  # HiGHS refuses a number other than its last.
        check(
            self._lib.Highs_zeroAllClocks(self._model)
        )  # An LP's limit counts on them.

    def _pass_tolerances(self) -> None:
        def chosen(name: str, otherwise: float) -> float:
            value = float(getattr(self.model, name))
            return otherwise if value < 0 or value == _DEFAULT_TOLERANCE else value

        # HiGHS has one tolerance for a MIP's rows and integers, which must satisfy both.
        both = [chosen(n, _DEFAULT_TOLERANCE) for n in ("integer_tol", "infeas_tol")]
        for name, kind, value in [
            ("infeas_tol", "primal", chosen("infeas_tol", _LP_TOLERANCE)),
            ("opt_tol", "dual", chosen("opt_tol", _LP_TOLERANCE)),
            ("integer_tol", "mip", min(both)),
        ]:
            option = f"{kind}_feasibility_tolerance"
            self._set(name, self._set_double_option_value, option, value)

    def _set(
        self, name: str, put: Callable[..., None], option: str, value: Any
    ) -> None:
        try:
            put(option, value)
        except mip.InterfacingError:
            raise ValueError(f"HiGHS cannot honour {name} = {value}") from None

    def set_start(self, start: Any) -> None:
        """The model keeps it for each solve, as HiGHS forgets its own at any change."""

    def _pass_start(self) -> None:
        if not self.model.start or not self._is_mip():
            return
        values = [0.0] * self.num_cols()
        for variable, value in self.model.start:
            if variable.idx >= 0:
                values[variable.idx] = value
        # An integer that is left out is 0, or else as near to it as its bounds allow.
        values = [min(max(x, v.lb), v.ub) for x, v in zip(values, self.model.vars)]
        check(self._lib.Highs_setSolution(self._model, values, *[ffi.NULL] * 3))

    def get_cutoff(self) -> float:
        return self._cutoff

    def set_cutoff(self, cutoff: float) -> None:
        if math.isnan(cutoff):
            raise ValueError("the cutoff is not a number")
        self._cutoff = float(cutoff)

    def get_emphasis(self) -> Any:
        return self._emphasis

    def set_emphasis(self, emph: Any) -> None:
        self._emphasis = mip.SearchEmphasis(emph)

    def set_num_threads(self, threads: int) -> None:
        all_cores = len(os.sched_getaffinity(0))
        super().set_num_threads(all_cores if threads < 0 else threads)

    # Results. HiGHS forgets its own when the model changes, as after a relaxation.

    def _forget_results(self) -> None:
        self._x, self._rc, self._pi = [], [], []
        self._objective: float | None = None
        self._bound: float | None = None

    def _keep_results(self, status: Any) -> Any:
        sign = -1 if self.get_objective_sense() == mip.MAXIMIZE else 1
        value = self._lib.Highs_getObjectiveValue(self._model)
        if self._x and self._misses_cutoff(value, sign):
            self._forget_results()
            proved = status == _Status.OPTIMAL
            status = _Status.INFEASIBLE if proved else _Status.NO_SOLUTION_FOUND
        self._objective = value if self._x else None
        if self._is_mip():
            self._bound = super().get_objective_bound()
        else:
            self._bound = value if status == _Status.OPTIMAL else -sign * math.inf
        if self._x and self.num_int() and self.model.round_int_vars:
            for column, kind in enumerate(self._column_kinds()):
                if kind == self._lib.kHighsVarTypeInteger:
                    self._x[column] = float(round(self._x[column]))
        return status

    def _misses_cutoff(self, value: float, sign: int) -> bool:
        """Any infinite cutoff is none, as python-mip's default is for a maximum."""
        margin = _ROUNDING * max(1.0, abs(value))
        return math.isfinite(self._cutoff) and sign * (value - self._cutoff) > margin

    def get_status(self) -> Any:
        status = self._lib.Highs_getModelStatus(self._model)
        if status == self._lib.kHighsModelStatusUnboundedOrInfeasible:
            return _Status.INF_OR_UNBD
        if status <= self._lib.kHighsModelStatusSolutionLimit:
            return super().get_status()
        # python-mip's table ends before an interrupt, and before the limit on memory.
        solved = self._has_primal_solution()
        return _Status.FEASIBLE if solved else _Status.NO_SOLUTION_FOUND

    def get_objective_value(self) -> Any:
        return self._objective

    def get_objective_bound(self) -> Any:
        return self._bound

    def get_num_solutions(self) -> int:
        return 1 if self._x else 0

    def get_objective_value_i(self, i: int) -> Any:
        return super().get_objective_value_i(i) if i else self.get_objective_value()

    def var_get_xi(self, var: Any, i: int) -> Any:
        return super().var_get_xi(var, i) if i else self.var_get_x(var)

    def reset(self) -> None:
        self._forget_results()
        check(self._lib.Highs_clearSolver(self._model))

    # Changes of the model.

    def read(self, file_path: str) -> None:
        super().read(file_path)
        self._count_integers()

    def remove_vars(self, varsList: list[int]) -> None:
        super().remove_vars(varsList)
        self._x, self._rc = _without(self._x, varsList), _without(self._rc, varsList)
        self._count_integers()

    def remove_constrs(self, constrsList: list[int]) -> None:
        super().remove_constrs(constrsList)
        self._pi = _without(self._pi, constrsList)

    def _count_integers(self) -> None:
        """python-mip takes every variable for continuous while its count is 0."""
        continuous = self._lib.kHighsVarTypeContinuous
        self._num_int_vars = sum(kind != continuous for kind in self._column_kinds())

    def _column_kinds(self) -> list[int]:
        kinds = ffi.new("int[]", self.num_cols())
        for column in range(len(kinds)):
            check(
                self._lib.Highs_getColIntegrality(self._model, column, kinds + column)
            )
        return list(kinds)

    def var_set_var_type(self, var: Any, value: str) -> None:
        super().var_set_var_type(var, value)
        if value == mip.BINARY:
            var.lb, var.ub = max(var.lb, 0), min(var.ub, 1)

    def constr_set_expr(self, constr: Any, value: Any) -> None:
        """python-mip's changes only the coefficients."""
        lower, upper = sides(value)
        super().constr_set_expr(constr, value)
        check(self._lib.Highs_changeRowBounds(self._model, constr.idx, lower, upper))


def sides(constraint: Any) -> tuple[float, float]:
    senses = mip.LESS_OR_EQUAL, mip.GREATER_OR_EQUAL, mip.EQUAL
    if not isinstance(constraint, mip.LinExpr) or constraint.sense not in senses:
        raise mip.InvalidLinExpr(
            f"{constraint} is no constraint: it needs <=, >= or =="
        )
    limit = -constraint.const
    lower = -math.inf if constraint.sense == mip.LESS_OR_EQUAL else limit
    upper = math.inf if constraint.sense == mip.GREATER_OR_EQUAL else limit
    return lower, upper


def _without(values: list[float], places: list[int]) -> list[float]:
    gone = set(places)
    return [value for place, value in enumerate(values) if place not in gone]
