"""Colours. Blue, yellow and red stay apart in the common kinds of colour blindness; what is unchecked is hatched."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from analysis.model.arrays import Floats, Ints
from analysis.model.colours import UTILISATION_BOUNDS, UTILISATION_COLOURS
from portante.report.voice import number

FAIL = "#c4162a"
UNCHECKED = "#a9a9a9"
NO_VALUE = "#e4e2dd"
INK = "#1d2733"
SELECTED = "#e69f00"
# Okabe and Ito's set, then three of Paul Tol's.
CATEGORIES = (
    "#56b4e9", "#e69f00", "#009e73", "#cc79a7", "#0072b2", "#f0e442", "#d55e00", "#332288", "#999933", "#882255",
)  # fmt: skip

_RISING = ("#f7f4c3", "#b9dfb4", "#62bcc0", "#2a86b8", "#27408b")
_COLD = ("#dcebf2", "#8fc1dc", "#3f8abf", "#1f4e8c")
_WARM = ("#fbecd0", "#f8c274", "#dd8a24", "#9c4f08")
_CLASSES = 8


@dataclass(frozen=True)
class Scale:
    """A value on a bound belongs to the class below it. The first and the last class are open."""

    bounds: tuple[float, ...]
    colours: tuple[str, ...]
    levels: tuple[float, ...] = ()
    """The one value in each class, where there are only a few."""

    @property
    def labels(self) -> list[str]:
        if self.levels:
            return [number(level) for level in self.levels]
        marks = [number(bound) for bound in self.bounds]
        return [f"≤ {marks[0]}", *(f"{low} … {high}" for low, high in pairwise(marks)), f"> {marks[-1]}"]

    def classify(self, values: Floats) -> Ints:
        """-1 where there is no value."""
        return np.where(np.isnan(values), -1, np.searchsorted(self.bounds, values))


UTILISATION = Scale(UTILISATION_BOUNDS, UTILISATION_COLOURS)


def scale_for(values: Floats) -> Scale:
    """Round steps over all but the outermost values, which would leave one colour for the rest."""
    known = values[np.isfinite(values)]
    if levels := _few_levels(known):
        bounds = tuple((low + high) / 2 for low, high in pairwise(levels))
        return Scale(bounds, _blend(_RISING, len(levels) + 1)[1:] if bounds else _RISING[2:3], levels)
    low, high = np.percentile(known, [0.5, 99.5]) if len(known) else (0.0, 0.0)
    step = _round_step(max(high - low, 0.05 * max(abs(low), abs(high)), 1e-3) / _CLASSES)
    first = math.floor(low / step + 1e-9) + 1
    steps = np.round(step * np.arange(first, max(math.ceil(high / step), first + 1)), 9)
    if low >= 0 or steps[0] > 0:
        colours = _blend(_RISING, len(steps) + 1)
    else:
        below = int((steps <= 0).sum() + (steps[-1] < 0))
        above = len(steps) + 1 - below
        reach = max(below, above)
        colours = _blend(_COLD, reach)[:below][::-1] + _blend(_WARM, reach)[:above]
    return Scale(tuple(steps.tolist()), colours)


def rgb(colour: str) -> Floats:
    return np.array(list(bytes.fromhex(colour[1:])), dtype=float)


def _few_levels(values: Floats) -> tuple[float, ...]:
    """Loads and steel take a few values, which say more than ranges. A sample spares most fields the sorting."""
    for some in (values[:: max(len(values) // 100, 1)], values):
        levels = np.unique(some.round(3))
        if len(levels) > _CLASSES or (levels < 0).any():
            return ()
    return tuple(levels.tolist())


def _round_step(least: float) -> float:
    decade = 10.0 ** math.floor(math.log10(least))
    return next(decade * factor for factor in (1, 2, 2.5, 5, 10) if decade * factor >= least)


def _blend(anchors: tuple[str, ...], count: int) -> tuple[str, ...]:
    channels = np.array([rgb(anchor) for anchor in anchors]).T
    mixed = [np.interp(np.linspace(0, 1, count), np.linspace(0, 1, len(anchors)), channel) for channel in channels]
    return tuple("#" + bytes(colour).hex() for colour in np.round(mixed).astype(int).T.tolist())
