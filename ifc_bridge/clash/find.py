"""Every clash between a building and other models."""

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from analysis.model.arrays import MM, Floats
from analysis.model.building import Building, Element
from analysis.model.choices import Role
from analysis.model.clashes import Clash, ClashKind, ClashRule, OtherModels
from analysis.model.notes import Finding, Text
from ifc_bridge.clash import measures
from ifc_bridge.clash.bodies import ORIGIN, Body
from ifc_bridge.clash.joints import is_duplicate, is_joint
from ifc_bridge.clash.scope import MEMBER_KINDS, is_host
from ifc_bridge.solids import as_solid


@dataclass(frozen=True)
class _Limits:
    tolerance: float = 5 * MM
    clearance: float = 0.0
    ignore: bool = False
    cut: bool = False


def find_clashes(
    building: Building, roles: Mapping[str, Role], others: OtherModels, rules: Sequence[ClashRule] = ()
) -> tuple[list[Clash], list[Finding]]:
    """The clashes in no order, and what could not be tested. Later rules win."""
    named = {guid for rule in rules if not rule.ignore for guid in rule.hosts or ()}
    hosts = [element for element in building.elements if element.guid in named or is_host(element, roles[element.guid])]
    first, second = ([Body(e, e.solid) for e in elements if e.solid] for elements in (hosts, others.elements))
    reach = max((rule.clearance or 0.0 for rule in rules), default=0.0)
    clashes = []
    for host, other in _neighbours(first, second, reach):
        limits = _limits(host.element, other.element, rules)
        if not limits.ignore and (clash := _clash(host, other, limits)):
            clashes.append(clash)
    return clashes, [*others.findings, *_untested([*hosts, *others.elements])]


def _neighbours(hosts: Sequence[Body], others: Sequence[Body], reach: float) -> Iterator[tuple[Body, Body]]:
    if not hosts or not others:
        return
    first, second = (
        np.array([(body.solid.vertices.min(axis=0), body.solid.vertices.max(axis=0)) for body in bodies])
        for bodies in (hosts, others)
    )
    first += np.array([[-1.0], [1.0]]) * (reach - measures.NOISE)
    tree = shapely.STRtree(shapely.box(*second[:, :, :2].reshape(-1, 4).T))
    ours, theirs = tree.query(shapely.box(*first[:, :, :2].reshape(-1, 4).T))
    is_level = (first[ours, 0, 2] <= second[theirs, 1, 2]) & (second[theirs, 0, 2] <= first[ours, 1, 2])
    for host, other in zip(ours[is_level], theirs[is_level], strict=True):
        yield hosts[host], others[other]


def _limits(host: Element, other: Element, rules: Sequence[ClashRule]) -> _Limits:
    limits = _Limits()
    for rule in rules:
        if (rule.hosts is None or host.guid in rule.hosts) and (rule.others is None or other.guid in rule.others):
            given = {key: value for key in vars(limits) if (value := getattr(rule, key)) is not None}
            limits = replace(limits, **given)
    return limits


def _clash(host: Body, other: Body, limits: _Limits) -> Clash | None:
    overlap = host.manifold ^ other.manifold
    pieces = measures.pieces_of(overlap, host, other)
    if pieces and is_duplicate(overlap, host, other):
        words = Text("{other} repeats {host}.", "{other} ripete {host}.")
        depth = max(piece.depth for piece in pieces)
        return _record(ClashKind.DUPLICATE, host, other, depth, measures.centre_of(overlap), words)
    deep = list(filter(None, (measures.past_tolerance(piece, host, other, limits.tolerance) for piece in pieces)))
    if hard := [piece for piece in deep if not is_joint(piece.body, host, other)]:
        deepest = max(hard, key=lambda piece: piece.depth)
        words = _how(host, other, overlap.volume())
        clash = _record(ClashKind.HARD, host, other, deepest.depth, measures.centre_of(deepest.body), words)
        return replace(clash, pieces=tuple(as_solid(piece.body, ORIGIN) for piece in hard), to_cut=limits.cut)
    return _too_near(host, other, limits) if limits.clearance > 0 and not deep else None


def _how(host: Body, other: Body, shared: float) -> Text:
    if shared >= 0.99 * other.manifold.volume():
        en, it = "lies inside", "è contenuto in"
    elif shared >= 0.99 * host.manifold.volume():
        en, it = "encloses", "ingloba"
    elif measures.passes_through(host, other):
        en, it = "passes through", "attraversa"
    else:
        en, it = "runs into", "entra in"
    return Text(
        f"{{other}} {en} {{host}}: they overlap by {{depth}} mm.",
        f"{{other}} {it} {{host}}: si sovrappongono per {{depth}} mm.",
    )


def _too_near(host: Body, other: Body, limits: _Limits) -> Clash | None:
    gap = host.manifold.min_gap(other.manifold, limits.clearance)
    bears_on_it = other.element.kind in MEMBER_KINDS and gap <= limits.tolerance
    if gap >= limits.clearance - measures.NOISE or bears_on_it or measures.is_in_opening(host, other):
        return None
    words = Text(
        f"{{other}} is {gap / MM:.0f} mm from {{host}}, where {limits.clearance / MM:.0f} mm must stay clear.",
        f"{{other}} dista {gap / MM:.0f} mm da {{host}}, dove servono {limits.clearance / MM:.0f} mm liberi.",
    )
    position = measures.nearest_place(host, other, gap)
    return _record(ClashKind.CLEARANCE, host, other, limits.clearance - gap, position, words)


def _record(kind: ClashKind, host: Body, other: Body, depth: float, position: Floats, words: Text) -> Clash:
    terms = {"host": _called(host.element), "other": _called(other.element), "depth": f"{depth / MM:.0f}"}
    key = hashlib.sha256(ascii((host.element.guid, other.element.guid)).encode()).hexdigest()[:12]
    x, y, z = position.tolist()
    text = Text(words.en.format(**terms), words.it.format(**terms))
    return Clash(key, kind, host.element, other.element, depth, (x, y, z), text)


def _called(element: Element) -> str:
    return f'{element.ifc_class} "{element.name}"' if element.name else element.ifc_class


def _untested(elements: Sequence[Element]) -> Iterator[Finding]:
    if unread := [element for element in elements if element.geometry_error]:
        names = ", ".join(map(_called, unread[:3])) + ", …" * (len(unread) > 3)
        text = Text(
            f"{len(unread)} elements have no shape that can be read, and were not tested for clashes: {names}",
            f"{len(unread)} elementi non hanno una forma leggibile, e le loro interferenze non sono note: {names}",
        )
        yield Finding("clash_untested", text, tuple(element.guid for element in unread), decisive=True)
