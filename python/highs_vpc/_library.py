"""Loads libvpc.so, and a highspy whose HiGHS it stands in front of."""

from __future__ import annotations

import ctypes
import os
import sys
from collections.abc import Callable
from importlib import metadata
from pathlib import Path
from typing import Any

from . import _highspy

_FOLDER = Path(__file__).parent / "lib"
_STATISTICS_BYTES = 4096  # vpc.h promises that they are enough.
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

# ctypes passes an int as a C int, and bytes or an array's .ctypes as a pointer. Callers
# give any other argument its C type. All other results are ints, or are not used.
library.vpc_version.restype = ctypes.c_char_p
library.vpc_last_error.restype = ctypes.c_char_p
library.vpc_ask.restype = ctypes.c_char_p
library.vpc_shown_object.restype = ctypes.c_void_p
bridge.vpc_python_run.restype = ctypes.py_object


def checked(result: int, error: type[Exception] = RuntimeError) -> int:
    """Return the result of a function of vpc.h, or raise its failure."""
    if result < 0:
        raise error(library.vpc_last_error(None).decode(errors="replace"))
    return result


def statistics_text(write: Callable[..., int], *arguments: object) -> bytes:
    """Return what vpc_statistics or vpc_statistics_of writes."""
    buffer = ctypes.create_string_buffer(_STATISTICS_BYTES)
    write(*arguments, buffer, ctypes.c_size_t(len(buffer)))
    return buffer.value
