"""What the idealiser had to assume, each with the job key that replaces it."""

from collections import Counter

from analysis.model.choices import Ground, Role
from analysis.model.grades import default_material
from analysis.model.materials import Family
from analysis.model.notes import Assumption, Text
from analysis.model.structure import Joint, Use
from mesher.idealising import reasons
from mesher.idealising.footing import Footing
from mesher.idealising.levels import NEAR_GROUND, Terrain
from mesher.idealising.members import Member, Piece
from mesher.idealising.weights import UNKNOWN_DECK
from mesher.prisms import bottom

SUBGRADE_MODULUS = 30_000.0
_FAMILIES_IT = {"concrete": "calcestruzzo", "masonry": "muratura", "steel": "acciaio", "timber": "legno"}


def of_ground(footings: list[Footing], terrains: dict[Piece, Terrain], ground: Ground) -> list[Assumption]:
    notes = []
    guessed = [footing for footing in footings if footing.piece.member.choices.support is None]
    fixed = {footing.piece.member for footing in guessed if footing.kind == "fixed" and footing.use is None}
    if fixed and ground.support != "fixed":
        text = Text(
            f"{len(fixed)} walls and columns have no foundation in the model: they are fixed at the foot, and no "
            "foundation is checked for them.",
            f"{len(fixed)} pareti e pilastri non hanno fondazione nel modello: sono incastrati al piede e per essi "
            "non si verifica alcuna fondazione.",
        )
        notes.append(Assumption("ground.support", text))
    bedded = [footing for footing in footings if footing.kind == "winkler"]
    if bedded and ground.subgrade_modulus is None:
        text = Text(
            f"What lies on the ground has a subgrade modulus of {SUBGRADE_MODULUS:,.0f} kN/m³.",
            f"Ciò che poggia sul terreno ha una costante di sottofondo di {SUBGRADE_MODULUS:.0f} kN/m³.",
        )
        carries_building = any(footing.use is not Use.GROUND_SLAB for footing in bedded)
        notes.append(Assumption("ground.subgrade_modulus", text, decisive=carries_building))
    levels = sorted({round(terrains[footing.piece].surface, 2) + 0.0 for footing in guessed})
    if guessed and (ground.level is None or len(levels) > 1):
        where = ", ".join(f"{level:.2f}" for level in levels)
        text = Text(
            f"The ground is at z = {where} m: what reaches it, with no room beneath, stands on it.",
            f"Il terreno è a z = {where} m: ciò che lo raggiunge, senza vani sotto di sé, vi poggia.",
        )
        lowest = min(terrain.lowest for terrain in terrains.values())
        is_raised = any(bottom(footing.piece.shape) > lowest + 3 * NEAR_GROUND for footing in guessed)
        notes.append(Assumption("ground.level" if len(levels) == 1 else "elements.support", text, decisive=is_raised))
    return notes


def of_materials(members: list[Member]) -> list[Assumption]:
    counts = Counter(
        (piece.material.name if not member.is_material_guessed else None, piece.family.value, piece.material.grade)
        for member in members
        if member.bears
        for piece in member.pieces[:1]
        if piece.material.strength_assumed
    )
    notes = []
    for (name, family, grade), count in sorted(counts.items(), key=lambda entry: (-entry[1], str(entry[0]))):
        if name is None:
            text = Text(
                f"{count} element(s) with no known structural material are taken as {family}, {grade}.",
                f"{count} elementi senza materiale strutturale noto sono assunti in {_FAMILIES_IT[family]}, {grade}.",
            )
        else:
            text = Text(
                f'"{name}" gives no strength: {count} element(s) are taken as {family}, {grade}.',
                f'"{name}" non indica la resistenza: {count} elementi sono assunti in {_FAMILIES_IT[family]}, {grade}.',
            )
        notes.append(Assumption("elements.material", text, decisive=True))
    return notes


def of_weights(members: list[Member]) -> list[Assumption]:
    notes = []
    unknown = [
        member
        for member in members
        if member.role is Role.LOAD and (member.material is None or member.material.family is Family.UNKNOWN)
    ]
    if decks := [member for member in unknown if member.reason is reasons.ON_JOISTS]:
        text = Text(
            f"{len(decks)} deck(s) on beams have no known material and weigh up to {UNKNOWN_DECK:g} kPa.",
            f"{len(decks)} manti su travi non hanno un materiale noto e pesano fino a {UNKNOWN_DECK:g} kPa.",
        )
        notes.append(Assumption("elements.material", text, decisive=True))
    if count := len(unknown) - len(decks):
        weight = default_material(Family.UNKNOWN).unit_weight
        text = Text(
            f"{count} non-structural element(s) have no known material and weigh {weight:g} kN/m³, stairs as concrete.",
            f"{count} elementi portati senza materiale noto pesano {weight:g} kN/m³, le scale come calcestruzzo.",
        )
        notes.append(Assumption("elements.material", text))
    if any(member.reason is reasons.LIGHT_FITTING for member in members):
        text = Text(
            "The weight of doors, windows and railings is left out.",
            "Il peso di porte, finestre e ringhiere è trascurato.",
        )
        notes.append(Assumption("loads", text))
    return notes


def of_floors(pieces: list[Piece]) -> list[Assumption]:
    ribbed = [(piece.member, piece.ribs) for piece in pieces if piece.ribs]
    notes = []
    for ribs, count in Counter(ribs for _, ribs in dict.fromkeys(ribbed)).items():
        width, spacing, topping = (f"{1000 * size:.0f}" for size in (ribs.width, ribs.spacing, ribs.topping))
        text = Text(
            f"{count} {ribs.floor.value} floor(s) have ribs {width} mm wide at {spacing} mm, under {topping} mm.",
            f"{count} solai {ribs.floor.value} hanno nervature di {width} mm a passo {spacing} mm, sotto {topping} mm.",
        )
        notes.append(Assumption("elements.floor", text))
    if guessed := {member for member, _ in ribbed if member.choices.span is None}:
        text = Text(
            f"{len(guessed)} one-way floor(s) span the shorter way between their supports, and planks their length.",
            f"{len(guessed)} solai sono orditi sulla luce minore tra gli appoggi, e le lastre sulla loro lunghezza.",
        )
        notes.append(Assumption("elements.span", text))
    return notes


def of_joints(joints: list[Joint], pieces: list[Piece], stiffened: int) -> list[Assumption]:
    text = Text(
        "Cast concrete, bonded masonry and steel frames are continuous. Floors on masonry, precast units, timber and "
        "braces are hinged. Steel and timber beams are not composite with their floors. Concrete beams keep a "
        "tenth of their torsional stiffness.",
        "Calcestruzzo gettato, murature ammorsate e telai in acciaio sono continui. Solai su muratura, prefabbricati, "
        "legno e controventi sono incernierati. Le travi in acciaio e legno non collaborano con i solai. Le "
        "travi in calcestruzzo conservano un decimo della rigidezza torsionale.",
    )
    is_guessed = any(all(pieces[part].member.choices.joints is None for part in joint.parts) for joint in joints)
    # What it says of beams holds whatever joints the job gives.
    has_beams = any(piece.use is Use.BEAM for piece in pieces)
    notes = [Assumption("elements.joints", text)] if is_guessed or has_beams else []
    if stiffened:
        text = Text(
            f"{stiffened} joint(s) that would be hinges are taken as rigid, because nothing in the model braces them.",
            f"{stiffened} nodi che sarebbero cerniere sono assunti rigidi, perché nulla nel modello li controventa.",
        )
        notes.append(Assumption("elements.joints", text, decisive=True))
    return notes
