"""Which piers may resist the earthquake in a new building (§7.8.1.4), and what they take over from the others."""

from typing import NamedTuple

import numpy as np

from analysis.checks.masonry import rules
from analysis.checks.masonry.comparisons import Comparison
from analysis.checks.masonry.model import MasonryModel
from analysis.checks.masonry.walls import Panel, Pier
from analysis.model.combinations import Combinations

_MILD = 0.075
"""ag·S in g."""
_SECONDARY_SHARE = 15.0
"""In % of the primary members, §7.2.3."""


class Duty(NamedTuple):
    amplification: float
    """Of the earthquake in a primary pier's plane; zero in a secondary pier."""
    excess: Comparison | None
    """For a secondary pier: whether there are too many like it."""


def duties(model: MasonryModel, shaken: Combinations, pga: float) -> dict[Pier, Duty]:
    """A pier outside Tab. 7.8.I is secondary, and its shear goes to the parallel piers of its storey."""
    pairs = [(panel, pier) for panel in model.panels for pier in panel.piers]
    if not pairs:
        return {}
    rows = np.stack([model.rows[pier][:, 1, 2] for _, pier in pairs], axis=1)
    shears = np.abs(shaken.combine(rows) - shaken.amplified(0).combine(rows)).max(axis=0)
    is_primary = np.array([_is_fit(panel, pier, pga) for panel, pier in pairs])
    directions = np.array([panel.frame.axes[0] for panel, _ in pairs])
    bottoms, tops = np.array([pier.span[:2] for _, pier in pairs]).T
    found = {}
    for index, (panel, pier) in enumerate(pairs):
        level = pier.box.centre[1]
        alike = shears * (directions @ directions[index]) ** 2 * (bottoms <= level) * (tops >= level)
        share = alike[~is_primary].sum() / max(alike[is_primary].sum(), 1e-3 * alike.sum(), 1e-9)
        inputs = {
            "t": (panel.thickness, "m"),
            "h_0/t": (pier.effective_height / panel.thickness, ""),
            "l": (pier.length, "m"),
            "h'": (pier.opening_height, "m"),
        }
        excess = Comparison(rules.SECONDARY, 100 * share, _SECONDARY_SHARE, inputs)
        # Past the limit the secondary piers fail, so the others are not blamed as well.
        found[pier] = Duty(1 + min(share, _SECONDARY_SHARE / 100), None) if is_primary[index] else Duty(0.0, excess)
    return found


def _is_fit(panel: Panel, pier: Pier, pga: float) -> bool:
    limits = panel.masonry.rules.get("seismic")
    if pga <= _MILD:
        limits = panel.masonry.rules.get("mild", limits)
    if limits is None:
        return False
    thickness, slenderness, aspect = limits
    is_stocky = panel.thickness > thickness - 1e-3 and pier.effective_height <= slenderness * panel.thickness + 1e-3
    return is_stocky and pier.length >= aspect * pier.opening_height - 1e-3
