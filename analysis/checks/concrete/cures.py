"""What would make a failing element pass."""

import math
from collections.abc import Callable, Iterable, Sequence

from analysis.checks.concrete import notation
from analysis.checks.concrete.basis import Basis
from analysis.checks.concrete.outcome import failing
from analysis.model.arrays import MM
from analysis.model.notes import Text
from analysis.model.verdicts import BarGroup, Check

_MOST_GROWTH = 3
_LONGEST_NOTATION = 400

NO_SIZE = Text(
    "Not even three times the size passes: it needs more supports, or other members to share its load.",
    "Non basta neppure una dimensione tripla: servono altri appoggi, o altri elementi che ne condividano il carico.",
)


def least_size(size: float, step: float, utilisation: float, passes: Callable[[float], bool]) -> float | None:
    """The least multiple of the step that passes, up to three times the size. The utilisation gives a first guess."""
    low, most = math.floor(size / step + 1e-6), math.ceil(_MOST_GROWTH * size / step)
    high, stride = min(max(math.ceil(size * min(utilisation, 3) ** 0.25 / step), low + 1), most), 1
    while not passes(round(high * step, 3)):
        if high == most:
            return None
        low, high, stride = high, min(high + stride, most), 3 * stride
    while high - low > 1:
        middle = (low + high + 1) // 2
        low, high = (low, middle) if passes(round(middle * step, 3)) else (middle, high)
    return round(high * step, 3)


def of_materials(checks: Sequence[Check], basis: Basis) -> Text | None:
    """No size and no bars cure these."""
    for check in failing(list(checks)):
        if check.id == "cover":
            cover = f"{check.demand:.0f} mm"
            return Text(
                f"Exposure {basis.exposure} needs a cover of {cover}.",
                f"L'esposizione {basis.exposure} richiede un copriferro di {cover}.",
            )
        if check.id == "concrete_class":
            fck = f"fck {check.demand:.0f} MPa"
            return Text(f"It needs concrete of at least {fck}.", f"Serve un calcestruzzo con almeno {fck}.")
    return None


def other_bars(groups: Iterable[BarGroup]) -> Text:
    bars = notation.write(groups, [0])
    if len(bars) > _LONGEST_NOTATION:
        return Text(
            "It passes with other bars: leave out its bars, or set concrete.redesign, to have them designed.",
            "Verifica con altre armature: togliere bars, o impostare concrete.redesign, per farle progettare.",
        )
    return Text(f"It passes with these bars: {bars}.", f"Verifica con queste armature: {bars}.")


def thickness(size: float) -> Text:
    return Text(
        f"Under the same forces, it passes with a thickness of {size / MM:.0f} mm.",
        f"A parità di sollecitazioni, verifica con uno spessore di {size / MM:.0f} mm.",
    )


def section(width: float, depth: float) -> Text:
    size = f"{width / MM:.0f} × {depth / MM:.0f} mm"
    return Text(
        f"Under the same forces, it passes with a section of {size}.",
        f"A parità di sollecitazioni, verifica con una sezione di {size}.",
    )
