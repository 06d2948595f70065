"""What the buttons do. With no window, as in a script, a check waits for its end."""

import shutil
import time
from contextlib import suppress
from pathlib import Path
from typing import Any, Callable, Optional, Set

import bpy
from bpy.props import IntProperty, StringProperty
from bpy_extras.io_utils import ImportHelper

from ..client.engine import Checking, Installing, Work, job_file, new_scratch
from ..client.listing import rows
from ..client.locating import MissingEngine, find_engine, remember_engine
from ..client.picture import UTILISATION
from ..client.results import REPORT, Results
from ..client.words import Problem, say
from . import bonsai, painting, state

_POLL_SECONDS = 0.1


class _Activity:
    work: Optional[Work] = None
    message = ""
    offers_engine = False

    def tell(self, message: str = "", offers_engine: bool = False) -> None:
        self.message, self.offers_engine = message, offers_engine
        for window in bpy.context.window_manager.windows:
            for area in window.screen.areas:
                area.tag_redraw()


activity = _Activity()


def stop() -> None:
    work, activity.work = activity.work, None
    if work is not None:
        work.close()


@bpy.app.handlers.persistent
def stop_on_load(*_: Any) -> None:
    stop()
    activity.message = ""


def _start(work: Work, then: Callable[[Any], None]) -> None:
    activity.work = work

    def finish() -> None:
        try:
            activity.tell()
            then(work)
        finally:
            stop()

    def poll() -> Optional[float]:
        if activity.work is not work:
            return None
        if not work.task.finished:
            activity.tell(work.title)
            return _POLL_SECONDS
        try:
            finish()
            with suppress(RuntimeError):
                bpy.ops.ed.undo_push(message="Portante")
        except (Problem, OSError) as problem:
            activity.tell(str(problem))
        return None

    if bpy.app.background:
        while not work.task.finished:
            time.sleep(_POLL_SECONDS)
        finish()
    else:
        bpy.app.timers.register(poll)


def _show(scene: Any, results: Results) -> None:
    scene.portante.archive = state.keep(results)
    scene.portante.colouring = UTILISATION


class _Operator(bpy.types.Operator):
    def execute(self, context: Any) -> Set[str]:
        try:
            self.act(context)
        except (Problem, OSError) as problem:
            activity.tell(str(problem), isinstance(problem, MissingEngine))
            self.report({"WARNING"}, str(problem))
            return {"CANCELLED"}
        return {"FINISHED"}


class _WhenIdle(_Operator):
    @classmethod
    def poll(cls, _context: Any) -> bool:
        return activity.work is None


class _WithResults(_Operator):
    @classmethod
    def poll(cls, context: Any) -> bool:
        return state.results_of(context.scene.portante) is not None


class Check(_WhenIdle):
    bl_idname = "portante.check"
    bl_label = say("Check", "Verifica")
    bl_description = say("Check the model to NTC 2018", "Verifica il modello secondo le NTC 2018")

    filepath: StringProperty(subtype="FILE_PATH", options={"SKIP_SAVE", "HIDDEN"})

    def act(self, context: Any) -> None:
        chosen, name = self.filepath or context.scene.portante.model, context.scene.name
        if not chosen and not bonsai.is_open():
            raise Problem(say("Choose an IFC file first.", "Scegliere prima un file IFC."))
        engine, scratch, job = find_engine(), new_scratch(), None
        try:
            model, saved = (Path(bpy.path.abspath(chosen)), None) if chosen else bonsai.write_model(scratch)
            job = Path(job_file(saved)["path"]) if saved else None
        except BaseException:
            shutil.rmtree(scratch, ignore_errors=True)
            raise
        others = [bpy.path.abspath(path) for path in (context.scene.portante.clash_with,) if path]
        work = Checking(engine, [model], job if job and job.is_file() else None, scratch, others)
        _start(work, lambda done: _show(bpy.data.scenes.get(name) or bpy.context.scene, done.results()))


class Cancel(_Operator):
    bl_idname = "portante.cancel"
    bl_label = say("Cancel", "Annulla")
    bl_description = say("Stop the engine", "Ferma il motore")

    def act(self, _context: Any) -> None:
        stop()
        activity.tell(say("Cancelled. Nothing was changed.", "Annullato. Nulla è stato modificato."))


class LoadResults(_WhenIdle, ImportHelper):
    bl_idname = "portante.load_results"
    bl_label = say("Load results", "Carica i risultati")
    bl_description = say("Show the results.json of a check", "Mostra il results.json di una verifica")
    bl_options = {"UNDO"}

    filename_ext = ".json"
    filter_glob: StringProperty(default="*.json", options={"HIDDEN"})

    def act(self, context: Any) -> None:
        _show(context.scene, Results.open(Path(bpy.path.abspath(self.filepath))))
        activity.tell()


class Clear(_Operator):
    bl_idname = "portante.clear"
    bl_label = say("Remove the colours", "Togli i colori")
    bl_description = say("Put the scene back as it was", "Riporta la scena com'era")
    bl_options = {"UNDO"}

    def act(self, context: Any) -> None:
        painting.wipe(context.scene)
        context.scene.portante.archive = ""
        context.scene.portante.legend.clear()


class SelectRow(_WithResults):
    bl_idname = "portante.select"
    bl_label = say("Select", "Seleziona")
    bl_description = say("Select these elements", "Seleziona questi elementi")
    bl_options = {"UNDO", "INTERNAL"}

    row: IntProperty(min=0)

    def act(self, context: Any) -> None:
        results = state.results_of(context.scene.portante)
        assert results is not None
        guids = {results.elements[index]["guid"] for index in rows(results)[self.row].elements}
        theirs = set(bonsai.objects_of(guids).values())
        for each in context.view_layer.objects:
            is_chosen = each.visible_get() and (each.get(painting.GUID) in guids or each in theirs)
            each.select_set(is_chosen)
            if is_chosen:
                context.view_layer.objects.active = each


class OpenReport(_WithResults):
    bl_idname = "portante.open_report"
    bl_label = say("Open the report", "Apri il rapporto")
    bl_description = say("Open the 3D report in the browser", "Apri il rapporto 3D nel browser")

    def act(self, context: Any) -> None:
        results, path = state.results_of(context.scene.portante), Path(bpy.app.tempdir) / REPORT
        assert results is not None
        results.save(REPORT, path)
        bpy.ops.wm.url_open(url=path.as_uri())


class InstallEngine(_WhenIdle):
    bl_idname = "portante.install_engine"
    bl_label = say("Install the engine", "Installa il motore")
    bl_description = say("Download its libraries into a folder of its own", "Ne scarica le librerie in una cartella")

    def act(self, _context: Any) -> None:
        if not getattr(bpy.app, "online_access", True):
            raise Problem(
                say("Allow online access in the preferences.", "Consentire l'accesso online nelle preferenze.")
            )
        _start(Installing(), _installed)


def _installed(work: Installing) -> None:
    work.finish()
    activity.tell(say("The engine is ready.", "Il motore è pronto."))


class ChooseEngine(_WhenIdle, ImportHelper):
    bl_idname = "portante.choose_engine"
    bl_label = say("Choose the program", "Scegli il programma")
    bl_description = say("Use a portante program that is installed", "Usa un programma portante già installato")

    check_extension = None

    def act(self, _context: Any) -> None:
        remember_engine([self.filepath])
        activity.tell(say("The engine is ready.", "Il motore è pronto."))


CLASSES = (Check, Cancel, LoadResults, Clear, SelectRow, OpenReport, InstallEngine, ChooseEngine)
