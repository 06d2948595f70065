"""From solids to plates and bars, and from those to finite elements."""

from mesher.idealising import idealise
from mesher.meshing import build_mesh, size_assumptions
from mesher.meshing.locate import spread_points
from mesher.pruning import leave_out, loose_parts

__all__ = ["build_mesh", "idealise", "leave_out", "loose_parts", "size_assumptions", "spread_points"]
