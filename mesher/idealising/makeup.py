"""What a piece is made of: its stiff core, its finishes, and the ribs of a one-way floor."""

from dataclasses import replace

import numpy as np

from analysis.model.arrays import UP
from analysis.model.building import Element
from analysis.model.choices import FloorType
from analysis.model.grades import default_material
from analysis.model.materials import Family, Layer, Material
from analysis.model.structure import Frame, Ribs
from mesher.fitting import Fit
from mesher.idealising.members import Member, Piece
from mesher.prisms import BarShape, PlateShape, Shape

THINNEST_CORE = 0.015
CLAY_BLOCKS = 6.0
"""kN/m³ of the hollow blocks between the ribs of a latero-cemento floor."""
STEEL_FLOOR = 11.0
"""kN/m³ of a floor of steel joists with hollow tiles and fill."""
_FLOOR_FAMILIES = {
    FloorType.LATERO_CEMENTO: Family.CONCRETE,
    FloorType.HOLLOW_CORE: Family.CONCRETE,
    FloorType.TIMBER_JOISTS: Family.TIMBER,
    FloorType.STEEL_JOISTS: Family.STEEL,
}


def stated_material(element: Element) -> Material | None:
    """What the model says, by material or else by name."""
    given = [material for material in (element.material, element.named_material) if material]
    return next((material for material in given if material.family is not Family.UNKNOWN), element.material)


def guessed_family(shape: Shape) -> Family:
    if isinstance(shape, PlateShape):
        if shape.depth < 0.03:
            return Family.STEEL
        return Family.MASONRY if shape.is_upright else Family.CONCRETE
    if shape.is_thin_walled:
        return Family.STEEL
    return Family.TIMBER if shape.sides.min() < 0.195 else Family.CONCRETE


def make_piece(member: Member, shape: Shape, material: Material, fitted: Fit) -> Piece:
    scale, is_voided = fitted.volume / sum(each.volume for each in fitted.shapes), fitted.is_voided
    if member.hinted("precast", "hollow-core") or is_voided:
        material = replace(material, precast=material.family is Family.CONCRETE)
    if isinstance(shape, BarShape):
        return Piece(member, shape, material, scale * shape.volume * material.unit_weight)
    layers = _layers(member.element, shape)
    floor = None if shape.is_upright else _floor_type(member, layers, is_voided)
    if floor in _FLOOR_FAMILIES and material.family is not _FLOOR_FAMILIES[floor]:
        family = _FLOOR_FAMILIES[floor]
        own = (layer.material for layer in layers if layer.material.family is family)
        material = next(own, default_material(family))
    first, last = _core(layers, material, floor)
    finishes = sum(layer.thickness * layer.material.unit_weight for layer in (*layers[:first], *layers[last:]))
    if layers:
        shape = _cored(shape, member.element, [layer.thickness for layer in layers], first, last)
    ribs = _ribs(floor, shape.thickness, layers[first:last])
    if ribs and fitted.flange:
        share = (scale * shape.depth - fitted.flange) / (shape.depth - fitted.flange)
        ribs = Ribs(ribs.floor, 1.2, round(1.2 * share, 3), round(fitted.flange, 3))
    area = scale * shape.outline.area
    weight = shape.thickness * material.unit_weight if is_voided else _weight_per_area(shape.thickness, material, ribs)
    return Piece(member, shape, material, area * weight, area * finishes, ribs)


def _layers(element: Element, shape: PlateShape) -> list[Layer]:
    """Stretched to the plate's depth; none if they describe some other direction."""
    layers = [layer for layer in element.layers if layer.thickness > 0]
    total = sum(layer.thickness for layer in layers)
    if len(layers) < 2 or not 0.75 < shape.depth / total < 1.34:
        return []
    return [Layer(layer.material, layer.thickness * shape.depth / total) for layer in layers]


def _floor_type(member: Member, layers: list[Layer], is_voided: bool) -> FloorType | None:
    if member.choices.floor:
        return member.choices.floor
    if is_voided:
        return FloorType.HOLLOW_CORE
    if hinted := next((floor for floor in _FLOOR_FAMILIES if member.hinted(floor.value)), None):
        return hinted
    is_of_blocks = member.material is not None and member.material.family is Family.MASONRY and bool(layers)
    if is_of_blocks and not member.choices.material:
        return FloorType.LATERO_CEMENTO
    families = [layer.material.family for layer in layers]
    for index, layer in enumerate(layers):
        is_block = layer.material.family is Family.MASONRY and layer.thickness > 0.115
        if is_block and Family.CONCRETE in families[max(index - 1, 0) : index + 2]:
            return FloorType.LATERO_CEMENTO
    return None


def _core(layers: list[Layer], material: Material, floor: FloorType | None) -> tuple[int, int]:
    """The thickest run of layers of the bearing family; failing that of any that may bear, or all."""
    own = {material.family, Family.MASONRY} if floor is FloorType.LATERO_CEMENTO else {material.family}
    for families in (own, {family for family in Family if family is not Family.NON_STRUCTURAL}):
        is_core = np.array([False, *(layer.material.family in families for layer in layers), False])
        runs = np.flatnonzero(np.diff(is_core)).reshape(-1, 2)
        depths = [sum(layer.thickness for layer in layers[first:last]) for first, last in runs]
        if max(depths, default=0) > THINNEST_CORE:
            first, last = runs[np.argmax(depths)]
            return int(first), int(last)
    return 0, len(layers)


def _cored(shape: PlateShape, element: Element, depths: list[float], first: int, last: int) -> PlateShape:
    thickness = sum(depths[first:last])
    direction = element.layer_direction or (tuple(-UP) if not shape.is_upright else (0.0, 0.0, 0.0))
    sense = float(np.round(shape.normal @ direction))
    shift = sense * (sum(depths[:first]) + thickness / 2 - shape.depth / 2)
    frame = Frame(shape.frame.origin + shift * shape.normal, shape.frame.axes)
    return PlateShape(frame, shape.outline, round(thickness, 5), (shape.faces[0] - shift, shape.faces[1] - shift))


def _ribs(floor: FloorType | None, depth: float, core: list[Layer]) -> Ribs | None:
    """The usual make of each type of floor: a model gives only its depth."""
    match floor:
        case FloorType.LATERO_CEMENTO:
            cast = sum(layer.thickness for layer in core if layer.material.family is Family.CONCRETE)
            topping = cast if 0 < cast < depth / 2 else min(0.04 if depth < 0.245 else 0.05, depth / 2)
            return Ribs(floor, 0.5, 0.10 if depth < 0.245 else 0.12, round(topping, 4))
        case FloorType.HOLLOW_CORE:
            return Ribs(floor, 0.2, 0.07, min(0.06, depth / 2))
        case FloorType.TIMBER_JOISTS:
            return Ribs(floor, 0.5, 0.08, min(0.022, depth / 2))
        case FloorType.STEEL_JOISTS:
            # A rectangle as stiff as an IPE of this depth, under a deck as stiff in its plane as 30 mm of concrete.
            return Ribs(floor, 0.9, 0.029, min(0.004, depth / 2))
    return None


def _weight_per_area(depth: float, material: Material, ribs: Ribs | None) -> float:
    if ribs is None:
        return depth * material.unit_weight
    if ribs.floor is FloorType.STEEL_JOISTS:
        return depth * STEEL_FLOOR
    between = (depth - ribs.topping) * (1 - ribs.width / ribs.spacing)
    blocks = CLAY_BLOCKS if ribs.floor is FloorType.LATERO_CEMENTO else 0.0
    return (depth - between) * material.unit_weight + between * blocks
