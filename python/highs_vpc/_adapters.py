"""Gives PuLP's and Pyomo's own interfaces to HiGHS their sets, with no import of an adapter.

PuLP's would drop them without a word, and Pyomo's refuse them. Each makes its Highs
before it comes to the sets, so that is early enough, and imports no layer that is unused.
"""

from __future__ import annotations

import functools
import importlib
import sys
from typing import Any

from ._library import highspy

# Our module, after the layer's module and the class in it that it needs.
_NEEDS = {
    ".pulp": ("pulp", "HiGHS"),
    "._pyomo_disjunctions": ("pyomo.contrib.solver.solvers.highs", "Highs"),
}
_stock_init = highspy.Highs.__init__


@functools.wraps(_stock_init)
def _init(self: Any, *arguments: Any, **named: Any) -> None:
    _stock_init(self, *arguments, **named)
    for ours, (theirs, name) in _NEEDS.items():
        if hasattr(sys.modules.get(theirs), name):
            importlib.import_module(ours, __package__)


highspy.Highs.__init__ = _init
