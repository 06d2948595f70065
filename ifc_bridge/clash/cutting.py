"""An element with its penetrations cut."""

from collections.abc import Sequence
from dataclasses import replace

from analysis.model.building import Element, Solid
from ifc_bridge.clash.bodies import ORIGIN, Body
from ifc_bridge.solids import as_solid, inflated

_OVERCUT = 1e-4
"""A piece shares faces with its host, and would leave a film there."""


def cut_out(element: Element, pieces: Sequence[Solid]) -> Element:
    if element.solid is None:
        return element
    body = Body(element, element.solid).manifold
    for piece in pieces:
        body -= Body(element, inflated(piece, _OVERCUT)).manifold
    return replace(element, solid=None if body.is_empty() else as_solid(body, ORIGIN))
