"""A concrete wall-and-frame building of any size."""

from samples.builder import Builder, box

BAY, STOREY, SLAB, WALL, COLUMN, BEAM = 5.0, 3.2, 0.22, 0.3, 0.5, (0.3, 0.4)
L_AQUILA = (42.35, 13.4, 714)


def wall_and_frame(storeys: int, bays_x: int, bays_y: int) -> Builder:
    """Slabs on beams and columns, with a wall in every third bay of every second line, so that the plan twists."""
    model = Builder(f"Wall and frame {storeys} x {bays_x} x {bays_y}", site=L_AQUILA)
    width, depth = BEAM
    points = [(i, j) for i in range(bays_x + 1) for j in range(bays_y + 1)]
    spans = [((i, j), (1, 0)) for i, j in points if i < bays_x] + [((i, j), (0, 1)) for i, j in points if j < bays_y]
    plan = box(-COLUMN / 2, -COLUMN / 2, BAY * bays_x + COLUMN / 2, BAY * bays_y + COLUMN / 2)
    for storey in range(storeys):
        base, soffit = storey * STOREY, (storey + 1) * STOREY - SLAB
        model.storey(f"Storey {storey}", base)
        model.slab(plan, soffit + SLAB, SLAB)
        for i, j in points:
            model.column((BAY * i, BAY * j), base, soffit - base, (COLUMN, COLUMN))
        for (i, j), (dx, dy) in spans:
            start, end = ((BAY * i + dx * at, BAY * j + dy * at) for at in (COLUMN / 2, BAY - COLUMN / 2))
            along, line = (i, j) if dx else (j, i)
            if along % 3 or line % 2:
                model.beam((*start, soffit - depth / 2), (*end, soffit - depth / 2), (width, depth))
            else:
                model.wall(start, end, base, soffit - base, WALL, load_bearing=True)
    return model
