"""Which files a check writes, and what they are called."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from analysis.model.notes import Language
from portante.folder import CHECKED, RESULTS, sha256
from portante.results.records import File, Result
from portante.run import Run

Report = Literal["pdf", "docx", "xlsx"]
IfcExtra = Literal["colours", "bars", "analysis-model"]
BcfVersion = Literal["2.1", "3.0"]

FIELDS = "results.bin"
SCENE = "scene.bin"
PAGE = "report.html"
ISSUES = "issues.bcf"


@dataclass(frozen=True)
class Outputs:
    language: Language
    reports: tuple[Report, ...]
    ifc_extras: tuple[IfcExtra, ...]
    bcf_version: BcfVersion
    draw_bars: bool = False

    def names(self, models: Sequence[Path]) -> list[str]:
        reports = (f"report.{kind}" for kind in self.reports)
        return [RESULTS, FIELDS, SCENE, PAGE, ISSUES, *checked_names(models), *reports]


def checked_names(models: Sequence[Path]) -> list[str]:
    """Models of one name, from different folders, are numbered."""
    names: list[str] = []
    for model in models:
        name, number = model.stem + CHECKED, 1
        while name.casefold() in map(str.casefold, names):
            number += 1
            name = f"{model.stem}-{number}{CHECKED}"
        names.append(name)
    return names


def described(path: Path) -> File:
    # A name that is not valid in the file system's encoding could not be written as JSON.
    return File(name=path.name.encode(errors="replace").decode(), sha256=sha256(path))


def write_all(run: Run, result: Result, outputs: Outputs, folder: Path) -> Result:
    """Everything but results.json, which lists these files and the time that they took."""
    from ifc_bridge import write_bcf
    from portante.report import Snapshots, write_documents, write_workbook
    from portante.results.fields import write_fields

    fields = write_fields(run, folder / FIELDS, with_bars=outputs.draw_bars)
    _write_checked_models(run, result, outputs, folder)
    write_views(run, outputs.language, folder)
    clashing = dict.fromkeys(clash.other for clash in run.clashes)
    write_bcf(
        folder / ISSUES,
        run.building,
        run.verification,
        run.findings,
        version=outputs.bcf_version,
        language=outputs.language,
        snapshot=Snapshots(replace(run.building, elements=(*run.building.elements, *clashing))),
        clashes=run.clashes,
        global_checks=run.analysis.global_checks,
    )
    if "xlsx" in outputs.reports:
        write_workbook(run, folder / "report.xlsx", outputs.language)
    if documents := [folder / f"report.{kind}" for kind in outputs.reports if kind != "xlsx"]:
        write_documents(run, documents, outputs.language)
    return result.model_copy(update={"fields": fields, "files": [described(path) for path in sorted(folder.iterdir())]})


def write_views(run: Run, language: Language, folder: Path) -> None:
    """The report and the add-ins draw the same scene."""
    from portante.report import write_html
    from portante.report.entries import entries_of
    from portante.report.scene import pack_scene
    from portante.report.voice import Voice

    scene = pack_scene(run, entries_of(run), Voice(language))
    (folder / SCENE).write_bytes(scene)
    write_html(run, folder / PAGE, language, scene)


def _write_checked_models(run: Run, result: Result, outputs: Outputs, folder: Path) -> None:
    from ifc_bridge import WriteOptions, write_checked

    options = WriteOptions(
        language=outputs.language,
        colours="colours" in outputs.ifc_extras,
        bars="bars" in outputs.ifc_extras,
        analysis_model="analysis-model" in outputs.ifc_extras,
        engine_version=result.program,
        safety=run.safety,
        job_hash=result.job.sha256 if result.job else "",
    )
    for index, (model, name) in enumerate(zip(run.models, checked_names(run.models), strict=True)):
        write_checked(model, folder / name, run.building, run.structure, run.verification, options, index=index)
