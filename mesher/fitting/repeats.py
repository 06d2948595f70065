"""A solid that stands in many places is measured and fitted once."""

from dataclasses import replace

from analysis.model.building import Kind, Solid
from mesher.fitting import Fit, fit
from mesher.fitting.surface import Surface
from mesher.likeness import form_of


class Fitter:
    def __init__(self) -> None:
        self._by_form: dict[bytes, Surface] = {}
        self._originals: dict[Surface, Surface] = {}
        self._fits: dict[tuple[Surface, Kind], Fit] = {}

    def surface(self, solid: Solid) -> Surface:
        form = form_of(solid.vertices - solid.vertices[0], solid.triangles)
        if form not in self._by_form:
            self._by_form[form] = Surface.of(solid)
            return self._by_form[form]
        copy = self._by_form[form].moved_to(solid.vertices)
        self._originals[copy] = self._by_form[form]
        return copy

    def fit(self, surface: Surface, kind: Kind) -> Fit:
        original = self._originals.get(surface, surface)
        if (original, kind) not in self._fits:
            self._fits[original, kind] = fit(original, kind)
        fitted, shift = self._fits[original, kind], surface.vertices[0] - original.vertices[0]
        return replace(fitted, shapes=tuple(shape.moved(shift) for shape in fitted.shapes))
