"""Words and numbers as the reader of a report sees them."""

import math
import re
from dataclasses import dataclass

from analysis.model.notes import Language, Text
from analysis.model.verdicts import MAX_UTILISATION

Cell = Text | str | float | None

MISSING = "–"
_SPACES = re.compile("[\t\n\v\f\r\x85\u2028\u2029]+")
# XML cannot hold most of these, and the direction overrides would turn the figures beside a name around.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_NOT_PLAIN = re.compile(f"[\u2028\u2029{_UNPRINTABLE.pattern[1:]}")


class Ratio(float):
    """A utilisation in a table: a number in a workbook, two decimals on a page."""


@dataclass(frozen=True)
class Voice:
    language: Language

    def __call__(self, value: Cell) -> str:
        if value is None:
            return MISSING
        if isinstance(value, (str, Text)):
            text = value.say(self.language) if isinstance(value, Text) else str(value)
            return _UNPRINTABLE.sub("\ufffd", _SPACES.sub(" ", text)) if _NOT_PLAIN.search(text) else text
        return ratio(value) if isinstance(value, Ratio) else number(value)


def number(value: float) -> str:
    """Four significant digits at most, but every digit before the point."""
    if not math.isfinite(value):
        return MISSING if math.isnan(value) else f"{'-' if value < 0 else ''}∞"
    if value and not 1e-4 <= abs(value) < 1e9:
        return f"{value:.2e}"
    return f"{value:.0f}" if abs(value) >= 1000 else f"{value + 0.0:.4g}"


def fixed(value: float, decimals: int) -> str:
    return f"{round(value, decimals) + 0.0:.{decimals}f}"


def ratio(utilisation: float | None) -> str:
    """A failure is never rounded down to 1.00, and no capacity at all reads ∞."""
    if utilisation is None or math.isnan(utilisation):
        return MISSING
    if utilisation >= MAX_UTILISATION:
        return "∞"
    return f"{max(utilisation, 1.01) if utilisation > 1 else utilisation:.2f}"
