"""Our hard clashes beside IfcClash's, with the cause of each difference.

    python -m benchmarks.clashes [MODEL.ifc OTHER.ifc] [--list]

Exits with 1 when a difference has no cause. Each cause is measured by other code than the one that it excuses.
"""

import argparse
import logging
import sys
from collections import defaultdict
from functools import cache
from pathlib import Path
from time import process_time

import ifcopenshell
import ifcopenshell.geom
import numpy as np
from ifcclash.ifcclash import Clasher, ClashSettings

import mesher
from analysis.model.choices import Ground
from analysis.model.clashes import ClashKind
from ifc_bridge import find_clashes, read_building, read_others
from ifc_bridge.clash.scope import is_host

_CORPUS = Path(__file__).parents[2] / "shared" / "ifc"
_TOLERANCE = 0.005
_SAMPLES = 3000
_UNEXPLAINED = "UNEXPLAINED"

Pair = tuple[str, str]


def ifcclash_pairs(model: Path, other: Path) -> dict[str, set[Pair]]:
    settings = ClashSettings()
    settings.logger = logging.getLogger("ifcclash")
    clasher = Clasher(settings)
    groups = {"a": [{"file": str(model)}], "b": [{"file": str(other)}]}
    clasher.clash_sets = [
        {"name": "intersection", "mode": "intersection", "tolerance": _TOLERANCE, "check_all": True, **groups},
        {"name": "collision", "mode": "collision", "allow_touching": False, **groups},
    ]
    clasher.clash()
    ours = {entity.GlobalId for entity in clasher.ifcs[str(model)].by_type("IfcElement")}
    pairs = {
        each["name"]: [(clash["a_global_id"], clash["b_global_id"]) for clash in each["clashes"].values()]
        for each in clasher.clash_sets
    }
    return {name: {pair if pair[0] in ours else pair[::-1] for pair in found} for name, found in pairs.items()}


class Referee:
    """How far an element reaches into another, from points on its surface: no boolean and no triangle test."""

    def __init__(self, *paths: Path) -> None:
        self._models = [ifcopenshell.open(path) for path in paths]
        self._settings = ifcopenshell.geom.settings()
        self._settings.set("use-world-coords", True)
        self._triangles = cache(self._read)

    def reach(self, pair: Pair) -> float:
        host, other = self._triangles(0, pair[0]), self._triangles(1, pair[1])
        random = np.random.default_rng(0)
        low, high = host.min(axis=(0, 1)), host.max(axis=(0, 1))
        shares = random.dirichlet((0.5, 0.5, 0.5), (100 * _SAMPLES // len(other) + 1, len(other)))
        points = np.einsum("stc,tcx->stx", shares, other).reshape(-1, 3)
        points = points[((points > low) & (points < high)).all(axis=1)][:_SAMPLES]
        corners = host[None] - points[:, None, None]
        return float(_distances(corners[_winding(corners) > 0.5]).max(initial=0.0))

    def _read(self, model: int, guid: str) -> np.ndarray:
        shape = ifcopenshell.geom.create_shape(self._settings, self._models[model].by_guid(guid))
        return np.reshape(shape.geometry.verts, (-1, 3))[np.reshape(shape.geometry.faces, (-1, 3))]


def _winding(corners: np.ndarray) -> np.ndarray:
    """The share of the sphere that the triangles cover, seen from each point: 1 inside and 0 outside."""
    units = corners / np.linalg.norm(corners, axis=-1, keepdims=True)
    cosines = (units * np.roll(units, 1, axis=2)).sum(axis=(2, 3))
    return np.abs(np.arctan2(np.linalg.det(units), 1 + cosines).sum(axis=1)) / (2 * np.pi)


def _distances(corners: np.ndarray) -> np.ndarray:
    """From each point to the nearest triangle."""
    edges = np.roll(corners, -1, axis=2) - corners
    along = np.clip(-(corners * edges).sum(axis=-1) / (edges * edges).sum(axis=-1), 0, 1)
    to_edges = np.linalg.norm(corners + along[..., None] * edges, axis=-1).min(axis=-1)
    normals = np.cross(edges[:, :, 0], edges[:, :, 1])
    is_over = ((np.cross(corners, edges) * normals[:, :, None]).sum(axis=-1) > 0).all(axis=-1)
    to_planes = np.abs((corners[:, :, 0] * normals).sum(axis=-1)) / np.maximum(np.linalg.norm(normals, axis=-1), 1e-30)
    return np.where(is_over, to_planes, to_edges).min(axis=-1)


def compare(model: Path, other: Path) -> dict[str, list[str]]:
    """Each cause with its pairs."""
    started = process_time()
    theirs = ifcclash_pairs(model, other)
    their_time, started = process_time() - started, process_time()
    building = read_building([model])
    roles = {each.guid: each.role for each in mesher.idealise(building, {}, Ground()).assignments}
    found = find_clashes(building, roles, read_others([other], building))[0]
    print(f"CPU time with reading, ours over IfcClash's two modes: {(process_time() - started) / their_time:.2f}")
    ours = {clash.guids: clash for clash in found if clash.kind is ClashKind.HARD}
    elements, referee = {element.guid: element for element in building.elements}, Referee(model, other)
    causes = defaultdict(list)
    for pair in sorted(ours.keys() | theirs["intersection"]):
        host, reach = elements[pair[0]], None
        if pair in ours and pair in theirs["intersection"]:
            cause = "Both find it"
        elif not is_host(host, roles[host.guid]):
            cause = f"IfcClash alone: the {host.ifc_class} is neither structure nor a partition"
        elif pair in ours:
            reach = referee.reach(pair)
            seen = "its collision mode confirms" if pair in theirs["collision"] else "its collision mode misses too"
            where = "wholly inside" if "lies inside" in ours[pair].text.en else "partly inside"
            cause = f"Portante alone: {where}, which {seen}" if reach > _TOLERANCE else _UNEXPLAINED
        else:
            reach = referee.reach(pair)
            cause = (
                "IfcClash alone: contact, no deeper than the tolerance" if reach <= _TOLERANCE + 1e-4 else _UNEXPLAINED
            )
        depth = "" if reach is None else f", {reach * 1e3:.1f} mm deep, {'ours' if pair in ours else 'theirs'}"
        causes[cause].append(f"{host.name} {pair[0]} × {pair[1]}{depth}")
    return causes


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("models", nargs="*", type=Path)
    parser.add_argument("--list", action="store_true", help="print every pair")
    arguments = parser.parse_args()
    causes = compare(*(arguments.models or [_CORPUS / "handbuch_arch.ifc", _CORPUS / "handbuch_mep.ifc"]))
    for cause, pairs in sorted(causes.items()):
        print(f"{len(pairs):5d}  {cause}")
        for pair in pairs if arguments.list or cause == _UNEXPLAINED else ():
            print(f"       {pair}")
    return int(_UNEXPLAINED in causes)


if __name__ == "__main__":
    sys.exit(main())
