"""Gathers the ledgers of parts into the verdicts of their elements."""

from collections import defaultdict

import numpy as np

from analysis.checks.frames.ledger import Ledger
from analysis.checks.frames.member import Member
from analysis.checks.frames.panels import Panel
from analysis.checks.subject import Subject
from analysis.model.notes import Assumption, Finding, Table, Text
from analysis.model.verdicts import ElementVerdict, Verification, merged_verdict

_NOT_COVERED = (
    Text("The connections of steel and timber members.", "I collegamenti delle membrature in acciaio e in legno."),
    Text(
        "Fire resistance, fatigue and floor vibration of steel and timber members.",
        "Resistenza al fuoco, fatica e vibrazioni dei solai per le membrature in acciaio e in legno.",
    ),
)
_RESTRAINTS = Assumption(
    "elements.buckling_length_z",
    Text(
        "A steel or timber member is held against buckling where a floor, a wall or another member meets it, and "
        "cannot twist at its supports. A floor holds only the edge that it lies on; so does a roof covering on timber.",
        "Una membratura in acciaio o legno è vincolata contro l'instabilità dove incontra un solaio, una parete o "
        "un'altra asta, e non ruota sugli appoggi. Un solaio trattiene solo il lembo su cui poggia; così anche un "
        "manto di copertura sul legno.",
    ),
)
_UNLOADED = Text("No ultimate combination loads it.", "Nessuna combinazione ultima lo sollecita.")


class Gathering:
    def __init__(self, subject: Subject) -> None:
        self.assumptions: list[Assumption] = []
        self.findings: list[Finding] = []
        self._verdicts: defaultdict[str, list[ElementVerdict]] = defaultdict(list)
        self._beams = np.full(len(subject.mesh.beams), np.nan)
        self._shells = np.full(len(subject.mesh.shells), np.nan)

    def add_member(
        self, member: Member, ledger: Ledger, unchecked: Text | None = None, cure: Text | None = None
    ) -> None:
        np.fmax.at(self._beams, member.beams[member.own], ledger.utilisation[member.own])
        guid = member.bar.guid
        self._verdicts[guid].append(ElementVerdict(guid, tuple(ledger.checks), unchecked, cure=cure))
        self.assumptions.append(_RESTRAINTS)

    def add_panel(self, panel: Panel, ledgers: list[Ledger], unchecked: Text | None = None) -> None:
        shells, guid = panel.field.shells, panel.plate.guid
        for ledger in ledgers:
            self._shells[shells] = np.fmax(self._shells[shells], panel.on_shells(ledger.points, ledger.utilisation))
        checks = tuple(check for ledger in ledgers for check in ledger.checks)
        self._verdicts[guid].append(ElementVerdict(guid, checks, unchecked))

    def verification(self, tables: tuple[Table, ...] = ()) -> Verification:
        elements = {guid: merged_verdict(verdicts) for guid, verdicts in self._verdicts.items()}
        for guid, verdict in elements.items():
            if not verdict.checks and not verdict.unchecked:
                elements[guid] = ElementVerdict(guid, unchecked=_UNLOADED)
        return Verification(
            elements,
            shell_maps={"utilisation": self._shells},
            beam_maps={"utilisation": self._beams},
            assumptions=tuple(dict.fromkeys(self.assumptions)),
            findings=tuple(self.findings),
            not_covered=_NOT_COVERED,
            tables=tables,
        )
