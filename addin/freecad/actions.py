"""What the commands do. Macros may call `check_document`, `check_file` and `load_results`."""

from __future__ import annotations

import atexit
import shutil
from pathlib import Path
from typing import Any, Sequence

import FreeCAD
import FreeCADGui

from ..client.engine import Checking, new_scratch
from ..client.locating import find_engine
from ..client.results import ISSUES, REPORT, Results
from ..client.words import Problem, say
from . import export, members, objects, subject
from .form import ElementsForm, JobForm
from .qt import QtCore, QtGui, QtWidgets
from .session import session

_MODELS = "IFC (*.ifc *.ifczip *.ifcxml *.IFC)"


def check(clash_with: Sequence[str] | None = None) -> None:
    """Whatever the active document stands for: its own objects, or the IFC file whose results it shows."""
    document = FreeCAD.ActiveDocument
    source, holder = subject.checked_file(document), objects.holder_in(document)
    if clash_with is None:
        clash_with = list(filter(None, holder.ClashWith)) if holder is not None else []
    if source is not None:
        check_file(source, clash_with)
    elif document is not None and (members.members(document) or members.native_projects(document)):
        check_document(document, clash_with)
    else:
        check_chosen_file(clash_with)


def check_for_clashes() -> None:
    if path := _ask_to_open(say("The model to clash with", "Il modello con cui cercare interferenze"), _MODELS):
        check([path])


def check_chosen_file(clash_with: Sequence[str] = ()) -> None:
    if path := _ask_to_open(say("Check an IFC file", "Verifica un file IFC"), _MODELS):
        check_file(path, clash_with)


def check_document(document: Any, clash_with: Sequence[str] = ()) -> None:
    """As it is drawn: a recompute could change it."""
    engine, job = find_engine(), subject.job_of(document)
    _refuse_broken(document)
    found, scratch = members.members(document), new_scratch()
    try:
        models = export.write_models(document, found, scratch)
    except BaseException:
        shutil.rmtree(scratch, ignore_errors=True)
        raise
    uid, name, fingerprint = document.Uid, document.Name, subject.fingerprint(document, found)

    def show(work: Checking) -> None:
        still_open = FreeCAD.listDocuments().get(name)
        if still_open is not None and still_open.Uid == uid:
            _show(work.results(), still_open, "", fingerprint, clash_with)
        else:
            _show(work.results())

    session().start(Checking(engine, models, job if job.is_file() else None, scratch, clash_with), show)


def check_file(path: str | Path, clash_with: Sequence[str] = ()) -> None:
    """The results get a document of their own, which a later check of the same file uses again."""
    model, engine = Path(path).absolute(), find_engine()

    def show(work: Checking) -> None:
        showing = (each for each in FreeCAD.listDocuments().values() if subject.checked_file(each) == model)
        _show(work.results(), next(showing, None), str(model), "", clash_with)

    session().start(Checking(engine, [model], None, new_scratch(), clash_with), show)


def load_chosen_results() -> None:
    if path := _ask_to_open(say("Load results", "Carica i risultati"), "results.json (results.json)"):
        load_results(path)


def load_results(path: str | Path) -> None:
    _show(Results.open(Path(path)))


def edit_job() -> None:
    document = FreeCAD.ActiveDocument
    holder = objects.holder_in(document)
    names = {name for member in members.members(document) for name, _ in members.layers(member.original)}
    if holder is not None:
        names |= {each["material"]["name"] for each in holder.Proxy.results(holder).record["elements"]}
    _open(JobForm(_job(document), sorted(filter(None, names))))


def assign() -> None:
    guids = session().selected_guids()
    if not guids:
        raise Problem(say("Select some elements first.", "Selezionare prima alcuni elementi."))
    _open(ElementsForm(_job(FreeCAD.ActiveDocument), guids))


def open_report() -> None:
    folder = new_scratch()
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    _results().save(REPORT, folder / REPORT)
    if not QtGui.QDesktopServices.openUrl(QtCore.QUrl.fromLocalFile(str(folder / REPORT))):
        raise Problem(say(f"Open {folder / REPORT} in a browser.", f"Aprire {folder / REPORT} in un browser."))


def save_checked_models() -> None:
    for name in _results().checked_models or ["checked.ifc"]:
        _save(name, "IFC (*.ifc)")


def save_issues() -> None:
    _save(ISSUES, "BCF (*.bcf)")


def _show(
    results: Results, document: Any = None, source: str = "", fingerprint: str = "", others: Sequence[str] = ()
) -> None:
    is_new = document is None
    if is_new:
        document = FreeCAD.newDocument()
        document.Label = Path(results.record["inputs"][0]["name"]).stem
    with objects.transaction(document, say("Portante results", "Risultati di Portante")):
        objects.add_results(document, results, source, fingerprint, others)
    FreeCAD.setActiveDocument(document.Name)
    FreeCADGui.setActiveDocument(document.Name)
    session().refresh()
    session().panel.show()
    if is_new:
        view = FreeCADGui.getDocument(document.Name).ActiveView
        animated = view.isAnimationEnabled()
        view.setAnimationEnabled(False)
        view.viewIsometric()
        view.fitAll()
        view.setAnimationEnabled(animated)


def _refuse_broken(document: Any) -> None:
    """Its shape is missing or out of date, and a check without it could pass."""
    for each in document.Objects:
        if "Invalid" in each.State and hasattr(each, "IfcType"):
            raise Problem(
                say(
                    f"{each.Label} could not be recomputed: mend it or delete it, then check again.",
                    f"{each.Label} non è stato ricalcolato: correggerlo o eliminarlo, poi ripetere la verifica.",
                )
            )


def _job(document: Any) -> Path:
    """The engine finds a model's job file from the model's path."""
    holder = objects.holder_in(document)
    if holder is not None and not holder.Source and not holder.Fingerprint:
        raise Problem(
            say(
                "These results were loaded without their model: check its IFC file to edit its job.",
                "Questi risultati sono stati caricati senza il modello: verificarne il file IFC per modificare i dati.",
            )
        )
    return subject.checked_file(document) or subject.job_of(document)


def _open(form: Any) -> None:
    form.setAttribute(QtCore.Qt.WA_DeleteOnClose)
    form.accepted.connect(session().refresh)
    form.open()


def _results() -> Results:
    holder = objects.holder_in(FreeCAD.ActiveDocument)
    results: Results = holder.Proxy.results(holder)
    return results


def _ask_to_open(title: str, kinds: str) -> str:
    return str(QtWidgets.QFileDialog.getOpenFileName(FreeCADGui.getMainWindow(), title, str(_folder()), kinds)[0])


def _save(name: str, kinds: str) -> None:
    window, title = FreeCADGui.getMainWindow(), say(f"Save {name}", f"Salva {name}")
    path, _ = QtWidgets.QFileDialog.getSaveFileName(window, title, str(_folder() / name), kinds)
    if path:
        _results().save(name, Path(path))
        session().panel.tell(say(f"Saved {path}", f"Salvato {path}"))


def _folder() -> Path:
    document = FreeCAD.ActiveDocument
    known = subject.checked_file(document) or (document and document.FileName)
    return Path(known).parent if known else Path.home()
