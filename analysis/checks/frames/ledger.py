"""Collects the governing record of each check, and the utilisation at each place."""

import math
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
        ratios = np.zeros((len(names), len(self.points)))
        ratios += np.fmin(np.maximum(demand, 0) / np.maximum(capacity, 1e-12), MAX_UTILISATION)
        by_point = ratios.max(axis=0, initial=0) * self.counted
        if by_point.max(initial=0) < 1e-6:
            return
        point = int(by_point.argmax())
        row = int(ratios[:, point].argmax())

        def there(values: ArrayLike) -> float:
            table = np.atleast_2d(values)
            return float(table[row % len(table), point % table.shape[1]])

        self.utilisation = np.maximum(self.utilisation, by_point)
        x, y, z = self.points[point].tolist()
        working = {symbol: (there(values), unit) for symbol, (values, unit) in (inputs or {}).items()}
        working = {symbol: entry for symbol, entry in working.items() if math.isfinite(entry[0])}
        figures = (there(demand), there(capacity), rule.unit, (x, y, z), working, rule.formula)
        self.checks.append(Check(rule.id, rule.title, rule.clause, names[row], *figures))
