"""Everything that touches IFC: reading a building, and writing results back."""

from ifc_bridge.read import match_selectors, read_building

__all__ = ["match_selectors", "read_building"]
