"""Everything that touches IFC: reading a building, and writing results back."""

from ifc_bridge.read import read_building

__all__ = ["read_building"]
