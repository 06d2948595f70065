"""Joints as rigid links, and supports."""

import numpy as np

from analysis.fem.loads import tributary_areas
from analysis.fem.stiffness import node_springs
from analysis.model.arrays import Bools, Floats
from analysis.model.mesh import Mesh
from analysis.model.structure import Bar, Joint, Structure, Support
from portante.export.saf.book import Book, Row, listed, stretch
from portante.export.saf.members import SAME_POINT, Members

_FREEDOMS = ("ux", "uy", "uz", "fix", "fiy", "fiz")
_ON_EDGE = 0.03


def add_joints(book: Book, members: Members, structure: Structure) -> None:
    for joint in structure.joints:
        lines = [np.array([members.nearest(part, end) for end in joint.line]) for part in joint.parts]
        if min(np.linalg.norm(line[1] - line[0]) for line in lines) < SAME_POINT:
            _add_point_joint(book, members, joint)
        else:
            _add_line_joint(book, members, joint, lines)


def _add_point_joint(book: Book, members: Members, joint: Joint) -> None:
    parts = sorted(joint.parts, key=lambda part: not isinstance(members.parts[part], Bar))
    points = [members.nearest(part, joint.line.mean(axis=0)) for part in parts]
    if np.linalg.norm(points[1] - points[0]) > SAME_POINT:
        nodes = listed(members.node(point, part) for point, part in zip(points, parts, strict=True))
        hinge = "Begin" if len(joint.released) else "None"
        row = {"Nodes": nodes, "Hinge position": hinge, **_hinge(joint, members.parts[parts[0]].frame.axes)}
        book.add("RelConnectsRigidLink", "RL", row)
        return
    for part in parts:
        members.node(points[0], part)
    for part in [part for part in parts if part in members.spans and len(joint.released)]:
        frame = members.parts[part].frame
        at_end = np.abs(frame.to_local(points[0])[0] - members.spans[part]) < SAME_POINT
        if at_end.any():
            row = {"Member": members.name(part), "Position": "Begin" if at_end[0] else "End"}
            book.add("RelConnectsStructuralMember", "H", row | _hinge(joint, frame.axes))
            return


def _hinge(joint: Joint, axes: Floats) -> Row:
    is_free = ((joint.released @ axes.T) ** 2).sum(axis=0) > 0.5
    return _freedoms(np.concatenate([np.ones(3, dtype=bool), ~is_free]))


def _add_line_joint(book: Book, members: Members, joint: Joint, lines: list[Floats]) -> None:
    sides: dict[str, list[object]] = {"2D Members": [], "Edges": [], "Internal edge": [], "1D Members": []}
    for part, line in zip(joint.parts, lines, strict=True):
        if part in members.spans:
            sides["1D Members"].append(members.name(part))
        elif (edge := _edge_under(members.corners[part], line, whole=True)) is not None:
            sides["2D Members"].append(members.name(part))
            sides["Edges"].append(edge[0])
        else:
            row = {"2D member": members.name(part), "Nodes": listed(map(members.node, line)), "Segments": "Line"}
            sides["Internal edge"].append(book.add("StructuralCurveEdge", "IE", row)["Name"])
    is_hinged = len(joint.released) > 0
    held = _freedoms(np.array([True, True, True, not is_hinged, True, True]))
    joined = {column: listed(names) or None for column, names in sides.items()}
    book.add("RelConnectsRigidMember", "RM", joined | {"Type": "Custom" if is_hinged else "Fixed"} | held)


def _edge_under(corners: Floats, line: Floats, whole: bool = False) -> tuple[int, float, float] | None:
    """The number of the edge that a line lies on, and where along it the line starts and ends."""
    steps = np.roll(corners, -1, axis=0) - corners
    lengths = np.linalg.norm(steps, axis=1)
    offsets = line[:, None] - corners
    along = (np.einsum("pei,ei->pe", offsets, steps) / lengths).clip(0, lengths)
    fits = (np.linalg.norm(offsets - (along / lengths)[..., None] * steps, axis=2) < _ON_EDGE).all(axis=0)
    if whole:
        fits &= np.ptp(along, axis=0) > lengths - 2 * _ON_EDGE
    edge = int(fits.argmax())
    return (edge + 1, along[:, edge].min(), along[:, edge].max()) if fits.any() else None


