"""Colours Bonsai's objects, or builds objects of our own. All that it changes, `wipe` puts back."""

from __future__ import annotations

import json
from typing import Any, Iterator

import bpy
from mathutils import Vector

from ..client.picture import Picture, Piece, picture, rgb
from ..client.results import Results
from . import bonsai

GUID = "portante_guid"
_OURS = "portante_own"
_BEFORE = "portante_before"


def paint(scene: Any, results: Results, colouring: dict[str, Any], deformation: float, shows_all: bool) -> float:
    """Gives the magnification of the displacements."""
    drawn = picture(results, colouring, deformation)
    theirs = bonsai.objects_of(results.rows)
    active = getattr(bpy.context.view_layer.objects.active, "get", lambda key: None)(GUID)
    wipe(scene)
    colours = [linear(swatch["colour"]) for swatch in colouring["legend"]]
    shown = {row for row, element in enumerate(results.elements) if shows_all or element["status"]}
    # A contour needs the finite elements, which then stand in for Bonsai's objects.
    tinted = {results.rows[guid] for guid in theirs} & shown if colouring["perElement"] else set()
    classes = results.drawn(colouring["classes"])
    for guid, each in theirs.items():
        each[_BEFORE] = json.dumps([list(each.color), each.hide_viewport, each.hide_render])
        if results.rows[guid] in tinted:
            each.color = colours[classes[results.rows[guid]]]
        else:
            each.hide_viewport = each.hide_render = True
    pieces = {row: piece for row, piece in drawn.pieces.items() if row in shown - tinted}
    if pieces:
        _build(scene, results, Picture(drawn.points, pieces), colours, _offset(results, theirs))
    _shade(scene, "OBJECT" if tinted else "MATERIAL")
    for each in (each for each in scene.objects if active and each.get(GUID) == active):
        bpy.context.view_layer.objects.active = each
    return drawn.magnification


def wipe(scene: Any) -> None:
    for each in (each for each in scene.objects if _BEFORE in each):
        each.color, each.hide_viewport, each.hide_render = json.loads(each.pop(_BEFORE))
    ours = [each for each in scene.objects if GUID in each]
    meshes = [each.data for each in ours]
    materials = {material for mesh in meshes for material in mesh.materials if material and _OURS in material}
    bpy.data.batch_remove([*ours, *meshes, *materials])
    bpy.data.batch_remove([each for each in scene.collection.children if _OURS in each and not each.all_objects])
    if _BEFORE in scene:
        before = json.loads(scene.pop(_BEFORE))
        for key, shading in _shadings(scene):
            for name, value in before.get(key, {}).items():
                setattr(shading, name, value)


def linear(colour: str) -> tuple[float, ...]:
    """Blender keeps colours without the sRGB curve."""
    return (*(part / 12.92 if part <= 0.04045 else ((part + 0.055) / 1.055) ** 2.4 for part in rgb(colour)), 1.0)


def _build(scene: Any, results: Results, drawn: Picture, colours: list[Any], offset: Any) -> None:
    collection = bpy.data.collections.new("Portante")
    collection[_OURS] = True
    used = sorted({index for piece in drawn.pieces.values() for index in piece.faces})
    materials = {index: _material(colours[index]) for index in used}
    for row, piece in drawn.pieces.items():
        element = results.elements[row]
        added = bpy.data.objects.new(element["name"], _mesh(element["name"], drawn, piece, materials))
        added[GUID], added.location, added.color = element["guid"], offset, colours[next(iter(piece.faces))]
        collection.objects.link(added)
    scene.collection.children.link(collection)


def _mesh(name: str, drawn: Picture, piece: Piece, materials: dict[int, Any]) -> Any:
    local: dict[int, int] = {}
    faces = [[local.setdefault(index, len(local)) for index in face] for each in piece.faces.values() for face in each]
    mesh = bpy.data.meshes.new(name)
    mesh.from_pydata([drawn.points[index] for index in local], [], faces)
    for index in piece.faces:
        mesh.materials.append(materials[index])
    mesh.polygons.foreach_set("material_index", [slot for slot, each in enumerate(piece.faces.values()) for _ in each])
    mesh.update()
    return mesh


def _material(colour: Any) -> Any:
    """The same colour in the solid view and in any render engine."""
    material = bpy.data.materials.new("Portante")
    material[_OURS], material.diffuse_color, material.roughness = True, colour, 1.0
    if material.node_tree is not None:
        for node in (node for node in material.node_tree.nodes if node.type == "BSDF_PRINCIPLED"):
            node.inputs["Base Color"].default_value = colour
    return material


def _offset(results: Results, theirs: dict[str, Any]) -> Any:
    """Bonsai moves a far-off model near to the origin, and so do we, but not to the same place."""
    solids = picture(results, results.colourings["role"]) if theirs else None
    for guid, each in theirs.items():
        piece = solids.pieces.get(results.rows[guid]) if solids else None
        if solids and piece and each.type == "MESH" and each.data.vertices:
            ours = [solids.points[index] for faces in piece.faces.values() for face in faces for index in face]
            return _centre([each.matrix_world @ vertex.co for vertex in each.data.vertices]) - _centre(ours)
    return Vector()


def _centre(points: list[Any]) -> Any:
    return Vector([(min(axis) + max(axis)) / 2 for axis in zip(*points)])


def _shade(scene: Any, source: str) -> None:
    """With no lighting, so that a face matches its swatch; edges give the form."""
    wanted = {"color_type": source, "light": "FLAT", "show_object_outline": True, "show_cavity": True}
    before = {key: {name: getattr(shading, name) for name in wanted} for key, shading in _shadings(scene)}
    scene[_BEFORE] = json.dumps(before)
    for _, shading in _shadings(scene):
        for name, value in wanted.items():
            setattr(shading, name, value)


def _shadings(scene: Any) -> Iterator[tuple[str, Any]]:
    yield "", scene.display.shading
    for screen in bpy.data.screens:
        for number, area in enumerate(screen.areas):
            if area.type == "VIEW_3D":
                yield f"{screen.name}/{number}", area.spaces.active.shading
