"""Mechanics and the building code, with no knowledge of IFC or of meshing."""
