"""Where products stand, for those whose placement needs no geometry kernel."""

from functools import lru_cache

import ifcopenshell
import numpy as np
from ifcopenshell import entity_instance
from ifcopenshell.util.placement import a2p, get_axis2placement

from analysis.model.arrays import Floats
from ifc_bridge.relations import attribute
from ifc_bridge.units import project_scale


class Placements:
    def __init__(self, model: ifcopenshell.file) -> None:
        self._metres = project_scale(model)
        self._matrices: dict[int, Floats | None] = {}
        self._plain_contexts: dict[int, bool] = {}

    def of(self, product: entity_instance, body: entity_instance) -> Floats | None:
        """From the body's axes to the model's, in metres. None where only the kernel can tell."""
        try:
            return self._matrix(product.ObjectPlacement) if self._is_plain(body.ContextOfItems) else None
        except (AssertionError, AttributeError, RecursionError, TypeError, ValueError):
            return None

    def _is_plain(self, context: entity_instance) -> bool:
        if context.id() not in self._plain_contexts:
            world = get_axis2placement(attribute(context, "ParentContext", context).WorldCoordinateSystem)
            self._plain_contexts[context.id()] = np.allclose(world, np.eye(4), rtol=0, atol=1e-12)
        return self._plain_contexts[context.id()]

    def _matrix(self, placement: entity_instance) -> Floats | None:
        if placement.id() not in self._matrices:
            matrix = self._relative(placement.RelativePlacement) if placement.is_a("IfcLocalPlacement") else None
            if matrix is not None and (parent := placement.PlacementRelTo):
                outer = self._matrix(parent)
                matrix = None if outer is None else outer @ matrix
            self._matrices[placement.id()] = matrix
        return self._matrices[placement.id()]

    def _relative(self, axes: entity_instance) -> Floats | None:
        z, x = axes.Axis, axes.RefDirection
        turn = _turn(z.DirectionRatios if z else (0, 0, 1), x.DirectionRatios if x else (1, 0, 0))
        if turn is None:
            return None
        matrix = turn.copy()
        matrix[:3, 3] = [coordinate * self._metres for coordinate in axes.Location.Coordinates]
        return matrix if np.isfinite(matrix).all() else None


@lru_cache(maxsize=1024)
def _turn(z: tuple[float, ...], x: tuple[float, ...]) -> Floats | None:
    """None where the two directions give no axes."""
    with np.errstate(all="ignore"):
        matrix: Floats = a2p((0, 0, 0), np.array(z), np.array(x))
        skew = abs(matrix[:3, 0] @ matrix[:3, 2])
    if skew > 1e-15:
        matrix[:3, 0] = np.cross(matrix[:3, 1], matrix[:3, 2])
    return matrix if skew < 1e-3 else None
