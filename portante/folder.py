"""The output folder: files are written aside, and take their places only when all of them are complete."""

import errno
import hashlib
import itertools
import json
import secrets
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from analysis.model.notes import InputError

RESULTS = "results.json"
CHECKED = ".checked.ifc"
_CANNOT_WRITE = {errno.EACCES, errno.EPERM, errno.EROFS, errno.ENOSPC, errno.EFBIG, errno.EBUSY, errno.EINVAL}
_CANNOT_WRITE |= {errno.EEXIST, errno.EISDIR, errno.ENOTDIR, errno.ENOENT, errno.ENAMETOOLONG}


def sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def is_out_of_room(error: BaseException | None) -> bool:
    return isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


@contextmanager
def staging(folder: Path) -> Iterator[Path]:
    """A scratch folder inside the output folder. A run that fails leaves nothing, not even an empty folder."""
    with writing_in(folder):
        created = [path for path in (folder, *folder.parents) if not path.exists()]
        folder.mkdir(parents=True, exist_ok=True)
        # Not mkdtemp: on Windows, files would keep that folder's owner-only permissions after they leave it.
        scratch = folder / f".portante-{secrets.token_hex(4)}"
        scratch.mkdir()
    try:
        yield scratch
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
        for path in created:
            with suppress(OSError):
                path.rmdir()


@contextmanager
def writing_in(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if error.errno not in _CANNOT_WRITE:
            raise
        cause = f"{Path(error.filename).name}: {error.strerror}" if error.filename else error.strerror
        raise InputError(
            f"Cannot write in the folder {folder} ({cause}): close its files, make room, or choose another with -o.",
            f"Impossibile scrivere nella cartella {folder} ({cause}): chiuderne i file, liberare spazio o sceglierne "
            "un'altra con -o.",
        ) from None


def refuse_overwriting(inputs: Sequence[Path], folder: Path, names: Sequence[str]) -> None:
    for name in names:
        if _is_among(folder / name, inputs):
            raise InputError(
                f"The output {folder / name} would overwrite an input: choose another folder with -o.",
                f"Il risultato {folder / name} sovrascriverebbe un file in ingresso: scegliere un'altra cartella "
                "con -o.",
            )


def publish(scratch: Path, folder: Path, inputs: Sequence[Path]) -> None:
    """results.json goes first and comes last, so that it never stands beside the files of another run."""
    fresh = sorted((path.name for path in scratch.iterdir()), key=lambda name: name == RESULTS)
    refuse_overwriting(inputs, folder, fresh)
    with writing_in(folder):
        outdated = _outdated(folder, fresh, inputs) if RESULTS in fresh else {}
        for name in {*fresh, *outdated}:
            # On Windows, a file that a viewer holds open cannot be replaced: find out before anything has moved.
            with suppress(FileNotFoundError):
                (folder / name).open("r+b").close()
        if RESULTS in fresh:
            (folder / RESULTS).unlink(missing_ok=True)
        for name, digest in outdated.items():
            if sha256(folder / name) != digest:
                _keep_edited(folder / name)
            elif name not in fresh:
                (folder / name).unlink()
        for name in fresh:
            (scratch / name).replace(folder / name)


def write_file(target: Path, content: bytes, inputs: Sequence[Path] = ()) -> None:
    with staging(target.parent) as scratch:
        with writing_in(target.parent):
            (scratch / target.name).write_bytes(content)
        publish(scratch, target.parent, inputs)


def _outdated(folder: Path, fresh: Sequence[str], inputs: Sequence[Path]) -> dict[str, str]:
    """Another model's checked copy is not outdated: it is still true of that model."""
    return {
        name: digest
        for name, digest in _earlier_files(folder).items()
        if (name in fresh or not name.endswith(CHECKED)) and not _is_among(folder / name, inputs)
    }


def _is_among(path: Path, others: Sequence[Path]) -> bool:
    with suppress(OSError):
        return any(other.exists() and path.samefile(other) for other in others)
    return False


def _earlier_files(folder: Path) -> dict[str, str]:
    """What the last run here wrote and is still here, with the hash that it had."""
    try:
        listed = {file["name"]: file["sha256"] for file in json.loads((folder / RESULTS).read_bytes())["files"]}
    except (OSError, ValueError, KeyError, TypeError):
        return {}
    return {path.name: listed[path.name] for path in folder.iterdir() if path.name in listed and path.is_file()}


def _keep_edited(path: Path) -> None:
    """Somebody's work is in it, such as an engineer's judgement in the report."""
    names = (path.with_stem(f"{path.stem}.edited-{number}") for number in itertools.count(1))
    path.rename(next(name for name in names if not name.exists()))
