"""Strengthened V-polyhedral cuts, callbacks, indicator constraints and sets for highspy.

Import this package before highspy, or anything that imports it, such as PuLP or
Pyomo. Every MIP solve then gets the cuts. The environment variable VPC_MODE takes
auto, root, nodes or off.
"""

from . import _adapters, _run  # noqa: F401  # They stand in for parts of highspy.
from ._conflict import Conflict, explain_infeasibility
from ._cut import Cut
from ._disjunctions import add_indicator, add_sos, clear_disjunctions
from ._library import library as _loader
from ._method import GeneratedCuts, Multipliers, generate_cuts, strengthen
from ._node import Context, Node
from ._proof import Progress, Proof, prove
from ._solver import (
    add_branching_rule,
    add_lazy_constraints,
    add_separator,
    configure,
    lazy_constraints,
    release,
    set_branching_priorities,
    statistics,
)

__all__ = [
    "Conflict",
    "Context",
    "Cut",
    "GeneratedCuts",
    "Multipliers",
    "Node",
    "Progress",
    "Proof",
    "add_branching_rule",
    "add_indicator",
    "add_lazy_constraints",
    "add_separator",
    "add_sos",
    "clear_disjunctions",
    "configure",
    "explain_infeasibility",
    "generate_cuts",
    "lazy_constraints",
    "prove",
    "release",
    "set_branching_priorities",
    "statistics",
    "strengthen",
]

__version__: str = _loader.vpc_version().decode()
