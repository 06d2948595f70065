"""Small masonry models, and a run of them that keeps every stage."""

from portante.clock import Clock
from portante.inputs import gather
from portante.pipeline import run_check
from samples.builder import Builder, box

BRICK = "Muratura in mattoni"
KNOWN = {"type": "solid-brick", "strength": "5 MPa", "shear_strength": "0.2 MPa"}
PERUGIA = {"latitude": 43.11, "longitude": 12.39, "altitude": 400, "soil": "B", "exposure_category": "V"}
OF_1998 = {"method": "umbria-marche-1998", "reference_coefficient": 0.07, "amplification": 1.0}
DOOR, WINDOW = (1.2, 0.0, 1.0, 2.1), (3.2, 0.9, 1.0, 1.2)


def hut(thickness=0.3, height=2.8, openings=(DOOR, WINDOW), roof="Calcestruzzo C25/30", storeys=1, **placing):
    """5.4 by 4 m between the axes of its walls, with the openings in the south one."""
    model = Builder("Hut", **placing)
    corners = box(0, 0, 5.4, 4)
    for storey in range(storeys):
        base = storey * (height + 0.2)
        model.storey(f"Storey {storey + 1}", base)
        for name, start, end in zip(
            ("South", "East", "North", "West"), corners, corners[1:] + corners[:1], strict=True
        ):
            holes = openings if name == "South" else ()
            model.wall(
                start, end, base, height, thickness, openings=holes, name=name, material=BRICK, load_bearing=True
            )
        edge = thickness / 2
        model.slab(box(-edge, -edge, 5.4 + edge, 4 + edge), base + height + 0.2, 0.2, name="Deck", material=roof)
    return model


def lone_wall(thickness=0.4, height=2.0):
    model = Builder("Wall")
    model.wall((0, 0), (4, 0), 0, height, thickness, name="Wall", material=BRICK, load_bearing=True)
    return model


def portal(walls=((0, 3.0, ()), (1, 3.0, ())), bays=1):
    """A frame of two storeys and 4 m bays along x. Each wall is its storey, height and openings, in the first bay."""
    model = Builder()
    for storey in range(2):
        model.storey(f"Storey {storey + 1}", 3.3 * storey)
        for line in range(bays + 1):
            model.column((4 * line, 0), 3.3 * storey, 3.0, (0.3, 0.3), name=f"Column {storey + 1}")
        model.beam((-0.15, 0, 3.3 * storey + 3.15), (4 * bays + 0.15, 0, 3.3 * storey + 3.15), (0.3, 0.3), name="Beam")
    for storey, height, openings in walls:
        model.wall(
            (0.15, 0),
            (3.85, 0),
            3.3 * storey,
            height,
            0.12,
            openings=openings,
            material="Laterizio forato",
            load_bearing=False,
        )
    return model


def run(model, folder, **job):
    return run_check(gather(model.write(folder / "model.ifc"), {"mesh": {"size": 0.6}} | job), Clock())


def levels(assessment):
    return {key: mechanism.level for key, mechanism in assessment.weakest.items()}


def verdict(result, name):
    guid = next(element.guid for element in result.building.elements if element.name == name)
    return result.verification.elements[guid]


def checks(result, name):
    return {check.id.removeprefix("masonry_"): check for check in verdict(result, name).checks}


def failed(result, name):
    return {key for key, check in checks(result, name).items() if check.utilisation > 1}
