"""Load cases and their combinations."""

import numpy as np

from analysis.fem import nodal_loads
from analysis.model.analysis import Analysis
from analysis.model.arrays import Floats, Ints
from analysis.model.combinations import LimitState
from analysis.model.loading import LoadCase
from analysis.model.mesh import Mesh
from analysis.model.notes import Text
from analysis.model.structure import Bar
from portante.export.problem import left_out
from portante.export.saf.book import Book, Row, coordinates, stretch
from portante.export.saf.members import Members

_ULS, _SLS = "ULS (Ultimate Limit State)", "SLS (Serviceability Limit State)"
_CATEGORIES = {
    LimitState.ULS: _ULS,
    LimitState.ULS_A2: _ULS,
    LimitState.EQU: _ULS,
    LimitState.ACCIDENTAL: "ALS (Accidental Limit State)",
    LimitState.RARE: _SLS,
    LimitState.FREQUENT: _SLS,
    LimitState.QUASI_PERMANENT: _SLS,
}
_PERMANENT = ("G1", "G2", "earth", "water")
_VARIABLE = {"snow": "Snow", "wind": "Wind"}


def add_loads(book: Book, members: Members, mesh: Mesh, analysis: Analysis) -> list[Text]:
    carried = np.array([_is_forces(case) for case in analysis.cases])
    groups: dict[str, str] = {}
    for case in (case for case, is_carried in zip(analysis.cases, carried, strict=True) if is_carried):
        action = "Permanent" if case.kind in _PERMANENT else "Accidental" if case.kind == "accidental" else "Variable"
        kind = _VARIABLE.get(case.kind, "Standard")
        if case.kind not in groups:
            use = _VARIABLE.get(case.kind, "Domestic") if action == "Variable" else None
            row: Row = {"Load group type": action, "Relation": "Standard", "Load type": use}
            groups[case.kind] = book.add("StructuralLoadGroup", "LG", row)["Name"]
        row = {"Name": case.name, "Description": case.kind, "Action type": action, "Load group": groups[case.kind]}
        book.add(
            "StructuralLoadCase", "", row | {"Load type": kind, "Duration": "Short" if action == "Variable" else None}
        )
        _add_forces(book, members, mesh, case)
    combinations = analysis.combinations
    written = 0
    for name, state, factors in zip(combinations.names, combinations.states, combinations.factors, strict=True):
        if state in _CATEGORIES and not factors[~carried].any():
            row = {"Description": name, "Category": _CATEGORIES[state], "Type": "Linear"}
            for number, used in enumerate(np.flatnonzero(factors), 1):
                row[f"Load factor {number}"], row[f"Multiplier {number}"] = factors[used], 1
                row[f"Load case name {number}"] = analysis.cases[used].name
            book.add("StructuralLoadCombination", "CO", row)
            written += 1
    omissions = left_out([case.name for case in analysis.cases if not _is_forces(case)])
    if written < len(combinations):
        count = f"{written} / {len(combinations)}"
        omissions.append(
            Text(
                f"Combinations written: {count}. The others hold an earthquake, or a case that is left out.",
                f"Combinazioni scritte: {count}. Le altre contengono il sisma o una condizione esclusa.",
            )
        )
    return omissions


def _is_forces(case: LoadCase) -> bool:
    others = case.shell_strain, case.beam_strain, case.settlement, None if case.nodal is None else case.nodal[:, 3:]
    return case.kind != "seismic" and not any(values is not None and values.any() for values in others)


def _add_forces(book: Book, members: Members, mesh: Mesh, case: LoadCase) -> None:
    """What is uniform over a part is spread on it. The rest acts at the nodes of our mesh."""
    common = {"Type": "Standard", "Load case": case.name, "Coordinate system": "Global"}
    pressure = None
    if case.shell_pressure is not None:
        uniform = _uniform(case.shell_pressure, mesh.shells.part, len(members.parts))
        pressure = case.shell_pressure - uniform[mesh.shells.part]
        for part, axis in np.argwhere(uniform):
            row = {"Direction": "XYZ"[axis], "Force action": "On 2D member", "Value [kN/m2]": uniform[part, axis]}
            row |= {"2D Member": members.name(part), "Location": "Length"}
            book.add("StructuralSurfaceAction", "SF", row | common)
    if case.beam_load is not None:
        _add_line_loads(book, members, mesh, case.beam_load, common)
    forces = nodal_loads(mesh, LoadCase(case.name, case.kind, case.nodal, pressure))[:, :3]
    bar_at = np.full(len(mesh.nodes), -1)
    bar_at[mesh.beams.nodes] = mesh.beams.part[:, None]
    for node, axis in np.argwhere(np.abs(forces) > 1e-9):
        row, point, bar = {"Direction": "XYZ"[axis], "Value [kN]": forces[node, axis]}, mesh.nodes[node], bar_at[node]
        if bar < 0:
            book.add("StructuralPointActionFree", "FF", row | coordinates(point) | common)
            continue
        row |= {"Force action": "On beam", "Reference member": members.name(bar), "Origin": "From start"}
        row |= {"Coordinate definition": "Absolute", "Position x [m]": _along(members, bar, point), "Repeat (n)": 1}
        book.add("StructuralPointAction", "F", row | common)


def _add_line_loads(book: Book, members: Members, mesh: Mesh, loads: Floats, common: Row) -> None:
    """One for each run of beams with the same load."""
    beams = mesh.beams
    if beams.in_joint is not None:
        loads = loads * ~beams.in_joint[:, None]
    for axis, values in zip("XYZ", loads.T, strict=True):
        starts = np.flatnonzero((np.diff(beams.part, prepend=-1) != 0) | (np.diff(values, prepend=np.nan) != 0))
        for first, after in zip(starts, [*starts[1:], len(beams)], strict=False):
            if values[first]:
                bar, ends = beams.part[first], mesh.nodes[[beams.nodes[first, 0], beams.nodes[after - 1, 1]]]
                row = {"Force action": "On beam", "Distribution": "Uniform", "Direction": axis}
                row |= {"Value 1 [kN/m]": values[first], "Member": members.name(bar), "Location": "Length"}
                row |= {"Extent": "Full", **stretch(*(_along(members, bar, end) for end in ends))}
                book.add(
                    "StructuralCurveAction", "LF", row | {"Eccentricity ey [mm]": 0, "Eccentricity ez [mm]": 0} | common
                )


def _along(members: Members, index: int, point: Floats) -> float:
    bar = members.parts[index]
    assert isinstance(bar, Bar)
    return max(float(bar.frame.to_local(point)[0] - members.spans[index][0]), 0.0)


def _uniform(values: Floats, parts: Ints, count: int) -> Floats:
    """For each part, the load that all of its elements have at least."""
    low, high = np.full((count, 3), np.inf), np.full((count, 3), -np.inf)
    np.minimum.at(low, parts, values)
    np.maximum.at(high, parts, values)
    return np.where(np.isfinite(low), low, 0).clip(0) + np.where(np.isfinite(high), high, 0).clip(max=0)
