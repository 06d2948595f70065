"""Line charts: spectra and N-M domains."""

import io
from textwrap import shorten

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from analysis.model.notes import Table, Text
from analysis.model.verdicts import Interaction
from portante.report import palette
from portante.report.voice import Voice

_LONGEST_LABEL = 40
_DASHES = ("-", "--", "-.", ":")


def curves(table: Table, say: Voice) -> bytes:
    axes = _axes((6.7, 3.2), shorten(say(table.columns[0]), _LONGEST_LABEL), table.curves)
    values = np.array([[cell if isinstance(cell, int | float) else np.nan for cell in row] for row in table.rows])
    for index, name in enumerate(table.columns[1:]):
        colour, dashes = palette.CATEGORIES[index % len(palette.CATEGORIES)], _DASHES[index % len(_DASHES)]
        axes.plot(values[:, 0], values[:, index + 1], dashes, color=colour, label=shorten(say(name), _LONGEST_LABEL))
    axes.margins(x=0)
    axes.axhline(0, color=palette.INK, linewidth=0.6)
    return _png(axes)


def domain(interaction: Interaction, say: Voice) -> bytes:
    per = "/m" if interaction.per_metre else ""
    compression = say(Text("compression positive", "compressione positiva"))
    axes = _axes((3.3, 2.9), f"N (kN{per}), {compression}", f"M (kNm{per})")
    axes.fill(*interaction.boundary.T, facecolor="#e2edf9", edgecolor=palette.CATEGORIES[0])
    others, governing = say(Text("Combinations", "Combinazioni")), say(Text("Governing", "Determinante"))
    axes.plot(*interaction.demands[1:].T, ".", color=palette.INK, markersize=2.5, label=others)
    axes.plot(*interaction.demands[:1].T, "D", color=palette.SELECTED, mec=palette.INK, markersize=4.5, label=governing)
    return _png(axes)


def _axes(inches: tuple[float, float], across: str, up: str) -> Axes:
    axes = Figure(inches, layout="constrained").add_subplot()
    axes.set_xlabel(across, fontsize=7.5, parse_math=False)
    axes.set_ylabel(up, fontsize=7.5, parse_math=False)
    axes.tick_params(labelsize=7)
    axes.grid(linewidth=0.3)
    axes.spines[["top", "right"]].set_visible(False)
    return axes


def _png(axes: Axes) -> bytes:
    for label in axes.legend(fontsize=7, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=5, frameon=False).texts:
        label.set_parse_math(False)
    stream = io.BytesIO()
    assert isinstance(axes.figure, Figure)
    axes.figure.savefig(stream, format="png", dpi=180)
    return stream.getvalue()
