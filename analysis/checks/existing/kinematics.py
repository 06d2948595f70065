"""Rigid blocks at the start of their motion, by virtual work (Circolare 2019 §C8.7.1.2.1)."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from analysis.model.arrays import GRAVITY
from analysis.model.spectrum import Spectrum

_DAMPING = 5.0
_PLATEAU = 0.8, 1.1
"""a and b of [C7.2.6]."""


class Weight(NamedTuple):
    """On a wall that overturns, placed from the edge that it turns about."""

    force: float
    arm: float
    height: float
    inertia: float
    """The weight whose inertia pushes here: none for a floor that is held elsewhere."""


class Push(NamedTuple):
    """A force that does not grow with the earthquake: a thrust is positive, a tie negative."""

    force: float
    height: float


class Activation(NamedTuple):
    multiplier: float
    """α0 of [C8.7.1.1]; zero for a wall that does not stand by itself."""
    mass_share: float
    """e* of [C8.7.1.5]."""
    stabilising: float
    """The moment of the weights and of all the pushes."""
    overturning: float
    """The moment of the inertia at α = 1."""


def overturning(weights: Sequence[Weight], pushes: Sequence[Push] = (), setback: float = 0.0) -> Activation:
    force, arm, height, inertia = np.array(weights).T
    stabilising = float(force @ (arm - setback)) - sum(push.force * push.height for push in pushes)
    moment = float(inertia @ height)
    return Activation(
        max(stabilising, 0) / moment, moment**2 / inertia.sum() / (inertia @ height**2), stabilising, moment
    )


def crushing_setback(axial: float, length: float, compression: float) -> float:
    """From the edge to the centre of the strip that carries the wall."""
    return axial / (2 * compression * length)


def vertical_bending(weight: float, load: float, thickness: float, height: float, setback: float = 0.0) -> Activation:
    """A wall held at both ends, with `load` on its axis, cracks at the height that makes α least.

    The lower block turns by one radian, and the crack is at a share s of the height. The weights then do work
    t·(W + P/2 + P/(2·(1 − s))), and the inertia α·W·s·h/2. At the least, (1 − s)/s = √(P/(2·(W + P))).
    """
    depth = max(thickness - 2 * setback, 0.0)
    upper = np.sqrt(load / (2 * (weight + load)))
    stabilising = depth * (weight + load / 2 + upper * (1 + upper) * (weight + load))
    moment = weight * height / (2 * (1 + upper))
    return Activation(float(stabilising / moment), 1.0, float(stabilising), float(moment))


def free_period(length: float, thickness: float, unit_weight: float, modulus: float) -> float:
    """T0 of a parapet or a gable, [C8.7.1.7]."""
    return 6.2 * length / thickness * length * float(np.sqrt(unit_weight / (modulus * GRAVITY)))


def demand(spectrum: Spectrum, period: float, storeys: int, level: float, own_period: float = 0.0) -> float:
    """The acceleration in g at a share `level` of the building's height: [C7.2.6], [C7.2.7] and [C7.2.10]."""
    floor = spectrum.elastic(period) * 3 * storeys / (2 * storeys + 1) * level * np.sqrt(1 + 0.0004 * _DAMPING**2)
    peak, (start, end) = 1.1 / np.sqrt(_DAMPING / 100), np.multiply(_PLATEAU, period)
    distance = max(1 - own_period / start, 0) ** 1.6 + max(own_period / end - 1, 0) ** 1.2
    return float(max(floor * peak / (1 + (peak - 1) * distance), spectrum.elastic(own_period)))
