"""What the user may say about steel and timber members."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class MemberChoices:
    """None leaves the choice to the model. y is the major axis; limits are the span over the displacement."""

    buckling_length_y: float | None = None
    buckling_length_z: float | None = None
    lateral_buckling_length: float | None = None
    deflection_limit: float | None = None
    sway_limit: float | None = None
    service_class: int | None = None


@dataclass(frozen=True, eq=False)
class FrameSettings:
    elements: Mapping[str, MemberChoices] = field(default_factory=dict)
    profile_names: Mapping[str, str] = field(default_factory=dict)
    """By guid: the model's names that may hold a profile's."""
    hot_finished: bool | None = None
    """Of hollow sections."""
    service_class: int | None = None
    controlled_production: bool = False
    """Column B of Tab. 4.4.III."""

    def of(self, guid: str) -> MemberChoices:
        return self.elements.get(guid, MemberChoices())
