"""Linear finite elements: shells, beams and ties, solved for load cases and modes."""

from analysis.fem.errors import MechanismError
from analysis.fem.loads import nodal_loads
from analysis.fem.solver import Solver, factorise

__all__ = ["MechanismError", "Solver", "factorise", "nodal_loads"]
