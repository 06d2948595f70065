"""What the job and the model say to the checks: one field for each family that takes settings."""

from dataclasses import dataclass, field

from analysis.checks.concrete.settings import ConcreteSettings
from analysis.checks.frames.settings import FrameSettings
from analysis.checks.ground.settings import GroundSettings
from analysis.model.masonry import MasonrySettings


@dataclass(frozen=True, eq=False)
class CheckSettings:
    concrete: ConcreteSettings = field(default_factory=ConcreteSettings)
    frames: FrameSettings = field(default_factory=FrameSettings)
    ground: GroundSettings = field(default_factory=GroundSettings)
    masonry: MasonrySettings = field(default_factory=MasonrySettings)
