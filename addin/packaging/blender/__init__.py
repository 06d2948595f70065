"""Blender imports this. Versions before 4.2 read `bl_info`, and later ones the manifest."""

from .addon import register, unregister

__all__ = ["register", "unregister"]

bl_info = {
    "name": "Portante",
    "description": "Check an IFC model to NTC 2018, and see the results on it",
    "author": "The Portante project",
    "version": (0, 0, 0),
    "blender": (3, 4, 0),
    "location": "3D Viewport > Sidebar > Portante",
    "category": "3D View",
}
