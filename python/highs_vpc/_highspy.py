"""Makes `import highspy` give the wheel's own build, whose HiGHS can be hooked."""

from __future__ import annotations

import ctypes
import importlib
import os
import re
import sys
from importlib import metadata
from pathlib import Path

_BUNDLED = Path(__file__).resolve().parent / "bundled"
_MARK = "Highs_versionMajor"  # Every shared HiGHS exports it.


def import_bundled() -> None:
    """Import our highspy, in place of any that is installed."""
    installed = _version()
    # On the path it also answers importlib.metadata, and reaches multiprocessing's workers.
    sys.path.insert(0, str(_BUNDLED))
    importlib.import_module("numpy")  # The flags below are not meant for it.
    flags = sys.getdlopenflags()
    # Private, our HiGHS captures no calls of another. A global one would capture ours.
    deep = os.RTLD_DEEPBIND if hasattr(ctypes.CDLL(None), _MARK) else 0
    sys.setdlopenflags(os.RTLD_NOW | os.RTLD_LOCAL | deep)
    try:
        importlib.import_module("highspy")
    finally:
        sys.setdlopenflags(flags)
    if _numbers(installed) > _numbers(_version()):
        print(
            f"vpc: this program uses highs_vpc's own highspy {_version()}, "
            f"not the newer {installed} that is installed",
            file=sys.stderr,
        )


def is_bundled() -> bool:
    """Tell whether the highspy that has been imported is ours."""
    return _BUNDLED in _extension().resolve().parents


def is_hookable() -> bool:
    """Tell whether the highspy that has been imported shows its HiGHS to a loader."""
    return hasattr(ctypes.CDLL(str(_extension())), _MARK)


def _extension() -> Path:
    return Path(str(sys.modules["highspy._core"].__file__))


def _version() -> str:
    try:
        return metadata.version("highspy") or ""
    except metadata.PackageNotFoundError:
        return ""


def _numbers(version: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", version)[:3]]
