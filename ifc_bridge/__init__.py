"""Everything that touches IFC: reading a building, finding its clashes, and writing results back."""

from ifc_bridge.bcf.archive import write_bcf
from ifc_bridge.clash.cutting import cut_out
from ifc_bridge.clash.find import find_clashes
from ifc_bridge.read import match_selectors, read_building, read_others
from ifc_bridge.write.checked import WriteOptions, write_checked

__all__ = [
    "WriteOptions",
    "cut_out",
    "find_clashes",
    "match_selectors",
    "read_building",
    "read_others",
    "write_bcf",
    "write_checked",
]
