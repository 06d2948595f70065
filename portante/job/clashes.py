"""The rules for clashes."""

from collections.abc import Sequence
from typing import Annotated

from pydantic import AfterValidator

from analysis.model.notes import Finding, Text
from portante.job.quantities import Length, between
from portante.job.table import Selector, Table


class ClashEntry(Table):
    select: Selector | None = None
    # A plain string, so that it is not looked for in the building: it selects in the other models.
    against: Annotated[Selector, AfterValidator(str)] | None = None
    tolerance: Annotated[Length, between(0, 0.2, "m")] | None = None
    clearance: Annotated[Length, between(0, 3, "m")] | None = None
    ignore: bool | None = None
    cut: bool | None = None


def unused_rules(entries: Sequence[ClashEntry]) -> list[Finding]:
    text = Text(
        "The job has rules for clashes, but no model was given with --clash-with: none were looked for.",
        "Il file di lavoro ha regole per le interferenze, ma manca un modello dopo --clash-with: nessuna ricerca.",
    )
    return [Finding("clashes_not_tested", text)] if entries else []
