"""Fills the scene graph of the result objects. Coin nodes colour alike in every version of FreeCAD."""

from __future__ import annotations

from typing import Any, Collection, Iterable, Sequence

from pivy import coin

from ..client.listing import Row
from ..client.picture import Picture, Piece, intruders, picture, reinforcement, rgb, supports
from ..client.results import Results
from .objects import elements_of

_MM = 1000.0
_COVER = "PortanteCover"
_INK = "#1d2733"
_STEEL = "#7a2e0e"
_INTRUDER = "#882255"
_MARK = "#e69f00"
_SUPPORTS = {1: ("#009e73", "CIRCLE_FILLED_7_7"), 2: ("#cc79a7", "TRIANGLE_FILLED_9_9"), 3: (_INK, "SQUARE_FILLED_9_9")}
# Mostly glowing, so that a face matches its swatch whichever way it turns.
_LIT, _GLOW = 0.4, 0.65


def redraw(holder: Any, results: Results) -> None:
    view = holder.ViewObject.Proxy
    settings = (holder.Colouring, holder.Deformation, holder.Analytical, holder.Bars, holder.NonStructural)
    if view.drawn == settings:
        return
    colouring = results.colourings[holder.Colouring]
    drawn = picture(results, colouring, 0.0 if holder.Bars else holder.Deformation, holder.Analytical)
    bars = reinforcement(results) if holder.Bars else Picture([], {})
    # Only a document's own objects need the results in their place: far from the origin, a drawing shakes.
    placement = _translation(results.scene["origin"] if holder.Fingerprint else (0, 0, 0))
    points, bar_points = _coordinates(drawn.points), _coordinates(bars.points)
    materials = [_material(swatch["colour"], 0.8 if holder.Bars else 0.0) for swatch in colouring["legend"]]
    shows_all = holder.NonStructural or holder.Colouring == "role"
    for row, element in elements_of(holder).items():
        root = element.ViewObject.Proxy.root
        root.removeAllChildren()
        if row in drawn.pieces and (shows_all or results.elements[row]["status"]):
            _fill(root, placement, points, *_piece(drawn.pieces[row], materials, colouring["legend"]))
        if row in bars.pieces:
            _fill(root, bar_points, _lines(bars.pieces[row].edges, _STEEL, 1.5))
    view.root.removeAllChildren()
    view.mark = coin.SoAnnotation()
    _fill(view.root, placement, view.mark)
    if holder.Analytical:
        _fill(view.root, *(_markers(nodes, *_SUPPORTS[kind]) for kind, nodes in supports(results).items()))
    view.drawn, view.picture, view.points = settings, drawn, points


def mark(holder: Any, rows: Sequence[Row], elements: Collection[int]) -> None:
    """Shows, through whatever is in front, the chosen elements, where their checks and faults are, and what clashes."""
    view = holder.ViewObject.Proxy
    annotation = view.mark
    annotation.removeAllChildren()
    pieces = [view.picture.pieces[row] for row in elements if row in view.picture.pieces]
    outlines = [run for piece in pieces for runs in (piece.edges, *piece.lines.values()) for run in runs]
    _fill(annotation, view.points, _lines(outlines, _MARK, 3.0))
    points, faces = intruders(holder.Proxy.results(holder), [row.clash for row in rows if row.clash is not None])
    if faces:
        _fill(annotation, _fill(_unlit(_INTRUDER), _coordinates(points), _indexed(coin.SoIndexedFaceSet(), faces)))
    if positions := [row.position for row in rows if row.position]:
        _fill(annotation, _markers(positions, _MARK, "DIAMOND_FILLED_9_9"))


def cover(document: Any, covered: Collection[str]) -> None:
    """Keeps these objects, which lie just where the results do, from being drawn. The document does not change."""
    for each in document.Objects:
        root = each.ViewObject.RootNode if each.ViewObject else None
        if root is None or not root.getNumChildren():
            continue
        is_covered = root.getChild(0).getName() == _COVER
        if is_covered and each.Name not in covered:
            root.removeChild(0)
        elif each.Name in covered and not is_covered:
            root.insertChild(_invisibility(), 0)


def _invisibility() -> Any:
    group, drawing, picking = coin.SoGroup(), coin.SoDrawStyle(), coin.SoPickStyle()
    drawing.style, picking.style = coin.SoDrawStyle.INVISIBLE, coin.SoPickStyle.UNPICKABLE
    for style in (drawing, picking):
        style.setOverride(True)
    group.setName(_COVER)
    return _fill(group, drawing, picking)


def _piece(piece: Piece, materials: list[Any], legend: list[dict[str, Any]]) -> list[Any]:
    hints = coin.SoShapeHints()
    # Both sides lit, and no smoothing.
    hints.vertexOrdering, hints.creaseAngle = coin.SoShapeHints.COUNTERCLOCKWISE, 0.0
    faces = _fill(coin.SoSeparator(), hints, coin.SoPolygonOffset())
    for index, polygons in piece.faces.items():
        _fill(faces, materials[index], _indexed(coin.SoIndexedFaceSet(), polygons))
    lines = [_lines(members, legend[index]["colour"], 5.0) for index, members in piece.lines.items()]
    return [faces, *lines, _lines(piece.edges, _INK, 1.0)]


def _lines(lines: Sequence[Sequence[int]], colour: str, width: float) -> Any:
    style = coin.SoDrawStyle()
    style.lineWidth = width
    return _fill(_unlit(colour), style, _indexed(coin.SoIndexedLineSet(), lines))


def _markers(points: Sequence[Sequence[float]], colour: str, shape: str) -> Any:
    markers = coin.SoMarkerSet()
    markers.markerIndex = getattr(coin.SoMarkerSet, shape)
    return _fill(_unlit(colour), _coordinates(points), markers)


def _unlit(colour: str) -> Any:
    model, paint = coin.SoLightModel(), coin.SoMaterial()
    model.model = coin.SoLightModel.BASE_COLOR
    paint.diffuseColor.setValue(*rgb(colour))
    return _fill(coin.SoSeparator(), model, paint)


def _material(colour: str, transparency: float) -> Any:
    material = coin.SoMaterial()
    material.diffuseColor.setValue(*(_LIT * channel for channel in rgb(colour)))
    material.emissiveColor.setValue(*(_GLOW * channel for channel in rgb(colour)))
    material.ambientColor.setValue(0, 0, 0)
    material.transparency = transparency
    return material


def _coordinates(points: Sequence[Sequence[float]]) -> Any:
    node = coin.SoCoordinate3()
    if points:
        node.point.setValues(0, len(points), [(x * _MM, y * _MM, z * _MM) for x, y, z in points])
    return node


def _translation(metres: Sequence[float]) -> Any:
    node = coin.SoTranslation()
    node.translation.setValue(*(value * _MM for value in metres))
    return node


def _indexed(node: Any, runs: Iterable[Sequence[int]]) -> Any:
    indices = [index for run in runs for index in (*run, -1)]
    node.coordIndex.setNum(len(indices))
    if indices:
        node.coordIndex.setValues(0, len(indices), indices)
    return node


def _fill(parent: Any, *children: Any) -> Any:
    for child in children:
        parent.addChild(child)
    return parent
