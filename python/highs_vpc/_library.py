"""Loads libvpc.so, and a highspy whose HiGHS it stands in front of."""

from __future__ import annotations

import ctypes
import os
import sys
from importlib import metadata
from pathlib import Path

from . import _highspy, _scipy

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
    return ctypes.CDLL(str(Path(__file__).parent / "lib" / "libvpc.so"))


library = _load()
library.vpc_statistics.argtypes = [ctypes.c_char_p, ctypes.c_size_t]
library.vpc_version.restype = ctypes.c_char_p
library.vpc_solving_elsewhere.argtypes = [ctypes.c_char_p]
_scipy.watch(library.vpc_solving_elsewhere)
