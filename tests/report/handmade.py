"""A run with made-up results, so that the reports are tested on every outcome whatever the engine says.

Each bay is a 4 m square slab 3 m up (it passes), on a column (it fails) and a wall (unchecked), with a screed (a load).
"""

from pathlib import Path

import numpy as np
import shapely

from analysis.model.analysis import Analysis
from analysis.model.building import Building, Element, Kind, Solid, Storey
from analysis.model.choices import Role
from analysis.model.clashes import Clash, ClashKind
from analysis.model.combinations import Combinations, LimitState
from analysis.model.loading import LoadCase, Modes, Response
from analysis.model.materials import Family, Material
from analysis.model.mesh import Beams, Mesh, Shells
from analysis.model.notes import Assumption, Finding, Table, Text
from analysis.model.structure import Assignment, Bar, Frame, Plate, Structure, Support, Use
from analysis.model.verdicts import BarGroup, Check, ElementVerdict, Interaction, Reinforcement, Verification
from portante.run import Run

CONCRETE = Material("C25/30", Family.CONCRETE, 25, 31e6, 13e6, 0.2, 25e3, "C25/30", strength_assumed=False)
HOSTILE = [
    '</script><script>window.injected=1</script><img src=x onerror="window.injected=1">',
    '#panic("x") *b* _i_ $m$ @ref <l> ] \\ "q" \'s\' // c {{ 7*7 }}',
    '=HYPERLINK("x","y")',
    "bell\x07 nul\x00 lone\ud800 line\nbreak",
]
_BOX = [[0, 1, 3], [0, 3, 2], [4, 6, 7], [4, 7, 5], [0, 4, 5], [0, 5, 1], [2, 3, 7], [2, 7, 6], [0, 2, 6], [0, 6, 4]]


def box(low, high):
    corners = np.array(np.meshgrid(*zip(low, high, strict=True), indexing="ij"), dtype=float).reshape(3, -1).T
    return Solid(corners, np.array([*_BOX, [1, 5, 7], [1, 7, 3]]))


def same(words):
    return Text(words, words)


