"""The combinations of §2.5.3, with the partial factors of Tab. 2.6.I.

Two enumerations make up a limit state. Among gravity loads it is complete: G1 and G2 each favourable or not, each
variable action leading in each of its patterns, each other one present or absent. Among all actions it is the same,
except that there are no patterns and no work on roofs, and that the permanent gravity loads are favourable, or not,
together. There an action that comes in both senses is never absent, which would only be the mean of the two.
An exhaustive generation adds the complete enumeration of all actions, which is several times as long.

Under a road the factors are those of Tab. 5.1.V, and a third enumeration moves the traffic, with unfavourable weights.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice, product

import numpy as np

from analysis.actions.action import Action, Arrangement
from analysis.actions.tables import NTC
from analysis.model.arrays import Floats
from analysis.model.combinations import Combinations, Duration, LimitState
from analysis.model.notes import InputError

MAX_COMBINATIONS = 20_000
_DURATIONS = tuple(Duration)
_PERMANENT, _VARIABLE = ("G1", "G2", "deformation"), ("Q", "traffic")
_CRACKED_ULTIMATE, _CRACKED_SERVICE = 0.5, 0.75
"""Of the uncracked stiffness, against temperature, shrinkage and settlement: half, and between that and all."""

# Which ψ the leading and the other variable actions take. None is the characteristic value.
_PSI_INDEX: dict[LimitState, tuple[int | None, int]] = {
    LimitState.ULS: (None, 0),
    LimitState.ULS_A2: (None, 0),
    LimitState.EQU: (None, 0),
    LimitState.RARE: (None, 0),
    LimitState.FREQUENT: (1, 2),
    LimitState.QUASI_PERMANENT: (2, 2),
    LimitState.ACCIDENTAL: (2, 2),
}


@dataclass(frozen=True)
class _Rules:
    """The factors of one limit state, as rows over the load cases."""

    cases: Sequence[str]
    state: LimitState
    under_road: bool = False

    @classmethod
    def of(cls, cases: Sequence[str], actions: Sequence[Action], state: LimitState) -> "_Rules":
        return cls(cases, state, any(action.nature == "traffic" for action in actions))

    def gammas(self, nature: str) -> tuple[float, float]:
        """Favourable and unfavourable."""
        table = NTC["bridge_factors" if self.under_road else "partial_factors"].get(self.state, {})
        if nature == "deformation" and nature not in table:
            return 0.0, self.gammas("G1")[1]
        favourable, unfavourable = table.get(nature, (1.0, 1.0))
        return favourable, unfavourable

    def row(self, action: Action, arrangement: Arrangement, psi_index: int | None = None) -> Floats:
        row = np.zeros(len(self.cases))
        for name, share in arrangement.items():
            share *= action.weakened.get(name, 1.0) if self.state is LimitState.ULS_A2 else 1.0
            row[self.cases.index(name)] = share * (1.0 if psi_index is None else action.psi[name][psi_index])
        return row * _cracked(self.state) if action.restraint else row

    def permanent(self, actions: Sequence[Action]) -> list[Floats]:
        """The actions together, unfavourable and then favourable."""
        rows = [
            [self.gammas(one.nature)[side] * self.row(one, one.arrangements[side - 1]) for one in actions]
            for side in (1, 0)
        ]
        return _distinct([sum(terms, self.nothing) for terms in rows])

    def variable(self, group: Sequence[Action], leader: Sequence[Action]) -> list[Floats]:
        leading = group is leader
        psi_index = _PSI_INDEX[self.state][0 if leading else 1]
        rows = [
            self.gammas(action.nature)[1] * self.row(action, arrangement, psi_index)
            for action in group
            for arrangement in action.arrangements + (action.patterns if leading else ())
        ]
        # Timber is weaker under a longer load, so the absence of a shorter one is a case of its own.
        is_implied = all(one.is_reversible and _rank(one) <= min(map(_rank, leader)) for one in group)
        return _distinct([*rows, *([] if leading or is_implied else [self.nothing])])

    @property
    def nothing(self) -> Floats:
        return np.zeros(len(self.cases))


def generate(cases: Sequence[str], actions: Sequence[Action], exhaustive: bool = False) -> Combinations:
    """All but the seismic combinations."""
    names: list[str] = []
    states: list[LimitState] = []
    rows: list[Floats] = []
    for state in _PSI_INDEX:
        found = _combinations(_Rules.of(cases, actions, state), actions, exhaustive)
        names += [f"{state} {number}: {formula(cases, row)}" for number, row in enumerate(found, 1)]
        states += [state] * len(found)
        rows += found
    factors = np.array(rows)
    return Combinations(tuple(names), tuple(states), factors, durations=durations(cases, actions, factors))


def complete(cases: Sequence[str], actions: Sequence[Action], state: LimitState) -> list[list[Floats]]:
    """The complete enumeration of a state that has no accident, unlisted, since it may be very long.

    For each leading action, and for none, some matrices: a combination is the sum of one row of each.
    """
    rules, groups = _Rules.of(cases, actions, state), _groups(actions)
    by_nature, others = _permanent_sets(actions)
    fixed = [rules.permanent(together) for together in (*by_nature, *others)]
    led = [[*fixed, *(rules.variable(group, leader) for group in groups)] for leader in groups]
    return [[np.array(rows) for rows in terms] for terms in (*led, fixed)]


def durations(cases: Sequence[str], actions: Sequence[Action], factors: Floats) -> tuple[Duration, ...]:
    """Of the shortest action in each combination (§4.4.4)."""
    ranks = np.zeros(len(cases), dtype=int)
    for action in actions:
        ranks[[cases.index(name) for one in action.arrangements + action.patterns for name in one]] = _rank(action)
    return tuple(_DURATIONS[rank] for rank in (ranks * (np.abs(factors) > 1e-12)).max(axis=1, initial=0))


def seismic_companions(cases: Sequence[str], actions: Sequence[Action]) -> list[Floats]:
    """G1 + G2 + Σψ2·Q, which accompanies the earthquake [2.5.5] and is its mass [2.5.7].

    If the levels of water may differ, the first is full inside and dry outside, and a second is the other way round.
    """
    rules = _Rules(cases, LimitState.SLV)
    rows = [
        [rules.row(one, one.arrangements[-is_full]) for one in actions if one.nature in _PERMANENT]
        + [rules.row(one, one.arrangements[0], 2) for one, *_ in _groups(actions) if is_full or not one.drains]
        for is_full in (True, False)
    ]
    return _distinct([sum(terms, rules.nothing) for terms in rows])


def uncracked(combinations: Combinations, cases: Sequence[str], actions: Sequence[Action]) -> Combinations:
    """Generated combinations without the relief of §4.1.1.1, which only concrete has."""
    relieved = {name for action in actions if action.restraint for one in action.arrangements for name in one}
    shares = np.array([_cracked(state) for state in combinations.states])[:, None]
    return replace(combinations, factors=combinations.factors / np.where([n in relieved for n in cases], shares, 1))


def formula(cases: Sequence[str], row: Floats) -> str:
    terms = [f"{factor:.4g} {name}" for name, factor in zip(cases, row, strict=True) if abs(factor) > 1e-12]
    return " + ".join(terms).replace("+ -", "− ")


def _cracked(state: LimitState) -> float:
    in_service = state in (LimitState.RARE, LimitState.FREQUENT, LimitState.QUASI_PERMANENT)
    return _CRACKED_SERVICE if in_service else _CRACKED_ULTIMATE


def _permanent_sets(actions: Sequence[Action]) -> tuple[list[list[Action]], list[list[Action]]]:
    """Those that are favourable or not together: the weights of G1 and of G2, and each other one by itself."""
    by_nature = [[one for one in actions if one.nature == nature and one.gravity] for nature in ("G1", "G2")]
    return by_nature, [[one] for one in actions if one.nature in _PERMANENT and one not in chain(*by_nature)]


def _combinations(rules: _Rules, actions: Sequence[Action], exhaustive: bool) -> list[Floats]:
    by_nature, others = _permanent_sets(actions)
    weights = [*chain(*by_nature)]
    gravity = [action for action in actions if action.gravity]
    in_all_weather = [action for action in actions if not action.fair_weather]
    plain = [replace(action, patterns=()) for action in in_all_weather]
    accidents = [rules.nothing]
    if rules.state is LimitState.ACCIDENTAL:
        accidents = [rules.row(one, one.arrangements[0]) for one in actions if one.nature == "accidental"]
    always = [accidents, *map(rules.permanent, others)]
    moving = _groups([one if one.nature == "traffic" else replace(one, patterns=()) for one in in_all_weather])
    roads = [group for group in moving if any(one.nature == "traffic" for one in group)]
    enumerations = chain(
        _enumerate(rules, [*map(rules.permanent, by_nature), *always], _groups(gravity)),
        _enumerate(rules, [rules.permanent(weights), *always], _groups(plain)),
        *(_led(rules, [rules.permanent(weights)[:1], *always], moving, road) for road in roads),
        _enumerate(rules, [*map(rules.permanent, by_nature), *always], _groups(actions)) if exhaustive else (),
    )
    rows = list(islice(enumerations, MAX_COMBINATIONS + 1))
    if len(rows) > MAX_COMBINATIONS:
        raise InputError(
            f"The loads make more than {MAX_COMBINATIONS} combinations: give one name to [[loads]] that act together, "
            "and one group to those that exclude each other.",
            f"I carichi danno più di {MAX_COMBINATIONS} combinazioni: dare lo stesso name ai [[loads]] che agiscono "
            "insieme, e lo stesso group a quelli che si escludono.",
        )
    return _distinct(rows)


def _enumerate(rules: _Rules, fixed: list[list[Floats]], groups: Sequence[Sequence[Action]]) -> Iterator[Floats]:
    for leader in groups:
        yield from _led(rules, fixed, groups, leader)
    yield from map(np.add.reduce, product(*fixed))


def _led(
    rules: _Rules, fixed: list[list[Floats]], groups: Sequence[Sequence[Action]], leader: Sequence[Action]
) -> Iterator[Floats]:
    variable = [rules.variable(group, leader) for group in sorted(groups, key=lambda group: group is not leader)]
    return map(np.add.reduce, product(*fixed, *variable))


def _groups(actions: Sequence[Action]) -> list[list[Action]]:
    groups: dict[str | int, list[Action]] = {}
    for index, action in enumerate(actions):
        if action.nature in _VARIABLE:
            groups.setdefault(action.group or index, []).append(action)
    return list(groups.values())


def _distinct(rows: Sequence[Floats]) -> list[Floats]:
    return list({(row.round(9) + 0.0).tobytes(): row for row in rows}.values())


def _rank(action: Action) -> int:
    by_nature = {"Q": action.duration, "traffic": action.duration, "accidental": Duration.INSTANTANEOUS}
    return _DURATIONS.index(by_nature.get(action.nature, Duration.PERMANENT))
