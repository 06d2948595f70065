"""The strengths of timber and the factors on them, NTC 2018 §4.4 and §11.7."""

import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from importlib.resources import files

import numpy as np
from numpy.typing import ArrayLike

from analysis.model.arrays import MPA, Floats
from analysis.model.combinations import Combinations, Duration, LimitState
from analysis.model.materials import Material

_TABLES = tomllib.loads((files(__package__) / "data" / "timber.toml").read_text(encoding="utf-8"))


@dataclass(frozen=True)
class Grade:
    """Characteristic values."""

    name: str
    fm: float
    ft0: float
    ft90: float
    fc0: float
    fc90: float
    fv: float
    E05: float

    @property
    def is_glulam(self) -> bool:
        return self.name.startswith("GL")

    def k_h(self, depth: float) -> float:
        """The gain of a small section in bending and tension, [11.7.1] and [11.7.2]."""
        reference, power, most = (0.6, 0.1, 1.1) if self.is_glulam else (0.15, 0.2, 1.3)
        # The gain does not hold for the densest hardwoods.
        return 1.0 if self.name.startswith("D") else float(np.clip((reference / depth) ** power, 1, most))

    @property
    def k_cr(self) -> float:
        """The share of the width that cracks leave for shear, C4.4.8.1.9."""
        return min((2.5 if self.is_glulam else 2.0) * MPA / self.fv, 1.0)

    def gamma_M(self, controlled: bool) -> float:
        return float(_TABLES["gamma_M"]["glulam" if self.is_glulam else "solid"][controlled])


def grade_of(material: Material) -> Grade:
    """Its own class, or the next weaker one of its kind that the table has."""
    kind = material.grade.strip("0123456789") if material.grade[:2] != "GL" else "GL"
    classes = {
        name: row for name, row in _TABLES["classes"].items() if name.startswith(kind if kind in ("D", "GL") else "C")
    }
    alike = [name for name in classes if kind != "GL" or name[-1] == material.grade[-1]]
    name = [alike[0], *(name for name in alike if classes[name][0] * MPA <= material.strength + 1)][-1]
    return Grade(name, *(value * MPA for value in classes[name]))


def k_mod(service_class: int, durations: Sequence[Duration]) -> Floats:
    by_duration = dict(zip(Duration, _TABLES["k_mod"][str(service_class)], strict=True))
    return np.array([by_duration[duration] for duration in durations])


def k_def(service_class: int) -> float:
    return float(_TABLES["k_def"][str(service_class)])


def design_factors(grade: Grade, combinations: Combinations, service_class: int, controlled: bool) -> Floats:
    """(combinations, 1): k_mod/γ_M of [4.4.1]."""
    gammas = [1.0 if state is LimitState.ACCIDENTAL else grade.gamma_M(controlled) for state in combinations.states]
    return (k_mod(service_class, combinations.durations) / gammas)[:, None]


def k_crit_m(slenderness: ArrayLike) -> Floats:
    """[4.4.12]."""
    slenderness = np.asarray(slenderness)
    return np.where(slenderness <= 1.4, np.minimum(1.56 - 0.75 * slenderness, 1), 1 / np.maximum(slenderness, 1.4) ** 2)


def k_crit_c(slenderness: ArrayLike, is_glulam: bool) -> Floats:
    """[4.4.15] and [4.4.16]."""
    slenderness = np.maximum(slenderness, 0.3)
    k = 0.5 * (1 + (0.1 if is_glulam else 0.2) * (slenderness - 0.3) + slenderness**2)
    return 1 / (k + np.sqrt(k**2 - slenderness**2))


def section_ratio(axial: ArrayLike, bending_y: ArrayLike, bending_z: ArrayLike, k_m: float) -> Floats:
    """[4.4.5] to [4.4.7], from stresses over strengths. Tension is positive."""
    bending = np.maximum(bending_y + k_m * np.asarray(bending_z), k_m * np.asarray(bending_y) + bending_z)
    return np.where(np.greater(axial, 0), axial, np.square(axial)) + bending
