"""The whole job file, put together from the tables of each subject."""

from analysis.model.building import Building
from portante.job.actions import ActionKeys, ActionTables
from portante.job.clashes import ClashEntry
from portante.job.concrete import ConcreteKeys, ConcreteTables
from portante.job.earth import EarthTables
from portante.job.existing import ExistingKeys, ExistingTables
from portante.job.frames import FrameKeys, FrameTables
from portante.job.masonry import MasonryKeys, MasonryTables
from portante.job.soil import SoilTables
from portante.job.structure import GroundTable, MeshTable, StructureKeys
from portante.job.table import Selector


class ElementEntry(ExistingKeys, FrameKeys, MasonryKeys, ConcreteKeys, ActionKeys, StructureKeys):
    select: Selector


class Job(EarthTables, SoilTables, ExistingTables, FrameTables, MasonryTables, ConcreteTables, ActionTables):
    ground: GroundTable = GroundTable()
    mesh: MeshTable = MeshTable()
    elements: tuple[ElementEntry, ...] = ()
    clashes: tuple[ClashEntry, ...] = ()

    def by_element(self, building: Building) -> dict[str, ElementEntry]:
        """For each guid that [[elements]] selects, its entries merged key by key: later ones win."""
        merged: dict[str, ElementEntry] = {}
        for entry in self.elements:
            given = {key: getattr(entry, key) for key in entry.model_fields_set}
            for guid in building.selections[entry.select]:
                merged[guid] = merged[guid].model_copy(update=given) if guid in merged else entry
        return merged
