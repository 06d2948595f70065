"""Take out of a structure what the solver found to be loose, so that the rest can be checked."""

from dataclasses import replace

import numpy as np

from analysis.model.arrays import Floats, Ints
from analysis.model.mesh import Mesh
from analysis.model.notes import Finding, InputError, Text
from analysis.model.structure import DeadLoad, Structure
from mesher.graphs import components
from mesher.idealising import reasons

LOOSE = 1.0
"""Metres under its own weight: such a part hangs by a thread, and a linear analysis of it means nothing."""


def loose_parts(mesh: Mesh, displacements: Floats) -> tuple[Ints, Floats]:
    """The parts that self-weight moves absurdly far, and where it moves them most."""
    motion = np.linalg.norm(displacements[:, :3], axis=1)
    parts = [
        elements.part[motion[elements.nodes].max(axis=1, initial=0) > LOOSE] for elements in (mesh.shells, mesh.beams)
    ]
    return np.unique(np.concatenate(parts)), mesh.nodes[np.argmax(motion)]


def leave_out(structure: Structure, loose: Ints, position: Floats) -> Structure:
    """Without these parts, and those that only they held."""
    count = len(structure.parts)
    is_kept = np.ones(count + 1, dtype=bool)
    is_kept[loose] = False
    links = np.array([*(joint.parts for joint in structure.joints), *((s.part, count) for s in structure.supports)])
    labels = components(count + 1, links[is_kept[links].all(axis=1)])
    is_kept = (labels == labels[count])[:count]
    where = "({:.2f}, {:.2f}, {:.2f})".format(*position)
    if not is_kept.any():
        raise InputError(
            f"The whole structure is a mechanism, most of all near {where} m: brace it, or mend its joints.",
            f"L'intera struttura è labile, soprattutto presso {where} m: controventarla o correggere nodi e vincoli.",
        )
    guids = tuple(dict.fromkeys(structure.parts[part].guid for part in (*loose, *np.flatnonzero(~is_kept))))
    text = Text(
        f"{len(guids)} element(s) move freely or nearly so, and are left out with the loads on them: support them, or "
        "join them to the rest.",
        f"{len(guids)} elementi sono labili o quasi, e sono esclusi con i loro carichi: vincolarli o collegarli.",
    )
    finding = Finding("mechanism", text, guids, (float(position[0]), float(position[1]), float(position[2])), True)
    new = np.cumsum(is_kept) - 1
    return replace(
        structure,
        assignments=tuple(
            replace(a, unsolved=reasons.MECHANISM) if a.guid in guids else a for a in structure.assignments
        ),
        parts=tuple(part for part, kept in zip(structure.parts, is_kept, strict=True) if kept),
        joints=tuple(
            replace(joint, parts=(int(new[joint.parts[0]]), int(new[joint.parts[1]])))
            for joint in structure.joints
            if is_kept[list(joint.parts)].all()
        ),
        supports=tuple(replace(s, part=int(new[s.part])) for s in structure.supports if is_kept[s.part]),
        dead_loads=tuple(
            _on_kept(load, is_kept, new) for load in structure.dead_loads if is_kept[list(load.parts)].any()
        ),
        findings=(*structure.findings, finding),
    )


def _on_kept(load: DeadLoad, is_kept: np.ndarray, new: Ints) -> DeadLoad:
    parts = np.array(load.parts)
    kept = is_kept[parts]
    area = load.plan_area * float(load.weights[kept].sum() / load.weights.sum())
    return replace(
        load,
        points=load.points[kept],
        weights=load.weights[kept],
        parts=tuple(new[parts[kept]].tolist()),
        plan_area=area,
    )
