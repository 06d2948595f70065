"""From solids to plates and bars, and from those to finite elements."""

from mesher.idealising import idealise
from mesher.meshing import build_mesh
from mesher.meshing.locate import spread_points

__all__ = ["build_mesh", "idealise", "spread_points"]
