"""The x that callbacks get."""

from __future__ import annotations

import operator
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

Vector = NDArray[np.float64]


class Point(np.ndarray[Any, np.dtype[np.float64]]):
    """An array that a list, dict or array of highspy's variables can also index.

    What is computed from it is a plain array or number.
    """

    def __getitem__(self, key: Any) -> Any:
        plain = self.view(np.ndarray)
        try:
            return plain[key]
        except IndexError:
            if isinstance(key, Mapping):
                return {name: self[item] for name, item in key.items()}
            if not isinstance(key, (list, tuple, np.ndarray)):
                raise
            items = np.asarray(key)
            if items.dtype != object:
                raise
        return plain[column_numbers(items)]

    def __array_wrap__(self, array: Any, *_: Any, **__: Any) -> Any:
        return array.view(np.ndarray)[()]

    def __repr__(self) -> str:
        return repr(self.view(np.ndarray))


def point(values: bytearray | Vector) -> Vector:
    return np.frombuffer(values).view(Point)


def column_numbers(variables: NDArray[Any]) -> NDArray[np.int64]:
    """Return the columns of an array of highspy's variables, in the same shape."""
    numbers = np.fromiter(map(operator.index, variables.flat), np.int64, variables.size)
    if (numbers < 0).any():
        raise IndexError("a variable has been deleted from the model")
    return numbers.reshape(variables.shape)
