"""Buildings repeat themselves: what is worked out for one solid, or one pair of shapes, serves all that are like it.

Things are alike when one is the other moved, not turned, to within a tenth of a nanometre.
"""

from collections.abc import Hashable
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

_STEPS_PER_METRE = 1e10


class Placed(Protocol):
    @property
    def form(self) -> bytes:
        """All about it but its place."""

    @property
    def place(self) -> list[float]: ...


def form_of(*arrays: ArrayLike) -> bytes:
    # Adding zero takes the sign off a negative zero.
    steps = [np.rint(np.multiply(array, _STEPS_PER_METRE)) + 0.0 for array in arrays]
    return b"".join(f"{each.shape}".encode() + each.tobytes() for each in steps)


def arrangement(first: Placed, second: Placed) -> Hashable:
    """The same for pairs that are alike."""
    (x0, y0, z0), (x1, y1, z1), steps = first.place, second.place, _STEPS_PER_METRE
    return first.form, second.form, round((x1 - x0) * steps), round((y1 - y0) * steps), round((z1 - z0) * steps)


def share(original: object, copy: object, *names: str) -> None:
    """Gives a moved copy the cached properties that its place does not change."""
    vars(copy).update({name: getattr(original, name) for name in names})
