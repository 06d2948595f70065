"""Section classes (Tab. 4.2.III to V) and effective sections (C4.2.4.1.3.4.2). Compression is positive here."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely
from numpy.typing import ArrayLike

from analysis.checks.frames import outlines
from analysis.checks.steel.profiles import Pair, Profile
from analysis.checks.steel.shapes import Form
from analysis.model.arrays import MPA, Floats, Ints

_OUTSTAND_LIMITS = (9.0, 10.0, 14.0)
_TUBE_LIMITS = (50.0, 70.0, 90.0)
THINNEST_TUBE = 240.0
"""The d/t, over ε², beyond which a tube is a shell."""


@dataclass(frozen=True)
class Effective:
    """The area in uniform compression, and the least moduli in pure bending."""

    area: float
    moduli: Pair
    shift: Pair = (0.0, 0.0)
    """Of the centroid in compression, along y and z."""


def epsilon(fy: float) -> float:
    return float(np.sqrt(235 * MPA / fy))


def internal_limits(alpha: ArrayLike, psi: ArrayLike) -> Floats:
    """(3, ...): the greatest c/(tε) of a wall that is held along both edges, in classes 1, 2 and 3."""
    alpha, psi = np.broadcast_arrays(np.maximum(alpha, 1e-6), np.maximum(psi, -1e6))
    steep = np.maximum(13 * alpha - 1, 1)
    elastic = np.where(psi > -1, 42 / (0.67 + 0.33 * np.maximum(psi, -1)), 62 * (1 - psi) * np.sqrt(np.abs(psi)))
    first, second = (np.where(alpha > 0.5, high / steep, low / alpha) for high, low in ((396, 36), (456, 41.5)))
    return np.stack([first, second, elastic])


def slenderness_ratios(profile: Profile, fy: float, N: ArrayLike, My: ArrayLike, Mz: ArrayLike) -> Floats:
    """(3, ...): the worst wall's c/t over its limit in classes 1, 2 and 3. The moments are as `Response` has them."""
    N, My, Mz = np.broadcast_arrays(N, My, Mz)
    ratios = np.zeros((3, *N.shape))
    if profile.shape and profile.form is Form.TUBE:
        ratios.T[...] = profile.shape.h / profile.shape.tw / epsilon(fy) ** 2 / np.array(_TUBE_LIMITS)
    walls = profile.walls
    slopes = np.stack([Mz / profile.inertia[1], -My / profile.inertia[0]], axis=-1)
    areas = walls.widths * walls.thickness * ~walls.is_outstand
    for wall, slenderness in enumerate(walls.widths / walls.thickness / epsilon(fy)):
        first, second = (N / profile.area + slopes @ end for end in walls.ends[wall])
        high = np.maximum(first, second)
        if walls.is_outstand[wall]:
            # Taken as uniformly compressed, which is the worst case.
            limits = np.multiply.outer(_OUTSTAND_LIMITS, np.ones(N.shape))
        elif slenderness <= 33:
            limits = np.multiply.outer(internal_limits(1.0, 1.0), np.ones(N.shape))
        else:
            middle = slopes @ (walls.ends[wall].mean(axis=0) - profile.plastic_axes)
            webs = areas @ (np.abs(walls.directions @ walls.directions[wall]) > 0.9)
            alpha = 0.5 + middle / (np.abs(first - second) + 1e-6 * fy) + 0.5 * N / (fy * webs)
            limits = internal_limits(alpha.clip(0, 1), np.minimum(first, second) / np.maximum(high, 1e-9))
        ratios = np.maximum(ratios, slenderness / limits * (high > 0))
    return ratios


def section_class(ratios: Floats) -> Ints:
    return np.select(list(ratios <= 1), [1, 2, 3], 4)


def rho_internal(slenderness: float, psi: float) -> float:
    """[C4.2.57] with Tab. C4.2.VIII, from c/(tε)."""
    psi = max(psi, -3.0)
    k = 8.2 / (1.05 + psi) if psi > 0 else 7.81 - 6.29 * psi + 9.78 * psi**2 if psi > -1 else 5.98 * (1 - psi) ** 2
    relative = slenderness / (28.4 * np.sqrt(k))
    return 1.0 if relative <= 0.673 else float(min((relative - 0.055 * (3 + psi)) / relative**2, 1))


def rho_outstand(slenderness: float) -> float:
    """[C4.2.58] in uniform compression, from c/(tε)."""
    relative = slenderness / (28.4 * np.sqrt(0.43))
    return 1.0 if relative <= 0.748 else float(min((relative - 0.188) / relative**2, 1))


@lru_cache(maxsize=1024)
def effective_section(profile: Profile, fy: float) -> Effective:
    if profile.shape and profile.form is Form.TUBE:
        # The effective ring of EN 1993-1-1:2022.
        slenderness = profile.shape.h / profile.shape.tw / epsilon(fy) ** 2
        modulus = profile.elastic_moduli[0] * min(140 / slenderness, 1) ** 0.25
        return Effective(profile.area * min(90 / slenderness, 1) ** 0.5, (modulus, modulus))
    ends = profile.walls.ends
    compressed = _reduced(profile, fy, np.ones(ends.shape[:2]))
    moduli = [min(_bent(profile, fy, axis, sense) for sense in (1, -1)) for axis in (0, 1)]
    return Effective(compressed.area, (moduli[0], moduli[1]), (compressed.centroid.x, compressed.centroid.y))


def _bent(profile: Profile, fy: float, axis: int, sense: int) -> float:
    """The web's stresses are taken on the section with its flanges already reduced."""
    levels = profile.walls.ends[..., 1 - axis]
    is_flange = np.ptp(levels, axis=1, keepdims=True) < 0.2 * profile.walls.widths[:, None]
    neutral = outlines.moments(_reduced(profile, fy, sense * levels * is_flange)).centroid[1 - axis]
    return outlines.elastic_moduli(_reduced(profile, fy, sense * (levels - neutral)))[axis]


def _reduced(profile: Profile, fy: float, stresses: Floats) -> shapely.Geometry:
    """The outline without the strips that buckle, for stresses at both ends of each wall."""
    walls, outline = profile.walls, profile.outline
    for wall, slenderness in enumerate(walls.widths / walls.thickness / epsilon(fy)):
        (start, end), (first, second) = walls.ends[wall], stresses[wall]
        if max(first, second) <= 1e-6:
            continue
        psi = min(first, second) / max(first, second)
        if walls.is_outstand[wall] and slenderness > _OUTSTAND_LIMITS[2]:
            lost = (rho_outstand(slenderness), 1.02)
        elif not walls.is_outstand[wall] and slenderness > internal_limits(1.0, psi)[2]:
            start, end = (start, end) if first >= second else (end, start)
            compressed, rho = 1 / (1 - min(psi, 0)), rho_internal(slenderness, psi)
            kept = rho * compressed * (2 / (5 - psi) if psi > 0 else 0.4)
            lost = (kept, kept + (1 - rho) * compressed)
        else:
            continue
        strip = shapely.LineString(start + np.outer(lost, end - start))
        outline = outline - strip.buffer(0.75 * walls.thickness[wall], cap_style="flat")
    return outline