def handmade_run(bays=1, divisions=4, text=None):
    """`text` stands for every name and every message."""
    origins = [np.array([5.0 * (bay % 15), 5.0 * (bay // 15 % 10), 3.5 * (bay // 150)]) for bay in range(bays)]
    elements = [element for bay, origin in enumerate(origins) for element in _elements(bay, origin, text)]
    parts = [part for bay, origin in enumerate(origins) for part in _parts(bay, origin)]
    reason = same(text) if text else Text("It bears.", "È portante.")
    assignments = [
        Assignment(e.guid, Role.LOAD if e.kind is Kind.COVERING else Role.STRUCTURAL, reason, CONCRETE, 2.0, 50.0)
        for e in elements
    ]
    structure = Structure(tuple(assignments), tuple(parts), (), (Support(0, "winkler", None, (1e4, 5e3)),))
    mesh = _mesh(parts, divisions)
    verdicts = {verdict.guid: verdict for bay in range(bays) for verdict in _verdicts(bay, text)}
    shell_maps = {"utilisation": np.full(len(mesh.shells), 0.2), "bottom_x": np.full(len(mesh.shells), 770.0)}
    not_covered = (same(text) if text else Text("Fire.", "Incendio."),)
    return Run(
        (Path("portal.ifc"),),
        Building(tuple(elements), text or "Portal", storeys=(Storey(text or "Ground", 0), Storey("First", 3))),
        structure,
        mesh,
        _analysis(mesh, text),
        Verification(verdicts, shell_maps, {"utilisation": np.full(len(mesh.beams), 1.004)}, not_covered=not_covered),
        (Assumption("site.soil", same(text) if text else Text("Soil C.", "Suolo C."), decisive=True),),
        (Finding("gap", same(text) if text else Text("A gap.", "Un distacco."), ("wall-0",)),),
        {},
        (_clash(elements[1], text),),
    )


def _clash(wall, text):
    duct = Element("duct", "IfcDuctSegment", Kind.OTHER, text or "Duct", solid=box((-1, 1, 1), (2, 1.4, 1.4)))
    overlap = box((-0.1, 1, 1), (0.1, 1.4, 1.4))
    words = same(text) if text else Text("The duct crosses the wall.", "Il canale attraversa la parete.")
    return Clash("c1", ClashKind.HARD, wall, duct, 0.2, (0, 1.2, 1.2), words, (overlap,), utilisation=0.1)


def _elements(bay, origin, text):
    solids = {
        Kind.SLAB: ((0, 0, 2.9), (4, 4, 3.1), "First"),
        Kind.WALL: ((-0.1, 0, 0), (0.1, 4, 2.9), text or "Ground"),
        Kind.COLUMN: ((3.4, 0.2, 0), (3.8, 0.6, 2.9), text or "Ground"),
        Kind.COVERING: ((0, 0, 3.1), (4, 4, 3.2), "First"),
    }
    for kind, (low, high, storey) in solids.items():
        name = kind.title()
        solid = box(origin + low, origin + high)
        yield Element(f"{kind}-{bay}", f"Ifc{name}", kind, text or f"{name} {bay}", solid=solid, storey=storey)


def _parts(bay, origin):
    x, y, z = np.eye(3)
    slab, wall = Frame(origin + 3 * z, np.eye(3)), Frame(origin, np.array([y, z, x]))
    column = Frame(origin + 3.6 * x + 0.4 * y, np.array([z, x, y]))
    common = {"material": CONCRETE, "weight": 50.0}
    yield Plate(guid=f"slab-{bay}", frame=slab, use=Use.FLOOR, outline=shapely.box(0, 0, 4, 4), thickness=0.2, **common)
    yield Plate(guid=f"wall-{bay}", frame=wall, use=Use.WALL, outline=shapely.box(0, 0, 4, 3), thickness=0.2, **common)
    section = shapely.box(-0.2, -0.2, 0.2, 0.2)
    yield Bar(guid=f"column-{bay}", frame=column, use=Use.COLUMN, length=2.9, section=section, **common)


def _mesh(parts, divisions):
    side = divisions + 1
    grid = np.stack(np.meshgrid(*[np.linspace(0, 1, side)] * 2), axis=-1).reshape(-1, 2)
    quads = np.arange(side**2).reshape(side, side)[:-1, :-1].reshape(-1, 1) + np.array([0, 1, side + 1, side])
    nodes, shells, beams = [], {}, {}
    for index, part in enumerate(parts):
        start = sum(map(len, nodes))
        if isinstance(part, Plate):
            nodes.append(part.frame.to_world(grid * part.outline.bounds[2:]))
            shells[index] = start + quads
        else:
            nodes.append(np.linspace(*part.ends, 3))
            beams[index] = start + np.array([[0, 1], [1, 2]])
    points = np.vstack(nodes)
    return Mesh(
        points,
        np.zeros((len(points), 6), dtype=bool),
        Shells(np.vstack(list(shells.values())), part=np.repeat(list(shells), len(quads))),
        Beams(np.vstack(list(beams.values())), part=np.repeat(list(beams), 2)),
    )


def _analysis(mesh, text):
    """Q is half of G1. Mx is 10 + x under G1, and the first slab lies on soil that pushes back with 5 kPa."""
    shares = np.array([1.0, 0.5])
    moves, reactions = np.zeros((2, len(mesh.nodes), 6))
    moves[:, 0] = 1e-3 * mesh.nodes[:, 2]
    on_soil = mesh.shells.part == 0
    np.add.at(reactions[:, 2], mesh.shells.nodes[on_soil], 5 * mesh.shell_areas[on_soil, None] / 4)
    shell_forces, beam_forces = np.zeros((len(mesh.shells), 4, 8)), np.zeros((len(mesh.beams), 2, 6))
    shell_forces[..., 3] = 10 + mesh.nodes[mesh.shells.nodes, 0]
    beam_forces[..., 0], beam_forces[..., 4] = -100, [20, -30]
    fields = (moves, reactions, np.array([0, 0, -80.0]), shell_forces, beam_forces, np.zeros((0, 6)))
    pressure = np.outer(on_soil, [0, 0, -5.0])
    return Analysis(
        (LoadCase("G1", "G1", shell_pressure=pressure), LoadCase(text or "Q", "Q", shell_pressure=pressure / 2)),
        Response(*(np.multiply.outer(shares, field) for field in fields)),
        Combinations((text or "ULS 1", "ULS 2"), (LimitState.ULS,) * 2, np.array([[1.3, 1.5], [1.0, 0.0]])),
        Modes(np.array([0.2]), np.roll(moves, 1, axis=1)[None], np.ones((1, 3)), np.array([[0.9, 0.0, 0.0]])),
        global_checks=(Check("drift", Text("Drift", "Spostamento di interpiano"), "7.3.6.1", "SLD", 3, 15, "mm"),),
        tables=(
            Table("novel", Text("A new table", "Una nuova tabella"), (same("a"), same("b")), ((text or "c", 1.5),)),
            Table(
                "curves",
                same(text or "Curves"),
                (same(text or "T"), same(text or "S")),
                ((0, 1), (1, 2)),
                "seismic",
                "g",
            ),
        ),
    )


def _verdicts(bay, text):
    def check(key, title, demand):
        inputs = {"b": (1000.0, "mm")}
        title = same(text) if text else title
        return Check(key, title, "4.1.2", text or "ULS 1", demand, 100, "kNm", (2, 2, 3), inputs, text or "M_Ed ≤ M_Rd")

    bending = Text("Bending", "Flessione")
    groups = (BarGroup("bottom_x", 0.014, 97.0, spacing=0.2, part=3 * bay, length=80.0),)
    bars = Reinforcement("designed", groups, "B450C", 0.03)
    domain = Interaction(same(text or "1000 × 200"), np.array([[0, 1], [1, 0], [0, -1], [-1, 0]]), np.eye(2) / 2)
    yield ElementVerdict(f"slab-{bay}", (check("bending", bending, 20),), reinforcement=bars, interaction=domain)
    why = same(text) if text else Text("Shear was not checked.", "Il taglio non è stato esaminato.")
    yield ElementVerdict(f"wall-{bay}", (check("bending", bending, 10),), unchecked=why)
    yield ElementVerdict(f"column-{bay}", (check("novel", Text("A new check", "Una nuova verifica"), 100.4),))
