"""Tells the library of SciPy's solves, whose HiGHS is hidden where no hook reaches."""

from __future__ import annotations

import functools
import sys
from collections.abc import Callable, Sequence
from importlib.abc import MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType
from typing import Any

_REASON = b"SciPy has a HiGHS of its own, which cannot be hooked; solve with highspy"
_PACKAGE = "scipy.optimize"
_CALLERS = ("scipy.optimize._milp", "scipy.optimize._linprog_highs")
_INTEGRALITY = 8  # Its place among the arguments of SciPy's _highs_wrapper.


def watch(tell: Callable[[bytes | None], None]) -> None:
    """Call tell before each of SciPy's solves, with a reason if the model is a MIP."""
    if _PACKAGE in sys.modules:
        _wrap_callers(tell)
    else:
        sys.meta_path.insert(0, _AfterImport(lambda: _wrap_callers(tell)))


def _wrap_callers(tell: Callable[[bytes | None], None]) -> None:
    def solve(original: Callable[..., Any], *arguments: Any, **named: Any) -> Any:
        is_mip = len(arguments) > _INTEGRALITY and any(arguments[_INTEGRALITY])
        tell(_REASON if is_mip else None)
        return original(*arguments, **named)

    for name in _CALLERS:
        names = vars(sys.modules[name]) if name in sys.modules else {}
        if "_highs_wrapper" in names:
            names["_highs_wrapper"] = functools.partial(solve, names["_highs_wrapper"])


class _AfterImport(MetaPathFinder):
    """Acts once scipy.optimize has been imported, which is too slow to do unasked."""

    def __init__(self, act: Callable[[], None]) -> None:
        self._act = act

    def find_spec(
        self,
        name: str,
        path: Sequence[str] | None,
        target: ModuleType | None = None,
    ) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, path) if name == _PACKAGE else None
        if spec and spec.loader:
            execute = spec.loader.exec_module

            def execute_and_act(module: ModuleType) -> None:
                execute(module)
                self._act()

            vars(spec.loader)["exec_module"] = execute_and_act
        return spec
