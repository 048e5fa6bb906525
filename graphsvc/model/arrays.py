"""Array types of the model."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Ints = NDArray[np.integer[Any]]
Floats = NDArray[np.floating[Any]]
Bools = NDArray[np.bool_]


def no_ints() -> Ints:
    return np.empty(0, np.int32)


def no_pairs() -> Ints:
    return np.empty((0, 2), np.int32)
