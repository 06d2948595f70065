"""Collects the governing record of each check, and the utilisation at each place."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from analysis.model.arrays import Bools, Floats
from analysis.model.notes import Text
from analysis.model.verdicts import MAX_UTILISATION, Check

Inputs = Mapping[str, tuple[Any, str]]
"""Symbol: (a number or an array, unit)."""


@dataclass(frozen=True)
class Rule:
    id: str
    title: Text
    clause: str
    unit: str
    formula: str


@dataclass(eq=False)
class Ledger:
    points: Floats
    counted: Bools | bool = True
    """Which of the points are judged."""
    checks: list[Check] = field(default_factory=list)
    utilisation: Floats = field(init=False)

    def __post_init__(self) -> None:
        self.utilisation = np.zeros(len(self.points))

    @property
    def passes(self) -> bool:
        return all(check.utilisation <= 1 for check in self.checks)

    def add(
        self, rule: Rule, names: Sequence[str], demand: ArrayLike, capacity: ArrayLike, inputs: Inputs | None = None
    ) -> None:
        """Values broadcast to (the named combinations, points). A check with no demand anywhere leaves no record."""
        shape = (len(names), len(self.points))
        ratios = np.maximum(demand, 0) / np.maximum(capacity, 1e-12)
        ratios = np.broadcast_to(np.fmin(ratios, MAX_UTILISATION) * self.counted, shape)
        if not ratios.size or ratios.max() < 1e-6:
            return
        where = np.unravel_index(ratios.argmax(), shape)

        def there(values: ArrayLike) -> float:
            return float(np.broadcast_to(values, shape)[where])

        self.utilisation = np.maximum(self.utilisation, ratios.max(axis=0))
        x, y, z = self.points[where[1]].tolist()
        working = {symbol: (there(values), unit) for symbol, (values, unit) in (inputs or {}).items()}
        working = {symbol: entry for symbol, entry in working.items() if np.isfinite(entry[0])}
        figures = (there(demand), there(capacity), rule.unit, (x, y, z), working, rule.formula)
        self.checks.append(Check(rule.id, rule.title, rule.clause, names[int(where[0])], *figures))
