"""Checks every model of a folder, and audits the checked IFC with other programs' eyes.

    python -m benchmarks.round_trip [FOLDER or MODEL ...] [--extras] [--rules] [--made-up]

Exits with 1 when an original entity changed, validation finds a new error, our IDS fails, the BCF cannot be read back,
or checking the checked file changes the number of entities.
"""

import argparse
import re
import shutil
import sys
import tempfile
import traceback
import zipfile
from collections.abc import Callable, Iterator
from importlib.resources import files
from pathlib import Path
from typing import get_args

import ifcopenshell
import ifcopenshell.validate
from bcf import bcfxml
from ifctester import ids

import portante
from ifc_bridge import WriteOptions, read_building, write_bcf, write_checked
from portante.job.reading import find_job, job_beside
from portante.outputs import IfcExtra

_CORPUS = Path(__file__).parents[2] / "shared" / "ifc"
_EXTRAS = get_args(IfcExtra)
_COLUMNS = ("Model", "Entities", "Added", "Changed", "New errors", "IDS failures", "Second run", "BCF topics")

Checker = Callable[[Path, Path, bool], None]


def entity_ids(path: Path) -> set[int]:
    """From the text, so that it holds those that the parser drops."""
    if zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as archive:
            content = archive.read(next(name for name in archive.namelist() if name.lower().endswith(".ifc")))
    else:
        content = path.read_bytes()
    return set(map(int, re.findall(rb"(?:;|\*/)\s*#(\d+)\s*=", content)))


def changed_entities(original: Path, checked: Path) -> list[int]:
    before, after = ifcopenshell.open(original), ifcopenshell.open(checked)

    def differs(entity: ifcopenshell.entity_instance) -> bool:
        old, new = str(entity), str(after.by_id(entity.id()))
        # The parser drops raw accents from the original; the checked file has them escaped.
        return old != new and old.encode("ascii", "ignore") != new.encode("ascii", "ignore")

    return sorted(entity_ids(original) - entity_ids(checked)) or [entity.id() for entity in before if differs(entity)]


def new_errors(original: Path, checked: Path, *, rules: bool = False) -> list[str]:
    def errors(path: Path) -> dict[tuple[object, ...], str]:
        log, model = ifcopenshell.validate.json_logger(), ifcopenshell.open(path)
        ifcopenshell.validate.validate(model, log, express_rules=rules)
        return {
            (getattr(entry.get("instance"), "id", int)(), entry.get("attribute"), entry.get("type")): str(entry)
            for entry in log.statements
        }

    found = errors(checked)
    known = errors(original) if found else {}
    return [text for key, text in found.items() if key not in known]


def failed_specifications(model: Path, name: str = "checked") -> list[str]:
    specifications = ids.open(str(files("ifc_bridge") / "ids" / f"{name}.ids"), validate=True)
    specifications.validate(ifcopenshell.open(model))
    return [specification.name for specification in specifications.specifications if not specification.status]


def _check(model: Path, folder: Path, with_extras: bool) -> None:
    portante.check(model, output=folder, ifc_extras=_EXTRAS if with_extras else ())


def _make_up(model: Path, folder: Path, with_extras: bool) -> None:
    from tests.ifc.made_up import results_for

    building = read_building([model])
    structure, verification = results_for(building)
    if not structure.parts:
        raise portante.InputError("it has no walls, slabs, beams or columns", "")
    folder.mkdir()
    options = WriteOptions(colours=with_extras, bars=with_extras, analysis_model=with_extras)
    write_checked(model, folder / "model.checked.ifc", building, structure, verification, options)
    write_bcf(folder / "issues.bcf", building, verification, building.findings)


def _audit(model: Path, scratch: Path, check: Checker, arguments: argparse.Namespace) -> tuple[list[object], bool]:
    check(model, scratch / "first", arguments.extras)
    first = next((scratch / "first").glob("*.checked.ifc"))
    if job := find_job([model]):
        shutil.copy(job, job_beside(first))
    check(first, scratch / "second", arguments.extras)
    second = next((scratch / "second").glob("*.checked.ifc"))
    sizes = [len(entity_ids(path)) for path in (model, first, second)]
    faults = (
        changed_entities(model, first),
        new_errors(model, first, rules=arguments.rules),
        failed_specifications(first),
    )
    for fault in (fault for found in faults for fault in found[:3]):
        print(f"{model.name}: {str(fault)[:600]}", file=sys.stderr)
    with bcfxml.load(scratch / "first" / "issues.bcf") as issues:
        topics = len([topic.topic.title for topic in issues.topics.values()])
    row = [model.stem, sizes[0], sizes[1] - sizes[0], *map(len, faults), f"{sizes[2] - sizes[1]:+d}", topics]
    return row, not any(faults) and sizes[1] == sizes[2]


def _models(paths: list[Path]) -> Iterator[Path]:
    for path in paths:
        yield from sorted(path.glob("*.ifc*"), key=lambda model: model.stat().st_size) if path.is_dir() else [path]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("paths", nargs="*", type=Path, default=[_CORPUS])
    parser.add_argument("--extras", action="store_true", help="with colours, bars and the analysis model")
    parser.add_argument("--rules", action="store_true", help="also validate the EXPRESS rules, which is slow")
    parser.add_argument("--made-up", action="store_true", help="write made-up results, to audit the writer alone")
    arguments, is_sound = parser.parse_args(), True
    print(f"| {' | '.join(_COLUMNS)} |\n|{'---|' * len(_COLUMNS)}")
    for model in _models(arguments.paths):
        with tempfile.TemporaryDirectory() as scratch:
            try:
                row, holds = _audit(model, Path(scratch), _make_up if arguments.made_up else _check, arguments)
            except portante.InputError as refusal:
                row, holds = [model.stem, f"refused: {refusal}"], not (Path(scratch) / "first" / "issues.bcf").exists()
            except Exception as error:
                traceback.print_exc()
                row, holds = [model.stem, f"error: {error!r}"], False
        print(f"| {' | '.join(map(str, row))} |", flush=True)
        is_sound &= holds
    return int(not is_sound)


if __name__ == "__main__":
    sys.exit(main())
