"""The job's [[combinations]], which are checked with the generated ones."""

from collections.abc import Sequence
from difflib import get_close_matches

import numpy as np

from analysis.actions.action import Action
from analysis.actions.choices import OwnCombination
from analysis.actions.combinations import durations
from analysis.actions.seismic.motions import COMPONENTS, Motions
from analysis.model.combinations import Combinations
from analysis.model.notes import InputError


def own_combination(
    wanted: OwnCombination, cases: Sequence[str], actions: Sequence[Action], motions: Motions | None
) -> Combinations:
    """At a seismic limit state, it may also name the components of the earthquake."""
    components = COMPONENTS[: motions.directions] if motions and wanted.state in motions.demands else ()
    known = [*cases, *components]
    for name in wanted.factors:
        if name not in known:
            cure = ", ".join(get_close_matches(name, known, n=1) or known)
            raise InputError(
                f'The combination "{wanted.name}" names "{name}", no load case of its limit state: use {cure}.',
                f'La combinazione "{wanted.name}" cita "{name}", che non è un caso di carico del suo stato limite: '
                f"usare {cure}.",
            )
    factors = np.array([[0.0 if name in components else wanted.factors.get(name, 0.0) for name in cases]])
    shares = np.array([wanted.factors.get(name, 0.0) for name in components])
    if motions and shares.any():
        return motions.combinations([wanted.name], [(wanted.state, shares, 0)], factors)
    return Combinations((wanted.name,), (wanted.state,), factors, durations=durations(cases, actions, factors))
