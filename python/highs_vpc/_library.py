"""Loads libvpc.so, and a highspy whose HiGHS it stands in front of."""

from __future__ import annotations

import ctypes
import os
import sys
from importlib import metadata
from pathlib import Path
from typing import Any

from . import _highspy, _scipy

_FOLDER = Path(__file__).parent / "lib"
_MODES = ("auto", "root", "nodes", "off")


def _check_mode() -> None:
    mode = os.environ.get("VPC_MODE")
    if mode and mode not in _MODES:
        raise ImportError(f"VPC_MODE is {mode!r}: set it to one of {', '.join(_MODES)}")


def _check_version(loader: ctypes.CDLL) -> None:
    loader.vpc_version.restype = ctypes.c_char_p
    found = loader.vpc_version().decode()
    for package in metadata.distributions(
        name="highs-vpc", path=[str(Path(__file__).parent.parent)]
    ):
        if package.version != found:
            raise ImportError(
                f"highs_vpc {package.version} cannot use the libvpc.so {found} that "
                "this process was started with: run Python without `vpc exec`"
            )


def _load() -> ctypes.CDLL:
    _check_mode()
    process = ctypes.CDLL(None)
    # Under `vpc exec` a loader is in place from the start, in front of every HiGHS.
    preloaded = hasattr(process, "vpc_statistics")
    if preloaded:
        _check_version(process)
    if "highspy._core" not in sys.modules:
        _highspy.import_bundled()
    elif not (_highspy.is_bundled() or (preloaded and _highspy.is_hookable())):
        raise ImportError(
            "highs_vpc must be imported before highspy, and before PuLP, Pyomo, cvxpy or "
            "linopy, which import it: move `import highs_vpc` to the top of the program"
        )
    if preloaded:
        return process
    return ctypes.CDLL(str(_FOLDER / "libvpc.so"))


library = _load()
highspy: Any = sys.modules["highspy"]  # The one that _load has chosen.
core: Any = sys.modules["highspy._core"]
# Its calls hold Python's lock, and may raise exceptions.
bridge = ctypes.PyDLL(str(_FOLDER / "libvpc-python.so"))

_ADDRESS, _TEXT = ctypes.c_void_p, ctypes.c_char_p
_INT, _DOUBLE, _OBJECT = ctypes.c_int, ctypes.c_double, ctypes.py_object

library.vpc_version.restype = _TEXT
library.vpc_last_error.restype = _TEXT
library.vpc_last_error.argtypes = [_ADDRESS]
library.vpc_solving_elsewhere.argtypes = [_TEXT]
library.vpc_statistics.argtypes = [_TEXT, ctypes.c_size_t]
library.vpc_statistics_of.argtypes = [_ADDRESS, _TEXT, ctypes.c_size_t]
library.vpc_adopt_statistics.argtypes = [_TEXT]
library.vpc_adopt_statistics.restype = None
library.vpc_end_threads.restype = None
library.vpc_new_object.argtypes = [_ADDRESS]
library.vpc_interrupt.argtypes = [_ADDRESS]
library.vpc_interrupt.restype = None
library.vpc_release.argtypes = [_ADDRESS]
library.vpc_configure.argtypes = [_ADDRESS, _TEXT, _TEXT]
library.vpc_add_cut_callback.argtypes = [_ADDRESS, _ADDRESS, _OBJECT, _INT, _INT]
library.vpc_add_lazy_constraints.argtypes = [_ADDRESS, _ADDRESS, _OBJECT]
library.vpc_add_kept_lazy_constraints.argtypes = [_ADDRESS, _ADDRESS, _OBJECT]
library.vpc_add_branching_rule.argtypes = [_ADDRESS, _ADDRESS, _OBJECT]
library.vpc_get_candidates.argtypes = [_ADDRESS] * 2
library.vpc_branch_on.argtypes = [_ADDRESS, _INT]
library.vpc_lend_priorities.argtypes = [_ADDRESS, _INT, _TEXT]
library.vpc_lend_kept_rows.argtypes = [_ADDRESS] * 2
library.vpc_count_kept_rows.argtypes = [_ADDRESS]
library.vpc_get_lazy_constraints.argtypes = [_ADDRESS] * 2
library.vpc_get_dual_bound.argtypes = [_ADDRESS] * 2
library.vpc_add_cut.argtypes = [_ADDRESS, _INT, _TEXT, _TEXT, _DOUBLE, _DOUBLE]
library.vpc_get_bounds.argtypes = [_ADDRESS] * 3
library.vpc_get_global_bounds.argtypes = [_ADDRESS] * 3
library.vpc_get_incumbent.argtypes = [_ADDRESS] * 3
library.vpc_get_rows.argtypes = [_ADDRESS] * 2
library.vpc_get_tableau_row.argtypes = [_ADDRESS, _INT, _ADDRESS, _ADDRESS]
library.vpc_offer_solution.argtypes = [_ADDRESS, _TEXT]
bridge.vpc_python_run.argtypes = [_OBJECT, _OBJECT, _INT]
bridge.vpc_python_run.restype = _OBJECT

_scipy.watch(library.vpc_solving_elsewhere)


def checked(result: int, error: type[Exception] = RuntimeError) -> int:
    """Return the result of a function of vpc.h, or raise its failure."""
    if result < 0:
        raise error(library.vpc_last_error(None).decode(errors="replace"))
    return result
