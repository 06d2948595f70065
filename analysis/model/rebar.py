"""Reinforcement that a model already holds."""

from dataclasses import dataclass

from analysis.model.arrays import Floats


@dataclass(frozen=True, eq=False)
class ModelledBar:
    """One physical bar, link or wire of a mesh."""

    guid: str
    diameter: float
    points: Floats
    """(points, 3): its centre line, relative to `Building.origin`."""
    steel_grade: str = ""


@dataclass(frozen=True)
class StoredBars:
    """An element's `Portante_Reinforcement` set, as an earlier run wrote it or a user edited it."""

    mode: str
    notation: str
    cover: float | None = None
    exposure: str = ""
    steel_grade: str = ""
