"""Clashes between a building and other disciplines, from exact intersections of their solids."""
