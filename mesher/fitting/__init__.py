"""Fit plates or bars to a solid. The class is only a hint: the shape decides."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import UP
from analysis.model.building import Kind
from analysis.model.memory import remembered
from mesher.fitting.bars import chained_bars, long_axis, straight_bar
from mesher.fitting.plates import envelope_plates, face_directions, flat_plates, folded_plates
from mesher.fitting.surface import Surface
from mesher.prisms import STEEP, BarShape, PlateShape, Shape

CLOSE = 0.03
"""A fit whose volume is this near the solid's ends the search."""
FAIR = 0.10
"""Beyond this, the fit carries load but is not verified."""
WIDEST_UNIT = 2.55
MAX_SHELLS = 60
MAX_PLATES = 120
BAR_KINDS = (Kind.BEAM, Kind.COLUMN, Kind.MEMBER, Kind.PILE)


@dataclass(frozen=True)
class Fit:
    shapes: tuple[Shape, ...]
    volume: float
    """Of the solid; of the shapes where the solid is open."""
    error: float
    """The share of the volume that the shapes miss or add."""
    is_voided: bool = False
    flange: float = 0.0
    """The thickness of the flange, where the plate stands for a flange with ribs under it."""


@remembered
def fit(surface: Surface, kind: Kind) -> Fit:
    may_be_unit = kind in (Kind.SLAB, Kind.ROOF, Kind.BEAM, Kind.PROXY) and len(surface.triangles) > 24
    if may_be_unit and (unit := _voided_plate(surface)):
        return unit
    best = _best(surface, _candidates(surface, kind))
    if best.error > CLOSE and 1 < len(surface.shells) <= MAX_SHELLS and all(s.is_closed for s in surface.shells):
        fits = [_best(shell, _candidates(shell, kind)) for shell in surface.shells]
        error = sum(each.error * each.volume for each in fits) / sum(each.volume for each in fits)
        if error < best.error - CLOSE:
            return Fit(tuple(shape for each in fits for shape in each.shapes), surface.volume, error)
    return best


def _voided_plate(surface: Surface) -> Fit | None:
    """A hollow-core plank or a double tee, as the plate around it."""
    normal = face_directions(surface, 1)[0]
    depth = np.ptp(surface.extent(normal))
    is_full = surface.volume > 0.85 * depth * np.abs(surface.vector_areas @ normal).sum() / 2
    if abs(normal[2]) < 0.7 or is_full or not surface.is_closed:
        return None
    plates = envelope_plates(surface, normal)
    if len(plates) != 1:
        return None
    offsets = plates[0].frame.to_local(surface.centres)[:, 2]
    skins = [surface.areas[np.abs(offsets - face) < 0.003].sum() for face in plates[0].faces]
    plate, area = plates[0], plates[0].outline.area
    fullness = surface.volume / plate.volume
    width, length = np.sort(np.ptp(np.reshape(plate.outline.bounds, (2, 2)), axis=0))
    if width < max(0.45, 2 * plate.depth):
        return None
    if min(skins) > 0.8 * area and 0.3 < fullness < 0.85:
        return Fit((plate,), surface.volume, 0.0, is_voided=True)
    is_unit = 0.8 < width < WIDEST_UNIT and length > 2 * width
    under = surface.normals @ plate.normal < -0.99
    if not (is_unit and skins[1] > 0.8 * area and fullness < 0.6 and under.any()):
        return None
    flange = plate.faces[1] - float(offsets[under][np.argmax(surface.areas[under])])
    is_ribbed = 0.02 < flange < 0.9 * fullness * plate.depth
    return Fit((plate,), surface.volume, 0.0, is_voided=True, flange=flange) if is_ribbed else None


def _best(surface: Surface, candidates: Iterator[list[Shape]]) -> Fit:
    best = Fit((), surface.volume, np.inf)
    for shapes in candidates:
        if not 0 < len(shapes) <= MAX_PLATES:
            continue
        if not surface.is_closed:
            return Fit(tuple(shapes), sum(shape.volume for shape in shapes), _open_error(surface, shapes))
        error = abs(_volume(shapes) / surface.volume - 1)
        # A later, less simple reading has to be clearly better.
        if error < best.error - CLOSE:
            best = Fit(tuple(shapes), surface.volume, error)
        if best.error <= CLOSE:
            break
    return best if best.shapes else Fit((), surface.volume, 1.0)


