"""Everything that touches IFC: reading a building, and writing results back."""

from ifc_bridge.bcf.archive import write_bcf
from ifc_bridge.read import match_selectors, read_building
from ifc_bridge.write.checked import WriteOptions, write_checked

__all__ = ["WriteOptions", "match_selectors", "read_building", "write_bcf", "write_checked"]
