"""One check, from the files that it is given to the files that it writes."""

import gc
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, get_args

from analysis.model.notes import InputError, Language
from portante import folder
from portante.cache import caching
from portante.clock import Clock
from portante.inputs import Inputs, PathLike, gather
from portante.outputs import BcfVersion, IfcExtra, Outputs, Report, described, write_all
from portante.pipeline import run_check
from portante.results.recording import record, timings
from portante.results.records import Result
from portante.run import Run

_OBJECTS_BETWEEN_COLLECTIONS = 100_000


def check(
    model: PathLike | Sequence[PathLike],
    job: PathLike | Mapping[str, Any] | None = None,
    output: PathLike | None = None,
    *,
    clash_with: PathLike | Sequence[PathLike] = (),
    cut_penetrations: bool = False,
    language: Language = "en",
    reports: Report | Sequence[Report] = (),
    ifc_extras: IfcExtra | Sequence[IfcExtra] = (),
    bcf_version: BcfVersion = "2.1",
    draw_bars: bool = False,
    cache: PathLike | None = None,
    on_stage: Callable[[str], None] | None = None,
) -> Result:
    """Check an IFC model, or several that are parts of one building, to NTC 2018.

    Args:
        job: A job file, or its tables as a dictionary. By default, MODEL.portante.toml beside the model, if any.
        output: The folder for results.json, the checked IFC, the report and the BCF. By default nothing is written.
        clash_with: Models of other disciplines, to test for clashes with the building.
        cut_penetrations: Also find each member's utilisation with the holes that the hard clashes would make.
        language: Of every text in the result and in the files.
        reports: Documents to write besides report.html.
        ifc_extras: What the checked IFC gets besides the property sets.
        draw_bars: Also put the centre lines of the reinforcement in results.bin.
        cache: A folder of your own, in which to keep and find what later checks can reuse.
        on_stage: Called with the name of each stage as it starts. If it raises, the check stops and writes nothing.

    Raises:
        InputError: The model, the job or the folder was refused. No file has changed.
        SetupError: A system library is missing.
    """
    clock = Clock(on_stage)
    _among(Language, language)
    _among(BcfVersion, bcf_version)
    outputs = Outputs(language, _among(Report, reports), _among(IfcExtra, ifc_extras), bcf_version, draw_bars)
    inputs = gather(model, job).against(clash_with, cut_penetrations)
    if output is None and (outputs.reports or outputs.ifc_extras):
        raise InputError(
            "Reports and IFC extras need an output folder: give one.",
            "Le relazioni e le aggiunte all'IFC richiedono una cartella per i risultati: indicarla.",
        )
    with _collecting_seldom(), _without_false_alarms(), caching(None if cache is None else Path(cache)):
        if output is None:
            return _result(run_check(inputs, clock), inputs, language)
        return _check_into(Path(output), inputs, outputs, clock)


@contextmanager
def _collecting_seldom() -> Iterator[None]:
    """A check keeps most of the objects that it makes, and Python's collector would search them over and over."""
    usual = gc.get_threshold()
    gc.set_threshold(usual[0] and max(usual[0], _OBJECTS_BETWEEN_COLLECTIONS), *usual[1:])
    try:
        yield
    finally:
        gc.set_threshold(*usual)


@contextmanager
def _without_false_alarms() -> Iterator[None]:
    """GEOS divides by zero, harmlessly, when it offsets an outline whose edge doubles back."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "(divide by zero|invalid value) encountered in buffer", RuntimeWarning)
        yield


def _check_into(target: Path, inputs: Inputs, outputs: Outputs, clock: Clock) -> Result:
    folder.refuse_overwriting(inputs.paths, target, outputs.names(inputs.models))
    with folder.staging(target) as scratch:
        run = run_check(inputs, clock)
        with folder.writing_in(target):
            with clock.stage("write"):
                result = write_all(run, _result(run, inputs, outputs.language), outputs, scratch)
            result = result.model_copy(update={"timings_s": timings(clock.timings)})
            (scratch / folder.RESULTS).write_bytes(_as_json(result))
        folder.publish(scratch, target, inputs.paths)
    return result


def _as_json(result: Result) -> bytes:
    """In ASCII, so that it reads the same whatever encoding a program opens it with."""
    return result.model_dump_json(indent=1, ensure_ascii=True).encode("ascii") + b"\n"


def _result(run: Run, inputs: Inputs, language: Language) -> Result:
    job = described(inputs.job_path) if inputs.job_path else None
    result = record(run, language, [described(model) for model in inputs.models], job)
    return result.model_copy(update={"clash_inputs": [described(model) for model in inputs.clash_with]})


def _among(literal: Any, given: str | Sequence[str]) -> tuple[Any, ...]:
    values = tuple(dict.fromkeys([given] if isinstance(given, str) else given))
    for value in values:
        if value not in get_args(literal):
            allowed = ", ".join(get_args(literal))
            raise InputError(f'"{value}" is not one of {allowed}.', f'"{value}" non è tra {allowed}.')
    return values
