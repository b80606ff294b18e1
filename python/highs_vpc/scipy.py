"""Stands in for scipy.optimize.milp, whose own HiGHS cannot be hooked."""

from __future__ import annotations

import contextlib
import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, OptimizeResult, OptimizeWarning
from scipy.optimize import milp as _stock_milp

from ._layer import has_solution
from ._library import highspy, library

__all__ = ["milp"]

_Status = highspy.HighsModelStatus
_RENAMED = {"disp": "log_to_console", "node_limit": "mip_max_nodes"}
_DOCUMENTED = {*_RENAMED, "presolve", "time_limit", "mip_rel_gap"}
_SWITCHES = "presolve", "parallel"  # HiGHS has words for them, and SciPy True or False.
# SciPy's number for each status, and the words by which programs know it.
_VERDICTS = {
    _Status.kOptimal: (0, "Optimization terminated successfully. "),
    _Status.kTimeLimit: (1, "Time limit reached. "),
    _Status.kIterationLimit: (1, "Iteration limit reached. "),
    _Status.kInfeasible: (2, "The problem is infeasible. "),
    _Status.kModelError: (2, ""),
    _Status.kUnbounded: (3, "The problem is unbounded. "),
    _Status.kUnboundedOrInfeasible: (4, "The problem is unbounded or infeasible. "),
}
_LIMITS = _Status.kTimeLimit, _Status.kIterationLimit, _Status.kSolutionLimit


def milp(
    c: Any,
    *,
    integrality: Any = None,
    bounds: Any = None,
    constraints: Any = None,
    options: Mapping[str, Any] | None = None,
) -> Any:
    """Minimise c @ x. The arguments, result and errors are those of scipy.optimize.milp."""
    try:
        model = _model(c, integrality, bounds, constraints)
    except (TypeError, ValueError):
        # SciPy refuses the same arguments, in the words that its users know.
        given = {
            "integrality": integrality,
            "bounds": bounds,
            "constraints": constraints,
        }
        try:
            _stock_milp(c, **given, options={"time_limit": 0.0})
        except (TypeError, ValueError) as refusal:
            raise refusal from None
        raise
    h = highspy.Highs()
    _set_options(h, options or {})
    if h.passModel(*model) == highspy.HighsStatus.kError:
        return _result(h, _Status.kModelError, is_mip=False)
    if h.getOptionValue("threads")[1]:
        library.vpc_end_threads()  # HiGHS refuses a number other than its last.
    h.run()
    return _result(h, h.getModelStatus(), is_mip=model[-1].any())


def _model(c: Any, integrality: Any, bounds: Any, constraints: Any) -> tuple[Any, ...]:
    """Return the arguments of passModel."""
    cost = np.atleast_1d(np.asarray(c, np.float64))
    if cost.ndim > 1 or not cost.size or not np.isfinite(cost).all():
        raise ValueError("c is no vector of finite numbers")

    def by_column(values: Any, kind: type[np.generic]) -> Any:
        return np.broadcast_to(values, cost.shape).astype(kind)

    kinds = by_column(0 if integrality is None else integrality, np.int32)
    if not np.isin(kinds, range(4)).all():
        raise ValueError("integrality has a number other than 0, 1, 2 and 3")
    if not isinstance(bounds, Bounds):
        bounds = Bounds(0, np.inf) if bounds is None else Bounds(*bounds)
    blocks = _blocks(constraints) or [LinearConstraint(np.zeros((0, cost.size)))]
    matrix = sparse.vstack([sparse.csc_array(block.A) for block in blocks], "csc")
    matrix = matrix.astype(np.float64)
    matrix.sum_duplicates()
    lower = np.hstack([block.lb for block in blocks]).astype(np.float64)
    upper = np.hstack([block.ub for block in blocks]).astype(np.float64)
    if matrix.shape != (lower.size, cost.size):
        raise ValueError("A does not fit c and the constraints' bounds")
    return (
        *(cost.size, lower.size, matrix.nnz),
        *(int(highspy.MatrixFormat.kColwise), int(highspy.ObjSense.kMinimize), 0.0),
        *(cost, by_column(bounds.lb, np.float64), by_column(bounds.ub, np.float64)),
        *(lower, upper, matrix.indptr, matrix.indices, matrix.data, kinds),
    )


def _blocks(constraints: Any) -> list[Any]:
    """Take a constraint or several, each of which may be the arguments of one."""
    if isinstance(constraints, LinearConstraint):
        return [constraints]
    if not constraints:
        return []
    if len(constraints) == 3:
        with contextlib.suppress(TypeError, ValueError):
            return [LinearConstraint(*constraints)]
    return [
        block if isinstance(block, LinearConstraint) else LinearConstraint(*block)
        for block in constraints
    ]


def _set_options(h: Any, options: Mapping[str, Any]) -> None:
    """As in SciPy, one that cannot be set is a warning."""
    if unknown := set(options) - _DOCUMENTED:
        message = (
            f"Unrecognized options detected: {unknown}. HiGHS gets them as they are."
        )
        warnings.warn(message, RuntimeWarning, stacklevel=3)
    h.setOptionValue("log_to_console", False)
    for name, value in options.items():
        if value is None:
            continue
        option = _RENAMED.get(name, name)
        if isinstance(value, np.generic):
            value = value.item()
        if name in _SWITCHES and isinstance(value, bool):
            value = "on" if value else "off"
        elif h.getOptionType(option)[1] == highspy.HighsOptionType.kDouble:
            value = float(value) if isinstance(value, int) else value
        if h.setOptionValue(option, value) == highspy.HighsStatus.kError:
            message = f"HiGHS cannot set the option {name} to {value!r}, and leaves it"
            warnings.warn(message, OptimizeWarning, stacklevel=3)


def _result(h: Any, status: Any, is_mip: bool) -> Any:
    number, words = _VERDICTS.get(status, (4, ""))
    info, name = h.getInfo(), h.modelStatusToString(status)
    solved = number == 0 or (is_mip and status in _LIMITS and has_solution(h))
    if not solved and status != _Status.kModelError:
        primal = h.solutionStatusToString(info.primal_solution_status)
        name = f"model_status is {name}; primal_status is {primal}"
    counts = "mip_node_count", "mip_dual_bound", "mip_gap"
    return OptimizeResult(
        status=number,
        message=f"{words}(HiGHS Status {int(status)}: {name})",
        success=number == 0,
        x=np.array(h.getSolution().col_value) if solved else None,
        fun=info.objective_function_value if solved else None,
        **{
            count: getattr(info, count) if solved and is_mip else None
            for count in counts
        },
    )
