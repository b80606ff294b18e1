"""Loads libvpc.so, so that it stands in front of highspy's HiGHS."""

from __future__ import annotations

import ctypes
import os
import sys
from importlib import metadata
from pathlib import Path

from . import _scipy

_HIGHSPY = "1.15.1"
_MODES = ("auto", "root", "nodes", "off")


def _check_environment() -> None:
    # Under `vpc exec` a loader is in place from the start.
    if "highspy._core" in sys.modules and not _loader_is_present():
        raise ImportError(
            "highs_vpc must be imported before highspy, and before PuLP or Pyomo, "
            "which import it: move `import highs_vpc` to the top of the program"
        )
    try:
        found = metadata.version("highspy")
    except metadata.PackageNotFoundError:
        found = "none"
    if found != _HIGHSPY:
        raise ImportError(
            f"highs_vpc needs highspy {_HIGHSPY} and found {found}: "
            f"run `pip install highspy=={_HIGHSPY}`"
        )
    mode = os.environ.get("VPC_MODE")
    if mode and mode not in _MODES:
        raise ImportError(f"VPC_MODE is {mode!r}: set it to one of {', '.join(_MODES)}")


def _loader_is_present() -> bool:
    return hasattr(ctypes.CDLL(None), "vpc_statistics")


def _load() -> ctypes.CDLL:
    _check_environment()
    if _loader_is_present():
        return ctypes.CDLL(None)
    # Only a global library, loaded first, stands in front of highspy's HiGHS.
    path = Path(__file__).parent / "lib" / "libvpc.so"
    return ctypes.CDLL(str(path), ctypes.RTLD_GLOBAL)


library = _load()
library.vpc_statistics.argtypes = [ctypes.c_char_p, ctypes.c_size_t]
library.vpc_version.restype = ctypes.c_char_p
library.vpc_solving_elsewhere.argtypes = [ctypes.c_char_p]
_scipy.watch(library.vpc_solving_elsewhere)
