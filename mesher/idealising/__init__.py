"""From a building's solids to a structure of plates and bars."""

from collections.abc import Mapping

from analysis.model.building import Building
from analysis.model.choices import ElementChoices, Ground, Role
from analysis.model.materials import Family
from analysis.model.notes import Finding, InputError
from analysis.model.structure import Assignment, Joint, Structure, Use
from mesher.fitting import FAIR
from mesher.idealising import assumptions, findings, reasons
from mesher.idealising.assembling import make_joints, make_part, make_supports, stiffen_mechanisms
from mesher.idealising.carriers import Carriers
from mesher.idealising.context import settle_roles
from mesher.idealising.dead_loads import carry_loads
from mesher.idealising.duplicates import drop_duplicates
from mesher.idealising.hinges import is_chosen_hinge, thin_out_hinges
from mesher.idealising.layout import Layout
from mesher.idealising.load_path import LoadPath
from mesher.idealising.members import Member, Piece
from mesher.idealising.roles import first_roles
from mesher.idealising.sky import Sky
from mesher.idealising.uses import name_uses
from mesher.idealising.weights import load_weight, net_shares


def idealise(
    building: Building, choices: Mapping[str, ElementChoices] | None = None, ground: Ground | None = None
) -> Structure:
    ground = ground or Ground()
    members = first_roles(building, choices or {})
    # In an order that the file's does not change.
    ordered = sorted(members, key=lambda member: member.guid)
    layout = Layout(ordered)
    faults = drop_duplicates(ordered, layout)
    settle_roles(ordered, layout)
    _require_structure(layout)
    path = LoadPath(building, ordered, layout, ground)
    path.complete()
    _require_more_than_partitions(layout)
    _require_support(layout)
    sky = Sky(layout)
    name_uses(layout, path.footings, path.terrains, sky)
    thin_out_hinges(layout)

    pieces, shares = layout.bearing(), net_shares(layout)
    index = {piece: place for place, piece in enumerate(pieces)}
    parts = [make_part(piece, layout, shares[piece]) for piece in pieces]
    supports = make_supports(path.footings, index, parts, ground)
    joints, stiffened = stiffen_mechanisms(pieces, parts, make_joints(layout, index, parts), supports)
    level = min(path.terrains[piece].surface for piece in pieces)
    carried = carry_loads(ordered, Carriers(pieces, level), shares, sky)
    for footing in path.footings:
        # The checks of concrete lay a rigidly held foundation on soil themselves.
        is_relaid = parts[index[footing.piece]].material.family is Family.CONCRETE and footing.region is None
        if footing.use is Use.FOUNDATION and footing.kind != "winkler" and not is_relaid:
            footing.piece.member.approximate = reasons.FIXED_FOUNDATION
    faults += [*path.findings, *_overruled_hinges([joints[hinge] for hinge in stiffened], pieces), *carried.findings]
    notes = (
        *assumptions.of_materials(ordered),
        *assumptions.of_weights(ordered),
        *assumptions.of_ground(path.footings, path.terrains, ground),
        *assumptions.of_floors(pieces),
        *assumptions.of_joints(joints, pieces, len(stiffened)),
    )
    return Structure(
        tuple(_assignment(member, shares) for member in members),
        tuple(parts),
        tuple(joints),
        tuple(supports),
        tuple(carried.loads),
        level if ground.level is None else ground.level,
        notes,
        tuple(faults),
    )


def _require_structure(layout: Layout) -> None:
    if not layout.bearing():
        raise InputError(
            "The model has nothing structural: export its walls, slabs, beams and columns with their solids, or give "
            'elements role = "structural" in the job file.',
            "Il modello non ha nulla di strutturale: esportare pareti, solai, travi e pilastri con i loro solidi, o "
            'assegnare role = "structural" nel file di lavoro.',
        )


def _require_support(layout: Layout) -> None:
    if not layout.bearing():
        raise InputError(
            "Nothing structural in the model stands on the ground: set ground.level, or give an element a support in "
            "the job file.",
            "Nessun elemento strutturale poggia sul terreno: impostare ground.level, o assegnare un vincolo a un "
            "elemento nel file di lavoro.",
        )


def _require_more_than_partitions(layout: Layout) -> None:
    bearing = [piece for piece in layout.pieces if piece.member.bears]
    walls = sum(piece.shape.volume for piece in layout.pieces if piece.is_wall and piece.member.role is Role.LOAD)
    is_chosen = any(piece.member.choices.role for piece in bearing)
    if not is_chosen and all(p.is_wall for p in bearing) and 3 * sum(p.shape.volume for p in bearing) < walls:
        raise InputError(
            "The model has partitions but no floors, beams or columns, so there is no structure to check: give the "
            "structural model with it.",
            "Il modello ha tramezzi ma né solai, né travi, né pilastri, quindi non c'è una struttura da verificare: "
            "fornire insieme il modello strutturale.",
        )


def _overruled_hinges(stiffened: list[Joint], pieces: list[Piece]) -> list[Finding]:
    pairs = ([pieces[part] for part in joint.parts] for joint in stiffened)
    hinged = [piece.member for pair in pairs if is_chosen_hinge(*pair) for piece in pair]
    members = list(dict.fromkeys(member for member in hinged if member.choices.joints == "hinged"))
    for member in members:
        member.approximate = reasons.HINGES_UNSTABLE
    return [findings.mechanism(members)] if members else []


def _assignment(member: Member, shares: dict[Piece, float]) -> Assignment:
    if member.role is Role.IGNORED:
        return Assignment(member.guid, member.role, member.reason, member.material, member.volume)
    if not member.bears or not member.pieces:
        weight = load_weight(member, shares)
        return Assignment(
            member.guid, member.role, member.reason, member.material, member.volume, weight, member.unsolved
        )
    weight = sum(shares[piece] * piece.weight for piece in member.pieces)
    material = max(member.pieces, key=lambda piece: piece.weight).material
    approximate = reasons.poor_fit(member.fit_error) if member.fit_error > FAIR else member.approximate
    return Assignment(
        member.guid, member.role, member.reason, material, member.volume, weight, member.unsolved, approximate
    )
