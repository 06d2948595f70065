"""Where each element's bars come from: the job file, then the bars in the model, then our own property set."""

from dataclasses import replace

from analysis.checks.concrete import notation
from analysis.checks.concrete import parameters as ntc
from analysis.checks.concrete.bars.cage import LONGITUDINAL
from analysis.checks.concrete.basis import Given
from analysis.checks.concrete.modelled import Modelled
from analysis.checks.concrete.settings import Choices, ConcreteSettings, exposure_class, steel_grade
from analysis.checks.subject import Subject
from analysis.model.notes import InputError
from analysis.model.rebar import StoredBars
from analysis.model.structure import Part, Plate
from analysis.model.verdicts import BarGroup

_OF_PLATES = (*notation.LAYERS, "ties", "studs", "hoops", "diagonal")
_OF_BARS = (*LONGITUDINAL, "links", "hoops", "diagonal")
_COVERS = (0.005, 0.2)


class Sources:
    def __init__(self, subject: Subject, settings: ConcreteSettings, parts: list[int]) -> None:
        self.subject, self.settings = subject, settings
        self.modelled = Modelled(subject.structure, parts, () if settings.redesign else settings.modelled)

    def of(self, guid: str) -> tuple[Choices, dict[int, Given] | None]:
        """The element's choices, and each part's bars if they are given. Raises InputError if they are unusable."""
        settings, parts = self.settings, self.subject.parts_of[guid]
        own = settings.elements.get(guid, Choices())
        if own.bars is None and any(part in self.modelled for part in parts):
            found = {part: self.modelled.of(part) for part in parts}
            covers = [each.cover for each in found.values() if each.cover]
            measured = Choices(
                min(covers, default=None), None, next((each.steel for each in found.values() if each.steel), None)
            )
            # The bars lie where the model has them, whatever cover the job file asks for.
            choices = replace(own, cover=None).over(measured).over(own).over(settings.defaults)
            if choices.steel not in (None, *ntc.STEEL_GRADES):
                if settings.defaults.steel is None:
                    raise InputError(
                        f'The grade "{choices.steel}" of its modelled bars is not known: give bar_steel.',
                        f'L\'acciaio "{choices.steel}" delle sue barre non è noto: indicare bar_steel.',
                    )
                choices = replace(choices, steel=settings.defaults.steel)
            return choices, {part: each.given for part, each in found.items()}
        choices = own.over(settings.defaults)
        if own.bars is None and guid in settings.stored and not settings.redesign:
            stored = _read(settings.stored[guid])
            choices = choices.over(stored) if stored.bars else choices
        if choices.bars is None:
            return choices, None
        bars = choices.bars
        if (highest := max(group.part for group in bars)) >= len(parts):
            raise InputError(
                f"Its bars name part {highest + 1}, but it has {len(parts)}.",
                f"Le sue armature citano la parte {highest + 1}, ma le parti sono {len(parts)}.",
            )
        structure = self.subject.structure
        return choices, {
            part: _given(structure.parts[part], place, bars, len(parts) > 1) for place, part in enumerate(parts)
        }


def _read(stored: StoredBars) -> Choices:
    if stored.cover is not None and not _COVERS[0] <= stored.cover <= _COVERS[1]:
        raise InputError(
            f"Its stored cover of {stored.cover:g} m is not plausible.",
            f"Il copriferro memorizzato, {stored.cover:g} m, non è plausibile.",
        )
    return Choices(
        stored.cover,
        exposure_class(stored.exposure) if stored.exposure else None,
        steel_grade(stored.steel_grade) if stored.steel_grade else None,
        notation.read(stored.notation) if stored.notation.strip() else None,
    )


def _given(part: Part, place: int, bars: tuple[BarGroup, ...], has_siblings: bool) -> Given:
    positions, ends = (_OF_PLATES, 4) if isinstance(part, Plate) else (_OF_BARS, 2)
    own = [group for group in bars if group.part in (notation.EVERY_PART, place)]
    fitting = tuple(group for group in own if group.position in positions and len(group.zone) in (0, ends))
    if fitting and (has_siblings or len(fitting) == len(own)):
        return Given(fitting)
    if isinstance(part, Plate):
        raise InputError(
            'The bars given do not suit a wall or a slab: write for example "Ø14/200", with zones as x0 y0 x1 y1.',
            'Le armature date non si adattano a una parete o a una soletta: scrivere ad esempio "Ø14/200", con zone '
            "x0 y0 x1 y1.",
        )
    raise InputError(
        'The bars given do not suit a beam or a column: write for example "8Ø16; links Ø8/150", with zones as x0 x1.',
        'Le armature date non si adattano a una trave o a un pilastro: scrivere ad esempio "8Ø16; links Ø8/150", con '
        "zone x0 x1.",
    )
