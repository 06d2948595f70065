from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis.actions.action import Action
from analysis.actions.combinations import generate, seismic_companions
from analysis.model.combinations import Duration, LimitState
from analysis.model.notes import InputError
from tests.actions.models import analysed, frame

# Tab. 2.6.I and §2.5.3: γG1, γG2, γQ, and which ψ the leading and the other actions take.
RULES = {
    LimitState.ULS: ((1.0, 1.3), (0.8, 1.5), 1.5, None, 0),
    LimitState.ULS_A2: ((1.0,), (0.8, 1.3), 1.3, None, 0),
    LimitState.EQU: ((0.9, 1.1), (0.8, 1.5), 1.5, None, 0),
    LimitState.RARE: ((1.0,), (1.0,), 1.0, None, 0),
    LimitState.FREQUENT: ((1.0,), (1.0,), 1.0, 1, 2),
    LimitState.QUASI_PERMANENT: ((1.0,), (1.0,), 1.0, 2, 2),
}
G1, G2 = Action("G1", ({"G1": 1.0},)), Action("G2", ({"G2": 1.0},))


def variable(name, psi, **options):
    return Action("Q", ({name: 1.0},), {name: psi}, **options)


def brute_force(state, effects, actions, together):
    """Every factor with every other, each action leading in turn, on the effects themselves."""
    gammas_1, gammas_2, gamma, leading, other = RULES[state]
    permanent = zip(gammas_1 * 2, gammas_2, strict=False) if together else product(gammas_1, gammas_2)
    options = [[None, *action.arrangements] for action in actions]
    for (g1, g2), chosen in product(permanent, product(*options)):
        present = [(action, one) for action, one in zip(actions, chosen, strict=True) if one]
        groups = [action.group for action, _ in present if action.group]
        for leader in range(max(len(present), 1)) if len(groups) == len(set(groups)) else ():
            total = g1 * effects["G1"] + g2 * effects["G2"]
            for index, (action, arrangement) in enumerate(present):
                which = leading if index == leader else other
                for name, share in arrangement.items():
                    total = total + gamma * share * (1 if which is None else action.psi[name][which]) * effects[name]
            yield total


@st.composite
def variable_actions(draw):
    actions = []
    for number in range(draw(st.integers(0, 4))):
        psi = tuple(sorted(draw(st.lists(st.sampled_from([0, 0.2, 0.5, 0.7, 1]), min_size=3, max_size=3)))[::-1])
        shares = draw(st.sampled_from([[(0, 1)], [(0, 1), (0, -1)], [(0, 1), (1, 1), (2, 1)]]))
        arrangements = tuple({f"Q{number}.{case}": share} for case, share in shares)
        actions.append(
            Action(
                "Q",
                arrangements,
                {name: psi for one in arrangements for name in one},
                gravity=len(shares) == 1 and draw(st.booleans()),
                group=draw(st.sampled_from([None, None, "a", "b"])),
                duration=draw(st.sampled_from(list(Duration)[1:])),
            )
        )
    return actions


@pytest.mark.parametrize("exhaustive", [False, True])
@given(variable_actions(), st.integers(0, 2**32 - 1))
def test_envelopes_are_those_of_brute_force(exhaustive, actions, seed):
    names = ["G1", "G2", *(name for action in actions for name in action.psi)]
    values = np.random.default_rng(seed).normal(size=(len(names), 7, 3))
    effects, generated = dict(zip(names, values, strict=True)), generate(names, [G1, G2, *actions], exhaustive)
    for state in RULES:
        gravity = [action for action in actions if action.gravity]
        everything = np.array(
            [*brute_force(state, effects, gravity, False), *brute_force(state, effects, actions, not exhaustive)]
        )
        combined = generated.of(state).combine(values)
        assert combined.min(axis=0) == pytest.approx(everything.min(axis=0))
        assert combined.max(axis=0) == pytest.approx(everything.max(axis=0))


def test_patterns_lead_among_gravity_loads():
    psi = dict.fromkeys(("Q", "odd"), (0.7, 0.5, 0.3))
    imposed = Action("Q", ({"Q": 1.0},), psi, ({"odd": 1.0}, {"Q": 1.0, "odd": -1.0}))
    factors = generate(["G1", "Q", "odd"], [G1, imposed]).of(LimitState.ULS).factors
    assert sorted(factors[factors[:, 0] > 1].tolist()) == [[1.3, 0, 0], [1.3, 0, 1.5], [1.3, 1.5, -1.5], [1.3, 1.5, 0]]


def test_a_combination_lasts_as_its_shortest_action():
    snow, stored = variable("snow", (0.5, 0.2, 0), duration=Duration.SHORT), variable("E", (1, 0.9, 0.8))
    combinations = generate(["G1", "snow", "E"], [G1, snow, stored]).of(LimitState.ULS)
    for (_, has_snow, has_stored), duration in zip(combinations.factors, combinations.durations, strict=True):
        assert duration == ("short" if has_snow else "medium" if has_stored else "permanent")


def test_an_accident_and_an_earthquake_go_with_the_quasi_permanent_loads():
    names = ["G1", "Q", "impact"]
    actions = [G1, variable("Q", (0.7, 0.5, 0.3)), Action("accidental", ({"impact": 1.0},), gravity=False)]
    assert generate(names, actions).of(LimitState.ACCIDENTAL).factors.tolist() == [[1, 0.3, 1], [1, 0, 1]]
    assert np.array(seismic_companions(names, actions)).tolist() == [[1, 0.3, 0]]


def test_too_many_independent_loads_are_refused():
    actions = [variable(f"Q{number}", (0.7, 0.5, 0.3)) for number in range(16)]
    with pytest.raises(InputError, match="group"):
        generate(["G1", *(f"Q{number}" for number in range(16))], [G1, *actions])


@pytest.mark.parametrize("too_long_to_list", [False, True])
def test_screening_keeps_every_force_of_a_building_near_its_complete_envelope(too_long_to_list, monkeypatch):
    model = frame(xs=(0, 5, 12), ys=(0, 4, 8), storeys=2, size=1.0)
    tables = {"site": {"snow_load": 2, "wind_speed": 35}, "building": {"temperature": 15}}
    everything = analysed(model, site=tables["site"], building=tables["building"] | {"all_combinations": True})
    if too_long_to_list:
        half = len(everything.combinations.of(LimitState.ULS)) // 2
        monkeypatch.setattr("analysis.actions.combinations.MAX_COMBINATIONS", half)
    usual = analysed(model, **tables)
    assert 2 * len(usual.combinations) < len(everything.combinations)
    for state in (LimitState.ULS, LimitState.RARE):
        ours, exact = (
            one.combinations.of(state).combine(one.response.beam_forces[..., 3:]) for one in (usual, everything)
        )
        for part in np.unique(model.mesh.beams.part):
            own = model.mesh.beams.part == part
            for extreme in (np.min, np.max):
                slack = 0.01 * np.abs(exact[:, own]).max()
                assert extreme(ours[:, own], axis=0) == pytest.approx(extreme(exact[:, own], axis=0), abs=slack)
