"""Cut callbacks, lazy constraints and strengthened V-polyhedral cuts for highspy.

Import this package before highspy, or anything that imports it, such as PuLP or
Pyomo. Every MIP solve then gets the cuts. The environment variable VPC_MODE takes
auto, root, nodes or off.
"""

from . import _run  # noqa: F401  # It stands in for highspy's run, to give that the callbacks.
from ._cut import Cut
from ._library import library as _loader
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
    "Context",
    "Cut",
    "Node",
    "Progress",
    "Proof",
    "add_branching_rule",
    "add_lazy_constraints",
    "add_separator",
    "configure",
    "lazy_constraints",
    "prove",
    "release",
    "set_branching_priorities",
    "statistics",
]

__version__: str = _loader.vpc_version().decode()
