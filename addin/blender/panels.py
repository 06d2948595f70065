"""The Portante tab of the 3D viewport's sidebar."""

from __future__ import annotations

import textwrap
from functools import lru_cache
from typing import Any

import bpy

from ..client import listing
from ..client.results import Results
from ..client.words import outcome, ratio, say
from . import bonsai, painting, state
from .operators import activity

_ROWS = 30
_FIRST_FACTS = ("Status", "NotCheckedReason")
_CHARACTER_WIDTH = 6.5
_ICONS = {"pass": "CHECKMARK", "fail": "CANCEL", "incomplete": "ERROR"}


def active_element(context: Any) -> dict[str, Any] | None:
    results, active = state.results_of(context.scene.portante), context.view_layer.objects.active
    if results is None or active is None:
        return None
    row = results.rows.get(active.get(painting.GUID) or bonsai.guid_of(active) or "")
    return None if row is None else results.elements[row]


def _paragraph(layout: Any, context: Any, text: str) -> None:
    """A label does not wrap."""
    width = context.region.width / (context.preferences.system.ui_scale or 1) - 50
    column = layout.column(align=True)
    column.scale_y = 0.8
    for line in textwrap.wrap(text, max(int(width / _CHARACTER_WIDTH), 16)):
        column.label(text=line, translate=False)


@lru_cache(maxsize=1)
def _needing_attention(results: Results) -> list[tuple[int, listing.Row]]:
    return [(number, row) for number, row in enumerate(listing.rows(results)) if row.needs_attention]


class _Panel(bpy.types.Panel):
    bl_space_type, bl_region_type, bl_category = "VIEW_3D", "UI", "Portante"


class _ResultsPanel(_Panel):
    @classmethod
    def poll(cls, context: Any) -> bool:
        return state.results_of(context.scene.portante) is not None


class PORTANTE_PT_check(_Panel):
    bl_label = "Portante"

    def draw(self, context: Any) -> None:
        layout, settings = self.layout, context.scene.portante
        layout.prop(settings, "model")
        layout.prop(settings, "clash_with")
        buttons = layout.column(align=True)
        if activity.work is None:
            buttons.operator("portante.check", icon="PLAY")
            buttons.operator("portante.load_results", icon="FILE_FOLDER")
        else:
            buttons.label(text="" if activity.work.done is None else f"{activity.work.done:.0%}", icon="TIME")
            buttons.operator("portante.cancel", icon="X")
        if activity.message:
            _paragraph(layout.box(), context, activity.message)
        if activity.offers_engine:
            layout.operator("portante.install_engine")
            layout.operator("portante.choose_engine")
        if settings.archive and state.results_of(settings) is None:
            gone = say("The results behind these colours are gone.", "I risultati di questi colori non ci sono più.")
            _paragraph(layout, context, gone)
            layout.operator("portante.clear")


class PORTANTE_PT_colours(_ResultsPanel):
    bl_label = say("Results", "Risultati")

    def draw(self, context: Any) -> None:
        layout, settings = self.layout, context.scene.portante
        results = state.results_of(settings)
        assert results is not None
        verdict, box = results.record["verdict"], layout.box()
        box.label(text=f"{outcome(verdict)}: {results.record['inputs'][0]['name']}", icon=_ICONS[verdict])
        _paragraph(box, context, listing.headline(results))
        layout.prop(settings, "colouring", text="")
        colouring = results.colourings.get(settings.colouring, {})
        if "shape" in colouring:
            times = f" ×{settings.magnification:.0f}" if settings.magnification else ""
            layout.prop(settings, "deformation", slider=True, text=say("Deformation", "Deformata") + times)
        swatches = layout.column(align=True)
        for swatch in settings.legend:
            row = swatches.split(factor=0.2)
            row.prop(swatch, "colour", text="")
            row.label(text=swatch.name, translate=False)
        if colouring.get("limits"):
            layout.label(text="min {}, max {}".format(*colouring["limits"]))
        layout.prop(settings, "non_structural")
        buttons = layout.column(align=True)
        buttons.operator("portante.open_report")
        buttons.operator("portante.clear")


class PORTANTE_PT_element(_ResultsPanel):
    bl_label = say("Active element", "Elemento attivo")

    def draw(self, context: Any) -> None:
        layout, element = self.layout, active_element(context)
        if element is None:
            layout.label(text=say("Select an element.", "Selezionare un elemento."))
            return
        layout.label(text=element["name"], translate=False, icon=_ICONS.get(element["status"], "QUESTION"))
        facts = listing.facts(element)
        for key in filter(facts.__contains__, _FIRST_FACTS):
            _paragraph(layout, context, ": ".join(facts.pop(key)))
        for check in element["checks"]:
            box = layout.box()
            box.alert = check["utilisation"] > 1
            for text in (check["title"], listing.check_figures(check), listing.check_source(check)):
                _paragraph(box, context, text)
        for fact in facts.values():
            _paragraph(layout, context, ": ".join(fact))


class PORTANTE_PT_list(_ResultsPanel):
    bl_label = say("Failures, faults and clashes", "Esiti negativi, difetti e interferenze")
    bl_options = {"DEFAULT_CLOSED"}

    def draw(self, context: Any) -> None:
        rows = _needing_attention(state.results_of(context.scene.portante))
        for number, row in rows[:_ROWS]:
            box, title = self.layout.box(), " ".join(filter(None, (row.kind, ratio(row.utilisation))))
            box.operator("portante.select", text=f"{title}: {row.subject}", translate=False).row = number
            _paragraph(box, context, row.text)
        if more := len(rows[_ROWS:]):
            self.layout.label(text=say(f"and {more} more in the report", f"e altre {more} nel rapporto"))


CLASSES = (PORTANTE_PT_check, PORTANTE_PT_colours, PORTANTE_PT_element, PORTANTE_PT_list)
