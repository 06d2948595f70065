"""From the mechanisms of a building to the verdicts of its elements, and to the table of before and after."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from analysis.checks.concrete import notes as of_new_concrete
from analysis.checks.existing import notes
from analysis.checks.existing.titles import heads
from analysis.checks.subject import Subject
from analysis.model.arrays import Floats, Ints
from analysis.model.existing import DECREE, MAX_LEVEL, Assessment, Mechanism, Safety
from analysis.model.materials import Family
from analysis.model.notes import Assumption, Table, Text
from analysis.model.repairs import ACCEPTED_SHARE, Options
from analysis.model.verdicts import Check, ElementVerdict, Verification, governing_checks

_LEAST_GAIN, _LEAST_STRATEGIC = 0.1, 0.6
"""§8.4.2."""
_GROUND_CLAUSES = ("NTC 6.", "NTC 7.11")
_FOR_NEW_BUILDINGS = ("drift", "second_order")


def required_level(
    options: Options, as_built: Assessment, is_repaired: bool, use_class: str
) -> tuple[float, tuple[Assumption, ...]]:
    if options.method != "ntc-2018":
        return ACCEPTED_SHARE * options.reference, ()
    if options.required_index and (not is_repaired or options.is_retrofit):
        return options.required_index, ()
    # Nothing can be gained over a state that was not assessed.
    if not is_repaired or not as_built.weakest:
        text = Text(
            "The building is held to ζE = 1, as a new one would be.",
            "All'edificio si richiede ζE = 1, come a uno nuovo.",
        )
        return 1.0, (Assumption("existing.required_index", text),)
    # Class III may be a school.
    least = _LEAST_STRATEGIC if use_class in ("III", "IV") else 0.0
    required = min(max(as_built.level + _LEAST_GAIN, least, options.required_index or 0.0), 1.0)
    text = Text(
        f"The repair is an improvement (§8.4.2), not a retrofit: it must reach ζE = {required:.3f}.",
        f"L'intervento è di miglioramento (§8.4.2), non di adeguamento: deve raggiungere ζE = {required:.3f}.",
    )
    return required, (Assumption("existing.required_index", text),)


def global_checks(safety: Safety, earlier: Sequence[Check]) -> tuple[Check, ...]:
    """Uplift, sliding and overturning of the whole still hold for an existing building."""
    kept = tuple(check for check in earlier if check.id not in _FOR_NEW_BUILDINGS)
    if not safety.current.weakest:
        return kept
    weakest = next(iter(safety.current.weakest.values()))
    is_ntc = safety.method == "ntc-2018"
    title = Text(f"Seismic safety: {weakest.title.en.lower()}", f"Sicurezza sismica: {weakest.title.it.lower()}")
    clause, formula = ("NTC 2018 §8.3", "ζ_E ≥ ζ_E,min") if is_ntc else (DECREE, "C ≥ 0.65·C_rif")
    checks = [
        Check(
            "seismic_safety",
            title,
            clause,
            weakest.case,
            safety.required,
            weakest.level,
            "",
            weakest.location,
            {},
            formula,
        )
    ]
    if safety.repaired and not is_ntc:
        # The gain must be strict.
        before = safety.as_built.level * (1 + 1e-9)
        title = Text("Gain from the repair", "Incremento dovuto all'intervento")
        checks.append(Check("repair_gain", title, DECREE, "", before, weakest.level, "", formula="C_fin > C_0"))
    return (*checks, *kept)


def verdicts(subject: Subject, verification: Verification, safety: Safety) -> Verification:
    """Existing concrete is never designed, and the 1998 method replaces the checks of NTC 2018 on masonry."""
    checks: defaultdict[str, list[Check]] = defaultdict(list)
    for one in (one for one in safety.current.mechanisms if one.counts):
        check = one.against(safety.required)
        for guid in one.guids:
            checks[guid].append(check)
    for guid, check in safety.current.static:
        checks[guid].append(replace(check, id=f"static_{check.id}"))
    elements, in_part = dict(verification.elements), dict(safety.current.in_part)
    shell_map = _utilisations(verification.shell_maps, len(subject.mesh.shells))
    beam_map = _utilisations(verification.beam_maps, len(subject.mesh.beams))
    for assignment in subject.structure.assignments:
        guid, parts = assignment.guid, subject.parts_of.get(assignment.guid)
        if not parts or assignment.approximate or guid not in elements:
            continue
        family, verdict = subject.structure.parts[parts[0]].material.family, elements[guid]
        is_replaced = family is Family.CONCRETE or (family is Family.MASONRY and safety.method != "ntc-2018")
        if is_replaced:
            verdict = _emptied(verdict, family, checks[guid], assignment.unsolved or in_part.get(guid))
        elif guid in in_part:
            verdict = replace(verdict, unchecked=verdict.unchecked or in_part[guid])
        verdict = replace(verdict, checks=governing_checks([*verdict.checks, *checks[guid]]))
        if verdict.governing and verdict.governing.utilisation > 1:
            verdict = replace(verdict, cure=notes.CURES.get(verdict.governing.id, verdict.cure))
        elements[guid] = verdict
        if is_replaced or checks[guid]:
            used = np.nan if verdict.utilisation is None else verdict.utilisation
            shell_map[_all(subject.shells_of, parts)] = beam_map[_all(subject.beams_of, parts)] = used
    return replace(
        verification,
        elements=elements,
        shell_maps={"utilisation": shell_map},
        beam_maps={"utilisation": beam_map},
        not_covered=_not_covered(verification.not_covered),
        tables=tuple(table for table in verification.tables if table.id != "concrete_strengths"),
    )


def _not_covered(earlier: Sequence[Text]) -> tuple[Text, ...]:
    """What the design of new concrete leaves out also says what it checks, which is not checked here."""
    replaced = (*of_new_concrete.NOT_COVERED, of_new_concrete.NOT_COVERED_IF_DISSIPATIVE)
    kept = (notes.NOT_COVERED_IN_CONCRETE if text in replaced else text for text in earlier)
    return (*dict.fromkeys(kept), *notes.NOT_COVERED)


def _emptied(verdict: ElementVerdict, family: Family, checks: list[Check], unsolved: Text | None) -> ElementVerdict:
    bars = verdict.reinforcement if verdict.reinforcement and verdict.reinforcement.mode == "verified" else None
    reason = None
    if not any(check.id.endswith(("_bending", "overturning", "gable")) for check in checks):
        reason = notes.UNKNOWN_BARS if family is Family.CONCRETE and not bars else notes.NOT_ASSESSED
    of_ground = tuple(check for check in verdict.checks if check.clause.startswith(_GROUND_CLAUSES))
    return ElementVerdict(verdict.guid, of_ground, unsolved or reason, bars)


def _utilisations(maps: Mapping[str, Floats], count: int) -> Floats:
    return maps["utilisation"].copy() if "utilisation" in maps else np.full(count, np.nan)


def _all(members: list[Ints], parts: list[int]) -> Ints:
    return np.concatenate([members[part] for part in parts])


def mechanism_table(safety: Safety) -> Table:
    is_ntc, states = safety.method == "ntc-2018", [safety.as_built, *filter(None, [safety.repaired])]
    symbols = (("ζE", "ζE") if is_ntc else ("C0", "Cfin"))[: len(states)]
    words = (("as built", "stato di fatto"), ("as repaired", "stato di progetto"))
    columns = [(f"{symbol}, {en}", f"{symbol}, {it}") for symbol, (en, it) in zip(symbols, words, strict=False)]
    rows: list[tuple[float | str | Text, ...]] = []
    for counted in (True, False):
        found = [{(one.id, "" if counted else one.clause): one for one in _listed(state, counted)} for state in states]
        for key, one in {**found[0], **found[-1]}.items():
            levels = [round(min(own[key].level, MAX_LEVEL), 4) if key in own else np.nan for own in found]
            is_met = key not in found[-1] or one.level >= safety.required
            result = _FOR_COMPARISON if not counted else _MET if is_met else _NOT_MET
            rows.append((one.title, one.clause, *levels, round(safety.required, 4), one.case, result))
    return Table(
        "existing",
        Text("Safety by mechanism", "Sicurezza per meccanismo"),
        heads(
            ("Mechanism", "Meccanismo"),
            ("Rule", "Regola"),
            *columns,
            ("Required", "Richiesto"),
            ("Case", "Caso"),
            ("Result", "Esito"),
        ),
        tuple(rows),
        chapter="checks",
        note=safety.conclusion,
    )


def _listed(state: Assessment, counted: bool) -> list[Mechanism]:
    return list(state.weakest.values()) if counted else state.alternatives


_MET, _NOT_MET = Text("met", "soddisfatto"), Text("not met", "non soddisfatto")
_FOR_COMPARISON = Text("for comparison", "per confronto")
