"""The code's tables, which are data."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import Any

import numpy as np

from analysis.model.notes import Text

DATA = files("analysis.actions") / "data"
NTC: dict[str, Any] = tomllib.loads((DATA / "ntc2018.toml").read_text(encoding="utf-8"))

Psi = tuple[float, float, float]


def psi(name: str) -> Psi:
    """ψ0, ψ1 and ψ2 of an action, or of a category of use such as C1 (Tab. 2.5.I)."""
    psi_0, psi_1, psi_2 = NTC["psi"][name.rstrip("12345")]
    return psi_0, psi_1, psi_2


@cache
def arrays(name: str) -> dict[str, np.ndarray]:
    with (DATA / name).open("rb") as file:
        return dict(np.load(file))


def symbols(*words: str) -> tuple[Text, ...]:
    """Headings that read the same in both languages."""
    return tuple(Text(word, word) for word in words)
