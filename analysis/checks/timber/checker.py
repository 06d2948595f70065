"""Verifies the timber elements of a model."""

from collections.abc import Sequence

import numpy as np
import shapely

from analysis.checks.frames.demands import Loads
from analysis.checks.frames.gathering import Gathering
from analysis.checks.frames.ledger import Ledger
from analysis.checks.frames.member import build_member
from analysis.checks.frames.panels import Panel
from analysis.checks.frames.service import Sag, Service
from analysis.checks.frames.settings import FrameSettings
from analysis.checks.settings import CheckSettings
from analysis.checks.subject import Subject
from analysis.checks.timber import panels, rules
from analysis.checks.timber.bars import TimberBar, section_of
from analysis.checks.timber.bearing import add_bearing
from analysis.checks.timber.strengths import Grade, design_factors, grade_of, k_def
from analysis.model.arrays import MM, MPA
from analysis.model.notes import Assumption, Table, Text
from analysis.model.structure import Bar
from analysis.model.verdicts import Verification

_USUAL_SERVICE_CLASS = 2
_FINAL_LIMIT, _LIVE_LIMIT = 200.0, 300.0
_SERVICE_CLASS = Assumption(
    "timber.service_class",
    Text(
        "Timber is in service class 2: covered, but not heated.",
        "Il legno è in classe di servizio 2: coperto, ma non riscaldato.",
    ),
)
_LAYERS = Assumption(
    "elements.floor",
    Text(
        "A solid timber panel is cross-laminated, with half its thickness along each of its axes: its real layers "
        "may be weaker one way.",
        "Un pannello di legno pieno è a strati incrociati, con metà dello spessore lungo ciascun asse: la "
        "stratigrafia reale può essere più debole in una direzione.",
    ),
    decisive=True,
)
_JOISTS = Assumption(
    "elements.floor",
    Text(
        "A timber floor that is modelled as a slab has joists 80 mm wide every 0.5 m, under boards: model the joists.",
        "Un solaio in legno modellato come soletta ha travetti larghi 80 mm ogni 0,5 m, sotto un tavolato: modellare "
        "i travetti.",
    ),
    decisive=True,
)


def verify_timber(subject: Subject, guids: Sequence[str], settings: CheckSettings) -> Verification:
    service, gathering = Service(Loads(subject)), Gathering(subject)
    used: dict[tuple[Grade, int], None] = {}
    for guid in guids:
        given = settings.frames.of(guid).service_class or settings.frames.service_class
        if given is None:
            gathering.assumptions.append(_SERVICE_CLASS)
        for part in subject.parts_of[guid]:
            grade, service_class = grade_of(subject.structure.parts[part].material), given or _USUAL_SERVICE_CLASS
            used[grade, service_class] = None
            check = _check_bar if isinstance(subject.structure.parts[part], Bar) else _check_panel
            check(gathering, service, part, grade, service_class, settings.frames)
    return gathering.verification((_table(list(used), settings.frames.controlled_production),))


def _check_bar(
    gathering: Gathering, service: Service, part: int, grade: Grade, service_class: int, settings: FrameSettings
) -> None:
    subject, loads = service.loads.subject, service.loads
    bar, beams = subject.structure.parts[part], subject.mesh.beams
    assert isinstance(bar, Bar)
    modelled = beams.sections[beams.section[subject.beams_of[part][0]]]
    section = section_of(shapely.transform(bar.section, lambda points: points.round(6)), modelled.torsion_constant)
    member = build_member(subject, part, section.turn, settings.of(bar.guid))
    # Timber dissipates in its connections, so the members themselves must stay elastic (§7.7.1).
    demands = loads.on(member, loads.elastic_factor)
    factors = design_factors(grade, demands.combinations, service_class, settings.controlled_production)
    timber, ledger = TimberBar(member, section, grade, demands, factors), Ledger(member.points, member.own)
    timber.add_strength(ledger)
    timber.add_stability(ledger)
    add_bearing(ledger, timber, subject)
    for sag in service.sags(member):
        _add_deflection(ledger, service, sag, service_class, member.choices.deflection_limit)
    service.add_sway(ledger, member)
    gathering.add_member(member, ledger)


def _check_panel(
    gathering: Gathering, service: Service, part: int, grade: Grade, service_class: int, settings: FrameSettings
) -> None:
    panel = Panel(service.loads.subject, part)
    combinations, ribs = service.loads.design(service.loads.elastic_factor), panel.plate.ribs
    factors = design_factors(grade, combinations, service_class, settings.controlled_production)
    gathering.assumptions.append(_JOISTS if ribs else _LAYERS)
    if ribs:
        ledgers = [panels.joists(panel, ribs, grade, combinations, factors)]
    else:
        ledgers = [panels.crossed_layers(panel, axis, grade, combinations, factors) for axis in (0, 1)]
    if found := panel.deflections():
        ledgers.append(Ledger(panel.centres))
        sag = service.sag(found[0], np.array([found[1]]))
        _add_deflection(ledgers[-1], service, sag, service_class, settings.of(panel.plate.guid).deflection_limit)
    gathering.add_panel(panel, ledgers)


def _add_deflection(ledger: Ledger, service: Service, sag: Sag, service_class: int, given: float | None) -> None:
    """[C4.4.3]: the quasi-permanent part of the load creeps."""
    limit, creep, span = given or _FINAL_LIMIT, k_def(service_class), {"L": (sag.span * MM, "m")}
    inputs = {**span, "n": (limit, ""), "u_inst": (sag.total, "mm"), "u_qp": (sag.lasting, "mm"), "k_def": (creep, "")}
    ledger.add(rules.DEFLECTION, service.rare.names, sag.total + creep * sag.lasting, sag.span / limit, inputs)
    limit *= _LIVE_LIMIT / _FINAL_LIMIT
    ledger.add(rules.LIVE_DEFLECTION, service.rare.names, sag.variable, sag.span / limit, {**span, "n": (limit, "")})


def _table(used: list[tuple[Grade, int]], controlled: bool) -> Table:
    symbols = (
        *(f"{name} [MPa]" for name in ("f_m,k", "f_t,0,k", "f_c,0,k", "f_c,90,k", "f_v,k", "E_0,05")),
        "γ_M",
        "k_def",
    )
    columns = (
        Text("Class", "Classe"),
        Text("Service class", "Classe di servizio"),
        *(Text(one, one) for one in symbols),
    )
    rows: tuple[tuple[float | str, ...], ...] = tuple(
        (
            grade.name,
            service_class,
            *(value / MPA for value in (grade.fm, grade.ft0, grade.fc0, grade.fc90, grade.fv, grade.E05)),
            grade.gamma_M(controlled),
            k_def(service_class),
        )
        for grade, service_class in used
    )
    note = Text(
        "Design strengths are k_mod·f_k/γ_M [4.4.1], with the k_mod of the shortest action in each combination.",
        "Le resistenze di progetto sono k_mod·f_k/γ_M [4.4.1], con il k_mod dell'azione più breve della combinazione.",
    )
    return Table("timber_classes", Text("Timber", "Legno"), columns, rows, "materials", note=note)
