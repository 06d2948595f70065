"""The failures of infill panels, and what they do to their columns, under either method."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from analysis.checks.concrete.section import inertias
from analysis.checks.existing.bays import Infill
from analysis.checks.existing.titles import mechanism
from analysis.model.arrays import Floats
from analysis.model.existing import Mechanism
from analysis.model.notes import Assumption, Text
from analysis.model.repairs import ExistingSettings
from analysis.model.structure import Bar


def guids_of(one: Infill, columns: Mapping[int, Bar]) -> tuple[str, ...]:
    """Infill has no verdict of its own, so the columns beside it carry its checks too."""
    return (*one.guids, *(columns[column].guid for column in one.bay.columns))


def strengths(one: Infill, columns: Mapping[int, Bar], safety: float, stiffening: float = 1.0) -> dict[str, float]:
    """The horizontal force of each failure. The model's concrete is `stiffening` times as stiff as the method's."""
    along, bars = one.bay.frame.axes[0], [columns[column] for column in one.bay.columns]
    stiffness = min(
        bar.material.elastic_modulus * np.dot(inertias(bar.section), (bar.frame.axes[1:] @ along) ** 2) for bar in bars
    )
    return {
        "infill_sliding": one.panel.sliding(safety),
        "infill_diagonal_tension": one.panel.diagonal_tension(safety),
        "infill_corner_crushing": one.panel.corner_crushing(safety, stiffness / stiffening),
    }


def on_column(one: Infill, column: Bar) -> Floats:
    """(6,): a strut bears near the column's end, so each unit of its horizontal force adds shear and h/10 of moment."""
    shears = np.abs(column.frame.axes[1:] @ one.bay.frame.axes[0])
    return np.array([0, *shears, 0, *shears[::-1] * one.panel.height / 10])


def out_of_plane(
    one: Infill, columns: Mapping[int, Bar], settings: ExistingSettings, clause: str, symbol: str, k: float
) -> Iterator[Mechanism]:
    """`k` is the panel's acceleration in g where the level, whose symbol is given, is 1."""
    stress = settings.options.contact_stress
    if stress is None:
        return
    panel, ways = replace(one.panel, height=one.reach * one.panel.height), {}
    if not any(settings.of(guid).connected for guid in one.guids):
        ways[f"{symbol} = (t/h + 2·f·t/(3·γ·h²))/k"] = panel.toppling(stress)
    if one.reach > 0.9:
        ways[f"{symbol} = (8·f·t/(3·γ·h²) − 2·t/h)/k"] = panel.mid_height_hinge(stress)
    inputs = {"t": (panel.thickness, "m"), "h": (panel.height, "m"), "f": (stress, "kPa"), "k": (k, "")}
    case, guids = str(one.bay.storey), guids_of(one, columns)
    for formula, level in ways.items():
        yield mechanism("infill_out_of_plane", clause, level / k, case, guids, one.bay.centre, inputs, formula)


def assumptions(infills: Sequence[Infill], settings: ExistingSettings) -> Iterator[Assumption]:
    options = settings.options
    is_ntc = options.method == "ntc-2018"
    # Under NTC 2018 the modulus also sets a panel's period out of its plane.
    is_timed = is_ntc and options.contact_stress is not None
    if any(one.is_assumed and (is_timed or (options.struts and one.is_strut)) for one in infills):
        text = Text(
            "Infill with no strengths and modulus is weak hollow brick: fk 1.2, fvk0 0.05 and E 330 MPa.",
            "Le tamponature senza resistenze e modulo sono in forati scadenti: fk 1.2, fvk0 0.05 ed E 330 MPa.",
        )
        yield Assumption("masonry.strength", text, decisive=True)
    if weights := sorted({one.panel.unit_weight for one in infills if one.new and not one.new.unit_weight}):
        listed = ", ".join(f"{weight:g}" for weight in weights)
        text = Text(f"New infill weighs {listed} kN/m³.", f"Le nuove tamponature pesano {listed} kN/m³.")
        yield Assumption("repairs.masonry", text)
    if infills and options.contact_stress is None and (options.struts or not is_ntc):
        text = Text(
            "Infill is not checked out of its plane: the stress that its edges can take is not known.",
            "Le tamponature non sono verificate fuori piano: la tensione di contatto ai bordi non è nota.",
        )
        yield Assumption("existing.contact_stress", text, decisive=True)
