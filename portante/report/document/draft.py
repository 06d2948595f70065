"""What every chapter is written from."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from analysis.model.notes import Table, Text
from analysis.model.verdicts import Check
from portante.report import tables
from portante.report.document import charts
from portante.report.document.blocks import Document
from portante.report.document.figures import Figures
from portante.report.entries import Entry
from portante.run import Run

_NAMES_SHOWN = 4


@dataclass(frozen=True)
class Draft:
    document: Document
    run: Run
    entries: Sequence[Entry]
    figures: Figures

    @cached_property
    def governing(self) -> list[tuple[Entry | None, Check]]:
        """The worst record of each kind of check in each material, worst first. A global check has no element."""
        found: list[tuple[Entry | None, Check]] = [(None, check) for check in self.run.analysis.global_checks]
        found += [(entry, check) for entry in self.entries for check in entry.verdict.checks]
        worst: dict[tuple[str, str], tuple[Entry | None, Check]] = {}
        for entry, check in sorted(found, key=lambda pair: -pair[1].utilisation):
            worst.setdefault((entry.material.family if entry and entry.material else "", check.id), (entry, check))
        return list(worst.values())

    def tables_of(self, chapter: str) -> list[Table]:
        return [table for table in tables.of_stages(self.run) if table.chapter == chapter]

    def show_tables(self, chapter: str) -> None:
        for table in self.tables_of(chapter):
            if chapter == "checks":
                self.document.section(table.title)
            if not table.curves:
                self.document.table(table)
                continue
            if table.note:
                self.document.symbols(table.note, "body")
            self.document.figures([(charts.curves(table, self.document.say), table.title)])


def some_names(entries: Sequence[Entry]) -> Text:
    names, rest = "; ".join(entry.name for entry in entries[:_NAMES_SHOWN]), len(entries[_NAMES_SHOWN:])
    return Text(f"({names} and {rest} more)", f"({names} e altri {rest})") if rest else Text(f"({names})", f"({names})")
