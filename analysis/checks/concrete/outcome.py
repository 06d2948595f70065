"""What the checks of one part come to."""

from dataclasses import dataclass

from analysis.model.arrays import Floats
from analysis.model.notes import Text
from analysis.model.verdicts import BarGroup, Check, Interaction


@dataclass(frozen=True, eq=False)
class Outcome:
    checks: tuple[Check, ...]
    groups: tuple[BarGroup, ...]
    maps: dict[str, Floats]
    """A value for each shell or beam of the part."""
    interaction: Interaction | None = None
    unchecked: Text | None = None
    cure: Text | None = None


def failing(checks: tuple[Check, ...] | list[Check]) -> list[Check]:
    """The worst first."""
    return sorted((check for check in checks if check.utilisation > 1), key=lambda check: -check.utilisation)
