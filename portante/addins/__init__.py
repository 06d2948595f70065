"""Packs the add-ins for FreeCAD and Blender, and puts them where their host looks."""
