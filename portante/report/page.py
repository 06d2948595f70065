"""report.html: one file that needs no network."""

import base64
import hashlib
from importlib import metadata, resources
from pathlib import Path

import jinja2

from analysis.model.existing import DECREE
from analysis.model.notes import Language, Text
from portante.report import tables, words
from portante.report.entries import count_statuses, entries_of, findings_by_kind, title_of, unchecked_by_reason
from portante.report.scene import pack_scene
from portante.report.voice import Voice, ratio
from portante.run import Run

ASSETS = resources.files("portante.report") / "assets"


def write_html(run: Run, target: Path, language: Language = "en", scene: bytes | None = None) -> None:
    """The verdict, findings and assumptions, then the model in a 3D viewer with the checks of each element."""
    say, entries = Voice(language), entries_of(run)
    script = read_asset("viewer.js")
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    listed = (tables.global_checks(run), tables.load_cases(run), tables.modes(run), *tables.of_stages(run))
    page = environment.from_string(read_asset("report.html.jinja")).render(
        run=run,
        say=say,
        ratio=ratio,
        words=words,
        tr=lambda en, it: say(Text(en, it)),
        title=title_of(run),
        code=DECREE if run.safety and run.safety.method != "ntc-2018" else "NTC 2018",
        version=metadata.version("portante"),
        counts=count_statuses(entries),
        failures=sorted(
            (entry for entry in entries if entry.status == "fail"), key=lambda entry: -(entry.verdict.utilisation or 0)
        ),
        unchecked=unchecked_by_reason(entries),
        findings=findings_by_kind(run.findings),
        rows={element.guid: row for row, element in enumerate(run.building.elements)},
        storeys=_storeys(run),
        tables=[table for table in listed if table.rows],
        scene=base64.b64encode(scene or pack_scene(run, entries, say)).decode("ascii"),
        style=read_asset("report.css"),
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )
    target.write_text(page, encoding="utf-8", newline="\n")


def read_asset(name: str) -> str:
    return (ASSETS / name).read_text(encoding="utf-8")


def _storeys(run: Run) -> list[str]:
    """From the top down, those that hold an element."""
    elevations = {storey.name: storey.elevation for storey in run.building.storeys}
    used = dict.fromkeys(element.storey for element in run.building.elements if element.storey)
    return sorted(used, key=lambda name: -elevations.get(name, 0.0))
