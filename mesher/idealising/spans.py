"""Which way a one-way floor spans."""

import numpy as np

from analysis.model.arrays import Floats
from analysis.model.structure import Frame
from mesher.idealising.holding import holds
from mesher.idealising.layout import Layout
from mesher.idealising.members import Piece
from mesher.planar import cross, grid_points, unit
from mesher.prisms import PlateShape

WIDEST_PLANK = 2.45


def span_frame(piece: Piece, layout: Layout) -> Frame:
    """The plate's frame, turned so that local x runs along the ribs."""
    shape = piece.shape
    assert isinstance(shape, PlateShape)
    if (angle := piece.member.choices.span) is not None:
        along = unit(cross(np.array([-np.sin(angle), np.cos(angle), 0.0]), shape.normal))
    else:
        along = shape.frame.axes[_shorter_span(piece, shape, layout)]
    return Frame(shape.frame.origin, np.array([along, cross(shape.normal, along), shape.normal]))


def _shorter_span(piece: Piece, shape: PlateShape, layout: Layout) -> int:
    sides = np.ptp(np.reshape(shape.outline.bounds, (2, 2)), axis=0)
    if piece.material.precast and sides.min() < WIDEST_PLANK and sides.max() > 2 * sides.min():
        return int(np.argmax(sides))
    lines = [touch.line for other, touch in layout.touching(piece) if touch.length and holds(other, piece, touch)]
    if not lines:
        return int(np.argmin(sides))
    supports = shape.frame.to_local(np.array(lines))[..., :2]
    points = grid_points(shape.outline, max(0.5, sides.max() / 40))
    spans = [_mean_square_span(points[:, order], supports[..., order], sides.max()) for order in ([0, 1], [1, 0])]
    return int(spans[1] < 0.999 * spans[0])


def _mean_square_span(points: Floats, supports: Floats, size: float) -> float:
    """Along x, between the supports on either side of each point. A cantilever counts as a span four times as long."""
    start, end = supports[:, 0], supports[:, 1]
    rise = end[:, 1] - start[:, 1]
    share = (points[:, 1:] - start[:, 1]) / np.where(np.abs(rise) > 0.01, rise, np.nan)
    ahead = start[:, 0] + share * (end[:, 0] - start[:, 0]) - points[:, :1]
    crosses = (share > -0.01) & (share < 1.01)
    before, after = (np.where(crosses & (sense * ahead >= 0), sense * ahead, np.inf).min(axis=1) for sense in (-1, 1))
    spans = np.where(np.isfinite(before + after), before + after, 4 * np.minimum(before, after))
    return float(np.mean(np.minimum(spans, 4 * size) ** 2))
