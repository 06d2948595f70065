"""Array types and the constants of the unit system."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
Point = tuple[float, float, float]

GRAVITY = 9.81
MPA = 1e3
MM = 1e-3
UP = np.array([0.0, 0.0, 1.0])
