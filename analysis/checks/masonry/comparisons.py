"""Demand against capacity over combinations and sections, and the record of the worst."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from analysis.model.arrays import Floats, Point
from analysis.model.notes import Text
from analysis.model.verdicts import MAX_UTILISATION, Check

Inputs = dict[str, tuple[Floats | float, str]]


class Rule(NamedTuple):
    id: str
    title: Text
    clause: str
    unit: str
    formula: str


@dataclass(frozen=True, eq=False)
class Comparison:
    """Values broadcast to (..., combinations, sections)."""

    rule: Rule
    demand: Floats | float
    capacity: Floats | float
    inputs: Mapping[str, tuple[Floats | float, str]] = field(default_factory=dict)

    @property
    def utilisation(self) -> Floats:
        demand, capacity = np.atleast_2d(self.demand), np.asarray(self.capacity)
        no_capacity = np.where(demand <= 0, np.zeros_like(capacity, dtype=float), MAX_UTILISATION)
        return np.minimum(np.divide(demand, capacity, out=no_capacity, where=capacity > 0), MAX_UTILISATION)

    def worst(self, combinations: Sequence[str], places: Sequence[Point]) -> Check:
        utilisation = self.utilisation
        row, section = divmod(int(np.argmax(utilisation)), utilisation.shape[1])

        def there(values: Floats | float) -> float:
            if not isinstance(values, np.ndarray):
                return float(values)
            rows, sections = (1, 1, *values.shape)[-2:]
            return float(values.item(row % rows * sections + section % sections))

        return Check(
            self.rule.id,
            self.rule.title,
            self.rule.clause,
            combinations[row],
            there(self.demand),
            there(self.capacity),
            self.rule.unit,
            places[section],
            {symbol: (there(values), unit) for symbol, (values, unit) in self.inputs.items()},
            self.rule.formula,
        )
