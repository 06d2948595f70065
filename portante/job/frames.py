"""The tables and keys that describe steel and timber members."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Annotated, Literal

from analysis.model.building import Building
from portante.job.quantities import Length, Number, between
from portante.job.table import Table

if TYPE_CHECKING:
    from analysis.checks.frames.settings import FrameSettings

_FreeLength = Annotated[Length, between(0, 200, "m")]
_SpanOver = Annotated[Number, between(50, 5000)]
_ServiceClass = Literal[1, 2, 3]


class SteelTable(Table):
    hollow_sections: Literal["hot-finished", "cold-formed"] | None = None


class TimberTable(Table):
    service_class: _ServiceClass | None = None
    controlled_production: bool = False


class FrameTables(Table):
    """Each field is a table of the job file."""

    steel: SteelTable = SteelTable()
    timber: TimberTable = TimberTable()


class FrameKeys(Table):
    """Each field is a key of [[elements]]."""

    buckling_length_y: _FreeLength | None = None
    buckling_length_z: _FreeLength | None = None
    lateral_buckling_length: _FreeLength | None = None
    deflection_limit: _SpanOver | None = None
    sway_limit: _SpanOver | None = None
    service_class: _ServiceClass | None = None


def frame_settings(job: FrameTables, entries: Mapping[str, FrameKeys], building: Building) -> "FrameSettings":
    from analysis.checks.frames.settings import FrameSettings, MemberChoices

    return FrameSettings(
        elements={
            guid: MemberChoices(**{key: getattr(entry, key) for key in FrameKeys.model_fields})
            for guid, entry in entries.items()
        },
        profile_names={one.guid: " ; ".join((one.profile_name, one.type_name, one.name)) for one in building.elements},
        hot_finished=None if job.steel.hollow_sections is None else job.steel.hollow_sections == "hot-finished",
        service_class=job.timber.service_class,
        controlled_production=job.timber.controlled_production,
    )
