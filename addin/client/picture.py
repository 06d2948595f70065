"""What to draw for one colouring, element by element, in metres from the scene's origin."""

from __future__ import annotations

import math
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any, Iterable, Sequence, Tuple

from .results import Results

Point = Tuple[float, float, float]
Indices = Tuple[int, ...]

UTILISATION = "utilisation"
_LARGEST_MOVE = 0.05
"""Of the model's diagonal, at a deformation of one."""


@dataclass
class Piece:
    """One element. Faces and lines are listed under their class, which is their place in the legend."""

    faces: dict[int, list[Indices]] = field(default_factory=lambda: defaultdict(list))
    lines: dict[int, list[Indices]] = field(default_factory=lambda: defaultdict(list))
    edges: list[Indices] = field(default_factory=list)


@dataclass
class Picture:
    points: list[Point]
    pieces: dict[int, Piece]
    """By the element's row."""
    magnification: float = 0.0
    """Of displacements. Zero when they are not drawn, or have no true size."""


def picture(results: Results, colouring: dict[str, Any], deformation: float = 0.0, analytical: bool = False) -> Picture:
    """The architect's solids for a colouring by element; else the finite elements, thick or as the solver has them."""
    classes = results.drawn(colouring["classes"])
    left_out = len(colouring["legend"]) - 1

    def class_of(element: int, cell: int) -> int:
        if colouring["perElement"]:
            return int(classes[element])
        return int(classes[cell]) if cell >= 0 else left_out

    pieces: dict[int, Piece] = defaultdict(Piece)
    if analytical:
        points = _relative(results, "nodes")
        nodes: Sequence[int] = range(len(points))
        shells = grouped(results.field("shell_nodes"), 4)
        for cell, (shell, element) in enumerate(zip(shells, results.field("shell_element"))):
            pieces[element].faces[class_of(element, cell)].append(_corners(shell))
            pieces[element].edges.append((*shell, shell[0]))
        beams = zip(grouped(results.field("beam_nodes"), 2), results.field("beam_element"))
        for cell, (beam, element) in enumerate(beams, len(shells)):
            pieces[element].lines[class_of(element, cell)].append(beam)
    else:
        surface = results.scene["solids" if colouring["perElement"] else "mesh"]
        points, nodes = grouped(results.drawn(surface["vertices"]), 3), results.drawn(surface["node"])
        faces = grouped(results.drawn(surface["faces"]), 4)
        for face, element, cell in zip(faces, results.drawn(surface["element"]), results.drawn(surface["cell"])):
            pieces[element].faces[class_of(element, cell)].append(_corners(face))
        for start, end, element in grouped(results.drawn(surface["creases"]), 3):
            pieces[element].edges.append((start, end))
    drawn = Picture(points, dict(pieces))
    if deformation and "shape" in colouring and points:
        _deform(drawn, nodes, grouped(results.drawn(colouring["shape"]), 3), colouring, deformation)
    return drawn


def _deform(drawn: Picture, nodes: Sequence[int], shape: list[Point], colouring: dict[str, Any], amount: float) -> None:
    largest = max(math.hypot(*move) for move in shape)
    if not largest:
        return
    scale = amount * _LARGEST_MOVE * diagonal(drawn.points) / largest
    moves = (shape[node] if node >= 0 else (0, 0, 0) for node in nodes)
    drawn.points = [(x + scale * u, y + scale * v, z + scale * w) for (x, y, z), (u, v, w) in zip(drawn.points, moves)]
    if colouring["unit"] == "mm":
        drawn.magnification = scale / (colouring["step"] / 1000)


def supports(results: Results) -> dict[int, list[Point]]:
    """Supported nodes: 1 on springs, 2 pinned, 3 fixed."""
    found: dict[int, list[Point]] = defaultdict(list)
    for point, kind in zip(_relative(results, "nodes"), results.field("node_support")):
        if kind:
            found[kind].append(point)
    return dict(found)


def reinforcement(results: Results) -> Picture:
    """Centre lines of the bars, as edges."""
    pieces: dict[int, Piece] = defaultdict(Piece)
    for index, element in enumerate(results.field("rebar_element")):
        pieces[element].edges.append((2 * index, 2 * index + 1))
    return Picture(_relative(results, "rebar_segments"), dict(pieces))


def intruders(results: Results, clashes: Iterable[int]) -> tuple[list[Point], list[Indices]]:
    """The points and faces of the other model's elements in these clashes."""
    wanted, surface = {results.scene["clashes"][number]["other"] for number in clashes}, results.scene["others"]
    if not wanted:
        return [], []
    faces = zip(grouped(results.drawn(surface["faces"]), 4), results.drawn(surface["element"]))
    return grouped(results.drawn(surface["vertices"]), 3), [_corners(face) for face, other in faces if other in wanted]


def legend(results: Results, colouring: dict[str, Any]) -> list[dict[str, Any]]:
    """A scale shows whole; categories, and the two closing swatches, only where they may occur."""
    used = set(results.drawn(colouring["classes"]))
    swatches = colouring["legend"]
    graded = len(swatches) - 2 if colouring["limits"] else 0
    if not colouring["perElement"] and -1 in results.drawn(results.scene["mesh"]["cell"]):
        used.add(len(swatches) - 1)
    return [swatch for index, swatch in enumerate(swatches) if index < graded or index in used]


def caption(colouring: dict[str, Any]) -> str:
    return f"{colouring['title']} ({colouring['unit']})" if colouring["unit"] else str(colouring["title"])


def rgb(colour: str) -> Point:
    red, green, blue = (channel / 255 for channel in bytes.fromhex(colour[1:]))
    return red, green, blue


def diagonal(points: Sequence[Point]) -> float:
    return math.hypot(*(max(axis) - min(axis) for axis in zip(*points)))


def grouped(values: Sequence[Any], size: int) -> list[Any]:
    return list(zip(*[iter(values)] * size))


def _relative(results: Results, name: str) -> list[Point]:
    east, north, up = results.scene["origin"]
    return [(x - east, y - north, z - up) for x, y, z in grouped(results.field(name), 3)]


def _corners(face: Indices) -> Indices:
    return face[:3] if face[2] == face[3] else face