def add_supports(book: Book, members: Members, structure: Structure, mesh: Mesh) -> None:
    """A part with a support that SAF has no object for is held at the nodes of its mesh."""
    rows = [(support.part, _spread_support(members, support)) for support in structure.supports]
    at_nodes = {part for part, row in rows if row is None}
    for part, row in rows:
        if row is not None and part not in at_nodes:
            book.add(*row)
    springs = np.einsum("nii->ni", node_springs(mesh, tributary_areas(mesh)))
    for part in sorted(at_nodes):
        elements = mesh.beams if part in members.spans else mesh.shells
        nodes = np.unique(elements.nodes[elements.part == part])
        for node in nodes[mesh.fixed[nodes].any(axis=1) | springs[nodes].any(axis=1)]:
            held = _freedoms(mesh.fixed[node], springs[node], ("MN/m", "MNm/rad"))
            row_at_node = {"Boundary condition": "In node", "Node": members.node(mesh.nodes[node], part)}
            book.add("StructuralPointSupport", "Sn", row_at_node | held)
    for support in structure.supports:
        if support.part in at_nodes & members.spans.keys() and support.line is None and support.kind == "winkler":
            book.add(*_bedded_bar(members, support))


def _spread_support(members: Members, support: Support) -> tuple[str, str, Row] | None:
    part, name = members.parts[support.part], members.name(support.part)
    vertical, horizontal = support.moduli
    is_winkler = support.kind == "winkler"
    if isinstance(part, Bar):
        return _bedded_bar(members, support) if is_winkler and support.line is None else None
    if support.line is None:
        if not is_winkler or support.region is not None:
            return None
        moduli = {
            f"C1{axis} [MN/m3]": k / 1000 for axis, k in zip("xyz", (horizontal, horizontal, vertical), strict=True)
        }
        row = {"2D Member": name, "Subsoil": "Winkler", **moduli, "C2x [MN/m]": 0, "C2y [MN/m]": 0}
        return "StructuralSurfaceConnection", "Ss", row
    edge = _edge_under(members.corners[support.part], support.line)
    if edge is None or is_winkler:
        return None
    held = _freedoms(np.arange(6) < (6 if support.kind == "fixed" else 3))
    row = {"Boundary condition": "On edge", "2D Member": name, "Edge": edge[0], **held, "Coordinate system": "Global"}
    return "StructuralEdgeConnection", "Se", row | stretch(*edge[1:])


def _bedded_bar(members: Members, support: Support) -> tuple[str, str, Row]:
    bar, (vertical, horizontal) = members.parts[support.part], support.moduli
    assert isinstance(bar, Bar)
    width, start = bar.section.bounds[2] - bar.section.bounds[0], -members.spans[support.part][0]
    springs = width * np.array([horizontal, horizontal, vertical, vertical * width**2 / 12, 0, 0])
    held = _freedoms(np.zeros(6, dtype=bool), springs, ("MN/m2", "MNm/rad/m"))
    row = {"Member": members.name(support.part), **held, "Coordinate system": "Local"}
    return "StructuralCurveConnection", "Sb", row | stretch(start, start + bar.length)


def _freedoms(is_rigid: Bools, springs: Floats | None = None, units: tuple[str, ...] = ()) -> Row:
    row: Row = {name: "Rigid" if rigid else "Free" for name, rigid in zip(_FREEDOMS, is_rigid, strict=True)}
    if springs is not None:
        for freedom in np.flatnonzero((springs > 0) & ~is_rigid):
            axis = ("X", "Y", "Z", "Fix", "Fiy", "Fiz")[freedom]
            row[_FREEDOMS[freedom]] = "Flexible"
            row[f"Stiffness {axis} [{units[freedom // 3]}]"] = springs[freedom] / 1000
    return row
