"""Adds strengthened V-polyhedral cuts to every MIP solve of the stock highspy.

Import this package before highspy, or anything that imports it, such as PuLP or
Pyomo. The environment variable VPC_MODE takes auto, root, nodes or off.
"""

from __future__ import annotations

import ctypes
import json
from typing import Any

from ._library import library

__all__ = ["statistics"]

__version__: str = library.vpc_version().decode()


def statistics() -> dict[str, Any]:
    """Return what the separator did in the last solve; all zero before the first."""
    buffer = ctypes.create_string_buffer(1 << 16)
    library.vpc_statistics(buffer, len(buffer))
    result: dict[str, Any] = json.loads(buffer.value)
    return result