def _candidates(surface: Surface, kind: Kind) -> Iterator[list[Shape]]:
    """Readings of the solid, the simplest first."""
    normals = face_directions(surface, 4)
    if kind is Kind.WALL:
        normals.sort(key=lambda normal: abs(normal[2]) > STEEP)
    elif kind in (Kind.SLAB, Kind.FOOTING):
        normals.sort(key=lambda normal: abs(normal[2]) < STEEP)
    bars = [] if kind is Kind.WALL else _bars(surface, kind)
    if bars:
        yield [*bars]
        if kind in BAR_KINDS and _is_slender(bars[0]) and not _within(bars, surface, FAIR):
            yield [*chained_bars(surface)]
        if _is_slender(bars[0]) and _within(bars, surface, 3 * FAIR):
            return
    plates = flat_plates(surface, normals[0])
    yield [*plates] if all(_is_flat(plate, kind) for plate in plates) else []
    if surface.is_closed:
        yield [*folded_plates(surface)]
    if kind in BAR_KINDS and not bars:
        chain = chained_bars(surface)
        yield [] if any(map(_is_floor_unit, chain)) else [*chain]
    yield [*envelope_plates(surface, normals[0])]


def _bars(surface: Surface, kind: Kind) -> list[BarShape]:
    if kind not in BAR_KINDS and kind not in (Kind.FOOTING, Kind.PROXY, Kind.SLAB):
        return []
    axis = long_axis(surface)
    is_stub = kind is Kind.COLUMN and np.all(np.abs(surface.normals[:, 2] * np.hypot(*surface.normals.T[:2])) < 1e-3)
    if kind is Kind.SLAB and np.ptp(surface.extent(UP)) < 0.3:
        return []
    return [bar for bar in straight_bar(surface, UP if is_stub else axis) if _is_bar(bar, kind)]


def _is_bar(bar: BarShape, kind: Kind) -> bool:
    narrow, wide = np.sort(bar.sides)
    if kind is Kind.SLAB:
        return bool(bar.length > 4 * wide and wide < 2 * narrow and wide < 0.8)
    if kind is Kind.FOOTING:
        return bool(bar.length > 3 * wide and (bar.is_upright or bar.sides[0] < 1.01 * bar.sides[1]) and wide < 2)
    if kind is Kind.PROXY:
        return bool(bar.length > 3 * wide and wide <= 4 * narrow and wide < 2)
    if _is_floor_unit(bar):
        return False
    if bar.is_thin_walled and bar.length > 3 * wide:
        return True
    # NTC 7.4.4.5: a section more than four times as long as it is thick is a wall's.
    is_wide = wide > 4.001 * narrow and wide > (0.8 if bar.is_upright else 1.15) and not _is_deep_beam(bar)
    is_squat = bar.length < (0.8 if kind is Kind.COLUMN else 2) * wide and wide > 0.9
    return not (is_wide or is_squat or wide > 2.5)


def _is_floor_unit(bar: BarShape) -> bool:
    """A double tee or a ribbed plank, which takes load on its area."""
    is_wide = not bar.is_upright and bar.sides[0] > max(1.15, 2 * bar.sides[1])
    return bool(is_wide and bar.section.area < 0.5 * bar.sides.prod())


def _is_deep_beam(bar: BarShape) -> bool:
    return bool(not bar.is_upright and bar.sides[1] > bar.sides[0] and bar.length > 6 * bar.sides[1])


def _is_slender(bar: BarShape) -> bool:
    return bar.length > 4 * bar.depth


def _is_flat(plate: PlateShape, kind: Kind) -> bool:
    """Whether it is wider than it is thick: a ring of foundation walls is not a slab."""
    if plate.is_upright or (kind in (Kind.SLAB, Kind.FOOTING) and plate.outline.length < 8):
        return True
    return not plate.outline.buffer(-0.45 * plate.thickness).is_empty


def _within(bars: list[BarShape], surface: Surface, share: float) -> bool:
    return not surface.is_closed or abs(bars[0].volume / surface.volume - 1) < share


def _volume(shapes: list[Shape]) -> float:
    if len(shapes) == 1:
        return shapes[0].volume
    body = shapes[0].body
    for shape in shapes[1:]:
        body = body + shape.body
    return float(body.volume())


def _open_error(surface: Surface, shapes: list[Shape]) -> float:
    """With no volume to compare, the share of the surface that lies away from the shapes' faces."""
    near = np.zeros(len(surface.areas), dtype=bool)
    for shape in shapes:
        local = shape.frame.to_local(surface.centres)
        if isinstance(shape, BarShape):
            near |= np.linalg.norm(local[:, 1:], axis=1) < shape.depth
        else:
            is_edge = np.abs(surface.normals @ shape.normal) < 0.9
            near |= np.abs(np.abs(local[:, 2]) - shape.depth / 2) < np.where(is_edge, shape.depth, 0.02)
    return float(surface.areas[~near].sum() / surface.areas.sum())
