"""Loads a HiGHS library privately, as python-mip does, and solves a model with it."""

import ctypes
import sys

library = ctypes.CDLL(sys.argv[1])
library.Highs_create.restype = ctypes.c_void_p
highs = ctypes.c_void_p(library.Highs_create())
sys.exit(
    library.Highs_readModel(highs, sys.argv[2].encode()) or library.Highs_run(highs)
)
